"""The checker against the naive judge, and against itself, on random workbooks and rosters."""

import ast
import datetime as dt
import random
import re
import sys
from collections import Counter, defaultdict
from functools import cache
from pathlib import Path

import pytest

from tests import naive
from tests.random_books import NAMES, days_off_sheets, flexible_sheets, named_sheets
from tests.random_rosters import as_model, random_rows
from tests.random_rules import BLOCKS, BY_DATE, COUNTINGS, ROLLING
from xlplanner.checking import check
from xlplanner.model.rules import SIMPLE_KINDS, Counting, RuleKind

SAMPLES = {named_sheets: 80, flexible_sheets: 60, days_off_sheets: 50}
RICH_SAMPLES = {named_sheets: 250, flexible_sheets: 80, days_off_sheets: 100}
AIMS = {"Task score", "Idle work", "Week length", "Weekend work"}  # see test_days_off.py
EVERY_PLAN = {kind.name.lower() for kind in SIMPLE_KINDS} | {
    *("min_hours", "max_hours", "min_hours_per_week", "max_hours_per_week", "max_weekends"),
    *("max_days", "max_days_per_week", "max_days_in_a_row", "min_days_in_a_row"),
    *("min_days_off_in_a_row", "leave", "unavailable", "available", "work"),
}
RULES = {
    named_sheets: {"cover", "max_cover", "succession", "min_rest", "breaks"},
    flexible_sheets: {
        *("demand", "overlap", "min_rest", "breaks", "handover", "skill", "opening_hours"),
        *("shortest_shift", "longest_shift", "shortest_activity"),
        *("start_times", "start_step", "length_step"),
    },
    days_off_sheets: {"closed_day", "usual_day"},
}
EVERY_ROSTER = {"Overstaffing", "Wage cost", "Fairness", "Steadiness"}
PARTS = {
    named_sheets: EVERY_ROSTER | {"Cover"},
    flexible_sheets: EVERY_ROSTER | {"Skill level", "Changes of activity"},
    days_off_sheets: set(),
}
each_plan = pytest.mark.parametrize("plan", SAMPLES)
plain_and_rich = pytest.mark.parametrize("rich", [False, True], ids=["plain", "rich"])


def drawn(plan, seed, rich):
    return plan(seed, rich=True, mild=seed % 5 == 0) if rich else plan(seed)


@cache
def case(plan, seed, rich=False):
    sheets = drawn(plan, seed, rich)
    rows = random_rows(sheets, seed)
    return sheets, rows, check(*as_model(sheets, rows))


@cache
def opinion(plan, seed, rich=False):
    return naive.judge(*case(plan, seed, rich)[:2])


def faults(verdict):
    """In the naive judge's terms. It adds up the hours that each activity is short."""
    found = defaultdict(float)
    for fault in verdict.problems:
        subject = fault.subject and " or ".join(sorted(fault.subject.split(" or ")))
        who, date = fault.name or (subject, fault.group), fault.date
        found[fault.severity, fault.rule, who, date if fault.rule != "demand" else None] += (
            fault.amount
        )
    return dict(found)


def totals(faults, costs, but=()):
    """The penalty's parts, and the size of each person's faults of each kind.

    Share fairly is the team's, since levels that suit a roster equally blame different people.
    """
    found = Counter({part: cost for part, cost in costs.items() if cost > 1e-9 and part not in but})
    for (severity, rule, who, _), amount in faults.items():
        found[severity, rule, None if rule == "share_fairly" else who] += amount or 1
    return dict(found)


def totals_of(verdict, but=()):
    return totals(faults(verdict), verdict.costs, but)


def estimated(sheets):
    """With a choice of named shifts on Cover, the people needed on each are only an estimate."""
    choices = ("From" in row or " or " in row["Shift"] for row in sheets.get("Cover", []))
    from_shares = {"Overstaffing", "Fairness", "Steadiness"}  # a share says who is full time
    return from_shares if "Shifts" in sheets and any(choices) else set()


def test_the_naive_judge_imports_only_itself_and_the_standard_library():
    imported = set()
    for file in Path(naive.__file__).parent.glob("*.py"):
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                imported |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                imported.add("." * node.level + (node.module or ""))
    others = {name for name in imported if not name.startswith("tests.naive")}
    assert "datetime" in others
    assert others <= sys.stdlib_module_names


@each_plan
def test_the_checker_and_the_naive_judge_agree(plan):
    for seed in range(SAMPLES[plan]):
        verdict, expected = case(plan, seed)[2], opinion(plan, seed)
        assert faults(verdict) == pytest.approx(dict(expected.faults)), f"seed {seed}"
        costs = {part: cost for part, cost in verdict.costs.items() if part not in AIMS}
        for part in {*costs, *expected.costs}:
            wanted = pytest.approx(expected.costs.get(part, 0), abs=1e-6)
            assert costs.get(part, 0) == wanted, f"seed {seed}, {part}"


@each_plan
def test_the_sample_keeps_and_breaks_every_rule_and_pays_every_price(plan):
    opinions = [opinion(plan, seed) for seed in range(SAMPLES[plan])]
    assert {key[1] for found in opinions for key in found.faults} == EVERY_PLAN | RULES[plan]
    assert {rule for found in opinions for rule in found.kept} >= EVERY_PLAN | RULES[plan]
    paid = {part for found in opinions for part, cost in found.costs.items() if cost}
    assert paid == PARTS[plan] | {"Wishes", "Rules"}


@each_plan
def test_the_checker_and_the_naive_judge_agree_on_the_whole_language(plan):
    for seed in range(RICH_SAMPLES[plan]):
        (sheets, _, verdict), expected = case(plan, seed, True), opinion(plan, seed, True)
        but = AIMS | estimated(sheets)
        wanted = totals(expected.faults, expected.costs, but)
        assert totals_of(verdict, but) == pytest.approx(wanted), f"seed {seed}"


@pytest.mark.parametrize("broken", [False, True], ids=["kept", "broken"])
def test_the_rich_sample_keeps_and_breaks_every_kind_counting_and_per(broken):
    opinions = [opinion(plan, s, True) for plan, n in RICH_SAMPLES.items() for s in range(n)]
    tried = {row[:3] for found in opinions for row in found.tried if row[3] == broken}
    assert {kind for kind, _, _ in tried} == set(RuleKind)
    assert {counting for _, counting, _ in tried} == set(Counting)
    for kind, countings in COUNTINGS.items():
        assert {counting for each, counting, _ in tried if each == kind} == set(countings), kind
    pers = {kind: {*BLOCKS, *ROLLING} for kind in ("At most", "At least")}
    pers["Share fairly"] = set(BLOCKS) - {"Day"}  # one shift a day is always within the band
    for kind, wanted in pers.items():
        assert {per or None for each, _, per in tried if each == kind} >= wanted, kind
    seen = [[key[1] for key in found.faults] if broken else found.kept for found in opinions]
    assert {"employment", "skill", "cover", "max_cover"} <= set().union(*seen)


def changed(rows, change):
    return [{column: change(cell) for column, cell in row.items()} for row in rows]


@each_plan
@plain_and_rich
def test_the_names_and_order_of_people_change_nothing(plan, rich):
    for seed in range(20):
        (sheets, rows, verdict), draw = case(plan, seed, rich), random.Random(seed)
        new = dict(zip(NAMES, draw.sample(NAMES, len(NAMES)), strict=True))

        def renamed(cell, new=new):
            if not isinstance(cell, str):
                return cell
            return re.sub(r"\w+", lambda word: new.get(word[0], word[0]), cell)

        other = {
            title: draw.sample(changed(sheet, renamed), len(sheet))
            if title != "Settings"
            else sheet
            for title, sheet in sheets.items()
        }
        after = check(*as_model(other, changed(rows, renamed)))
        expected = {tuple(map(renamed, key)): size for key, size in faults(verdict).items()}
        assert faults(after) == pytest.approx(expected), f"seed {seed}"
        assert after.costs == pytest.approx(verdict.costs), f"seed {seed}"


def rotated(rows, column, start, days):
    """Rows that now lie before the start go round to the end."""

    def later(cell):
        return cell + dt.timedelta(days) if isinstance(cell, dt.date) else cell

    def gone(row):
        return isinstance(row[column], dt.date) and row[column] < start

    return [changed([row], later)[0] if gone(row) else row for row in rows]


def is_tied_to_dates(rule):
    """Whether a row of Rules means something else when the period starts on another day."""
    day, per = rule.get("Day", "Every day"), rule.get("Per")
    return day in BY_DATE or day[0].isdigit() or per in ("Month", "2 weeks")


@each_plan
@plain_and_rich
def test_moving_the_start_of_a_repeating_plan_changes_nothing(plan, rich):
    books = ((seed, drawn(plan, seed, rich)) for seed in range(200))
    cycles = [(seed, s) for seed, s in books if "Repeats" in s["Settings"]]
    # With any other length, the days that go round would change their weekday.
    cycles = [(seed, s) for seed, s in cycles if s["Settings"]["Days"] % 7 == 0][:10]
    assert len(cycles) == 10
    for seed, sheets in cycles:
        first, days = sheets["Settings"]["Start date"], sheets["Settings"]["Days"]
        dates = [first + dt.timedelta(day) for day in range(days)]
        sheets["Requests"] = [
            row for row in sheets["Requests"] if isinstance(row["Day"], str) or row["Day"] in dates
        ]
        sheets["Rules"] = [row for row in sheets["Rules"] if not is_tied_to_dates(row)]
        rows = random_rows(sheets, seed)
        before = totals_of(check(*as_model(sheets, rows)))
        for start in dates[1], random.Random(seed).choice(dates[2:]):
            moved = sheets | {
                "Settings": sheets["Settings"] | {"Start date": start},
                "Requests": rotated(sheets["Requests"], "Day", start, days),
            }
            after = check(*as_model(moved, rotated(rows, "Date", start, days)))
            assert totals_of(after) == pytest.approx(before), f"seed {seed}, from {start}"
