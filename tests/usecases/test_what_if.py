"""What if, on a café whose figures can be worked out by hand."""

import pytest
from openpyxl import load_workbook

from tests.books import book, demand, staff
from tests.commands import add_row, as_json, run
from tests.packages import complaints
from tests.plans import NAMED, needing
from tests.results import values
from xlplanner.workbook.differences import differences
from xlplanner.workbook.sources import load

pytestmark = pytest.mark.usefixtures("without_proofs")
QUICK = ("--budget", 30, "--workers", 1)


def cafe(folder, name="cafe.xlsx"):
    """Ada alone, for six of the seven days, with overtime past 40 hours and a wish for Monday."""
    sheets = {
        "Staff": staff("Ada", **{"Hourly cost": 10, "Max days": 6}),
        "Requests": [
            {"Name": "Ada", "Day": "Mon", "Request": "Prefer off"},
            {"Name": "Ada", "Day": "Sun", "Request": "Unavailable"},
        ],
        "Pay": [{"Over": 40, "Per": "Week", "Times": 1.5}],
    }
    return book(folder, name, **needing(NAMED, {"Every day": 1}, {"Currency": "£"}, **sheets))


def test_one_more_hire(tmp_path):
    original = cafe(tmp_path)
    content = original.read_bytes()
    copy = tmp_path / "cafe what if.xlsx"
    assert as_json("what-if", original) == {"copy": str(copy)}
    add_row(copy, "Staff", {"Name": "Bo", "Hourly cost": 12, "Max days": 2})
    add_row(copy, "Requests", {"Name": "Bo", "Day": "Mon", "Request": "Work"})

    found = as_json("what-if", copy, *QUICK)
    keys = "cover", "wage_bill", "overtime_hours", "wishes_met"
    assert [found["before"][key] for key in keys] == [0.857, 40 * 10 + 8 * 15, 8, 0]
    assert [found["after"][key] for key in keys] == [1, 40 * 10 + 16 * 12, 0, 1]
    assert original.read_bytes() == content

    result = load_workbook(found["workbook"])
    assert result.active.title == "What if" and not complaints(found["workbook"])
    rows = values(result["What if"])
    assert ["Wage bill", "£520.00", "£592.00", "+£72.00"] in rows
    assert ["Staff, cell A3", "Added: Bo, Hourly cost 12, Max days 2.", None, None] in rows
    assert values(result["Both rosters"], 4)[:2] == [
        ["Ada", "As it is", *"DDDDDD", None, "48"],
        [None, "What if", "off", *"DDDDD", None, "40"],
    ]
    assert "wages are £72.00 higher" in (tmp_path / "cafe what if.roster.html").read_text("utf-8")


def test_a_roster_that_is_there_is_compared_as_it_stands_and_is_not_written_over(tmp_path):
    plan = cafe(tmp_path)
    run("solve", plan, *QUICK, code=3)
    solved = tmp_path / "cafe.roster.xlsx"
    content = solved.read_bytes()
    add_row(plan, "Settings", {"Setting": "Budget per week", "Value": 500})
    said = run("what-if", solved, plan, *QUICK, code=3).stdout
    assert "over budget from £0.00 to £20.00" in said and "already had" in said
    assert solved.read_bytes() == content


def test_a_mistake_in_the_original_says_which_workbook_it_is_in(tmp_path):
    broken = cafe(tmp_path, "old.xlsx")
    add_row(broken, "Staff", {"Name": "Bo", "Max days": "lots"})
    assert "In old.xlsx: Staff, cell C3" in run("what-if", broken, cafe(tmp_path), code=2).stderr


def test_what_was_changed_is_said_in_words_but_never_a_date_of_birth(tmp_path):
    week = [demand("Mon-Sat", 9, 17, Till=1)]
    people = [{"Name": "Ada", "Max hours": 30, "DOB": "2001-02-03"}, {"Name": "Bo"}]
    old = book(tmp_path, "a.xlsx", Staff=people, Demand=week)
    people = [{"Name": "Ada", "Max hours": 35, "DOB": "2001-03-02"}]
    week = [*week, demand("Sun", 10, 14, Till=2)]
    new = book(tmp_path, "b.xlsx", Staff=people, Demand=week, Settings={"Days": 14})
    assert [(str(place), words) for words, place in differences(load(old), load(new))] == [
        ("Settings, cell A3", "Days: from 7 to 14."),
        ("Staff, cell A2", "Ada: Max hours from 30 to 35; DOB changed."),
        ("Staff", "Removed: Bo."),
        ("Demand, cell A3", "Added: Sun, From 10, To 14, Till 2."),
    ]
