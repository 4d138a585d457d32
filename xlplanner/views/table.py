"""Tables with typed columns, which can be drawn on a sheet or in HTML."""

import datetime as dt
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import NamedTuple

from xlplanner.model import DAY, HOUR, Place
from xlplanner.model.words import day_name, money, number
from xlplanner.views.palette import Tone

Value = str | float | dt.date | dt.time | dt.timedelta | None


class Form(Enum):
    """How a column's values are formatted."""

    TEXT = auto()
    NUMBER = auto()
    MONEY = auto()
    SHARE = auto()
    DATE = auto()
    TIME = auto()
    MOMENT = auto()


class Column(NamedTuple):
    """A column's heading and format."""

    title: str
    form: Form = Form.TEXT
    group: str = ""  # a heading shared with its neighbours


class Marked(NamedTuple):
    """A value with a colour, or with a link to a cell."""

    value: Value
    tone: Tone | None = None
    link: Place | None = None


Entry = Value | Marked


@dataclass(frozen=True)
class Table:
    """Columns and rows, with an optional totals row, note and legend."""

    columns: Sequence[Column]
    rows: Sequence[Sequence[Entry]]
    total: Sequence[Entry] = ()
    note: str = ""
    legend: Sequence[Tone] = ()
    currency: str = ""

    def without_empty(self, titles: Collection[str]) -> "Table":
        """Drops those of the named columns that hold only blanks and zeros."""
        kept = [
            at
            for at, column in enumerate(self.columns)
            if column.title not in titles or any(marked(row[at]).value for row in self.rows)
        ]
        return self.pick(kept)

    def pieces(self, most: int) -> list["Table"]:
        """Splits the table for printing: each piece has the first column and `most` others."""
        others = range(1, len(self.columns))
        return [self.pick([0, *others[at : at + most]]) for at in range(0, len(others), most)]

    def pick(self, kept: Sequence[int]) -> "Table":
        """Returns a table of the columns at these indices, in this order."""
        return replace(
            self,
            columns=[self.columns[at] for at in kept],
            rows=[[row[at] for at in kept] for row in self.rows],
            total=self.total and [self.total[at] for at in kept],
        )


def marked(entry: Entry) -> Marked:
    """Returns an entry as a Marked, wrapping it if it is a plain value."""
    return entry if isinstance(entry, Marked) else Marked(entry)


def in_hours(minutes: float) -> float:
    """Returns minutes as hours, to two decimals."""
    return round(float(minutes) / 60, 2)


def time_of_day(minute: int) -> dt.time:
    """Returns the time on the clock at a minute of the period."""
    return dt.time(*divmod(minute % DAY, HOUR))


def written(value: Value, form: Form = Form.NUMBER, currency: str = "") -> str:
    """Returns a value as text for display."""
    if value is None or isinstance(value, str):
        return value or ""
    if isinstance(value, dt.timedelta):
        return "{:02}:{:02}".format(*divmod(value // dt.timedelta(minutes=1), 60))
    if isinstance(value, dt.datetime | dt.time):
        return f"{value.hour:02}:{value.minute:02}"
    if isinstance(value, dt.date):
        return day_name(value)
    if form is Form.MONEY:
        return money(value, currency)
    return f"{value:.1%}" if form is Form.SHARE else number(value)
