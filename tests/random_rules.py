"""Random rows of Rules in the whole language, of the forms that the reader accepts."""

import datetime as dt
from math import ceil

COUNTINGS = {
    "At most": ["Shifts", "Shifts", "Hours", "Hours", "Days off", "Weekends", "Weekends off"],
    "Max in a row": ["Shifts", "Days off", "Weekends", "Weekends off"],
    "Min in a row": ["Shifts", "Days off"],
    "Share fairly": ["Shifts", "Hours", "Weekends"],
}
COUNTINGS["At least"] = [*COUNTINGS["At most"], "Unbroken rest", "Unbroken rest"]
TOGETHER = ["Never together", "Always together", "Only with"]
ON_EVERY_DAY = ["Min in a row", "Days between runs", "Days off after", "Rest after"]
KINDS = [
    *["At most", "At least"] * 3,
    *["Max in a row", "Share fairly"] * 2,
    *["Never in sequence", "All or none", *ON_EVERY_DAY, *TOGETHER],
]
# The days in each kind of window. Blank is the period.
BLOCKS = {None: None, "Day": 1, "Week": 7, "Month": 31, "2 weeks": 14}
ROLLING = {"any 3 days": 3, "any 8 days": 8, "any 2 weeks": 14, "Week, averaged over 2 weeks": 14}
BY_THE_CLOCK = [
    *("Night", "starts before 07:00", "starts before 13:00", "starts after 13:00"),
    *("ends after 21:00", "ends after 22:00", "ends before 22:00"),
    *("touches 22:00-06:00", "touches 12:00-13:00", "longer than 8", "shorter than 9"),
]
BY_WEEKDAY = ["Sun", "Mon, Thu", "Fri-Sun", "Weekend", "Weekdays"]
BY_DATE = ["First Monday", "Last Friday", "Odd weeks", "Even weeks", "Fair", "Holidays"]


class RuleDrawer:
    """Draws rows for one workbook. Mild rows are about few people and ask little of them."""

    def __init__(self, draw, sheets, activities, mild):
        self.draw, self.activities, self.mild = draw, activities, mild
        settings = sheets["Settings"]
        self.start, self.days = settings["Start date"], settings["Days"]
        self.repeats = "Repeats" in settings
        self.weekend = settings.get("Weekend days", "Sat, Sun")
        self.staff = sheets["Staff"]
        self.shifts = [row["Shift"] for row in sheets.get("Shifts", [])]
        self.flexible = "Demand" in sheets
        self.timed = self.flexible or any("Start" in row for row in sheets["Shifts"])
        self.closes = self.timed and len(sheets.get("Demand", [])) * 4 < 24

    def row(self):
        """One row, without its blank cells."""
        draw = self.draw
        kind = draw.choice([kind for kind in KINDS if self.timed or kind != "Rest after"])
        countings = [c for c in COUNTINGS.get(kind, [None]) if self.timed or c != "Unbroken rest"]
        counting = draw.choice(countings)
        row = {"Rule": kind, "Who": self._who(kind), "Weight": draw.choice([None, None, 7])}
        row["Counting"] = draw.choice([None, counting]) if counting == "Shifts" else counting
        row["Per"] = self._per(kind, counting)
        row["Day"] = self._day(kind, counting, row["Per"])
        row["Shift"] = self._steps() if "sequence" in kind else self._shift(kind, counting)
        row["Value"] = self._value(kind, counting, row)
        row["With"] = self._people(2, 3) if kind == "Only with" else None
        return {column: cell for column, cell in row.items() if cell is not None}

    def _people(self, least, most):
        names = [row["Name"] for row in self.staff]
        return ", ".join(self.draw.sample(names, min(self.draw.randint(least, most), len(names))))

    def _who(self, kind):
        if kind in ("Never together", "Always together", "Share fairly"):
            return self._people(2, 2 if self.mild and kind in TOGETHER else 4)
        if self.mild or kind == "Only with":
            return self._people(1, 2)
        return self.draw.choice([None, self._people(1, 3), self.draw.choice(self.staff)["Groups"]])

    def _per(self, kind, counting):
        if kind == "All or none":
            whole_weeks = not self.repeats or self.days % 7 == 0
            return self.draw.choice([None, None, "Week"]) if whole_weeks else "Week"
        if kind not in ("At most", "At least", "Share fairly"):
            return None
        lengths = BLOCKS if kind == "Share fairly" else BLOCKS | ROLLING
        if counting.startswith("Weekends"):
            longest = self.days if self.repeats else 31
            lengths = {per: n for per, n in lengths.items() if not n or 1 < n <= longest}
        if self.mild and (kind == "Share fairly" or counting == "Days off"):
            lengths = {per: n for per, n in lengths.items() if n != 1}
        per = self.draw.choice(list(lengths))
        return "Week" if counting == "Unbroken rest" and "averaged" in (per or "") else per

    def _day(self, kind, counting, per):
        draw = self.draw
        if kind == "All or none":
            runs = ["Sat, Sun", "Fri-Sun", "Weekdays", "Sun, Mon"]
            return draw.choice([*runs, "Mon, Thu", "Tue, Wed, Sat"] if per else runs)
        if kind in ON_EVERY_DAY or counting == "Unbroken rest" or draw.random() < 0.55:
            return None
        if counting and counting.startswith("Weekends"):
            return draw.choice([None, self.weekend[-3:], "Odd weeks", "Even weeks"])
        near = range(self.days) if self.repeats else range(-3, self.days + 3)
        days = sorted({draw.randrange(self.days), *draw.sample(near, 2)})
        dates = ", ".join(str(self.start + dt.timedelta(day)) for day in days)
        return draw.choice([*BY_WEEKDAY, *BY_DATE, dates, dates])

    def _words(self):
        words = [*self.shifts * 3, *BY_THE_CLOCK * self.timed]
        words += ["Opening", "Closing"] * 2 * self.closes + ["Night"] * ("N" in self.shifts)
        return words + self.activities * 2 * (not self.flexible)

    def _shift(self, kind, counting):
        draw, words = self.draw, self._words()
        if counting in ("Days off", "Weekends off", "Unbroken rest") or draw.random() < 0.35:
            return None
        by_activity = kind != "Min in a row" and counting in ("Shifts", "Hours")
        if self.flexible and by_activity and draw.random() < 0.3:
            return draw.choice([*self.activities, ", ".join(self.activities)])
        chosen = [draw.choice(words) for _ in range(draw.choice([1, 1, 1, 2]))] if words else []
        return ", ".join(dict.fromkeys(chosen)) or None

    def _steps(self):
        draw, words = self.draw, self._words() or ["Any"]
        steps = [draw.choice(words) for _ in range(draw.choice([2, 3, 3]))]
        if draw.random() < 0.6:
            steps[1 if self.mild else draw.randrange(len(steps))] = "Off"
        return " > ".join(steps)

    def _value(self, kind, counting, row):
        draw, mild = self.draw, self.mild
        if kind in ("At most", "At least"):
            return self._limit(kind == "At most", counting, row)
        if kind == "Rest after":
            return draw.choice([12, 20, 30.5, 46])
        if kind == "Max in a row":
            return draw.randint(1, 2) if "Weekends" in counting else draw.randint(1 + mild, 4)
        if kind in ON_EVERY_DAY:
            return draw.randint(1, 3 - mild) if kind != "Min in a row" else draw.randint(2, 3)
        return None

    def _limit(self, is_maximum, counting, row):
        """A part of what the window could hold."""
        draw, per = self.draw, row["Per"]
        days = 7 if "averaged" in (per or "") else (BLOCKS | ROLLING)[per] or self.days
        if counting == "Unbroken rest":
            return draw.choice([8, 11, 14] if days == 1 else [20, 35, 35, 47.5])
        room = ceil(days / 7) if "Weekends" in counting else ceil(days / (3 if row["Day"] else 1))
        if self.mild:
            part = draw.uniform(0.5, 0.9) if is_maximum else draw.uniform(0.05, 0.3)
        else:
            part = draw.uniform(0, 0.8)
        if counting == "Hours":
            return max(round(room * part * 16) / 2, 1 - is_maximum)
        return max(round(room * part), 1 - is_maximum)
