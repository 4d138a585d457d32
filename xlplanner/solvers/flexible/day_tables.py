"""Each person's day costs, as tables by [start, length]. Days that are alike share a table.

Someone who may work a split shift has a further table for each of the day's ways to split it.
"""

from collections import defaultdict
from itertools import product
from typing import NamedTuple

import numpy as np

from xlplanner.constraints.day_options import DayOptions
from xlplanner.constraints.kinds import DayKind
from xlplanner.constraints.primitives import Constraints, DayCost, Level, Price, Together, Watch
from xlplanner.model.arrays import Flags, Floats, Ints
from xlplanner.solvers.shift_grid import Gaps, ShiftGrid

Costs = tuple[tuple[DayKind, Price], ...]


class DayTables(NamedTuple):
    """The tables of day costs, as the fields of State."""

    table: Ints  # [person, day]: the first of them
    splits: Ints  # [person, day]: how many
    day_costs: Floats
    day_short: Ints
    absent: Flags
    starts: Ints
    reach: Ints


def day_tables(
    constraints: Constraints, grid: ShiftGrid, splits: list[list[Gaps]], watch: Watch
) -> DayTables:
    """The tables, and which ones each person has on each day."""
    days = range(constraints.problem.calendar.days)
    first_alike: dict[object, tuple[int, int]] = {}
    like = {
        each: first_alike.setdefault((grid.options(*each), grid.possible(*each).tobytes()), each)
        for each in product(days, range(len(constraints.problem.shapes)))
    }
    in_crews = {person for rule in constraints.of(Together) for person in rule.people}
    usual: dict[tuple[Costs, int], int] = {}
    numbers: dict[object, int] = {}
    table, counts = np.zeros((2, len(constraints.people), len(days)), np.int64)
    built: list[tuple[Floats, Ints, Flags]] = []
    for at, person in enumerate(watch(constraints.people)):
        always: Costs = ()
        own: dict[int, Costs] = defaultdict(tuple)
        for cost in person.of(DayCost):
            if len(cost.days) == len(days):
                always += ((cost.kind, cost.price),)
            else:
                for day in cost.days:
                    own[day] += ((cost.kind, cost.price),)
        limits = person.shift_limits
        kind_of_person = usual.setdefault((always, limits.shortest), len(usual))
        for day in days:
            absent = person.absent.get(day) if at in in_crews else None
            today = day, grid.shape_of(person.name, day)
            ways = tuple(splits[day]) if limits.parts > 1 else ((),)
            key = kind_of_person, like[today], own[day], absent, ways
            table[at, day], counts[at, day] = numbers.setdefault(key, len(built)), len(ways)
            for gaps in ways if table[at, day] == len(built) else ():
                options, allowed = grid.options(*today, gaps), grid.allowed(*today, limits, gaps)
                built.append(_priced(options, allowed, always + own[day], absent))
    day_costs, day_short, excusals = map(np.array, zip(*built, strict=True))
    reach = ((day_costs < np.inf) * np.arange(grid.longest + 1, dtype=np.int16)).max(axis=2)
    allowed_first = np.argsort(reach == 0, axis=1, kind="stable")
    starts = np.column_stack([allowed_first, (reach > 0).sum(axis=1)])
    return DayTables(table, counts, day_costs, day_short, excusals, starts.astype(np.int16), reach)


def _priced(
    options: DayOptions, allowed: Flags, costs: Costs, absent: DayKind | None
) -> tuple[Floats, Ints, Flags]:
    """One table each of `day_costs`, `day_short` and `absent`."""
    prices = np.zeros((len(Level), *allowed.shape), np.float32)
    for kind, (level, amount) in costs:
        prices[level] += amount * options.matching(kind)
    prices[Level.FIRM, :, 1:] += ~allowed[:, 1:]
    excused = options.matching(absent) if absent else np.zeros_like(allowed)
    day_costs = np.where(prices[Level.FIRM], np.inf, prices[Level.PRICED])
    return day_costs, prices[Level.SHORT].astype(np.int16), excused.ravel()
