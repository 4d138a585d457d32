"""The cost of a whole line, step by step."""

import numpy as np

from xlplanner.solvers.compiled import inner_kernel, lean_kernel
from xlplanner.solvers.named.kernels.state import OFF, Ward
from xlplanner.solvers.records import Array, Record

FORCED = 50  # shifts short: the price of a firm rule that a pinned shift breaks


@inner_kernel
def toll(ward: Ward, person: int, day: int, state: int, duty: int) -> float:
    cost: float = ward.tolls[ward.people[person].automaton, ward.variant[day], state, duty]
    return FORCED * ward.short if cost == np.inf and ward.pinned[person, day] else cost


@inner_kernel
def next_state(ward: Ward, person: int, day: int, state: int, duty: int) -> int:
    return ward.following[ward.people[person].automaton, ward.variant[day], state, duty] + 0


@inner_kernel
def opens_weekend(ward: Ward, person: int, day: int, state: int) -> int:
    return int(ward.idle[ward.people[person].automaton, state] >= ward.into_weekend[day])


@inner_kernel
def counter_cost(counter: Record, count: int) -> float:
    cost = counter.unfair * max(counter.low - count, count - counter.high, 0.0) ** 2
    if count < counter.least:
        cost += counter.under * (counter.least - count)
    if count > counter.most:
        cost += counter.over * (count - counter.most)
    return cost


@inner_kernel
def follow(ward: Ward, person: int, line: Array, states: Array) -> None:
    """The automaton's state before each day, and after the last."""
    states[0] = ward.people[person].start
    for _ in range(ward.idle.shape[1] + 1):
        for day in range(len(line)):
            states[day + 1] = next_state(ward, person, day, states[day], line[day])
        if not ward.repeats or states[0] == states[len(line)]:
            break
        states[0] = states[len(line)]  # a repeating line is its own history


@inner_kernel
def amount(ward: Ward, person: int, counter: Record, day: int, state: int, duty: int) -> int:
    return ward.amounts[counter.amounts, day, duty, opens_weekend(ward, person, day, state)] + 0


@lean_kernel
def line_cost(ward: Ward, person: int, line: Array, states: Array) -> tuple[float, float]:
    """Its cost with shortfalls priced in, and how many shifts short that includes."""
    follow(ward, person, line, states)
    cost, short, own = 0.0, 0.0, ward.people[person]
    for day in range(len(line)):
        duty, state = line[day], states[day]
        cost += ward.costs[person, day, duty] + toll(ward, person, day, state, duty)
        short += ward.unmet[person, day, duty]
        short += ward.lacking[own.automaton, ward.variant[day], state, duty]
    for counter in ward.counters[own.first_counter : own.last_counter]:
        count = 0
        for day in range(counter.first, counter.last + 1):
            if line[day] != OFF:
                count += amount(ward, person, counter, day, states[day], line[day])
        cost += counter_cost(counter, count)
        if counter.firm_least and count < counter.least:
            short += counter.under * (counter.least - count) / ward.short
    return cost, short


@inner_kernel
def add_to_rows(ward: Ward, person: int, day: int, duty: int, times: int, counts: Array) -> None:
    for entry in range(
        ward.first_entry[person, day, duty], ward.first_entry[person, day, duty + 1]
    ):
        counts[ward.entries[entry, 0]] += times * ward.entries[entry, 1]


@lean_kernel
def score(ward: Ward, lines: Array, counts: Array, states: Array) -> tuple[float, float, float]:
    """Firm rows broken, shifts short, and the penalty. It also counts the rows afresh."""
    broken, short, cost = 0.0, 0.0, 0.0
    for row in range(len(counts)):
        counts[row] = 0
    for person in range(len(lines)):
        own_cost, own_short = line_cost(ward, person, lines[person], states)
        cost, short = cost + own_cost - own_short * ward.short, short + own_short
        for day in range(lines.shape[1]):
            add_to_rows(ward, person, day, lines[person, day], 1, counts)
    for index in range(len(counts)):
        row = ward.rows[index]
        under, over = max(row.least - counts[index], 0.0), max(counts[index] - row.most, 0.0)
        short += under * row.firm_least
        broken += over * row.firm_most
        cost += (0.0 if row.firm_least else under * row.under) + (
            0.0 if row.firm_most else over * row.over
        )
    return broken, short, cost
