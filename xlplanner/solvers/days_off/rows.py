"""Every rule and aim as a row: a weighted sum of yes-or-no cells, with limits and a price.

The relaxation, the heuristics, the search and CP-SAT all read these rows, so each is written once.
"""

from collections import defaultdict
from collections.abc import Iterable
from math import inf
from typing import NamedTuple

import numpy as np

from xlplanner.model.arrays import Flags as Flags
from xlplanner.model.arrays import Floats as Floats
from xlplanner.model.arrays import Ints as Ints

Terms = Iterable[tuple[int, float]]  # a cell and its factor

# A fault is never traded for a cost. The first three kinds of row count faults, the others costs.
MAXIMUM, PATTERN, MINIMUM, PRICED, SQUARED = range(5)

# The prices of faults, against 1 for a minute short: so far apart that none is traded for a lesser.
FIXED_DAY_MISSED = 1e5
BROKEN = 1e8


class Rows(NamedTuple):
    """Row i costs price[i] for each unit, or squared unit, by which its sum leaves low to high."""

    start: Ints  # row i's entries are start[i] to start[i + 1]
    cell: Ints
    factor: Floats
    low: Floats
    high: Floats
    price: Floats
    kind: Ints


class RowList:
    """Collects rows one at a time."""

    def __init__(self) -> None:
        self._start = [0]
        self._cell: list[int] = []
        self._factor: list[float] = []
        self._heads: list[tuple[float, float, float, int]] = []

    def add(
        self, kind: int, price: float, terms: Terms, low: float = -inf, high: float = inf
    ) -> None:
        """Adds a row, unless its price is 0."""
        if not price:
            return
        merged: dict[int, float] = defaultdict(float)  # a short repeating period meets itself
        for cell, factor in terms:
            merged[cell] += factor
        self._cell += merged
        self._factor += merged.values()
        self._start.append(len(self._cell))
        self._heads.append((low, high, price, kind))

    def finish(self) -> Rows:
        """The rows as arrays."""
        low, high, price, kind = np.array(self._heads, float).reshape(-1, 4).T.copy()
        start, cell = np.array(self._start, np.int64), np.array(self._cell, np.int64)
        factor = np.array(self._factor, float)
        return Rows(start, cell, factor, low, high, price, kind.astype(np.int64))


def from_entries(
    kind: int, row: Ints, cell: Ints, factor: Floats, high: Floats, price: Floats | None = None
) -> Rows:
    """Rows from (row, cell, factor) entries. With no price, they are firm.

    A MAXIMUM stays at most `high`, and other kinds aim at it.
    """
    price = np.full(len(high), inf) if price is None else price
    order = np.argsort(row, kind="stable")
    start = np.searchsorted(row[order], np.arange(len(high) + 1))
    low = np.full(len(high), -inf) if kind == MAXIMUM else high
    rows = Rows(start, cell[order], factor[order], low, high, price, np.full(len(high), kind))
    return only(rows, price > 0)


def ones(cells: Iterable[int]) -> Terms:
    """Terms that give each cell the factor 1."""
    return ((cell, 1) for cell in cells)


def entry_rows(rows: Rows) -> Ints:
    """Each entry's row."""
    return np.repeat(np.arange(len(rows.low)), np.diff(rows.start))


def per_row(rows: Rows, entries: Floats) -> Floats:
    """Adds up, row by row, a value for each entry."""
    return np.bincount(entry_rows(rows), entries, len(rows.low)).astype(float)


def sums(rows: Rows, values: Floats | Flags) -> Floats:
    """Each row's weighted sum, given the cells' values."""
    return per_row(rows, rows.factor * values[rows.cell])


def penalties(rows: Rows, totals: Floats) -> Floats:
    """What each row costs at these sums."""
    off = np.maximum(np.maximum(rows.low - totals, totals - rows.high), 0)
    return np.asarray(rows.price * np.where(rows.kind == SQUARED, off * off, off))


def only(rows: Rows, kept: Flags, entries: Flags | bool = True) -> Rows:
    """The rows flagged in `kept`, with only the flagged entries."""
    owner = entry_rows(rows)
    taken = kept[owner] & entries
    lengths = np.bincount(owner[taken], minlength=len(kept))[kept]
    start = np.concatenate([[0], np.cumsum(lengths)]).astype(np.int64)
    heads = rows.low[kept], rows.high[kept], rows.price[kept], rows.kind[kept]
    return Rows(start, rows.cell[taken], rows.factor[taken], *heads)


def joined(first: Rows, second: Rows) -> Rows:
    """The rows of `first`, then those of `second`."""
    second = second._replace(start=second.start[1:] + first.start[-1])
    return Rows._make(np.concatenate(pair) for pair in zip(first, second, strict=True))


def restricted(rows: Rows, free: Flags, values: Floats | Flags) -> tuple[Rows, float]:
    """The rows that still matter once all but the free cells are fixed, and the others' cost."""
    settled = sums(rows, np.where(free, 0.0, values))
    rows = rows._replace(low=rows.low - settled, high=rows.high - settled)
    entries = free[rows.cell] & (rows.factor != 0)
    least = per_row(rows, np.minimum(rows.factor, 0) * entries)
    most = per_row(rows, np.maximum(rows.factor, 0) * entries)
    decided = least == most
    costs = rows._replace(price=np.where(decided & (rows.kind >= PRICED), rows.price, 0))
    cost = penalties(costs, least).sum()
    return only(rows, ~decided & ((least < rows.low) | (most > rows.high)), entries), float(cost)


def in_whole_days(rows: Rows) -> Rows:
    """Equations 16 to 23: limits in minutes become limits in days, rounded inwards."""
    step = np.ones(len(rows.low))
    if len(rows.low):
        common = np.gcd.reduceat(np.abs(rows.factor).astype(np.int64), rows.start[:-1])
        step = np.where(rows.kind < PRICED, common, step)
    return rows._replace(
        factor=rows.factor / step[entry_rows(rows)],
        low=np.where(rows.kind < PRICED, np.ceil(rows.low / step), rows.low),
        high=np.where(rows.kind < PRICED, np.floor(rows.high / step), rows.high),
    )


def as_constraints(rows: Rows, plan: Flags) -> Rows:
    """The rows with their limits as constraints, each loosened until `plan` meets it.

    With the least faulty plan, this is an exact form of equations 21 and 24.
    """
    rows = in_whole_days(rows)
    totals, limit = sums(rows, plan), rows.kind < PRICED
    return rows._replace(
        low=np.where(limit, np.minimum(rows.low, totals), rows.low),
        high=np.where(limit, np.maximum(rows.high, totals), rows.high),
        price=np.where(limit, inf, rows.price),
    )


class Columns(NamedTuple):
    """The rows' entries, listed by cell: cell i has those from start[i] to start[i + 1]."""

    start: Ints
    row: Ints
    factor: Floats


def columns(rows: Rows, cells: int) -> Columns:
    """The transpose of the rows."""
    order = np.argsort(rows.cell, kind="stable")
    start = np.searchsorted(rows.cell[order], np.arange(cells + 1)).astype(np.int64)
    return Columns(start, entry_rows(rows)[order], rows.factor[order])
