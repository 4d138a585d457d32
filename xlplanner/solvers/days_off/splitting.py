"""From who works when to what they do: each day's cost, and the roster."""

from collections import Counter

import numpy as np

from xlplanner.constraints import compile_problem
from xlplanner.model import Problem, Roster, Shift, Stretch
from xlplanner.model.arrays import Flags, Floats
from xlplanner.model.people import TOP_SKILL
from xlplanner.solvers.days_off.grid import Grid
from xlplanner.solvers.days_off.transportation import Days, Split, price_day


class Splitter:
    """Splits the working time of a plan between the activities, day by day."""

    def __init__(self, grid: Grid, on: Flags) -> None:
        """`on` says which fixed days are kept."""
        self.grid, self.days = grid, _lay_out_days(grid, on)
        self.split = _new_split(self.days)

    def cost(self, plan: Flags | Floats, day: int) -> float:
        """A day's cost with its best split, which is left in `split`."""
        crew = self.days.length[day] * plan[day : self.grid.size : self.grid.days]
        return price_day(self.days, day, np.rint(crew).astype(np.int64), self.split)

    def roster(self, plan: Flags) -> Roster:
        """The plan as a roster, with each person's minutes for each activity."""
        grid, shifts = self.grid, {}
        for day in range(grid.days):
            self.cost(plan, day)
            for cell in range(day, grid.size, grid.days):
                if plan[cell]:
                    shifts[cell] = grid.pinned.get(cell) or self._shift(cell)
        return Roster(tuple(shifts[cell] for cell in sorted(shifts)))

    def _shift(self, cell: int) -> Shift:
        grid, days, split = self.grid, self.days, self.split
        person, day = divmod(cell, grid.days)
        minutes = _locked_minutes(grid, cell)
        for skill in range(days.first_skill[person], days.first_skill[person + 1]):
            minutes[grid.workload.activities[days.activity[skill]]] += int(split.minutes[skill])
        parts = [*minutes.most_common(), ("", int(split.idle[person]))]
        stretches = tuple(Stretch(None, None, name, minutes=n) for name, n in parts if n)
        return Shift(grid.problem.people[person].name, day, stretches or (Stretch(None, None),))


def with_activities(problem: Problem, roster: Roster) -> Roster:
    """The same days and hours, split anew between the activities: for a plan edited by hand."""
    grid = Grid(compile_problem(problem))
    on, grid.pinned = np.zeros_like(grid.on), {}
    for index, person in enumerate(problem.people):
        for shift in roster.of(person.name):
            cell = grid.line(index)[shift.day]
            on[cell], grid.minutes[cell] = True, problem.paid_minutes(shift)
    grid.fixed = {c: day for c, day in grid.fixed.items() if day.minutes == grid.minutes[c]}
    return Splitter(grid, on).roster(on)


def _locked_minutes(grid: Grid, cell: int) -> Counter[str]:
    locked = Counter(grid.fixed[cell].locked if cell in grid.fixed else {})
    for stretch in grid.pinned[cell].stretches if cell in grid.pinned else ():
        locked[stretch.activity] += stretch.minutes
    return locked


def _lay_out_days(grid: Grid, on: Flags) -> Days:
    people, activities = grid.problem.people, grid.workload.activities
    levels = np.array([person.levels for person in grid.constraints.people], np.int64)
    levels = levels.reshape(len(people), len(activities))
    person, activity = (index.astype(np.int64) for index in levels.nonzero())
    level = np.tile(levels[person, activity], (grid.days, 1))
    length = grid.minutes.reshape(grid.people, grid.days).T.copy()
    locked, reward = np.zeros((2, grid.days, len(activities)), np.int64)
    taken = np.zeros(grid.days)
    for cell in (cell for cell in (*grid.fixed, *grid.pinned) if on[cell]):
        who, day = divmod(cell, grid.days)
        given = _locked_minutes(grid, cell)
        minutes = np.array([given[name] for name in activities], np.int64)
        locked[day] += minutes
        reward[day] += minutes * levels[who]
        spent = length[day, who] if cell in grid.pinned else given.total()
        length[day, who] -= spent
        taken[day] += spent
        if cell in grid.fixed and (allowed := grid.fixed[cell].activities):
            barred = np.array([name not in allowed for name in activities])
            level[day, (person == who) & barred[activity]] = 0
    needed = grid.workload.minutes.T.astype(np.int64, order="C")
    useful, total = np.minimum(locked, needed), needed.sum(axis=1)
    per_square = (total > 0) / np.maximum(total, 1) ** 2.0  # a closed day has no terms
    return Days(
        first_skill=np.searchsorted(person, np.arange(len(people) + 1)).astype(np.int64),
        person=person,
        activity=activity,
        level=level,
        length=length,
        workload=needed - useful,
        unearned=TOP_SKILL * total - (reward * useful / np.maximum(locked, 1)).sum(axis=1),
        idle=taken - useful.sum(axis=1),
        task_price=grid.workload.aims.task_score * per_square / TOP_SKILL**2,
        idle_price=grid.workload.aims.idle_work * per_square,
    )


def _new_split(days: Days) -> Split:
    people, activities = days.length.shape[1], days.workload.shape[1]
    sizes = people, len(days.person), people, activities, activities, activities, activities
    return Split._make(np.zeros(size, np.int64) for size in sizes)
