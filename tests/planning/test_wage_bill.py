"""The searches under Pay, a budget and Working time, against the checker and by hand."""

import random

import numpy as np
import pytest

import xlplanner
from tests import random_books
from tests.books import day, problem_of, staff
from tests.checking.test_pay import OVERTIME, random_rows
from tests.plans import FLEXIBLE, NAMED, PLANS, needing
from tests.solvers.flexible.test_properties import searching, wander
from xlplanner.checking import check
from xlplanner.constraints import compile_problem
from xlplanner.constraints.pay import is_estimated
from xlplanner.model import InputError, Severity
from xlplanner.planning.standins import find_standins
from xlplanner.resources import WORKING_TIME_SETS
from xlplanner.solvers.flexible.cooling import move_mix
from xlplanner.solvers.flexible.rosters import decode
from xlplanner.solvers.named.encoding import encode
from xlplanner.solvers.named.search import scored

pytestmark = pytest.mark.usefixtures("without_proofs")
CHEAP_AND_DEAR = [{"Name": "Ada", "Hourly cost": 20}, {"Name": "Bo", "Hourly cost": 24}]
ONLY_MONEY = {"Fairness": 0, "Steadiness": 0}
rosters = pytest.mark.parametrize("plan", [NAMED, FLEXIBLE])


def solved(sheets, **options):
    return xlplanner.solve(problem_of(**sheets), budget=30, workers=1, **options)


def broken(verdict):
    return [found.message for found in verdict.findings if found.severity is Severity.BROKEN]


@rosters
@pytest.mark.parametrize("method", ["auto", "exact"])
def test_a_dearer_person_gets_the_sixth_day_to_avoid_overtime(plan, method):
    sheets = needing(plan, {"Mon-Sat": 1}, ONLY_MONEY, Staff=CHEAP_AND_DEAR)
    assert solved(sheets, method=method).verdict.wage_bill == 48 * 20
    result = solved(sheets | {"Pay": OVERTIME}, method=method)
    assert result.verdict.wage_bill == 40 * 20 + 8 * 24


def test_a_days_off_plan_avoids_overtime_too():
    people = [CHEAP_AND_DEAR[0], CHEAP_AND_DEAR[1]]
    skills = [{"Name": "Ada", "Desk": 12}, {"Name": "Bo", "Desk": 11}]
    sheets = needing(PLANS[2], {"Mon-Fri": 1}, {"Wage cost": 5}, Staff=people, Skills=skills)
    assert solved(sheets).verdict.tallies["Ada"].shifts == 5
    result = solved(sheets | {"Pay": [{"Over": 24, "Per": "Week", "Times": 2}]})
    assert result.verdict.tallies["Ada"].shifts == 3


@rosters
def test_overtime_is_worth_it_on_a_day_that_is_paid_double_anyway(plan):
    pay = [OVERTIME[1], {"Day": "Sun", "Times": 2}]
    sheets = needing(plan, {"Mon-Fri": 1, "Sun": 1}, ONLY_MONEY, Staff=CHEAP_AND_DEAR, Pay=pay)
    assert solved(sheets).verdict.wage_bill == 40 * 20 + 8 * 40


@rosters
def test_wishes_give_way_to_the_budget_and_the_budget_to_cover(plan):
    wishes = [{"Name": "Ada", "Day": "Mon-Fri", "Request": "Prefer off"}]
    sheets = needing(plan, {"Mon-Fri": 1}, ONLY_MONEY, Staff=CHEAP_AND_DEAR, Requests=wishes)
    assert solved(sheets).verdict.wage_bill == 960
    sheets["Settings"]["Budget per week"] = 830
    assert solved(sheets).verdict.wage_bill == 800
    sheets["Settings"]["Budget per week"] = 700
    result = solved(sheets)
    assert (result.problems, result.verdict.wage_bill) == ((), 800)
    assert [note.amount for note in result.verdict.notes if note.rule == "budget"] == [100]


def test_preferred_cover_is_bought_as_far_as_the_budget_goes():
    sheets = needing(NAMED, {}, ONLY_MONEY | {"Budget per week": 1300})
    sheets["Cover"] = [{"Day": "Mon-Fri", "Shift": "D", "Min": 1, "Preferred": 2, "Cost under": 60}]
    bill = solved(sheets | {"Staff": staff("Ada", "Bo", **{"Hourly cost": 20})}).verdict.wage_bill
    assert 800 < bill <= 1300


def test_stand_ins_are_ranked_by_the_real_bill():
    people = [*CHEAP_AND_DEAR, {"Name": "Cy", "Hourly cost": 10}]
    fixed = [("Ada", "Mon-Fri"), ("Cy", "Sat")]
    requests = [{"Name": name, "Day": days, "Request": "Work"} for name, days in fixed]
    sheets = needing(NAMED, {"Mon-Sat": 1}, ONLY_MONEY, Staff=people, Requests=requests)
    result = solved(sheets | {"Pay": OVERTIME})
    found = find_standins(result.problem, result.roster, "Cy", 5)
    assert [(offer.name, offer.cost) for offer in found.takers] == [("Bo", 192), ("Ada", 240)]


@rosters
def test_a_young_person_has_longer_breaks_until_their_birthday(plan):
    born = day(2).replace(year=day(2).year - 18)
    people = [{"Name": "Ada", "Date of birth": born}, {"Name": "Bo"}]
    work = [{"Name": "Ada, Bo", "Day": "Mon-Thu", "Request": "Work"}]
    settings = {"Working time": "Germany", "Interval": 30}
    sheets = needing(plan, {"Mon-Thu": 1}, settings, Staff=people, Requests=work)
    for method in "auto", "exact":
        result = solved(sheets, method=method)
        paid = [
            [result.problem.paid_minutes(s) for s in result.roster.of(n)] for n in ("Ada", "Bo")
        ]
        assert (result.problems, paid) == ((), [[420, 420, 450, 450], [450] * 4])


def test_a_paper_s_method_refuses_what_it_would_ignore():
    sheets = needing(NAMED, {"Mon": 1}, Staff=CHEAP_AND_DEAR, Pay=OVERTIME)
    with pytest.raises(InputError, match="cannot honour overtime and premiums"):
        solved(sheets, method="rcpsp")


def with_law_and_pay(sheets, seed):
    draw = random.Random(seed)
    sheets["Settings"]["Working time"] = list(WORKING_TIME_SETS)[seed % len(WORKING_TIME_SETS)]
    start = sheets["Settings"]["Start date"]
    for row in sheets["Staff"]:
        row["Hourly cost"] = draw.choice([12, 17.35])
        if draw.random() < 0.4:
            born = start.replace(year=start.year - draw.choice([16, 18]), day=min(start.day, 28))
            row["Date of birth"] = born + (day(draw.randint(-2, 9)) - day(0))
    timed = all("Start" in row for row in sheets.get("Shifts", []))
    rows = [row for row in random_rows(draw)[: seed % 3] if timed or "From" not in row]
    return problem_of(**sheets | {"Pay": rows})


def test_named_lines_break_and_cost_what_the_checker_says():
    compared = 0
    for seed in range(24):
        problem = with_law_and_pay(random_books.named_sheets(seed), seed)
        encoded, draw = encode(compile_problem(problem)), np.random.default_rng(seed)
        data, lines = encoded.data, encoded.lines
        for _ in range(25):
            trial, (person, first) = lines.copy(), (draw.integers(size) for size in lines.shape)
            trial[person, first : first + draw.integers(1, 5)] = draw.integers(data.costs.shape[2])
            too_many, _, penalty = scored(data, trial).score
            verdict = check(problem, encoded.roster(trial))
            assert bool(broken(verdict)) == bool(too_many or penalty == np.inf), seed
            if not broken(verdict):
                lines, compared = trial, compared + (not is_estimated(problem))
                assert is_estimated(problem) or penalty == pytest.approx(verdict.penalty, abs=0.05)
    assert compared > 60


def test_wherever_the_flexible_search_wanders_the_checker_agrees():
    worked = 0
    for seed in range(64):
        problem = with_law_and_pay(random_books.flexible_sheets(seed), seed)
        search = searching(problem, seed)
        wander(search, move_mix(search.state))
        roster = decode(problem, search.state)
        verdict, worked = check(problem, roster), worked + len(roster.shifts)
        assert not broken(verdict), seed
        if not is_estimated(problem):
            assert search.score().penalty == pytest.approx(verdict.penalty, abs=0.05), seed
    assert worked > 300


def test_the_exact_model_breaks_nothing_and_its_bound_holds():
    proved = 0
    for seed in range(16):
        sheets = random_books.named_sheets(seed, days=7, people=3, mild=True)
        result = xlplanner.solve(with_law_and_pay(sheets, seed), method="exact", budget=3)
        assert not broken(result.verdict), seed
        assert (result.bound or 0) <= result.penalty + 1e-4, seed
        proved += result.bound is not None
    assert proved
