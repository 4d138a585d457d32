"""Reads the rows of a sheet whose columns are declared."""

import datetime as dt
import re
from collections.abc import Collection
from contextlib import suppress

from xlplanner.model import DAY, Place
from xlplanner.workbook.cells import address
from xlplanner.workbook.inputs import layout
from xlplanner.workbook.inputs.columns import find_columns, has_required
from xlplanner.workbook.inputs.declare import CellError, Column, Sheet
from xlplanner.workbook.inputs.names import quoted, text
from xlplanner.workbook.inputs.reader import CellReader
from xlplanner.workbook.inputs.table import Body, Cells, Row, Table
from xlplanner.workbook.inputs.times import parse_moment


def read_table(reader: CellReader, sheet: Sheet, only: Collection[str] | None) -> Table:
    """Returns a sheet as a Table. `only` limits which activity columns are read."""
    grid = reader.grid(sheet)
    table = Table(sheet, reader.title(sheet), defaults=defaults(sheet.columns))
    header = layout.find_header(grid, sheet)
    if header is None:
        filled = [index for index, _ in layout.filled_rows(grid)]
        if len(filled) < 2:
            return table
        # The header may be there, misspelt: the widest of the first rows is the likeliest.
        header = max(filled[:10], key=lambda index: len(set(grid[index]) - {None, ""}))
    table.header = header
    if body := list(layout.data_rows(grid, header)):
        top = next(layout.filled_rows(grid, header))[1]
        errors = len(reader.errors)
        find_columns(reader, table, top, body, only)
        misnamed = any(error.rule == "near_miss" for error in list(reader.errors)[errors:])
        if has_required(reader, table, report=not misnamed) and not (misnamed and sheet.others):
            _read_rows(reader, table, top, body)
        else:
            table.unreadable = True
    return table


def defaults(columns: Collection[Column]) -> dict[str, object]:
    """Returns the parsed default of each column that has one, by name."""
    return {c.name: c.type.parse(c.default) for c in columns if c.default is not None}


def in_unit(cell: object, column: Column, heading: object) -> object:
    """Returns a cell, with the unit of a heading such as `Min rest (minutes)` if it is bare."""
    unit = layout.unit_of(heading)
    is_other = unit and column.type.name in {"hours", "minutes", "seconds"} - {unit}
    return f"{text(cell)} {unit}" if is_other and re.fullmatch(r"[\d.,]+", text(cell)) else cell


def _read_rows(reader: CellReader, table: Table, top: Cells, body: Body) -> None:
    sheet = table.sheet
    declared = {table.columns[c.name]: c for c in sheet.columns if c.name in table.columns}
    with_unit = {at for at in declared if layout.unit_of(top[at])}
    carried = next((at for at, column in declared.items() if column.carries), None)
    _restore_midnights(body, [at for at, column in declared.items() if column.type.name == "time"])
    untimed = {"From", "To", "Time"} <= {c.name for c in sheet.columns} - table.columns.keys()
    is_stamped = untimed and any(_time_in(cells.get(carried or 0)) for _, cells in body)
    ours = set(table.columns.values())
    above = None
    for index, filled in body:
        cells = {at: cell for at, cell in filled.items() if at in ours}
        if not cells or is_remark_row(reader, table, index, cells):
            above = None if carried in cells else above
            continue
        row = Row(table, index)
        is_last_figures = index == body[-1][0] and all(
            type(c) in (int, float) for c in cells.values()
        )
        is_nameless = "Name" in table.columns and table.columns["Name"] not in cells
        if not cells.keys() & declared.keys() or (is_last_figures and is_nameless):
            reader.note(row.place(), "This row has only figures, so it was taken for totals.")
            continue
        if carried in cells:
            above = cells[carried]
            if len(cells) == 1:
                continue  # a day alone heads the rows beneath it
        elif carried is not None and above is not None:
            cells[carried] = above
            if sheet.name == "Requests":  # where a blank may as well be an oversight
                reader.note(
                    row.place("Day"), f"Day is blank, so {quoted(above)} was taken from above."
                )
        for at in with_unit & cells.keys():
            cells[at] = in_unit(cells[at], declared[at], top[at])
        _read_cells(reader, row, declared, cells)
        if carried is not None and is_stamped and row.ok:
            row.values["Time"] = (_time_in(cells[carried]), None)
        table.rows.append(row)


def _restore_midnights(body: Body, columns: list[int]) -> None:
    """Turns 1 into 24:00, not 01:00, in columns of times that are unformatted day fractions."""
    bare = [
        (cells, at, text(cells[at]).replace(",", "."))
        for _, cells in body
        for at in columns
        if isinstance(cells.get(at), int | float | str)
    ]
    if any(re.fullmatch(r"0\.(?!15$|30?$|45$)\d*[1-9]\d*", number) for _, _, number in bare):
        for cells, at, number in bare:
            if re.fullmatch(r"1(\.\d+)?", number):
                cells[at] = dt.timedelta(days=float(number))


def _time_in(cell: object) -> int:
    """The time of day in a Day cell, where an export gives both in one."""
    with suppress(CellError):
        if isinstance(cell, dt.datetime) or ":" in str(cell):
            return parse_moment(cell)[1] % DAY
    return 0


def _read_cells(reader: CellReader, row: Row, declared: dict[int, Column], cells: Cells) -> None:
    for at, column in declared.items():
        if at in cells and (column.required or not says_nothing(cells[at])):
            row.values[column.name] = reader.read(row, column, cells[at])
        elif column.required:
            message = f"{column.name} is blank. Type {column.type.wanted}."
            reader.error(row.place(column.name), message, "blank")
            row.ok = False
    if others := row.table.sheet.others:
        for name in row.table.others:
            if (at := row.table.columns[name]) in cells:
                row.others[name] = reader.read(row, others, cells[at], name)


def says_nothing(cell: object) -> bool:
    """Whether a cell holds a dash or "n/a", which counts as a blank."""
    return isinstance(cell, str) and cell.strip().lower() in ("-", "–", "—", "n/a", "no limit")


def is_remark_row(reader: CellReader, table: Table, index: int, cells: Cells) -> bool:
    """Whether a row is a footnote or a caption: one phrase, alone or merged across."""
    at, first = next(iter(cells.items()))
    if type(first) is not str or any(cell != first for cell in cells.values()):
        return False
    column = next((c for c in table.sheet.columns if table.columns.get(c.name) == at), None)
    if column and column.type.dated and reader.reads(column, first):
        for other in list(cells)[1:]:
            del cells[other]
        return False
    said = text(first)
    count = len(said.split())
    is_prose = said.startswith(("*", "# ")) or ": " in said or (count > 3 and said.endswith("."))
    is_value = column and len(cells) == 1 and reader.reads(column, first)
    is_line = len(said) > 2 and not said.strip("-=_*`.~ ")
    if is_prose or is_line or count > (7 if is_value else 1):
        reader.note(
            Place(table.title, address(index, at)), f"{quoted(said)} was taken as a remark."
        )
        return True
    return False
