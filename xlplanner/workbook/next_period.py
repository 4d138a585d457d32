"""Writes the next period's workbook: a copy with later dates and Past shifts filled in."""

import datetime as dt
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from openpyxl import Workbook
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from xlplanner.model import HOUR, Calendar, Plan, Problem, Request, Roster
from xlplanner.model.lookback import days_of_leave, first_kept
from xlplanner.model.rotation import cycle_of
from xlplanner.views.records import assignments
from xlplanner.views.rotation import pattern_row
from xlplanner.workbook import package
from xlplanner.workbook.cells import address
from xlplanner.workbook.inputs import catalogue, sheets
from xlplanner.workbook.inputs.book import Book
from xlplanner.workbook.inputs.dates import Days
from xlplanner.workbook.inputs.declare import Sheet
from xlplanner.workbook.inputs.demand_layouts import demand_table
from xlplanner.workbook.inputs.forecast import FORECAST
from xlplanner.workbook.inputs.layout import filled_rows, headings
from xlplanner.workbook.inputs.names import Names, key, text
from xlplanner.workbook.inputs.patterns import PATTERNS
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
    shifts = problem.history.duties + roster.duties
    since = min(calendar.days - REMEMBERED, first_kept(problem, shifts, calendar.days))
    past = (shift for shift in shifts if shift.day >= since)
    history = Roster.holding(shift for shift in past if shift.person and not calendar.repeats)
    draw_record(Canvas(rendered, book.title(sheets.HISTORY)), assignments(problem, history))
    leave = [_leave_row(calendar, absence) for absence in _still_counted(problem, cells, ours)]
    patterns = _carry_patterns(copy, book, problem)
    for sheet, rows in (sheets.REQUESTS, leave), (PATTERNS, patterns):
        if rows and book.titles.get(sheet.name) in cells:
            last = max((index for index, _ in filled_rows(book.grid(sheet))), default=0)
            _fill_in(copy, book, sheet, dict(enumerate(rows, last + 1)))
        elif rows:
            _draw(Canvas(rendered, sheet.name), [list(rows[0]), *(list(r.values()) for r in rows)])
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


def _carry_patterns(copy: package.Book, book: Book, problem: Problem) -> list[dict[str, str]]:
    """Makes every pattern run on, a designed cycle too. Returns the rows to add to Patterns."""
    patterns = {p.pattern.name: p.pattern for p in problem.people if p.pattern}
    if not patterns:
        return []
    declared = {row["Pattern"]: row for row in book.table(PATTERNS)}
    starts = {name: str(problem.calendar.date(each.starts)) for name, each in patterns.items()}
    if cycle := cycle_of(problem):
        name = next(
            n for n in (cycle.name, f"{cycle.name} {starts[cycle.name]}") if n not in declared
        )
        type_into(
            copy, book.title(sheets.SETTINGS), {book.settings.place("Plan").cell or "": Plan.ROSTER}
        )
        offsets = {key(p.name): str(p.pattern.offset) for p in problem.people if p.pattern}
        staff = book.table(sheets.STAFF)
        _fill_in(
            copy,
            book,
            sheets.STAFF,
            {r.index: {"Pattern": name, "Offset": offsets[key(r["Name"])]} for r in staff},
        )
        return [
            {
                title: text(value)
                for title, value in pattern_row(problem, replace(cycle, name=name)).items()
            }
        ]
    undated = (row for name, row in declared.items() if name in patterns and row["Starts"] is None)
    _fill_in(
        copy, book, PATTERNS, {row.index: {"Starts": starts[row["Pattern"]]} for row in undated}
    )
    return [{"Pattern": n, "Days": n, "Starts": starts[n]} for n in patterns if n not in declared]


def _fill_in(
    copy: package.Book, book: Book, sheet: Sheet, rows: Mapping[int, dict[str, str]]
) -> None:
    """Types into some rows of a sheet, by column, and adds any headings that it lacks."""
    table, grid = book.table(sheet), book.grid(sheet)
    heads = enumerate(grid[table.header] if len(grid) > table.header else ())
    columns = {
        c.name: at for at, cell in heads if (c := headings(sheet).find(cell))
    } | table.columns
    cells: dict[str, str | dt.date] = {}
    for index, row in rows.items():
        for heading, value in row.items():
            if heading not in columns:
                columns[heading] = max(
                    [*map(len, grid), *(at + 1 for at in columns.values())], default=0
                )
                cells[address(table.header, columns[heading])] = heading
            cells[address(index, columns[heading])] = value
    if cells:
        type_into(copy, table.title, cells)
        table.columns = columns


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
