"""What each person could do on each day, and the model's choice among those options."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from ortools.sat.python import cp_model

from xlplanner.constraints.day_options import DayOptions
from xlplanner.constraints.kinds import DayKind, named
from xlplanner.constraints.primitives import Constraints, DayCost, Level
from xlplanner.model import DAY, PlanKind, Shift
from xlplanner.model.arrays import Flags, Floats, Ints
from xlplanner.solvers.choices import working_days
from xlplanner.solvers.duties import named_choices
from xlplanner.solvers.exact.amounts import Amount, Expression, Limits
from xlplanner.solvers.shift_grid import ShiftGrid

SAMPLE = 30


class Scope(NamedTuple):
    """The people and days that a model decides.

    All others stay as they are. In a relaxed scope they may be anything instead, so that what
    cannot be done in it cannot be done at all.
    """

    people: range | tuple[int, ...]
    days: range | tuple[int, ...]
    relaxed: bool = False


class Catalogue:
    """The options that no firm rule bars by themselves. The first is always the day off.

    Without `decides`, every day stays as it is, and a model only counts what is short.
    """

    def __init__(self, constraints: Constraints, decides: bool = True) -> None:
        self.constraints, self.decides = constraints, decides
        self.problem = problem = constraints.problem
        flexible = problem.kind is PlanKind.FLEXIBLE and problem.demand
        self.grid = ShiftGrid(constraints, flexible) if flexible else None
        self._named = cache(lambda shape: named_choices(problem, shape))
        self.single_shifts = {named([shift.name]) for shift in problem.shift_types}
        self._shared: dict[object, DayOptions] = {}
        self.of = cache(self._allowed)
        self.only = cache(lambda shift, call=None: DayOptions.of(problem, [shift], [call]))
        self._costs = cache(self._costs_by_day)
        self._working = cache(lambda at: working_days(problem, constraints.people[at]))
        self.real_times = cache(self._real_times)

    @cached_property
    def day_size(self) -> float:
        """Roughly how many decisions one person's day takes, from a sample of days."""
        people, days = self.constraints.people, self.problem.calendar.days
        sizes = []
        for at in range(SAMPLE):
            person, day = at * len(people) // SAMPLE, at % days
            options = self.of(person, day)
            sizes.append(len(options.paid))
            if self.grid and sizes[-1] > 1:
                slots = (options.end[1:].max() - options.start[1:].min()) // self.grid.interval
                layers = np.count_nonzero(people[person].levels) + len(self.problem.breaks)
                sizes[-1] += slots * layers
        return float(np.mean(sizes))

    def usual(self, day: int) -> DayOptions:
        """The day off and each named shift, with the usual breaks."""
        return self._named(self.problem.shape).days[day]

    def fits(self, scope: Scope, size: float) -> bool:
        """Whether a scope's model would have no more than so many decisions."""
        return len(scope.people) * len(scope.days) * self.day_size <= size

    def _real_times(self, options: DayOptions, day: int) -> Floats:
        """[start | end, option]: real minutes from the period's start, if worked on this day."""
        times = np.array([options.start, options.end]) + day * DAY
        if self.problem.calendar.time_zone:
            for minute, places in [(m, times == m) for m in np.unique(times[times >= 0])]:
                times[places] = self.problem.calendar.elapsed(0, int(minute))
        return times

    def costs(self, person: int, day: int) -> list[DayCost]:
        """Their DayCosts that bear on a day."""
        return self._costs(person)[day]

    def _costs_by_day(self, person: int) -> dict[int, list[DayCost]]:
        found = defaultdict(list)
        for cost in self.constraints.people[person].of(DayCost):
            for day in cost.days:
                found[day].append(cost)
        return found

    def _allowed(self, person: int, day: int) -> DayOptions:
        own = self.constraints.people[person]
        if self.grid:
            every = self.grid.options(day, shape := self.grid.shape_of(own.name, day))
            allowed = self.grid.possible(day, shape) & self.grid.in_step(own.shift_limits)
            allowed &= bool(own.activities_on(day, self.problem.activities))
        else:
            is_named, breaks = (
                self.problem.kind is PlanKind.NAMED,
                self.problem.shape_of(own.name, day),
            )
            every = (self._named(breaks) if is_named else self._working(person)).days[day]
            allowed = np.ones_like(every.works)
        for cost in self.costs(person, day):
            if cost.price.level is Level.FIRM:
                allowed &= ~every.matching(cost.kind)
        allowed.flat[0] = True
        key = every, allowed.tobytes()
        if key not in self._shared:
            self._shared[key] = every.only(allowed)
        return self._shared[key]


def index_of(options: DayOptions, shift: Shift | None, call: Shift | None = None) -> int | None:
    """Which option a shift and an on-call duty are, if they are one."""
    if call or (shift and shift.name and options.names):
        calls = options.calls.names if options.calls else [None] * len(options.names)
        duties = list(zip(options.names, options.posts, calls, strict=True))
        duty = shift and shift.name, shift and shift.post, call and call.name
        return duties.index(duty) if duty in duties else None
    if shift is None or shift.gaps:
        return None if shift else 0
    same = options.works
    if shift.span and not options.names:
        start, end = (minute - shift.day * DAY for minute in shift.span)
        same = (options.start == start) & (options.end == end)
    return int(same.argmax()) if same.any() else None


@dataclass(eq=False, slots=True)
class Choice:
    """One person's day. It is decided by the model, or settled, or left out of the model."""

    limits: Limits
    options: DayOptions
    now: int  # the option in the starting roster
    literals: Sequence[Expression]  # one for each option, if the model decides
    known: dict[bytes | DayKind, Amount]  # the amounts that have been asked for

    @classmethod
    def among(cls, limits: Limits, options: DayOptions, now: int, decided: bool) -> "Choice":
        """A day with these options. Unless the model decides it, it may be any of them."""
        count = len(options.paid) if decided and len(options.paid) > 1 else 0
        literals = [limits.variable(0, 1, int(at == now)).value for at in range(count)]
        if literals:
            limits.sat.add_exactly_one(literals)
        return cls(limits, options, now, literals, {})

    def is_of(self, kind: DayKind) -> Amount:
        """1 if the day is of this kind."""
        if (found := self.known.get(kind)) is None:
            found = self.known[kind] = self.amount(self.options.matching(kind))
        return found

    def amount(self, each: Ints | Floats | Flags) -> Amount:
        """The entry of `each` for the option that is chosen."""
        if len(each) == 1:
            return Amount.fixed(int(each[0]))
        if (key := each.astype(np.int64).tobytes()) not in self.known:
            self.known[key] = self._amount(*_described(key))
        return self.known[key]

    def _amount(self, each: list[int], usual: int, odd: list[int]) -> Amount:
        low, high, now = min(each), max(each), each[self.now]
        if not (odd and self.literals):
            return Amount(low, low, low, now, high - low)
        literals, steps = [self.literals[at] for at in odd], [each[at] - usual for at in odd]
        value = cp_model.LinearExpr.weighted_sum(literals, steps) + usual
        found = Amount(value, low, high, now)
        return found if len(odd) == 1 else self.limits.define(found)

    def chosen(self, solver: cp_model.CpSolver) -> int:
        """The option in a solution."""
        return next((at for at, x in enumerate(self.literals) if solver.value(x)), self.now)


@lru_cache(4096)
def _described(key: bytes) -> tuple[list[int], int, list[int]]:
    """An array's entries, the commonest of them, and where the others are."""
    each = np.frombuffer(key, np.int64).tolist()
    usual = max(set(each), key=each.count)
    return each, usual, [at for at, entry in enumerate(each) if entry != usual]
