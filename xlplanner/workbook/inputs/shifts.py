"""Reads Breaks and Shifts, and the settings that shape a shift."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from xlplanner.model import BreakRule, ShiftShape, ShiftType, words
from xlplanner.model.roster import gaps_between
from xlplanner.workbook.inputs.book import Book
from xlplanner.workbook.inputs.names import Names, quoted
from xlplanner.workbook.inputs.overlaps import window_of
from xlplanner.workbook.inputs.people import distinct
from xlplanner.workbook.inputs.sheets import BREAKS, COVER, SHIFTS
from xlplanner.workbook.inputs.table import Row
from xlplanner.workbook.limits import MOST_ACTIVITIES, MOST_BREAKS


def read_shape(book: Book) -> ShiftShape:
    """Returns the steps, handover and breaks that every shift must keep to."""
    settings = book.settings
    interval = book.calendar.interval
    for name in ("Start step", "Length step"):
        if (settings[name] or 0) % interval and not book.provisional:
            message = f"{name} must be a multiple of the Interval, which is {interval} minutes."
            book.error(settings.place(name), f"{message} Change one of them.", "interval")
    return ShiftShape(
        shortest_activity=settings["Shortest activity"],
        start_step=settings["Start step"],
        length_step=settings["Length step"],
        handover=settings["Handover"],
        breaks=tuple(_breaks(book)),
    )


def _breaks(book: Book) -> Iterator[BreakRule]:
    table = book.table(BREAKS)
    names = Names()
    if len(table.rows) > MOST_BREAKS:
        book.refuse(table.place(), f"There are {len(table.rows):,} breaks", MOST_BREAKS)
    seen: dict[tuple[object, ...], Row] = {}
    counts: Counter[str] = Counter()
    for row in table:
        rule = tuple(
            row[n] for n in ("Minutes", "Shifts longer than", "Earliest", "Latest", "Paid")
        )
        name = names.add(row["Break"])
        if (first := seen.setdefault((name, *rule), row)) is not row:
            message = f"This row repeats the one at {first.place().cell}. Remove it, or for a"
            book.error(row.place(), f"{message} second break give it another name.", "duplicate")
        if row["Latest"] is not None and row["Latest"] < row["Earliest"]:
            message = (
                "Latest is before Earliest. Type both as hours into the shift, such as 3 and 5."
            )
            book.error(row.place("Latest"), message, "contradiction")
        counts[name] += 1  # a break is known by its name, so a second Rest becomes Rest (2)
        yield BreakRule(name if counts[name] == 1 else f"{name} ({counts[name]})", *rule)


def has_named_shifts(book: Book, row: Row, column: str, shifts: Names) -> bool:
    """Whether there are any named shifts. If not, the cell that names one is reported."""
    if not shifts:
        message = f"{quoted(row[column])} names a shift, but this plan has no named shifts."
        instead = "Type From and To in its place" if row.table.sheet is COVER else "Clear the cell"
        remedy = f"{instead}, or list the shifts on the Shifts sheet."
        book.error(row.place(column), f"{message} {remedy}", "unknown_name")
    return bool(shifts)


def shifts_in(book: Book, row: Row, column: str, shifts: Names) -> list[str] | None:
    """The named shifts that a cell lists; None if it is in error."""
    if row[column] is None:
        return []
    if not has_named_shifts(book, row, column, shifts):
        return None
    listed = shifts.split(row[column]) or [row[column]]
    found = [book.find(shifts, name, row, column, "on Shifts") for name in listed]
    return None if None in found else list(dict.fromkeys(filter(None, found)))


def read_shift_types(book: Book) -> tuple[ShiftType, ...]:
    """Returns the named shifts and on-call duties on Shifts."""
    table = book.table(SHIFTS)
    if len(table.rows) > MOST_ACTIVITIES:
        book.refuse(table.place(), f"There are {len(table.rows):,} shifts", MOST_ACTIVITIES)
    rows = distinct(book, table, "Shift")
    names = Names(rows)
    types = []
    for name, row in rows.items():
        times = window_of(book, row, "Start", "End")
        begins, ends = row["Time"] or (row["Start"], row["End"])
        if row.ok and times and begins is not None and ends is None and row["Hours"]:
            times = (times[0], times[0] + row["Hours"])
        elif row.ok and (begins is None) != (ends is None):
            blank = "End" if ends is None else "Start"
            book.error(row.place(blank), f"{blank} is blank. Type a time such as 15:00.", "blank")
        elif row.ok and not times and row["Hours"] is None and not row["On call"]:
            message = f"{quoted(name)} has no length. Give it a Start and an End, or Hours."
            book.error(row.place("Start"), message, "blank")
        start, end = times or (None, None)
        barred = frozenset(shifts_in(book, row, "Cannot be followed by", names) or ())
        place = row.place("Cannot be followed by")
        named = ShiftType(name, start, end, row["Hours"], barred, row["Colour"], place)
        types.append(_as_call(book, row, named) if row["On call"] else _split(book, row, named))
    return tuple(types)


def _split(book: Book, row: Row, named: ShiftType) -> ShiftType:
    """The shift with the gaps between any parts in its Time."""
    gaps = gaps_between(row["Time"].parts) if row["Time"] else ()
    if gaps and (named.start, named.end) != row["Time"]:
        book.error(row.place("Time"), "Start and End differ from Time. Clear them, or Time.")
    return replace(named, gaps=gaps)


def _as_call(book: Book, row: Row, named: ShiftType) -> ShiftType:
    if row["Time"] and row["Time"].parts[1:]:
        book.error(row.place("Time"), "An on-call duty has no parts. Type one range of times.")
    minutes = named.minutes
    if minutes is None:
        minutes = (named.end or 0) - (named.start or 0)
        message = f"{quoted(named.name)} has no Hours, so it is paid {words.hours(minutes)}."
        book.note(row.place("Hours"), f"{message} Type the hours that it is paid, or 0.")
    return replace(named, minutes=minutes, on_call=True)
