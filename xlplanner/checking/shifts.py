"""Checks each shift by itself: its length, start, activities, breaks and handover."""

from itertools import groupby, pairwise
from typing import Literal

import numpy as np

from xlplanner.checking.ledger import Ledger
from xlplanner.checking.requests import has
from xlplanner.model import Contract, Kind, Person, Place, PlanKind, Problem, Roster, Shift
from xlplanner.model.law import BreakRight
from xlplanner.model.roster import Span
from xlplanner.model.words import clock, count, day_name, hours, listed, times


def judge(problem: Problem, roster: Roster, ledger: Ledger) -> None:
    """Records each shift's breaches of skills, employment, contract, opening hours and shape."""
    for shift in roster.shifts:
        contract = problem.contract
        if problem.kind is not PlanKind.SHIFTS:
            person = problem.person(shift.person)
            contract = person.contract
            _skills(person, shift, ledger)
            _employment(person, shift, ledger)
        if problem.kind is PlanKind.DAYS_OFF:
            continue
        parts = shift.split()
        for each in [shift] if shift.name else parts:
            _length(problem, contract, each, ledger)
            if each.span:
                _start_time(contract, each, each.span, ledger)
        for part, span in zip(parts, shift.parts, strict=False):
            _breaks(problem, part, span, ledger)
            _handover(problem, part, span, ledger)
            if shift.name is None:
                _steps(problem, contract, part, span, ledger)
                _opening_hours(problem, part, span, ledger)
                _activity_lengths(problem, part, span, ledger)
        _spread(problem, contract, shift, ledger)
    for call in roster.calls:
        _employment(problem.person(call.person), call, ledger)


def _spread(problem: Problem, contract: Contract, shift: Shift, ledger: Ledger) -> None:
    """Checks how a day's work is spread out: its parts, the gaps between them, and its ends."""
    spot, elapsed = (shift.person, shift.day), problem.calendar.elapsed
    parts, most = len(shift.parts), contract.max_shifts_per_day or 1
    if shift.name is None and parts > most:
        text = f"%who has {parts} shifts on %day; Max shifts per day allows {most}."
        ledger.broken("max_shifts_per_day", *spot, text, amount=parts - most, unit="shifts")
    least = (contract.min_gap or 0) if shift.name else contract.shortest_gap
    for gap in (elapsed(*gap) for gap in shift.gaps):
        if gap < least:
            text = f"%who has {hours(gap)} between shifts on %day; Min gap is {hours(least)}."
            ledger.broken("min_gap", *spot, text, amount=(least - gap) / 60, unit="hours")
    longest = contract.max_spread
    if longest is not None and shift.span and (spread := elapsed(*shift.span)) > longest:
        text = f"%who's day runs for {hours(spread)} on %day; Max spread is {hours(longest)}."
        ledger.broken("max_spread", *spot, text, amount=(spread - longest) / 60, unit="hours")


def _skills(person: Person, shift: Shift, ledger: Ledger) -> None:
    for activity in dict.fromkeys(shift.activities):
        if not person.level(activity):
            text = f"%who is on {activity} on %day, but Skills does not allow that."
            ledger.broken("skill", person.name, shift.day, text, subject=activity)
    if shift.name and len(posts := set(shift.activities)) > 1:
        text = f"%who is on {listed(sorted(posts))} on %day, but can fill only one post a shift."
        ledger.broken("one_post", person.name, shift.day, text, subject=shift.name)


def _employment(person: Person, shift: Shift, ledger: Ledger) -> None:
    if person.is_employed(shift.day):
        return
    if person.first_day is not None and shift.day < person.first_day:
        when, day = "before their First day", person.first_day
    else:
        when, day = "after their Last day", person.last_day or 0
    text = f"%who {has(shift)} on %day, {when}, {day_name(ledger.calendar.date(day))}."
    ledger.broken("employment", person.name, shift.day, text, place=Place("Staff"))


def _length(problem: Problem, contract: Contract, shift: Shift, ledger: Ledger) -> None:
    length = problem.length(shift)
    said = f"%who has a shift of {hours(length)} on %day"
    if length < (shortest := contract.shortest_shift or 0):
        text = f"{said}; the shortest allowed is {hours(shortest)}."
        gap = (shortest - length) / 60
        ledger.broken("shortest_shift", shift.person, shift.day, text, amount=gap, unit="hours")
    if (longest := contract.longest_shift) is not None and length > longest:
        text = f"{said}; the longest allowed is {hours(longest)}."
        gap = (length - longest) / 60
        ledger.broken("longest_shift", shift.person, shift.day, text, amount=gap, unit="hours")


def _start_time(contract: Contract, shift: Shift, span: Span, ledger: Ledger) -> None:
    if not contract.may_start(span[0]):
        allowed = (clock(a) if a == b else times(a, b) for a, b in contract.start_times)
        text = f"%who starts at {clock(span[0])} on %day; Start times has {listed(allowed)}."
        ledger.broken("start_times", shift.person, shift.day, text)


def _steps(problem: Problem, contract: Contract, shift: Shift, span: Span, ledger: Ledger) -> None:
    start, end = span
    shape = problem.shape
    demand = problem.demand if shape.start_step else None
    opening = demand.opening(problem.calendar, shift.day) if demand else 0
    if shape.start_step and (start - opening) % shape.start_step:
        text = (
            f"%who starts at {clock(start)} on %day; shifts start every "
            f"{shape.start_step} minutes from {clock(opening)}."
        )
        ledger.broken("start_step", shift.person, shift.day, text)
    if shape.length_step and (end - start - (contract.shortest_shift or 0)) % shape.length_step:
        text = (
            f"%who has a shift of {hours(end - start)} on %day; "
            f"lengths go in steps of {shape.length_step} minutes."
        )
        ledger.broken("length_step", shift.person, shift.day, text)


def _opening_hours(problem: Problem, shift: Shift, span: Span, ledger: Ledger) -> None:
    calendar = problem.calendar
    slots = np.arange(span[0] // calendar.interval, -(-span[1] // calendar.interval))
    mode: Literal["wrap", "clip"] = "wrap" if calendar.repeats else "clip"
    if problem.demand and not problem.demand.open.take(slots, mode=mode).all():
        text = f"%who works {times(*span)} on %day, which goes outside the times in Demand."
        ledger.broken("opening_hours", shift.person, shift.day, text)


def _activity_lengths(problem: Problem, shift: Shift, span: Span, ledger: Ledger) -> None:
    work = (s for s in shift.stretches if s.kind is Kind.WORK)
    runs = [list(run) for _, run in groupby(work, lambda stretch: stretch.activity)]
    # Reaching to the neighbouring activities takes in the breaks between them.
    begins = [span[0], *(run[-1].end or 0 for run in runs[:-1])]
    ends = [*(run[0].start or 0 for run in runs[1:]), span[1]]
    for run, begin, end in zip(runs, begins, ends, strict=False):
        if end - begin < (least := problem.shape.shortest_activity):
            text = (
                f"%who is on {run[0].activity} for only {count(end - begin, 'minute')} on %day; "
                f"the shortest allowed is {count(least, 'minute')}."
            )
            ledger.broken("shortest_activity", shift.person, shift.day, text)


def _breaks(problem: Problem, shift: Shift, span: Span, ledger: Ledger) -> None:
    start, end = span
    taken = [s for s in shift.stretches if s.kind is Kind.BREAK]
    rights = [r for r in problem.working_time.breaks if r.binds(shift.person, shift.day)]
    for right in rights:
        _break_right(problem, right, shift, end - start, ledger)
    faults = []
    for rule in problem.shape.breaks_for(end - start):
        if rule.by_law:  # any break that meets the right will do
            continue
        found = next((s for s in taken if s.activity == rule.name), None)
        if found is None:
            faults.append(f"has no {rule.name} on %day")
            continue
        taken.remove(found)
        begin = found.start or 0
        length = (found.end or 0) - (found.start or 0)
        if length != rule.minutes:
            faults.append(f"has {length} minutes for {rule.name} on %day, not {rule.minutes}")
        elif begin - start < rule.earliest:
            earliest = clock(start + rule.earliest)
            faults.append(f"starts {rule.name} at {clock(begin)} on %day, before {earliest}")
        elif rule.latest is not None and begin - start > rule.latest:
            latest = clock(start + rule.latest)
            faults.append(f"starts {rule.name} at {clock(begin)} on %day, after {latest}")
    for pause in () if rights else taken:
        faults.append(f"has a {pause.activity or 'gap'} on %day that Breaks does not give")
    kinds = [s.kind for s in shift.stretches if s.kind is not Kind.HANDOVER]
    if Kind.BREAK in kinds[:1] + kinds[-1:]:
        faults.append("starts or ends the shift on %day with a break")
    if any((a.end or 0) > (b.start or 0) for a, b in pairwise(shift.stretches)):
        faults.append("has parts of the shift on %day that overlap")
    for fault in faults:
        ledger.broken("breaks", shift.person, shift.day, f"%who {fault}.")


def _break_right(
    problem: Problem, right: BreakRight, shift: Shift, length: int, ledger: Ledger
) -> None:
    breaks = (s for s in shift.stretches if s.kind is Kind.BREAK)
    taken = [((s.end or 0) - (s.start or 0), s.activity in problem.paid_breaks) for s in breaks]
    if missing := right.missing(length, taken):
        said = count(right.minutes - missing, "minute") if missing < right.minutes else "none"
        text = (
            f"%who has a shift of {hours(length)} on %day. {right.law} gives it "
            f"{count(right.minutes, 'minute')} of {'paid ' * right.paid}break, and it has {said}."
        )
        details = {"subject": str(right.law), "place": right.place, "unit": "hours"}
        ledger.broken("working_time", shift.person, shift.day, text, amount=missing / 60, **details)


def _handover(problem: Problem, shift: Shift, span: Span, ledger: Ledger) -> None:
    minutes = problem.shape.handover
    found = [(s.start, s.end) for s in shift.stretches if s.kind is Kind.HANDOVER]
    if found != ([(span[1] - minutes, span[1])] if minutes else []):
        text = f"%who should end the shift on %day with {count(minutes, 'minute')} of handover."
        ledger.broken("handover", shift.person, shift.day, text)
