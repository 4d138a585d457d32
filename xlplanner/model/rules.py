"""The shape of shifts, the rules on them, and the weights of everything that is a trade-off."""

from dataclasses import dataclass, field
from enum import StrEnum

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
        return tuple(rule for rule in self.breaks if length > rule.shifts_longer_than)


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


class RuleKind(StrEnum):
    """The values of the Rule column. Rule says what each means."""

    AT_MOST = "At most"
    AT_LEAST = "At least"
    MAX_IN_A_ROW = "Max in a row"
    DAYS_BETWEEN_RUNS = "Days between runs"
    DAYS_OFF_AFTER = "Days off after"
    NEVER_TOGETHER = "Never together"
    ALWAYS_TOGETHER = "Always together"

    @property
    def ties_people(self) -> bool:
        """Whether the rule links several people's shifts, rather than each person's own."""
        return self in (RuleKind.NEVER_TOGETHER, RuleKind.ALWAYS_TOGETHER)


@dataclass(frozen=True)
class Rule:
    """A row of the Rules sheet. With a weight, each unit of breach costs that; without, it is firm.

    At most, At least  Each person's count of `shifts` in the period. Unit: a shift over or under.
    Max in a row       Unit: a day of the period that makes a run of `shifts` too long.
    Days between runs  Unit: a run that starts fewer than `value` clear days after the one before.
    Days off after     Unit: a day worked within `value` days of a run's end, unless it
                       carries on a later run.
    Never together     Unit: two of their shifts, both among `shifts`, that overlap in time. Shifts
                       without times meet if they have the same day and name.
    Always together    Unit: one of `shifts` that someone works and a partner does not share
                       (flexible: the same start and end; Days off: at all). Leave, sickness or
                       unavailability that keeps the partner from that shift excuses them.

    In a Days off plan, a rule that names shifts waits until the plan is detailed.
    """

    kind: RuleKind
    people: tuple[str, ...]  # names; groups are already resolved
    shifts: frozenset[str] = frozenset()  # empty: any shift
    value: int = 0
    weight: float | None = None
    place: Place | None = field(default=None, compare=False)


@dataclass(frozen=True)
class Weights:
    """How much each trade-off matters."""

    overstaffing: float = 1.0  # per quarter-hour, times the extra people squared
    wage_cost: float = 0.1  # per unit of money
    wishes: float = 10.0  # per missed wish, times its own weight
    fairness: float = 1.0  # see policy.fairness
    skill: float = 0.1  # per hour and level below the best person at that activity
    activity_changes: float = 2.0  # per change within a shift
    steadiness: float = 1.0  # see policy.prices
    roster_changes: float = 100.0  # per person and day that differs from the published roster
