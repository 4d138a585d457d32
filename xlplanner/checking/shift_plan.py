"""Prices a Shifts plan, and works out its waste and headcount."""

import math
from collections import Counter

import numpy as np

from xlplanner.checking.ledger import Ledger
from xlplanner.model import DAY, HOUR, Problem, Roster, Shift
from xlplanner.model.arrays import Ints
from xlplanner.model.costs import Costs
from xlplanner.model.words import count, hours, money, number

FULL_WEEK = 40 * HOUR  # unless Settings gives Max hours per week
FULL_DAYS = 5  # unless it gives Max days per week


def judge(problem: Problem, roster: Roster, present: Ints, ledger: Ledger) -> None:
    """Charges for the plan's paid hours or cost, and records its figures for Summary."""
    paid = sum(map(problem.paid_minutes, roster.shifts))
    if problem.costs is None:
        ledger.charge("Paid hours", paid / HOUR)
    else:
        cost = sum(_cost(problem, problem.costs, shift) for shift in roster.shifts)
        ledger.charge("Cost", cost)
        ledger.figures["Cost"] = money(cost, problem.pay.currency)
    if roster.shifts:
        patterns = {(s.activities, *(m - s.day * DAY for m in s.span or ())) for s in roster.shifts}
        ledger.figures["Different shifts"] = number(len(patterns))
        ledger.figures["Waste"] = _waste(problem, present, paid)
        ledger.figures["Headcount"] = _headcount(problem, roster)
        ledger.figures["Full-time equivalents"] = _full_timers(problem, paid)


def _cost(problem: Problem, costs: Costs, shift: Shift) -> float:
    start, end = shift.span or (0, 1)
    row = problem.activities.index(shift.activities[0])
    slots = np.arange(start, end) // problem.calendar.interval % problem.calendar.slots
    rate = costs.hourly[row, slots].mean()
    return float(problem.paid_minutes(shift) / HOUR * rate + costs.per_shift[row, slots[0]])


def _waste(problem: Problem, present: Ints, paid: int) -> str:
    """Describes the working time beyond the people needed. Breaks and handovers are not waste."""
    assert problem.demand is not None
    wasted = int(np.maximum(present - problem.demand.most, 0).sum()) * problem.calendar.interval
    return f"{hours(wasted)} ({wasted / max(paid, 1):.1%} of paid hours)" if wasted else "None"


def _headcount(problem: Problem, roster: Roster) -> str:
    """Describes a lower bound on the people needed, from shifts and hours by day and week."""
    calendar = problem.calendar
    contract = problem.contract
    starts = Counter(shift.day for shift in roster.shifts)
    minutes = Counter[int]()
    for shift in roster.shifts:
        minutes[shift.day] += problem.paid_minutes(shift)
    days = contract.max_days_per_week or FULL_DAYS
    week = contract.max_minutes_per_week or FULL_WEEK
    busiest = max(starts.values())
    least = max(
        busiest,
        *(math.ceil(sum(starts[day] for day in each) / days) for each in calendar.weeks),
        *(math.ceil(sum(minutes[day] for day in each) / week) for each in calendar.weeks),
    )
    if least == busiest:
        return f"At least {count(least, 'person', 'people')}, for the busiest day"
    return (
        f"At least {count(least, 'person', 'people')}, each on up to {count(days, 'day')} and "
        f"{hours(week)} a week; {number(busiest)} on the busiest day"
    )


def _full_timers(problem: Problem, paid: int) -> str:
    week = problem.contract.max_minutes_per_week or FULL_WEEK
    days = problem.calendar.days
    # A period shorter than a working week is measured against full days.
    weeks = days / 7 if days >= 7 else min(days / FULL_DAYS, 1)
    return f"{paid / weeks / week:,.1f}, at {hours(week)} a week"
