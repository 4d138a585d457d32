"""Finds the table on a sheet: its header row, its columns, and the rows that hold data."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, lru_cache
from itertools import islice

from xlplanner.workbook.cells import Formula
from xlplanner.workbook.inputs.declare import Column, Sheet
from xlplanner.workbook.inputs.names import closest, is_blank, label, plain, text
from xlplanner.workbook.inputs.table import Grid

HEADER_WITHIN = 60  # filled rows from the top

_REMARKS = re.compile(
    r"(notes?|comments?|remarks?|description|reason|explanation|whatitmeans|memo"
    r"|bemerkung(en)?|kommentar|commentaires?|notas?)\d*"
)
_TOTAL = re.compile(
    r"((grand|sub|weekly|week|daily|day) ?)?(totals?|sum|summe|gesamt|totaal|totale|average)"
    r"( (hours|people|staff|cost|needed|for .*|per .*))? ?:?|(mon|tue|wed|thu|fri|sat|sun)\w* total"
)
_UNITS = {
    "hours": {"hours", "hour", "h"},
    "minutes": {"minutes", "mins", "min"},
    "seconds": {"seconds", "secs", "sec", "s"},
}


class Headings:
    """Recognises the names of columns or settings."""

    def __init__(self, columns: Iterable[Column]) -> None:
        columns = tuple(columns)
        self.own = {label(column.name): column for column in columns}
        self.all = {label(word): c for c in columns for word in c.synonyms} | self.own

    def find(self, heading: object) -> Column | None:
        """Returns the column that a heading names, by its name or a synonym."""
        if not isinstance(heading, str):
            return None
        return self.all.get(label(heading)) or self.all.get(_bare(heading))

    def is_own(self, heading: object) -> bool:
        """Whether a heading is a column's own name, and not a synonym."""
        return label(heading) in self.own or _bare(text(heading)) in self.own

    def near(self, heading: object) -> Column | None:
        """Returns the column that a heading is probably a misspelling of."""
        word = _bare(text(heading))
        spellings = [known for known in self.all if known in self.own or len(known) > 7]
        return self.all.get(closest(word, spellings, 0.82) or "")


def _bare(heading: str) -> str:
    """Returns a heading's label without any remark in brackets, as in `Interval (minutes)`."""
    return label(re.sub(r"[(\[].*", "", text(heading)))


def unit_of(heading: object) -> str | None:
    """The unit in a heading such as `Min rest (minutes)`."""
    found = re.search(r"[(\[](?:in )?(\w+)[)\]]$", text(heading).lower())
    return next((unit for unit, said in _UNITS.items() if found and label(found[1]) in said), None)


@cache
def headings(sheet: Sheet) -> Headings:
    """Returns the Headings of a sheet's columns."""
    return Headings(sheet.columns)


def is_remark(heading: object) -> bool:
    """Whether a heading is that of a column of notes or totals, which is not read."""
    return bool(_REMARKS.fullmatch(label(heading))) or is_total(heading)


def is_total(cell: object) -> bool:
    """Whether a cell is a label such as Total or Weekly sum."""
    return isinstance(cell, str) and 3 <= len(cell) < 40 and _is_total(cell)


@lru_cache(maxsize=4096)
def _is_total(cell: str) -> bool:
    return bool(_TOTAL.fullmatch(plain(cell)))


def filled_rows(grid: Grid, start: int = 0) -> Iterator[tuple[int, dict[int, object]]]:
    """Each row that holds anything, with its filled cells by column."""
    for index, row in enumerate(islice(grid, start, None), start):
        if row and (
            cells := {at: c for at, c in enumerate(row) if c is not None and not is_blank(c)}
        ):
            yield index, cells


def find_header(grid: Grid, sheet: Sheet) -> int | None:
    """Returns the index of the row that names the most columns; None if none does.

    A title or a legend may name a column too, so loses a tie.
    """
    best, best_score = None, (0, False, False)
    for index, cells in islice(filled_rows(grid), HEADER_WITHIN):
        named = {column for cell in cells.values() if (column := headings(sheet).find(cell))}
        following = grid[index + 1] if index + 1 < len(grid) else ()
        is_title = len(set(map(text, cells.values()))) == 1 and _width(following) != 1
        is_legend = any(len(text(cell).split()) > 5 for cell in cells.values())
        is_own = any(map(headings(sheet).is_own, cells.values()))
        score = (len(named), not (is_title or is_legend), is_own)
        if named and score > best_score:
            best, best_score = index, score
    return best


def _width(row: Sequence[object]) -> int:
    return sum(not is_blank(cell) for cell in row)


def data_rows(grid: Grid, header: int) -> Iterator[tuple[int, dict[int, object]]]:
    """Yields the filled rows under a header, without totals or repeats of the header."""
    top = {at: label(cell) for at, cell in enumerate(grid[header]) if not is_blank(cell)}
    lead = min(top, default=0)
    for index, cells in filled_rows(grid, header + 1):
        first = next(iter(cells.values()))
        if all(map(_is_sum, cells.values())) or (is_total(first) and not _may_be_name(cells)):
            continue
        may_repeat = isinstance(first, str) and label(cells.get(lead)) == top.get(lead)
        if may_repeat and all(label(cells.get(at)) == word for at, word in top.items()):
            continue
        yield index, cells


def _may_be_name(cells: dict[int, object]) -> bool:
    """Whether a row's "Sum" is a person's name. It takes figures beside it to make a total."""
    first, *others = cells.values()
    has_words = any(type(cell) is str and not cell[0].isdigit() for cell in others)
    return plain(first) == "sum" and (has_words or not others)


def _is_sum(cell: object) -> bool:
    return isinstance(cell, Formula) and cell.upper().startswith(("=SUM(", "=SUBTOTAL("))
