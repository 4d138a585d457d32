"""A first plan and a bound for long openings and for shifts with breaks, a day at a time.

Relaxed, the implicit model of a long opening is too slow for the simplex method. A model with one
column for each shift and its break times has the same optimum and only a row for each slot, and
pricing finds the few columns that matter. Slots outside the day in hand keep their prices, and
shifts that reach them are cheaper by that much.
"""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from xlplanner.model import DAY
from xlplanner.model.arrays import Flags, Floats, Ints
from xlplanner.solvers.mip import TOLERANCE, Columns
from xlplanner.solvers.run import Run
from xlplanner.solvers.set_covering import tuning
from xlplanner.solvers.set_covering.covering import Task, Turn
from xlplanner.solvers.set_covering.pricing import Pricer


class Horizon:
    """The relaxed model of some slots, which grows by the columns that pay."""

    def __init__(self, task: Task, slots: Ints, outside: Floats, allowed: Flags, run: Run) -> None:
        opening = task.opening
        self.task, self.slots, self.run = task, slots, run
        self.row = np.full(opening.slots, -1)
        self.row[slots] = np.arange(len(slots))
        self.prices = outside.copy()
        self._batches: list[tuple[Floats, Ints, Flags]] = []
        inside = opening.running_totals((self.row >= 0).astype(float))
        reaches = (
            inside[opening.slot + opening.length // opening.interval + 1] > inside[opening.slot]
        )
        self.pricer = Pricer(opening, allowed & reaches)
        self.turns: list[Turn] = []
        self._first_rows: list[int] = []
        self.columns = Columns(task.need[slots], 100 * (1 + task.cost.max()), run)

    def offer(self, shifts: Flags) -> None:
        self.pricer.worth(self.prices)
        self._add(np.flatnonzero(shifts[self.pricer.shift]))

    def _add(self, entries: Ints) -> None:
        if not len(entries):
            return
        turns, slots, works = self.pricer.best(entries)
        self._batches.append((self.task.cost[self.pricer.shift[entries]], slots, works))
        rows = np.where(works, self.row[slots], -1)
        self.columns.add(self._net(*self._batches[-1]), rows)
        self.turns += turns
        self._first_rows += np.where(rows < 0, len(self.slots), rows).min(axis=1).tolist()

    def _net(self, costs: Floats, slots: Ints, works: Flags) -> Floats:
        outside = ((self.prices * (self.row < 0))[slots] * works).sum(axis=1)
        return np.asarray(costs - outside).clip(0)

    def converge(self, precision: float, until: float = math.inf) -> bool:
        """Adds columns until none beats its cost by `precision`. Says if it got there."""
        cost, slot = self.task.cost[self.pricer.shift], self.task.opening.slot[self.pricer.shift]
        for rounds in range(tuning.MOST_ROUNDS):
            if self.columns.solve() is None or (
                rounds >= tuning.FEWEST_ROUNDS and self._late(until)
            ):
                break
            self.prices[self.slots] = self.columns.prices()
            gain = (self.pricer.worth(self.prices) - cost) / (cost + 0.01)
            paying = np.flatnonzero(gain > precision)
            if not len(paying):
                return True
            paying = paying[np.argsort(-gain[paying], kind="stable")]
            self._add(paying[np.unique(slot[paying], return_index=True)[1]])
        return False

    def leave_only(self, missing: Ints) -> None:
        """From here on, earlier days' shifts have met the rest of the need."""
        self.prices[missing <= 0] = 0
        costs = np.concatenate([np.zeros(0), *(self._net(*batch) for batch in self._batches)])
        self.columns.change(missing[self.slots], costs)

    def settle(self, rows: int, until: float = math.inf) -> list[Turn]:
        """Whole people on the columns that reach the first rows, by rounding up a few at a time."""
        early = np.array(self._first_rows) < rows
        while (values := self.columns.solve()) is not None:
            fractions = (values - np.floor(values + TOLERANCE)) * early
            if not (count := np.count_nonzero(fractions > TOLERANCE)):
                used = np.flatnonzero(early & (values > 0.5))
                return [self.turns[at] for at in used for _ in range(round(values[at]))]
            few = 1 + count // (8 if self._late(until) else 40)
            nearest = np.argsort(-fractions, kind="stable")[:few]
            self.columns.at_least(nearest, np.ceil(values[nearest]))
        return []

    def _late(self, until: float) -> bool:
        return self.run.budget is None and self.run.seconds > until


class Rolled(NamedTuple):
    turns: list[Turn]  # short of a full cover only if the run ended
    prices: Floats
    held: Flags  # the shifts that had a column


def roll(
    task: Task, prices: Floats, seed: Flags, allowed: Flags, run: Run, seconds: float
) -> Rolled:
    """At `prices`, no allowed shift may be worth more than it costs. Hurries if it is late."""
    opening, until = task.opening, run.seconds + seconds
    day = DAY // opening.interval
    half = day // 2 or 1
    # Where a repeating period's end meets its start is a poor fit, so put that where it is quiet.
    order = np.roll(np.arange(opening.slots), -int(task.need.argmin()) if opening.endless else 0)
    firsts = range(0, max(opening.slots - day + half, 1), half)
    turns: list[Turn] = []
    held, missing = seed.copy(), task.need
    for done, first in enumerate(firsts):
        slots = order[first : first + day]
        if not task.need[slots].any() or run.should_stop():
            continue
        began, share = run.seconds, (until - run.seconds) / (len(firsts) - done)
        horizon = Horizon(task, slots, prices, allowed, run)
        horizon.offer(seed)
        if horizon.converge(tuning.PRECISION if len(firsts) > 1 else 1e-6, began + 0.6 * share):
            prices = horizon.prices.copy()
        horizon.leave_only(missing)
        horizon.converge(tuning.PRECISION, began + 0.8 * share)
        settled = horizon.settle(day if first == firsts[-1] else half, began + share)
        missing = replace(task, need=missing).missing(settled)
        turns += settled
        held[[turn.shift for turn in horizon.turns]] = True
    return Rolled(turns, prices, held)


def refill(task: Task, allowed: Flags, run: Run) -> Rolled:
    """Covers a need that lies within about a day."""
    held, slots = np.zeros(len(allowed), bool), np.flatnonzero(task.need)
    if not len(slots):
        return Rolled([], np.zeros(len(task.need)), held)
    horizon = Horizon(task, slots, np.zeros(len(task.need)), allowed, run)
    horizon.converge(tuning.PRECISION)
    held[[turn.shift for turn in horizon.turns]] = True
    return Rolled(horizon.settle(len(slots)), horizon.prices, held)
