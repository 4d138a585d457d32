import datetime as dt

import pytest
from openpyxl import load_workbook

from tests.books import day, demand, problem_of, staff
from tests.commands import add_row
from tests.packages import complaints
from tests.workbook.messy import START, errors, read
from workbooks.generate import stale
from xlplanner import examples
from xlplanner.model import InputError
from xlplanner.workbook.inputs import catalogue, workload
from xlplanner.workbook.template import write_input

SETTINGS = [{"Setting": "Start date", "Value": START}]


def test_what_is_committed_is_current():
    assert [path.name for path, _ in stale()] == [], "run: python workbooks/generate.py"


@pytest.mark.parametrize("kind", examples.KINDS)
def test_examples_read_without_a_doubt_and_start_next_monday(kind, tmp_path):
    problem = read(examples.new(kind, tmp_path / "a.xlsx"))
    assert problem.notes == ()
    assert problem.calendar.start.weekday() == 0
    assert 1 <= (problem.calendar.start - dt.date.today()).days <= 7


@pytest.mark.parametrize("kind", examples.KINDS)
def test_a_blank_template_only_asks_to_be_filled_in(kind, tmp_path):
    found = errors(examples.new(kind, tmp_path / "a.xlsx", blank=True))
    assert found
    assert all(where.endswith("!") for where in found)  # about whole sheets, and no cell


def test_a_blank_template_works_once_filled_in(tmp_path):
    workbook = load_workbook(path := examples.new("shop", tmp_path / "a.xlsx", blank=True))
    workbook["Staff"]["A2"], workbook["Demand"]["D1"] = "Ana", "Till"
    workbook["Demand"].append(["Mon", 9, 17, 1])
    workbook.save(path)
    problem = read(path)
    assert (problem.activities, problem.people[0].skills, problem.notes) == (("Till",), None, ())


def in_sight(workbook):
    return [page.title for page in workbook if page.sheet_state == "visible"]


def test_a_blank_shop_shows_only_what_a_shop_needs_and_says_where_the_rest_is(tmp_path):
    workbook = load_workbook(examples.new("shop", tmp_path / "a.xlsx", blank=True))
    needed = ["Settings", "Staff", "Skills", "Contracts", "Demand", "Breaks", "Requests"]
    assert in_sight(workbook) == ["Start here", *needed]
    start = {row[1]: row[2] for row in workbook.active.values}
    assert set(workbook.sheetnames[1:]) <= set(start) and "Unhide" in start["To see one"]
    page = workbook["Settings"]
    is_folded = {cell.value: page.row_dimensions[cell.row].hidden for cell in page["A"]}
    shown = [column.name for column in catalogue.SETTINGS if is_folded.get(column.name) is False]
    assert shown[:3] == ["Title", "Start date", "Days"] and len(shown) < 10
    assert set(is_folded) >= {c.name for c in catalogue.SETTINGS if c not in workload.SETTINGS}


def test_what_is_hidden_or_folded_is_still_read(tmp_path):
    workbook = load_workbook(path := examples.new("shop", tmp_path / "a.xlsx"))
    seed = next(cell for cell in workbook["Settings"]["A"] if cell.value == "Seed")
    limit = next(cell for cell in workbook["Contracts"][1] if cell.value == "Max weekends")
    assert workbook["Settings"].row_dimensions[seed.row].hidden
    assert workbook["Contracts"].column_dimensions[limit.column_letter].hidden
    assert "Pay" not in in_sight(workbook)
    seed.offset(0, 1).value, limit.offset(1, 0).value = 7, 1
    workbook.save(path)
    add_row(path, "Pay", {"Day": "Sun", "Times": 2})
    problem = read(path)
    assert (problem.options.seed, problem.people[0].contract.max_weekends) == (7, 1)
    assert [rule.times for rule in problem.pay.rules] == [2]


def test_the_shop_explains_itself(tmp_path):
    workbook = load_workbook(path := examples.new("shop", tmp_path / "a.xlsx"))
    assert complaints(path) == set()
    links = [cell.hyperlink.location for cell in workbook.active["B"] if cell.hyperlink]
    assert links == [f"'{title}'!A1" for title in in_sight(workbook)[1:]]
    assert all(cell.comment.text for page in workbook.worksheets[2:] for cell in page[1])
    lists = [rule.formula1 for rule in workbook["Requests"].data_validations.dataValidation]
    assert "Staff!$A$2" in lists[0]
    assert any("Prefer off" in choices for choices in lists)


def test_rules_can_be_copied_from_the_examples_and_rare_columns_are_folded(tmp_path):
    workbook = load_workbook(path := examples.new("shop", tmp_path / "a.xlsx"))
    assert read(path).rules == ()
    head, first, *_ = workbook["Rule examples"].iter_rows(min_col=2, values_only=True)
    assert head == next(workbook["Rules"].values)
    workbook["Rules"].append(first)
    workbook.save(path)
    assert [rule.value for rule in read(path).rules] == [3]
    page = workbook["Staff"]
    folded = [cell.value for cell in page[1] if page.column_dimensions[cell.column_letter].hidden]
    assert folded == [
        "First day",
        "Last day",
        "Date of birth",
        "Pattern",
        "Offset",
        "Max shifts per day",
        "Min gap",
        "Max spread",
        "Working time",
        "Working time except",
    ]


@pytest.mark.parametrize("kind", examples.KINDS)
def test_no_sheet_has_the_name_that_excel_reserves(kind, tmp_path):
    assert "History" not in load_workbook(examples.new(kind, tmp_path / "a.xlsx")).sheetnames


WORKED = [{"Name": "Ana", "Date": day(-1), "Start": "09:00", "End": "17:00"}]


@pytest.mark.parametrize(
    "sheets",
    [
        {"Past shifts": WORKED},
        {"History": WORKED},
        {"History": [], "Past shifts": WORKED},
        {"Past shifts": [], "History": WORKED},
        {"Past shifts": [{"Of my own": 1}], "History": WORKED},
    ],
)
def test_past_shifts_are_read_under_either_name(sheets):
    problem = problem_of(Staff=staff("Ana"), Demand=[demand("Mon", 9, 17, Till=1)], **sheets)
    assert [(shift.person, shift.day) for shift in problem.history.shifts] == [("Ana", -1)]


def test_an_unknown_kind(tmp_path):
    with pytest.raises(InputError, match="Choose shop"):
        examples.new("zoo", tmp_path / "a.xlsx")


def test_any_name_comes_back_as_it_was_written(tmp_path):
    names = [
        "1",
        "01",
        "A",
        "=1+1",
        "<script>",
        "../x",
        "CON",
        'Jo "JJ" O\'Neil',
        "Tan, Grace",
        "x",
    ]
    sheets = {
        "Settings": SETTINGS,
        "Staff": [{"Name": name} for name in names],
        "Skills": [{"Name": name, "2": "x"} for name in names],
        "Demand": [
            {"Day": START, "From": dt.time(9), "To": dt.timedelta(hours=24), "1": 0, "2": 3}
        ],
        "Requests": [{"Name": name, "Day": START, "Request": "Leave"} for name in names],
    }
    write_input(tmp_path / "a.xlsx", sheets)
    problem = read(tmp_path / "a.xlsx")
    assert [p.name for p in problem.people] == [r.person for r in problem.requests] == names
    assert (problem.activities, problem.demand.needed.sum()) == (("1", "2"), 3 * 15 * 4)
    assert all(person.skills == {"2": 12} for person in problem.people)
