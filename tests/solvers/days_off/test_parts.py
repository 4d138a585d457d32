"""The compiled parts, each against a slow method that shares nothing with it."""

import datetime as dt
from itertools import product

import highspy
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.solvers.days_off.cases import drawn
from xlplanner.checking import check
from xlplanner.constraints import compile_problem
from xlplanner.model import (
    Calendar,
    Contract,
    Person,
    Plan,
    Problem,
    Roster,
    Shift,
    Stretch,
    Workload,
)
from xlplanner.model.workload import Aims
from xlplanner.solvers.days_off import minimums, with_activities
from xlplanner.solvers.days_off.annealing import COST, FAULT, NOW, anneal, new_totals
from xlplanner.solvers.days_off.heuristics import gather_idle
from xlplanner.solvers.days_off.moves import new_state
from xlplanner.solvers.days_off.preprocessing import Reduced
from xlplanner.solvers.days_off.relaxation import Relaxation
from xlplanner.solvers.run import Run

ACTIVITIES = ("A", "B", "C")


def one_day(levels, needed):
    people = [
        Person(str(n), skills=dict(zip(ACTIVITIES, row, strict=True)))
        for n, row in enumerate(levels)
    ]
    workload = Workload(ACTIVITIES, np.array(needed, np.int32)[:, None])
    return Problem(
        Calendar(dt.date(2026, 1, 5), 1), tuple(people), plan=Plan.DAYS_OFF, workload=workload
    )


def splits(row, minutes):
    return [s for s in product(*(range(minutes + 1 if n else 1) for n in row)) if sum(s) <= minutes]


@given(
    st.lists(st.tuples(*[st.sampled_from([0, 0, 1, 2, 7, 12])] * 3), min_size=1, max_size=3),
    st.tuples(st.integers(1, 4), st.integers(0, 4), st.integers(0, 4)),
)
def test_a_day_is_split_as_well_as_by_trying_every_split(levels, needed):
    def cost(split):
        reward, idle = (np.array(split) * levels).sum(), 3 * len(levels) - np.sum(split)
        return 1000 * (1 - reward / 12 / sum(needed)) ** 2 + 500 * (idle / sum(needed)) ** 2

    every = product(*(splits(row, 3) for row in levels))
    best = min(cost(split) for split in every if (np.sum(split, axis=0) <= needed).all())
    problem = one_day(levels, needed)
    plain = Roster(
        tuple(Shift(p.name, 0, (Stretch(None, None, minutes=3),)) for p in problem.people)
    )
    verdict = check(problem, with_activities(problem, plain))
    found = verdict.costs.get("Task score", 0) + verdict.costs.get("Idle work", 0)
    assert found == pytest.approx(best)
    assert (verdict.present[:, 0] <= needed).all()


def test_reward_is_given_up_where_that_saves_enough_idle_time():
    # The most reward has the first on A and the second idle. Each minute that the first moves to B
    # loses 12 - 5 - 5 = 2 and saves an idle minute. After m minutes the cost is
    # 1000 ((720 + 2m) / 1440)^2 + 500 ((60 - m) / 120)^2, which is least at m = 720 / 19 = 37.9.
    problem = one_day([(12, 5, 0), (5, 0, 0)], (60, 60, 0))
    plain = Roster(
        tuple(Shift(p.name, 0, (Stretch(None, None, minutes=60),)) for p in problem.people)
    )
    second = with_activities(problem, plain).on("1", 0)
    assert {s.activity: s.minutes for s in second.stretches} == {"A": 38, "": 22}


@pytest.mark.parametrize("seed", range(6))
def test_the_search_keeps_true_books(tmp_path, seed):
    problem = drawn(tmp_path, seed, 7, 19)
    reduced = Reduced(compile_problem(problem), Run())
    state, split = (
        new_state(reduced.rows, reduced.free, reduced.start, seed),
        reduced.splitter.split,
    )
    totals, (faults, cost) = new_totals(reduced.days, state, split), reduced.score(reduced.start)
    for heat in (1000.0, 30.0, 1.0):
        anneal(reduced.days, state, totals, split, reduced.open_cells, 3000, heat)
        penalty = check(problem, reduced.splitter.roster(state.on)).penalty
        assert cost + totals.score[NOW, COST] == pytest.approx(penalty)
        assert faults + totals.score[NOW, FAULT] == reduced.score(state.on)[0] <= faults
    assert totals.score[NOW, COST] < 0


def test_cp_sat_alone_finds_as_few_faults_as_with_local_search_first(tmp_path, monkeypatch):
    problems = [drawn(tmp_path, seed, 3, 20) for seed in range(5)]
    usual = [Reduced(compile_problem(problem), Run()) for problem in problems]
    monkeypatch.setattr(minimums, "PATIENCE", 0)
    for problem, reduced in zip(problems, usual, strict=True):
        alone = Reduced(compile_problem(problem), Run())
        assert alone.score(alone.start)[0] == reduced.score(reduced.start)[0]


def test_the_bound_is_the_optimum_of_the_thesis_s_relaxation():
    """Equations 1 to 3 and 35 to 38 with a weekly maximum, written out for HiGHS."""
    random = np.random.default_rng(1)
    levels, needed = random.integers(1, 13, (3, 3)), random.integers(1, 9, (3, 7))
    contract = Contract(max_days_per_week=4)
    people = [
        Person(str(n), contract, dict(zip(ACTIVITIES, row, strict=True)))
        for n, row in enumerate(levels)
    ]
    workload = Workload(ACTIVITIES, (needed * 60).astype(np.int32), Aims(1000, 500, 0, 0))
    problem = Problem(
        Calendar(dt.date(2026, 1, 5), 7), tuple(people), plan=Plan.DAYS_OFF, workload=workload
    )

    highs = highspy.Highs()
    highs.silent()
    gap, idle = highs.addVariables(7), highs.addVariables(7)
    y, x = highs.addVariables(3, 7, ub=1), highs.addVariables(3, 7, 3)
    for e in range(3):
        highs.addConstr(y[e].sum() <= 4)
    for d, total in enumerate(needed.sum(axis=0).tolist()):
        for n in range(3):
            highs.addConstr(x[n, d].sum() <= 8 * y[n, d])
            highs.addConstr(x[:, d, n].sum() <= int(needed[n, d]))
        highs.addConstr(12 * total * gap[d] + (x[:, d] * levels).sum() == 12 * total)
        highs.addConstr(total * idle[d] == 8 * y[:, d].sum() - x[:, d].sum())
    count = highs.getNumCol()
    starts = np.minimum(np.arange(count + 1), 14)
    highs.passHessian(count, 14, 1, starts, np.arange(14), np.repeat([2000.0, 1000.0], 7))
    highs.run()
    optimum = highs.getInfo().objective_function_value
    assert Relaxation(Reduced(compile_problem(problem), Run())).solve(
        lambda: False
    ) == pytest.approx(optimum, rel=1e-5)
    assert 0 <= Relaxation(Reduced(compile_problem(problem), Run())).solve(lambda: True) <= optimum


def test_idle_time_moves_from_the_emptiest_days_to_the_fullest():
    working, idle = np.array([0.8, 0.6, 0.5, 0.3]), np.array([0.0, 0.1, 0.4, 0.1])
    gather_idle([0, 1, 2, 3], working, idle)
    assert working == pytest.approx([1.0, 0.9, 0.1, 0.2])
