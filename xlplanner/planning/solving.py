"""From a Problem to a Result."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from importlib import import_module

from xlplanner.checking import check
from xlplanner.constraints import Constraints, compile_problem
from xlplanner.constraints.pay import is_estimated
from xlplanner.model import Plan, PlanKind, Problem, Result, Roster, RuleKind, Severity, Verdict
from xlplanner.planning.budgeting import Surcharges, rank, within_budget
from xlplanner.planning.dispatch import dispatch, method_for
from xlplanner.planning.explaining import explained
from xlplanner.solvers.exact import is_within_reach
from xlplanner.solvers.run import Method, Progress, Run, Solution, Stopped
from xlplanner.solvers.threads import tidying_highs

FOR_A_SAMPLE = 1.0  # seconds
COMPILED_ENGINES = ("flexible", "named", "days_off")


@tidying_highs()
def solve(
    problem: Problem,
    stop: Callable[[], bool] | None = None,
    progress: Callable[[Progress], None] | None = None,
    revise: Callable[[Roster], Roster] | None = None,
) -> Result:
    """The best roster that the chosen method finds, judged and explained.

    `revise` has the last word on the roster.
    """
    run = Run(problem.options, stop, progress)
    if problem.plan is Plan.ROTATION and not revise:  # a re-plan keeps the cycle that it has
        return _rotation(problem, run)
    return _solved(problem, run, revise)


def _rotation(problem: Problem, run: Run) -> Result:
    """Designs the cycle, and then makes the period's roster from it."""
    with run.off_the_clock():
        from xlplanner.planning.rotating import as_designed, rotated  # its engine is slow to load

        method_for(problem)
    problem, findings, proposals = rotated(problem, run)
    if result := as_designed(problem):
        result = replace(result, seconds=run.seconds)
    else:
        result = _solved(
            problem, run.extended(max(run.remaining, FOR_A_SAMPLE)), proving=not findings
        )
    verdict = result.verdict
    verdict = replace(
        verdict, findings=findings + verdict.findings, proposals=proposals or verdict.proposals
    )
    return replace(result, verdict=verdict, bound=None, stopped=run.stopped or result.stopped)


def _solved(
    problem: Problem,
    run: Run,
    revise: Callable[[Roster], Roster] | None = None,
    proving: bool = True,
) -> Result:
    with run.off_the_clock():  # its engine is slow to load
        name, _ = method_for(problem)
    try:
        _, method, constraints = dispatch(compile_problem(problem, watch=run.watching))
        solution = _search(method, constraints, run)
    except Stopped:
        constraints, solution = None, Solution(problem.published or Roster())
    if revise and (revised := revise(solution.roster)) is not solution.roster:
        solution = replace(solution, roster=revised, bound=None)
    seconds = run.seconds
    verdict = explained(problem, solution.roster, check(problem, solution.roster), run.is_late)
    if proving:
        verdict = _proved(problem, constraints, solution.roster, verdict, run)
    return Result(
        problem,
        solution.roster,
        verdict,
        bound=None if verdict.problems else solution.bound,
        seconds=seconds,
        method=name,
        candidates=solution.candidates,
        facts=solution.facts,
        stopped=run.stopped,
    )


def _proved(
    problem: Problem, constraints: Constraints | None, roster: Roster, verdict: Verdict, run: Run
) -> Verdict:
    """The verdict, in which each shortfall says whether it is proved unavoidable."""
    is_short = any(finding.severity is Severity.SHORT for finding in verdict.problems)
    in_stages = problem.kind is PlanKind.FLEXIBLE and problem.call_types  # no one model holds both
    if not (is_short and problem.people) or problem.kind is PlanKind.SHIFTS or in_stages:
        return verdict
    findings = (
        replace(finding, unavoidable=False) if finding.severity is Severity.SHORT else finding
        for finding in verdict.findings
    )
    verdict = replace(verdict, findings=tuple(findings))
    is_too_late = run.is_late() and not run.least_short
    if constraints is None or not is_within_reach(problem, run, hurried=is_too_late):
        return verdict
    from xlplanner.planning.explaining.proofs import with_proofs  # OR-Tools is slow to load

    run.report("Working out why something is short, and what it would take")
    return with_proofs(constraints, roster, verdict, run)


def _search(method: Method, constraints: Constraints, run: Run) -> Solution:
    """The method's roster. Share fairly and a budget each need quick rosters to be made first."""
    problem, sample = constraints.problem, None
    surcharges, rivals = dict[int, float](), list[Roster]()

    def compiled(surcharges: Surcharges) -> Constraints:
        if sample is None and not surcharges:
            return constraints
        return dispatch(compile_problem(problem, sample, surcharges, run.watching))[2]

    def quick(surcharges: Surcharges, share: float) -> Roster:
        seconds = min(FOR_A_SAMPLE, share * run.time_limit) if run.budget is None else None
        part = run.part(seconds, "Making trial rosters, for the budget or for fair shares")
        return method.solve(compiled(surcharges), part).roster

    if any(rule.kind is RuleKind.SHARE_FAIRLY for rule in problem.rules):
        sample = quick({}, 1 / 4)  # how much there is to share depends on the roster
    if problem.pay.budget is not None and problem.kind.is_roster:
        surcharges, *rivals = within_budget(problem, partial(quick, share=1 / 12), run.should_stop)
    solution = method.solve(compiled(surcharges), run)
    if sample is not None:
        run.least_short.clear()  # other shares might do, so nothing is proved with these
    if sample is not None or surcharges or is_estimated(problem):
        solution = replace(solution, bound=None)
    for roster in rivals:
        if rank(problem, roster) < rank(problem, solution.roster):
            solution = replace(solution, roster=roster)
    return solution


def warm_up(progress: Callable[[Progress], None] | None = None) -> None:
    """Compiles the default methods now, so that no manager waits for it later."""
    for engine in COMPILED_ENGINES:
        import_module(f"xlplanner.solvers.{engine}").warm_up(Run(progress=progress))
