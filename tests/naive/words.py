"""The words of a rule's Shift cell."""

from tests.naive.cells import DAY, HOUR, at, between, listed
from tests.naive.cover import ACTIVITIES, demand_at, moments, whole_intervals


def is_among(cells, cell, duty):
    """Whether a duty, or None for a day off, is what a cell says. Blank is any duty."""
    if duty is None:
        return "Off" in listed(cell)
    return not cell or any(_is(cells, word, duty) for word in listed(cell))


def hours_on(cells, activities, duty):
    """The hours of the intervals that a flexible shift spends wholly on any of these."""
    work = [row for row in duty.rows if row["Kind"] == "Work" and row["Activity"] in activities]
    return sum(whole_intervals(cells, row) for row in work)


def _is(cells, word, duty):
    if word in cells.shifts or word == "Off":
        return duty.shift == word
    if word in ACTIVITIES and cells.flexible:  # as on Demand, only a whole interval counts
        return hours_on(cells, [word], duty) > 0
    if word in ACTIVITIES:
        return word in duty.activities
    if word == "Night":
        return duty.is_night(cells)
    if word == "Any":
        return True
    test, _, figure = word.rpartition(" ")
    if test in ("longer than", "shorter than"):
        length = cells.hours_between(duty.start, duty.end) if duty.start else duty.paid
        return length > float(figure) if test == "longer than" else length < float(figure)
    if not duty.start:
        return False
    if test == "touches":
        return duty.touches(figure)
    if word in ("Opening", "Closing"):
        opens, closes = _opening_hours(cells, duty.date)
        return duty.start <= opens if word == "Opening" else duty.end >= closes
    moment = duty.start if test.startswith("starts") else duty.end
    limit = at(duty.date, figure)
    return moment < limit if test.endswith("before") else moment > limit


def _opening_hours(cells, date):
    """The times of Demand, or of the shifts that Cover asks for. History goes by its weekday."""
    like = cells.original(date)
    while like < cells.first:
        like += 7 * DAY
    like = cells.dates[(like - cells.first).days % len(cells.dates)]  # a short period may lack it
    if cells.flexible:
        return [moment + (date - like) for moment in _by_demand(cells, like)]
    asked = [
        shift
        for row in cells.rows("Cover")
        if row.get("Preferred", row["Min"]) and "Shift" in row and cells.falls_on(row, like)
        for shift in row["Shift"].split(" or ")
    ]
    rows = [cells.shifts[shift] for shift in asked or cells.shifts]
    times = [between(date, row["Start"], row["End"]) for row in rows]
    return min(start for start, _ in times), max(end for _, end in times)


def _by_demand(cells, date):
    """From the date's first opening to the close that follows its last."""
    step = cells.settings["Interval"] * HOUR / 60
    today = moments(cells, at(date), at(date + DAY))
    opens = [time for time in today if demand_at(cells, time) and not demand_at(cells, time - step)]
    later = moments(cells, opens[-1], opens[-1] + DAY)
    return opens[0], next(time for time in later if not demand_at(cells, time))
