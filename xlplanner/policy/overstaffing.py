"""Overstaffing on named shifts: people beyond those that Cover needs, where it gives no Max.

Where a row leaves a choice of shifts, nobody who could be meeting it is spare on any of them.
Nor is anyone whose pattern has the shift.
"""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from xlplanner.model import Problem
from xlplanner.policy.headcount import people_useful

SPARE_SHIFT = 8.0  # a whole spare shift weighs as much as two spare hours of flexible ones
RISES = (1, 2, 2)  # one, two and three spare people cost 1, 4 and 9, and each further one 5 more


class Step(NamedTuple):
    """The price of each person above a number, on one shift of one day. Steps add up."""

    day: int
    shift: str
    above: int
    price: float


def spare_steps(problem: Problem) -> Iterator[Step]:
    """Yields the steps of the convex price of spare people, for every shift and day."""
    price = problem.weights.overstaffing * SPARE_SHIFT
    if not price:
        return
    needed = people_useful(problem)
    whole = (r for r in problem.cover if not (r.group or r.activity) and r.most is not None)
    capped = {(row.day, name) for row in whole for name in row.shifts}
    patterns = [person.pattern for person in problem.people if person.pattern]
    for day in range(problem.calendar.days):
        due = Counter(name for each in patterns for name in (each.on(day).shift, each.on(day).call))
        for name in (named.name for named in problem.duty_types):
            if (day, name) in capped:
                continue
            if people := max(needed.get((day, name), 0), due[name]):
                for extra, rise in enumerate(RISES):
                    yield Step(day, name, people + extra, price * rise)
            else:  # spare hours are better spent on a shift that runs anyway
                yield Step(day, name, 0, price * sum(RISES))
