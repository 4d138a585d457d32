"""Tells whether anyone has typed on a result sheet since it was drawn.

Each result sheet carries a checksum of its values, as a defined name of its own scope. Sorting,
filtering and formatting leave it the same, and so does whatever is read back and drawn again.
"""

import datetime as dt
import zlib
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import groupby
from pathlib import Path

from openpyxl import Workbook
from openpyxl.utils.escape import unescape
from openpyxl.workbook.defined_name import DefinedName

from xlplanner.model import InputError
from xlplanner.views.grid import KEY
from xlplanner.workbook.inputs.names import text
from xlplanner.workbook.inputs.table import Grid
from xlplanner.workbook.package import Book, marks
from xlplanner.workbook.package.parts import Package, reporting_damage

SUFFIX = "_drawn"
Row = Mapping[int, object]  # the filled cells, by column


def stamped(render: marks.Render) -> marks.Render:
    """Returns `render`, made to give each sheet its checksum."""
    return lambda names: _with_checksums(render(names))


def _with_checksums(workbook: Workbook) -> Workbook:
    for sheet in workbook.worksheets:
        rows: dict[int, dict[int, object]] = defaultdict(dict)
        filled = {
            at: value for at, cell in sheet._cells.items() if (value := cell.value) is not None
        }
        for row, column in sorted(filled):
            rows[row][column] = filled[row, column]
        checksum = _checksum(marks.usual_name(sheet.title), list(rows.values()))
        sheet.defined_names.add(DefinedName(marks.mark(sheet.title) + SUFFIX, attr_text=checksum))
    return workbook


def typed_on(file: Path, sheets: Mapping[str, Grid]) -> dict[str, bool]:
    """Returns the titles of the result sheets that may hold something of the user's.

    Each is true if it does, and false if it is from a release that wrote no checksum.
    """
    with reporting_damage(file):
        book = _Stamped(Package.read(file))
        ours = {usual: t for usual, t in book.ours().items() if not book.is_retired(t)}
        stamps = {title: book.checksum(title) for title in ours.values()}
        found = {title: True for title in ours.values() if book.has_comments(title)}
    for usual, title in ours.items():
        try:
            rows = [{at: v for at, v in enumerate(row) if v is not None} for row in sheets[title]]
        except InputError:  # too large to read back
            continue
        rows = list(filter(None, rows))
        if rows != [{0: marks.RETIRED}] and stamps[title] != _checksum(usual, rows):
            found.setdefault(title, stamps[title] is not None)
    return found


class _Stamped(Book):
    """A workbook package, with what it holds about a sheet besides its cells."""

    def checksum(self, title: str) -> str | None:
        wanted = marks.mark(title) + SUFFIX
        return next((name.text for name in self._names(title) if name.get("name") == wanted), None)

    def has_comments(self, title: str) -> bool:
        return bool(self.package.targets(self._part_of(title), "comments"))


def _checksum(usual: str, rows: Sequence[Row]) -> str:
    watched: Iterable[Iterable[object]] = (row.values() for row in rows)
    if usual in ("Roster", "Edits"):
        watched = _lost_from_roster(rows) if usual == "Roster" else _lost_from_edits(rows)
    # A merged cell is read as the same value in each of its columns.
    lines = ("\t".join(word for word, _ in groupby(filter(None, map(_plain, r)))) for r in watched)
    return str(sum(zlib.crc32(line.encode()) for line in lines) % 10**9)


@lru_cache(maxsize=65_536)
def _plain(value: object) -> str:
    """Returns a value in the same words, whether it is about to be saved or has been read."""
    if (
        isinstance(value, str)
        and value.endswith("%")
        and value[:-1].replace(".", "", 1).isdecimal()
    ):
        value = float(value[:-1]) / 100
    if isinstance(value, int | float):
        return f"{value + 1e-7:.3f}"  # off the halves, where two programs might round apart
    if isinstance(value, dt.time):
        value = dt.timedelta(hours=value.hour, minutes=value.minute)
    return text(unescape(value) if isinstance(value, str) else value)


def _lost_from_roster(rows: Sequence[Row]) -> Iterator[Iterable[object]]:
    """Yields the titles, figures and key. Shifts and remarks are read back."""
    days: set[int] = set()
    for row in rows:
        first = next(iter(row.values()))
        if not days:
            days = {at for at, value in row.items() if isinstance(value, dt.date)}
            yield () if days else row.values()
        elif first == KEY:
            yield row.values()
        else:
            figures = {at: value for at, value in row.items() if isinstance(value, int | float)}
            is_a_person = max(row) > max(days)  # has totals, and may have hours typed for a day
            yield (value for at, value in figures.items() if not (is_a_person and at in days))


def _lost_from_edits(rows: Sequence[Row]) -> Iterator[Iterable[object]]:
    """Yields all but the edits themselves, which are there to be deleted."""
    for row in rows:
        values = list(row.values())
        yield values[4:] if any(isinstance(value, dt.date) for value in values[1:2]) else values
