"""Who may work with whom and who must be present, as limits on sums of people's choices."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import cache
from itertools import combinations, pairwise, permutations
from typing import NamedTuple

import numpy as np

from xlplanner.constraints.day_options import DayOptions
from xlplanner.constraints.kinds import UNTIMED, WORKS, DayKind, covering, named
from xlplanner.constraints.primitives import (
    Accompanied,
    Apart,
    Constraints,
    CoverRow,
    Level,
    Presence,
    Price,
    Primitive,
    Together,
)
from xlplanner.model import DAY, Calendar, Problem
from xlplanner.model.arrays import Flags, Floats

Tie = Apart | Together | Accompanied
OptionsOf = Callable[[int, int], DayOptions]  # a person's options on a day


class Term(NamedTuple):
    """Counts `factor` if this person makes one of these choices on this day."""

    person: int
    day: int
    choices: tuple[int, ...]
    factor: int = 1


class PairRow(NamedTuple):
    """The rule's price is due for each unit by which the terms add up to more than `most`."""

    rule: Primitive
    terms: tuple[Term, ...]
    most: int


def pair_rows(constraints: Constraints, options_of: OptionsOf) -> Iterator[PairRow]:
    """The rows of every Apart, Together and Accompanied."""
    ties = [rule for rule in constraints.shared if isinstance(rule, Tie)]
    of_shifts = tuple(rule for rule in ties if rule.kind.test != "call")
    yield from _pair_rows(replace(constraints, shared=of_shifts), options_of)
    if calls := [replace(r, kind=r.kind.arguments[0]) for r in ties if r.kind.test == "call"]:
        people = tuple(replace(person, outside=person.past_calls) for person in constraints.people)
        as_shifts = cache(lambda person, day: options_of(person, day).without_shifts())
        yield from _pair_rows(replace(constraints, people=people, shared=tuple(calls)), as_shifts)


def _pair_rows(constraints: Constraints, options_of: OptionsOf) -> Iterator[PairRow]:
    calendar = constraints.problem.calendar
    for rule in constraints.of(Accompanied):
        for day in rule.days:
            yield from _accompanying(constraints, rule, day, options_of)
    for apart in constraints.of(Apart):
        rows = _cliques if apart.price.level is Level.FIRM else _overlaps
        for terms in dict.fromkeys(rows(apart, calendar, options_of)):
            if len({term.person for term in terms}) > 1:
                yield PairRow(apart, terms, 1)
    for together in constraints.of(Together):
        for day in together.days:
            yield from _sharing(constraints, together, day, options_of)


def is_a_crew(problem: Problem, rule: Together) -> bool:
    """Whether its people make one choice a day between them. Posts and calls are their own."""
    always = rule.kind == WORKS and len(rule.days) == problem.calendar.days
    differ = any(problem.posts.values()) or problem.call_types
    return rule.price.level is Level.FIRM and always and not differ


def tied_people(
    constraints: Constraints, sorts: tuple[type[Tie], ...] = (Apart, Together, Accompanied)
) -> list[list[int]]:
    """The groups of people whom firm rules tie together, directly or through others."""
    groups: list[set[int]] = []
    for rule in constraints.shared:
        if isinstance(rule, sorts) and rule.price.level is Level.FIRM:
            people = {*rule.people, *(rule.partners if isinstance(rule, Accompanied) else ())}
            tied = people.union(*(group for group in groups if not group.isdisjoint(people)))
            groups = [*(group for group in groups if not group <= tied), tied]
    return [sorted(group) for group in groups]


class _Work(NamedTuple):
    term: Term
    parts: list[tuple[float, float]]  # minutes from the midnight of the day in hand; or no times
    name: str | None


def _work(apart: Apart, person: int, day: int, later: int, options_of: OptionsOf) -> list[_Work]:
    options = options_of(person, day)
    times = [
        ((p.start + later * DAY).tolist(), (p.end + later * DAY).tolist()) for p in options.parts
    ]
    return [
        _Work(
            Term(person, day, (at,)),
            [(starts[at], ends[at]) for starts, ends in times if starts[at] < ends[at]],
            options.names[at] if options.names else None,
        )
        for at in np.flatnonzero(options.matching(apart.kind)).tolist()
        if day in apart.days
    ]


def _near(calendar: Calendar, day: int, steps: tuple[int, ...]) -> list[tuple[int, int]]:
    days = ((day + step, step) for step in steps)
    return [
        (d % calendar.days, step) for d, step in days if calendar.repeats or 0 <= d < calendar.days
    ]


def _meet(one: _Work, other: _Work) -> bool:
    if not (one.parts and other.parts):
        return (one.term.day, one.name) == (other.term.day, other.name)
    return any(a < d and c < b for a, b in one.parts for c, d in other.parts)


def _cliques(apart: Apart, calendar: Calendar, options_of: OptionsOf) -> Iterator[tuple[Term, ...]]:
    """One row for all the people, at each moment when a shift starts."""
    for day in range(calendar.days):
        work = [
            each
            for person in apart.people
            for near, later in _near(calendar, day, (-1, 0))
            for each in _work(apart, person, near, later, options_of)
        ]
        parts = [(each.term, start, end) for each in work for start, end in each.parts]
        for moment in sorted({start for _, start, _ in parts if start >= 0}):
            yield tuple(dict.fromkeys(term for term, start, end in parts if start <= moment < end))
        untimed = defaultdict(list)
        for each in work:
            if not each.parts and each.term.day == day:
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
        own, theirs = defaultdict(list), defaultdict(list)
        for choice in np.flatnonzero(binds).tolist():
            own[identities[person][choice]].append(choice)
        for choice, identity in enumerate(identities[partner]):
            theirs[identity].append(choice)
        for identity, choices in own.items():
            terms = Term(person, day, (*choices,)), Term(partner, day, (*theirs[identity],), -1)
            yield PairRow(together, terms[: 1 + bool(theirs[identity])], 0)


class Segment(NamedTuple):
    """A time within which nobody's shift can start or end, and who could be at work in it."""

    start: int  # minutes from the period's start
    end: int
    terms: tuple[Term, ...]
    from_history: tuple[int, ...]  # the people whose last night covers it


def segments(
    constraints: Constraints,
    window: tuple[int, int],
    people: tuple[int, ...],
    options_of: OptionsOf,
    cuts: Iterable[float] = (),
) -> Iterator[Segment]:
    """A window, cut wherever one of these people's shifts could start or end."""
    calendar, (first, last) = constraints.problem.calendar, window
    near = _near(calendar, 0, tuple(range(first // DAY - 1, -(-last // DAY))))
    days = [(at, day, later * DAY, options_of(at, day)) for at in people for day, later in near]
    nights = {at: constraints.people[at].outside.get(-1) for at in people}
    ends = {at: night.span[1] for at, night in nights.items() if night and night.span}
    cuts = {first, last, *cuts, *ends.values()}
    for midnight, options in {each[2:] for each in days}:
        cuts.update((_edges(options) + midnight).tolist())

    @cache
    def covers(options: DayOptions, minute: int) -> tuple[int, ...]:
        return _where(np.any([(p.start <= minute) & (minute < p.end) for p in options.parts], 0))

    for start, end in pairwise(sorted(int(cut) for cut in cuts if first <= cut <= last)):
        terms = (Term(at, day, covers(options, start - zero)) for at, day, zero, options in days)
        past = tuple(at for at, until in ends.items() if start < until)
        yield Segment(start, end, tuple(term for term in terms if term.choices), past)


def _accompanying(
    constraints: Constraints, rule: Accompanied, day: int, options_of: OptionsOf
) -> Iterator[PairRow]:
    midnight, own = day * DAY, {person: options_of(person, day) for person in rule.people}
    times = np.concatenate(list(map(_edges, own.values()))) + midnight
    if len(times := times[~np.isnan(times)]):
        window = int(times.min()), int(times.max())
        for part in segments(constraints, window, rule.partners, options_of, times.tolist()):
            minutes = constraints.problem.calendar.elapsed(part.start, part.end)
            during = rule.kind & covering(part.start - midnight, part.end - midnight)
            for person, options in own.items():
                if set(part.from_history) <= {person}:
                    others = [t._replace(factor=-1) for t in part.terms if t.person != person]
                    for length, choices in _by_length(rule, options, during).items():
                        priced = replace(rule, price=_times(rule.price, minutes / length))
                        yield PairRow(priced, (Term(person, day, choices), *others), 0)
    for person, options in own.items():
        for choice in np.flatnonzero(options.matching(rule.kind & UNTIMED)).tolist():
            name = options.names[choice]
            alike = named([name]) if name else WORKS
            found = ((at, options_of(at, day).matching(alike)) for at in rule.partners)
            others = [Term(at, day, _where(each), -1) for at, each in found if at != person]
            yield PairRow(
                rule, (Term(person, day, (choice,)), *(t for t in others if t.choices)), 0
            )


def _by_length(rule: Primitive, options: DayOptions, kind: DayKind) -> dict[float, tuple[int, ...]]:
    """The options of a kind. A firm rule has no price to share out, so takes them all together."""
    matches = options.matching(kind)
    if rule.price.level is Level.FIRM:
        return {1.0: _where(matches)} if matches.any() else {}
    return {n: _where(matches & (options.length == n)) for n in np.unique(options.length[matches])}


def _edges(options: DayOptions) -> Floats:
    """Every time at which one of the options, or a part of it, starts or ends."""
    return np.concatenate([times for part in options.parts for times in (part.start, part.end)])


def _where(flags: Flags) -> tuple[int, ...]:
    return tuple(np.flatnonzero(flags).tolist())


def _times(price: Price, factor: float) -> Price:
    return price if price.level is Level.FIRM else price._replace(amount=price.amount * factor)


def presence_rows(
    constraints: Constraints, rule: Presence, options_of: OptionsOf
) -> Iterator[tuple[CoverRow, tuple[Term, ...]]]:
    """A Presence as a row for each of its segments: its limits and price, and what it counts."""
    last = constraints.problem.calendar.days - 1
    for start, end, terms, past in segments(constraints, rule.window, rule.people, options_of):
        limits = max(rule.least - len(past), 0), max(rule.most - len(past), 0)
        day, kind = min(rule.window[0] // DAY, last), covering(start, end)
        price = _times(rule.price, end - start)
        yield CoverRow(rule.source, price, day, kind, rule.people, *limits), terms
