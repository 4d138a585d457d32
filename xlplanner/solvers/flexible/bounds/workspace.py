"""The tables in which one thread works out people's cheapest weeks."""

import math

import numpy as np

from xlplanner.model import DAY, HOUR, Problem
from xlplanner.model.arrays import Flags, Floats, Ints, Records
from xlplanner.solvers.flexible.kernels.relaxation import NONE, Workspace
from xlplanner.solvers.flexible.kernels.state import State
from xlplanner.solvers.shift_grid import slots_for


def new_workspace(problem: Problem, empty: State, limits: Records, prices: Floats) -> Workspace:
    """Empty tables, large enough for anyone's hours."""
    calendar, activities = problem.calendar, empty.site["activities"]
    lengths = np.arange(empty.day_costs.shape[2])
    breaks, due, feasible = _breaks(problem, lengths)
    lowest = np.full((*feasible.shape, calendar.slots_per_day), NONE)
    lowest[0, 0] = 0

    unit = math.gcd(*empty.unpaid.flat, *np.diff(empty.clock), calendar.interval)
    weeks = np.array([*(days[0] for days in calendar.weeks), calendar.days], np.int64)
    a_day = (lengths[-1] * calendar.interval + HOUR) // unit + 1
    a_week = min(7 * a_day, limits["most"][:, :-1].max() // unit + 1)
    in_all = min(len(weeks) * a_week, limits["most"][:, -1].max() // unit + 1)
    return Workspace(
        limits=limits,
        prices=prices,
        present=np.zeros(prices.shape),
        unit=unit,
        breaks=breaks,
        due=due,
        feasible=feasible,
        weeks=weeks,
        costs=np.zeros((activities, empty.tasks.shape[1])),
        shift=np.repeat(lowest[:, :, None], activities, axis=2),
        lowest=lowest,
        day=np.zeros((calendar.days, a_day)),
        times=np.zeros((calendar.days, a_day, 2), np.int64),
        week=np.full((len(weeks) - 1, 9, 8, a_week), NONE),
        period=np.zeros((len(weeks), in_all)),
    )


def _breaks(problem: Problem, lengths: Ints) -> tuple[Ints, Ints, Flags]:
    """Workspace's `breaks`, `due` and `feasible`."""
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
    due = np.array([[rule.is_due(n * interval) for rule in rules] for n in lengths], bool) @ bits
    too_late, too_soon = (slots > last) @ bits, (slots < first + away) @ bits

    feasible = np.zeros((len(lengths), len(sets)), np.bool_)
    for length, needed in enumerate(due):
        missed = ~sets & needed & too_late[: length + 1, None]
        feasible[: length + 1] |= (sets & ~needed == 0) & (missed == 0)
    return breaks, due, feasible & (sets & too_soon[:, None] == 0)
