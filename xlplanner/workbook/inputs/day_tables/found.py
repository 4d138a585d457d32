"""What the reader of people-by-days tables is told, and what it returns."""

import datetime as dt
import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from xlplanner.model import Place
from xlplanner.workbook.cells import address
from xlplanner.workbook.inputs.dates import Days
from xlplanner.workbook.inputs.names import LONGEST_NAME, Names, plain, text
from xlplanner.workbook.inputs.table import Position

When = dt.date | Days


@dataclass
class Known:
    """What is known before a sheet is read. With no staff, names are told by their shape."""

    near: dt.date  # settles the month or year where the sheet gives none
    staff: Names = field(default_factory=Names)
    duties: Names = field(default_factory=Names)  # named shifts, posts, activities and codes
    day_first: bool | None = None
    date_offset: int = 0  # for serial numbers in the 1904 date system
    is_past: bool = False  # weekdays alone end before `near`, and do not start on it
    is_next: bool = False  # weekdays alone start on or after `near`, and never around it
    is_exact: bool = False  # names are spelt as on Staff, so a short form is someone else
    as_days: Callable[[object], Days | None] | None = None  # if weekdays may mean every week
    _people: dict[str, str | None] = field(default_factory=dict)

    def person(self, cell: object) -> str | None:
        """Returns who on the staff is meant: by name, or as the only one with such a short form."""
        if (found := self.staff.find(cell)) or self.is_exact:
            return found
        if not isinstance(cell, str) or len(cell) > LONGEST_NAME or self.duties.find(cell):
            return None
        if cell not in self._people:
            fitting = self._fitting(re.sub(r"\(.*?\)|[*?]", "", text(cell)).strip())
            self._people[cell] = fitting[0] if len(fitting) == 1 else None
        return self._people[cell]

    def _fitting(self, typed: str) -> list[str]:
        """Returns those whom "Ada", "Ada O.", "Okafor, Ada" or "AO" could mean."""
        if found := self.staff.find(typed):
            return [found]
        words = _words(typed)
        longest = max(words, key=len, default="")
        fitting = [
            name for name in self._by_word.get(longest, ()) if _shortens(words, _words(name))
        ]
        return fitting or (self._by_word.get(f"{''.join(words)}.", []) if typed.isupper() else [])

    @cached_property
    def _by_word(self) -> dict[str, list[str]]:
        """The staff by each word of their names, and by their initials with a full stop."""
        found = defaultdict(list)
        for name in self.staff:
            words = _words(name)
            initials = ["".join(word[0] for word in words) + "."] if words[1:] else []
            for word in {*(word for word in words if len(word) > 1), *initials}:
                found[word].append(name)
        return found


def _words(name: str) -> list[str]:
    return re.findall(r"[^\W_]+", plain(name))


def _shortens(typed: list[str], full: list[str]) -> bool:
    """Whether each typed word is a different word of the full name, or its initial."""
    for word in sorted(typed, key=len, reverse=True):
        if (same := next((w for w in full if word in (w, w[0])), None)) is None:
            return False
        full.remove(same)
    return True


class Entry(NamedTuple):
    """What a table says of one person's day. Positions are the sheet's own, counted from 0."""

    name: str  # as on Staff, or else as the sheet spells it
    day: When
    value: object  # None for a blank; text such as "09:00-13:00" if it took several cells
    at: Position
    name_at: Position
    is_heading: bool = False  # the value is a duty's heading, and the cell held the name
    only: str = ""  # the part of the day, such as AM, where a mark is under just some parts


class Said(NamedTuple):
    """A sentence about a cell, or with no position about the sheet."""

    at: Position | None
    message: str

    def place(self, title: str) -> Place:
        """Returns where it belongs, on a sheet with this title."""
        return Place(title, self.at and address(*self.at))


@dataclass
class DayTable:
    """A sheet's entries, with all that was guessed, left unread or found wrong."""

    entries: list[Entry] = field(default_factory=list)
    layout: str = ""  # finishes the sentence "It was read with ..."
    guesses: list[Said] = field(default_factory=list)
    unread: list[Said] = field(default_factory=list)
    faults: list[Said] = field(default_factory=list)
    days: set[When] = field(default_factory=set)  # all that it has a heading for
    groups: dict[str, str] = field(default_factory=dict)  # by name, from sections or a column
    is_turned: bool = False  # days run down, so rows and columns are swapped while it is read

    def at(self, row: int, column: int) -> Position:
        """Returns the sheet's own position of a cell."""
        return (column, row) if self.is_turned else (row, column)

    def cell(self, row: int, column: int) -> str:
        """Returns the sheet's own address of a cell."""
        return address(*self.at(row, column))

    @property
    def line(self) -> str:
        """What the sheet has one of for each person or duty: a row or a column."""
        return "column" if self.is_turned else "row"

    @property
    def cross_line(self) -> str:
        """What the sheet has one of for each day: a column or a row."""
        return "row" if self.is_turned else "column"
