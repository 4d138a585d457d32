"""The checker's verdict on a roster, and the result of solving or checking."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from xlplanner.model.findings import Finding, Proposal, Severity
from xlplanner.model.pay import Earnings, Split, summed
from xlplanner.model.problem import Problem
from xlplanner.model.roster import Roster
from xlplanner.model.rules import Rule


@dataclass(frozen=True)
class Tally:
    """One person's totals for the period."""

    minutes_by_week: tuple[int, ...]  # paid work, in step with Calendar.weeks
    leave_by_week: tuple[int, ...]  # credited leave
    shifts: int
    weekends: int  # weekends with any day worked
    weekend_days: int
    nights: int
    earnings: Earnings
    pay_by_week: (
        tuple[Split, ...] | None
    )  # to the cent. None: not known, for want of an Hourly cost
    calls: int = 0  # on-call duties
    call_minutes: int = 0  # for which those are paid

    @property
    def pay(self) -> Split | None:
        """Their pay in the whole period."""
        return None if self.pay_by_week is None else summed(self.pay_by_week)

    @property
    def cost(self) -> float | None:
        """The sum of that."""
        return None if self.pay is None else round(sum(self.pay), 2)

    @property
    def minutes(self) -> int:
        """Paid minutes in the whole period."""
        return sum(self.minutes_by_week)


def weekly_bills(tallies: Iterable[Tally]) -> list[Split]:
    """By week: the pay of those whose pay is known."""
    known = (tally.pay_by_week for tally in tallies if tally.pay_by_week is not None)
    return [summed(week) for week in zip(*known, strict=True)]


class Margin(NamedTuple):
    """How near one person comes to a rule's limit. Amounts are in the unit of Rule.value."""

    name: str
    found: int
    limit: int  # for this person and these days; of Share fairly, the top of their band
    room: int  # negative beyond the limit
    days: tuple[int, int] | None = None  # the first and last; None for the whole period


@dataclass(frozen=True)
class Standing:
    """How a roster fares under one row of Rules."""

    rule: Rule
    breached_by: tuple[str, ...]
    amount: float  # all the units of breach
    unit: str
    closest: tuple[Margin, ...]  # of those with the least room; empty if nothing is measured

    @property
    def cost(self) -> float:
        """What its breaches add to the penalty."""
        return self.amount * (self.rule.weight or 0)


@dataclass(frozen=True, eq=False)
class Verdict:
    """The checker's findings, costs and totals for a roster: every figure that a user sees."""

    findings: tuple[Finding, ...]  # worst first
    costs: Mapping[str, float]  # the penalty's weighted parts, by their name for a manager
    tallies: Mapping[str, Tally]  # by name, in Staff's order; empty for a Shifts plan
    minutes: int  # paid, in all, those for being on call included
    # People at work by [activity, slot]; for named shifts by [Problem.duty_types, day];
    # for a Days off plan, minutes of work by [activity, day].
    present: NDArray[np.int32]
    cover: tuple[int, ...] = ()  # people counted for each of Problem.cover; the fewest in a window
    wishes: int = 0
    wishes_met: int = 0
    figures: Mapping[str, str] = field(default_factory=dict)  # a plan's own lines for Summary
    proposals: tuple[Proposal, ...] = ()  # what it would take to have nothing short
    rules: tuple[Standing, ...] = ()  # of each rule in force; empty if there is no roster
    fit: Mapping[str, str] = field(default_factory=dict)  # Summary's lines on how it is to work

    @property
    def penalty(self) -> float:
        """The sum of the weighted costs. What is broken or short is listed, not priced."""
        return round(sum(self.costs.values()), 6)

    @property
    def wage_bill(self) -> float:
        """The total pay of everyone whose Hourly cost is known."""
        return round(sum(tally.cost or 0.0 for tally in self.tallies.values()), 2)

    @property
    def bill_by_week(self) -> list[Split]:
        """The same by week, in step with Calendar.weeks."""
        return weekly_bills(self.tallies.values())

    @property
    def uncosted(self) -> tuple[str, ...]:
        """Those who work but have no Hourly cost, so that the wage bill is incomplete."""
        return tuple(name for name, tally in self.tallies.items() if tally.cost is None)

    @property
    def problems(self) -> tuple[Finding, ...]:
        """The findings that are faults, worst first."""
        return tuple(f for f in self.findings if f.severity is not Severity.NOTE)

    @property
    def notes(self) -> tuple[Finding, ...]:
        """The findings that are not faults."""
        return tuple(f for f in self.findings if f.severity is Severity.NOTE)


class Status(StrEnum):
    """The outcome of a run in one word, as the JSON gives it."""

    OPTIMAL = "optimal"
    GOOD = "good"
    SHORT = "short"
    INVALID = "invalid"


@dataclass(frozen=True, eq=False)
class Result:
    """A roster, the checker's verdict on it, and the details of the search that found it."""

    problem: Problem
    roster: Roster
    verdict: Verdict
    bound: float | None = None  # no roster with nothing broken or short has a lower penalty
    seconds: float = 0.0
    method: str = ""
    candidates: int | None = None  # for a Shifts plan: candidate shifts that the model held
    facts: Mapping[str, str] = field(default_factory=dict)  # about the search, for Summary
    stopped: bool = False  # by the user

    @property
    def status(self) -> Status:
        """Short if there are problems, optimal if the penalty meets the bound, and else good."""
        if self.problems:
            return Status.SHORT
        proved = self.bound is not None and self.penalty <= self.bound + 1e-6 * (1 + self.penalty)
        return Status.OPTIMAL if proved else Status.GOOD

    @property
    def penalty(self) -> float:
        """The sum of the weighted costs. Lower is better."""
        return self.verdict.penalty

    @property
    def hours(self) -> float:
        """Everyone's paid hours in the period."""
        return self.verdict.minutes / 60

    @property
    def problems(self) -> tuple[Finding, ...]:
        """What is broken or short, worst first."""
        return self.verdict.problems
