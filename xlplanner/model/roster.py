"""Who works when: rosters, their shifts, and the stretches of a shift. History is a roster too."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property


class Kind(StrEnum):
    """What a stretch of a shift is spent on."""

    WORK = "Work"
    BREAK = "Break"
    HANDOVER = "Handover"


@dataclass(frozen=True)
class Stretch:
    """An unbroken part of a shift: one row of Assignments."""

    start: int | None  # minutes from the period's start; None for shifts without times
    end: int | None
    activity: str = ""  # for a break, the break's name
    kind: Kind = Kind.WORK
    minutes: int = 0  # the length of a stretch without times; otherwise unused


@dataclass(frozen=True)
class Shift:
    """One person's work on the day it starts. Timed stretches are in order and leave no gaps.

    A named shift has `name`, and its work stretches have its post as their activity, if any. A day
    of a Days off plan has one untimed stretch per activity. In a Shifts plan nobody is named yet,
    and `person` is empty.
    """

    person: str
    day: int
    stretches: tuple[Stretch, ...]
    name: str | None = None

    @property
    def span(self) -> tuple[int, int] | None:
        """Start and end in minutes from the period's start, if it has times."""
        start, end = self.stretches[0].start, self.stretches[-1].end
        return None if start is None or end is None else (start, end)

    @property
    def post(self) -> str | None:
        """The activity of a named shift, if it has one."""
        return self.stretches[0].activity or None if self.name else None

    @property
    def activities(self) -> tuple[str, ...]:
        """The activities worked, in order. Consecutive stretches of one are listed once."""
        done: list[str] = []
        for stretch in self.stretches:
            if stretch.kind is Kind.WORK and stretch.activity and done[-1:] != [stretch.activity]:
                done.append(stretch.activity)
        return tuple(done)


@dataclass(frozen=True)
class Roster:
    """A set of shifts, which can be looked up by person and day."""

    shifts: tuple[Shift, ...] = ()

    def of(self, person: str) -> tuple[Shift, ...]:
        """One person's shifts, in order."""
        return self._by_person.get(person, ())

    def on(self, person: str, day: int) -> Shift | None:
        """Returns the shift that a person starts on a day, or None."""
        return self._by_day.get((person, day))

    def with_days(self, days: Mapping[tuple[str, int], Shift | None]) -> "Roster":
        """Returns a copy with the shift of each (name, day) replaced. None is a day off."""
        kept = (shift for shift in self.shifts if (shift.person, shift.day) not in days)
        return Roster((*kept, *filter(None, days.values())))

    @cached_property
    def first_day(self) -> int:
        """The day of the earliest shift, or 0 if there is none."""
        return min((shift.day for shift in self.shifts), default=0)

    @cached_property
    def _by_person(self) -> dict[str, tuple[Shift, ...]]:
        found = defaultdict(list)
        for shift in sorted(self.shifts, key=lambda s: (s.day, s.span or (0, 0))):
            found[shift.person].append(shift)
        return {person: tuple(shifts) for person, shifts in found.items()}

    @cached_property
    def _by_day(self) -> dict[tuple[str, int], Shift]:
        return {(shift.person, shift.day): shift for shift in self.shifts}
