"""Rosters with named shifts: who is on early, late and night."""

import datetime as dt

from xlplanner.constraints import Constraints, compile_problem
from xlplanner.constraints.primitives import (
    Apart,
    CoverRow,
    DayCost,
    RestGap,
    Sequence,
    Together,
    WindowSum,
)
from xlplanner.model import Calendar, Cover, Options, Person, Problem, Roster, ShiftType
from xlplanner.solvers.jit import compiling
from xlplanner.solvers.named import rcpsp
from xlplanner.solvers.named.encoding import encode
from xlplanner.solvers.named.improving import improve
from xlplanner.solvers.run import Method, Run, Solution, handling


def solve(constraints: Constraints, run: Run) -> Solution:
    """The default method: local search by whole lines, beside column generation."""
    if not constraints.people:
        return Solution(Roster())
    warm_up(run)
    encoded = encode(constraints)
    incumbent = improve(encoded, run)
    # As in any solver, a proof holds to a tolerance.
    bound = incumbent.best.score.penalty if incumbent.finished else incumbent.bound
    return Solution(encoded.roster(incumbent.best.lines), bound if encoded.exact else None)


def warm_up(run: Run) -> None:
    """Compiles the kernels, or loads them, by solving a problem of one person and one day."""
    problem = Problem(
        Calendar(dt.date(2024, 1, 1), 1),
        (Person("A"),),
        shift_types=(ShiftType("D", minutes=60),),
        cover=(Cover(0, "D", least=2),),
    )
    with compiling(run):
        improve(encode(compile_problem(problem)), Run(Options(workers=1, budget=100)))


METHODS = {
    "auto": Method(
        solve, handling(DayCost, WindowSum, Sequence, RestGap, CoverRow, Apart, Together)
    ),
    "rcpsp": Method(rcpsp.solve, rcpsp.handles, unweighed=("steadiness",), replans=False),
}
