"""Decides which of a workbook's sheets are input sheets."""

from collections.abc import Mapping
from itertools import islice

from xlplanner.model import InputError, Place
from xlplanner.workbook.inputs import catalogue, layout, named_days, pay
from xlplanner.workbook.inputs.availability import grid_header
from xlplanner.workbook.inputs.book import Book
from xlplanner.workbook.inputs.declare import Sheet
from xlplanner.workbook.inputs.names import closest, label, quoted
from xlplanner.workbook.inputs.sheets import (
    AVAILABILITY,
    COVER,
    DATES,
    DEMAND,
    HISTORY,
    SETTINGS,
    SHIFTS,
)
from xlplanner.workbook.inputs.table import Grid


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
    return book


def _is_their_own(sheets: Mapping[str, Grid], title: str) -> bool:
    """Whether a sheet that is called like Dates or Pay holds something else."""
    sheet = catalogue.named(title) or catalogue.nearly_named(title)
    is_ours = {DATES: named_days.is_ours, pay.PAY: pay.is_ours}.get(sheet) if sheet else None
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
    fits = _fits(Book(book.sheets, {sheet.name: title}), sheet)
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


def _fits(book: Book, sheet: Sheet) -> bool:
    grid = book.grid(sheet)
    if sheet is SETTINGS:
        known = layout.Headings(catalogue.SETTINGS)
        return any(
            known.is_own(cell) for row in grid[:100] for cell in row if isinstance(cell, str)
        )
    if sheet is AVAILABILITY and grid_header(book, sheet):
        return True
    if (header := layout.find_header(grid, sheet)) is None:
        return False
    found = {layout.headings(sheet).find(cell) for cell in grid[header]}
    if sheet is COVER and not any(column.name in ("Shift", "From") for column in found if column):
        return False
    return sheet is DEMAND or all(column in found for column in sheet.columns if column.required)
