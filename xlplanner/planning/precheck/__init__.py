"""Finds, by counting and before any solving, the problems that every roster would have."""

from xlplanner.model import Finding, PlanKind, Problem
from xlplanner.planning.precheck.capacity import too_few_days, too_few_hours, unreachable_minimums
from xlplanner.planning.precheck.contradictions import contradictory_requests, contradictory_rules
from xlplanner.planning.precheck.people import (
    too_few_at_a_time,
    too_few_for_a_shift,
    too_few_present,
)
from xlplanner.planning.room import Room


def impossibilities(problem: Problem) -> tuple[Finding, ...]:
    """Every contradiction, and every lack of people or hours, that counting can prove."""
    if problem.kind is PlanKind.SHIFTS:
        return ()
    room = {person.name: Room(problem, person) for person in problem.people}
    found = [*contradictory_rules(problem), *too_few_hours(problem, room)]
    for person in problem.people:
        found += contradictory_requests(problem, person, room[person.name])
        found += unreachable_minimums(problem, person, room[person.name])
        found += too_few_days(problem, person, room[person.name])
    if problem.kind.is_roster:
        found += too_few_present(problem, room)
        for day in range(problem.calendar.days):
            found += too_few_for_a_shift(problem, room, day)
    if problem.kind is PlanKind.FLEXIBLE and problem.demand:
        found += too_few_at_a_time(problem, problem.demand, room)
    return tuple(found)
