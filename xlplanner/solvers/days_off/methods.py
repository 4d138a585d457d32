"""The default method, and the thesis's two."""

import datetime as dt
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import replace
from functools import cache

import numpy as np

from xlplanner.model import Calendar, InputError, Person, Plan, Problem, Workload
from xlplanner.solvers.compiled import compiling
from xlplanner.solvers.days_off import heuristics
from xlplanner.solvers.days_off.crews import bound_by_crews
from xlplanner.solvers.days_off.preprocessing import Puzzle
from xlplanner.solvers.days_off.relaxation import Relaxation
from xlplanner.solvers.days_off.rows import Flags
from xlplanner.solvers.days_off.search import improve
from xlplanner.solvers.run import Run, Solution


def auto(problem: Problem, run: Run) -> Solution:
    """Local search from one heuristic's plan, while the other runs. It is worse than neither."""
    puzzle, relaxation, bound = _relax(problem, run, share=0.5)
    late = _until(run, share=0.7)
    plan = heuristics.consolidate_idle(puzzle, relaxation, late)
    plan = puzzle.without_needless_faults(plan, run.seed)
    if not len(puzzle.open_cells):
        return _solution(puzzle, plan, bound)
    with ThreadPoolExecutor(1) as pool:
        rival = None
        if not (heuristics.beyond_the_heuristics(problem) or late()):
            rival = pool.submit(heuristics.fix_and_optimize, puzzle, relaxation, late)
            wait([rival] if run.workers == 1 else [])
        bound = max(bound, bound_by_crews(puzzle, _until(run, share=0.8)))
        plan = improve(puzzle, plan, bound, run)
    other = puzzle.without_needless_faults(rival.result(), run.seed) if rival else plan
    if puzzle.score(other) < puzzle.score(plan):
        plan = improve(puzzle, other, bound, run)
    return _solution(puzzle, plan, bound)


def fix_and_optimize(problem: Problem, run: Run) -> Solution:
    _refuse_what_rounding_breaks(problem)
    puzzle, relaxation, bound = _relax(problem, run, share=0.7)
    plan = heuristics.fix_and_optimize(puzzle, relaxation, _until(run, share=0.9))
    return _solution(puzzle, plan, bound)


def consolidate_idle(problem: Problem, run: Run) -> Solution:
    _refuse_what_rounding_breaks(problem)
    puzzle, relaxation, bound = _relax(problem, run, share=0.7)
    plan = heuristics.consolidate_idle(puzzle, relaxation, _until(run, share=0.9))
    return _solution(puzzle, plan, bound)


def warm_up(run: Run) -> None:
    with compiling(run):
        _call_every_kernel()


@cache
def _call_every_kernel() -> None:
    workload = Workload(("Work",), np.full((1, 1), 60, np.int32))
    calendar, run = Calendar(dt.date(2026, 1, 5), 1), Run()
    puzzle = Puzzle(Problem(calendar, (Person(""),), plan=Plan.DAYS_OFF, workload=workload), run)
    Relaxation(puzzle).solve(lambda: True)
    improve(puzzle, puzzle.start, -1.0, Run(replace(run.options, budget=1)))


def _refuse_what_rounding_breaks(problem: Problem) -> None:
    if refused := heuristics.beyond_the_heuristics(problem):
        raise InputError(refused)


def _until(run: Run, share: float) -> Callable[[], bool]:
    return lambda: run.should_stop() or run.seconds > share * run.time_limit


def _relax(problem: Problem, run: Run, share: float) -> tuple[Puzzle, Relaxation, float]:
    warm_up(run)
    run.report("Checking the contracts and fixed days")
    puzzle = Puzzle(problem, run)
    relaxation, over = Relaxation(puzzle), _until(run, share)

    def stop() -> bool:
        run.report("Spreading the work over the days")
        return over()

    return puzzle, relaxation, relaxation.solve(stop)


def _solution(puzzle: Puzzle, plan: Flags, bound: float) -> Solution:
    decided = len(puzzle.open_cells)
    facts = {"Days decided": f"{decided:,} of {puzzle.grid.size:,}; the rest were settled already"}
    bound = bound if decided else puzzle.score(plan)[1]
    return Solution(puzzle.splitter.roster(plan), bound, facts=facts)
