"""People by days: which days are open, rest, fixed or locked, and how long each would be."""

from collections.abc import Iterator

import numpy as np

from xlplanner.constraints.primitives import (
    Constraints,
    DayCost,
    Level,
    Measure,
    Personal,
    WindowSum,
)
from xlplanner.model import Shift
from xlplanner.model.workload import FixedDay
from xlplanner.solvers.choices import working_days


class Grid:
    """The yes-or-no cells of a plan, and what is settled about each before any search.

    Cell person * days + day says whether that person works that day. After those come cells that
    say whether a person may work in each weekend, for limits on weekends.
    """

    def __init__(self, constraints: Constraints) -> None:
        self.constraints, problem = constraints, constraints.problem
        assert problem.workload is not None
        self.problem, self.workload = problem, problem.workload
        self.people, self.days = len(problem.people), problem.calendar.days
        self.size = self.people * self.days
        cells = self.size + self.people * len(problem.calendar.weekends)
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
        self.weekend_of: dict[int, int] = {}
        for index, person in enumerate(constraints.people):
            self._lay_out(index, person)

    def line(self, person: int) -> range:
        """One person's cells, day by day."""
        return range(person * self.days, (person + 1) * self.days)

    def weekends(self, person: int) -> Iterator[tuple[int, list[int]]]:
        """Each weekend's own cell, and the cells of its days."""
        weekends = self.problem.calendar.weekends
        for cell, days in enumerate(weekends, self.size + person * len(weekends)):
            yield cell, [person * self.days + day for day in days]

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
        if any(total.measure is Measure.WEEKENDS for total in person.of(WindowSum)):
            for weekend, cells in self.weekends(index):
                self.on[weekend] = self.on[cells].any()
                self.free[weekend] = not self.on[weekend]
                self.weekend_of |= dict.fromkeys(cells, weekend)
