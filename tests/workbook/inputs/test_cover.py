"""Posts, Preferred, either of two shifts, and From and To on Cover."""

import pytest

from tests.books import day, demand, problem_of, staff
from xlplanner.model import InputError

SHIFTS = [
    {"Shift": "Early", "Start": "07:00", "End": "15:00"},
    {"Shift": "Long", "Start": "07:00", "End": "19:00"},
    {"Shift": "Night", "Start": "19:00", "End": "07:15"},
]
SHOP = {"Shifts": [], "Demand": [demand("Every day", 9, 17, Till=1)]}


def read(*rows, **sheets):
    cover = [{"Day": "Mon", "Min": 1} | row for row in rows]
    return problem_of(**{"Staff": staff("Ana", "Ben"), "Shifts": SHIFTS, "Cover": cover} | sheets)


def hours(problem):
    return [(row.window[0] / 60, row.window[1] / 60) for row in problem.cover]


def test_or_joins_shifts_and_a_comma_parts_them():
    cover = read({"Shift": "long or Early, Night"}).cover
    assert [(c.shift, c.either) for c in cover] == [
        ("Early or Long", ("Early", "Long")),
        ("Night", ()),
    ]


def test_skills_name_posts_and_shifts():
    problem = read(
        {"Shift": "Early"},
        {"Shift": "Early", "Activity": "In charge"},
        {"Shift": "Night", "Activity": "in Charge"},
        Staff=[{"Name": "Ana", "Skills": "In charge, Night"}, {"Name": "Ben"}],
        Requests=[{"Name": "Ana", "Day": "Mon", "Request": "Work", "Activity": "IN CHARGE"}],
    )
    assert problem.posts == {"Early": ("In charge",), "Long": (), "Night": ("In charge",)}
    assert [person.skills for person in problem.people] == [{"In charge": 12}, {}]
    assert [(r.people, r.shift.names, r.value) for r in problem.rules] == [(("Ben",), {"Night"}, 0)]
    assert (problem.requests[0].activities, problem.notes) == ({"In charge"}, ())


def test_preferred_is_priced_above_a_days_wages():
    row = {"Shift": "Early", "Preferred": 2}
    assert read(row).cover[0].cost_under == 100
    assert read(row, Staff=staff("Ana", **{"Hourly cost": 20})).cover[0].cost_under == 148
    (priced,) = read(row | {"Cost under": 30}).cover
    assert (priced.least, priced.preferred, priced.cost_under) == (1, 2, 30)


def test_times_are_trimmed_to_what_the_periods_shifts_could_cover():
    rows = {"From": "00:00", "To": "12:00"}, {"Day": "Sun", "From": "22:00", "To": "09:00"}
    assert hours(read(*rows)) == [(7, 12), (166, 175)]
    past = {"Past shifts": [{"Name": "Ana", "Date": day(-1), "Shift": "Night"}]}
    assert hours(read(*rows, **past)) == [(0, 12), (166, 175)]
    assert hours(read(*rows, Settings={"Repeats": "yes"})) == [(0, 12), (166, 177)]
    assert hours(read(rows[0], Shifts=SHIFTS[:2])) == [(0, 12)]  # no shift could, on any day
    assert hours(read({"From": "01:00", "To": "05:00"})) == []


def test_times_with_flexible_shifts():
    assert hours(read({"Time": "09:00-17:00"}, **SHOP)) == [(9, 17)]
    assert "Demand is closed" in read({"From": 8, "To": 17}, **SHOP).notes[0].message
    bar = SHOP | {"Demand": [demand("Every day", "18:00", "02:00", Bar=1)]}
    rows = {"From": "00:00", "To": "02:00"}, {"Day": "Sun", "From": "18:00", "To": "02:00"}
    assert hours(read(*rows, **bar)) == [(162, 170)]


def test_times_that_only_repeat_the_shifts_own_are_passed_over():
    assert read({"Shift": "Early", "Start": "07:00", "End": "15:00"}).cover[0].is_simple


@pytest.mark.parametrize(
    ("row", "sheets", "said"),
    [
        ({"Shift": "Early", "Preferred": 0}, {}, "Preferred is less than Min"),
        ({"Shift": "Early", "Preferred": 3, "Max": 2}, {}, "Max is less than Preferred"),
        ({"Shift": "Early or Lnog"}, {}, 'Did you mean "Long"'),
        ({"Shift": None}, {}, "Shift is blank"),
        ({"Group": "Ana"}, {}, "No column is headed Shift"),
        ({"Shift": "Early", "From": 9, "To": 12}, {}, "in place of Shift"),
        ({"From": 9, "To": None}, {}, "a start and an end"),
        ({"From": 9, "To": 12, "Activity": "Desk"}, {}, "use a Group"),
        ({"From": 9, "To": 12}, {"Shifts": [{"Shift": "Early", "Hours": 8}]}, "with times"),
        ({"From": "09:10", "To": 12}, SHOP, "set Interval to 5"),
        ({"Shift": "Early"}, SHOP, "Type From and To"),
        ({"From": 9, "To": 12}, {"Shifts": []}, "Fill in Demand"),
        ({"From": 9, "To": 12}, SHOP | {"Staff": []}, "names nobody"),
    ],
)
def test_errors(row, sheets, said):
    with pytest.raises(InputError, match=said):
        read(row, **sheets)
