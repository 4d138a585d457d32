"""The limits that the bounds keep: on each person's minutes and days, by week and in all."""

import numpy as np

from xlplanner.constraints.kinds import WORKS
from xlplanner.constraints.primitives import Constraints, Level, Measure, Watch, WindowSum
from xlplanner.model.arrays import Records
from xlplanner.solvers.flexible.kernels.relaxation import LIMITS

NO_LIMIT = 10**8


def weekly_limits(constraints: Constraints, watch: Watch = iter) -> Records:
    """LIMITS[person, week], and last the whole period. Each is implied by one of their sums."""
    calendar = constraints.problem.calendar
    parts = [*map(set, calendar.weeks), set(range(calendar.days))]
    limits = np.zeros((len(constraints.people), len(parts)), LIMITS)
    limits["most"] = limits["most_days"] = NO_LIMIT
    for own, person in zip(limits, watch(constraints.people), strict=True):
        for total in (total for total in person.of(WindowSum) if total.kind == WORKS):
            days, level = set(total.days), total.price.level
            for limit, part in zip(own, parts, strict=True):
                is_all = days == part and len(total.days) == len(part)
                if level is Level.FIRM and part <= days and total.measure is not Measure.WEEKENDS:
                    field = "most" if total.measure is Measure.MINUTES else "most_days"
                    limit[field] = min(limit[field], total.most)
                elif is_all and total.measure is Measure.MINUTES and level is Level.SHORT:
                    limit["least"] = max(limit["least"], total.least)
                elif is_all and total.measure is Measure.MINUTES and total.squared:
                    limit["low"], limit["high"] = total.least, total.most
                    limit["unfair"] = total.price.amount
    return limits
