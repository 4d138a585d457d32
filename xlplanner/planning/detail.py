"""Turns some weeks of a Days off plan into a problem whose answer is their shifts."""

import datetime as dt
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from math import ceil, floor

from xlplanner.model import (
    DAY,
    InputError,
    Options,
    Person,
    PlanKind,
    Problem,
    Request,
    RequestKind,
    Roster,
    Shift,
)
from xlplanner.model.lookback import days_of_leave, first_kept, first_needed
from xlplanner.model.rules import Counting
from xlplanner.model.words import day_name
from xlplanner.model.workload import FixedDay, fixed_days
from xlplanner.planning.detail_rules import detailed_rules

DAYS_OF_HISTORY = 28


def chosen_days(problem: Problem, first: dt.date | None, weeks: int) -> range:
    """The days of `weeks` whole weeks from the one that holds `first`, cut at the plan's end.

    With no date they start from the next week to begin, or from the plan's own start.
    """
    calendar = problem.calendar
    if problem.kind is not PlanKind.DAYS_OFF:
        raise InputError.saying(
            "plan", "Only a Days off plan can be detailed, and this is not one."
        )
    if weeks < 1:
        raise InputError.saying("weeks", "Choose one week or more.")
    if first is None:
        coming = (week[0] for week in calendar.weeks if calendar.date(week[0]) >= dt.date.today())
        first = calendar.date(next(coming, 0))
    if not 0 <= calendar.day(first) < calendar.days:
        start, end = calendar.start, calendar.date(calendar.days - 1)
        message = (
            f"{day_name(first)} {first.year} is not in the plan. Choose from {start} to {end}."
        )
        raise InputError.saying("date", message)
    chosen = calendar.weeks[calendar.week(calendar.day(first)) :][:weeks]
    return range(chosen[0][0], chosen[-1][-1] + 1)


def detailed(problem: Problem, roster: Roster, days: range) -> Problem:
    """The problem of giving shifts to these days of a Days off roster. It has no demand yet.

    The roster's working days become Work requests, and its days off become Unavailable.
    """
    calendar, first = problem.calendar, days.start
    repeats = calendar.repeats and len(days) == calendar.days
    before = problem.history.shifts + roster.shifts
    if calendar.repeats and not repeats:  # its own end comes before its start
        looks_back = max(-first_needed(problem, first), 0)
        rounds = range(calendar.days, calendar.days + looks_back + 1, calendar.days)
        before = (*(_moved(s, ago) for ago in rounds for s in roster.shifts), *before)
    part = replace(calendar, start=calendar.date(first), days=len(days), repeats=repeats)
    requests = [r for person in problem.people for r in _requests(problem, roster, person, days)]
    outside = {first + day for week in part.contract_weeks for day in week.outside}
    counted = {*days_of_leave(problem, first)} if not repeats else set()
    if counted and any(rule.counting is Counting.HOURS for rule in problem.rules):
        counted |= {*range(days.stop, days.stop + len(counted))}  # a window may run on past the end
    requests = list(dict.fromkeys([*requests, *_leave(problem, outside, counted)]))
    since = min(first - DAYS_OF_HISTORY, first_kept(problem, before, first))
    return Problem(
        part,
        tuple(_with_share(problem, roster, person, days) for person in problem.people),
        title=problem.title,
        contract=problem.contract,
        shape=problem.shape,
        shift_types=problem.shift_types,
        call_types=problem.call_types,
        requests=tuple(
            replace(r, day=r.day - first, window=r.window and _earlier(r.window, first))
            for r in requests
        ),
        rules=tuple(detailed_rules(problem, roster, days)),
        history=Roster(tuple(_moved(s, first) for s in before if since <= s.day < first)),
        weights=problem.weights,
        night=problem.night,
        options=Options(seed=problem.options.seed),
    )


def _earlier(window: tuple[int, int], days: int) -> tuple[int, int]:
    return window[0] - days * DAY, window[1] - days * DAY


def _moved(shift: Shift, days: int) -> Shift:
    def moved(minute: int | None) -> int | None:
        return None if minute is None else minute - days * DAY

    stretches = (replace(s, start=moved(s.start), end=moved(s.end)) for s in shift.stretches)
    return replace(shift, day=shift.day - days, stretches=tuple(stretches))


def _requests(problem: Problem, roster: Roster, person: Person, days: range) -> Iterator[Request]:
    name, asked = person.name, problem.requests_of(person.name)
    fixed = fixed_days(person.contract, asked)
    for day in range(days.start, min(days.stop + 1, problem.calendar.days)):
        today = [request for request in asked if request.day == day]
        if not roster.on(name, day):  # the day after counts too, as a night shift reaches into it
            leave = [r for r in today if r.kind is RequestKind.LEAVE]
            yield from leave
            if all(r.window or r.shift for r in leave):
                yield Request(name, RequestKind.UNAVAILABLE, day)
        elif day in days:
            yield _work(name, day, [r for r in today if r.kind is RequestKind.WORK], fixed.get(day))
            for request in (r for r in today if r.kind is not RequestKind.WORK):
                if request.window or request.shift or request.kind is RequestKind.AVAILABLE:
                    yield request


def _leave(problem: Problem, weeks: set[int], windows: set[int]) -> Iterator[Request]:
    """The leave that counts on the outside days of straddling weeks, and of rules' windows."""
    calendar = problem.calendar
    leave = [r for r in problem.requests if r.kind is RequestKind.LEAVE]
    for day in sorted(weeks | windows):
        source = day % calendar.days if calendar.repeats else day
        for request in (r for r in leave if r.day == source and (r.minutes or day in windows)):
            window = request.window and _earlier(request.window, source - day)
            yield replace(request, day=day, window=window)


def _work(name: str, day: int, asked: list[Request], fixed: FixedDay | None) -> Request:
    """Several rows add up in a Days off plan, but a shift would have to match each of them."""
    if len(asked) == 1:
        return asked[0]
    if fixed is None:
        return Request(name, RequestKind.WORK, day)
    doing = fixed.locked if sum(fixed.locked.values()) == fixed.minutes else {}
    return Request(name, RequestKind.WORK, day, minutes=fixed.minutes, activities=frozenset(doing))


def _with_share(problem: Problem, roster: Roster, person: Person, days: range) -> Person:
    """Limits on the whole period are shared out in proportion to the hours planned.

    So if every stretch of weeks keeps to its own limits, the period keeps to the contract's.
    """
    minutes = problem.credited_leave(person.name)
    for shift in roster.of(person.name):
        minutes[shift.day] = minutes.get(shift.day, 0) + problem.paid_minutes(shift)
    here, in_all = sum(minutes.get(day, 0) for day in days), sum(minutes.values())

    part = Fraction(here, in_all) if in_all else Fraction(len(days), problem.calendar.days)
    least, most = person.contract.min_minutes, person.contract.max_minutes
    # The new period takes the minimum pro rata again, so it is given as if for all of its days.
    employed = Fraction(
        sum(map(person.is_employed, range(problem.calendar.days))), problem.calendar.days
    )
    employed_here = Fraction(sum(map(person.is_employed, days)), len(days)) or 1
    least, most = (
        least and ceil(least * employed * part / employed_here),
        most and floor(most * part),
    )
    least = least if least is None or most is None else min(least, most)
    contract = replace(
        person.contract, min_minutes=least, max_minutes=most, max_days=None, max_weekends=None
    )
    first, last = (
        None if d is None else d - days.start for d in (person.first_day, person.last_day)
    )
    return replace(person, contract=contract, first_day=first, last_day=last)
