"""What several people's duties must add up to: cover, and who works with whom."""

from collections.abc import Iterator, Sequence
from itertools import combinations, permutations
from typing import NamedTuple

import numpy as np

from xlplanner.model import Problem, RuleKind
from xlplanner.policy.overstaffing import spare_steps
from xlplanner.solvers.named.duties import duties_of, duty_numbers
from xlplanner.solvers.named.kernels.state import ROW
from xlplanner.solvers.records import Array

FIRM = 20  # shifts short: the price of going over a firm maximum, while the search still may


class Row(NamedTuple):
    day: int
    duty: int
    people: Array
    least: float = -1
    most: float = np.inf
    under: float | None = 0.0  # the price of each one too few; None is firm
    over: float | None = 0.0
    signs: Sequence[int] = (1,)  # what each of the people adds, or one for them all


def _cover(problem: Problem) -> Iterator[Row]:
    duty_of = duty_numbers(problem)
    groups: dict[str | None, Array] = {}
    for cover in problem.cover:
        if cover.group not in groups:
            groups[cover.group] = np.flatnonzero(list(map(cover.counts, problem.people)))
        limits = cover.least, np.inf if cover.most is None else cover.most
        prices = cover.cost_under, cover.cost_over
        yield Row(cover.day, duty_of[cover.shift], groups[cover.group], *limits, *prices)

    everyone = np.arange(len(problem.people))
    for cover in problem.cover:  # a shift with nobody on it is worse than another left thin
        if cover.group is None and cover.least and cover.cost_under is None:
            yield Row(cover.day, duty_of[cover.shift], everyone, least=1, under=None)
    for day, shift, above, price in spare_steps(problem):
        yield Row(day, duty_of[shift], everyone, most=above, over=price)


def _together(problem: Problem) -> Iterator[Row]:
    index = {person.name: at for at, person in enumerate(problem.people)}
    for rule in problem.rules:
        members = [index[name] for name in rule.people]
        if rule.kind is RuleKind.NEVER_TOGETHER:
            # A firm rule needs only one row for all of them; a priced one is paid for by the pair.
            teams = [tuple(members)] if rule.weight is None else list(combinations(members, 2))
            signs, most = [1], 1
        elif rule.kind is RuleKind.ALWAYS_TOGETHER:
            teams, signs, most = list(permutations(members, 2)), [1, -1], 0
        else:
            continue
        for team in teams:
            for day in range(problem.calendar.days):
                for duty in sorted(duties_of(problem, rule.shifts)):
                    yield Row(day, duty, np.array(team), most=most, over=rule.weight, signs=signs)


def build_rows(problem: Problem, short: float) -> tuple[Array, Array, Array]:
    """Ward.rows, Ward.first_entry and Ward.entries."""
    shape = len(problem.people), problem.calendar.days, len(problem.shift_types) + 1
    people, days, duties = shape
    rows, entries = [], [np.zeros((0, 2), np.int64)]
    places: list[Array] = [np.zeros(0, np.int64)]
    for number, row in enumerate([*_cover(problem), *_together(problem)]):
        firm = row.under is None, row.over is None
        under = short if row.under is None else row.under
        over = FIRM * short if row.over is None else row.over
        rows.append((row.day, *firm, row.least, row.most, under, over))
        places.append(np.ravel_multi_index((row.people, row.day, row.duty), shape))
        signs = np.ones_like(row.people) * row.signs
        entries.append(np.column_stack([np.full_like(row.people, number), signs]))
    place = np.concatenate(places)
    order = np.argsort(place, kind="stable")
    first_places = np.arange(people * days).reshape(people, days, 1) * duties
    wanted = first_places + np.arange(duties + 1)
    first_entry = np.searchsorted(place[order], wanted).astype(np.int32)
    return np.array(rows, ROW), first_entry, np.concatenate(entries)[order].astype(np.int32)
