"""Rosters drawn by chance, as plain rows in the columns of Assignments. Most break some rule."""

import datetime as dt
import random
from collections import defaultdict
from dataclasses import replace

import xlplanner
from tests.naive.cells import HOUR, Cells, at, between
from xlplanner.model import Kind, Roster, Shift, Stretch
from xlplanner.model.edits import ByHand

MINUTE = dt.timedelta(minutes=1)


def random_rows(sheets, seed):
    """Some people work nearly every day, and some copy a colleague, as a crew would."""
    draw, cells, rows = random.Random(seed), Cells(sheets), []
    busy = {name: draw.choice([0.2, 0.5, 0.7, 1]) for name in cells.staff}
    for date in cells.dates:
        parts = []
        for name in cells.staff:
            if draw.random() < busy[name]:
                parts = parts if parts and draw.random() < 0.4 else _duty(draw, cells, date)
                rows += [{"Name": name, "Date": date} | part for part in parts]
            elif draw.random() < 0.1:
                rows.append({"Name": name, "Date": date, "Shift": "sick"})
    return rows


def _duty(draw, cells, date):
    if cells.days_off:
        hours = cells.settings.get("Usual day", 8)
        asked = any(r["Request"] == "Work" and r["Day"] == date for r in cells.rows("Requests"))
        odd = not asked and draw.random() < 0.05
        return [{"Kind": "Work", "Activity": "Till", "Hours": hours + odd}]
    if cells.flexible:
        start = at(date) + draw.choice([0, 2, 6, 8, 9, 10, 13, 18, 19, 20, 22, 23]) * HOUR
        end = start + draw.choice([2, 4, 4, 5, 6, 6, 8, 9, 10]) * HOUR
        return _parts(draw, cells, start, end, ["Till", "Floor"])
    row = draw.choice(list(cells.shifts.values()))
    posts = [
        r["Activity"] for r in cells.rows("Cover") if "Activity" in r and r["Shift"] == row["Shift"]
    ]
    post = draw.choice(["", *posts * 2]) if posts else ""
    if "Start" not in row:
        return [{"Shift": row["Shift"], "Kind": "Work", "Activity": post, "Hours": row["Hours"]}]
    parts = _parts(draw, cells, *between(date, row["Start"], row["End"]), [post])
    return [part | {"Shift": row["Shift"]} for part in parts]


def _parts(draw, cells, start, end, activities):
    def add(kind, activity, until):
        since = parts[-1]["End"] if parts else start
        if since < until:
            parts.append({"Kind": kind, "Activity": activity, "Start": since, "End": until})

    parts = []
    add("Work", draw.choice(activities), start + HOUR)
    for number, rule in enumerate(cells.breaks_due((end - start) / HOUR)):
        if draw.random() < 0.9:
            begins = start + (draw.choice([1, 3, 3, 3]) + 2 * number) * HOUR
            add("Work", draw.choice(activities), begins)
            add("Break", rule["Break"], begins + rule["Minutes"] * MINUTE)
    handover = cells.settings.get("Handover", 0) * (draw.random() < 0.9)
    add("Work", draw.choice(activities), end - handover * MINUTE)
    add("Handover", "", end)
    return parts


def as_model(sheets, rows):
    """The Problem and the Roster that the checker takes."""
    problem = xlplanner.read(sheets)
    calendar, parts, sick = problem.calendar, defaultdict(list), {}
    for row in rows:
        spot = row["Name"], calendar.day(row["Date"])
        if row.get("Shift") == "sick":
            sick[spot] = ByHand(away="sick")
            continue
        times = [calendar.minute(row[end]) if end in row else None for end in ("Start", "End")]
        what = row.get("Activity", ""), Kind(row["Kind"]), round(row.get("Hours", 0) * 60)
        parts[*spot, row.get("Shift")].append(Stretch(*times, *what))
    shifts = (Shift(name, day, tuple(found), shift) for (name, day, shift), found in parts.items())
    return replace(problem, by_hand=sick), Roster(tuple(shifts))
