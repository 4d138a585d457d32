"""The cycle of a rotation, compiled as one line of days that everyone works in turn."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations, pairwise
from typing import NamedTuple

from xlplanner.constraints import primitives
from xlplanner.constraints.compiler import compile_problem
from xlplanner.constraints.cover import cover_rows
from xlplanner.constraints.kinds import OFF, WORKS, DayKind, named, night
from xlplanner.constraints.preferences import steadiness, weight_source
from xlplanner.constraints.primitives import (
    Accompanied,
    Constraints,
    CoverRow,
    DayCost,
    LongRest,
    Primitive,
    WindowSum,
    priced,
)
from xlplanner.constraints.rules import shared_rules
from xlplanner.model import DAY, Cover, Problem, Rule, rotation
from xlplanner.model.rotation import WEEK
from xlplanner.policy import rotations

MOST_POSTS = 6  # on one shift, for which every set of them is asked for its people


class Cycle(NamedTuple):
    """All that a cycle must keep. Days count from its first."""

    line: Constraints  # one person, with everyone's primitives but the sums, in a repeating period
    sums: tuple[WindowSum, ...]  # each holds as it is, and moved on by any number of weeks
    week: Constraints  # everyone's shared primitives, for the second of three weeks
    week_of: tuple[int, ...]  # by person: the week of the cycle on which they start


def compile_cycle(problem: Problem, crews: Sequence[Sequence[str]]) -> Cycle:
    """The cycle with a week for each crew."""
    usual, weeks = rotation.usual(problem), len(crews)
    few = rotation.one_of_each(usual)
    whole = rotation.round_the_cycle(few, weeks)
    line = replace(_unweighed(whole), problem=whole)
    own: dict[Primitive, None] = {}
    sums: dict[WindowSum, None] = {}
    for each in (*line, *_for_the_period(few, weeks), *_preferences(line.problem)):
        if isinstance(each, WindowSum):
            sums[_from_the_first_week(each, weeks)] = None
        elif isinstance(each, LongRest):
            first, length = each.days.start % WEEK, len(each.days)
            starts = range(first, WEEK * weeks, WEEK) if each not in own else ()
            own |= dict.fromkeys(replace(each, days=range(at, at + length)) for at in starts)
        elif not isinstance(each, CoverRow):
            own[each] = None
    person = replace(line.people[0], primitives=tuple(own))
    alone = replace(line.problem, people=line.problem.people[:1])
    week_of = {name: week for week, crew in enumerate(crews) for name in crew}
    three_weeks = _three_weeks(problem, usual)
    return Cycle(
        replace(line, problem=alone, people=(person,), shared=()),
        tuple(sums),
        Constraints(
            three_weeks, (person,) * len(week_of), tuple(_shared(three_weeks)), line.shift_limits
        ),
        tuple(week_of[each.name] for each in problem.people),
    )


def _unweighed(problem: Problem) -> Constraints:
    """Without Steadiness, for which a cycle has prices of its own that keep its graph small."""
    return compile_problem(replace(problem, weights=replace(problem.weights, steadiness=0)))


def _from_the_first_week(total: WindowSum, weeks: int) -> WindowSum:
    back = total.days[0] // WEEK * WEEK
    return replace(total, days=tuple((day - back) % (WEEK * weeks) for day in total.days))


def _for_the_period(problem: Problem, weeks: int) -> Iterator[Primitive]:
    """The limits over the whole period. Someone starts it on each week of the cycle."""
    first = rotation.first_day(problem)
    rules = tuple(filter(rotation.is_for_the_period, problem.rules))
    for each in _unweighed(replace(problem, rules=rules)):
        origin = each.source.origin
        if isinstance(origin, Rule) or origin in rotation.PERIOD_LIMITS:
            if isinstance(each, WindowSum):
                yield replace(each, days=tuple(day - first for day in each.days))
            elif isinstance(each, DayCost):
                weekdays = {(day - first) % WEEK for day in each.days}
                yield replace(
                    each, days=tuple(d for d in range(WEEK * weeks) if d % WEEK in weekdays)
                )


def _preferences(problem: Problem) -> Iterator[Primitive]:
    yield from steadiness(problem) if problem.weights.steadiness else ()
    calendar, period = problem.calendar, range(problem.calendar.days)
    names, nights = rotations.through_the_day(problem), night(problem)
    sequences: list[tuple[float, Sequence[DayKind], int | None]] = []  # and its last weekday
    for at, name in enumerate(names[1:], 1):
        later, earlier = named([name]), named(names[:at])
        sequences += [(rotations.BACKWARD_PRICE, (later, earlier), None)]
        sequences += [(rotations.BACKWARD_AFTER_A_DAY_PRICE, (later, OFF, earlier), None)]
    for one, other in (WORKS, OFF), (OFF, WORKS):
        sequences += [(rotations.LONE_DAY_PRICE, (one, other, one), None)]
        for _, day in pairwise(calendar.weekends[0] if calendar.weekends else ()):
            sequences += [(rotations.SPLIT_WEEKEND_PRICE, (one, other), day % WEEK)]
    for weekend in calendar.weekends[:1]:
        steps = nights, *[OFF] * len(weekend)
        sequences += [(rotations.NIGHT_INTO_WEEKEND_PRICE, steps, weekend[-1] % WEEK)]
    runs = (
        (WORKS, rotations.RUN_OF_WORK),
        (nights, rotations.RUN_OF_NIGHTS),
        (OFF, rotations.RUN_OFF),
    )
    sequences += [(price, [kind] * (most + 1), None) for kind, (most, price) in runs]
    for price, kinds, last in sequences if problem.weights.steadiness else ():
        ends = period if last is None else period[last::WEEK]
        cost = priced(price * problem.weights.steadiness)
        yield primitives.Sequence(weight_source("steadiness"), cost, tuple(kinds), ends)


def _three_weeks(problem: Problem, usual: Problem) -> Problem:
    """The usual problem for three weeks from the cycle's first day, with cover in the second."""
    first, rows = rotation.first_day(problem), []
    for row in problem.weekly_cover:
        if problem.call_names.isdisjoint(row.shifts):
            day = WEEK + (row.day - first) % WEEK
            later = (day - row.day) * DAY
            window = row.window and (row.window[0] + later, row.window[1] + later)
            rows.append(replace(row, day=day, window=window))
    calendar = replace(usual.calendar, start=usual.calendar.date(first), days=3 * WEEK)
    ties = tuple(rule for rule in usual.rules if not rotation.makes_a_crew(rule))
    return replace(usual, calendar=calendar, cover=tuple(rows), rules=ties)


def _shared(problem: Problem) -> Iterator[Primitive]:
    posts: dict[object, list[CoverRow]] = defaultdict(list)
    for row in (row for row in cover_rows(problem) if row.price.amount):
        origin = row.source.origin
        if not isinstance(row, CoverRow):
            yield row
        elif isinstance(origin, Cover) and origin.activity:
            able = (at for at in row.people if problem.people[at].level(origin.activity))
            asked = replace(row, kind=named(origin.shifts), people=tuple(able), most=math.inf)
            posts[row.day, origin.shifts, row.price] += [asked] * bool(row.least)
        elif row.day // WEEK == 1:
            yield row
    for rows in posts.values():
        yield from _for_posts(rows)
    for rule in shared_rules(problem):
        assert isinstance(rule, primitives.Apart | primitives.Together | Accompanied)
        last = 2 * WEEK + isinstance(rule, primitives.Apart)  # a night meets the next day's shifts
        yield replace(rule, days=tuple(day for day in rule.days if WEEK <= day < last))


def _for_posts(rows: list[CoverRow]) -> Iterator[CoverRow]:
    """A shift's posts can be filled if every set of them has enough people with a skill for it."""
    sizes = range(1, len(rows) + 1) if len(rows) <= MOST_POSTS else (1, len(rows))
    for chosen in (each for size in sizes for each in combinations(rows, size)):
        posts = {getattr(row.source.origin, "activity", None) for row in chosen}
        if len(posts) == len(chosen):
            people = tuple(sorted({at for row in chosen for at in row.people}))
            yield replace(chosen[0], people=people, least=sum(row.least for row in chosen))
