"""What programs and saved workbooks rely on. Lines may be added here, but never changed."""

import inspect
import re
import shutil
from pathlib import Path

import pytest
from typer.main import get_command

import xlplanner
from tests.commands import as_json, roster
from xlplanner.cli import app

ROOT = Path(__file__).parent.parent
FORMAT_1 = ROOT / "tests" / "fixtures" / "format-1"
SEARCH = "--out --in-place --time-limit --seed --method --workers --budget --json"
FLAGS = {
    "new": "--blank",
    "solve": f"{SEARCH} --fresh --scheduler",
    "replan": f"{SEARCH} --from",
    "check": "--out --json",
    "cover": "--json",
    "share": "--out",
    "next": "--out",
    "demand": "--out --in-place --json",
    "detail": "--from --weeks --out",
    "import": "--out --solution",
    "export": "--out",
    "doctor": "",
    "addin": "",
}
ARGUMENTS = {
    "read": "source",
    "solve": "problem method time_limit seed workers budget stop progress",
    "check": "problem roster",
    "write": "result path source",
}
KEYS = "status penalty bound hours shifts candidates problems notes changes seconds"
COLUMNS = {
    "assignments": "Name Date Shift Start End Kind Activity Hours",
    "shifts": "Name Date Shift Start End Hours",
    "hours": "Name Hours Leave Shifts Weekends Nights Cost",
    "coverage": "Date Start Work Group Needed Present",
    "problems": "Rule Name Date Message Why Fix",
}
# Paid hours and shifts in each solved workbook.
SAVED = {
    "shop": (907.0, 160),
    "call-centre": (1513.5, 248),
    "ward": (3360.0, 420),
    "days-off": (12757.5, 1801),
    "shifts": (951.5, 136),
}


@pytest.mark.parametrize("name", FLAGS)
def test_flags(name):
    options = {flag for param in get_command(app).commands[name].params for flag in param.opts}
    assert options >= set(FLAGS[name].split())


@pytest.mark.parametrize("name", ARGUMENTS)
def test_arguments(name):
    promised = ARGUMENTS[name].split()
    assert list(inspect.signature(getattr(xlplanner, name)).parameters)[: len(promised)] == promised


@pytest.mark.parametrize("kind", ["shop", "call-centre", "ward", "days-off", "shifts"])
def test_a_format_1_workbook_opens_whole(kind, tmp_path):
    assert xlplanner.check(FORMAT_1 / f"{kind}.xlsx").problems == ()
    solved = shutil.copy(FORMAT_1 / f"{kind}.roster.xlsx", tmp_path)
    result = as_json("check", solved)
    assert set(result) >= {*KEYS.split(), "workbook", "report"}
    assert (result["hours"], result["shifts"]) == SAVED[kind]
    if kind in ("shop", "ward", "days-off"):
        assert roster(solved) == roster(FORMAT_1 / f"{kind}.roster.xlsx")

    checked = xlplanner.check(solved)
    tables = {name: checked.table(name) for name in COLUMNS}
    assert {name: " ".join(table.columns) for name, table in tables.items()} == COLUMNS
    assert tables["shifts"]["Hours"].sum() == pytest.approx(result["hours"])


def test_bad_input_has_the_same_keys(tmp_path):
    assert set(as_json("solve", tmp_path / "missing.xlsx", code=2)) >= set(KEYS.split())


@pytest.mark.parametrize("number", range(2))
def test_the_examples_in_the_docs_run(number, tmp_path, monkeypatch, capsys):
    examples = re.findall(
        r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text("utf-8"), re.S
    )
    shutil.copytree(ROOT / "workbooks", tmp_path / "workbooks")
    monkeypatch.chdir(tmp_path)
    exec(examples[number], {})
    assert len(examples) == 2
    assert "Name" in capsys.readouterr().out
