"""The plain tables that other programs read: Assignments, Shift plan and Break plan."""

from collections import Counter
from functools import cache

from xlplanner.model import Kind, Problem, Result, Roster, Shift, Stretch
from xlplanner.model.words import times
from xlplanner.views.grid import activities_text
from xlplanner.views.table import Column, Entry, Form, Table


def assignments(problem: Problem, roster: Roster) -> Table:
    """Returns the Assignments table, with a row for each stretch of each shift."""
    calendar = problem.calendar
    order = {person.name: at for at, person in enumerate(problem.people)}
    shifts = sorted(roster.duties, key=lambda s: (order.get(s.person, 0), s.day, s.span or (0, 0)))
    rows: list[list[Entry]] = []
    moment = cache(lambda minute: None if minute is None else calendar.moment(minute))
    for number, shift in enumerate(shifts, 1):
        # In a Shifts plan nobody is named yet, so a number holds each shift's rows together.
        name = shift.person or f"Shift {number}"
        date = calendar.date(shift.day)
        for stretch in (each for each in shift.stretches if each.kind is not Kind.GAP):
            start, end = moment(stretch.start), moment(stretch.end)
            what = str(stretch.kind), stretch.activity, _minutes(problem, shift, stretch) / 60
            rows.append([name, date, shift.name, start, end, *what])
    columns = [
        Column("Name"),
        Column("Date", Form.DATE),
        Column("Shift"),
        Column("Start", Form.MOMENT),
        Column("End", Form.MOMENT),
        Column("Kind"),
        Column("Activity"),
        Column("Hours", Form.NUMBER),
    ]
    return Table(columns, rows)


def _minutes(problem: Problem, shift: Shift, stretch: Stretch) -> int:
    if stretch.start is not None and stretch.end is not None and not shift.is_call:
        return problem.calendar.elapsed(stretch.start, stretch.end)
    return stretch.minutes or (problem.paid_minutes(shift) if shift.name else 0)


def shift_plan(result: Result) -> Table:
    """Returns the Shift plan table: each distinct shift, and how many people work it."""
    shifts = Counter(
        (shift.day, activities_text(shift), *shift.span)
        for shift in result.roster.shifts
        if shift.span
    )
    calendar = result.problem.calendar
    rows: list[list[Entry]] = [
        [calendar.date(day), activity, calendar.moment(start), calendar.moment(end), people]
        for (day, activity, start, end), people in sorted(shifts.items())
    ]
    return Table(_PLAN, rows)


def break_plan(result: Result) -> Table:
    """Returns the Break plan table. Start and End are the break's times, and Shift the shift's."""
    breaks = Counter(
        (
            shift.day,
            activities_text(shift),
            shift.span,
            stretch.start,
            stretch.end,
            stretch.activity,
        )
        for shift in result.roster.shifts
        for stretch in shift.stretches
        if stretch.kind is Kind.BREAK
        and shift.span
        and stretch.start is not None
        and stretch.end is not None
    )
    date = result.problem.calendar.date
    moment = result.problem.calendar.moment
    rows: list[list[Entry]] = [
        [date(day), activity, moment(start), moment(end), people, name, times(*span)]
        for (day, activity, span, start, end, name), people in sorted(breaks.items())
    ]
    return Table([*_PLAN, Column("Break"), Column("Shift")], rows)


_PLAN = (
    Column("Date", Form.DATE),
    Column("Activity"),
    Column("Start", Form.TIME),
    Column("End", Form.TIME),
    Column("People", Form.NUMBER),
)
