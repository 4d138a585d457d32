"""Words in Day cells, Dates, Public holidays and joiners. Day 0 is Monday 5 January 2026."""

import datetime as dt
import subprocess
import sys

import pytest

import xlplanner
from tests.books import day, demand, problem_of, staff
from xlplanner.model import InputError
from xlplanner.workbook.inputs.declare import CellError
from xlplanner.workbook.inputs.public_holidays import parse_region

SHOP = {"Staff": staff("Ana"), "Demand": [demand("Every day", 9, 17, Till=1)]}


def days_off(cell, Settings=None, **sheets):
    """The days of four weeks that a request's Day cell means."""
    requests = [{"Name": "Ana", "Day": cell, "Request": "Prefer off"}]
    settings = {"Days": 28} | (Settings or {})
    return [
        r.day for r in problem_of(Settings=settings, Requests=requests, **SHOP | sheets).requests
    ]


@pytest.mark.parametrize(
    ("cell", "days"),
    [
        ("First Monday", [0]),
        ("First Sunday", [27]),
        ("2nd Thu", [3]),
        ("Third Friday, Fourth Friday", [11, 18]),
        ("last Friday of the month", [25]),
        ("Even weeks", [*range(7), *range(14, 21)]),
        ("Odd weeks", [*range(7, 14), *range(21, 28)]),
        ("Last Saturday, Tue, 2026-01-07", [1, 2, 8, 15, 22, 26]),
    ],
)
def test_days_that_come_round(cell, days):
    assert days_off(cell) == days


def test_names_from_dates():
    dates = [
        {"Name": "Term 1", "Day": day(3), "Until": day(8), "Only on": "Mon-Fri"},
        {"Name": "term 1", "Day": day(20)},
        {"Name": "Stock and sale", "Day": f"{day(1)}, {day(2)}"},
    ]
    assert days_off("TERM 1", Dates=dates) == [3, 4, 7, 8, 20]
    assert days_off("Stock and sale, First Monday", Dates=dates) == [0, 1, 2]
    with pytest.raises(InputError, match='Did you mean "Term 1"'):
        days_off("Trem 1", Dates=dates)
    with pytest.raises(InputError, match="already means"):
        days_off("Mon", Dates=[{"Name": "Weekend", "Day": day(1)}])
    with pytest.raises(InputError, match="Until is before Day"):
        days_off("Mon", Dates=[{"Name": "Sale", "Day": day(1), "Until": day(0)}])


def test_holidays_come_from_the_setting_and_from_dates():
    bavaria, own = {"Public holidays": "DE-BY"}, [{"Name": "Holidays", "Day": day(9)}]
    assert days_off("Holidays", bavaria) == [1]  # Epiphany
    assert days_off("Holidays", {"Public holidays": "Germany"}) == []
    assert days_off("Public holidays", bavaria, Dates=own) == [1, 9]
    assert days_off("Holidays", Dates=own) == [9]
    with pytest.raises(InputError, match="Public holidays on Settings"):
        days_off("Holidays")


@pytest.mark.parametrize(
    ("cell", "region"),
    [
        ("GB", ("GB", None)),
        ("united kingdom", ("GB", None)),
        ("GB-SCT", ("GB", "SCT")),
        ("Scotland", ("GB", "SCT")),
        ("US, California", ("US", "CA")),
        ("United States (New York)", ("US", "NY")),
        ("Bayern, Germany", ("DE", "BY")),
        ("CA", ("CA", None)),
        ("Guinea-Bissau", ("GW", None)),
    ],
)
def test_regions(cell, region):
    assert parse_region(cell) == region


@pytest.mark.parametrize(
    ("cell", "said"), [("Germny", '"DE"'), ("GB-XX", "GB-SCT"), (3, "country")]
)
def test_unknown_regions(cell, said):
    with pytest.raises(CellError, match=said):
        parse_region(cell)


def test_the_holidays_package_is_not_imported_unless_asked_for():
    code = "import sys, xlplanner.workbook.inputs.problem; sys.exit('holidays' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_a_name_replaces_weekday_rows_and_does_not_set_the_period():
    rows = [demand(f"{day(0)} to {day(2)}", 9, 10, Till=1), demand("Sale", 9, 10, Till=3)]
    dates = [{"Name": "Sale", "Day": f"{day(-20)}, {day(1)}"}]
    problem = xlplanner.read({"Staff": staff("Ana"), "Demand": rows, "Dates": dates})
    assert (problem.calendar.start, problem.calendar.days) == (day(0), 3)
    rows[0] = demand("Every day", 9, 17, Till=1)
    needed = problem_of(Staff=staff("Ana"), Demand=rows, Dates=dates).demand.needed
    assert needed.reshape(8, -1).sum(axis=1)[:3].tolist() == [32, 12, 32]


@pytest.mark.parametrize("title", ["Dates", "Date", "Key dates"])
@pytest.mark.parametrize(
    "row",
    [{"Name": "Sam", "Date": "in May"}, {"Name": "Sam", "Day": "?", "Cake": 1}, {"Event": "Fair"}],
)
def test_a_sheet_of_the_users_own_called_dates_is_left_alone(title, row):
    assert problem_of(**SHOP, **{title: [row]}).notes == ()


def test_night():
    assert problem_of(**SHOP).night == (180, 181)
    assert problem_of(Settings={"Night": dt.time(2)}, **SHOP).night == (120, 121)
    assert problem_of(Settings={"Night": "23:00-06:00"}, **SHOP).night == (1380, 1800)


def test_joiners_and_leavers():
    people = [{"Name": "Ana", "First day": day(0)}, {"Name": "Ben", "Last day": day(-3)}]
    problem = problem_of(**SHOP | {"Staff": people})
    assert [(p.first_day, p.last_day) for p in problem.people] == [(0, None), (None, -3)]
    with pytest.raises(InputError, match="Last day is before First day"):
        problem_of(**SHOP | {"Staff": [people[0] | people[1]]})
