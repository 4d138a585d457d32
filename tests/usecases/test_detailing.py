import pytest
from openpyxl import load_workbook
from typer.testing import CliRunner

from tests.books import book, day, demand, staff
from xlplanner import api
from xlplanner.cli.detail import app
from xlplanner.model import Plan, RequestKind
from xlplanner.planning.detail import detailed
from xlplanner.usecases import detailing
from xlplanner.usecases.tasks import Workbook

SHEETS = {
    "Settings": {"Days": 21, "Plan": "Days off", "Interval": 60, "Max days in a row": 4},
    "Staff": [
        {"Name": "Ann", "Contract": "Full", "Groups": "Keys", "Hourly cost": 14.5},
        {
            "Name": "Bo, Jr",
            "Contract": "Full",
            "Max hours": 100,
            "Start times": "08:00-12:00, 14:00",
        },
        {"Name": "Cy", "Min rest": "11:20", "Shortest shift": 4, "Longest shift": 8},
    ],
    "Contracts": [
        {"Contract": "Full", "Min hours per week": 24, "Shortest shift": 4, "Longest shift": 8}
    ],
    "Skills": [{"Name": n, "Till": level} for n, level in (("Ann", 12), ("Bo, Jr", 9), ("Cy", 7))],
    "Workload": [{"Day": "Every day", "Till": 16}],
    "Requests": [
        {"Name": "Ann", "Day": day(8), "Until": day(9), "Request": "Leave", "Hours": 8},
        {"Name": "Cy", "Day": day(10), "Request": "Work", "From": "10:00", "To": "14:00"},
    ],
    "Rules": [
        {"Rule": "At most", "Who": "Ann", "Value": 14},
        {"Rule": "Max in a row", "Who": "Ann, Cy", "Value": 3, "Weight": 5},
    ],
}
DEMANDS = {
    "ordinary": {"Demand": [demand("Every day", "09:00", "17:00", Till=1)]},
    "a list": {"Demand": [demand("Every day", "09:00", "17:00", Activity="Till", People=1)]},
    "a forecast": {
        "Forecast": [demand("Every day", "09:00", "17:00", Activity="Till", Volume=80)],
        "Service": [{"Activity": "Till", "Model": "Rate", "Volume per hour": 10}],
    },
    "named": {
        "Shifts": [{"Shift": "D", "Start": "09:00", "End": "17:00"}],
        "Cover": [{"Day": "Every day", "Shift": "D", "Min": 1}],
    },
}


def solved(folder, **more):
    source = book(folder, **SHEETS | more)
    result = api.solve(source, budget=10)
    api.write(result, folder / "plan.roster.xlsx", source)
    return result, folder / "plan.roster.xlsx"


def run(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)))


def days_of(problem, kind):
    return {(r.person, r.day) for r in problem.requests if r.kind is kind and r.day < 7}


@pytest.mark.parametrize("kind", DEMANDS)
def test_the_new_workbook_fixes_the_days_of_the_chosen_week(tmp_path, kind):
    result, path = solved(tmp_path, **DEMANDS[kind])
    said = run(path, "--from", day(9), "--weeks", 1)
    assert "Mon 12 Jan to Sun 18 Jan. Solve it" in said.output
    week = api.read(tmp_path / "plan shifts 2026-01-12.xlsx")
    assert (week.plan, week.calendar.start, week.calendar.days) == (Plan.ROSTER, day(7), 7)

    worked = {(s.person, s.day - 7) for s in result.roster.shifts}
    everyone = {(person.name, number) for person in week.people for number in range(7)}
    assert days_of(week, RequestKind.WORK) == worked & everyone
    assert days_of(week, RequestKind.LEAVE) == {("Ann", 1), ("Ann", 2)}
    assert days_of(week, RequestKind.UNAVAILABLE) == everyone - worked - {("Ann", 1), ("Ann", 2)}
    assert {(s.person, s.day) for s in week.history.shifts} == {c for c in worked if c[1] < 0}

    meant = detailed(result.problem, result.roster, range(7, 14))
    assert set(week.requests) == set(meant.requests)
    assert week.rules == meant.rules == result.problem.rules[1:]
    assert week.people == meant.people or kind == "named"
    assert [p.contract for p in week.people] == [p.contract for p in meant.people]
    assert len(week.cover) == 7 if kind == "named" else week.demand.needed.sum() == 7 * 8


def test_the_shifts_that_are_then_drawn_fall_on_the_planned_days(tmp_path):
    result, path = solved(tmp_path, **DEMANDS["ordinary"])
    run(path, "--from", day(7), "--out", tmp_path / "shifts.xlsx")
    shifts = api.solve(tmp_path / "shifts.xlsx", budget=5).roster.shifts
    planned = {(s.person, s.day) for s in result.roster.shifts if s.day >= 7}
    assert {(shift.person, shift.day + 7) for shift in shifts} == planned
    assert all(shift.span for shift in shifts)


def test_limits_on_the_whole_period_are_shared_out(tmp_path):
    problem = api.read(book(tmp_path, **SHEETS))
    roster = api.solve(problem, budget=10).roster
    weeks = [detailed(problem, roster, range(n, n + 7)) for n in (0, 7, 14)]
    shares = [week.person("Bo, Jr").contract.max_minutes for week in weeks]
    planned = [480 * sum(s.day // 7 == n for s in roster.of("Bo, Jr")) for n in range(3)]
    assert 6000 - 3 < sum(shares) <= 6000
    assert all(share >= minutes for share, minutes in zip(shares, planned, strict=True))


def test_without_demand_there_is_a_sheet_to_fill_in_and_no_file_is_replaced(tmp_path):
    _, path = solved(tmp_path)
    assert "Fill in Demand" in run(path, "--from", day(14), "--weeks", 9).output
    made = tmp_path / "plan shifts 2026-01-19.xlsx"
    assert [c.value for c in load_workbook(made)["Demand"][1]] == ["Day", "From", "To", "Till"]
    assert "(2).xlsx" in run(path, "--from", day(14)).output
    assert run(path, "--out", made).exit_code == 2


def test_what_cannot_be_detailed(tmp_path):
    _, path = solved(tmp_path)
    roster = book(tmp_path, "roster.xlsx", Staff=staff("Ann"), **DEMANDS["ordinary"])
    for arguments, message in (
        ((path, "--from", day(21)), "is not in the plan"),
        ((path, "--from", "soon"), "is not a date"),
        ((tmp_path / "plan.xlsx",), "Solve it first"),
        ((roster,), "Only a Days off plan"),
    ):
        said = run(*arguments)
        assert (said.exit_code, message in said.output) == (2, True)


def test_a_date_and_weeks_typed_into_one_box(tmp_path):
    workbook = Workbook.open(book(tmp_path, **SHEETS))
    typed = ("", "2026-01-12", "12 Jan 2026, 3", "Jan 12, 2026", "1 week")
    expected = [(None, 2), (day(7), 2), (day(7), 3), (day(7), 2), (None, 1)]
    assert [detailing.parse_date_and_weeks(workbook, text) for text in typed] == expected
