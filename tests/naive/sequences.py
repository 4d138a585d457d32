"""The rows of Rules that are about the order of one person's days."""

from functools import partial

from tests.naive.cells import DAY, dates_from
from tests.naive.counts import count
from tests.naive.hours import weeks
from tests.naive.runs import ended, too_long
from tests.naive.words import is_among

LOOK_BACK = 7  # days: longer than any Rest after


def max_in_a_row(rule):
    """With a Day, or of weekends, the run is among those alone."""
    cells = rule.cells
    for name in rule.people:
        if rule.counting == "Shifts" and "Day" not in rule.row:
            for date, excess in too_long(cells, partial(rule.on, name), rule.value):
                yield name, date, excess
            continue
        back = len(cells.dates) * (rule.value + 1) if cells.repeats else 30
        run = 0
        for unit in rule.units(dates_from(cells.first - back * DAY, back + len(cells.dates))):
            if any(map(rule.diary.is_known, unit)):
                run = run + 1 if count(rule, name, unit, excused_is_off=False) else 0
                if unit[0] in cells.dates if cells.repeats else unit[-1] >= cells.first:
                    yield name, None, int(run > rule.value and not _was_settled(rule, name, unit))


def _was_settled(rule, name, unit):
    """Whether History has already worked a weekend that runs on into the period."""
    return not rule.time_off and any(rule.on(name, d) for d in unit if not rule.cells.in_period(d))


def min_in_a_row(rule):
    """Runs of the rule's shifts, or of days off."""
    for name in rule.people:
        for date, length, working in ended(rule.cells, rule.diary, partial(rule.on, name)):
            if working != rule.time_off:
                yield name, date, rule.value - length


def _follows_a_run(rule, name, date):
    """Whether a run ended within Value days before. To carry one on is not to follow it."""
    carries_on = rule.on(name, date) and rule.on(name, date - DAY)
    recent = (rule.on(name, date - DAY * back) for back in range(1, rule.value + 1))
    return int(not carries_on and any(recent))


def days_between_runs(rule):
    """Each run that starts too soon."""
    for name in rule.people:
        for duty in rule.of(name):
            yield name, duty.date, _follows_a_run(rule, name, duty.date)


def days_off_after(rule):
    """Each day that is worked too soon."""
    for name in rule.people:
        for duty in rule.diary.of(name):
            yield name, duty.date, _follows_a_run(rule, name, duty.date)


def rest_after(rule):
    """Each duty against the one before it, if that ended a run."""
    for name in rule.people:
        for duty in rule.diary.of(name):
            earlier = (rule.diary.on(name, duty.date - DAY * back) for back in range(1, LOOK_BACK))
            before = next(filter(None, earlier), None)
            if before and rule.on(name, before.date) and not rule.on(name, before.date + DAY):
                yield name, duty.date, rule.value - rule.cells.hours_between(before.end, duty.start)


def never_in_sequence(rule):
    """Each sequence that ends in the period."""
    steps = rule.shift.split(" > ")
    for name in rule.people:
        for last in rule.cells.dates:
            dates = dates_from(last - (len(steps) - 1) * DAY, len(steps))
            if rule.diary.is_known(dates[0]) and rule.is_about(dates[0]):
                duties = [rule.diary.on(name, date) for date in dates]
                yield name, last, int(all(map(partial(is_among, rule.cells), steps, duties)))


def all_or_none(rule):
    """Each group of days that the period splits."""
    for group in _groups(rule):
        known = list(filter(rule.diary.is_known, group))
        past = [date for date in known if not rule.cells.in_period(date)]
        for name in rule.people:
            yield name, None, int(_is_split(rule, name, known) and not _is_split(rule, name, past))


def _is_split(rule, name, dates):
    return len({bool(rule.on(name, date)) for date in dates}) > 1


def _groups(rule):
    cells = rule.cells
    if rule.per == "Week":
        groups = (filter(rule.is_about, week) for week in weeks(cells))
        yield from {tuple(map(cells.original, group)) for group in groups}  # each counts once
        return
    back = 0 if cells.repeats else 7
    for date in dates_from(cells.first - back * DAY, back + len(cells.dates)):
        group = []
        if not rule.is_about(date - DAY):
            while rule.is_about(date):
                group, date = [*group, date], date + DAY
        yield group
