"""Adds our result sheets to a user's workbook file, and leaves every part of theirs as it is."""

import io
from pathlib import Path

from openpyxl import Workbook

from xlplanner.workbook.package.files import publish
from xlplanner.workbook.package.marks import Render, prepare
from xlplanner.workbook.package.parts import Package, reporting_damage
from xlplanner.workbook.package.sheets import Book, pack

__all__ = ["Book", "Render", "as_bytes", "can_hold_sheets", "our_sheets", "pack", "publish", "save"]

SUFFIXES = (".xlsx", ".xlsm")


def save(source: Path | None, target: Path, render: Render) -> Path:
    """Writes a copy of `source` with the rendered sheets, and returns where it went.

    From a source that cannot hold sheets, it writes them alone. It does not go to `target` if
    that is locked, or if its suffix would stop Excel from opening it.
    """
    if source is None or not can_hold_sheets(source):
        return publish(_ending(target, ".xlsx"), pack(prepare(render)).write)
    with reporting_damage(source):
        book = Book(Package.read(source))
        ours = book.ours()
        titles = book.titles
    rendered = Book(pack(prepare(render, titles, ours, book.uses_1904)))
    with reporting_damage(source):
        book.merge_sheets(rendered)
    return publish(_ending(target, book.suffix), book.package.write)


def as_bytes(workbook: Workbook) -> bytes:
    """Returns a workbook that is wholly ours, as the content of a file."""
    pack(workbook).write(file := io.BytesIO())
    return file.getvalue()


def can_hold_sheets(path: Path) -> bool:
    """Whether result sheets can be added to this type of file."""
    return path.suffix.lower() in SUFFIXES and not path.is_dir()


def our_sheets(path: Path) -> dict[str, str]:
    """The title of each result sheet in a file, by its usual name, such as "Roster"."""
    if not can_hold_sheets(path):
        return {}
    with reporting_damage(path):
        book = Book(Package.read(path))
        return {usual: title for usual, title in book.ours().items() if not book.is_retired(title)}


def _ending(target: Path, suffix: str) -> Path:
    if target.suffix.lower() == suffix:
        return target
    stem = target.stem if target.suffix.lower() in SUFFIXES else target.name
    return target.with_name(stem + suffix)
