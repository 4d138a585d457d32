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
from xlplanner.solvers.set_covering.covering import Duty, Instance
from xlplanner.solvers.set_covering.pricing import Pricer


class Master:
    """The master LP of column generation, for some slots. The others keep fixed prices."""

    def __init__(
        self, instance: Instance, slots: Ints, outside: Floats, allowed: Flags, run: Run
    ) -> None:
        opening = instance.opening
        self.instance, self.slots, self.run = instance, slots, run
        self.row = np.full(opening.slots, -1)
        self.row[slots] = np.arange(len(slots))
        self.prices = outside.copy()
        self._batches: list[tuple[Floats, Ints, Flags]] = []
        inside = opening.running_totals((self.row >= 0).astype(float))
        reaches = (
            inside[opening.slot + opening.length // opening.interval + 1] > inside[opening.slot]
        )
        self.pricer = Pricer(opening, allowed & reaches)
        self.duties: list[Duty] = []
        self._first_rows: list[int] = []
        self.columns = Columns(instance.need[slots], 100 * (1 + instance.cost.max()), run)

    def offer(self, shifts: Flags) -> None:
        """Adds a column for each of these shifts, with its best breaks at the present prices."""
        self.pricer.worth(self.prices)
        self._add(np.flatnonzero(shifts[self.pricer.shift]))

    def _add(self, entries: Ints) -> None:
        if not len(entries):
            return
        duties, slots, works = self.pricer.best(entries)
        self._batches.append((self.instance.cost[self.pricer.shift[entries]], slots, works))
        rows = np.where(works, self.row[slots], -1)
        self.columns.add(self._net(*self._batches[-1]), rows)
        self.duties += duties
        self._first_rows += np.where(rows < 0, len(self.slots), rows).min(axis=1).tolist()

    def _net(self, costs: Floats, slots: Ints, works: Flags) -> Floats:
        outside = ((self.prices * (self.row < 0))[slots] * works).sum(axis=1)
        return np.asarray(costs - outside).clip(0)

    def converge(self, precision: float, until: float = math.inf) -> bool:
        """Adds columns until none beats its cost by `precision`. False if it stopped before."""
        cost, slot = (
            self.instance.cost[self.pricer.shift],
            self.instance.opening.slot[self.pricer.shift],
        )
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

    def change_need(self, missing: Ints) -> None:
        """Makes `missing` the need, now that earlier days' duties cover the rest."""
        self.prices[missing <= 0] = 0
        costs = np.concatenate([np.zeros(0), *(self._net(*batch) for batch in self._batches)])
        self.columns.change(missing[self.slots], costs)

    def round_up(self, rows: int, until: float = math.inf) -> list[Duty]:
        """Dives to whole people on the columns that reach the first `rows`, and returns those."""
        early = np.array(self._first_rows) < rows
        while (values := self.columns.solve()) is not None:
            fractions = (values - np.floor(values + TOLERANCE)) * early
            if not (count := np.count_nonzero(fractions > TOLERANCE)):
                used = np.flatnonzero(early & (values > 0.5))
                return [self.duties[at] for at in used for _ in range(round(values[at]))]
            few = 1 + count // (8 if self._late(until) else 40)
            nearest = np.argsort(-fractions, kind="stable")[:few]
            self.columns.at_least(nearest, np.ceil(values[nearest]))
        return []

    def _late(self, until: float) -> bool:
        return self.run.budget is None and self.run.seconds > until


class Rounded(NamedTuple):
    """The duties that column generation and rounding gave, and the slots' dual prices."""

    duties: list[Duty]  # short of a full cover only if the run ended
    prices: Floats
    held: Flags  # the shifts that had a column


def rolling_horizon(
    instance: Instance, prices: Floats, seed: Flags, allowed: Flags, run: Run, seconds: float
) -> Rounded:
    """Covers the need by solving a day, fixing its first half, and moving on by that half.

    At the first `prices`, no allowed shift may be worth more than it costs. `seed` flags the shifts
    that start with a column.
    """
    opening, until = instance.opening, run.seconds + seconds
    day = DAY // opening.interval
    half = day // 2 or 1
    # Where a repeating period's end meets its start is a poor fit, so put that where it is quiet.
    order = np.roll(
        np.arange(opening.slots), -int(instance.need.argmin()) if opening.endless else 0
    )
    firsts = range(0, max(opening.slots - day + half, 1), half)
    duties: list[Duty] = []
    held, missing = seed.copy(), instance.need
    for done, first in enumerate(firsts):
        slots = order[first : first + day]
        if not instance.need[slots].any() or run.should_stop():
            continue
        began, share = run.seconds, (until - run.seconds) / (len(firsts) - done)
        master = Master(instance, slots, prices, allowed, run)
        master.offer(seed)
        if master.converge(tuning.PRECISION if len(firsts) > 1 else 1e-6, began + 0.6 * share):
            prices = master.prices.copy()
        master.change_need(missing)
        master.converge(tuning.PRECISION, began + 0.8 * share)
        settled = master.round_up(day if first == firsts[-1] else half, began + share)
        missing = replace(instance, need=missing).missing(settled)
        duties += settled
        held[[duty.shift for duty in master.duties]] = True
    return Rounded(duties, prices, held)


def refill(instance: Instance, allowed: Flags, run: Run) -> Rounded:
    """Covers a need that lies within about a day."""
    held, slots = np.zeros(len(allowed), bool), np.flatnonzero(instance.need)
    if not len(slots):
        return Rounded([], np.zeros(len(instance.need)), held)
    master = Master(instance, slots, np.zeros(len(instance.need)), allowed, run)
    master.converge(tuning.PRECISION)
    held[[duty.shift for duty in master.duties]] = True
    return Rounded(master.round_up(len(slots)), master.prices, held)
