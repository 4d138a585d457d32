"""A unit's sequences, as one automaton.

A state is the set of sequences that have begun, and how far each has got: one bit for each step of
each sequence (shift-and matching). States that behave alike are merged. Days on which the duties
match the same steps share a table.
"""

from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

import numpy as np

from xlplanner.constraints.kinds import DayOptions
from xlplanner.constraints.primitives import Level, Sequence
from xlplanner.model import Problem
from xlplanner.model.arrays import Flags, Floats, Ints
from xlplanner.solvers.choices import Choices
from xlplanner.solvers.named import tuning
from xlplanner.solvers.named.kernels.state import OFF
from xlplanner.solvers.named.units import Unit

Sequences = tuple[tuple[Choices, tuple[Sequence, ...]], ...]  # member by member


class Automaton(NamedTuple):
    """One automaton, as the fields of ProblemData, with its own tables numbered from 0."""

    table: Ints
    following: Ints
    step_costs: Floats
    step_short: Floats
    idle: Ints  # [state]
    starts: dict[int, int]  # from the bits after History to the state


def _as_bits(flags: Flags) -> int:
    return int.from_bytes(np.packbits(flags, bitorder="little").tobytes(), "little")


class Matcher:
    """Finds sequences in a line, day by day. Its lowest `idle` bits count the days off."""

    def __init__(self, sequences: Sequences, pinned: Flags, idle: int, short: float) -> None:
        self.sequences, self.idle, self.short = sequences, idle, short
        days, duties = sequences[0][0].paid.shape
        steps = [np.broadcast_to(np.arange(duties) == OFF, (days, duties))] * idle
        self.firsts, self.lasts, self.prices = 1, 0, {}
        for choices, own in sequences:
            for sequence in own:
                self.firsts |= 1 << len(steps)
                steps += map(choices.matching, sequence.steps)
                steps[-1] = steps[-1] & np.isin(np.arange(days), list(sequence.ends))[:, None]
                self.lasts |= 1 << len(steps) - 1
                self.prices[1 << len(steps) - 1] = sequence.price
        matches = np.array(steps, bool).reshape(-1, days, duties).transpose(1, 2, 0)
        numbers: dict[tuple[bytes, bool], int] = {}
        keys = zip((today.tobytes() for today in matches), pinned.tolist(), strict=True)
        self.table = np.array([numbers.setdefault(key, len(numbers)) for key in keys])
        samples = np.unique(self.table, return_index=True)[1]
        self.masks = [[_as_bits(duty) for duty in matches[day]] for day in samples]
        self.pinned = pinned[samples].tolist()
        self.price = cache(self._price)
        self.steps = cache(self._steps)

    def after_history(self, problem: Problem, unit: Unit) -> int:
        """The bits with which a unit enters the period."""
        longest = max((len(s.steps) for _, own in self.sequences for s in own), default=0)
        days = range(max(problem.known_from, -longest), 0)
        steps = [np.zeros(len(days), bool)] * self.idle
        for member, (_, own) in zip(unit.members, self.sequences, strict=True) if days else ():
            past = DayOptions.of(problem, [member.person.outside[day] for day in days])
            steps += [past.matching(kind) for sequence in own for kind in sequence.steps]
        bits = 0
        for today in np.array(steps, bool).T if days else ():
            bits = (bits << 1 | self.firsts) & _as_bits(today) & ~self.lasts
        return bits

    def _steps(self, table: int, bits: int) -> list[tuple[int, float, float]]:
        """For each duty: the next bits, the cost, and the shifts short."""
        matched = ((bits << 1 | self.firsts) & mask for mask in self.masks[table])
        pinned = self.pinned[table]
        return [(now & ~self.lasts, *self.price(now & self.lasts, pinned)) for now in matched]

    def _price(self, completed: int, pinned: bool) -> tuple[float, float]:
        by_level = [0.0] * len(Level)
        for bit, price in self.prices.items():
            by_level[price.level] += price.amount * bool(completed & bit)
        broken, short, cost = by_level
        if broken and not pinned:
            return np.inf, 0.0
        return cost + self.short * (short + tuning.FORCED * broken), short

    def _reachable(self, starts: Iterable[int], repeats: bool) -> list[int]:
        @cache
        def onward(table: int, today: frozenset[int]) -> frozenset[int]:
            steps = (step for bits in today for step in self.steps(table, bits))
            return frozenset(bits for bits, cost, _ in steps if cost < np.inf)

        first, found = frozenset(starts), set[frozenset[int]]()
        while True:
            found.add(today := first)
            for table in self.table.tolist():
                found.add(today := onward(table, today))
            if not repeats or today <= first:
                return sorted(frozenset().union(*found))
            first |= today

    def automaton(self, starts: set[int], repeats: bool) -> Automaton:
        """The smallest automaton that prices every line from these starts."""
        states = self._reachable(starts, repeats)
        number = {bits: state for state, bits in enumerate(states)}
        steps = np.array(
            [
                [
                    [(number.get(after, 0), *prices) for after, *prices in self.steps(table, bits)]
                    for table in range(len(self.masks))
                ]
                for bits in states
            ]
        )
        following = np.where(steps[..., 1] < np.inf, steps[..., 0], 0).astype(np.int64)
        idle = np.array([(bits % (1 << self.idle)).bit_count() for bits in states])
        looks = np.column_stack([steps[..., 1:].reshape(len(states), -1), idle])
        first, merged = _merge_alike(following, looks)
        return Automaton(
            self.table,
            merged[following[first]].swapaxes(0, 1),
            steps[first, ..., 1].swapaxes(0, 1),
            steps[first, ..., 2].swapaxes(0, 1),
            idle[first],
            {bits: int(merged[number[bits]]) for bits in starts},
        )


def _merge_alike(following: Ints, looks: Floats) -> tuple[Ints, Ints]:
    """One state of each class, and each state's class.

    Moore's algorithm: classes are split until the states in each have the same future.
    """
    classes = 0
    while True:
        _, first, merged = np.unique(looks, axis=0, return_index=True, return_inverse=True)
        if len(first) == classes:
            return first, merged
        classes = len(first)
        looks = np.column_stack([merged, merged[following].reshape(len(merged), -1)])
