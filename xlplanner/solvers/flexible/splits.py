"""The gaps that a split shift may have on each day.

There are too many to give each a table of prices, so the search keeps to a shortlist: those that
begin nearest to where demand falls, and end nearest to where it rises.
"""

from collections import defaultdict
from itertools import combinations, islice, pairwise

import numpy as np

from xlplanner.constraints.primitives import Constraints
from xlplanner.model import DAY, HOUR, Demand, Shift
from xlplanner.model.arrays import Floats
from xlplanner.solvers.flexible import tuning
from xlplanner.solvers.shift_grid import Gaps, ShiftGrid, slots_for


def shortlists(constraints: Constraints, grid: ShiftGrid, demand: Demand) -> list[list[Gaps]]:
    """For each day: no gaps at all, and then each way to split it, the likeliest first."""
    problem = constraints.problem
    limits = [person.shift_limits for person in constraints.people if person.shift_limits.parts > 1]
    found: list[list[Gaps]] = [[()] for _ in range(problem.calendar.days)]
    if not limits:
        return found
    cells = len(limits) * min(len(found), 14) * grid.per_day * grid.longest
    size = int(np.clip(tuning.SPLIT_CELLS // cells, *tuning.SPLITS))
    part = max(slots_for(min(each.shortest for each in limits), grid.interval), 1)
    gap = max(slots_for(min(each.gap for each in limits), grid.interval), 1)
    published = defaultdict(list)
    for shift in problem.published.shifts if problem.published else ():
        published[shift.day].append(gaps_of(shift, grid.interval))
    for day, ways in enumerate(found):
        singles = _best_gaps(constraints, grid, demand, day, part, gap)
        ways += ((each,) for each in singles[:size])
        for count in range(2, grid.most_parts):
            ways += islice(_spaced(singles[: tuning.SPLITS[0] * count], count, part), size)
        ways += sorted(gaps for gaps in set(published[day]) - set(ways) if _fit(gaps, grid))
    return found


def gaps_of(shift: Shift, interval: int) -> Gaps:
    """A shift's gaps, in whole slots."""
    midnight = shift.day * DAY
    return tuple(((a - midnight) // interval, (b - midnight) // interval) for a, b in shift.gaps)


def _fit(gaps: Gaps, grid: ShiftGrid) -> bool:
    edges = [0, *(edge for gap in gaps for edge in gap), grid.per_day]
    is_near = edges[-2] - edges[1] < grid.longest
    return len(gaps) < grid.most_parts and is_near and all(a < b for a, b in pairwise(edges))


def _spaced(gaps: list[tuple[int, int]], count: int, part: int) -> list[Gaps]:
    """Sets of so many gaps with room for work between them, those of the likeliest first."""
    chosen = sorted(combinations(range(len(gaps)), count), key=sum)
    ways = (tuple(sorted(gaps[at] for at in each)) for each in chosen)
    return [way for way in ways if all(b[0] - a[1] >= part for a, b in pairwise(way))]


def _best_gaps(
    constraints: Constraints, grid: ShiftGrid, demand: Demand, day: int, part: int, gap: int
) -> list[tuple[int, int]]:
    """The gaps with room for a part on either side, the likeliest first."""
    today = slice(day * grid.per_day, (day + 1) * grid.per_day)
    needed, open_for = demand.needed[:, today], grid.open_for[today]
    steps = np.diff(needed, prepend=needed[:, :1])
    falls, rises = (-steps).clip(0).sum(axis=0), steps.clip(0).sum(axis=0)
    if handover := slots_for(constraints.problem.shape.handover, grid.interval):
        falls = falls + np.roll(falls, handover)
    own_ends, own_starts = _edges_of_requests(constraints, grid, day)
    ends = np.flatnonzero(open_for[:-part] >= part) + part
    starts = np.flatnonzero((open_for >= part) & grid.on_step[today])
    apart = starts - ends[:, None]
    fits = (gap <= apart) & (apart + 2 * part <= grid.longest)
    is_lull = np.cumsum(needed.sum(axis=0) - needed.sum(axis=0).max() / 2)
    score = (
        _nearness(falls + own_ends, grid)[ends, None] * _nearness(rises + own_starts, grid)[starts]
    )
    score = score / (1 + (is_lull[starts - 1] > is_lull[ends - 1, None]))
    order = np.argsort(-score[fits], kind="stable")
    return [(int(ends[a]), int(starts[b])) for a, b in np.argwhere(fits)[order]]


def _nearness(changes: Floats, grid: ShiftGrid) -> Floats:
    """For each slot, how near it is to a change. A large change counts for a little more."""
    slots = np.arange(grid.per_day)
    hours = abs(slots - slots[:, None]) * grid.interval / HOUR
    near = np.sqrt(changes) * np.where(hours, tuning.OFF_THE_EDGE / (1 + hours), 1.0)
    return np.asarray(near.max(axis=1) + 1e-3)


def _edges_of_requests(constraints: Constraints, grid: ShiftGrid, day: int) -> Floats:
    """[ends | starts, slot]: 1 where someone who may split must stop work, or may start again."""
    edges = np.zeros((2, grid.per_day))
    for person in constraints.people:
        if person.shift_limits.parts > 1 and (absent := person.absent.get(day)):
            is_free = ~grid.options(day).matching(absent)[:, 1]
            edges[0, 1:] += is_free[:-1] & ~is_free[1:]
            edges[1, 1:] += is_free[1:] & ~is_free[:-1]
    return edges
