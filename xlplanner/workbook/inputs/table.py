"""A sheet's cells as typed rows."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from xlplanner.model import Place
from xlplanner.workbook.cells import address
from xlplanner.workbook.inputs.declare import Sheet

Grid = Sequence[Sequence[object]]
Cells = dict[int, object]  # the filled cells of a row, by column
Body = list[tuple[int, Cells]]
Position = tuple[int, int]  # row and column, from 0


@dataclass(slots=True, eq=False)
class Row:
    """One row's parsed values, by column name. A blank gives the column's default."""

    table: "Table"
    index: int
    values: dict[str, Any] = field(default_factory=dict)
    others: dict[str, Any] = field(default_factory=dict)  # by activity; blanks are left out
    ok: bool = True  # False if a cell could not be read, which has then been reported
    cells: dict[str, Position] | None = None  # for values that lie off this row

    def __getitem__(self, column: str) -> Any:
        return self.values.get(column, self.table.defaults.get(column))

    def place(self, column: str = "") -> Place:
        """Returns a column's cell in this row; the row's first cell if there is no such column."""
        if self.cells and column in self.cells:
            return Place(self.table.title, address(*self.cells[column]))
        columns = self.table.columns
        at = columns[column] if column in columns else min(columns.values(), default=0)
        return Place(self.table.title, address(self.index, at))


@dataclass(eq=False)
class Table:
    """A sheet's columns and rows. Iterating gives only the rows without errors."""

    sheet: Sheet
    title: str  # as the user spells it
    header: int = 0
    columns: dict[str, int] = field(default_factory=dict)  # ours by name, others by heading
    others: list[str] = field(default_factory=list)
    defaults: dict[str, Any] = field(default_factory=dict)
    rows: list[Row] = field(default_factory=list)
    unreadable: bool = False  # it holds something, but no rows could be made of it

    def __iter__(self) -> Iterator[Row]:
        return (row for row in self.rows if row.ok)

    def __bool__(self) -> bool:
        return bool(self.rows) or self.unreadable

    def place(self, column: str = "") -> Place:
        """Returns the cell of a column's heading."""
        return Row(self, self.header).place(column)
