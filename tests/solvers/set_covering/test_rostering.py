import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.books import book, day, demand, staff
from xlplanner import api
from xlplanner.model import InputError, Severity

SHAPE = {"Interval": 60, "Shortest shift": 4, "Longest shift": 8}
ALL_WEEK = [demand("Every day", "09:00", "17:00", Till=1)]


def roster(folder, more=None, method="M9", **sheets):
    return api.solve(book(folder, Settings=SHAPE | (more or {}), **sheets), method=method, budget=3)


def worked(result, name):
    return [(s.day, s.span[0] // 60 % 24, s.span[1] // 60 % 24) for s in result.roster.of(name)]


def test_the_example_of_section_2_2(tmp_path):
    # Of its six shifts: three start too early for Ann, Bob is no cashier, one is too long for Cy.
    result = roster(
        tmp_path,
        {"Days": 1, "Shortest shift": 6},
        "M1",
        Staff=[{"Name": "Ann"}, {"Name": "Bob"}, {"Name": "Cy", "Longest shift": 7}],
        Skills=[{"Name": "Ann", "Till": "x"}, {"Name": "Bob"}, {"Name": "Cy", "Till": "x"}],
        Demand=[demand("Mon", "09:00", "17:00", Till=1)],
        Requests=[demand("Mon", "00:00", "10:00", Name="Ann", Request="Unavailable")],
    )
    assert result.facts["Pairs of person and shift"] == str(3 + 0 + 5)
    assert (worked(result, "Cy"), worked(result, "Ann")) == ([(0, 9, 15)], [(0, 11, 17)])


def test_people_who_are_alike_work_one_shift_a_day_for_the_least_hours(tmp_path):
    rows = [demand("Mon-Wed", "09:00", "21:00", Till=2, Floor=1)]
    result = roster(tmp_path, Staff=staff(*"ABCDEF"), Demand=rows)
    assert (result.problems, result.hours) == ((), 3 * 36)


def test_contracts_of_32_and_8_hours_take_four_shifts_and_one(tmp_path):
    people = [
        {"Name": name, "Min hours per week": hours, "Max hours per week": hours}
        for name, hours in (("Ann", 32), ("Bob", 8))
    ]
    rows = [demand("Mon-Fri", "09:00", "17:00", Till=1)]
    result = roster(tmp_path, {"Shortest shift": 8}, Staff=people, Demand=rows)
    assert (result.problems, len(worked(result, "Ann")), len(worked(result, "Bob"))) == ((), 4, 1)


@pytest.mark.parametrize(
    ("rule", "days"),
    [
        ({}, 7),
        ({"Max days": 3}, 3),
        ({"Max days per week": 4}, 4),
        ({"Max hours": 16}, 2),
        ({"Max weekends": 0}, 5),
        ({"Max days in a row": 2}, 5),  # on, on, off, on, on, off, on
        ({"Max days in a row": 2, "Repeats": "yes"}, 4),
        ({"Max days in a row": 2, "Min days off in a row": 2}, 4),
        ({"Min rest": 17}, 4),
        ({"Min rest": 17, "Repeats": "yes"}, 3),
    ],
)
def test_a_lone_person_works_as_much_as_a_rule_allows(tmp_path, rule, days):
    result = roster(tmp_path, {"Shortest shift": 8} | rule, Staff=staff("Ann"), Demand=ALL_WEEK)
    assert len(worked(result, "Ann")) == days
    assert {problem.rule for problem in result.problems} <= {"demand"}


def test_in_a_repeating_week_sunday_night_overlaps_monday_morning(tmp_path):
    rows = [demand("Sun", "22:00", "03:00", Bar=1), demand("Mon", "01:00", "05:00", Door=1)]
    more = {"Repeats": "yes", "Longest shift": 5}
    alone = roster(tmp_path, more, Staff=staff("Ann"), Demand=rows)
    assert len(alone.roster.shifts) == 1
    assert not roster(tmp_path, more, Staff=staff("Ann", "Bob"), Demand=rows).problems


def test_fixed_days_and_wishes(tmp_path):
    result = roster(
        tmp_path,
        Staff=staff("Ann", "Bob"),
        Demand=ALL_WEEK,
        Requests=[
            {"Name": "Ann", "Day": "Mon", "Request": "Work", "Hours": 5},
            {"Name": "Ann", "Day": "Tue", "Request": "Prefer off"},
            {"Name": "Bob", "Day": "Wed", "Request": "Prefer off"},
        ],
    )
    assert (result.problems, result.verdict.wishes_met) == ((), 2)
    assert result.hours == 5 + 4 + 6 * 8


def test_what_it_cannot_honour_is_refused_by_name(tmp_path):
    rules = [{"Rule": "Never together", "Who": "Ann, Bob"}]
    with pytest.raises(InputError, match=r'M9 cannot honour "Never together".*auto'):
        roster(tmp_path, Staff=staff("Ann", "Bob"), Demand=ALL_WEEK, Rules=rules)


LIMITS = st.fixed_dictionaries(
    {},
    optional={
        "Min hours per week": st.just(12),
        "Max hours per week": st.integers(16, 40),
        "Longest shift": st.integers(5, 9),
        "Start times": st.just("06:00-12:00, 20:00"),
        "Min rest": st.sampled_from([11, 30]),
        "Max days in a row": st.integers(2, 3),
        "Min days in a row": st.just(2),
        "Min days off in a row": st.integers(2, 3),
    },
)


@settings(max_examples=7)
@given(st.lists(LIMITS, min_size=2, max_size=3), st.booleans(), st.sampled_from(["M6", "M8+M9"]))
def test_no_rule_is_ever_broken(tmp_path_factory, limits, repeats, method):
    path = book(
        tmp_path_factory.mktemp("roster"),
        Settings=SHAPE | {"Days": 4, "Repeats": "yes" if repeats else "no", "Handover": 60},
        Staff=[{"Name": name, **own} for name, own in zip("ABC", limits, strict=False)],
        Demand=[demand("Every day", "10:00", "02:00", Bar=1)],
        Breaks=[{"Break": "Meal", "Shifts longer than": 6, "Minutes": 30, "Earliest": 3}],
        Requests=[demand("Tue", "12:00", "20:00", Name="A", Request="Unavailable")],
        History=[]
        if repeats
        else [{"Name": "B", "Date": day(-1), "Start": "20:00", "End": "02:00"}],
    )
    result = api.solve(path, method=method, time_limit=0.5)
    assert not [p for p in result.problems if p.severity is Severity.BROKEN]
