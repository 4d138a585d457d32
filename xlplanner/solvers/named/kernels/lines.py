"""The cost of a whole line, step by step."""

from math import inf

from xlplanner.model.arrays import Ints
from xlplanner.solvers.jit import inner_kernel, lean_kernel
from xlplanner.solvers.named.kernels.state import OFF, ProblemData
from xlplanner.solvers.records import Record


@inner_kernel
def step_cost(data: ProblemData, person: int, day: int, state: int, duty: int) -> float:
    """What a duty costs for following the days that led to this state."""
    return data.step_costs[data.table[person, day], state, duty]


@inner_kernel
def next_state(data: ProblemData, person: int, day: int, state: int, duty: int) -> int:
    """The automaton's state after a duty."""
    return data.following[data.table[person, day], state, duty] + 0


@inner_kernel
def opens_weekend(data: ProblemData, person: int, day: int, state: int) -> int:
    """A bit for each kind of day that has not yet come in this day's weekend."""
    return data.opens[data.table[person, day], state, data.into_weekend[day]] + 0


@inner_kernel
def counter_cost(counter: Record, count: int) -> float:
    """What a counter costs at this count."""
    cost = counter.unfair * max(counter.low - count, count - counter.high, 0.0) ** 2
    if count < counter.least:
        cost += counter.under * (counter.least - count)
    if count > counter.most:
        cost += counter.over * (count - counter.most)
    return cost


@inner_kernel
def _is_barred(data: ProblemData, person: int, line: Ints, states: Ints) -> bool:
    cost = 0.0
    for day in range(len(line)):
        cost += step_cost(data, person, day, states[day], line[day])
    return cost == inf


@inner_kernel
def follow(data: ProblemData, person: int, line: Ints, states: Ints) -> None:
    """Fills `states` with the automaton's state before each day, and after the last.

    A repeating line is followed round until it ends in the state in which it began. A barred step
    resets the automaton, so that the next round could miss the breach: that round is the last.
    """
    states[0] = data.people[person].start
    for _ in range(data.opens.shape[1] + 1):
        for day in range(len(line)):
            states[day + 1] = next_state(data, person, day, states[day], line[day])
        closed = not data.repeats or states[0] == states[len(line)]
        if closed or _is_barred(data, person, line, states):
            break
        states[0] = states[len(line)]  # a repeating line is its own history


@inner_kernel
def amount(data: ProblemData, person: int, counter: Record, day: int, state: int, duty: int) -> int:
    """What a duty adds to a counter, on this day and from this state."""
    return data.amounts[counter.amounts, day, duty, opens_weekend(data, person, day, state)] + 0


@lean_kernel
def line_cost(data: ProblemData, person: int, line: Ints, states: Ints) -> tuple[float, float]:
    """A line's cost with shortfalls priced in, and its shifts short. It fills `states`."""
    follow(data, person, line, states)
    cost, short, own = 0.0, 0.0, data.people[person]
    for day in range(len(line)):
        duty, state = line[day], states[day]
        cost += data.costs[person, day, duty] + step_cost(data, person, day, state, duty)
        short += data.unmet[person, day, duty]
        short += data.step_short[data.table[person, day], state, duty]
    for counter in data.counters[own.first_counter : own.last_counter]:
        count = 0
        for day in range(counter.first, counter.last + 1):
            if line[day] != OFF:
                count += amount(data, person, counter, day, states[day], line[day])
        cost += counter_cost(counter, count)
        if counter.firm_least and count < counter.least:
            short += counter.under * (counter.least - count) / data.short
    return cost, short


@inner_kernel
def add_to_rows(
    data: ProblemData, person: int, day: int, duty: int, times: int, counts: Ints
) -> None:
    """Adds a duty's coefficients, so many times, to `counts[row]`."""
    first = data.first_entry[person, day]
    for entry in range(first[duty], first[duty + 1]):
        counts[data.entries[entry, 0]] += times * data.entries[entry, 1]


@lean_kernel
def score(data: ProblemData, lines: Ints, counts: Ints, states: Ints) -> tuple[float, float, float]:
    """Firm rows broken, shifts short and the penalty of `lines[person, day]`. Fills `counts`."""
    broken, short, cost = 0.0, 0.0, 0.0
    for row in range(len(counts)):
        counts[row] = 0
    for person in range(len(lines)):
        own_cost, own_short = line_cost(data, person, lines[person], states)
        cost, short = cost + own_cost - own_short * data.short, short + own_short
        for day in range(lines.shape[1]):
            add_to_rows(data, person, day, lines[person, day], 1, counts)
    for index in range(len(counts)):
        row = data.rows[index]
        under, over = max(row.least - counts[index], 0.0), max(counts[index] - row.most, 0.0)
        short += under * (row.under + row.uneven * (under - 1) / 2) / data.short * row.firm_least
        broken += over * row.firm_most
        too_few = 0.0 if row.firm_least else under * row.under
        cost += too_few + (0.0 if row.firm_most else over * row.over)
    return broken, short, cost
