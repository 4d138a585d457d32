"""Checks the cycle of a Rotation plan all the way round, and describes it."""

from dataclasses import replace
from itertools import pairwise

from xlplanner.checking import days, hours, rest, rules
from xlplanner.checking.ledger import Ledger
from xlplanner.model import HOUR, Problem, Roster, Severity, rotation
from xlplanner.model.patterns import Pattern
from xlplanner.model.words import count, number
from xlplanner.policy.rotations import through_the_day

WHY = "It lies in the cycle itself, whether or not anyone meets it in this period."


def judge(problem: Problem, cycle: Pattern, ledger: Ledger) -> None:
    """Records the cycle's figures, and any kind of fault in it that the period does not show."""
    weeks = len(cycle.days) // rotation.WEEK
    whole = rotation.round_the_cycle(rotation.one_of_each(rotation.usual(problem)), weeks)
    line = [(day, each.shift) for day, each in enumerate(cycle.days) if each.shift]
    roster = Roster(
        tuple(whole.shift_type(name).on(day, p.name) for p in whole.people for day, name in line)
    )
    found = Ledger(whole.calendar)
    for check in rest.judge, hours.judge, days.judge, rules.judge:
        check(whole, roster, found)
    shown = {(finding.rule, finding.place) for finding in ledger.findings}
    for finding in found.findings:
        if finding.severity is not Severity.NOTE and (finding.rule, finding.place) not in shown:
            shown.add((finding.rule, finding.place))
            message = f"Starting on the cycle's first week, {finding.message}"
            ledger.findings.append(
                replace(finding, rule="cycle", message=message, date=None, why=WHY)
            )
    ledger.figures |= _figures(whole, roster, cycle)


def _figures(whole: Problem, roster: Roster, cycle: Pattern) -> dict[str, str]:
    weeks, tally = len(whole.calendar.weeks), hours.tally(whole, roster, whole.people[0])
    place = {name: at for at, name in enumerate(through_the_day(whole))}
    shifts = [place.get(day.shift or "") for day in cycle.days]
    pairs = [(a, b) for a, b in pairwise([*shifts, shifts[0]]) if a is not None and b is not None]
    forward, back = sum(a < b for a, b in pairs), sum(a > b for a, b in pairs)
    worked = {day for day, shift in enumerate(shifts) if shift is not None}
    runs = [len(run.days) for run in days.streaks(whole, worked) if run.inside]
    average = number(tally.minutes / HOUR / weeks)
    figures = {
        "The cycle": f"{count(weeks, 'week')}, of {average} hours on average.",
        "Whole weekends off": f"{len(whole.calendar.weekends) - tally.weekends} in {weeks}.",
        "Longest run of work": f"{count(max(runs, default=0), 'day')}.",
    }
    changes = f"{forward} to a later shift, and {back} to an earlier one, from one day to the next."
    return figures | ({"Changes of shift": changes} if len(place) > 1 else {})
