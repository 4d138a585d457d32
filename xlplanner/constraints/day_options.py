"""The ways of spending a day, and which of them are of a kind."""

import math
from collections.abc import Hashable, Sequence
from functools import cached_property
from itertools import compress
from typing import cast

import numpy as np

from xlplanner.constraints.kinds import DayKind
from xlplanner.constraints.premiums import added_pay
from xlplanner.model import DAY, Problem, Shift
from xlplanner.model.arrays import Flags, Floats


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
        length: Floats,  # real minutes on duty, breaks included; NaN for a day off
        paid: Floats,
        hours: Floats,  # [opening | closing], for all of the options or for each
        names: Sequence[str | None] = (),  # of the named shifts, if there are any
        posts: Sequence[str | None] = (),
        pieces: Sequence["DayOptions"] = (),  # if any is split: the first parts, the second ones...
        calls: "DayOptions | None" = None,  # the on-call duty that goes with each, if any has one
    ) -> None:
        self.start, self.end, self.length, self.paid = start, end, length, paid
        self.after_opening, self.before_closing = start - hours[0], hours[1] - end
        self.works, self.names, self.posts = ~np.isnan(length), names, posts
        self.pieces, self.calls = pieces, calls
        self._matches: dict[DayKind, Flags] = {}

    @classmethod
    def of(
        cls, problem: Problem, shifts: Sequence[Shift | None], calls: Sequence[Shift | None] = ()
    ) -> "DayOptions":
        """These shifts in a row, each with its on-call duty. None is a day off, or no such duty."""

        def figures(shift: Shift | None) -> tuple[float, ...]:
            if shift is None:
                return math.nan, math.nan, math.nan, 0, math.nan, math.nan
            paid, midnight = problem.paid_minutes(shift), shift.day * DAY
            if shift.span is None:
                return math.nan, math.nan, paid, paid, math.nan, math.nan
            (start, end), hours = shift.span, opening_hours(problem, shift.day)
            return start - midnight, end - midnight, problem.length(shift), paid, *hours

        table = np.array(list(map(figures, shifts)), float).reshape(-1, 6).T
        names = [shift.name if shift else None for shift in shifts]
        posts = [shift.post if shift else None for shift in shifts]
        split = [shift.split() if shift else [] for shift in shifts]
        most = max(map(len, split), default=0)
        pieces = [
            cls.of(problem, [parts[at] if at < len(parts) else None for parts in split])
            for at in range(most * (most > 1))
        ]
        on_call = cls.of(problem, calls) if any(calls) else None
        return cls(table[0], table[1], table[2], table[3], table[4:], names, posts, pieces, on_call)

    @property
    def parts(self) -> Sequence["DayOptions"]:
        """The options part by part. Unless one is split, that is just themselves."""
        return self.pieces or [self]

    @cached_property
    def count(self) -> Floats:
        """How many parts each has."""
        return np.asarray(np.sum([part.works for part in self.parts], axis=0), float)

    @cached_property
    def gap(self) -> Floats:
        """The minutes of each one's shortest gap."""
        return np.asarray(np.fmin.reduce([self.start * np.nan, *self._gaps]))

    @cached_property
    def spread(self) -> Floats:
        """The minutes from each one's start to its end."""
        return np.asarray(self.length + self.start * 0 + np.nansum(self._gaps, axis=0))

    @property
    def _gaps(self) -> list[Floats]:
        return [
            after.start - part.end
            for part, after in zip(self.pieces, self.pieces[1:], strict=False)
        ]

    @property
    def figures(self) -> Floats:
        """[start | end | length | paid | opening | closing, option]."""
        hours = self.start - self.after_opening, self.end + self.before_closing
        return np.array([self.start, self.end, self.length, self.paid, *hours])

    @property
    def identity(self) -> Hashable:
        """A value that is equal for options that are the same."""
        inner = (each.identity for each in (*self.pieces, self.calls) if each)
        return self.figures.tobytes(), *self.names, *self.posts, *inner

    def only(self, wanted: Flags) -> "DayOptions":
        """Some of the options, in a row."""
        table = self.figures[:, wanted]
        names, posts = (list(compress(each, wanted.flat)) for each in (self.names, self.posts))
        inner = [part.only(wanted) for part in self.pieces], self.calls and self.calls.only(wanted)
        return DayOptions(table[0], table[1], table[2], table[3], table[4:], names, posts, *inner)

    def without_shifts(self) -> "DayOptions":
        """The on-call duties of the options, as if those were their shifts."""
        none = self.paid * np.nan
        return self.calls or DayOptions(none, none, none, self.paid * 0, np.full(2, np.nan))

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
                times = [(part.start, part.end) for part in self.parts]
                minutes, money = added_pay(times, self.paid, about)
                return cast(Flags, minutes if of_wage else money)
            case "part", (other,):
                found = [part.works & part._test(other) for part in self.parts]
                return np.asarray(np.logical_or.reduce(found))
            case "call", (other,) if self.calls:
                return self.calls.works * self.calls._test(other)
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
