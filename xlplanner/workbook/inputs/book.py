"""A workbook being read: its sheets as tables, and the settings that later sheets depend on."""

from collections.abc import Collection, Mapping

from xlplanner.model import Calendar
from xlplanner.workbook.inputs.dates import Days, reach
from xlplanner.workbook.inputs.declare import Sheet
from xlplanner.workbook.inputs.names import Names, quoted
from xlplanner.workbook.inputs.reader import CellReader
from xlplanner.workbook.inputs.rows import read_table
from xlplanner.workbook.inputs.table import Grid, Row, Table


class Book(CellReader):
    """A CellReader that also reads whole sheets as tables, each once."""

    calendar: Calendar
    settings: Row  # every setting, as if it were one row

    def __init__(self, sheets: Mapping[str, Grid], titles: Mapping[str, str]) -> None:
        super().__init__(sheets, titles)
        self.first_start = 0  # the earliest minute of the day at which a shift may start
        self.provisional = False  # the calendar is a stand-in, so that reading can go on
        self.named_days: Mapping[str, Collection[int]] = {}  # for each of `day_names`
        self._dated: dict[Days, frozenset[int]] = {}
        self._tables: dict[str, Table] = {}

    def table(self, sheet: Sheet, only: Collection[str] | None = None) -> Table:
        """Returns a sheet's rows. `only` limits which activity columns are read."""
        if sheet.name not in self._tables:
            self._tables[sheet.name] = read_table(self, sheet, only)
        return self._tables[sheet.name]

    def keep(self, table: Table) -> Table:
        """Returns a table made from another layout, which `table` gives from now on."""
        self._tables[table.sheet.name] = table
        return table

    def dated(self, cell: Days) -> frozenset[int]:
        """Returns the days that a Day cell means by its dates and names, but not its weekdays."""
        if cell not in self._dated:
            calendar = self.calendar
            days = set(map(calendar.day, cell.dates))
            for name in cell.names:
                days.update(self.named_days[name])
            for each in cell.recurring:
                days.update(day for day in reach(calendar) if each.holds(calendar.date(day)))
            self._dated[cell] = frozenset(days)
        return self._dated[cell]

    def days(self, cell: Days, among: range) -> list[int]:
        """Returns those of some days that a Day cell means, in order."""
        found = {day for day in self.dated(cell) if day in among}
        for weekday in cell.in_week(self.calendar) if cell.is_weekly else ():
            found.update(among[(weekday - self.calendar.weekday(among.start)) % 7 :: 7])
        return sorted(found)

    def find(self, names: Names, name: str, row: Row, column: str, where: str) -> str | None:
        """Returns the declared spelling of a name; or None, with the error reported."""
        if (found := names.find(name)) is None:
            remedy = names.hint(name) or " Add it there, or correct it here."
            self.error(row.place(column), f"{quoted(name)} is not {where}.{remedy}", "unknown_name")
        return found
