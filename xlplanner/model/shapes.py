"""The shape of shifts: their breaks and steps, and the named ones."""

from dataclasses import dataclass, field

from xlplanner.model.findings import Place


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
    stretch's length.
    """

    shortest_activity: int = 0
    start_step: int | None = None  # counted from Demand.opening
    length_step: int | None = None  # counted from the shortest shift
    handover: int = 0  # the shift's last minutes: paid, but covering no demand
    breaks: tuple[BreakRule, ...] = ()

    def breaks_for(self, length: int) -> tuple[BreakRule, ...]:
        """The breaks of a shift that is `length` minutes long by the clock on the wall."""
        return tuple(rule for rule in self.breaks if rule.is_due(length))


@dataclass(frozen=True)
class ShiftType:
    """A named shift, such as Early."""

    name: str
    start: int | None = None  # minute of the day
    end: int | None = None  # after `start`, so past 1440 for a night
    minutes: int | None = None  # paid length; None: what the times and unpaid breaks give
    cannot_be_followed_by: frozenset[str] = frozenset()  # on the next day
    colour: str | None = None  # RRGGBB
    place: Place | None = field(default=None, compare=False)  # of Cannot be followed by
