"""Reads the Rules sheet."""

from dataclasses import replace
from itertools import groupby

from xlplanner.model import Calendar, Problem, Rule, RuleKind, words
from xlplanner.model.rules import Counting, DaySet, Per
from xlplanner.workbook.inputs import kinds
from xlplanner.workbook.inputs.book import Book
from xlplanner.workbook.inputs.dates import Days, reach
from xlplanner.workbook.inputs.declare import CellError, Column
from xlplanner.workbook.inputs.names import text
from xlplanner.workbook.inputs.people import Team
from xlplanner.workbook.inputs.rule_sense import COUNTINGS, faults
from xlplanner.workbook.inputs.selections import Selections, UnknownName
from xlplanner.workbook.inputs.sheets import RULES
from xlplanner.workbook.inputs.table import Row

_NO_VALUE = (RuleKind.NEVER_IN_SEQUENCE, RuleKind.ALL_OR_NONE, RuleKind.SHARE_FAIRLY)
_HOURS = Column("Value", kinds.HOURS, "")
_NUMBER = Column("Value", kinds.DAY_COUNT, "")
# A Counting that only repeats what the rule's own name says.
_IMPLIED = {RuleKind.REST_AFTER: Counting.HOURS, RuleKind.DAYS_OFF_AFTER: Counting.DAYS_OFF}


def read_rules(book: Book, problem: Problem, team: Team) -> tuple[Rule, ...]:
    """Returns the distinct rules on Rules. `problem` holds the rest of the plan."""
    selections, rules = Selections(problem), []
    for row in book.table(RULES):
        rule = rule_of(book, row, _with_people(book, row, team), selections)
        rule = replace(rule, days=day_set(book, row))
        if row.ok and (fault := next(faults(problem, rule), None)):
            book.error(row.place(fault.column), fault.message)
        elif row.ok:
            rules.append(rule)
    return tuple(dict.fromkeys(rules))


def rule_of(book: Book, row: Row, rule: Rule, selections: Selections) -> Rule:
    """Returns the rule, with the row's Shift, Per, Counting and Value."""
    rule = replace(_with_shifts(book, row, rule, selections), per=row["Per"] or Per())
    if row["Counting"] not in (None, _IMPLIED.get(rule.kind)):
        rule = replace(rule, counting=row["Counting"])
    if rule.counting in COUNTINGS[rule.kind]:  # or else the Value's unit is not known
        rule = replace(rule, value=_value(book, row, rule))
    return rule


def _refuse(book: Book, row: Row, column: str, message: str, rule: str = "input") -> None:
    book.error(row.place(column), message, rule)
    row.ok = False


def _with_people(book: Book, row: Row, team: Team) -> Rule:
    """The row's kind, people and weight."""
    kind: RuleKind = row["Rule"]
    people = team.who(row, "Who")
    partners = team.who(row, "With") if row["With"] else ()
    if people is None or partners is None:
        row.ok = False
    people, partners = people or (), partners or ()
    if kind is RuleKind.ONLY_WITH:
        among = set(partners)
        people = tuple(name for name in people if name not in among) or people
    rule = Rule(kind, people, weight=row["Weight"], partners=partners, place=row.place("Rule"))
    return replace(rule, who=team.spelled(row["Who"]), with_whom=team.spelled(row["With"]))


def _with_shifts(book: Book, row: Row, rule: Rule, selections: Selections) -> Rule:
    try:
        if rule.kind is RuleKind.NEVER_IN_SEQUENCE:
            return replace(rule, steps=selections.steps(row["Shift"] or ""))
        return replace(rule, shift=selections.one(row["Shift"])) if row["Shift"] else rule
    except CellError as error:
        is_unknown = isinstance(error, UnknownName)
        _refuse(book, row, "Shift", str(error), "unknown_name" if is_unknown else "input")
        return rule


def _value(book: Book, row: Row, rule: Rule) -> int:
    kind, cell = rule.kind, row["Value"]
    in_hours = kind is RuleKind.REST_AFTER or rule.counting in (
        Counting.HOURS,
        Counting.UNBROKEN_REST,
    )
    if kind.ties_people or kind in _NO_VALUE:
        if cell is not None and book.parse(_NUMBER.type, cell) != 0:
            _refuse(book, row, "Value", f"{kind} takes no Value. Clear the cell.")
    elif cell is None:
        wanted = "hours such as 35" if in_hours else "a number such as 3"
        _refuse(book, row, "Value", f"{kind} needs a Value. Type {wanted}.", "blank")
    elif in_hours or book.reads(_NUMBER, cell) or not _may_mean_hours(book, row):
        return book.read(row, _HOURS if in_hours else _NUMBER, cell) or 0
    else:
        message = f"{text(cell)} is not a number of shifts. Type a whole number,"
        _refuse(book, row, "Value", f"{message} or type Hours under Counting.", "cell")
    return 0


def _may_mean_hours(book: Book, row: Row) -> bool:
    can_count_hours = Counting.HOURS in COUNTINGS[row["Rule"]] and row["Counting"] is None
    return can_count_hours and book.reads(_HOURS, row["Value"])


def day_set(book: Book, row: Row, note_outside: bool = True) -> DaySet | None:
    """Returns the days of a row's Day cell; None if that is every day."""
    cell: Days | None = row["Day"]
    calendar = book.calendar
    if cell is None or len(cell.in_week(calendar)) == 7:
        return None
    dates = frozenset(day for day in book.dated(cell) if day in reach(calendar))
    is_outside = cell.is_dates and not any(0 <= day < calendar.days for day in dates)
    if note_outside and is_outside and not book.provisional:
        book.note(row.place("Day"), "This rule's days lie outside the period.", "outside_period")
    return DaySet(cell.in_week(calendar), dates, cell.is_dates, _said(cell, calendar))


def _said(cell: Days, calendar: Calendar) -> str:
    """A Day cell in the words that follow "on"."""
    said = ["weekdays"] * cell.workdays + ["weekend days"] * cell.weekend
    week = [(calendar.week_starts + at) % 7 for at in range(7)]
    said += [f"{words.WEEKDAYS[day]}s" for day in week if day in cell.weekdays]
    said += [*sorted(map(str, cell.recurring)), *sorted(cell.names)]
    numbered = enumerate(sorted(cell.dates))
    for _, run in groupby(numbered, lambda item: item[1].toordinal() - item[0]):
        dates = [words.day_name(date) for _, date in run]
        said += [f"{dates[0]} to {dates[-1]}"] if len(dates) > 2 else dates
    return words.listed(said)
