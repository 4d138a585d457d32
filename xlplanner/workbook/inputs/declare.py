"""The classes that declare input sheets, for the reader, the templates and the reference page."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any


class CellError(ValueError):
    """A cell that cannot be read. With a message, that says why and what to type instead."""


@dataclass(frozen=True, eq=False)
class CellType:
    """A type of cell value: how it is parsed, described and formatted."""

    name: str  # for the reference page
    parse: Callable[[Any], Any]  # never given a blank; raises CellError
    wanted: str  # finishes the sentence "Type ..."
    format: str = "General"
    choices: tuple[str, ...] = ()  # for a drop-down
    dated: bool = False  # may hold dates, whose order of day and month needs settling
    takes_names: bool = False  # a Day cell, which may hold names from Dates


@dataclass(frozen=True, eq=False)
class Column:
    """A column of a sheet, or a row of Settings."""

    name: str
    type: CellType
    help: str
    synonyms: tuple[str, ...] = ()
    default: object = None  # what a blank stands for, as a user would type it
    required: bool = False
    carries: bool = False  # a blank continues the cell above
    lists: tuple[str, ...] = ()  # sheets whose first column fills the drop-down
    suggests: tuple[str, ...] = ()  # further choices for the drop-down, if no sheet fills it
    folded: bool = False  # seldom needed, so a template tucks it away unless it is used


@dataclass(frozen=True, eq=False)
class Sheet:
    """An input sheet: its name, help text and columns."""

    name: str
    help: str
    columns: tuple[Column, ...]
    synonyms: tuple[str, ...] = ()
    others: Column | None = None  # what every further column holds: one for each activity
    strict: bool = False  # a filled column that is not read is an error, and not a note

    def column(self, name: str) -> Column:
        """Returns the column with this name."""
        return next(column for column in self.columns if column.name == name)
