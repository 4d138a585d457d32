"""Kinds of day, such as "a night" or "at work between 9 and 12".

Every primitive says which days it is about with a DayKind. An engine lists what someone could do on
a day as DayOptions, and asks which of them match. So it never needs to know what a kind means.
"""

import math
from collections.abc import Collection, Iterable
from typing import Any, NamedTuple

from xlplanner.constraints.premiums import HUNDREDTHS, Rate
from xlplanner.model import DAY, HOUR, Problem, Shift, Stretch
from xlplanner.model.rules import Selection, TimeTest, Timing


class DayKind(NamedTuple):
    """A test of what one person does on one day. Combine kinds with &, | and ~."""

    test: str
    arguments: tuple[Any, ...]

    def __and__(self, other: "DayKind") -> "DayKind":
        return DayKind("all", (self, other))

    def __or__(self, other: "DayKind") -> "DayKind":
        return any_of([self, other])

    def __invert__(self) -> "DayKind":
        return DayKind("not", (self,))


def between(figure: str, low: float = -math.inf, high: float = math.inf) -> DayKind:
    """Days on which one of DayOptions' figures is from `low` to `high`."""
    return DayKind("between", (figure, low, high))


def any_of(kinds: Iterable[DayKind]) -> DayKind:
    """Days of any of these kinds."""
    return DayKind("any", tuple(kinds))


def named(names: Iterable[str]) -> DayKind:
    """Days on one of these named shifts."""
    return DayKind("named", tuple(sorted(names)))


WORKS, OFF = between("works", 1, 1), between("works", 0, 0)
UNTIMED = WORKS & ~between("start")
NO_DAY = any_of([])
ANY_DAY = ~NO_DAY


def any_part(kind: DayKind) -> DayKind:
    """Shifts with a part of this kind. One that is not split is its own only part."""
    return DayKind("part", (kind,))


def on_call(kind: DayKind = WORKS) -> DayKind:
    """Days with an on-call duty that would be of this kind if it were a shift.

    No other kind sees such a duty, so a day with nothing else is a day off.
    """
    return DayKind("call", (kind,))


def duty(problem: Problem, names: Collection[str]) -> DayKind:
    """Days with any of these named shifts or on-call duties."""
    shifts, calls = set(names) - problem.call_names, problem.call_names.intersection(names)
    kinds = [named(shifts)] * bool(shifts) + [on_call(named(calls))] * bool(calls)
    return kinds[0] if len(kinds) == 1 else any_of(kinds)


def overlapping(start: int, end: int) -> DayKind:
    """Shifts with some minute between these two, which count from the day's own midnight."""
    begun = between("start", high=min(end, 2 * DAY) - 1)
    return any_part(begun & between("end", low=max(start, 0) + 1))


def covering(start: int, end: int) -> DayKind:
    """Shifts that last through all of this time."""
    return any_part(between("start", high=start) & between("end", low=end))


def within(start: int, end: int) -> DayKind:
    """Shifts that lie wholly inside this time."""
    return between("start", low=max(start, 0)) & between("end", high=min(end, 2 * DAY))


def on_post(posts: Iterable[str]) -> DayKind:
    """Days on a named shift with one of these posts."""
    return DayKind("post", tuple(sorted(posts)))


def touching(first: int, last: int) -> DayKind:
    """Shifts with some minute between these two times of day, on any day."""
    each_day = (
        between("start", high=last + later - 1) & between("end", low=first + later + 1)
        for later in (-DAY, 0, DAY)
    )
    return any_part(any_of(each_day))


def premium(rates: Iterable[tuple[Rate, DayKind]], of_wage: bool) -> DayKind:
    """No yes or no, but an amount of `added_pay`, so it is only for a DayCost that has a price."""
    return DayKind("premium", (tuple(rates), of_wage))


def night(problem: Problem) -> DayKind:
    """Night shifts, as Problem.is_night tells them."""
    every = {s.name for s in problem.shift_types} | {s.name or "" for s in problem.history.shifts}
    untimed = (Shift("", 0, (Stretch(None, None),), name) for name in every)
    names = [shift.name or "" for shift in untimed if problem.is_night(shift)]
    return touching(*problem.night) | (UNTIMED & named(names))


def selected(problem: Problem, selection: Selection) -> DayKind:
    """The days that a Shift cell means. It cannot tell the activities of flexible shifts."""
    kinds = [named(selection.names)] * bool(selection.names) + [OFF] * selection.off
    kinds += [on_call(named(selection.calls))] * bool(selection.calls)
    kinds += [on_post(selection.activities)] * bool(selection.activities)
    kinds += (_timed(problem, test) for test in selection.times)
    return WORKS if not kinds else kinds[0] if len(kinds) == 1 else any_of(kinds)


def _timed(problem: Problem, test: TimeTest) -> DayKind:
    below, above = {"high": test.minutes - 1}, {"low": test.minutes + 1}
    return {
        Timing.OPENING: between("after_opening", high=0),
        Timing.CLOSING: between("before_closing", high=0),
        Timing.NIGHT: night(problem),
        Timing.STARTS_BEFORE: between("start", **below),
        Timing.STARTS_AFTER: between("start", **above),
        Timing.ENDS_BEFORE: between("end", **below),
        Timing.ENDS_AFTER: between("end", **above),
        Timing.TOUCHES: touching(test.minutes, test.until),
        Timing.LONGER_THAN: between("length", **above),
        Timing.SHORTER_THAN: between("length", **below),
    }[test.timing]


def most_units(kind: DayKind, longest: int) -> float:
    """The most times that a DayCost's price can be due for one shift of up to so many minutes."""
    if kind.test == "call":
        return most_units(kind.arguments[0], DAY)
    if kind.test != "premium":
        return 1.0
    rates, of_wage = [rate for rate, _ in kind.arguments[0]], kind.arguments[1]
    money = sum(rate.per_hour * longest / HOUR + rate.per_shift for rate in rates)
    return float(HUNDREDTHS * (max(r.times - 1 for r in rates) * longest if of_wage else money))


def mentions(kind: DayKind, test: str) -> bool:
    """Whether a kind, or any part of it, is this test."""
    parts = (part for part in kind.arguments if isinstance(part, DayKind))
    return kind.test == test or any(mentions(part, test) for part in parts)
