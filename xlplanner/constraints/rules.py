"""The rows of Rules, as primitives. model.Rule says what each kind means."""

from collections.abc import Callable, Iterator

from xlplanner.constraints.kinds import WORKS, DayKind, named, overlapping
from xlplanner.constraints.primitives import (
    SHORT,
    Apart,
    DayCost,
    Measure,
    Primitive,
    Source,
    Together,
    WindowSum,
    priced,
)
from xlplanner.constraints.runs import Runs
from xlplanner.model import DAY, Problem, Rule, RuleKind


class Row:
    """One row of Rules, applied to one person."""

    def __init__(self, problem: Problem, rule: Rule, name: str, later: tuple[int, ...]) -> None:
        self.problem, self.rule, self.name, self.later = problem, rule, name, later
        self.source, self.kind, self.price = _source(rule), _kind(rule), priced(rule.weight)
        self.period = range(problem.calendar.days)


def _source(rule: Rule) -> Source:
    return Source(rule.kind.value, rule.place, rule)


def _kind(rule: Rule) -> DayKind:
    return named(rule.shifts) if rule.shifts else WORKS


def _at_most(row: Row) -> Iterator[Primitive]:
    if row.rule.value:
        most = row.rule.value
        yield WindowSum(row.source, row.price, row.period, Measure.DAYS, row.kind, most=most)
    else:
        yield DayCost(row.source, row.price, row.period, row.kind)


def _at_least(row: Row) -> Iterator[Primitive]:
    price = priced(row.rule.weight, SHORT)
    yield WindowSum(row.source, price, row.period, Measure.DAYS, row.kind, least=row.rule.value)


def _max_in_a_row(row: Row) -> Iterator[Primitive]:
    later = row.later if row.rule.weight is None else ()
    return Runs(row.problem, row.source, row.price, later).longer_than(row.rule.value, row.kind)


def _days_between_runs(row: Row) -> Iterator[Primitive]:
    runs = Runs(row.problem, row.source, row.price)
    return runs.too_soon_after(row.rule.value, row.kind, row.kind)


def _days_off_after(row: Row) -> Iterator[Primitive]:
    return Runs(row.problem, row.source, row.price).too_soon_after(row.rule.value, row.kind, WORKS)


def _meeting_history(row: Row) -> Iterator[Primitive]:
    """Another's last night may run into the period."""
    for other in row.rule.people:
        night = row.problem.history.on(other, -1)
        counts = night and (not row.rule.shifts or night.name in row.rule.shifts)
        if other != row.name and counts and night and night.span and night.span[1] > 0:
            kind = row.kind & overlapping(-DAY, night.span[1])
            yield DayCost(row.source, row.price, (0,), kind)


PERSONAL: dict[RuleKind, Callable[[Row], Iterator[Primitive]]] = {
    RuleKind.AT_MOST: _at_most,
    RuleKind.AT_LEAST: _at_least,
    RuleKind.MAX_IN_A_ROW: _max_in_a_row,
    RuleKind.DAYS_BETWEEN_RUNS: _days_between_runs,
    RuleKind.DAYS_OFF_AFTER: _days_off_after,
    RuleKind.NEVER_TOGETHER: _meeting_history,
}
SHARED: dict[RuleKind, type[Apart] | type[Together]] = {
    RuleKind.NEVER_TOGETHER: Apart,
    RuleKind.ALWAYS_TOGETHER: Together,
}


def personal_rules(problem: Problem, name: str, later: tuple[int, ...]) -> Iterator[Primitive]:
    """The primitives for the rules that limit one person's own days."""
    for rule in problem.rules_of(name):
        if problem.in_force(rule) and rule.kind in PERSONAL:
            yield from PERSONAL[rule.kind](Row(problem, rule, name, later))


def shared_rules(problem: Problem) -> Iterator[Primitive]:
    """The primitives for the rules that tie several people together."""
    number = {person.name: at for at, person in enumerate(problem.people)}
    for rule in problem.rules:
        if problem.in_force(rule) and rule.kind.ties_people:
            people = tuple(number[name] for name in rule.people)
            yield SHARED[rule.kind](_source(rule), priced(rule.weight), people, _kind(rule))
