"""Puts the arcs of a flow in order. Any Euler tour will do, and some are better than others."""

from collections import defaultdict

import numpy as np

from xlplanner.model.arrays import Ints
from xlplanner.solvers.rotation.flow import Arc, Node
from xlplanner.solvers.rotation.rows import Rows
from xlplanner.solvers.run import Run

TRIES = 300  # swaps in a row that gain nothing
MOST_TRIES = 4_000


def best_tour(arcs: list[Arc], rows: Rows, run: Run) -> Ints:
    """The duties of a tour that suits the rows which depend on the order of the weeks."""
    random = np.random.default_rng(run.seed)
    tour = _euler_tour([arcs[at] for at in random.permutation(len(arcs))])
    numbers: dict[Node, int] = {}
    steps = np.array([(numbers.setdefault(arc.tail, len(numbers)), arc.duty) for arc in tour])
    moving = [row for row in rows.all if row.moves > 1 and not row.is_weekly]
    best, idle = rows.score(steps[:, 1], moving), 0
    for _ in range(MOST_TRIES):
        if (idle := idle + 1) > TRIES or run.should_stop():
            break
        if (other := _swapped(steps, random)) is not None:
            score = rows.score(other[:, 1], moving)
            idle *= score >= best
            steps, best = (other, score) if score <= best else (steps, best)
    return steps[:, 1]


def _euler_tour(arcs: list[Arc]) -> list[Arc]:
    """Hierholzer's algorithm, from a node on the first weekday."""
    leaving = defaultdict(list)
    for arc in arcs:
        leaving[arc.tail].append(arc)
    path, tour = [leaving[min(leaving)].pop()], []
    while path:
        if onward := leaving[path[-1].head]:
            path.append(onward.pop())
        else:
            tour.append(path.pop())
    return tour[::-1]


def _swapped(steps: Ints, random: np.random.Generator) -> Ints | None:
    """The tour with two stretches exchanged that run between the same two nodes, if some are."""
    nodes = steps[:, 0]
    first = int(random.integers(len(nodes)))
    if not len(again := np.flatnonzero(nodes[first + 1 :] == nodes[first])):
        return None
    third = first + 1 + int(random.choice(again))
    second = int(random.integers(first + 1, third + 1))
    later = np.append(nodes, nodes[0])[third + 1 :]
    if not len(again := np.flatnonzero(later == nodes[second])):
        return None
    fourth = third + 1 + int(random.choice(again))
    head, one, between, other, tail = np.split(steps, [first, second, third, fourth])
    return np.concatenate([head, other, between, one, tail])
