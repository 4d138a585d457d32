"""The exact model against the checker, and then as an oracle for each engine's default."""

import random

import pytest

import xlplanner
from tests import random_books
from tests.books import demand, problem_of
from xlplanner.model import Severity, Status

pytestmark = pytest.mark.usefixtures("without_proofs")
SAMPLES = {"named": (14, 7), "flexible": (12, 3), "days off": (5, 2)}  # tried, and with an optimum


def tiny(kind, seed):
    """Two or three people for a few days. Odd seeds use the whole rule language."""
    draw = random.Random(seed)
    if kind == "named":
        return random_books.named(seed, days=4, people=3, mild=seed % 2)
    sheets = random_books.common(draw, 3, 2)
    if kind == "days off":
        sheets["Settings"]["Plan"] = "Days off"
        sheets["Workload"] = [{"Day": "Every day", "Till": draw.choice([4, 8]), "Floor": 4}]
        sheets["Requests"] = [row for row in sheets["Requests"] if "From" not in row]
        sheets["Shifts"] = []
    else:
        sheets["Settings"] |= {"Interval": 60, "Shortest shift": 3, "Longest shift": 6}
        sheets["Settings"] |= random_books.some(draw, 0.3, Handover=[20], Shortest_activity=[2])
        sheets["Demand"] = [
            demand("Every day", "09:00", "12:00", Till=draw.choice([0, 1]), Floor=0),
            demand("Every day", "12:00", "15:00", Till=0, Floor=draw.choice([0, 1, 1])),
            demand("Every day", "15:00", "16:00", Till=0, Floor=0),  # room for a handover
        ]
        lunch = {"Break": "Lunch", "Shifts longer than": 5, "Minutes": 60, "Earliest": 2}
        sheets["Breaks"] = [lunch] * draw.randrange(2)
        if seed % 3:  # two people with limits and absences are seldom enough
            sheets["Staff"] = [
                {key: row[key] for key in ("Name", "Groups")} for row in sheets["Staff"]
            ]
            sheets["Requests"] = [row for row in sheets["Requests"] if "Prefer" in row["Request"]]
            sheets["Rules"] = [row for row in sheets["Rules"] if row.get("Weight")]
    sheets["Skills"] = [
        {"Name": row["Name"], "Till": draw.choice(["x", 5]), "Floor": draw.choice(["x", 3])}
        for row in sheets["Staff"]
    ]
    return problem_of(**random_books.enriched(sheets, seed, rich=False, mild=seed % 2))


def broken(result):
    return [found.message for found in result.problems if found.severity is Severity.BROKEN]


def agree(kind, seed):
    """Whether there was an optimum to compare."""
    problem = tiny(kind, seed)
    exact = xlplanner.solve(problem, method="exact", budget=10)
    if exact.problems and seed > 10:
        return False
    default = xlplanner.solve(problem, budget=300 if kind == "named" else 30, workers=2)
    assert not broken(exact) and not broken(default), seed
    assert bool(default.problems) == bool(exact.problems), seed
    assert (exact.bound or 0) <= exact.penalty + 1e-4, seed
    if exact.status is not Status.OPTIMAL:
        return False
    # A model that overprices something would show here, as a bound that the default beats.
    assert default.penalty == pytest.approx(exact.penalty, rel=1e-4, abs=0.01), seed
    assert (default.bound or 0) <= exact.penalty + 1e-4, seed
    return True


@pytest.mark.parametrize("kind", SAMPLES)
def test_the_default_reaches_the_optimum_and_no_bound_lies_above_it(kind):
    tried, enough = SAMPLES[kind]
    assert sum(agree(kind, seed) for seed in range(tried)) >= enough
