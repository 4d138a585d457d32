"""What keeps a large workplace quick, tried on small ones with the limits lowered."""

from dataclasses import replace

import pytest

import xlplanner
from benchmarks import month
from tests.books import demand, problem_of, staff
from xlplanner.model import Severity
from xlplanner.solvers import exact, run
from xlplanner.solvers.flexible import cooling

NAMED = {
    "Shifts": [{"Shift": "D", "Start": "09:00", "End": "17:00"}],
    "Cover": [{"Day": "Every day", "Shift": "D", "Min": 2}],
}
FLEXIBLE = {"Demand": [demand("Every day", "09:00", "17:00", Till=2)]}
each_kind = pytest.mark.parametrize("work", [NAMED, FLEXIBLE], ids=["named", "flexible"])


@each_kind
def test_stop_is_heard_while_the_problem_is_prepared(work, monkeypatch):
    monkeypatch.setattr(run, "NOT_WORTH_STOPPING", -1)
    result = xlplanner.solve(problem_of(Staff=staff("A", "B"), **work), stop=lambda: True)
    assert result.stopped and not result.roster.shifts
    assert [found.unavoidable for found in result.problems] == [False] * 7


@each_kind
def test_a_replan_that_is_stopped_so_soon_keeps_the_published_roster(work, monkeypatch):
    problem = problem_of(Staff=staff("A", "B"), **work)
    published = xlplanner.solve(problem, budget=10).roster
    monkeypatch.setattr(run, "NOT_WORTH_STOPPING", -1)
    result = xlplanner.solve(replace(problem, published=published), stop=lambda: True)
    assert result.roster == published and len(published.shifts) == 14


@each_kind
def test_beyond_the_exact_model_nothing_is_called_unavoidable(work, monkeypatch):
    monkeypatch.setattr(exact, "MOST_DAYS", 6)
    result = xlplanner.solve(problem_of(Staff=staff("A"), **work), budget=5)
    assert {found.unavoidable for found in result.problems} == {False}
    assert all(found.why for found in result.problems) and not result.verdict.proposals


@pytest.mark.usefixtures("without_exact")
def test_only_the_worst_of_very_many_shortfalls_are_explained(monkeypatch):
    monkeypatch.setattr("xlplanner.planning.explaining.inquiry.MOST_ASKED", 3)
    result = xlplanner.solve(problem_of(Staff=staff("A"), **NAMED), budget=5)
    assert [bool(found.why) for found in result.problems] == [True] * 3 + [False] * 4


@pytest.mark.usefixtures("without_exact")
def test_a_large_team_is_searched_softly_and_in_parts_and_still_ends_full(monkeypatch):
    monkeypatch.setattr(cooling, "LONGEST_ROUND", 5_000)  # of a sweep's 10,500 moves
    result = xlplanner.solve(xlplanner.read(month.sheets(150, days=7)), budget=150, workers=2)
    assert not [found for found in result.verdict.findings if found.severity is not Severity.NOTE]
    assert 0 < result.bound < result.penalty
