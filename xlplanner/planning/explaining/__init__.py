"""Why each shortfall is there, and what would mend it. The checker verifies every remedy."""

from collections.abc import Callable
from dataclasses import replace

from xlplanner.model import Finding, PlanKind, Problem, Roster, Severity, Verdict
from xlplanner.model.edits import DEPARTED
from xlplanner.planning.explaining.blame import with_days_at_fault
from xlplanner.planning.explaining.gaps import explain_gap
from xlplanner.planning.explaining.inquiry import Inquiry
from xlplanner.planning.explaining.minimums import MINIMUMS, explain_minimum
from xlplanner.planning.explaining.rules import RULES, explain_rule
from xlplanner.planning.explaining.workload import explain_workload

NO_SHIFT_FITS = "No shift with the allowed lengths, start times, breaks and handover covers it."
TYPED = "This day was typed by hand."
TYPED_MARKED = "It includes work that was typed by hand."
RETYPE = "Type over it in Roster, or delete its row on Edits and re-plan."


def explained(
    problem: Problem, roster: Roster, verdict: Verdict, is_late: Callable[[], bool] = lambda: False
) -> Verdict:
    """The verdict, with `why` and `fix` filled in wherever a reason or a remedy is found."""
    if not (verdict.problems or problem.kind is PlanKind.DAYS_OFF):
        return verdict
    inquiry = Inquiry(problem, roster, is_late)
    findings = (found for found in verdict.findings if not _is_past_judging(problem, found))
    return replace(verdict, findings=tuple(_explain(inquiry, found) for found in findings))


def _is_past_judging(problem: Problem, finding: Finding) -> bool:
    """Whether it is about the past shifts of someone whose contract has gone from Staff."""
    if finding.severity is not Severity.BROKEN or not (finding.name and finding.date):
        return False
    person = problem.person(finding.name)
    return person.contract == DEPARTED and person.is_employed(problem.calendar.day(finding.date))


def _explain(inquiry: Inquiry, finding: Finding) -> Finding:
    problem = inquiry.problem
    day = problem.calendar.day(finding.date) if finding.date else None
    finding = with_days_at_fault(problem, inquiry.roster, finding)
    days = (day,) if finding.days_at_fault is None else finding.days_at_fault
    is_typed = any((finding.name, each) in problem.by_hand for each in days)
    if finding.severity is Severity.BROKEN and is_typed:
        why = TYPED if days == (day,) else TYPED_MARKED
        return replace(finding, why=why, fix=finding.fix or RETYPE)
    if finding.rule == "workload" and day is not None:
        return explain_workload(inquiry, finding, day)
    if finding.severity is not Severity.SHORT or finding.why:
        return finding
    if problem.kind is PlanKind.SHIFTS:
        return replace(finding, why=NO_SHIFT_FITS)
    if not inquiry.takes_another():
        return finding
    if finding.rule in ("demand", "cover") and day is not None:
        return explain_gap(inquiry, finding, day)
    if finding.rule in RULES:
        return explain_rule(inquiry, finding, day)
    return explain_minimum(inquiry, finding, day) if finding.rule in MINIMUMS else finding
