"""Checks the rows of the Rules sheet. model.Rule says what each kind counts."""

from collections import Counter
from collections.abc import Iterator
from itertools import combinations, permutations

from xlplanner.checking.days import streaks
from xlplanner.checking.ledger import Ledger
from xlplanner.checking.requests import kept_from
from xlplanner.model import DAY, Problem, Roster, Rule, RuleKind, Severity, Shift
from xlplanner.model.words import count, listed

Breach = tuple[str, int | None, int, str]  # who, which day, how many units, and in words


def judge(problem: Problem, roster: Roster, ledger: Ledger) -> None:
    """Records each breach of each rule."""
    for rule in filter(problem.in_force, problem.rules):
        severity = Severity.SHORT if rule.kind is RuleKind.AT_LEAST else Severity.BROKEN
        severity = severity if rule.weight is None else Severity.NOTE
        for name, day, units, text in BREACHES[rule.kind](problem, roster, rule):
            details = {"amount": units, "unit": "shifts", "place": rule.place}
            ledger.record(severity, rule.kind.name.lower(), name, day, text, **details)
            ledger.charge("Rules", units * (rule.weight or 0))


def _applies(rule: Rule, shift: Shift | None) -> bool:
    return shift is not None and (not rule.shift.names or shift.name in rule.shift.names)


def _shift_words(rule: Rule) -> str:
    return f"{listed(sorted(rule.shift.names), 'or')} shift".strip()


def _days(problem: Problem, roster: Roster, rule: Rule, name: str) -> set[int]:
    return {s.day for s in problem.history.of(name) + roster.of(name) if _applies(rule, s)}


def _count(problem: Problem, roster: Roster, rule: Rule) -> Iterator[Breach]:
    for name in rule.people:
        found = sum(_applies(rule, shift) for shift in roster.of(name))
        units = found - rule.value if rule.kind is RuleKind.AT_MOST else rule.value - found
        if units > 0:
            asked = f"{rule.kind.lower()} {rule.value}"
            yield (
                name,
                None,
                units,
                f"%who has {count(found, _shift_words(rule))}; Rules says {asked}.",
            )


def _max_in_a_row(problem: Problem, roster: Roster, rule: Rule) -> Iterator[Breach]:
    for name in rule.people:
        for streak in streaks(problem, _days(problem, roster, rule, name)):
            if streak.inside and (over := streak.beyond(rule.value)):
                text = (
                    f"%who has more than {count(rule.value, _shift_words(rule))} in a row by %day."
                )
                yield name, over[0], len(over), text


def _too_soon_after_a_run(problem: Problem, roster: Roster, rule: Rule) -> Iterator[Breach]:
    calendar = problem.calendar
    between = rule.kind is RuleKind.DAYS_BETWEEN_RUNS
    for name in rule.people:
        days = _days(problem, roster, rule, name)
        for shift in roster.of(name):
            back = (shift.day - step for step in range(1, rule.value + 1))
            recent = [(day % calendar.days if calendar.repeats else day) in days for day in back]
            if not any(recent) or (shift.day in days and recent[0]):
                continue
            wanted = count(rule.value, "day")
            runs_of = f"run of {_shift_words(rule)}s"
            if not between:
                text = f"%who works on %day, but needs {wanted} off after a {runs_of}."
                yield name, shift.day, 1, text
            elif shift.day in days:
                text = f"%who starts a {runs_of} on %day, within {wanted} of the last."
                yield name, shift.day, 1, text


def _overlap(problem: Problem, one: Shift, other: Shift) -> bool:
    if one.span is None or other.span is None:
        return one.day == other.day and one.name == other.name
    period = problem.calendar.days * DAY
    offsets = (-period, 0, period) if problem.calendar.repeats else (0,)
    return any(one.span[0] < other.span[1] + o and other.span[0] + o < one.span[1] for o in offsets)


def _never_together(problem: Problem, roster: Roster, rule: Rule) -> Iterator[Breach]:
    calendar = problem.calendar
    for first, second in combinations(rule.people, 2):
        meetings = Counter[int]()  # by day, since a long shift may meet two of the other's
        for shift in problem.history.of(first)[-1:] + roster.of(first):
            near = {shift.day + step for step in (-1, 0, 1)}
            for day in {day % calendar.days for day in near} if calendar.repeats else near:
                other = (roster if day >= 0 else problem.history).on(second, day)
                counts = other and max(day, shift.day) >= 0 and _applies(rule, shift)
                if other and counts and _applies(rule, other) and _overlap(problem, shift, other):
                    meetings[max(shift.day, 0)] += 1
        for day, units in meetings.items():
            yield first, day, units, f"%who works with {second} on %day, but must not."


def _always_together(problem: Problem, roster: Roster, rule: Rule) -> Iterator[Breach]:
    for name, partner in permutations(rule.people, 2):
        for shift in roster.of(name):
            other = roster.on(partner, shift.day)
            same = other and (shift.name, shift.span) == (other.name, other.span)
            if _applies(rule, shift) and not same and not kept_from(problem, partner, shift):
                yield name, shift.day, 1, f"%who must work with {partner}, but does not on %day."


BREACHES = {
    RuleKind.AT_MOST: _count,
    RuleKind.AT_LEAST: _count,
    RuleKind.MAX_IN_A_ROW: _max_in_a_row,
    RuleKind.DAYS_BETWEEN_RUNS: _too_soon_after_a_run,
    RuleKind.DAYS_OFF_AFTER: _too_soon_after_a_run,
    RuleKind.NEVER_TOGETHER: _never_together,
    RuleKind.ALWAYS_TOGETHER: _always_together,
}
