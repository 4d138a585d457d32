"""Says in words how the input sheets of two workbooks differ."""

from collections.abc import Iterator, Mapping
from difflib import SequenceMatcher
from itertools import zip_longest

from xlplanner.model import Place
from xlplanner.model.findings import Cited
from xlplanner.workbook.cells import address
from xlplanner.workbook.inputs import catalogue, layout
from xlplanner.workbook.inputs.declare import Sheet
from xlplanner.workbook.inputs.names import text
from xlplanner.workbook.inputs.sheets import SETTINGS, STAFF
from xlplanner.workbook.inputs.table import Grid
from xlplanner.workbook.inputs.titles import open_book

Row = tuple[tuple[str, str], ...]  # each filled cell's heading and text
PRIVATE = "Date of birth"  # never shown


def differences(before: Mapping[str, Grid], after: Mapping[str, Grid]) -> Iterator[Cited]:
    """Yields a sentence for each row that was added, removed or changed, and where it is."""
    old_book, new_book = open_book(before), open_book(after)
    for sheet in catalogue.SHEETS:
        old, new = (_rows(book.grid(sheet), sheet) for book in (old_book, new_book))
        old_rows, new_rows, numbers = list(old.values()), list(new.values()), list(new)
        title = new_book.title(sheet)
        for change, a, b, c, d in SequenceMatcher(None, old_rows, new_rows).get_opcodes():
            for was, at in zip_longest(old_rows[a:b], range(c, d)) if change != "equal" else ():
                now = () if at is None else new_rows[at]
                if said := _said(sheet, was or (), now):
                    yield Cited(said, Place(title, None if at is None else address(numbers[at], 0)))


def _rows(grid: Grid, sheet: Sheet) -> dict[int, Row]:
    """Returns the filled rows below the headings, by index."""
    header = layout.find_header(grid, sheet)
    heads = {} if header is None else dict(enumerate(map(text, grid[header])))
    return {
        index: tuple(
            (heads.get(at) or f"column {at + 1}", text(cell)) for at, cell in cells.items()
        )
        for index, cells in layout.filled_rows(grid)
        if header is None or index > header
    }


def _said(sheet: Sheet, was: Row, now: Row) -> str:
    if not (was and now):
        return f"Added: {_in_full(now)}." if now else f"Removed: {_in_full(was)}."
    if was[0] != now[0]:
        return f"Removed: {_in_full(was)}. Added: {_in_full(now)}."
    old, new = dict(was), dict(now)
    changed = [head for head in old | new if old.get(head) != new.get(head)]
    parts = (
        f"{head} changed"
        if _is_private(head)
        else f"{head} " * (sheet is not SETTINGS)
        + f"from {old.get(head, 'blank')} to {new.get(head, 'blank')}"
        for head in changed
    )
    return f"{now[0][1]}: {'; '.join(parts)}." if changed else ""


def _in_full(row: Row) -> str:
    (_, first), *rest = row
    return ", ".join([first, *(f"{head} {cell}" for head, cell in rest if not _is_private(head))])


def _is_private(heading: str) -> bool:
    column = layout.headings(STAFF).find(heading)
    return bool(column and column.name == PRIVATE)
