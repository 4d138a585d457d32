"""Why something is short and what would mend it; and what can be seen before solving."""

import pytest

import xlplanner
from tests import random_books
from tests.books import book, day, demand, staff

NAMED = {"Shifts": [{"Shift": "D", "Start": "09:00", "End": "17:00"}]}


def saturday(folder, most):
    """Till is open until 16:00; Ada has worked until 14:00, and the others cannot help."""
    return book(
        folder,
        Staff=[
            {"Name": "Ada", "Max hours per week": most},
            {"Name": "Bo"},
            {"Name": "Cy"},
            {"Name": "Di"},
        ],
        Skills=[
            {"Name": name, "Till": 0 if name == "Di" else "x"} for name in ("Ada", "Bo", "Cy", "Di")
        ],
        Demand=[demand("Sat", "08:00", "16:00", Till=1)],
        Requests=[{"Name": "Bo, Cy", "Day": "Sat", "Request": "Leave"}],
        Roster=[{"Name": "Ada", day(5): "8-14"}],
    )


def test_a_gap_says_why_and_its_remedy_works(tmp_path):
    (problem,) = xlplanner.check(saturday(tmp_path, most=6)).problems
    assert problem.message == "Sat 10 Jan 14:00-16:00, Till: 1 person short."
    assert (
        problem.why
        == "Of the three who can work Till, two are on leave and one is at their weekly maximum."
    )
    assert (
        problem.fix
        == "Allowing Ada two more hours that week would cover it: 08:00-16:00 on Sat 10 Jan."
    )
    assert not xlplanner.solve(xlplanner.read(saturday(tmp_path, most=8)), budget=50).problems


def test_training_is_offered_when_nobody_has_the_skill(tmp_path):
    path = book(
        tmp_path,
        Staff=staff("Ada"),
        Skills=[{"Name": "Ada", "Till": 0, "Floor": "x"}],
        Demand=[demand("Mon", "09:00", "12:00", Till=1, Floor=0)],
    )
    (problem,) = xlplanner.solve(path, budget=20).problems
    assert problem.why == "There is nobody who can work Till."
    assert problem.fix == "Training Ada on Till would cover it: 09:00-12:00 on Mon 5 Jan."


def test_no_remedy_is_offered_that_would_break_another_rule(tmp_path):
    path = book(
        tmp_path,
        Settings={"Days": 1, "Min rest": 11, "Max hours": 0},
        Staff=staff("Ada"),
        Cover=[{"Day": "Mon", "Shift": "D", "Min": 1}],
        History=[{"Name": "Ada", "Date": day(-1), "Start": "16:00", "End": "24:00"}],
        **NAMED,
    )
    (problem,) = xlplanner.solve(path, budget=20).problems
    assert ("enough rest" in problem.why, problem.fix) == (True, "")


def test_too_few_hours_says_what_is_in_the_way_on_each_day(tmp_path):
    path = book(
        tmp_path,
        Staff=[{"Name": "Ada", "Min hours per week": 24}],
        Cover=[{"Day": "Mon", "Shift": "D", "Min": 1}],
        Requests=[{"Name": "Ada", "Day": "Wed-Sun", "Request": "Unavailable"}],
        **NAMED,
    )
    (problem,) = xlplanner.solve(path, budget=20).problems
    assert "Ada is not available (5 days)." in problem.why
    assert problem.fix.startswith("A minimum of 16 hours for Ada")


def test_uncovered_workload_in_a_days_off_plan_says_why(tmp_path):
    people, workload = staff("Ada", **{"Max days": 1}), [{"Day": "Mon-Tue", "Till": 8}]
    path = book(tmp_path, Settings={"Days": 2}, Staff=people, Workload=workload)
    (note,) = xlplanner.solve(path, budget=20).verdict.notes
    assert note.why == "That day, of the one who can work Till, one is at their most days."
    assert note.fix.startswith("Allowing Ada one more day in all would help that day")


def test_the_worst_problem_comes_first(tmp_path):
    needs = [demand("Mon", "09:00", "10:00", Till=1), demand("Tue", "09:00", "12:00", Till=1)]
    path = book(tmp_path, Staff=staff("Ada"), Demand=needs, Roster=[{"Name": "Ada", day(0): None}])
    assert [(problem.date, problem.amount) for problem in xlplanner.check(path).problems] == [
        (day(1), 3),
        (day(0), 1),
    ]


ONE = [demand("Mon-Fri", "09:00", "17:00", Till=1)]


@pytest.mark.parametrize(
    ("sheets", "rule", "said"),
    [
        (
            {"Demand": [demand("Mon", "09:00", "10:00", Till=3)]},
            "too_few_people",
            "3 needed, but only 2",
        ),
        (
            {"Demand": [demand("Mon", "09:00", "10:00", Till=2, Floor=1)]},
            "too_few_people",
            "all activities",
        ),
        (
            NAMED | {"Cover": [{"Day": "Mon", "Shift": "D", "Min": 3}]},
            "too_few_people",
            "3 needed, but only 2",
        ),
        (
            {"Demand": ONE, "Settings": {"Max hours per week": 16}},
            "too_few_hours",
            "needs 40 hours",
        ),
        (
            {
                "Demand": ONE,
                "Settings": {"Min hours per week": 30, "Longest shift": 8, "Max days per week": 3},
            },
            "contradiction",
            "only 24 hours",
        ),
        (
            {
                "Demand": ONE,
                "Rules": [{"Rule": "At least", "Value": 3}, {"Rule": "At most", "Value": 2}],
            },
            "contradiction",
            "at least 3",
        ),
        (
            {
                "Demand": ONE,
                "Settings": {"Max days in a row": 2},
                "Requests": [{"Name": "Ada", "Day": "Mon-Wed", "Request": "Work"}],
            },
            "contradiction",
            "3 days in a row",
        ),
    ],
)
def test_check_sees_the_impossible_before_solving(tmp_path, sheets, rule, said):
    result = xlplanner.check(book(tmp_path, Staff=staff("Ada", "Bo"), **sheets))
    assert any(problem.rule == rule and said in problem.message for problem in result.problems), (
        result.problems
    )


@pytest.mark.parametrize("kind", [random_books.flexible, random_books.named])
@pytest.mark.usefixtures("without_exact")
def test_every_shortfall_has_a_reason_and_nothing_possible_is_called_impossible(kind):
    for seed in range(800, 812):
        problem = kind(seed)
        result = xlplanner.solve(problem, budget=10, workers=1)
        assert all(found.why for found in result.problems), seed
        assert result.problems or not xlplanner.check(problem).problems, seed
