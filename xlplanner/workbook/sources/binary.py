"""Reads .xls and .xlsb files, through calamine.

calamine reads an error as a blank, which for a limit would mean no limit, and does not tell a date
format from a time's, or a percentage from a plain number. So the file's records are surveyed first,
for errors, numbers and their formats, and sheets too large to hand over. The records are
described in [MS-XLS] and [MS-XLSB].
"""

import pickle
import struct
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from xlplanner.workbook.cells import address
from xlplanner.workbook.limits import LARGEST_BINARY, MEGABYTE, MOST_SPANNED, too_large
from xlplanner.workbook.sources import numbers
from xlplanner.workbook.sources.package import Package
from xlplanner.workbook.sources.sheets import (
    DAMAGED,
    PASSWORD,
    Rows,
    SheetBuilder,
    Sheets,
    check_sheets,
    unusable,
)

Cell = tuple[int, int, object]
Corner = tuple[int, int]  # row and column
Box = tuple[Corner, Corner]

SECONDS = 30  # for calamine, which needs about one for the largest file allowed
STYLES = "xl/styles.bin"
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}


@dataclass
class _Survey:
    """What one sheet's records say that calamine does not."""

    stored: dict[Corner, tuple[float, int]] = field(default_factory=dict)  # number and style
    blank_formulas: list[Corner] = field(default_factory=list)
    errors: list[Cell] = field(default_factory=list)
    merged: list[Box] = field(default_factory=list)
    rows: int = 0
    columns: int = 0

    def see(self, row: int, column: int, error: int | None = None) -> None:
        """Records a filled cell, and the code of its error if it holds one."""
        self.rows, self.columns = max(self.rows, row + 1), max(self.columns, column + 1)
        if error is not None:
            self.errors.append((row, column, _ERRORS.get(error, "#N/A")))


class Scan(NamedTuple):
    """A file's surveys, sheet by sheet, and the kind of number format of each style."""

    surveys: list[_Survey]
    kinds: dict[int, str]
    in_1904: bool


def scan_xls(path: Path, data: bytes) -> Scan:
    """Surveys the records of an .xls file, whose bytes are `data`."""
    from pyopenvba.cfb import CFB
    from pyopenvba.exceptions import PyOpenVBAError

    if "EncryptedPackage".encode("utf-16-le") in data:
        raise unusable(path, PASSWORD)
    _check_size(path, len(data))
    try:
        streams = CFB.from_bytes(data)
        names = [name for name in streams.list_streams() if name.lower() in ("workbook", "book")]
        if not names:
            raise unusable(path, "is not a workbook. Choose an Excel file.")
        stream = streams.get_stream(names[0])
    except PyOpenVBAError:
        raise unusable(path, DAMAGED) from None
    starts = []
    styles = []
    codes = {}
    in_1904 = False
    is_biff8 = stream[4:6] == b"\0\6"
    for kind, record in _xls_records(stream):
        if kind == 0x2F:  # FilePass
            raise unusable(path, PASSWORD)
        in_1904 |= kind == 0x22 and record[0] == 1
        if kind == 0x85:  # BoundSheet8
            starts.append(int.from_bytes(record[:4], "little"))
        elif kind == 0xE0:  # XF
            styles.append(int.from_bytes(record[2:4], "little"))
        elif kind == 0x41E:  # Format; before Excel 97 its text has a shorter head
            code = record[5:] if is_biff8 else record[3:]
            encoding = "utf-16-le" if is_biff8 and record[4] & 1 else "latin-1"
            codes[int.from_bytes(record[:2], "little")] = code.decode(encoding, "replace")
    check_sheets(path, len(starts))
    if len(set(starts)) < len(starts):
        raise unusable(path, DAMAGED)
    # A sheet must end before the next begins, so that no record is scanned twice.
    ends = dict(pairwise([*sorted(starts), len(stream)]))
    surveys = [_survey_xls(stream[start : ends[start]]) for start in starts]
    return Scan(surveys, numbers.style_kinds(styles, codes), in_1904)


def _xls_records(stream: bytes) -> Iterator[tuple[int, bytes]]:
    """Yields the type and body of each record of the sheet, or workbook header, that is first."""
    at = depth = 0
    while True:
        kind, size = struct.unpack_from("<HH", stream, at)
        yield kind, stream[at + 4 : at + 4 + size]
        at += 4 + size
        depth += (kind == 0x809) - (kind == 0x0A)  # BOF and EOF
        if depth <= 0:
            return


def _survey_xls(stream: bytes) -> _Survey:
    survey = _Survey()
    for kind, record in _xls_records(stream):
        if kind in (0x06, 0xBD, 0xFD, 0x203, 0x204, 0x205, 0x27E):  # cells with a value
            error = None
            if kind == 0x205 and record[7]:  # BoolErr
                error = record[6]
            elif kind == 0x06 and record[6] == 2 and record[12:14] == b"\xff\xff":  # Formula
                error = record[8]
            row, column = struct.unpack_from("<HH", record)
            survey.see(row, column, error)
            if kind == 0x06 and record[6] == 3 and record[12:14] == b"\xff\xff":
                survey.blank_formulas.append((row, column))
            for at, (style, number) in enumerate(_xls_numbers(kind, record), column):
                # The first stands: a chart's copy of its data follows, in records of the same kind.
                survey.stored.setdefault((row, at), (number, style))
                survey.see(row, at)
    return survey


def _xls_numbers(kind: int, record: bytes) -> list[tuple[int, float]]:
    """Returns the style and number of each numeric cell in a record, from left to right."""
    if kind == 0x203 or (kind == 0x06 and record[12:14] != b"\xff\xff"):  # Number, Formula
        return [struct.unpack_from("<Hd", record, 4)]
    if kind in (0x27E, 0xBD):  # RK, and MulRk, which ends with its last column
        cells = record[4:10] if kind == 0x27E else record[4:-2]
        return [(style, _rk(packed)) for style, packed in struct.iter_unpack("<Hi", cells)]
    return []


def _rk(packed: int) -> float:
    """Unpacks an RK number: 30 bits of an integer or of a float, perhaps in hundredths."""
    number = packed >> 2 if packed & 2 else struct.unpack("<d", struct.pack("<4xi", packed & ~3))[0]
    return number / (100 if packed & 1 else 1)


def scan_xlsb(package: Package) -> Scan:
    """Surveys the records of an .xlsb file."""
    _check_size(
        package.path, sum(p.file_size for n, p in package.parts.items() if "media" not in n)
    )
    parts = package.related("xl/workbook.bin")
    sheets = []
    in_1904 = False
    for kind, record in _xlsb_records(package, "xl/workbook.bin"):
        in_1904 |= kind == 153 and bool(record[0] & 1)  # BrtWbProp
        if kind == 156:  # BrtBundleSh
            (length,) = struct.unpack_from("<I", record, 8)
            sheets.append(parts[record[12 : 12 + 2 * length].decode("utf-16-le")].lower())
    check_sheets(package.path, len(sheets))
    if len(set(sheets)) < len(sheets):
        raise unusable(package.path, DAMAGED)
    surveys = [_survey_xlsb(package, part) for part in sheets]
    return Scan(surveys, _xlsb_styles(package), in_1904)


def _xlsb_styles(package: Package) -> dict[int, str]:
    """Returns the kind of number format of each cell style."""
    styles = []
    codes = {}
    for_cells = False
    for kind, record in _xlsb_records(package, STYLES) if STYLES in package else ():
        if kind == 44:  # BrtFmt
            codes[int.from_bytes(record[:2], "little")] = record[6:].decode("utf-16-le", "replace")
        elif kind in (617, 618):  # BrtBeginCellXFs, BrtEndCellXFs
            for_cells = kind == 617
        elif kind == 47 and for_cells:  # BrtXF
            styles.append(int.from_bytes(record[2:4], "little"))
    return numbers.style_kinds(styles, codes)


def _xlsb_records(package: Package, part: str) -> Iterator[tuple[int, bytes]]:
    _check_size(package.path, package.parts[part.lower()].file_size)
    data = b"".join(package.chunks(part))
    at = 0
    while at < len(data):
        head = []
        for _ in ("kind", "size"):  # seven bits to a byte, for as long as the eighth is set
            number = shift = 0
            while data[at] & 0x80 and shift < 21:
                number = number | (data[at] & 0x7F) << shift
                shift = shift + 7
                at = at + 1
            head.append(number | data[at] << shift)
            at += 1
        yield head[0], data[at : at + head[1]]
        at += head[1]


def _survey_xlsb(package: Package, part: str) -> _Survey:
    survey = _Survey()
    row = 0
    for kind, record in _xlsb_records(package, part):
        if kind == 0:  # BrtRowHdr
            (row,) = struct.unpack_from("<I", record)
        elif 2 <= kind <= 11:  # cells with a value; 3 and 11 hold errors
            (column,) = struct.unpack_from("<I", record)
            survey.see(row, column, record[8] if kind in (3, 11) else None)
            style = int.from_bytes(record[4:7], "little")
            if kind == 2:  # BrtCellRk
                survey.stored[row, column] = _rk(*struct.unpack_from("<i", record, 8)), style
            elif kind in (5, 9):  # BrtCellReal, BrtFmlaNum
                survey.stored[row, column] = struct.unpack_from("<d", record, 8)[0], style
        elif kind == 176:  # BrtMergeCell
            top, bottom, left, right = struct.unpack_from("<4I", record)
            survey.merged.append(((top, left), (bottom, right)))
    return survey


def _check_size(path: Path, size: int) -> None:
    if size > LARGEST_BINARY:
        what = f"{path.name} holds {size // MEGABYTE:,} MB"
        raise too_large(what, LARGEST_BINARY // MEGABYTE, unit=" MB, unless it is saved as .xlsx")


def load(path: Path, data: bytes, scan: Scan) -> Sheets:
    """Returns the sheets of a file, whose bytes are `data`."""
    surveys, kinds, in_1904 = scan
    if sum(survey.rows * survey.columns for survey in surveys) > MOST_SPANNED:
        what = f"The cells of {path.name} span too wide an area"
        raise too_large(what, MOST_SPANNED, unit=", unless it is saved as .xlsx")
    try:
        found = subprocess.run(
            [sys.executable, "-P", str(Path(__file__).with_name("calamine.py"))],
            input=data,
            capture_output=True,
            check=True,
            timeout=SECONDS,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    except subprocess.SubprocessError as error:
        raise unusable(path, DAMAGED) from error
    start = numbers.epoch(in_1904)
    doubts = dict[str, str]()

    def read(title: str, cells: list[Cell], merged: list[Box], survey: _Survey) -> Rows:
        sheet = SheetBuilder(title)
        for row, column, value in cells + survey.errors:
            if not isinstance(value, str | bool) and (row, column) in survey.stored:
                number, style = survey.stored[row, column]
                value = numbers.as_shown(number, kinds.get(style, ""), start)
            sheet.put(row, column, value)
        sheet.merged = [(*first, *last) for first, last in merged + survey.merged]
        if survey.blank_formulas:
            doubts[title] = _about_blank_formulas(survey.blank_formulas)
        return sheet.rows()

    readers = {
        title: partial(read, title, cells, merged, survey)
        for (title, cells, merged), survey in zip(pickle.loads(found.stdout), surveys, strict=True)
    }
    return Sheets(path, readers, 1462 if in_1904 else 0, doubts)


def _about_blank_formulas(cells: list[Corner]) -> str:
    """Returns a note on these cells. In .xls, no result looks just like an empty one."""
    where = ", ".join(address(*cell) for cell in cells[:5])
    where += f" and {len(cells) - 5:,} more" if len(cells) > 5 else ""
    return (
        f"A formula with a blank result was read as a blank, in {where}. If it should have a "
        "value, open the workbook in Excel and save it, or type the value."
    )
