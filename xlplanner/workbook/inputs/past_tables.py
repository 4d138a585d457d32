"""Turns Past shifts into its usual list, where it is kept as a table of people by days."""

import datetime as dt
from collections.abc import Iterator
from contextlib import suppress

from xlplanner.model import DAY, Place, PlanKind, Problem, words
from xlplanner.model.edits import Edit
from xlplanner.model.roster import parts_of
from xlplanner.model.workload import usual_day
from xlplanner.workbook.cells import address
from xlplanner.workbook.inputs import codes, own_tables, parts
from xlplanner.workbook.inputs.book import Book
from xlplanner.workbook.inputs.day_tables import Entry
from xlplanner.workbook.inputs.declare import CellError
from xlplanner.workbook.inputs.names import Names
from xlplanner.workbook.inputs.own_rosters import RosterCells
from xlplanner.workbook.inputs.rows import defaults
from xlplanner.workbook.inputs.sheets import HISTORY
from xlplanner.workbook.inputs.table import Row, Table


def past_shifts(book: Book, problem: Problem) -> Table:
    """Returns Past shifts as rows with its declared columns, whichever layout the sheet has."""
    title, own = book.title(HISTORY), codes.Codes(book)
    known = own_tables.known_to(book, problem, own)
    known.is_past = True
    found = own_tables.as_grid(book.grid(HISTORY), title, HISTORY, known)
    if found is None:
        if problem.shift_types:
            duties = Names([*(named.name for named in problem.duty_types), "off"])
            own.spell_out(HISTORY, "Shift", lambda cell: bool(duties.find(cell)))
            own.ask(words.listed([*duties, "Leave", codes.NOTHING], "or"))
        return book.table(HISTORY)
    own_tables.report(book, title, found)
    table = book.keep(Table(HISTORY, title, defaults=defaults(HISTORY.columns)))
    filled = [entry for entry in found.entries if entry.value is not None]
    cells = RosterCells(book, problem, title, filled, is_drawn=False)
    later = []
    for entry in filled:
        assert isinstance(entry.day, dt.date)
        places = dict.fromkeys((column.name for column in HISTORY.columns), entry.at)
        places["Name"] = entry.name_at
        if (day := book.calendar.day(entry.day)) >= 0:
            later.append(entry)
            continue
        for values in _rows(problem, cells, entry, day) if known.staff.find(entry.name) else [{}]:
            values |= {"Name": entry.name, "Date": entry.day}
            table.rows.append(Row(table, entry.at[0], values, cells=places))
    cells.report()
    if later and not book.provisional:
        message = "This day and any later ones are not before the Start date, so were not read."
        first = min(later, key=lambda entry: str(entry.day))
        book.note(Place(title, address(*first.at)), message, "unread")
    return table


def _rows(
    problem: Problem, cells: RosterCells, entry: Entry, day: int
) -> Iterator[dict[str, object]]:
    """Yields the values of a row for an entry's shift, and of one for its on-call duty."""
    if problem.kind is PlanKind.NAMED and not cells.knows(entry, day):
        with suppress(CellError):  # what was worked need not have been one of today's shifts
            times = parts.TIMES.parse(cells.afternoons.settled(entry.value, day))
            if times[1] is not None:
                yield {"Time": times}
                return
    if not (found := cells.read(entry, day)):
        return
    edit = found[0]
    if edit.call:
        yield {"Shift": edit.call}
    if edit.works:
        activity = edit.activities[-1] if edit.activities else None  # the last may run on
        yield {"Shift": edit.shift, "Activity": activity, **_length(problem, edit)}


def _length(problem: Problem, edit: Edit) -> dict[str, object]:
    if edit.span:
        spans = (words.times(start % DAY, end) for start, end in parts_of(edit.span, edit.gaps))
        return {"Time": parts.TIMES.parse(", ".join(spans))}
    if edit.shift:
        return {}
    return {"Hours": edit.minutes or usual_day(problem.person(edit.person).contract)}
