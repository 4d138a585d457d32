"""Each limit of a contract, as primitives. model.Contract says what the limits mean."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

from xlplanner.constraints.kinds import OFF, WORKS, DayKind, any_of, any_part, between
from xlplanner.constraints.primitives import (
    FIRM,
    SHIFT_MINUTES,
    SHORT,
    DayCost,
    Level,
    Measure,
    Price,
    Primitive,
    RestGap,
    ShiftLimits,
    Source,
    WindowSum,
)
from xlplanner.constraints.runs import Runs
from xlplanner.model import DAY, HOUR, Contract, InputError, Person, Place, PlanKind, Problem
from xlplanner.model.words import hours
from xlplanner.model.workload import usual_day

MINUTE_SHORT = Price(Level.SHORT, 1 / SHIFT_MINUTES)


class Limit(NamedTuple):
    """One limit of one person's contract."""

    problem: Problem
    name: str
    source: Source
    value: Any
    leave: dict[int, int]  # credited minutes, by day
    later: tuple[int, ...]  # days of work that are fixed for after the period

    @property
    def period(self) -> range:
        """The days of the period."""
        return range(self.problem.calendar.days)

    def bars(self, kind: DayKind) -> DayCost:
        """A bar on a kind of day. A flexible split shift is judged part by part."""
        by_part = self.problem.kind is PlanKind.FLEXIBLE
        return DayCost(self.source, FIRM, self.period, any_part(kind) if by_part else kind)

    def employed(self, days: Iterable[int]) -> int:
        """How many of these days the person is employed on."""
        return sum(map(self.problem.person(self.name).is_employed, days))

    def leave_on(self, days: Iterable[int]) -> int:
        """The minutes of leave that count as hours on these days."""
        return sum(self.leave.get(day, 0) for day in days) if self.leave else 0


def _min_minutes_per_week(limit: Limit) -> Iterator[Primitive]:
    for week in limit.problem.calendar.contract_weeks:
        outside = limit.problem.minutes_outside(limit.name, week)
        least = min(limit.value * limit.employed(week.days) // 7, limit.value - outside)
        if (least := least - limit.leave_on(week.days)) > 0:
            yield WindowSum(limit.source, MINUTE_SHORT, week.days, Measure.MINUTES, least=least)


def _max_minutes_per_week(limit: Limit) -> Iterator[Primitive]:
    for week in limit.problem.calendar.contract_weeks:
        used = limit.problem.minutes_outside(limit.name, week) + limit.leave_on(week.days)
        most = max(limit.value - used, 0)
        yield WindowSum(limit.source, FIRM, week.days, Measure.MINUTES, most=most)


def _min_minutes(limit: Limit) -> Iterator[Primitive]:
    due = limit.value * limit.employed(limit.period) // len(limit.period)
    if (least := due - limit.leave_on(limit.period)) > 0:
        yield WindowSum(limit.source, MINUTE_SHORT, limit.period, Measure.MINUTES, least=least)


def _max_minutes(limit: Limit) -> Iterator[Primitive]:
    most = max(limit.value - limit.leave_on(limit.period), 0)
    yield WindowSum(limit.source, FIRM, limit.period, Measure.MINUTES, most=most)


def _max_weekends(limit: Limit) -> Iterator[Primitive]:
    if limit.value < len(limit.problem.calendar.weekends):
        yield WindowSum(limit.source, FIRM, limit.period, Measure.WEEKENDS, most=limit.value)


def _max_days_per_week(limit: Limit) -> Iterator[Primitive]:
    for week in limit.problem.calendar.contract_weeks:
        past = sum(bool(limit.problem.history.on(limit.name, day)) for day in week.outside)
        if (most := max(limit.value - past, 0)) < len(week.days):
            yield WindowSum(limit.source, FIRM, week.days, Measure.DAYS, most=most)


def _max_days(limit: Limit) -> Iterator[Primitive]:
    yield WindowSum(limit.source, FIRM, limit.period, Measure.DAYS, most=limit.value)


def _max_days_in_a_row(limit: Limit) -> Iterator[Primitive]:
    return Runs(limit.problem, limit.source, FIRM, limit.later).longer_than(limit.value, WORKS)


def _min_days_in_a_row(limit: Limit) -> Iterator[Primitive]:
    return Runs(limit.problem, limit.source, SHORT).shorter_than(limit.value, WORKS)


def _min_days_off_in_a_row(limit: Limit) -> Iterator[Primitive]:
    return Runs(limit.problem, limit.source, FIRM, limit.later).shorter_than(limit.value, OFF)


def _shortest_shift(limit: Limit) -> Iterator[Primitive]:
    yield limit.bars(between("length", high=limit.value - 1))


def _longest_shift(limit: Limit) -> Iterator[Primitive]:
    yield limit.bars(between("length", low=limit.value + 1))


def _start_times(limit: Limit) -> Iterator[Primitive]:
    if limit.value:
        allowed = any_of(between("start", *times) for times in _unwrapped(limit.value))
        yield limit.bars(between("start") & ~allowed)


def _max_shifts_per_day(limit: Limit) -> Iterator[Primitive]:
    contract = limit.problem.person(limit.name).contract
    if limit.problem.kind is PlanKind.FLEXIBLE and contract.may_split:
        barred = between("count", low=limit.value + 1)
        if contract.min_gap is None:
            barred |= between("gap", high=contract.shortest_gap - 1)
        yield DayCost(limit.source, FIRM, limit.period, barred)


def _min_gap(limit: Limit) -> Iterator[Primitive]:
    yield DayCost(limit.source, FIRM, limit.period, between("gap", high=limit.value - 1))


def _max_spread(limit: Limit) -> Iterator[Primitive]:
    yield DayCost(limit.source, FIRM, limit.period, between("spread", low=limit.value + 1))


def _min_rest(limit: Limit) -> Iterator[Primitive]:
    """Even with no Min rest, one shift must end before the next starts."""
    if limit.problem.kind is not PlanKind.DAYS_OFF:
        yield from rest_between(limit.problem, limit.name, limit.source, limit.value or 0)


def rest_between(problem: Problem, name: str, source: Source, rest: int) -> Iterator[Primitive]:
    """A firm rest of so many minutes between any two of a person's shifts, from History on."""
    yield RestGap(source, FIRM, rest)
    past = problem.history.of(name)
    if past and (span := past[-1].span):
        near = (span[1] + rest + clocks for clocks in (-HOUR, 0, HOUR))
        rested = next(m for m in near if problem.calendar.elapsed(span[1], m) >= rest)
        for day in range(min(-(-rested // DAY), problem.calendar.days)):
            too_soon = between("start", high=rested - day * DAY - 1)
            yield DayCost(source, FIRM, (day,), too_soon)


# In the order in which the named-shift engine should track their sums.
LIMITS: dict[str, Callable[[Limit], Iterator[Primitive]]] = {
    "min_minutes_per_week": _min_minutes_per_week,
    "max_minutes_per_week": _max_minutes_per_week,
    "min_minutes": _min_minutes,
    "max_minutes": _max_minutes,
    "max_weekends": _max_weekends,
    "max_days_per_week": _max_days_per_week,
    "max_days": _max_days,
    "max_days_in_a_row": _max_days_in_a_row,
    "min_days_in_a_row": _min_days_in_a_row,
    "min_days_off_in_a_row": _min_days_off_in_a_row,
    "shortest_shift": _shortest_shift,
    "longest_shift": _longest_shift,
    "start_times": _start_times,
    "min_rest": _min_rest,
    "max_shifts_per_day": _max_shifts_per_day,
    "min_gap": _min_gap,
    "max_spread": _max_spread,
}


def contract_primitives(
    problem: Problem, person: Person, later: tuple[int, ...]
) -> Iterator[Primitive]:
    """The primitives for every limit of one person's contract.

    `later` lists their fixed days of work after the period.
    """
    contract, leave = person.contract, problem.credited_leave(person.name)
    for field, primitives in LIMITS.items():
        if (value := getattr(contract, field)) is not None or field == "min_rest":
            words = field.replace("minutes", "hours").replace("_", " ").capitalize()
            source = Source(words, contract.places.get(field), field)
            yield from primitives(Limit(problem, person.name, source, value, leave, later))


def shift_limits(contract: Contract) -> ShiftLimits:
    """The contract's limits on a single shift."""
    starts = tuple(_unwrapped(contract.start_times))
    longest = min(filter(None, (contract.longest_shift, contract.max_spread)), default=None)
    split = contract.max_shifts_per_day or 1, contract.shortest_gap, contract.max_spread or DAY
    return ShiftLimits(contract.shortest_shift or 0, longest, starts, *split)


def _unwrapped(start_times: Iterable[tuple[int, int]]) -> Iterator[tuple[int, int]]:
    """The same times, with any that run through midnight cut in two."""
    for first, last in start_times:
        if last - first >= DAY:
            yield from ((first % DAY, DAY), (0, first % DAY))
        elif first % DAY > last % DAY:
            yield from ((first % DAY, DAY), (0, last % DAY))
        else:
            yield first % DAY, last % DAY


def allows_length(contract: Contract, minutes: int) -> bool:
    """Whether a shift may be this long."""
    return (contract.shortest_shift or 0) <= minutes <= (contract.longest_shift or minutes)


def working_day(problem: Problem, person: Person) -> int:
    """The minutes of the person's Usual day.

    In a Days off plan, raises InputError if their contract allows no shift of that length.
    """
    usual = usual_day(person.contract)
    if problem.kind is PlanKind.DAYS_OFF and not allows_length(person.contract, usual):
        raise InputError.saying(
            "usual_day",
            f"{person.name}'s Usual day of {hours(usual)} is not between their Shortest shift and "
            "their Longest shift. Change one of them.",
            Place("Contracts"),
        )
    return usual
