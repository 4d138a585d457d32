"""Who may work with whom, as limits on sums of people's choices."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import combinations, permutations
from typing import NamedTuple

import numpy as np

from xlplanner.constraints.kinds import DayOptions
from xlplanner.constraints.primitives import Apart, Constraints, Level, Primitive, Together
from xlplanner.model import DAY, Calendar

OptionsOf = Callable[[int, int], DayOptions]  # a person's options on a day


class Term(NamedTuple):
    """Counts `factor` if this person makes this choice on this day."""

    person: int
    day: int
    choice: int
    factor: int = 1


class PairRow(NamedTuple):
    """The rule's price is due for each unit by which the terms add up to more than `most`."""

    rule: Primitive
    terms: tuple[Term, ...]
    most: int


def pair_rows(constraints: Constraints, options_of: OptionsOf) -> Iterator[PairRow]:
    """The rows of every Apart and Together."""
    calendar = constraints.problem.calendar
    for apart in constraints.of(Apart):
        rows = _cliques if apart.price.level is Level.FIRM else _overlaps
        for terms in dict.fromkeys(rows(apart, calendar, options_of)):
            if len({term.person for term in terms}) > 1:
                yield PairRow(apart, terms, 1)
    for together in constraints.of(Together):
        for day in range(calendar.days):
            yield from _sharing(constraints, together, day, options_of)


def tied_people(constraints: Constraints) -> list[list[int]]:
    """The groups of people whom firm rules tie together, directly or through others."""
    groups: list[set[int]] = []
    for rule in constraints.shared:
        if isinstance(rule, Apart | Together) and rule.price.level is Level.FIRM:
            tied = set(rule.people).union(*(g for g in groups if not g.isdisjoint(rule.people)))
            groups = [*(group for group in groups if not group <= tied), tied]
    return [sorted(group) for group in groups]


class _Work(NamedTuple):
    term: Term
    start: float  # minutes from the midnight of the day in hand; NaN for a shift without times
    end: float
    name: str | None


def _work(apart: Apart, person: int, day: int, later: int, options_of: OptionsOf) -> list[_Work]:
    options = options_of(person, day)
    starts, ends = (options.start + later * DAY).tolist(), (options.end + later * DAY).tolist()
    return [
        _Work(
            Term(person, day, at),
            starts[at],
            ends[at],
            options.names[at] if options.names else None,
        )
        for at in np.flatnonzero(options.matching(apart.kind)).tolist()
    ]


def _near(calendar: Calendar, day: int, steps: tuple[int, ...]) -> list[tuple[int, int]]:
    days = ((day + step, step) for step in steps)
    return [
        (d % calendar.days, step) for d, step in days if calendar.repeats or 0 <= d < calendar.days
    ]


def _meet(one: _Work, other: _Work) -> bool:
    if np.isnan(one.start) or np.isnan(other.start):
        return (one.term.day, one.name) == (other.term.day, other.name)
    return one.start < other.end and other.start < one.end


def _cliques(apart: Apart, calendar: Calendar, options_of: OptionsOf) -> Iterator[tuple[Term, ...]]:
    """One row for all the people, at each moment when a shift starts."""
    for day in range(calendar.days):
        work = [
            each
            for person in apart.people
            for near, later in _near(calendar, day, (-1, 0))
            for each in _work(apart, person, near, later, options_of)
        ]
        for moment in sorted({each.start for each in work if each.start >= 0}):
            yield tuple(dict.fromkeys(e.term for e in work if e.start <= moment < e.end))
        untimed = defaultdict(list)
        for each in work:
            if np.isnan(each.start) and each.term.day == day:
                untimed[each.name].append(each.term)
        yield from (tuple(dict.fromkeys(terms)) for terms in untimed.values())


def _overlaps(
    apart: Apart, calendar: Calendar, options_of: OptionsOf
) -> Iterator[tuple[Term, ...]]:
    """A priced rule is paid for by the pair of shifts."""
    for first, second in combinations(apart.people, 2):
        for day in range(calendar.days):
            theirs: dict[int, list[_Work]] = defaultdict(list)
            for near, later in _near(calendar, day, (-1, 0, 1)):
                theirs[near] += _work(apart, second, near, later, options_of)
            for one in _work(apart, first, day, 0, options_of):
                for others in theirs.values():
                    yield one.term, *dict.fromkeys(o.term for o in others if _meet(one, o))


def _identities(options: DayOptions) -> list[tuple[object, ...]]:
    """What two people's shifts must have in common to be the same shift."""
    times = np.nan_to_num([options.start, options.end], nan=-1).tolist()
    names = options.names or [None] * len(options.start)
    return list(zip(options.works.tolist(), names, *times, strict=True))


def _sharing(
    constraints: Constraints, together: Together, day: int, options_of: OptionsOf
) -> Iterator[PairRow]:
    identities = {person: _identities(options_of(person, day)) for person in together.people}
    for person, partner in permutations(together.people, 2):
        options = options_of(person, day)
        binds = options.matching(together.kind)
        if absent := constraints.people[partner].absent.get(day):
            binds = binds & ~options.matching(absent)
        theirs = {identity: at for at, identity in enumerate(identities[partner])}
        for choice in np.flatnonzero(binds).tolist():
            same = theirs.get(identities[person][choice])
            shared = () if same is None else (Term(partner, day, same, -1),)
            yield PairRow(together, (Term(person, day, choice), *shared), 0)
