"""How many duties the method rcpsp plans, when HiGHS has time and when it has none."""

import numpy as np
import pytest

from tests.books import problem_of, staff
from xlplanner.constraints import compile_problem
from xlplanner.model import Options
from xlplanner.solvers.duties import named_choices
from xlplanner.solvers.mip import Found, Programme
from xlplanner.solvers.named.rcpsp.numbers import plan_numbers
from xlplanner.solvers.run import Run


def planned(run):
    problem = problem_of(
        Staff=staff(*"ABCDEFG"),
        Shifts=[{"Shift": "D", "Start": "08:00", "End": "16:00"}],
        Cover=[{"Day": "Every day", "Shift": "D", "Min": 3, "Max": 3}],
    )
    allowed, fixed = np.ones((7, 7, 2), bool), np.zeros((7, 2), int)
    counts, totals = plan_numbers(
        compile_problem(problem),
        named_choices(problem, problem.shape),
        allowed,
        fixed,
        run,
    )
    return counts[:, 1].tolist(), totals[:, 1].tolist()


@pytest.mark.parametrize("options", [Options(), Options(budget=1), Options(time_limit=1e-9)])
def test_the_cover_is_planned_under_any_limit(options):
    counts, totals = planned(Run(options))
    assert (sum(counts), totals) == (21, [3] * 7)


def test_when_stopped_with_no_solution_the_cover_is_dealt_evenly(monkeypatch):
    heard = []

    def search(programme, *_):
        heard.append(programme.run.should_stop())
        return Found(None, -np.inf, False)

    monkeypatch.setattr(Programme, "search", search)
    assert planned(Run(stop=lambda: True)) == ([3] * 7, [3] * 7)
    assert heard == [True]
