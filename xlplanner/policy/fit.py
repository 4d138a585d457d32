"""What makes a roster fit to work, where the manager has typed no limit.

These are prices, so they never cost required cover. Whoever is on a pattern has chosen their
rhythm already, so their runs of days are not priced.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from xlplanner.model import HOUR, Calendar, Person, PlanKind, Problem, Request, RequestKind, Shift
from xlplanner.model.rotation import WEEK
from xlplanner.policy.fairness import USUAL_SHIFT, Share

FULL_TIME = 30 * HOUR  # a week

# Each is multiplied by the Steadiness weight.
LONG_RUNS = (5, 4.0), (6, 12.0)  # days in a row, and the price of each day more
MANY_NIGHTS = 4, 4.0  # the same, of nights
LONE_DAY_OFF_PRICE = 6.0  # for a full-timer
WEEKS_EDGE_PRICE = 6.0  # of a day off at the end of their week that has no other in it beside it
BACKWARD_PRICE = 6.0  # of a named shift that starts earlier than the one the day before
RECOVERY_PRICES = 8.0, 4.0  # of day work straight after a night, and after just one day off

# Each is multiplied by the Fairness weight.
BUNCHING_PRICE = 2.0  # of the square of the rare duties too many in one window
UNEVEN_WISHES_PRICE = 2.0  # of each wish missed, times the share of such wishes that are missed
# The days from one duty to the next, on average, from which it counts as rare.
RARE_SHIFT, RARE_CALL = 14, 4


class Step(NamedTuple):
    """What someone does on one day. None stands for anything."""

    works: bool = True
    night: bool | None = None
    names: tuple[str, ...] | None = None


WORK, OFF, NIGHT, BY_DAY = Step(), Step(works=False), Step(night=True), Step(night=False)


class Strain(NamedTuple):
    """Days in a row that are hard to work, and their price each time that they occur."""

    price: float
    steps: tuple[Step, ...]
    last_in_week: int | None = None  # from 0: where in the week the last step must fall


class Spacing(NamedTuple):
    """Days, History's included, on which someone should have one duty at most."""

    days: range
    calls: bool  # whether it is about on-call duties, or shifts


def lateness(problem: Problem) -> dict[str, tuple[bool, int]]:
    """For each named shift, a key that sorts them by their starts, with nights last."""
    return {s.name: (problem.is_night(s.on(0)), s.start or 0) for s in problem.shift_types}


def weeks(calendar: Calendar) -> list[tuple[int, ...]]:
    """The period's days, week by week. One that repeats has none unless it is whole weeks long."""
    return [
        w.days for w in calendar.contract_weeks if not (calendar.repeats and calendar.days % WEEK)
    ]


def is_full_time(problem: Problem, person: Person, share: Share) -> bool:
    """Whether their contract, or their share of the work, comes to FULL_TIME."""
    weekly = share.hours.high * HOUR / max(problem.calendar.days / WEEK, 1)
    return max(person.contract.min_minutes_per_week or 0, weekly) >= FULL_TIME


def has_nights(problem: Problem) -> bool:
    """Whether any of the work is at night."""
    if problem.kind is PlanKind.NAMED or problem.demand is None:
        return any(problem.is_night(named.on(0)) for named in problem.shift_types)
    (first, last), interval = problem.night, problem.calendar.interval
    by_day = problem.demand.needed.any(axis=0).reshape(-1, problem.calendar.slots_per_day)
    return bool(
        by_day.take(range(first // interval, -(-last // interval)), axis=1, mode="wrap").any()
    )


def strains(problem: Problem, person: Person, share: Share) -> Iterator[Strain]:
    """What is priced in one person's days. A period that repeats within a week is a pattern too."""
    if person.pattern or (problem.calendar.repeats and problem.calendar.days < WEEK):
        return
    contract = person.contract
    if (contract.max_days_in_a_row or WEEK) >= WEEK:
        yield from (Strain(price, (WORK,) * (most + 1)) for most, price in LONG_RUNS)
    if is_full_time(problem, person, share) and (contract.min_days_off_in_a_row or 0) < 2:
        yield Strain(LONE_DAY_OFF_PRICE, (WORK, OFF, WORK))
        if weeks(problem.calendar):
            yield Strain(WEEKS_EDGE_PRICE, (OFF, WORK), last_in_week=1)
            yield Strain(WEEKS_EDGE_PRICE, (WORK, OFF), last_in_week=WEEK - 1)
    yield from backward_steps(problem)
    if has_nights(problem):
        most, price = MANY_NIGHTS
        yield Strain(price, (NIGHT,) * (most + 1))
        yield from short_recoveries()


def backward_steps(problem: Problem) -> Iterator[Strain]:
    """Each named shift, followed the next day by one that starts earlier."""
    keys = lateness(problem) if problem.kind is PlanKind.NAMED else {}
    for name, key in keys.items():
        if earlier := tuple(other for other in keys if keys[other] < key):
            yield Strain(BACKWARD_PRICE, (Step(names=(name,)), Step(names=earlier)))


def short_recoveries() -> Iterator[Strain]:
    """A night, followed by day work with too few days off between."""
    for days_off, price in enumerate(RECOVERY_PRICES):
        yield Strain(price, (NIGHT, *(OFF,) * days_off, BY_DAY))


def takes_step(problem: Problem, shift: Shift | None, step: Step) -> bool:
    """Whether a day with this shift, or with none, is such a step."""
    if shift is None or not step.works:
        return step.works == (shift is not None)
    is_named = step.names is None or shift.name in step.names
    return is_named and (step.night is None or step.night == problem.is_night(shift))


def spacings(problem: Problem, person: Person, share: Share) -> Iterator[Spacing]:
    """Windows as long as the time from one of their rare duties to the next, were it even."""
    calendar, contract = problem.calendar, person.contract
    lengths = [named.paid(problem.shape) for named in problem.shift_types]
    length = min(lengths or [contract.shortest_shift or contract.longest_shift or USUAL_SHIFT])
    shifts = 0 if person.pattern else -(-round(share.hours.high * HOUR) // max(length, 1))
    for calls, turns, rare in (False, shifts, RARE_SHIFT), (True, share.calls.high, RARE_CALL):
        if turns and (apart := int(calendar.days / turns)) >= rare:
            days = apart // WEEK * WEEK if apart >= RARE_SHIFT else apart
            step = WEEK if apart >= RARE_SHIFT else days // 2
            for end in range(calendar.days, 0, -step):
                start = end - days if calendar.repeats else max(end - days, problem.known_from)
                yield Spacing(range(start, end), calls)


def like_wishes(problem: Problem, name: str) -> list[list[Request]]:
    """Their wishes for whole days, in groups that ask the same. Those with times are left out."""
    groups = defaultdict[object, list[Request]](list)
    for request in problem.requests_of(name) if problem.weights.wishes else ():
        is_wish = request.kind in (RequestKind.PREFER_OFF, RequestKind.PREFER_WORK)
        if is_wish and not request.window and 0 <= request.day < problem.calendar.days:
            groups[request.kind, request.shift].append(request)
    return list(groups.values())
