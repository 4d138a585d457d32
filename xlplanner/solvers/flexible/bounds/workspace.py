"""The tables in which one thread works out people's cheapest weeks."""

import math

import numpy as np

from xlplanner.model import DAY, HOUR, Problem
from xlplanner.solvers.flexible.kernels.relaxation import NONE, Market
from xlplanner.solvers.flexible.kernels.state import State
from xlplanner.solvers.flexible.times import slots_for
from xlplanner.solvers.records import Array


def open_market(problem: Problem, empty: State, prices: Array) -> Market:
    calendar, activities = problem.calendar, empty.site["activities"]
    lengths = np.arange(empty.lengths.shape[1])
    breaks, due, hopeful = _breaks(problem, lengths)
    lowest = np.full((*hopeful.shape, calendar.slots_per_day), NONE)
    lowest[0, 0] = 0

    unit = math.gcd(*empty.unpaid, *np.diff(empty.clock), calendar.interval)
    weeks = np.searchsorted(empty.calendar["week"], np.arange(len(calendar.weeks) + 1))
    a_day = (lengths[-1] * calendar.interval + HOUR) // unit + 1
    a_week = min(7 * a_day, empty.accounts["most"][:, :-1].max() // unit + 1)
    in_all = min(len(weeks) * a_week, empty.accounts["most"][:, -1].max() // unit + 1)
    return Market(
        prices=prices,
        present=np.zeros(prices.shape),
        unit=unit,
        breaks=breaks,
        due=due,
        hopeful=hopeful,
        weeks=weeks,
        costs=np.zeros((activities, empty.tasks.shape[1])),
        shift=np.repeat(lowest[:, :, None], activities, axis=2),
        lowest=lowest,
        day=np.zeros((calendar.days, a_day)),
        times=np.zeros((calendar.days, a_day, 2), np.int64),
        week=np.full((len(weeks) - 1, 9, 8, a_week), NONE),
        period=np.zeros((len(weeks), in_all)),
    )


def _breaks(problem: Problem, lengths: Array) -> tuple[Array, Array, Array]:
    """Market's `breaks`, `due` and `hopeful`."""
    rules, interval = problem.shape.breaks, problem.calendar.interval
    windows = [
        (
            rule.earliest // interval,
            (DAY if rule.latest is None else rule.latest) // interval,
            slots_for(rule.minutes, interval),
        )
        for rule in rules
    ]
    breaks = np.array(windows, np.int64).reshape(-1, 3)
    first, last, away = breaks.T
    bits, sets, slots = 1 << np.arange(len(rules)), np.arange(1 << len(rules)), lengths[:, None]
    due = (slots * interval > [rule.shifts_longer_than for rule in rules]) @ bits
    too_late, too_soon = (slots > last) @ bits, (slots < first + away) @ bits

    hopeful = np.zeros((len(lengths), len(sets)), np.bool_)
    for length, needed in enumerate(due):
        missed = ~sets & needed & too_late[: length + 1, None]
        hopeful[: length + 1] |= (sets & ~needed == 0) & (missed == 0)
    return breaks, due, hopeful & (sets & too_soon[:, None] == 0)
