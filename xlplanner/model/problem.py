"""The rostering problem that a workbook states."""

from collections import defaultdict
from collections.abc import Container, Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property

from xlplanner.model.calendar import DAY, HOUR, Calendar, Week
from xlplanner.model.costs import Costs
from xlplanner.model.demand import Cover, Demand
from xlplanner.model.edits import ByHand, Remark
from xlplanner.model.findings import Finding
from xlplanner.model.forecast import Forecast
from xlplanner.model.law import WorkingTime
from xlplanner.model.patterns import PatternDay
from xlplanner.model.pay import PayTerms
from xlplanner.model.people import Contract, Person, Request, RequestKind
from xlplanner.model.roster import Kind, Roster, Shift, Stretch
from xlplanner.model.rules import Rule, Timing
from xlplanner.model.shapes import BreakRule, ShiftShape, ShiftType
from xlplanner.model.weights import Weights
from xlplanner.model.workload import Workload


class Plan(StrEnum):
    """The values of Plan on Settings. To branch on the kind of plan, use Problem.kind."""

    ROSTER = "Roster"  # named shifts if the problem has any, else flexible ones
    SHIFTS = "Shifts"
    DAYS_OFF = "Days off"
    ROTATION = "Rotation"  # a roster of named shifts, from a pattern that the planner designs


class PlanKind(StrEnum):
    """The kinds of plan: as Plan, but with rosters of named and flexible shifts told apart."""

    NAMED = "named shifts"
    FLEXIBLE = "flexible shifts"
    SHIFTS = "shift design"
    DAYS_OFF = "days off"

    @property
    def is_roster(self) -> bool:
        """Whether people are given shifts, either named or flexible."""
        return self in (PlanKind.NAMED, PlanKind.FLEXIBLE)


@dataclass(frozen=True)
class Options:
    """How to search. Settings gives these, and a caller may override them."""

    method: str | None = None
    time_limit: float | None = None  # seconds; None: until more search stops paying
    seed: int = 0
    workers: int | None = None  # None: every core
    budget: int | None = None  # rounds of search in place of seconds, so that a run repeats exactly


@dataclass(frozen=True, eq=False)
class Problem:
    """The people, the work and the rules of one period."""

    calendar: Calendar
    people: tuple[Person, ...] = ()
    demand: Demand | None = None
    plan: Plan = Plan.ROSTER
    title: str = ""
    contract: Contract = Contract()  # the defaults from Settings, which shape a Shifts plan
    shape: ShiftShape = ShiftShape()
    shift_types: tuple[ShiftType, ...] = ()
    cover: tuple[Cover, ...] = ()
    forecast: Forecast | None = None
    costs: Costs | None = None
    workload: Workload | None = None
    requests: tuple[Request, ...] = ()
    rules: tuple[Rule, ...] = ()
    history: Roster = Roster()
    weights: Weights = Weights()
    options: Options = Options()
    notes: tuple[Finding, ...] = ()  # doubts about the input that did not stop it being read
    # For a re-plan: solvers pay for each difference from `published`, and copy its shift (or its
    # day off) untouched, legal or not, for each (name, day) in `pinned`.
    published: Roster | None = None
    pinned: frozenset[tuple[str, int]] = frozenset()
    by_hand: Mapping[tuple[str, int], ByHand] = field(default_factory=dict)  # typed into Roster
    remarks: tuple[Remark, ...] = ()  # and around it
    reasons: Mapping[tuple[str, int], str] = field(default_factory=dict)  # for a re-plan's changes
    # Who has lost days to sickness or leave, and which. A re-plan gives them no more work.
    off_sick: Mapping[str, frozenset[int]] = field(default_factory=dict)
    night: tuple[int, int] = (3 * HOUR, 3 * HOUR + 1)  # minutes of the day that a night touches
    pay: PayTerms = PayTerms()
    working_time: WorkingTime = WorkingTime()
    # For those whose breaks are not the usual ones: each of their shapes, by its first day.
    own_shapes: Mapping[str, Mapping[int, ShiftShape]] = field(default_factory=dict)
    call_types: tuple[ShiftType, ...] = ()  # the on-call duties, which are not in `shift_types`
    weekly_cover: tuple[Cover, ...] = ()  # for a Rotation: days 0 to 6, without any one-off rows
    day_first: bool | None = None  # the Date order setting
    deputy_location: str = ""

    @cached_property
    def kind(self) -> PlanKind:
        """The kind of plan. This is the one place that decides it."""
        if self.plan in (Plan.ROSTER, Plan.ROTATION):
            is_named = self.shift_types or (self.call_types and self.demand is None)
            return PlanKind.NAMED if is_named else PlanKind.FLEXIBLE
        return PlanKind.SHIFTS if self.plan is Plan.SHIFTS else PlanKind.DAYS_OFF

    @property
    def activities(self) -> tuple[str, ...]:
        """The activities of Demand or, in a Days off plan, of Workload. Posts are not."""
        source = self.workload if self.kind is PlanKind.DAYS_OFF else self.demand
        return source.activities if source else ()

    @cached_property
    def best_levels(self) -> dict[str, int]:
        """By activity, the highest skill level that anyone has."""
        return {a: max((p.level(a) for p in self.people), default=0) for a in self.activities}

    @property
    def duty_types(self) -> tuple[ShiftType, ...]:
        """Everything on Shifts: the named shifts, and then the on-call duties."""
        return self.shift_types + self.call_types

    @cached_property
    def call_names(self) -> frozenset[str]:
        """The names of the on-call duties."""
        return frozenset(call.name for call in self.call_types)

    @cached_property
    def posts(self) -> dict[str, tuple[str, ...]]:
        """By named shift: the activities that Cover asks for on it, in Cover's order."""
        found: dict[str, dict[str, None]] = {shift.name: {} for shift in self.shift_types}
        for row in self.cover:
            for name in row.shifts if row.activity else ():
                found[name][row.activity or ""] = None
        return {name: tuple(posts) for name, posts in found.items()}

    @property
    def known_from(self) -> int:
        """The first day of History, or 0. A run that includes it may have begun earlier."""
        return min(self.history.first_day, 0)

    def person(self, name: str) -> Person:
        """Returns the person of this name. Raises KeyError if there is none."""
        return self._people[name]

    def shift_type(self, name: str) -> ShiftType:
        """Returns the named shift or on-call duty of this name, or raises KeyError."""
        return self._shift_types[name]

    def requests_of(self, name: str) -> list[Request]:
        """Returns one person's requests."""
        return self._requests.get(name, [])

    def rules_of(self, name: str) -> list[Rule]:
        """Returns the rows of Rules that apply to one person."""
        return [rule for rule in self.rules if name in rule.people]

    @property
    def has_rules(self) -> bool:
        """Whether Rules, Pay or Working time has anything to be said back."""
        return bool(self.rules or self.pay.rules or self.working_time.sources)

    def in_force(self, rule: Rule) -> bool:
        """Whether a rule applies. In a Days off plan, one on shifts or times does not yet."""
        on_shifts = any(s.names or s.activities or s.calls for s in (rule.shift, *rule.steps))
        return not ((on_shifts or rule.needs_times) and self.kind is PlanKind.DAYS_OFF)

    def is_excused(self, name: str, day: int) -> bool:
        """Whether someone is on leave or sick for all of a day, or is not employed on it."""
        return (name, day) in self._on_leave or not self.person(name).is_employed(day)

    def is_night(self, shift: Shift) -> bool:
        """Whether a shift touches the Night setting or, having no times, is named N or Night."""
        if shift.span is None:
            name = (shift.name or "").casefold()
            return name == "n" or name.startswith("night")
        first, last = self.night
        return any(
            (first - start) % DAY < end - start or (start - first) % DAY < last - first
            for start, end in shift.parts
        )

    def pattern_on(self, name: str, day: int) -> PatternDay:
        """Returns what someone's pattern asks on a day, less what a Work request sets free."""
        pattern = self.person(name).pattern
        return pattern.on(day) if pattern and (name, day) not in self._fixed else PatternDay(None)

    def pattern_shift(self, name: str, day: int) -> Shift | None:
        """Returns the bare shift that someone's pattern asks for. Any work is one without times."""
        wanted = self.pattern_on(name, day)
        if not wanted.works:
            return None
        if wanted.shift and self.kind is PlanKind.NAMED:
            return self.shift_type(wanted.shift).on(day, name)
        if wanted.times and self.kind is PlanKind.FLEXIBLE:
            start, end = wanted.times
            return Shift(name, day, (Stretch(day * DAY + start, day * DAY + end),))
        return Shift(name, day, (Stretch(None, None),))

    @cached_property
    def asks_for_opening_hours(self) -> bool:
        """Whether any rule is about Opening or Closing."""
        tests = (t for rule in self.rules for s in (rule.shift, *rule.steps) for t in s.times)
        return any(test.timing in (Timing.OPENING, Timing.CLOSING) for test in tests)

    def opening_hours(self, day: int) -> tuple[int, int] | None:
        """When work begins and ends, in minutes from a day's midnight. History goes by weekday.

        These are the times in Demand, or else of the named shifts that Cover asks for that day.
        """
        return self._opening_hours[
            day if 0 <= day < self.calendar.days else day % 7 % self.calendar.days
        ]

    @cached_property
    def _opening_hours(self) -> list[tuple[int, int] | None]:
        return [self._hours_on(day) for day in range(self.calendar.days)]

    def _hours_on(self, day: int) -> tuple[int, int] | None:
        if self.kind is not PlanKind.NAMED:
            return self.demand.hours_on(self.calendar, day) if self.demand else None
        asked = {name for row in self.cover_on(day) if row.wanted for name in row.shifts}
        shifts = [shift for shift in self.shift_types if shift.name in asked] or self.shift_types
        times = [(s.start, s.end) for s in shifts if s.start is not None and s.end is not None]
        return (min(times)[0], max(end for _, end in times)) if times else None

    def cover_on(self, day: int) -> list[Cover]:
        """Returns the rows of Cover for one day."""
        return self._cover.get(day, [])

    def credited_leave(self, name: str) -> dict[int, int]:
        """Minutes of leave that count as hours, by day of the period."""
        minutes: dict[int, int] = defaultdict(int)
        for request in self.requests_of(name):
            if request.kind is RequestKind.LEAVE and 0 <= request.day < self.calendar.days:
                minutes[request.day] += request.minutes or 0
        return dict(minutes)

    def minutes_outside(self, name: str, week: Week) -> int:
        """Minutes of History and of leave on those days of a week that lie outside the period."""
        if not week.outside:
            return 0
        past = (self.history.on(name, day) for day in week.outside)
        leave = (r for r in self.requests_of(name) if r.kind is RequestKind.LEAVE)
        credited = sum(request.minutes or 0 for request in leave if request.day in week.outside)
        return sum(map(self.paid_minutes, filter(None, past))) + credited

    def published_on(self, name: str, day: int) -> Shift | None:
        """Returns a person's shift on a day in the published roster, if there is one."""
        return self.published.on(name, day) if self.published else None

    @cached_property
    def pinned_roster(self) -> Roster:
        """The published duties that must stay as they are."""
        duties = self.published.duties if self.published else ()
        return Roster.holding(duty for duty in duties if (duty.person, duty.day) in self.pinned)

    def typed_away(self, name: str, day: int) -> bool:
        """Whether a word such as "sick" was typed into Roster for this day."""
        return bool(self.by_hand.get((name, day), ByHand()).away)

    def length(self, shift: Shift) -> int:
        """Returns a shift's real minutes on duty; or, if it has no times, its paid minutes."""
        if (span := shift.span) is None:
            return self.paid_minutes(shift)
        elapsed = self.calendar.elapsed
        return elapsed(*span) - sum(elapsed(*gap) for gap in shift.gaps)

    def paid_minutes(self, shift: Shift) -> int:
        """Returns a shift's length less unpaid breaks, or its named shift's own Hours."""
        named = self._shift_types.get(shift.name or "")
        if named and named.minutes is not None:
            if named.start is None or named.on_call or not self.calendar.time_zone:
                return named.minutes
            elapsed = self.calendar.elapsed
            return named.minutes + sum(elapsed(a, b) - (b - a) for a, b in shift.parts)
        if shift.span is None:
            return sum(stretch.minutes for stretch in shift.stretches)
        unpaid = (s for s in shift.stretches if s.kind is Kind.BREAK)
        return self.length(shift) - sum(
            (s.end or 0) - (s.start or 0) for s in unpaid if s.activity not in self.paid_breaks
        )

    def minutes_on(self, activities: Container[str], shift: Shift) -> int:
        """The minutes of the whole slots that a flexible shift spends on any of some activities."""
        interval = self.calendar.interval
        parts = (s for s in shift.stretches if s.kind is Kind.WORK and s.activity in activities)
        slots = (max((s.end or 0) // interval + -(s.start or 0) // interval, 0) for s in parts)
        return sum(slots) * interval

    def wage(self, name: str) -> float | None:
        """Returns a person's Hourly cost; None if only others have one, and 0 if nobody has."""
        wage = self.person(name).hourly_cost
        return wage if self._has_wages else 0.0

    def shape_of(self, name: str, day: int) -> ShiftShape:
        """Returns the shape of a person's shift on a day, with the breaks that they are owed."""
        own = self.own_shapes.get(name)
        return own[max(first for first in own if first <= max(day, 0))] if own else self.shape

    @cached_property
    def shapes(self) -> tuple[ShiftShape, ...]:
        """Every shape that a shift may have, the usual one first. They differ only in breaks."""
        own = (shape for shapes in self.own_shapes.values() for shape in shapes.values())
        return tuple(dict.fromkeys([self.shape, *own]))

    @cached_property
    def breaks(self) -> tuple[BreakRule, ...]:
        """Every break that anyone may have. No two have the same name."""
        return tuple(dict.fromkeys(rule for shape in self.shapes for rule in shape.breaks))

    @cached_property
    def paid_breaks(self) -> frozenset[str]:
        """The names of the breaks that count as hours worked."""
        return frozenset(rule.name for rule in self.breaks if rule.paid)

    def changes(self, roster: Roster) -> set[tuple[str, int]]:
        """Each (name, day) that differs from the published roster, if there is one."""

        def identity(shift: Shift) -> tuple[str, int, object]:
            # A Days off plan's split by activity is an estimate that moves with colleagues' days.
            what = self.paid_minutes(shift) if self.kind is PlanKind.DAYS_OFF else shift
            return shift.person, shift.day, what

        before = roster if self.published is None else self.published
        different = set(map(identity, before.duties)) ^ set(map(identity, roster.duties))
        return {(name, day) for name, day, _ in different}

    @cached_property
    def _on_leave(self) -> set[tuple[str, int]]:
        leave = (r for r in self.requests if r.kind is RequestKind.LEAVE)
        whole_days = {(r.person, r.day) for r in leave if not (r.window or r.shift)}
        return whole_days | {spot for spot in self.by_hand if self.typed_away(*spot)}

    @cached_property
    def _fixed(self) -> set[tuple[str, int]]:
        fixed = (r for r in self.requests if r.kind is RequestKind.WORK)
        return {(r.person, r.day) for r in fixed if r.shift not in self.call_names}

    @cached_property
    def _has_wages(self) -> bool:
        return any(person.hourly_cost is not None for person in self.people)

    @cached_property
    def _people(self) -> dict[str, Person]:
        return {person.name: person for person in self.people}

    @cached_property
    def _shift_types(self) -> dict[str, ShiftType]:
        return {shift.name: shift for shift in self.duty_types}

    @cached_property
    def _requests(self) -> dict[str, list[Request]]:
        found = defaultdict(list)
        for request in self.requests:
            found[request.person].append(request)
        return found

    @cached_property
    def _cover(self) -> dict[int, list[Cover]]:
        found = defaultdict(list)
        for cover in self.cover:
            found[cover.day].append(cover)
        return found
