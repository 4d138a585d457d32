"""The rules on a person's sequence of duties, as one automaton.

Each rule is a small memory and a step; the automaton is every combination of memories that a line
can reach, with those that behave alike merged. People with the same rules share one.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from xlplanner.model import DAY, Person, Problem, RuleKind, ShiftType
from xlplanner.policy.prices import BLOCK_PRICE
from xlplanner.solvers.named.duties import duties_of
from xlplanner.solvers.named.kernels.state import OFF
from xlplanner.solvers.records import Array

RUN_RULES = (RuleKind.MAX_IN_A_ROW, RuleKind.DAYS_BETWEEN_RUNS, RuleKind.DAYS_OFF_AFTER)
OTHER = -1  # a duty in History that is none of today's named shifts


class RunRule(NamedTuple):
    kind: RuleKind
    duties: frozenset[int]
    value: int
    price: float


class Memory(NamedTuple):
    last: int = OFF  # the last shift, while it can still bar another
    run: int = 0  # days worked in a row, or minus the days off; 0 before the first known day
    whole: bool = False  # whether that run began on a known day
    counts: tuple[int, ...] = ()  # per rule: the run's length, or the days since its last shift


@dataclass(frozen=True)
class Sequence:
    """Everything that decides a person's automaton."""

    most_in_a_row: int | None
    least_in_a_row: int
    least_off: int
    rules: tuple[RunRule, ...]
    # Per variant: (a shift, days later, a shift that it bars then).
    barred: tuple[frozenset[tuple[int, int, int]], ...]
    remembered: int  # days off that must be told apart
    block_price: float

    @property
    def fresh(self) -> Memory:
        counts = (
            0 if rule.kind is RuleKind.MAX_IN_A_ROW else rule.value + 1 for rule in self.rules
        )
        return Memory(counts=tuple(counts))

    def step(self, memory: Memory, duty: int, variant: int = 0) -> tuple[Memory, float, int]:
        """The next memory, the toll, and the days by which a run that ends here was too short."""
        last, run, whole, _ = memory
        works, lacking = duty != OFF, 0
        toll = self.block_price * (works and (run <= 0 or duty != last))
        if (last, max(-run, 0) + 1, duty) in self.barred[variant]:
            toll = np.inf
        if run and (run > 0) != works:
            if whole and 0 < run < self.least_in_a_row:
                lacking = self.least_in_a_row - run
            if whole and 0 < -run < self.least_off:
                toll = np.inf
            run, whole = 0, True
        run += 1 if works else -1
        if self.most_in_a_row is not None and run > self.most_in_a_row:
            toll = np.inf
        longest = max(self.most_in_a_row or 0, self.least_in_a_row, 1)
        run = max(min(run, longest), -self.remembered)
        whole = whole and abs(run) < (self.least_in_a_row if works else self.least_off)
        last = duty if works else last if run > -self.remembered else OFF
        counts = []
        for rule, count in zip(self.rules, memory.counts, strict=True):
            count, broken = _run_step(rule, count, duty)
            counts.append(count)
            toll += rule.price if broken else 0
        return Memory(last, run, whole, tuple(counts)), toll, lacking


def _run_step(rule: RunRule, count: int, duty: int) -> tuple[int, bool]:
    inside = duty in rule.duties
    if rule.kind is RuleKind.MAX_IN_A_ROW:
        return (min(count + 1, rule.value) if inside else 0), inside and count >= rule.value
    counts_as_work = inside or (duty != OFF and rule.kind is RuleKind.DAYS_OFF_AFTER)
    too_soon = counts_as_work and count <= rule.value and not (inside and count == 1)
    return (1 if inside else min(count + 1, rule.value + 1)), too_soon


def clock_variants(problem: Problem) -> tuple[Array, list[int]]:
    """Each day's variant, and a day that has each: days near a clock change have their own."""
    calendar = problem.calendar
    seen: dict[tuple[int, ...], int] = {}
    keys = []
    for day in range(calendar.days):
        lengths = tuple(calendar.elapsed(d * DAY, (d + 1) * DAY) for d in range(day - 7, day + 1))
        keys.append(seen.setdefault(lengths, day))
    days = list(seen.values())
    return np.array([days.index(key) for key in keys], np.int64), days


def barred_pairs(problem: Problem, rest: int, day: int) -> frozenset[tuple[int, int, int]]:
    def pairs(before: ShiftType, after: ShiftType) -> Iterator[int]:
        if after.name in before.cannot_be_followed_by:
            yield 1
        if before.end is not None and after.start is not None:
            for apart in range(1, rest // DAY + 4):
                ended, starts = (day - apart) * DAY + before.end, day * DAY + after.start
                if problem.calendar.elapsed(ended, starts) < rest:
                    yield apart

    named = list(enumerate(problem.shift_types, 1))
    return frozenset(
        (a, apart, b) for a, before in named for b, after in named for apart in pairs(before, after)
    )


def sequence_of(
    problem: Problem, person: Person, barred: tuple[frozenset[tuple[int, int, int]], ...]
) -> Sequence:
    contract = person.contract
    rules = tuple(
        RunRule(
            rule.kind,
            duties_of(problem, rule.shifts) | (set() if rule.shifts else {OTHER}),
            rule.value,
            np.inf if rule.weight is None else rule.weight,
        )
        for rule in problem.rules_of(person.name)
        if rule.kind in RUN_RULES
    )
    least_off = contract.min_days_off_in_a_row or 0
    farthest = max((apart for pairs in barred for _, apart, _ in pairs), default=1)
    remembered = max(least_off, farthest, len(problem.calendar.weekend_days) - 1)
    return Sequence(
        contract.max_days_in_a_row,
        contract.min_days_in_a_row or 0,
        least_off,
        rules,
        barred,
        remembered,
        problem.weights.steadiness * BLOCK_PRICE,
    )


@dataclass(frozen=True)
class Automaton:
    following: Array  # [variant, state, duty]
    tolls: Array
    lacking: Array
    idle: Array  # [state]
    starts: dict[Memory, int]


def build(sequence: Sequence, starts: set[Memory], duties: int) -> Automaton:
    memories = sorted(starts)
    index = {memory: state for state, memory in enumerate(memories)}
    steps = []
    for memory in memories:  # it grows as new memories are reached
        for variant in range(len(sequence.barred)):
            for duty in range(duties):
                after, toll, lacking = sequence.step(memory, duty, variant)
                if after not in index:
                    index[after] = len(memories)
                    memories.append(after)
                steps.append((index[after], toll, lacking))
    table = np.array(steps).reshape(len(memories), -1, duties, 3)
    following, idle = table[..., 0].astype(np.int64), np.array([max(-m.run, 0) for m in memories])

    looks = np.column_stack([table[..., 1:].reshape(len(memories), -1), idle])
    first, merged = _merge_alike(following, looks)
    return Automaton(
        merged[following[first]].swapaxes(0, 1),
        table[first, ..., 1].swapaxes(0, 1),
        table[first, ..., 2].swapaxes(0, 1),
        idle[first],
        {memory: int(merged[index[memory]]) for memory in starts},
    )


def _merge_alike(following: Array, looks: Array) -> tuple[Array, Array]:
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
