"""How much of the past the rules need, for a period that starts on a later day."""

from collections.abc import Iterable
from itertools import islice

from xlplanner.model.problem import Problem
from xlplanner.model.roster import Shift
from xlplanner.model.rules import Counting, Rule, RuleKind, Span

YEAR = 366
WEEK = 7  # to spare, for a weekend, a night or a group of days that straddles a window's edge
RUNS = (
    RuleKind.MAX_IN_A_ROW, RuleKind.MIN_IN_A_ROW, RuleKind.DAYS_BETWEEN_RUNS,
    RuleKind.DAYS_OFF_AFTER,
)  # fmt: skip


def first_needed(problem: Problem, start: int) -> int:
    """The earliest day that any rule looks at from the day `start` on."""
    return start - max((_reach(problem, rule, start) for rule in problem.rules), default=0)


def first_kept(problem: Problem, shifts: Iterable[Shift], start: int) -> int:
    """The day from which to keep these shifts as History, so that every needed day is known."""
    needed = first_needed(problem, start)
    earlier = (shift.day for shift in shifts if shift.day <= needed < start)
    return max(earlier, default=needed)  # days before History's first row are unknown


def days_of_leave(problem: Problem, start: int) -> range:
    """The days before `start` on which leave still counts, as hours or as an excused day off."""
    counting = (Counting.HOURS, Counting.DAYS_OFF, Counting.WEEKENDS_OFF)
    reaches = (_reach(problem, rule, start) for rule in problem.rules if rule.counting in counting)
    return range(start - max(reaches, default=0), start)


def _reach(problem: Problem, rule: Rule, start: int) -> int:
    """The days before `start` that one rule looks at."""
    span, number = rule.per
    if rule.kind in RUNS:
        if rule.days is None:
            return (rule.value + 1) * (WEEK if rule.counting.is_by_weekend else 1) + WEEK
        chosen = (ago for ago in range(1, YEAR) if rule.is_on(problem.calendar, start - ago))
        each = len(problem.calendar.weekend_days) if rule.counting.is_by_weekend else 1
        return max(islice(chosen, (rule.value + 1) * each), default=0) + WEEK
    if rule.kind not in (RuleKind.AT_MOST, RuleKind.AT_LEAST, RuleKind.SHARE_FAIRLY):
        return len(rule.steps) + WEEK
    if span is not Span.PERIOD:
        lengths = {Span.DAY: 0, Span.MONTH: 31, Span.ANY_DAYS: number}
        return lengths.get(span, number * WEEK) + WEEK
    if rule.kind is RuleKind.SHARE_FAIRLY:
        return YEAR if rule.days else 0
    listed = rule.days.dates if rule.days and rule.days.listed else ()
    return max(start - min(listed), 0) if listed and max(listed) >= start else 0
