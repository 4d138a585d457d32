"""Workbooks past each limit, with words that the refusal must hold."""

import io
import zipfile

from openpyxl import Workbook

PART = "xl/worksheets/sheet4.xml"


def with_sheet(path, title, row, count, prologue=b"", stated=None):
    """A small plan, and a sheet that has one row `count` times. `stated` falsifies its size."""
    workbook = Workbook()
    workbook.active.title = "Settings"
    workbook.active.append(["Start date", "2027-03-01"])
    for name, rows in {"Skills": [], "Demand": [["Day", "Till"], ["Mon", 1]], title: []}.items():
        page = workbook.create_sheet(name)
        for cells in rows:
            page.append(cells)
    workbook.save(plain := io.BytesIO())
    with (
        zipfile.ZipFile(plain) as source,
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as target,
    ):
        for name in source.namelist():
            if name != PART:
                target.writestr(name, source.read(name))
        with target.open(PART, "w", force_zip64=True) as part:
            part.write(prologue + b"<worksheet><sheetData>")
            for done in range(0, count, 1000):
                part.write(row * min(1000, count - done))
            part.write(b"</sheetData></worksheet>")
        if stated:
            target.getinfo(PART).file_size = stated
    return path


def _staff(row, count, **more):
    return lambda path: with_sheet(path, "Staff", row, count, **more)


def _ods(rows, columns, sheets=1):
    def write(path):
        cell = f'<table:table-cell table:number-columns-repeated="{columns}"><text:p>x</text:p>'
        row = f'<table:table-row table:number-rows-repeated="{rows}">{cell}</table:table-cell>'
        sheet = f'<table:table table:name="Staff">{row}</table:table-row></table:table>'
        with zipfile.ZipFile(path, "w") as archive:
            content = f"<office:spreadsheet>{sheet * sheets}</office:spreadsheet>"
            archive.writestr("content.xml", content)
        return path

    return write


def _many_parts(path):
    path.write_bytes((b"PK\1\2" + bytes(42)) * 1_000_000)
    return path


def _large_file(path):
    with path.open("wb") as file:
        file.truncate(101_000_000)
    return path


_NAME = b'<row><c t="inlineStr"><is><t>%b</t></is></c></row>'
_ENTITIES = b"".join(b'<!ENTITY e%d "%b">' % (n + 1, b"&e%d;" % n * 10) for n in range(9))

OVERSIZED = {
    "a file of 101 MB": (_large_file, "limit is 100 MB"),
    "a zip that states 4 GB": (_staff(b" ", 1000, stated=4 * 10**9), "unpacks to 4,000 MB"),
    "a zip that understates its size": (_staff(b" " * 1000, 20_000, stated=1000), "damaged"),
    "entities that expand to 1 GB": (
        _staff(_NAME % b"&e9;", 1, prologue=b'<!DOCTYPE a [<!ENTITY e0 "x">%b]>' % _ENTITIES),
        "XML entities",
    ),
    "3 million cells": (_staff(b"<row>" + b"<c><v>1</v></c>" * 3 + b"</row>", 10**6), "2,000,000"),
    "a million people": (_staff(_NAME % b"Ana", 10**6), "5,000"),
    "a tag that never ends": (_staff(b'<row a="' + b"x" * 10**7, 1), "damaged"),
    "an .ods cell repeated 16 billion times": (_ods(10**6, 16_000), "2,000,000"),
    "an empty .ods row repeated without end": (_ods(10**12, 0), "damaged"),
    "50,000 .ods sheets": (_ods(1, 1, 50_000), "too many sheets"),
    "a zip directory of a million parts": (_many_parts, "50,000"),
    "21 million blank cells": (_staff(b"<row>" + b"<c/>" * 1000 + b"</row>", 21_000), "20,000,000"),
    "3 million merged ranges": (_staff(b'<mergeCell ref="A1:B2"/>', 3 * 10**6), "2,000,000"),
}
