"""The bound for flexible shifts: true always, and close where counting hours is not."""

from dataclasses import replace
from statistics import median

import numpy as np
import pytest

import xlplanner
from tests import random_books
from tests.books import day, demand, problem_of, staff

pytestmark = pytest.mark.usefixtures("without_proofs")
BARE = {"Days": 1, "Interval": 60, "Fairness weight": 0, "Shortest shift": 4, "Longest shift": 8}


def bound_of(settings=None, **sheets):
    result = xlplanner.solve(problem_of(Settings=BARE | (settings or {}), **sheets), budget=20)
    assert result.bound <= result.penalty
    return result.bound


def test_the_bound_sees_that_a_short_peak_takes_a_whole_shift():
    needs = [
        demand("Mon", "09:00", "12:00", Till=1),
        demand("Mon", "12:00", "13:00", Till=2),
        demand("Mon", "13:00", "17:00", Till=1),
    ]
    # Two shifts that overlap at the peak waste nothing, unless shifts are long.
    assert bound_of(Staff=staff("A", "B"), Demand=needs) == pytest.approx(0, abs=0.01)
    long = bound_of({"Shortest shift": 8}, Staff=staff("A", "B"), Demand=needs)
    assert long == pytest.approx(7 * 4, rel=0.05)  # both work all day, so 7 hours are spare


def test_the_bound_sees_changes_of_activity_and_wishes():
    # The only person must change once (2), on a day that they wished to have off (10).
    needs = [
        demand("Mon", "09:00", "11:00", Till=1, Floor=0),
        demand("Mon", "11:00", "13:00", Till=0, Floor=1),
    ]
    wish = [{"Name": "A", "Day": day(0), "Request": "Prefer off"}]
    assert bound_of(Staff=staff("A"), Demand=needs, Requests=wish) == pytest.approx(12, rel=0.05)


def test_the_bound_sees_that_a_break_needs_cover():
    # Shifts last all day, so A's paid lunch brings in B: 16 hours at 10, times the weight of 0.1,
    # and 6 hours of 4 quarters in which both are at the till.
    lunch = [{"Break": "Lunch", "Minutes": 60, "Earliest": 3, "Latest": 4, "Paid": "yes"}]
    bound = bound_of(
        {"Shortest shift": 8},
        Staff=staff("A", "B", **{"Hourly cost": 10}),
        Demand=[demand("Mon", "09:00", "17:00", Till=1)],
        Breaks=lunch,
    )
    assert 8 < bound <= 16 + 24


def coverable(seed):
    """A random problem, with its demand cut to what its people can cover."""
    problem = random_books.flexible(seed)
    present = xlplanner.solve(problem, budget=5).verdict.present
    needed = np.minimum(problem.demand.needed, present)
    return replace(problem, demand=replace(problem.demand, needed=needed))


@pytest.mark.usefixtures("without_exact")
def test_no_roster_beats_the_bound():
    ratios = []
    for seed in range(300, 324):
        result = xlplanner.solve(coverable(seed), budget=25)
        if result.bound is not None and result.penalty:
            ratios.append(result.bound / result.penalty)
    assert len(ratios) >= 4
    assert max(ratios) <= 1 + 1e-9
    assert median(ratios) > 0.6  # these teams are tiny, and have many rules that it leaves out
