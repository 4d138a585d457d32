"""Writes an openpyxl workbook, with the cells of plain sheets as text.

openpyxl builds an element for each cell, which is most of the time that a large roster takes.
"""

import io
from collections.abc import Iterator
from functools import cache
from math import isfinite
from typing import Any
from xml.sax.saxutils import escape, quoteattr

from openpyxl.drawing.spreadsheet_drawing import SpreadsheetDrawing
from openpyxl.utils import get_column_letter
from openpyxl.utils.datetime import to_excel
from openpyxl.worksheet._writer import WorksheetWriter
from openpyxl.writer.excel import ExcelWriter
from openpyxl.xml.functions import Element

GAP = b"<sheetData/>"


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
        rows = "".join(_rows(ws, frame.rows())).encode()
        frame.write()
        ws._rels = frame._rels
        text = frame.read().replace(GAP, b"<sheetData>%b</sheetData>" % rows, 1)
        self._archive.writestr(ws.path[1:], text)
        self.manifest.append(ws)


class _Frame(WorksheetWriter):
    """Writes all of a sheet but its rows."""

    ws: Any
    xf: Any

    def write_rows(self) -> None:
        self.xf.send(Element("sheetData"))

    def write_merged_cells(self) -> None:
        if ranges := self.ws.merged_cells.ranges:
            merges = Element("mergeCells", count=str(len(ranges)))
            merges.extend(Element("mergeCell", ref=each.coord) for each in ranges)
            self.xf.send(merges)


def _rows(ws: Any, rows: list[tuple[int, list[Any]]]) -> Iterator[str]:
    book, styles, letter, string = ws.parent, {}, cache(get_column_letter), cache(_string)
    for number, cells in rows:
        size = dict(ws.row_dimensions.get(number, {})) | {"r": str(number)}
        yield f"<row {' '.join(f'{key}={quoteattr(value)}' for key, value in size.items())}>"
        for cell in cells:
            value, key = cell._value, cell._style and cell._style.tobytes()
            if key not in styles:
                styles[key] = f' s="{cell.style_id}"' if cell.has_style else ""
            if cell.hyperlink:
                ws._hyperlinks.append(cell.hyperlink)
            start = f'<c r="{letter(cell.column)}{number}"{styles[key]}'
            if value is None or value == "" or (isinstance(value, float) and not isfinite(value)):
                yield f"{start}/>"
            elif cell.data_type == "s":
                yield start + string(value)
            else:
                value = to_excel(value, book.epoch) if cell.data_type == "d" else value
                yield f"{start}><v>{value:.16g}</v></c>"
        yield "</row>"


def _string(text: str) -> str:
    space = ' xml:space="preserve"' * (text != text.strip())
    return f' t="inlineStr"><is><t{space}>{escape(text, {chr(13): "&#13;"})}</t></is></c>'
