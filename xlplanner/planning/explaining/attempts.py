"""Shifts that someone might be given, to mend a shortfall. The checker then says if they may."""

from collections.abc import Iterator

from xlplanner.model import DAY, HOUR, Person, PlanKind, Problem, RequestKind, Shift, Stretch
from xlplanner.model.roster import Span
from xlplanner.model.rules import Selection
from xlplanner.model.workload import usual_day
from xlplanner.planning.room import Room
from xlplanner.solvers.shaping import TURNS, named_shift, shaped, timetable

NEAR = 3 * HOUR  # a shift that ends or starts this close to a gap could be stretched over it


def stretched(problem: Problem, shift: Shift, window: Span, activity: str) -> Iterator[Shift]:
    """The shift, made longer to take in the window."""
    if shift.span is None or shift.gaps:
        return
    (start, end), shape, plan = (
        shift.span,
        problem.shape_of(shift.person, shift.day),
        timetable(shift),
    )

    def lengthening(minutes: int, beside: str) -> int:
        least = minutes if beside == activity else max(minutes, shape.shortest_activity)
        return _rounded_up(least, shape.length_step or problem.calendar.interval)

    if window[1] + shape.handover > end >= window[0] - NEAR:
        plan = [*plan, (end - shape.handover, activity)]
        end += lengthening(window[1] + shape.handover - end, plan[-2][1])
    elif window[0] < start <= window[1] + NEAR:
        start -= lengthening(start - window[0], plan[0][1])
        plan = [(start, activity), *plan]
    if (start, end) != shift.span and start // DAY == shift.day:
        for turn in range(TURNS if shape.breaks else 1):
            yield Shift(shift.person, shift.day, shaped(problem, shape, (start, end), plan, turn))


def fresh(
    problem: Problem, person: Person, room: Room, window: Span, activity: str
) -> Shift | None:
    """The allowed shift that takes in most of the window, and is no longer than it must be."""
    contract, shape, interval = person.contract, problem.shape, problem.calendar.interval
    step, longest = shape.length_step or interval, contract.longest_shift or DAY
    shortest = contract.shortest_shift or _rounded_up(max(shape.shortest_activity, 1), step)
    spans = []
    for start in range(max(window[0] - longest // interval * interval, 0), window[1], interval):
        wanted = _rounded_up(max(window[1] + shape.handover - start - shortest, 0), step)
        end = start + shortest + min(wanted, (longest - shortest) // step * step)
        if end > window[0]:
            spans.append((start, end))
    spans.sort(key=lambda s: (min(s[1], window[1]) - max(s[0], window[0]), s[0] - s[1], s[0]))
    for span in reversed(spans):
        if (
            contract.may_start(span[0])
            and _is_open(problem, span)
            and room.admits(span[0] // DAY, span)
        ):
            own = problem.shape_of(person.name, span[0] // DAY)
            return Shift(person.name, span[0] // DAY, shaped(problem, own, span, [(0, activity)]))
    return None


def _is_open(problem: Problem, span: Span) -> bool:
    (start, end), calendar, demand = span, problem.calendar, problem.demand
    if demand is None or start // DAY >= calendar.days:
        return False
    slots = range(start // calendar.interval, -(-end // calendar.interval))
    off_step = (start - demand.opening(calendar, start // DAY)) % (problem.shape.start_step or 1)
    return not off_step and bool(demand.open.take(slots, mode="wrap").all())


def _rounded_up(minutes: int, step: int) -> int:
    return -(-minutes // step) * step


def extra_work(
    problem: Problem,
    person: Person,
    room: Room,
    day: int,
    minutes: int,
    kind: Selection | None = None,
) -> Iterator[Shift]:
    """A few shifts of about this length for a day. `kind` says which activities or times matter."""
    asked = {name for request in room.on(RequestKind.WORK, day) for name in request.activities}
    asked |= kind.activities if kind else set()
    if kind and kind.calls:
        yield from filter(
            room.takes, (problem.shift_type(c).on(day, person.name) for c in kind.calls)
        )
    elif problem.kind is PlanKind.DAYS_OFF:
        if problem.workload and problem.workload.minutes[:, day].any() and room.admits(day):
            yield Shift(
                person.name, day, (Stretch(None, None, minutes=usual_day(person.contract)),)
            )
    elif problem.kind is PlanKind.NAMED:
        shifts = (
            named_shift(problem, named, day, person.name, post=post)
            for named in problem.shift_types
            for post in (None, *(post for post in problem.posts[named.name] if post in asked))
        )
        yield from filter(room.takes, shifts)
    elif problem.demand:
        able = sorted(filter(person.level, problem.activities), key=lambda name: name not in asked)
        opening = problem.demand.opening(problem.calendar, day)
        step = (1 if kind and kind.times else 5) * HOUR
        for start in range(opening, (day + 1) * DAY, step) if able else ():
            shift = fresh(problem, person, room, (start, start + min(minutes, 8 * HOUR)), able[0])
            if shift and shift.day == day:
                yield shift
