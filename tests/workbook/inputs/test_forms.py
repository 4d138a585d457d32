"""Untidy workbooks mean the same as tidy ones."""

import datetime as dt
import random

import pytest

from benchmarks.fuzz_reading import damage_cells
from tests.books import MONDAY
from tests.workbook.messy import VARIATIONS, errors, example_cells, meaning, notes, read, save
from xlplanner import examples
from xlplanner.model import InputError
from xlplanner.workbook.inputs import read_sheets

SETTINGS = [["Start date", MONDAY], ["Interval", 60]]
STAFF = [["Name"], ["Ana"], ["Ben"]]
DEMAND = [["Day", "From", "To", "Till"], ["Mon", 9, 10, 1], ["Mon", 10, 11, 2], ["Tue", 10, 11, 3]]


@pytest.fixture(scope="module", params=examples.KINDS)
def example(request, tmp_path_factory):
    cells = example_cells(request.param, tmp_path_factory.mktemp("example"))
    return cells, meaning(read_sheets(cells))


@pytest.fixture
def shop(tmp_path):
    def write(change=lambda workbook: None, **given):
        sheets = {"Settings": SETTINGS, "Staff": STAFF, "Demand": DEMAND} | given
        return save(tmp_path / "plan.xlsx", {k: v for k, v in sheets.items() if v}, change)

    return write


@pytest.mark.parametrize("name", VARIATIONS)
def test_each_variation_of_each_example(example, name):
    cells, clean = example
    varied = {title: VARIATIONS[name](title, rows) for title, rows in cells.items()}
    assert meaning(read_sheets(varied)) == clean


def test_many_variations_at_once_through_a_file(example, tmp_path):
    cells, clean = example
    names = [
        "day_left_blank",
        "names_respelt",
        "dotted_times",
        "numbers_as_text",
        "serial_dates",
        "totals",
        "extra_columns",
        "shouting",
        "repeated_header",
        "blank_rows_and_columns",
    ]
    for name in names:
        cells = {title: VARIATIONS[name](title, rows) for title, rows in cells.items()}
    cells = {f" {title.upper()}": rows for title, rows in cells.items()}
    assert meaning(read(save(tmp_path / "messy.xlsx", cells))) == clean


def test_damaged_cells_give_only_clear_errors(example):
    refused = 0
    for seed in range(15):
        try:
            read_sheets(damage_cells(example[0], random.Random(seed)))
        except InputError as error:
            refused += 1
            assert all(problem.message.endswith((".", "?")) for problem in error.problems)
    assert refused > 3


T = dt.time
SHAPES = {
    "times down": [["Time", "Mon", "Tue"], [T(9), 1], [T(10), 2, 3]],
    "with From and To": [["From", "To", "Mon", "Tue"], [9, 10, 1, "closed"], [10, 11, 2, 3]],
    "ranges down": [["Demand for next week"], [], [None, "Monday", "Tuesday", "Total"],
                    ["9-10", 1, None, 1], ["10-11", 2, 3, 5], ["Total", 3, 3, 6]],
    "dates across": [["Till", MONDAY, dt.date(2026, 1, 6)], ["9am", 1], ["10am", 2, 3]],
    "days down": [["Day", T(9), T(10)], ["Mon", 1, 2], ["Tue", None, 3]],
    "bare hours across": [[None, 8, 9, 10], ["Mon", None, 1, 2], ["Tue", None, None, 3]],
    "Activity column": [["Activity", "Day", "9-10", "10-11"], ["Till", "Mon", 1, 2],
                        [None, "Tue", None, 3]],
    "one Time column": [["Day", "Time", "Till"], ["Mon", T(9), 1], [None, T(10), 2],
                        ["Tue", T(10), 3]],
    "ranges in Time": [["Day", "Time", "Till"], ["Mon", "9-10", 1], ["Mon", "10-11", 2],
                       ["Tue", "10:00 - 11:00", 3]],
    "a list": [["Day", "From", "To", "Activity", "People"], ["Mon", 9, 10, "Till", 1],
               ["Mon", 10, 11, "till", 2], ["Tue", 10, 11, "Till", 3]],
    "date and time in one": [["Date", "Till"], [dt.datetime(2026, 1, 5, 9), 1],
                             ["2026-01-05 10:00", 2], [dt.datetime(2026, 1, 6, 10), 3]],
    "days as captions": [DEMAND[0], ["Mon"], [None, 9, 10, 1], [None, 10, 11, 2], ["Tue"],
                         [None, 10, 11, 3]],
    "totals with no label": [*DEMAND, [None, None, None, 6]],
    "weekday and date": [["Day", "Date", "From", "To", "Hours", "Till"],
                         ["Mon", MONDAY, 9, 10, 1, 1], ["Mon", MONDAY, 10, 11, 1, 2],
                         ["Tue", dt.date(2026, 1, 6), 10, 11, 1, 3]],
}  # fmt: skip


@pytest.mark.parametrize("shape", SHAPES)
def test_shapes_of_demand(shop, shape):
    skills = [["Name", "Till"], ["Ana", "x"], ["Ben", "x"]]
    demand = read(
        shop(Settings=[*SETTINGS, ["Days", 7]], Demand=SHAPES[shape], Skills=skills)
    ).demand
    assert demand.activities == ("Till",)
    assert {slot: demand.needed[0, slot] for slot in demand.open.nonzero()[0]} == {
        9: 1,
        10: 2,
        34: 3,
    }


def test_stacked_grids_are_an_activity_each(shop):
    rows = [
        ["Till"],
        ["Time", "Mon"],
        [9, 1],
        [10, 2],
        [],
        ["Floor"],
        ["Time", "Mon"],
        [9, 3],
        [10, 4],
    ]
    demand = read(shop(Demand=rows)).demand
    assert (demand.activities, demand.needed[:, 9:11].tolist()) == (
        ("Till", "Floor"),
        [[1, 2], [3, 4]],
    )


def test_a_grid_must_say_which_of_several_activities_it_is_for(shop):
    skills = [["Name", "Till", "Floor"], ["Ana", "x", "x"]]
    assert "which activity" in errors(shop(Demand=SHAPES["times down"], Skills=skills))["Demand!A1"]


def test_a_grid_that_runs_past_midnight_goes_on_into_the_next_day(shop):
    rows = [["Time", "Fri"], [T(22), 1], [T(23), 2], [T(0), 3], [T(1), 4]]
    needed = read(shop(Demand=rows)).demand.needed[0]
    assert needed[4 * 24 + 22 : 5 * 24 + 2].tolist() == [1, 2, 3, 4]
    assert needed.sum() == 10


def test_among_fractions_of_a_day_1_is_midnight(shop):
    for start, hours in ((0.75, 6), ("0,75", 6), (18, 7)):
        rows = [DEMAND[0], ["Mon", start, 1, 1]]
        assert read(shop(Demand=rows)).demand.needed.sum() == hours


def test_an_activity_may_share_its_name_with_a_synonym(shop):
    names = ["Info", "Nurse", "Finish", "Slot"]
    rows = [["Day", "From", "To", *names], ["Mon", 9, 17, 1, 1, 1, 1]]
    problem = read(shop(Demand=rows, Skills=[["Name", *names], ["Ana", *"xxxx"]]))
    assert list(problem.activities) == list(problem.people[0].skills) == names


def test_uneven_lone_times_are_refused(shop):
    rows = [["Day", "Time", "Till"], ["Mon", 9, 1], ["Mon", 10, 2], ["Mon", 14, 1]]
    assert "10:00-14:00" in errors(shop(Demand=rows))["Demand!B3"]


def test_a_bad_cell_in_a_grid_is_reported_where_it_is(shop):
    rows = [["Time", "Mon", "Tusday", "Wed"], [9, 1, 1, "few"], [10, 1, 1, 1]]
    assert list(errors(shop(Demand=rows))) == ["Demand!C1", "Demand!D2"]


@pytest.mark.parametrize("sheet", ["Staff", "Skills"])
def test_skills_as_a_list(shop, sheet):
    rows = [["Name", "Skills"], ["Ana", "till; Floor, First aid"], ["Ben", "Floor"]]
    demand = [["Day", "From", "To", "Till", "Floor"], ["Mon", 9, 17, 1, 1]]
    problem = read(shop(Demand=demand, **{sheet: rows}))
    assert [p.skills for p in problem.people] == [{"Till": 12, "Floor": 12}, {"Floor": 12}]
    rows[2][1] = "Flor"
    assert '"Floor"?' in errors(shop(Demand=demand, **{sheet: rows}))[f"{sheet}!B3"]


def in_week(problem):
    return [
        (r.person, r.kind, r.day, r.window and tuple(minute % 1440 // 60 for minute in r.window))
        for r in problem.requests
        if 0 <= r.day < 7
    ]


@pytest.mark.parametrize("sheet", ["Availability", "Requests"])
def test_availability_as_a_grid(shop, sheet):
    rows = [
        ["Week of", MONDAY, "to", dt.date(2026, 1, 11)],
        ["Name", "Mon", "Tue", "Wed", "Thu"],
        ["Ana", dt.date(2026, 9, 17), "8-10, 12-17", "x", "off"],
        ["Ben", None, "OFF"],
    ]
    problem = read(shop(**{sheet: rows}))
    assert in_week(problem) == [
        ("Ana", "Available", 0, (9, 17)),
        ("Ana", "Available", 1, (8, 10)),
        ("Ana", "Available", 1, (12, 17)),
        ("Ana", "Available", 2, None),
        ("Ben", "Unavailable", 1, None),
    ]
    assert "B3: Excel made a date" in notes(problem)


def test_availability_as_a_list(shop):
    rows = [["Name", "Day", "From", "To"], ["Ana", "Tue", 9, 17]]
    assert in_week(read(shop(Availability=rows))) == [("Ana", "Available", 1, (9, 17))]


def test_an_x_beside_ticks_is_refused(shop):
    rows = [["Name", "Mon", "Tue"], ["Ana", "✓", "x"]]
    assert "available or not" in errors(shop(Availability=rows))["Availability!C2"]


def test_merged_cells_count_for_all_that_they_cover(shop):
    def merge(workbook):
        workbook["Requests"].merge_cells("A2:A3")
        workbook["Requests"].merge_cells("C2:C3")

    rows = [["Name", "Day", "Request"], ["Ana", "Tue", "Leave"], [None, "Wed"]]
    assert [r[:3] for r in in_week(read(shop(merge, Requests=rows)))] == [
        ("Ana", "Leave", 1),
        ("Ana", "Leave", 2),
    ]


@pytest.mark.parametrize(
    ("settings", "other", "day"),
    [([], "25/01/2026", 1), ([], "01/25/2026", None), ([["Date order", "Day first"]], "Sat", 1)],
)
def test_the_order_of_day_and_month_comes_from_evidence(shop, settings, other, day):
    rows = [["Name", "Day", "Request"], ["Ana", "06/01/2026", "Leave"], ["Ben", other, "Leave"]]
    problem = read(shop(Settings=SETTINGS + settings, Requests=rows))
    assert [r.day for r in problem.requests_of("Ana")] == ([] if day is None else [day])


def test_unusual_names_are_not_taken_for_remarks_or_totals(shop):
    names = ["Sum", "María de los Ángeles García López", "李明", "O'Neil, Jo", "Staff", 7]
    problem = read(shop(Staff=[["Staff"], ["Name"], *([name] for name in names)]))
    assert [person.name for person in problem.people] == list(map(str, names))


def test_a_row_that_is_there_twice_counts_once(shop):
    problem = read(shop(Staff=[*STAFF, ["ana "]], Demand=[*DEMAND, DEMAND[1]]))
    assert (len(problem.people), problem.demand.needed.sum()) == (2, 6)
    assert "counts once" in notes(problem)


def test_sheets_of_other_kinds_are_left_alone(shop):
    table = [["Name", "Date"], ["Ana", "#N/A"]]
    others = {
        "Coverage": DEMAND,
        "Shift plan": table,
        "Sales": table,
        "Cover": [["Rota"], ["2026"]],
    }
    assert not read(shop(**others)).notes


def test_sheets_by_another_name(shop):
    assert len(read(shop(Staff=None, Employees=STAFF)).people) == 2
    assert 'Did you mean "Demand"?' in errors(shop(Demand=None, Demnad=DEMAND))["Demnad!"]
    assert "Demand 2025: This sheet was not read" in notes(read(shop(**{"Demand 2025": DEMAND})))


def test_what_is_not_read_is_noted(shop):
    people = [["Name", "Max nights", "Notes"], ["Ana", 3, "new"]]
    found = notes(read(shop(Settings=[*SETTINGS, ["Budget", 9]], Staff=people)))
    assert ('"Budget"' in found, '"Max nights"' in found, "Notes" in found) == (True, True, False)
