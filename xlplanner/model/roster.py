"""Who works when: rosters, their shifts, and the stretches of a shift. History is a roster too."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cached_property
from itertools import groupby, pairwise

Span = tuple[int, int]


class Kind(StrEnum):
    """What a stretch of a shift is spent on."""

    WORK = "Work"
    BREAK = "Break"
    HANDOVER = "Handover"
    GAP = "Gap"  # off duty, between the parts of a split shift
    ON_CALL = "On call"


@dataclass(frozen=True, slots=True)
class Stretch:
    """An unbroken part of a shift: one row of Assignments, unless it is a gap."""

    start: int | None  # minutes from the period's start; None for shifts without times
    end: int | None
    activity: str = ""  # for a break, the break's name
    kind: Kind = Kind.WORK
    minutes: int = 0  # the length of a stretch without times; otherwise unused


@dataclass(frozen=True)
class Shift:
    """One person's work on the day it starts. Timed stretches are in order, end to end.

    A named shift has `name`, and its work stretches have its post as their activity, if any. A day
    of a Days off plan has one untimed stretch per activity. In a Shifts plan nobody is named yet,
    and `person` is empty. An on-call duty has a name and one stretch.
    """

    person: str
    day: int
    stretches: tuple[Stretch, ...]
    name: str | None = None

    @property
    def span(self) -> Span | None:
        """Start and end in minutes from the period's start, if it has times."""
        start, end = self.stretches[0].start, self.stretches[-1].end
        return None if start is None or end is None else (start, end)

    @cached_property
    def gaps(self) -> tuple[Span, ...]:
        """The times off duty within a split shift."""
        return tuple((s.start or 0, s.end or 0) for s in self.stretches if s.kind is Kind.GAP)

    @cached_property
    def parts(self) -> tuple[Span, ...]:
        """The times on duty: one span, several for a split shift, and none without times."""
        return parts_of(span, self.gaps) if (span := self.span) else ()

    def split(self) -> list["Shift"]:
        """Each part as a shift of its own."""
        if not self.gaps:
            return [self]
        runs = groupby(self.stretches, lambda stretch: stretch.kind is Kind.GAP)
        return [replace(self, stretches=tuple(run)) for is_gap, run in runs if not is_gap]

    @property
    def is_call(self) -> bool:
        """Whether it is an on-call duty."""
        return self.stretches[0].kind is Kind.ON_CALL

    @property
    def post(self) -> str | None:
        """The activity of a named shift, if it has one."""
        return self.stretches[0].activity or None if self.name else None

    @cached_property
    def activities(self) -> tuple[str, ...]:
        """The activities worked, in order. Consecutive stretches of one are listed once."""
        done: list[str] = []
        for stretch in self.stretches:
            if stretch.kind is Kind.WORK and stretch.activity and done[-1:] != [stretch.activity]:
                done.append(stretch.activity)
        return tuple(done)


def parts_of(span: Span, gaps: Iterable[Span]) -> tuple[Span, ...]:
    """Returns what is left of a span without its gaps."""
    edges = [span[0], *(edge for gap in gaps for edge in gap), span[1]]
    return tuple(zip(edges[::2], edges[1::2], strict=True))


def gaps_between(parts: Iterable[Span]) -> tuple[Span, ...]:
    """Returns the times between some parts, which are in order."""
    return tuple((one[1], other[0]) for one, other in pairwise(parts))


@dataclass(frozen=True)
class Roster:
    """A set of shifts, which can be looked up by person and day.

    On-call duties are kept apart, since they are no work. A day may have one of each.
    """

    shifts: tuple[Shift, ...] = ()
    calls: tuple[Shift, ...] = ()

    @classmethod
    def holding(cls, duties: Iterable[Shift]) -> "Roster":
        """Returns the roster of these shifts and on-call duties."""
        duties = tuple(duties)
        return cls(tuple(d for d in duties if not d.is_call), tuple(d for d in duties if d.is_call))

    @property
    def duties(self) -> tuple[Shift, ...]:
        """The shifts, and then the on-call duties."""
        return self.shifts + self.calls

    @cached_property
    def on_call(self) -> "Roster":
        """The on-call duties as a roster of their own, to look them up in."""
        return Roster(self.calls)

    def duties_of(self, person: str) -> tuple[Shift, ...]:
        """One person's shifts, and then their on-call duties."""
        return self.of(person) + self.on_call.of(person)

    def duties_on(self, person: str, day: int) -> tuple[Shift, ...]:
        """A person's shift and on-call duty on a day, as far as they have them."""
        return tuple(filter(None, (self.on(person, day), self.on_call.on(person, day))))

    def of(self, person: str) -> tuple[Shift, ...]:
        """One person's shifts, in order."""
        return self._by_person.get(person, ())

    def on(self, person: str, day: int) -> Shift | None:
        """Returns the shift that a person starts on a day, or None."""
        return self._by_day.get((person, day))

    def with_days(self, days: "Changes", calls: "Changes | None" = None) -> "Roster":
        """Returns a copy with the shift, or the on-call duty, of each (name, day) replaced."""
        kept = (shift for shift in self.shifts if (shift.person, shift.day) not in days)
        on_call = self.on_call.with_days(calls).shifts if calls else self.calls
        return Roster((*kept, *filter(None, days.values())), on_call)

    @cached_property
    def first_day(self) -> int:
        """The day of the earliest duty, or 0 if there is none."""
        return min((shift.day for shift in self.duties), default=0)

    @cached_property
    def _by_person(self) -> dict[str, tuple[Shift, ...]]:
        found = defaultdict(list)
        for shift in sorted(self.shifts, key=lambda s: (s.day, s.span or (0, 0))):
            found[shift.person].append(shift)
        return {person: tuple(shifts) for person, shifts in found.items()}

    @cached_property
    def _by_day(self) -> dict[tuple[str, int], Shift]:
        return {(shift.person, shift.day): shift for shift in self.shifts}


Changes = Mapping[tuple[str, int], Shift | None]  # by name and day; None takes the duty away
