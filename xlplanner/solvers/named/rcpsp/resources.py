"""Each primitive as a resource: a pattern available, and those that duties consume (section 4).

Time is days, and each shift has resources of its own, which says the same as the paper's three time
points a day. A limit with a Weight is kept as if it were firm.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from xlplanner.constraints.day_options import DayOptions
from xlplanner.constraints.kinds import WORKS, DayKind
from xlplanner.constraints.primitives import (
    Constraints,
    CoverRow,
    Level,
    RestGap,
    Sequence,
    WindowSum,
)
from xlplanner.model.arrays import Ints
from xlplanner.solvers.choices import Choices, rest_as_sequences, times_counted
from xlplanner.solvers.pairs import pair_rows

PLENTY = 10**8  # an amount that stands for no limit
Duty = tuple[int, int]  # a person and a named shift


@dataclass(frozen=True)
class Resource:
    """What there is each day, and what each duty consumes of it."""

    available: Ints  # [day]
    consumed: dict[Duty, dict[int, int]]  # days after the duty, and how much then
    pooled: Ints | None = None  # [day]: if given, one store serves all days, drawn on so many times
    used_before: dict[int, int] = field(default_factory=dict)  # by History, by day


@dataclass(frozen=True)
class Setting:
    """The problem, and the planned numbers of duties."""

    constraints: Constraints
    choices: Choices
    counts: Ints  # [person, duty]
    totals: Ints  # [day, duty]

    def every_day(self, amount: float) -> Ints:
        """So much available on each day."""
        return np.full(len(self.totals), amount, np.int64)

    def duties(self, kind: DayKind) -> list[int]:
        """The named shifts that are of this kind on any day."""
        matching = self.choices.matching(kind).any(axis=0)
        return [duty for duty in np.flatnonzero(matching).tolist() if duty]


def cover(s: Setting) -> Iterator[Resource]:
    """The resources of cover. A minimum becomes a maximum on the people outside its group."""
    everyone = range(len(s.counts))
    for duty in s.duties(WORKS):
        yield Resource(s.totals[:, duty], {(p, duty): {0: 1} for p in everyone})
    rows = defaultdict(list)
    for row in s.constraints.of(CoverRow):
        if row.least or row.price.level is Level.FIRM:
            rows[row.people, row.kind].append(row)
    for (people, kind), days in rows.items():
        duties, members, others = s.duties(kind), s.every_day(PLENTY), s.every_day(PLENTY)
        for row in days:
            members[row.day] = min(members[row.day], row.most)
            room = max(s.totals[row.day, duties].sum() - row.least, 0)
            others[row.day] = min(others[row.day], room)
        outside = set(everyone).difference(people)
        yield Resource(members, {(p, duty): {0: 1} for p in people for duty in duties})
        yield Resource(others, {(p, duty): {0: 1} for p in outside for duty in duties})


def pairs(s: Setting) -> Iterator[Resource]:
    """The resources of Apart. Rows that differ only in their day share one."""
    shapes = {}
    for _, terms, most in pair_rows(s.constraints, lambda _, day: s.choices.days[day]):
        days, latest = len(s.totals), max(terms, key=lambda term: term.day).day
        ago = [(latest - term.day) % days for term in terms]
        ago = [n - days if n > 2 else n for n in ago]  # across the wrap
        shapes[tuple((t.person, t.choices[0], n) for t, n in zip(terms, ago, strict=True))] = most
    for shape, most in shapes.items():
        consumed: dict[Duty, dict[int, int]] = defaultdict(dict)
        for person, duty, after in shape:
            consumed[person, duty][after] = 1
        yield Resource(s.every_day(most), consumed)


def sums(s: Setting) -> Iterator[Resource]:
    """The resources of one duty a day, and of sums. A minimum is a maximum on the other days."""
    for at, person in enumerate(s.constraints.people):
        yield Resource(s.every_day(1), {(at, duty): {0: 1} for duty in s.duties(WORKS)})
        for total in (total for total in person.of(WindowSum) if not total.squared):
            each, inside = s.choices.amounts(total).max(axis=0), times_counted(total, len(s.totals))
            consumed = {(at, duty): {0: int(each[duty])} for duty in s.duties(total.kind)}
            if total.most < PLENTY:
                yield Resource(s.every_day(total.most), consumed, inside)
            if total.least and not inside.all():
                spare = max(s.counts[at] @ each - total.least, 0)
                yield Resource(s.every_day(spare), consumed, (inside == 0).astype(np.int64))


def sequences(s: Setting) -> Iterator[Resource]:
    """The resources that bar a run that is too long, or two duties that are too close.

    What lies between the two is not looked at. So, as in the paper's figure 10, a run that needs
    days off after it is at most two long.
    """
    problem = s.constraints.problem
    for at, person in enumerate(s.constraints.people):
        past = DayOptions.of(problem, list(person.outside.values()))
        rests = (
            rest_as_sequences(rest, problem.calendar, s.choices) for rest in person.of(RestGap)
        )
        barred: dict[DayKind, set[tuple[int, int]]] = defaultdict(set)
        for sequence in [*person.of(Sequence), *(each for found in rests for each in found)]:
            first, length = sequence.steps[0], len(sequence.steps)
            if set(sequence.steps) == {first}:
                window = dict.fromkeys(range(length), 1)
                consumed = {(at, duty): window for duty in s.duties(first)}
                before = _used(np.array(list(person.outside))[past.matching(first)], window)
                yield Resource(s.every_day(length - 1), consumed, used_before=before)
            else:
                barred[first] |= {(length - 1, duty) for duty in s.duties(sequence.steps[-1])}
        for first, later in barred.items():
            worked = np.array(list(person.outside))[past.matching(first)]
            yield _interval_resource(s, at, s.duties(first), later, worked)


def _used(days: Ints, pattern: dict[int, int]) -> dict[int, int]:
    used: dict[int, int] = defaultdict(int)
    for day in days.tolist():
        for after, amount in pattern.items():
            used[day + after] += amount
    return used


def _interval_resource(
    s: Setting, person: int, duties: list[int], later: set[tuple[int, int]], worked: Ints
) -> Resource:
    """A dummy resource for intervals: a duty takes all of it, and each that it bars a part."""
    consumed: dict[Duty, dict[int, int]] = defaultdict(dict)
    for duty in duties:
        consumed[person, duty][0] = len(later)
    for days, duty in later:
        consumed[person, duty][-days] = 1
    before = _used(worked, {0: len(later)})
    return Resource(s.every_day(len(later)), consumed, used_before=before)


FAMILIES = (cover, pairs, sums, sequences)
