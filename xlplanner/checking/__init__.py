"""Judges any roster against a problem. It shares no code with the solvers, so it can catch them."""

from xlplanner.checking import (
    cover,
    cycle,
    days,
    hours,
    patterns,
    pay,
    requests,
    rest,
    rules,
    service,
    shifts,
    tradeoffs,
)
from xlplanner.checking.ledger import Ledger
from xlplanner.model import HOUR, Finding, PlanKind, Problem, Roster, Severity, Verdict
from xlplanner.model.result import Standing
from xlplanner.model.rotation import cycle_of

PERSONAL_RULES = (rest.judge, hours.judge, days.judge, patterns.judge)


def check(problem: Problem, roster: Roster) -> Verdict:
    """Returns the verdict on a roster: what is broken or short, its costs, and its totals."""
    ledger = Ledger(problem.calendar)
    shifts.judge(problem, roster, ledger)
    present, counted = cover.judge(problem, roster, ledger)
    service.judge(problem, present, ledger)
    tallies = {}
    standings: tuple[Standing, ...] = ()
    wishes = 0
    wishes_met = 0
    if problem.kind is not PlanKind.SHIFTS:
        for judge in PERSONAL_RULES:
            judge(problem, roster, ledger)
        standings = rules.judge(problem, roster, ledger)
        wishes, wishes_met = requests.judge(problem, roster, ledger)
        tallies = {person.name: hours.tally(problem, roster, person) for person in problem.people}
        tradeoffs.price_changes(problem, roster, ledger)
        pay.judge(problem, tallies, ledger)
    if designed := cycle_of(problem):
        cycle.judge(problem, designed, ledger)

    if problem.kind is PlanKind.SHIFTS:
        from xlplanner.checking import shift_plan

        shift_plan.judge(problem, roster, present, ledger)
    elif problem.kind is PlanKind.DAYS_OFF:
        from xlplanner.checking import aims, days_off

        days_off.judge(problem, roster, ledger)
        aims.judge(problem, roster, ledger)
    else:
        tradeoffs.price_roster(problem, roster, tallies, present, ledger)

    return Verdict(
        findings=tuple(sorted(dict.fromkeys([*ledger.findings, *problem.notes]), key=_worst_first)),
        costs=dict(ledger.costs),
        tallies=tallies,
        minutes=sum(map(problem.paid_minutes, roster.duties)),
        present=present,
        cover=counted,
        wishes=wishes,
        wishes_met=wishes_met,
        figures=ledger.figures,
        rules=standings,
        fit=ledger.fit,
    )


def minutes_at_stake(finding: Finding) -> float:
    """Returns a finding's size in minutes. Any unit but an hour counts as eight hours."""
    return finding.amount * HOUR * (1 if finding.unit == "hours" else 8)


def _worst_first(finding: Finding) -> tuple[int, float]:
    return list(Severity).index(finding.severity), -minutes_at_stake(finding)
