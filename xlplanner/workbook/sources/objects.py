"""Turns sheets given as Python objects into rows of cells."""

from collections.abc import Mapping
from typing import Any


def as_cells(sheets: Mapping[str, Any]) -> dict[str, list[list[object]]]:
    """Returns the cells of sheets given as DataFrames or lists of dicts. Settings may be a dict."""
    return {title: _grid(sheet) for title, sheet in sheets.items()}


def _grid(sheet: Any) -> list[list[object]]:
    if isinstance(sheet, Mapping):
        return [["Setting", "Value"], *map(list, sheet.items())]
    if hasattr(sheet, "notna"):
        sheet = sheet.astype(object).where(sheet.notna(), None).to_dict("records")
    columns = list(dict.fromkeys(column for row in sheet for column in row))
    return [columns, *([row.get(column) for column in columns] for row in sheet)]
