"""Prices the soft objectives of a roster. model.Weights gives the unit of each."""

from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from xlplanner.checking import fit, fit_figures
from xlplanner.checking.ledger import Ledger
from xlplanner.model import DAY, Kind, PlanKind, Problem, Roster, Tally
from xlplanner.model.arrays import Ints
from xlplanner.policy.fairness import Share, fair_shares
from xlplanner.policy.overstaffing import spare_steps
from xlplanner.policy.prices import (
    BLOCK_PRICE,
    CALL_PRICE,
    DAWN,
    DRIFT_PRICE,
    EARLIER_PRICE,
    SMALL_HOURS_PRICE,
    SPLIT_PRICE,
    hourly_wages,
)


class TeamFigures(NamedTuple):
    """The fair shares, wages and best skill levels against which each person is priced."""

    shares: Mapping[str, Share]
    wages: Mapping[str, float]
    best_levels: Mapping[str, int]  # by activity

    @classmethod
    def of(cls, problem: Problem) -> "TeamFigures":
        """Works them out for a problem."""
        weighs = (problem.weights.fairness or problem.weights.steadiness) and problem.kind.is_roster
        return cls(
            fair_shares(problem) if weighs else {}, hourly_wages(problem), problem.best_levels
        )


def price_roster(
    problem: Problem, roster: Roster, tallies: Mapping[str, Tally], present: Ints, ledger: Ledger
) -> None:
    """Charges for everything that a roster of named or flexible shifts trades off."""
    team = TeamFigures.of(problem)
    price_people(problem, roster, tallies, team, ledger)
    ledger.fit = fit_figures.describe(problem, roster, team.shares, ledger.findings)
    on = Counter((duty.name, duty.day) for duty in roster.duties)
    for day, shift, above, price in spare_steps(problem):
        ledger.charge("Overstaffing", price * max(on[shift, day] - above, 0))
    if problem.kind is not PlanKind.NAMED and problem.demand:
        extra = np.maximum(present - problem.demand.most, 0).astype(np.int64)
        quarters = problem.calendar.interval / 15
        ledger.charge("Overstaffing", problem.weights.overstaffing * quarters * (extra**2).sum())


def price_people(
    problem: Problem,
    roster: Roster,
    tallies: Mapping[str, Tally],
    team: TeamFigures,
    ledger: Ledger,
) -> None:
    """Charges for what depends on each person's own shifts."""
    weights = problem.weights
    for name, tally in tallies.items():
        ledger.charge("Wage cost", weights.wage_cost * tally.earnings.total(team.wages[name]))
        if share := team.shares.get(name):
            unfair = share.hours.cost(tally.minutes / 60) + share.nights.cost(tally.nights)
            unfair += share.weekend_days.cost(tally.weekend_days) + share.calls.cost(tally.calls)
            ledger.charge("Fairness", weights.fairness * unfair)
            fit.judge(problem, roster, problem.person(name), share, ledger)
    ledger.charge("Skill level", weights.skill * _levels_below(problem, roster, team.best_levels))
    if weights.steadiness:
        ledger.charge("Steadiness", weights.steadiness * _unsteadiness(problem, roster))
    changes = sum(max(len(shift.activities) - 1, 0) for shift in roster.shifts)
    ledger.charge("Changes of activity", weights.activity_changes * changes)


def price_changes(problem: Problem, roster: Roster, ledger: Ledger) -> None:
    """Charges for each person's day that differs from the published roster."""
    ledger.charge("Changed shifts", problem.weights.roster_changes * len(problem.changes(roster)))


def _unsteadiness(problem: Problem, roster: Roster) -> float:
    calendar = problem.calendar
    total = CALL_PRICE * sum(not roster.on(call.person, call.day) for call in roster.calls)
    for shift in roster.shifts:
        wraps = calendar.repeats and shift.day == 0
        before = roster.on(shift.person, calendar.days - 1 if wraps else shift.day - 1)
        if shift.name:
            total += BLOCK_PRICE * (before is None or before.name != shift.name)
        elif shift.span:
            start = shift.span[0]
            total += SMALL_HOURS_PRICE * sum(0 < minute % DAY < DAWN for minute in shift.span)
            total += SPLIT_PRICE * len(shift.gaps)
            if before and before.span:
                apart = calendar.elapsed(before.span[0], start + wraps * calendar.days * DAY)
                total += (DRIFT_PRICE * abs(apart - DAY) + EARLIER_PRICE * max(DAY - apart, 0)) / 60
    return total


def _levels_below(problem: Problem, roster: Roster, best: Mapping[str, int]) -> float:
    """Returns the hours worked, each times its skill levels below the team's best."""
    interval = problem.calendar.interval
    total = 0
    for shift in (shift for shift in roster.shifts if not shift.name):  # posts have no such price
        person = problem.person(shift.person)
        for stretch in shift.stretches:
            if stretch.kind is Kind.WORK and stretch.activity in best:
                slots = max((stretch.end or 0) // interval + -(stretch.start or 0) // interval, 0)
                total += slots * (best[stretch.activity] - person.level(stretch.activity))
    return total * interval / 60
