"""A tighter bound for small teams, where fractions of people make the relaxation weak.

Each day is a mix of whole crews (sets of people at work), every one at its true cost.
"""

from collections.abc import Callable
from itertools import product

import numpy as np

from xlplanner.solvers.days_off import tuning
from xlplanner.solvers.days_off.pdhg import Pdhg
from xlplanner.solvers.days_off.preprocessing import Reduced
from xlplanner.solvers.days_off.rows import (
    PATTERN,
    PRICED,
    SQUARED,
    RowList,
    Rows,
    as_constraints,
    joined,
    ones,
    only,
)


def bound_by_crews(reduced: Reduced, stop: Callable[[], bool]) -> float:
    """A lower bound on plans without faults; 0 if the crews are too many to list."""
    days, cells = reduced.grid.days, reduced.open_cells
    by_day = [cells[cells % days == day].tolist() for day in range(days)]
    if sum(2 ** len(undecided) for undecided in by_day) > tuning.MOST_CREWS:
        return 0.0
    rows, plan, variables = RowList(), reduced.start.copy(), len(reduced.free)
    settled = reduced.settled + _squares_as_steps(reduced.rows, rows)
    for day, undecided in enumerate(by_day):
        crews = dict(enumerate(product((False, True), repeat=len(undecided)), variables))
        variables += len(crews)
        costs = {}
        for crew, plan[undecided] in crews.items():
            costs[crew] = reduced.splitter.cost(plan, day)
        least = min(costs.values())
        settled += least
        for crew, cost in costs.items():
            rows.add(PRICED, cost - least, ones([crew]), 0, 0)
        rows.add(PATTERN, np.inf, ones(crews), 1, 1)
        for place, cell in enumerate(undecided):
            theirs = (crew for crew, works in crews.items() if works[place])
            rows.add(PATTERN, np.inf, [*ones(theirs), (cell, -1)], 0, 0)
    others = as_constraints(only(reduced.rows, reduced.rows.kind != SQUARED), reduced.start)
    most = np.pad(reduced.free, (0, variables - len(reduced.free)), constant_values=True)
    pdhg = Pdhg(joined(others, rows.finish()), most.astype(float))
    pdhg.solve(tuning.CREW_GAP, stop)
    return pdhg.bound + settled


def _squares_as_steps(source: Rows, rows: RowList) -> float:
    """Each square of a count, as straight lines between whole numbers. Returns the least cost."""
    least = 0.0
    for row in np.flatnonzero(source.kind == SQUARED):
        entries = slice(source.start[row], source.start[row + 1])
        if (source.factor[entries] != 1).any():
            continue  # no plain count. Leaving a cost out keeps the bound true
        cells = source.cell[entries].tolist()
        costs = source.price[row] * (np.arange(len(cells) + 1) - source.low[row]) ** 2
        best = int(costs.argmin())
        least += costs[best]
        for count, bend in enumerate(np.diff(np.diff(costs[best:]), prepend=0), best):
            rows.add(PRICED, bend, ones(cells), high=count)
        for fewer, bend in enumerate(np.diff(np.diff(costs[best::-1]), prepend=0)):
            rows.add(PRICED, bend, ones(cells), low=best - fewer)
    return least
