"""Fair shares of the hours, the weekend days and the nights."""

import datetime as dt
from itertools import pairwise
from math import ceil, floor
from statistics import fmean

from tests.naive.cover import ACTIVITIES, cover_rows, demand_at, fewest, period_moments
from tests.naive.diary import as_on_shifts
from tests.naive.requests import AWAY, asked, leave_hours

PLAIN_DAY = dt.date(2026, 1, 1)  # on which no clock changes


def judge(cells, diary, opinion):
    """Charges for the square of each person's distance from their shares."""
    if cells.days_off:
        return
    shares, grain, free, weekend_days, nights = _shares(cells)
    for name, share in shares.items():
        worked, weeks = sum(duty.paid for duty in diary.of(name)), max(len(cells.dates) / 7, 1)
        opinion.charge("Fairness", _distance(worked, share, grain) ** 2 / 8 / weeks)

    def turns(total, counts, possible):
        caps = {name: sum(map(possible, free[name])) for name in free}
        claims = {name: shares[name] * caps[name] / max(len(free[name]), 1) for name in free}
        for name, share in _deal(total, claims, caps, _past(cells, diary, counts)).items():
            opinion.charge("Fairness", 4 * _distance(sum(map(counts, diary.of(name))), share) ** 2)

    turns(weekend_days, lambda duty: cells.is_weekend(duty.date), cells.is_weekend)
    turns(nights, lambda duty: duty.is_night(cells), lambda date: True)


def _shares(cells):
    hours, weekend_days, nights = (_by_cover if cells.named else _by_demand)(cells)
    free = {name: [d for d in cells.dates if _is_free(cells, name, d)] for name in cells.staff}
    grain = min((as_on_shifts(cells, s, PLAIN_DAY).paid for s in cells.shifts), default=1)
    return _hours_each(cells, hours, free), grain, free, weekend_days, nights


def most_hours(cells):
    """By name, the whole shifts or hours just above their share."""
    shares, grain, *_ = _shares(cells)
    return {name: ceil(round(share / grain, 4)) * grain for name, share in shares.items()}


def _distance(found, share, grain=1):
    """From the nearer of the whole shifts or hours on either side of a share."""
    share = round(share / grain, 4)
    return max(floor(share) * grain - found, found - ceil(share) * grain, 0)


def _by_cover(cells):
    hours = weekend_days = nights = 0
    for shift in cells.shifts:
        duty = as_on_shifts(cells, shift, PLAIN_DAY)
        for date in cells.dates:
            people = fewest(cells, cover_rows(cells, shift, date))
            hours += people * duty.paid
            weekend_days += people * cells.is_weekend(date)
            nights += people * duty.is_night(cells)
    return hours, weekend_days, nights


def _by_demand(cells):
    hours = weekend_hours = nights = 0
    for moment in period_moments(cells):
        row = demand_at(cells, moment) or {}
        people, date = sum(row.get(activity, 0) for activity in ACTIVITIES), moment.date()
        hours += (work := people * cells.settings["Interval"] / 60)
        weekend_hours += work * (date in cells.dates and cells.is_weekend(date))
        nights += people * (f"{moment:%H:%M}" == cells.settings.get("Night", "03:00")[:5])
    ends = "Shortest shift", "Longest shift"
    return (
        hours,
        weekend_hours / fmean(cells.limit(n, e) for n in cells.staff for e in ends),
        nights,
    )


def _is_free(cells, name, date):
    away = any("From" not in r and "Shift" not in r for r in asked(cells, name, AWAY, date))
    offered = asked(cells, name, ["Available"], date) or not asked(cells, name, ["Available"])
    return offered and not away and cells.is_employed(name, date)


def _hours_each(cells, needed, free):
    """Each has their minimum, and the rest goes by the room that each has above it."""
    weeks, low, room = len(cells.dates) / 7, {}, {}
    for name in cells.staff:
        weekly, in_all = (cells.limit(name, c, 0) for c in ("Min hours per week", "Min hours"))
        least = max(weekly * weeks, in_all)
        weekly, in_all = (cells.limit(name, c) for c in ("Max hours per week", "Max hours"))
        limits = filter(None, [weekly and round(weekly * 60 * max(weeks, 1)) / 60, in_all])
        most = min(limits, default=max(40 * max(weeks, 1), least))
        employed = fmean(cells.is_employed(name, date) for date in cells.dates)
        least, most = least * employed, most * employed
        leave = sum(leave_hours(cells, name, date) for date in cells.dates)
        most = max(min(most - leave, len(free[name]) * cells.limit(name, "Longest shift", 24)), 0)
        low[name] = min(max(least - leave, 0), most)
        room[name] = most - low[name]
    rest = max(needed - sum(low.values()), 0)
    return {
        name: low[name] + (room[name] and rest * room[name] / sum(room.values())) for name in low
    }


def _past(cells, diary, counts):
    """Turns in History. Someone who is missing from a week or more of it has the average."""
    known = {name: sum(map(counts, past)) for name in cells.staff if (past := diary.past(name))}
    usual = fmean(known.values()) if (cells.first - diary.known_from).days >= 7 else 0
    return {name: known.get(name, usual) for name in cells.staff}


def _deal(total, claims, caps, past):
    """Raises one level for all, until turns past and to come are in step with the claims."""

    def dealt(level):
        return {name: min(max(level * claims[name] - past[name], 0), caps[name]) for name in claims}

    # Between the levels at which someone starts to take turns or is full, the sum is a line.
    bends = {(past[n] + more) / claims[n] for n in claims if claims[n] for more in (0, caps[n])}
    for low, high in pairwise(sorted({0, *bends})):
        below, above = sum(dealt(low).values()), sum(dealt(high).values())
        if below <= total < above:
            return dealt(low + (high - low) * (total - below) / (above - below))
    return dealt(max(bends, default=0))
