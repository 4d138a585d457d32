"""Times at which fewer people can be there than are needed."""

from collections.abc import Iterator
from functools import partial
from itertools import groupby

import numpy as np

from xlplanner.model import (
    DAY,
    HOUR,
    Demand,
    Finding,
    Person,
    Place,
    Problem,
    RequestKind,
    Severity,
)
from xlplanner.model.arrays import Ints
from xlplanner.model.words import day_name, times
from xlplanner.planning.room import Room, window
from xlplanner.policy.headcount import people_needed
from xlplanner.solvers.shaping import named_shift

_too_few = partial(Finding, "too_few_people", severity=Severity.SHORT, unit="people")


def too_few_at_a_time(problem: Problem, demand: Demand, room: dict[str, Room]) -> Iterator[Finding]:
    """The times at which Demand needs more people than have the skill and are free."""
    spells = (_free_slots(problem, room[p.name]) & demand.open for p in problem.people)
    free = np.array(list(map(partial(_workable, problem), problem.people, spells)), np.int32)
    able = np.array([[person.level(a) > 0 for person in problem.people] for a in demand.activities])
    there = able @ free
    for activity, needed, found in zip(demand.activities, demand.needed, there, strict=True):
        yield from _gaps(problem, activity, needed, found)
    each_is_possible = (demand.needed <= there).all(axis=0)
    in_all = demand.needed.sum(axis=0) * each_is_possible
    yield from _gaps(problem, "all activities", in_all, able.any(axis=0) @ free)


def _free_slots(problem: Problem, room: Room) -> Ints:
    calendar = problem.calendar
    free = np.full(calendar.slots, not room.only_when_available)
    for kind in RequestKind.AVAILABLE, RequestKind.UNAVAILABLE:
        for request in room.on(kind, *range(-1, calendar.days + 1)):
            start, end = (max(minute, 0) for minute in window(request))
            if kind is RequestKind.AVAILABLE and request.window is None:
                end += DAY  # a shift that starts that day may run into the next
            slots = slice(start // calendar.interval, -(-end // calendar.interval))
            free[slots] = kind is RequestKind.AVAILABLE
    if calendar.repeats:  # or from the last day into the first
        free[: calendar.slots_per_day] |= room.only_when_available
    return free


def _workable(problem: Problem, person: Person, free: Ints) -> Ints:
    """Without the free time that lies before any allowed start, or is too short for a shift."""
    calendar, contract = problem.calendar, person.contract
    shortest = (contract.shortest_shift or 0) - HOUR * bool(calendar.time_zone)
    edges = np.flatnonzero(np.diff(free, prepend=False, append=False)).tolist()
    for first, last in zip(edges[::2], edges[1::2], strict=True):
        if not (calendar.repeats and (first == 0 or last == len(free))):
            starts = (at for at in range(first, last) if contract.may_start(at * calendar.interval))
            start = next(starts, last)
            free[first : start if (last - start) * calendar.interval >= shortest else last] = False
    return free


def _gaps(problem: Problem, activity: str, needed: Ints, there: Ints) -> Iterator[Finding]:
    calendar = problem.calendar
    # Someone from History's last night may still be there, whatever their requests say.
    past_ends = max((shift.span[1] for shift in problem.history.shifts if shift.span), default=0)
    short = np.flatnonzero(needed > there)
    short = short[short * calendar.interval >= past_ends].tolist()

    def alike(numbered: tuple[int, int]) -> tuple[int, ...]:
        place, slot = numbered
        return slot - place, slot // calendar.slots_per_day, int(needed[slot]), int(there[slot])

    for (_, day, wanted, found), run in groupby(enumerate(short), alike):
        slots, date = [slot for _, slot in run], calendar.date(day)
        span = slots[0] * calendar.interval, (slots[-1] + 1) * calendar.interval
        said = f"{day_name(date)} {times(*span)}, {activity}: {wanted} needed"
        able = f"only {found}" if found else "nobody"
        message = f"{said}, but {able} with the skill can be there."
        why = "The others are away, or no shift that Start times and Shortest shift allow fits."
        yield _too_few(
            message, date=date, subject=activity, window=span, amount=wanted - found, why=why
        )


def too_few_for_a_shift(problem: Problem, room: dict[str, Room], day: int) -> list[Finding]:
    """The day's rows of Cover that need more people than are free, singly or together."""
    date, found = problem.calendar.date(day), []
    anyone: set[str] = set()

    def compare(what: str, wanted: int, there: int, place: Place | None) -> None:
        if wanted > there:
            message = f"{day_name(date)}, {what}: {wanted} needed, but only {there} can be there."
            found.append(_too_few(message, date=date, place=place, amount=wanted - there))

    for row in problem.cover_on(day):
        if row.least and row.cost_under is None:
            span = named_shift(problem, problem.shift_type(row.shift), day).span
            free = [p for p in problem.people if room[p.name].admits(day, span, row.shift)]
            what = f"{row.shift}, {row.group}" if row.group else row.shift
            compare(what, row.least, sum(map(row.counts, free)), row.place)
            anyone.update(person.name for person in free)
    if not found:
        needed = people_needed(problem, (r for r in problem.cover_on(day) if r.cost_under is None))
        compare("all shifts", sum(needed.values()), len(anyone), None)
    return found
