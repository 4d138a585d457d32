import datetime as dt
import zipfile
from collections import Counter
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl.utils.escape import unescape

from tests.books import MONDAY, book, day
from tests.packages import complaints
from tests.results import (
    AWKWARD,
    KINDS,
    days_off,
    judged,
    pair,
    saved,
    shift,
    shifts_plan,
    shop,
    values,
    ward,
)
from xlplanner import report
from xlplanner.model import HOUR, Calendar, Contract, Finding, Place, Request, RequestKind, Roster
from xlplanner.model.edits import ByHand
from xlplanner.model.standins import Offer, Standins
from xlplanner.workbook.inputs import read_sheets
from xlplanner.workbook.package import save
from xlplanner.workbook.results import (
    SHEETS,
    render,
    render_problems,
    render_required,
    render_standins,
)
from xlplanner.workbook.sources import load


def at(number, hour=0):
    return dt.datetime.combine(day(number), dt.time()) + dt.timedelta(hours=hour)


@pytest.mark.parametrize(
    ("make", "middle"),
    [
        (shop, ["Roster", "Timeline", "Coverage", "Hours"]),
        (ward, ["Roster", "Timeline", "Coverage", "Hours"]),
        (days_off, ["Roster", "Coverage", "Hours"]),
        (shifts_plan, ["Shift plan", "Break plan", "Timeline", "Coverage"]),
    ],
)
def test_each_plan_has_its_sheets_and_opens_on_the_plan(make, middle):
    workbook = saved(render(make()))
    assert workbook.sheetnames == ["Summary", *middle, "Problems", "Assignments"]
    assert [sheet.title for sheet in workbook if sheet.sheet_view.tabSelected] == middle[:1]
    assert workbook["Coverage"]._charts


@pytest.mark.parametrize("make", KINDS)
def test_a_plan_in_which_nobody_works_is_shown_too(make):
    result = judged(make().problem, ())
    assert len(values(saved(render(result))["Assignments"])) == 1
    assert "in 0 " in report.render(result)


@pytest.mark.parametrize("make", KINDS)
def test_renamed_sheets_are_linked_by_their_new_names_and_charts_keep_to_their_own(make):
    names = {name: f"{name}'s (2)" for name in SHEETS}
    workbook = saved(render(make(), "my plan #2.html", names))
    links = [c.hyperlink for sheet in workbook for row in sheet for c in row if c.hyperlink]
    assert [link.target for link in links if link.target] == ["my%20plan%20%232.html"]
    linked = {link.location.rpartition("!")[0] for link in links if link.location}
    assert linked == {"'" + title.replace("'", "''") + "'" for title in workbook.sheetnames[1:]}
    for sheet in workbook:
        for series in (s for chart in sheet._charts for s in chart.series):
            assert series.val.numRef.f.replace("''", "'").startswith(f"'{sheet.title}'!")


@pytest.mark.parametrize("make", [shop, ward])
def test_the_file_keeps_to_the_open_xml_schema(make, tmp_path):
    result = make(3, 2)
    result = judged(replace(result.problem, published=Roster()), result.roster.shifts)
    assert not complaints(save(None, tmp_path / "out.xlsx", lambda _: render(result, "plan.html")))


def test_assignments_record_each_stretch_in_real_hours_across_a_clock_change():
    calendar = Calendar(dt.date(2026, 3, 28), 1, time_zone="Europe/London")
    night = shift("Ann", 0, 22, "Till", 27, "Lunch", 27.5, "Floor", 29.75, "Handover", 30)
    rows = values(saved(render(pair(night, calendar=calendar)))["Assignments"])
    assert rows[0] == ["Name", "Date", "Shift", "Start", "End", "Kind", "Activity", "Hours"]
    eve = dt.datetime(2026, 3, 28)
    assert rows[1][:5] == ["Ann", eve, None, eve.replace(hour=22), eve.replace(day=29, hour=3)]
    assert [row[5:] for row in rows[1:]] == [
        ["Work", "Till", 4],  # the clocks go from 01:00 to 02:00
        ["Break", "Lunch", 0.5],
        ["Work", "Floor", 2.25],
        ["Handover", None, 0.25],
    ]


@settings(max_examples=5)
@given(st.integers(1, 6), st.integers(1, 10), st.integers(0, 99))
def test_hours_add_up_to_the_work_in_assignments(people, days, seed):
    workbook, worked = saved(render(shop(people, days, seed))), Counter()
    for name, _, _, start, end, kind, *_ in values(workbook["Assignments"], 2):
        worked[name] += (end - start) / dt.timedelta(hours=1) * (kind == "Work")
    header, *rows, total = values(workbook["Hours"], 4)
    column = header.index("Worked")
    assert +Counter({row[0]: row[column] for row in rows}) == worked
    assert total[column] == worked.total()


def test_hours_stand_against_the_contract_with_leave_counted():
    leave = Request("Ann", RequestKind.LEAVE, 1, minutes=4 * HOUR)
    contract = Contract("Short", 10 * HOUR, 20 * HOUR)
    result = pair(shift("Ann", 5, 22, "Till", 30), days=7, contract=contract, requests=(leave,))
    sheet = saved(render(result))["Hours"]
    header, ann, bob, _ = values(sheet, 4)
    assert dict(zip(header, ann, strict=True)) == {
        "Name": "Ann", "Type": "Short", "A week": "10 to 20 h", "5 Jan": 12, "Worked": 8,
        "Leave": 4, "In all": 12, "Shifts": 1, "Weekends": 1, "Nights": 1, "Cost": 80,
    }  # fmt: skip
    assert bob[3] == 0 and "▼" in sheet["D6"].number_format
    assert "▼" not in sheet["D5"].number_format


def test_coverage_and_timeline_set_present_against_needed():
    # Two are needed from 9 to 11. Ann is there alone, and stays an hour longer.
    calendar = Calendar(MONDAY, 1, interval=60)
    result = pair(shift("Ann", 0, 9, "Till", 12), calendar=calendar, demand=[("Till", 0, 9, 11, 2)])
    workbook = saved(render(result))
    rows = values(workbook["Coverage"])
    top = [row[0] for row in rows].index("Till")
    assert [row[:5] for row in rows[top : top + 3]] == [
        ["Till", None, "09:00", "10:00", "11:00"],
        [None, "needed", 2, 2, 0],
        ["Mon 5 Jan", "present", 1, 1, 1],
    ]
    assert [cell.number_format[1] for cell in workbook["Coverage"][top + 3][2:5]] == list("▼▼▲")
    assert rows[0][-4:] == ["Covered", "Short", "Extra", "Needed"]
    assert [row[-4:] for row in rows[1:4]] == [[1, 1, 0, 2], [1, 1, 0, 2], [0, 0, 1, 0]]
    lanes = [row[:5] for row in values(workbook["Timeline"]) if row[1]]
    assert lanes == [
        ["Ann", "09:00-12:00", "Till", None, None],
        ["Till", "needed", 2, None, 0],
        [None, "present", 1, None, 1],
    ]


def test_coverage_of_named_shifts_is_also_by_group():
    # On Monday only the second and third of three are on: one on Late, and one on Night.
    rows = values(saved(render(ward(3, 1)))["Coverage"])
    top = [row[0] for row in rows].index("Day")
    assert [group for group in rows[top - 1] if group] == [
        "Early",
        "Early: Senior",
        "Late",
        "Night",
    ]
    assert rows[top + 1][:9] == [at(0), "1 to 2", 0, 1, 0, "0 to 2", 1, "0 to 2", 1]


def test_shift_and_break_plans_count_the_people():
    lunches = (shift("", 0, 9, "Till", h, "Lunch", h + 0.5, "Till", 17) for h in (12, 13, 13))
    workbook = saved(render(judged(shifts_plan().problem, lunches)))
    assert [row[:5] for row in values(workbook["Shift plan"])[:3]] == [
        ["Date", "Activity", "Start", "End", "People"],
        [at(0), "Till", at(0, 9), at(0, 17), 3],
        [None] * 5,
    ]
    assert values(workbook["Break plan"], 2) == [
        [at(0), "Till", at(0, 12), at(0, 12.5), 1, "Lunch", "09:00-17:00"],
        [at(0), "Till", at(0, 13), at(0, 13.5), 2, "Lunch", "09:00-17:00"],
    ]


def test_required_has_demands_columns_and_the_service_expected(tmp_path):
    # 100 calls of 3 minutes in half an hour are 10 erlangs; 14 people answer 88.8% in 20 seconds.
    forecast = [{"Day": "Mon", "From": "9:00", "To": "9:30", "Activity": "Calls", "Volume": 100}]
    service = {"Handling time": 180, "Service level": 0.8, "Answer within": 20}
    service = [{"Activity": "Calls", "Model": "Erlang C", **service}]
    problem = read_sheets(load(book(tmp_path, Forecast=forecast, Service=service)))
    sheet = saved(render_required(problem))["Required"]
    header, row = values(sheet)[:2]
    assert header[:6] == ["Day", "From", "To", "Calls", "Calls volume", "Calls service level"]
    assert row[:6] == [at(0), dt.time(9), dt.time(9, 30), 14, 100, pytest.approx(0.888, abs=1e-3)]
    assert sheet["A3"].value is None and len(sheet._charts) == 1


def test_days_typed_by_hand_are_listed():
    typed = {("Bob", 1): ByHand("09:00-12:00 Till", "sick"), ("Ann", 0): ByHand()}
    sheet = saved(render(pair(shift("Ann", 0, 9, "Till", 17), by_hand=typed)))["Edits"]
    assert values(sheet, 3) == [
        ["Name", "Date", "Now", "Was"],
        ["Ann", at(0), "09:00-17:00 Till", "off"],
        ["Bob", at(1), "sick", "09:00-12:00 Till"],
    ]


def test_stand_ins_have_a_sheet_of_their_own():
    offer = Offer("Bob", None, 80, 0, 0)
    found = Standins(pair().problem, shift("Ann", 0, 9, "Till", 17), (offer,), (), {"Cy": "Away."})
    sheet = saved(render_standins(found))["Stand-ins"]
    assert [row[:3] for row in values(sheet, 4)] == [
        ["Bob", "Can take it", 80],
        ["Cy", "Cannot", None],
    ]


def test_input_errors_link_to_their_cells():
    findings = [Finding("x", "=Type a time.", place=Place("Jo's", "C7")), Finding("y", "No staff.")]
    sheet = saved(render_problems(findings, {"Problems": "Ours"}))["Ours"]
    assert values(sheet, 4) == [
        ["To correct", "=Type a time.", "Jo's, cell C7"],
        ["To correct", "No staff.", None],
    ]
    assert sheet["C4"].hyperlink.location == "'Jo''s'!C7"


@pytest.mark.parametrize("make", [shop, ward, days_off])
def test_any_name_stays_text(make, tmp_path):
    result = make(AWKWARD)
    result = replace(result, problem=replace(result.problem, title="=A1 &P \x01"))
    render(result).save(tmp_path / "out.xlsx")
    with zipfile.ZipFile(tmp_path / "out.xlsx") as package:
        assert not any(b"<f>" in package.read(p) for p in package.namelist() if "worksheets" in p)
    workbook = saved(render(result))
    for title in ("Roster", "Hours", "Assignments"):
        names = {unescape(c.value) for c in workbook[title]["A"] if c.data_type == "s"}
        assert names >= set(AWKWARD)
