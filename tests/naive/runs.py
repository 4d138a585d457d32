"""Days in a row, at work and off."""

from functools import partial

from tests.naive.cells import DAY
from tests.naive.opinion import BROKEN, SHORT


def too_long(cells, holds, most):
    """For each date of the period in a run, the date to report, and 1 if it is one too many."""

    def over(date):
        return all(holds(date - DAY * back) for back in range(most + 1))

    endless = all(map(over, cells.dates))
    for date in filter(holds, cells.dates):
        first = cells.first if endless else date
        while not endless and over(first - DAY) and (cells.repeats or first > cells.first):
            first -= DAY
        yield cells.original(first), int(over(date))


def judge(cells, diary, opinion):
    """Tests the lengths of everyone's runs."""
    for name in cells.staff:
        if (most := cells.limit(name, "Max days in a row")) is not None:
            for date, excess in too_long(cells, partial(diary.on, name), most):
                opinion.test(BROKEN, "max_days_in_a_row", name, date, excess)
        for date, length, working in ended(cells, diary, partial(diary.on, name)):
            if working and (least := cells.limit(name, "Min days in a row")):
                opinion.test(SHORT, "min_days_in_a_row", name, date, least - length)
            if not working and (least := cells.limit(name, "Min days off in a row")):
                opinion.test(BROKEN, "min_days_off_in_a_row", name, date, least - length)


def ended(cells, diary, holds):
    """The runs that a date of the period brings to an end, if their beginning is known."""
    for date in cells.dates:
        working, before = not holds(date), date - DAY
        while cells.original(before) >= diary.known_from:
            if bool(holds(before)) != working:
                if length := (date - before).days - 1:
                    yield max(cells.original(before + DAY), cells.first), length, working
                break
            before -= DAY
