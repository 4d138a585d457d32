"""Matches the headings of a sheet to its declared columns, and to activities."""

import re
from collections.abc import Collection

from xlplanner.model import Place, words
from xlplanner.workbook.cells import ERRORS, Formula, address
from xlplanner.workbook.inputs import layout
from xlplanner.workbook.inputs.declare import Column
from xlplanner.workbook.inputs.names import (
    LONGEST_NAME,
    Names,
    heading_words,
    key,
    label,
    quoted,
    text,
)
from xlplanner.workbook.inputs.reader import CellReader
from xlplanner.workbook.inputs.table import Body, Cells, Table
from xlplanner.workbook.limits import MOST_ACTIVITIES

PLACEHOLDERS = ("Activity 1", "Activity 2", "Activity 3")  # in a blank template


def find_columns(
    reader: CellReader, table: Table, top: Cells, body: Body, only: Collection[str] | None
) -> None:
    """Fills in a table's columns from its header row `top`, and reports unknown headings."""
    headings = layout.headings(table.sheet)
    used = {at for _, cells in body for at in cells}
    unknown = {}
    for at, heading in sorted(top.items(), key=lambda item: not headings.is_own(item[1])):
        column = headings.find(heading)
        if column and column.name == "Time" and table.sheet.others and "To" in table.columns:
            column = column if headings.is_own(heading) else None  # then Slot is an activity
        if column and column.name not in table.columns:
            table.columns[column.name] = at
        elif column and (headings.is_own(heading) or column.carries or not table.sheet.others):
            _second_column(reader, table, column.name, at, body, headings.is_own(heading))
        elif heading in PLACEHOLDERS and at not in used:
            continue
        elif not layout.is_remark(heading) or key(heading) in map(key, only or ()):
            unknown[at] = heading
    if len(unknown) > 2 * MOST_ACTIVITIES:
        reader.refuse(table.place(), f"There are {len(unknown):,} columns", 2 * MOST_ACTIVITIES)
    _guess_lacking(reader, table, unknown, body)
    unread = []
    for at, heading in sorted(unknown.items()):
        place = Place(table.title, address(table.header, at))
        near = headings.near(heading) if at in used else None
        if near and near.name not in table.columns and _is_misspelt(table, near, heading):
            message = f'The column {quoted(heading)} is not known. Did you mean "{near.name}"?'
            reader.error(place, f"{message} Correct the heading, or head it Notes.", "near_miss")
        elif not _add_activity(reader, table, heading, at, body, only) and at in used:
            unread.append((place, quoted(heading)))
    if table.sheet.strict:
        known = words.listed((column.name for column in table.sheet.columns), "or")
        for place, name in unread:
            message = f"The column {name} is not known, and leaving it out could change a rule."
            reader.error(place, f"{message} Head it {known}, or else Notes.", "unknown_column")
    elif unread:
        names = words.listed(name for _, name in unread)
        reader.note(unread[0][0], f"Not read, as no such column is known: {names}.", "unread")
    if table.sheet.others and only is None:
        _refuse_unheaded(reader, table, top, body)


def _guess_lacking(reader: CellReader, table: Table, unknown: Cells, body: Body) -> None:
    """Takes a heading such as `Interval_Start` for a column that the sheet cannot do without.

    It must be the only heading that has one of the column's names in it, over cells that suit.
    """
    sheet = table.sheet
    is_untimed = sheet.name in ("Demand", "Forecast") and not {"From", "To"} & table.columns.keys()
    for column in sheet.columns:
        if column.name in table.columns or not (
            column.required or (column.name == "Time" and is_untimed)
        ):
            continue
        names = {label(name) for name in (column.name, *column.synonyms)}
        fitting = [
            at
            for at, heading in unknown.items()
            if names & set(heading_words(heading))
            and _suits(reader, column, [cells[at] for _, cells in body if at in cells])
        ]
        if len(fitting) == 1:
            table.columns[column.name] = at = fitting[0]
            message = f"The column {quoted(unknown.pop(at))} was read as {column.name}."
            reader.note(Place(table.title, address(table.header, at)), message, "guess")


def _suits(reader: CellReader, column: Column, cells: list[object]) -> bool:
    """Whether most cells can be read as a column. Bare numbers are people, and not times."""
    if column.name == "Time" and all(re.fullmatch(r"\d\d?", text(cell)) for cell in cells):
        return False
    return 2 * sum(reader.reads(column, cell) for cell in cells) > len(cells)


def _is_misspelt(table: Table, near: Column, heading: object) -> bool:
    """Whether a heading is a misspelling of `near`.

    On a sheet with activity columns, it is taken for one only if the sheet needs `near`.
    """
    needed = near.required or (near.name in ("From", "To") and "Time" not in table.columns)
    return not table.sheet.others or (needed and abs(len(text(heading)) - len(near.name)) < 2)


def _second_column(
    reader: CellReader, table: Table, name: str, at: int, body: Body, own: bool
) -> None:
    first = table.columns[name]
    if all(cells.get(at) in (None, cells.get(first)) for _, cells in body):
        return
    place = Place(table.title, address(table.header, at))
    message = f"This column and the one at {address(table.header, first)} both look like {name}"
    if own or table.sheet.strict:
        reader.error(place, f"{message}, and they differ. Remove or rename one.", "duplicate")
    elif name == "Day" and any(re.search(r"\d", text(cells.get(at))) for _, cells in body):
        for _, cells in body:  # the date beside the weekday says more than it does
            if at in cells:
                cells[first] = cells[at]
    else:
        reader.note(place, f"{message}, so this one was not read.", "unread")


def _add_activity(
    reader: CellReader,
    table: Table,
    heading: object,
    at: int,
    body: Body,
    only: Collection[str] | None,
) -> bool:
    others = table.sheet.others
    if others is None:
        return False
    place = Place(table.title, address(table.header, at))
    if isinstance(heading, Formula) or heading in ERRORS or len(text(heading)) > LONGEST_NAME:
        reader.error(place, f"{quoted(heading)} cannot head a column. Type the activity's name.")
        return True
    name = Names(only).find(heading) if only is not None else text(heading)
    is_length = "To" in table.columns and label(heading) in ("hours", "length", "duration")
    if name is None or (only is None and (is_length or _is_prose(reader, others, at, body))):
        return False
    if first := Names(table.others).find(name):
        _second_column(reader, table, first, at, body, own=True)
    else:
        table.others.append(name)
        table.columns[name] = at
    return True


def _is_prose(reader: CellReader, column: Column, at: int, body: Body) -> bool:
    """Whether a column holds remarks, under a heading that does not say so."""
    filled = [cells[at] for _, cells in body if at in cells]
    if any(
        type(cell) is not str or cell in ERRORS or reader.reads(column, cell) for cell in filled
    ):
        return False
    if any(re.match(r"\d|(one|two|three|four|five|six)$", key(cell)) for cell in filled):
        return False
    return len(filled) > 2 or any(" " in text(cell) for cell in filled)


def _refuse_unheaded(reader: CellReader, table: Table, top: Cells, body: Body) -> None:
    """Reports numbers under a blank heading among the activities, which are probably demand."""
    inside = range(min(top), max(top))
    for index, cells in body:
        for at, cell in cells.items():
            if at not in top and at in inside and isinstance(cell, int | float):
                message = f"{address(index, at)} holds a number, but its column has no heading."
                place = Place(table.title, address(table.header, at))
                reader.error(place, f"{message} Type the activity's name, or Notes.")
                return


def has_required(reader: CellReader, table: Table, report: bool) -> bool:
    """Whether a table has all its required columns. With `report`, a lack is an error."""
    missing = [c.name for c in table.sheet.columns if c.required and c.name not in table.columns]
    if missing and report:
        message = f"No column is headed {words.listed(missing, 'or')}. Add it to the header row"
        message += ", or give that heading to the column that holds it."
        reader.error(Place(table.title, address(table.header, 0)), message, "missing_column")
    return not missing
