"""A tighter bound for small teams, for whom half a person on a day is far from the truth.

Each day is a mix of whole crews, every one at its true cost, in place of a crew of fractions.
"""

from collections.abc import Callable
from itertools import product

import numpy as np

from xlplanner.solvers.days_off.pdhg import Convex
from xlplanner.solvers.days_off.preprocessing import Puzzle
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

MOST_CREWS = 4000
TOLERANCE = 1e-4


def bound_by_crews(puzzle: Puzzle, stop: Callable[[], bool]) -> float:
    """No plan without faults costs less. It is 0 where the crews are too many to list."""
    days, cells = puzzle.grid.days, puzzle.open_cells
    by_day = [cells[cells % days == day].tolist() for day in range(days)]
    if sum(2 ** len(undecided) for undecided in by_day) > MOST_CREWS:
        return 0.0
    rows, plan, variables = RowList(), puzzle.start.copy(), len(puzzle.free)
    settled = puzzle.settled + _squares_as_steps(puzzle.rows, rows)
    for day, undecided in enumerate(by_day):
        crews = dict(enumerate(product((False, True), repeat=len(undecided)), variables))
        variables += len(crews)
        costs = {}
        for crew, plan[undecided] in crews.items():
            costs[crew] = puzzle.splitter.cost(plan, day)
        least = min(costs.values())
        settled += least
        for crew, cost in costs.items():
            rows.add(PRICED, cost - least, ones([crew]), 0, 0)
        rows.add(PATTERN, np.inf, ones(crews), 1, 1)
        for place, cell in enumerate(undecided):
            theirs = (crew for crew, works in crews.items() if works[place])
            rows.add(PATTERN, np.inf, [*ones(theirs), (cell, -1)], 0, 0)
    others = as_constraints(only(puzzle.rows, puzzle.rows.kind != SQUARED), puzzle.start)
    most = np.pad(puzzle.free, (0, variables - len(puzzle.free)), constant_values=True)
    convex = Convex(joined(others, rows.finish()), most.astype(float))
    convex.solve(TOLERANCE, stop)
    return convex.bound + settled


def _squares_as_steps(source: Rows, rows: RowList) -> float:
    """Each square of a count, as straight lines between whole numbers. Returns the least cost."""
    least = 0.0
    for row in np.flatnonzero(source.kind == SQUARED):
        cells = source.cell[source.start[row] : source.start[row + 1]].tolist()
        costs = source.price[row] * (np.arange(len(cells) + 1) - source.low[row]) ** 2
        best = int(costs.argmin())
        least += costs[best]
        for count, bend in enumerate(np.diff(np.diff(costs[best:]), prepend=0), best):
            rows.add(PRICED, bend, ones(cells), high=count)
        for fewer, bend in enumerate(np.diff(np.diff(costs[best::-1]), prepend=0)):
            rows.add(PRICED, bend, ones(cells), low=best - fewer)
    return least
