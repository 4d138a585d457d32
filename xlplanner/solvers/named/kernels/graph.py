"""A person's choices on some free days, as a layered graph of their automaton's states.

Days between the free ones keep their duties, and are folded into the edges that cross them. So two
weeks that lie months apart can be re-planned together, and hours can move from one to the other.
"""

from typing import NamedTuple

import numpy as np

from xlplanner.model.arrays import Flags, Floats, Ints, Records
from xlplanner.solvers.jit import helper_kernel, inner_kernel
from xlplanner.solvers.named.kernels.lines import next_state, opens_weekend, step_cost
from xlplanner.solvers.named.kernels.state import ProblemData
from xlplanner.solvers.records import record

EDGE = record("target duty opens", "cost")


class Graph(NamedTuple):
    """A layer of nodes for each free day. A node is a state, and an edge a duty."""

    layers: Ints  # [free day]: its first node; then the single last node, and the count of nodes
    first_edge: Ints  # [node]: where its edges begin
    edges: Records  # EDGE[edge]


@inner_kernel
def _cross(
    data: ProblemData, person: int, line: Ints, states: Ints, state: int, first: int, days: int
) -> tuple[int, float]:
    """The state after so many fixed days from `first`, and how much more they then cost."""
    cost = 0.0
    for step in range(days):
        day = (first + step) % len(line)
        if state == states[day]:  # from here on nothing differs
            return states[(first + days - 1) % len(line) + 1], cost
        cost += step_cost(data, person, day, state, line[day])
        cost -= step_cost(data, person, day, states[day], line[day])
        state = next_state(data, person, day, state, line[day])
    return state, cost


@helper_kernel
def build_graph(
    data: ProblemData,
    person: int,
    line: Ints,
    states: Ints,
    days: Ints,
    prices: Floats,
    offered: Flags,
) -> Graph:
    """The graph of `days`. `offered[layer, duty]` says which duties to consider.

    `line[day]` and `states[day]` are the present duties and states, and `prices` is by [day, duty].
    """
    width, duties, period = data.opens.shape[1], offered.shape[1], len(line)
    layers = np.zeros(len(days) + 2, np.int64)
    first_edge = np.zeros(len(days) * width + 2, np.int64)
    edges = np.empty(len(days) * width * duties, EDGE)
    state_of = np.empty(len(first_edge), np.int64)
    node_of = np.empty(width, np.int64)  # [state]: its node in the next layer
    landing = np.empty(width, np.int64)  # [state]: the state after the fixed days that follow
    crossing = np.empty(width)  # [state]: what those days then cost more
    state_of[0], nodes, count = states[days[0]], 1, 0
    for layer in range(len(days)):
        day, last = days[layer], layer == len(days) - 1
        until = days[layer + 1] if not last else days[0] if data.repeats else period
        fixed = (until - day - 1) % period
        layers[layer + 1] = nodes
        for state in range(width):
            node_of[state] = landing[state] = -1
        for node in range(layers[layer], layers[layer + 1]):
            first_edge[node], state = count, state_of[node]
            opens = opens_weekend(data, person, day, state)
            for duty in range(duties):
                if not offered[layer, duty]:
                    continue
                after = next_state(data, person, day, state, duty)
                if landing[after] < 0:
                    landing[after], crossing[after] = _cross(
                        data, person, line, states, after, day + 1, fixed
                    )
                    if last and data.repeats and landing[after] != states[days[0]]:
                        crossing[after] = np.inf
                cost = prices[day, duty] + step_cost(data, person, day, state, duty)
                cost += crossing[after]
                if cost < np.inf:
                    target = 0 if last else landing[after]
                    if node_of[target] < 0:
                        node_of[target], state_of[nodes], nodes = nodes, target, nodes + 1
                    edge = edges[count]
                    edge.target, edge.cost = node_of[target], cost
                    edge.duty, edge.opens = duty, opens
                    count += 1
    layers[len(days) + 1] = nodes
    first_edge[layers[len(days)]] = count
    return Graph(layers, first_edge, edges)
