"""Reads From and To on Cover, and trims them to what the period's own shifts can answer for."""

from functools import cached_property

import numpy as np

from xlplanner.model import DAY, PlanKind, Problem, words
from xlplanner.workbook.inputs.book import Book
from xlplanner.workbook.inputs.overlaps import on_grid, window_of
from xlplanner.workbook.inputs.sheets import HISTORY
from xlplanner.workbook.inputs.table import Row
from xlplanner.workbook.inputs.times import Window


def times_of(
    book: Book, row: Row, problem: Problem, listed: list[tuple[str, ...]]
) -> Window | None:
    """Returns the times that a row has in place of a Shift. `listed` is what its Shift names."""
    first, last = row["From"], row["To"]
    column = "From" if first is not None else "To" if last is not None else "Time"
    if column == "Time":
        first, last = ("Time" in row.table.columns and row["Time"]) or (None, None)
    if first is None and last is None:
        if row["Shift"] is None:
            wanted = "one of those on Shifts, or " * bool(problem.shift_types)
            book.error(row.place("Shift"), f"Shift is blank. Type {wanted}From and To.", "blank")
        return None
    if row["Shift"]:
        shifts = (problem.shift_type(name) for either in listed for name in either)
        if any(not _are_same(first, s.start) or not _are_same(last, s.end) for s in shifts):
            message = "From and To stand in place of Shift. Clear either the times or the Shift."
            book.error(row.place(column), message)
    elif first is None or last is None:
        blank = column if column == "Time" else "To" if last is None else "From"
        message = "Both a start and an end are needed. Type times such as 09:00 and 17:00."
        book.error(row.place(blank), message, "blank")
    elif row["Activity"]:
        message = "Activity is a post on a named shift, so it cannot go with From and To."
        remedy = "Type a Shift in their place" if problem.shift_types else "Ask for it on Demand"
        book.error(row.place("Activity"), f"{message} {remedy}, or use a Group.")
    elif problem.kind is PlanKind.SHIFTS:
        message = "A Shifts plan names nobody, so it cannot keep to this row."
        book.error(row.place(column), f"{message} Set Plan to Roster on Settings, or use Demand.")
    elif problem.kind is PlanKind.NAMED and all(s.start is None for s in problem.shift_types):
        message = "From and To need shifts with times. Give them a Start and an End on Shifts,"
        book.error(row.place(column), f"{message} or type a Shift here.")
    elif problem.kind is not PlanKind.FLEXIBLE or on_grid(book, row, (first, last)):
        return window_of(book, row)
    return None


def _are_same(typed: int | None, own: int | None) -> bool:
    """Whether a time beside a Shift only repeats the shift's own."""
    return typed is None or own is None or (typed - own) % DAY == 0


class Reach:
    """The time that a period answers for. The rest is for the shifts of the periods around it."""

    def __init__(self, book: Book, problem: Problem) -> None:
        self.book, self.problem = book, problem
        self._noted: set[Row] = set()

    def clipped(self, row: Row, day: int, times: Window) -> Window | None:
        """Returns a row's times on a day, from the period's start; None if nothing is left."""
        start, end = day * DAY + times[0], day * DAY + times[1]
        if self.problem.kind.is_roster and not self.problem.calendar.repeats:
            first, last = self._bounds
            start, end = max(start, 0 if self.book.table(HISTORY) else first), min(end, last)
        if start >= end:
            return None
        self._note_closed(row, day, (start, end))
        return start, end

    @cached_property
    def _bounds(self) -> Window:
        """From when last night's shifts could hand over, to when the next period's could start."""
        problem, calendar = self.problem, self.problem.calendar
        midnight = calendar.days * DAY
        if problem.kind is PlanKind.NAMED:
            first = min(shift.start for shift in problem.shift_types if shift.start is not None)
            overnight = max(shift.end or 0 for shift in problem.shift_types) - DAY
            return min(first, overnight), midnight + first
        if problem.demand is None:
            return 0, midnight
        is_open, per_day = problem.demand.open, calendar.slots_per_day
        starts = np.flatnonzero(is_open[:per_day]) * calendar.interval
        first = int(min(starts[starts >= self.book.first_start], default=self.book.first_start))
        mornings = is_open[per_day:].reshape(-1, per_day)
        nights = np.logical_and.accumulate(mornings, axis=1).sum(axis=1) * calendar.interval
        nights *= is_open[per_day - 1 : -1 : per_day]  # only those that run on from the day before
        last = max(int(nights[-1]), self.book.first_start)  # Demand gives the last night's people
        return min(first, int(nights.max())), midnight + last

    def _note_closed(self, row: Row, day: int, window: Window) -> None:
        demand, calendar = self.problem.demand, self.problem.calendar
        if self.problem.kind is not PlanKind.FLEXIBLE or not demand or row in self._noted:
            return
        slots = range(window[0] // calendar.interval, window[1] // calendar.interval)
        if row["Min"] and not demand.open.take(slots, mode="wrap").all():
            self._noted.add(row)
            message = (
                f"On {words.day_name(calendar.date(day))}, Demand is closed for some of "
                f"{words.times(*window)}, so nobody can be there. Change the times, or give "
                "Demand a row for them."
            )
            self.book.note(row.place("From"), message)
