"""The "planning process" that the paper leaves for future work (its section 6).

Packing needs to be told how many duties of each kind each person has, and how many people each
shift has. A small integer programme derives both from the ranges in the workbook.
"""

from collections import defaultdict
from typing import Any

import numpy as np
import pulp

from xlplanner.model import Problem, RuleKind
from xlplanner.policy.fairness import fair_shares
from xlplanner.solvers.limits import Limits, or_no_limit
from xlplanner.solvers.named.counters import A_SHIFT
from xlplanner.solvers.named.duties import duties_of, duty_numbers
from xlplanner.solvers.programme import Model, Programme
from xlplanner.solvers.records import Array
from xlplanner.solvers.run import Run

Sum = Any  # a PuLP expression
SHORT, TOO_MANY = 1000, 10_000  # for a shift, against 1 for one from a fair share
NODES = 1000  # of branch and bound: the only limit under a work budget


def plan_numbers(
    problem: Problem, allowed: Array, paid: Array, fixed: Array, run: Run
) -> tuple[Array, Array]:
    """Returns how many duties by [person, duty], at least `fixed`, and people by [day, duty]."""
    plan = _Plan(problem, allowed, fixed)
    plan.cover()
    shares = fair_shares(problem)
    for at, person in enumerate(problem.people):
        plan.contract(at, paid, fair_minutes=shares[person.name].hours.low * 60)
        plan.rules(at)
    seconds = max(run.remaining / 3, 1)
    values = Programme(plan.model, run).search(None, seconds, NODES, len(problem.people)).values
    if values is None:
        return _dealt_evenly(problem, allowed, fixed)
    value_of = np.vectorize(lambda variable: int(values[variable.index]))
    return fixed + value_of(plan.added), value_of(plan.totals)


def _dealt_evenly(problem: Problem, allowed: Array, fixed: Array) -> tuple[Array, Array]:
    """The numbers when HiGHS had no time: each shift of Cover goes to the least busy person."""
    taken, numbers = np.zeros(allowed.shape, bool), duty_numbers(problem)
    for row in sorted(problem.cover, key=lambda row: row.group is None):  # groups first
        duty = numbers[row.shift]
        members = np.array([row.counts(person) for person in problem.people], bool)
        free = np.flatnonzero(members & allowed[:, row.day, duty] & ~taken[:, row.day].any(axis=1))
        missing = max(row.least - taken[members, row.day, duty].sum(), 0)
        least_busy = free[np.argsort(taken[free].sum(axis=(1, 2)), kind="stable")]
        taken[least_busy[:missing], row.day, duty] = True
    return np.maximum(taken.sum(axis=1), fixed), taken.sum(axis=0)


class _Plan:
    """The integer programme. Every limit is priced, so it is feasible; packing keeps maximums."""

    def __init__(self, problem: Problem, allowed: Array, fixed: Array) -> None:
        self.problem, self.allowed, self.model = problem, allowed, Model()
        people, days, duties = allowed.shape
        self.added = np.empty((people, duties), object)  # duties beyond the fixed ones
        self.counts = np.empty((people, duties), object)
        self.totals = np.empty((days, duties), object)
        spare = np.maximum(allowed.sum(axis=1) - fixed, 0)
        for at in np.ndindex(self.counts.shape):
            self.added[at] = self.model.variable(0, spare[at])
            self.counts[at] = self.added[at] + fixed[at]
        for day, duty in np.ndindex(self.totals.shape):
            self.totals[day, duty] = self.model.variable(0.01, allowed[:, day, duty].sum())
        for duty in range(1, duties):
            self.model.lp += pulp.lpSum(self.counts[:, duty]) == pulp.lpSum(self.totals[:, duty])

    def _at_least(self, total: Sum, least: float, price: float = SHORT) -> None:
        self.model.lp += total + self.model.variable(price, whole=False) >= least

    def _at_most(self, total: Sum, most: float, price: float = TOO_MANY) -> None:
        self._at_least(-total, -most, price)

    def _close_to(self, total: Sum, aim: float, unit: float) -> None:
        for further in range(4):  # each further unit costs more, which spreads the distance
            self._at_least(total, aim - further * unit, 1 / unit)
            self._at_most(total, aim + further * unit, 1 / unit)

    def cover(self) -> None:
        """Adds the rows of Cover, and spreads each duty evenly over those who may work it."""
        problem, by_group = self.problem, defaultdict(list)
        for row in problem.cover:
            duty = duty_numbers(problem)[row.shift]
            by_group[row.group, duty].append(row)
            self._at_least(self.totals[row.day, duty], row.least)
            if row.group is None and row.most is not None:
                self._at_most(self.totals[row.day, duty], row.most)
        for (group, duty), rows in by_group.items():
            members = self.counts[list(map(rows[0].counts, problem.people)), duty]
            needed = sum(row.least for row in rows)
            self._at_least(pulp.lpSum(members), needed)
            if len(rows) == problem.calendar.days and all(row.most is not None for row in rows):
                self._at_most(pulp.lpSum(members), sum(row.most or 0 for row in rows))
            for own in members if group is None else ():
                self._close_to(own, needed / max(self.allowed[..., duty].any(axis=1).sum(), 1), 1)

    def contract(self, at: int, paid: Array, fair_minutes: float) -> None:
        """Adds one person's limits on hours and days, and their fair share of hours."""
        person, calendar, own = self.problem.people[at], self.problem.calendar, self.counts[at, 1:]
        limits, contract = Limits(self.problem, person), person.contract
        minutes = pulp.lpDot(paid[1:].tolist(), own.tolist())
        self._at_least(minutes, max(limits.total_min, limits.week_min.sum()), SHORT / A_SHIFT)
        self._at_most(minutes, min(limits.total_max, limits.week_max.sum()), TOO_MANY / A_SHIFT)
        self._close_to(minutes, fair_minutes, A_SHIFT / 2)
        free = self.allowed[at, :, 1:].any(axis=1)
        by_week = np.minimum([free[list(week)].sum() for week in calendar.weeks], limits.week_days)
        by_runs = calendar.days - calendar.days // (or_no_limit(contract.max_days_in_a_row) + 1)
        self._at_most(pulp.lpSum(own), min(by_week.sum(), by_runs, or_no_limit(contract.max_days)))

    def rules(self, at: int) -> None:
        """Adds one person's At least and At most rules."""
        for rule in self.problem.rules_of(self.problem.people[at].name):
            chosen = pulp.lpSum(self.counts[at, sorted(duties_of(self.problem, rule.shifts))])
            if rule.kind is RuleKind.AT_LEAST:
                self._at_least(chosen, rule.value)
            elif rule.kind is RuleKind.AT_MOST:
                self._at_most(chosen, rule.value)
