"""Kinds of day, such as "a night" or "at work between 9 and 12", and the options that they test.

Every primitive says which days it is about with a DayKind. An engine lists what someone could do on
a day as DayOptions, and asks which of them match. So it never needs to know what a kind means.
"""

import math
from collections.abc import Iterable, Sequence
from itertools import compress
from typing import Any, NamedTuple, cast

import numpy as np

from xlplanner.constraints.premiums import HUNDREDTHS, Rate, added_pay
from xlplanner.model import DAY, HOUR, Problem, Shift, Stretch
from xlplanner.model.arrays import Flags, Floats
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
ANY_DAY = WORKS | OFF


def overlapping(start: int, end: int) -> DayKind:
    """Shifts with some minute between these two, which count from the day's own midnight."""
    return between("start", high=min(end, DAY) - 1) & between("end", low=max(start, 0) + 1)


def covering(start: int, end: int) -> DayKind:
    """Shifts that last through all of this time."""
    return between("start", high=start) & between("end", low=end)


def within(start: int, end: int) -> DayKind:
    """Shifts that lie wholly inside this time."""
    return between("start", low=max(start, 0)) & between("end", high=min(end, 2 * DAY))


def on_post(posts: Iterable[str]) -> DayKind:
    """Days on a named shift with one of these posts."""
    return DayKind("post", tuple(sorted(posts)))


def touching(first: int, last: int) -> DayKind:
    """Shifts with some minute between these two times of day, on any day."""
    return any_of(
        between("start", high=last + later - 1) & between("end", low=first + later + 1)
        for later in (-DAY, 0, DAY)
    )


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


def opening_hours(problem: Problem, day: int) -> tuple[float, float]:
    """A day's opening hours. They are NaN unless a rule asks, so that more days are alike."""
    hours = problem.opening_hours(day) if problem.asks_for_opening_hours else None
    return hours or (math.nan, math.nan)


class DayOptions:
    """Some ways in which one day could be spent, side by side in arrays of one shape.

    Times are minutes by the clock on the wall from the day's midnight, and NaN if there are none.
    """

    def __init__(
        self,
        start: Floats,
        end: Floats,
        length: Floats,  # real minutes, breaks included; NaN for a day off
        paid: Floats,
        hours: Floats,  # [opening | closing], for all of the options or for each
        names: Sequence[str | None] = (),  # of the named shifts, if there are any
        posts: Sequence[str | None] = (),
    ) -> None:
        self.start, self.end, self.length, self.paid = start, end, length, paid
        self.after_opening, self.before_closing = start - hours[0], hours[1] - end
        self.works, self.names, self.posts = ~np.isnan(length), names, posts
        self._matches: dict[DayKind, Flags] = {}

    @classmethod
    def of(cls, problem: Problem, shifts: Sequence[Shift | None]) -> "DayOptions":
        """These shifts, in a row. None is a day off."""

        def figures(shift: Shift | None) -> tuple[float, ...]:
            if shift is None:
                return math.nan, math.nan, math.nan, 0, math.nan, math.nan
            paid, midnight = problem.paid_minutes(shift), shift.day * DAY
            if shift.span is None:
                return math.nan, math.nan, paid, paid, math.nan, math.nan
            start, end = shift.span
            length, hours = problem.calendar.elapsed(start, end), opening_hours(problem, shift.day)
            return start - midnight, end - midnight, length, paid, *hours

        table = np.array(list(map(figures, shifts)), float).reshape(-1, 6).T
        names = [shift.name if shift else None for shift in shifts]
        posts = [shift.post if shift else None for shift in shifts]
        return cls(table[0], table[1], table[2], table[3], table[4:], names, posts)

    @property
    def figures(self) -> Floats:
        """[start | end | length | paid | opening | closing, option]."""
        hours = self.start - self.after_opening, self.end + self.before_closing
        return np.array([self.start, self.end, self.length, self.paid, *hours])

    def only(self, wanted: Flags) -> "DayOptions":
        """Some of the options, in a row."""
        table = self.figures[:, wanted]
        names, posts = (list(compress(each, wanted.flat)) for each in (self.names, self.posts))
        return DayOptions(table[0], table[1], table[2], table[3], table[4:], names, posts)

    def matching(self, kind: DayKind) -> Flags:
        """Which of the options are of this kind. The array is shared, so must not be changed."""
        if kind not in self._matches:
            self._matches[kind] = self._test(kind)
        return self._matches[kind]

    def _test(self, kind: DayKind) -> Flags:
        match kind:
            case "between", (figure, low, high):
                values = getattr(self, figure)
                return np.asarray((low <= values) & (values <= high))
            case "named", names if self.names:
                return np.array([name in names for name in self.names])
            case "post", posts if self.posts:
                return np.array([post in posts for post in self.posts])
            case "premium", (rates, of_wage):
                about = [(rate, self.matching(kind)) for rate, kind in rates]
                minutes, money = added_pay(self.start, self.end, self.paid, about)
                return cast(Flags, minutes if of_wage else money)
            case "not", (other,):
                return ~self._test(other)
            case "all", (one, other):
                return self._test(one) & self._test(other)
            case "any", kinds if kinds:
                return np.asarray(np.logical_or.reduce([self._test(each) for each in kinds]))
        return np.zeros_like(self.works)


def matches_a_day_off(kind: DayKind) -> bool:
    """Whether a day off is of this kind."""
    none = np.full(1, np.nan)
    return bool(DayOptions(none, none, none, np.zeros(1), none.repeat(2)).matching(kind)[0])


def most_units(kind: DayKind, longest: int) -> float:
    """The most times that a DayCost's price can be due for one shift of up to so many minutes."""
    if kind.test != "premium":
        return 1.0
    rates, of_wage = [rate for rate, _ in kind.arguments[0]], kind.arguments[1]
    money = sum(rate.per_hour * longest / HOUR + rate.per_shift for rate in rates)
    return float(HUNDREDTHS * (max(r.times - 1 for r in rates) * longest if of_wage else money))


def mentions(kind: DayKind, test: str) -> bool:
    """Whether a kind, or any part of it, is this test."""
    parts = (part for part in kind.arguments if isinstance(part, DayKind))
    return kind.test == test or any(mentions(part, test) for part in parts)
