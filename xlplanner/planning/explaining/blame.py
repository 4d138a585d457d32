"""Which day is at fault when a limit over a week, a month or the period is not kept."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from xlplanner.checking.rules import counts
from xlplanner.checking.rules.applied import Applied, Breach
from xlplanner.model import HOUR, Finding, Problem, Roster, RuleKind, Severity
from xlplanner.model.rules import Counting

CONTRACT_MAXIMUMS = (
    "max_hours_per_week", "max_hours", "max_days_per_week", "max_days", "max_weekends",
)  # fmt: skip
COUNTING_RULES = (RuleKind.AT_MOST, RuleKind.AT_LEAST, RuleKind.SHARE_FAIRLY)


def with_days_at_fault(problem: Problem, roster: Roster, finding: Finding) -> Finding:
    """Returns the finding with `days_at_fault`, if it is about more days than its date."""
    if finding.name is None or finding.severity is Severity.NOTE:
        return finding
    name, day = finding.name, problem.calendar.day(finding.date) if finding.date else None
    if finding.rule == "min_hours_per_week":
        return replace(finding, days_at_fault=())
    if finding.rule in CONTRACT_MAXIMUMS:
        weeks = (week.days for week in problem.calendar.contract_weeks if week.days[0] == day)
        within = next(weeks, range(problem.calendar.days))
        amounts = {
            on: problem.paid_minutes(shift) / HOUR if finding.unit == "hours" else 1
            for on in within  # in the week's own order, which may wrap
            if (shift := roster.on(name, on))
        }
        amounts = _by_weekend(problem, amounts) if finding.rule == "max_weekends" else amounts
        return replace(finding, days_at_fault=_blamed(problem, name, amounts, finding.amount))
    for rule in problem.rules_of(name):
        key, law = ("working_time", str(rule.law)) if rule.law else (rule.kind.name.lower(), None)
        is_its_rule = (key, law, rule.place) == (finding.rule, finding.subject, finding.place)
        if is_its_rule and rule.kind in COUNTING_RULES:
            return replace(
                finding, days_at_fault=_of_rule(Applied(problem, rule), roster, name, day)
            )
    return finding


def _of_rule(applied: Applied, roster: Roster, name: str, day: int | None) -> tuple[int, ...]:
    problem, rule = applied.problem, applied.rule
    if rule.kind is not RuleKind.AT_MOST or rule.counting.is_time_off:
        return ()
    per_unit = HOUR if rule.counting is Counting.HOURS else 1
    for breach in counts.at_most(applied, roster, [name]):
        if isinstance(breach, Breach) and breach.day == day:
            amounts = {
                on: amount / per_unit
                for on, amount in sorted(applied.amounts(roster, name).items())
                if on >= 0 and on in (breach.days or ())
            }
            amounts = _by_weekend(problem, amounts) if rule.counting.is_by_weekend else amounts
            return _blamed(problem, name, amounts, breach.units)
    return ()


def _by_weekend(problem: Problem, worked: Iterable[int]) -> dict[int, float]:
    """Returns 1 for the first day that is worked of each weekend."""
    days = set(worked)
    return {min(both): 1 for each in problem.calendar.weekends if (both := days.intersection(each))}


def _blamed(
    problem: Problem, name: str, amounts: Mapping[int, float], excess: float
) -> tuple[int, ...]:
    """Returns the days that were typed by hand, or else the day on which the limit is passed."""
    if typed := tuple(day for day in sorted(amounts) if (name, day) in problem.by_hand):
        return typed
    for day in reversed(list(amounts)):
        excess -= amounts[day]
        if excess < 1e-9:
            return (day,)
    return tuple(amounts)[:1]
