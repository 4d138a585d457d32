"""The packing engine (Horio and Suzuki, section 2). It knows activities and resources, not rules.

A *cell* is one resource at one time, and a *placing* is one kind of activity at one time.
"""

from typing import NamedTuple

import numpy as np

from xlplanner.model.arrays import Floats, Ints
from xlplanner.solvers.jit import helper_kernel, inner_kernel, kernel
from xlplanner.solvers.rng import Rng, fraction

TENURE = 6  # steps, give or take, for which what was just done is not undone


class Packing(NamedTuple):
    """The resources, what each placing consumes of them, and the placings made so far."""

    available: Ints  # [cell]: what is left
    first_use: Ints  # [placing]: where its consumption is listed in
    uses: Ints  # [use, cell | amount]
    first_user: Ints  # [cell]: where the placings that consume it are listed in
    users: Ints
    costs: Floats  # [kind, time]: the soft constraints' evaluation, from 0 to 1; infinite if barred
    waiting: Ints  # [kind]: how many are yet to be placed
    placed: Ints  # [placing]
    best: Ints  # the fullest `placed` so far
    conflicts: Floats  # [kind]: how often it has found no room
    frozen_until: Ints  # [placing]: a step


@inner_kernel
def _consume(p: Packing, placing: int, times: int) -> None:
    for use in range(p.first_use[placing], p.first_use[placing + 1]):
        p.available[p.uses[use, 0]] -= times * p.uses[use, 1]
    p.placed[placing] += times


@inner_kernel
def _overdrawn(p: Packing, placing: int) -> tuple[int, int]:
    """How many of the cells that it consumes are overdrawn, and one of them."""
    found, cell = 0, -1
    for use in range(p.first_use[placing], p.first_use[placing + 1]):
        if p.available[p.uses[use, 0]] < 0:
            found, cell = found + 1, p.uses[use, 0]
    return found, cell


@inner_kernel
def _room(p: Packing, kind: int) -> int:
    """At how many times its consumption pattern fits inside the available one."""
    room, times = 0, p.costs.shape[1]
    for time in range(times):
        fits = p.costs[kind, time] < np.inf
        for use in range(p.first_use[kind * times + time], p.first_use[kind * times + time + 1]):
            fits = fits and p.uses[use, 1] <= p.available[p.uses[use, 0]]
        room += fits
    return room


@helper_kernel
def _next_activity(p: Packing, rng: Rng) -> int:
    """The priority rule: the least room to spare first; among those with none, any."""
    chosen, least = -1, np.inf
    for kind in range(len(p.waiting)):
        if p.waiting[kind]:
            spare = _room(p, kind) / p.waiting[kind] + fraction(rng)
            if spare < least:
                chosen, least = kind, spare
    return chosen


@helper_kernel
def _make_room(p: Packing, rng: Rng, placing: int, step: int, undone: Ints) -> tuple[int, float]:
    """Places it, taking back whatever is in its way. Returns how many, and at what price."""
    count, price, times = 0, 0.0, p.costs.shape[1]
    _consume(p, placing, 1)
    overdrawn, cell = _overdrawn(p, placing)
    while overdrawn:
        chosen, best = -1, -np.inf
        for user in p.users[p.first_user[cell] : p.first_user[cell + 1]]:
            if p.placed[user] and user != placing and p.frozen_until[user] <= step:
                merit = (_overdrawn(p, user)[0] + fraction(rng) / 2) / p.conflicts[user // times]
                if merit > best:
                    chosen, best = user, merit
        if chosen < 0:
            return count, np.inf
        _consume(p, chosen, -1)
        undone[count], count, price = chosen, count + 1, price + p.conflicts[chosen // times]
        overdrawn, cell = _overdrawn(p, placing)
    return count, price


@kernel
def pack(p: Packing, rng: Rng, first_step: int, steps: int) -> int:
    """Places activities one at a time, and returns the fewest that were ever left waiting.

    When one fits nowhere, the search backtracks over just the placings that are in its way.
    """
    times = p.costs.shape[1]
    undone, kept = np.zeros(len(p.placed), np.int64), np.zeros(len(p.placed), np.int64)
    total = p.waiting.sum() + p.placed.sum()
    fewest = total - p.best.sum()
    for step in range(first_step, first_step + steps):
        kind = _next_activity(p, rng)
        if kind < 0:
            break
        chosen, lowest, blockers = -1, np.inf, 0
        for time in range(times):
            placing = kind * times + time
            free = not p.placed[placing] and p.frozen_until[placing] <= step
            if free and p.costs[kind, time] < np.inf:
                count, price = _make_room(p, rng, placing, step, undone)
                price += (p.costs[kind, time] + fraction(rng) / 10) / 2
                if price < lowest:
                    chosen, lowest, blockers = placing, price, count
                    undone, kept = kept, undone
                for index in range(count):
                    _consume(p, (kept if chosen == placing else undone)[index], 1)
                _consume(p, placing, -1)
        p.conflicts[kind] += blockers > 0
        if chosen >= 0:
            for blocker in kept[:blockers]:
                _consume(p, blocker, -1)
                p.waiting[blocker // times] += 1
                p.frozen_until[blocker] = step + 1 + TENURE * 2 * fraction(rng)
            _consume(p, chosen, 1)
            p.waiting[kind] -= 1
            p.frozen_until[chosen] = step + 2 * (blockers > 0)
        if p.waiting.sum() < fewest:
            fewest = p.waiting.sum()
            for placing in range(len(p.placed)):
                p.best[placing] = p.placed[placing]
    return fewest
