"""People needed against people present, and those who are spare."""

import datetime as dt
from itertools import product
from math import inf
from operator import ge, le

from tests.naive.cells import DAY, HOUR, at, between, pieces
from tests.naive.opinion import BROKEN, SHORT

ACTIVITIES = ("Till", "Floor")


def moments(cells, start, end):
    """The beginning of each interval between two moments."""
    step = dt.timedelta(minutes=cells.settings["Interval"])
    return [start + step * number for number in range(-((start - end) // step))]


def whole_intervals(cells, row):
    """The hours of the intervals that a row of Assignments fills from end to end."""
    hours, times = cells.settings["Interval"] / 60, moments(cells, at(row["Date"]), row["End"])
    return hours * sum(row["Start"] <= time <= row["End"] - hours * HOUR for time in times)


def period_moments(cells):
    """Every interval in which the period's work may lie."""
    return moments(cells, at(cells.first), at(cells.last + DAY * (1 if cells.repeats else 2)))


def demand_at(cells, moment):
    """The row of Demand for a moment, or None when closed. A night belongs to its evening."""
    for date in moment.date(), moment.date() - DAY:
        counts = cells.original(date) in cells.dates or _is_last_night(cells, moment)
        for row in cells.sheets["Demand"] if counts else ():
            start, end = between(date, row["From"], row["To"])
            if start <= moment < end:
                return row
    return None


def _is_last_night(cells, moment):
    """Round the clock, the last night goes on until the next period's shifts may start."""
    first_start = at(cells.last + DAY, cells.settings.get("Start times", "00:00")[:5])
    round_the_clock = cells.sheets["Demand"][0]["From"] == cells.sheets["Demand"][-1]["To"]
    return round_the_clock and at(cells.last + DAY) <= moment < first_start


def cover_rows(cells, shift, date):
    """The rows of Cover for one shift."""
    return [r for r in cells.rows("Cover") if r.get("Shift") == shift and cells.falls_on(r, date)]


def fewest(cells, rows):
    """The size of the smallest team that meets these rows at once."""
    if str(rows) not in cells.teams:
        cells.teams[str(rows)] = _fewest(cells, rows)
    return cells.teams[str(rows)]


def _fewest(cells, rows):
    """Tries every team.

    A group that is too small sends everyone, and Max gives way if no team can keep to it. Posts
    count even if nobody can fill them.
    """
    narrow = [row for row in rows if "Group" in row or "Activity" in row]
    teams = {(0,) * len(narrow): 0}  # by how many count for each row: the fewest people
    for name in cells.staff:
        posts = {None, *(row.get("Activity") for row in narrow)}
        for (counts, size), post in product(list(teams.items()), posts):
            more = tuple(
                n + _counts(cells, name, post, r) for n, r in zip(counts, narrow, strict=True)
            )
            teams[more] = min(teams.get(more, inf), size + 1)
    least = [min(_wanted(row), max(team[n] for team in teams)) for n, row in enumerate(narrow)]
    enough = [team for team in teams if all(map(ge, team, least))]
    within = [team for team in enough if all(map(le, team, (r.get("Max", inf) for r in narrow)))]
    smallest = min(map(teams.get, within or enough), default=sum(least))
    on_posts = sum(_wanted(row) for row in rows if "Activity" in row)
    return max([smallest, on_posts, *map(_wanted, rows)])


def _wanted(row):
    return row.get("Preferred", row["Min"])


def _counts(cells, name, post, row):
    has_post = "Activity" not in row or (post == row["Activity"] and cells.level(name, post) > 0)
    return has_post and name in cells.members(row.get("Group"))


def judge(cells, diary, opinion):
    """Tests Cover or Demand, and charges for overstaffing."""
    for row in cells.rows("Cover"):
        for date in cells.dates:
            if cells.falls_on(row, date):
                _row(cells, diary, opinion, row, date)
    if cells.named:
        for date in cells.dates:
            for shift in cells.shifts:
                _spare(cells, diary, opinion, shift, date)
    elif cells.flexible:
        for moment in period_moments(cells):
            _by_the_clock(cells, diary, opinion, moment)


def _present(cells, diary, row, date):
    """The people that a row counts in each part of its time, and that part's hours."""
    duties = diary.around(cells.members(row.get("Group")), date)
    if "Shift" in row:
        on = [d for d in duties if d.date == date and d.shift in row["Shift"].split(" or ")]
        return [(sum("Activity" not in row or row["Activity"] in d.activities for d in on), 1)]
    return [
        (sum(duty.overlaps(start, end) for duty in duties), (end - start) / HOUR)
        for start, end in pieces(
            *_answered_for(cells, *between(date, row["From"], row["To"])), duties
        )
    ]


def _answered_for(cells, start, end):
    """Leaves out the time that belongs to the flexible shifts of the periods before and after."""
    if cells.repeats or not cells.flexible:
        return start, end
    earliest, midnight = cells.settings.get("Start times", "00:00")[:5], at(cells.last + DAY)
    night = moments(cells, midnight, midnight + 2 * DAY)
    closes = next(moment for moment in night if not demand_at(cells, moment))
    end = min(end, max(closes, at(cells.last + DAY, earliest)))
    return start if cells.rows("History") else min(max(start, at(cells.first, earliest)), end), end


def _row(cells, diary, opinion, row, date):
    """A price is for one person over the whole of the row's time."""
    who, parts = (row.get("Shift"), row.get("Group")), _present(cells, diary, row, date)
    whole = sum(hours for _, hours in parts)
    if not whole:
        return
    under, over = (row[c] / whole if c in row else None for c in ("Cost under", "Cost over"))
    for found, hours in parts:
        short = (row["Min"] - found) * hours
        opinion.test(
            SHORT, "cover", who, date, short, None if "Preferred" in row else under, "Cover"
        )
        if "Preferred" in row:
            opinion.charge("Cover", under * max(row["Preferred"] - found, 0) * hours)
        if "Max" in row:
            opinion.test(
                BROKEN, "max_cover", who, date, (found - row["Max"]) * hours, over, "Cover"
            )


def _spare(cells, diary, opinion, shift, date):
    team = {n for n in cells.staff if (duty := diary.on(n, date)) and duty.shift == shift}
    rows = cover_rows(cells, shift, date)
    if not any("Max" in row and not {"Group", "Activity"} & set(row) for row in rows):
        needed = fewest(cells, rows)
        steps = ([1, 3] if needed else []) + [5] * len(team)
        spare = sum(steps[: max(len(team) - needed, 0)])
        opinion.charge("Overstaffing", cells.settings.get("Overstaffing weight", 1) * 8 * spare)


def _by_the_clock(cells, diary, opinion, moment):
    hours, doing = cells.settings["Interval"] / 60, []
    for name in cells.staff:
        for date in moment.date() - DAY, moment.date():
            if duty := diary.on(name, date):
                then = moment - (date - cells.original(date))  # its rows bear the first dates
                doing += [
                    row.get("Activity")
                    for row in duty.rows
                    if row["Kind"] == "Work" and row["Start"] <= then <= row["End"] - hours * HOUR
                ]
    row = demand_at(cells, moment) or {}
    for activity in ACTIVITIES:
        extra = doing.count(activity) - row.get(activity, 0)
        opinion.test(SHORT, "demand", (activity, None), None, -extra * hours)
        weight = cells.settings.get("Overstaffing weight", 1)
        opinion.charge("Overstaffing", weight * hours * 4 * max(extra, 0) ** 2)
