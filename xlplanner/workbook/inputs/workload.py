"""Reads the Workload sheet, and the weights of a Days off plan."""

import numpy as np

from xlplanner.model import HOUR, Workload
from xlplanner.model.workload import Aims
from xlplanner.workbook.inputs import kinds
from xlplanner.workbook.inputs.book import Book
from xlplanner.workbook.inputs.declare import Column, Sheet
from xlplanner.workbook.inputs.overlaps import most_specific, rows_by_day
from xlplanner.workbook.inputs.sheets import DAY
from xlplanner.workbook.limits import MOST_PEOPLE

MOST_HOURS = 24 * MOST_PEOPLE

WORKLOAD = Sheet(
    "Workload",
    "The hours of work to be done each day. A day with none is closed.",
    (DAY,),
    ("Workloads", "Work load"),
    Column(
        "Activity",
        kinds.HOURS,
        "Hours of work, everyone's together: two people for 8 hours is 16. Add a column for each "
        "activity. A row for a date replaces its weekday's rows.",
    ),
)


def _weight(field: str, name: str, help: str) -> tuple[str, Column]:
    synonyms = (name, f"Weight {name}", f"Weight of {name}")
    return field, Column(f"{name} weight", kinds.NUMBER, help, synonyms, getattr(Aims(), field))


WEIGHTS = dict(
    [
        _weight("task_score", "Task score", "For workload left undone, or done at a low skill."),
        _weight("idle_work", "Idle work", "For time at work with no workload to do."),
        _weight("week_length", "Week length", "For weeks off the days that Min hours takes."),
        _weight("weekend_work", "Weekend work", "For weekend days, and uneven shares of them."),
    ]
)
SHEETS = (WORKLOAD,)
SETTINGS = tuple(WEIGHTS.values())


def read(book: Book) -> Workload | None:
    """Returns the minutes of work by activity and day; None if the sheet is empty."""
    table = book.table(WORKLOAD)
    earlier_errors = len(book.errors)
    if not table:
        return None
    for row in table:
        for activity, minutes in row.others.items():
            if minutes > MOST_HOURS * HOUR:
                book.error(row.place(activity), f"Type at most {MOST_HOURS:,} hours for one day.")
                row.ok = False
    minutes = np.zeros((len(table.others), book.calendar.days), np.int32)
    for day, rows in rows_by_day(book, table).items():
        for index, activity in enumerate(table.others):
            if given := [(rank, row) for rank, row in rows if activity in row.others]:
                winner = most_specific(book, day, given, lambda row: row.others[activity])  # noqa: B023
                minutes[index, day] = winner.others[activity]
    readable = not (table.unreadable or book.provisional) and all(row.ok for row in table.rows)
    if readable and len(book.errors) == earlier_errors and not minutes.any():
        message = "Workload has no hours on any day of the period. Type hours under an activity's"
        book.error(table.place(), f"{message} name, and check Start date on Settings.", "blank")
    aims = Aims(**{field: book.settings[column.name] for field, column in WEIGHTS.items()})
    return Workload(tuple(table.others), minutes, aims)
