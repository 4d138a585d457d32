"""`new` and `solve`, as a user meets them."""

import os
import signal
import subprocess
import sys

import pytest

from tests.books import book, demand, staff
from tests.commands import as_json, roster, run
from xlplanner import cli, examples, faults
from xlplanner.usecases import tasks


@pytest.mark.parametrize("kind", examples.KINDS)
def test_each_example_is_solved_with_nothing_short_and_checks_the_same(tmp_path, kind):
    run("new", kind, tmp_path / "plan.xlsx")
    is_tight = kind in ("shop", "ward", "call-centre")  # a small budget leaves these short, or slow
    options = ("--workers", 2) if is_tight else ("--budget", 40)
    solved = as_json("solve", tmp_path / "plan.xlsx", *options)
    checked = as_json("check", tmp_path / "plan.roster.xlsx")
    assert solved["shifts"] > 0
    if kind == "ward":  # each of 24 nurses has a block of Days, one of Evenings and two of Nights
        assert 24 * 4 <= solved["bound"] < solved["penalty"]
    assert (checked["penalty"], checked["hours"], checked["problems"]) == (
        pytest.approx(solved["penalty"]),
        solved["hours"],
        [],
    )
    assert (tmp_path / "plan.roster.html").is_file()


def test_new_never_replaces_a_workbook(tmp_path):
    path = book(tmp_path, Staff=staff("Ada"))
    before = path.read_bytes()
    assert "already there" in run("new", "shop", path, code=2).output
    assert path.read_bytes() == before


def test_bad_input_is_reported_all_at_once_and_nothing_is_written(tmp_path):
    path = book(
        tmp_path,
        Staff=[{"Name": "Ada", "Min rest": "long"}],
        Demand=[demand("Mon", "soon", "17:00", Till=1)],
    )
    result = as_json("solve", path, code=2)
    assert result["status"] == "invalid"
    assert [(problem["sheet"], problem["cell"]) for problem in result["problems"]] == [
        ("Staff", "B2"),
        ("Demand", "B2"),
    ]
    assert list(tmp_path.iterdir()) == [path]


def test_a_fault_of_ours_is_one_sentence_and_a_log(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(faults, "state_folder", lambda: tmp_path)
    monkeypatch.setattr(tasks, "solve_file", lambda *_: 1 / 0)
    monkeypatch.setattr(sys, "argv", ["xlplanner", "solve", "plan.xlsx"])
    with pytest.raises(SystemExit, match="1"):
        cli.main()
    assert capsys.readouterr().err.strip().endswith("xlplanner.log")
    assert "ZeroDivisionError" in (tmp_path / "xlplanner.log").read_text("utf-8")


@pytest.mark.skipif(os.name == "nt", reason="Windows has no way to send Ctrl-C to one process")
def test_ctrl_c_writes_the_best_roster_so_far(tmp_path):
    run("new", "shop", tmp_path / "plan.xlsx")
    command = [
        sys.executable,
        "-m",
        "xlplanner",
        "solve",
        tmp_path / "plan.xlsx",
        "--time-limit",
        "900",
    ]
    with subprocess.Popen(command, stderr=subprocess.PIPE, stdout=subprocess.DEVNULL) as solving:
        next(line for line in solving.stderr if b"Everything is covered" in line)
        solving.send_signal(signal.SIGINT)
        assert solving.wait(120) == 0
    assert len(roster(tmp_path / "plan.roster.xlsx")) > 100


def test_help_loads_nothing_heavy():
    code = (
        "import sys, xlplanner.cli; print({'numpy', 'openpyxl', 'pandas', 'numba'} & "
        "set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code]).strip() == b"set()"


@pytest.mark.parametrize(
    "order", ["highspy, ortools.sat.python.cp_model", "ortools.sat.python.cp_model, highspy"]
)
def test_the_two_copies_of_highs_load_in_either_order(order):
    use = (
        "h = highspy.Highs(); h.silent(); h.maximize(h.addVariable(0, 3)); "
        "print(h.getObjectiveValue())"
    )
    assert (
        subprocess.check_output([sys.executable, "-c", f"import {order}; {use}"]).strip() == b"3.0"
    )
