"""Minimises the cost of rows over fractions, and proves a lower bound on it.

The method is the primal-dual hybrid gradient, as in PDLP, with Halpern's anchoring and restarts.
Each row's price or square is taken in its dual step, so there are no slack variables. Unlike PDLP
from Python, it can be stopped at any moment and taken up again with other bounds.
"""

from collections.abc import Callable
from math import inf, sqrt
from typing import NamedTuple

import numpy as np

from xlplanner.model.arrays import Floats
from xlplanner.solvers.days_off import tuning
from xlplanner.solvers.days_off.rows import SQUARED, Rows, per_row
from xlplanner.solvers.jit import lean_kernel


class Iterates(NamedTuple):
    """The primal variables, or the dual ones, with one entry each in every array."""

    now: Floats
    anchor: Floats  # the point of the last restart
    stepped: Floats  # one plain step on from `now`: this is the answer
    step: Floats  # each one's step size


def _new_iterates(weights: Floats) -> Iterates:
    step = 1 / np.where(weights > 0, weights, 1)
    return Iterates(np.zeros_like(step), np.zeros_like(step), np.zeros_like(step), step)


class Pdhg:
    """The solver. Variables lie from `least` to `most`; a row of infinite price is a constraint."""

    def __init__(self, rows: Rows, most: Floats) -> None:
        self.rows, self.least, self.most = rows, np.zeros_like(most), most
        self._primal = _new_iterates(
            np.bincount(rows.cell, np.abs(rows.factor), len(most)).astype(float)
        )
        self._dual = _new_iterates(per_row(rows, np.abs(rows.factor)))
        self._slope = np.zeros_like(most)
        self._balance = 1.0  # of dual steps against primal ones
        self.values, self.duals = self._primal.stepped, self._dual.stepped
        self.bound = -inf

    def solve(self, tolerance: float, stop: Callable[[], bool]) -> None:
        """Iterates from the last answer until the relative gap is within the tolerance."""
        self.bound, since, first, last = -inf, 0, inf, inf
        self._anchor()
        for steps in range(tuning.BLOCK, tuning.MOST_STEPS, tuning.BLOCK):
            state = self.rows, self.least, self.most, self._primal, self._dual, self._slope
            moved = _steps(*state, self._balance, since, tuning.BLOCK)
            cost, bound, breach = _measure(*state)
            self.bound, since = max(self.bound, bound), since + tuning.BLOCK
            error = max(abs(cost - self.bound) / (1 + cost), breach / 10)
            if (
                error
                <= (tolerance if steps * len(self.rows.cell) > tuning.CHEAP else tuning.EXACT_GAP)
                or stop()
            ):
                break
            first = moved if since == tuning.BLOCK else first
            if moved <= 0.2 * first or last < moved <= 0.8 * first or since >= 0.36 * steps:
                self._rebalance()
                self._anchor()
                since, moved = 0, inf
            last = moved

    def _rebalance(self) -> None:
        primal, dual = (
            sqrt(((side.stepped - side.anchor) ** 2 / side.step).sum())
            for side in (self._primal, self._dual)
        )
        if min(primal, dual) > 1e-10:
            self._balance = sqrt(self._balance * dual / primal)

    def _anchor(self) -> None:
        for side in (self._primal, self._dual):
            side.now[:] = side.anchor[:] = side.stepped


@lean_kernel
def _steps(
    rows: Rows,
    least: Floats,
    most: Floats,
    primal: Iterates,
    dual: Iterates,
    slope: Floats,
    balance: float,
    since: int,
    count: int,
) -> float:
    """Takes `count` steps and returns the last one's length. `slope` is room for the gradient."""
    for cell in range(len(slope)):
        slope[cell] = 0.0
    for row in range(len(rows.low)):
        for entry in range(rows.start[row], rows.start[row + 1]):
            slope[rows.cell[entry]] += rows.factor[entry] * dual.now[row]
    moved = 0.0
    for taken in range(since, since + count):
        pull, moved = 1 / (taken + 2), 0.0
        for cell in range(len(slope)):
            value = primal.now[cell] - primal.step[cell] / balance * slope[cell]
            value = min(max(value, least[cell]), most[cell])
            moved += (value - primal.now[cell]) ** 2 * balance / primal.step[cell]
            primal.stepped[cell], slope[cell] = value, 0.0
            primal.now[cell] = 2 * value - primal.now[cell]
        for row in range(len(rows.low)):
            first, last = np.uint64(rows.start[row]), np.uint64(rows.start[row + 1])
            step, price, total = dual.step[row] * balance, rows.price[row], 0.0
            for entry in range(first, last):  # unsigned, so that Numba skips negative indexing
                total += rows.factor[entry] * primal.now[np.uint64(rows.cell[entry])]
            total += dual.now[row] / step
            value = step * (total - min(max(total, rows.low[row]), rows.high[row]))
            if rows.kind[row] == SQUARED:
                value *= 2 * price / (2 * price + step)
            else:
                value = min(max(value, -price), price)
            moved += (value - dual.now[row]) ** 2 / step
            dual.stepped[row] = value
            value = (1 - pull) * (2 * value - dual.now[row]) + pull * dual.anchor[row]
            dual.now[row] = value
            if value:
                for entry in range(first, last):
                    slope[np.uint64(rows.cell[entry])] += rows.factor[entry] * value
        for cell in range(len(slope)):
            primal.now[cell] += pull * (primal.anchor[cell] - primal.now[cell])
    return sqrt(moved)


@lean_kernel
def _measure(
    rows: Rows, least: Floats, most: Floats, primal: Iterates, dual: Iterates, slope: Floats
) -> tuple[float, float, float]:
    """The cost, the Lagrangian bound (true for any duals), and the worst breach of a constraint."""
    cost = bound = breach = 0.0
    for cell in range(len(slope)):
        slope[cell] = 0.0
    for row in range(len(rows.low)):
        total, value, price = 0.0, dual.stepped[row], rows.price[row]
        for entry in range(rows.start[row], rows.start[row + 1]):
            total += rows.factor[entry] * primal.stepped[rows.cell[entry]]
            slope[rows.cell[entry]] += rows.factor[entry] * value
        off = abs(total - min(max(total, rows.low[row]), rows.high[row]))
        if value:
            bound -= value * (rows.high[row] if value > 0 else rows.low[row])
        if rows.kind[row] == SQUARED:
            cost += price * off * off
            bound -= value * value / (4 * price)
        elif price < inf:
            cost += price * off
        else:
            breach = max(breach, off)
    for cell in range(len(slope)):
        bound += slope[cell] * (least[cell] if slope[cell] > 0 else most[cell])
    return cost, bound, breach
