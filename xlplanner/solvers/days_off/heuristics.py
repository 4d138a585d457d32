"""The two ways of rounding the relaxation that the thesis gives (chapter 4)."""

from collections.abc import Callable, Iterable
from itertools import pairwise

import numpy as np

from xlplanner.constraints.day_options import matches_a_day_off
from xlplanner.constraints.primitives import (
    Apart,
    DayCost,
    Level,
    Primitive,
    Sequence,
    Together,
    WindowSum,
)
from xlplanner.model.arrays import Flags, Floats
from xlplanner.solvers.days_off.preprocessing import Reduced
from xlplanner.solvers.days_off.relaxation import Relaxation
from xlplanner.solvers.days_off.rows import MAXIMUM, MINIMUM, PRICED, SQUARED, columns, only, sums

THRESHOLDS = ((0.1, 0.9), (0.2, 0.8), (0.4, 0.7), (0.6, 0.6))  # round down below, and up from
CLOSE = 0.01  # a fraction this near to 0 or 1 is rounded at once


def handles(primitive: Primitive) -> bool:
    """Whether rounding can keep a primitive. It cannot keep a firm rule that a day off breaks."""
    if primitive.price.level is not Level.PRICED:
        if isinstance(primitive, Sequence):
            return not any(map(matches_a_day_off, primitive.steps))
        if isinstance(primitive, Together):
            return False
    return isinstance(primitive, DayCost | WindowSum | Sequence | Apart | Together)


class Rounding:
    """A plan whose open days are decided one by one, never breaking a maximum."""

    def __init__(self, reduced: Reduced) -> None:
        self.on = reduced.start & ~reduced.free
        self.undecided = np.zeros_like(self.on)
        self.undecided[reduced.open_cells] = True
        self._free, self._weekends_of = reduced.free, reduced.grid.weekends_of
        maximums = only(reduced.rows, reduced.rows.kind == MAXIMUM)
        self._room: list[float] = maximums.high.tolist()
        start, row, factor = (part.tolist() for part in columns(maximums, len(self.on)))
        entries = list(zip(row, factor, strict=True))
        self._uses = [entries[first:last] for first, last in pairwise(start)]

    def _needs(self, cell: int) -> list[int]:
        """The cells that working this one turns on: itself, and perhaps its weekend's."""
        weekends = self._weekends_of.get(cell, ())
        return [cell, *(each for each in weekends if self._free[each] and not self.on[each])]

    def fits(self, cell: int) -> bool:
        """Whether the day, and its weekend, can be worked without breaking a maximum."""
        room, uses = self._room, self._uses
        ties = dict(entry for weekend in self._needs(cell)[1:] for entry in uses[weekend])
        for row, factor in uses[cell]:
            if factor > room[row] and row not in ties:
                return False
        return all(factor <= room[row] for row, factor in ties.items() if factor > 0)

    def decide(self, cell: int, works: bool) -> None:
        """Makes the cell a working day if `works` and it fits, and otherwise a day off."""
        self.undecided[cell] = False
        for needed in self._needs(cell) if works and self.fits(cell) else ():
            self.on[needed] = True
            for row, factor in self._uses[needed]:
                self._room[row] -= factor

    def highest_first(self, working: Floats, cells: Iterable[int] | None = None) -> list[int]:
        """The undecided cells, largest fraction first, which loses the least to maximums."""
        cells = np.flatnonzero(self.undecided).tolist() if cells is None else cells
        return sorted((c for c in cells if self.undecided[c]), key=lambda c: -working[c])

    def decide_clear_cases(self, working: Floats, low: float, high: float) -> None:
        """Rounds down the fractions below `low`, and rounds up those from `high`."""
        for cell in self.highest_first(working):
            if working[cell] < low or not self.fits(cell):
                self.decide(cell, False)
            elif working[cell] >= high:
                self.decide(cell, True)


def fix_and_optimize(reduced: Reduced, relaxation: Relaxation, stop: Callable[[], bool]) -> Flags:
    """The plan of Algorithm 1, given a solved relaxation, which it leaves with days fixed."""
    rounding = Rounding(reduced)
    for low, high in THRESHOLDS:
        rounding.decide_clear_cases(relaxation.working, low, high)
        if rounding.undecided.any() and not stop():
            relaxation.solve_again(rounding.undecided, rounding.on, stop)
    return rounding.on


def consolidate_idle(reduced: Reduced, relaxation: Relaxation, stop: Callable[[], bool]) -> Flags:
    """The plan of Algorithm 2, given a solved relaxation."""
    rounding, working, idle = Rounding(reduced), relaxation.working, relaxation.idle
    rounding.decide_clear_cases(working, CLOSE, 1 - CLOSE)
    for person in range(reduced.grid.people):
        line = reduced.grid.line(person)
        for week in reduced.grid.problem.calendar.weeks:
            gather_idle(rounding.highest_first(working, (line[d] for d in week)), working, idle)
    rounding.decide_clear_cases(working, CLOSE, 1 - CLOSE)
    _meet_minimums(reduced, rounding, working)
    _round_greedily(reduced, rounding, working, stop)
    _round_by_headcount(reduced, rounding, working)
    return rounding.on


def gather_idle(cells: list[int], working: Floats, idle: Floats) -> None:
    """Moves idle time from the last of these days to the first that are not yet full."""
    taker, giver = 0, len(cells) - 1
    while taker < giver:
        room, spare = 1 - working[cells[taker]], idle[cells[giver]]
        for cell, moved in ((cells[taker], min(room, spare)), (cells[giver], -min(room, spare))):
            working[cell] += moved
            idle[cell] += moved
        taker, giver = (taker + 1, giver) if room <= spare else (taker, giver - 1)


def _meet_minimums(reduced: Reduced, rounding: Rounding, working: Floats) -> None:
    """Rounds days up to meet each minimum: a person's weeks, then their total, as in the thesis."""
    rows = only(reduced.rows, (reduced.rows.kind == MINIMUM) & np.isfinite(reduced.rows.low))
    for row, least in enumerate(rows.low):
        entries = slice(rows.start[row], rows.start[row + 1])
        cells, factors = rows.cell[entries], rows.factor[entries]
        for cell in rounding.highest_first(working, cells.tolist()):
            if factors @ rounding.on[cells] >= least:
                break
            rounding.decide(cell, True)


def _round_greedily(
    reduced: Reduced, rounding: Rounding, working: Floats, stop: Callable[[], bool]
) -> None:
    """Rounds each day the cheaper way, while the other undecided days keep their fractions."""
    rows = only(reduced.rows, reduced.rows.kind >= PRICED)
    working = np.where(rounding.undecided, working, rounding.on)
    totals, by_cell = sums(rows, working), columns(rows, len(working))
    for done, cell in enumerate(rounding.highest_first(working), 1):
        if done % 200 == 0 and stop():
            return
        entries = slice(by_cell.start[cell], by_cell.start[cell + 1])
        mine, factors = by_cell.row[entries], by_cell.factor[entries]
        totals[mine] -= factors * working[cell]
        costs = []
        for working[cell] in (0, 1):
            total = totals[mine] + factors * working[cell]
            off = np.abs(total - total.clip(rows.low[mine], rows.high[mine]))
            personal = rows.price[mine] @ np.where(rows.kind[mine] == SQUARED, off * off, off)
            costs.append(personal + reduced.splitter.cost(working, cell % reduced.grid.days))
        rounding.decide(cell, costs[1] < costs[0])
        working[cell] = rounding.on[cell]
        totals[mine] += factors * working[cell]


def _round_by_headcount(reduced: Reduced, rounding: Rounding, working: Floats) -> None:
    """Rounds what is left when time is up, so each day has as many people as the relaxation."""
    grid = reduced.grid
    wanted = (working - rounding.on)[: grid.size].reshape(grid.people, grid.days).sum(axis=0)
    for cell in rounding.highest_first(working):
        rounding.decide(cell, wanted[cell % grid.days] > 0.5)
        wanted[cell % grid.days] -= rounding.on[cell]
