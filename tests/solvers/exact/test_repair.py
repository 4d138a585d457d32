"""Gaps that can be closed are closed."""

import pytest

import xlplanner
from benchmarks import planted
from tests.books import problem_of, staff
from tests.plans import FLEXIBLE, NAMED, needing
from xlplanner.checking import check
from xlplanner.constraints import compile_problem
from xlplanner.model import InputError, Options, Roster
from xlplanner.solvers.exact import repair
from xlplanner.solvers.exact.effort import Effort
from xlplanner.solvers.run import Run


@pytest.mark.parametrize("seed", range(3))
def test_a_planted_workplace_is_filled_with_hardly_any_search(seed, monkeypatch):
    monkeypatch.setattr("xlplanner.solvers.exact.SECONDS_A_ROUND", 3)
    problem = xlplanner.read(planted.sheets(seed, people=5, weeks=1 if seed % 3 == 2 else 3))
    assert not xlplanner.solve(problem, budget=1).problems


@pytest.mark.parametrize("plan", [NAMED, FLEXIBLE])
def test_a_problem_too_large_to_solve_whole_is_mended_around_each_gap(plan, monkeypatch):
    monkeypatch.setattr(repair, "SMALL", 0)
    monkeypatch.setattr(repair, "FIRST_SIZE", 20)
    people = staff("Ada", "Bo", "Cy", **{"Max days in a row": 2})
    problem = problem_of(**needing(plan, {"Every day": 2}, Staff=people))
    run = Run(Options(budget=1))
    roster, settled = repair.Repair(compile_problem(problem), run, {}).mend(
        Roster(), Effort(run, 9)
    )
    assert settled
    assert not check(problem, roster).problems


def test_a_search_ends_early_once_its_gaps_are_proved():
    problem = problem_of(**needing(NAMED, {"Every day": 2}, {"Repeats": "yes"}, Staff=staff("Ada")))
    result = xlplanner.solve(problem, time_limit=3600)  # it would never end, were it to use this
    assert [found.unavoidable for found in result.problems] == [True] * 7


def test_exact_refuses_a_plan_that_is_far_too_large():
    people = staff(*(f"Person {number}" for number in range(200)))
    day = [{"Day": "Every day", "From": "06:00", "To": "22:00", "Till": 9}]
    with pytest.raises(InputError, match="too large for Method exact"):
        xlplanner.solve(problem_of(Staff=people, Demand=day), method="exact")
