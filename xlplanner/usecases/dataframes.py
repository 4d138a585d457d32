"""A Result as pandas tables, for analysts."""

from collections.abc import Iterator

import pandas as pd

from xlplanner.model import HOUR, Kind, PlanKind, Result, Shift
from xlplanner.model.pay import summed
from xlplanner.views import wages
from xlplanner.views.cover_lines import Line

Row = tuple[object, ...]


def _in_order(result: Result) -> list[Shift]:
    return sorted(result.roster.duties, key=lambda s: (s.day, s.person, s.span or (0, 0)))


def _assignments(result: Result) -> Iterator[Row]:
    calendar = result.problem.calendar
    for shift in _in_order(result):
        for part in (each for each in shift.stretches if each.kind is not Kind.GAP):
            start = None
            end = None
            minutes = part.minutes
            if part.start is not None and part.end is not None:
                start, end = calendar.moment(part.start), calendar.moment(part.end)
                minutes = minutes if shift.is_call else calendar.elapsed(part.start, part.end)
            head = shift.person, calendar.date(shift.day), shift.name
            yield *head, start, end, str(part.kind), part.activity or None, minutes / HOUR


def _shifts(result: Result) -> Iterator[Row]:
    problem = result.problem
    calendar = result.problem.calendar
    for shift in _in_order(result):
        start, end = map(calendar.moment, shift.span) if shift.span else (None, None)
        hours = problem.paid_minutes(shift) / HOUR
        yield shift.person, calendar.date(shift.day), shift.name, start, end, hours


def _hours(result: Result) -> Iterator[Row]:
    for name, tally in result.verdict.tallies.items():
        hours = tally.minutes / HOUR, sum(tally.leave_by_week) / HOUR
        yield name, *hours, tally.shifts, tally.weekends, tally.nights, tally.cost


def _coverage(result: Result) -> Iterator[Row]:
    problem = result.problem
    calendar = result.problem.calendar
    present = result.verdict.present
    if not present.size:  # there is no roster
        return
    if problem.kind is PlanKind.DAYS_OFF and problem.workload:
        for row, activity in enumerate(problem.activities):
            for day, needed in enumerate(problem.workload.minutes[row]):
                hours = needed / HOUR, present[row, day] / HOUR
                yield calendar.date(day), None, activity, None, *hours
    elif problem.kind is not PlanKind.NAMED and (demand := problem.demand):
        for slot in demand.open.nonzero()[0].tolist():
            start = calendar.moment(slot * calendar.interval)
            for row, activity in enumerate(demand.activities):
                people = demand.needed[row, slot], present[row, slot]
                yield start.date(), start, activity, None, *people
    for cover, found in zip(problem.cover, result.verdict.cover, strict=False):
        begins = calendar.moment(cover.window[0]) if cover.window else None
        work = " ".join(filter(None, (Line.of(cover).when, cover.activity)))
        yield calendar.date(cover.day), begins, work, cover.group, cover.least, found


def _problems(result: Result) -> Iterator[Row]:
    for found in result.problems:
        yield found.rule, found.name, found.date, found.message, found.why, found.fix


TABLES = {
    "assignments": (_assignments, "Name Date Shift Start End Kind Activity Hours"),
    "shifts": (_shifts, "Name Date Shift Start End Hours"),
    "hours": (_hours, "Name Hours Leave Shifts Weekends Nights Cost"),
    "coverage": (_coverage, "Date Start Work Group Needed Present"),
    "problems": (_problems, "Rule Name Date Message Why Fix"),
}


def dataframe(result: Result, name: str) -> pd.DataFrame:
    """Returns one of TABLES for a result. Raises ValueError for an unknown name."""
    if name not in TABLES:
        raise ValueError(f"There is no table called {name!r}; there are {', '.join(TABLES)}.")
    rows, columns = TABLES[name]
    table = pd.DataFrame(rows(result), columns=columns.split())
    preferred = [row.preferred for row in result.problem.cover[: len(result.verdict.cover)]]
    if name == "coverage" and any(preferred):  # the rows of Cover come last
        table["Preferred"] = [None] * (len(table) - len(preferred)) + preferred
    if name == "hours" and result.problem.call_types:
        calls = ((t.calls, t.call_minutes / HOUR) for t in result.verdict.tallies.values())
        table = table.join(pd.DataFrame(calls, columns=list(wages.CALL_TITLES)))
    if name == "hours" and result.problem.pay.rules:
        each = ((summed(t.earnings.minutes), t.pay) for t in result.verdict.tallies.values())
        parts = [wages.split_entries(result.problem, *own) for own in each]
        table = table.join(pd.DataFrame(parts, columns=list(wages.FLAT_TITLES)))
    return table
