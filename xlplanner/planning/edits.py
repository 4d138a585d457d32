"""Turns cells typed into Roster into shifts, choosing any posts, activities and breaks."""

from collections.abc import Iterator

import numpy as np

from xlplanner.checking.cover import present_by_slot
from xlplanner.model import PlanKind, Problem, Roster, Shift, Stretch
from xlplanner.model.edits import Edit, Saved
from xlplanner.model.roster import Span, parts_of
from xlplanner.model.workload import usual_day
from xlplanner.planning.posts import chosen_posts
from xlplanner.solvers.shaping import TURNS, in_parts, named_shift, timetable

Timetable = list[tuple[int, str]]


def edited(problem: Problem, saved: Saved) -> Roster:
    """The saved roster with its hand edits applied."""
    recorded = saved.recorded or Roster()
    typed = {(edit.person, edit.day) for edit in saved.edits}
    shifts = [shift for shift in recorded.shifts if (shift.person, shift.day) not in typed]
    working = [edit for edit in saved.edits if edit.works]
    if problem.kind is PlanKind.DAYS_OFF:
        return _days_off(problem, shifts, working) if typed else recorded
    present = present_by_slot(problem, [*problem.history.shifts, *shifts])
    posts = _posts(problem, recorded, shifts, working)
    # Those that name their activities go first, so that the others can fill what is left.
    for turn, edit in enumerate(sorted(working, key=lambda edit: not edit.activities)):
        if edit.shift:
            named = problem.shift_type(edit.shift)
            post = posts.get((edit.person, edit.day))
            shifts.append(named_shift(problem, named, edit.day, edit.person, turn, post=post))
        elif edit.span and problem.demand:
            missing, was = problem.demand.needed > present, recorded.on(edit.person, edit.day)
            shape = problem.shape_of(edit.person, edit.day)
            parts = parts_of(edit.span, edit.gaps)
            options = [
                Shift(edit.person, edit.day, in_parts(problem, shape, parts, plan, breaks))
                for plan in _timetables(problem, edit, edit.span, was)
                for breaks in range(TURNS)
            ]
            helps = [np.sum(present_by_slot(problem, [option]) * missing) for option in options]
            shifts.append(options[int(np.argmax(helps))])
            present += present_by_slot(problem, shifts[-1:])
    calls = {
        (e.person, e.day): problem.shift_type(e.call).on(e.day, e.person) if e.call else None
        for e in saved.edits
    }
    return Roster(tuple(shifts), recorded.calls).with_days({}, calls)


def _posts(
    problem: Problem, recorded: Roster, kept: list[Shift], working: list[Edit]
) -> dict[tuple[str, int], str | None]:
    """The post of each named shift that was typed: as typed, or else as it is needed."""
    typed = [edit for edit in working if edit.shift and problem.posts[edit.shift]]
    posts = {(edit.person, edit.day): next(iter(edit.activities), None) for edit in typed}
    for day in {edit.day for edit in typed if not edit.activities}:
        duties = {s.person: (s.name or "", s.post) for s in kept if s.day == day}
        duties |= {e.person: (e.shift or "", posts[e.person, day]) for e in typed if e.day == day}
        held = {shift.person: shift.post for shift in recorded.shifts if shift.day == day}
        before = {e.person: held.get(e.person) for e in typed if e.day == day and not e.activities}
        for name, post in chosen_posts(problem, day, duties, before).items():
            posts[name, day] = post
    return posts


def _timetables(problem: Problem, edit: Edit, span: Span, was: Shift | None) -> Iterator[Timetable]:
    (start, end), interval = span, problem.calendar.interval
    if was and was.activities and edit.activities in ((), tuple(dict.fromkeys(was.activities))):
        # Changes of activity stay at their times, unless that leaves a scrap at an end.
        least, plan = max(problem.shape.shortest_activity, 1), timetable(was)
        _, first = [plan[0], *(part for part in plan if part[0] < start + least)][-1]
        later = (part for part in plan if start + least <= part[0] <= end - least)
        yield [(start, first), *later]
    if len(edit.activities) == len(parts := parts_of(span, edit.gaps)):
        yield [(first, name) for (first, _), name in zip(parts, edit.activities, strict=True)]
    elif edit.activities:
        each = (end - start) // len(edit.activities) // interval * interval
        yield [(start + at * each, name) for at, name in enumerate(edit.activities)]
    else:
        able = list(filter(problem.person(edit.person).level, problem.activities))
        yield from ([(start, activity)] for activity in able or problem.activities or [""])


def _days_off(problem: Problem, kept: list[Shift], working: list[Edit]) -> Roster:
    from xlplanner.solvers.days_off import with_activities

    for edit in working:
        minutes = edit.minutes or usual_day(problem.person(edit.person).contract)
        kept.append(Shift(edit.person, edit.day, (Stretch(None, None, minutes=minutes),)))
    return with_activities(problem, Roster(tuple(kept)))
