"""The thesis's model with working days as fractions: the bound, and where the heuristics start."""

from collections.abc import Callable
from math import inf

import numpy as np

from xlplanner.constraints.primitives import SHIFT_MINUTES
from xlplanner.model.arrays import Flags, Floats
from xlplanner.model.people import TOP_SKILL
from xlplanner.solvers.days_off import tuning
from xlplanner.solvers.days_off.pdhg import Pdhg
from xlplanner.solvers.days_off.preprocessing import Reduced
from xlplanner.solvers.days_off.rows import (
    MAXIMUM,
    MINIMUM,
    PRICED,
    SQUARED,
    Rows,
    as_constraints,
    from_entries,
    joined,
    per_row,
    restricted,
)

UNIT = SHIFT_MINUTES  # minutes: time is counted in working days, so that every factor is near 1


class Relaxation:
    """The convex model. Its variables are the cells, then each skill's share of a person's day."""

    def __init__(self, reduced: Reduced) -> None:
        self.reduced, days, cells = reduced, reduced.days, len(reduced.free)
        may_work = (reduced.free | reduced.start)[: reduced.grid.size]
        possible = may_work.reshape(days.length.T.shape).T
        usable = (days.level > 0) & (days.workload[:, days.activity] > 0)
        self._day, self._skill = (usable & (possible * days.length > 0)[:, days.person]).nonzero()
        self._cell = days.person[self._skill] * reduced.grid.days + self._day
        self._share = cells + np.arange(len(self._day))
        self._length = days.length[self._day, days.person[self._skill]]

        rows = as_constraints(reduced.rows, reduced.start)
        for family in (self._day_lengths, self._coverage, self._task_score, self._idle_work):
            rows = joined(rows, family())
        needed = days.workload[self._day, days.activity[self._skill]]
        most = np.concatenate([reduced.free, np.minimum(needed / self._length, 1)])
        rows, settled = restricted(rows, most > 0, np.pad(reduced.start, (0, len(self._day))))
        self._settled = reduced.settled + settled
        self._pdhg = Pdhg(rows, most)

    def solve(self, stop: Callable[[], bool]) -> float:
        """Solves it and returns a lower bound, which holds even if the solve is cut short."""
        self._pdhg.solve(tuning.GAP, stop)
        return max(self._pdhg.bound, 0.0) + self._settled

    def solve_again(self, undecided: Flags, on: Flags, stop: Callable[[], bool]) -> None:
        """Solves it with some days fixed. Minimums become priced, as they may be out of reach."""
        pdhg, rows, size = self._pdhg, self._pdhg.rows, self.reduced.grid.size
        pdhg.least[:size] = (on & self.reduced.free)[:size]
        pdhg.most[:size] = ((on | undecided) & self.reduced.free)[:size]
        pdhg.most[self._share] *= (on | undecided)[self._cell]
        ends = rows.factor * pdhg.least[rows.cell], rows.factor * pdhg.most[rows.cell]
        price = 2 * np.abs(pdhg.duals[rows.kind < PRICED]).max(initial=1.0)
        minimum, reach = rows.kind == MINIMUM, per_row(rows, np.maximum(*ends))
        pdhg.rows = rows._replace(
            low=np.where(minimum, np.minimum(rows.low, reach), rows.low),
            price=np.where(minimum & (rows.price == inf), price, rows.price),
        )
        pdhg.solve(tuning.GAP, stop)

    @property
    def working(self) -> Floats:
        """The fraction of each cell that is worked: the thesis's y."""
        free = self.reduced.free
        return np.where(free, self._pdhg.values[: len(free)], self.reduced.start)

    @property
    def idle(self) -> Floats:
        """The part of each y that goes to no activity."""
        working = self.working
        busy = np.bincount(self._cell, self._pdhg.values[self._share], len(working))
        return np.asarray(working - busy).clip(0)

    def _day_lengths(self) -> Rows:
        """Nobody's activities take more than their day (equations 36 and 37)."""
        cells = np.arange(self.reduced.grid.size)
        row, cell = np.concatenate([self._cell, cells]), np.concatenate([self._share, cells])
        factor = np.where(cell < len(cells), -1.0, 1.0)
        return from_entries(MAXIMUM, row, cell, factor, np.zeros(len(cells)))

    def _coverage(self) -> Rows:
        """No activity gets more than its workload (equation 38)."""
        days = self.reduced.days
        row = self._day * days.workload.shape[1] + days.activity[self._skill]
        return from_entries(
            MAXIMUM, row, self._share, self._length / UNIT, days.workload.ravel() / UNIT
        )

    def _task_score(self) -> Rows:
        """Each day's unearned reward, squared (equation 1)."""
        days, unit = self.reduced.days, UNIT * TOP_SKILL
        reward = days.level[self._day, self._skill] * self._length / unit
        price = days.task_price * unit**2
        return from_entries(SQUARED, self._day, self._share, reward, days.unearned / unit, price)

    def _idle_work(self) -> Rows:
        """Each day's idle time, squared (equations 2 and 3)."""
        days, cells = self.reduced.days, np.arange(self.reduced.grid.size)
        row = np.concatenate([cells % self.reduced.grid.days, self._day])
        factor = np.concatenate([days.length.T.ravel(), -self._length]) / UNIT
        cell, price = np.concatenate([cells, self._share]), days.idle_price * UNIT**2
        return from_entries(SQUARED, row, cell, factor, -days.idle / UNIT, price)
