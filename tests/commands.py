"""The command line and a spreadsheet's keyboard, as a user has them."""

import io
import json
import re
from pathlib import Path

from openpyxl import load_workbook
from typer.testing import CliRunner

from xlplanner.cli import app


def run(*arguments, code=0):
    """With no `code`, any result will do, with problems or without."""
    done = CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)
    assert done.exit_code in ((0, 3) if code is None else (code,)), done.output
    return done


def as_json(*arguments, code=0):
    return json.loads(run(*arguments, "--json", code=code).stdout)


def sheet_of(path, title):
    """One sheet to read, without the time that all the others would take to load."""
    sheet = load_workbook(io.BytesIO(Path(path).read_bytes()), read_only=True)[title]
    sheet.calculate_dimension(force=True)
    return sheet


def _cells(sheet):
    rows = iter(sheet.iter_rows())
    header = next(row for row in rows if row[0].value == "Name")
    for row in rows:
        if row[0].value is None:
            return
        for head, cell in zip(header, row, strict=True):
            if head.value and head.is_date:
                yield (row[0].value, head.value.date()), cell


def as_drawn(path):
    """What Roster says, by name and date, for the cells that say anything."""
    return {spot: cell.value for spot, cell in _cells(sheet_of(path, "Roster")) if cell.value}


def roster(path):
    """The same, as a manager would type it: on one line, and without the breaks."""

    def typed(cell):
        line = re.sub(r" \(break.*?\)", "", str(cell).replace("\n", " ").replace("\u2011", "-"))
        return re.sub(r"(?<=:\d\d) (?=\d\d:)", ", ", line)

    return {spot: typed(cell) for spot, cell in as_drawn(path).items()}


def type_over(path, typed):
    workbook = load_workbook(path)
    cells = dict(_cells(workbook["Roster"]))
    for spot, text in typed.items():
        cells[spot].value = text
    workbook.save(path)
    return {spot: cells[spot].coordinate for spot in typed}


def add_row(path, title, row):
    workbook = load_workbook(path)
    sheet = workbook[title]
    sheet.append([row.get(head.value) for head in sheet[1]])
    workbook.save(path)


def rows(path, title):
    header, *body = sheet_of(path, title).values
    return [dict(zip(header, row, strict=True)) for row in body]
