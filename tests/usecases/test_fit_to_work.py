"""The default preferences for weeks that people can live with, and the note on no limits."""

import re

import pytest

import xlplanner
from tests.books import book, day, demand, problem_of, staff
from xlplanner.views.summary import summary

SHIFTS = [
    {"Shift": name, "Time": time}
    for name, time in (("E", "06:00-14:00"), ("L", "14:00-22:00"), ("N", "22:00-06:00"))
]
QUICK = {"budget": 60, "workers": 1}


def line(result, name):
    days = range(result.problem.calendar.days)
    return "".join(shift.name if (shift := result.roster.on(name, d)) else "." for d in days)


def checked(tmp_path, days, settings=None, **sheets):
    """Ada's days, a letter each, typed into Roster."""
    grid = [{"Name": "Ada", **{day(d): x.strip(".") or None for d, x in enumerate(days)}}]
    usual = {"Staff": staff("Ada"), "Shifts": SHIFTS, "Roster": grid}
    usual["Cover"] = [{"Day": "Every day", "Shift": "E", "Min": 0, "Max": 1}]
    settings = {"Days": len(days)} | (settings or {})
    return xlplanner.check(book(tmp_path, Settings=settings, **usual | sheets))


@pytest.mark.parametrize(
    ("days", "full_time", "price"),  # each price starts with 1 for each block of one shift
    [
        ("EEEEE..", True, 1),
        ("EEEEEEE", False, 1 + 4 + 16),
        ("NNNNN..", False, 1 + 4),
        ("NN.EE..", False, 2 + 4),
        ("LLEE...", False, 2 + 6),
        ("EELL...", False, 2),
        ("EE.EE..", False, 2),
        ("EE.EE..", True, 2 + 6),
        (".EEEEE.", True, 1 + 6 + 6),
    ],
)
def test_the_price_of_a_week(tmp_path, days, full_time, price):
    settings = {"Min hours per week": 30 * full_time}
    assert checked(tmp_path, days, settings).verdict.costs["Steadiness"] == price
    off = checked(tmp_path, days, settings | {"Steadiness weight": 0})
    assert "Steadiness" not in off.verdict.costs


def test_with_no_limit_typed_nobody_works_a_long_run():
    cover = [{"Day": "Every day", "Shift": name, "Min": 1} for name in "ELN"]
    settings = {"Days": 21, "Min rest": 11, "Start date": day(2)}
    people = staff("Ada", "Bo", "Cy", "Di", "Ed")
    result = xlplanner.solve(
        problem_of(Settings=settings, Staff=people, Shifts=SHIFTS, Cover=cover), **QUICK
    )
    assert not result.problems
    for person in people:
        assert not re.search(r"[ELN]{7}|N{6}|LE|N\.?[EL]", line(result, person["Name"]))


def test_the_preferences_never_cost_cover():
    cover = [{"Day": "Every day", "Shift": "N", "Min": 1}]
    settings = {"Days": 10, "Steadiness weight": 1000}
    problem = problem_of(Settings=settings, Staff=staff("Ada"), Shifts=SHIFTS, Cover=cover)
    assert line(xlplanner.solve(problem, **QUICK), "Ada") == "N" * 10


def test_volunteers_take_their_sundays_evenly_spaced_and_on_from_past_shifts():
    problem = problem_of(
        Settings={"Days": 63},
        Staff=staff("Ada", "Bo", "Cy"),
        Shifts=SHIFTS[:1],
        Cover=[{"Day": "Sun", "Shift": "E", "Min": 1}],
        History=[
            {"Name": name, "Date": day(date), "Shift": "E"}
            for name, date in (("Cy", -15), ("Ada", -8), ("Bo", -1))
        ],
    )
    shifts = sorted(xlplanner.solve(problem, **QUICK).roster.shifts, key=lambda shift: shift.day)
    assert [shift.person for shift in shifts] == ["Cy", "Ada", "Bo"] * 3


def test_wishes_that_clash_are_granted_in_turns():
    problem = problem_of(
        Settings={"Days": 4, "Steadiness weight": 0},
        Staff=[{"Name": "Ada", "Max hours": 8}, {"Name": "Bo"}],
        Shifts=SHIFTS[:1],
        Cover=[{"Day": "Every day", "Shift": "E", "Min": 1}],
        Requests=[{"Name": "Ada, Bo", "Day": "Every day", "Request": "Prefer off"}],
    )
    result = xlplanner.solve(problem, **QUICK)
    assert result.verdict.costs["Fairness"] == 2 * (1 / 4 + 9 / 4)
    wishes = summary(result).sections["Fit to work"]["Wishes"]
    assert wishes == "4 of 8 granted. The fewest: Bo, with 1 of 4."


def test_flexible_starts_stay_steady_through_a_week():
    problem = problem_of(
        Settings={"Interval": 60, "Shortest shift": 6, "Longest shift": 6},
        Staff=staff("Ada", "Bo", "Cy"),
        Demand=[demand("Mon, Wed, Fri", 6, 24, Desk=1)],
    )
    roster = xlplanner.solve(problem, **QUICK).roster
    for name in "Ada", "Bo", "Cy":
        assert len({shift.span[0] % 1440 for shift in roster.of(name)}) == 1


def test_summary_names_whoever_is_worst_off(tmp_path):
    lines = {"Ada": "EEEEEEN.E.....", "Bo": "EE..EE..EEE...", "Cy": "LLE..EE..EE..."}
    grid = [
        {"Name": name, **{day(d): x.strip(".") or None for d, x in enumerate(days)}}
        for name, days in lines.items()
    ]
    result = checked(tmp_path, "." * 14, Staff=staff(*lines), Roster=grid)
    assert summary(result).sections["Fit to work"] | {"Rare duties": ""} == {
        "Days in a row": "Up to 3 days for most people. The most is 7 days: Ada.",
        "Nights in a row": "At most 1 night, for anyone.",
        "Two days off together": "In 1 of full-timers' 2 weeks. Without them for 1 week: Ada.",
        "Back to an earlier shift": "1 time in all. The most is 1: Cy.",
        "Day work soon after nights": "1 time in all. The most is 1: Ada.",
        "Rare duties": "",
    }


@pytest.mark.parametrize(
    ("settings", "said"),
    [
        ({}, "the rest between shifts or the days in a row. Choose your country under Working"),
        ({"Min rest": 11}, "limits the days in a row. Choose"),
        ({"Max days per week": 5}, "limits the rest between shifts. Choose"),
        ({"Min rest": 11, "Max days in a row": 6}, None),
        ({"Working time": "Germany"}, None),
    ],
)
def test_check_says_where_nothing_limits_rest_or_days_in_a_row(tmp_path, settings, said):
    notes = checked(tmp_path, "E......", settings).verdict.findings
    found = [note.message for note in notes if note.rule == "no_limits"]
    assert [said in message for message in found] == [True] * bool(said)
