"""The ways in which people really fill in a workbook. Each changes a sheet, but not its meaning."""

import csv
import dataclasses
import datetime as dt
import unicodedata
from collections.abc import Mapping

import numpy as np
from openpyxl import Workbook

from xlplanner import examples
from xlplanner.model import InputError
from xlplanner.workbook.inputs import catalogue, read_sheets
from xlplanner.workbook.inputs.layout import headings
from xlplanner.workbook.sources import load

START = dt.date(2027, 3, 1)


def read(path):
    return read_sheets(load(path))


def errors(path):
    """What is wrong with a workbook, as {"Sheet!Cell": message}."""
    try:
        read(path)
    except InputError as error:
        found = {}
        for problem in error.problems:
            where = f"{problem.place.sheet}!{problem.place.cell or ''}" if problem.place else ""
            found[where] = found.get(where, "") + problem.message
        return found
    return {}


def notes(problem):
    return " ".join(map(str, problem.notes))


def meaning(value):
    """A problem as plain data, without where things stood or what was remarked on."""
    if dataclasses.is_dataclass(value):
        names = [
            f.name for f in dataclasses.fields(value) if f.name not in ("place", "places", "notes")
        ]
        found = {name: meaning(getattr(value, name)) for name in names}
        if "requests" in found:
            found["requests"].sort(key=repr)
        return found
    if isinstance(value, np.ndarray):
        return np.nan_to_num(value.astype(float), nan=-1).round(9).tolist()
    if isinstance(value, Mapping):
        return {key: meaning(item) for key, item in sorted(value.items())}
    if isinstance(value, frozenset):
        return sorted(value)
    return list(map(meaning, value)) if isinstance(value, tuple) else value


def example_cells(kind, folder):
    """An example's input sheets, as rectangles of cells."""
    sheets = load(examples.new(kind, folder / f"{kind}.xlsx", start=START))
    return {
        title: [row + [None] * (len(rows[0]) - len(row)) for row in rows]
        for title, rows in sheets.items()
        if title not in (catalogue.START_SHEET, catalogue.EXAMPLES_SHEET)
    }


def save(path, sheets, change=lambda workbook: None):
    workbook = Workbook()
    workbook.remove(workbook.active)
    for title, rows in sheets.items():
        page = workbook.create_sheet(title)
        for row in rows:
            page.append(list(row))
    change(workbook)
    workbook.save(path)
    return path


def save_csv(folder, sheets, encoding="utf-8", separator=","):
    folder.mkdir(exist_ok=True)
    for title, rows in sheets.items():
        with (folder / f"{title}.csv").open("w", encoding=encoding, newline="") as file:
            rows = decimal_commas(title, rows) if separator == ";" else rows
            csv.writer(file, delimiter=separator).writerows(rows)
    return folder


def _each_cell(kinds, change):
    def vary(title, rows):
        return [rows[0], *([change(c) if type(c) in kinds else c for c in r] for r in rows[1:])]

    return vary


def _ours(title, heading):
    return headings(catalogue.named(title)).find(heading)


def title_and_legend(title, rows):
    legend = [[rows[0][0], "is the first column, and must be filled in"], ["x = yes"]]
    return [[f"Orchard Lane {title}"], [], *legend, [], *rows]


def blank_rows_and_columns(title, rows):
    return [
        spaced
        for row in rows
        for spaced in ([], [None, *(each for cell in row for each in (cell, None))])
    ]


def reordered_columns(title, rows):
    ours = [at for at, heading in enumerate(rows[0]) if _ours(title, heading)]
    order = [at for at in range(len(rows[0])) if at not in ours] + ours[::-1]
    return [[row[at] for at in order] for row in rows]


def extra_columns(title, rows):
    if title == "Rules":  # where a column that is not known is an error
        return [[*rows[0], "Comment"], *([*row, 3] for row in rows[1:])]
    return [[*rows[0], "Comment", "Checked by"], *([*r, 3, "the area manager"] for r in rows[1:])]


def day_left_blank(title, rows):
    if "Day" not in rows[0]:
        return rows
    at = rows[0].index("Day")
    return [
        [None if n and i == at and cell == rows[n - 1][at] else cell for i, cell in enumerate(row)]
        for n, row in enumerate(rows)
    ]


def totals(title, rows):
    return rows if title == "Settings" else [*rows, ["Total", *[41] * (len(rows[0]) - 1)]]


def footnote(title, rows):
    return [*rows, [], ["Please ask before changing anything on this sheet."]]


def repeated_header(title, rows):
    return [*rows[:2], rows[0], *rows[2:]]


def shouting(title, rows):
    top = [f" {h.upper().replace(' ', '  ')}\xa0" if _ours(title, h) else h for h in rows[0]]
    return [top, *rows[1:]]


def synonyms(title, rows):
    def other(heading):
        column = _ours(title, heading)
        return column.synonyms[0] if column and column.synonyms else heading

    return [list(map(other, rows[0])), *rows[1:]]


def names_respelt(title, rows):
    if title == "Staff" or rows[0][0] != "Name":
        return rows
    return [
        rows[0],
        *([unicodedata.normalize("NFD", f" {r[0].upper()} "), *r[1:]] for r in rows[1:]),
    ]


def german_days(title, rows):
    def german(cell):
        for english, word in {"Mon": "Mo", "Tue": "Di", "Wed": "Mittwoch", "Thu": "Do"}.items():
            cell = "-".join(word if part == english else part for part in cell.split("-"))
        return {"Fri": "Fr", "Sat": "Samstag", "Sun": "So."}.get(cell, cell)

    return _each_cell({str}, german)(title, rows)


decimal_commas = _each_cell({float}, lambda number: str(number).replace(".", ","))
_DATES, _TIMES = {dt.datetime, dt.date}, {dt.time}

VARIATIONS = {
    vary.__name__: vary
    for vary in (
        title_and_legend, blank_rows_and_columns, reordered_columns, extra_columns, day_left_blank,
        totals, footnote, repeated_header, shouting, synonyms, names_respelt, german_days,
    )
} | {
    "decimal_commas": decimal_commas,
    "numbers_as_text": _each_cell({int, float}, lambda number: f" {number}"),
    "stray_spaces": _each_cell({str}, lambda cell: f"\u200b {cell}\xa0"),
    "ticks": _each_cell({str}, lambda cell: {"x": "✓", "no": False, "yes": "Y"}.get(cell, cell)),
    "serial_dates": _each_cell(_DATES, lambda date: date.toordinal() - 693_594),
    "iso_dates": _each_cell(_DATES, lambda date: f"{date:%Y-%m-%d}"),
    "dotted_dates": _each_cell(_DATES, lambda date: f"{date:%d.%m.%Y}"),
    "dates_in_words": _each_cell(_DATES, lambda date: f"{date:%A, %B} {date.day}, {date.year}"),
    "time_fractions": _each_cell(_TIMES, lambda t: abs((t.hour + t.minute / 60) / 24 - 1e-12)),
    "twelve_hour_clock": _each_cell(_TIMES, lambda time: f"{time:%I:%M %p}"),
    "four_digit_times": _each_cell(_TIMES, lambda time: f"{time:%H%M}"),
    "dotted_times": _each_cell(_TIMES, lambda time: f"{time.hour}.{time:%M}"),
    "french_times": _each_cell(_TIMES, lambda time: f"{time.hour}h{time:%M}"),
}  # fmt: skip
