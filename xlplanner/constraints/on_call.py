"""Beside flexible shifts, on-call duties are settled first, and the shifts are drawn around them.

This splits the primitives between those two stages.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache

from xlplanner.constraints.day_options import DayOptions
from xlplanner.constraints.kinds import ANY_DAY, NO_DAY, OFF, DayKind, any_of
from xlplanner.constraints.primitives import (
    Constraints,
    DayCost,
    Level,
    Personal,
    Primitive,
    Sequence,
)
from xlplanner.model import Problem, Roster

JOINS = ("not", "all", "any")


def _tests(kind: DayKind) -> Iterator[DayKind]:
    """The simple kinds that a kind is made of."""
    if kind.test not in JOINS:
        yield kind
    for part in kind.arguments if kind.test in JOINS else ():
        yield from _tests(part)


def _tests_in(primitive: Primitive) -> list[DayKind]:
    kinds = getattr(primitive, "steps", None) or [
        getattr(primitive, n, None) for n in ("kind", "calls")
    ]
    return [test for kind in kinds if kind for test in _tests(kind)]


def is_about_calls(primitive: Primitive) -> bool:
    """Whether a primitive looks at on-call duties at all."""
    return any(test.test == "call" for test in _tests_in(primitive))


def calls_alone(constraints: Constraints) -> Constraints:
    """The first stage: a plan of named duties in which nobody has a shift."""

    def holds(primitive: Primitive) -> bool:
        """Not a sequence that a shift could mend."""
        tests = _tests_in(primitive)
        is_mixed = isinstance(primitive, Sequence) and any(test.test != "call" for test in tests)
        may_mend = is_mixed and (primitive.price.level is Level.SHORT or OFF in tests)
        return is_about_calls(primitive) and not may_mend

    problem = constraints.problem
    published = problem.published and Roster(calls=problem.published.calls)
    return replace(
        constraints.keeping(holds), problem=replace(problem, demand=None, published=published)
    )


def around_calls(constraints: Constraints, calls: Roster) -> Constraints:
    """The second stage: the primitives of the shifts, given everyone's on-call duties."""
    problem = constraints.problem
    people = (
        replace(person, primitives=tuple(_around(problem, person, calls)))
        for person in constraints.people
    )
    shared = tuple(each for each in constraints.shared if not is_about_calls(each))
    published = problem.published and Roster(problem.published.shifts)
    return Constraints(
        replace(problem, published=published), tuple(people), shared, constraints.shift_limits
    )


def _around(problem: Problem, person: Personal, calls: Roster) -> Iterator[Primitive]:
    calendar = problem.calendar

    @cache
    def options(day: int) -> DayOptions:
        day = day % calendar.days if calendar.repeats else day
        call = person.past_calls.get(day) or calls.on_call.on(person.name, day)
        return DayOptions.of(problem, [None], [call])

    def on(day: int, kind: DayKind) -> DayKind:
        return _given(kind, lambda call: bool(options(day).matching(call)[0]))

    for primitive in person.primitives:
        if not is_about_calls(primitive):
            yield primitive
        elif isinstance(primitive, DayCost | Sequence):
            steps = (primitive.kind,) if isinstance(primitive, DayCost) else primitive.steps
            ends = defaultdict[tuple[DayKind, ...], list[int]](list)
            for end in primitive.days if isinstance(primitive, DayCost) else primitive.ends:
                ends[
                    tuple(on(d, kind) for d, kind in enumerate(steps, end + 1 - len(steps)))
                ].append(end)
            for left, days in ends.items():
                if NO_DAY in left or set(left) == {ANY_DAY}:
                    continue  # no shift makes any difference
                if set(left[:-1]) <= {ANY_DAY}:
                    yield DayCost(primitive.source, primitive.price, tuple(days), left[-1])
                else:
                    yield Sequence(primitive.source, primitive.price, left, tuple(days))


def _given(kind: DayKind, holds: Callable[[DayKind], bool]) -> DayKind:
    """What is left of a kind once its tests of the on-call duty are answered."""
    if kind.test not in JOINS:
        return kind if kind.test != "call" else ANY_DAY if holds(kind) else NO_DAY
    parts = [_given(part, holds) for part in kind.arguments]
    if kind.test == "not":
        return NO_DAY if parts[0] == ANY_DAY else ~parts[0]
    decisive, idle = (NO_DAY, ANY_DAY) if kind.test == "all" else (ANY_DAY, NO_DAY)
    if decisive in parts or not (parts := [part for part in parts if part != idle]):
        return decisive if parts else idle
    return (
        parts[0]
        if len(parts) == 1
        else parts[0] & parts[1]
        if kind.test == "all"
        else any_of(parts)
    )
