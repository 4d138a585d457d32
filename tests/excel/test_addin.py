import json
import re
from dataclasses import replace
from pathlib import Path

import openxml_audit
import pytest
from lxml import etree

from tests.books import book
from tests.excel import vba
from tests.packages import complaints, parts
from xlplanner.excel import addin, bridge
from xlplanner.excel.buttons import BUTTONS
from xlplanner.excel.job import Click

SCHEMA = "data/openxml/schemas/schemas_microsoft_com_office_2006_01_customui.json"


def test_it_is_a_valid_package_and_the_same_every_time(built):
    assert complaints(built) == set()
    assert addin.build() == built.read_bytes()
    assert b"/office/2006/relationships/ui/extensibility" in parts(built)["_rels/.rels"]


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_another_reader_finds_our_modules(built):
    from oletools.olevba import VBA_Parser

    modules = {name: code for _, _, name, code in VBA_Parser(str(built)).extract_macros()}
    assert "Sub Pressed(" in modules["Planner.bas"]
    assert "RibbonMyAddin.bas" not in modules
    assert "Zoomer Analytics" in modules["xlwings.bas"]  # their licence asks for it


def test_the_ribbon_has_every_button_and_only_attributes_that_office_knows(built):
    ribbon = etree.fromstring(parts(built)["customUI/customUI.xml"])
    types = json.loads((Path(openxml_audit.__file__).parent / SCHEMA).read_bytes())["Types"]
    for element in ribbon.iter():
        tag = etree.QName(element).localname
        kinds = [kind for kind in types if kind["Name"].endswith(f":{tag}")]
        known = {a["QName"].lstrip(":") for kind in kinds for a in kind.get("Attributes", ())}
        assert kinds and set(element.keys()) <= known
    ids = ribbon.xpath("//@id")
    assert len(ids) == len(set(ids))
    assert ribbon.xpath("//*[@onAction='Planner.Pressed']/@id") == [b.id for b in BUTTONS]
    assert not ribbon.xpath("//*[local-name()='menu']/*[@size]")  # which hides the whole tab


def test_a_button_s_question_is_its_tag(monkeypatch):
    monkeypatch.setattr(addin, "BUTTONS", [replace(BUTTONS[-1], asks='From "when" & on?')])
    assert etree.fromstring(addin.ribbon()).xpath("//@tag") == ['From "when" & on?']


def test_another_version_of_xlwings_stops_the_build(monkeypatch):
    monkeypatch.setattr(addin, "EDITS", [("no such line", "")])
    with pytest.raises(RuntimeError, match="no such line"):
        addin.build()


def test_every_button_s_callback_gives_its_own_command(excel, tmp_path, monkeypatch):
    clicks = []
    monkeypatch.setattr(bridge, "run", clicks.append)
    name = "é '); $(x) %y% = 李😀.xlsx"
    excel.open(book(tmp_path, name))
    for button in BUTTONS:
        command = excel.addin.click(button.id, name)
        assert re.fullmatch(r"from xlplanner.excel.launch import press;press\([\w',]+\)", command)
        exec(command, {})
    expected = Click("", "xlplanner.xlam", name, "Settings", "1,1", "", "")
    assert clicks == [expected._replace(button=button.id) for button in BUTTONS]
    assert excel.addin.click("x');print('", name) == ""


def test_a_refilled_sheet_gets_its_own_chart_data_its_panes_and_no_link(built):
    steps, broken, names = [], [], {}
    weeks = "=" + ",".join(["'Shift plan'!$A$3:$H$9"] * 52)
    series = vba.Thing(
        Formula="=SERIES(,'[new.xlsx]Shift plan'!$A$2,'[new.xlsx]Shift plan'!$B$2,1)"
    )
    window = vba.Thing(FreezePanes=False)
    aspects = re.findall(r"If pages\.(\w+)", (addin.SOURCES / "PlannerSheets.bas").read_text())
    wanted, pages = (vba.Thing(**dict.fromkeys(aspects, value)) for value in ("new", "old"))
    target = vba.Thing(
        ChartObjects=vba.collection(
            vba.Thing(Chart=vba.Thing(SeriesCollection=vba.collection(series)))
        ),
        PageSetup=pages,
        Names=vba.Thing(Add=names.__setitem__),
        Activate=lambda: steps.append("sheet"),
        Cells=lambda *at: vba.Thing(
            Select=lambda: steps.append((*at, window.members["freezepanes"]))
        ),
    )
    source = vba.Thing(PageSetup=wanted, Names={"Print_Area": vba.Thing(RefersTo=weeks)}.get)
    books = {
        "new.xlsx": vba.Thing(Worksheets=lambda name: source),
        "plan.xlsx": vba.Thing(
            Worksheets=lambda name: target,
            Activate=lambda: steps.append("book"),
            LinkSources=lambda kind: code.run("Links"),
            BreakLink=lambda link, kind: broken.append(link),
        ),
    }
    code = vba.load(built, Workbooks=books.get, ActiveWindow=window)
    code.add_module('Function Links()\nLinks = Array("theirs.xlsx", "C:\\new.xlsx")\nEnd Function')
    code.run("MatchLayout", ["plan.xlsx", "Shift plan", "new.xlsx", 3, 1, "", "", ""])
    assert series.members["formula"] == "=SERIES(,'Shift plan'!$A$2,'Shift plan'!$B$2,1)"
    assert broken == ["C:\\new.xlsx"]
    assert steps == ["book", "sheet", (4, 2, False), (1, 1, True)]
    assert pages.members == wanted.members
    assert names == {"Print_Area": weeks}
