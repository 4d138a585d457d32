"""The thesis's person-by-shift model (its section 2.3), as a method for rosters."""

from xlplanner.constraints import Constraints
from xlplanner.model import Roster
from xlplanner.model.words import hours
from xlplanner.solvers.breaks import place_breaks
from xlplanner.solvers.run import Run, Solution
from xlplanner.solvers.set_covering.pairing import Pairing
from xlplanner.solvers.set_covering.teams import QUARTER, pools, teams

UNWEIGHED = ("overstaffing", "wage_cost", "fairness", "steadiness", "skill")


def roster(constraints: Constraints, run: Run, method: str) -> Solution:
    """The roster with the fewest paid hours, from one of the thesis's reduced sets of shifts."""
    problem = constraints.problem
    if problem.demand is None or not problem.people:
        return Solution(Roster())
    run.report("Pairing people with shifts.")
    every = list(pools(constraints, problem.demand, method, run))
    pairing = Pairing(problem, problem.demand, every, list(teams(constraints, every)), run)
    pairing.solve()
    pairs = sum(len(team.options) * len(team.people) for team in pairing.teams)
    facts = {
        "Aim of this method": "The fewest paid hours, with one activity a shift",
        "Pairs of person and shift": f"{pairs:,}",
        "Fewest hours that could cover the demand": hours(pairing.least * QUARTER),
    }
    return Solution(place_breaks(problem, Roster(tuple(pairing.shifts())), run), facts=facts)
