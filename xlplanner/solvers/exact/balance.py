"""The hours that people may work, set against the hours that are needed.

The limits imply this already. But said in one line, it lets CP-SAT see that a tight workplace has
almost nobody to spare, which turns minutes of search into a second.
"""

import math
from collections import defaultdict

from xlplanner.constraints.kinds import WORKS
from xlplanner.constraints.primitives import Level, Measure, WindowSum
from xlplanner.model import HOUR
from xlplanner.solvers.exact.amounts import total
from xlplanner.solvers.exact.model import RosterModel


def limit_spare(model: RosterModel, most: float = math.inf) -> None:
    """In a model that allows nothing short: limits the minutes of work beyond what is needed."""
    lines = defaultdict(list)  # a crew can work no more than the one who may work least
    for person in sorted(model.people):
        line = tuple(model.choice(person, day) for day in sorted(model.days))
        lines[line].append(_room(model, person))
    room = sum(min(rooms) * len(rooms) for rooms in lines.values())
    room += HOUR * len(model.people) * bool(model.problem.calendar.time_zone)
    spare = []
    for _, present, least, minutes in model.needs.values():
        least = max(least, present.low)
        room -= minutes * (least - present.low)
        if present.high > least:
            extra = model.variable(0, present.high - least, present.now - least)
            model.sat.add(present.value == least + extra.value)
            spare.append(extra.times(minutes))
    model.sat.add(total(spare).value <= min(room, most))


def _room(model: RosterModel, person: int) -> int:
    """No less than the minutes that the model can give someone."""
    choices = {day: model.choice(person, day) for day in range(model.problem.calendar.days)}
    longest = {day: int(choices[day].options.paid.max()) for day in model.days}
    longest = {day: minutes for day, minutes in longest.items() if choices[day].literals}
    step = math.gcd(*(int(paid) for day in longest for paid in choices[day].options.paid)) or 1
    left: dict[object, dict[int, int]] = defaultdict(longest.copy)  # by limit: days not yet counted
    rooms: dict[object, int] = defaultdict(int)
    for limit in model.constraints.people[person].of(WindowSum):
        if limit.price.level is not Level.FIRM or limit.kind != WORKS or limit.most == math.inf:
            continue
        each = [left[limit.source].pop(day) for day in limit.days if day in left[limit.source]]
        most = sum(each)
        if limit.measure is Measure.MINUTES:
            paid = total(choices[day].amount(choices[day].options.paid) for day in limit.days)
            most = min(most, int(max(limit.most, paid.now) - paid.low) // step * step)
        elif limit.measure is Measure.DAYS:
            days = total(choices[day].is_of(WORKS) for day in limit.days)
            most = sum(sorted(each, reverse=True)[: int(max(limit.most, days.now)) - days.low])
        rooms[limit.source] += most
    return min([sum(longest.values()), *(rooms[key] + sum(left[key].values()) for key in left)])
