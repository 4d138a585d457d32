"""Files to cells: each sheet is a list of rows, in which row 0, column 0 is A1.

A cell is None, text, a number, a truth value, a date, a time, a length of time, or a Formula whose
result was not saved. An error is its text, such as #N/A. Merged cells all hold the value.
"""

import io
import zipfile
from os import PathLike
from pathlib import Path

from xlplanner.workbook.limits import LARGEST_FILE, MEGABYTE, MOST_PARTS, too_large
from xlplanner.workbook.sources.sheets import Sheets, reading, unusable

_COMPOUND = bytes.fromhex("d0cf11e0a1b11ae1")  # .xls, and any workbook with a password
_ENTRY = b"PK\1\2"  # begins each entry in a zip's directory


def load(path: str | PathLike[str]) -> Sheets:
    """Returns the sheets of a workbook or a folder of CSV files. Content decides a file's type."""
    from xlplanner.workbook.sources import binary, csv_folder, ods, package, xlsx

    path = Path(path)
    with reading(path):
        if path.is_dir():
            return csv_folder.load(path)
        if (size := path.stat().st_size) > LARGEST_FILE:
            what = f"{path.name} is {size // MEGABYTE:,} MB"
            raise too_large(what, LARGEST_FILE // MEGABYTE, unit=" MB")
        data = path.read_bytes() if path.is_file() else b""
        if data.startswith(_COMPOUND):
            return binary.load(path, data, binary.scan_xls(path, data))
        if not data.startswith(b"PK"):
            raise unusable(path, _what_else(path, data))
        if data.count(_ENTRY) > MOST_PARTS:
            raise too_large(f"{path.name} holds too many pictures and other parts", MOST_PARTS)
        archive = package.Package(path, zipfile.ZipFile(io.BytesIO(data)))
        if "content.xml" in archive or "META-INF/manifest.xml" in archive:
            return ods.load(archive)
        if "xl/workbook.bin" in archive:
            return binary.load(path, data, binary.scan_xlsb(archive))
        return xlsx.load(archive)


def _what_else(path: Path, data: bytes) -> str:
    if not data:
        return "is empty. If it is still being saved or synced, wait and try again."
    if path.name.startswith("~$"):
        return f"is Excel's note that a workbook is open. Use {path.name[2:]} itself."
    if path.suffix.lower() in (".csv", ".tsv", ".txt"):
        return (
            "holds one sheet at most. Put a CSV file for each sheet (Settings.csv, Staff.csv and "
            "so on) in a folder, and give the folder's name."
        )
    return "is not a workbook. Open it in Excel, and save it as an Excel Workbook (.xlsx)."
