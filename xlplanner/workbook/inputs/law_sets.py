"""Reads one working-time set: a file that ships with the planner, or a sheet of the user's own."""

import csv
import re
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from xlplanner.model import DAY, Problem, Rule, RuleKind
from xlplanner.model.law import BreakRight, Provision
from xlplanner.model.pay import PayRule
from xlplanner.model.rules import Counting, DaySet
from xlplanner.resources import WORKING_TIME_SETS
from xlplanner.workbook.inputs import kinds, layout
from xlplanner.workbook.inputs.book import Book
from xlplanner.workbook.inputs.dates import reach
from xlplanner.workbook.inputs.declare import CellError, CellType, Column, Sheet
from xlplanner.workbook.inputs.names import parse_list, plain, text
from xlplanner.workbook.inputs.pay import PAY, pay_rule
from xlplanner.workbook.inputs.rule_sense import faults, lacks_times
from xlplanner.workbook.inputs.rules import day_set, rule_of
from xlplanner.workbook.inputs.selections import Selections
from xlplanner.workbook.inputs.sheets import BREAKS, RULES
from xlplanner.workbook.inputs.table import Grid, Row

MIN_REST, BREAK, PAID_BREAK, OVERTIME = "Min rest", "Break", "Paid break", "Overtime"
NOT_CHECKED, SOURCE = "Not checked", "Source"
OLDEST = 200
BY_AGE = (RuleKind.AT_MOST, RuleKind.AT_LEAST, RuleKind.MAX_IN_A_ROW, RuleKind.NEVER_IN_SEQUENCE)
_HOURS = Column("Value", kinds.WEEK_HOURS, "")
_AROUND = re.compile(r"(?i)(weeks with|days before) (.+)")


def _ages(value: object) -> range:
    if found := re.fullmatch(r"under (\d\d?)", plain(value)):
        return range(int(found[1]))
    if found := re.fullmatch(r"(\d\d?) (?:and|or) over", plain(value)):
        return range(int(found[1]), OLDEST)
    if found := re.fullmatch(r"(\d\d?)(?: ?(?:-|to) ?(\d\d?))?", plain(value)):
        return range(int(found[1]), int(found[2] or found[1]) + 1)
    raise CellError


_KINDS = [*(k for k in RuleKind if not k.ties_people), MIN_REST, BREAK, PAID_BREAK, OVERTIME]
# fmt: off
SET = Sheet("Working-time set", "", (
    Column("Name", kinds.TEXT, "What the rule is called. Rows may share a name.", required=True),
    Column("Age", CellType("ages", _ages, "ages such as under 18, 15 to 17, or 18 and over"), ""),
    Column("Who", kinds.TEXT, "A group on Staff. Blank means everyone who has the set."),
    Column("Rule", kinds.choice([*_KINDS, NOT_CHECKED, SOURCE]), "", required=True),
    *map(RULES.column, ("Value", "Counting", "Shift", "Per", "Weight")),
    Column("Day", kinds.ANYTHING, ""),
    *map(PAY.column, ("Over", "Times", "Extra per hour", "Extra per shift")),
    Column("After days", kinds.whole(1, 14), ""),
    Column("Shortest part", kinds.minutes(1), ""),
    *map(BREAKS.column, ("Earliest", "Latest")),
    Column("Article", kinds.WORDS, ""),
    Column("Also called", kinds.LIST, ""),
    Column("Detail", kinds.WORDS, ""),
), strict=True)
# fmt: on


class Entry(NamedTuple):
    """A row of a set. What it asks is not yet about anyone."""

    law: Provision
    asks: Rule | BreakRight | PayRule | None  # None: it is not checked
    ages: range | None = None
    group: str | None = None
    why: str = ""  # it cannot be checked in this workbook


@dataclass(eq=False)
class LawSet:
    """A set's rows, and the other names of its rules."""

    name: str
    source: str = ""
    entries: list[Entry] = field(default_factory=list)
    spellings: dict[str, str] = field(default_factory=dict)


def shipped(name: str) -> Grid:
    """Returns the cells of a set that ships with the planner."""
    with WORKING_TIME_SETS[name].open(encoding="utf-8-sig", newline="") as file:
        return [[cell or None for cell in row] for row in csv.reader(file)]


def other_names(name: str) -> tuple[str, ...]:
    """Returns what else a set that ships with the planner is called."""
    header, *rows = shipped(name)
    found = (dict(zip(header, row, strict=True)) for row in rows)
    return parse_list(next((r["Also called"] for r in found if r["Rule"] == SOURCE), None) or "")


def is_a_set(grid: Grid) -> bool:
    """Whether a sheet has the headings of a set."""
    header = layout.find_header(grid, SET)
    return header is not None and SET.column("Rule") in map(layout.headings(SET).find, grid[header])


def read_set(book: Book, problem: Problem, name: str, grid: Grid) -> LawSet:
    """Returns the set in a grid. What is wrong with it is reported to `book`."""
    own = Book({name: grid}, {SET.name: name})
    own.errors, own.calendar, own.date_order = book.errors, book.calendar, book.date_order
    own.day_names, own.named_days = book.day_names, book.named_days
    found, selections = LawSet(name), Selections(problem)
    for row in own.table(SET):
        ages = row["Age"] and _said(row["Age"])
        law = Provision(name, row["Name"], row["Article"] or "", ages or "", row["Detail"] or "")
        if row["Rule"] == SOURCE:
            found.source = f"{law.name}. {law.note}".strip()
            continue
        found.spellings |= dict.fromkeys((law.name, *(row["Also called"] or ())), law.name)
        asks, why = _asked(own, row, law, problem, selections)
        if row.ok:
            found.entries.append(Entry(law, None if why else asks, row["Age"], row["Who"], why))
    return found


def _said(ages: range) -> str:
    if ages.stop == OLDEST:
        return f"{ages.start} and over"
    return f"{ages.start} to {ages[-1]}" if ages.start else f"under {ages.stop}"


def _asked(
    book: Book, row: Row, law: Provision, problem: Problem, selections: Selections
) -> tuple[Rule | BreakRight | PayRule | None, str]:
    """What a row asks; and why that cannot be checked here, if it cannot."""
    kind, no_times = row["Rule"], "It needs shifts with times." * lacks_times(problem)
    if kind == NOT_CHECKED:
        return None, ""
    if kind in (BREAK, PAID_BREAK):
        return _break(book, row, law), no_times
    days, why = _days(book, row)
    if kind == OVERTIME:
        for column in filter(row.__getitem__, ("Age", "Shift")):
            book.error(row.place(column), f"Overtime takes no {column} here. Use the sheet Pay.")
        return replace(pay_rule(book, row, row["Over"]), days=days, law=law), why
    rule = _rule(book, row, selections)
    rule = replace(rule, days=days, law=law, weight=row["Weight"])
    if row["Age"] and not (rule.kind in BY_AGE or kind == MIN_REST):
        message = f"{kind} cannot go by Age. Clear it, and name a group under Who."
        book.error(row.place("Age"), message)
    fault = next(faults(problem, rule), None) if row.ok and not why else None
    if fault and not (no_times and rule.needs_times):
        book.error(row.place(fault.column), fault.message)
    return rule, why or (no_times if fault else "")


def _rule(book: Book, row: Row, selections: Selections) -> Rule:
    run, overhang = row["After days"] or 1, 0
    if row["Rule"] == MIN_REST:
        row.values["Rule"], run = RuleKind.REST_AFTER, 0
    if row["Counting"] is Counting.UNBROKEN_REST and "+" in text(row["Value"] or ""):
        parts = text(row["Value"]).split("+", 1)
        inside, overhang = (book.read(row, _HOURS, part) or 0 for part in parts)
        row.values["Value"], overhang = f"{inside + overhang} minutes", min(overhang, DAY)
    rule = rule_of(book, row, Rule(row["Rule"], ()), selections)
    return replace(rule, run=run if rule.kind is RuleKind.REST_AFTER else 1, overhang=overhang)


def _break(book: Book, row: Row, law: Provision) -> BreakRight:
    column = Column("Value", kinds.minutes(1), "")
    if row["Value"] is None:
        book.error(row.place("Value"), "A break needs a Value. Type its minutes, such as 30.")
    minutes = book.read(row, column, row["Value"] or 1) or 1
    part, is_paid = row["Shortest part"] or minutes, row["Rule"] == PAID_BREAK
    return BreakRight(
        law, (), row["Over"] or 0, minutes, part, is_paid, row["Earliest"], row["Latest"]
    )


def _days(book: Book, row: Row) -> tuple[DaySet | None, str]:
    """As on Rules; or the weeks with, or the days before, some days. A name may be missing."""
    if (cell := row["Day"]) is None:
        return None, ""
    around = _AROUND.fullmatch(text(cell))
    cell, column, calendar = around[2] if around else cell, RULES.column("Day"), book.calendar
    if not book.reads(column, cell):
        return None, f"It needs {text(cell)} on the sheet Dates."
    row.values["Day"] = book.read(row, column, cell)
    days = day_set(book, row, note_outside=False)
    if not (around and days):
        return days, ""
    chosen = {day for day in reach(calendar) if days.holds(calendar, day)}
    if around[1].lower() == "days before":
        dates = frozenset(day - 1 for day in chosen)
    else:
        weeks = set(map(calendar.week, chosen))
        dates = frozenset(day for day in reach(calendar) if calendar.week(day) in weeks)
    said = f"days in {around[1]}" if around[1].lower() == "weeks with" else around[1]
    return DaySet(dates=dates, words=f"{said.lower()} {days.words}"), ""
