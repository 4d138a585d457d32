"""One day by itself: given who works, the best split of their time between the activities.

That is a transportation problem, kept optimal by longest augmenting paths, so that changing one
person costs a few paths and not a new solution. The split with the most reward is kept. To price
the day, reward is then given up for less idle time, for as long as the two squares make that pay.
"""

from typing import NamedTuple

from xlplanner.model.arrays import Floats, Ints
from xlplanner.solvers.jit import inner_kernel, lean_kernel

NEVER = -(10**6)  # the gain of a path that does not exist
NOBODY = -1


class Days(NamedTuple):
    """Each day's people and workload, less locked time. A skill is a person with an activity."""

    first_skill: Ints  # a person's skills are first_skill[person] to first_skill[person + 1]
    person: Ints  # [skill]
    activity: Ints  # [skill]
    level: Ints  # [day, skill]; 0 where a fixed day keeps to other activities
    length: Ints  # [day, person]: minutes to be split if they work
    workload: Ints  # [day, activity]
    unearned: Floats  # [day]: the reward that a perfect day would still earn
    idle: Floats  # [day]: minutes that are idle whatever is decided
    task_price: Floats  # [day]: equation 1 is this times the unearned reward squared
    idle_price: Floats  # [day]: equation 3 is this times the idle minutes squared


class Split(NamedTuple):
    """One day's minutes by skill, and room for finding augmenting paths."""

    crew: Ints  # [person]: minutes at work
    minutes: Ints  # [skill]
    idle: Ints  # [person]
    uncovered: Ints  # [activity]
    gain: Ints  # [activity]: of the best path that brings it one more minute
    joins: Ints  # [activity]: the skill by which that path brings the minute
    leaves: Ints  # [activity]: the skill from which it takes that minute, or NOBODY if idle


@lean_kernel
def price_day(days: Days, day: int, crew: Ints, split: Split) -> float:
    """A day's least cost when each person works `crew[person]` minutes. Fills `split`."""
    for skill in range(len(split.minutes)):
        split.minutes[skill] = 0
    for person in range(len(crew)):
        split.crew[person] = crew[person]
    maximise_reward(days, day, split)
    return trade_reward_for_idle_time(days, day, split)


@inner_kernel
def maximise_reward(days: Days, day: int, split: Split) -> None:
    """Updates a split that was best for another crew. Leaves the activities' duals in `gain`."""
    for activity in range(len(split.uncovered)):
        split.uncovered[activity] = days.workload[day, activity]
    for person in range(len(split.crew)):
        split.idle[person] = split.crew[person]
        for skill in range(days.first_skill[person], days.first_skill[person + 1]):
            if not split.crew[person]:
                split.minutes[skill] = 0
            split.idle[person] -= split.minutes[skill]
            split.uncovered[days.activity[skill]] -= split.minutes[skill]
    while True:
        _longest_paths(days, day, split, 0.0)
        end, gain = _best_uncovered(split)
        bumped = NOBODY
        for skill in range(len(split.minutes)):
            there = split.gain[days.activity[skill]] - days.level[day, skill]
            if split.minutes[skill] and there > gain:
                end, gain, bumped = days.activity[skill], there, skill
        if gain <= 0:
            return
        room = split.uncovered[end] if bumped == NOBODY else split.minutes[bumped]
        minutes = _bottleneck(days, split, end, room)
        _augment(days, split, end, minutes)
        if bumped != NOBODY:
            split.minutes[bumped] -= minutes
            split.idle[days.person[bumped]] += minutes
            split.uncovered[end] += minutes


@inner_kernel
def shortfalls(days: Days, day: int, split: Split) -> tuple[float, float]:
    """The reward that is not earned, and the idle minutes."""
    unearned, idle = days.unearned[day], days.idle[day]
    for skill in range(len(split.minutes)):
        unearned -= split.minutes[skill] * days.level[day, skill]
    for person in range(len(split.idle)):
        idle += split.idle[person]
    return unearned, idle


@inner_kernel
def trade_reward_for_idle_time(days: Days, day: int, split: Split) -> float:
    """Gives up reward for less idle time while that pays, and returns the day's cost."""
    task_price, idle_price = days.task_price[day], days.idle_price[day]
    unearned, idle = shortfalls(days, day, split)
    while idle > days.idle[day] and idle_price:
        _longest_paths(days, day, split, float(NEVER))
        end, gain = _best_uncovered(split)
        if gain == NEVER:
            break
        slope = idle_price * idle + task_price * unearned * gain
        best = slope / (idle_price + task_price * gain * gain)
        minutes = _bottleneck(days, split, end, split.uncovered[end])
        minutes = int(best + 0.5) if best < minutes else minutes
        if minutes <= 0:
            break
        _augment(days, split, end, minutes)
        unearned, idle = unearned - minutes * gain, idle - minutes
    return float(task_price * unearned * unearned + idle_price * idle * idle)


@inner_kernel
def _longest_paths(days: Days, day: int, split: Split, start: float) -> None:
    """Bellman-Ford. Paths start with an idle person or, at gain `start`, by dropping work."""
    gain = split.gain
    for activity in range(len(gain)):
        gain[activity], split.joins[activity] = start, NOBODY
    changed = True
    while changed:
        changed = False
        for person in range(len(split.crew)):
            if not split.crew[person]:
                continue
            first, last = days.first_skill[person], days.first_skill[person + 1]
            best, source = 0 if split.idle[person] else NEVER, NOBODY
            for skill in range(first, last):
                if split.minutes[skill] and gain[days.activity[skill]] != NEVER:
                    freed = gain[days.activity[skill]] - days.level[day, skill]
                    if freed > best:
                        best, source = freed, skill
            if best == NEVER:
                continue
            for skill in range(first, last):
                activity, level = days.activity[skill], days.level[day, skill]
                if level and best + level > gain[activity]:
                    gain[activity], changed = best + level, True
                    split.joins[activity], split.leaves[activity] = skill, source


@inner_kernel
def _best_uncovered(split: Split) -> tuple[int, int]:
    """The activity with work left whose path gains most, and that gain."""
    end, gain = 0, NEVER
    for activity in range(len(split.gain)):
        if split.uncovered[activity] and split.gain[activity] > gain:
            end, gain = activity, split.gain[activity]
    return end, gain


@inner_kernel
def _bottleneck(days: Days, split: Split, activity: int, minutes: int) -> int:
    """How many of these minutes the path to an activity can carry."""
    while split.joins[activity] != NOBODY:
        source = split.leaves[activity]
        have = split.idle[days.person[split.joins[activity]]]
        have = have if source == NOBODY else split.minutes[source]
        minutes = have if have < minutes else minutes
        if source == NOBODY:
            break
        activity = days.activity[source]
    return minutes


@inner_kernel
def _augment(days: Days, split: Split, activity: int, minutes: int) -> None:
    """Moves minutes along the path to an activity."""
    while split.joins[activity] != NOBODY:
        skill, source = split.joins[activity], split.leaves[activity]
        split.minutes[skill] += minutes
        split.uncovered[activity] -= minutes
        if source == NOBODY:
            split.idle[days.person[skill]] -= minutes
            break
        activity = days.activity[source]
        split.minutes[source] -= minutes
        split.uncovered[activity] += minutes
