"""Absences, fixed days and wishes, as primitives. model.Request says what each kind means."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace

from xlplanner.constraints.contracts import allows_length
from xlplanner.constraints.kinds import (
    ANY_DAY,
    UNTIMED,
    WORKS,
    DayKind,
    any_of,
    any_part,
    between,
    covering,
    named,
    on_call,
    on_post,
    overlapping,
    within,
)
from xlplanner.constraints.primitives import FIRM, FIXED_DAY, DayCost, Level, Price, Source, priced
from xlplanner.model import DAY, Person, PlanKind, Problem, Request, RequestKind
from xlplanner.model.workload import FixedDay, fixed_days

MISSED = Price(Level.SHORT, FIXED_DAY)
ABSENCES = (RequestKind.UNAVAILABLE, RequestKind.LEAVE, RequestKind.AVAILABLE)


def _source(request: Request) -> Source:
    return Source(request.kind.value, request.place, request)


def _window(request: Request, day: int) -> tuple[int, int]:
    """Its times, counted from this day's midnight."""
    start, end = request.window or (request.day * DAY, (request.day + 1) * DAY)
    return start - day * DAY, end - day * DAY


def _asked_for(problem: Problem, request: Request) -> DayKind:
    has_names = request.shift and problem.kind is not PlanKind.DAYS_OFF
    return named([request.shift or ""]) if has_names else WORKS


def _about(problem: Problem, request: Request, kind: DayKind) -> DayKind:
    """A kind of shift; or, if the request names an on-call duty, that kind of duty."""
    return on_call(kind) if request.shift in problem.call_names and problem.kind.is_roster else kind


def _with_calls(problem: Problem, costs: Iterable[DayCost]) -> Iterator[DayCost]:
    """Each price of a kind of shift, and the same for an on-call duty."""
    for cost in costs:
        yield cost
        if problem.call_types and problem.kind.is_roster:
            yield replace(cost, kind=on_call(cost.kind))


def _cutting_into(problem: Problem, request: Request, price: Price) -> Iterator[DayCost]:
    """The shifts that overlap a request, on its own day and on the days beside it."""
    days, source = problem.calendar.days, _source(request)
    near = [(request.day + step, request.day + step) for step in (-1, 0, 1)]
    if (
        problem.calendar.repeats
    ):  # the day that a shift is on, and the day as which the request sees it
        near += [(days - 1, -1)] * (request.day == 0) + [(0, days)] * (request.day == days - 1)
    for day, seen_as in near:
        if not 0 <= day < days:
            continue
        start, end = _window(request, seen_as)
        if seen_as == request.day:
            kind = named([request.shift]) if request.shift else overlapping(start, end) | UNTIMED
            yield DayCost(source, price, (day,), kind)
        elif end > 0 and not request.shift and problem.kind is not PlanKind.DAYS_OFF:
            yield DayCost(source, price, (day,), overlapping(start, end))


def _away(problem: Problem, person: Person, requests: list[Request]) -> Iterator[DayCost]:
    for request in requests:
        yield from _with_calls(problem, _cutting_into(problem, request, FIRM))


def _available(problem: Problem, person: Person, requests: list[Request]) -> Iterator[DayCost]:
    allowed: dict[int, list[DayKind]] = defaultdict(list)
    for request in requests:
        by_the_clock = request.window and not request.shift
        allowed[request.day].append(UNTIMED if by_the_clock else _asked_for(problem, request))
    days, timed = problem.calendar.days, [request for request in requests if not request.shift]
    offers = [_window(request, 0) for request in timed]
    if problem.calendar.repeats:  # the first day's times come round again, and the last day's
        offers += [_window(request, -days) for request in timed if request.day == 0]
        offers += [_window(request, days) for request in timed if request.day == days - 1]
    joined: list[tuple[int, int]] = []
    for start, end in sorted(offers):
        if joined and start <= joined[-1][1]:
            start, earlier_end = joined.pop()
            end = max(end, earlier_end)
        joined.append((start, end))
    for start, end in joined:
        for day in range(start // DAY, -(-end // DAY)):
            allowed[day].append(within(start - day * DAY, end - day * DAY))
    outside = (any_part(~any_of(allowed[day])) for day in range(days))
    costs = (DayCost(_source(requests[0]), FIRM, (day,), kind) for day, kind in enumerate(outside))
    yield from _with_calls(problem, costs)


def _work(problem: Problem, person: Person, requests: list[Request]) -> Iterator[DayCost]:
    if problem.kind is PlanKind.DAYS_OFF:  # there, a day's rows add up
        workable = workable_days(problem, person)
        for day, request in {request.day: request for request in requests}.items():
            if day < problem.calendar.days:
                minutes = workable[day].minutes if day in workable else None
                missed = ANY_DAY if minutes is None else ~between("length", minutes, minutes)
                yield DayCost(_source(request), MISSED, (day,), missed)
        return
    for request in requests:
        met = _asked_for(problem, request)
        if request.window:
            met &= covering(*_window(request, request.day)) | UNTIMED
        if request.activities and problem.kind is PlanKind.NAMED:
            met &= on_post(request.activities)
        if request.minutes is not None:
            met &= between("paid", request.minutes, request.minutes)
        yield DayCost(_source(request), MISSED, (request.day,), ~_about(problem, request, met))


def _prefer_work(problem: Problem, person: Person, requests: list[Request]) -> Iterator[DayCost]:
    for request in requests:
        met, window = _asked_for(problem, request), _window(request, request.day)
        if request.window:
            met &= any_of([covering(*window), within(*window), UNTIMED])
        price = priced(problem.weights.wishes * request.weight)
        yield DayCost(_source(request), price, (request.day,), ~_about(problem, request, met))


def _prefer_off(problem: Problem, person: Person, requests: list[Request]) -> Iterator[DayCost]:
    for request in requests:
        price = priced(problem.weights.wishes * request.weight)
        if request.window or request.shift:
            yield from _with_calls(problem, _cutting_into(problem, request, price))
        else:
            busy = WORKS | on_call() if problem.call_types else WORKS
            yield DayCost(_source(request), price, (request.day,), busy)


REQUESTS: dict[RequestKind, Callable[[Problem, Person, list[Request]], Iterator[DayCost]]] = {
    RequestKind.UNAVAILABLE: _away,
    RequestKind.LEAVE: _away,
    RequestKind.AVAILABLE: _available,
    RequestKind.WORK: _work,
    RequestKind.PREFER_WORK: _prefer_work,
    RequestKind.PREFER_OFF: _prefer_off,
}


def request_primitives(problem: Problem, person: Person) -> Iterator[DayCost]:
    """The primitives for all of one person's requests."""
    by_kind = defaultdict(list)
    for request in problem.requests_of(person.name):
        by_kind[request.kind].append(request)
    for kind, requests in by_kind.items():
        yield from REQUESTS[kind](problem, person, requests)


def absences(problem: Problem, name: str, asked: list[DayCost]) -> dict[int, DayKind]:
    """By day, the shifts that an absence bars. `asked` is the person's request primitives."""
    barred = defaultdict(list)
    for cost in asked:
        origin, is_call = cost.source.origin, cost.kind.test == "call"
        if isinstance(origin, Request) and origin.kind in ABSENCES and not is_call:
            barred[min(cost.days)].append(cost.kind)
    for day in range(problem.calendar.days):
        if not problem.person(name).is_employed(day) or (
            problem.by_hand and problem.typed_away(name, day)
        ):
            barred[day].append(WORKS)
    return {day: any_of(kinds) for day, kinds in barred.items()}


def only_activities(problem: Problem, name: str) -> dict[int, frozenset[str]]:
    """By day, the only activities that this person's Work requests allow."""
    found: dict[int, frozenset[str]] = {}
    for request in problem.requests_of(name):
        if request.kind is RequestKind.WORK and request.activities:
            found[request.day] = found.get(request.day, request.activities) & request.activities
    return found


def workable_days(problem: Problem, person: Person) -> Mapping[int, FixedDay]:
    """In a Days off plan, the fixed days that the person's contract and skills allow."""
    if problem.kind is not PlanKind.DAYS_OFF:
        return {}
    return {
        day: asked
        for day, asked in fixed_days(person.contract, problem.requests_of(person.name)).items()
        if allows_length(person.contract, asked.minutes) and all(map(person.level, asked.locked))
    }


def fixed_later(problem: Problem, name: str) -> tuple[int, ...]:
    """The days after the period on which work is fixed. They lengthen its last run of days."""
    calendar = problem.calendar
    asked = (r for r in problem.requests_of(name) if r.shift not in problem.call_names)
    fixed = {r.day for r in asked if r.kind is RequestKind.WORK}
    return () if calendar.repeats else tuple(sorted(day for day in fixed if day >= calendar.days))
