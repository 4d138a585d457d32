"""Reads .ods files. calamine would read their errors as blanks, and miss their merged cells."""

import datetime as dt
import re
from collections.abc import Callable

from xlplanner.workbook.cells import Formula
from xlplanner.workbook.limits import MOST_CELLS, too_large
from xlplanner.workbook.sources.numbers import as_number, as_time, epoch
from xlplanner.workbook.sources.package import Attributes, Package
from xlplanner.workbook.sources.sheets import (
    LONGEST_CELL,
    PASSWORD,
    Rows,
    SheetBuilder,
    Sheets,
    check_cells,
    check_sheets,
    check_tags,
    unusable,
)

_CELLS = ("table:table-cell", "table:covered-table-cell")
_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")


def load(package: Package) -> Sheets:
    """Returns the sheets of an .ods file."""
    manifest = "META-INF/manifest.xml"
    if manifest in package and "encryption-data" in dict(package.elements(manifest)):
        raise unusable(package.path, PASSWORD)
    filled = sheets = 0
    for chunk in package.chunks("content.xml"):  # all the sheets are in this one part
        if (filled := filled + chunk.count(b"office:value-type")) > MOST_CELLS:
            raise too_large(f"{package.path.name} has too many filled cells", MOST_CELLS)
        sheets += chunk.count(b"<table:table ")
    check_sheets(package.path, sheets)
    check_tags(package.chunks("content.xml"), None)
    content = _Content()
    package.parse(package.chunks("content.xml"), content.start, content.end, content.add)
    if not content.is_spreadsheet:
        raise unusable(package.path, "is a document, and not a workbook. Choose a spreadsheet.")
    return Sheets(package.path, content.readers)


class _Content:
    """Handlers for the XML parser, which gather the cells of all sheets from content.xml."""

    def __init__(self) -> None:
        self.readers: dict[str, Callable[[], Rows]] = {}
        self.is_spreadsheet = False
        self.sheet = SheetBuilder("")
        self.row = self.column = self.filled = 0
        self.height = 1  # a row or a cell may stand for many that are the same
        self.cell: Attributes | None = None
        self.text = ""
        self.paragraphs = self.aside = self.depth = 0

    def start(self, tag: str, attributes: Attributes) -> None:
        self.depth += 1
        if self.depth > 100:
            raise ValueError("nested too deeply")
        if self.aside or tag == "office:annotation" or tag.startswith("draw:"):
            self.aside += 1
        elif tag in _CELLS:
            self.cell = attributes
            self.text = ""
        elif tag == "text:p":
            self.paragraphs += 1
            self.add("\n" if self.text else "")
        elif tag in ("text:s", "text:tab", "text:line-break"):
            self.add("\n" if tag == "text:line-break" else " ")
        elif tag == "table:table-row":
            self.column = 0
            self.height = _count(attributes, "rows-repeated")
        elif tag == "table:table":
            self.sheet = SheetBuilder(attributes["table:name"])
            self.row = 0
            self.readers[self.sheet.title] = self.sheet.rows
        elif tag == "office:spreadsheet":
            self.is_spreadsheet = True

    def add(self, text: str) -> None:
        if self.paragraphs and not self.aside and len(self.text) < LONGEST_CELL:
            self.text += text

    def end(self, tag: str) -> None:
        self.depth -= 1
        if self.aside:
            self.aside -= 1
        elif tag == "text:p":
            self.paragraphs -= 1
        elif tag == "table:table-row":
            self.row += self.height
        elif tag in _CELLS and self.cell is not None:
            width = _count(self.cell, "columns-repeated")
            if (value := _value(self.cell, self.text)) != "":
                self.put(self.cell, value, width)
            self.column = self.column + width
            self.cell = None

    def put(self, cell: Attributes, value: object, width: int) -> None:
        """Stores a value in every cell that the element stands for, and notes any merge."""
        self.filled += width * self.height
        check_cells(self.sheet.title, self.filled)
        for row in range(self.row, self.row + self.height):
            for column in range(self.column, self.column + width):
                self.sheet.put(row, column, value)
        down = _count(cell, "rows-spanned") - 1
        across = _count(cell, "columns-spanned") - 1
        if down or across:
            self.sheet.merged.append((self.row, self.column, self.row + down, self.column + across))


def _count(attributes: Attributes, name: str) -> int:
    """Returns for how many rows or columns an element stands."""
    if (count := int(attributes.get(f"table:number-{name}", 1))) < 1:
        raise ValueError("stands for nothing")
    return count


def _value(cell: Attributes, text: str) -> object:
    kind = cell.get("office:value-type")
    if kind in ("float", "currency", "percentage"):
        return as_number(float(cell["office:value"]), percent=kind == "percentage")
    if kind == "boolean":
        return cell["office:boolean-value"] == "true"
    if kind == "date":
        return dt.datetime.fromisoformat(cell["office:date-value"])
    if kind == "time":
        if not (found := _DURATION.fullmatch(cell["office:time-value"])):
            raise ValueError("not a duration")
        days, hours, minutes, seconds = (float(part or 0) for part in found.groups()[1:])
        days += (hours + (minutes + seconds / 60) / 60) / 24
        if days > 10_000:  # a date and time, shown as just the time
            return epoch(in_1904=False) + dt.timedelta(seconds=round(days * 86_400))
        return as_time(-days if found[1] else days)
    if kind is None and not text and "table:formula" in cell:
        return Formula(cell["table:formula"].removeprefix("of:"))
    return text or cell.get("office:string-value", "")
