"""Reads and writes the workbook that is open in Excel, through xlwings."""

import os
import secrets
import zipfile
from contextlib import suppress
from pathlib import Path
from typing import Any

from openpyxl import Workbook
from openpyxl.utils.cell import coordinate_to_tuple, quote_sheetname
from openpyxl.worksheet.worksheet import Worksheet

from xlplanner.excel import cells, desktop
from xlplanner.excel.connection import connect, is_busy, retry_while_busy
from xlplanner.excel.job import Click, Sheets
from xlplanner.workbook.package import Render, marks, pack, publish


class LiveBook:
    """The open workbook in which a button was pressed."""

    def __init__(self, click: Click) -> None:
        self._click = click
        self._app = connect()
        self._path = retry_while_busy(lambda: _path(self._app.books[click.book]))
        self._rendered = f"xlplanner{secrets.token_hex(4)}.xlsx"  # Excel opens one book per name

    @property
    def folder(self) -> Path | None:
        """The workbook's folder; None if it is unsaved, only online, or in a read-only folder."""
        return self._path.parent if self._path and _is_writable(self._path.parent) else None

    @property
    def is_xls(self) -> bool:
        """Whether it is in the old format, whose grid is too small to take a sheet of ours."""
        return Path(self._click.book).suffix.lower() in (".xls", ".xlt")

    def save_copy(self, scratch: Path) -> Path | None:
        """Saves a copy with unsaved edits, and returns its path; None if it cannot be read."""
        copy = scratch / f"copy{Path(self._click.book).suffix.lower() or '.xlsx'}"
        retry_while_busy(lambda: self._run("SaveCopy", self._click.book, str(copy)))
        return copy if zipfile.is_zipfile(copy) else None

    def cells(self, copy: Path | None) -> Sheets:
        """Returns every sheet's cells, from `copy` if there is one, and otherwise from Excel."""
        # Only a file tells 37:30 from 1.5625 and an error from a blank, at a fixed cost in calls.
        from xlplanner.workbook import sources

        return sources.load(copy) if copy else retry_while_busy(lambda: cells.read(self._book()))

    def results(self, sheets: Sheets) -> dict[str, str]:
        """Returns the title of each result sheet in use, by its usual name, such as "Roster"."""

        def in_use() -> dict[str, str]:
            book = self._book()
            return {
                usual: title
                for usual, title in our_sheets(book).items()
                if book.sheets[title].visible or len(sheets.get(title, ())) > 1
            }

        return retry_while_busy(in_use)

    def put(self, render: Render, scratch: Path) -> None:
        """Renders the result sheets to a file in `scratch`, and copies them into the workbook."""
        titles, ours = retry_while_busy(lambda: (_titles(self._book()), our_sheets(self._book())))
        rendered = marks.prepare(render, titles, ours, self._click.dates == "1904")
        path = publish(scratch / self._rendered, pack(rendered).write)
        retry_while_busy(lambda: self._copy_sheets_in(rendered, path))

    def show_sheet(self, title: str) -> None:
        """Unhides a sheet, and goes to it."""

        def show() -> None:
            sheet = self._book().sheets[title]
            sheet.visible = True
            sheet.activate()

        retry_while_busy(show)

    def add_sheet(self, holder: Workbook, title: str, scratch: Path) -> None:
        """Copies in one sheet of `holder` as the user's own, and goes to it."""
        path = publish(scratch / self._rendered, pack(holder).write)

        def copy_in() -> None:
            book = self._book()
            source = self._app.books.open(
                path, update_links=False, read_only=True, add_to_mru=False
            )
            if title not in _titles(book):
                source.sheets[title].copy(after=book.sheets[-1])
            source.close()

        retry_while_busy(copy_in)
        self.show_sheet(title)

    def show_status(self, text: str) -> None:
        """Shows text in Excel's status bar, if Excel will take it."""
        with suppress(Exception):  # Excel may be busy or gone, and the run goes on without it
            self._app.status_bar = text

    def restore(self) -> None:
        """Closes our temporary workbook, and resets Excel's screen, alerts and status bar."""

        def close_rendered() -> None:
            if self._rendered in [book.name for book in self._app.books]:
                self._app.books[self._rendered].close()

        for step in (
            close_rendered,
            lambda: setattr(self._app, "screen_updating", True),
            lambda: setattr(self._app, "display_alerts", True),
            lambda: setattr(self._app, "status_bar", False),
        ):
            with suppress(Exception):  # each is tried, even if Excel has refused the one before
                retry_while_busy(step)

    def alert(self, message: str) -> None:
        """Shows a message box in Excel, or failing that the system's own."""
        try:
            self._app.alert(message, desktop.TITLE, mode="info")
        except Exception:
            desktop.alert(message)

    def _book(self) -> Any:
        # Found afresh each time, as it may have been closed, and another of its name opened.
        book = self._app.books[self._click.book]
        if _path(book) != self._path:
            raise LookupError(f"{self._click.book} is no longer the same file")
        return book

    def _run(self, macro: str, *arguments: object) -> object:
        addin = self._click.addin.replace("'", "''")
        return self._app.macro(f"'{addin}'!{macro}")(*arguments)

    def _copy_sheets_in(self, rendered: Workbook, path: Path) -> None:
        book = self._book()
        self._app.screen_updating = False
        self._app.display_alerts = False
        source = self._app.books.open(path, update_links=False, read_only=True, add_to_mru=False)
        titles = _titles(book)
        for sheet in rendered.worksheets:
            if sheet.title in titles:
                self._refill(sheet, source.sheets[sheet.title], book.sheets[sheet.title])
            else:
                source.sheets[sheet.title].copy(after=book.sheets[-1])
        source.close()
        book.sheets[(rendered.active or rendered.worksheets[0]).title].activate()
        for sheet in rendered.worksheets:
            if sheet.sheet_state != "visible":
                book.sheets[sheet.title].visible = False

    def _refill(self, layout: Worksheet, source: Any, target: Any) -> None:
        """Replaces a sheet's contents. Deleting it would turn formulas that use it to #REF!."""
        target.visible = True
        self._run("ClearExtras", self._click.book, layout.title)
        target.clear()
        # Not `target.cells`: xlwings counts a destination's cells, which overflows on Windows.
        source.cells.copy(target.range("A1"))
        for name, defined in layout.defined_names.items():  # its checksum is not in its cells
            target.names.add(f"{quote_sheetname(layout.title)}!{name}", f"={defined.value}")
        row, column = coordinate_to_tuple(layout.freeze_panes or "A1")
        self._run(
            "MatchLayout",
            self._click.book,
            layout.title,
            self._rendered,
            row - 1,
            column - 1,
            ",".join(str(page.id) for page in layout.row_breaks.brk),
            ",".join(str(page.id) for page in layout.col_breaks.brk),
            layout.auto_filter.ref or "",
        )


def our_sheets(book: Any) -> dict[str, str]:
    """Returns the title of each result sheet in an xlwings Book, by its usual name."""
    from xlplanner.workbook.results import SHEETS

    sheets = {t: book.sheets[t] for t in _titles(book) if marks.usual_name(t) in SHEETS}
    return marks.recognise(
        (title, [name.name.rpartition("!")[2] for name in sheet.names])
        for title, sheet in sheets.items()
        if not len(sheet.tables)
    )


def _titles(book: Any) -> list[str]:
    # On macOS a sheet from a loop is "the third one", so we keep titles and look sheets up.
    return [sheet.name for sheet in book.sheets]


def _path(book: Any) -> Path | None:
    try:
        path = Path(book.fullname)
    except Exception as error:  # xlwings found no local copy of a OneDrive or SharePoint file
        if is_busy(error):
            raise
        return None
    return path if path.is_absolute() else None


def _is_writable(folder: Path) -> bool:
    # os.access ignores Windows' permissions, and tempfile keeps trying new names when refused.
    probe = folder / f".xlplanner-{os.getpid()}.tmp"
    try:
        probe.touch()
        probe.unlink()
    except OSError:
        return False
    return True
