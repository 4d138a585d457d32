"""Totals of hours, days and weekends: by the week, and in all."""

from math import floor, lcm

from tests.naive.cells import DAY, dates_from, weekday
from tests.naive.opinion import BROKEN, SHORT
from tests.naive.requests import leave_hours


def weeks(cells):
    """Real weeks. A repeating plan is unrolled until it starts on the same weekday again."""
    if cells.repeats:
        dates = dates_from(cells.first, lcm(len(cells.dates), 7))
    else:
        dates = dates_from(cells.first - 6 * DAY, len(cells.dates) + 6)
    starts = cells.settings.get("Week starts", "Mon")
    return [dates_from(date, 7) for date in dates if weekday(date) == starts]


def judge(cells, diary, opinion):
    """Tests everyone's totals against their limits."""
    for name in cells.staff:
        for week in weeks(cells):
            _week(cells, diary, opinion, name, week)
        duties = diary.of(name)
        hours = _hours(cells, diary, name, cells.dates)
        if (least := cells.limit(name, "Min hours")) is not None:
            pro_rata = (
                floor(least * 60 * _employed(cells, name, cells.dates) / len(cells.dates)) / 60
            )
            opinion.test(SHORT, "min_hours", name, None, round(pro_rata - hours, 9))
        weekends = {_weekend_of(cells, d.date) for d in duties if cells.is_weekend(d.date)}
        totals = {"Max hours": hours, "Max days": len(duties), "Max weekends": len(weekends)}
        if duties:  # leave alone breaks no limit
            _at_most(cells, opinion, name, None, totals)


def _employed(cells, name, dates):
    return sum(cells.is_employed(name, date) for date in dates)


def _hours(cells, diary, name, dates):
    worked = sum(duty.paid for date in dates if (duty := diary.on(name, date)))
    return worked + sum(leave_hours(cells, name, cells.original(date)) for date in dates)


def _week(cells, diary, opinion, name, week):
    inside = [date for date in week if cells.original(date) in cells.dates]
    date, hours = cells.original(inside[0]), _hours(cells, diary, name, week)
    if (least := cells.limit(name, "Min hours per week")) is not None:
        pro_rata = floor(least * 60 * _employed(cells, name, inside) / 7) / 60  # in whole minutes
        missing = min(pro_rata - _hours(cells, diary, name, inside), least - hours)
        opinion.test(SHORT, "min_hours_per_week", name, date, round(missing, 9))
    if any(diary.on(name, day) for day in inside):
        days = sum(bool(diary.on(name, day)) for day in week)
        totals = {"Max hours per week": hours, "Max days per week": days}
        _at_most(cells, opinion, name, date, totals)


def _at_most(cells, opinion, name, date, totals):
    for column, total in totals.items():
        if (most := cells.limit(name, column)) is not None:
            rule = column.lower().replace(" ", "_")
            opinion.test(BROKEN, rule, name, date, round(total - most, 9))


def _weekend_of(cells, date):
    """A weekend is known by its first day."""
    while cells.is_weekend(date - DAY):
        date -= DAY
    return cells.original(date) if len(cells.dates) % 7 == 0 else date
