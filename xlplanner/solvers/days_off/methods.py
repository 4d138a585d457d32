"""The default method, and the thesis's two."""

import datetime as dt
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import replace
from functools import cache

import numpy as np

from xlplanner.constraints import Constraints, compile_problem
from xlplanner.model import Calendar, Person, Plan, Problem, Workload
from xlplanner.solvers.days_off import heuristics
from xlplanner.solvers.days_off.grid import Grid
from xlplanner.solvers.days_off.preprocessing import Reduced
from xlplanner.solvers.days_off.relaxation import Relaxation
from xlplanner.solvers.days_off.rows import Flags
from xlplanner.solvers.days_off.search import improve
from xlplanner.solvers.days_off.splitting import Splitter
from xlplanner.solvers.days_off.team_bound import bound_by_crews
from xlplanner.solvers.exact import solve_exactly
from xlplanner.solvers.jit import compiling
from xlplanner.solvers.run import Run, Solution


def auto(constraints: Constraints, run: Run) -> Solution:
    """Local search from one heuristic's plan, while the other runs. It is worse than neither."""
    reduced, relaxation, bound = _relax(constraints, run, share=0.5)
    late = _until(run, share=0.7)
    plan = heuristics.consolidate_idle(reduced, relaxation, late)
    plan = reduced.without_needless_faults(plan, run.seed)
    if not len(reduced.open_cells):
        return _solution(reduced, plan, bound)
    with ThreadPoolExecutor(1) as pool:
        rival = None
        if all(map(heuristics.handles, constraints)) and not late():
            rival = pool.submit(heuristics.fix_and_optimize, reduced, relaxation, late)
            wait([rival] if run.workers == 1 else [])
        bound = max(bound, bound_by_crews(reduced, _until(run, share=0.8)))
        plan = improve(reduced, plan, bound, run)
    other = reduced.without_needless_faults(rival.result(), run.seed) if rival else plan
    if reduced.score(other) < reduced.score(plan):
        plan = improve(reduced, other, bound, run)
    return _solution(reduced, plan, bound)


def exact(constraints: Constraints, run: Run) -> Solution:
    """The exact model's days, each with its best split between the activities."""
    warm_up(run)
    solution, grid = solve_exactly(constraints, run), Grid(constraints)
    days = range(grid.days)
    on = np.array([bool(solution.roster.on(p.name, d)) for p in constraints.people for d in days])
    return replace(solution, roster=Splitter(grid, on).roster(on))


def fix_and_optimize(constraints: Constraints, run: Run) -> Solution:
    """The thesis's first heuristic."""
    reduced, relaxation, bound = _relax(constraints, run, share=0.7)
    plan = heuristics.fix_and_optimize(reduced, relaxation, _until(run, share=0.9))
    return _solution(reduced, plan, bound)


def consolidate_idle(constraints: Constraints, run: Run) -> Solution:
    """The thesis's second heuristic."""
    reduced, relaxation, bound = _relax(constraints, run, share=0.7)
    plan = heuristics.consolidate_idle(reduced, relaxation, _until(run, share=0.9))
    return _solution(reduced, plan, bound)


def warm_up(run: Run) -> None:
    """Compiles the kernels, or loads them."""
    with compiling(run):
        _call_every_kernel()


@cache
def _call_every_kernel() -> None:
    workload = Workload(("Work",), np.full((1, 1), 60, np.int32))
    calendar, run = Calendar(dt.date(2026, 1, 5), 1), Run()
    problem = Problem(calendar, (Person(""),), plan=Plan.DAYS_OFF, workload=workload)
    reduced = Reduced(compile_problem(problem), run)
    Relaxation(reduced).solve(lambda: True)
    improve(reduced, reduced.start, -1.0, Run(replace(run.options, budget=1)))


def _until(run: Run, share: float) -> Callable[[], bool]:
    return lambda: run.should_stop() or run.seconds > share * run.time_limit


def _relax(constraints: Constraints, run: Run, share: float) -> tuple[Reduced, Relaxation, float]:
    warm_up(run)
    run.report("Checking the contracts and fixed days")
    reduced = Reduced(constraints, run)
    relaxation, over = Relaxation(reduced), _until(run, share)

    def stop() -> bool:
        run.report("Spreading the work over the days")
        return over()

    return reduced, relaxation, relaxation.solve(stop)


def _solution(reduced: Reduced, plan: Flags, bound: float) -> Solution:
    decided = len(reduced.open_cells)
    facts = {"Days decided": f"{decided:,} of {reduced.grid.size:,}; the rest were settled already"}
    bound = bound if decided else reduced.score(plan)[1]
    return Solution(reduced.splitter.roster(plan), bound, facts=facts)
