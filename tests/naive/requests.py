"""The Requests sheet: absences, fixed days and wishes."""

from tests.naive.cells import DAY, between
from tests.naive.opinion import BROKEN, SHORT

AWAY = ("Leave", "Unavailable")


def asked(cells, name, kinds, date=None):
    """Someone's rows of these kinds: on one date, or on any."""
    return [
        row
        for row in cells.sheets.get("Requests", [])
        if row["Name"] == name and row["Request"] in kinds
        if date is None or cells.falls_on(row, date)
    ]


def leave_hours(cells, name, date):
    """The hours credited on a date."""
    return sum(row.get("Hours", 0) for row in asked(cells, name, ["Leave"], date))


def is_excused(cells, diary, name, date):
    """Whether someone is on leave or sick for the whole of a date, or is not employed on it."""
    date = cells.original(date)
    on_leave = asked(cells, name, ["Leave"], date)  # the tests write only whole days of it
    return bool(on_leave) or (name, date) in diary.sick or not cells.is_employed(name, date)


def _window(row, date):
    return between(date, row.get("From", "00:00"), row.get("To", "00:00"))


def _around(cells, name, kinds, duty):
    """Rows and their dates, from the day before a duty to the day after.

    Across the wrap of a repeating plan, both its own rows and those for the real date hold.
    """
    for date in duty.date - DAY, duty.date, duty.date + DAY:
        for source in {date, cells.original(date)}:
            yield from ((row, date) for row in asked(cells, name, kinds, source))


def _cuts_into(duty, row, date):
    if "Shift" in row or not duty.start:
        return duty.date == date and row.get("Shift", duty.shift) == duty.shift
    return duty.overlaps(*_window(row, date))


def _is_that_shift(cells, duty, row):
    return cells.days_off or row.get("Shift", duty.shift) == duty.shift


def _is_available(cells, name, duty):
    for row in asked(cells, name, ["Available"], duty.date):
        if _is_that_shift(cells, duty, row) and not ("From" in row and duty.start):
            return True
    if not duty.start:
        return False
    rows = _around(cells, name, ["Available"], duty)
    windows = [_window(row, date) for row, date in rows if "Shift" not in row]
    # If any moment is left out, the first such is the duty's start or a window's end.
    edges = [duty.start, *(end for _, end in windows if duty.start < end < duty.end)]
    return all(any(start <= edge < end for start, end in windows) for edge in edges)


def bars(cells, name, duty):
    """For each firm request that bears on a duty, its rule and whether it bars it."""
    for row, date in _around(cells, name, AWAY, duty):
        yield row["Request"].lower(), _cuts_into(duty, row, date)
    if {"First day", "Last day"} & set(cells.staff[name]):
        yield "employment", not cells.is_employed(name, duty.date)
    if asked(cells, name, ["Available"]):
        yield "available", not _is_available(cells, name, duty)


def _grants(cells, duty, row, date):
    if not (duty and _is_that_shift(cells, duty, row)):
        return False
    if "From" not in row or not duty.start:
        return True
    start, end = _window(row, date)
    inside = row["Request"] == "Prefer work" and start <= duty.start and duty.end <= end
    return inside or (duty.start <= start and end <= duty.end)


def misses(cells, diary, name, row, date):
    """How many times a wish is missed on a date."""
    duty = diary.on(name, date)
    if row["Request"] == "Prefer work":
        return int(not _grants(cells, duty, row, date))
    if "From" not in row:
        return int(bool(duty) and row.get("Shift", duty.shift) == duty.shift)
    near = [day for day in (date - DAY, date, date + DAY) if cells.original(day) in cells.dates]
    return sum(_cuts_into(d, row, date) for day in near if (d := diary.on(name, day)))


def judge(cells, diary, opinion):
    """Tests every request."""
    for name in cells.staff:
        for duty in diary.of(name):
            for rule, barred in bars(cells, name, duty):
                opinion.test(BROKEN, rule, name, duty.date, barred)
        for date in cells.dates:
            for row in asked(cells, name, ["Work"], date):
                missed = not _grants(cells, diary.on(name, date), row, date)
                opinion.test(SHORT, "work", name, date, int(missed))
            for row in asked(cells, name, ["Prefer off", "Prefer work"], date):
                price = cells.settings.get("Wishes weight", 10) * row.get("Weight", 1)
                opinion.charge("Wishes", price * misses(cells, diary, name, row, date))
