"""Reads the Demand sheet."""

import re
from collections.abc import Sequence

import numpy as np

from xlplanner.model import Demand
from xlplanner.workbook.inputs.book import Book
from xlplanner.workbook.inputs.names import Names, quoted
from xlplanner.workbook.inputs.overlaps import RowsBySlot, fill_times
from xlplanner.workbook.inputs.table import Row, Table
from xlplanner.workbook.limits import MOST_ACTIVITIES, MOST_SLOTS

_MAX = re.compile(r"(?i)(.+?)[ _-]+\(?max(?:imum)?\.?\)?|max(?:imum)?\.? (.+)")


def read_demand(book: Book, table: Table) -> Demand | None:
    """Returns the people needed by activity and interval; None if no activity is named."""
    activities, maximums = _activities(book, table)
    if not activities:
        if not table.unreadable:
            message = "No activity is named. Add a column for each, with the people needed."
            book.error(table.place(), message, "missing_column")
        return None
    if len(activities) > MOST_ACTIVITIES:
        book.refuse(table.place(), f"There are {len(activities):,} activities", MOST_ACTIVITIES)
    if (size := len(activities) * book.calendar.slots) > MOST_SLOTS:
        book.refuse(table.place(), f"Activities times intervals come to {size:,}", MOST_SLOTS)
    rows = list(table)
    fill_times(book, rows)
    rows = [row for row in rows if row.ok and not row["Closed"]]
    for row in rows:
        _check_maximums(book, row, maximums)

    columns = [*activities, *maximums.values()]
    figures = [[row.others.get(column, -1) for column in columns] + [0] for row in rows]
    values = np.array([*figures, [-1] * (len(columns) + 1)], np.int64)  # the last is for "no row"
    winners = RowsBySlot(book, rows).winners(values)
    in_slot = np.take_along_axis(values.astype(np.int32), winners, 0).T
    needed = np.ascontiguousarray(np.maximum(in_slot[: len(activities)], 0))
    most = needed.copy()
    for at, activity in enumerate(maximums, len(activities)):
        index = activities.index(activity)
        most[index] = np.maximum(needed[index], in_slot[at])
    if rows and not (in_slot[-1] >= 0).any() and not book.provisional:
        book.note(table.place("Day"), "No row falls in the period. Check Start date on Settings.")
    places = tuple(row.place("Day") for row in rows)
    asked_by = winners.T[: len(activities)]
    return Demand(tuple(activities), needed, most, in_slot[-1] >= 0, places, asked_by)


def _activities(book: Book, table: Table) -> tuple[Sequence[str], dict[str, str]]:
    """The activities, and the heading of each one's max column."""
    bases = {h: found[1] or found[2] for h in table.others if (found := _MAX.fullmatch(h))}
    activities = Names(heading for heading in table.others if heading not in bases)
    maximums = {}
    for heading, base in bases.items():
        if activity := activities.find(base):
            maximums[activity] = heading
        elif heading.lower().startswith("max"):
            activities.add(heading)
        else:
            remedy = activities.hint(base) or " Add one, or remove this column."
            message = f"{quoted(heading)} needs a column headed {quoted(base)}.{remedy}"
            book.error(table.place(heading), message, "near_miss")
    return list(activities), maximums


def _check_maximums(book: Book, row: Row, maximums: dict[str, str]) -> None:
    for activity, heading in maximums.items():
        needed = row.others.get(activity, 0)
        if row.others.get(heading, needed) < needed:
            message = f"{heading} is less than the {needed} needed. Type {needed} or more."
            book.error(row.place(heading), message, "contradiction")
