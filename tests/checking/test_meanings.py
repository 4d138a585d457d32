"""Weeks, groups and wages, each on a workbook small enough to work out in the head."""

import csv
from dataclasses import replace

import pytest

import xlplanner
from tests import naive
from tests.books import book, day, staff, with_period
from tests.naive.cells import between
from tests.random_rosters import as_model
from xlplanner.checking import check
from xlplanner.model import Roster
from xlplanner.planning.detail import detailed
from xlplanner.planning.revising import judge
from xlplanner.planning.standins import find_standins
from xlplanner.report.payroll import payroll_csv
from xlplanner.usecases.tasks import Workbook
from xlplanner.views import coverage, grid, hours, standins, summary
from xlplanner.views.table import marked
from xlplanner.workbook.detail import write_detail
from xlplanner.workbook.sources.objects import as_cells

TIMES = {"D": ("09:00", "17:00"), "N": ("22:00", "06:00")}
WEDNESDAY = {"Start date": day(2)}
REPEATS = {"Repeats": "yes"}


def ward(**sheets):
    usual = {
        "Staff": staff("Ada", "Bo"),
        "Shifts": [{"Shift": name, "Start": a, "End": b} for name, (a, b) in TIMES.items()],
        "Cover": [{"Day": "Every day", "Shift": "D", "Min": 0}],
    }
    return with_period(**usual | sheets)


def works(name, shift, *days):
    return [
        {"Name": name, "Date": day(number), "Shift": shift, "Kind": "Work"}
        | dict(zip(("Start", "End"), between(day(number), *TIMES[shift]), strict=True))
        for number in days
    ]


def judged(sheets, rows):
    problem, roster = as_model(sheets, rows)
    return xlplanner.Result(problem, roster, check(problem, roster))


def ask(kind, when, start, end):
    return {"Name": "Ada", "Day": day(when), "Request": kind, "From": start, "To": end}


def leave(when):
    return {"Name": "Ada", "Day": day(when), "Request": "Leave", "Hours": 8}


def grouped(groups, **limits):
    """People in these groups, and Monday's Min and Max for each group."""
    return ward(
        Staff=[{"Name": name, "Groups": theirs} for name, theirs in groups.items()],
        Cover=[
            {"Day": "Mon", "Shift": "D", "Group": group, "Min": least, "Max": most}
            for group, (least, most) in limits.items()
        ],
    )


def column(table, title):
    at = [found.title for found in table.columns].index(title)
    return [marked(row[at]) for row in table.rows]


def test_the_last_night_cuts_into_a_wish_for_the_first_morning():
    sheets = ward(Settings=REPEATS, Requests=[ask("Prefer off", 0, "04:00", "10:00")])
    rows = works("Ada", "D", 0) + works("Ada", "N", 6)
    assert judged(sheets, rows).verdict.costs["Wishes"] == 20
    assert naive.judge(sheets, rows).costs["Wishes"] == 20


@pytest.mark.parametrize(("settings", "faults"), [(REPEATS, 0), ({}, 1)])
def test_available_times_join_across_the_wrap(settings, faults):
    offers = [ask("Available", 6, "20:00", "00:00"), ask("Available", 0, "00:00", "08:00")]
    sheets, rows = ward(Settings=settings, Requests=offers), works("Ada", "N", 6)
    assert len(judged(sheets, rows).problems) == len(naive.judge(sheets, rows).faults) == faults


@pytest.mark.parametrize(("present", "short"), [([], 2), (["Ada"], 1), (["Ada", "Bo"], 0)])
def test_coverage_adds_up_groups_that_share_nobody(present, short):
    sheets = grouped({"Ada": "Senior", "Bo": "Junior"}, Senior=(1, None), Junior=(1, None))
    shown = coverage.by_day(judged(sheets, [r for name in present for r in works(name, "D", 0)]))
    assert (shown.series.needed.sum(), shown.series.short.sum()) == (2, short)
    assert column(shown.table, "Needed")[0].value == 2


def test_a_week_that_wraps_is_shown_whole():
    sheets = ward(Settings=WEDNESDAY | REPEATS | {"Max hours per week": 16})
    result = judged(sheets, works("Ada", "D", 2, 3, 7))
    table = hours.hours(result)
    assert [found.title for found in table.columns if found.group == hours.WEEKS] == ["12 Jan"]
    assert column(table, "12 Jan")[0][:2] == (24, hours.OVER)
    days = grid.grid(judge(result.problem, result.roster)).rows[0].days
    assert [at for at, cell in enumerate(days) if cell.faults] == [1]  # Mon, Wed and then Thu


@pytest.mark.parametrize(("when", "notes"), [(0, []), (13, []), (14, ["outside_period"])])
def test_leave_is_called_outside_only_beyond_the_weeks_that_count_it(when, notes):
    problem = xlplanner.read(ward(Settings=WEDNESDAY, Requests=[leave(when)]))
    assert [note.rule for note in problem.notes] == notes


def days_off(**sheets):
    plan = ward(Workload=[{"Day": "Every day", "Till": 8}], **sheets)
    plan["Settings"]["Plan"] = "Days off"
    return plan


def test_detail_carries_leave_in_straddling_weeks_and_a_wage_of_nothing(tmp_path):
    wages = [{"Name": "Ada", "Hourly cost": 0}, {"Name": "Bo"}]
    sheets = days_off(Settings=WEDNESDAY, Staff=wages, Requests=[leave(0), leave(11), leave(12)])
    plan = xlplanner.read(sheets)
    write_detail(
        tmp_path / "weeks.xlsx", as_cells(sheets), plan, detailed(plan, Roster(), range(7))
    )
    weeks = Workbook.open(tmp_path / "weeks.xlsx").problem
    assert [weeks.minutes_outside("Ada", w) / 60 for w in weeks.calendar.contract_weeks] == [8, 16]
    assert [person.hourly_cost for person in weeks.people] == [0, None]


def test_the_first_week_of_a_repeating_plan_is_detailed_after_its_last_days():
    sheets = days_off(Settings=WEDNESDAY | REPEATS, Requests=[leave(7)])
    rows = [{"Name": "Ada", "Date": day(8), "Kind": "Work", "Hours": 6}]
    weeks = detailed(*as_model(sheets, rows), range(5))
    assert weeks.minutes_outside("Ada", weeks.calendar.contract_weeks[0]) == (8 + 6) * 60


WAGES = [{"Name": "Ada", "Hourly cost": 15}, {"Name": "Bo"}, {"Name": "Cy", "Hourly cost": 0}]


def test_a_blank_wage_among_others_is_noted_on_its_cell(tmp_path):
    (note,) = xlplanner.read(book(tmp_path, **ward(Staff=WAGES))).notes
    assert str(note.place) == "Staff, cell B3"
    assert "Bo has no Hourly cost" in note.message
    assert "as the dearest, at 15 an hour" in note.message
    assert not xlplanner.read(ward()).notes


def test_a_bill_that_lacks_a_wage_is_marked_incomplete():
    result = judged(ward(Staff=WAGES), [r for p in WAGES for r in works(p["Name"], "D", 0)])
    (bill,) = (f for f in summary.summary(result).figures if f.label == "Wage cost")
    assert (bill.value, bill.note) == (120, "incomplete: 1 wage missing")
    table = hours.hours(result)
    assert [cell.value for cell in column(table, "Cost")] == [120, None, 0]
    assert "incomplete: Staff has no Hourly cost for Bo" in table.note
    payroll = csv.DictReader(payroll_csv(result).decode("utf-8-sig").splitlines())
    assert [row["Cost"] for row in payroll] == ["120.00", "", "0.00"]
    assert result.table("hours")["Cost"].isna().tolist() == [False, True, False]


def test_the_bill_is_whole_if_the_person_without_a_wage_does_not_work():
    result = judged(ward(Staff=WAGES), works("Ada", "D", 0))
    assert (result.verdict.wage_bill, result.verdict.uncosted) == (120, ())


def test_a_stand_in_without_a_wage_is_not_free():
    problem, roster = as_model(ward(Staff=WAGES), works("Ada", "D", 0))
    found = find_standins(problem, roster, "Ada", 0)
    costs = [(offer.name, offer.cost, offer.extra_cost) for offer in found.takers]
    assert costs == [("Cy", 0, -120), ("Bo", None, None)]
    assert "incomplete" in standins.table(found).note
    assert "incomplete" not in standins.table(replace(found, takers=found.takers[:1])).note
