"""From Constraints to the kernels' arrays."""

from collections import defaultdict
from functools import cache
from itertools import chain
from typing import NamedTuple

import numpy as np

from xlplanner.constraints.kinds import DayKind, mentions
from xlplanner.constraints.primitives import (
    Constraints,
    DayCost,
    Level,
    LongRest,
    Measure,
    RestAfter,
    RestGap,
    Sequence,
    Watch,
    WindowSum,
)
from xlplanner.model import Problem, Roster
from xlplanner.model.arrays import Floats, Ints, Records
from xlplanner.solvers.choices import Choices, rest_after_as_sequences, rest_as_sequences
from xlplanner.solvers.duties import duties_of
from xlplanner.solvers.named import tuning
from xlplanner.solvers.named.automata import Matcher, Sequences
from xlplanner.solvers.named.counters import Counters
from xlplanner.solvers.named.kernels.state import COUNTER, PERSON, ProblemData
from xlplanner.solvers.named.rows import build_rows
from xlplanner.solvers.named.units import Member, Unit, roster_of, units_of
from xlplanner.solvers.named.weekends import WeekendKinds
from xlplanner.solvers.totals import dearest_change


class Encoded(NamedTuple):
    """A problem as the kernels' arrays, with what is needed to read a roster back."""

    problem: Problem
    units: list[Unit]
    data: ProblemData
    lines: Ints  # [unit, day]: days off, but for what is pinned. They break no firm rule
    exact: bool  # its best lines are the best roster, so that a bound on them is one on rosters
    separable: bool  # no row spans two days, so threads may work on different days at once

    def roster(self, lines: Ints) -> Roster:
        """The roster that these lines stand for."""
        return roster_of(self.problem, self.units, lines)


def encode(constraints: Constraints, merge_crews: bool = True, watch: Watch = iter) -> Encoded:
    """The arrays of a problem with named shifts."""
    problem, calendar = constraints.problem, constraints.problem.calendar
    units, usual = units_of(constraints, merge_crews)
    saving = dearest_change(constraints, int(usual.paid.max()))
    short = tuning.SHORT_OVER_PRICES * max(saving, 5.0) * max(len(unit.members) for unit in units)
    costs, unmet = np.zeros((2, len(units), *usual.paid.shape))
    for at, unit in enumerate(watch(units)):
        costs[at], unmet[at] = _day_costs(problem, unit)
    counters = Counters(calendar, units, kinds := WeekendKinds(constraints, usual), short)
    own_counters = [counters.of(unit) for unit in watch(units)]
    people = np.zeros(len(units), PERSON)
    people["last_counter"] = np.cumsum([len(own) for own in own_counters])
    people["first_counter"][1:] = people["last_counter"][:-1]
    into_weekend = np.zeros(calendar.days, np.int64)
    for weekend in calendar.weekends:
        into_weekend[list(weekend)] = range(len(weekend))
    rows = build_rows(constraints, units, usual, short, watch)
    data = ProblemData(
        costs + short * unmet,
        unmet.astype(np.int16),
        people,
        *_automata(problem, units, people, kinds, short, watch),
        into_weekend=into_weekend,
        alike=_alike(constraints),
        counters=np.concatenate(own_counters, dtype=COUNTER),
        amounts=np.array(counters.tables),
        rows=rows.rows,
        first_entry=rows.first_entry,
        entries=rows.entries,
        short=short,
        repeats=calendar.repeats,
    )
    exact = not (problem.pinned or counters.overcounts) and all(unit.is_exact for unit in units)
    lines = np.array([unit.line for unit in units])
    return Encoded(problem, units, data, lines, exact, separable=not rows.span_days)


def _alike(constraints: Constraints) -> Ints:
    """[duty]: the first duty that differs from it in nothing but its price and its rows."""
    kinds: list[DayKind] = []
    for primitive in constraints if any(constraints.problem.posts.values()) else ():
        if isinstance(primitive, Sequence):
            kinds += primitive.steps
        elif isinstance(primitive, WindowSum | RestAfter):
            kinds.append(primitive.kind)
    by_post = any(mentions(kind, "post") for kind in set(kinds))
    duties = [d if by_post else d._replace(post=None) for d in duties_of(constraints.problem)]
    return np.array([duties.index(duty) for duty in duties], np.int64)


def _day_costs(problem: Problem, unit: Unit) -> tuple[Floats, Floats]:
    """By [day, duty]: the unit's costs, infinite where barred, and its shifts short."""
    table = np.zeros((len(Level), *unit.members[0].duties.shape))
    for member in unit.members:
        own = member.choices.day_costs(member.person.of(DayCost))
        own[Level.FIRM, member.pinned] = 0
        own[Level.PRICED] += member.person.wage * member.choices.paid
        if problem.published is not None:
            changed = member.duties != member.published[:, None]
            own[Level.PRICED] += problem.weights.roster_changes * changed
        table += own
    barred, unmet, costs = table
    barred += unit.pinned[:, None] & (np.arange(costs.shape[1]) != unit.line[:, None])
    return np.where(barred, np.inf, costs), unmet


def _automata(
    problem: Problem,
    units: list[Unit],
    people: Records,
    kinds: WeekendKinds,
    short: float,
    watch: Watch,
) -> tuple[Ints, Ints, Floats, Floats, Ints]:
    """ProblemData's fields from `table` to `opens`. It also sets each unit's start."""
    calendar = problem.calendar

    @cache
    def rested(rest: RestGap, choices: Choices) -> list[Sequence]:
        return list(rest_as_sequences(rest, calendar, choices))

    def sequences(member: Member) -> tuple[Sequence, ...]:
        rests = (rested(rest, member.choices) for rest in member.person.of(RestGap))
        person = member.person
        after = (
            rest_after_as_sequences(rest, problem, member.choices, person.outside)
            for rest in person.of(RestAfter)
        )
        return (*person.of(Sequence), *chain(*rests, *after))

    alike: dict[tuple[Sequences, tuple[int, ...]], list[int]] = defaultdict(list)
    for at, unit in enumerate(units):
        sums = (total for member in unit.members for total in member.person.of(WindowSum))
        weekend = {kinds.number(total) for total in sums if total.measure is Measure.WEEKENDS}
        own = tuple((m.choices, sequences(m), tuple(m.person.of(LongRest))) for m in unit.members)
        alike[own, tuple(sorted(weekend))].append(at)
    table, built, tables = np.zeros((len(units), calendar.days), np.int32), [], 0
    for (own, by_weekend), users in watch(alike.items()):
        watched = {number: kinds.tables[number] for number in by_weekend}
        matcher = Matcher(problem, own, units[users[0]].pinned, watched, short)
        starts = [matcher.after_history(units[at]) for at in users]
        built.append(automaton := matcher.automaton(set(starts), calendar.repeats))
        people["start"][users] = [automaton.starts[bits] for bits in starts]
        table[users] = tables + automaton.table
        tables += len(automaton.following)
    shape = tables, max(len(automaton.opens) for automaton in built), len(duties_of(problem))
    following = np.zeros(shape, np.int32)
    opens = np.zeros((*shape[:2], built[0].opens.shape[1]), np.int32)
    step_costs, step_short, first = np.zeros(shape), np.zeros(shape), 0
    for automaton in built:
        used = slice(first, first := first + len(automaton.following)), slice(len(automaton.opens))
        following[used], opens[used] = automaton.following, automaton.opens
        step_costs[used], step_short[used] = automaton.step_costs, automaton.step_short
    return table, following, step_costs, step_short, opens
