"""Checks consecutive shifts: one a day, minimum rest, and forbidden successions."""

from itertools import pairwise

from xlplanner.checking.ledger import Ledger
from xlplanner.model import DAY, Person, Problem, Roster, Shift
from xlplanner.model.words import hours


def judge(problem: Problem, roster: Roster, ledger: Ledger) -> None:
    """Records the faults between each person's consecutive shifts, from History onwards."""
    for person in problem.people:
        shifts = roster.of(person.name)
        for before, after in pairwise(problem.history.of(person.name)[-1:] + shifts):
            if after.day >= 0:
                _pair(problem, person, before, after, 0, ledger)
        if problem.calendar.repeats and shifts:
            _pair(problem, person, shifts[-1], shifts[0], problem.calendar.days, ledger)
        if problem.call_types:
            _around_calls(problem, person.name, roster, ledger)


def _around_calls(problem: Problem, name: str, roster: Roster, ledger: Ledger) -> None:
    """Checks Cannot be followed by, where one of the two is an on-call duty."""
    calendar = problem.calendar
    for after in roster.duties_of(name):
        eve = (after.day - 1) % calendar.days if calendar.repeats else after.day - 1
        for before in (roster if eve >= 0 else problem.history).duties_on(name, eve):
            if before.is_call or after.is_call:
                _succession(problem, before, after, ledger)


def _succession(problem: Problem, before: Shift, after: Shift, ledger: Ledger) -> None:
    barred = (t.cannot_be_followed_by for t in problem.duty_types if t.name == before.name)
    if after.name in next(barred, ()):
        text = f"%who has {after.name} on %day, which cannot follow {before.name}."
        ledger.broken("succession", after.person, after.day, text, subject=after.name)


def _pair(
    problem: Problem, person: Person, before: Shift, after: Shift, days_later: int, ledger: Ledger
) -> None:
    """Checks two consecutive shifts. `days_later` moves `after` into a period's next repeat."""
    name = person.name
    apart = after.day + days_later - before.day
    if apart == 0:
        ledger.broken("one_shift_a_day", name, after.day, "%who starts two shifts on %day.")
    if apart == 1:
        _succession(problem, before, after, ledger)
    if before.span and after.span:
        rest = problem.calendar.elapsed(before.span[1], after.span[0] + days_later * DAY)
        needed = person.contract.min_rest or 0
        if rest < 0:
            text = "%who starts on %day before the previous shift has ended."
            ledger.broken("overlap", name, after.day, text, amount=-rest / 60, unit="hours")
        elif rest < needed:
            text = f"%who has {hours(rest)} of rest before starting on %day, not {hours(needed)}."
            missing = (needed - rest) / 60
            ledger.broken("min_rest", name, after.day, text, amount=missing, unit="hours")
