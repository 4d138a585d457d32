"""The Codes sheet, on which a workplace says once what its own abbreviations mean."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from typing import NamedTuple

from xlplanner.model import InputError, Place, words
from xlplanner.workbook.cells import ERRORS, Formula, address
from xlplanner.workbook.inputs import kinds, layout
from xlplanner.workbook.inputs.book import Book
from xlplanner.workbook.inputs.day_tables.vocabulary import RANGE
from xlplanner.workbook.inputs.declare import Column, Sheet
from xlplanner.workbook.inputs.names import is_blank, key, label, quoted, text
from xlplanner.workbook.inputs.table import Grid

NOTHING = "Nothing"
# fmt: off
CODES = Sheet("Codes", "Your own abbreviations, as typed in Roster, Availability, Requests and "
              "Past shifts.", (
    Column("Code", kinds.TEXT, "As it is typed, such as U or AL.",
           ("Codes", "Abbreviation", "Symbol", "Letter"), required=True),
    Column("Means", kinds.TEXT, "Leave, Sick, Off, Prefer off, Prefer work, Available, Work, a "
           "shift's name, times such as 09:00-17:00, or Nothing.",
           ("Meaning", "Stands for", "Read as", "Request", "Type", "Kind"),
           suggests=("Leave", "Sick", "Off", "Prefer off", "Prefer work", "Available", "Work",
                     NOTHING)),
    Column("Hours", kinds.DAY_HOURS, "For leave in a grid of days, the hours credited each day.",
           ("Hours per day",)),
), ("Code", "Key", "Legend", "Abbreviations", "Shift codes"))
# fmt: on


class Code(NamedTuple):
    """A row of Codes."""

    means: str  # empty for Nothing
    minutes: int | None
    place: Place


def is_ours(grid: Grid) -> bool:
    """Whether a sheet has the headings Code and Means. Many have a Codes of their own."""
    header = layout.find_header(grid, CODES)
    found = () if header is None else map(layout.headings(CODES).find, grid[header])
    return {"Code", "Means"} <= {column.name for column in found if column}


def _title_in(sheets: Mapping[str, Grid]) -> str | None:
    for name in map(label, (CODES.name, *CODES.synonyms)):
        for title in (title for title in sheets if label(title) == name):
            with suppress(InputError):  # too large to be ours
                if is_ours(sheets[title]):
                    return title
    return None


class Codes:
    """Translates a workbook's codes, and asks once about each that it cannot.

    A row is judged only when its code is met, so a key kept for other purposes does no harm.
    """

    def __init__(self, book: Book) -> None:
        self.book = book
        self.title = _title_in(book.sheets)
        self._rows: dict[str, list[dict[str, tuple[object, Place]]]] = {}
        self._found: dict[str, Code | None] = {}
        self._unknown: dict[str, list[tuple[object, Place]]] = {}
        grid = book.sheets[self.title] if self.title else ()
        if self.title and (header := layout.find_header(grid, CODES)) is not None:
            named = map(layout.headings(CODES).find, grid[header])
            columns = {c.name: at for at, c in reversed(list(enumerate(named))) if c}
            for index, cells in layout.filled_rows(grid, header + 1):
                row = {
                    name: (cells.get(at), Place(self.title, address(index, at)))
                    for name, at in columns.items()
                }
                if row["Means"][0] is not None:
                    self._rows.setdefault(key(row["Code"][0]), []).append(row)

    def __iter__(self) -> Iterator[str]:
        return iter(self._rows)

    def find(self, cell: object) -> Code | None:
        """Returns what a cell stands for, if it is a code that Codes explains."""
        if not self._rows or (word := key(cell)) not in self._rows or is_blank(cell):
            return None
        if word not in self._found:
            first, *others = self._rows[word]
            means, place = first["Means"]
            for other, where in (row["Means"] for row in others):
                if key(other) != key(means):
                    message = f"{quoted(cell)} means something else in {place.cell}. Keep one."
                    self.book.error(where, message, "duplicate")
            is_nothing = key(means) in ("nothing", "ignore", "blank", "skip")
            self._found[word] = Code("" if is_nothing else text(means), self._hours(first), place)
        return self._found[word]

    def _hours(self, row: dict[str, tuple[object, Place]]) -> int | None:
        cell, place = row.get("Hours", (None, None))
        if cell is None:
            return None
        column = CODES.column("Hours")
        if not self.book.reads(column, cell):
            self.book.error(place, f"Hours: {self.book.parse(column.type, cell).message}", "cell")
            return None
        return int(self.book.parse(column.type, cell))

    def misread(self, cell: object, code: Code, choices: str) -> None:
        """Reports a meaning that is of no use where its code stands."""
        message = f"{quoted(code.means)} is not a meaning that {quoted(cell)} can have."
        self.book.error(code.place, f"{message} Type {choices}.", "code")

    def doubt(self, cell: object, place: Place) -> bool:
        """Keeps a cell that cannot be read for `ask`, if it could be a code. Says whether it is."""
        word = text(cell)
        is_wordy = isinstance(cell, str) and not isinstance(cell, Formula) and word not in ERRORS
        is_code = len(word) <= 25 and not RANGE.search(word) and not re.match(r"\d+[:-]", word)
        if is_kept := is_code and (is_wordy or isinstance(cell, int)):
            self._unknown.setdefault(key(cell), []).append((cell, place))
        return is_kept

    def ask(self, choices: str) -> None:
        """Reports each unknown code once, at its first cell."""
        where = (
            f"on {self.title}" if self.title else "on a sheet called Codes, headed Code and Means"
        )
        for (cell, place), *others in self._unknown.values():
            cells = f" It is in this cell and {len(others):,} more." * bool(others)
            message = (
                f"What does {quoted(cell)} mean?{cells} Correct it, or answer once {where}: type "
                f"{text(cell)}, and beside it {choices}."
            )
            self.book.error(place, message, "unknown_code")
        self._unknown.clear()

    def spell_out(self, sheet: Sheet, name: str, is_known: Callable[[object], bool]) -> None:
        """Has the book read one column of a list with its codes in full.

        A row is passed over if its code means Nothing, or is unknown and so kept for `ask`.
        """
        grid = self.book.grid(sheet)
        header = layout.find_header(grid, sheet)
        found = [] if header is None else [*map(layout.headings(sheet).find, grid[header])]
        at = next((at for at, column in enumerate(found) if column and column.name == name), None)
        if header is None or at is None:
            return
        cells = {i: row[at] for i, row in layout.data_rows(grid, header) if at in row}
        counts = Counter(map(key, cells.values()))
        rows = list(grid)
        for index, cell in cells.items():
            place = Place(self.book.title(sheet), address(index, at))
            if code := self.find(cell):
                rows[index] = [*grid[index][:at], code.means, *grid[index][at + 1 :]]
            is_asked = not code and counts[key(cell)] > 1 and len(text(cell)) < 5
            if (code and not code.means) or (
                is_asked and not is_known(cell) and self.doubt(cell, place)
            ):
                rows[index] = ()
        self.book.remaining[sheet.name] = rows


def choices(*first: str) -> str:
    """Returns the meanings that a code may be given, to finish the sentence "Type ..."."""
    return words.listed([*first, "times such as 09:00-17:00", NOTHING], "or")
