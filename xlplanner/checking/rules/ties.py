"""The rules that tie people together: Never together, Always together and Only with."""

from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import combinations, permutations
from typing import NamedTuple

import numpy as np

from xlplanner.checking.presence import stretches
from xlplanner.checking.requests import kept_from
from xlplanner.checking.rules.applied import Applied, Breach, Found
from xlplanner.model import DAY, Problem, Roster, Rule, Shift
from xlplanner.model.arrays import Ints
from xlplanner.model.words import hours, listed

MOST_NAMED = 3  # partners in a message; more go by their group


def _near(problem: Problem, roster: Roster, name: str, day: int) -> Iterator[tuple[Shift, int]]:
    """Someone's shifts on a day and beside it, each with the minutes that Repeats moves it by."""
    calendar = problem.calendar
    for seen_as in (day - 1, day, day + 1):
        on = seen_as % calendar.days if calendar.repeats else seen_as
        if shift := (roster if on >= 0 else problem.history).on(name, on):
            yield shift, (seen_as - on) * DAY


def _overlap(one: Shift, other: Shift, later: int) -> bool:
    if one.span is None or other.span is None:
        return one.day == other.day and one.name == other.name
    return any(a < d + later and c + later < b for a, b in one.parts for c, d in other.parts)


def never_together(applied: Applied, roster: Roster, names: Iterable[str]) -> Found:
    """Each two shifts that overlap, where one is worked by any of `names`."""
    problem, names = applied.problem, set(names)
    for first, second in combinations(applied.rule.people, 2):
        if first not in names and second not in names:
            continue
        meetings = Counter[int]()  # by day, since a long shift may meet two of the other's
        for shift in filter(applied.is_about, problem.history.of(first)[-1:] + roster.of(first)):
            near = _near(problem, roster, second, shift.day)
            met = {o.day for o, later in near if _overlap(shift, o, later) and applied.is_about(o)}
            meetings[max(shift.day, 0)] += sum(max(day, shift.day) >= 0 for day in met)
        for day, units in (+meetings).items():
            yield Breach(first, day, units, f"%who works with {second} on %day, but must not.")


def always_together(applied: Applied, roster: Roster, names: Iterable[str]) -> Found:
    """Each shift that a partner does not share, where either of the two is among `names`."""
    names = set(names)
    for name, partner in permutations(applied.rule.people, 2):
        for shift in roster.of(name) if name in names or partner in names else ():
            other = roster.on(partner, shift.day)
            if other and (shift.name, shift.parts) == (other.name, other.parts):
                continue
            if applied.is_about(shift) and not kept_from(applied.problem, partner, shift):
                text = f"%who must work with {partner}, but does not on %day."
                yield Breach(name, shift.day, 1, text)


def only_with(applied: Applied, roster: Roster, names: Iterable[str]) -> Found:
    """Each shift that is worked, wholly or in part, with none of the partners."""
    problem, rule, partners = applied.problem, applied.rule, set(applied.rule.partners)
    everyone = cache(lambda day: _Company.of(problem, roster, rule.partners, day))
    for name in names:
        for shift in filter(applied.is_about, roster.of(name)):
            company = everyone(shift.day)
            if name in partners:
                company = company.without(_Company.of(problem, roster, [name], shift.day))
            if alone := company.share_alone(problem, shift):
                part = f" {hours(alone * problem.length(shift))} of the shift" * (alone < 1)
                text = f"%who works{part} on %day without {_whom(rule, name)}."
                yield Breach(name, shift.day, alone, text)


def _whom(rule: Rule, name: str) -> str:
    others = [other for other in rule.partners if other != name]
    is_few = 0 < len(others) <= MOST_NAMED or not rule.with_whom
    return listed(others, "or") if is_few else f"anyone from {rule.with_whom}"


class _Company(NamedTuple):
    """Who a shift that starts on some day could be with."""

    present: Ints  # by the minute from that day's midnight
    named: Counter[tuple[str | None, bool]]  # the day's shifts, by name and whether they have times

    @classmethod
    def of(cls, problem: Problem, roster: Roster, names: Iterable[str], day: int) -> "_Company":
        found = cls(np.zeros(3 * DAY, np.int32), Counter())
        for shift, later in (near for name in names for near in _near(problem, roster, name, day)):
            found.named[shift.name, bool(shift.span)] += shift.day == day
            for part in shift.parts:
                first, last = (max(minute + later - day * DAY, 0) for minute in part)
                found.present[first:last] += 1
        return found

    def without(self, other: "_Company") -> "_Company":
        return _Company(self.present - other.present, self.named - other.named)

    def share_alone(self, problem: Problem, shift: Shift) -> float:
        """How much of a shift has nobody beside it. Shifts without times go by their name."""
        if self.named[shift.name, False] or not shift.span:
            return float(not (self.named[shift.name, False] or self.named[shift.name, True]))
        midnight, alone = shift.day * DAY, 0
        for start, end in shift.parts:
            beside = self.present[start - midnight : end - midnight]
            for first, last in () if beside.all() else stretches(beside == 0):
                alone += problem.calendar.elapsed(start + first, start + last)
        return alone / (problem.length(shift) or 1)
