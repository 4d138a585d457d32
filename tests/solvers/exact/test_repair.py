"""Gaps that can be closed are closed."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import xlplanner
from benchmarks import planted
from tests.books import day, demand, problem_of, staff
from tests.plans import FLEXIBLE, NAMED, needing
from xlplanner.checking import check
from xlplanner.constraints import compile_problem
from xlplanner.model import DAY, HOUR, InputError, Options, Roster, Shift, Stretch
from xlplanner.solvers.exact import repair
from xlplanner.solvers.exact.effort import Effort
from xlplanner.solvers.flexible.cooling import move_mix
from xlplanner.solvers.flexible.encoding import encode
from xlplanner.solvers.flexible.rosters import adopt, decode
from xlplanner.solvers.flexible.search import Heat, Search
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


def test_a_search_shared_between_threads_takes_over_all_that_was_mended():
    """Thirty-six people must each work exactly one day, at hours that differ from day to day."""
    people = staff(*(f"P{n}" for n in range(36)), **{"Min hours": 4, "Max hours": 4})
    needs = [demand(day(n), f"{8 + n}:00", f"{12 + n}:00", Till=6) for n in range(1, 7)]
    settings = {"Interval": 60, "Shortest shift": 4, "Longest shift": 4}
    problem = problem_of(Settings=settings, Staff=people, Demand=needs)
    shifts = (
        Shift(f"P{at}", n, (Stretch(n * DAY + (8 + n) * HOUR, n * DAY + (12 + n) * HOUR, "Till"),))
        for at in range(36)
        for n in [1 + at % 6]
    )
    mended = Roster(tuple(shifts))
    empty = encode(compile_problem(problem), problem.demand, 2)
    search = Search(empty, 2, np.random.SeedSequence(0))
    with ThreadPoolExecutor(1) as pool:
        search.round(pool, Heat(1.0, 10.0, 10.0), move_mix(empty), 5, 10)
    adopt(problem, search.whole, decode(problem, search.state), mended)
    assert set(decode(problem, search.state).shifts) == set(mended.shifts)
    assert search.score() == (0, 0, pytest.approx(check(problem, mended).penalty))
