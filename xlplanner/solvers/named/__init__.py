"""Rosters with named shifts: who is on early, late and night."""

import datetime as dt
from collections import deque
from dataclasses import replace
from functools import cache

import numpy as np

from xlplanner.constraints import Constraints, compile_problem
from xlplanner.constraints.primitives import (
    Accompanied,
    Apart,
    CoverRow,
    DayCost,
    LongRest,
    Presence,
    RestAfter,
    RestGap,
    Sequence,
    Together,
    WindowSum,
)
from xlplanner.model import Calendar, Cover, Options, Person, Problem, Roster, ShiftType
from xlplanner.solvers.duties import duties_in, named_roster
from xlplanner.solvers.exact import GapCloser, solve_exactly
from xlplanner.solvers.jit import compiling
from xlplanner.solvers.named import rcpsp
from xlplanner.solvers.named.encoding import encode
from xlplanner.solvers.named.improving import improve
from xlplanner.solvers.named.search import Search
from xlplanner.solvers.named.shortlisting import quick_cycle
from xlplanner.solvers.run import Method, Run, Solution, handling


def solve(constraints: Constraints, run: Run) -> Solution:
    """The default method: local search by whole lines, beside column generation."""
    if not constraints.people:
        return Solution(Roster())
    warm_up(run)
    encoded = encode(constraints, watch=run.watching)
    incumbent = improve(encoded, GapCloser(constraints, run))
    # As in any solver, a proof holds to a tolerance.
    bound = incumbent.best.score.penalty if incumbent.finished else incumbent.bound
    return Solution(encoded.roster(incumbent.best.lines), bound if encoded.exact else None)


def warm_up(run: Run) -> None:
    """Compiles the kernels, or loads them."""
    with compiling(run):
        _call_every_kernel()


@cache
def _call_every_kernel() -> None:
    """Solves a problem of one person and one day."""
    problem = Problem(
        Calendar(dt.date(2024, 1, 1), 1),
        (Person("A"),),
        shift_types=(ShiftType("D", minutes=60),),
        cover=(Cover(0, "D", least=2),),
    )
    constraints, once = compile_problem(problem), Run(Options(workers=1, budget=100))
    incumbent = improve(encoded := encode(constraints), GapCloser(constraints, once, False))
    search = Search(encoded.data, encoded.lines, np.random.SeedSequence(0))
    deque(quick_cycle(search, incumbent, 1), 0)


def _exact(constraints: Constraints, run: Run) -> Solution:
    solution, problem = solve_exactly(constraints, run), constraints.problem
    duties = [duties_in(problem, solution.roster, person.name) for person in problem.people]
    return replace(solution, roster=named_roster(problem, np.array(duties)))  # breaks in turns


HANDLED = handling(
    DayCost, WindowSum, Sequence, RestGap, RestAfter, LongRest,
    CoverRow, Presence, Apart, Together, Accompanied,
)  # fmt: skip
METHODS = {
    "auto": Method(solve, HANDLED),
    "exact": Method(_exact, HANDLED),
    "rcpsp": Method(
        rcpsp.solve, rcpsp.handles, unweighed=("steadiness",), replans=False, simple_only=True
    ),
}
