"""A beam search for one line. It counts every counter exactly, and keeps the best few labels."""

import numpy as np

from xlplanner.model.arrays import Floats, Ints, Records
from xlplanner.solvers.jit import helper_kernel, inner_kernel
from xlplanner.solvers.named.kernels.graph import Graph
from xlplanner.solvers.named.kernels.lines import counter_cost
from xlplanner.solvers.named.kernels.state import ProblemData
from xlplanner.solvers.records import record

LABEL = record("node level parent duty key", "cost rank")  # a partial line; rank: with cost to go


@helper_kernel
def untracked_estimates(data: ProblemData, tallies: Records) -> Floats:
    """[tally, count so far]: the least that an untracked counter can cost beyond its multiplier."""
    top = 0
    for tally in tallies:
        top = max(top, tally.top)
    estimates = np.zeros((len(tallies), top + 1))
    for index in range(len(tallies)):
        tally, lowest = tallies[index], np.inf
        counter = data.counters[tally.counter]
        for count in range(tally.top, -1, -1) if not tally.stride else range(0):
            cost = counter_cost(counter, tally.fixed + count)
            lowest = min(lowest, cost - counter.multiplier * count)
            estimates[index, count] = lowest + counter.multiplier * count
    return estimates


@inner_kernel
def _place(labels: Records, held: int, key: int, rank: float) -> int:
    """Where a new label goes: over one with its key, in a free place, over the worst, or -1."""
    worst = 0
    for index in range(held):
        if labels[index].key == key:
            return index if rank < labels[index].rank else -1
        if labels[index].rank > labels[worst].rank:
            worst = index
    if held < len(labels):
        return held
    return worst if rank < labels[worst].rank else -1


@inner_kernel
def _join(links: Records, first: int, last: int, labels: Records, offset: int) -> int:
    """Turns these links' targets from keys into labels, drops the rest, and returns their end."""
    end = first
    for index in range(first, last):
        link = links[index]
        for place in range(len(labels)):
            if labels[place].key == link.target:
                kept, end = links[end], end + 1
                kept.day, kept.duty, kept.cost = link.day, link.duty, link.cost
                kept.source, kept.target = link.source, offset + place
                break
    return end


@helper_kernel
def beam_search(
    data: ProblemData, graph: Graph, tallies: Records, days: Ints, table: Floats, estimates: Floats,
    width: int, to_beat: float, line: Ints, links: Records,
) -> float:  # fmt: skip
    """Writes into `line` the best that it finds below `to_beat`, and returns its cost or inf.

    `table[node, level]` and `estimates[tally, count]` are lower bounds on the cost to go.
    As far as `links` has room, it gets each step between the labels kept, and then a day of -1.
    """
    labels = np.zeros((len(days) + 1, width), LABEL)
    counts = np.zeros((2, width, len(tallies)), np.int64)  # of this layer's labels and the next's
    trial, held = np.zeros(len(tallies), np.int64), 1
    linked = 0
    for layer in range(len(days)):
        before, after, kept = counts[layer % 2], counts[1 - layer % 2], 0
        first_link = linked
        for parent in range(held):
            label = labels[layer, parent]
            first, last = graph.first_edge[label.node], graph.first_edge[label.node + 1]
            for edge in graph.edges[first:last]:
                cost = rank = label.cost + edge.cost
                level, reset, key = label.level, 0, edge.target
                for index in range(len(tallies)):
                    tally, count = tallies[index], before[parent, index]
                    counter = data.counters[tally.counter]
                    if tally.first <= layer <= tally.last:
                        added = data.amounts[counter.amounts, days[layer], edge.duty, edge.opens]
                        count, level = count + added, level + added * tally.stride
                    trial[index] = count
                    if count > tally.top:
                        rank = np.inf
                        break
                    if layer == tally.last:
                        due = counter_cost(counter, tally.fixed + count)
                        cost, reset = cost + due, reset + count * tally.stride
                        rank += 0 if tally.stride else due
                    elif layer < tally.last:
                        rank, key = rank + estimates[index, count], key * 1_000_003 + count
                if rank < np.inf:
                    rank += table[edge.target, level]
                if rank < to_beat and linked < len(links) - 1:
                    link, linked = links[linked], linked + 1
                    link.day, link.duty, link.cost = days[layer], edge.duty, cost - label.cost
                    link.source, link.target = layer * width + parent, key
                place = _place(labels[layer + 1], kept, key, rank) if rank < to_beat else -1
                if place >= 0:
                    new, kept = labels[layer + 1, place], max(kept, place + 1)
                    new.node, new.level = edge.target, level - reset
                    new.parent, new.duty = parent, edge.duty
                    new.key, new.cost, new.rank = key, cost, rank
                    for index in range(len(tallies)):
                        after[place, index] = trial[index]
        held = kept
        linked = _join(links, first_link, linked, labels[layer + 1, :kept], (layer + 1) * width)
    if len(links):
        links[linked].day = -1
    if not held:
        return np.inf
    place = 0  # at the last node every counter is closed, so one label is left
    for layer in range(len(days), 0, -1):
        line[days[layer - 1]], place = labels[layer, place].duty, labels[layer, place].parent
    return labels[len(days), 0].cost
