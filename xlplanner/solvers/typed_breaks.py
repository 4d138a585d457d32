"""Puts a shift's breaks at the times that a manager typed."""

from collections.abc import Sequence
from dataclasses import replace

from xlplanner.model import DAY, Problem, Shift
from xlplanner.solvers.shaping import ordered_breaks, shaped, timetable, with_gaps


def with_breaks_at(problem: Problem, shift: Shift, times: Sequence[int]) -> Shift | None:
    """Returns the shift with its breaks starting at these minutes of the day.

    None unless there is one time for each break that is due, with work before and after it.
    """
    if shift.span is None:
        return None
    shape, first = problem.shape_of(shift.person, shift.day), shift.span[0]
    waiting = sorted(first + (time - first) % DAY for time in times)
    parts = []
    for start, end in shift.parts:
        breaks, free_from = {}, start
        for rule in ordered_breaks(shape.breaks_for(end - start)):
            if not (waiting and free_from < waiting[0] < end - shape.handover - rule.minutes):
                return None
            breaks[rule] = waiting[0] - start
            free_from = waiting.pop(0) + rule.minutes
        parts.append(shaped(problem, shape, (start, end), timetable(shift), breaks=breaks))
    return None if waiting else replace(shift, stretches=with_gaps(parts))
