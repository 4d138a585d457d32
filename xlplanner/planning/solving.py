"""From a Problem to a Result."""

from collections.abc import Callable
from dataclasses import replace
from importlib import import_module

from xlplanner.checking import check
from xlplanner.constraints import compile_problem
from xlplanner.model import PlanKind, Problem, Result, Roster, RuleKind, Severity
from xlplanner.planning.dispatch import dispatch
from xlplanner.planning.explaining import explained
from xlplanner.solvers.run import Progress, Run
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
    name, method, constraints = dispatch(compile_problem(problem))
    run = Run(problem.options, stop, progress)
    if takes_turns := any(r.kind is RuleKind.SHARE_FAIRLY for r in problem.rules):
        # How much there is to share depends on the roster, so a quick one is made without the rule.
        seconds = min(FOR_A_SAMPLE, run.time_limit / 4) if run.budget is None else None
        sample = method.solve(constraints, run.part(seconds)).roster
        solution = method.solve(dispatch(compile_problem(problem, sample))[2], run)
        run.least_short.clear()  # other shares might do, so nothing is proved with these
    else:
        solution = method.solve(constraints, run)
    if revise and (revised := revise(solution.roster)) is not solution.roster:
        solution = replace(solution, roster=revised, bound=None)
    seconds = run.seconds
    verdict = explained(problem, solution.roster, check(problem, solution.roster))
    is_short = any(finding.severity is Severity.SHORT for finding in verdict.problems)
    if is_short and problem.people and problem.kind is not PlanKind.SHIFTS:
        from xlplanner.planning.explaining.proofs import with_proofs  # OR-Tools is slow to load

        run.report("Working out why something is short, and what it would take")
        verdict = with_proofs(constraints, solution.roster, verdict, run)
    return Result(
        problem,
        solution.roster,
        verdict,
        bound=None if verdict.problems or takes_turns else solution.bound,
        seconds=seconds,
        method=name,
        candidates=solution.candidates,
        facts=solution.facts,
        stopped=run.stopped,
    )


def warm_up(progress: Callable[[Progress], None] | None = None) -> None:
    """Compiles the default methods now, so that no manager waits for it later."""
    for engine in COMPILED_ENGINES:
        import_module(f"xlplanner.solvers.{engine}").warm_up(Run(progress=progress))
