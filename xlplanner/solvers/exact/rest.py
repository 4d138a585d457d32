"""Rest in the exact model: between shifts, after a run, and the longest in a window."""

import numpy as np

from xlplanner.constraints.kinds import WORKS
from xlplanner.constraints.primitives import Level, LongRest, RestAfter, RestGap
from xlplanner.model import DAY
from xlplanner.model.arrays import Floats
from xlplanner.solvers.exact.amounts import Amount, Gap, total
from xlplanner.solvers.exact.days import Choice
from xlplanner.solvers.exact.model import RosterModel

MOST_CLIQUES = 8  # between two days; with more ends than that, rest is one limit on their times


def add_rest(model: RosterModel) -> None:
    """Adds everyone's RestGap, RestAfter and LongRest."""
    for person, primitive in model.unique:
        if isinstance(primitive, RestGap | RestAfter):
            _add_between_shifts(model, person, primitive)
        elif isinstance(primitive, LongRest):
            _add_longest(model, person, primitive)


def _day(model: RosterModel, person: int, day: int) -> tuple[Choice, Floats]:
    """A day that may lie outside the period, and its options' real starts and ends."""
    calendar = model.problem.calendar
    if calendar.repeats or 0 <= day < calendar.days:
        choice = model.choice(person, day % calendar.days)
    else:
        shift = model.constraints.people[person].outside.get(day)
        choice = Choice.among(model, model.catalogue.only(shift), 0, decided=False)
    return choice, model.catalogue.real_times(choice.options, day)


def _add_between_shifts(model: RosterModel, person: int, rest: RestGap | RestAfter) -> None:
    calendar, reach = model.problem.calendar, 3 + rest.minutes // DAY
    from_history = isinstance(rest, RestAfter) and not calendar.repeats
    for day in range(-reach * from_history, calendar.days):
        first, (_, ends) = _day(model, person, day)
        if isinstance(rest, RestAfter):
            ends = np.where(first.options.matching(rest.kind) & (day in rest.during), ends, np.nan)
        if np.isnan(ends).all():
            continue
        for later in range(max(day + 1, 0), day + reach):
            days = tuple(each % calendar.days for each in range(max(day, 0), later + 1))
            if (later < calendar.days or calendar.repeats) and not model.days.isdisjoint(days):
                second, (starts, _) = _day(model, person, later)
                between = []  # Min rest holds whatever lies between, but Rest after is to the next
                if isinstance(rest, RestAfter):
                    between = [
                        _day(model, person, d)[0].is_of(WORKS) for d in range(day + 1, later)
                    ]
                    run = range(day + 1 - rest.run, day)
                    between += [_day(model, person, d)[0].is_of(~rest.kind) for d in run]
                    goes_on = second.options.matching(rest.kind) & (
                        later == day + 1 and rest.run > 0
                    )
                    starts = np.where(goes_on, np.nan, starts)
                gap = Gap(rest.source, person, days)
                _keep_apart(model, (first, second), ends + rest.minutes, starts, between, rest, gap)


def _keep_apart(
    model: RosterModel,
    pair: tuple[Choice, Choice],
    rested: Floats,
    starts: Floats,
    unless: list[Amount],
    rest: RestGap | RestAfter,
    gap: Gap,
) -> None:
    """The second day's shift starts once the first's rest is over, unless one of some amounts is 1.

    NaN is for no such shift.
    """
    (first, second), earliest = pair, starts[~np.isnan(starts)].min(initial=np.inf)
    if not len(moments := np.unique(rested[rested > earliest])):
        return
    others = total(unless).times(-1)
    if len(moments) <= MOST_CLIQUES and rest.price.level is Level.FIRM:
        for moment in moments:
            both = first.amount(rested >= moment), second.amount(starts < moment)
            model.limit(total([*both, others]), rest.price, gap, most=1)
    else:
        over = first.amount(np.fmax(rested - earliest, 0))
        start = second.amount(np.fmin(starts, moments[-1]) - earliest)
        model.limit(
            total([over, start.times(-1), others.times(over.high + over.unknown)]),
            rest.price,
            gap,
            most=0,
        )


def _add_longest(model: RosterModel, person: int, rest: LongRest) -> None:
    """The model picks a stretch of time, and each shift must lie before it or after it."""
    calendar, days = model.problem.calendar, range(rest.days.start - 1, rest.days.stop)
    if model.days.isdisjoint(day % calendar.days for day in days):
        return
    zero = calendar.elapsed(0, rest.days.start * DAY + rest.trim)
    length = calendar.elapsed(0, rest.days.stop * DAY - rest.trim) - zero
    shifts = []
    for choice, times in (_day(model, person, day) for day in days):
        starts, ends = np.clip(times - zero, 0, length)
        shifts.append((choice.amount(np.fmin(starts, length)), choice.amount(np.fmax(ends, 0))))
    begin, end = _longest_now(shifts, length)
    first, last = model.variable(0, length, begin), model.variable(0, length, end)
    for start, finish in shifts:
        is_before = model.variable(0, 1, int(finish.now <= begin)).value
        model.sat.add(finish.value <= first.value).only_enforce_if(is_before)
        model.sat.add(start.value + start.unknown >= last.value).only_enforce_if(~is_before)
    stretch = total([last, first.times(-1)])
    model.limit(stretch, rest.price, Gap(rest.source, person, ()), least=rest.minutes)


def _longest_now(shifts: list[tuple[Amount, Amount]], length: int) -> tuple[int, int]:
    """The longest time without work in the starting roster."""
    worked = sorted((start.now, end.now) for start, end in shifts if start.now < end.now)
    free, best = 0, (0, 0)
    for start, end in [*worked, (length, length)]:
        best = max(best, (free, start), key=lambda span: span[1] - span[0])
        free = max(free, end)
    return best
