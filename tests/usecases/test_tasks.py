"""Editing, checking, re-planning and carrying on a solved workbook, through the command line."""

import csv
import shutil
from pathlib import Path

import pytest
from icalendar import Calendar
from openpyxl import load_workbook

import xlplanner
from tests import packages
from tests.books import book, day, demand, staff
from tests.commands import add_row, as_json, roster, rows, run, type_over

pytestmark = pytest.mark.usefixtures("without_proofs")
QUICK = ("--budget", 20)
NO_REQUESTS = [{"Name": None, "Day": None, "Request": None}]
KINDS = {
    "flexible": {
        "Settings": {
            "Days": 14,
            "Interval": 60,
            "Shortest shift": 8,
            "Longest shift": 8,
            "Min rest": 11,
            "Max days in a row": 4,
        },
        "Demand": [demand("Every day", "06:00", "22:00", Till=1)],
    },
    "named": {
        "Settings": {"Days": 14, "Min rest": 11, "Max days in a row": 4},
        "Shifts": [
            {"Shift": "E", "Start": "06:00", "End": "14:00"},
            {"Shift": "L", "Start": "14:00", "End": "22:00"},
        ],
        "Cover": [{"Day": "Every day", "Shift": "E, L", "Min": 1, "Max": 1}],
    },
}
PEOPLE = ["Ada", "Bo", "Cy", "Di", "Ed", "Flo"]


@pytest.fixture(params=KINDS, scope="module")
def solved_once(request, tmp_path_factory):
    plan = book(
        tmp_path_factory.mktemp("solved"),
        Staff=staff(*PEOPLE, **{"Hourly cost": 17.35}),
        Requests=NO_REQUESTS,
        **KINDS[request.param],
    )
    assert as_json("solve", plan, *QUICK)["shifts"] == 28
    return plan.parent


@pytest.fixture
def solved(solved_once, tmp_path):
    shutil.copytree(solved_once, tmp_path, dirs_exist_ok=True)
    return tmp_path / "plan.roster.xlsx"


def on(path, number):
    return {
        name: text
        for (name, date), text in roster(path).items()
        if date == day(number) and "off" not in text
    }


def test_a_whole_fortnight(solved, tmp_path):
    # The manager gives a shift to someone else, by hand.
    giver, shift = next(iter(on(solved, 10).items()))
    taker = as_json("cover", solved, giver, day(10))["can_take"][0]["name"]
    type_over(solved, {(giver, day(10)): None, (taker, day(10)): shift})
    assert as_json("check", solved)["problems"] == []
    run("share", solved, "--out", tmp_path / "out")

    # Someone falls ill: Check objects, Cover finds a stand-in, and Re-plan moves that shift alone.
    ill, lost = next(iter(on(solved, 4).items()))
    add_row(solved, "Requests", {"Name": ill, "Day": day(4), "Request": "Unavailable"})
    (problem,) = as_json("check", solved, code=3)["problems"]
    assert (problem["rule"], problem["name"], problem["date"]) == ("unavailable", ill, str(day(4)))
    offered = [offer["name"] for offer in as_json("cover", solved, ill, day(4))["can_take"]]
    before = roster(solved)
    changes = as_json("replan", solved, "--from", day(3), *QUICK)["changes"]
    (standin,) = {change["name"] for change in changes} - {ill}
    assert standin in offered
    after = {spot: text for spot, text in roster(solved).items() if "off" not in text}
    assert set(after.items()) ^ set(before.items()) == {
        ((ill, day(4)), lost),
        ((standin, day(4)), lost),
    }
    assert on(solved, 10)[taker] == shift

    # The lost shift is cancelled in the calendar that was already handed out.
    run("share", solved, "--out", tmp_path / "out")
    events = Calendar.from_ical(
        (tmp_path / "out/staff/calendars" / f"{ill}.ics").read_bytes()
    ).events
    assert [event.start.date() for event in events if event.get("status") == "CANCELLED"] == [
        day(4)
    ]

    # The next fortnight knows how this one ended.
    run("next", solved)
    following = tmp_path / f"plan {day(14)}.xlsx"
    problem = xlplanner.read(following)
    assert problem.calendar.start == day(14)
    assert {(s.person, day(14 + s.day)) for s in problem.history.shifts} == set(after)
    assert as_json("check", following)["shifts"] == 0
    assert as_json("solve", following, *QUICK)["problems"] == []
    assert min(date for _, date in roster(tmp_path / f"plan {day(14)}.roster.xlsx")) == day(14)


@pytest.mark.parametrize("again", ["plan.xlsx", "plan.roster.xlsx"])
def test_solve_keeps_hand_edits_until_told_not_to(solved, again):
    name = next(iter(on(solved, 2)))
    type_over(solved, {(name, day(2)): "off"})
    for seed in (1, 2):  # the second time, the edit is remembered and no longer typed
        result = as_json("solve", solved.with_name(again), "--seed", seed, *QUICK)
        assert name not in on(solved, 2)
        assert result["problems"] == []
        assert "hand_edits" in [note["rule"] for note in result["notes"]]
    assert as_json("solve", solved.with_name(again), "--fresh", *QUICK)["notes"] == []


def test_a_result_that_someone_has_worked_in_is_kept_when_solve_replaces_it(solved):
    plan = solved.with_name("plan.xlsx")
    assert "earlier" not in as_json("solve", plan, *QUICK)
    add_row(solved, "Requests", {"Name": "Bo", "Day": day(4), "Request": "Leave"})
    worked_in = solved.read_bytes()
    assert Path(as_json("solve", plan, *QUICK)["earlier"]).read_bytes() == worked_in


def test_off_typed_into_an_empty_cell_keeps_that_person_free(solved):
    ill = next(iter(on(solved, 4)))
    spare = [name for name in PEOPLE if name not in on(solved, 4)]
    type_over(solved, {(ill, day(4)): "sick"} | {(name, day(4)): "off" for name in spare})
    (problem,) = as_json("replan", solved, "--from", day(0), *QUICK, code=3)["problems"]
    assert "are typed into Roster as off" in problem["why"]
    assert problem["date"] == str(day(4))


def test_cover_still_knows_a_shift_that_sick_was_typed_over(solved):
    ill = next(iter(on(solved, 4)))
    before = as_json("cover", solved, ill, day(4))
    type_over(solved, {(ill, day(4)): "sick"})
    run("check", solved, code=3)
    after = as_json("cover", solved, ill, day(4))
    assert (after["shift"], after["can_take"]) == (before["shift"], before["can_take"])


def test_someone_too_ill_for_a_night_is_not_given_its_small_hours(tmp_path):
    plan = book(
        tmp_path,
        Settings={"Days": 2, "Interval": 60, "Shortest shift": 4},
        Staff=staff("Ada"),
        Demand=[demand("Mon", "22:00", "06:00", Till=1)],
    )
    run("solve", plan, "--in-place", *QUICK)
    type_over(plan, {("Ada", day(0)): "sick"})
    for _ in range(2):  # the second time, from what Edits remembers
        assert (
            as_json("replan", plan, "--in-place", "--from", day(0), *QUICK, code=3)["shifts"] == 0
        )


def test_an_empty_row_in_roster_hides_nobody(tmp_path):
    typed = [{"Name": "Ada", day(0): None}, {"Name": None}, {"Name": "Bo", day(0): "9-17"}]
    needs = [demand("Mon", "09:00", "17:00", Till=1)]
    assert (
        xlplanner.check(book(tmp_path, Staff=staff("Ada", "Bo"), Demand=needs, Roster=typed)).hours
        == 8
    )


def test_a_cell_that_cannot_be_read_stops_solve_and_is_named(solved):
    cells = type_over(solved, {("Bo", day(3)): "whenever"})
    before = solved.read_bytes()
    for command in (["check", solved], ["solve", solved.with_name("plan.xlsx")]):
        problem = as_json(*command, code=2)["problems"][-1]
        assert (problem["sheet"], problem["cell"]) == ("Roster", cells["Bo", day(3)])
    assert solved.read_bytes() == before


def test_replan_keeps_the_past_even_where_it_is_wrong(solved):
    name, before = next(iter(on(solved, 1))), roster(solved)
    add_row(solved, "Requests", {"Name": name, "Day": day(1), "Request": "Unavailable"})
    assert as_json("replan", solved, "--from", day(2), *QUICK, code=3)["changes"] == []
    assert roster(solved) == before


def test_the_next_workbook_is_a_valid_package_and_never_replaces_a_file(solved):
    run("next", solved, "--out", solved.with_name("next.xlsx"))
    assert packages.complaints(solved.with_name("next.xlsx")) == set()
    assert (
        "already there"
        in run("next", solved, "--out", solved.with_name("next.xlsx"), code=2).output
    )


def test_demand_by_date_alone_moves_on_but_a_holiday_stays(tmp_path):
    def needed_next(*days):
        plan = book(
            tmp_path,
            Settings={"Days": 2},
            Staff=staff("Ada"),
            Demand=[demand(d, "09:00", "10:00", Till=n) for d, n in days],
        )
        run("solve", plan, "--in-place", *QUICK)
        path = run("next", plan).output.removeprefix("Wrote ").strip()
        return xlplanner.read(path).demand.needed.reshape(3, -1).max(axis=1)[:2].tolist()

    assert needed_next((day(0), 0), (day(1), 1)) == [0, 1]
    assert needed_next(("Every day", 1), (day(1), 0)) == [1, 1]


def test_of_three_standins_only_the_one_with_the_skill_and_the_rest_is_offered(tmp_path):
    typed = {
        "Ada": (None, "7-15 Till"),
        "Bo": (None, None),
        "Cy": ("15-23 Till", None),
        "Di": (None, None),
    }
    path = book(
        tmp_path,
        Settings={"Days": 2, "Min rest": 11},
        Staff=[{"Name": name, "Hourly cost": 12 if name == "Ada" else 15} for name in typed],
        Skills=[{"Name": name, "Till": 0 if name == "Bo" else "x"} for name in typed],
        Demand=[demand("Mon", "15:00", "23:00", Till=1), demand("Tue", "07:00", "15:00", Till=1)],
        Roster=[
            {"Name": name, day(0): first, day(1): second} for name, (first, second) in typed.items()
        ],
    )
    found = as_json("cover", path, "ada", day(1))
    assert found["can_take"] == [{"name": "Di", "cost": 8 * 15, "extra_cost": 8 * 3}]
    assert [(swap["name"], swap["date"]) for swap in found["can_swap"]] == [("Cy", str(day(0)))]
    reasons = {refusal["name"]: refusal["reason"] for refusal in found["cannot"]}
    assert "Skills" in reasons["Bo"]
    assert "8 hours of rest" in reasons["Cy"]
    assert "no shift" in run("cover", path, "Bo", day(1), code=2).output


def test_times_typed_alone_get_the_activity_that_is_short_and_their_break(tmp_path):
    path = book(
        tmp_path,
        Settings={"Days": 1},
        Staff=staff("Ada"),
        Demand=[
            demand("Mon", "09:00", "12:00", Till=0, Floor=1),
            demand("Mon", "12:00", "13:00", Till=0, Floor=0),
            demand("Mon", "13:00", "17:00", Till=0, Floor=1),
        ],
        Breaks=[{"Break": "Lunch", "Minutes": 60, "Earliest": 2, "Latest": 5}],
        Roster=[{"Name": "Ada", day(0): "9-17"}],
    )
    assert as_json("check", path)["hours"] == 7
    written = rows(tmp_path / "plan.roster.xlsx", "Assignments")
    assert [(row["Start"].hour, row["Activity"]) for row in written] == [
        (9, "Floor"),
        (12, "Lunch"),
        (13, "Floor"),
    ]


def test_a_days_off_plan_can_be_edited_covered_and_replanned(tmp_path):
    plan = book(
        tmp_path,
        Settings={"Usual day": 8, "Max days per week": 5},
        Staff=staff("Ada", "Bo", "Cy"),
        Workload=[{"Day": "Every day", "Till": 8}],
        Requests=NO_REQUESTS,
    )
    run("solve", plan, "--in-place", *QUICK)
    (ill,) = on(plan, 2)
    offered = {offer["name"] for offer in as_json("cover", plan, ill, day(2))["can_take"]}
    standin = min(offered)
    type_over(plan, {(ill, day(2)): "off", (standin, day(2)): "Work"})
    assert as_json("check", plan)["hours"] == 56
    assert as_json("replan", plan, "--in-place", "--from", day(0), *QUICK)["changes"] == []
    assert list(on(plan, 2)) == [standin]


def test_notes_beside_and_beneath_the_roster_outlive_each_redrawing(solved, tmp_path):
    workbook = load_workbook(solved)
    sheet = workbook["Roster"]
    beside, beneath = sheet.max_column + 2, sheet.max_row + 1
    row = next(cell.row for cell in sheet["A"] if cell.value == "Bo")
    sheet.cell(row, beside, "owes a Saturday")
    sheet.cell(beneath, 1, "=Keys are with Di").data_type = "s"
    workbook.save(solved)

    for command in ("check",), ("replan", "--from", day(0), *QUICK), ("solve", *QUICK):
        run(command[0], solved, *command[1:])
        lines = [[v for v in line if v] for line in load_workbook(solved)["Roster"].values]
        assert next(line for line in lines if line[:1] == ["Bo"])[-1] == "owes a Saturday"
        assert lines[-1] == ["Notes", "=Keys are with Di"]
        assert sum(line.count("Notes") for line in lines) == 2
        assert next(line for line in lines if line[:1] == ["Ada"])[-1] in range(100)

    run("share", solved, "--out", tmp_path / "out")
    for_staff = load_workbook(tmp_path / "out" / "staff" / "Roster.xlsx")["Roster"]
    assert "Notes" not in {value for line in for_staff.values for value in line}


@pytest.mark.parametrize("kind", KINDS)
def test_sickness_is_not_worked_off_and_stays_private(kind, tmp_path):
    contract = {"Min hours per week": 16}
    plan = book(tmp_path, Staff=staff(*PEOPLE, **contract), **KINDS[kind])
    run("solve", plan, *QUICK)
    solved = tmp_path / "plan.roster.xlsx"
    ill = next(iter(on(solved, 1)))
    days = [number for number in range(7) if ill in on(solved, number)]
    type_over(solved, {(ill, day(number)): "Sick" for number in days})
    assert {found["rule"] for found in as_json("check", solved, code=3)["problems"]} <= {
        "cover",
        "demand",
    }
    assert roster(solved)[ill, day(1)] == "(sick)"
    assert as_json("cover", solved, ill, day(1), code=None)["can_swap"] == []

    run("share", solved, "--out", tmp_path / "out", code=3)
    with (tmp_path / "out" / "payroll" / "Hours.csv").open(encoding="utf-8-sig") as file:
        paid = next(line for line in csv.DictReader(file) if line["Name"] == ill)
    assert (float(paid["Sick hours"]), float(paid["Leave hours"])) == (8 * len(days), 0)
    assert roster(tmp_path / "out" / "staff" / "Roster.xlsx")[ill, day(1)] == "Leave"
    assert "sick" not in (tmp_path / "out" / "staff" / "Roster.html").read_text("utf-8").lower()


@pytest.mark.parametrize(
    ("kind", "typed", "meant"), [("flexible", "6-2", "06:00-14:00 Till"), ("named", "ea", "Early")]
)
def test_shorthand_that_can_mean_only_one_thing(kind, typed, meant, tmp_path):
    sheets = dict(KINDS[kind])
    if kind == "named":
        sheets["Shifts"] = [{"Shift": "Early", "Hours": 8}, {"Shift": "Late", "Hours": 8}]
        sheets["Cover"] = [{"Day": "Every day", "Shift": "Early", "Min": 1}]
    run("solve", book(tmp_path, Staff=staff(*PEOPLE), **sheets), *QUICK)
    solved = tmp_path / "plan.roster.xlsx"
    type_over(solved, {("Flo", day(3)): typed})
    as_json("check", solved, code=None)
    assert roster(solved)["Flo", day(3)] == meant
