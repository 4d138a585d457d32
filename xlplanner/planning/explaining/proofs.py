"""For each shortfall that a search leaves: whether it is proved unavoidable, and by which rows."""

from dataclasses import replace

from xlplanner.constraints import Constraints
from xlplanner.model import Finding, Problem, Roster, Severity, Verdict
from xlplanner.model.findings import Cited
from xlplanner.planning.explaining.conflicts import Conflicts
from xlplanner.planning.explaining.proposals import proposals
from xlplanner.solvers.exact import FOR_PROOFS, SECONDS_A_ROUND
from xlplanner.solvers.exact.amounts import Gap
from xlplanner.solvers.exact.days import Scope
from xlplanner.solvers.exact.effort import Effort
from xlplanner.solvers.exact.repair import Repair
from xlplanner.solvers.run import Run

LEAST = 0.4  # seconds, even if the time limit has passed
FOR_PROVING, FOR_CONFLICTS = 0.25, 0.4  # of the time that is left


def with_proofs(constraints: Constraints, roster: Roster, verdict: Verdict, run: Run) -> Verdict:
    """The verdict, with proved shortfalls marked, and with what it would take to close them all."""
    problem, seconds = constraints.problem, max(run.time_limit - run.seconds, LEAST)
    seconds = seconds if run.budget is None else run.budget * SECONDS_A_ROUND
    effort = Effort(run.extended(FOR_PROOFS), min(seconds, FOR_PROOFS))
    repair = Repair(constraints, effort.run, run.least_short)
    proofs = repair.proofs(roster, effort.part(FOR_PROVING * effort.left))
    conflicts, naming = Conflicts(constraints, roster), effort.part(FOR_CONFLICTS * effort.left)
    rows: dict[Scope, tuple[Cited, ...]] = {}

    def marked(finding: Finding) -> Finding:
        if finding.severity is not Severity.SHORT:
            return finding
        scopes = [scope for gap, scope in proofs.items() if _is_about(problem, finding, gap)]
        if not (scopes and all(scopes)) or (scope := scopes[0]) is None:
            return finding
        if scope not in rows:
            rows[scope] = conflicts.within(scope, naming) if naming.left else ()
        return replace(finding, unavoidable=True, conflict=rows[scope])

    findings = tuple(map(marked, verdict.findings))
    return replace(verdict, findings=findings, proposals=proposals(problem, roster, effort))


def _is_about(problem: Problem, finding: Finding, gap: Gap) -> bool:
    name = None if gap.person is None else problem.people[gap.person].name
    if (finding.name or None) != name:
        return False
    last = problem.calendar.days - 1
    return finding.date is None or min(problem.calendar.day(finding.date), last) in gap.days
