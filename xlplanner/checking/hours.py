"""Checks hours against contracts, and adds up each person's totals."""

from collections import Counter

from xlplanner.checking.ledger import Ledger
from xlplanner.checking.pay import earnings
from xlplanner.model import Person, Problem, Roster, Tally
from xlplanner.model.words import hours


def tally(problem: Problem, roster: Roster, person: Person) -> Tally:
    """Returns one person's totals for the period."""
    calendar = problem.calendar
    shifts = roster.of(person.name)
    worked = [0] * len(calendar.weeks)
    leave = [0] * len(calendar.weeks)
    for shift in shifts:
        worked[calendar.week(shift.day)] += problem.paid_minutes(shift)
    for day, minutes in problem.credited_leave(person.name).items():
        leave[calendar.week(day)] += minutes
    days = {shift.day for shift in shifts}
    earned, wage = earnings(problem, person.name, roster), problem.wage(person.name)
    calls = [problem.paid_minutes(call) for call in roster.on_call.of(person.name)]
    is_unknown = wage is None and any([*worked, *calls])
    return Tally(
        minutes_by_week=tuple(worked),
        leave_by_week=tuple(leave),
        shifts=len(shifts),
        weekends=sum(not days.isdisjoint(weekend) for weekend in calendar.weekends),
        weekend_days=sum(map(calendar.is_weekend, days)),
        nights=sum(map(problem.is_night, shifts)),
        earnings=earned,
        pay_by_week=None if is_unknown else earned.in_cents(wage or 0.0),
        calls=len(calls),
        call_minutes=sum(calls),
    )


def judge(problem: Problem, roster: Roster, ledger: Ledger) -> None:
    """Records hours below a contract's minimum or above its maximum, by week and in all."""
    calendar = problem.calendar
    for person in problem.people:
        contract = person.contract
        worked = Counter[int]()
        leave = Counter(problem.credited_leave(person.name))
        for shift in roster.of(person.name):
            worked[shift.day] += problem.paid_minutes(shift)
        for week in calendar.contract_weeks:
            outside = problem.minutes_outside(person.name, week)
            least = contract.min_minutes_per_week or 0
            least = min(least * sum(map(person.is_employed, week.days)) // 7, least - outside)
            inside = sum(worked[day] + leave[day] for day in week.days)
            where = person.name, week.days[0], "hours_per_week", "in the week from %day"
            _at_least(inside, least, *where, ledger)
            if any(worked[day] for day in week.days):
                _at_most(inside + outside, contract.max_minutes_per_week, *where, ledger)
        counted = worked.total() + leave.total()
        employed = sum(map(person.is_employed, range(calendar.days)))
        least = (contract.min_minutes or 0) * employed // calendar.days
        _at_least(counted, least, person.name, None, "hours", "in all", ledger)
        if worked.total():
            _at_most(counted, contract.max_minutes, person.name, None, "hours", "in all", ledger)


def _at_least(
    minutes: int, least: int, name: str, day: int | None, rule: str, when: str, ledger: Ledger
) -> None:
    if minutes < least:
        text = f"%who has {hours(minutes)} {when}; the contract promises {hours(least)}."
        ledger.short(f"min_{rule}", name, day, text, amount=(least - minutes) / 60, unit="hours")


def _at_most(
    minutes: int, most: int | None, name: str, day: int | None, rule: str, when: str, ledger: Ledger
) -> None:
    if most is not None and minutes > most:
        text = f"%who has {hours(minutes)} {when}; the contract allows {hours(most)}."
        ledger.broken(f"max_{rule}", name, day, text, amount=(minutes - most) / 60, unit="hours")
