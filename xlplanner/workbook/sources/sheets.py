"""What the readers of all file types share: the Sheets that they return, limits and errors."""

import struct
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from xml.parsers.expat import ExpatError

from xlplanner.model.findings import InputError, Place
from xlplanner.workbook.limits import (
    MOST_AREA,
    MOST_CELLS,
    MOST_SHEETS,
    MOST_TAGS,
    check_rows,
    too_large,
)

Rows = list[list[object]]
LONGEST_CELL = 200_000  # characters; Excel stops at 32,767
LAST_ROW, LAST_COLUMN = 1_048_576, 16_384

PASSWORD = (
    "is protected by a password. In Excel, remove it under File, Info, Protect Workbook, and save."
)
DAMAGED = (
    "is damaged or incomplete. Open it in Excel and save it again, or go back to an earlier copy."
)
# What the libraries underneath, and our own look-ups, raise on a file that is not as it should be.
_SIGNS_OF_DAMAGE = (zipfile.BadZipFile, zlib.error, ExpatError, EOFError, LookupError, ValueError,
                    ArithmeticError, RuntimeError, OSError, struct.error)  # fmt: skip


def unusable(path: Path, why: str) -> InputError:
    """Returns the error for a file that cannot be read. `why` follows the file's name."""
    return InputError.saying("file", f"{path.name or path} {why}")


@contextmanager
def reading(path: Path) -> Iterator[None]:
    """Turns whatever goes wrong while reading `path` into an InputError that says what to do."""
    try:
        yield
    except InputError:
        raise
    except (FileNotFoundError, NotADirectoryError):
        raise InputError.saying("file", f"{path} was not found. Check its name.") from None
    except PermissionError:
        why = "cannot be opened. Close it in other programs, and check that you may read it."
        raise unusable(path, why) from None
    except _SIGNS_OF_DAMAGE as error:
        raise unusable(path, DAMAGED) from error


class Sheets(Mapping[str, Rows]):
    """A workbook's rows of cells, by sheet title. A sheet is read when it is first asked for."""

    def __init__(
        self,
        path: Path,
        readers: Mapping[str, Callable[[], Rows]],
        date_offset: int = 0,
        doubts: Mapping[str, str] | None = None,
    ) -> None:
        check_sheets(path, len(readers))
        self.path = path
        self._readers = readers
        self.date_offset = date_offset  # 1462 days where serial dates count from 1904
        self.doubts = {} if doubts is None else doubts  # by sheet, once it has been read
        self._read: dict[str, Rows] = {}

    def __getitem__(self, title: str) -> Rows:
        if title not in self._read:
            reader = self._readers[title]
            with reading(self.path):
                self._read[title] = reader()
        return self._read[title]

    def __contains__(self, title: object) -> bool:
        return title in self._readers

    def __iter__(self) -> Iterator[str]:
        return iter(self._readers)

    def __len__(self) -> int:
        return len(self._readers)


def check_cells(title: str, count: int) -> None:
    """Raises InputError if a sheet has too many filled cells."""
    if count > MOST_CELLS:
        raise too_large("This sheet has too many filled cells", MOST_CELLS, Place(title))


def check_sheets(path: Path, count: int) -> None:
    """Raises InputError if a file has too many sheets."""
    if count > MOST_SHEETS:
        raise too_large(f"{path.name} has too many sheets", MOST_SHEETS)


def check_tags(chunks: Iterable[bytes], place: Place | None) -> None:
    """Raises InputError if some XML has too many elements. Counting is far quicker than parsing."""
    if sum(chunk.count(b"<") - chunk.count(b"</") for chunk in chunks) > MOST_TAGS:
        raise too_large("There are too many cells with a format or a value", MOST_TAGS, place)


class SheetBuilder:
    """Builds a sheet's rows cell by cell, and raises InputError once it passes a limit."""

    def __init__(self, title: str) -> None:
        self.title = title
        self.merged: list[tuple[int, int, int, int]] = []  # top, left, bottom, right
        self._rows: dict[int, list[object]] = {}
        self._cells = self._area = 0

    def put(self, row: int, column: int, value: object) -> None:
        """Stores a cell's value. Rows and columns count from 0."""
        if not (0 <= row < LAST_ROW and 0 <= column < LAST_COLUMN):
            raise ValueError("no such cell")
        if (cells := self._rows.get(row)) is None:
            cells = self._rows[row] = []
            check_rows(self.title, len(self._rows))
        self._cells += 1
        if (gap := column - len(cells)) < 0:
            cells[column] = value
        else:
            self._area += gap + 1
            cells += [None] * gap + [value]
        if self._cells > MOST_CELLS or self._area > MOST_AREA:
            check_cells(self.title, self._cells)
            raise too_large("The cells in use span too wide an area", MOST_AREA, Place(self.title))

    def rows(self) -> Rows:
        """Returns the finished rows, with each merged range's value in all its cells."""
        height = max(self._rows, default=-1) + 1
        width = max(map(len, self._rows.values()), default=0)
        for top, left, bottom, right in self.merged:
            if len(first := self._rows.get(top, [])) > left and first[left] is not None:
                rows, columns = (
                    range(top, min(bottom + 1, height)),
                    range(left, min(right + 1, width)),
                )
                check_cells(self.title, self._cells + len(rows) * len(columns))
                for row in rows:
                    for column in columns:
                        self.put(row, column, first[left])
        blank: list[object] = []
        return [self._rows.get(row, blank) for row in range(height)]
