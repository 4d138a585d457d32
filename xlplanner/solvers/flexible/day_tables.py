"""Each person's day costs, as tables by [start, length]. Days that are alike share a table."""

from collections import defaultdict
from itertools import product
from typing import NamedTuple

import numpy as np

from xlplanner.constraints.kinds import DayKind
from xlplanner.constraints.primitives import Constraints, DayCost, Level, Price, Together
from xlplanner.model.arrays import Flags, Floats, Ints
from xlplanner.solvers.shift_grid import ShiftGrid

Costs = tuple[tuple[DayKind, Price], ...]


class DayTables(NamedTuple):
    """The tables of day costs, as the fields of State."""

    table: Ints  # [person, day]
    day_costs: Floats
    day_short: Ints
    absent: Flags
    starts: Ints
    reach: Ints


def day_tables(constraints: Constraints, grid: ShiftGrid) -> DayTables:
    """The tables, and which one each person has on each day."""
    days = range(constraints.problem.calendar.days)
    every = list(product(days, range(len(constraints.problem.shapes))))
    options = {each: grid.options(*each) for each in every}
    possible = {each: grid.possible(*each) for each in every}
    first_alike: dict[object, tuple[int, int]] = {}
    like = {d: first_alike.setdefault((options[d], possible[d].tobytes()), d) for d in every}
    in_crews = {person for rule in constraints.of(Together) for person in rule.people}
    usual: dict[tuple[Costs, int], int] = {}
    numbers: dict[tuple[int, tuple[int, int], Costs, DayKind | None], int] = {}
    table = np.zeros((len(constraints.people), len(days)), np.int64)
    built: list[tuple[Floats, Ints, Flags]] = []
    for at, person in enumerate(constraints.people):
        always: Costs = ()
        own: dict[int, Costs] = defaultdict(tuple)
        for cost in person.of(DayCost):
            if len(cost.days) == len(days):
                always += ((cost.kind, cost.price),)
            else:
                for day in cost.days:
                    own[day] += ((cost.kind, cost.price),)
        kind_of_person = usual.setdefault((always, person.shift_limits.shortest), len(usual))
        for day in days:
            absent = person.absent.get(day) if at in in_crews else None
            today = day, grid.shape_of(person.name, day)
            key = kind_of_person, like[today], own[day], absent
            table[at, day] = numbers.setdefault(key, len(numbers))
            if len(numbers) > len(built):
                prices = np.zeros((len(Level), *possible[today].shape), np.float32)
                for kind, (level, amount) in always + own[day]:
                    prices[level] += amount * options[today].matching(kind)
                allowed = possible[today] & grid.in_step(person.shift_limits)
                prices[Level.FIRM, :, 1:] += ~allowed[:, 1:]
                excused = (
                    options[today].matching(absent) if absent else np.zeros_like(possible[today])
                )
                costs = np.where(prices[Level.FIRM], np.inf, prices[Level.PRICED])
                built.append((costs, prices[Level.SHORT].astype(np.int16), excused.ravel()))
    day_costs, day_short, excusals = map(np.array, zip(*built, strict=True))
    reach = ((day_costs < np.inf) * np.arange(grid.longest + 1, dtype=np.int16)).max(axis=2)
    allowed_first = np.argsort(reach == 0, axis=1, kind="stable")
    starts = np.column_stack([allowed_first, (reach > 0).sum(axis=1)])
    return DayTables(table, day_costs, day_short, excusals, starts.astype(np.int16), reach)
