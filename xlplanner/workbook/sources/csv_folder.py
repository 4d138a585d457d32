"""Reads a folder of CSV files, each named after a sheet."""

import codecs
import csv
import io
import re
import unicodedata
from collections import Counter
from contextlib import suppress
from functools import partial
from pathlib import Path

from xlplanner.model.findings import InputError, Place
from xlplanner.workbook.limits import LARGEST_TEXT, MEGABYTE, MOST_AREA, check_rows, too_large
from xlplanner.workbook.sources.sheets import Rows, Sheets, check_cells, unusable

SEPARATORS = ",;\t|"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_THOUSANDS_OR_DECIMAL = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")


def load(folder: Path) -> Sheets:
    """Returns a sheet for each .csv or .tsv file in the folder."""
    files: dict[str, Path] = {}
    for path in sorted(folder.iterdir()):
        if path.suffix.lower() in (".csv", ".tsv") and path.is_file() and path.name[0] not in ".~":
            title = path.stem.rpartition(" - ")[2]  # Google Sheets puts the workbook's name first
            if files.setdefault(title, path) != path:
                raise unusable(path, f"and {files[title].name} are the same sheet. Remove one.")
    if not files:
        raise unusable(folder, "is a folder with no CSV files in it. Choose a workbook.")
    return _sheets(folder, files)


def load_file(path: Path) -> Sheets:
    """Returns one .csv or .tsv file as one sheet, titled by its name."""
    return _sheets(path, {path.stem: path})


def _sheets(source: Path, files: dict[str, Path]) -> Sheets:
    doubts: dict[str, str] = {}
    readers = {title: partial(_read, title, path, doubts) for title, path in files.items()}
    return Sheets(source, readers, doubts=doubts)


def _read(title: str, path: Path, doubts: dict[str, str]) -> Rows:
    if (size := path.stat().st_size) > LARGEST_TEXT:
        what = f"{path.name} is {size // MEGABYTE:,} MB"
        raise too_large(what, LARGEST_TEXT // MEGABYTE, unit=" MB")
    text = _decode(title, path, doubts).rstrip("\x1a")
    if not text.strip():
        doubts[title] = f"{path.name} is empty, without even a header. Check that it was saved."
    if said := re.match(r'"?sep=(.)"?(\r\n?|\n)', text):
        separator = said[1]
        text = text[said.end() :]
    else:
        separator = _separator(text)
    lines = max(text.count("\n"), text.count("\r"))
    check_cells(title, lines)
    if text.count(separator) > MOST_AREA:
        raise too_large("The cells in use span too wide an area", MOST_AREA, Place(title))
    rows: Rows = []
    filled = used = 0
    # A last row of our own shows whether a quotation mark is still open when the file ends.
    stream = io.StringIO(f"{text}\n\0", newline="")
    with suppress(csv.Error):
        for line in csv.reader(stream, delimiter=separator, skipinitialspace=True):
            check_cells(title, filled := filled + len(line) - line.count(""))
            rows.append(list(line) if any(line) else [])
            check_rows(title, (used := used + any(line)))
    if not rows or rows[-1] != ["\0"]:
        cell = f"A{max(len(rows), 1)}"
        message = "Here or just below, a quotation mark is never closed. Remove it."
        raise InputError.saying("file", message, Place(title, cell))
    rows.pop()
    if _THOUSANDS_OR_DECIMAL.search(text):
        _settle_decimals(rows, separator)
    return rows


def _settle_decimals(rows: Rows, separator: str) -> None:
    """Makes numbers of cells such as 1.200, whose decimal mark the separator implies."""
    if mark := {",": ".", ";": ","}.get(separator):
        for row in rows:
            for at, cell in enumerate(row):
                if mark in str(cell) and _THOUSANDS_OR_DECIMAL.fullmatch(str(cell)):
                    row[at] = float(str(cell).replace(",", "."))


def _decode(title: str, path: Path, doubts: dict[str, str]) -> str:
    data = path.read_bytes()
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8")
    even, odd = data[0:400:2].count(0), data[1:400:2].count(0)
    if encoding == "utf-8" and max(even, odd) > len(data[:400]) / 8:
        encoding = "utf-16-be" if even > odd else "utf-16-le"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        text = _western(title, data, doubts) if encoding == "utf-8" else "\0"
    if "\0" in text or data.startswith(b"PK\3\4"):
        message = f'{path.name} is not in an encoding that can be told. Save it as "CSV UTF-8".'
        raise InputError.saying("file", message, Place(title))
    return text


def _western(title: str, data: bytes, doubts: dict[str, str]) -> str:
    """Decodes text that is not Unicode as Windows-1252 or Mac Roman; NUL if neither fits."""
    readings = [data.decode(page, "replace") for page in ("cp1252", "mac_roman")]
    text = min(readings, key=_oddities)
    if _oddities(text) or re.search(r"[^\x00-\x7f]{4}", text):
        return "\0"
    at = next(re.finditer(r"[^\x00-\x7f]", text)).start()
    sample = next(re.finditer(r"\w*[^\x00-\x7f]\w*", text[max(at - 20, 0) : at + 20]))[0]
    doubts[title] = (
        f'The file does not say how its letters are stored, and "{sample}" was '
        'read as Western European. If that looks wrong, save the file as "CSV UTF-8".'
    )
    return text


def _oddities(text: str) -> int:
    """Counts characters that suggest the wrong code page: rare symbols, capitals inside words."""
    odd = 0
    for found in re.finditer(r"[^\x00-\x7f]", text[:MEGABYTE]):
        letter = found[0]
        before = text[found.start() - 1 : found.start()]
        after = text[found.end() : found.end() + 1]
        if unicodedata.category(letter) in ("Lu", "Ll"):
            is_inner_capital = before.islower() or (before.isalpha() and after.islower())
            odd += is_inner_capital if letter.isupper() else after.isupper()
        elif letter not in "\xa0’–":
            inside = before.isalpha() and (after.isalpha() or letter in "‘“•")
            is_letter = inside or (after.isalpha() and letter in "£¥")
            odd += is_letter or letter not in "£€¥‘“”—…°§·•«»×½®©"
    return odd


def _separator(text: str) -> str:
    """Returns the separator that splits the most lines into the same number of cells."""
    sample = text[:20_000]

    def score(separator: str) -> tuple[int, int]:
        lines = csv.reader(io.StringIO(sample, newline=""), delimiter=separator)
        widths = Counter(len(line) for line in lines if line)
        parted = sum(count for width, count in widths.items() if width > 1)
        common = max((count for width, count in widths.items() if width > 1), default=0)
        return parted + common, SEPARATORS.index(separator)  # a comma may be a decimal one

    return max(SEPARATORS, key=score) if any(score(s)[0] for s in SEPARATORS) else ","
