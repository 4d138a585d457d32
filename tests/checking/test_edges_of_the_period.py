"""Small invented workplaces at the edges of the period, with answers worked out by hand."""

import pytest

from tests import naive
from tests.books import day, staff, with_period
from tests.random_rosters import as_model
from xlplanner.checking import check


def by_the_checker(sheets, rows):
    return check(*as_model(sheets, rows)).costs.get("Rules", 0)


def by_the_naive_judge(sheets, rows):
    return naive.judge(sheets, rows).costs["Rules"]


each_judge = pytest.mark.parametrize("judge", [by_the_checker, by_the_naive_judge])


def units(judge, rule, worked, **sheets):
    """The units of breach of one rule, if each person works 8 hours on these days."""
    sheets = {
        "Staff": staff(*worked),
        "Shifts": [{"Shift": "D", "Hours": 8}],
        "Cover": [{"Day": "Every day", "Shift": "D", "Min": 0}],
        "Rules": [rule | {"Weight": 1}],
    } | sheets
    shift = {"Shift": "D", "Kind": "Work", "Hours": 8}
    rows = [{"Name": name, "Date": day(n)} | shift for name in worked for n in worked[name]]
    return judge(with_period(**sheets), rows)


def history(name, days):
    return [{"Name": name, "Date": day(n), "Shift": "D"} for n in days]


def leave(name, days):
    return [{"Name": name, "Day": day(n), "Request": "Leave", "Hours": 8} for n in days]


@each_judge
def test_last_weeks_leave_counts_in_a_rolling_window(judge):
    # Every 14 days that end in the period hold two days of leave and one of work.
    rule = {"Rule": "At least", "Value": 24, "Counting": "Hours", "Per": "any 14 days"}
    past = {"History": history("Ada", [-14]), "Requests": leave("Ada", [-4, -3])}
    assert units(judge, rule, {"Ada": [0]}, **past) == 0


@each_judge
def test_last_weeks_leave_ends_a_run_of_days_off(judge):
    rule = {"Rule": "Max in a row", "Value": 3, "Counting": "Days off"}
    past = {"History": history("Ada", [-6]), "Requests": leave("Ada", [-5, -4, -3, -2])}
    assert units(judge, rule, {"Ada": [1, 4]}, **past) == 0


@each_judge
def test_a_month_wraps_with_repeats(judge):
    # January 2026 has four Sundays.
    rule = {"Rule": "At most", "Value": 2, "Day": "Sun", "Per": "Month"}
    assert units(judge, rule, {"Ada": [6]}, Settings={"Repeats": "yes"}) == 2


@each_judge
def test_a_split_group_is_charged_once_in_a_cycle_of_ten_days(judge):
    rule = {"Rule": "All or none", "Day": "Sat, Sun", "Per": "Week"}
    assert units(judge, rule, {"Ada": [5]}, Settings={"Repeats": "yes", "Days": 10}) == 1
