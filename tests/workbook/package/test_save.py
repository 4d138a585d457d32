import errno
import os
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from lxml import etree
from openpyxl import Workbook, load_workbook
from openpyxl.worksheet.table import Table

from tests.books import book, staff
from tests.packages import AWKWARD, WHEN, complaints, parts, precious, repack, results
from xlplanner.excel.connection import import_xlwings
from xlplanner.model import InputError
from xlplanner.workbook.package import our_sheets, save

# The lists of sheets, parts and styles, which have to grow.
INDEXES = {"[Content_Types].xml", "xl/workbook.xml", "xl/_rels/workbook.xml.rels", "xl/styles.xml"}

pytestmark = pytest.mark.filterwarnings("ignore:Sparkline Group")


@pytest.fixture(params=["openpyxl", "xlsxwriter"])
def plan(request, tmp_path):
    if request.param == "openpyxl":
        return book(tmp_path, Staff=staff("Ana"))
    return precious(tmp_path / "plan.xlsx")


def edit(path, change):
    workbook = load_workbook(path)
    change(workbook)
    workbook.save(path)


def test_their_parts_survive_to_the_byte(plan):
    before = parts(plan)
    saved = save(plan, plan.with_name("out.xlsx"), results())
    after = parts(saved)
    assert {name for name in before if after[name] != before[name]} == INDEXES
    assert parts(plan) == before
    assert complaints(saved) == set()


def test_their_styles_and_names_keep_their_meaning(tmp_path):
    plan = precious(tmp_path / "plan.xlsx")
    workbook = load_workbook(save(plan, plan, results()), data_only=True)
    mine = workbook["Mine"]
    assert (mine["A1"].number_format, mine["A1"].fill.fgColor.rgb) == ("#,##0.000", "FFFFEE00")
    assert mine["A4"].value == 6
    assert mine.print_area == "'Mine'!$A$1:$C$4"
    assert workbook.defined_names["Total"].attr_text == "Mine!$A$4"


def test_our_sheets_arrive_whole(plan):
    roster = load_workbook(save(plan, plan, results(people=8)))["Roster"]
    assert [(c.value, c.data_type) for c in roster["A"][1:9]] == [(t, "s") for t in AWKWARD]
    assert (roster["B1"].value, roster["B1"].number_format) == (WHEN, "ddd d mmm hh:mm")
    assert (roster["B2"].fill.fgColor.rgb, roster["B2"].font.name) == ("0056B4E9", "Arial")
    assert (roster.freeze_panes, roster.print_title_rows) == ("B2", "$1:$1")
    assert roster["C1"].hyperlink.target == "plan.roster.html"
    assert roster.conditional_formatting["B2:B9"][0].dxf.fill.bgColor.rgb == "00D55E00"
    assert roster._charts[0].series[0].val.numRef.f == "'Roster'!$B$2:$B$9"


def test_ten_solves_in_place_leave_what_one_leaves(plan):
    first = parts(save(plan, plan, results()))
    for people in (*range(4, 12), 3):
        save(plan, plan, results(people=people))
    assert parts(plan) == first
    assert [path.name for path in plan.parent.iterdir()] == ["plan.xlsx"]


def test_macros_survive_and_keep_their_suffix(tmp_path):
    with zipfile.ZipFile(Path(import_xlwings().__file__).with_name("quickstart.xlsm")) as archive:
        macros = Path(archive.extract("xl/vbaProject.bin", tmp_path))
    plan = precious(tmp_path / "plan.xlsm", macros)
    saved = save(plan, tmp_path / "plan.roster.xlsx", results())
    assert saved.name == "plan.roster.xlsm"
    assert parts(saved)["xl/vbaProject.bin"] == macros.read_bytes()
    assert complaints(saved) == set()


def test_dates_are_right_in_a_1904_workbook(tmp_path):
    plan = precious(tmp_path / "plan.xlsx", date_1904=True)
    assert load_workbook(save(plan, plan, results()))["Roster"]["B1"].value == WHEN


def test_without_a_source_our_sheets_stand_alone(tmp_path):
    saved = save(None, tmp_path / "new folder" / "plan.roster.xlsx", results())
    assert our_sheets(saved) == {"Summary": "Summary", "Roster": "Roster"}
    assert complaints(saved) == set()


def test_their_own_roster_is_never_overwritten(tmp_path):
    plan = book(tmp_path, ROSTER=staff("Mine"), **{"Roster (planner)": staff("Also mine")})
    for people in (3, 4):
        save(plan, plan, results(people=people))
    workbook = load_workbook(plan)
    assert our_sheets(plan) == {"Summary": "Summary", "Roster": "Roster (planner 2)"}
    assert workbook["ROSTER"]["A2"].value == "Mine"
    assert workbook["Roster (planner)"]["A2"].value == "Also mine"
    assert workbook["Roster (planner 2)"]["A1"].value == "Roster for 4"


def test_a_renamed_result_sheet_has_become_theirs(plan):
    save(plan, plan, results(people=3))
    edit(plan, lambda workbook: setattr(workbook["Roster"], "title", "Week 1"))
    workbook = load_workbook(save(plan, plan, results(people=4)))
    assert workbook["Week 1"]["A1"].value == "Roster for 3"
    assert workbook["Roster"]["A1"].value == "Roster for 4"


def test_a_result_sheet_with_their_table_on_it_has_become_theirs(plan):
    save(plan, plan, results())
    edit(plan, lambda w: w["Summary"].add_table(Table(displayName="Theirs", ref="A1:A2")))
    workbook = load_workbook(save(plan, plan, results()))
    assert list(workbook["Summary"].tables) == ["Theirs"]
    assert our_sheets(plan)["Summary"] == "Summary (planner)"


def test_input_errors_leave_the_roster_alone(plan):
    save(plan, plan, results())
    workbook = load_workbook(save(plan, plan, results("Problems", people=9)))
    assert workbook["Roster"]["A1"].value == "Roster for 3"
    assert set(our_sheets(plan)) == {"Summary", "Roster", "Problems"}


def test_a_sheet_that_the_new_plan_lacks_is_emptied_until_it_is_needed(plan):
    save(plan, plan, results())
    roster = load_workbook(save(plan, plan, results("Summary", "Shift plan")))["Roster"]
    assert (roster.sheet_state, roster.max_row, roster._charts) == ("hidden", 1, [])
    assert set(our_sheets(plan)) == {"Summary", "Shift plan"}
    assert complaints(plan) == set()
    assert load_workbook(save(plan, plan, results()))["Roster"].sheet_state == "visible"


def test_only_one_sheet_is_ever_selected(plan):
    def selected():
        workbook = load_workbook(plan)
        return [s.title for s in workbook if s.sheet_view.tabSelected], workbook.active.title

    def unselect(workbook):
        workbook.active.sheet_view.tabSelected = False

    edit(plan, lambda workbook: setattr(workbook.active.sheet_view, "tabSelected", True))
    before = selected()
    save(plan, plan, results())
    assert selected() == before
    edit(plan, unselect)
    save(plan, plan, results())
    assert selected() == (["Roster"], "Roster")


def test_what_excel_adds_to_our_sheets_is_handled(plan):
    contents = parts(save(plan, plan, results()))
    roster = next(name for name, data in contents.items() if b"Roster for" in data)
    contents[roster] = contents[roster].replace(b"<sheetPr", b'<sheetPr codeName="Sheet9"')
    contents["xl/calcChain.xml"] = b"<calcChain/>"
    links = etree.fromstring(contents["xl/_rels/workbook.xml.rels"])
    kind = links[0].get("Type").rpartition("/")[0] + "/calcChain"
    etree.SubElement(links, links[0].tag, Id="chain", Type=kind, Target="calcChain.xml")
    contents["xl/_rels/workbook.xml.rels"] = etree.tostring(links)
    save(repack(plan, contents), plan, results())
    assert "xl/calcChain.xml" not in parts(plan)
    assert load_workbook(plan)["Roster"].sheet_properties.codeName == "Sheet9"
    assert complaints(plan) == set()


def test_a_workbook_without_styles_gets_ours(tmp_path):
    Workbook().save(plan := tmp_path / "plan.xlsx")
    contents = parts(plan)
    del contents["xl/styles.xml"]
    links = etree.fromstring(contents["xl/_rels/workbook.xml.rels"])
    links[:] = [link for link in links if "styles" not in link.get("Target")]
    repack(plan, contents | {"xl/_rels/workbook.xml.rels": etree.tostring(links)})
    assert load_workbook(save(plan, plan, results()))["Roster"]["B2"].font.b
    assert complaints(plan) == set()


@pytest.mark.parametrize("owner", ["~$plan.xlsx", ".~lock.plan.xlsx#"])
def test_an_open_file_is_left_alone(plan, owner):
    before = plan.read_bytes()
    plan.with_name(owner).touch()
    assert [save(plan, plan, results()).stem for _ in range(2)] == ["plan (2)", "plan (3)"]
    assert plan.read_bytes() == before


def test_a_file_that_windows_has_locked_is_left_alone(plan, monkeypatch):
    def replace(draft, target):
        if target == plan:
            raise PermissionError(errno.EACCES, "Access is denied")
        return draft.rename(target)

    monkeypatch.setattr(Path, "replace", replace)
    assert "Roster" in our_sheets(save(plan, plan, results()))
    assert our_sheets(plan) == {}


def test_a_full_disk_leaves_the_original_whole(plan, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    before = plan.read_bytes()
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match=r"No space left.*nothing was changed"):
        save(plan, plan, results())
    assert plan.read_bytes() == before
    assert list(plan.parent.iterdir()) == [plan]


def test_dying_half_way_leaves_the_original_whole(tmp_path):
    plan = book(tmp_path)
    before = plan.read_bytes()
    code = (
        "import os, sys, pathlib; from xlplanner.workbook.package.files import publish;"
        "publish(pathlib.Path(sys.argv[1]), lambda f: (f.write(b'PK'), f.flush(), os._exit(9)))"
    )
    assert subprocess.run([sys.executable, "-c", code, plan]).returncode == 9
    assert plan.read_bytes() == before
