"""The "planning process" that the paper leaves for future work (its section 6).

Packing needs to be told how many duties of each kind each person has, and how many people each
shift has. A small integer programme derives both from the ranges in the workbook.
"""

from collections import defaultdict
from typing import Any

import numpy as np
import pulp

from xlplanner.constraints.kinds import WORKS
from xlplanner.constraints.primitives import (
    SHIFT_MINUTES,
    UNEVEN,
    Constraints,
    CoverRow,
    Level,
    Measure,
    Personal,
    Sequence,
    WindowSum,
)
from xlplanner.model.arrays import Flags, Ints
from xlplanner.solvers.choices import Choices, times_counted
from xlplanner.solvers.mip import Model, Programme
from xlplanner.solvers.named import tuning
from xlplanner.solvers.run import Run

Sum = Any  # a PuLP expression
SHORT, TOO_MANY = 1000, 10_000  # prices of a shift; one off a fair share costs 1


def plan_numbers(
    constraints: Constraints, choices: Choices, allowed: Flags, fixed: Ints, run: Run
) -> tuple[Ints, Ints]:
    """Returns how many duties by [person, duty], at least `fixed`, and people by [day, duty]."""
    plan, rows = _Plan(choices, allowed, fixed), constraints.of(CoverRow)
    plan.cover(rows)
    for at, person in enumerate(constraints.people):
        plan.sums(at, person)
    seconds = max(run.remaining / 3, 1)
    values = (
        Programme(plan.model, run).search(None, seconds, tuning.PLANNING_NODES, len(allowed)).values
    )
    if values is None:
        return _dealt_evenly(rows, choices, allowed, fixed)
    value_of = np.vectorize(lambda variable: int(values[variable.index]))
    return fixed + value_of(plan.added), value_of(plan.totals)


def _dealt_evenly(
    rows: list[CoverRow], choices: Choices, allowed: Flags, fixed: Ints
) -> tuple[Ints, Ints]:
    """The numbers when HiGHS had no time: each shift of Cover goes to the least busy person."""
    taken = np.zeros(allowed.shape, bool)
    for row in sorted(rows, key=lambda row: len(row.people)):  # groups first
        duty = choices.matching(row.kind)[row.day].argmax()
        members = np.isin(np.arange(len(allowed)), row.people)
        free = np.flatnonzero(members & allowed[:, row.day, duty] & ~taken[:, row.day].any(axis=1))
        missing = max(row.least - taken[members, row.day, duty].sum(), 0)
        least_busy = free[np.argsort(taken[free].sum(axis=(1, 2)), kind="stable")]
        taken[least_busy[:missing], row.day, duty] = True
    return np.maximum(taken.sum(axis=1), fixed), taken.sum(axis=0)


class _Plan:
    """The integer programme. Every limit is priced, so it is feasible; packing keeps maximums."""

    def __init__(self, choices: Choices, allowed: Flags, fixed: Ints) -> None:
        self.choices, self.allowed, self.model = choices, allowed, Model()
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

    def cover(self, rows: list[CoverRow]) -> None:
        """Adds the rows of cover, and spreads each duty evenly over those who may work it."""
        people, days, _ = self.allowed.shape
        needs: dict[tuple[int, tuple[int, ...]], Ints] = defaultdict(lambda: np.zeros(days, int))
        room = defaultdict(list)
        for row in rows:
            duty = int(self.choices.matching(row.kind)[row.day].argmax())
            needed = needs[duty, row.people]
            needed[row.day] = max(needed[row.day], row.least)
            if row.most < people and row.price.level is Level.FIRM:
                room[duty, row.people].append(row.most)
                if len(row.people) == people:
                    self._at_most(self.totals[row.day, duty], row.most)
        for (duty, group), needed in needs.items():
            members = self.counts[list(group), duty]
            self._at_least(pulp.lpSum(members), needed.sum())
            if len(room[duty, group]) == days:
                self._at_most(pulp.lpSum(members), sum(room[duty, group]))
            for own in members if len(group) == people else ():
                self._close_to(
                    own, needed.sum() / max(self.allowed[..., duty].any(axis=1).sum(), 1), 1
                )
        for (day, duty), least in self._people_needed(needs).items():
            self._at_least(self.totals[day, duty], least)
            for fewer in range(1, least):  # so that a shortfall is spread over the days
                self._at_least(self.totals[day, duty], fewer, UNEVEN * SHORT / least)

    def _people_needed(
        self, needs: dict[tuple[int, tuple[int, ...]], Ints]
    ) -> dict[tuple[int, int], int]:
        """By day and duty: the most that any set of groups that share nobody needs."""
        found = {}
        for duty in {duty for duty, _ in needs}:
            groups = [(set(group), needed) for (d, group), needed in needs.items() if d == duty]
            for day in range(self.allowed.shape[1]):
                taken, in_all = set[int](), 0
                for group, needed in sorted(groups, key=lambda each: len(each[0])):
                    if needed[day] and taken.isdisjoint(group):
                        taken, in_all = taken | group, in_all + int(needed[day])
                found[day, duty] = max(in_all, *(int(needed[day]) for _, needed in groups))
        return found

    def sums(self, at: int, person: Personal) -> None:
        """Adds one person's limits over the whole period, and their fair share of hours."""
        free = self.allowed[at, :, 1:].sum(axis=1) > 0
        runs = (len(s.steps) for s in person.of(Sequence) if set(s.steps) == {WORKS})
        self._at_most(
            pulp.lpSum(self.counts[at, 1:]),
            min(free.sum(), len(free) - len(free) // min(runs, default=len(free) + 1)),
        )
        windows = defaultdict(list)  # those of one limit, such as each week's, are added up
        for total in person.of(WindowSum):
            windows[total.source[:2], total.measure, total.kind, total.squared].append(total)
        for (_, measure, _, squared), totals in windows.items():
            each = self.choices.amounts(totals[0]).max(axis=0)
            planned = pulp.lpDot(each[1:].tolist(), self.counts[at, 1:].tolist())
            size = SHIFT_MINUTES if measure is Measure.MINUTES else 1
            if squared:
                if measure is Measure.MINUTES:
                    self._close_to(planned, totals[0].least, size / 2)
                continue
            counted = [times_counted(total, len(free)) for total in totals]
            often = np.sum(counted, axis=0)
            most = sum(
                min(t.most, free @ n * each.max()) for t, n in zip(totals, counted, strict=True)
            )
            elsewhere = free[often == 0].sum() * each.max()
            self._at_least(
                planned, sum(t.least for t in totals) / max(often.max(), 1), SHORT / size
            )
            self._at_most(planned, most / max(often.min(), 1) + elsewhere, TOO_MANY / size)
