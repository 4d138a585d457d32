"""Fit to work: long runs, lone days off, hard changes, rare duties and many wishes missed."""

from itertools import combinations
from math import ceil

from tests.naive import fairness, requests
from tests.naive.cells import DAY, WEEKDAYS
from tests.naive.cover import ACTIVITIES, demand_at, period_moments
from tests.naive.diary import as_on_shifts
from tests.naive.hours import weeks


def judge(cells, diary, opinion):
    """Charges each person for these. A Days off plan weighs none of them."""
    for name, hours in ({} if cells.days_off else fairness.most_hours(cells)).items():
        opinion.charge("Steadiness", _strain(cells, diary, name, hours))
        opinion.charge("Steadiness", _wandering(cells, diary, name))
        opinion.charge("Fairness", 2 * _bunching(cells, diary, name, hours))
        opinion.charge("Fairness", 2 * _unevenness(cells, diary, name))


def _week_start(cells, date):
    return date - DAY * (
        (date.weekday() - WEEKDAYS.index(cells.settings.get("Week starts", "Mon"))) % 7
    )


def _has_weeks(cells):
    return not cells.repeats or len(cells.dates) % 7 == 0


def _has_nights(cells):
    if cells.named:
        return any(
            as_on_shifts(cells, shift, cells.first).is_night(cells) for shift in cells.shifts
        )
    first, last = cells.settings.get("Night", "03:00-03:01").split("-")
    for moment in period_moments(cells):
        late, early = f"{moment:%H:%M}" >= first, f"{moment:%H:%M}" < last
        is_night = (late and early) if first < last else (late or early)
        if is_night and any((demand_at(cells, moment) or {}).get(each) for each in ACTIVITIES):
            return True
    return False


def _strain(cells, diary, name, hours):
    """Each day is a letter: N for a night, W for other work, o for off and ? for not known."""
    weekly = max(cells.limit(name, "Min hours per week", 0), hours / max(len(cells.dates) / 7, 1))
    minds_lone_days = weekly >= 30 and cells.limit(name, "Min days off in a row", 0) < 2
    has_nights, total = _has_nights(cells), 0

    def letter(date):
        duty = diary.on(name, date)
        return "?" if not diary.is_known(date) else "o" if not duty else "WN"[duty.is_night(cells)]

    def lateness(duty):
        clock = duty.start and f"{duty.start:%H:%M}"
        return duty.is_night(cells), clock or "00:00"

    for date in cells.dates if len(cells.dates) >= 7 or not cells.repeats else ():
        days = "".join(letter(date - DAY * back) for back in range(6, -1, -1))
        work, into_week = days.replace("N", "W"), (date - _week_start(cells, date)).days
        if cells.limit(name, "Max days in a row", 7) >= 7:
            total += 4 * work.endswith("W" * 6) + 12 * work.endswith("W" * 7)
        if minds_lone_days:
            total += 6 * work.endswith("WoW")
            total += 6 * ((work[-2:], into_week) in (("oW", 1), ("Wo", 6))) * _has_weeks(cells)
        if has_nights:
            total += 4 * days.endswith("N" * 5) + 8 * days.endswith("NW") + 4 * days.endswith("NoW")
        if cells.named and work.endswith("WW"):
            total += 6 * (lateness(diary.on(name, date)) < lateness(diary.on(name, date - DAY)))
    return total


def _wandering(cells, diary, name):
    """The hours beyond two between each two starts in one week."""
    total = 0
    for week in weeks(cells) if cells.flexible and _has_weeks(cells) else ():
        duties = [diary.on(name, date) for date in week if cells.original(date) in cells.dates]
        for one, other in combinations(filter(None, duties), 2):
            later = cells.hours_between(one.start, other.start) - 24 * (other.date - one.date).days
            total += max(abs(later) - 2, 0)
    return total


def _bunching(cells, diary, name, hours):
    """Of someone who is due a shift a fortnight at most."""
    paid = [as_on_shifts(cells, shift, fairness.PLAIN_DAY).paid for shift in cells.shifts]
    turns = ceil(round(hours / min(paid or [cells.limit(name, "Shortest shift")]), 6))
    weeks = len(cells.dates) // turns // 7 if turns else 0
    ends = cells.dates[::-7] if weeks >= 2 else ()
    counts = (sum(bool(diary.on(name, end - DAY * n)) for n in range(7 * weeks)) for end in ends)
    return sum(max(count - 1, 0) ** 2 for count in counts)


def _unevenness(cells, diary, name):
    missed = {}
    for date in cells.dates if cells.settings.get("Wishes weight", 10) else ():
        for row in requests.asked(cells, name, ["Prefer off", "Prefer work"], date):
            if "From" not in row:
                like = missed.setdefault((row["Request"], row.get("Shift")), [])
                like.append(requests.misses(cells, diary, name, row, date))
    return sum(sum(like) ** 2 / len(like) for like in missed.values())
