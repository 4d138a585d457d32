"""Pay against sums worked by hand, and against a clerk who goes minute by minute."""

import datetime as dt
import random
from collections import Counter

import pytest

from tests.books import MONDAY, day
from tests.worked import days, judged, shift

OVERTIME = [
    {"Over": 8, "Per": "Day", "Times": 1.5},
    {"Over": 40, "Per": "Week", "Times": 1.5},
    {"Over": 12, "Per": "Day", "Times": 2},
]
NIGHTS = {"From": "22:00", "To": "06:00"}


def paid(shifts, rows, settings=None, **sheets):
    """Hours and then pay: plain, overtime and premium."""
    tally = judged(shifts, settings, Pay=rows, **sheets).tallies["Ada"]
    hours = (round(sum(part) / 60, 6) for part in zip(*tally.earnings.minutes, strict=True))
    return *hours, *tally.pay


@pytest.mark.parametrize(
    ("shifts", "expected"),
    [
        (days(range(6), 9, 8), (40, 8, 0, 800, 240, 0)),
        (days(range(4), 9, 10), (32, 8, 0, 640, 240, 0)),
        (days(range(5), 9, 10), (40, 10, 0, 800, 300, 0)),
        (days([0], 9, 13), (8, 5, 0, 160, 160, 0)),
        (days(range(6), 9, 10), (40, 20, 0, 800, 600, 0)),
        (days(range(5), 9, 8.5, 30), (40, 0, 0, 800, 0, 0)),
    ],
)
def test_daily_and_weekly_overtime(shifts, expected):
    assert paid(shifts, OVERTIME) == expected


def test_the_day_is_that_of_the_hour_worked():
    night = [shift(5, 22, 8)]  # 2 hours on Saturday and 6 on Sunday
    assert paid(night, [{"Day": "Sun", "Times": 2}]) == (2, 0, 6, 40, 0, 240)
    assert paid(night, [{"Day": "Sat", **NIGHTS, "Extra per hour": 3}]) == (6, 0, 2, 120, 0, 46)


def test_the_highest_rate_counts_and_extras_add_up():
    rows = [{"Day": "Sun", "Times": 2}, NIGHTS | {"Times": 1.25, "Extra per hour": 1}]
    rows += [{"Shift": "Night", "Extra per shift": 15}, NIGHTS | {"Extra per hour": 2}]
    # From Saturday 20:00: 2 plain, 2 at 1.25, 6 at 2, and 8 hours with 3 extra.
    assert paid([shift(5, 20, 10)], rows) == (2, 0, 8, 40, 0, 50 + 240 + 24 + 15)


def test_overtime_on_a_dearer_day_is_paid_at_that_day_s_rate():
    rows = [OVERTIME[1], {"Day": "Sun", "Times": 2}]
    assert paid(days([0, 1, 2, 3, 4, 6], 9, 8), rows) == (40, 8, 0, 800, 320, 0)


def test_a_night_at_the_end_of_a_week_counts_in_the_week_in_which_it_starts():
    shifts = days([2, 3, 4, 5], 9, 9) + days([6], 22, 8) + days([8, 9, 10, 11], 9, 10)
    verdict = judged(shifts, {"Days": 14}, Pay=[OVERTIME[1]])
    assert verdict.bill_by_week == [(800, 120, 0), (800, 0, 0)]


@pytest.mark.parametrize(
    ("start", "hours"), [(dt.date(2026, 3, 23), 7), (dt.date(2026, 10, 19), 9)]
)
def test_a_night_on_which_the_clocks_change(start, hours):
    settings = {"Start date": start, "Time zone": "Europe/Berlin"}
    rows = [OVERTIME[0], {"From": "00:00", "To": "05:00", "Extra per hour": 4}]
    total = hours * 20 + (hours - 3) * 4 + max(hours - 8, 0) * 10
    assert sum(paid([shift(5, 22, 8)], rows, settings)[3:]) == total


def test_history_counts_towards_a_week_that_had_begun():
    past = [{"Name": "Ada", "Date": day(n), "Start": "08:00", "End": "20:00"} for n in (-1, 0, 1)]
    found = paid(
        days([0, 1, 2], 9, 8), [OVERTIME[1]], {"Start date": day(2)}, **{"Past shifts": past}
    )
    assert found == (16, 8, 0, 320, 240, 0)  # Sunday belongs to the week before


def test_a_repeating_week_is_whole_wherever_it_starts():
    settings = {"Start date": day(2), "Repeats": "yes"}
    assert paid(days(range(1, 7), 9, 8), [OVERTIME[1]], settings) == (40, 8, 0, 800, 240, 0)


def test_a_pay_period_and_two_tiers():
    fortnight = [OVERTIME[0], {"Over": 80, "Per": "2 weeks", "Times": 1.5}]
    shifts = days(range(6), 9, 9) + days(range(7, 12), 9, 8)
    assert paid(shifts, fortnight, {"Days": 14}) == (80, 14, 0, 1600, 420, 0)
    france = paid(days(range(5), 8, 9), [], {"Working time": "France"})
    assert france == (35, 10, 0, 700, 8 * 25 + 2 * 30, 0)


def test_the_seventh_day_in_california():
    found = paid(days(range(6), 9, 4) + days([6], 9, 10), [], {"Working time": "California"})
    assert found == (24, 10, 0, 480, 8 * 30 + 2 * 40, 0)


def test_a_part_week_has_its_share_of_the_budget():
    settings = {"Start date": day(4), "Budget per week": 700, "Currency": "GBP"}
    (note,) = judged(days([0, 1, 3], 9, 8), settings).notes
    assert note.message == (
        "The week from Fri 9 Jan costs £320.00, which is £20.00 over its budget of £300.00."
    )


def random_rows(draw):
    rows = []
    for _ in range(draw.randint(1, 5)):
        row = draw.choice([{"Times": 1.25}, {"Times": 1.5}, {"Times": 2}, {"Extra per hour": 3}])
        row |= draw.choice([{}, {}, {"Day": "Sat"}, {"Day": "Sun"}])
        row |= draw.choice([{}, {}, NIGHTS, {"From": "18:00", "To": "23:30"}])
        row |= draw.choice([{}, {}, {"Over": draw.choice([6, 9]), "Per": "Day"}])
        row |= draw.choice([{}, {}, {}, {"Over": draw.choice([15, 30]), "Per": "Week"}])
        rows.append(row | draw.choice([{}, {}, {"Extra per shift": 7}]))
    return rows


def by_the_minute(shifts, rows):
    total, counts = 0.0, Counter()
    for each in shifts:
        used = set()
        work = (s for s in each.stretches if s.kind == "Work")
        for minute in (m for s in work for m in range(s.start, s.end, 15)):
            now = dt.datetime.combine(MONDAY, dt.time()) + dt.timedelta(minutes=minute)
            due, time = [], f"{now:%H:%M}"
            for per, window in (None, 0), ("Day", each.day), ("Week", each.day // 7):
                is_overtime = any("Over" in rows[at] for at in due)
                for at, row in enumerate(rows):
                    start, end = row.get("From", "00:00"), row.get("To", "24:00")
                    inside = start <= time < end if start < end else not end <= time < start
                    weekday = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"][now.weekday()]
                    about = inside and row.get("Day", weekday) == weekday
                    if about and row.get("Per") == per and not is_overtime:
                        counts[at, window] += 0.25
                        due += [at] * (counts[at, window] > row.get("Over", 0))
            total += 5 * max([1, *(rows[at].get("Times", 1) for at in due)])
            total += sum(rows[at].get("Extra per hour", 0) for at in due) / 4
            used.update(due)
        total += sum(rows[at].get("Extra per shift", 0) for at in used)
    return total


def test_random_rows_and_shifts_cost_what_a_clerk_finds():
    for seed in range(80):
        draw = random.Random(seed)
        rows, worked = random_rows(draw), sorted(draw.sample(range(14), 9))
        start = draw.randrange(96) / 4
        shifts = [
            shift(d, start, draw.randrange(12, 52) / 4, *[30] * draw.randrange(2)) for d in worked
        ]
        found = judged(shifts, {"Days": 14}, Pay=rows).wage_bill
        assert found == pytest.approx(by_the_minute(shifts, rows), abs=0.006), seed
