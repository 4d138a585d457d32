"""Decides which of a workbook's sheets are input sheets."""

import datetime as dt
from collections.abc import Mapping
from contextlib import suppress
from itertools import islice

from xlplanner.model import InputError, Place
from xlplanner.workbook.inputs import (
    catalogue,
    codes,
    confirming,
    form_exports,
    layout,
    named_days,
    patterns,
    pay,
)
from xlplanner.workbook.inputs.availability import grid_of
from xlplanner.workbook.inputs.book import Book
from xlplanner.workbook.inputs.day_tables import Known
from xlplanner.workbook.inputs.declare import Sheet
from xlplanner.workbook.inputs.names import closest, label, quoted
from xlplanner.workbook.inputs.sheets import (
    AVAILABILITY,
    COVER,
    DATES,
    DEMAND,
    HISTORY,
    REQUESTS,
    SETTINGS,
    SHIFTS,
)
from xlplanner.workbook.inputs.table import Grid

_IS_OURS = {
    DATES: named_days.is_ours,
    pay.PAY: pay.is_ours,
    patterns.PATTERNS: patterns.is_ours,
    codes.CODES: codes.is_ours,
}


def open_book(sheets: Mapping[str, Grid]) -> Book:
    """Returns a Book with its input sheets identified, and near misses reported."""
    titles: dict[str, str] = {}
    book = Book(sheets, titles)
    others = []
    # Where there is a History sheet, one called Past shifts may be the user's own.
    unsure = label(HISTORY.name) if catalogue.FORMER_HISTORY in map(label, sheets) else None
    for title in sheets:
        if _is_their_own(sheets, title):
            if catalogue.named(title) is pay.PAY:
                message = "This sheet was not read, as it has no column Times, Extra per hour or"
                book.note(Place(title), f"{message} Extra per shift.", "unread")
            continue
        if (sheet := catalogue.named(title)) is None or label(title) == unsure:
            others.append(title)
        elif sheet.name not in titles or not has_rows(book.grid(sheet)):
            titles[sheet.name] = title
        elif has_rows(sheets[title]):
            message = f"This sheet and {quoted(titles[sheet.name])} are both {sheet.name}."
            book.error(Place(title), f"{message} Rename or remove one.", "duplicate")
    for title in sorted(others, key=lambda title: catalogue.also_named(title) is None):
        if sheet := catalogue.also_named(title) or catalogue.nearly_named(title):
            _match_similar_title(book, titles, title, sheet)
    is_plain = layout.find_header(book.grid(COVER), COVER) is None
    if is_plain and not has_rows(book.grid(SHIFTS)):
        titles.pop(COVER.name, None)  # a cover page
    confirming.note_unconfirmed(book)
    return book


def _is_their_own(sheets: Mapping[str, Grid], title: str) -> bool:
    """Whether a sheet that is called like Dates, Codes or Pay holds something else."""
    sheet = catalogue.named(title) or catalogue.nearly_named(title)
    sheet = codes.CODES if catalogue.also_named(title) is codes.CODES else sheet
    is_ours = _IS_OURS.get(sheet) if sheet else None
    try:
        return bool(is_ours and not is_ours(sheets[title]))
    except InputError:  # too large to be ours
        return True


def has_rows(grid: Grid) -> bool:
    """Whether a sheet has more filled rows than just a header."""
    return len(list(islice(layout.filled_rows(grid), 2))) > 1


def _match_similar_title(book: Book, titles: dict[str, str], title: str, sheet: Sheet) -> None:
    """Accepts or reports a sheet whose title is like an input sheet's, by what it holds."""
    try:
        if not has_rows(book.sheets[title]):
            return
    except InputError:  # too large to be ours
        return
    vacant = not has_rows(book.grid(sheet))
    is_synonym = sheet in (catalogue.also_named(title), catalogue.named(title))
    trial = Book(book.sheets, {sheet.name: title})
    fits = _fits(trial, sheet)
    # A sheet called Leave may mark its days with a tick, which on Requests means available.
    if is_synonym and sheet is not AVAILABILITY and fits and _has_people_by_days(trial, sheet):
        is_synonym = label(title) in (label(sheet.name), "request", "previousshifts")
    names = [label(sheet.name), *([catalogue.FORMER_HISTORY] if sheet is HISTORY else [])]
    is_slip = label(title) not in names and closest(label(title), names, 0.85) is not None
    if vacant and fits and is_synonym:
        titles[sheet.name] = title
    elif vacant and (is_slip or (fits and closest(label(title), names, 0.75))):
        message = f'This sheet was not read. Did you mean "{sheet.name}"? Rename it, to that or'
        book.error(Place(title), f"{message} to something quite different.", "near_miss")
    elif vacant and (fits or is_synonym):
        message = f'This sheet was not read. Did you mean "{sheet.name}"? If so, rename it.'
        book.note(Place(title), message, "near_miss")
    elif fits or is_slip or is_synonym:
        message = f'This sheet was not read. Did you mean its rows to be on "{book.title(sheet)}"?'
        book.note(Place(title), message, "near_miss")


def _has_people_by_days(book: Book, sheet: Sheet) -> bool:
    with suppress(InputError):  # too large to be ours
        table = grid_of(book, sheet, Known(dt.date.today()))
        return bool(table and len(table.days) > 1 and table.entries)
    return False


def _fits(book: Book, sheet: Sheet) -> bool:
    grid = book.grid(sheet)
    if sheet is SETTINGS:
        known = layout.Headings(catalogue.SETTINGS)
        return any(
            known.is_own(cell) for row in grid[:100] for cell in row if isinstance(cell, str)
        )
    if sheet in (AVAILABILITY, REQUESTS) and form_exports.header_of(grid) is not None:
        return True
    if sheet in (AVAILABILITY, REQUESTS, HISTORY) and _has_people_by_days(book, sheet):
        return True
    if (header := layout.find_header(grid, sheet)) is None:
        return False
    found = {layout.headings(sheet).find(cell) for cell in grid[header]}
    if sheet is COVER and not any(column.name in ("Shift", "From") for column in found if column):
        return False
    return sheet is DEMAND or all(column in found for column in sheet.columns if column.required)
