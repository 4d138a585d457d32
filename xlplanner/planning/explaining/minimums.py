"""Explains a contract's minimum or a fixed day that is not met: what stops each free day."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from math import ceil

from xlplanner.model import DAY, Calendar, Finding, Person
from xlplanner.model.words import count, hours
from xlplanner.planning.explaining import attempts
from xlplanner.planning.explaining.inquiry import Inquiry, Remedy, easiest, obstacle_in
from xlplanner.planning.explaining.obstacles import phrase

IN_HOURS = {"min_hours_per_week": "min_minutes_per_week", "min_hours": "min_minutes"}
MINIMUMS = {*IN_HOURS, "min_days_in_a_row", "work"}
ROUNDING = 1e-9
Answer = tuple[str, list[Remedy | None]]  # for one day: the obstacle, and any remedies


def explain_minimum(inquiry: Inquiry, finding: Finding, day: int | None) -> Finding:
    """The finding, with what stands in the way on each free day, and the easiest remedy."""
    name = finding.name or ""
    person, days = inquiry.problem.person(name), _days(inquiry.problem.calendar, finding, day)
    answers = [_ask(inquiry, person, d, finding) for d in days if not inquiry.roster.on(name, d)]
    fix = easiest(remedy for _, remedies in answers for remedy in remedies)
    fix = fix or _lower_minimum(inquiry, person, finding, day or 0)
    return replace(finding, why=days_left(name, answers), fix=fix)


def days_left(name: str, answers: Sequence[Answer]) -> str:
    """What stops someone on the days that could still count, in words."""
    if not answers:
        return f"{name} already has a shift on every day that could count."
    obstacles = Counter(phrase(obstacle, 1) for obstacle, _ in answers).most_common()
    reasons = " ".join(f"{name} {said} ({count(n, 'day')})." for said, n in obstacles)
    return f"On the days that are left: {reasons}"


def _days(calendar: Calendar, finding: Finding, day: int | None) -> Sequence[int]:
    if day is None:
        return range(calendar.days)
    if finding.rule == "min_days_in_a_row":
        return range(max(day - 1, 0), min(day + 7, calendar.days))
    weeks = (week.days for week in calendar.contract_weeks if week.days[0] == day)
    return [day] if finding.rule == "work" else sorted(set(next(weeks)))


def _ask(inquiry: Inquiry, person: Person, day: int, finding: Finding) -> Answer:
    if obstacle := inquiry.absence(person, day):
        return obstacle, []
    if inquiry.exhausted:
        return inquiry.at_a_glance(person, day), []
    minutes = round(finding.amount * 60) if finding.unit == "hours" else DAY
    obstacle, remedies = "no_shift", []
    for shift in attempts.extra_work(
        inquiry.problem, person, inquiry.room(person.name), day, minutes
    ):
        trial = inquiry.give(shift)
        if mended := trial.mended[finding.rule]:
            obstacle = "free" if obstacle == "free" else obstacle_in(trial)
            wholly = mended >= finding.amount - ROUNDING
            outcome = "make it up" if wholly else "make up some of it"
            remedies.append(inquiry.remedy(shift, trial, outcome, wholly))
    return obstacle, remedies


def _lower_minimum(inquiry: Inquiry, person: Person, finding: Finding, day: int) -> str:
    if finding.rule not in IN_HOURS or inquiry.exhausted:
        return ""
    field, name = IN_HOURS[finding.rule], person.name
    calendar = inquiry.problem.calendar
    days = _days(calendar, finding, day if finding.date else None)
    least = getattr(person.contract, field) - round(finding.amount * 60)
    if not all(map(person.is_employed, days)):  # it goes pro rata, so must fall by more
        whole, employed = 7 if finding.date else calendar.days, sum(map(person.is_employed, days))
        least = max(
            getattr(person.contract, field) - ceil(finding.amount * 60 * whole / employed), 0
        )
    lowered = replace(person, contract=replace(person.contract, **{field: least}))
    trial = inquiry.trials.of({(name, day): inquiry.roster.on(name, day)}, lowered)
    if trial.mended[finding.rule] < finding.amount - ROUNDING:
        return ""
    advice = "If they are on leave, give its Hours on Requests."
    return f"A minimum of {hours(least)} for {name} would be met. {advice}"
