"""Split shifts and on-call duties, from the cells to everything that is written."""

import csv

import pytest
from icalendar import Calendar

import xlplanner
from tests import random_duties
from tests.books import book, day, demand, problem_of, staff
from tests.commands import as_json, roster, rows, run, type_over
from xlplanner.model import InputError, Severity
from xlplanner.views.timeline import timeline

SPLIT = {"Shift": "Split", "Time": "10:00-14:00, 17:00-22:00"}
DAY = {"Shift": "Day", "Time": "08:00-16:00"}
CALL = {"Shift": "Call", "Time": "17:00-08:00", "Hours": 2, "On call": "yes"}
SERVICES = [demand("Every day", 10, 14, Floor=1), demand("Every day", 17, 22, Floor=1)]
ALL_HOURS = {"Rule": "At most", "Counting": "Hours", "Shift": "Any, Call"}
SPLITS = {"Interval": 60, "Shortest shift": 3, "Longest shift": 5, "Max shifts per day": 2}


def typed_in(tmp_path, cells, **sheets):
    """A workbook whose Roster holds these cells, by name and day."""
    days = range(sheets.setdefault("Settings", {}).setdefault("Days", 3))
    grid = [
        {"Name": p["Name"], **{day(d): cells.get((p["Name"], d)) for d in days}}
        for p in sheets["Staff"]
    ]
    return book(tmp_path, Roster=grid, **sheets)


def faults(path):
    return sorted(f.rule for f in xlplanner.check(path).problems if f.severity is Severity.BROKEN)


def events(folder, name):
    calendar = Calendar.from_ical((folder / "staff" / "calendars" / f"{name}.ics").read_bytes())
    return sorted(
        (e.start.day, e.start.hour, e.end.hour, str(e["SUMMARY"])) for e in calendar.events
    )


@pytest.mark.parametrize(
    ("typed", "limits", "broken"),
    [
        ("10-14, 17-22", {}, []),
        ("10-2, 5-10", {"Min gap": 3, "Max spread": 12, "Min rest": 12}, []),
        ("10-14, 17-22", {"Max shifts per day": None}, ["max_shifts_per_day"]),
        ("10-14, 17-22", {"Min gap": 4}, ["min_gap"]),
        ("10-14, 17-22", {"Max spread": 11}, ["max_spread"]),
        ("10-14, 17-22", {"Min rest": 13}, ["min_rest"]),
        ("10-14, 20-22", {}, ["shortest_shift"]),
        ("10-14, 16-21", {}, ["opening_hours"]),
        ("10-14, 17-22", {"Max hours": 12}, ["max_hours"]),
        ("10-14, 17-22", {"Max hours": 13}, []),
    ],
)
def test_a_split_day_typed_into_roster_is_judged_part_by_part(tmp_path, typed, limits, broken):
    cells = {("Ada", 0): typed, ("Ada", 1): "10-14"}
    away = [{"Name": "Ada", "Day": "Mon", "From": "14:00", "To": "16:00", "Request": "Unavailable"}]
    sheets = {
        "Settings": SPLITS | limits,
        "Staff": staff("Ada"),
        "Demand": SERVICES,
        "Requests": away,
    }
    assert faults(typed_in(tmp_path, cells, **sheets)) == broken


@pytest.mark.parametrize("kind", ["named", "flexible"])
def test_a_split_shift_goes_from_solving_to_pay_calendars_and_history(tmp_path, kind):
    settings = {"Days": 2, "Time zone": "UTC", "Min rest": 11}
    work = {"Settings": settings | SPLITS, "Demand": SERVICES}
    if kind == "named":
        cover = [{"Day": "Every day", "Shift": "Split", "Min": 1}]
        work = {"Settings": settings, "Shifts": [SPLIT], "Cover": cover}
    pay = [{"From": "13:00", "To": "18:00", "Extra per hour": 5}]  # two of its hours are worked
    plan = book(tmp_path, Staff=staff("Ada", **{"Hourly cost": 10}), Pay=pay, **work)
    found = as_json("solve", plan, "--in-place", "--budget", 20)
    assert (found["hours"], found["shifts"], found["wage_bill"]["total"]) == (18, 2, 200)
    assert set(roster(plan).values()) == {"Split" if kind == "named" else f"{SPLIT['Time']} Floor"}
    assert [(r["Start"].hour, r["End"].hour) for r in rows(plan, "Assignments")] == [
        (10, 14),
        (17, 22),
    ] * 2
    checked = xlplanner.check(plan)
    assert not checked.problem.by_hand and not checked.problems
    assert [bar[:2] for bar in timeline(checked).days[0].shifts[0].bars] == [
        (600, 840),
        (1020, 1320),
    ]

    run("share", plan, "--out", tmp_path / "shared")
    assert [e[:3] for e in events(tmp_path / "shared", "Ada")] == [
        (5, 10, 14), (5, 17, 22), (6, 10, 14), (6, 17, 22),
    ]  # fmt: skip
    run("next", plan, "--out", tmp_path / "2.xlsx")
    assert xlplanner.read(tmp_path / "2.xlsx").history.on("Ada", -1).parts == (
        (-840, -600),
        (-420, -120),
    )
    type_over(plan, {("Ada", day(0)): "sick"})
    assert xlplanner.check(plan).verdict.tallies["Ada"].leave_by_week == (9 * 60,)


def test_three_visits_a_day_and_a_school_run_are_found():
    visits = [demand("Mon", start, start + 2, Care=1) for start in (7, 12, 18)]
    limits = {"Days": 1, "Interval": 30, "Shortest shift": 2, "Max shifts per day": 3}
    result = xlplanner.solve(
        problem_of(Settings=limits, Staff=staff("Ada"), Demand=visits), budget=20
    )
    assert result.roster.on("Ada", 0).parts == ((420, 540), (720, 840), (1080, 1200))

    away = [{"Name": "Ada", "Day": "Mon", "Time": "14:30-16:00", "Request": "Unavailable"}]
    away += [{"Name": "Bo", "Day": "Mon", "Time": "14:00-16:00", "Request": "Available"}]
    sheets = {
        "Staff": staff("Ada", "Bo"),
        "Demand": [demand("Mon", 9, 19, Care=1)],
        "Requests": away,
    }
    assert not xlplanner.solve(problem_of(Settings=limits, **sheets), budget=20).problems


def test_nobody_is_present_in_the_gap_of_a_named_shift():
    problem = problem_of(
        Settings={"Days": 1},
        Staff=staff("Ada", "Bo"),
        Shifts=[SPLIT, {"Shift": "Mid", "Time": "14-17"}],
        Cover=[{"Day": "Mon", "From": 10, "To": 22, "Min": 1}],
        Rules=[{"Rule": "Never together"}],
    )
    result = xlplanner.solve(problem, budget=20)
    assert not result.problems and {s.name for s in result.roster.shifts} == {"Split", "Mid"}


@pytest.mark.parametrize(
    ("more", "broken"),
    [
        ({}, []),
        ({"Rules": [{"Rule": "Max in a row", "Value": 1, "Shift": "Call"}]}, ["max_in_a_row"]),
        ({"Rules": [{"Rule": "Days off after", "Value": 1, "Shift": "Call"}]}, ["days_off_after"]),
        ({"Rules": [{"Rule": "Rest after", "Value": 1, "Shift": "Call"}]}, ["rest_after"]),
        ({"Rules": [ALL_HOURS | {"Value": 20}]}, []),
        ({"Rules": [ALL_HOURS | {"Value": 19}]}, ["at_most"]),
        ({"Rules": [{"Rule": "At most", "Value": 3, "Shift": "Day, Call"}]}, ["at_most"]),
        ({"Rules": [{"Rule": "At most", "Value": 0, "Shift": "Night"}]}, []),
        ({"Requests": [{"Name": "Ada", "Day": "Tue", "Request": "Leave"}]}, ["leave", "leave"]),
        ({"Requests": [{"Name": "Ada", "Day": "Tue", "Time": "9-16", "Request": "Leave"}]}, []),
    ],
)  # fmt: skip
def test_a_call_is_no_work_unless_a_rule_names_it(tmp_path, more, broken):
    limits = {"Min rest": 24, "Max hours": 16, "Max days in a row": 1, "Longest shift": 8}
    cells = {("Ada", 0): "Day + Call", ("Ada", 1): "call", ("Ada", 2): "Day"}
    sheets = {"Settings": limits, "Staff": staff("Ada"), "Shifts": [DAY, CALL]}
    assert faults(typed_in(tmp_path, cells, **sheets, **more)) == broken


@pytest.mark.parametrize("kind", ["named", "flexible", "calls alone"])
def test_calls_are_shared_paid_handed_over_and_remembered(tmp_path, kind):
    cover = [{"Day": "Every day", "Shift": "Call", "Min": 1}]
    work = {
        "named": {"Shifts": [DAY, CALL], "Cover": [*cover, cover[0] | {"Shift": "Day"}]},
        "flexible": {
            "Shifts": [CALL],
            "Cover": cover,
            "Demand": [demand("Every day", 8, 16, Desk=1)],
        },
        "calls alone": {"Shifts": [CALL], "Cover": cover},
    }[kind]
    plan = book(
        tmp_path,
        Settings={
            "Start date": day(2),
            "Days": 3,
            "Interval": 60,
            "Shortest shift": 8,
            "Time zone": "UTC",
        },
        Staff=staff("Ada", "Bo", "Cy", **{"Hourly cost": 10}),
        Requests=[
            {"Name": "Ada", "Day": day(4), "Request": "Leave"},
            {"Name": "Ada", "Day": day(2), "Request": "Work", "Shift": "Call"},
        ],
        Rules=[{"Rule": "Days off after", "Value": 1, "Shift": "Call"}],
        Pay=[{"Shift": "Call", "Extra per shift": 15}, {"Over": 8, "Per": "Day", "Times": 2}],
        **work,
    )
    found, worked = (
        as_json("solve", plan, "--in-place", "--budget", 30),
        24 * (kind != "calls alone"),
    )
    assert (found["on_call"], found["hours"]) == (3, worked + 6)
    assert found["wage_bill"]["total"] == 10 * worked + 3 * (20 + 15)
    calls = {date: name for (name, date), text in roster(plan).items() if text.endswith("Call")}
    assert calls[day(2)] == "Ada" and len(set(calls.values())) == 3

    run("share", plan, "--out", tmp_path / "shared")
    assert (7, 17, 8, "Call") in events(tmp_path / "shared", "Ada")
    with (tmp_path / "shared" / "payroll" / "Hours.csv").open(encoding="utf-8-sig") as file:
        paid = list(csv.DictReader(file))
    assert [row["On-call hours paid"] for row in paid] == ["2.00"] * 3
    assert sum(float(row["Hours worked"]) for row in paid) == worked
    run("next", plan, "--out", tmp_path / "2.xlsx")
    assert xlplanner.read(tmp_path / "2.xlsx").history.on_call.on(calls[day(4)], -1).name == "Call"

    last, before = calls[day(4)], calls[day(3)]
    offers = as_json("cover", plan, last, day(4), code=None)
    assert [each["name"] for each in offers.get("on_call", offers)["can_take"]] == [before]
    type_over(plan, {(last, day(4)): "sick"})
    as_json("replan", plan, "--from", day(4), "--in-place", "--budget", 30, code=None)
    assert roster(plan)[before, day(4)].endswith("Call")


@pytest.mark.parametrize(
    ("sheets", "place", "said"),
    [
        ({"Shifts": [SPLIT | {"Time": "10-18, 17-22"}]}, "Shifts, cell B2", "parts that overlap"),
        ({"Shifts": [SPLIT | {"On call": "yes"}]}, "Shifts, cell B2", "has no parts"),
        (
            {"Cover": [{"Day": "Mon", "Shift": "Call", "Activity": "Ward", "Min": 1}]},
            "Cover, cell C2",
            "no posts",
        ),
        (
            {"Rules": [{"Rule": "Rest after", "Value": 9, "Shift": "Day, Call"}]},
            "Rules, cell C2",
            "of its own",
        ),
        ({"Settings": {"Method": "rcpsp"}}, "Shifts, cell A3", "a split or on-call duty"),
    ],
)
def test_what_cannot_be_done_is_refused_at_its_cell(sheets, place, said):
    with pytest.raises(InputError) as error:
        xlplanner.solve(problem_of(**{"Staff": staff("Ada"), "Shifts": [DAY, CALL]} | sheets))
    assert any(str(f.place) == place and said in f.message for f in error.value.problems)


@pytest.mark.usefixtures("without_exact")
@pytest.mark.parametrize("seed", [1, 5, 8, 12, 35])
def test_flexible_shifts_around_calls_break_nothing_and_are_read_back_whole(tmp_path, seed):
    plan = book(tmp_path, **random_duties.flexible_sheets(seed, calls=True))
    result = xlplanner.solve(plan, budget=4)
    assert not [f for f in result.problems if f.severity is Severity.BROKEN]
    again = xlplanner.check(xlplanner.write(result, tmp_path / "out.xlsx", plan))
    assert set(again.roster.duties) == set(result.roster.duties) and not again.problem.by_hand
