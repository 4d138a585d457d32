"""Checks absences, fixed days and wishes. model.Request says what each kind means."""

from xlplanner.checking.ledger import Ledger
from xlplanner.model import DAY, PlanKind, Problem, Request, RequestKind, Roster, Shift
from xlplanner.model.words import hours, listed, times


def judge(problem: Problem, roster: Roster, ledger: Ledger) -> tuple[int, int]:
    """Records each request that is not met. Returns the numbers of wishes made and met."""
    wishes = met = 0
    for request in (r for person in problem.people for r in problem.requests_of(person.name)):
        if request.kind in (RequestKind.UNAVAILABLE, RequestKind.LEAVE):
            _absence(problem, roster, request, ledger)
        elif request.kind is RequestKind.WORK:
            if problem.kind is not PlanKind.DAYS_OFF:  # there, a day's rows add up: see days_off
                _fixed_day(problem, roster, request, ledger)
        elif request.kind is not RequestKind.AVAILABLE:
            wishes += 1
            met += _wish(problem, roster, request, ledger)
    for person in problem.people:
        only = [r for r in problem.requests_of(person.name) if r.kind is RequestKind.AVAILABLE]
        for shift in roster.duties_of(person.name) if only else ():
            if not _is_available(problem, shift, only):
                does = has(shift) if shift.is_call else "works"
                text = f"%who {does} on %day, outside the times given as Available."
                ledger.broken("available", person.name, shift.day, text, place=only[0].place)
    return wishes, met


def has(duty: Shift) -> str:
    """Returns "has a shift" or "is on call"."""
    return "is on call" if duty.is_call else "has a shift"


def _window(request: Request) -> tuple[int, int]:
    return request.window or (request.day * DAY, (request.day + 1) * DAY)


def _overlaps(shift: Shift, request: Request, later: int = 0) -> bool:
    if request.shift:
        return shift.day == request.day and shift.name == request.shift
    if shift.span is None:
        return shift.day == request.day
    start, end = _window(request)
    return any(first < end + later and start + later < last for first, last in shift.parts)


def _described(request: Request) -> str:
    parts = [
        request.shift,
        request.window and times(*request.window),
        request.kind is RequestKind.WORK and request.minutes and hours(request.minutes),
        listed(sorted(request.activities), "or"),
    ]
    return "".join(f" {part}" for part in parts if part)


def _wrap_offsets(problem: Problem, shift: Shift, request: Request) -> list[int]:
    """Returns the minutes by which to move a request, so that Repeats' two ends meet."""
    days = problem.calendar.days
    periods = [0]
    if problem.calendar.repeats and shift.span and not request.shift:
        periods += [1] * (request.day == 0) + [-1] * (request.day == days - 1)
    return [later * days * DAY for later in periods]


def _clashes(problem: Problem, shift: Shift, request: Request) -> int:
    """Returns how often a shift overlaps a request: twice only in a repeating one-day plan."""
    return sum(_overlaps(shift, request, later) for later in _wrap_offsets(problem, shift, request))


def _near(problem: Problem, roster: Roster, request: Request) -> list[Shift]:
    days = {request.day - 1, request.day, request.day + 1, 0, problem.calendar.days - 1}
    return [duty for day in sorted(days) for duty in roster.duties_on(request.person, day)]


def _asked_of(problem: Problem, roster: Roster, request: Request) -> Shift | None:
    """Returns the day's on-call duty if a request names one, and otherwise its shift."""
    is_call = request.shift in problem.call_names and problem.kind.is_roster
    return (roster.on_call if is_call else roster).on(request.person, request.day)


def _absence(problem: Problem, roster: Roster, request: Request, ledger: Ledger) -> None:
    for shift in _near(problem, roster, request):
        if _clashes(problem, shift, request):
            leave = request.kind is RequestKind.LEAVE
            text = f"%who {has(shift)} on %day while {'on leave' if leave else 'unavailable'}."
            rule = "leave" if leave else "unavailable"
            ledger.broken(rule, shift.person, shift.day, text, place=request.place)


def kept_from(problem: Problem, name: str, shift: Shift) -> bool:
    """Whether leave, sickness, unavailability or not being employed keeps them from a shift."""
    asked = problem.requests_of(name)
    away = (r for r in asked if r.kind in (RequestKind.UNAVAILABLE, RequestKind.LEAVE))
    only = [request for request in asked if request.kind is RequestKind.AVAILABLE]
    return (
        problem.typed_away(name, shift.day)
        or not problem.person(name).is_employed(shift.day)
        or any(_clashes(problem, shift, absence) for absence in away)
        or bool(only and not _is_available(problem, shift, only))
    )


def _is_as_named(problem: Problem, shift: Shift, request: Request) -> bool:
    return request.shift in (None, shift.name) or problem.kind is PlanKind.DAYS_OFF


def _is_available(problem: Problem, shift: Shift, only: list[Request]) -> bool:
    today = (r for r in only if r.day == shift.day and _is_as_named(problem, shift, r))
    if any(r.shift or r.window is None or shift.span is None for r in today):
        return True
    if shift.span is None:
        return False
    offers = (
        (_window(r), later)
        for r in only
        if not r.shift
        for later in _wrap_offsets(problem, shift, r)
    )
    times = sorted((start + later, end + later) for (start, end), later in offers)
    for reached, last in shift.parts:
        for start, end in times:
            if start <= reached < end:
                reached = end
        if reached < last:
            return False
    return True


def _lasts_through(shift: Shift, window: tuple[int, int] | None) -> bool:
    return any(_covers(part, window) for part in shift.parts or [None])


def _covers(outer: tuple[int, int] | None, inner: tuple[int, int] | None) -> bool:
    return outer is None or inner is None or (outer[0] <= inner[0] and inner[1] <= outer[1])


def _keeps_to(shift: Shift, activities: frozenset[str]) -> bool:
    return shift.post in activities if shift.name else activities.issuperset(shift.activities)


def _fixed_day(problem: Problem, roster: Roster, request: Request, ledger: Ledger) -> None:
    shift = _asked_of(problem, roster, request)
    if not (
        shift
        and request.shift in (None, shift.name)
        and _lasts_through(shift, request.window)
        and request.minutes in (None, problem.paid_minutes(shift))
        and (not request.activities or _keeps_to(shift, request.activities))
    ):
        text = f"%who should work{_described(request)} on %day, but does not."
        details = {"amount": 1, "unit": "shifts", "place": request.place}
        ledger.short("work", request.person, request.day, text, **details)


def _wish(problem: Problem, roster: Roster, request: Request, ledger: Ledger) -> bool:
    shift = _asked_of(problem, roster, request)
    if request.kind is RequestKind.PREFER_WORK:
        wish = "to work"
        misses = int(
            not (
                shift
                and _is_as_named(problem, shift, request)
                and (_lasts_through(shift, request.window) or _covers(request.window, shift.span))
            )
        )
    else:
        wish = "not to work"
        if not (shift or request.shift):
            shift = roster.on_call.on(request.person, request.day)
        near = _near(problem, roster, request) if request.window else [shift]
        misses = sum(_clashes(problem, other, request) for other in near if other)
    if misses:
        ledger.charge("Wishes", problem.weights.wishes * request.weight * misses)
        text = f"%who wished {wish}{_described(request)} on %day."
        ledger.note("wish", request.person, request.day, text, place=request.place)
    return not misses
