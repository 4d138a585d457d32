"""Reads a list, which has a row for each person and day."""

import datetime as dt
import re
from collections.abc import Iterator
from itertools import islice, pairwise

from xlplanner.model.words import listed
from xlplanner.workbook.cells import letters
from xlplanner.workbook.inputs import layout
from xlplanner.workbook.inputs.day_tables.dating import Dating
from xlplanner.workbook.inputs.day_tables.found import DayTable, Entry, Known, Said, When
from xlplanner.workbook.inputs.day_tables.headers import Day, Header
from xlplanner.workbook.inputs.day_tables.headings import Caption, Heading, caption
from xlplanner.workbook.inputs.day_tables.list_columns import (
    NAMES,
    SAMPLE,
    VALUES,
    Listed,
    day_in,
    lone_day,
)
from xlplanner.workbook.inputs.day_tables.named_cells import people_in
from xlplanner.workbook.inputs.day_tables.parts import Part, combined
from xlplanner.workbook.inputs.day_tables.vocabulary import Role, is_away
from xlplanner.workbook.inputs.declare import CellError
from xlplanner.workbook.inputs.names import key, quoted, text
from xlplanner.workbook.inputs.table import Cells

LAYOUT = "a row for each person and day"
LONGEST_RUN = 366  # days from From to To


class ListReader:
    """Turns a list's rows into entries."""

    def __init__(self, found: Listed, known: Known, title: Caption | None) -> None:
        self.found, self.known, self.title = found, known, title
        self.table = DayTable(layout=LAYOUT)
        roles = found.roles
        self.names = [at for role in NAMES for at in roles if roles[at] is role]
        self.values = [at for at in roles if roles[at] in VALUES]
        self.body = [
            (row, cells)
            for row, cells in found.body
            if cells != found.top and not any(map(layout.is_total, islice(cells.values(), 2)))
        ]
        # Commas part several people if their number varies. Otherwise it is "Okafor, Ada".
        commas = {
            text(c[self.names[0]]).count(",") for _, c in self.body[:SAMPLE] if self.names[0] in c
        }
        self.has_several = bool(known.staff) or commas != {1}

    def read(self) -> DayTable:
        """Returns the table. A blank date or name continues the one above, where it leads."""
        found, table = self.found, self.table
        days = self._dates()
        is_by_person = found.dates is not None and self.names[0] < found.dates
        day: When | None = None
        name: object = None
        for row, cells in self.body:
            typed = self._name(cells)
            is_lone = len(set(map(key, cells.values()))) == 1
            if row in days or (found.dates in cells and not is_lone):
                day = days.get(row)
            name = typed or (name if is_by_person and row in days else None)
            if is_lone or not (name or cells.keys() & self.values):
                continue
            if not name:
                said = Said((row, self.names[0]), "This row names nobody, so was not read.")
                table.unread.append(said)
            elif day is None:
                at = found.dates or 0
                why = f"{quoted(cells[at])} is not a date" if found.dates in cells else "No date"
                table.faults.append(Said((row, at), f"{why}. Type one such as 2027-03-01."))
            else:
                table.entries += self._entries(row, cells, name, day)
        table.days = {entry.day for entry in table.entries}
        self._say_columns()
        return table

    def _name(self, cells: Cells) -> object:
        parts = [cells[at] for at in self.names if at in cells]
        return " ".join(map(text, parts)) if parts[1:] else next(iter(parts), None)

    def _entries(self, row: int, cells: Cells, name: object, day: When) -> Iterator[Entry]:
        roles = self.found.roles
        parts = [Part(cells[at], (row, at), roles[at].name) for at in self.values if at in cells]
        days = [day]
        if roles.get(self.found.dates or 0) is Role.START:  # From and To hold the dates
            times = [part for part in parts if roles[part.at[1]] in (Role.START, Role.END)]
            clocks = [part._replace(value=_clock(part.value)) for part in times]
            parts = [part for part in parts if part not in times]
            if any(part.value for part in clocks):
                parts += [part._replace(value=part.value or "00:00") for part in clocks]
            else:
                days = _run(day, day_in(times[-1].value, self.known) if times else None)
        at = parts[0].at if parts else (row, self.names[0])
        try:
            is_bare = not any(roles[at] not in (Role.START, Role.END) for at in self.values)
            value = (
                combined(parts)[0]
                if parts or not (is_bare and (days[1:] or not self.values))
                else "Work"
            )
        except CellError as error:
            self.table.faults.append(Said(at, str(error)))
            return
        group = next((text(cells.get(at)) for at in roles if roles[at] is Role.GROUP), "")
        is_listed = self.has_several and isinstance(name, str)
        for person, beside in people_in(name, self.known) if is_listed else [(text(name), "")]:
            if group:
                self.table.groups.setdefault(person, group)
            said = beside if is_away(beside) else value
            yield from (Entry(person, each, said, at, (row, self.names[0])) for each in days)

    def _dates(self) -> dict[int, When]:
        """Returns the day of each row that gives one."""
        found, known = self.found, self.known
        heads = {
            row: head
            for row, cells in self.body
            if (
                head := lone_day(cells, known)
                or day_in(cells.get(found.dates or 0) if found.dates is not None else None, known)
            )
        }
        first_rows = {head: row for row, head in reversed(heads.items())}
        distinct = list(dict.fromkeys(heads.values()))
        if not any(head.is_dated for head in distinct):
            distinct.sort(key=lambda h: ((h.readings[0].weekday or 0) - known.near.weekday()) % 7)
        elif not all(len(head.readings) == 1 and head.readings[0].year for head in distinct):
            distinct = _in_order(distinct)
        header = Header([], [Day(head, found.dates or 0, [first_rows[head]]) for head in distinct])
        titles = (caption([*cells.values()], known.day_first) for _, cells in found.above[::-1])
        # The dates run down, and need not be in order.
        said = DayTable(guesses=self.table.guesses, faults=self.table.faults, is_turned=True)
        dating = Dating(known, said, self.title, is_in_order=False)
        days = dating.days(header, list(filter(None, titles)), is_later=False) if distinct else []
        meant = dict(zip(distinct, days, strict=True))
        return {row: day for row, head in heads.items() if (day := meant[head])}

    def _say_columns(self) -> None:
        """Notes the columns that were told by their cells, and those that were not read."""
        found, table = self.found, self.table
        row = found.above[-1][0] if found.top else 0
        if found.is_guessed:
            each = (
                f"{letters(at)} as {role.name.title()}" for at, role in sorted(found.roles.items())
            )
            table.guesses.append(
                Said(None, f"Its columns were read by their cells: {listed(each)}.")
            )
        unread = [
            at
            for at in sorted({at for _, cells in self.body if len(cells) > 1 for at in cells})
            if found.roles.get(at, Role.BREAK) is Role.BREAK
            and not layout.is_remark(found.top.get(at))
        ]
        if unread:
            names = listed(
                quoted(found.top[at]) if at in found.top else letters(at) for at in unread
            )
            message = f"Not read, as no such column is known: {names}."
            table.unread.append(Said((row, unread[0]), message))


def _clock(cell: object) -> object:
    """Returns the time in a cell that has a date too; None if that is all it has."""
    if isinstance(cell, str):
        found = re.search(r"(?i)\d\d?:\d\d(:\d\d)?( ?[ap]m)?$", cell.strip())
        return found and found[0]
    if isinstance(cell, dt.datetime):
        return cell.time() if cell.time() != dt.time() else None
    return cell if isinstance(cell, dt.time) else None


def _run(first: When, until: Heading | None) -> list[When]:
    """Returns the days from one to the nearest later date that a heading could mean."""
    if not (until and isinstance(first, dt.date)):
        return [first]
    days = [first + dt.timedelta(days=n) for n in range(LONGEST_RUN)]
    ends = {(reading.month, reading.day) for reading in until.readings}
    return [*days[: next((n for n, d in enumerate(days) if (d.month, d.day) in ends), 0) + 1]]


def _in_order(heads: list[Heading]) -> list[Heading]:
    """Returns partial dates in order. A list that goes person by person has them jumbled."""
    orders = []
    for turn in (0, -1):  # day first, or month first
        keys = {head: [n or 0 for n in head.readings[turn][:3]] for head in heads}
        ordered = sorted(heads, key=keys.__getitem__)
        days = [
            372 * year + 31 * month + day for year, month, day in map(keys.__getitem__, ordered)
        ]
        year, month, _ = keys[heads[0]]
        # With no year or no month they go round, so they start after the longest gap.
        wrap = 10**6 if year else days[0] + (372 if month else 31) - days[-1]
        gaps = [wrap, *(later - day for day, later in pairwise(days))]
        start = gaps.index(max(gaps)) if max(gaps) > 3 else ordered.index(heads[0])
        orders.append((sum(gaps) - max(gaps), -turn, ordered[start:] + ordered[:start]))
    return min(orders)[2]
