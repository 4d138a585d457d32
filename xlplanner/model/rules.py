"""A row of the Rules sheet. Rule's docstring fixes what each kind of row means."""

from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

from xlplanner.model.calendar import Calendar
from xlplanner.model.findings import Place
from xlplanner.model.law import Provision


class RuleKind(StrEnum):
    """The values of the Rule column."""

    AT_MOST = "At most"
    AT_LEAST = "At least"
    MAX_IN_A_ROW = "Max in a row"
    MIN_IN_A_ROW = "Min in a row"
    DAYS_BETWEEN_RUNS = "Days between runs"
    DAYS_OFF_AFTER = "Days off after"
    REST_AFTER = "Rest after"
    NEVER_IN_SEQUENCE = "Never in sequence"
    ALL_OR_NONE = "All or none"
    SHARE_FAIRLY = "Share fairly"
    NEVER_TOGETHER = "Never together"
    ALWAYS_TOGETHER = "Always together"
    ONLY_WITH = "Only with"

    @property
    def ties_people(self) -> bool:
        """Whether the rule links several people's shifts, rather than each person's own."""
        return self in (RuleKind.NEVER_TOGETHER, RuleKind.ALWAYS_TOGETHER, RuleKind.ONLY_WITH)


class Counting(StrEnum):
    """The values of the Counting column."""

    SHIFTS = "Shifts"
    HOURS = "Hours"  # paid; with credited leave, unless Shift is filled in
    DAYS_OFF = "Days off"  # on which no shift starts
    WEEKENDS = "Weekends"  # with any work
    WEEKENDS_OFF = "Weekends off"
    UNBROKEN_REST = "Unbroken rest"  # the longest time with no work, as far as it is in the window

    @property
    def is_time_off(self) -> bool:
        """Whether it counts days or weekends without work."""
        return self in (Counting.DAYS_OFF, Counting.WEEKENDS_OFF)

    @property
    def is_by_weekend(self) -> bool:
        """Whether it counts weekends."""
        return self in (Counting.WEEKENDS, Counting.WEEKENDS_OFF)


class Timing(StrEnum):
    """The ways of telling a shift by its times."""

    OPENING = "Opening"  # it starts no later than Problem.opening_hours do
    CLOSING = "Closing"  # it ends no earlier than they do
    NIGHT = "Night"  # Problem.is_night
    STARTS_BEFORE = "starts before"
    STARTS_AFTER = "starts after"
    ENDS_BEFORE = "ends before"
    ENDS_AFTER = "ends after"
    TOUCHES = "touches"  # it has a minute between the two times, on any day
    LONGER_THAN = "longer than"  # in real time, breaks included
    SHORTER_THAN = "shorter than"


class TimeTest(NamedTuple):
    """Times are minutes from the midnight of the shift's day, and every comparison is strict.

    A shift without times passes none of the tests on its start and end.
    """

    timing: Timing
    minutes: int = 0
    until: int = 0  # for TOUCHES: after `minutes`, so past 1440 if it runs through midnight


@dataclass(frozen=True)
class Selection:
    """A Shift cell, or one step of a sequence: the shifts that pass any of its tests.

    With no test, that is any shift. `off` takes in the day off, and by itself only that.
    """

    names: frozenset[str] = frozenset()
    activities: frozenset[str] = frozenset()  # posts; or, of a flexible shift, any part of it
    times: tuple[TimeTest, ...] = ()
    off: bool = False
    calls: frozenset[str] = frozenset()  # on-call duties, which pass no other test

    def __bool__(self) -> bool:
        return bool(self.names or self.activities or self.times or self.off or self.calls)

    @property
    def takes_shifts(self) -> bool:
        """Whether it is about more than on-call duties."""
        return not self.calls or self != Selection(calls=self.calls)


@dataclass(frozen=True)
class DaySet:
    """A Day cell. `dates` are numbered days, and reach a year beyond each end of the period."""

    weekdays: frozenset[int] = frozenset()
    dates: frozenset[int] = frozenset()
    listed: bool = False  # it holds nothing but dates, typed in the cell itself
    words: str = field(default="", compare=False)  # as it reads in a sentence

    def holds(self, calendar: Calendar, day: int) -> bool:
        """Whether a day is among them."""
        return day in self.dates or calendar.weekday(day) in self.weekdays


class Span(StrEnum):
    """The forms of the Per column."""

    PERIOD = "Period"
    DAY = "Day"
    WEEK = "Week"  # from Week starts
    MONTH = "Month"
    WEEKS = "N weeks"  # blocks, counted from Start date
    ANY_DAYS = "any N days"  # one ends on each day of the period; any N weeks is 7N days
    AVERAGE = "Week, averaged over N weeks"  # N times Value, in the N weeks up to each week's end


class Per(NamedTuple):
    """The windows over which a rule counts. model.windows lists them."""

    span: Span = Span.PERIOD
    number: int = 1


@dataclass(frozen=True)
class Rule:
    """A row of the Rules sheet. With a weight, each unit of breach costs that; without, it is firm.

    It is about the shifts in `shift` that start on `days`. Only what the period's own days add is
    charged, and a run that touches unknown days or the period's end is never too short.

    At most, At least  Each person's `counting` in each window. Unit: one, or an hour, over or
                       under. Where History or leave has passed a maximum already, only work in
                       the period is over. Hours of an activity of flexible shifts are those of
                       the slots spent on it. Excused days (Problem.is_excused) are no Days off
                       for a maximum. Unbroken rest is only asked of windows that are wholly
                       known and wholly within the person's employment.
    Max in a row       Unit: a day of the period that makes a run too long. An excused day ends a
                       run of Days off. With `days`, or of weekends, the run is among those alone.
    Min in a row       Unit: a day that a run lacks.
    Days between runs  Unit: a run that starts fewer than `value` clear days after the one before.
    Days off after     Unit: a day worked within `value` days of a run's end, unless it
                       carries on a later run.
    Rest after         From the end of a run's last shift to the person's next start. A run goes on
                       while the next day has such a shift too. Unit: an hour short.
    Never in sequence  `steps` on days in a row, the first of them on `days`. Unit: each time.
    All or none        Each run of `days` (or, Per Week, each week's), as far as it is known, is
                       all such shifts or none. Unit: one that is split, unless History split it.
    Share fairly       See policy.turns. Unit: one, or an hour, outside a person's share.
    Never together     Unit: two of their shifts that overlap in time. Shifts without times meet
                       if they have the same day and name.
    Always together    Unit: a shift that someone works and a partner does not share (flexible:
                       the same start and end; Days off: at all). Leave, sickness, unavailability
                       or not being employed that keeps the partner from that shift excuses them.
    Only with          At each moment of the shift, someone else among `partners` is on a shift
                       (without times: the same day and name). Unit: a shift, pro rata to the
                       part of it that is spent without them.

    An on-call duty is no work, except to a rule that names it. At most, At least and Share fairly
    count it beside the day's shift. A rule that ties people and names one is about on-call duties
    alone. The gap in a split shift is no part of its length, and nobody is at work in it.

    A firm rule that only more work can keep (see `needs_work`) is a shortfall when it is not kept.
    """

    kind: RuleKind
    people: tuple[str, ...]  # names; groups are already resolved
    shift: Selection = Selection()
    value: int = 0  # minutes, for Hours, Unbroken rest and Rest after
    weight: float | None = None
    counting: Counting = Counting.SHIFTS
    days: DaySet | None = None  # None: every day
    per: Per = Per()
    steps: tuple[Selection, ...] = ()  # of Never in sequence
    partners: tuple[str, ...] = ()  # of Only with
    # These come only from a working-time set.
    law: Provision | None = None
    during: range | None = None  # the days on which it binds, for someone with a birthday
    run: int = 1  # of Rest after: the shortest run that earns it. 0: each shift does, run or no run
    overhang: int = 0  # of Unbroken rest: the minutes by which it may reach past each window's ends
    who: str = field(default="", compare=False)  # the Who and With cells, for saying the rule back
    with_whom: str = field(default="", compare=False)
    place: Place | None = field(default=None, compare=False)

    def is_on(self, calendar: Calendar, day: int) -> bool:
        """Whether the rule is about this day."""
        is_bound = self.during is None or day in self.during
        return is_bound and (self.days is None or self.days.holds(calendar, day))

    @property
    def is_daily(self) -> bool:
        """Whether it is about every day."""
        return self.days is None and self.during is None

    @property
    def calls(self) -> frozenset[str]:
        """The on-call duties that it names."""
        return self.shift.calls.union(*(step.calls for step in self.steps))

    @property
    def needs_times(self) -> bool:
        """Whether it is about the times of shifts, or about rest."""
        on_rest = self.kind is RuleKind.REST_AFTER or self.counting is Counting.UNBROKEN_REST
        return on_rest or any(selection.times for selection in (self.shift, *self.steps))

    @property
    def needs_work(self) -> bool:
        """Whether a day off can break it, so that leave or History may make it impossible."""
        if self.kind in (RuleKind.AT_MOST, RuleKind.MAX_IN_A_ROW):
            return self.counting.is_time_off
        if self.kind in (RuleKind.AT_LEAST, RuleKind.MIN_IN_A_ROW):
            return not self.counting.is_time_off and self.counting is not Counting.UNBROKEN_REST
        if self.kind is RuleKind.NEVER_IN_SEQUENCE:
            return self.steps[-1].off
        return self.kind in (RuleKind.ALL_OR_NONE, RuleKind.SHARE_FAIRLY)

    @property
    def is_simple(self) -> bool:
        """Whether it needs no more than the columns Who, Value and Weight, and named shifts."""
        plain = Rule(self.kind, self.people, Selection(self.shift.names), self.value, self.weight)
        return self.kind in SIMPLE_KINDS and self == plain


SIMPLE_KINDS = (
    RuleKind.AT_MOST, RuleKind.AT_LEAST, RuleKind.MAX_IN_A_ROW, RuleKind.DAYS_BETWEEN_RUNS,
    RuleKind.DAYS_OFF_AFTER, RuleKind.NEVER_TOGETHER, RuleKind.ALWAYS_TOGETHER,
)  # fmt: skip
