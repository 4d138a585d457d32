"""The thesis's pre-processor (its section 2.2): who could work which of the reduced shifts."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from xlplanner.constraints.day_options import DayOptions, opening_hours
from xlplanner.constraints.kinds import DayKind
from xlplanner.constraints.primitives import (
    Constraints,
    DayCost,
    Level,
    Personal,
    RestGap,
    ShiftLimits,
)
from xlplanner.model import DAY, HOUR, Demand, Problem
from xlplanner.model.arrays import Flags, Floats, Ints
from xlplanner.solvers.breaks.presence import still_needed
from xlplanner.solvers.run import Run
from xlplanner.solvers.set_covering.candidates import Opening, openings
from xlplanner.solvers.set_covering.covering import Duty, Instance, span
from xlplanner.solvers.set_covering.reduction import reduced
from xlplanner.solvers.set_covering.search import Search

QUARTER = 15  # the model counts paid time in quarter-hours, the unit of the weights


@dataclass(frozen=True, eq=False)
class Pool:
    """One activity in one opening, with every shift that anyone's contract allows."""

    row: int
    instance: Instance
    allowed: dict[ShiftLimits, set[int]]  # shifts, by the limits that allow them
    kept: dict[ShiftLimits, set[int]]
    unnamed: list[Duty]  # a cover from the reduced set, as if anyone could work anything


class Option(NamedTuple):
    """One of a pool's shifts that a team could work, with its price for them."""

    pool: Pool
    shift: int
    start: int
    end: int
    paid: int
    price: float  # paid time and missed wishes, above what a day off costs
    unmet: float  # shifts short by its day's own costs, less those of a day off
    among: DayOptions  # its day's shifts, for testing kinds of day
    place: int  # in those

    def is_of(self, kind: DayKind) -> bool:
        """Whether it is this kind of day."""
        return bool(self.among.matching(kind)[self.place])

    @property
    def day(self) -> int:
        """The day on which it starts."""
        return self.start // DAY


@dataclass(frozen=True, eq=False)
class Team:
    """One person; or several who are alike and whose days do not bear on one another."""

    people: tuple[Personal, ...]
    options: list[Option]

    @property
    def has_wishes(self) -> bool:
        """Whether anything but its hours makes one roster better for them than another."""
        levels = {(type(p), p.price.level) for p in self.people[0].primitives}
        return (DayCost, Level.SHORT) in levels or Level.PRICED in {level for _, level in levels}


def pools(constraints: Constraints, demand: Demand, method: str, run: Run) -> Iterator[Pool]:
    """The reduced sets of shifts, for each activity in each opening."""
    problem = constraints.problem
    needed = still_needed(problem, demand)
    every = list(dict.fromkeys(person.shift_limits for person in constraints.people))
    for each in zip(*(openings(problem, demand, c) for c in every), strict=True):
        opening, places = _union(each)
        for row in range(len(demand.activities)):
            need = opening.part_of(needed[row]) * opening.coverable
            instance = Instance(opening, need, opening.paid / QUARTER)
            unnamed = Search(instance, method, run)
            unnamed.begin()
            shared = set(np.flatnonzero(unnamed.chosen).tolist())
            allowed, kept = {}, {}
            for limits, own, place in zip(every, each, places, strict=True):
                allowed[limits] = set(place.tolist())
                kept[limits] = set(place[reduced(method, own, instance.need)].tolist())
                kept[limits] |= shared & allowed[limits]
            yield Pool(row, instance, allowed, kept, unnamed.duties)


def _union(each: tuple[Opening, ...]) -> tuple[Opening, list[Ints]]:
    """One opening with the shifts of all, and where each one's shifts are in it."""
    rows = np.concatenate([np.column_stack([o.start, o.length, o.paid]) for o in each])
    merged, places = np.unique(rows, axis=0, return_inverse=True)
    start, length, paid = merged.T
    shortest, longest = min(o.shortest for o in each), max(o.longest for o in each)
    union = replace(
        each[0], start=start, length=length, paid=paid, shortest=shortest, longest=longest
    )
    return union, np.split(places.ravel(), np.cumsum([len(o.start) for o in each])[:-1])


def teams(constraints: Constraints, every: list[Pool]) -> Iterator[Team]:
    """Everyone, with the shifts that they could work."""
    problem = constraints.problem
    alike: dict[object, list[Personal]] = defaultdict(list)
    for person in constraints.people:
        skills, locked = tuple(map(bool, person.levels)), tuple(person.only_activities.items())
        past = problem.history.of(person.name)
        alike[person.primitives, person.shift_limits, skills, locked, past].append(person)
    shifts = {pool: _shifts_by_day(problem, pool) for pool in every}
    for people in alike.values():
        options = [o for pool in every for o in _options(problem, people[0], pool, shifts[pool])]
        if _days_are_independent(people[0], options):
            yield Team(tuple(people), options)
        else:
            yield from (Team((person,), options) for person in people)


def _days_are_independent(person: Personal, options: list[Option]) -> bool:
    if any(isinstance(p, DayCost) and p.price.level is Level.SHORT for p in person.primitives):
        return False
    if not all(isinstance(p, DayCost | RestGap) for p in person.primitives):
        return False
    latest = max((o.end - o.day * DAY for o in options), default=0)
    earliest = min((o.start % DAY for o in options), default=0)
    rest = max((gap.minutes for gap in person.of(RestGap)), default=0)
    return latest + rest + HOUR * bool(rest) <= DAY + earliest  # the clocks may take an hour


class _Day(NamedTuple):
    """A pool's shifts that start on one day. In `options`, the day off comes before them."""

    shifts: list[int]
    options: DayOptions


def _shifts_by_day(problem: Problem, pool: Pool) -> dict[int, _Day]:
    opening, by_day = pool.instance.opening, defaultdict(list)
    for shift in range(len(opening.start)):
        start, end = span(problem, opening, shift)
        midnight, length = start // DAY * DAY, problem.calendar.elapsed(start, end)
        figures = start - midnight, end - midnight, length, opening.paid[shift]
        by_day[start // DAY].append((shift, *figures))
    found = {}
    for day, rows in by_day.items():
        numbers, starts, ends, lengths, paid = np.array([(0, np.nan, np.nan, np.nan, 0), *rows]).T
        options = DayOptions(starts, ends, lengths, paid, np.array(opening_hours(problem, day)))
        found[day] = _Day(numbers[1:].astype(int).tolist(), options)
    return found


def _options(
    problem: Problem, person: Personal, pool: Pool, days: dict[int, _Day]
) -> Iterator[Option]:
    if not person.levels[pool.row]:
        return
    activity, limits = problem.activities[pool.row], person.shift_limits
    for day, (shifts, options) in days.items():
        if activity not in person.only_activities.get(day, [activity]):
            continue
        prices = np.zeros((len(Level), 1 + len(shifts)))
        for cost in person.of(DayCost):
            if day in cost.days:
                prices[cost.price.level] += cost.price.amount * options.matching(cost.kind)
        barred, unmet, price = prices[:, 1:] - prices[:, :1]
        allowed, kept = (np.isin(shifts, list(sets[limits])) for sets in (pool.allowed, pool.kept))
        for at in np.flatnonzero(_offered(options, allowed, kept, allowed & ~(barred > 0), unmet)):
            shift, opening = shifts[at], pool.instance.opening
            times, paid = span(problem, opening, shift), int(opening.paid[shift])
            in_all = float(pool.instance.cost[shift] + price[at])
            yield Option(pool, shift, *times, paid, in_all, float(unmet[at]), options, int(at) + 1)


def _offered(options: DayOptions, allowed: Flags, kept: Flags, free: Flags, unmet: Floats) -> Flags:
    """The reduced set within someone's availability, and what their own requests call for.

    The thesis's rules assume that everyone is free all day. Here the edges of someone's free time
    count as their own opening and closing, and a fixed day that only some shifts meet brings them.
    """
    offered, start, end = kept & free, options.start[1:], options.end[1:]
    if 0 < free.sum() < allowed.sum():
        offered |= free & ((start == start[free].min()) | (end == end[free].max()))
    if free.any() and unmet[allowed].min() < unmet[allowed].max():
        offered |= free & (unmet == unmet[allowed].min())
    return offered
