"""Simulated annealing over who works when. A move that adds to the faults is never taken."""

from math import inf, log
from typing import NamedTuple

import numpy as np

from xlplanner.model.arrays import Flags, Floats, Ints
from xlplanner.solvers.days_off.moves import (
    COST,
    FAULT,
    FLIPS,
    NONE,
    SearchState,
    finish,
    repair,
    start_move,
)
from xlplanner.solvers.days_off.transportation import (
    Days,
    Split,
    maximise_reward,
    shortfalls,
    trade_reward_for_idle_time,
)
from xlplanner.solvers.jit import inner_kernel, lean_kernel
from xlplanner.solvers.rng import below, fraction

NOW, BEST = range(2)


class DayTotals(NamedTuple):
    """Each day's split and cost in the present plan, room to price a move, and the best plan."""

    minutes: Ints  # [day, skill]: the split with the most reward
    worth: Ints  # [day, person]: reward per minute at the activities' dual prices
    unearned: Floats  # [day]: reward short of a perfect day
    surplus: Floats  # [day]: minutes at work less the workload
    cost: Floats  # [day]
    touched: Ints  # the days that a move changes
    floor: Floats  # [day]: the least rise in cost that the move can bring
    more_reward: Floats  # [day]: at most, by the move
    more_minutes: Floats  # [day]
    score: Floats  # [NOW or BEST, FAULT or COST], counted from the first plan
    best: Flags  # [cell]: the best plan


def new_totals(days: Days, state: SearchState, split: Split) -> DayTotals:
    """The totals of the plan in `state`."""
    count = len(days.level)
    totals = DayTotals(
        np.zeros_like(days.level),
        np.zeros_like(days.length),
        unearned=np.zeros(count),
        surplus=np.zeros(count),
        cost=np.zeros(count),
        touched=np.zeros(count, np.int64),
        floor=np.full(count, inf),
        more_reward=np.zeros(count),
        more_minutes=np.zeros(count),
        score=np.zeros((2, 2)),
        best=state.on.copy(),
    )
    for day in range(count):
        _record_day(days, state.on, totals, split, day)
    return totals


@inner_kernel
def _resplit(days: Days, on: Flags, totals: DayTotals, split: Split, day: int) -> None:
    """Leaves in `split` the day's split with the most reward, starting from its last one."""
    for person in range(len(split.crew)):
        split.crew[person] = days.length[day, person] * on[person * len(totals.cost) + day]
    for skill in range(len(split.minutes)):
        split.minutes[skill] = totals.minutes[day, skill]
    maximise_reward(days, day, split)


@lean_kernel
def _record_day(days: Days, on: Flags, totals: DayTotals, split: Split, day: int) -> None:
    _resplit(days, on, totals, split, day)
    totals.unearned[day], totals.surplus[day] = shortfalls(days, day, split)
    for activity in range(len(split.uncovered)):
        totals.surplus[day] -= split.uncovered[activity]
    for person in range(len(split.crew)):
        worth = 0
        for skill in range(days.first_skill[person], days.first_skill[person + 1]):
            totals.minutes[day, skill] = split.minutes[skill]
            worth = max(worth, days.level[day, skill] - split.gain[days.activity[skill]])
        totals.worth[day, person] = worth
    totals.cost[day] = trade_reward_for_idle_time(days, day, split)


@inner_kernel
def _touch_days(days: Days, state: SearchState, totals: DayTotals) -> int:
    """Lists and counts the move's days, each with a lower bound on its rise from the duals."""
    count, period = 0, len(totals.cost)
    for index in range(state.size[FLIPS]):
        cell = state.flips[index]
        person, day = cell // period, cell % period
        if person >= days.length.shape[1]:
            continue  # a weekend's own cell
        if totals.floor[day] == inf:
            totals.touched[count], totals.more_reward[day], totals.more_minutes[day] = day, 0.0, 0.0
            count += 1
        minutes = days.length[day, person] * (1 if state.on[cell] else -1)
        totals.more_reward[day] += minutes * totals.worth[day, person]
        totals.more_minutes[day] += minutes
        unearned = max(totals.unearned[day] - totals.more_reward[day], 0.0)
        idle = max(totals.surplus[day] + totals.more_minutes[day], days.idle[day])
        least = days.task_price[day] * unearned * unearned + days.idle_price[day] * idle * idle
        totals.floor[day] = least - totals.cost[day]
    return count


@inner_kernel
def _accept(
    days: Days, state: SearchState, totals: DayTotals, split: Split, allowed: float
) -> bool:
    """Records the move and returns True, if it raises the cost by no more than `allowed`."""
    count, rise = _touch_days(days, state, totals), state.change[COST]
    for index in range(count):
        rise += totals.floor[totals.touched[index]]
    for index in range(count):
        day = totals.touched[index]
        if rise <= allowed:
            _resplit(days, state.on, totals, split, day)
            cost = trade_reward_for_idle_time(days, day, split)
            rise += cost - totals.cost[day] - totals.floor[day]
        totals.floor[day] = inf
    if rise > allowed:
        return False
    for index in range(count):
        _record_day(days, state.on, totals, split, totals.touched[index])
    totals.score[NOW, FAULT] += state.change[FAULT]
    totals.score[NOW, COST] += rise
    return True


@lean_kernel
def anneal(
    days: Days,
    state: SearchState,
    totals: DayTotals,
    split: Split,
    cells: Ints,
    moves: int,
    temperature: float,
) -> None:
    """Tries so many moves at one temperature, each starting from one of `cells`."""
    score = totals.score
    for _ in range(moves):
        start_move(state, cells[below(state.rng, len(cells))], len(split.crew), len(totals.cost))
        if not state.size[FLIPS]:
            continue
        repair(state, int(NONE))
        keep = False
        if state.change[FAULT] <= 0:
            allowed = inf if state.change[FAULT] else -temperature * log(fraction(state.rng))
            keep = _accept(days, state, totals, split, allowed)
        finish(state, keep)
        if score[NOW, FAULT] < score[BEST, FAULT] or score[NOW, COST] < score[BEST, COST] - 1e-9:
            score[BEST, FAULT], score[BEST, COST] = score[NOW, FAULT], score[NOW, COST]
            for cell in range(len(state.on)):
                totals.best[cell] = state.on[cell]
