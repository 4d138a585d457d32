"""Writes an openpyxl workbook, with the cells of plain sheets as text.

openpyxl builds an element for each cell, which is most of the time that a large roster takes.
"""

import datetime as dt
import io
from collections import defaultdict
from collections.abc import Iterator
from functools import cache, partial
from math import isfinite
from operator import attrgetter
from typing import Any
from xml.sax.saxutils import escape, quoteattr

from openpyxl.drawing.spreadsheet_drawing import SpreadsheetDrawing
from openpyxl.utils import get_column_letter
from openpyxl.utils.datetime import to_excel
from openpyxl.worksheet._writer import WorksheetWriter
from openpyxl.writer.excel import ExcelWriter
from openpyxl.xml.functions import Element

NO_ROWS, NO_MERGES = b"<sheetData/>", b"<mergeCells/>"


class Writer(ExcelWriter):
    """An ExcelWriter that gives the same cells sooner."""

    _archive: Any

    def write_worksheet(self, ws: Any) -> None:
        """Leaves a sheet with formulas, truth values or comments to openpyxl."""
        if any(cell.data_type not in "snd" or cell._comment for cell in ws._cells.values()):
            super().write_worksheet(ws)
            return
        drawing: Any = SpreadsheetDrawing()
        ws._drawing, drawing.charts, drawing.images = drawing, ws._charts, ws._images
        frame: Any = _Frame(ws, io.BytesIO())
        rows = "".join(_rows(ws)).encode()
        frame.write()
        ws._rels = frame._rels
        text = frame.read().replace(NO_ROWS, b"<sheetData>%b</sheetData>" % rows, 1)
        text = text.replace(NO_MERGES, _merges(ws).encode(), 1)
        self._archive.writestr(ws.path[1:], text)
        self.manifest.append(ws)


class _Frame(WorksheetWriter):
    """Writes all of a sheet but its rows and merged cells."""

    ws: Any
    xf: Any

    def write_rows(self) -> None:
        self.xf.send(Element("sheetData"))

    def write_merged_cells(self) -> None:
        if self.ws.merged_cells.ranges:
            self.xf.send(Element("mergeCells"))


def _merges(ws: Any) -> str:
    refs = [f'<mergeCell ref="{each.coord}"/>' for each in ws.merged_cells.ranges]
    return f'<mergeCells count="{len(refs)}">{"".join(refs)}</mergeCells>'


def _rows(ws: Any) -> Iterator[str]:
    rows: dict[int, list[Any]] = defaultdict(list, {number: [] for number in ws.row_dimensions})
    for cell in ws._cells.values():
        rows[cell.row].append(cell)
    styles: dict[int, str] = {}  # by identity, as most cells share their style with others
    letter, content = cache(get_column_letter), cache(partial(_content, ws.parent.epoch))
    for number in sorted(rows):
        size = dict(ws.row_dimensions[number]) if number in ws.row_dimensions else {}
        size.pop("r", None)
        parts = [f'<row r="{number}"', *(f" {k}={quoteattr(v)}" for k, v in size.items()), ">"]
        digits = str(number)
        for cell in sorted(rows[number], key=attrgetter("column")):
            if (style := styles.get(id(cell._style))) is None:
                style = styles[id(cell._style)] = (
                    f'" s="{cell.style_id}"' if cell.has_style else '"'
                )
            if cell.hyperlink:
                ws._hyperlinks.append(cell.hyperlink)
            parts += '<c r="', letter(cell.column), digits, style, content(cell._value)
        yield "".join(parts) + "</row>"


def _content(epoch: dt.datetime, value: Any) -> str:
    """A cell's XML from the end of its style on."""
    if value is None or value == "" or (isinstance(value, float) and not isfinite(value)):
        return "/>"
    if isinstance(value, str):
        space = ' xml:space="preserve"' * (value != value.strip())
        return f' t="inlineStr"><is><t{space}>{escape(value, {chr(13): "&#13;"})}</t></is></c>'
    number = (
        to_excel(value, epoch) if isinstance(value, dt.date | dt.time | dt.timedelta) else value
    )
    return f"><v>{number:.16g}</v></c>"
