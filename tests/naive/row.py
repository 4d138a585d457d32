"""One row of Rules, and the duties, dates and windows that it is about."""

import re
from math import lcm

from tests.naive.cells import DAY, dates_from, listed
from tests.naive.hours import weeks
from tests.naive.words import is_among


class Rule:
    """One row, read against one diary."""

    def __init__(self, cells, diary, row):
        self.cells, self.diary, self.row = cells, diary, row
        self.kind, self.value, self.shift = row["Rule"], row.get("Value"), row.get("Shift")
        self.counting, self.per = row.get("Counting", "Shifts"), row.get("Per", "")
        self.people = cells.members(row.get("Who"))
        self.number = int((re.findall(r"\d+", self.per) or [1])[0])
        self.is_averaged = "averaged" in self.per
        self.is_rolling = self.is_averaged or self.per.startswith("any")
        self.by_weekend = self.counting in ("Weekends", "Weekends off")
        self.time_off = self.counting in ("Days off", "Weekends off")

    def before_planning(self):
        """The same row, with nobody at work in the period."""
        return Rule(self.cells, self.diary.before_planning, self.row)

    def is_about(self, date):
        """Whether its Day takes in a date."""
        return "Day" not in self.row or self.cells.falls_on(self.row, self.cells.original(date))

    def on(self, name, date):
        """Someone's duty on a date, if it is among the rule's shifts and days."""
        duty = self.diary.on(name, date)
        fits = duty and self.is_about(date) and is_among(self.cells, self.shift, duty)
        return duty if fits else None

    def of(self, name):
        """Those of the whole period."""
        return [duty for date in self.cells.dates if (duty := self.on(name, date))]

    def units(self, dates):
        """What it counts among some dates: each date, or each weekend that begins among them."""
        units = [self._weekend_from(date) if self.by_weekend else [date] for date in dates]
        return [kept for unit in units if (kept := list(filter(self.is_about, unit)))]

    def _weekend_from(self, date):
        """The weekend that begins on a date, if one does."""

        def is_weekend(day):
            return self.cells.is_weekend(self.cells.original(day))

        def is_cut(day):  # a cycle of odd length joins no weekend across its ends
            cells = self.cells
            return cells.repeats and len(cells.dates) % 7 and cells.original(day) == cells.first

        found = []
        if is_cut(date) or not is_weekend(date - DAY):
            while is_weekend(date) and not (found and is_cut(date)):
                found, date = [*found, date], date + DAY
        return found

    def windows(self):
        """The units of each window that has one in the period, whether they are known or not."""
        cells, found = self.cells, []
        for dates in self._stretches():
            units = self.units(dates)
            if self.by_weekend and not self.per and dates == cells.dates and not cells.repeats:
                # As Max weekends does, it takes of each weekend the days in the period.
                units = self.units(dates_from(cells.first - 6 * DAY, len(dates) + 6))
                units = [kept for unit in units if (kept := [d for d in unit if d in dates])]
            if any(cells.in_period(date) for unit in units for date in unit):
                found.append(units)
        if self.by_weekend:  # windows that hold the same weekends are one
            found = {str([[*map(cells.original, u)] for u in us]): us for us in found}.values()
        return list(found)

    def _stretches(self):
        cells, per = self.cells, self.per
        days, length = len(cells.dates), self.number * (7 if "week" in per else 1)
        if not per:
            return [self._whole_period()]
        if per == "Day" or per.startswith("any"):
            return [dates_from(last - (length - 1) * DAY, length) for last in cells.dates]
        if per == "Week":
            earlier = [] if cells.repeats else [[d - 7 * DAY for d in weeks(cells)[0]]]
            return earlier + weeks(cells)
        if self.is_averaged:
            return [dates_from(week[-1] - (length - 1) * DAY, length) for week in weeks(cells)]
        if per == "Month":
            near = dates_from(cells.first - 62 * DAY, days + 93)
            months = sorted({(d.year, d.month) for d in (cells.dates if cells.repeats else near)})
            return [[date for date in near if (date.year, date.month) == m] for m in months]
        later = (
            range(0, lcm(days, length), length) if cells.repeats else range(-length, days, length)
        )
        return [dates_from(cells.first + day * DAY, length) for day in later]

    def _whole_period(self):
        """With History for fair shares; and dates typed in Day count wherever they lie."""
        first, last = self.cells.first, self.cells.last
        words = listed(self.row.get("Day"))
        if self.kind == "Share fairly":
            first = self.diary.known_from
        elif words and all(word[0].isdigit() for word in words) and not self.cells.repeats:
            first, last = first - 366 * DAY, last + 366 * DAY
        return dates_from(first, (last - first).days + 1)
