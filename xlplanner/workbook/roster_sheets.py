"""Finds the sheets that hold a workbook's roster, and whose each cell of Roster is."""

import datetime as dt
from collections.abc import Iterator, Mapping
from contextlib import suppress

from openpyxl.utils.escape import unescape

from xlplanner.model import Finding, InputError, Place, Problem, Severity
from xlplanner.workbook.inputs import catalogue, codes, day_tables, form_exports, layout, own_tables
from xlplanner.workbook.inputs.book import Book
from xlplanner.workbook.inputs.day_tables import DayTable, vocabulary
from xlplanner.workbook.inputs.names import Names, heading_words, is_blank, key, quoted, text
from xlplanner.workbook.inputs.settings import read_settings
from xlplanner.workbook.inputs.sheets import HISTORY
from xlplanner.workbook.inputs.table import Grid
from xlplanner.workbook.inputs.titles import has_rows, open_book

READ_BACK = ("Roster", "Assignments", "Edits", "Rotation pattern")
UNREAD = "roster_unread"  # the rule of a note on a roster that was not checked
LONGEST_UNNAMED = 10_000  # rows of a sheet that is looked at although it is not called Roster
_TITLES = {"roster", "rota", "schedule", "dienstplan", "schichtplan", "rooster", "planning"}
_NOT_TITLES = {"old", "last", "previous", "past", "copy", "draft", "template", "planner"}


def titles_of(
    problem: Problem, sheets: Mapping[str, Grid], ours: Mapping[str, str]
) -> dict[str, str]:
    """Returns the titles of the sheets that hold the roster, by usual name: ours, or the user's."""
    if any(name in ours for name in READ_BACK):
        return {name: ours[name] for name in READ_BACK if name in ours}
    titles = Names(sheets)
    found = {name: title for name in READ_BACK[:3] if (title := titles.find(name))}
    found = {name: title for name, title in found.items() if _is_like_ours(name, sheets[title])}
    if not found:
        called = [title for title in sheets if _is_called_so(title)]
        if len(fitting := list(_rosters_among(problem, sheets, called))) == 1:
            found["Roster"] = fitting[0]
    return found


def _is_called_so(title: str) -> bool:
    said = set(heading_words(title))
    return bool(said & _TITLES) and not said & _NOT_TITLES


def _is_like_ours(name: str, grid: Grid) -> bool:
    """Whether a sheet holds what its title says. Many have an Assignments of their own."""
    if name == "Roster" or not has_rows(grid):
        return has_rows(grid)
    header = layout.find_header(grid, HISTORY)
    top = [] if header is None else grid[header]
    found = {column.name for cell in top if (column := layout.headings(HISTORY).find(cell))}
    if name == "Edits":
        return {"Name", "Date"} <= found and {"now", "was"} <= set(map(key, top))
    return {"Name", "Date"} <= found and bool(found & {"Shift", "Start", "Time", "Kind"})


def read_table(book: Book, problem: Problem, title: str, is_drawn: bool) -> DayTable:
    """Returns the table on a roster's sheet. `is_drawn` if it is the Roster that we wrote."""
    known = own_tables.known_to(book, problem, codes.Codes(book))
    grid = book.sheets[title]
    if is_drawn and (people := _people_rows(problem, grid)):
        known.is_exact = True
        table = day_tables.read(people, title, known, may_be_list=False)
        table.unread.clear()  # its totals, and remarks that are kept
        return table
    known.day_first = _date_order(book.sheets)
    return day_tables.read(grid, title, known)


def _date_order(sheets: Mapping[str, Grid]) -> bool | None:
    book = open_book(sheets)
    read_settings(book, catalogue.SETTINGS)
    return book.date_order


def _people_rows(problem: Problem, grid: Grid) -> Grid:
    """Returns our Roster with just its header and people; nothing if it has lost its header.

    Below an empty row come the counts, the key and remarks. There a row is kept only if it names
    someone on Staff who has had no row yet.
    """
    cells = (
        (i, at) for i, row in enumerate(grid[:50]) for at, c in enumerate(row) if key(c) == "name"
    )
    top, names = next(cells, (None, 0))
    if top is None:
        return ()
    rows: list[list[object]] = [[] for _ in range(top)] + [list(grid[top])]
    waiting = {key(person.name) for person in problem.people}
    gap = False
    for row in grid[top + 1 :]:
        name = unescape(text(row[names])) if len(row) > names and not is_blank(row[names]) else ""
        gap = gap or not name
        is_kept = name and (not gap or key(name) in waiting)
        waiting.discard(key(name))
        rows.append([*[None] * names, name, *row[names + 1 :]] if is_kept else [])
    return rows


def report_empty(book: Book, problem: Problem, title: str, table: DayTable) -> None:
    """Says why nothing was read from a roster: as an error, if it has shifts and names on it."""
    known = own_tables.known_to(book, problem)
    cells = {
        cell for row in book.sheets[title][:500] for cell in row[:500] if isinstance(cell, str)
    }
    has_shifts = any(known.duties.find(c) or vocabulary.RANGE.search(c[:200]) for c in cells)
    if table.layout:
        why = "days were found on it, but no names. Type them beside the days, or under them"
    else:
        why = "no row or column of days was found on it. Head each day with its date"
    message = f"This sheet was not read as a roster: {why}. If it is no roster, rename it."
    (book.error if has_shifts else book.note)(Place(title), message, UNREAD)


def _rosters_among(
    problem: Problem, sheets: Mapping[str, Grid], titles: list[str]
) -> Iterator[str]:
    """Yields the sheets on which people from Staff have entries in the period."""
    book, staff = Book(sheets, {}), {person.name for person in problem.people}
    for title in titles:
        with suppress(InputError):  # too large to be ours
            if _may_be_roster(sheets[title], problem) and any(
                entry.name in staff
                and entry.value is not None
                and isinstance(entry.day, dt.date)
                and 0 <= problem.calendar.day(entry.day) < problem.calendar.days
                for entry in read_table(book, problem, title, is_drawn=False).entries
            ):
                yield title


def _may_be_roster(grid: Grid, problem: Problem) -> bool:
    """Whether a sheet is worth reading: it is no form or long ledger, and mentions the staff."""
    if len(grid) > LONGEST_UNNAMED or form_exports.header_of(grid):
        return False
    names = {word for person in problem.people for word in heading_words(person.name)}
    cells = {cell for row in grid[:200] for cell in row[:200] if isinstance(cell, str)}
    return any(names.intersection(heading_words(cell)) for cell in cells)


def passed_over(
    problem: Problem, sheets: Mapping[str, Grid], ours: Mapping[str, str], in_use: str | None
) -> Iterator[Finding]:
    """Yields a note for each sheet that looks like this period's roster, and was not checked."""
    inputs = {*open_book(sheets).titles.values(), *ours.values(), in_use}
    titles = [title for title in sheets if title not in inputs]
    if in_use:  # then only the manager's own Roster might be mistaken for it
        titles = [title for title in titles if key(title) == "roster"]
    for title in _rosters_among(problem, sheets, titles):
        if in_use:
            message = f"This sheet is no longer read. Make changes on {quoted(in_use)}."
            yield Finding("unread", message, Severity.NOTE, place=Place(title))
        else:
            message = (
                "This sheet looks like a roster, but was not read. To check it, call it Roster."
            )
            yield Finding(UNREAD, message, Severity.NOTE, place=Place(title))
