"""Overtime, premiums and the budget; and what a person's work comes to."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from xlplanner.model.calendar import Calendar
from xlplanner.model.findings import Place
from xlplanner.model.law import Provision
from xlplanner.model.rules import DaySet, Per, Selection, Span


@dataclass(frozen=True)
class PayRule:
    """A row of Pay. It is about the paid minutes that are worked on `days`, within `window` and in
    a shift of the kind `shift`.

    With `over` it is overtime, and is about those minutes only once so many have been worked in a
    window of `per`. As on Rules, a shift belongs to the window in which it starts, and History
    counts. Minutes that are overtime in a shorter window are left out of a longer one.

    Of several `times`, the highest counts. Extras add up. A named shift's own Hours are spread
    evenly over its working time. An on-call duty is paid its Hours, and only a row that names it
    is about it.
    """

    people: tuple[str, ...]
    days: DaySet | None = None
    window: tuple[int, int] | None = None  # minutes of the day; the end may be past 1440
    shift: Selection = Selection()
    over: int | None = None
    per: Per = Per()
    after_days: int = 0  # it is about a day that follows so many days of work in its week
    times: float = 1.0
    extra_per_hour: float = 0.0
    extra_per_shift: float = 0.0  # once, for a shift with any such minute
    law: Provision | None = None
    place: Place | None = field(default=None, compare=False)

    def is_on(self, calendar: Calendar, day: int) -> bool:
        """Whether it is about the hours of this day."""
        return self.days is None or self.days.holds(calendar, day)

    @property
    def spans_days(self) -> bool:
        """Whether what it pays for a shift depends on the person's other days."""
        return bool(self.after_days) or (self.over is not None and self.per.span is not Span.DAY)


@dataclass(frozen=True)
class PayTerms:
    """All that bears on the wage bill, but for each person's Hourly cost."""

    rules: tuple[PayRule, ...] = ()
    currency: str = ""
    budget: float | None = None  # for a whole week
    sales: tuple[float, ...] = ()  # by day, where Forecast has them
    budget_place: Place | None = field(default=None, compare=False)

    def rules_of(self, name: str) -> list[PayRule]:
        """The rows that apply to one person."""
        return [rule for rule in self.rules if name in rule.people]

    def budget_for(self, days: int) -> float | None:
        """The budget of a week that has so many days in the period."""
        return None if self.budget is None else round(self.budget * days / 7, 2)


class Split(NamedTuple):
    """Minutes, or the pay for them. An hour of overtime is never also one at a premium.

    An Extra per shift is pay without minutes.
    """

    plain: float = 0.0
    overtime: float = 0.0
    premium: float = 0.0


def summed(splits: Iterable[Split]) -> Split:
    """The sum of each part, without the noise of floating point."""
    return Split(*(round(sum(part), 6) for part in zip(*splits, strict=True)))


@dataclass(frozen=True)
class Earnings:
    """One person's work in the period, week by week, whatever their Hourly cost."""

    minutes: tuple[Split, ...]
    paid_as: tuple[Split, ...]  # each minute times its rate
    extras: tuple[Split, ...]

    def total(self, wage: float) -> float:
        """The exact pay at an hourly wage."""
        return wage * sum(map(sum, self.paid_as)) / 60 + sum(map(sum, self.extras))

    def in_cents(self, wage: float) -> tuple[Split, ...]:
        """Each week's pay. The running total is what is rounded, so that every sum agrees."""
        parts: list[list[float]] = [[] for _ in self.minutes]
        exact, paid = 0.0, 0
        for part in range(len(Split._fields)):
            for week, minutes, extras in zip(parts, self.paid_as, self.extras, strict=True):
                exact += wage * minutes[part] / 60 + extras[part]
                week.append((due := int(exact * 100 + 0.5 + 1e-6) - paid) / 100)
                paid += due
        return tuple(Split(*week) for week in parts)
