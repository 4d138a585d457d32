"""Reads the Dates sheet and Public holidays, which give names to sets of days."""

from xlplanner.model import Calendar, words
from xlplanner.workbook.inputs import layout
from xlplanner.workbook.inputs.book import Book
from xlplanner.workbook.inputs.dates import HOLIDAYS, Days, is_holidays, reach
from xlplanner.workbook.inputs.names import Names, is_blank, quoted
from xlplanner.workbook.inputs.sheets import DATES
from xlplanner.workbook.inputs.table import Grid, Row


def is_ours(grid: Grid) -> bool:
    """Whether a sheet is headed like Dates. Many have a Dates of their own."""
    if (header := layout.find_header(grid, DATES)) is None:
        return False
    known = layout.headings(DATES)
    heads = [cell for cell in grid[header] if not (is_blank(cell) or layout.is_remark(cell))]
    found = {column.name if (column := known.find(cell)) else None for cell in heads}
    # A template's own headings, in any case. It may have gained columns.
    if {"name", "day", "until"} <= {str(cell).strip().casefold() for cell in heads}:
        return True
    is_sure = "Until" in found or all(map(known.is_own, heads))
    return is_sure and None not in found and {"Name", "Day"} <= found


def read_names(book: Book) -> None:
    """Sets `book.day_names`, so that Day cells can be parsed before the period is known."""
    names = Names([HOLIDAYS] if "Public holidays" in book.settings.values else [])
    for row in book.table(DATES).rows:
        if row["Name"] and book.reads(DATES.column("Day"), row["Name"]):
            message = f"{quoted(row['Name'])} already means certain days. Choose another name."
            book.error(row.place("Name"), message)
        elif row["Name"]:
            names.add(_name(row))
    book.day_names = names


def read_days(book: Book) -> None:
    """Sets `book.named_days`, once the calendar is known."""
    calendar, near = book.calendar, reach(book.calendar)
    found: dict[str, set[int]] = {name: set() for name in book.day_names}
    if region := book.settings["Public holidays"]:
        years = range(calendar.date(near[0]).year, calendar.date(near[-1]).year + 1)
        found[HOLIDAYS] = {d for d in map(calendar.day, region.holidays(years)) if d in near}
    for row in book.table(DATES):
        if name := book.day_names.find(_name(row)):
            found[name].update(_days(book, row, calendar))
    book.named_days = found


def _name(row: Row) -> str:
    return HOLIDAYS if is_holidays(row["Name"]) else str(row["Name"])


def _days(book: Book, row: Row, calendar: Calendar) -> list[int]:
    cell: Days = row["Day"]
    near = reach(calendar)
    days = book.days(cell, near)
    if row["Until"]:
        last = calendar.day(row["Until"])
        if not cell.dates:
            days = [day for day in days if day <= last]
        elif len(cell.dates) > 1 or not cell.is_dates:
            book.error(row.place("Until"), "Type one date in Day and one in Until, or clear Until.")
        elif (first := calendar.day(min(cell.dates))) > last:
            message = f"Until is before Day, {words.day_name(min(cell.dates))}. Type the last date."
            book.error(row.place("Until"), message, "contradiction")
        else:
            days = [day for day in near if first <= day <= last]
    only: Days | None = row["Only on"]
    return sorted({*days} & {*book.days(only, near)}) if only else days
