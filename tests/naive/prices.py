"""Wages, skill and steadiness. A Days off plan weighs none of them."""

from itertools import pairwise

from tests.naive.cells import DAY
from tests.naive.cover import whole_intervals


def judge(cells, diary, opinion):
    """Charges for each duty."""
    if cells.days_off:
        return
    dearest = max(row.get("Hourly cost", 0) for row in cells.staff.values())
    for name, person in cells.staff.items():
        for duty in diary.of(name):
            work = [row for row in duty.rows if row["Kind"] == "Work" and row.get("Activity")]
            changes = sum(a["Activity"] != b["Activity"] for a, b in pairwise(work))
            opinion.charge("Wage cost", 0.1 * duty.paid * person.get("Hourly cost", dearest))
            opinion.charge("Steadiness", _unsteadiness(cells, diary, name, duty))
            opinion.charge("Changes of activity", 2 * changes)
            opinion.charge("Skill level", 0.1 * sum(_below(cells, name, row) for row in work))


def _unsteadiness(cells, diary, name, duty):
    eve = duty.date - DAY
    before = diary.on(name, eve) if cells.original(eve) in cells.dates else None
    if cells.named:
        return int(not before or before.shift != duty.shift)
    small_hours = sum("00:00" < f"{time:%H:%M}" < "05:00" for time in (duty.start, duty.end))
    later = cells.hours_between(before.start, duty.start) - 24 if before else 0
    return 10 * small_hours + max(later / 4, -later / 2)


def _below(cells, name, row):
    """Levels below the best person, times the hours of the intervals that are worked in full."""
    best = max(cells.level(other, row["Activity"]) for other in cells.staff)
    hours = whole_intervals(cells, row) if cells.flexible else 0
    return hours * (best - cells.level(name, row["Activity"]))
