"""Runs every row of docs/rules.md, and of the templates' examples, on two invented workplaces."""

import datetime as dt
from itertools import groupby
from pathlib import Path

import pytest

import xlplanner
from tests.books import demand, problem_of
from xlplanner.workbook import rule_examples

PAGE = Path(__file__).parents[1] / "docs" / "rules.md"
SAYS = "A manager says"
GROUPS = {
    "Ana": "Senior, Keyholder", "Ben": "Senior, Keyholder", "Cy": "Keyholder", "Di": None,
    "Eli": "Senior", "Flo": "Senior", "Gus": "Trainee", "Hal": "Student",
}  # fmt: skip
NAMED = {
    "Shifts": [
        {"Shift": "Early", "Start": "07:00", "End": "15:00"},
        {"Shift": "Long", "Start": "07:00", "End": "19:00"},
        {"Shift": "Night", "Start": "22:00", "End": "07:00"},
        {"Shift": "On call", "Hours": 4},
    ],
    "Cover": [
        {"Day": "Every day", "Shift": "Early", "Activity": "In charge", "Min": 1},
        {"Day": "Every day", "Shift": "Night", "Min": 1},
        {"Day": "Fri", "Shift": "On call", "Min": 1},
    ],
}
FLEXIBLE = {
    "Demand": [demand("Every day", 7, 17, Till=1), demand("Tue-Wed", "22:00", "06:00", Till=1)],
    "Cover": [],
}
NAMED_ONLY = ("Early", "Long", "On call", "In charge")


def tables():
    """Each table of the page, as rows by heading."""
    lines = PAGE.read_text(encoding="utf-8").splitlines()
    for is_table, block in groupby(lines, lambda line: line.startswith("|")):
        if is_table:
            head, _, *rows = ([cell.strip() for cell in line.split("|")[1:-1]] for line in block)
            yield [{h: cell for h, cell in zip(head, row, strict=True) if cell} for row in rows]


ROWS = [row for table in tables() for row in table]
DATES = [row for row in ROWS if "Name" in row]


def cases():
    seen = []
    for given in [*(row for row in ROWS if SAYS in row), *rule_examples.ROWS]:
        row = {name: str(cell) for name, cell in given.items() if cell is not None and name != SAYS}
        if row in seen:
            continue
        seen.append(row)
        shift = row.get("Shift", "")
        if "Till" not in shift:
            yield pytest.param(NAMED, row, id=f"named: {given[SAYS]}")
        if not any(name in shift for name in NAMED_ONLY) and ("Rule" in row or not shift):
            yield pytest.param(FLEXIBLE, row, id=f"flexible: {given[SAYS]}")


def test_the_page_has_every_kind_of_rule():
    assert {row.get("Rule") for row in ROWS if SAYS in row} == {None, *xlplanner.model.RuleKind}


@pytest.mark.parametrize(("workplace", "row"), list(cases()))
def test_a_row_is_read_and_kept_with_nothing_short(workplace, row):
    sheet = "Rules" if "Rule" in row else "Cover"
    problem = problem_of(
        Settings={
            "Start date": dt.date(2027, 12, 20),
            "Days": 14,
            "Interval": 60,
            "Shortest shift": 3,
            "Longest shift": 12,
            "Min rest": 11,
            "Public holidays": "GB-ENG",
        },
        Staff=[{"Name": name, "Groups": groups} for name, groups in GROUPS.items()],
        Dates=DATES,
        **workplace | {sheet: [*workplace.get(sheet, ()), row]},
    )
    assert problem.notes == ()
    assert len(problem.rules) == (sheet == "Rules")
    result = xlplanner.solve(problem, budget=10, workers=1)
    assert [finding.message for finding in result.problems] == []
