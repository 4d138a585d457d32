"""The files for Teams Shifts and Deputy, from invented rosters typed into a workbook."""

import csv
import datetime as dt
from dataclasses import replace

import pytest
from openpyxl import load_workbook

import xlplanner
from tests.books import book, day, demand
from tests.results import AWKWARD, days_off, pair, shift, shop
from xlplanner.model import BreakRule, ShiftShape
from xlplanner.report.share import share
from xlplanner.usecases.outputs import sharing_advice

STAFF = [
    {"Name": "Ada van Lee", "Email": "ada@example.org", "Groups": "Kitchen", "Hourly cost": 12.34},
    {"Name": "Bo", "Hourly cost": 12.34},
]


def deputy(folder):
    with (folder / "imports" / "Deputy.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def teams(folder):
    header, *rows = load_workbook(folder / "imports" / "Teams Shifts.xlsx")["Shifts"].values
    return [dict(zip(header, row, strict=True)) for row in rows]


def picked(rows, *columns):
    return [tuple(row[column] for column in columns) for row in rows]


def shared(folder, ada, bo, **sheets):
    roster = [{"Name": "Ada van Lee"} | dict(zip(map(day, range(7)), ada, strict=False))]
    roster += [{"Name": "Bo", day(0): bo}]
    result = xlplanner.check(book(folder, Staff=STAFF, Roster=roster, **sheets))
    share(result, folder)
    return sharing_advice(result, folder)


def test_named_split_and_on_call_duties(tmp_path):
    advice = shared(
        tmp_path,
        ["Night", "off", "Split", "Day + Standby", "Admin"],
        "Standby",
        Settings={"Title": "March", "Deputy location": "Alder Inn"},
        Shifts=[
            {"Shift": "Night", "Time": "22:00-06:00", "Hours": 7.25},
            {"Shift": "Split", "Time": "10:00-14:00, 17:00-24:00", "Hours": 10.5},
            {"Shift": "Day", "Time": "09:00-17:00"},
            {"Shift": "Admin", "Hours": 8},
            {"Shift": "Standby", "Time": "08:00-08:00", "On call": "yes"},
        ],
        Cover=[{"Day": "Mon", "Shift": "Night", "Min": 1}],
    )
    when = "Start Date", "Start Time", "End Date", "End Time"
    assert picked(teams(tmp_path), "Custom Label", *when, "Unpaid Break (minutes)") == [
        ("Night", "01/05/2026", "22:00", "01/06/2026", "06:00", 45),
        ("Split", "01/07/2026", "10:00", "01/07/2026", "14:00", 0),
        ("Split", "01/07/2026", "17:00", "01/08/2026", "00:00", 30),
        ("Standby", "01/08/2026", "08:00", "01/08/2026", "09:00", 0),
        ("Day", "01/08/2026", "09:00", "01/08/2026", "17:00", 0),
        ("Standby", "01/08/2026", "17:00", "01/09/2026", "08:00", 0),
        ("Standby", "01/05/2026", "08:00", "01/06/2026", "08:00", 0),
    ]
    first, *_, last = picked(teams(tmp_path), "Member", "Work Email", "Group", "Notes", "Shared")
    assert first == ("Ada van Lee", "ada@example.org", "Kitchen", None, "2. Not Shared")
    assert last == ("Bo", None, "March", "On call", "2. Not Shared")
    assert len(deputy(tmp_path)) == 7
    assert {column: value for column, value in deputy(tmp_path)[0].items() if value} == {
        "First Name": "Ada", "Last Name": "van Lee", "Email": "ada@example.org",
        "Start Date": "2026-01-05", "Start Time": "22:00:00",
        "End Date": "2026-01-06", "End Time": "06:00:00", "Location": "Alder Inn", "Area": "Night",
        "Meal Break (Mins)": "45", "Published": "No", "Open": "No",
    }  # fmt: skip
    assert all(said in advice for said in ("cannot find Bo", "1 shift without", "month first"))
    assert (tmp_path / "staff" / "calendars" / "Bo.ics").read_text("utf-8").count("Standby")


def test_a_flexible_split_shift_with_the_day_first(tmp_path):
    shared(
        tmp_path,
        ["10:00-14:00, 17:00-22:00 Till"],
        "off",
        Settings={"Max shifts per day": 2, "Date order": "Day first"},
        Demand=[demand("Mon", 10, 22, Till=1)],
    )
    assert picked(teams(tmp_path), "Start Date", "Start Time", "End Time", "Custom Label") == [
        ("05/01/2026", "10:00", "14:00", "Till"),
        ("05/01/2026", "17:00", "22:00", "Till"),
    ]


@pytest.mark.parametrize(("paid", "kind", "minutes"), [(False, "Meal", "30"), (True, "Rest", "0")])
def test_a_break_has_its_times(tmp_path, paid, kind, minutes):
    worked = shift("Ann", 0, 20, "Till", 23.75, "Lunch", 24.25, "Floor", 29)
    share(pair(worked, shape=ShiftShape(breaks=(BreakRule("Lunch", 30, paid=paid),))), tmp_path)
    (row,) = deputy(tmp_path)
    assert {column: value for column, value in row.items() if "Break" in column and value} == {
        "Meal Break (Mins)": minutes,
        f"{kind} Break Start Date": "2026-01-05", f"{kind} Break Start Time": "23:45:00",
        f"{kind} Break End Date": "2026-01-06", f"{kind} Break End Time": "00:15:00",
    }  # fmt: skip
    assert row["Area"] == "Floor" and "20:00-23:45 Till" in row["Comment"]


def test_any_text_stays_text_and_the_hours_are_the_checkers(tmp_path):
    result = shop(AWKWARD, 3)
    people = tuple(replace(p, email="=cmd@example.org") for p in result.problem.people)
    share(replace(result, problem=replace(result.problem, people=people, title="@A1")), tmp_path)
    sheet = load_workbook(tmp_path / "imports" / "Teams Shifts.xlsx").active
    assert {cell.data_type for row in sheet.rows for cell in row} == {"s", "n"}
    assert picked(teams(tmp_path), "Member", "Work Email")[0] == ("=1+1", "=cmd@example.org")
    rows = deputy(tmp_path)
    assert not any(cell.startswith(tuple("=+-@")) for row in rows for cell in row.values())

    def moment(row, end):
        return dt.datetime.fromisoformat(f"{row[f'{end} Date']} {row[f'{end} Time']}")

    minutes = sum((moment(row, "End") - moment(row, "Start")).seconds // 60 for row in rows)
    minutes -= sum(int(row["Meal Break (Mins)"]) for row in rows)
    assert minutes == sum(tally.minutes for tally in result.verdict.tallies.values())


def test_a_roster_without_times_leaves_nothing_to_import(tmp_path):
    share(days_off(1, 3), tmp_path)
    assert not (tmp_path / "imports").exists()
    share(pair(shift("Ann", 0, 9, "Till", 17)), tmp_path)
    share(days_off(1, 3), tmp_path)
    assert deputy(tmp_path) == teams(tmp_path) == []
