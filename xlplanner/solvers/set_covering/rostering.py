"""The thesis's person-by-shift model (its section 2.3), as a method for rosters."""

from xlplanner.model import Finding, InputError, Place, Problem, Roster, Weights
from xlplanner.model.words import hours
from xlplanner.solvers.breaks import place_breaks
from xlplanner.solvers.run import Run, Solution
from xlplanner.solvers.set_covering.pairing import Pairing
from xlplanner.solvers.set_covering.teams import QUARTER, pools, teams

UNWEIGHED = {
    "overstaffing": "overstaffing", "wage_cost": "wage cost", "fairness": "fairness",
    "steadiness": "steadiness", "skill": "skill level",
}  # fmt: skip


def roster(problem: Problem, run: Run, method: str) -> Solution:
    _refuse_what_it_cannot_honour(problem, method)
    if problem.demand is None or not problem.people:
        return Solution(Roster())
    run.report("Pairing people with shifts.")
    every = list(pools(problem, problem.demand, method, run))
    pairing = Pairing(problem, problem.demand, every, list(teams(problem, every)), run)
    pairing.solve()
    pairs = sum(len(team.options) * len(team.people) for team in pairing.teams)
    facts = {
        "Aim of this method": "The fewest paid hours, with one activity a shift",
        "Pairs of person and shift": f"{pairs:,}",
        "Fewest hours that could cover the demand": hours(pairing.least * QUARTER),
    }
    return Solution(place_breaks(problem, Roster(tuple(pairing.shifts())), run), facts=facts)


def _refuse_what_it_cannot_honour(problem: Problem, method: str) -> None:
    refused = [(f'the rule "{rule.kind}"', rule.place) for rule in problem.rules]
    for name, words in UNWEIGHED.items():
        if getattr(problem.weights, name) not in (0, getattr(Weights(), name)):
            refused.append((f"the weight for {words}", Place("Settings")))
    if problem.published is not None or problem.pinned:
        refused.append(("a published roster when it plans again", None))
    if refused:
        message = "Method {} cannot honour {}. Use method auto."
        raise InputError(
            Finding("method", message.format(method, what), place=place) for what, place in refused
        )
