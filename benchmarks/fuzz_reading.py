"""Feeds the readers random input, and reports any wrong value, any traceback and the slowest case.

python -m benchmarks.fuzz_reading SECONDS [MORE FILES, such as .xls, .xlsb and .ods]

This file damages whole workbooks, and fuzz_parsers.py has a case for each parser. The tests run
the first seeds of both.
"""

import csv
import datetime as dt
import io
import random
import re
import sys
import tempfile
import time
import traceback
import zipfile
from collections import Counter
from pathlib import Path

from benchmarks.fuzz_parsers import PARSERS, REFUSALS, mutated
from xlplanner import examples
from xlplanner.workbook.cells import Formula
from xlplanner.workbook.inputs import catalogue, read_sheets
from xlplanner.workbook.sources import load

CELLS = [
    None, "", " ", ",", "-", "x", "off", "closed", "Total", "Mon", "Weekend", "Mo-Do", "9-17",
    "9.5", "24:00", "1/2/27", "#N/A", Formula("=A1"), "²", "\0", "\ud800", "a" * 5000, "all",
    0, 1, -1, 9, 24, 0.5, 46447, 10**30, 1e308, float("nan"), True, dt.time(0), dt.time(23, 59),
    dt.date.min, dt.datetime.max, dt.date(2027, 3, 2), dt.timedelta(days=-1), dt.timedelta(days=1),
    "Till max", "Days off", "Shifts", "Roster", "Available", "Work", "Never together", "yes",
    *(column.name for sheet in catalogue.SHEETS for column in sheet.columns),
]  # fmt: skip
XML = [b"", b"0", b"-1", b"99999999999", b"1e999", b"nan", b"XFD1048576", b"A0", b"s", b"d", b"&x;"]


def damage_cells(sheets, rng):
    sheets = {title: [list(row) for row in rows] for title, rows in sheets.items()}
    for _ in range(rng.choice([1, 2, 4, 12])):
        title = rng.choice(list(sheets))
        rows, how = sheets[title], rng.random()
        row = rng.choice(rows[: rng.choice([1, len(rows), len(rows)])] or [[]])
        if how < 0.2 and (texts := [at for at, cell in enumerate(row) if type(cell) is str]):
            at = rng.choice(texts)
            row[at] = mutated(row[at], rng)
        elif how < 0.75 and row:
            others = rng.choice(rng.choice(list(sheets.values())) or [[]])
            row[rng.randrange(len(row))] = rng.choice(rng.choice([CELLS, others or CELLS]))
        elif how < 0.8:
            rows.insert(rng.randint(0, len(rows)), rng.choices(CELLS, k=rng.randint(0, 6)))
        elif how < 0.85:
            del rows[rng.randint(0, len(rows)) :: rng.randint(1, 30)]
        elif how < 0.9:
            width = max(map(len, rows), default=0)
            sheets[title] = [[r[at] if at < len(r) else None for r in rows] for at in range(width)]
        elif how < 0.95:
            rng.shuffle(rows)
        else:
            sheets[rng.choice(catalogue.SHEETS).name] = sheets.pop(title)
    return sheets


def damage_file(data, rng):
    if not data.startswith(b"PK") or rng.random() < 0.2:
        return _damage_bytes(data, rng)
    packed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(packed, "w") as target:
        parts = source.infolist()
        (victim,) = rng.choices(parts, [part.file_size**0.5 for part in parts])
        for part in parts:
            content = source.read(part)
            values = list(re.finditer(rb'(?<==")[^"]*|(?<=<v>)[^<]*', content * (part is victim)))
            if values and rng.random() < 0.8:
                for value in sorted(
                    rng.sample(values, min(5, len(values))), key=lambda v: -v.end()
                ):
                    content = content[: value.start()] + rng.choice(XML) + content[value.end() :]
            elif part is victim:
                content = _damage_bytes(content, rng)
            if part is not victim or rng.random() < 0.95:
                target.writestr(part.filename, content)
    return packed.getvalue()


def damage_folder(sheets, folder, rng):
    folder.mkdir(exist_ok=True)
    victim = rng.choice(list(sheets))
    for title, rows in sheets.items():
        csv.writer(text := io.StringIO(), delimiter=rng.choice(",;\t")).writerows(rows)
        data = text.getvalue().encode(rng.choice(["utf-8", "utf-8-sig", "utf-16"]))
        (folder / f"{title}.csv").write_bytes(_damage_bytes(data, rng) if title == victim else data)
    return folder


def _damage_bytes(data, rng):
    if rng.random() < 0.2:
        return data[: rng.randrange(len(data))]
    damaged = bytearray(data)
    for _ in range(rng.choice([1, 5, 50])):
        damaged[rng.randrange(len(data))] = rng.choice([0, 255, 34, rng.randrange(256)])
    return bytes(damaged)


def workbook_cases(scratch, more):
    paths = [examples.new(kind, scratch / f"{kind}.xlsx") for kind in examples.KINDS]
    cells = [dict(load(path)) for path in [*paths, *more]]
    files = [path.read_bytes() for path in [paths[0], *more]]

    def file(rng):
        (scratch / "damaged").write_bytes(damage_file(rng.choice(files), rng))
        read_sheets(load(scratch / "damaged"))

    return {
        "files": file,
        "cells": lambda rng: read_sheets(damage_cells(rng.choice(cells), rng)),
        "CSV folders": lambda rng: read_sheets(load(damage_folder(cells[0], scratch / "csv", rng))),
    }


def main(seconds, more):
    has_failed = False
    print("| Input | Cases | Refused | Failed | Slowest (s) |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch:
        cases = workbook_cases(Path(scratch), more) | PARSERS
        for what, case in cases.items():
            failures = Counter()
            seed = refused = slowest = 0
            end = time.monotonic() + seconds / len(cases)
            while (began := time.monotonic()) < end:
                try:
                    case(random.Random(seed))
                except REFUSALS:
                    refused += 1
                except Exception as error:
                    where = traceback.extract_tb(error.__traceback__)[-1]
                    failures[kind := (type(error), where.filename, where.lineno)] += 1
                    if failures[kind] == 1:
                        print(f"{what}, seed {seed}:", traceback.format_exc(-3), file=sys.stderr)
                seed += 1
                slowest = max(slowest, time.monotonic() - began)
            print(f"| {what} | {seed:,} | {refused:,} | {failures.total()} | {slowest:.2f} |")
            has_failed |= bool(failures)
    return has_failed


if __name__ == "__main__":
    sys.exit(main(float(sys.argv[1]), [Path(name) for name in sys.argv[2:]]))
