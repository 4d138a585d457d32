"""People by days: which days are open, rest, fixed or locked, and how long each would be."""

from collections import Counter
from itertools import chain

import numpy as np

from xlplanner.constraints.primitives import (
    Constraints,
    DayCost,
    Level,
    Measure,
    Personal,
    WindowSum,
)
from xlplanner.model import Calendar, Shift
from xlplanner.model.workload import FixedDay
from xlplanner.solvers.choices import working_days

Weekend = tuple[int, ...]  # its days, or those of them that a rule is about


def counted_weekends(total: WindowSum, calendar: Calendar) -> list[tuple[Weekend, int]]:
    """The weekends in a sum, and how often each counts. None, if it counts something else."""
    times = Counter(total.days if total.measure is Measure.WEEKENDS else ())
    parts = (tuple(filter(times.__contains__, days)) for days in calendar.weekends if times)
    return [(part, times[part[0]]) for part in parts if part]


class Grid:
    """The yes-or-no cells of a plan, and what is settled about each before any search.

    Cell person * days + day says whether that person works that day. After those come cells that
    say whether a person may work in each weekend, for limits on weekends. A weekend of which a rule
    counts only some days has a further cell for those.
    """

    def __init__(self, constraints: Constraints) -> None:
        self.constraints, problem = constraints, constraints.problem
        assert problem.workload is not None
        self.problem, self.workload = problem, problem.workload
        self.people, self.days = len(problem.people), problem.calendar.days
        self.size = self.people * self.days
        counted = [  # [person]: the weekends in their sums
            dict.fromkeys(
                part
                for total in person.of(WindowSum)
                for part, _ in counted_weekends(total, problem.calendar)
            )
            for person in constraints.people
        ]
        parts = list(dict.fromkeys(chain(problem.calendar.weekends, *counted)))
        self.weekend_cells = len(parts)  # for each person
        self.weekends = [  # [person]: the cell of each of those
            {part: self.size + at * len(parts) + parts.index(part) for part in own}
            for at, own in enumerate(counted)
        ]
        cells = self.size + self.people * len(parts)
        self.choices = [working_days(problem, person) for person in constraints.people]
        self.costs = [  # [person][level, day, off | at work]
            choices.day_costs(person.of(DayCost))
            for person, choices in zip(constraints.people, self.choices, strict=True)
        ]
        self.free = np.zeros(cells, bool)  # still to be decided
        self.on = np.zeros(cells, bool)  # for the others
        self.minutes = np.zeros(self.size, np.int64)
        self.fixed: dict[int, FixedDay] = {}  # by cell
        self.pinned: dict[int, Shift] = {}
        self.weekends_of: dict[int, list[int]] = {}  # by a day's cell
        for index, person in enumerate(constraints.people):
            self._lay_out(index, person)

    def line(self, person: int) -> range:
        """One person's cells, day by day."""
        return range(person * self.days, (person + 1) * self.days)

    def cells(self, person: int, days: Weekend) -> list[int]:
        """The cells of some of one person's days."""
        return [person * self.days + day for day in days]

    def _lay_out(self, index: int, person: Personal) -> None:
        problem, line = self.problem, self.line(index)
        self.minutes[line] = self.choices[index].paid[:, 1]
        self.free[line] = self.costs[index][Level.FIRM, :, 1] == 0
        for day, cell in enumerate(line):
            if (person.name, day) in problem.pinned:
                self.free[cell] = False
                if shift := problem.published_on(person.name, day):
                    self.on[cell], self.pinned[cell] = True, shift
            elif self.free[cell] and day in person.fixed_days:
                self.fixed[cell] = person.fixed_days[day]
        for days, weekend in self.weekends[index].items():
            self.on[weekend] = self.on[self.cells(index, days)].any()
            self.free[weekend] = not self.on[weekend]
            for cell in self.cells(index, days):
                self.weekends_of.setdefault(cell, []).append(weekend)
