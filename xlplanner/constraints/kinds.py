"""Kinds of day, such as "a night" or "at work between 9 and 12", and the options that they test.

Every primitive says which days it is about with a DayKind. An engine lists what someone could do on
a day as DayOptions, and asks which of them match. So it never needs to know what a kind means.
"""

import math
from collections.abc import Iterable, Sequence
from itertools import compress
from typing import Any, NamedTuple

import numpy as np

from xlplanner.model import DAY, Problem, Shift
from xlplanner.model.arrays import Flags, Floats
from xlplanner.model.roster import NIGHT_HOUR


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
NIGHT = between("night", 1, 1)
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
        names: Sequence[str | None] = (),  # of the named shifts, if there are any
    ) -> None:
        self.start, self.end, self.length, self.paid = start, end, length, paid
        self.works, self.names = ~np.isnan(length), names
        self.night = (NIGHT_HOUR - start) % DAY < end - start
        self._matches: dict[DayKind, Flags] = {}

    @classmethod
    def of(cls, problem: Problem, shifts: Sequence[Shift | None]) -> "DayOptions":
        """These shifts, in a row. None is a day off."""

        def figures(shift: Shift | None) -> tuple[float, float, float, float]:
            if shift is None:
                return math.nan, math.nan, math.nan, 0
            paid, midnight = problem.paid_minutes(shift), shift.day * DAY
            if shift.span is None:
                return math.nan, math.nan, paid, paid
            start, end = shift.span
            return start - midnight, end - midnight, problem.calendar.elapsed(start, end), paid

        start, end, length, paid = np.array(list(map(figures, shifts)), float).reshape(-1, 4).T
        options = cls(start, end, length, paid, [shift.name if shift else None for shift in shifts])
        options.night[:] = [
            bool(shift and shift.is_night) for shift in shifts
        ]  # even without times
        return options

    def only(self, wanted: Flags) -> "DayOptions":
        """Some of the options, in a row."""
        start, end, length, paid = np.array([self.start, self.end, self.length, self.paid])[
            :, wanted
        ]
        options = DayOptions(start, end, length, paid, list(compress(self.names, wanted.flat)))
        options.night = self.night[wanted]
        return options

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
    return bool(DayOptions(none, none, none, np.zeros(1)).matching(kind)[0])


def mentions(kind: DayKind, test: str) -> bool:
    """Whether a kind, or any part of it, is this test."""
    parts = (part for part in kind.arguments if isinstance(part, DayKind))
    return kind.test == test or any(mentions(part, test) for part in parts)
