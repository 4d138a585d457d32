"""One person's cheapest line at given prices: the step from which every method here is built.

A backward pass over the graph gives the exact cost to go for the tracked counters, with a
multiplier standing in for each of the others. That is a lower bound. Following it forwards is
usually optimal; where an untracked counter spoils that, a beam search that counts everything
exactly is guided by the same table.
"""

import numpy as np

from xlplanner.model.arrays import Flags, Floats, Ints, Records
from xlplanner.solvers.jit import helper_kernel, inner_kernel, kernel
from xlplanner.solvers.named.kernels.beam import beam_search, untracked_estimates
from xlplanner.solvers.named.kernels.graph import build_graph
from xlplanner.solvers.named.kernels.lines import amount, counter_cost, follow, step_cost
from xlplanner.solvers.named.kernels.state import OFF, ProblemData, Workspace
from xlplanner.solvers.named.kernels.table import costs_to_go, follow_table, level_steps
from xlplanner.solvers.named.kernels.tracking import choose_digits, find_tallies
from xlplanner.solvers.records import Record, record

TOLERANCE = 1e-3  # costs closer than this are equal: the table has single precision
# The most of each to use; see also find_tallies. With a margin, the lines that come so near to the
# best are left in Workspace.links.
EFFORT = record("levels duties beam ahead", "margin")


@helper_kernel
def _cheapest_duties(line: Ints, days: Ints, prices: Floats, alike: Ints, most: int) -> Flags:
    """The cheapest few duties of each day, with the present one and the day off.

    Of duties that are alike, only the cheapest can be in a best line.
    """
    duties = prices.shape[1]
    offered = np.zeros((len(days), duties), np.bool_)
    best = np.zeros(duties, np.int64)  # [the first of those alike]: the cheapest of them
    for layer in range(len(days)):
        today, kinds = prices[days[layer]], 0
        for duty in range(duties):
            if alike[duty] == duty or today[duty] < today[best[alike[duty]]]:
                best[alike[duty]] = duty
            kinds += alike[duty] == duty
        for duty in range(duties):
            if best[alike[duty]] != duty:
                continue
            cheaper = 0
            if most < kinds and duty != OFF and alike[duty] != alike[line[days[layer]]]:
                for other in range(1, duties):
                    cheaper += today[other] < today[duty] and best[alike[other]] == other
            offered[layer, duty] = today[duty] < np.inf and cheaper < most
    return offered


@inner_kernel
def _move_multiplier(counter: Record, tally: Record, count: int, beyond_estimate: float) -> None:
    """Moves a multiplier against a count that is too high or too low, in steps that adapt."""
    if beyond_estimate <= TOLERANCE:
        return
    counter.binding = 1
    lower = counter_cost(counter, tally.fixed + count - 1) if count else np.inf
    here = counter_cost(counter, tally.fixed + count)
    push = 1 if here == np.inf or here - lower > counter.multiplier else -1
    counter.step = max(counter.step * (1.5 if push == counter.pushed else 0.5), TOLERANCE)
    moved = counter.multiplier + push * counter.step
    if moved * counter.multiplier < 0 and not counter.unfair:
        moved, counter.step = 0.0, abs(counter.multiplier)
    counter.multiplier, counter.pushed = max(min(moved, 1e5), -1e5), push
    counter.step = min(counter.step, 1e4)


@inner_kernel
def _present_cost(
    data: ProblemData,
    person: int,
    line: Ints,
    states: Ints,
    days: Ints,
    prices: Floats,
    tallies: Records,
) -> float:
    cost = 0.0
    for day in days:
        cost += prices[day, line[day]] + step_cost(data, person, day, states[day], line[day])
    for tally in tallies:
        counter, count = data.counters[tally.counter], tally.fixed
        for day in days[tally.first : tally.last + 1]:
            count += amount(data, person, counter, day, states[day], line[day])
        cost += counter_cost(counter, count)
    return cost


@kernel
def best_line(
    data: ProblemData, space: Workspace, person: int, line: Ints, days: Ints, effort: Record
) -> tuple[float, float]:
    """Leaves in `space.line` the cheapest line that differs from `line` only on `days`.

    Returns its cost on those days and, if every duty was considered, a lower bound.
    """
    states = np.empty(len(line) + 1, np.int64)
    follow(data, person, line, states)
    offered = _cheapest_duties(line, days, space.prices, data.alike, effort.duties)
    tallies = find_tallies(data, person, line, states, days, offered, effort.ahead)
    best = _present_cost(data, person, line, states, days, space.prices, tallies)
    graph = build_graph(data, person, line, states, days, space.prices, offered)
    nodes = graph.layers[-1]
    for day in range(len(line)):
        space.line[day] = line[day]
    if nodes == graph.layers[-2]:
        return best, np.inf

    levels = choose_digits(data, tallies, min(effort.levels, len(space.table) // nodes))
    table = space.table[: nodes * levels].reshape(nodes, levels)
    moves, extras = level_steps(data, tallies, days, offered.shape[1])
    costs_to_go(data, graph, tallies, moves, extras, table)
    estimates = untracked_estimates(data, tallies)
    bound = table[0, 0] + 0.0
    for index in range(len(tallies)):
        bound += estimates[index, 0]
    if bound >= best - TOLERANCE and not effort.margin:
        return best, bound

    trial = line.copy()
    cost, counts = follow_table(data, graph, tallies, days, moves, extras, table, trial)
    if cost < best:
        best = cost
        for day in days:
            space.line[day] = trial[day]
    if effort.margin or best > bound + TOLERANCE * (1 + abs(bound) / 100):
        beam, to_beat = effort.beam, best + effort.margin - TOLERANCE
        links = space.links[: len(space.links) if effort.margin else 0]
        cost = beam_search(
            data, graph, tallies, days, table, estimates, beam, to_beat, space.line, links
        )
        best = min(best, cost)
    for index in range(len(tallies)):
        tally, count = tallies[index], counts[index]
        counter = data.counters[tally.counter]
        if not tally.stride:
            spent = counter_cost(counter, tally.fixed + count) - counter.multiplier * count
            _move_multiplier(counter, tally, count, spent - estimates[index, 0])
    return best, bound
