"""Times at which fewer people can be there than are needed."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache, partial
from itertools import groupby, islice

import numpy as np

from xlplanner.model import (
    DAY,
    HOUR,
    Cover,
    Demand,
    Finding,
    Person,
    Place,
    PlanKind,
    Problem,
    RequestKind,
    Severity,
    Shift,
)
from xlplanner.model.arrays import Ints
from xlplanner.model.words import day_name, times
from xlplanner.planning.room import Room, window
from xlplanner.policy.places import fewest_people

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
    for day in range(0 if calendar.repeats else calendar.days):
        if not (room.is_employed(day) or room.is_employed(day - 1)):
            free[day * calendar.slots_per_day : (day + 1) * calendar.slots_per_day] = False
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


def firm_rows(problem: Problem, day: int) -> list[Cover]:
    """The day's rows of Cover whose Min is firm, without their Preferred."""
    rows = (r for r in problem.cover_on(day) if r.cost_under is None or r.preferred is not None)
    return [replace(row, preferred=None) for row in rows]


def too_few_for_a_shift(problem: Problem, room: dict[str, Room], day: int) -> list[Finding]:
    """The day's rows of Cover that need more people than are free, singly or together."""
    date, found = problem.calendar.date(day), []
    anyone: set[Person] = set()

    def compare(what: str, wanted: int, there: int, place: Place | None, who: str = "") -> None:
        if wanted > there:
            able = f"only {there}{who} can be there" if there or not who else f"nobody{who} is free"
            message = f"{day_name(date)}, {what}: {wanted} needed, but {able}."
            found.append(_too_few(message, date=date, place=place, amount=wanted - there))

    @cache
    def free_for(name: str) -> set[Person]:
        duty = problem.shift_type(name).on(day)
        return {person for person in problem.people if room[person.name].takes(duty)}

    rows = [row for row in firm_rows(problem, day) if not row.window]
    for row in (row for row in rows if row.least):
        free = {person for name in row.shifts for person in free_for(name)}
        anyone |= free
        able = (person for person in free if not row.activity or person.level(row.activity))
        what = ", ".join(filter(None, (row.shift, row.activity, row.group)))
        who = " with the skill" * bool(row.activity)
        compare(what, row.least, sum(map(row.counts, able)), row.place, who)
    if not found:
        rows = [row for row in rows if problem.call_names.isdisjoint(row.shifts)]
        compare("all shifts", fewest_people(problem, rows), len(anyone), None)
    return found


def too_few_present(problem: Problem, room: dict[str, Room]) -> Iterator[Finding]:
    """The rows of Cover with From and To that too few could meet, at their start, middle or end."""
    for day in range(problem.calendar.days):
        for row in firm_rows(problem, day):
            if not (row.window and row.least):
                continue
            (start, end), date = row.window, problem.calendar.date(day)
            rooms = [room[person.name] for person in problem.people if row.counts(person)]
            moments = start, (start + end) // 2, end - 1
            there = min(_able_at(problem, rooms, minute, row.least) for minute in moments)
            if there < row.least:
                what = ", ".join(filter(None, (f"{day_name(date)} {times(start, end)}", row.group)))
                able = f"only {there}" if there else "nobody"
                message = f"{what}: {row.least} needed, but at times {able} can be there."
                yield _too_few(
                    message, date=date, place=row.place, window=row.window, amount=row.least - there
                )


def _able_at(problem: Problem, rooms: list[Room], minute: int, enough: int) -> int:
    """How many of these people could be on a shift at a minute, counting no further than enough."""
    calendar = problem.calendar
    days, shifts = [], list[Shift]()
    for began in minute // DAY - 1, minute // DAY:
        day = began % calendar.days if calendar.repeats else began
        now = minute + (day - began) * DAY
        if 0 <= day < calendar.days:
            days.append(day)
            shifts += (s for named in problem.shift_types if _holds(s := named.on(day), now))

    def is_able(room: Room) -> bool:
        if any(_holds(shift, minute) for shift in problem.history.of(room.name)[-1:]):
            return True
        if problem.kind is PlanKind.NAMED:
            return any(map(room.takes, shifts))
        away = map(window, room.on(RequestKind.UNAVAILABLE, minute // DAY))
        is_away = any(start <= minute < end for start, end in away)
        return not is_away and any(map(room.admits_some, days))

    return len(list(islice(filter(is_able, rooms), enough)))


def _holds(shift: Shift, minute: int) -> bool:
    return any(start <= minute < end for start, end in shift.parts)
