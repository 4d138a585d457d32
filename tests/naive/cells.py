"""Looks things up in the sheets. It reads only the tidy forms that the tests write."""

import datetime as dt
from itertools import pairwise
from zoneinfo import ZoneInfo

DAY, HOUR = dt.timedelta(days=1), dt.timedelta(hours=1)
WEEKDAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]


def listed(cell):
    """The items of a cell with commas between."""
    return cell.split(", ") if cell else []


def weekday(date):
    """Such as Mon."""
    return WEEKDAYS[date.weekday()]


def at(date, clock="00:00"):
    """The moment at which the clock shows that time on that date."""
    return dt.datetime.combine(date, dt.time.fromisoformat(clock))


def between(date, start, end):
    """Two moments. An end at or before its start is on the next day."""
    return at(date, start), at(date + DAY * (end <= start), end)


def dates_from(first, days):
    """So many dates in a row."""
    return [first + DAY * later for later in range(days)]


def pieces(start, end, duties):
    """A time, cut wherever one of the duties starts or ends."""
    cuts = {moment for duty in duties for moment in (duty.start, duty.end) if start < moment < end}
    return pairwise(sorted({start, end, *cuts}))


class Cells:
    """One workbook's sheets."""

    def __init__(self, sheets):
        self.sheets, self.settings = sheets, sheets["Settings"]
        self._rows = {
            title: [{column: v for column, v in row.items() if v is not None} for row in rows]
            for title, rows in sheets.items()
            if title != "Settings"
        }
        self._days = {}  # by Day cell and date: whether the one takes in the other
        self.teams = {}  # by rows of Cover: the fewest people who meet them
        self.dates = dates_from(self.settings["Start date"], self.settings["Days"])
        self.first, self.last = self.dates[0], self.dates[-1]
        self.repeats = self.settings.get("Repeats") == "yes"
        self.staff = {row["Name"]: row for row in self.rows("Staff")}
        self.shifts = {row["Shift"]: row for row in self.rows("Shifts")}
        self.days_off = self.settings.get("Plan") == "Days off"
        self.named = bool(self.shifts) and not self.days_off
        self.flexible = not (self.named or self.days_off)

    def rows(self, sheet):
        """A sheet's rows, without their blank cells."""
        return self._rows.get(sheet, [])

    def limit(self, name, column, blank=None):
        """Staff overrides Settings."""
        return self.staff[name].get(column, self.settings.get(column, blank))

    def members(self, who):
        """The people that a cell names, themselves or by group. Blank is everyone."""
        found = [
            name
            for word in listed(who)
            for name, row in self.staff.items()
            if word in [name, *listed(row.get("Groups"))]
        ]
        return list(dict.fromkeys(found if who else self.staff))

    def level(self, name, activity):
        """From 0 to 12."""
        rows = [row for row in self.rows("Skills") if row["Name"] == name]
        level = rows[0].get(activity, 0) if rows else "x"
        return 12 if level == "x" else level

    def is_weekend(self, date):
        """Whether it is one of the Weekend days."""
        return weekday(date) in listed(self.settings.get("Weekend days", "Sat, Sun"))

    def falls_on(self, row, date):
        """Whether a row's Day and Until take in the date."""
        if isinstance(row["Day"], dt.date):
            return row["Day"] <= date <= row.get("Until", row["Day"])
        if (key := (row["Day"], date)) not in self._days:
            self._days[key] = any(self._is_called(word, date) for word in listed(row["Day"]))
        return self._days[key]

    def _is_called(self, word, date):
        if named := [row for row in self.rows("Dates") if row["Name"] == word]:
            return any(self.falls_on(row, date) for row in named)
        if word[:3] in WEEKDAYS:
            return WEEKDAYS.index(word[:3]) <= date.weekday() <= WEEKDAYS.index(word[-3:])
        is_odd = date.isocalendar().week % 2 == 1
        return word in {
            "Every day",
            date.isoformat(),
            "Weekend" if self.is_weekend(date) else "Weekdays",
            "Odd weeks" if is_odd else "Even weeks",
            f"First {date:%A}" if (date - 7 * DAY).month != date.month else None,
            f"Last {date:%A}" if (date + 7 * DAY).month != date.month else None,
        }

    def is_employed(self, name, date):
        """Whether the date lies from their First day to their Last day."""
        row, date = self.staff[name], self.original(date)
        return row.get("First day", date) <= date <= row.get("Last day", date)

    def original(self, date):
        """The date of the period that a date repeats, or else the date itself."""
        return self.dates[(date - self.first).days % len(self.dates)] if self.repeats else date

    def in_period(self, date):
        """Whether a date is one of the period's, or repeats one."""
        return self.first <= self.original(date) <= self.last

    def hours_between(self, start, end):
        """Hours that really pass, whatever the clocks do."""
        zone = ZoneInfo(self.settings["Time zone"]) if "Time zone" in self.settings else dt.UTC
        return (
            end.replace(tzinfo=zone).timestamp() - start.replace(tzinfo=zone).timestamp()
        ) / 3600

    def breaks_due(self, length):
        """The rows of Breaks for a shift of so many hours."""
        return [row for row in self.rows("Breaks") if length > row.get("Shifts longer than", 0)]

    def unpaid_hours(self, length):
        """The unpaid breaks of a shift of so many hours."""
        return sum(row["Minutes"] for row in self.breaks_due(length) if "Paid" not in row) / 60
