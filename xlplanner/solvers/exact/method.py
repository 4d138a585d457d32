"""The method `exact`: the whole problem in one model."""

from xlplanner.constraints.primitives import Constraints
from xlplanner.model import InputError, Place
from xlplanner.solvers.exact.amounts import Aim
from xlplanner.solvers.exact.effort import Effort
from xlplanner.solvers.exact.repair import Repair
from xlplanner.solvers.exact.solving import ExactModel
from xlplanner.solvers.run import Run, Solution

LARGEST = 1_000_000  # decisions; the model would take minutes and gigabytes to build
SECONDS_A_ROUND = 0.1  # CP-SAT's deterministic ones, for each round of a budget
SHARES = {Aim.SHORT: 0.7, Aim.UNEVEN: 0.3, Aim.PENALTY: 1.0}  # of the time that is left


def solve(constraints: Constraints, run: Run) -> Solution:
    """The roster with the least short and then the least penalty, as far as time allows."""
    problem, repair = constraints.problem, Repair(constraints, run, run.least_short)
    if not repair.catalogue.fits(repair.whole, LARGEST):
        message = "This plan is too large for Method exact. Leave Method blank."
        raise InputError.saying("method", message, Place("Settings"))
    effort = Effort(run, run.time_limit if run.budget is None else run.budget * SECONDS_A_ROUND)
    run.report("Looking for a roster with nothing short")
    roster, _ = repair.mend(problem.pinned_roster, effort.part(SHARES[Aim.SHORT] * effort.left))
    model = ExactModel(repair.catalogue, roster, repair.whole._replace(relaxed=False), priced=True)
    full = not model.short.now
    run.report("Improving the roster", valid=full)
    model.allow_short(model.short.now)
    for aim in [Aim.PENALTY] if full else SHARES:
        outcome = model.minimise(aim, effort.part(SHARES[aim] * effort.left))
        roster = outcome.roster or roster
    proved = outcome.roster and model.is_complete and not problem.pinned
    return Solution(roster, outcome.bound if proved else None)
