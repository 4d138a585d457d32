"""Pay and Working time through real workbooks and the command line."""

import csv
import datetime as dt
import zipfile

import pytest
from openpyxl import load_workbook

import xlplanner
from tests.books import book, day, problem_of, staff
from tests.commands import as_json, roster, run, type_over
from tests.plans import DAYS_OFF, FLEXIBLE, NAMED, needing
from xlplanner.model import InputError
from xlplanner.model.words import money
from xlplanner.workbook.results.overview import render_overview

BORN = dt.date(2008, 7, 19)
PEOPLE = [
    {"Name": "Ada", "Hourly cost": 17.35},
    {"Name": "Bo", "Hourly cost": 13.13},
    {"Name": "Cy", "Hourly cost": 9.99, "Date of birth": BORN},
]
PAY = [{"Over": 21.2, "Per": "Week", "Times": "133%"}, {"Day": "Sun", "Extra per shift": 7.77}]


def table(path, title):
    """The rows beneath the headings, by heading. A group's name goes before each of its own."""
    rows = list(load_workbook(path)[title].values)
    at = next(
        at for at, row in enumerate(rows) if row[0] in ("Name", "Week from", "In plain words")
    )
    group, heads = "", []
    for above, head in zip(rows[at - 1], rows[at], strict=True):
        group = above or group
        heads.append(f"{head} {group}" if head in ("Plain", "Overtime", "Premium") else head)
    return [dict(zip(heads, row, strict=True)) for row in rows[at + 1 :]]


def test_every_account_of_the_bill_agrees_to_the_cent_and_no_birthday_is_shared(tmp_path):
    settings = {"Start date": day(2), "Days": 12, "Currency": "EUR", "Budget per week": 900}
    settings |= {"Working time": "Great Britain"}
    sales = [{"Day": "Every day", "From": "09:00", "To": "17:00", "Sales": 1000}]
    sheets = needing(NAMED, {"Every day": 2}, settings, Staff=PEOPLE, Pay=PAY, Forecast=sales)
    bill = as_json("solve", book(tmp_path, **sheets), "--budget", 30)["wage_bill"]
    result = tmp_path / "plan.roster.xlsx"
    run("share", result, "--out", tmp_path / "shared")
    with (tmp_path / "shared/payroll/Hours.csv").open(encoding="utf-8-sig") as file:
        payroll = list(csv.DictReader(file))
    hours, weeks = table(result, "Hours"), table(result, "Wage bill")
    report = (tmp_path / "plan.roster.html").read_text(encoding="utf-8")
    summary = str(list(load_workbook(result)["Summary"].values))
    for part in "Plain", "Overtime", "Premium":
        wanted = pytest.approx(bill[part.lower()], abs=1e-6)
        assert bill[part.lower()] > 0
        assert sum(float(row[f"{part} pay"]) for row in payroll) == wanted
        for rows in hours, weeks:
            assert sum(row[f"{part} Pay"] for row in rows[:-1]) == wanted == rows[-1][f"{part} Pay"]
        assert all(money(bill[part.lower()], "€") in text for text in (report, summary))
    assert sum(float(row["Cost"]) for row in payroll) == pytest.approx(bill["total"], abs=1e-6)
    assert [(w["Budget"], w["Sales"]) for w in weeks] == [
        (642.86, 5000),
        (900, 7000),
        (1542.86, 12000),
    ]

    for path in (path for path in (tmp_path / "shared").rglob("*") if path.is_file()):
        content = path.read_bytes()
        if path.suffix == ".xlsx":
            with zipfile.ZipFile(path) as parts:
                content = b"".join(
                    parts.read(n) for n in parts.namelist() if "sheet" in n or "Str" in n
                )
        serial = str((BORN - dt.date(1899, 12, 30)).days)
        assert not any(
            word.encode() in content for word in ("2008-07", "19 Jul", serial, "Young")
        ), path


def test_check_judges_a_roster_made_by_hand_and_says_how_much_was_known(tmp_path):
    shifts = [{"Shift": "E", "Time": "06:00-14:00"}, {"Shift": "L", "Time": "14:00-22:00"}]
    sheets = {"Settings": {"Working time": "Germany"}, "Staff": staff("Ada"), "Shifts": shifts}
    path = book(tmp_path, **sheets, Cover=[{"Day": "Mon", "Shift": "L", "Min": 1}])
    workbook = load_workbook(path)
    for row in ["Name", *map(day, range(7))], ["Ada", "L", "E"]:
        (workbook["Roster"] if "Roster" in workbook else workbook.create_sheet("Roster")).append(
            row
        )
    workbook.save(path)
    found = as_json("check", path, code=3)
    assert [problem["message"] for problem in found["problems"]] == [
        "Ada has 8 hours of rest before starting on Tue 6 Jan; "
        "Daily rest (Germany: ArbZG § 5) says at least 11."
    ]
    rows = {
        row["In plain words"].split(":")[0]: row
        for row in table(found["workbook"], "Rules applied")
    }
    assert rows["Weekly max"]["Known"] == "1 of 24 weeks"
    assert rows["Sundays and holidays"]["Kept?"] == "Not checked"
    assert "2026" in rows["Source"]["In plain words"]


UNION = [
    {"Name": "Short weeks", "Rule": "At most", "Value": 3, "Per": "Week", "Article": "clause 7"},
    {"Name": "Long days", "Rule": "Overtime", "Over": 6, "Per": "Day", "Times": 2},
]


def test_a_set_of_one_s_own_is_inherited_like_any_limit_and_goes_with_detail(tmp_path):
    people = [{"Name": "Ada", "Contract": "Member", "Date of birth": BORN}, {"Name": "Bo"}]
    people.append({"Name": "Cy", "Contract": "Member", "Working time": "none"})
    contracts = [{"Contract": "Member", "Working time": "Our union, Germany"}]
    sheets = needing(DAYS_OFF, {"Mon-Fri": 2}, Staff=people, Contracts=contracts, Pay=PAY)
    path = book(tmp_path, **sheets, **{"Our union": UNION})
    run("solve", path, "--budget", 10)
    run("detail", tmp_path / "plan.roster.xlsx", "--from", day(0), "--out", tmp_path / "week.xlsx")
    workbook = load_workbook(tmp_path / "week.xlsx")
    workbook["Demand"].append(["Mon", "09:00", "17:00", 1])
    workbook.save(tmp_path / "week.xlsx")
    for problem in map(xlplanner.read, (path, tmp_path / "week.xlsx")):
        bound = {(rule.law.name, rule.people) for rule in problem.rules}
        assert {("Short weeks", ("Ada",)), ("Young daily max", ("Ada",))} < bound
        assert (len(problem.pay.rules), {name for _, names in bound for name in names}) == (
            3,
            {"Ada"},
        )


@pytest.mark.parametrize(
    ("settings", "sheets", "place", "said"),
    [
        ({"Working time": "Germny"}, {}, "Settings, cell B4", 'Did you mean "Germany"?'),
        (
            {},
            {"Staff": staff("Ada", **{"Working time": "Spain"})},
            "Staff, cell B2",
            "not a working-time set",
        ),
        (
            {"Working time": "GB", "Working time except": "Weekly"},
            {},
            "Settings, cell B5",
            "Weekly max",
        ),
        (
            {"Working time": "GB"},
            {"Staff": staff("Ada", DOB="soon")},
            "Staff, cell B2",
            "1998-05-17",
        ),
        ({}, {"Pay": [{"Over": 8, "Per": "Day"}]}, "Pay, cell A2", "pays nothing"),
        ({}, {"Pay": [{"Times": 0.5}]}, "Pay, cell A2", "1 or more"),
        ({}, {"Pay": [{"Per": "Week", "Times": 2}]}, "Pay, cell A2", "Per needs Over"),
        (
            {},
            {"Pay": [{"Per": "any 7 days", "Over": 9, "Times": 2}]},
            "Pay, cell A2",
            "do not overlap",
        ),
        ({}, {"Pay": [{"Times": 2, "Unless": "x"}]}, "Pay, cell B1", "is not known"),
        ({"Currency": '"&A1'}, {}, "Settings, cell B4", "such as £"),
    ],
)
def test_bad_input_is_named_at_its_cell(settings, sheets, place, said):
    with pytest.raises(InputError) as error:
        problem_of(**needing(NAMED, {"Mon": 1}, settings, Staff=staff("Ada")) | sheets)
    (found,) = error.value.problems
    assert (str(found.place), said in found.message) == (place, True), found.message


def test_columns_and_a_sheet_of_the_user_s_own_with_these_names_still_open():
    people = staff("Ada", **{"Working time": "Full time", "Date of birth": "spring"})
    own = [{"Name": "Ada", "Month": "May", "Net": 1500}]
    problem = problem_of(**needing(NAMED, {"Mon": 1}, Staff=people, Pay=own))
    assert not problem.has_rules
    assert {note.place.sheet for note in problem.notes} == {"Staff", "Pay"}


def test_a_replan_and_the_next_period_keep_to_the_set_and_count_its_average_on(tmp_path):
    settings = {"Start date": day(2), "Working time": "Netherlands", "Budget per week": 2000}
    sheets = needing(FLEXIBLE, {"Every day": 1}, settings | {"Interval": 30}, Staff=PEOPLE, Pay=PAY)
    result = tmp_path / "plan.roster.xlsx"
    run("solve", book(tmp_path, **sheets), "--budget", 10, code=None)
    type_over(result, {next(iter(roster(result))): "sick"})
    found = as_json("replan", result, "--from", day(2), "--budget", 10, code=None)
    assert "working_time" not in {problem["rule"] for problem in found["problems"]}
    run("next", result, "--out", tmp_path / "next.xlsx")
    said = table(as_json("check", tmp_path / "next.xlsx", code=None)["workbook"], "Rules applied")
    known = {row["In plain words"].split(":")[0]: row["Known"] for row in said}
    assert known["Weekly max"] == "2 of 16 weeks"


def test_sites_with_different_currencies_are_not_added_up(tmp_path):
    def total(*currencies):
        site = {"status": "good", "problems": [], "cost": 10.0, "hours": 1, "shifts": 1}
        sites = [site | {"file": c, "wage_bill": {"currency": c}} for c in currencies]
        cell = render_overview(sites, tmp_path)["Overview"]["F6"]
        return cell.value, cell.number_format

    assert total("€", "€") == (20, '"€"#,##0.00')
    assert total("€", "£")[0] is None
