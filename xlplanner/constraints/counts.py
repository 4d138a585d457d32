"""The rules that count, as sums over windows: At most, At least and Share fairly."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from xlplanner.constraints.kinds import NO_DAY, between, named, on_call, selected
from xlplanner.constraints.primitives import (
    FIRM,
    SHIFT_MINUTES,
    ActivitySum,
    DayCost,
    Days,
    Level,
    LongRest,
    Measure,
    Price,
    Primitive,
    WindowSum,
    priced,
)
from xlplanner.constraints.rows import Row
from xlplanner.model import DAY, HOUR, Calendar, PlanKind, Problem, Roster, Rule, RuleKind, Shift
from xlplanner.model.rules import Counting
from xlplanner.model.windows import (
    Part,
    credited_leave,
    maximum,
    minimum,
    rest_windows,
    runs_too_long,
    windows,
)
from xlplanner.policy.turns import bands


def at_most(row: Row) -> Iterator[Primitive]:
    """One person's maximum in each window."""
    for window in windows(row.problem, row.rule):
        leave = credited_leave(row.problem, row.rule, row.name, window)
        yield from _no_more_than(row, window.parts, maximum(row.rule) - leave)


def not_all_of_a_run(row: Row) -> Iterator[Primitive]:
    """Max in a row, where the run is of weekends, of chosen days or of an activity."""
    for run in runs_too_long(row.problem, row.rule):
        yield from _no_more_than(row, run.parts, len(run.parts) - 1)


def _no_more_than(row: Row, parts: Sequence[Part], most: int) -> Iterator[Primitive]:
    if not row.rule.counting.is_time_off:
        past, left = _split(row, parts)
        return _limit(row, left, most=max(most - past, 0))
    parts = [p for p in parts if not all(row.problem.is_excused(row.name, day) for day in p)]
    past, left = _split(row, parts)
    return _limit(row, left, least=min(len(parts) - most - past, len(left)))


def at_least(row: Row) -> Iterator[Primitive]:
    """One person's minimum in each window."""
    problem, rule = row.problem, row.rule
    if rule.counting is Counting.UNBROKEN_REST:
        for window in rest_windows(problem, rule, row.person):
            settled = [
                *problem.history.of(row.name),
                *(_pinned(row) if rule.weight is None else ()),
            ]
            more, trim = bool(rule.overhang), -rule.overhang % DAY
            days = range(window.days.start - more, window.days.stop + more)
            minutes = min(rule.value, _longest_rest(problem.calendar, days, trim, settled))
            yield LongRest(row.source, by_the_minute(rule), days, minutes, trim)
        return
    for window in windows(problem, rule):
        least, (past, left) = minimum(rule, row.person, window), _split(row, window.parts)
        if not rule.counting.is_time_off:
            least -= past + credited_leave(problem, rule, row.name, window)
            yield from _limit(row, left, least=least)
        elif least:
            yield from _limit(row, left, most=max(len(window.parts) - least - past, 0))


def _pinned(row: Row) -> list[Shift]:
    shifts = row.problem.published.of(row.name) if row.problem.published else ()
    return [shift for shift in shifts if (row.name, shift.day) in row.problem.pinned]


def _longest_rest(calendar: Calendar, days: range, trim: int, shifts: list[Shift]) -> int:
    """The rest that is still to be had in a window, around shifts that cannot be changed."""
    rounds = range(days.start // calendar.days - 1, days.stop // calendar.days + 1)
    offsets = [n * calendar.days * DAY for n in rounds] if calendar.repeats else [0]
    spans = sorted((s.span[0] + at, s.span[1] + at) for s in shifts if s.span for at in offsets)
    free, last, longest = days.start * DAY + trim, days.stop * DAY - trim, 0
    for start, end in [*spans, (last, last)]:
        longest = max(longest, calendar.elapsed(free, max(min(start, last), free)))
        free = max(free, end)
    return longest


def shared_fairly(problem: Problem, rule: Rule, sample: Roster) -> dict[str, list[Primitive]]:
    """By name: their band at the lowest level that has room for the work in a sample roster."""
    rows = [Row(problem, rule, name, ()) for name in rule.people]
    found: dict[str, list[Primitive]] = {name: [] for name in rule.people}
    for window in windows(problem, rule):
        split = {row.name: _split(row, window.parts) for row in rows}
        work = sum(_sum(row, split[row.name][1], row.counted(sample)) for row in rows)
        levels = bands(problem, rule, window, {name: past for name, (past, _) in split.items()})
        can = [n for n in split if not all(problem.is_excused(n, day) for day in window.inside)]
        band = next(band for band in levels if sum(band[n][1] for n in can) >= work * bool(can))
        for row in rows:
            (least, most), left = band[row.name], split[row.name][1]
            found[row.name] += [*_limit(row, left, least=least), *_limit(row, left, most=most)]
    return found


def by_the_minute(rule: Rule, otherwise: Price = FIRM) -> Price:
    """The price of a minute, for a rule whose Weight is that of an hour."""
    return priced(None if rule.weight is None else rule.weight / HOUR, otherwise)


def _sum(row: Row, parts: Sequence[Part], amounts: dict[int, int]) -> int:
    return sum(max(amounts.get(day, 0) for day in part) for part in parts)


def _split(row: Row, parts: Sequence[Part]) -> tuple[int, list[Part]]:
    """What History counts, and the period's share of the parts that it has left open."""
    if not parts or min(parts)[0] >= 0:
        return 0, list(parts)
    open_ = (part for part in parts if not _sum(row, [part], row.past))
    left = (tuple(day for day in part if day >= 0) for part in open_)
    return _sum(row, parts, row.past), list(filter(None, left))


def _limit(
    row: Row, parts: Sequence[Part], least: int = 0, most: float = math.inf
) -> Iterator[Primitive]:
    """One of the two limits on the work in some of the period's days or weekends."""
    rule, hours = row.rule, row.rule.counting is Counting.HOURS
    days: Days = tuple(day for part in parts for day in part)
    of_calls = rule.shift.calls and not (
        rule.counting.is_by_weekend or rule.kind is RuleKind.MAX_IN_A_ROW
    )
    possible = len(parts) * (2 if of_calls and rule.shift.takes_shifts else 1)
    if not days or (least <= 0 and (most == math.inf or (most >= possible and not hours))):
        return
    if days == tuple(range(days[0], days[-1] + 1)):
        days = range(days[0], days[-1] + 1)
    firm = Price(Level.SHORT, 1 / SHIFT_MINUTES if hours else 1) if least > 0 else FIRM
    price = by_the_minute(rule, firm) if hours else priced(rule.weight, firm)
    measure = Measure.WEEKENDS if rule.counting.is_by_weekend else Measure.DAYS
    measure = Measure.MINUTES if hours else measure
    if rule.shift.activities and row.problem.kind is PlanKind.FLEXIBLE:
        yield ActivitySum(row.source, price, days, measure, rule.shift.activities, least, most)
    elif of_calls:
        shifts = replace(rule.shift, calls=frozenset())
        kind, calls = selected(row.problem, shifts) if shifts else NO_DAY, named(rule.shift.calls)
        yield WindowSum(
            row.source, price, days, measure, kind, max(least, 0), most, calls=on_call(calls)
        )
    elif most == 0 and measure is Measure.DAYS and len(set(days)) == len(days):
        yield DayCost(row.source, price, days, row.kind)
    elif hours and price is FIRM and (most == 0 or len(days) == 1):
        too_long = row.kind & between("paid", low=most + 1)
        yield DayCost(row.source, price, tuple(set(days)), too_long)
    else:
        yield WindowSum(row.source, price, days, measure, row.kind, max(least, 0), most)
