"""A person's longest rest in each window, as a state that is carried from day to day."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from xlplanner.constraints.primitives import Level, LongRest, Personal, Price
from xlplanner.model import DAY, Calendar
from xlplanner.solvers.choices import Choices

Span = tuple[int, int] | None  # real minutes from the day's midnight; None for a day off
# When work last ended, and the longest rest so far in each window that began before today.
RestState = tuple[int, tuple[int, ...]]


class Open(NamedTuple):
    """A window, as seen from one of its days."""

    began: int  # real minutes ago
    days_left: int  # after today
    closes: int  # real minutes from now; or, until its last day, the day's length
    minutes: int
    price: Price


class Day(NamedTuple):
    """All that a step depends on. Days that are equal share a table."""

    length: int
    windows: tuple[Open, ...]  # the newest first
    spans: tuple[Span, ...]  # by duty


def day_of(calendar: Calendar, rests: Iterable[LongRest], day: int, spans: Iterable[Span]) -> Day:
    """A day, given its duties' times by the clock."""
    windows = [
        Open(
            calendar.elapsed(rest.days[0] * DAY + rest.trim, at * DAY),
            last - at,
            calendar.elapsed(
                at * DAY, (at + 1) * DAY if at < last else rest.days.stop * DAY - rest.trim
            ),
            rest.minutes,
            rest.price,
        )
        for rest in rests
        for last in [rest.days[-1] if calendar.repeats else min(rest.days[-1], calendar.days - 1)]
        for at in range(rest.days[0], last + 1)
        if (at % calendar.days if calendar.repeats else at) == day
    ]

    def real(minute: int) -> int:
        return calendar.elapsed(day * DAY, day * DAY + minute)

    times = tuple(span and (real(span[0]), real(span[1])) for span in spans)
    return Day(real(DAY), tuple(sorted(windows)), times)


def days_of(calendar: Calendar, rests: tuple[LongRest, ...], choices: Choices) -> list[Day]:
    """Each day of the period."""
    found = []
    for day, options in enumerate(choices.days):
        times = zip(options.start.tolist(), options.end.tolist(), strict=True)
        spans = (None if math.isnan(start) else (int(start), int(end)) for start, end in times)
        found.append(day_of(calendar, rests, day, spans))
    return found


def after_history(calendar: Calendar, rests: tuple[LongRest, ...], person: Personal) -> RestState:
    """The state in which someone enters the period. A repeating one finds its own."""
    if calendar.repeats:
        return 0, tuple(w.minutes for w in day_of(calendar, rests, 0, ()).windows if w.began > 0)
    state: RestState = 0, ()
    for day in range(min(rest.days[0] for rest in rests) - 1, 0):
        span = shift.span if (shift := person.outside.get(day)) else None
        span = span and (span[0] - day * DAY, span[1] - day * DAY)
        state = step(day_of(calendar, rests, day, [span]), state, 0)[0]
    return state


def step(day: Day, state: RestState, duty: int) -> tuple[RestState, list[Price]]:
    """The state after a duty, and the price of what the windows that end today have missed."""
    (free, longest), span = state, day.spans[duty]
    longest = (0,) * (len(day.windows) - len(longest)) + longest
    kept, due = [], []
    for window, best in zip(day.windows, longest, strict=False):
        since = max(free, -window.began)
        start, end = span or (window.closes, window.closes)
        rests = min(start, window.closes) - since, window.closes - end
        best = min(max(best, *rests), window.minutes)
        if window.price.level is Level.FIRM and best < window.minutes:
            best = 0  # a near miss is worth nothing, and would only make more states
        if window.days_left:
            kept.append(best)
        elif best < window.minutes:
            units = 1 if window.price.level is Level.FIRM else window.minutes - best
            due.append(window.price._replace(amount=window.price.amount * units))
    reach = max((window.minutes for window in day.windows), default=0)
    return (max((span[1] if span else free) - day.length, -reach), tuple(kept)), due
