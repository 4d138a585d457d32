"""Writes the next period's workbook: a copy with later dates and Past shifts filled in."""

import datetime as dt
from collections.abc import Mapping
from itertools import count
from pathlib import Path

from openpyxl import Workbook
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from xlplanner.model import HOUR, Calendar, Problem, Request, Roster
from xlplanner.model.lookback import days_of_leave, first_kept
from xlplanner.views.records import assignments
from xlplanner.workbook import package
from xlplanner.workbook.cells import address
from xlplanner.workbook.inputs import catalogue, sheets
from xlplanner.workbook.inputs.book import Book
from xlplanner.workbook.inputs.dates import Days
from xlplanner.workbook.inputs.demand_layouts import demand_table
from xlplanner.workbook.inputs.forecast import FORECAST
from xlplanner.workbook.inputs.names import Names, text
from xlplanner.workbook.inputs.settings import read_settings
from xlplanner.workbook.inputs.table import Grid, Table
from xlplanner.workbook.inputs.titles import open_book
from xlplanner.workbook.inputs.workload import WORKLOAD
from xlplanner.workbook.package import marks
from xlplanner.workbook.package.editing import type_into
from xlplanner.workbook.package.files import free_name
from xlplanner.workbook.package.parts import Package
from xlplanner.workbook.results.canvas import BODY, Canvas, empty_workbook
from xlplanner.workbook.results.tables import draw_record
from xlplanner.workbook.saved import read_saved

REMEMBERED = 91  # days of History at least, over which nights and weekends are evened out
FORMATS = (
    (dt.datetime, "yyyy-mm-dd hh:mm"),
    (dt.date, "yyyy-mm-dd"),
    (dt.time, "hh:mm"),
    (dt.timedelta, "[h]:mm"),
)


def write_next(
    target: Path,
    file: Path | None,
    cells: Mapping[str, Grid],
    ours: Mapping[str, str],
    problem: Problem,
    roster: Roster,
) -> Path:
    """Writes the next period's workbook at or beside `target`, and returns its path.

    `file` is the workbook to copy. If it is None, a new one is made from `cells`. `ours` gives the
    titles of the result sheets, which are emptied.
    """
    book = open_book(cells)
    calendar = problem.calendar
    read_settings(book, catalogue.SETTINGS)
    copy = package.Book(Package.read(file) if file else package.pack(_values(cells)))
    if "Start date" in book.settings.values:  # without one, the first date of demand is the start
        cell = book.settings.place("Start date").cell or ""
        type_into(copy, book.title(sheets.SETTINGS), {cell: calendar.date(calendar.days)})
    for table in demand_table(book), *map(book.table, (sheets.COVER, FORECAST, WORKLOAD)):
        if moved := _moved_on(table, calendar):
            type_into(copy, table.title, moved)

    rendered = empty_workbook()
    rendered.epoch = CALENDAR_MAC_1904 if copy.uses_1904 else rendered.epoch
    shifts = problem.history.shifts + roster.shifts
    since = min(calendar.days - REMEMBERED, first_kept(problem, shifts, calendar.days))
    past = (shift for shift in shifts if shift.day >= since)
    history = Roster(tuple(shift for shift in past if shift.person and not calendar.repeats))
    draw_record(Canvas(rendered, book.title(sheets.HISTORY)), assignments(problem, history))
    leave = [_leave_row(calendar, absence) for absence in _still_counted(problem, cells, ours)]
    if leave and book.title(sheets.REQUESTS) in cells:
        type_into(copy, book.title(sheets.REQUESTS), _appended(book, leave))
    elif leave:
        _draw(
            Canvas(rendered, sheets.REQUESTS.name),
            [list(leave[0]), *(list(r.values()) for r in leave)],
        )
    inputs = len(rendered.worksheets)
    marks.retire(rendered, ours.values())
    marks.mark_sheets(rendered.worksheets[inputs:])
    copy.merge_sheets(package.Book(package.pack(rendered)))
    return package.publish(free_name(target.with_suffix(copy.suffix)), copy.package.write)


def _still_counted(
    problem: Problem, cells: Mapping[str, Grid], ours: Mapping[str, str]
) -> list[Request]:
    """Returns the absences typed into Roster that a rule's windows will still reach back to."""
    days = days_of_leave(problem, problem.calendar.days)
    if problem.calendar.repeats or not days:
        return []
    titles = ours if "Roster" in ours else {"Roster": Names(cells).find("Roster") or ""}
    return [
        absence for absence in read_saved(problem, cells, titles).absences if absence.day in days
    ]


def _leave_row(calendar: Calendar, absence: Request) -> dict[str, str]:
    """Returns a row of Requests for a day that was typed into Roster as sick or holiday."""
    return {
        "Name": absence.person,
        "Day": str(calendar.date(absence.day)),
        "Request": str(absence.kind),
        "Hours": "{}:{:02}".format(*divmod(absence.minutes or 0, HOUR)),
    }


def _appended(book: Book, rows: list[dict[str, str]]) -> dict[str, str | dt.date]:
    """Returns the cells that add rows to Requests, with any headings that it lacks."""
    table, grid = book.table(sheets.REQUESTS), book.grid(sheets.REQUESTS)
    columns, free = dict(table.columns), count(max(map(len, grid), default=0))
    cells: dict[str, str | dt.date] = {}
    for heading in (heading for heading in rows[0] if heading not in columns):
        columns[heading] = next(free)
        cells[address(table.header, columns[heading])] = heading
    for at, row in enumerate(rows, max((r.index for r in table.rows), default=table.header) + 1):
        cells |= {address(at, columns[heading]): value for heading, value in row.items()}
    return cells


def _moved_on(table: Table, calendar: Calendar) -> dict[str, str | dt.date]:
    """Returns new Day cells, a period later, if all rows are dated and end with this period.

    Beside weekday rows, a date is an exception such as a holiday, and stays where it is.
    """
    days: dict[str, Days] = {row.place("Day").cell or "": row["Day"] for row in table}
    later = dt.timedelta(calendar.days)
    if any(not c.is_dates or max(c.dates) >= calendar.start + later for c in days.values()):
        return {}
    moved = {at: sorted(date + later for date in cell.dates) for at, cell in days.items()}
    return {at: ", ".join(map(str, new)) if new[1:] else new[0] for at, new in moved.items()}


def _values(cells: Mapping[str, Grid]) -> Workbook:
    workbook = empty_workbook()
    for title, grid in cells.items():
        _draw(Canvas(workbook, title), grid)
    return workbook


def _draw(canvas: Canvas, grid: Grid) -> None:
    for row, values in enumerate(grid, 1):
        for column, value in enumerate(values, 1):
            if value is not None:
                shown = next((f for kind, f in FORMATS if isinstance(value, kind)), "General")
                value = text(value) if isinstance(value, bool) else value
                canvas.put(row, column, value, BODY._replace(format=shown))  # type: ignore[arg-type]
