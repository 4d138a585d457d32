"""What makes one cycle better to work than another. Each price is times the Steadiness weight."""

from xlplanner.model import Problem
from xlplanner.policy.fit import lateness

BACKWARD_PRICE = 8.0  # of a shift that starts earlier in the day than the one the day before
BACKWARD_AFTER_A_DAY_PRICE = 3.0  # and with just one day off between
SPLIT_WEEKEND_PRICE = 6.0  # of a weekend with both work and a day off
NIGHT_INTO_WEEKEND_PRICE = 1.0  # of a weekend off that begins at the end of a night
LONE_DAY_PRICE = 2.0  # of a single day off, or a single day of work
# The longest runs that cost nothing, and the price of each day more.
RUN_OF_WORK, RUN_OF_NIGHTS, RUN_OFF = (6, 6.0), (4, 3.0), (4, 1.0)
UNEVEN_WEEKENDS_PRICE = 0.5  # of the square of each run of weekends with work

DEPARTURE_PRICE = 500.0  # of a day off the cycle, so that only cover and firm rules cause one


def through_the_day(problem: Problem) -> list[str]:
    """The named shifts in the order of their starts, nights last; without times, as on Shifts."""
    keys = lateness(problem)
    return sorted(keys, key=keys.__getitem__)
