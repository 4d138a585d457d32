"""Requests and rules that cannot all be kept."""

from collections.abc import Iterator
from functools import partial
from itertools import combinations

from xlplanner.model import Finding, Person, PlanKind, Problem, RequestKind, RuleKind, Severity
from xlplanner.model.words import count, day_name
from xlplanner.planning.room import Room, or_no_limit

_impossible = partial(Finding, severity=Severity.SHORT)


def contradictory_requests(problem: Problem, person: Person, room: Room) -> Iterator[Finding]:
    """The person's Work requests that an absence, a missing skill or their contract rules out."""
    calendar, run = problem.calendar, 0
    for day in range(calendar.days):
        asked, date = room.on(RequestKind.WORK, day), calendar.date(day)
        run = run + 1 if asked else 0
        for request in asked:
            timed = request.window if problem.kind is PlanKind.FLEXIBLE else None
            if not room.admits_some(day) or (
                timed and not room.admits(day, timed) and not room.admits(day - 1, timed)
            ):
                clash = "are also away then"
            elif request.activities and not any(map(person.level, request.activities)):
                clash = "do not have the skill"
            elif run == or_no_limit(person.contract.max_days_in_a_row) + 1:
                clash = (
                    f"would then work {count(run, 'day')} in a row, which their contract does not "
                    "allow"
                )
            else:
                continue
            message = f"{person.name} must work on {day_name(date)}, but they {clash}."
            yield _impossible(
                "contradiction", message, name=person.name, date=date, place=request.place
            )


def contradictory_rules(problem: Problem) -> Iterator[Finding]:
    """A finding for each pair of firm rules that ask opposite things of the same people."""
    firm = [rule for rule in problem.rules if rule.weight is None and problem.in_force(rule)]
    for one, other in combinations(firm, 2):
        least, most = (one, other) if one.kind is RuleKind.AT_LEAST else (other, one)
        shared = (
            [name for name in one.people if name in other.people]
            if one.shift == other.shift
            else []
        )
        kinds = {one.kind, other.kind}
        if shared and kinds == {RuleKind.AT_LEAST, RuleKind.AT_MOST} and least.value > most.value:
            message = (
                f"{shared[0]} must have at least {least.value} of these shifts, and at most "
                f"{most.value}."
            )
            yield _impossible("contradiction", message, name=shared[0], place=other.place)
        elif shared[1:] and kinds == {RuleKind.NEVER_TOGETHER, RuleKind.ALWAYS_TOGETHER}:
            message = f"{shared[0]} and {shared[1]} must always and never work together."
            yield _impossible("contradiction", message, name=shared[0], place=other.place)
