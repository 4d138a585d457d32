"""Which shortfalls are proved, the rows behind them, and what it would take to close them."""

import json

import openpyxl
import pytest

import xlplanner
from tests.books import book, day, problem_of, staff
from tests.plans import DAYS_OFF, FLEXIBLE, NAMED, needing
from xlplanner.usecases.json_records import result_record

ROSTERS = pytest.mark.parametrize("plan", [NAMED, FLEXIBLE])


def solved(**sheets):
    return xlplanner.solve(problem_of(**sheets), budget=200)


def cells(finding):
    return {(row.place.sheet, row.place.cell) for row in finding.conflict}


def proposals(result):
    return {title: [step.words for step in steps] for title, steps in result.verdict.proposals}


def two_on_leave(plan):
    """Wednesday needs two of three. Cy's Friday and the weekly limit play no part."""
    requests = [
        {"Name": "Cy", "Day": day(4), "Request": "Unavailable"},
        {"Name": "Ada", "Day": day(2), "Request": "Leave"},
        {"Name": "Bo", "Day": day(2), "Request": "Leave"},
    ]
    settings, people = {"Max hours per week": 40}, staff("Ada", "Bo", "Cy")
    return needing(plan, {"Mon": 1, "Wed": 2, "Fri": 2}, settings, Staff=people, Requests=requests)


@ROSTERS
def test_a_proved_shortfall_names_only_the_rows_that_clash(plan):
    (found,) = solved(**two_on_leave(plan)).problems
    assert found.unavoidable
    need = "Cover" if plan == NAMED else "Demand"
    assert cells(found) == {(need, "A3"), ("Requests", "A3"), ("Requests", "A4")}


@ROSTERS
def test_too_few_hours_take_just_the_hours_that_are_missing(plan):
    people = staff("Ada", "Bo", **{"Max hours per week": 24})
    result = solved(**needing(plan, {"Every day": 1}, Staff=people))
    assert all(found.unavoidable for found in result.problems)
    assert {sheet for sheet, _ in cells(result.problems[0])} - {"Cover", "Demand"} == {"Staff"}
    found = proposals(result)
    (step,) = found["Extra hours: 8 hours in all, for 1 person"]
    assert step.startswith("Raise Max hours per week from 24 to 32 for ")
    assert found["New people: 1"] == ["Add 1 person."]


def test_new_people_are_given_the_group_that_is_needed_and_the_smallest_contract_that_will_do():
    sheets = needing(NAMED, {"Mon-Fri": 1})
    sheets["Cover"].append({"Day": "Mon-Fri", "Shift": "D", "Group": "Senior", "Min": 1})
    contracts = [
        {"Contract": "Full time", "Max hours per week": 32},
        {"Contract": "Casual", "Max hours per week": 8},
    ]
    people = staff("Ada", Contract="Full time", Groups="Senior") + staff("Bo", Contract="Casual")
    found = proposals(solved(**sheets, Staff=people, Contracts=contracts))
    assert found["New people: 1"] == ["Add 1 person on the Casual contract, in Senior."]


def test_new_people_are_given_the_skill_that_is_needed():
    sheets = needing(FLEXIBLE, {"Mon": 1})
    sheets["Demand"][0]["Till"] = 1
    result = solved(**sheets, Staff=staff("Ada", "Bo", Skills="Desk"))
    assert cells(result.problems[0]) == {("Demand", "A2"), ("Skills", None)}
    assert proposals(result) == {"New people: 1": ["Add 1 person who can work Till."]}


@pytest.mark.parametrize("plan", [NAMED, FLEXIBLE, DAYS_OFF])
def test_a_minimum_that_cannot_be_reached_is_lowered_as_little_as_can_be(plan):
    people = staff("Ada", **{"Min hours": 40, "Max days": 4})
    result = solved(**needing(plan, {"Mon-Thu": 1, "Fri": int(plan == DAYS_OFF)}, Staff=people))
    (found,) = result.problems
    assert found.unavoidable
    assert cells(found) == {("Staff", "B2"), ("Staff", "C2")}
    assert proposals(result) == {"Eased limits": ["Raise Max days from 4 to 5 for Ada."]}


def test_a_gap_that_could_be_closed_is_never_called_unavoidable():
    problem = problem_of(**needing(FLEXIBLE, {"Every day": 1}, Staff=staff("Ada", "Bo")))
    result = xlplanner.solve(problem, method="exact", stop=lambda: True)
    assert {found.unavoidable for found in result.problems} == {False}


def test_the_sheet_the_report_and_the_json_all_say_so(tmp_path):
    path = book(tmp_path, **two_on_leave(NAMED))
    result = xlplanner.solve(path, budget=50)
    written = xlplanner.write(result, tmp_path / "out.xlsx", path)
    rows = list(openpyxl.load_workbook(written)["Problems"].iter_rows())
    links = {cell.hyperlink.location for row in rows for cell in row if cell.hyperlink}
    assert {"'Requests'!A3", "'Requests'!A4", "'Cover'!A3"} <= links
    page = written.with_suffix(".html").read_text(encoding="utf-8")
    for text in page, " ".join(str(cell.value) for row in rows for cell in row):
        for words in "Proved unavoidable", "These 3 cannot all hold", "What would it take?":
            assert words in text
    record = json.loads(json.dumps(result_record(result)))
    assert record["problems"][0]["unavoidable"] is True
    assert {"message": "Leave for Bo", "sheet": "Requests", "cell": "A4"} in record["problems"][0][
        "conflict"
    ]
    assert record["proposals"][0]["title"] == "New people: 1"
