"""Requests and rules that cannot all be kept."""

from collections.abc import Iterator
from functools import partial
from itertools import combinations

from xlplanner.model import Finding, Person, PlanKind, Problem, RequestKind, RuleKind, Severity
from xlplanner.model.rules import Counting, Rule
from xlplanner.model.windows import credited_leave, maximum, minimum, windows
from xlplanner.model.words import count, day_name, hours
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
            if not person.is_employed(day):
                clash = "are not employed then"
            elif not room.admits_some(day) or (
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
        if _subject(one) != _subject(other):
            continue
        least, most = (one, other) if one.kind is RuleKind.AT_LEAST else (other, one)
        shared = [name for name in one.people if name in other.people]
        kinds = {one.kind, other.kind}
        if kinds == {RuleKind.AT_LEAST, RuleKind.AT_MOST} and least.value > most.value:
            if name := next((n for n in shared if _asks_more(problem, least, most, n)), None):
                message = f"{name} must have at least {_amount(least)}, and at most {_limit(most)}."
                yield _impossible("contradiction", message, name=name, place=other.place)
        elif shared[1:] and kinds == {RuleKind.NEVER_TOGETHER, RuleKind.ALWAYS_TOGETHER}:
            message = f"{shared[0]} and {shared[1]} must always and never work together."
            yield _impossible("contradiction", message, name=shared[0], place=other.place)


def _subject(rule: Rule) -> tuple[object, ...]:
    return rule.shift, rule.counting, rule.days, rule.per, rule.during


def _asks_more(problem: Problem, least: Rule, most: Rule, name: str) -> bool:
    """Whether someone's minimum passes the maximum in a window that leave and History leave be."""
    for window in windows(problem, least):
        days = [day for part in window.parts for day in part]
        is_eased = min(days) < 0 or credited_leave(problem, least, name, window)
        is_excused = least.counting.is_time_off and any(problem.is_excused(name, d) for d in days)
        asked = minimum(least, problem.person(name), window)
        if asked > maximum(most) and not (is_eased or is_excused):
            return True
    return False


def _amount(rule: Rule) -> str:
    if rule.counting is Counting.SHIFTS:
        return f"{rule.value} of these shifts"
    return (
        _limit(rule) if rule.counting is Counting.HOURS else f"{rule.value} {rule.counting.lower()}"
    )


def _limit(rule: Rule) -> str:
    return hours(rule.value) if rule.counting is Counting.HOURS else str(rule.value)
