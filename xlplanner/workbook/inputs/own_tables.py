"""Reads one of a plan's sheets as a table of people by days, and reports on the reading."""

from collections.abc import Iterable

from xlplanner.model import Problem
from xlplanner.workbook.inputs import day_tables, layout
from xlplanner.workbook.inputs.book import Book
from xlplanner.workbook.inputs.day_tables import DayTable, Known, lists
from xlplanner.workbook.inputs.day_tables.headings import heading
from xlplanner.workbook.inputs.day_tables.vocabulary import RANGE
from xlplanner.workbook.inputs.declare import Sheet
from xlplanner.workbook.inputs.names import Names, text
from xlplanner.workbook.inputs.table import Grid


def known_to(book: Book, problem: Problem, codes: Iterable[str] = ()) -> Known:
    """Returns what a plan can tell the reader of tables."""
    posts = (post for posts in problem.posts.values() for post in posts)
    return Known(
        problem.calendar.start,
        Names(person.name for person in problem.people),
        Names([*(named.name for named in problem.duty_types), *problem.activities, *posts, *codes]),
        book.date_order,
        getattr(book.sheets, "date_offset", 0),
    )


def as_grid(grid: Grid, title: str, sheet: Sheet, known: Known) -> DayTable | None:
    """Returns a sheet's table; None if it is the list that `sheet` declares, or neither."""
    header = layout.find_header(grid, sheet)
    top = [] if header is None else grid[header]
    columns = {column.name for cell in top if (column := layout.headings(sheet).find(cell))}
    has_days = sum(bool(heading(cell)) for cell in top if cell is not None) > 1
    is_dated = bool(columns & {"Day", "Date"})
    if "Name" in columns and is_dated and not has_days:
        return (
            _own_list(grid, title, known)
            if _says_it_otherwise(grid, sheet, columns, known)
            else None
        )
    table = day_tables.read(grid, title, known, may_be_list=False)
    is_listed = table.is_turned and any(entry.is_heading for entry in table.entries)
    # Dates down a column and names down another are a list, under headings not quite ours.
    is_listed = is_listed and bool(columns & {"Name", "Request", "Until", "From", "Start"})
    return table if table.layout and not is_listed else None


def _says_it_otherwise(grid: Grid, sheet: Sheet, columns: set[str], known: Known) -> bool:
    """Whether a list has no column of ours beside Name and the day, or has times under Shift."""
    header = layout.find_header(grid, sheet) or 0
    if columns - {"Name", "Day", "Date"} != {"Shift"}:
        return columns <= {"Name", "Day", "Date"}
    found = [layout.headings(sheet).find(cell) for cell in grid[header]]
    at = found.index(sheet.column("Shift"))
    cells = {
        text(row[at]) for _, row in layout.data_rows(grid[: header + 100], header) if at in row
    }
    return any(RANGE.match(cell) and not known.duties.find(cell) for cell in cells)


def _own_list(grid: Grid, title: str, known: Known) -> DayTable | None:
    """Returns a list whose own column says what each day holds, such as Availability: 9-17."""
    table = day_tables.read(grid, title, known)
    is_said = any(entry.at != entry.name_at for entry in table.entries)
    return table if table.layout == lists.LAYOUT and is_said and not table.faults else None


def report(book: Book, title: str, table: DayTable) -> None:
    """Records a table's faults as errors, and its guesses and what it left unread as notes."""
    for fault in table.faults:
        book.error(fault.place(title), fault.message, "layout")
    for guess in table.guesses:
        book.note(guess.place(title), guess.message, "guess")
    for unread in table.unread:
        book.note(unread.place(title), unread.message, "unread")
