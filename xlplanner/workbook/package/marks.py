"""Marks and recognises result sheets, in a file and in an open workbook alike.

A result sheet carries a defined name of its own scope, which Excel and LibreOffice both keep. It
is ours only while it also has the title that we gave it: a sheet that the user renames or copies,
to keep last week's roster, has become theirs.
"""

import re
from collections.abc import Callable, Collection, Iterable, Mapping
from itertools import chain, count
from typing import Any

from openpyxl import Workbook
from openpyxl.utils.datetime import CALENDAR_MAC_1904
from openpyxl.workbook.defined_name import DefinedName

Render = Callable[[Mapping[str, str]], Workbook]

MARK_VALUE = "1"  # a constant, as a reference would break when its row is deleted
RETIRED = "This sheet is not part of the latest plan. You can delete it."


def usual_name(title: str) -> str:
    """Returns a result sheet's title without any suffix such as " (planner 2)"."""
    return re.sub(r" \(planner( \d+)?\)$", "", title)


def mark(title: str) -> str:
    """Returns the defined name that marks a result sheet with this title."""
    return "xlplanner_" + re.sub(r"\W", "_", usual_name(title))


def recognise(sheets: Iterable[tuple[str, Collection[str]]]) -> dict[str, str]:
    """Returns result sheets' titles by usual name, given each sheet's title and defined names."""
    return {usual_name(title): title for title, names in sheets if mark(title) in names}


def prepare(
    render: Render,
    titles: Collection[str] = (),
    ours: Mapping[str, str] = {},
    uses_1904: bool = False,
) -> Workbook:
    """Renders and marks the result sheets for a workbook that already has these titles."""
    workbook = render(_free_names(titles, ours))
    if uses_1904:
        workbook.epoch = CALENDAR_MAC_1904
    rendered = {usual_name(title) for title in workbook.sheetnames}
    if "Summary" in rendered:
        retire(workbook, (title for usual, title in ours.items() if usual not in rendered))
    mark_sheets(workbook.worksheets)
    return workbook


def retire(workbook: Workbook, titles: Iterable[str]) -> None:
    """Adds hidden blanks to replace outdated sheets, as deleting them would break formulas."""
    for title in titles:
        retired = workbook.create_sheet(title)
        retired["A1"] = RETIRED
        retired.sheet_state = "hidden"


def mark_sheets(sheets: Iterable[Any]) -> None:
    """Marks each of these openpyxl sheets as a result sheet."""
    for sheet in sheets:
        sheet.defined_names.add(DefinedName(mark(sheet.title), attr_text=MARK_VALUE))


def _free_names(titles: Collection[str], ours: Mapping[str, str]) -> dict[str, str]:
    from xlplanner.workbook.results import SHEETS

    taken = {title.casefold() for title in titles}
    names = {}
    for usual in SHEETS:
        choices = chain([usual, f"{usual} (planner)"], (f"{usual} (planner {n})" for n in count(2)))
        title = ours.get(usual) or next(c for c in choices if c.casefold() not in taken)
        if title != usual:
            names[usual] = title
    return names
