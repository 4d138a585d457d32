"""Who is at work in each slot, by the solvers' own count."""

from collections.abc import Iterable

import numpy as np

from xlplanner.model import Demand, Kind, Problem, Shift
from xlplanner.model.arrays import Ints


def at_work(problem: Problem, shifts: Iterable[Shift]) -> Ints:
    """How many of these shifts cover each [activity, slot] in full."""
    calendar = problem.calendar
    rows = {activity: row for row, activity in enumerate(problem.activities)}
    present = np.zeros((len(rows), 3 * calendar.slots), np.int64)
    for shift in shifts:
        for stretch in shift.stretches:
            if stretch.kind is Kind.WORK and stretch.activity in rows:
                first = max(-(-(stretch.start or 0) // calendar.interval), 0)
                last = max((stretch.end or 0) // calendar.interval, 0)
                present[rows[stretch.activity], first:last] += 1
    rounds = present.reshape(len(rows), 3, calendar.slots)
    return rounds.sum(axis=1) if calendar.repeats else rounds[:, 0]


def still_needed(problem: Problem, demand: Demand) -> Ints:
    """People needed by [activity, slot], beyond those whose shifts run on from History."""
    return np.asarray(demand.needed - at_work(problem, problem.history.shifts)).clip(0)
