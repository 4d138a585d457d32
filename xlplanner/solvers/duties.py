"""The duties of a plan of named shifts: each way of spending a day, by number."""

from collections import Counter
from functools import partial
from typing import NamedTuple

import numpy as np

from xlplanner.constraints.day_options import DayOptions
from xlplanner.model import (
    Finding,
    InputError,
    Place,
    Problem,
    Roster,
    Shift,
    ShiftShape,
    ShiftType,
)
from xlplanner.model.arrays import Ints
from xlplanner.solvers.choices import Choices
from xlplanner.solvers.shaping import TURNS, break_starts, named_shift


class Duty(NamedTuple):
    """A named shift with its post, and an on-call duty. Any of them may be missing."""

    shift: ShiftType | None = None
    post: str | None = None
    call: ShiftType | None = None


def duties_of(problem: Problem) -> list[Duty]:
    """The day off, then each shift with no post and with each; and all again with each call."""
    shifts = [(s, post) for s in problem.shift_types for post in (None, *problem.posts[s.name])]
    calls = None, *problem.call_types
    return [Duty(shift, post, call) for call in calls for shift, post in [(None, None), *shifts]]


def on_day(
    problem: Problem, day: int, shape: ShiftShape
) -> tuple[list[Shift | None], list[Shift | None]]:
    """The shift, and the on-call duty, of each duty."""
    duties = duties_of(problem)
    shifts = [
        named_shift(problem, s, day, post=p, shape=shape) if s else None for s, p, _ in duties
    ]
    return shifts, [call.on(day) if call else None for _, _, call in duties]


def named_choices(problem: Problem, shape: ShiftShape) -> Choices:
    """Each day's duties, with these breaks. Raises InputError if they do not fit into a shift."""
    cramped = [
        Finding(
            "breaks",
            f"The breaks and handover do not fit into the {named.name} shift. "
            "Widen Earliest and Latest, or raise Shifts longer than.",
            place=Place("Breaks"),
        )
        for named in problem.shift_types
        if any(break_starts(problem, shape, end - start) is None for start, end in named.parts)
    ]
    if cramped:
        raise InputError(cramped)
    days = range(problem.calendar.days)
    if not (problem.calendar.time_zone or problem.asks_for_opening_hours):  # all days are alike
        return Choices([DayOptions.of(problem, *on_day(problem, 0, shape))] * len(days))
    return Choices.of(DayOptions.of(problem, *on_day(problem, day, shape)) for day in days)


def duties_in(problem: Problem, roster: Roster, person: str) -> Ints:
    """[day]: one person's duties in a roster."""
    duties = duties_of(problem)
    shifts = {(d.shift.name, d.post): at for at, d in enumerate(duties) if d.shift and not d.call}
    calls = {d.call.name: at for at, d in enumerate(duties) if d.call and not d.shift}
    line = np.zeros(problem.calendar.days, np.int64)
    for shift in roster.of(person):
        name = shift.name or ""
        line[shift.day] = shifts.get((name, shift.post)) or shifts.get((name, None), 0)
    for call in roster.on_call.of(person):
        line[call.day] += calls.get(call.name or "", 0)
    return line


def named_roster(problem: Problem, duties: Ints) -> Roster:
    """The roster with these duties by [person, day]. People on a shift take breaks in turns."""
    found, turns = [], Counter[tuple[int, ShiftType, str | None]]()
    published, every = problem.published or Roster(), duties_of(problem)
    for person, line in zip(problem.people, duties.tolist(), strict=True):
        for day, (named, post, call) in ((day, every[at]) for day, at in enumerate(line) if at):
            if call:
                found.append(call.on(day, person.name))
            if named:
                make = partial(named_shift, problem, named, day, person.name, post=post)
                was = published.on(person.name, day)
                stands = was and (
                    (person.name, day) in problem.pinned or was in map(make, range(3 * TURNS))
                )
                found.append(was if was and stands else make(turns[day, named, post]))
                turns[day, named, post] += 1
    return Roster.holding(found)
