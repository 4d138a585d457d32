"""The backward pass: the cost to go from each node and level, and the line that follows it."""

import numpy as np

from xlplanner.model.arrays import Floats, Ints, Records
from xlplanner.solvers.jit import helper_kernel, inner_kernel
from xlplanner.solvers.named.kernels.graph import Graph
from xlplanner.solvers.named.kernels.lines import counter_cost
from xlplanner.solvers.named.kernels.state import ProblemData
from xlplanner.solvers.records import Record


@helper_kernel
def level_steps(
    data: ProblemData, tallies: Records, days: Ints, duties: int
) -> tuple[Ints, Floats]:
    """By [layer, duty, opens a weekend]: the move in level, and the multipliers' price."""
    shape = len(days), duties, data.amounts.shape[3]
    moves, extras = np.zeros(shape, np.int64), np.zeros(shape)
    for tally in tallies:
        counter = data.counters[tally.counter]
        if not (tally.stride or counter.multiplier):
            continue
        for layer in range(tally.first, tally.last + 1):
            for duty in range(duties):
                for opens in range(shape[2]):
                    added = data.amounts[counter.amounts, days[layer], duty, opens]
                    moves[layer, duty, opens] += added * tally.stride
                    extras[layer, duty, opens] += 0 if tally.stride else added * counter.multiplier
    return moves, extras


@inner_kernel
def _close(data: ProblemData, tally: Record, values: Floats) -> None:
    """Charges a counter that ends here, and resets its digit for the next in its family."""
    counter, block = data.counters[tally.counter], tally.stride * tally.radix
    for digit in range(tally.radix - 1, -1, -1):
        due = counter_cost(counter, tally.fixed + digit) if digit <= tally.top else np.inf
        cost = np.float32(due)
        for start in range(0, len(values), block):
            for level in range(start, start + tally.stride):
                values[level + digit * tally.stride] = values[level] + cost


@helper_kernel
def costs_to_go(
    data: ProblemData, graph: Graph, tallies: Records, moves: Ints, extras: Floats, table: Floats
) -> None:
    """Fills `table[node, level]` with the least cost from there to the end."""
    levels, layers = table.shape[1], graph.layers
    spare = np.zeros(levels, np.float32)
    for tally in tallies:
        if tally.stride:
            block = tally.stride * tally.radix
            for start in range(0, levels, block):
                for level in range(block - tally.stride * tally.largest, block):
                    spare[start + level] = np.inf
    for level in range(levels):
        table[layers[len(moves)], level] = 0
    for layer in range(len(moves) - 1, -1, -1):
        for tally in tallies:
            if tally.stride and tally.last == layer:
                for node in range(layers[layer + 1], layers[layer + 2]):
                    _close(data, tally, table[node])
        for node in range(layers[layer], layers[layer + 1]):
            best = table[node]
            for level in range(levels):
                best[level] = np.inf
            for edge in graph.edges[graph.first_edge[node] : graph.first_edge[node + 1]]:
                cost = np.float32(edge.cost + extras[layer, edge.duty, edge.opens])
                onward = table[edge.target, moves[layer, edge.duty, edge.opens] :]
                for level in range(len(onward)):
                    through = onward[level] + cost
                    best[level] = through if through < best[level] else best[level]
            for level in range(levels):
                best[level] += spare[level]


@helper_kernel
def follow_table(
    data: ProblemData,
    graph: Graph,
    tallies: Records,
    days: Ints,
    moves: Ints,
    extras: Floats,
    table: Floats,
    line: Ints,
) -> tuple[float, Ints]:
    """Writes the table's best line into `line`. Returns its true cost, and each tally's count."""
    counts, node, level, cost = np.zeros(len(tallies), np.int64), 0, 0, 0.0
    for layer in range(len(days)):
        chosen, lowest = graph.first_edge[node], np.inf
        for index in range(graph.first_edge[node], graph.first_edge[node + 1]):
            edge = graph.edges[index]
            onward = table[edge.target, level + moves[layer, edge.duty, edge.opens]]
            through = edge.cost + extras[layer, edge.duty, edge.opens] + onward
            if through < lowest:
                chosen, lowest = index, through
        edge = graph.edges[chosen]
        line[days[layer]], node, cost = edge.duty, edge.target, cost + edge.cost
        level += moves[layer, edge.duty, edge.opens]
        for index in range(len(tallies)):
            tally = tallies[index]
            counter = data.counters[tally.counter]
            if tally.first <= layer <= tally.last:
                counts[index] += data.amounts[counter.amounts, days[layer], edge.duty, edge.opens]
            if layer == tally.last:
                cost += counter_cost(counter, tally.fixed + counts[index])
                level -= counts[index] * tally.stride
    return cost, counts
