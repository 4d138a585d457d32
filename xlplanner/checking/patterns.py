"""Checks people against their patterns. model.patterns.Pattern says what departs from one."""

from collections.abc import Iterator

from xlplanner.checking.ledger import Ledger
from xlplanner.checking.requests import kept_from
from xlplanner.model import Problem, Roster, Severity, Shift
from xlplanner.model.words import all_times


def judge(problem: Problem, roster: Roster, ledger: Ledger) -> None:
    """Records each day on which someone departs from their pattern."""
    for person in problem.people:
        if pattern := person.pattern:
            for day in range(problem.calendar.days):
                for wanted, found in _departures(problem, roster, person.name, day):
                    text = _departure(wanted, found)
                    firm = Severity.BROKEN if found else Severity.SHORT
                    severity = firm if pattern.weight is None else Severity.NOTE
                    details = {"amount": 1, "unit": "shifts", "place": pattern.place}
                    ledger.record(severity, "pattern", person.name, day, text, **details)
                    ledger.charge("Patterns", pattern.weight or 0)


def _departures(
    problem: Problem, roster: Roster, name: str, day: int
) -> Iterator[tuple[Shift | None, Shift | None]]:
    """Yields what the pattern has and what the roster has: for the shift, and for the call."""
    pattern, pairs = problem.person(name).pattern, []
    if problem.pattern_on(name, day).works is not None:
        pairs.append((problem.pattern_shift(name, day), roster.on(name, day)))
    if pattern and pattern.has_calls and problem.kind.is_roster:
        call = pattern.on(day).call
        wanted = problem.shift_type(call).on(day, name) if call else None
        pairs.append((wanted, roster.on_call.on(name, day)))
    for wanted, found in pairs:
        if wanted and found:
            is_kept = (
                wanted.name == found.name if wanted.name else wanted.parts in ((), found.parts)
            )
        else:
            is_kept = not found and (not wanted or kept_from(problem, name, wanted))
        if not is_kept:
            yield wanted, found


def _departure(wanted: Shift | None, found: Shift | None) -> str:
    asked, has = (
        duty and (duty.name or all_times(duty.parts) or "work") for duty in (wanted, found)
    )
    if found is None:
        return f"%who's pattern has {asked} on %day, but they do not."
    if wanted is None:
        return f"%who has {has} on %day, on top of their pattern."
    return f"%who has {has} on %day, where their pattern has {asked}."
