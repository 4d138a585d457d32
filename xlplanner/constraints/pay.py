"""The rows of Pay, as primitives. Plain wages are Personal.wage."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np

from xlplanner.constraints.day_options import DayOptions
from xlplanner.constraints.kinds import WORKS, DayKind, between, on_call, premium, selected
from xlplanner.constraints.premiums import HUNDREDTHS, Rate
from xlplanner.constraints.primitives import (
    SHIFT_MINUTES,
    ActivitySum,
    DayCost,
    Measure,
    Primitive,
    Source,
    WindowSum,
    priced,
)
from xlplanner.model import DAY, HOUR, Place, PlanKind, Problem, Rule, RuleKind
from xlplanner.model.pay import PayRule
from xlplanner.model.rules import Counting, Per, Selection, Span
from xlplanner.model.windows import Window, windows

SOURCE = Source("Pay", Place("Pay"), "wage_cost")
PAID_MINUTES = premium([(Rate(times=2.0), WORKS)], of_wage=True)


class Wages:
    """One person's pay. `weights` gives, by day, what a unit of money adds to the penalty."""

    def __init__(self, problem: Problem, name: str, wage: float, weights: Sequence[float]) -> None:
        self.problem, self.name, self.weights = problem, name, weights
        self.wage = wage / HOUR  # of a minute
        self.rules = [rule for rule in problem.pay.rules_of(name) if rule.shift.takes_shifts]

    def primitives(self) -> Iterator[Primitive]:
        """All but the plain wage at the lowest of the weights."""
        yield from self._by_the_day(self.rules, min(self.weights), lambda kind: kind)
        if self.problem.call_types and self.problem.kind.is_roster:
            named_calls = (r for r in self.problem.pay.rules_of(self.name) if r.shift.calls)
            rules = [replace(rule, shift=Selection(rule.shift.calls)) for rule in named_calls]
            yield from self._by_the_day(rules, 0.0, on_call)
        longer = [r for r in self.rules if r.spans_days and not self._is_of_activities(r)]
        tiers = defaultdict(list)
        for rule in sorted(longer, key=lambda rule: rule.over or 0):
            if rule.after_days:
                yield from self._after_days(rule)
            else:
                tiers[rule.per, rule.shift, rule.days, rule.window].append(rule)
        for rules in tiers.values():
            yield from self._overtime(rules)
        for rule in filter(self._is_of_activities, self.rules):
            yield from self._of_activities(rule)

    def _is_of_activities(self, rule: PayRule) -> bool:
        return bool(rule.shift.activities) and self.problem.kind is PlanKind.FLEXIBLE

    def _by_the_day(
        self, rules: list[PayRule], lowest: float, about: Callable[[DayKind], DayKind]
    ) -> Iterator[Primitive]:
        """What depends on one duty alone: premiums, daily overtime, and weights above `lowest`."""
        rules = [r for r in rules if not (r.spans_days or self._is_of_activities(r))]
        days = defaultdict[tuple[DayKind, float], list[int]](list)
        for day, weight in enumerate(self.weights if rules or lowest < max(self.weights) else ()):
            rates = [(self._rate(rule, day), self._kind(rule)) for rule in rules]
            rates = [(rate, kind) for rate, kind in rates if rate.spans]
            if any(rate.times > 1 for rate, _ in rates):
                days[premium(rates, of_wage=True), weight * self.wage].append(day)
            if any(rate.per_hour or rate.per_shift for rate, _ in rates):
                days[premium(rates, of_wage=False), weight].append(day)
            days[PAID_MINUTES, (weight - lowest) * self.wage].append(day)
        for (kind, price), alike in days.items():
            yield DayCost(SOURCE, priced(price / HUNDREDTHS), tuple(alike), about(kind))

    def _kind(self, rule: PayRule) -> DayKind:
        kind = selected(self.problem, replace(rule.shift, calls=frozenset()))
        return kind & between("start") if rule.window else kind

    def _rate(self, rule: PayRule, day: int) -> Rate:
        first, last = rule.window or (0, DAY)
        spans = [
            (max(first + back, 0) + later * DAY, min(last + back, DAY) + later * DAY)
            for later in (0, 1)
            for back in (-DAY, 0)
            if last + back > 0 and rule.is_on(self.problem.calendar, day + later)
        ]
        extras = rule.extra_per_hour, rule.extra_per_shift
        return Rate(tuple(spans), rule.over or 0, rule.times, *extras)

    def _windows(self, rule: PayRule, per: Per) -> list[Window]:
        counted = Rule(RuleKind.AT_MOST, (), counting=Counting.HOURS, days=rule.days, per=per)
        found, calendar = windows(self.problem, counted), self.problem.calendar
        return found if not (calendar.repeats and calendar.days % 7) else found[:1]

    def _overtime(self, tiers: list[PayRule]) -> Iterator[Primitive]:
        """Overtime in windows longer than a day. Each tier adds to the one below it."""
        daily = (r for r in self.rules if r.over is not None and _is_plain(r) and not r.spans_days)
        cap, kind = min((r.over or 0 for r in daily), default=None), self._kind(tiers[0])
        history = self.problem.history.of(self.name)
        past = DayOptions.of(self.problem, history)
        worked = np.minimum(past.paid, np.inf if cap is None else cap) * past.matching(kind)
        for window in self._windows(tiers[0], tiers[0].per):
            before = (n for s, n in zip(history, worked, strict=True) if (s.day,) in window.parts)
            done, days = sum(before), window.inside
            paid = [self._times_all_day(day) for day in days]
            for rule in tiers:
                rises = [max(rule.times - times, 0) * self.wage for times in paid]
                paid = [max(times, rule.times) for times in paid]
                extra = rule.extra_per_hour / HOUR + rule.extra_per_shift / SHIFT_MINUTES
                prices = [self.weights[d] * (r + extra) for d, r in zip(days, rises, strict=True)]
                most = max((rule.over or 0) - done, 0)
                for length, price in _falls(prices):
                    if length * DAY > most:
                        fields = days[:length], Measure.MINUTES, kind
                        yield WindowSum(SOURCE, priced(price), *fields, most=most, cap=cap)

    def _times_all_day(self, day: int) -> float:
        """The rate that every hour of a day has anyway, so that overtime adds less to it."""
        rules = (r for r in self.rules if r.over is None and not (r.window or r.shift))
        return max((r.times for r in rules if r.is_on(self.problem.calendar, day)), default=1.0)

    def _after_days(self, rule: PayRule) -> Iterator[Primitive]:
        """An estimate: each such day is taken to be of the usual length."""
        minutes = max(SHIFT_MINUTES - (rule.over or 0), 0)
        cost = minutes * self._a_minute(rule) + rule.extra_per_shift
        for window in self._windows(rule, Per(Span.WEEK)):
            past = sum(bool(self.problem.history.on(self.name, day)) for (day,) in window.parts)
            price, most = priced(self.weights[window.inside[0]] * cost), rule.after_days - past
            yield WindowSum(SOURCE, price, window.inside, Measure.DAYS, most=max(most, 0))

    def _of_activities(self, rule: PayRule) -> Iterator[Primitive]:
        """An estimate: the row's times of day, and any higher rate, are left out."""
        for window in self._windows(rule, Per(Span.WEEK) if rule.over is None else rule.per):
            weight, activities = self.weights[window.inside[0]], rule.shift.activities
            for measure, price, most in (
                (Measure.MINUTES, self._a_minute(rule), rule.over or 0),
                (Measure.DAYS, rule.extra_per_shift, 0),
            ):
                fields = priced(weight * price), window.inside, measure, activities
                yield ActivitySum(SOURCE, *fields, most=most)

    def _a_minute(self, rule: PayRule) -> float:
        return (rule.times - 1) * self.wage + rule.extra_per_hour / HOUR


def _is_plain(rule: PayRule) -> bool:
    return not (rule.days or rule.window or rule.shift)


def _falls(prices: list[float]) -> Iterator[tuple[int, float]]:
    """Overtime falls on a window's last days. Given its price on each day, this yields so many
    first days, and the price of their overtime, such that these add up to it.

    That needs prices that never rise, so one that does is carried back to the days before.
    """
    highest = np.maximum.accumulate(prices[::-1])[::-1].tolist()
    length = 0
    for price, run in groupby(highest):
        length += len(list(run))
        yield length, price - (highest[length] if length < len(highest) else 0.0)


def is_estimated(problem: Problem) -> bool:
    """Whether the primitives may price some roster above its real pay, so that no bound holds."""
    rules, calendar = problem.pay.rules, problem.calendar
    longer = [rule for rule in rules if rule.spans_days]
    unpaid = any(not rule.paid for rule in problem.breaks)
    if any(rule.days or rule.window for rule in rules) and (unpaid or calendar.time_zone):
        return True
    if problem.kind is PlanKind.FLEXIBLE and any(rule.shift.activities for rule in rules):
        return True
    return bool(longer) and (
        any(rule.shift.calls for rule in longer)
        or calendar.repeats
        or len({rule.per for rule in longer}) > 1
        or any(rule.after_days or rule.extra_per_shift for rule in longer)
        or any(rule.times > 1 if rule.over is None else not _is_plain(rule) for rule in rules)
    )
