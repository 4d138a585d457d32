"""What can be seen to be impossible before any solving. Everything here is proved by counting."""

from xlplanner.model import Finding, Plan, Problem
from xlplanner.planning.precheck.capacity import too_few_hours, unreachable_minimums
from xlplanner.planning.precheck.contradictions import contradictory_requests, contradictory_rules
from xlplanner.planning.precheck.people import too_few_at_a_time, too_few_for_a_shift
from xlplanner.planning.room import Room


def impossibilities(problem: Problem) -> tuple[Finding, ...]:
    if problem.plan is Plan.SHIFTS:
        return ()
    room = {person.name: Room(problem, person) for person in problem.people}
    found = [*contradictory_rules(problem), *too_few_hours(problem, room)]
    for person in problem.people:
        found += contradictory_requests(problem, person, room[person.name])
        found += unreachable_minimums(problem, person, room[person.name])
    if problem.plan is Plan.ROSTER and problem.shift_types:
        for day in range(problem.calendar.days):
            found += too_few_for_a_shift(problem, room, day)
    elif problem.plan is Plan.ROSTER and problem.demand:
        found += too_few_at_a_time(problem, problem.demand, room)
    return tuple(found)
