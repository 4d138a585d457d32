"""At most, At least and Share fairly: what each person has in each window."""

from fractions import Fraction
from math import floor, inf

from tests.naive.cells import DAY, HOUR, at, between, listed
from tests.naive.cover import ACTIVITIES
from tests.naive.requests import is_excused, leave_hours
from tests.naive.words import hours_on


def count(rule, name, unit, excused_is_off=True):
    """What one day or weekend adds, as far as it is known."""
    dates = list(filter(rule.diary.is_known, unit))
    duties = [duty for date in dates if (duty := rule.on(name, date))]
    if rule.counting == "Hours":
        return sum(_hours(rule, duty) for duty in duties)
    if not rule.time_off:
        return int(bool(duties))
    excused = all(is_excused(rule.cells, rule.diary, name, date) for date in dates)
    return int(bool(dates) and not duties and (excused_is_off or not excused))


def _hours(rule, duty):
    """Paid hours; or, for an activity of a flexible shift, the intervals spent wholly on it."""
    cells, words = rule.cells, listed(rule.shift)
    by_activity = cells.flexible and set(words) & set(ACTIVITIES)
    return hours_on(cells, words, duty) if by_activity else duty.paid


def _leave(rule, name, units):
    if rule.counting != "Hours" or rule.shift:
        return 0
    return sum(leave_hours(rule.cells, name, rule.cells.original(date)) for (date,) in units)


def _settled(rule, name, units, excused_is_off=True):
    """What History has counted already, whatever is planned."""
    past = [[date for date in unit if not rule.cells.in_period(date)] for unit in units]
    if rule.time_off:  # a weekend is not off until it is over
        past = [unit for unit in units if not any(map(rule.cells.in_period, unit))]
    return sum(count(rule, name, unit, excused_is_off) for unit in past)


def _limit(rule):
    return rule.value * (rule.number if rule.is_averaged else 1)


def at_most(rule):
    """Only what the period adds can be over."""
    for units in rule.windows():
        for name in rule.people:
            found = sum(count(rule, name, unit, excused_is_off=False) for unit in units)
            added = found - _settled(rule, name, units, excused_is_off=False)
            yield name, None, min(found + _leave(rule, name, units) - _limit(rule), added)


def at_least(rule):
    """A rolling window must be whole. Others ask for a part, by the days known and employed."""
    if rule.counting == "Unbroken rest":
        yield from _unbroken_rest(rule)
        return
    for units in rule.windows():
        for name in rule.people:
            there = sum(any(_is_there(rule, name, date) for date in unit) for unit in units)
            if rule.is_rolling and there < len(units):
                continue
            grain = 60 if rule.counting == "Hours" else 1
            least = floor(_limit(rule) * grain * there / len(units)) / grain
            if rule.counting != "Hours" and not _is_plain(rule):
                least = min(least, there)  # five Sundays are not asked of a month that has four
            found = sum(count(rule, name, unit) for unit in units) + _leave(rule, name, units)
            yield name, None, min(least - found, _left_to_plan(rule, name, units))


def _left_to_plan(rule, name, units):
    """How much of a shortfall the period can answer for. History answers for the rest."""
    unplanned = rule.before_planning()
    if rule.time_off:
        return sum(count(unplanned, name, unit) - count(rule, name, unit) for unit in units)
    inside = [unit for unit in units if any(map(rule.cells.in_period, unit))]
    return 0 if all(count(unplanned, name, unit) for unit in inside) else inf


def _is_there(rule, name, date):
    return rule.diary.is_known(date) and (rule.time_off or rule.cells.is_employed(name, date))


def _is_plain(rule):
    """Whether it counts named shifts over the whole period."""
    named = set(listed(rule.shift)) <= set(rule.cells.shifts)
    return named and rule.counting == "Shifts" and not rule.per and "Day" not in rule.row


def _unbroken_rest(rule):
    """Nobody answers for rest that History has already made impossible."""
    unplanned = rule.before_planning()
    for units in rule.windows():
        dates = [date for (date,) in units]
        for name in rule.people:
            if all(_is_there(rule, name, date) for date in dates):
                least = min(_limit(rule), _longest_rest(unplanned, name, dates))
                yield name, None, least - _longest_rest(rule, name, dates)


def _longest_rest(rule, name, dates):
    """A rest begins with the window or at a duty's end, and lasts until the next start."""
    first, last = at(dates[0]), at(dates[-1] + DAY)
    duties = list(filter(None, (rule.diary.on(name, date) for date in [dates[0] - DAY, *dates])))
    rests = [0]
    for start in [first, *(duty.end for duty in duties if first < duty.end < last)]:
        if not any(duty.start <= start < duty.end for duty in duties):
            end = min([last, *(duty.start for duty in duties if duty.start > start)])
            rests.append(rule.cells.hours_between(start, end))
    return max(rests)


def share_fairly(rule):
    """Tries every level at which anyone's share changes. The breach is the team's."""
    cells, step = rule.cells, _one_shift(rule)
    for units in rule.windows():
        inside = [unit for unit in units if any(map(cells.in_period, unit))]
        free = {name: sum(_is_free(rule, name, unit) for unit in inside) for name in rule.people}
        found = {name: sum(count(rule, name, unit) for unit in units) for name in rule.people}
        added = {name: found[name] - _settled(rule, name, units) for name in rule.people}
        turns = range(int(max(found.values()) / step) + 2)
        breaches = []
        for level in {0} | {Fraction(n, days) for days in free.values() if days for n in turns}:
            breaches.append(0)
            for name in rule.people:
                share = floor(level * free[name]) * step
                under = share - found[name]
                over = min(found[name] - share - step, added[name])
                breaches[-1] += max(under, over, 0)
        yield None, None, min(breaches)


def _is_free(rule, name, unit):
    dates = filter(rule.diary.is_known, unit)
    return not all(is_excused(rule.cells, rule.diary, name, date) for date in dates)


def _one_shift(rule):
    """One; or, in hours, the longest shift."""
    cells = rule.cells
    if rule.counting != "Hours":
        return 1
    lengths = [_length(cells, row) for row in cells.shifts.values()]
    return max(lengths or [cells.limit(name, "Longest shift", 8) for name in rule.people])


def _length(cells, row):
    if "Start" not in row:
        return row["Hours"]
    start, end = between(cells.first, row["Start"], row["End"])
    return (end - start) / HOUR
