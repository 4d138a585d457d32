"""Activities and resources as the packing engine's flat arrays."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from xlplanner.model import Problem
from xlplanner.model.arrays import Floats, Ints
from xlplanner.solvers.named.rcpsp.kernels.packing import Packing
from xlplanner.solvers.named.rcpsp.resources import Resource


class Kind(NamedTuple):
    """Activities that are all alike: so many of one person's duties."""

    person: int
    duty: int
    number: int
    costs: Floats  # [day]; infinite where it cannot go


def lay_out(problem: Problem, kinds: list[Kind], resources: list[Resource]) -> Packing:
    """A packing with every activity still to be placed."""
    days = np.arange(problem.calendar.days)
    patterns = (pattern for resource in resources for pattern in resource.consumed.values())
    margin = max(abs(after) for pattern in patterns for after in pattern)  # days either side
    width, kinds_of = len(days) + 2 * margin, defaultdict(list)
    for index, kind in enumerate(kinds):
        kinds_of[kind.person, kind.duty].append(index)

    uses = []
    for number, resource in enumerate(resources):
        for duty, pattern in resource.consumed.items():
            for after, amount in pattern.items():
                times = (days + after) % len(days) if problem.calendar.repeats else days + after
                amounts = np.full(len(days), amount)
                if resource.pooled is not None:
                    times, amounts = 0 * days, amounts * resource.pooled
                cells = number * width + margin + times
                uses += [(kind * len(days) + days, cells, amounts) for kind in kinds_of[duty]]
    entries = np.concatenate(uses, axis=1, dtype=np.int64)
    placing, cell, amount_used = entries[:, entries[2] > 0]
    by_placing, by_cell = np.argsort(placing, kind="stable"), np.argsort(cell, kind="stable")

    costs = np.array([kind.costs for kind in kinds], float)
    costs -= costs.min(initial=0)
    available = [_available(resource, margin) for resource in resources]
    return Packing(
        available=np.concatenate(available, dtype=np.int64),
        first_use=np.searchsorted(placing[by_placing], np.arange(costs.size + 1)),
        uses=np.column_stack([cell, amount_used])[by_placing],
        first_user=np.searchsorted(cell[by_cell], np.arange(len(resources) * width + 1)),
        users=placing[by_cell],
        costs=costs / costs[costs < np.inf].max(initial=1),
        waiting=np.array([kind.number for kind in kinds], np.int64),
        placed=np.zeros(costs.size, np.int64),
        best=np.zeros(costs.size, np.int64),
        conflicts=np.ones(len(kinds)),
        frozen_until=np.zeros(costs.size, np.int64),
    )


def _available(resource: Resource, margin: int) -> Ints:
    """With so many days more at either end, and less what History consumed."""
    left = np.pad(resource.available, margin, mode="edge")
    for day, amount in resource.used_before.items():
        if day >= -margin:
            left[margin + day] -= amount
    return np.maximum(left, 0)
