"""The rows of Cover that have From and To, minute by minute, for the cover figure and charts."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from xlplanner.model import DAY, Cover, Problem, Result
from xlplanner.model.arrays import Ints


def missing(result: Result) -> Iterator[tuple[Cover, Ints]]:
    """Yields each such row, with the people that it lacks at each minute of its window."""
    present: dict[str | None, Ints] = {}
    for row, found in zip(result.problem.cover, result.verdict.cover, strict=False):
        if row.window and found >= row.least:
            yield row, np.zeros(row.window[1] - row.window[0], np.int64)
        elif row.window:
            if row.group not in present:
                present[row.group] = _present(result, row)
            there = present[row.group].take(range(*row.window), mode="wrap")
            yield row, np.maximum(row.least - there, 0)


def _present(result: Result, row: Cover) -> Ints:
    """Returns the people of a row's group who are on a shift, by minute of the period."""
    problem = result.problem
    present = np.zeros(problem.calendar.slots * problem.calendar.interval, np.int64)
    for shift in (*problem.history.shifts, *result.roster.shifts):
        for part in shift.parts if row.counts(problem.person(shift.person)) else ():
            start, end = (max(minute, 0) for minute in part)
            present[start:end] += 1
            if problem.calendar.repeats:
                present[: max(end - len(present), 0)] += 1
    return present


def with_presence(result: Result, needed: Ints, short: Ints) -> tuple[Ints, Ints]:
    """Returns Demand's minutes needed and short by slot, raised to those of these rows.

    Whoever is there for such a row can work for Demand too, so the larger counts, not the sum.
    """
    rows, interval = list(missing(result)), result.problem.calendar.interval
    if not rows:
        return needed, short
    least, lacking = np.zeros((2, len(needed) * interval), np.int64)
    for row, people in rows:
        minutes = np.arange(*row.window or (0, 0)) % len(least)
        least[minutes] = np.maximum(least[minutes], row.least)
        lacking[minutes] = np.maximum(lacking[minutes], people)
    least, lacking = (figure.reshape(-1, interval).sum(axis=1) for figure in (least, lacking))
    return np.maximum(needed, least), np.maximum(short, lacking)


def on_named_shifts(problem: Problem, row: Cover, lacking: Ints) -> Iterator[tuple[Cover, int]]:
    """Yields such a row as rows about named shifts, each with the people that it lacks.

    There is one for each part of the window during which the same shifts are at work.
    """
    first, last = row.window or (0, 0)
    spans = [
        (named.name, day * DAY + start, day * DAY + end)
        for named in problem.shift_types
        for start, end in named.parts
        for day in range(row.day - 1, row.day + 2)
    ]
    edges = {edge for _, *span in spans for edge in span if first < edge < last}
    for start, end in pairwise(sorted({first, last, *edges})):
        names = tuple(name for name, begins, ends in spans if begins <= start < ends)
        part = replace(row, either=names or ("",), window=None)  # no shift could meet a blank
        yield part, int(lacking[start - first : end - first].max())
