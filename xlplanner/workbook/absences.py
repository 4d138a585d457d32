"""Turns "sick" or "holiday" typed over a shift into leave for that shift's paid hours.

The hours count towards the contract, so nobody is made to work them off. Nor is someone who is too
ill for a night shift given the small hours of the next day.
"""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import partial

from xlplanner.model import DAY, HOUR, PlanKind, Problem, Request, RequestKind
from xlplanner.model.edits import ByHand
from xlplanner.model.workload import usual_day
from xlplanner.solvers.shaping import named_shift
from xlplanner.workbook.inputs.declare import CellError
from xlplanner.workbook.inputs.parts import parse_parts
from xlplanner.workbook.inputs.roster_edits import without_call


def absences(problem: Problem, by_hand: Mapping[tuple[str, int], ByHand]) -> Iterator[Request]:
    """Yields a Leave request for each shift typed over, unless its day already has leave."""
    for (name, day), typed in by_hand.items():
        was = str(without_call(problem, typed.was)[0])
        if not (typed.away and was) or day in problem.credited_leave(name):
            continue
        leave = partial(Request, name, RequestKind.LEAVE, day)
        if found := re.fullmatch(r"(\d\d?(?:\.\d+)?) hours? of leave", was):  # from Codes
            yield leave(minutes=round(float(found[1]) * HOUR))
        elif problem.kind is PlanKind.DAYS_OFF:
            yield leave(minutes=usual_day(problem.person(name).contract))
        elif problem.kind is PlanKind.NAMED:
            # What Roster said is a shift's name, with any post after it.
            begun = [s for s in problem.shift_types if f"{was} ".startswith(f"{s.name} ")]
            if named := max(begun, key=lambda shift: len(shift.name), default=None):
                minutes = problem.paid_minutes(named_shift(problem, named, day, name))
                yield leave(shift=named.name, minutes=minutes)
        else:
            with suppress(CellError):
                for part in parse_parts(re.split("(?<!,) ", was)[0]):  # without the activities
                    start, end = (day * DAY + minute for minute in part)
                    breaks = problem.shape_of(name, day).breaks_for(end - start)
                    unpaid = sum(rule.minutes for rule in breaks if not rule.paid)
                    minutes = problem.calendar.elapsed(start, end) - unpaid
                    yield leave((start, end), minutes=minutes)
