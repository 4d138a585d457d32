"""What is typed on a result sheet, and the past of someone who has left, are not lost."""

import datetime as dt
import shutil

import pytest
from openpyxl import load_workbook
from openpyxl.comments import Comment

import xlplanner
from tests.books import book, day, demand, staff
from tests.commands import as_drawn, as_json, run, type_over
from tests.plans import DAYS_OFF, FLEXIBLE, NAMED, needing
from tests.results import shop, values
from xlplanner.model.edits import Saved
from xlplanner.planning.revising import as_typed
from xlplanner.usecases.tasks import Workbook
from xlplanner.views.grid import break_times, day_lines
from xlplanner.workbook.inputs.roster_edits import read_edit

pytestmark = pytest.mark.usefixtures("without_proofs")
QUICK = ("--budget", 30, "--workers", 1)
AT_WORK = {NAMED: "D", FLEXIBLE: "09:00-17:00"}


def checked(folder, lines, start=None, **sheets):
    """A workbook with our result sheets, for a roster that was made by hand."""
    start = start or day(0)
    rows = [
        {"Name": name} | {start + dt.timedelta(at): cell for at, cell in enumerate(line)}
        for name, line in lines.items()
    ]
    settings = sheets.pop("Settings", {}) | {"Start date": start, "Days": len(rows[0]) - 1}
    path = book(folder, Settings=settings, **{"Staff": staff(*lines), "Roster": rows} | sheets)
    result = xlplanner.check(path)
    inputs = book(folder, Settings=settings, **{"Staff": staff(*lines)} | sheets)
    return xlplanner.write(result, folder / "plan.roster.xlsx", inputs)


def change(path, action):
    workbook = load_workbook(path)
    action(workbook)
    workbook.save(path)


@pytest.fixture(scope="module")
def drawn(tmp_path_factory):
    lines = {"Ada": ["9-17 Till", "9-17 Till"], "Bo": ["off", "11-15, 17-22 Till"]}
    sheets = {
        "Staff": [{"Name": "Ada"}, {"Name": "Bo", "Max shifts per day": 2}],
        "Demand": [demand("Every day", 9, 22, Till=0)],
        "Breaks": [{"Break": "Lunch", "Shifts longer than": 6, "Minutes": 30, "Earliest": 3}],
    }
    return checked(tmp_path_factory.mktemp("drawn"), lines, **sheets)


@pytest.fixture
def path(drawn, tmp_path):
    return tmp_path / shutil.copy(drawn, tmp_path)


def test_a_roster_reads_back_unedited_and_typing_a_shift_or_a_remark_raises_no_alarm(path):
    cells = as_drawn(path)
    assert cells["Ada", day(0)] == "09:00-17:00\nTill\n(break 13:00)"
    assert cells["Bo", day(1)] == "11:00-15:00\n17:00-22:00\nTill"
    assert not Workbook.open(path).saved.edits
    type_over(path, {("Ada", day(0)): "9-11, 12-14, 16-18"})
    change(path, lambda book: book["Roster"].cell(4, 9, "Has the keys"))
    assert "earlier" not in as_json("check", path, code=3)
    assert not Workbook.open(path).saved.edits  # nor is a marked split day an edit
    change(path, lambda book: book["Edits"].delete_rows(4))
    assert "earlier" not in as_json("check", path, code=3)


@pytest.mark.parametrize(
    ("title", "cell", "typed"),
    [("Hours", "M4", "Owed a day"), ("Roster", "D4", 40)],
)
def test_what_is_typed_on_a_result_sheet_is_kept_in_a_copy_and_said(path, title, cell, typed):
    change(path, lambda book: book[title].__setitem__(cell, typed))
    done = run("check", path)
    copy = path.with_name("plan.roster (earlier).xlsx")
    assert f"on {title}, " in done.stderr and copy.name in done.stderr
    assert load_workbook(copy)[title][cell].value == typed


def test_so_is_a_cells_comment(path):
    change(path, lambda book: setattr(book["Roster"]["B4"], "comment", Comment("Ring first", "Me")))
    copy = as_json("check", path)["earlier"]
    assert load_workbook(copy)["Roster"]["B4"].comment.text == "Ring first"


def test_a_break_moves_to_where_it_is_typed_and_follows_new_times_if_it_is_left(path):
    typed = ["09:00-17:00\nTill\n(break 14:15)", "12:00-20:00\nTill\n(break 13:00)"]
    type_over(path, {("Ada", day(at)): cell for at, cell in enumerate(typed)})
    type_over(path, {("Bo", day(0)): "9-13 Till (break 11:00)"})
    (note,) = [n["message"] for n in as_json("check", path)["notes"] if n["rule"] == "breaks"]
    assert "Bo" in note
    cells = as_drawn(path)
    assert [cells["Ada", day(at)][-13:] for at in (0, 1)] == ["(break 14:15)", "(break 16:00)"]


def two_who_share_four_days(folder, plan, start=None):
    work = AT_WORK.get(plan, "Work")
    lines = {"Ada": [work, "off", work, "off"], "Bo": ["off", work, "off", work]}
    path = checked(folder, lines, start, **needing(plan, {"Every day": 1}))
    change(path, lambda book: book["Staff"].delete_rows(3))
    return path


@pytest.mark.parametrize("plan", [FLEXIBLE, DAYS_OFF])
def test_a_replan_keeps_the_past_of_someone_removed_from_staff(tmp_path, plan):
    start = dt.date.today() + dt.timedelta(7)
    path = two_who_share_four_days(tmp_path, plan, start)
    dates = [start + dt.timedelta(at) for at in range(4)]
    found = as_json("replan", path, "--from", dates[2], *QUICK)
    assert [(c["name"], c["date"], c["why"]) for c in found["changes"]] == [
        ("Ada", str(dates[3]), "Covers for Bo."),
        ("Bo", str(dates[3]), "Not on the staff on that day."),
    ]
    later = xlplanner.check(path)  # which knows nothing of the re-plan's date
    assert [shift.day for shift in later.roster.of("Bo")] == [1]
    assert (later.hours, later.problems) == (32, ())


def test_check_and_payroll_keep_their_shifts_before_today(tmp_path):
    path = two_who_share_four_days(tmp_path, NAMED, dt.date.today() - dt.timedelta(2))
    run("share", path, code=3)
    (hours,) = (tmp_path / "plan.share" / "payroll").glob("*.xlsx")
    assert [row[:2] for row in values(load_workbook(hours).active) if row[0] == "Bo"]
    (note,) = [n for n in as_json("check", path, code=3)["notes"] if n["rule"] != "no_limits"]
    assert "Their 1 shift up to" in note["message"] and "1 later shift" in note["message"]


def test_changes_gives_a_reason_for_each(tmp_path):
    lines = {"Ada": ["D", "D", "off", "off"], "Bo": ["off", "off", "D", "D"], "Cy": ["off"] * 4}
    people = [{"Name": "Ada"}, {"Name": "Bo", "Max days": 2}, {"Name": "Cy"}]
    requests = [{"Name": "Cy", "Day": day(2), "Request": "Available"}]
    sheets = needing(NAMED, {"Every day": 1}, Staff=people, Requests=requests)
    path = checked(tmp_path, lines, **sheets)
    type_over(path, {("Ada", day(0)): "sick"})
    run("replan", path, "--from", day(0), *QUICK)
    assert [(row[0], row[1].day, row[4]) for row in values(load_workbook(path)["Changes"], 4)] == [
        ("Ada", 5, "Typed by hand as sick."),
        ("Bo", 5, "Covers for Ada (sick)."),
        ("Bo", 7, "Without this change: Bo works 3 days in all; the contract allows 2."),
        ("Cy", 7, "Covers for Bo."),
    ]


@pytest.mark.parametrize("seed", range(5))
def test_any_cell_that_is_drawn_can_be_typed_elsewhere_and_keeps_its_times_and_breaks(seed):
    result = shop(6, 7, seed)
    problem, duties = result.problem, result.roster.duties
    cells = ("\n".join(day_lines(problem, result.roster, s.person, s.day)) for s in duties)
    edits = (read_edit(problem, s.person, s.day, c) for s, c in zip(duties, cells, strict=True))
    again = as_typed(problem, Saved(edits=tuple(edits)))
    assert any(map(break_times, duties))
    for shift in duties:
        typed = again.on(shift.person, shift.day)
        assert (typed.parts, break_times(typed)) == (shift.parts, break_times(shift))
