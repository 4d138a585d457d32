"""What each duty costs one person on each day, and which are barred."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from xlplanner.model import HOUR, Person, Problem, RuleKind, Shift
from xlplanner.solvers.limits import Limits, or_no_limit
from xlplanner.solvers.named.duties import duties_of, duty_numbers
from xlplanner.solvers.named.kernels.state import OFF
from xlplanner.solvers.records import Array
from xlplanner.solvers.shaping import named_shift

FIXED_DAY = 3  # a Work request outranks a shift's cover
LONGEST_REST = 8  # days


class Offers:
    """Every duty on every day, as a real shift. The arrays are [day, duty]."""

    def __init__(self, problem: Problem) -> None:
        calendar = problem.calendar
        self.shifts: list[list[Shift | None]] = [
            [None, *(named_shift(problem, named, day) for named in problem.shift_types)]
            for day in range(calendar.days)
        ]
        self.paid = self._each(problem.paid_minutes)
        self.nights = self._each(lambda shift: shift.is_night)
        self.lengths = self._each(
            lambda s: calendar.elapsed(*s.span) if s.span else problem.paid_minutes(s)
        )

    def _each(self, measure: Callable[[Shift], int]) -> Array:
        return np.array([[measure(shift) if shift else 0 for shift in day] for day in self.shifts])


class Choices(NamedTuple):
    """One person's part of Ward.costs, .unmet and .pinned, and of the first lines."""

    costs: Array
    unmet: Array
    pinned: Array
    line: Array


def choices(
    problem: Problem, person: Person, limits: Limits, offers: Offers, short: float
) -> Choices:
    """Also takes off `limits` any hours that pinned shifts have beyond those modelled."""
    costs = problem.weights.wage_cost * (person.hourly_cost or 0) / HOUR * offers.paid
    _bar_by_contract(problem, person, offers, costs)
    published = problem.published.of(person.name) if problem.published else ()
    pinned = [shift for shift in published if (person.name, shift.day) in problem.pinned]
    # These count by their own times, since Shifts may have changed.
    for shift in (*limits.past[-1:], *pinned):
        _bar_around(problem, person, shift, offers, costs)
    for shift in pinned:
        modelled = offers.paid[shift.day, _duty(problem, shift)]
        more = max(problem.paid_minutes(shift) - modelled, 0)
        limits.week_max[problem.calendar.week(shift.day)] -= more
        limits.total_max -= more
    unmet = _requests(limits, offers, costs)
    costs += short * unmet
    return Choices(costs, unmet, *_published(problem, person, costs))


def _duty(problem: Problem, shift: Shift | None) -> int:
    return duty_numbers(problem).get(shift.name or "", OFF) if shift else OFF


def _bar_by_contract(problem: Problem, person: Person, offers: Offers, costs: Array) -> None:
    contract, lengths = person.contract, offers.lengths[:, 1:]
    too_short = lengths < (contract.shortest_shift or 0)
    costs[:, 1:][too_short | (lengths > or_no_limit(contract.longest_shift))] = np.inf
    for duty, named in enumerate(problem.shift_types, 1):
        if named.start is not None and not contract.may_start(named.start):
            costs[:, duty] = np.inf
    for rule in problem.rules_of(person.name):
        if rule.kind is RuleKind.AT_MOST and rule.value == 0 and rule.weight is None:
            costs[:, list(duties_of(problem, rule.shifts))] = np.inf


def _bar_around(
    problem: Problem, person: Person, shift: Shift, offers: Offers, costs: Array
) -> None:
    calendar, duty = problem.calendar, _duty(problem, shift)
    barred = problem.shift_types[duty - 1].cannot_be_followed_by if duty else frozenset()
    if barred and 0 <= shift.day + 1 < calendar.days:
        costs[shift.day + 1, list(duties_of(problem, barred))] = np.inf
    near = range(max(shift.day - LONGEST_REST, 0), min(shift.day + LONGEST_REST + 1, calendar.days))
    for day in near:
        for other_duty, other in enumerate(offers.shifts[day]):
            if other and other.span and shift.span and day != shift.day:
                first, second = sorted((shift.span, other.span))
                if calendar.elapsed(first[1], second[0]) < (person.contract.min_rest or 0):
                    costs[day, other_duty] = np.inf


def _requests(limits: Limits, offers: Offers, costs: Array) -> Array:
    unmet = np.zeros(costs.shape, np.int8)
    timed = any(shift and shift.span for shift in offers.shifts[0])
    asked = {day + step for _, day in limits.requests for step in ((-1, 0, 1) if timed else (0,))}
    for day, shifts in enumerate(offers.shifts):
        if day in asked or limits.only_when_available:
            for duty in np.flatnonzero(costs[day] < np.inf).tolist():
                shift = shifts[duty]
                if shift and not limits.admits(day, shift.span, shift.name):
                    costs[day, duty] = np.inf
                costs[day, duty] += limits.wish_cost(day, shift)
                unmet[day, duty] = FIXED_DAY * limits.unmet_fixed(day, shift)
    return unmet


def _published(problem: Problem, person: Person, costs: Array) -> tuple[Array, Array]:
    pinned, line = np.zeros(len(costs), np.bool_), np.zeros(len(costs), np.int64)
    if problem.published is not None:
        for day in range(len(costs)):
            duty = _duty(problem, problem.published.on(person.name, day))
            others = np.arange(costs.shape[1]) != duty
            costs[day, others] += problem.weights.roster_changes
            if (person.name, day) in problem.pinned:
                costs[day] = np.where(others, np.inf, np.nan_to_num(costs[day], posinf=0))
                pinned[day], line[day] = True, duty
    return pinned, line
