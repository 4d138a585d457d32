"""The default preferences, as primitives: fairness, steadiness and a Days off plan's aims."""

from collections.abc import Iterator
from math import ceil

from xlplanner.constraints.kinds import OFF, WORKS, between, named, night, on_call
from xlplanner.constraints.primitives import (
    DayCost,
    Measure,
    Primitive,
    Sequence,
    Source,
    WindowSum,
    priced,
)
from xlplanner.model import DAY, HOUR, Person, Place, PlanKind, Problem
from xlplanner.model.workload import usual_day
from xlplanner.policy.fairness import Share
from xlplanner.policy.prices import BLOCK_PRICE, CALL_PRICE, DAWN, SMALL_HOURS_PRICE, SPLIT_PRICE


def weight_source(field: str) -> Source:
    """The Source for primitives that are priced by this field of Weights."""
    return Source(f"{field.replace('_', ' ').capitalize()} weight", Place("Settings"), field)


def fairness(problem: Problem, share: Share) -> Iterator[Primitive]:
    """The price of leaving one person's fair range of nights, weekend days, hours and calls."""
    source, period = weight_source("fairness"), range(problem.calendar.days)
    weekend = tuple(filter(problem.calendar.is_weekend, period))
    for band, days, measure, kind, unit in (
        (share.nights, period, Measure.DAYS, night(problem), 1),
        (share.weekend_days, weekend, Measure.DAYS, WORKS, 1),
        (share.hours, period, Measure.MINUTES, WORKS, HOUR),
    ):
        price = priced(problem.weights.fairness * band.price / unit**2)
        limits = round(band.low * unit), round(band.high * unit)
        yield WindowSum(source, price, days, measure, kind, *limits, squared=True)
    if problem.call_types:
        price, band = priced(problem.weights.fairness * share.calls.price), share.calls
        yield WindowSum(
            source, price, period, Measure.DAYS, on_call(), band.low, band.high, squared=True
        )


def steadiness(problem: Problem) -> Iterator[Primitive]:
    """The price of each run of one named shift, a split day, the small hours and a lone call.

    The drift of flexible start times is no primitive: the flexible engines price it themselves.
    """
    source, weight = weight_source("steadiness"), problem.weights.steadiness
    period = range(problem.calendar.days)
    if problem.call_types and problem.kind.is_roster:
        yield DayCost(source, priced(weight * CALL_PRICE), period, on_call() & OFF)
    if problem.kind is PlanKind.NAMED:
        price, ends = priced(weight * BLOCK_PRICE), period
        if not problem.calendar.repeats:  # a block that goes on from History is charged too
            yield DayCost(source, price, (0,), WORKS)
            ends = period[1:]
        for kind in (named([shift.name]) for shift in problem.shift_types):
            yield Sequence(source, price, (~kind, kind), ends)
    elif problem.kind is PlanKind.FLEXIBLE:
        for edge in "start", "end":
            dark = between(edge, 1, DAWN - 1) | between(edge, DAY + 1, DAY + DAWN - 1)
            yield DayCost(source, priced(weight * SMALL_HOURS_PRICE), period, dark)
        most = max(
            (person.contract.max_shifts_per_day or 1 for person in problem.people), default=1
        )
        for parts in range(2, most + 1):
            yield DayCost(source, priced(weight * SPLIT_PRICE), period, between("count", parts))


def days_off_aims(problem: Problem, person: Person) -> Iterator[Primitive]:
    """In a Days off plan, the prices of week length and weekend work.

    These are Summanen's equations 4 to 9.
    """
    if problem.kind is not PlanKind.DAYS_OFF or problem.workload is None:
        return
    aims, calendar, contract = problem.workload.aims, problem.calendar, person.contract
    target = min(ceil((contract.min_minutes_per_week or 0) / usual_day(contract)), 7)
    price = priced(aims.week_length / len(calendar.contract_weeks) / max(target, 7 - target) ** 2)
    source, leave = weight_source("week_length"), problem.credited_leave(person.name)
    for week in calendar.contract_weeks:
        days = tuple(day for day in week.days if not leave.get(day))
        aim = target * len(week.days) / 7 - (len(week.days) - len(days))
        yield WindowSum(source, price, days, Measure.DAYS, WORKS, aim, aim, squared=True)
    if days := sum(calendar.weekends, ()):
        source, price = weight_source("weekend_work"), priced(aims.weekend_work / len(days) ** 2)
        yield WindowSum(source, price, days, Measure.DAYS, most=0, squared=True)
