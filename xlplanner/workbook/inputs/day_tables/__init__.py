"""Reads a table of people by days, in whichever layout a manager keeps it.

Roster, Availability, Requests and Past shifts all come through `read`. It finds whose each cell is,
and for which day. What the cell means is left to the caller. A table whose days run down is turned
on its side first, so the rest of this package speaks of days across.
"""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from xlplanner.model import Place
from xlplanner.model.words import listed
from xlplanner.workbook.cells import address
from xlplanner.workbook.inputs import layout
from xlplanner.workbook.inputs.day_tables import by_duty, by_person
from xlplanner.workbook.inputs.day_tables.blocks import (
    Block,
    blocks_of,
    has_names_in_cells,
    report_unread,
)
from xlplanner.workbook.inputs.day_tables.dating import Dating
from xlplanner.workbook.inputs.day_tables.found import DayTable, Entry, Known, Said, When
from xlplanner.workbook.inputs.day_tables.headers import Header, find_headers
from xlplanner.workbook.inputs.day_tables.headings import Caption, caption, heading
from xlplanner.workbook.inputs.day_tables.lists import read_list
from xlplanner.workbook.inputs.day_tables.parts import joined
from xlplanner.workbook.inputs.day_tables.vocabulary import is_away
from xlplanner.workbook.inputs.names import Names, key, quoted, text
from xlplanner.workbook.inputs.table import Body, Cells, Grid
from xlplanner.workbook.limits import MOST_DAYS, too_large

__all__ = ["DayTable", "Entry", "Known", "Said", "read"]

MOST_HEADINGS = 4 * MOST_DAYS  # a sheet may hold earlier years too
USUAL = "days across, and a row for each person"
_LAYOUTS = {
    (False, False): USUAL,
    (True, False): "days down, and a column for each person",
    (False, True): "days across, a row for each duty, and names in the cells",
    (True, True): "days down, a column for each duty, and names in the cells",
}


def read(grid: Grid, title: str, known: Known, lists: bool = True) -> DayTable:
    """Returns what a sheet says of each person and day. With no table, its `layout` is empty."""
    rows = list(layout.filled_rows(grid))
    named = caption([title], known.day_first)
    table = read_list(rows, known, named) if lists else None
    if table is None:
        table = _read_grid(rows, title, known, named, is_turned=False)
        if 2 * _size(table, known)[2] < sum(len(cells) for _, cells in rows):
            turned = _read_grid(_turned(rows), title, known, named, is_turned=True)
            table = max(table, turned, key=lambda found: _size(found, known))
    _name_people(table, known)
    for said in (table.guesses, table.unread, table.faults):
        said[:] = {
            each.message if said is table.unread else each: each for each in said[::-1]
        }.values()
        said.reverse()
    return table


def _size(table: DayTable, known: Known) -> tuple[int, bool, int, int]:
    """Returns how much was read: the staff's cells, whether several days, all cells, and days."""
    filled = [entry.name for entry in table.entries if entry.value is not None]
    staff = {name for name in set(filled) if known.person(name)}
    is_wide = bool(filled) and len(table.days) > 1
    return sum(name in staff for name in filled), is_wide, len(filled), len(table.days)


def _turned(rows: Body) -> Body:
    columns: dict[int, Cells] = defaultdict(dict)
    for index, cells in rows:
        for at, cell in cells.items():
            columns[at][index] = cell
    return sorted(columns.items())


def _read_grid(
    rows: Body, title: str, known: Known, named: Caption | None, is_turned: bool
) -> DayTable:
    table = DayTable(is_turned=is_turned)
    headers = [part for header in find_headers(rows, known) for part in _by_week(header, known)]
    if (days := sum(len(header.days) for header in headers)) > 10 * MOST_HEADINGS or any(
        len(header.days) > MOST_HEADINGS for header in headers
    ):
        raise too_large(f"This sheet has {days:,} days", MOST_HEADINGS, Place(title))
    later = list(_are_later(headers))
    dating = Dating(known, table, named, 1 + sum(later))
    found = [
        list(
            blocks_of(
                header, dating.days(header, _captions(header, known, is_turned), is_later), known
            )
        )
        for header, is_later in zip(headers, later, strict=True)
    ]
    blocks: list[Block] = [block for blocks in found for block in blocks if block.days]
    if not blocks:
        return table
    in_cells = has_names_in_cells(blocks)
    table.layout = _LAYOUTS[is_turned, in_cells]
    table.days = {when for block in blocks for _, when in block.days}
    read_block = by_duty.read_duties if in_cells else by_person.read_people
    for blocks in found:
        before = len(table.entries)
        used = {at for block in blocks for at in read_block(block, table)}
        report_unread(blocks, used, replace(table, entries=table.entries[before:]))
    return table


def _by_week(header: Header, known: Known) -> Iterator[Header]:
    """Yields a header for each week, where weekdays run across and weeks' dates down the side."""
    if any(day.heading.is_dated for day in header.days):
        yield header
        return
    for column in sorted({at for _, cells in header.body[:3] for at in cells if at < header.first}):
        dates = {index: _week(cells.get(column), known) for index, cells in header.body}
        given = [date for date in dates.values() if date]
        is_headed = any(_is_week_heading(cell) for cell in header.over(column))
        is_weekly = len(set(given)) > 1 and all((date - given[0]).days % 7 == 0 for date in given)
        if not (
            given and (is_headed or (is_weekly and (max(given) - min(given)).days < 7 * len(given)))
        ):
            continue
        weeks: dict[dt.date, Header] = {}
        date = given[0]
        for index, cells in header.body:
            date = dates[index] or date
            words = " ".join(map(text, ["week", *header.over(column), date]))
            week = weeks.setdefault(date, replace(header, above=[(0, {0: words})], body=[]))
            if rest := {at: cell for at, cell in cells.items() if at != column}:
                week.body.append((index, rest))
        yield from weeks.values()
        return
    yield header


def _is_week_heading(cell: object) -> bool:
    return key(cell).startswith(("week", "w/c", "wc", "w/e", "wk"))


def _week(cell: object, known: Known) -> dt.date | None:
    """Returns the whole date in a cell such as "w/c 1 March 2027"."""
    head = heading(cell, known.day_first, known.date_offset)
    said = head or (caption([cell], known.day_first) if isinstance(cell, str) else None)
    year, month, day, _ = said.readings[0] if said and len(said.readings) == 1 else (None,) * 4
    return dt.date(year, month, day) if year and month and day else None


def _are_later(headers: list[Header]) -> Iterator[bool]:
    """Yields whether each block is for later days than the last, and not for other people."""
    seen: set[str] = set()
    for number, header in enumerate(headers):
        labels = {
            key(cell)
            for _, cells in header.body
            if max(cells) >= header.first
            for at, cell in cells.items()
            if at < header.first and not layout.is_remark(cell)
        }
        is_later = number > 0 and 2 * len(labels & seen) >= min(len(labels), len(seen))
        seen = labels if is_later else seen | labels
        yield is_later


def _captions(header: Header, known: Known, is_turned: bool) -> list[Caption]:
    """Returns what the titles say of a header's dates, the nearest first."""
    days = {at for day in header.days for at in day.columns}
    lines = [[c for at, c in cells.items() if at not in days] for _, cells in header.rows]
    lines += [list(cells.values()) for _, cells in header.above[: -layout.HEADER_WITHIN : -1]]
    if is_turned:  # the titles now stand beside the names
        for column in range(min(header.first, layout.HEADER_WITHIN) - 1, -1, -1):
            cells = [c[column] for _, c in header.rows + header.body if column in c]
            if len(set(map(text, cells))) < 3 or any(text(c)[-4:].isdigit() for c in cells):
                lines.append([cell for cell in cells if not known.staff.find(cell)])
    return [found for line in lines if (found := caption(line, known.day_first))]


def _name_people(table: DayTable, known: Known) -> None:
    """Spells each name as Staff does, and leaves one entry for each person and day."""
    names = Names()
    spelt: dict[str, str] = {}
    short = []
    for entry in table.entries:
        if entry.name not in spelt:
            spelt[entry.name] = known.person(entry.name) or names.add(entry.name)
            if known.person(entry.name) and not known.staff.find(entry.name):
                short.append((entry.name_at, f"{quoted(entry.name)} as {spelt[entry.name]}"))
    if short:
        message = f"These names were read as on Staff: {listed(said for _, said in short)}."
        table.guesses.append(Said(short[0][0], message))
    table.groups = {spelt.get(name, name): group for name, group in table.groups.items()}
    days: dict[tuple[str, When], list[Entry]] = defaultdict(list)
    for entry in table.entries:
        days[spelt[entry.name], entry.day].append(entry)
    table.entries = [_one(table, name, entries) for (name, _), entries in days.items()]


def _one(table: DayTable, name: str, entries: list[Entry]) -> Entry:
    """Returns one entry for all that is said of a person's day."""
    filled = [entry for entry in entries if entry.value is not None] if entries[1:] else entries
    first = (filled or entries)[0]
    if len(filled) > 1 and len({key(entry.value) for entry in filled}) > 1:
        is_list = table.layout not in _LAYOUTS.values()
        if (first.is_heading or is_list) and not any(is_away(entry.value) for entry in filled):
            first = first._replace(value=joined([entry.value for entry in filled]))
        else:
            other = next(entry for entry in filled if key(entry.value) != key(first.value))
            both = f"{quoted(other.value)} here, and {quoted(first.value)} in {address(*first.at)}"
            table.faults.append(
                Said(other.at, f"{name} has two cells for this day: {both}. Keep one.")
            )
    return first if first.name == name else first._replace(name=name)
