"""The windows over which a rule counts, and what it asks of each."""

from collections.abc import Iterator
from itertools import groupby
from math import gcd
from typing import NamedTuple
from weakref import WeakKeyDictionary

from xlplanner.model.calendar import Calendar
from xlplanner.model.people import Person, RequestKind
from xlplanner.model.problem import Problem
from xlplanner.model.rules import Counting, Rule, RuleKind, Span

Part = tuple[int, ...]  # one day, or the days of one weekend


class Window(NamedTuple):
    """Some days over which a rule counts. At least one of those that count is in the period."""

    days: range  # all of them, by the calendar; they may run past either end of the period
    parts: tuple[Part, ...]  # those that count and are known; wrapped, with Repeats
    unknown: int = 0  # parts before History's first row, or after the period

    @property
    def inside(self) -> tuple[int, ...]:
        """The period's days that count."""
        return tuple(day for part in self.parts for day in part if day >= 0)


# A year's windows take a while to list, and everyone whom a rule binds has the same.
_WINDOWS: WeakKeyDictionary[Problem, dict[Rule, list[Window]]] = WeakKeyDictionary()


def windows(problem: Problem, rule: Rule) -> list[Window]:
    """The windows of At most, At least or Share fairly. A weekend goes with its first day."""
    known = _WINDOWS.setdefault(problem, {})
    if rule not in known:
        known[rule] = _windows(problem, rule)
    return known[rule]


def _windows(problem: Problem, rule: Rule) -> list[Window]:
    spans = _spans(problem, rule)
    if rule.during and rule.kind is RuleKind.AT_LEAST:
        spans = [days for days in spans if days[0] in rule.during and days[-1] in rule.during]
    found = (_window(problem, rule, days) for days in spans)
    if rule.counting.is_by_weekend:  # windows that hold the same weekends are one
        found = (each for each in {(w.parts, w.unknown): w for w in found}.values())
    return [window for window in found if window.inside]


def _spans(problem: Problem, rule: Rule) -> list[range]:
    calendar, (span, number) = problem.calendar, rule.per
    days, before = calendar.days, (calendar.start.weekday() - calendar.week_starts) % 7
    if span is Span.PERIOD:
        if rule.kind is RuleKind.SHARE_FAIRLY:
            return [range(problem.known_from, days)]
        listed = rule.days.dates if rule.days and rule.days.listed and not calendar.repeats else ()
        return [range(min(listed, default=0), max(listed, default=days - 1) + 1)]
    if span is Span.MONTH:
        near = groupby(range(-33, days + 31), lambda day: calendar.date(day).month)
        months = (range(month[0], month[-1] + 1) for month in (list(each) for _, each in near))
        return [m for m in months if not calendar.repeats or (m.stop > 0 and m.start < days)]
    length = number * (1 if span in (Span.DAY, Span.ANY_DAYS) else 7)
    step = length if span is Span.WEEKS else 7 if span in (Span.WEEK, Span.AVERAGE) else 1
    end = step - before * (span in (Span.WEEK, Span.AVERAGE))  # of the one that holds day 0
    if calendar.repeats:  # every window that comes round sooner or later
        return [range(last - length, last) for last in range(end, end + days, gcd(step, days))]
    first = end - step * rule.counting.is_by_weekend * (step > 1)
    return [range(last - length, last) for last in range(first, days + step, step)]


def _window(problem: Problem, rule: Rule, days: range) -> Window:
    calendar = problem.calendar
    if calendar.repeats:
        firsts = {weekend[0]: weekend for weekend in calendar.weekends}
        wrapped = [day % calendar.days for day in days]
        parts = [firsts.get(d, ()) if rule.counting.is_by_weekend else (d,) for d in wrapped]
    elif not rule.counting.is_by_weekend:
        parts = [(day,) for day in days]
    elif days == range(calendar.days) and rule.per.span is Span.PERIOD:
        parts = list(calendar.weekends)
    else:
        parts = list(_weekends_from(calendar, days))
    counted = [tuple(day for day in part if rule.is_on(calendar, day)) for part in parts]
    known = range(problem.known_from, calendar.days)
    seen = [tuple(day for day in part if day in known) for part in counted if part]
    return Window(days, tuple(filter(None, seen)), seen.count(()))


def _weekends_from(calendar: Calendar, days: range) -> Iterator[Part]:
    for weekend, run in groupby(range(days.start - 6, days.stop + 6), calendar.is_weekend):
        if weekend and (part := tuple(run))[0] in days:
            yield part


def parts_in_a_row(problem: Problem, rule: Rule) -> tuple[Part, ...]:
    """The known days or weekends, in order, among which a rule's runs are counted."""
    first = 0 if problem.calendar.repeats else problem.known_from - 6
    return _window(problem, rule, range(first, problem.calendar.days)).parts


def runs_too_long(problem: Problem, rule: Rule) -> list[Window]:
    """For Max in a row: each run of days or weekends that must not all count."""
    parts = parts_in_a_row(problem, rule)
    length, count = rule.value + 1, len(parts)
    if problem.calendar.repeats:  # a run that fills the period never ends
        runs = [(parts * 2)[at : at + min(length, count)] for at in range(count)]
    else:
        runs = [parts[at : at + length] for at in range(count - length + 1)]
    return [Window(range(run[0][0], run[-1][-1] + 1), run) for run in runs if run[-1][-1] >= 0]


def groups(problem: Problem, rule: Rule) -> list[Part]:
    """For All or none: the known days of each group, in order, and never wrapped."""
    calendar = problem.calendar

    def is_on(day: int) -> bool:
        return rule.is_on(calendar, day % calendar.days if calendar.repeats else day)

    if rule.per.span is Span.WEEK:
        found = [tuple(filter(is_on, week)) for week in _spans(problem, rule)]
        if calendar.repeats:  # weeks that hold the same days are one
            found = list({tuple(day % calendar.days for day in g): g for g in found}.values())
    else:
        found = [tuple(run) for on, run in groupby(range(-7, calendar.days + 7), is_on) if on]
        found = [run for run in found if not calendar.repeats or 0 <= run[0] < calendar.days]
    if not calendar.repeats:
        known = range(problem.known_from, calendar.days)
        found = [tuple(day for day in run if day in known) for run in found]
    return [run for run in found if len(run) > 1 and (calendar.repeats or run[-1] >= 0)]


def maximum(rule: Rule) -> int:
    """The most that At most allows in a window, however much of it is known."""
    return rule.value * (rule.per.number if rule.per.span is Span.AVERAGE else 1)


def minimum(rule: Rule, person: Person, window: Window) -> int:
    """The least that At least asks of someone in a window, History included.

    A rolling window asks nothing unless it is whole. Others go pro rata, rounded down.
    """
    counts_all = rule.counting.is_time_off  # those who are not employed are off
    known = sum(counts_all or any(map(person.is_employed, part)) for part in window.parts)
    whole = len(window.parts) + window.unknown
    if known < whole and rule.per.span in (Span.ANY_DAYS, Span.AVERAGE):
        return 0
    least = maximum(rule) * known // whole
    is_in_minutes = rule.counting in (Counting.HOURS, Counting.UNBROKEN_REST)
    return least if is_in_minutes or rule.is_simple else min(least, known)


def credited_leave(problem: Problem, rule: Rule, name: str, window: Window) -> int:
    """The minutes of leave that count as Hours in a window."""
    if rule.counting is not Counting.HOURS or rule.shift:
        return 0
    leave = [r for r in problem.requests_of(name) if r.kind is RequestKind.LEAVE and r.minutes]
    if problem.calendar.repeats:
        return sum((request.minutes or 0) * window.inside.count(request.day) for request in leave)
    inside = (r for r in leave if r.day in window.days and rule.is_on(problem.calendar, r.day))
    return sum(request.minutes or 0 for request in inside)


def rest_windows(
    problem: Problem, rule: Rule, person: Person, among: list[Window] | None = None
) -> list[Window]:
    """The windows in which someone is owed Unbroken rest. `among` saves listing them again."""
    whole = (window for window in among or windows(problem, rule) if not window.unknown)
    return [w for w in whole if all(person.is_employed(day) for (day,) in w.parts)]
