"""Finds how much more the wages of each week must weigh, to bring its bill within the budget."""

import math
from collections.abc import Callable

from xlplanner.checking import check, minutes_at_stake
from xlplanner.model import Problem, Roster
from xlplanner.policy.prices import OVER_BUDGET_PRICE

TRIES = 6
FIRST, GROWTH = 0.3, 4  # the first surcharge, and its factor until a week is within the budget
SPREAD = 0.3  # between a week's days, so that things which are worth the same give way one by one
Surcharges = dict[int, float]  # by day


def rank(problem: Problem, roster: Roster) -> tuple[float, float]:
    """What is broken or short, and then the penalty, which includes going over the budget."""
    verdict = check(problem, roster)
    return sum(map(minutes_at_stake, verdict.problems)), verdict.penalty


def within_budget(
    problem: Problem, quick: Callable[[Surcharges], Roster], stop: Callable[[], bool]
) -> tuple[Surcharges, Roster]:
    """The best of a few quick rosters, with its surcharges. Each week's is found by bisection."""
    weeks, tried = problem.calendar.weeks, []
    now, too_low, enough = ([value] * len(weeks) for value in (0.0, 0.0, math.inf))
    for _ in range(TRIES):
        surcharges = {
            day: surcharge * (1 + SPREAD * (3 * day % 7) / 7)
            for days, surcharge in zip(weeks, now, strict=True)
            for day in days
            if surcharge
        }
        tried.append((surcharges, roster := quick(surcharges)))
        before = list(now)
        for week, bill in enumerate(check(problem, roster).bill_by_week):
            is_over = round(sum(bill), 2) > (problem.pay.budget_for(len(weeks[week])) or 0)
            (too_low if is_over else enough)[week] = now[week]
            if is_over or now[week]:
                now[week] = _between(too_low[week], enough[week])
        if now == before or stop():
            break
    return min(tried, key=lambda each: rank(problem, each[1]))


def _between(too_low: float, enough: float) -> float:
    if not too_low < enough < math.inf:
        return min(too_low * GROWTH or FIRST, OVER_BUDGET_PRICE)
    return math.sqrt(too_low * enough) or enough / GROWTH
