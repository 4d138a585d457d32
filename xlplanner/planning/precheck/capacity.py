"""Finds where contracts allow too few hours for the work, or for a person's own minimum."""

import datetime as dt
from collections.abc import Iterable, Iterator
from functools import partial

import numpy as np

from xlplanner.model import DAY, HOUR, Finding, Person, PlanKind, Problem, RuleKind, Severity
from xlplanner.model.arrays import Ints
from xlplanner.model.rules import Counting
from xlplanner.model.windows import minimum, windows
from xlplanner.model.words import count, day_name, hours
from xlplanner.model.workload import usual_day
from xlplanner.planning.precheck.people import firm_rows
from xlplanner.planning.room import Room, or_no_limit
from xlplanner.policy.places import fewest_people
from xlplanner.solvers.shaping import named_shift

_impossible = partial(Finding, severity=Severity.SHORT, unit="hours")


def _longest_day(problem: Problem, person: Person) -> int:
    if problem.kind is PlanKind.DAYS_OFF:
        fixed = (request.minutes or 0 for request in problem.requests_of(person.name))
        return max(usual_day(person.contract), max(fixed, default=0))
    clock_change = HOUR * bool(problem.calendar.time_zone)
    if problem.kind is PlanKind.NAMED:
        shifts = (
            named_shift(problem, named, 0, shape=shape)
            for shape in problem.shapes
            for named in problem.shift_types
        )
        return max(map(problem.paid_minutes, shifts), default=0) + 2 * clock_change
    contract = person.contract
    return (contract.longest_shift or DAY + clock_change) * (contract.max_shifts_per_day or 1)


def _overlap(problem: Problem) -> int:
    """How many times the weeks count each day: 7 where a repeating period is not whole weeks."""
    return sum(len(week.days) for week in problem.calendar.contract_weeks) // problem.calendar.days


def _room(problem: Problem, person: Person, limits: Room) -> tuple[Ints, int]:
    """Minutes that no roster could give this person more than: by week, and in all."""
    longest = _longest_day(problem, person)
    free_days = [
        sum(map(limits.admits_some, week.days)) for week in problem.calendar.contract_weeks
    ]
    by_week = np.minimum(np.minimum(free_days, limits.week_days) * longest, limits.week_max)
    by_days = or_no_limit(person.contract.max_days) * longest
    return by_week, min(int(by_week.sum()) // _overlap(problem), limits.total_max, by_days)


def unreachable_minimums(problem: Problem, person: Person, limits: Room) -> Iterator[Finding]:
    """The person's minimum hours that their other limits and absences put out of reach."""

    def unreachable(when: str, date: dt.date | None, least: int, room: int) -> Finding:
        message = (
            f"{person.name} must have {hours(least)} of work {when}, but their other limits "
            f"and absences allow only {hours(room)}."
        )
        amount = float(least - room) / HOUR
        return _impossible("contradiction", message, name=person.name, date=date, amount=amount)

    by_week, in_all = _room(problem, person, limits)
    tight = np.flatnonzero(limits.week_min > by_week)
    for week in tight:
        date = problem.calendar.date(problem.calendar.contract_weeks[week].days[0])
        when = f"in the week from {day_name(date)}"
        yield unreachable(when, date, limits.week_min[week], by_week[week])
    least = max(limits.total_min, int(limits.week_min.sum()) // _overlap(problem))
    if least > in_all and not len(tight):
        yield unreachable("in all", None, least, in_all)


def too_few_days(problem: Problem, person: Person, limits: Room) -> Iterator[Finding]:
    """For each firm At least on shifts or weekends, the first window with too few days free."""

    def is_open(day: int) -> bool:
        return limits.admits_some(day) if day >= 0 else bool(problem.history.on(person.name, day))

    for rule in filter(problem.in_force, problem.rules_of(person.name)):
        counts_days = rule.counting in (Counting.SHIFTS, Counting.WEEKENDS)
        if rule.kind is not RuleKind.AT_LEAST or rule.weight is not None or not counts_days:
            continue
        for window in windows(problem, rule):
            least = minimum(rule, person, window)
            if least > (room := sum(any(map(is_open, part)) for part in window.parts)):
                first, last = (problem.calendar.date(window.days[at]) for at in (0, -1))
                message = (
                    f"{person.name} must work {count(least, rule.counting.lower()[:-1])} of this "
                    f"kind from {day_name(first)} to {day_name(last)}, but can work only {room}."
                )
                yield _impossible("contradiction", message, name=person.name, place=rule.place)
                break


def too_few_hours(problem: Problem, limits: dict[str, Room]) -> list[Finding]:
    """The cover or demand that needs more hours than the contracts allow in all."""
    found = []

    def compare(what: str, wanted: int, people: Iterable[Person]) -> None:
        offered = sum(_room(problem, person, limits[person.name])[1] for person in people)
        if wanted > offered:
            message = (
                f"{what} needs {hours(wanted)}, but the contracts of those who can do it allow "
                f"only {hours(offered)}."
            )
            found.append(_impossible("too_few_hours", message, amount=(wanted - offered) / HOUR))

    if problem.kind is PlanKind.NAMED:
        compare("Cover", _minutes_of_cover(problem), problem.people)
    elif problem.kind is PlanKind.FLEXIBLE and problem.demand:
        from_history = sum(max(shift.span[1], 0) for shift in problem.history.shifts if shift.span)
        needed = (problem.demand.needed.sum(axis=1) * problem.calendar.interval).tolist()
        for activity, minutes in zip(problem.activities, needed, strict=True):
            compare(
                activity, minutes - from_history, [p for p in problem.people if p.level(activity)]
            )
        if not found:
            clock_change = HOUR * len(problem.people) * bool(problem.calendar.time_zone)
            compare("Demand", sum(needed) - from_history - clock_change, problem.people)
    return found


def _minutes_of_cover(problem: Problem) -> int:
    """The paid minutes that rows about one shift need, leaving out those that give a choice."""
    minutes = 0
    for day in range(problem.calendar.days):
        rows = firm_rows(problem, day)
        for named in problem.shift_types:
            if own := [row for row in rows if row.shifts == (named.name,)]:
                shifts = (named_shift(problem, named, day, shape=shape) for shape in problem.shapes)
                each = min(map(problem.paid_minutes, shifts))
                minutes += each * fewest_people(problem, own)
    return minutes
