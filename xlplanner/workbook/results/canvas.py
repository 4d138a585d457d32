"""A worksheet to draw on, in pixels and with styles as plain values.

openpyxl's own setters look every font and border up again for each cell, and compare each merged
range with all the others. Here a style is registered once, so that time grows only with the cells.
Cells share their style, so they must be changed only by `Canvas.put`.
"""

import datetime as dt
import math
import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from typing import Any, Literal, NamedTuple

from openpyxl import Workbook
from openpyxl.cell import Cell
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter, quote_sheetname
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.hyperlink import Hyperlink
from openpyxl.worksheet.pagebreak import Break

from xlplanner.views import palette
from xlplanner.views.table import Value

Edge = tuple[Literal["thin", "medium", "thick"], str] | None  # weight and colour

ROW = 24  # pixels
PADDING = 12
LONGEST_TEXT = 32_767  # that a cell can hold
MOST_LINKS = 65_000  # Excel will not open a sheet with many more
MOST_BREAKS = 1_023  # manual page breaks that a sheet may have, by [MS-XLSB]
# Pixels that fit on A4 and on Letter in landscape, given that columns print wider than they show.
PAGE = (900, 660)
NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


class Style(NamedTuple):
    """A cell's colours, font, alignment, number format and borders."""

    fill: str | None = None
    ink: str = palette.INK
    size: int = 10
    bold: bool = False
    underline: bool = False
    align: Literal["left", "center", "right"] = "left"
    vertical: Literal["top", "center", "bottom"] = "center"
    indent: int = 0
    wrap: bool = False
    shrink: bool = False
    format: str = "General"
    left: Edge = None
    right: Edge = None
    top: Edge = None
    bottom: Edge = None

    def boxed(self, edge: Edge) -> "Style":
        """Returns this style with the same border on all four sides."""
        return self._replace(left=edge, right=edge, top=edge, bottom=edge)


RULE: Edge = ("thin", palette.LINE)
GAP: Edge = ("thin", palette.WHITE)
BODY = Style()
LINK = Style(ink=palette.LINK, underline=True)
TITLE = Style(ink=palette.NAVY, size=18, bold=True)
HEADING = Style(ink=palette.NAVY, size=12, bold=True)
NOTE = Style(ink=palette.MUTED)
HEADER = Style(palette.NAVY, palette.WHITE, bold=True)


@lru_cache(maxsize=4096)
def toned(style: Style, tone: palette.Tone) -> Style:
    """Returns a style in a tone's colours. Its sign goes in the number format, not the value."""
    shown = signed(style.format, tone.sign)
    return style._replace(fill=tone.fill, ink=tone.ink, format=shown)


def signed(number_format: str, sign: str) -> str:
    """Returns a number format that shows `sign` before the value."""
    return f'"{sign} "{number_format}' if sign else number_format


def safe(text: str) -> str:
    """Returns text that a cell can hold: cut to length, and with illegal characters escaped."""
    return NOT_IN_XML.sub(lambda found: f"_x{ord(found[0]):04X}_", text)[:LONGEST_TEXT]


def printable(text: str) -> str:
    """Returns text on one line and without illegal characters, for titles and prompts."""
    return " ".join(NOT_IN_XML.sub(" ", text).split())


@lru_cache(maxsize=65_536)
def width_of(text: str, size: int = 10) -> int:
    """Pixels that the longest line takes in Calibri, erring on the wide side."""
    widest = max(sum(map(_letter_width, line)) for line in text.split("\n"))
    return math.ceil(widest * size / 10)


@lru_cache(maxsize=4096)
def _letter_width(letter: str) -> float:
    if letter in " .,:;'!|ijlI":
        return 3.7
    if letter in "frt-()/":
        return 4.8
    if letter in "mwMW%@" or (ord(letter) > 0x2000):
        return 14 if unicodedata.east_asian_width(letter) in "WF" else 12
    return 8.6 if letter.isupper() else 7.1


@lru_cache(maxsize=65_536)
def lines_of(text: str, width: int, size: int = 10) -> int:
    """How many lines the text wraps to, in a column that wide."""
    room = max(width - PADDING, 1)
    lines = 0
    for paragraph in text.split("\n"):
        if width_of(paragraph, size) <= room:
            lines += 1
            continue
        used = room + 1
        for word in paragraph.split(" "):
            needs = width_of(word, size)
            if used + needs > room:
                lines = lines + max(math.ceil(needs / room), 1)
                used = needs % room
            else:
                used += needs
            used += width_of(" ", size)
    return lines


def height_of(lines: int, size: int = 10) -> int:
    """Returns the height in pixels of a row with this many lines of text."""
    return math.ceil(lines * size * 1.75) + 6


def address(row: int, column: int) -> str:
    """Returns an address such as B3, for a row and column counted from 1."""
    return f"{get_column_letter(column)}{row}"


def empty_workbook() -> Workbook:
    """Returns a workbook without the sheet that openpyxl starts with."""
    workbook = Workbook()
    workbook.remove(workbook.worksheets[0])
    return workbook


class Canvas:
    """A new worksheet. Rows and columns count from 1, and sizes are in pixels."""

    def __init__(self, book: Workbook, name: str, footer: str = "") -> None:
        self.sheet: Any = book.create_sheet(name)
        self.sheet.sheet_view.showGridLines = False
        self.sheet.sheet_format.defaultRowHeight = ROW * 0.75
        self.sheet.sheet_format.customHeight = True
        self.sheet.sheet_properties.tabColor = palette.NAVY
        self._links = 0
        self.widths: dict[int, int] = {}
        self._styles: dict[tuple[Style, bool], Any] = {}
        self._last: Style | None = None  # most cells have the style of the one before
        self._last_found: Any = None
        margins = self.sheet.page_margins
        margins.left = margins.right = margins.top = 0.4
        margins.bottom = 0.6
        margins.footer = 0.3
        self.sheet.oddFooter.left.text = _for_margin(footer)
        self.sheet.oddFooter.right.text = "Page &P of &N"

    def put(self, row: int, column: int, value: Value, style: Style = BODY, span: int = 1) -> None:
        """Writes a cell, merged across `span` columns. Text is never taken as a formula."""
        cell: Any = object.__new__(Cell)  # its own constructor would copy the style
        cell._value, cell.data_type, quoted = _held(value)
        if style is not self._last or quoted:
            self._last, self._last_found = None if quoted else style, self._style(style, quoted)
        cell.parent, cell.row, cell.column, cell._style = self.sheet, row, column, self._last_found
        cell._hyperlink = cell._comment = None
        self.sheet._cells[row, column] = cell
        if span > 1:
            merged = object.__new__(CellRange)  # and this one's would check each number's type
            vars(merged).update(min_row=row, max_row=row, title=None)
            vars(merged).update(min_col=column, max_col=column + span - 1)
            self.sheet.merged_cells.ranges.add(merged)

    def link(self, row: int, column: int, sheet: str, cell: str | None = None) -> None:
        """Links a cell to another in the workbook, unless the sheet has too many links."""
        self._links += 1
        if self._links > MOST_LINKS:
            return
        location = f"{quote_sheetname(sheet)}!{cell or 'A1'}"
        self.sheet.cell(row, column).hyperlink = Hyperlink(address(row, column), location=location)

    def heading(self, title: str, note: str) -> None:
        """Writes the title in row 1 and a note in row 2."""
        self.put(1, 1, printable(title), TITLE)
        self.put(2, 1, note, NOTE._replace(vertical="top"))
        self.height(1, 40)

    def width(self, column: int, pixels: int, style: Style | None = None) -> None:
        """Sets a column's width, and the style of its empty cells."""
        self.widths[column] = pixels
        dimension = self.sheet.column_dimensions[get_column_letter(column)]
        dimension.width = round(pixels / 7, 2)
        if style:
            dimension._style = self._style(style, False)

    def height(self, row: int, pixels: int) -> None:
        """Sets a row's height."""
        if pixels != ROW:
            self.sheet.row_dimensions[row].height = min(pixels * 0.75, 409)

    def freeze(self, row: int, column: int) -> None:
        """Freezes the rows above this cell and the columns to its left."""
        self.sheet.freeze_panes = address(row, column)

    def page_header(self, text: str) -> None:
        """Sets the title printed at the top of every page."""
        header = self.sheet.oddHeader.left
        header.text = _for_margin(text)
        header.font = "Calibri,Bold"
        header.size = 20
        header.color = palette.NAVY
        self.sheet.page_margins.top = 0.7
        self.sheet.page_margins.header = 0.35

    def fit_page(self, landscape: bool = True, pages_tall: int = 0) -> None:
        """Scales printing to one page wide, and by default as many tall as it takes."""
        self.sheet.page_setup.orientation = "landscape" if landscape else "portrait"
        self.sheet.sheet_properties.pageSetUpPr.fitToPage = True
        self.sheet.page_setup.fitToHeight = pages_tall

    def fit_pages_across(self, starts: Sequence[int], pages_tall: int = 0) -> None:
        """Splits what is printed before each of these columns, and fits each part one page wide.

        A fixed scale would not do, as a column's width on paper depends on the fonts installed.
        Nor would page breaks, which Excel ignores when it fits pages. So each is a print area.
        """
        whole = CellRange(self.sheet.print_area.rpartition("!")[2] or self.sheet.dimensions)
        self.sheet.print_area = [
            f"{address(whole.min_row, first)}:{address(whole.max_row, after - 1)}"
            for first, after in pairwise([1, *starts, whole.max_col + 1])
        ]
        self.fit_page(pages_tall=pages_tall)

    def new_page(self, row: int) -> None:
        """Starts a page at this row."""
        if len(self.sheet.row_breaks) < MOST_BREAKS:
            self.sheet.row_breaks.append(Break(row - 1, max=16_383))

    def _style(self, style: Style, quoted: bool) -> Any:
        if (found := self._styles.get((style, quoted))) is None:
            cell: Any = Cell(self.sheet, 1, 1)
            cell.font = _font(style.size, style.bold, style.underline, style.ink)
            cell.alignment = Alignment(
                style.align,
                style.vertical,
                wrap_text=style.wrap or None,
                shrink_to_fit=style.shrink or None,
                indent=style.indent,
            )
            cell.border = _border(style.left, style.right, style.top, style.bottom)
            if style.fill:
                cell.fill = PatternFill("solid", f"FF{style.fill}")
            cell.number_format = style.format
            cell.quotePrefix = quoted
            found = self._styles[style, quoted] = cell._style
        return found


@lru_cache(maxsize=16_384, typed=True)
def _held(value: Value) -> tuple[Value, str, bool]:
    """Returns a value as a cell holds it, its type, and whether it needs a quote in front."""
    if isinstance(value, str):
        # Typed as text, so never a formula; and quoted, so that it stays text when edited.
        return (safe(value), "s", value[0] in "=+-@'") if value else (None, "n", False)
    return value, "d" if isinstance(value, dt.date | dt.time | dt.timedelta) else "n", False


def _for_margin(text: str) -> str:
    """Returns text for a page header or footer, where & begins a code and 255 characters fit."""
    return printable(text)[:100].replace("&", "&&")


@lru_cache(maxsize=256)
def _font(size: int, bold: bool, underline: bool, ink: str) -> Font:
    return Font("Calibri", size, bold, color=f"FF{ink}", u="single" if underline else None)


@lru_cache(maxsize=256)
def _border(*edges: Edge) -> Border:
    left, right, top, bottom = (Side(edge[0], f"FF{edge[1]}") if edge else Side() for edge in edges)
    return Border(left, right, top, bottom)
