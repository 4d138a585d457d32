"""Reading and writing a live workbook, whatever the action is."""

import datetime as dt
import threading
from collections import Counter
from dataclasses import replace

import pytest
import xlwt
from openpyxl import Workbook, load_workbook
from openpyxl.worksheet.pagebreak import Break

from tests import packages
from tests.books import book, staff
from tests.excel.engine import Busy
from tests.packages import AWKWARD, WHEN, complaints, parts, precious
from xlplanner import faults
from xlplanner.excel import bridge, desktop, run_lock
from xlplanner.excel.job import Outcome, Selection
from xlplanner.solvers.run import Progress
from xlplanner.workbook.fingerprints import stamped
from xlplanner.workbook.package import our_sheets, save


def results(*sheets, chart=False, **more):  # charts are slow in LibreOffice
    return stamped(packages.results(*sheets, chart=chart, **more))


@pytest.fixture
def solve(excel, monkeypatch):
    """Presses Solve with another action behind it, and returns the job that it was given."""

    def solve(document, action):
        jobs = []

        def recorded(job):
            jobs.append(job)
            return action(job) if callable(action) else action

        buttons = [replace(b, action=recorded) if b.id == "solve" else b for b in bridge.BUTTONS]
        monkeypatch.setattr(bridge, "BUTTONS", buttons)
        excel.press("solve", document)
        assert excel.is_as_it_was()
        assert jobs, excel.alerts
        return jobs[0]

    return solve


@pytest.fixture
def plan(tmp_path):
    return book(tmp_path, Staff=staff("Ana"))


def cell(document, sheet, address):
    return document.Sheets[sheet].getCellRangeByName(address)


def test_solving_again_refills_the_sheet_that_their_formulas_point_at(excel, solve, plan):
    def wider(names):
        workbook = results(people=8, colour="E69F00", chart=True)(names)
        workbook["Roster"].row_breaks.append(Break(5))
        return workbook

    document = excel.open(plan)
    solve(document, Outcome(render=results(people=12, chart=True)))
    cell(document, "Staff", "D1").Formula = "=Roster.B2"
    assert cell(document, "Staff", "D1").Value == 2 * 12
    solve(document, Outcome(render=wider))
    assert cell(document, "Staff", "D1").Value == 2 * 8
    assert document.CurrentController.ActiveSheet.Name == "Roster"
    assert excel.app._documents() == [document]

    saved = excel.office.save_copy(document, plan.with_name("saved.xlsx"))
    roster = load_workbook(saved)["Roster"]
    assert [(c.value, c.data_type) for c in roster["A"][1:9]] == [(t, "s") for t in AWKWARD]
    assert (roster["B1"].value, roster["B2"].fill.fgColor.rgb) == (WHEN, "FFE69F00")
    assert roster["B13"].value is None
    assert [str(merged) for merged in roster.merged_cells.ranges] == ["A11:B11"]
    assert [page.id for page in roster.row_breaks.brk] == [5]
    assert len(roster._charts) == 1
    assert not [name for name in parts(saved) if "external" in name]


def test_both_routes_know_each_others_sheets_and_spare_the_users(excel, solve, tmp_path):
    plan = book(tmp_path, Roster=staff("Mine"))
    document = excel.open(save(plan, plan, results("Summary", "Roster", "Timeline")))
    job = solve(document, Outcome(render=results("Summary", "Roster", "Hours", people=4)))
    assert job.ours == {"Summary": "Summary", "Roster": "Roster (planner)", "Timeline": "Timeline"}
    assert cell(document, "Roster", "A2").String == "Mine"
    assert cell(document, "Roster (planner)", "A1").String == "Roster for 4"
    assert not document.Sheets["Timeline"].IsVisible

    now = {"Summary": "Summary", "Roster": "Roster (planner)", "Hours": "Hours"}
    assert solve(document, Outcome()).ours == now
    saved = excel.office.save_copy(document, tmp_path / "saved.xlsx")
    assert our_sheets(saved) == now


def test_a_file_saved_by_libreoffice_keeps_its_parts(excel, tmp_path):
    document = excel.open(precious(tmp_path / "first.xlsx"))
    plan = excel.office.save_copy(document, tmp_path / "plan.xlsx")
    before, faults = parts(plan), complaints(plan)
    after = parts(save(plan, plan, results()))
    changed = {name.rpartition("/")[2] for name in before if after[name] != before[name]}
    assert changed == {"[Content_Types].xml", "workbook.xml", "workbook.xml.rels", "styles.xml"}
    assert complaints(plan) <= faults
    assert cell(excel.open(plan), "Roster", "B2").CellBackColor == 0x56B4E9


@pytest.mark.parametrize("copy", [True, False], ids=["from a copy", "through ranges"])
def test_the_action_gets_unsaved_edits_and_the_selected_cell(excel, solve, tmp_path, copy):
    workbook = Workbook()
    sheet = workbook.active
    sheet["B3"], sheet["B4"], sheet["B5"], sheet["C3"] = 1.5625, 1.5625, "=1/0", WHEN
    sheet["B3"].number_format = "[h]:mm"
    workbook.save(plan := tmp_path / "a=b 'é' $(x).xlsx")
    document = excel.open(plan)
    cell(document, "Sheet", "C4").String = "Unsaved"
    document.CurrentController.select(cell(document, "Sheet", "C4"))
    excel.app._copies_are_readable = copy

    job = solve(document, Outcome())
    rows = job.sheets["Sheet"]
    assert [row[1] for row in rows[2:5]] == [dt.timedelta(hours=37.5), 1.5625, "#DIV/0!"]
    assert [row[2] for row in rows[2:4]] == [WHEN, "Unsaved"]
    assert job.selected == Selection("Sheet", 3, 2)
    assert job.report == tmp_path / "a=b 'é' $(x).roster.html"


def test_calls_do_not_grow_with_the_cells(excel, solve, tmp_path):
    def calls(people):
        plan = book(tmp_path, Staff=staff(*map(str, range(people))))
        document = excel.open(save(plan, plan, results(people=people)))
        excel.app._calls.clear()
        solve(document, Outcome(render=results("Summary", "Roster", "Hours", people=people)))
        counts = Counter(name for name in excel.app._calls if name != "App.status_bar")
        document.close(True)
        return counts

    assert calls(2) == calls(60)


def test_progress_shows_a_second_click_is_refused_and_stop_is_heard(excel, solve, plan):
    document, clicked = excel.open(plan), threading.Event()

    def click_while_it_runs(name):
        if any("Searching" in str(status) for status in excel.statuses):
            excel.app._before_call = lambda name: None
            excel.press("solve", document)
            assert not run_lock.asked_to_stop()
            excel.press("stop", document)
            clicked.set()

    def search(job):
        job.progress(Progress("Searching.", 3, 60))
        assert clicked.wait(60) and job.stop()
        return Outcome(render=results())

    excel.app._before_call = click_while_it_runs
    solve(document, search)
    assert any(str(s).startswith("Planner: Searching (") and "of 60 s" in s for s in excel.statuses)
    assert excel.alerts == ["The planner is still working. Wait for it, or press Stop."]
    assert "Roster" in document.Sheets.ElementNames
    assert not solve(document, Outcome()).stop()


@pytest.mark.parametrize("moment", ["Range.copy", "Book.close"])
def test_editing_a_cell_only_delays_the_result(excel, solve, plan, moment):
    refusals = 0

    def editing(name):
        nonlocal refusals
        if (name == moment or refusals) and refusals < 5:
            refusals += 1
            raise Busy

    document = excel.open(save(plan, plan, results("Roster")))
    excel.app._before_call = editing
    solve(document, Outcome(render=results(people=4)))
    assert (refusals, excel.alerts, excel.app._documents()) == (5, [], [document])
    assert document.Sheets.ElementNames == ("Settings", "Staff", "Roster", "Summary")
    assert cell(document, "Roster", "A1").String == "Roster for 4"


def test_closing_the_workbook_saves_the_result_beside_it(excel, solve, plan):
    def close(job):
        document.close(True)
        return Outcome("<p>Report", results())

    plan.with_name("plan.roster.xlsx").write_text("an earlier one")
    document = excel.open(plan)
    cell(document, "Staff", "A3").String = "Unsaved"
    solve(document, close)
    rescued = plan.with_name("plan.roster (2).xlsx")
    assert str(rescued) in excel.alerts[0]
    assert set(our_sheets(rescued)) == {"Summary", "Roster"}
    assert load_workbook(rescued)["Staff"]["A3"].value == "Unsaved"
    assert plan.with_name("plan.roster.html").read_text() == "<p>Report"


def test_an_xls_workbook_gets_its_result_in_a_file_beside_it(excel, solve, tmp_path):
    old = xlwt.Workbook()
    old.add_sheet("Staff").write(0, 0, 1.5, xlwt.easyxf(num_format_str="0%"))
    old.save(tmp_path / "plan.xls")
    document = excel.open(tmp_path / "plan.xls")
    excel.app._copies_are_readable = False
    job = solve(document, Outcome(render=results()))
    assert job.sheets["Staff"] == [["150%"]]
    [message] = excel.alerts
    assert "an .xls file" in message and str(tmp_path / "plan.roster.xlsx") in message
    assert set(our_sheets(tmp_path / "plan.roster.xlsx")) == {"Summary", "Roster"}
    assert document.Sheets.ElementNames == ("Staff",) and len(excel.app._documents()) == 2


def test_the_workbook_is_kept_as_it_was_before_a_new_plan(excel, solve, plan):
    document = excel.open(save(plan, plan, results()))
    cell(document, "Roster", "B2").String = "By hand"
    solve(document, Outcome("<p>Report", results()))
    kept = load_workbook(faults.state_folder() / "Before the last plan.xlsx")
    assert kept["Roster"]["B2"].value == "By hand"


def test_an_unsaved_workbook_has_its_report_in_documents(excel, solve):
    document = excel.office.desktop.loadComponentFromURL("private:factory/scalc", "_blank", 0, ())
    job = solve(document, Outcome("<p>Report"))
    assert job.report.parent == desktop.documents()
    assert job.report.read_text() == "<p>Report"


def test_a_fault_of_ours_is_one_sentence_and_a_log(excel, solve, plan):
    solve(excel.open(plan), lambda job: 1 / 0)
    [message] = excel.alerts
    assert str(faults.log_file()) in message and "Traceback" not in message
    assert "ZeroDivisionError" in faults.log_file().read_text()
