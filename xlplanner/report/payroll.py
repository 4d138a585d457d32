"""Each person's hours and cost for payroll: as CSV for programs, and as a workbook for people."""

import csv
import datetime as dt
import io
import re

from xlplanner.model import Result
from xlplanner.model.pay import summed
from xlplanner.views import wages
from xlplanner.views.grid import SICK
from xlplanner.views.table import in_hours
from xlplanner.workbook.package import as_bytes
from xlplanner.workbook.results.canvas import (
    BODY,
    HEADER,
    PADDING,
    Canvas,
    empty_workbook,
    width_of,
)

Row = list[str | int | float | dt.date | None]

COLUMNS = (
    "Name", "Contract", "From", "To", "Hours worked", "Leave hours", "Sick hours",
    "Shifts", "Nights", "Weekend days", "Hourly cost", "Cost",
)  # fmt: skip
NOTE = "Note"  # a last column, only where a cost is missing
NO_WAGE = "No Hourly cost on Staff, so the wage bill is incomplete"
CONTROLS = re.compile("[\x00-\x09\x0b-\x1f]")  # all but the line break


def payroll_csv(result: Result) -> bytes:
    """Returns the table as UTF-8 CSV, with commas and decimal points whatever the locale."""
    header, *rows = _table(result)
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(header)
    for row in rows:
        writer.writerow(_written(title, value) for title, value in zip(header, row, strict=True))
    return text.getvalue().encode("utf-8-sig", "replace")  # without the mark, Excel garbles accents


def payroll_workbook(result: Result) -> bytes:
    """Returns the table as .xlsx, for an Excel that expects semicolons in a CSV file."""
    book = empty_workbook()
    canvas = Canvas(book, "Hours")
    for column, (title, *values) in enumerate(zip(*_table(result), strict=True), 1):
        style = BODY._replace(align="left" if title in (*COLUMNS[:2], NOTE) else "right", indent=1)
        canvas.put(1, column, title, HEADER._replace(align=style.align, indent=1))
        for row, value in enumerate(values, 2):
            shown = {float: "0.00", dt.date: "yyyy-mm-dd"}.get(type(value), "General")
            canvas.put(row, column, value, style._replace(format=shown))
        widest = max(width_of(str(_written(title, value))) for value in (title, *values))
        canvas.width(column, min(widest + 2 * PADDING, 400))
    canvas.freeze(2, 2)
    canvas.fit_page()
    return as_bytes(book)


def _table(result: Result) -> list[Row]:
    """Returns the header, and then a row for each person."""
    problem = result.problem
    calendar = result.problem.calendar
    weeks = (f"Hours worked from {calendar.date(days[0])}" for days in calendar.weeks)
    currency = [problem.pay.currency] * bool(problem.pay.currency)
    rows: list[Row] = [[*COLUMNS, *weeks, *(wages.FLAT_TITLES if problem.pay.rules else ())]]
    calls = wages.CALL_TITLES if problem.call_types and problem.kind.is_roster else ()
    rows[0] += [*["Currency"] * len(currency), *calls]
    sick_days = {spot for spot, typed in problem.by_hand.items() if typed.away == SICK}
    for name, tally in result.verdict.tallies.items():
        person = problem.person(name)
        leave = problem.credited_leave(name)
        sick = sum(leave[day] for day in leave if (name, day) in sick_days)
        is_costed = person.hourly_cost is not None or tally.cost
        cost, pay = (float(tally.cost or 0), tally.pay) if is_costed else (None, None)
        rows.append(
            [
                *(name, person.contract.name),
                *map(calendar.date, (0, calendar.days - 1)),
                *map(in_hours, (tally.minutes, sum(tally.leave_by_week) - sick, sick)),
                *(tally.shifts, tally.nights, tally.weekend_days),
                *(person.hourly_cost, cost),
                *map(in_hours, tally.minutes_by_week),
                *wages.split_entries(problem, summed(tally.earnings.minutes), pay),
                *currency,
                *(tally.calls, in_hours(tally.call_minutes))[: len(calls)],
            ]
        )
    if uncosted := set(result.verdict.uncosted):
        rows[0].append(NOTE)
        for name, row in zip(result.verdict.tallies, rows[1:], strict=True):
            row.append(NO_WAGE if name in uncosted else None)
    return rows


def _written(title: object, value: object) -> object:
    """Returns a value as the CSV has it: to two decimals, but for the hourly cost as typed."""
    if isinstance(value, float) and title != "Hourly cost":
        return f"{value:.2f}"
    return as_text(value) if isinstance(value, str) else value


def as_text(text: str) -> str:
    """Returns text that no spreadsheet will run as a formula, as it would a name such as =1+1."""
    text = CONTROLS.sub(" ", text)
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text
