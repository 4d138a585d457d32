"""A Days off problem after preprocessing: what is left to decide, and what each answer costs."""

import numpy as np

from xlplanner.constraints import Constraints
from xlplanner.model.arrays import Flags
from xlplanner.solvers.days_off.encoding import all_rows
from xlplanner.solvers.days_off.grid import Grid
from xlplanner.solvers.days_off.minimums import faults_by_team, least_faulty, mended, teams
from xlplanner.solvers.days_off.rows import (
    MAXIMUM,
    PRICED,
    entry_rows,
    penalties,
    per_row,
    restricted,
    sums,
)
from xlplanner.solvers.days_off.splitting import Splitter
from xlplanner.solvers.run import Run


class Reduced:
    """The cells still free and the rows on them. A plan is a yes or no for each grid cell."""

    def __init__(self, constraints: Constraints, run: Run) -> None:
        self.grid = grid = Grid(constraints)
        rows = all_rows(grid)
        self.start = least_faulty(grid, rows, run)  # which also settles the fixed days
        self.free = grid.free.copy()
        for cell in grid.fixed:
            self.free[[cell, *grid.weekends_of.get(cell, ())] if self.start[cell] else cell] = False
        self.rows, settled = restricted(rows, self.free, self.start)
        self.free &= self.start | ~self._without_room()
        self.rows, self.settled = restricted(self.rows, self.free, self.start)
        self.settled += settled  # the cost that no decision can change
        self.open_cells = np.flatnonzero(self.free[: grid.size]).astype(np.int64)
        self.splitter = Splitter(grid, self.start)
        self.days = self.splitter.days
        self.teams = teams(grid)

    def _without_room(self) -> Flags:
        """The open days that would break a maximum by themselves (section 3.4.1)."""
        rows, row = self.rows, entry_rows(self.rows)
        room = rows.high - per_row(rows, np.minimum(rows.factor, 0))
        barred = np.zeros_like(self.free)
        barred[rows.cell[(rows.kind[row] == MAXIMUM) & (rows.factor > room[row])]] = True
        return barred

    def score(self, plan: Flags) -> tuple[float, float]:
        """A plan's faults and its cost, to be compared in that order."""
        found, fault = penalties(self.rows, sums(self.rows, plan)), self.rows.kind < PRICED
        days = sum(self.splitter.cost(plan, day) for day in range(self.grid.days))
        return float(found[fault].sum()), float(found[~fault].sum() + days + self.settled)

    def without_needless_faults(self, plan: Flags, seed: int) -> Flags:
        """The plan, with a team's days repaired or put back to `start` if that has fewer faults."""
        team = self.teams
        for other in (mended(self.rows, self.free, plan, seed), self.start):
            worse = faults_by_team(self.rows, team, plan) > faults_by_team(self.rows, team, other)
            plan = np.where(worse[team], other, plan)
        return plan
