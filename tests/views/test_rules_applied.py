"""Rules applied: the sentences, the figures, and where the sheet is written."""

from pathlib import Path

import pytest
from openpyxl import load_workbook

import xlplanner
from tests.books import book, day, staff, with_period
from tests.checking.lines import SHIFTS, roster_of, row, ward
from tests.commands import as_json, run
from xlplanner.excel import actions
from xlplanner.excel.job import Job
from xlplanner.views.rule_sentences import sentence
from xlplanner.views.rules_applied import rules_applied
from xlplanner.views.table import marked
from xlplanner.workbook.sources.objects import as_cells

STAFF = [*staff("Ada", "Bo", Groups="Senior"), *staff("Cy", "Di", Groups="Trainee")]
SENTENCES = {
    "Everyone may work at most 3 night shifts in any 14 days.":
        row("At most", 3, Who=None, Shift="Night", Per="any 14 days"),
    "Ada and Cy should each work at most 2 shifts on Sundays in each calendar month; each shift "
    "too many costs 5.": row("At most", 2, Who="Ada, Cy", Day="Sun", Per="Month", Weight=5),
    "Everyone in Senior may work at most 48 hours a week, averaged over 17 weeks.":
        row("At most", 48, Who="Senior", Counting="Hours", Per="Week, averaged over 17 weeks"),
    "Nobody in Trainee may work any shifts touching 22:00-06:00.":
        row("At most", 0, Who="Trainee", Shift="touches 22:00-06:00"),
    "Ada may have at most 1 working weekend in any 3 weeks.":
        row("At most", 1, Counting="Weekends", Per="any 3 weeks"),
    "Ada must have at least 35 hours of unbroken rest a week.":
        row("At least", 35, Counting="Unbroken rest", Per="Week"),
    "Ada may have at most 4 days off in a row.": row("Max in a row", 4, Counting="Days off"),
    "Ada must work their N shifts in runs of at least 2.": row("Min in a row", 2, Shift="N"),
    "Ada must have at least 46 hours of rest after a run of one or more N shifts.":
        row("Rest after", 46, Shift="N"),
    "Ada must not have an N shift, then a day off, then a D shift, on days in a row.":
        row("Never in sequence", Shift="N > Off > D"),
    "Ada must work either all or none of these days where they fall together: weekend days.":
        row("All or none", Day="Weekend"),
    "No two people in Senior may work at the same time.": row("Never together", Who="Senior"),
    "Everyone in Trainee may work only while someone in Senior is at work.":
        row("Only with", Who="Trainee", With="Senior"),
    "Everyone else may work only while Ada is at work.": row("Only with", Who=None, With="Ada"),
}  # fmt: skip
SHEETS = {
    "Staff": STAFF,
    "Shifts": SHIFTS,
    "Cover": [{"Day": "Mon", "Shift": "E", "Min": 1}],
    "Rules": [row("At most", 2)],
}
SAID = "Ada may work at most 2 shifts in the period."


@pytest.mark.parametrize(("said", "rule"), SENTENCES.items())
def test_a_rule_is_said_back(said, rule):
    problem = ward(Staff=STAFF, Rules=[rule])
    assert sentence(problem, *problem.rules) == said


def test_the_table_says_whether_a_rule_is_kept_and_who_is_closest():
    rules = [row("At most", 3, Who=None, Per="Week"), row("Rest after", 30, Shift="N", Weight=2)]
    result = xlplanner.check(ward(Rules=rules), roster_of({"Ada": "N.E", "Bo": "DDD"}))
    assert [[marked(cell).value for cell in line[1:]] for line in rules_applied(result).rows] == [
        ["All 3 people", "Kept", "Bo", "3 shifts from Mon 5 Jan to Sun 11 Jan", "Rules, row 2"],
        [
            *("Ada", "Not kept for Ada, at a cost of 12", "Ada"),
            *("24 hours of rest from Mon 5 Jan to Wed 7 Jan", "Rules, row 3"),
        ],
    ]


def texts(path, title):
    return [cell for line in load_workbook(path)[title].values for cell in line if cell]


def test_check_says_the_rules_back_before_solving_and_leaves_a_roster_alone(tmp_path):
    source = book(tmp_path, **SHEETS)
    solved = Path(as_json("solve", source, "--budget", 1)["workbook"])
    before = solved.read_bytes()
    for _ in range(2):
        written = as_json("check", source)
    assert (solved.read_bytes(), "earlier" in written) == (before, False)
    assert SAID in texts(written["workbook"], "Rules applied")
    assert SAID in Path(written["report"]).read_text(encoding="utf-8")
    assert "There is no roster yet" in run("check", written["workbook"]).stdout
    assert {SAID, "Kept"} < set(texts(solved, "Rules applied"))
    assert SAID in solved.with_suffix(".html").read_text(encoding="utf-8")


def test_with_no_rules_there_is_no_sheet_and_check_writes_nothing(tmp_path):
    source = book(tmp_path, **SHEETS | {"Rules": []})
    run("check", source)
    assert list(tmp_path.iterdir()) == [source]
    solved = as_json("solve", source, "--budget", 1)["workbook"]
    assert "Rules applied" not in load_workbook(solved).sheetnames


def test_a_users_own_sheet_of_that_name_is_safe(tmp_path):
    source = book(tmp_path, **SHEETS, **{"Rules applied": [{"Mine": "Keep this"}]})
    written = as_json("check", source)["workbook"]
    assert texts(written, "Rules applied") == ["Mine", "Keep this"]
    assert SAID in texts(written, "Rules applied (planner)")
    assert not xlplanner.read(written).notes


def test_the_check_button_draws_the_sheet_and_hides_it_once_the_rules_have_gone(tmp_path):
    def drawn(sheets, ours):
        job = Job("plan", tmp_path, sheets=as_cells(with_period(**sheets)), ours=ours)
        return {sheet.title: sheet.sheet_state for sheet in actions.check(job).render({})}

    limits = {"Settings": {"Min rest": 11, "Max days in a row": 6}}  # or Problems has a note
    assert drawn(SHEETS | limits, {}) == {"Rules applied": "visible"}
    ours = {"Rules applied": "Rules applied"}
    assert drawn(SHEETS | {"Rules": []}, ours) == {"Problems": "visible", "Rules applied": "hidden"}


@pytest.mark.parametrize("name", ["shop", "ward"])
def test_coverage_is_an_empty_table_when_there_is_no_roster(name):
    path = Path(__file__).parents[2] / "workbooks" / f"{name}.xlsx"
    assert xlplanner.check(path).table("coverage").empty


def test_a_days_off_plan_says_which_rules_wait_for_detail():
    rules = [row("Rest after", 12), row("At most", 1, Shift="Night"), row("At most", 4)]
    problem = xlplanner.read(
        with_period(
            {"Plan": "Days off"}, Staff=STAFF, Rules=rules, Workload=[{"Day": day(0), "Till": 8}]
        )
    )
    result = xlplanner.check(problem, roster_of({}))
    kept = [marked(line[2]).value for line in rules_applied(result).rows]
    assert kept == ["Waits until you use Draw shifts"] * 2 + ["Kept"]
    assert sum(note.rule == "rule_for_shifts" for note in result.verdict.notes) == 2


def test_replan_and_check_of_a_roster_write_the_sheet(tmp_path):
    solved = as_json("solve", book(tmp_path, **SHEETS), "--budget", 1)["workbook"]
    for command in ("replan", solved, "--from", day(0), "--budget", 1), ("check", solved):
        assert {SAID, "Kept"} < set(texts(as_json(*command)["workbook"], "Rules applied"))
