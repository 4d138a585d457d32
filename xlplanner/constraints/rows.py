"""One row of Rules, as it bears on one person."""

from collections import Counter
from collections.abc import Iterable
from functools import cached_property

from xlplanner.constraints.day_options import DayOptions
from xlplanner.constraints.kinds import OFF, WORKS, named, on_call, selected
from xlplanner.constraints.primitives import FIRM, STRICT, Days, Level, Price, Source, priced
from xlplanner.model import PlanKind, Problem, Roster, Rule, RuleKind
from xlplanner.model.rules import Counting


def source_of(rule: Rule) -> Source:
    """Where a rule's primitives come from."""
    return Source(str(rule.law or rule.kind), rule.place, rule)


def days_of(problem: Problem, rule: Rule) -> Days:
    """The period's days that a rule is about."""
    period = range(problem.calendar.days)
    return period if rule.is_daily else tuple(d for d in period if rule.is_on(problem.calendar, d))


class Row:
    """`later` lists the days after the period on which the person's work is fixed."""

    def __init__(self, problem: Problem, rule: Rule, name: str, later: tuple[int, ...]) -> None:
        self.problem, self.rule, self.name, self.later = problem, rule, name, later
        self.person, self.source = problem.person(name), source_of(rule)
        self.kind = selected(problem, rule.shift)
        self.price = priced(rule.weight, Price(Level.SHORT, STRICT) if rule.needs_work else FIRM)
        self.works = WORKS | on_call(named(rule.calls)) if rule.calls else WORKS
        self.run_of = OFF if rule.counting is Counting.DAYS_OFF else self.kind

    @cached_property
    def past(self) -> dict[int, int]:
        """By day: what each day of History adds to the rule's count."""
        return self.counted(self.problem.history)

    def counted(self, roster: Roster) -> dict[int, int]:
        """By day: the minutes of each of their shifts that counts, or 1 for each."""
        shifts, activities = roster.of(self.name), self.rule.shift.activities
        options, hours = DayOptions.of(self.problem, shifts), self.rule.counting is Counting.HOURS
        amounts: Iterable[float] = options.matching(self.kind) * (options.paid if hours else 1)
        if activities and self.problem.kind is PlanKind.FLEXIBLE:
            amounts = (self.problem.minutes_on(activities, shift) for shift in shifts)
            amounts = amounts if hours else map(bool, amounts)
        found = Counter({shift.day: int(n) for shift, n in zip(shifts, amounts, strict=True)})
        for call in roster.on_call.of(self.name) if self.rule.shift.calls else ():
            if call.name in self.rule.shift.calls:
                found[call.day] += self.problem.paid_minutes(call) if hours else 1
        is_once = self.rule.counting.is_by_weekend or self.rule.kind is RuleKind.MAX_IN_A_ROW
        return {day: 1 if is_once else n for day, n in found.items() if n}
