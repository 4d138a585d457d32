"""Restates the rules of a Days off plan for some of its weeks, with their meaning kept."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from xlplanner.model import Problem, Roster, Rule, RuleKind
from xlplanner.model.rules import Counting, DaySet, Per, Span
from xlplanner.model.windows import Window, windows

COUNTS = (RuleKind.AT_MOST, RuleKind.AT_LEAST, RuleKind.SHARE_FAIRLY)


def detailed_rules(problem: Problem, roster: Roster, days: range) -> Iterator[Rule]:
    """The rules for these days of a Days off roster, with their dates counted from the first."""
    for rule in (rule for rule in problem.rules if not rule.law):  # Staff names the sets again
        for new in _counts(problem, roster, rule, days) if rule.kind in COUNTS else [rule]:
            dates = frozenset(day - days.start for day in new.days.dates) if new.days else None
            yield replace(new, days=replace(new.days, dates=dates)) if new.days and dates else new


def _counts(problem: Problem, roster: Roster, rule: Rule, days: range) -> Iterator[Rule]:
    """Windows reach into History. Whole-period counts are shared out, unless they are settled."""
    calendar, (span, number) = problem.calendar, rule.per
    is_settled = problem.in_force(rule) and rule.counting is not Counting.HOURS
    is_listed = rule.days is not None and rule.days.listed and not calendar.repeats
    if rule.kind is RuleKind.SHARE_FAIRLY and span is Span.PERIOD:
        yield from [rule] * (not problem.in_force(rule))  # the plan has shared out days and hours
    elif span is Span.PERIOD and not is_listed and rule.counting is not Counting.UNBROKEN_REST:
        yield from () if is_settled else _shared_out(problem, roster, rule, days)
    elif span in (Span.DAY, Span.WEEK, Span.ANY_DAYS, Span.AVERAGE):
        yield rule
    else:
        near = [window for window in windows(problem, rule) if set(window.inside) & set(days)]
        # A minimum goes pro rata where its window is cut, though the plan may meet it later.
        waits = rule.kind is not RuleKind.AT_MOST and problem.in_force(rule)
        kept = [window for window in near if not (waits and max(window.inside) >= days.stop)]
        if kept == near and not (span is Span.WEEKS and days.start % (7 * number)):
            yield rule
        elif rule.kind is not RuleKind.SHARE_FAIRLY and rule.counting is not Counting.UNBROKEN_REST:
            yield from (_by_date(problem, rule, window) for window in kept)
        elif not waits:  # these cannot be said by date, so their blocks start afresh
            yield rule


def _by_date(problem: Problem, rule: Rule, window: Window) -> Rule:
    """The rule for one window alone. It lists its dates, so it needs no Start date."""
    dates = frozenset(day for day in window.days if rule.is_on(problem.calendar, day))
    return replace(rule, days=DaySet(dates=dates, listed=True), per=Per())


def _shared_out(problem: Problem, roster: Roster, rule: Rule, days: range) -> Iterator[Rule]:
    """These days' share of a whole-period count: of shifts by the days, of hours as planned."""
    chosen = [day for day in range(problem.calendar.days) if rule.is_on(problem.calendar, day)]
    people = defaultdict(list)
    for name in rule.people:
        weights = dict.fromkeys(chosen, 1)
        if rule.counting is Counting.HOURS and not rule.shift:
            planned = defaultdict(int, problem.credited_leave(name))
            for shift in roster.of(name):
                planned[shift.day] += problem.paid_minutes(shift)
            weights = {day: planned[day] for day in chosen if planned[day]} or weights
        before, after = (
            rule.value * sum(n for day, n in weights.items() if day < end) // sum(weights.values())
            if weights
            else 0
            for end in (days.start, days.stop)
        )
        people[after - before].append(name)
    for value, names in people.items():
        yield replace(rule, people=tuple(names), value=value)
