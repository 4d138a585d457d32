"""An xlwings engine over LibreOffice, so that xlwings' own Book, Sheet and Range drive it.

It offers only what xlwings' Windows and macOS engines both have: see test_platforms.py.
"""

import datetime as dt
from pathlib import Path
from urllib.parse import unquote, urlparse

from xlwings import base_classes  # noqa: TID251 (conftest.py makes it safe)

from tests.excel.office import XLSX

DATE = 2  # the bit of a number format's type
NOTES = 8
EVERYTHING = 1023 - 128  # what Excel's Clear removes: all but the drawings


class Busy(Exception):
    """As COM refuses a call while a cell is being edited."""

    hresult = -2147418111


class Counted:
    """Every public member that is touched is one call to Excel, which may be busy."""

    def __getattribute__(self, name):
        if not name.startswith("_"):
            object.__getattribute__(self, "_app")._called(f"{type(self).__name__}.{name}")
        return object.__getattribute__(self, name)

    def __setattr__(self, name, value):
        if not name.startswith("_") and name != "options":
            self._app._called(f"{type(self).__name__}.{name}", value)
        object.__setattr__(self, name, value)


class Engine:
    name, type = "libreoffice", "desktop"

    def __init__(self, app):
        self.apps = [app]

    @staticmethod
    def clean_value_data(data, datetime_builder, empty_as, number_builder, err_to_str):
        return [[empty_as if value == "" else value for value in row] for row in data]


class App(Counted, base_classes.App):
    pid, status_bar, screen_updating, display_alerts = 1, False, True, True

    def __init__(self, office, addin):
        self._app, self._office, self._addin = self, office, addin
        self._calls, self._statuses, self._alerts = [], [], []
        self._before_call = lambda name: None
        self._copies_are_readable = True

    def _called(self, name, *value):
        self._before_call(name)
        self._calls.append(name)
        if name == "App.status_bar":
            self._statuses += value

    def _documents(self):
        everything = self._office.desktop.Components
        return [document for document in everything if document != self._addin.document]

    @property
    def engine(self):
        return Engine(self)

    @property
    def books(self):
        return Books(self)

    def activate(self, steal_focus=False):
        pass

    def alert(self, prompt, title, buttons, mode, callback):
        self._alerts.append(prompt)

    def run(self, macro, args):
        addin, name = macro.split("!")
        assert addin == "'xlplanner.xlam'"
        if name == "SaveCopy" and self._copies_are_readable:  # LibreOffice's own always writes .xls
            options = self._office.options(FilterName=XLSX)
            return Books(self)(args[0])._document.storeToURL(Path(args[1]).as_uri(), options)
        return self._addin.call(f"PlannerSheets.{name}", *args)


class Books(Counted, base_classes.Books):
    def __init__(self, app):
        self._app = app

    @property
    def app(self):
        return self._app

    def __iter__(self):
        return (Book(self._app, document) for document in self._app._documents())

    def __call__(self, name):
        return {book.name: book for book in self}[name]

    def open(self, fullname, *options):
        return Book(self._app, self._app._office.open(Path(fullname)))


class Book(Counted, base_classes.Book):
    def __init__(self, app, document):
        self._app, self._document = app, document

    @property
    def app(self):
        return self._app

    @property
    def name(self):
        return Path(self.fullname).name

    @property
    def fullname(self):
        return unquote(urlparse(self._document.URL).path) or self._document.Title

    @property
    def sheets(self):
        return Sheets(self)

    def activate(self):
        self._document.CurrentController.Frame.activate()

    def close(self):
        self._document.close(True)


class Sheets(Counted, base_classes.Sheets):
    def __init__(self, book):
        self._app, self._book, self._sheets = book._app, book, book._document.Sheets

    def __len__(self):
        return self._sheets.Count

    def __iter__(self):
        return (Sheet(self._book, sheet) for sheet in self._sheets)

    def __call__(self, key):
        return Sheet(self._book, self._sheets[key - 1 if isinstance(key, int) else key])


class Sheet(Counted, base_classes.Sheet):
    def __init__(self, book, sheet):
        self._app, self._book, self._sheet = book._app, book, sheet

    @property
    def book(self):
        return self._book

    @property
    def name(self):
        return self._sheet.Name

    @property
    def names(self):
        return Names(self._sheet)

    @property
    def tables(self):
        tables = self._book._document.DatabaseRanges
        return [table for table in tables if table.DataArea.Sheet == self._sheet.RangeAddress.Sheet]

    @property
    def visible(self):
        return self._sheet.IsVisible

    @visible.setter
    def visible(self, value):
        self._sheet.IsVisible = value

    @property
    def cells(self):
        return Range(self, self._sheet)

    @property
    def used_range(self):
        cursor = self._sheet.createCursor()
        cursor.gotoStartOfUsedArea(False)
        cursor.gotoEndOfUsedArea(True)
        return Range(self, cursor)

    def range(self, first, last=None):
        if isinstance(first, str):
            return Range(self, self._sheet.getCellRangeByName(first))
        return Range(self, self._sheet[first[0] - 1 : last[0], first[1] - 1 : last[1]])

    def activate(self):
        self._book._document.CurrentController.setActiveSheet(self._sheet)

    def clear(self):
        self._sheet.merge(False)
        self._sheet.clearContents(EVERYTHING)

    def copy(self, before, after):
        # LibreOffice 7.4 reads freed memory when it copies a note between books, and may crash.
        self._sheet.clearContents(NOTES)
        place = after._sheet.RangeAddress.Sheet + 1
        after._book._document.Sheets.importSheet(self._book._document, self._sheet.Name, place)


class Names(base_classes.Names):
    def __init__(self, sheet):
        self._sheet, self._ranges = sheet, sheet.NamedRanges
        self._names = [f"'{sheet.Name}'!{name}" for name in self._ranges.ElementNames]

    def add(self, name, refers_to):
        name = name.removeprefix(f"'{self._sheet.Name}'!")
        if self._ranges.hasByName(name):
            self._ranges.removeByName(name)
        self._ranges.addNewByName(name, refers_to[1:], self._sheet[0, 0].CellAddress, 0)

    def __len__(self):
        return len(self._names)

    def __call__(self, number):
        return type("Name", (), {"name": self._names[number - 1]})


class Range(Counted, base_classes.Range):
    def __init__(self, sheet, cells):
        self._app, self._parent, self._cells = sheet._app, sheet, cells
        self._document, self._address = sheet._book._document, cells.RangeAddress

    def __len__(self):
        count = self._cells.Rows.Count * self._cells.Columns.Count
        if count >= 2**31:
            raise OverflowError("as Range.Count does in Excel")
        return count

    @property
    def api(self):
        return self

    @property
    def sheet(self):
        return self._parent

    @property
    def row(self):
        return self._address.StartRow + 1

    @property
    def column(self):
        return self._address.StartColumn + 1

    @property
    def shape(self):
        return self._cells.Rows.Count, self._cells.Columns.Count

    @property
    def raw_value(self):
        rows = [list(row) for row in self._cells.DataArray]
        for r, row in enumerate(rows):
            for c, value in enumerate(row):
                if value is None and self.options.get("err_to_str"):
                    row[c] = self._cells[r, c].String
                elif isinstance(value, float) and self._format(self._cells[r, c]).Type & DATE:
                    row[c] = dt.datetime(1899, 12, 30) + dt.timedelta(seconds=round(value * 86400))
        return rows[0][0] if len(self) == 1 else rows

    @property
    def formula(self):
        return self._cells.FormulaArray[0][0] if len(self) == 1 else self._cells.FormulaArray

    @property
    def number_format(self):
        codes = {self._format(part).FormatString for part in self._cells.CellFormatRanges}
        return codes.pop() if len(codes) == 1 else None

    def _format(self, cells):
        return self._document.NumberFormats.getByKey(cells.NumberFormat)

    def copy(self, destination=None):
        target = destination.api if destination else None
        self._document.CurrentController.select(self._cells)
        cells = self._document.CurrentController.getTransferable()
        target._document.CurrentController.select(target._cells)
        target._document.CurrentController.insertTransferable(cells)
