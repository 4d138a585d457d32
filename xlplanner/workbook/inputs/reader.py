"""Parses the cells of a workbook, and collects the errors and notes about them."""

import datetime as dt
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import Any, NoReturn

from xlplanner.model import Finding, InputError, Place, Severity
from xlplanner.workbook.cells import ERRORS, Formula
from xlplanner.workbook.inputs import dates
from xlplanner.workbook.inputs.declare import CellError, CellType, Column, Sheet
from xlplanner.workbook.inputs.names import LONGEST_TEXT, Names, is_blank, quoted
from xlplanner.workbook.inputs.table import Grid, Row
from xlplanner.workbook.limits import ANY_ROWS, MOST_ENTRIES, MOST_ERRORS, check_rows, too_large


@dataclass(frozen=True)
class Unreadable:
    """The result of parsing a cell that cannot be read, with the reason."""

    message: str


class CellReader:
    """A workbook's cells, with a cache of parsed values and the findings so far."""

    def __init__(self, sheets: Mapping[str, Grid], titles: Mapping[str, str]) -> None:
        self.sheets = sheets
        self._date_offset = getattr(sheets, "date_offset", 0)  # for the 1904 date system
        self.titles = titles  # the user's spelling of each of our sheets
        self.errors: dict[Finding, None] = {}
        self.notes: dict[Finding, None] = {}
        self.date_order: bool | None = None  # day first, if Settings says
        self.day_names = Names()  # those on Dates, and Holidays if they are known
        self.remaining: dict[str, Grid] = {}  # of a sheet from which some cells have been taken
        self._counts: Counter[tuple[str, Severity]] = Counter()
        self._dates_read = 0
        self._parsed: dict[tuple[CellType, type, object], Any] = {}

    def grid(self, sheet: Sheet) -> Grid:
        """Returns a sheet's cells; empty if the workbook has no such sheet."""
        if sheet.name in self.remaining:
            return self.remaining[sheet.name]
        grid = self.sheets[self.titles[sheet.name]] if sheet.name in self.titles else ()
        if len(grid) > ANY_ROWS:
            filled = (row for row in grid if not all(map(is_blank, row)))
            check_rows(self.title(sheet), len(list(islice(filled, ANY_ROWS + 1))))
        return grid

    def title(self, sheet: Sheet) -> str:
        """Returns a sheet's title as the user spells it."""
        return self.titles.get(sheet.name, sheet.name)

    def error(self, place: Place | None, message: str, rule: str = "input") -> None:
        """Records an error, for `raise_errors` to report with the others."""
        self._add(self.errors, Finding(rule, message, Severity.INVALID, place=place))

    def note(self, place: Place | None, message: str, rule: str = "input") -> None:
        """Records a doubt about the input that does not stop it being read."""
        self._add(self.notes, Finding(rule, message, Severity.NOTE, place=place))

    def refuse(self, place: Place, what: str, limit: int) -> NoReturn:
        """Raises InputError at once, for a workbook that is over a size limit."""
        raise too_large(what, limit, place)

    def _add(self, found: dict[Finding, None], finding: Finding) -> None:
        if finding not in found:
            kind = (finding.place.sheet if finding.place else "", finding.severity)
            self._counts[kind] += 1
            if self._counts[kind] <= MOST_ERRORS:
                found[finding] = None

    def raise_errors(self) -> None:
        """Raises InputError with all the errors recorded, if there are any."""
        more = [
            Finding(
                "input", f"{count - MOST_ERRORS:,} more errors are not shown.", place=Place(name)
            )
            for (name, severity), count in self._counts.items()
            if severity is Severity.INVALID and count > MOST_ERRORS
        ]
        if self.errors:
            raise InputError([*sorted(self.errors, key=self._position), *more])

    def _position(self, finding: Finding) -> tuple[int, int, str]:
        """Returns a key that sorts findings by sheet, row and column."""
        place = finding.place or Place("")
        order = list(self.titles.values())
        column = (place.cell or "").rstrip("0123456789")
        sheet = order.index(place.sheet) if place.sheet in order else -1
        return sheet, int((place.cell or "0").removeprefix(column)), column.rjust(3)

    def parse(self, kind: CellType, cell: object) -> Any:
        """Returns a cell's value, or Unreadable. Each distinct cell is parsed once."""
        try:
            return self._parsed[kind, type(cell), cell]
        except KeyError:
            found = self._parsed[kind, type(cell), cell] = self._parse(kind, cell)
            if isinstance(found, dates.Days):
                self.count_dates(found, cell)
            return found

    def count_dates(self, days: dates.Days, cell: object) -> None:
        """Raises InputError once the ranges of dates that have been read hold too many days."""
        self._dates_read += len(days.dates)
        if self._dates_read > MOST_ENTRIES:
            raise too_large(
                f"With {quoted(cell)}, ranges of dates hold too many days", MOST_ENTRIES
            )

    def _parse(self, kind: CellType, cell: object) -> Any:
        if isinstance(cell, Formula):
            return Unreadable(
                f"{quoted(cell)} is a formula whose result was never saved. Open the workbook in "
                "Excel and save it, or type the value."
            )
        if isinstance(cell, str) and (cell.strip() in ERRORS or cell.startswith("Err:5")):
            return Unreadable(f"the cell shows {cell}. Mend its formula, or type {kind.wanted}.")
        if isinstance(cell, str) and len(cell) > (LONGEST_TEXT if kind.name == "list" else 1000):
            return Unreadable(f"{quoted(cell)} is too long. Type {kind.wanted}.")
        try:
            cell_read = self._disambiguated(cell) if kind.dated else cell
            if kind.takes_names:
                return dates.parse_named_days(cell_read, self.day_names)
            return kind.parse(cell_read)
        except CellError as error:
            why = str(error) or f"cannot be used. Type {kind.wanted}."
            return Unreadable(f"{quoted(cell)} {why}")

    def _disambiguated(self, cell: object) -> object:
        """Returns a Day cell with its date system, date order and language resolved."""
        if not isinstance(cell, str):
            is_serial = isinstance(cell, int | float) and 10_000 < cell < 200_000
            return cell + self._date_offset if is_serial else cell  # type: ignore[operator]
        if dates.AMBIGUOUS_DATE.search(cell):
            order = self._day_first if self.date_order is None else self.date_order
            return cell if order is None else dates.in_order(cell, order)
        return (
            dates.spell_out(cell, self._short_texts) if dates.AMBIGUOUS_DAY.search(cell) else cell
        )

    @cached_property
    def _texts(self) -> set[str]:
        grids = (self.sheets[title] for title in self.titles.values())
        return {cell for grid in grids for row in grid for cell in row if isinstance(cell, str)}

    @cached_property
    def _day_first(self) -> bool | None:
        return dates.day_first(self._texts)

    @cached_property
    def _short_texts(self) -> list[str]:
        return [cell for cell in self._texts if dates.TWO_LETTER_DAYS.fullmatch(cell)]

    def reads(self, column: Column, cell: object) -> bool:
        """Whether a cell is a valid value for a column."""
        return not isinstance(self.parse(column.type, cell), Unreadable)

    def read(self, row: Row, column: Column, cell: object, heading: str = "") -> Any:
        """Returns a cell's value; or None, with the error reported and the row marked."""
        value = self.parse(column.type, cell)
        if isinstance(value, Unreadable):
            heading = heading or column.name
            self.error(row.place(heading), f"{heading}: {value.message}", "cell")
            row.ok = False
            return None
        if isinstance(cell, dt.date) and column.type.name in ("times", "time or range"):
            self.note_date_as_times(row.place(heading or column.name), cell)
        if column.type.name == "share" and cell in (1, "1"):
            self.note(row.place(heading or column.name), "1 was read as 100%. For less, type 1%.")
        return value

    def note_date_as_times(self, place: Place, cell: dt.date) -> None:
        """Notes that a date, which Excel made of a range such as 9-17, was read as times."""
        if cell.year > 1904 and not getattr(cell, "hour", 0):
            end = cell.year - 2000 if cell.day == 1 else cell.day
            message = f"Excel made a date of this cell. It was read as {cell.month}:00-{end}:00."
            self.note(place, message)
