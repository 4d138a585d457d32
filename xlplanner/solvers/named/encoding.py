"""From a Problem to a Ward."""

from collections import defaultdict
from functools import cache

import numpy as np

from xlplanner.model import HOUR, Problem
from xlplanner.policy.overstaffing import spare_steps
from xlplanner.policy.prices import BLOCK_PRICE
from xlplanner.solvers.limits import Limits
from xlplanner.solvers.named import automata
from xlplanner.solvers.named.automata import OTHER, Memory, Sequence
from xlplanner.solvers.named.costs import Offers, choices
from xlplanner.solvers.named.counters import Counters
from xlplanner.solvers.named.duties import duty_numbers, require_room_for_breaks
from xlplanner.solvers.named.kernels.state import COUNTER, OFF, PERSON, Ward
from xlplanner.solvers.named.rows import build_rows
from xlplanner.solvers.records import Array


def encode(problem: Problem) -> tuple[Ward, Array]:
    """The ward, and lines that break no firm rule: days off, but for what is pinned."""
    require_room_for_breaks(problem)
    calendar, people, offers = problem.calendar, problem.people, Offers(problem)
    short = _shortfall_price(problem, offers.paid)
    counters = Counters(problem, offers.paid, offers.nights, short)
    own_choices, own_counters = [], []
    for person in people:
        limits = Limits(problem, person)
        own_choices.append(own := choices(problem, person, limits, offers, short))
        own_counters.append(counters.of(person, limits, own.costs, own.pinned))
    costs, unmet, pinned, lines = map(np.array, zip(*own_choices, strict=True))

    persons = np.zeros(len(people), PERSON)
    persons["last_counter"] = np.cumsum([len(own) for own in own_counters])
    persons["first_counter"][1:] = persons["last_counter"][:-1]
    variant, following, tolls, lacking, idle = _automata(problem, persons)
    into_weekend = np.zeros(calendar.days, np.int64)
    for weekend in calendar.weekends:
        into_weekend[list(weekend)] = range(len(weekend))
    rows, first_entry, entries = build_rows(problem, short)
    ward = Ward(
        costs=costs,
        unmet=unmet,
        pinned=pinned,
        people=persons,
        variant=variant,
        following=following,
        tolls=tolls + short * lacking,
        lacking=lacking,
        idle=idle,
        into_weekend=into_weekend,
        counters=np.concatenate(own_counters, dtype=COUNTER),
        amounts=np.array(counters.tables),
        rows=rows,
        first_entry=first_entry,
        entries=entries,
        short=short,
        repeats=calendar.repeats,
    )
    return ward, lines


def _shortfall_price(problem: Problem, paid: Array) -> float:
    """Well above what any one shift could save, even if others must move to make room for it."""
    weights = problem.weights
    dearest = max((person.hourly_cost or 0) for person in problem.people)
    prices = [
        weights.wage_cost * dearest * paid.max() / HOUR,
        weights.steadiness * 2 * BLOCK_PRICE,
        max((request.weight for request in problem.requests), default=0) * weights.wishes,
        max((max(c.cost_under or 0, c.cost_over or 0) for c in problem.cover), default=0),
        sum(rule.weight or 0 for rule in problem.rules),
        weights.roster_changes * (problem.published is not None),
        weights.fairness * 50,
        max((step.price for step in spare_steps(problem)), default=0),
    ]
    return 20.0 * max(float(sum(prices)), 5.0)


def _automata(problem: Problem, persons: Array) -> tuple[Array, Array, Array, Array, Array]:
    """Ward's variant, following, tolls, lacking and idle; and each person's automaton and start."""
    variant, sample_days = automata.clock_variants(problem)
    duties = duty_numbers(problem)

    @cache
    def barred(rest: int) -> tuple[frozenset[tuple[int, int, int]], ...]:
        return tuple(automata.barred_pairs(problem, rest, day) for day in sample_days)

    users: dict[Sequence, dict[int, Memory]] = defaultdict(dict)
    for at, person in enumerate(problem.people):
        sequence = automata.sequence_of(problem, person, barred(person.contract.min_rest or 0))
        memory = sequence.fresh
        for day in range(problem.known_from, 0):
            shift = problem.history.on(person.name, day)
            duty = duties.get(shift.name or "", OTHER) if shift else OFF
            memory, _, _ = sequence.step(memory, duty)
        users[sequence][at] = memory._replace(last=OFF)  # what that bars is in the costs

    built = [
        automata.build(sequence, set(starts.values()), len(duties) + 1)
        for sequence, starts in users.items()
    ]
    shape = len(built), len(sample_days), max(len(a.idle) for a in built), len(duties) + 1
    following, lacking = np.zeros((2, *shape), np.int32)
    tolls, idle = np.zeros(shape), np.zeros(shape[::2], np.int32)
    for index, (automaton, starts) in enumerate(zip(built, users.values(), strict=True)):
        used = index, slice(None), slice(len(automaton.idle))
        following[used], tolls[used] = automaton.following, automaton.tolls
        lacking[used], idle[used[::2]] = automaton.lacking, automaton.idle
        for at, memory in starts.items():
            persons[at]["automaton"], persons[at]["start"] = index, automaton.starts[memory]
    return variant, following, tolls, lacking, idle
