"""From a Problem to a Result."""

from collections.abc import Callable, Mapping
from importlib import import_module

from xlplanner.checking import check
from xlplanner.model import InputError, Place, Plan, Problem, Result
from xlplanner.model.words import listed
from xlplanner.planning.explaining import explained
from xlplanner.solvers.run import Method, Progress, Run
from xlplanner.solvers.threads import tidying_highs

COMPILED_ENGINES = ("flexible", "named", "days_off")


@tidying_highs()
def solve(
    problem: Problem,
    stop: Callable[[], bool] | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> Result:
    name, method = _choose(problem)
    run = Run(problem.options, stop, progress)
    solution = method(problem, run)
    seconds = run.seconds
    verdict = explained(problem, solution.roster, check(problem, solution.roster))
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


def warm_up(progress: Callable[[Progress], None] | None = None) -> None:
    """Compiles the default methods now, so that no manager waits for it later."""
    for engine in COMPILED_ENGINES:
        import_module(f"xlplanner.solvers.{engine}").warm_up(Run(progress=progress))


def _choose(problem: Problem) -> tuple[str, Method]:
    asked = (problem.options.method or "auto").casefold()
    known: list[str] = []
    for engine, table in _engines(problem):  # imported one by one, as each is slow to load
        methods: Mapping[str, Method] = getattr(import_module(f"xlplanner.solvers.{engine}"), table)
        for name, method in methods.items():
            if name.casefold() == asked:
                return name, method
        known += methods
    raise InputError.saying(
        "method",
        f'This kind of plan has no method called "{problem.options.method}". '
        f"Leave Method blank, or use {listed(known, 'or')}.",
        Place("Settings"),
    )


def _engines(problem: Problem) -> list[tuple[str, str]]:
    if problem.plan is Plan.SHIFTS:
        return [("set_covering", "METHODS")]
    if problem.plan is Plan.DAYS_OFF:
        return [("days_off", "METHODS")]
    if problem.shift_types:
        return [("named", "METHODS")]
    return [("flexible", "METHODS"), ("set_covering", "ROSTER_METHODS")]
