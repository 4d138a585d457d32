"""Reads a workbook through its ranges, for when no readable copy of it can be saved."""

import datetime as dt
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Any

from openpyxl.styles.numbers import is_date_format
from openpyxl.utils import get_column_letter

from xlplanner.excel.job import Sheets
from xlplanner.model import InputError, Place
from xlplanner.workbook.sources.numbers import as_number, kind_of

MAX_CELLS = 2_000_000


def read(book: Any) -> Sheets:
    """Returns the cells of every sheet of an xlwings Book."""
    return {sheet.name: _rows(sheet) for sheet in book.sheets}


def _rows(sheet: Any) -> list[list[object]]:
    used = sheet.used_range
    height, width = used.row + used.shape[0] - 1, used.column + used.shape[1] - 1
    if height * width > MAX_CELLS:
        raise InputError.saying(
            "too_large",
            f"This sheet reaches down to {get_column_letter(width)}{height}. "
            "Delete its unused rows and columns, or take the workbook's password off.",
            Place(sheet.name),
        )
    block = sheet.range((1, 1), (height, width))
    rows: list[list[object]] = block.options(ndim=2).value
    # An error cell reads as a blank, and err_to_str fails on macOS for ranges of several rows.
    formulas = block.formula if height * width > 1 else [[block.formula]]
    for number, row in enumerate(rows):
        if _may_hide_an_error(row, formulas[number]):
            line = sheet.range((number + 1, 1), (number + 1, width))
            rows[number] = line.options(ndim=2, err_to_str=True).value[0]
    for column in range(width):
        numbers = [n for n, row in enumerate(rows) if isinstance(row[column], float | Decimal)]
        for number, code in _formats(sheet, column, numbers):
            value = float(rows[number][column])  # type: ignore[arg-type]
            if is_date_format(code):
                rows[number][column] = dt.timedelta(days=value)
            else:
                rows[number][column] = as_number(value, percent=kind_of(code) == "%")
    return rows


def _may_hide_an_error(values: Sequence[object], formulas: Sequence[object]) -> bool:
    pairs = zip(values, formulas, strict=False)
    return any(value is None and str(formula).startswith(("=", "#")) for value, formula in pairs)


def _formats(sheet: Any, column: int, rows: Sequence[int]) -> Iterator[tuple[int, str]]:
    """Yields each of these rows with its cell's number format.

    Excel gives no format for a range that mixes several, so such a range is halved and asked again.
    """
    if not rows:
        return
    code = sheet.range((rows[0] + 1, column + 1), (rows[-1] + 1, column + 1)).number_format
    if isinstance(code, str) or len(rows) == 1:
        yield from ((row, code or "") for row in rows)
    else:
        yield from _formats(sheet, column, rows[: len(rows) // 2])
        yield from _formats(sheet, column, rows[len(rows) // 2 :])
