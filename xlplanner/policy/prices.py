"""The prices of unsteady work, and of people whose wage is not known."""

from xlplanner.model import HOUR, Problem

# Each is multiplied by the Steadiness weight.
SMALL_HOURS_PRICE = 10.0  # each time a flexible shift starts or ends between 00:00 and DAWN
DAWN = 5 * HOUR
DRIFT_PRICE = 0.25  # of each hour between the start times of flexible shifts on days in a row
EARLIER_PRICE = 0.25  # and of each hour by which one is earlier than the day before's
WANDER_PRICE = 1.0  # of each hour beyond STEADY between any two flexible starts in one week
STEADY = 2 * HOUR
SPLIT_PRICE = 4.0  # of each gap in a day of flexible shifts
CALL_PRICE = 2.0  # of an on-call duty on a day that would otherwise be off
BLOCK_PRICE = 1.0  # of each block of days on one named shift

OVER_BUDGET_PRICE = 5.0  # of each unit of money, so that a budget outranks any preference


def hourly_wages(problem: Problem) -> dict[str, float]:
    """Returns hourly wages by name. A blank counts as the highest, so is never preferred."""
    dearest = max((person.hourly_cost or 0.0 for person in problem.people), default=0.0)
    return {p.name: dearest if p.hourly_cost is None else p.hourly_cost for p in problem.people}
