"""Reads the Pay sheet, the budget, and the sales that the bill is set against."""

from dataclasses import replace

import numpy as np

from xlplanner.model import DAY, Plan, PlanKind, Problem
from xlplanner.model.pay import PayRule, PayTerms
from xlplanner.model.rules import Per, Selection, Span
from xlplanner.workbook.inputs import forecast, kinds, layout
from xlplanner.workbook.inputs.book import Book
from xlplanner.workbook.inputs.declare import CellError, Column, Sheet
from xlplanner.workbook.inputs.overlaps import window_of
from xlplanner.workbook.inputs.people import Team
from xlplanner.workbook.inputs.rule_sense import lacks_times
from xlplanner.workbook.inputs.rules import day_set
from xlplanner.workbook.inputs.selections import Selections
from xlplanner.workbook.inputs.sheets import FROM, RULES, TO
from xlplanner.workbook.inputs.table import Grid, Row

# fmt: off
PAY = Sheet("Pay", "Overtime and premiums. A row reads as a sentence: over 40 hours a Week, pay "
            "1.5 times.", (
    RULES.column("Who"),
    replace(RULES.column("Day"), help="The day on which the hour is worked, such as Sun or "
            "Holidays. Blank means every day."),
    replace(FROM, help="With To: the hours that it is about, such as 22:00 to 06:00."),
    TO,
    replace(RULES.column("Shift"), help="Named shifts, activities, or a kind such as Night. Blank "
            "means any shift.", suggests=("Night", "Opening", "Closing")),
    Column("Over", kinds.HOURS, "For overtime: the hours after which it begins.", ("Over hours",)),
    Column("Per", replace(kinds.PER, choices=("Day", "Week", "2 weeks", "4 weeks", "Month")),
           "For overtime: Day, Week, Month or 2 weeks. Blank means the whole period."),
    Column("Times", kinds.TIMES, "The rate, such as 1.5. Of several, the highest counts.",
           ("Multiplier",)),
    Column("Extra per hour", kinds.MONEY, "Added to each such hour. Extras add up."),
    Column("Extra per shift", kinds.MONEY, "Added once to a shift with any such hour."),
    Column("After days", kinds.whole(1, 6), "For overtime on a day that follows so many days of "
           "work in its week: 6 is the seventh day.", folded=True),
), strict=True)
# fmt: on
AMOUNTS = ("Times", "Extra per hour", "Extra per shift")


def is_ours(grid: Grid) -> bool:
    """Whether a sheet is headed like Pay. Many have a sheet of their own by that name."""
    known = layout.headings(PAY)
    rows = (
        cells.values() for _, (_, cells) in zip(range(10), layout.filled_rows(grid), strict=False)
    )
    for cells in rows:
        found = [c.name if (c := known.find(cell) or known.near(cell)) else None for cell in cells]
        if set(found) & {*AMOUNTS, "Over"} and 2 * found.count(None) <= len(found):
            return True
    return False


def read_pay(book: Book, problem: Problem, team: Team, by_law: tuple[PayRule, ...]) -> PayTerms:
    """Returns the terms of pay. `by_law` has the rows that Working time adds."""
    selections, settings, rules = Selections(problem), book.settings, []
    for row in book.table(PAY):
        people, rule = team.who(row, "Who"), _with_times(book, row, problem, selections)
        if people is not None and row.ok:
            rules.append(replace(rule, people=people))
    budget = settings["Budget per week"]
    place = None if budget is None else settings.place("Budget per week")
    terms = PayTerms((*rules, *by_law), settings["Currency"] or "", budget, budget_place=place)
    first = rules[0].place if rules else place
    if first and problem.plan is Plan.SHIFTS:
        message = "A Shifts plan names nobody, so Pay and the budget were not used. Costs is."
        book.note(first, message, "unread")
        return PayTerms(currency=terms.currency)
    wanted = budget is not None or any(rule.times > 1 for rule in rules)
    if wanted and all(person.hourly_cost is None for person in problem.people):
        book.note(
            first,
            "Nobody has an Hourly cost on Staff, so their hours cost nothing.",
            "missing_wage",
        )
    return replace(terms, sales=_sales(book, problem, is_asked=bool(first)))


def _with_times(book: Book, row: Row, problem: Problem, selections: Selections) -> PayRule:
    def refuse(column: str, message: str) -> None:
        book.error(row.place(column), message)
        row.ok = False

    shift, window = Selection(), window_of(book, row)
    try:
        shift = selections.one(row["Shift"]) if row["Shift"] else shift
    except CellError as error:
        refuse("Shift", str(error))
    if problem.kind is not PlanKind.NAMED and shift.activities and shift.times:
        refuse("Shift", f"{min(shift.activities)} is an activity. Give it a row of its own.")
    if window and lacks_times(problem):
        message = "From and To need shifts with times. Give them a Start and an End on Shifts,"
        refuse("From", f"{message} or type their names under Shift.")
    rule = pay_rule(book, row, row["Over"])
    window = window and (window[0] % DAY, window[0] % DAY + window[1] - window[0])
    return replace(rule, days=day_set(book, row, note_outside=False), window=window, shift=shift)


def pay_rule(book: Book, row: Row, over: int | None) -> PayRule:
    """Returns the overtime and the amounts of a row, of Pay or of a set. It applies to nobody."""
    per, after_days, fault = row["Per"] or Per(), row["After days"] or 0, None
    if all(row[column] is None for column in AMOUNTS):
        fault = "Times", "This row pays nothing. Type Times, such as 1.5, or an extra."
    elif per.span in (Span.ANY_DAYS, Span.AVERAGE):
        fault = "Per", "Overtime needs windows that do not overlap. Type Week, 2 weeks or Month."
    elif after_days and row["Per"] and per.span is not Span.DAY:
        fault = "Per", "After days is about one day's hours. Type Day, or clear Per."
    elif row["Per"] and over is None and not after_days:
        fault = "Over", "Per needs Over. Type the hours after which overtime begins, or clear Per."
    if fault:
        book.error(row.place(fault[0]), fault[1])
        row.ok = False
    return PayRule(
        people=(),
        over=(over or 0) if after_days else over,
        per=Per(Span.DAY) if after_days else per,
        after_days=after_days,
        times=row["Times"] or 1.0,
        extra_per_hour=row["Extra per hour"] or 0.0,
        extra_per_shift=row["Extra per shift"] or 0.0,
        place=row.place(),
    )


def _sales(book: Book, problem: Problem, is_asked: bool) -> tuple[float, ...]:
    """Each day's sales. A Forecast that nothing else uses is read only for Pay or a budget."""
    calendar, total = problem.calendar, np.zeros(problem.calendar.slots)
    sources = forecast.sales(book) if problem.forecast or is_asked else []
    for rows in sources:
        total += np.nan_to_num(forecast.by_the_hour(book, rows)) * calendar.interval / 60
    days = np.minimum(np.arange(calendar.slots) // calendar.slots_per_day, calendar.days - 1)
    return tuple(np.bincount(days, total).tolist()) if total.any() else ()
