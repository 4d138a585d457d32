"""Who works on any real date: History, then the roster, again and again if it repeats."""

import datetime as dt
from collections import defaultdict
from dataclasses import dataclass, replace
from functools import cached_property

from tests.naive.cells import DAY, HOUR, between


@dataclass(frozen=True)
class Duty:
    """One person's work on the date that it starts."""

    date: dt.date
    shift: str | None
    start: dt.datetime | None
    end: dt.datetime | None
    paid: float
    rows: tuple = ()

    def overlaps(self, start, end):
        """Whether any of it lies between two moments."""
        return self.start < end and start < self.end

    def touches(self, times):
        """Whether any of it lies within times such as 22:00-06:00, on whichever day."""
        near = (self.date + DAY * step for step in (-1, 0, 1))
        return any(self.overlaps(*between(date, *times.split("-"))) for date in near)

    def is_night(self, cells):
        """At work in the Night of Settings, or else at 03:00; or, without times, called N."""
        if not self.start:
            return self.shift == "N"
        return self.touches(cells.settings.get("Night", "03:00-03:01"))

    @property
    def activities(self):
        """Its post, or all that is done in it."""
        return {row.get("Activity") for row in self.rows if row["Kind"] == "Work"}


def as_on_shifts(cells, shift, date):
    """The Duty that a row of Shifts describes."""
    row = cells.shifts[shift]
    if "Start" not in row:
        return Duty(date, shift, None, None, row["Hours"])
    start, end = between(date, row["Start"], row["End"])
    paid = cells.hours_between(start, end) - cells.unpaid_hours((end - start) / HOUR)
    return Duty(date, shift, start, end, paid)


def _past(cells, row):
    if "Shift" in row:
        return as_on_shifts(cells, row["Shift"], row["Date"])
    start, end = between(row["Date"], row["Start"], row["End"])
    rows = (row | {"Start": start, "End": end, "Kind": "Work"},)
    return Duty(row["Date"], None, start, end, cells.hours_between(start, end), rows)


def _planned(cells, rows):
    date, shift = rows[0]["Date"], rows[0].get("Shift")
    if "Start" not in rows[0]:
        return Duty(date, shift, None, None, sum(row["Hours"] for row in rows), tuple(rows))
    start, end = rows[0]["Start"], rows[-1]["End"]
    free = [row["Break"] for row in cells.rows("Breaks") if "Paid" in row]
    unpaid = [row for row in rows if row["Kind"] == "Break" and row["Activity"] not in free]
    paid = cells.hours_between(start, end) - sum((r["End"] - r["Start"]) / HOUR for r in unpaid)
    return Duty(date, shift, start, end, paid, tuple(rows))


class Diary:
    """Everyone's duties. A row whose Shift is "sick" is a day typed so."""

    def __init__(self, cells, rows):
        self.cells = cells
        self.sick = {(row["Name"], row["Date"]) for row in rows if row.get("Shift") == "sick"}
        days = defaultdict(list)
        for row in rows:
            days[row["Name"], row["Date"]].append(row)
        self.duties = {k: _planned(cells, parts) for k, parts in days.items() if k not in self.sick}
        self.duties |= {(r["Name"], r["Date"]): _past(cells, r) for r in cells.rows("History")}
        self.known_from = min([cells.first, *(date for _, date in self.duties)])

    def on(self, name, date):
        """The Duty that starts on a date, if any."""
        duty = self.duties.get((name, self.cells.original(date)))
        if duty is None or duty.date == date:
            return duty
        later = date - duty.date
        start, end = (duty.start + later, duty.end + later) if duty.start else (None, None)
        return replace(duty, date=date, start=start, end=end)

    def around(self, names, date):
        """These people's duties that start on a date, the day before or the day after."""
        near = (self.on(name, date + DAY * step) for name in names for step in (-1, 0, 1))
        return list(filter(None, near))

    def is_known(self, date):
        """Whether it lies from History's first row to the period's end, or repeats such a date."""
        return self.known_from <= self.cells.original(date) <= self.cells.last

    @cached_property
    def before_planning(self):
        """The same History, with nobody at work in the period."""
        return Diary(self.cells, [])

    def of(self, name):
        """Someone's duties in the period."""
        return [duty for date in self.cells.dates if (duty := self.on(name, date))]

    def past(self, name):
        """Someone's duties in History."""
        first = self.cells.first
        return [duty for (who, date), duty in self.duties.items() if who == name and date < first]
