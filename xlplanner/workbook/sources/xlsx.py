"""Reads .xlsx and .xlsm files.

One pass gives values, formulas without results, errors and merged ranges together. openpyxl would
need three passes and all of a sheet in memory, and calamine reads an error as a blank.
"""

import datetime as dt
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cached_property, partial

from xlplanner.model.findings import Place
from xlplanner.workbook.cells import ERRORS, Formula, position
from xlplanner.workbook.limits import MOST_CELLS, MOST_TAGS, too_large
from xlplanner.workbook.sources import formulas, numbers
from xlplanner.workbook.sources.package import Attributes, Package, local
from xlplanner.workbook.sources.sheets import (
    LONGEST_CELL,
    Rows,
    SheetBuilder,
    Sheets,
    check_cells,
    check_tags,
    unusable,
)

MOST_FORMULAS = 20_000  # on a sheet, that we work out ourselves
MOST_LOOKUPS = 1_000_000  # cells that a workbook's formulas may refer to, in all
DEEPEST = 20  # sheets, each of whose formulas refer to the next


def load(package: Package) -> Sheets:
    """Returns the sheets of an .xlsx or .xlsm file."""
    main = package.related("").get("officeDocument", "xl/workbook.xml")
    elements = package.elements(main) if main in package else []
    if not elements or elements[0][0] != "workbook":
        why = "is not a workbook. Choose an Excel file (.xlsx), or save this one as such."
        raise unusable(package.path, why)
    book = _Workbook(package, package.related(main), dict(elements))
    for tag, sheet in elements:
        if tag == "sheet" and sheet.get("id") in book.parts:
            book.sheets[sheet["name"]] = book.parts[sheet["id"]]
    readers = {title: partial(book.read, title) for title in book.sheets}
    return Sheets(package.path, readers, 1462 if book.epoch.year == 1904 else 0)


class _Text:
    """Gathers the text of one element, such as a string made of runs in several fonts."""

    def __init__(self) -> None:
        self.text = ""
        self.wanted = self.phonetic = False

    def add(self, text: str) -> None:
        if self.wanted and not self.phonetic and len(self.text) < LONGEST_CELL:
            self.text += text

    def take(self) -> str:
        """Returns the text so far, with Excel's _xHHHH_ escapes decoded, and starts afresh."""
        text = self.text
        self.text = ""
        if "_x" in text:
            text = re.sub("_x([0-9A-Fa-f]{4})_", lambda code: chr(int(code[1], 16)), text)
        return text


class _Workbook:
    """What a file's sheets share: strings, number formats and the date system."""

    def __init__(
        self, package: Package, parts: dict[str, str], tags: dict[str, Attributes]
    ) -> None:
        self.package = package
        self.parts = parts
        self.sheets: dict[str, str] = {}  # the part that holds each
        self.rows: dict[str, Rows] = {}
        self.lookups = self.depth = 0
        in_1904 = tags.get("workbookPr", {}).get("date1904") in ("1", "true")
        self.epoch = numbers.epoch(in_1904)
        # Programs that cannot calculate ask Excel to, and meanwhile give 0 as every result.
        self.uncalculated = tags.get("calcPr", {}).get("fullCalcOnLoad") in ("1", "true")

    @cached_property
    def strings(self) -> list[str]:
        """The table of shared strings, to which text cells refer by index."""
        found: list[str] = []
        text = _Text()

        def start(tag: str, _: Attributes) -> None:
            text.wanted = (tag := local(tag)) == "t"
            text.phonetic |= tag == "rPh"

        def end(tag: str) -> None:
            text.wanted = False
            if (tag := local(tag)) == "si":
                found.append(text.take())
            elif tag == "rPh":
                text.phonetic = False

        part = self.parts.get("sharedStrings", "xl/sharedStrings.xml")
        self.package.check_size(part)
        if sum(chunk.count(b"si>") for chunk in self.package.chunks(part)) > 2 * MOST_CELLS:
            raise too_large(f"{self.package.path.name} has too many texts", MOST_CELLS)
        self.package.parse(self.package.chunks(part), start, end, text.add)
        return found

    @cached_property
    def formats(self) -> dict[str, str]:
        """The kind of number format of each cell style, by the style's index as text."""
        part = self.parts.get("styles", "")
        codes = dict[int, str]()
        styles = list[int]()
        within = ""
        for tag, attributes in self.package.elements(part) if part in self.package else ():
            if tag in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
                within = tag
            elif (within, tag) == ("numFmts", "numFmt"):
                codes[int(attributes["numFmtId"])] = attributes.get("formatCode", "")
            elif (within, tag) == ("cellXfs", "xf"):
                styles.append(int(attributes.get("numFmtId", 0)))
        return {str(index): kind for index, kind in numbers.style_kinds(styles, codes).items()}

    def read(self, title: str) -> Rows:
        """Returns a sheet's rows, with simple formulas that have no result worked out."""
        if title in self.rows:
            return self.rows[title]
        part = self.sheets[title]
        values = 0
        for chunk in self.package.chunks(part):  # counting is far quicker than parsing
            values += chunk.count(b"v>") + chunk.count(b"is>") + 2 * chunk.count(b"mergeCell ")
            check_cells(title, values // 2)
        if self.package.parts[part.lower()].file_size > 4 * MOST_TAGS:  # <c/> is the shortest
            check_tags(_without_empties(self.package.chunks(part)), Place(title))
        sheet = _Sheet(self, SheetBuilder(title))
        chunks = _without_empties(self.package.chunks(part))
        self.package.parse(chunks, sheet.start, sheet.end, sheet.text.add)
        self.rows[title] = rows = sheet.cells.rows()
        self.depth += 1
        try:
            self._work_out(title, sheet.pending[:MOST_FORMULAS])
        finally:
            self.depth -= 1
        corners = {(row, column) for row, column, _ in sheet.pending}
        for top, left, bottom, right in sheet.cells.merged:  # they share what was worked out
            for cells in rows[top : bottom + 1] if (top, left) in corners else ():
                cells[left : right + 1] = [rows[top][left]] * len(cells[left : right + 1])
        return rows

    def _work_out(self, title: str, pending: list[tuple[int, int, str]]) -> None:
        rows = self.rows[title]
        for row, column, style in (*pending, *reversed(pending)):  # they may refer up or down
            if isinstance(cell := rows[row][column], Formula):
                with suppress(formulas.Unknown):
                    found = formulas.evaluate(
                        cell[1:], partial(self.stored, title), self.epoch.date()
                    )
                    rows[row][column] = (
                        found if isinstance(found, str) else self.number(found, style)
                    )

    def stored(self, here: str, title: str | None, row: int, column: int) -> object:
        """Returns a cell's value for use in a formula: dates and times become numbers."""
        self.lookups += 1
        is_too_much = self.lookups > MOST_LOOKUPS or self.depth > DEEPEST
        if is_too_much or (title or here) not in self.sheets or row < 0:
            raise formulas.Unknown
        rows = self.read(title or here)
        cell = rows[row][column] if row < len(rows) and column < len(rows[row]) else None
        if isinstance(cell, Formula | bool) or cell in ERRORS or str(cell).endswith("%"):
            raise formulas.Unknown
        if isinstance(cell, dt.time):
            cell = dt.datetime.combine(self.epoch, cell)
        if isinstance(cell, dt.datetime):
            cell = cell.replace(tzinfo=None) - self.epoch
        return cell / dt.timedelta(days=1) if isinstance(cell, dt.timedelta) else cell

    def number(self, number: float, style: str) -> object:
        """Returns the value of a cell with this number and style."""
        return numbers.as_shown(number, self.formats.get(style, ""), self.epoch)


def _without_empties(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """Drops rows that only have a format, of which there may be a million."""
    for chunk in chunks:
        first, last = chunk.find(b'<row r="'), chunk.rfind(b'<row r="')
        is_empty = first < last and not any(tag in chunk for tag in (b"<v", b"<is", b"<f"))
        yield chunk[:first] + chunk[last:] if is_empty else chunk


class _Sheet:
    """Handlers for the XML parser, which gather the cells of one sheet."""

    def __init__(self, book: _Workbook, cells: SheetBuilder) -> None:
        self.book = book
        self.cells = cells
        self.text = _Text()
        self.row = self.column = -1
        self.cell: Attributes = {}
        self.formula: str | None = None
        self.has_value = False
        self.depth = 0
        self.pending: list[tuple[int, int, str]] = []  # formulas without results, and their styles

    def start(self, tag: str, attributes: Attributes) -> None:
        if ":" in tag:
            tag = local(tag)
        self.depth += 1
        if tag == "c":
            self.cell = attributes
            self.formula = None
            self.has_value = False
            self.column += 1
            if "r" in attributes:
                self.row, self.column = position(attributes["r"])
        elif tag in ("v", "t", "f"):
            self.text.wanted = True
            self.has_value |= tag != "f"
        elif tag == "row":
            self.row, self.column = int(attributes.get("r", self.row + 2)) - 1, -1
        elif tag == "rPh":
            self.text.phonetic = True
        elif tag == "mergeCell":
            first, _, last = attributes["ref"].partition(":")
            self.cells.merged.append((*position(first), *position(last or first)))
        elif self.depth > 100:
            raise ValueError("nested too deeply")

    def end(self, tag: str) -> None:
        if ":" in tag:
            tag = local(tag)
        self.depth -= 1
        self.text.wanted = False
        if tag == "c":
            if (value := self.value(self.text.take())) not in (None, ""):
                self.cells.put(self.row, self.column, value)
        elif tag == "f":
            self.formula = self.text.take()
        elif tag == "rPh":
            self.text.phonetic = False

    def value(self, text: str) -> object:
        """Returns the value of the cell that has just ended, given the text inside it."""
        kind = self.cell.get("t", "n")
        if self.formula is not None:
            is_empty_text = kind == "str" and self.has_value
            if not (text or is_empty_text) or (text == "0" and self.book.uncalculated):
                self.pending.append((self.row, self.column, self.cell.get("s", "0")))
                return Formula(f"={self.formula}")
        if not text or kind in ("str", "inlineStr", "e"):
            return text
        if kind == "s":
            return self.book.strings[int(text)]
        if kind == "b":
            return text in ("1", "true")
        if kind == "d":
            return dt.datetime.fromisoformat(text) if "-" in text else dt.time.fromisoformat(text)
        return self.book.number(float(text), self.cell.get("s", "0"))
