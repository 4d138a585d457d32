"""What only a Days off plan has: hours of work per day, its weights, and its fixed days.

The model is that of Summanen, "Heuristics for days-off scheduling of heterogeneous workforce"
(Aalto University, 2021), chapter 3. A working day is a Shift with one untimed Stretch for each
activity, and one with no activity for any idle time. A day with no workload is closed.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from xlplanner.model.calendar import DAY, HOUR
from xlplanner.model.people import Contract, Request, RequestKind

USUAL_DAY = 8 * HOUR


@dataclass(frozen=True)
class Aims:
    """The weights of the four objectives. Each is the price of one term at its worst.

    task_score    Per open day: the square of the share of top-level work that is not done.
    idle_work     Per open day: the square of idle time as a share of the workload.
    week_length   Per person: the mean square of each week's distance from the days that the weekly
                  minimum takes, as a share of the greatest possible distance. Credited leave
                  counts as a day, and a part week's aim is pro rata.
    weekend_work  Per person: the square of the share of weekend days worked.
    """

    task_score: float = 1000.0
    idle_work: float = 500.0
    week_length: float = 20.0
    weekend_work: float = 20.0


@dataclass(frozen=True, eq=False)
class Workload:
    """The work to be done in a Days off plan, and the weights of its objectives."""

    activities: tuple[str, ...]
    minutes: NDArray[np.int32]  # [activity, day]
    aims: Aims = Aims()


@dataclass(frozen=True)
class FixedDay:
    """What one person's Work requests for one day ask for, taken together."""

    minutes: int
    locked: Mapping[str, int]  # minutes that are given to an activity already
    activities: frozenset[str]  # what the other minutes keep to; empty: anything


def usual_day(contract: Contract) -> int:
    """Returns the minutes of Usual day, or else the allowed length nearest to eight hours."""
    nearest = min(max(USUAL_DAY, contract.shortest_shift or 0), contract.longest_shift or DAY)
    return contract.usual_day or nearest


def fixed_days(contract: Contract, requests: Iterable[Request]) -> dict[int, FixedDay]:
    """Returns what a person's Work requests fix, by day.

    Days after the period are included, since they lengthen its last run of days. A request with one
    activity locks its hours (by default, what is left of the day) to it, and such requests add up.
    Any other request gives the length of the whole day, if it has one.
    """
    by_day = defaultdict(list)
    for request in requests:
        if request.kind is RequestKind.WORK and request.day >= 0:
            by_day[request.day].append(request)
    return {day: _fixed_day(usual_day(contract), asked) for day, asked in by_day.items()}


def _fixed_day(usual: int, requests: list[Request]) -> FixedDay:
    locked: Counter[str] = Counter()
    lengths = []
    others = set[str]()
    for request in requests:
        start, end = request.window or (0, 0)
        minutes = request.minutes or end - start
        if minutes and len(request.activities) == 1:
            locked[min(request.activities)] += minutes
        else:
            lengths.append(minutes)
            others |= request.activities
    minutes = max((max(lengths) or usual) if lengths else 0, locked.total())
    if len(others) == 1:
        locked[others.pop()] += minutes - locked.total()
    return FixedDay(minutes, dict(+locked), frozenset(others))
