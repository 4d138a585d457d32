"""Each shift by itself."""

import datetime as dt
from itertools import groupby

from tests.naive.cells import HOUR, at, listed
from tests.naive.cover import demand_at, moments
from tests.naive.opinion import BROKEN
from tests.naive.requests import asked

MINUTE = dt.timedelta(minutes=1)


def judge(cells, diary, opinion):
    """Tests every duty's length, start, skills and breaks."""
    for name in cells.staff:
        for duty in diary.of(name):
            for rule, excess in _tests(cells, name, duty):
                opinion.test(BROKEN, rule, name, duty.date, excess)


def _tests(cells, name, duty):
    length = cells.hours_between(duty.start, duty.end) if duty.start else duty.paid
    yield "shortest_shift", cells.limit(name, "Shortest shift", 0) - length
    yield "longest_shift", length - cells.limit(name, "Longest shift", 99)
    for row in duty.rows:
        if row["Kind"] == "Work" and row.get("Activity"):
            yield "skill", not cells.level(name, row["Activity"])
    if cells.days_off:
        yield "usual_day", abs(length - cells.limit(name, "Usual day", 8))
        is_open = any(cells.falls_on(row, duty.date) for row in cells.rows("Workload"))
        yield "closed_day", not (is_open or asked(cells, name, ["Work"], duty.date))
    if duty.start:
        yield "breaks", not _has_its_breaks(cells, duty)
        handover = sum(
            (r["End"] - r["Start"]) / MINUTE for r in duty.rows if r["Kind"] == "Handover"
        )
        yield "handover", handover != cells.settings.get("Handover", 0)
        if allowed := listed(cells.limit(name, "Start times")):
            clock = f"{duty.start:%H:%M}"
            yield "start_times", not any(span[:5] <= clock <= span[-5:] for span in allowed)
    if cells.flexible:
        yield from _shape(cells, name, duty)


def _has_its_breaks(cells, duty):
    due = cells.breaks_due((duty.end - duty.start) / HOUR)
    taken = {row["Activity"]: row for row in duty.rows if row["Kind"] == "Break"}
    return set(taken) == {rule["Break"] for rule in due} and all(
        (row := taken[rule["Break"]])["End"] - row["Start"] == rule["Minutes"] * MINUTE
        and rule["Earliest"] <= (row["Start"] - duty.start) / HOUR <= rule["Latest"]
        for rule in due
    )


def _shape(cells, name, duty):
    settings, step = cells.settings, cells.settings["Interval"] * MINUTE
    times = moments(cells, duty.start, duty.end)
    yield "opening_hours", any(demand_at(cells, moment) is None for moment in times)
    if "Start step" in settings:
        today = moments(cells, at(duty.date) + step, at(duty.date) + 24 * HOUR)
        opens = (t for t in today if demand_at(cells, t) and not demand_at(cells, t - step))
        since = duty.start - next(opens, at(duty.date))
        yield "start_step", since / MINUTE % settings["Start step"] > 0
    if "Length step" in settings:
        extra = duty.end - duty.start - cells.limit(name, "Shortest shift", 0) * HOUR
        yield "length_step", extra / MINUTE % settings["Length step"] > 0
    work = [row for row in duty.rows if row["Kind"] == "Work"]
    for activity, group in groupby(work, lambda row: row["Activity"]):
        began = next(group)["Start"]
        others = [row for row in work if row["Activity"] != activity]
        since = max((row["End"] for row in others if row["End"] <= began), default=duty.start)
        until = min((row["Start"] for row in others if row["Start"] > began), default=duty.end)
        yield "shortest_activity", (until - since) / HOUR < settings.get("Shortest activity", 0)
