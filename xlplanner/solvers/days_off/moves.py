"""Trial moves on a plan. A move flips a few cells, then repairs each limit that it worsened."""

from typing import NamedTuple

import numpy as np

from xlplanner.model.arrays import Flags, Floats, Ints
from xlplanner.solvers.days_off import tuning
from xlplanner.solvers.days_off.rows import PRICED, SQUARED, Rows, columns, sums
from xlplanner.solvers.jit import inner_kernel, lean_kernel
from xlplanner.solvers.rng import Rng, below, fraction, new_rng

FAULT, COST = range(2)
FLIPS, WORSENED = range(2)
NONE = -1


class SearchState(NamedTuple):
    """The rows, a plan with its rows' sums, and the move being tried."""

    limits: Floats  # [row]: low, high, price and kind, side by side for the cache
    first_cell: Ints  # these three are the rows' entries
    cell: Ints
    cell_factor: Floats
    first_row: Ints  # and these the same entries, cell by cell
    row: Ints
    row_factor: Floats
    free: Flags  # [cell]: whether it may be flipped
    on: Flags  # [cell]: the plan
    total: Floats  # [row]: its sum
    kept_total: Floats  # [row]: before the move
    flipped: Flags  # [cell]: by the move
    flips: Ints  # the move's cells, in order
    worsened: Ints  # rows of limits that the move has made worse, in order
    size: Ints  # [FLIPS | WORSENED]: how much of those two lists is used
    change: Floats  # in FAULT and COST, by the move
    rng: Rng


def new_state(rows: Rows, free: Flags, on: Flags, seed: int) -> SearchState:
    """A state that holds a copy of the plan `on`."""
    total = sums(rows, on)
    return SearchState(
        np.column_stack([rows.low, rows.high, rows.price, rows.kind]),
        rows.start,
        rows.cell,
        rows.factor,
        *columns(rows, len(on)),
        free=free,
        on=on.copy(),
        total=total,
        kept_total=total.copy(),
        flipped=np.zeros_like(on),
        flips=np.zeros(len(on), np.int64),
        worsened=np.zeros(50 * tuning.LONGEST_CHAIN, np.int64),
        size=np.zeros(2, np.int64),
        change=np.zeros(2),
        rng=new_rng(seed % 2**64),
    )


@inner_kernel
def _penalty(limits: Floats, row: int, total: float) -> float:
    off = max(limits[row, 0] - total, total - limits[row, 1], 0.0)
    return float(limits[row, 2] * (off * off if limits[row, 3] == SQUARED else off))


@inner_kernel
def flip(state: SearchState, cell: int) -> None:
    """Turns a cell on or off as part of the move, unless it is fixed or already flipped."""
    if state.flipped[cell] or not state.free[cell]:
        return
    sign = -1.0 if state.on[cell] else 1.0
    state.on[cell], state.flipped[cell] = not state.on[cell], True
    state.flips[state.size[FLIPS]] = cell
    state.size[FLIPS] += 1
    for entry in range(state.first_row[cell], state.first_row[cell + 1]):
        row = state.row[entry]
        before = _penalty(state.limits, row, state.total[row])
        state.total[row] += sign * state.row_factor[entry]
        rise = _penalty(state.limits, row, state.total[row]) - before
        if state.limits[row, 3] >= PRICED:
            state.change[COST] += rise
        elif rise:
            state.change[FAULT] += rise
            if rise > 0 and state.size[WORSENED] < len(state.worsened):
                state.worsened[state.size[WORSENED]] = row
                state.size[WORSENED] += 1


@inner_kernel
def finish(state: SearchState, keep: bool) -> None:
    """Keeps the move, or takes it back."""
    for index in range(state.size[FLIPS]):
        cell = state.flips[index]
        state.on[cell], state.flipped[cell] = state.on[cell] == keep, False
        for entry in range(state.first_row[cell], state.first_row[cell + 1]):
            row = state.row[entry]
            total = state.total[row] if keep else state.kept_total[row]
            state.total[row] = state.kept_total[row] = total
    state.size[FLIPS] = state.size[WORSENED] = 0
    state.change[FAULT] = state.change[COST] = 0.0


@inner_kernel
def _fault_rise(state: SearchState, cell: int) -> float:
    """The rise in faults if the cell were flipped."""
    sign, rise = -1.0 if state.on[cell] else 1.0, 0.0
    for entry in range(state.first_row[cell], state.first_row[cell + 1]):
        row = state.row[entry]
        if state.limits[row, 3] < PRICED:
            rise += _penalty(state.limits, row, state.total[row] + sign * state.row_factor[entry])
            rise -= _penalty(state.limits, row, state.total[row])
    return rise


@inner_kernel
def _best_flip(state: SearchState, row: int) -> int:
    """The least harmful of a few cells whose flip would move the row towards its limits."""
    first, size = state.first_cell[row], state.first_cell[row + 1] - state.first_cell[row]
    too_low = state.total[row] < state.limits[row, 0]
    at, tries = below(state.rng, size), 1 + int(5 * fraction(state.rng))
    best, least = NONE, np.inf
    for _ in range(size):
        at = at + 1 if at + 1 < size else 0
        cell = state.cell[first + at]
        raises = state.on[cell] == (state.cell_factor[first + at] < 0)
        if raises == too_low and not state.flipped[cell]:
            rise = _fault_rise(state, cell)
            if rise < least:
                best, least = cell, rise
            tries -= 1
            if not tries or rise < 0:
                break
    return best


@inner_kernel
def repair(state: SearchState, first: int) -> None:
    """An ejection chain: flips cells until no limit is worse off than before the move.

    It begins with a flip that helps the row `first`, unless that is NONE.
    """
    cell = NONE if first == NONE else _best_flip(state, first)
    if cell != NONE:
        flip(state, cell)
    at, longest = 0, state.size[FLIPS] + 2 + int(tuning.LONGEST_CHAIN * fraction(state.rng) ** 3)
    while at < state.size[WORSENED] and state.size[FLIPS] < longest:
        row, cell = state.worsened[at], NONE
        before = _penalty(state.limits, row, state.kept_total[row])
        if _penalty(state.limits, row, state.total[row]) > before:
            cell = _best_flip(state, row)
        if cell == NONE:
            at += 1
        else:
            flip(state, cell)


@lean_kernel
def reduce_faults(state: SearchState, patience: int) -> None:
    """Repairs each limit that is not met, until `patience` sweeps in a row gain nothing."""
    fruitless = 0
    while fruitless < patience:
        fruitless, faulty = fruitless + 1, False
        for row in range(len(state.total)):
            if state.limits[row, 3] < PRICED and _penalty(state.limits, row, state.total[row]):
                repair(state, row)
                fruitless, faulty = 0 if state.change[FAULT] < 0 else fruitless, True
                finish(state, state.change[FAULT] <= 0)
        if not faulty:
            return


@inner_kernel
def start_move(state: SearchState, cell: int, people: int, days: int) -> None:
    """Makes the first flips of a random move about `cell`."""
    person, day = cell // days, cell % days
    colleague = below(state.rng, people) * days + day
    for _ in range(3):
        if not _differs(state, cell, colleague):
            colleague = below(state.rng, people) * days + day
    within_a_week = fraction(state.rng) < 0.8
    other_day = day - 6 + int(13 * fraction(state.rng)) if within_a_week else below(state.rng, days)
    shift = other_day % days - day
    length = min(2 + int(days * fraction(state.rng) ** 4), days - day)
    kind = fraction(state.rng)
    if kind < 0.2:
        flip(state, cell)
    elif kind < 0.45:  # work on another day instead
        _swap(state, cell, cell + shift)
    elif kind < 0.65:  # hand the day to a colleague
        _swap(state, cell, colleague)
    elif kind < 0.9:  # and take another of theirs in return
        _swap(state, cell, colleague)
        _swap(state, cell + shift, colleague + shift)
    elif kind < 0.97:  # trade a stretch of days
        for step in range(length):
            _swap(state, cell + step, colleague + step)
    else:
        _slide(state, person * days + day, length)


@inner_kernel
def _differs(state: SearchState, one: int, other: int) -> bool:
    return bool(state.free[one] and state.free[other] and state.on[one] != state.on[other])


@inner_kernel
def _swap(state: SearchState, one: int, other: int) -> None:
    if _differs(state, one, other):
        flip(state, one)
        flip(state, other)


@inner_kernel
def _slide(state: SearchState, first: int, length: int) -> None:
    """Moves a stretch of one person's pattern a day earlier or later."""
    step = 1 if fraction(state.rng) < 0.5 else -1
    cell = first if step == 1 else first + length - 1
    for _ in range(length - 1):
        if state.on[cell] != state.on[cell + step]:
            flip(state, cell)
        cell += step
