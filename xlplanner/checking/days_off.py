"""The rules that only a Days off plan has: fixed days, closed days and day lengths."""

from collections import Counter
from collections.abc import Mapping
from itertools import count as count_from
from itertools import takewhile

from xlplanner.checking.ledger import Ledger
from xlplanner.model import Person, Problem, RequestKind, Roster, RuleKind, Shift
from xlplanner.model.words import count, hours, listed
from xlplanner.model.workload import FixedDay, fixed_days, usual_day


def judge(problem: Problem, roster: Roster, ledger: Ledger) -> None:
    """Records fixed days that are missed, work on closed days, and days of the wrong length."""
    workload = problem.workload
    assert workload is not None
    for person in problem.people:
        fixed = fixed_days(person.contract, problem.requests_of(person.name))
        _fixed_days(problem, roster, person, fixed, ledger)
        _run_past_the_end(problem, roster, person, fixed, ledger)
        for shift in roster.of(person.name):
            _length(problem, person, shift, shift.day in fixed, ledger)
            if not workload.minutes[:, shift.day].any() and shift.day not in fixed:
                text = "%who works on %day, which is closed: it has no Workload."
                ledger.broken("closed_day", person.name, shift.day, text)
    for rule in problem.rules:
        if not problem.in_force(rule):
            names = rule.shift.names.union(*(step.names for step in rule.steps))
            about = f" on {listed(sorted(names))}" * bool(names)
            text = (
                f"A Days off plan has no shifts yet, so this rule{about} "
                "waits until you use Draw shifts."
            )
            if rule.law:
                text = "Working time's rules about times of day and rest wait for Draw shifts."
            ledger.note("rule_for_shifts", "", None, text, place=rule.place)


def _fixed_days(
    problem: Problem, roster: Roster, person: Person, fixed: Mapping[int, FixedDay], ledger: Ledger
) -> None:
    asks = (r for r in problem.requests_of(person.name) if r.kind is RequestKind.WORK)
    places = {request.day: request.place for request in asks}
    for day, asked in fixed.items():
        shift = roster.on(person.name, day)
        if day >= problem.calendar.days or (shift and _keeps_to(problem, shift, asked)):
            continue
        tasks = listed(sorted(asked.locked)) or listed(sorted(asked.activities), "or")
        text = f"%who should work {hours(asked.minutes)}{tasks and f' of {tasks}'} on %day"
        details = {"amount": 1, "unit": "shifts", "place": places[day]}
        ledger.short("work", person.name, day, f"{text}, but does not.", **details)


def _keeps_to(problem: Problem, shift: Shift, asked: FixedDay) -> bool:
    given = by_activity(shift)
    locked = Counter(asked.locked)
    return (
        problem.paid_minutes(shift) == asked.minutes
        and given >= locked
        and (not asked.activities or asked.activities.issuperset(given - locked))
    )


def by_activity(shift: Shift) -> Counter[str]:
    """Returns a day's minutes by activity, without idle time."""
    minutes = Counter[str]()
    for stretch in shift.stretches:
        if stretch.activity:
            minutes[stretch.activity] += stretch.minutes
    return minutes


def _run_past_the_end(
    problem: Problem, roster: Roster, person: Person, fixed: Mapping[int, FixedDay], ledger: Ledger
) -> None:
    """Checks the last run of days, on or off, against work fixed for after the period."""
    end = problem.calendar.days
    contract = person.contract
    name = person.name
    if problem.calendar.repeats or max(fixed, default=0) < end:
        return
    worked = {shift.day for shift in problem.history.of(name) + roster.of(name)}
    before = len(list(takewhile(worked.__contains__, count_from(end - 1, -1))))
    after = len(list(takewhile(fixed.__contains__, count_from(end))))
    limits = [contract.max_days_in_a_row] + [
        rule.value
        for rule in problem.rules_of(name)
        if rule.kind is RuleKind.MAX_IN_A_ROW and rule.weight is None
        if rule.is_simple and not rule.shift
    ]
    most = min((limit for limit in limits if limit is not None), default=before + after)
    if before and (over := min(before + after - most, before, after)) > 0:
        text = (
            f"%who works {before + after} days in a row, with those fixed for after %day; "
            f"the limit is {most}."
        )
        ledger.broken("max_days_in_a_row", name, end - 1, text, amount=over, unit="days")
    off = min(day for day in fixed if day >= end) - max(worked) - 1 if worked else 0
    if 0 < off < (least := contract.min_days_off_in_a_row or 0):
        text = (
            f"%who has only {count(off, 'day')} off before the work fixed for after %day; "
            f"the contract asks for {least} in a row."
        )
        details = {"amount": least - off, "unit": "days"}
        ledger.broken("min_days_off_in_a_row", name, end - 1, text, **details)


def _length(problem: Problem, person: Person, shift: Shift, fixed: bool, ledger: Ledger) -> None:
    contract = person.contract
    length = problem.paid_minutes(shift)
    limits = (
        ("shortest_shift", "shortest allowed", max(contract.shortest_shift or 0, length)),
        ("longest_shift", "longest allowed", min(contract.longest_shift or length, length)),
        ("usual_day", "Usual day", length if fixed else usual_day(contract)),
    )
    for rule, words, limit in limits:
        if limit != length:
            text = f"%who works {hours(length)} on %day; the {words} is {hours(limit)}."
            details = {"amount": abs(limit - length) / 60, "unit": "hours"}
            fix = "For a day of another length, add a Work request with its Hours."
            fix = fix if rule == "usual_day" else ""
            ledger.broken(rule, person.name, shift.day, text, fix=fix, **details)
            return
