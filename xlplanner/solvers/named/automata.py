"""A unit's sequences, as one automaton.

A state is the set of sequences that have begun, and how far each has got: one bit for each step of
each sequence (shift-and matching). States that behave alike are merged. Days on which the duties
match the same steps share a table. Unbroken rest adds a state of its own, numbered in the bits
above those.
"""

from collections.abc import Iterable, Iterator
from functools import cache, partial
from itertools import chain
from typing import NamedTuple

import numpy as np

from xlplanner.constraints.primitives import Level, LongRest, Price, Sequence
from xlplanner.model import Problem
from xlplanner.model.arrays import Flags, Floats, Ints
from xlplanner.solvers.choices import Choices
from xlplanner.solvers.named import long_rest, tuning
from xlplanner.solvers.named.long_rest import RestState
from xlplanner.solvers.named.units import Unit

Sequences = tuple[
    tuple[Choices, tuple[Sequence, ...], tuple[LongRest, ...]], ...
]  # member by member


class Automaton(NamedTuple):
    """One automaton, as the fields of ProblemData, with its own tables numbered from 0."""

    table: Ints
    following: Ints
    step_costs: Floats
    step_short: Floats
    opens: Ints  # [state, days into a weekend]
    starts: dict[int, int]  # from the bits after History to the state


def _as_bits(flags: Flags) -> int:
    return int.from_bytes(np.packbits(flags, bitorder="little").tobytes(), "little")


def _matches(choices: Choices, sequence: Sequence, repeats: bool) -> Iterator[Flags]:
    """For each step, by [day, duty]. One that could lead to none of `ends` never matches."""
    days = np.arange(len(choices.days))
    for left, kind in zip(range(len(sequence.steps) - 1, -1, -1), sequence.steps, strict=True):
        ends = (days + left) % len(days) if repeats else days + left
        useful = np.isin(ends, list(sequence.ends))
        if 2 * len(sequence.ends) > len(days) and left:  # most could, so let days share a table
            useful[:] = True
        yield choices.matching(kind) & useful[:, None]


class Matcher:
    """Finds sequences in a line, day by day. Its lowest bits count, for each kind in `weekend`,
    the days since the last of that kind.
    """

    def __init__(
        self,
        problem: Problem,
        sequences: Sequences,
        pinned: Flags,
        weekend: dict[int, Flags],
        short: float,
    ) -> None:
        self.problem, self.sequences, self.weekend, self.short = problem, sequences, weekend, short
        self.idle = max(map(len, problem.calendar.weekends), default=1) - 1  # bits for each kind
        days, duties = sequences[0][0].paid.shape
        steps = [~kind for kind in weekend.values() for _ in range(self.idle)]
        self.firsts = sum(1 << bit for bit in range(0, len(steps), self.idle or 1))
        self.lasts, self.prices = 0, {}
        for choices, own, _ in sequences:
            for sequence in own:
                self.firsts |= 1 << len(steps)
                steps += _matches(choices, sequence, problem.calendar.repeats)
                self.lasts |= 1 << len(steps) - 1
                self.prices[1 << len(steps) - 1] = sequence.price
        matches = np.array(steps, bool).reshape(-1, days, duties).transpose(1, 2, 0)
        self.width = len(steps) + 1
        rests = [long_rest.days_of(problem.calendar, own, c) for c, _, own in sequences if own]
        rest_days = [tuple(member[day] for member in rests) for day in range(days)]
        self._rest_states: dict[tuple[RestState, ...], int] = {}
        self._numbered: list[tuple[RestState, ...]] = []
        numbers: dict[object, int] = {}
        keys = zip((today.tobytes() for today in matches), pinned.tolist(), rest_days, strict=True)
        self.table = np.array([numbers.setdefault(key, len(numbers)) for key in keys])
        samples = np.unique(self.table, return_index=True)[1]
        self.masks = [[_as_bits(duty) for duty in matches[day]] for day in samples]
        self.pinned = pinned[samples].tolist()
        self.rest_days = [rest_days[day] for day in samples]
        self.price = cache(self._price)
        self.steps = cache(self._steps)

    def after_history(self, unit: Unit) -> int:
        """The bits with which a unit enters the period."""
        problem = self.problem
        longest = max((len(s.steps) for _, own, _ in self.sequences for s in own), default=0)
        days = range(max(problem.known_from, -longest), 0)
        steps = [np.zeros(len(days), bool)] * self.idle * len(self.weekend)
        for member, (_, own, _) in zip(unit.members, self.sequences, strict=True) if days else ():
            past = member.person.known(problem, days)
            steps += [past.matching(kind) for sequence in own for kind in sequence.steps]
        bits = 0
        for today in np.array(steps, bool).T if days else ():
            bits = (bits << 1 | self.firsts) & _as_bits(today) & ~self.lasts
        members = zip(unit.members, self.sequences, strict=True)
        rests = [(member.person, own) for member, (_, _, own) in members if own]
        states = (long_rest.after_history(problem.calendar, own, person) for person, own in rests)
        return bits | self._as_high_bits(tuple(states))

    def _as_high_bits(self, states: tuple[RestState, ...]) -> int:
        if self._rest_states.setdefault(states, len(self._numbered)) == len(self._numbered):
            self._numbered.append(states)
        return self._rest_states[states] << self.width

    def _steps(self, table: int, bits: int) -> list[tuple[int, float, float]]:
        """For each duty: the next bits, the cost, and the shifts short."""
        matched = ((bits << 1 | self.firsts) & mask for mask in self.masks[table])
        pinned = self.pinned[table]
        if not (days := self.rest_days[table]):
            return [(now & ~self.lasts, *self.price(now & self.lasts, pinned)) for now in matched]
        found, states = [], self._numbered[bits >> self.width]
        for duty, now in enumerate(matched):
            after, due = zip(*map(partial(long_rest.step, duty=duty), days, states), strict=True)
            prices = self.price(now & self.lasts, pinned, tuple(chain(*due)))
            found.append((now & ~self.lasts | self._as_high_bits(after), *prices))
        return found

    def _price(
        self, completed: int, pinned: bool, due: tuple[Price, ...] = ()
    ) -> tuple[float, float]:
        by_level = [0.0] * len(Level)
        for level, amount in due:
            by_level[level] += amount
        for bit, price in self.prices.items():
            by_level[price.level] += price.amount * bool(completed & bit)
        broken, short, cost = by_level
        if broken and not pinned:
            return np.inf, 0.0
        return cost + self.short * (short + tuning.FORCED * broken), short

    def _opens(self, bits: int) -> list[int]:
        """For each number of days into a weekend: a bit for each kind that none of them was of."""
        found = [0] * (self.idle + 1)
        for at, kind in enumerate(self.weekend):
            since = ((bits >> at * self.idle) % (1 << self.idle)).bit_count()
            for days in range(since + 1):
                found[days] |= 1 << kind
        return found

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
        opens = np.array([self._opens(bits) for bits in states])
        looks = np.column_stack([steps[..., 1:].reshape(len(states), -1), opens])
        first, merged = _merge_alike(following, looks)
        return Automaton(
            self.table,
            merged[following[first]].swapaxes(0, 1),
            steps[first, ..., 1].swapaxes(0, 1),
            steps[first, ..., 2].swapaxes(0, 1),
            opens[first],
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
