"""Reads a table of people by days, in whichever layout a manager keeps it.

Roster, Availability, Requests and Past shifts all come through `read`. It finds whose each cell is,
and for which day. What the cell means is left to the caller. A table whose days run down is turned
on its side first, so the rest of this package speaks of days across.
"""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from itertools import islice

from xlplanner.model.words import listed
from xlplanner.workbook.cells import Formula, address
from xlplanner.workbook.inputs import layout
from xlplanner.workbook.inputs.day_tables import by_duty, by_person, lists, periods
from xlplanner.workbook.inputs.day_tables.blocks import (
    Block,
    blocks_of,
    has_names_in_cells,
    report_unread,
)
from xlplanner.workbook.inputs.day_tables.dating import Dating
from xlplanner.workbook.inputs.day_tables.found import DayTable, Entry, Known, Said, When
from xlplanner.workbook.inputs.day_tables.headers import find_headers
from xlplanner.workbook.inputs.day_tables.headings import Caption, caption, heading
from xlplanner.workbook.inputs.day_tables.list_columns import find_list
from xlplanner.workbook.inputs.day_tables.parts import joined
from xlplanner.workbook.inputs.day_tables.vocabulary import is_away, is_nobody, is_number
from xlplanner.workbook.inputs.names import Names, key, quoted
from xlplanner.workbook.inputs.table import Body, Cells, Grid

__all__ = ["DayTable", "Entry", "Known", "Said", "read"]

USUAL = "days across, and a row for each person"
_LAYOUTS = {
    (False, False): USUAL,
    (True, False): "days down, and a column for each person",
    (False, True): "days across, a row for each duty, and names in the cells",
    (True, True): "days down, a column for each duty, and names in the cells",
}


def read(grid: Grid, title: str, known: Known, may_be_list: bool = True) -> DayTable:
    """Returns what a sheet says of each person and day. With no table, its `layout` is empty."""
    rows = list(layout.filled_rows(grid))
    named = caption([title], known.day_first)
    if may_be_list and (found := find_list(rows, known)):
        table = lists.ListReader(found, known, named).read()
    else:
        table = _read_grid(rows, title, known, named, is_turned=False)
        if not known.is_exact and 2 * _size(table, known)[2] < sum(len(cells) for _, cells in rows):
            turned = _read_grid(_turned(rows), title, known, named, is_turned=True)
            table = max(table, turned, key=lambda each: _size(each, known))
    _name_people(table, known)
    if (table.faults or len(table.days) < 2) and (cause := _unsaved_formulas(rows)):
        table.faults = [cause]
    table.guesses = list(dict.fromkeys(table.guesses))
    table.faults = list(dict.fromkeys(table.faults))
    table.unread = list({said.message: said for said in table.unread[::-1]}.values())[::-1]
    return table


def _unsaved_formulas(rows: Body) -> Said | None:
    """Returns a fault for formulas with no result, which may be the dates. Totals do not matter."""
    found = [
        Said((index, at), cell)
        for index, cells in rows[: layout.HEADER_WITHIN]
        for at, cell in cells.items()
        if isinstance(cell, Formula) and not re.search("(?i)sum|count|total|average", cell)
    ]
    if len(found) < 2:
        return None
    message = f"{quoted(found[0].message)} is a formula whose result was never saved."
    return Said(found[0].at, f"{message} Open the workbook in Excel and save it.")


def _size(table: DayTable, known: Known) -> tuple[int, bool, int, int]:
    """Returns how much was read: the staff's cells, whether several days, all cells, and days."""
    names = {entry.name for entry in table.entries}
    days = {name for name in names if heading(name) and not known.staff.find(name)}
    filled = [e.name for e in table.entries if e.value is not None and e.name not in days]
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
    headers = [
        part
        for header in find_headers(rows, title, known)
        for part in periods.by_period(header, known)
    ]
    later = list(periods.are_later(headers))
    dating = Dating(known, table, named, 1 + sum(later))
    found = [
        list(
            blocks_of(
                header,
                dating.days(header, periods.captions(header, known, is_turned), is_later),
                known,
            )
        )
        for header, is_later in zip(headers, later, strict=True)
    ]
    blocks: list[Block] = [block for blocks in found for block in blocks if block.days]
    if not blocks:
        return table
    for block in blocks:
        periods.whole_weeks(block, table)
    in_cells = has_names_in_cells(blocks)
    table.layout = _LAYOUTS[is_turned, in_cells]
    table.days = {when for block in blocks for _, when in block.days}
    read_block = by_duty.read_duties if in_cells else by_person.read_people
    for blocks in found:
        before = len(table.entries)
        used = {at for block in blocks for at in read_block(block, table)}
        if _are_totals(table.entries[before:], islice(table.entries, before)):
            message = (
                "This block has only figures, for days given earlier. It was taken for totals."
            )
            table.unread.append(Said(table.entries[before].at, message))
            del table.entries[before:]
        report_unread(blocks, used, replace(table, entries=table.entries[before:]))
    return table


def _are_totals(block: list[Entry], earlier: Iterable[Entry]) -> bool:
    """Whether a block gives just hours, for people and days that an earlier one gave shifts."""
    figures = [entry for entry in block if entry.value is not None]
    if not (figures and all(is_number(entry.value) for entry in figures)):
        return False
    worded = {(e.name, e.day) for e in earlier if e.value is not None and not is_number(e.value)}
    return any((entry.name, entry.day) in worded for entry in figures)


def _name_people(table: DayTable, known: Known) -> None:
    """Spells each name as Staff does, and leaves one entry for each person and day."""
    odd = {name for name in {entry.name for entry in table.entries} if not known.staff.find(name)}
    odd = {n for n in odd if is_nobody(n) or layout.is_total(n) or key(n) == "name"}
    for entry in (entry for entry in table.entries if entry.name in odd):
        table.unread.append(Said(entry.name_at, f"{quoted(entry.name)} was taken as a remark."))
    table.entries = [entry for entry in table.entries if entry.name not in odd]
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
        is_list = table.layout == lists.LAYOUT
        if (first.is_heading or is_list) and not any(is_away(entry.value) for entry in filled):
            first = first._replace(value=joined([entry.value for entry in filled]))
        else:
            other = next(entry for entry in filled if key(entry.value) != key(first.value))
            both = f"{quoted(other.value)} here, and {quoted(first.value)} in {address(*first.at)}"
            table.faults.append(
                Said(other.at, f"{name} has two cells for this day: {both}. Keep one.")
            )
    return first if first.name == name else first._replace(name=name)
