"""The units that the search moves: one person, or a crew that is always together.

A crew takes one duty a day. Each member works it, unless an absence keeps them from that shift.
"""

from dataclasses import dataclass
from functools import cache
from itertools import pairwise

import numpy as np

from xlplanner.constraints.day_options import DayOptions
from xlplanner.constraints.primitives import Constraints, Personal, Together
from xlplanner.model import Problem, Roster
from xlplanner.model.arrays import Flags, Ints
from xlplanner.solvers.choices import Choices
from xlplanner.solvers.duties import duties_in, named_choices, named_roster, on_day
from xlplanner.solvers.named.kernels.state import OFF
from xlplanner.solvers.pairs import is_a_crew


@dataclass(frozen=True, eq=False)
class Member:
    """One person, and what they do for each duty that their unit could take."""

    number: int
    person: Personal
    choices: Choices
    duties: Ints  # [day, the unit's duty]: their own
    published: Ints  # [day]: their duty in the published roster
    pinned: Flags  # [day]


@dataclass(frozen=True, eq=False)
class Unit:
    """People who are searched as one."""

    members: list[Member]
    pinned: Flags  # [day]: for every member
    line: Ints  # [day]: the duty of each pinned day, and otherwise a day off

    @property
    def is_exact(self) -> bool:
        """Whether every legal roster of its members is one of its lines.

        It is not if two members can each work a shift that the other cannot, on one day.
        """
        works = np.array([member.duties > OFF for member in self.members])
        ordered = works[np.argsort(works.sum(axis=2), axis=0), np.arange(works.shape[1])]
        return all((fewer <= more).all() for fewer, more in pairwise(ordered))


def units_of(constraints: Constraints, merge_crews: bool = True) -> tuple[list[Unit], Choices]:
    """Everyone's unit, and the choices of someone with no pinned day and no crew."""
    problem = constraints.problem
    shaped = cache(lambda shape: named_choices(problem, shape))
    alone, usual = {}, shaped(problem.shape)
    each = np.broadcast_to(np.arange(usual.paid.shape[1]), usual.paid.shape)
    for number, person in enumerate(constraints.people):
        pinned = np.array([(person.name, d) in problem.pinned for d in range(len(each))])
        published = duties_in(problem, problem.published or Roster(), person.name)
        shapes = [problem.shape_of(person.name, day) for day in range(len(each))]
        own = shaped(shapes[0])
        if shapes[0] != shapes[-1]:
            own = Choices([shaped(shape).days[day] for day, shape in enumerate(shapes)])
        alone[number] = Member(number, person, own, each, published, pinned)
    groups = []
    for rule in constraints.of(Together) if merge_crews else ():
        crew = [alone[number] for number in rule.people if number in alone]
        if is_a_crew(problem, rule) and crew and _can_merge(crew):
            groups.append([alone.pop(member.number) for member in crew])
    groups += [[member] for member in alone.values()]
    return [_unit(problem, group) for group in groups], usual


def _can_merge(crew: list[Member]) -> bool:
    """Not if one is pinned to a shift on a day when another is still free."""
    pinned_to_work = np.any([m.pinned & (m.published > OFF) for m in crew], axis=0)
    return bool(np.all([member.pinned[pinned_to_work] for member in crew]))


def _unit(problem: Problem, group: list[Member]) -> Unit:
    pinned = np.logical_and.reduce([member.pinned for member in group])
    line = np.max([member.published for member in group], axis=0) * pinned
    return Unit([_within_unit(problem, m, line, len(group) > 1) for m in group], pinned, line)


def _within_unit(problem: Problem, member: Member, line: Ints, in_crew: bool) -> Member:
    """The member, with their own pinned shifts and absences in place of the unit's duties."""
    absent = member.person.absent if in_crew else {}
    if not (absent or member.pinned.any()):
        return member
    name, duties, days = member.person.name, member.duties.copy(), list(member.choices.days)
    for day in {*absent, *np.flatnonzero(member.pinned).tolist()}:
        shifts, calls = on_day(problem, day, problem.shape_of(name, day))
        if member.pinned[day]:
            # It counts by its own times, since Shifts may have changed.
            pinned = problem.published_on(name, day)
            duties[day], shifts = OFF, [None] * len(shifts)
            duties[day, line[day]], shifts[line[day]] = member.published[day], pinned
        else:
            duties[day] *= ~days[day].matching(absent[day])
            shifts = [shifts[duty] for duty in duties[day]]
        days[day] = DayOptions.of(problem, shifts, calls)
    return Member(
        member.number, member.person, Choices(days), duties, member.published, member.pinned
    )


def lines_of(problem: Problem, units: list[Unit], roster: Roster) -> Ints:
    """[unit, day]: the duties that give this roster, or the nearest that the units allow."""
    own = ([duties_in(problem, roster, m.person.name) for m in unit.members] for unit in units)
    return np.array([np.max(lines, axis=0) for lines in own])


def roster_of(problem: Problem, units: list[Unit], lines: Ints) -> Roster:
    """The shifts of these lines. Those on one shift take their breaks in turns."""
    days = np.arange(problem.calendar.days)
    own = {
        m.number: m.duties[days, line]
        for u, line in zip(units, lines, strict=True)
        for m in u.members
    }
    return named_roster(problem, np.array([own[number] for number in sorted(own)]))
