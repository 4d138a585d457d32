"""The shape of shifts: their breaks and steps, and the named ones."""

from dataclasses import dataclass, field
from itertools import pairwise

from xlplanner.model.calendar import DAY
from xlplanner.model.findings import Place
from xlplanner.model.roster import Kind, Shift, Span, Stretch, parts_of


@dataclass(frozen=True)
class BreakRule:
    """A break that every shift longer than `shifts_longer_than` minutes must have."""

    name: str
    minutes: int
    shifts_longer_than: int = 0
    earliest: int = 0  # minutes into the shift at which it may start
    latest: int | None = None
    paid: bool = False
    shifts_up_to: int | None = None  # longer shifts have other breaks in its place
    by_law: bool = False  # the planner adds it, to meet a BreakRight

    def is_due(self, length: int) -> bool:
        """Whether a shift that is `length` minutes long by the clock on the wall has this break."""
        return self.shifts_longer_than < length <= (self.shifts_up_to or length)


@dataclass(frozen=True)
class ShiftShape:
    """What all shifts with times have in common. Lengths are minutes.

    Breaks never overlap, and have work before and after them, so none opens or closes a shift or
    touches its handover. A break next to or inside a stretch of one activity counts towards that
    stretch's length. Each part of a split shift has its own breaks and handover.
    """

    shortest_activity: int = 0
    start_step: int | None = None  # counted from Demand.opening
    length_step: int | None = None  # counted from the shortest shift
    handover: int = 0  # the shift's last minutes: paid, but covering no demand
    breaks: tuple[BreakRule, ...] = ()

    def paid(self, length: int) -> int:
        """The paid minutes of a shift that is so long."""
        return length - sum(rule.minutes for rule in self.breaks_for(length) if not rule.paid)

    def breaks_for(self, length: int) -> tuple[BreakRule, ...]:
        """The breaks of a shift that is `length` minutes long by the clock on the wall."""
        return tuple(rule for rule in self.breaks if rule.is_due(length))


@dataclass(frozen=True)
class ShiftType:
    """A named shift, such as Early, or an on-call duty."""

    name: str
    start: int | None = None  # minute of the day
    end: int | None = None  # after `start`, so past 1440 for a night
    minutes: int | None = None  # paid length; None: what the times and unpaid breaks give
    cannot_be_followed_by: frozenset[str] = frozenset()  # on the next day
    colour: str | None = None  # RRGGBB
    place: Place | None = field(default=None, compare=False)  # of Cannot be followed by
    gaps: tuple[Span, ...] = ()  # between the parts of a split shift
    on_call: bool = False

    @property
    def parts(self) -> tuple[Span, ...]:
        """Its times on duty, in minutes from its day's midnight."""
        if self.start is None or self.end is None:
            return ()
        return parts_of((self.start, self.end), self.gaps)

    def paid(self, shape: ShiftShape) -> int:
        """Its paid minutes with these breaks, on a day when the clocks do not change."""
        by_times = sum(shape.paid(end - start) for start, end in self.parts)
        return by_times if self.minutes is None else self.minutes

    def on(self, day: int, person: str = "") -> Shift:
        """Returns it as a shift on a day, without breaks or a post; or as an on-call duty."""
        kind, minutes = Kind.ON_CALL if self.on_call else Kind.WORK, self.minutes or 0
        edges = (day * DAY + edge for part in self.parts for edge in part)
        timed = (
            Stretch(start, end, "", Kind.GAP if at % 2 else kind, minutes * self.on_call)
            for at, (start, end) in enumerate(pairwise(edges))
        )
        stretches = tuple(timed) or (Stretch(None, None, "", kind, minutes),)
        return Shift(person, day, stretches, self.name)
