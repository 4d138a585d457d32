"""Which sheets each kind of result gets, and in what order."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from openpyxl import Workbook

from xlplanner.model import Finding, InputError, Place, PlanKind, Problem, Result, Severity
from xlplanner.model.rotation import cycle_of
from xlplanner.model.standins import Standins
from xlplanner.model.words import count
from xlplanner.views import comparison, coverage, records, rotation, standins, summary
from xlplanner.views.comparison import Comparison
from xlplanner.views.grid import Grid, days_at_fault, grid
from xlplanner.views.hours import hours
from xlplanner.views.problems import changes, edits, problems
from xlplanner.views.rules_applied import rules_applied
from xlplanner.views.timeline import timeline
from xlplanner.views.wages import wage_bill
from xlplanner.workbook.results.canvas import Canvas, address, empty_workbook
from xlplanner.workbook.results.comparison import draw_both_rosters, draw_what_if
from xlplanner.workbook.results.coverage import draw_by_clock, draw_by_day
from xlplanner.workbook.results.plans import draw_required, draw_shift_plan
from xlplanner.workbook.results.roster import draw_roster, header_row
from xlplanner.workbook.results.summary import CONTENTS, draw_summary
from xlplanner.workbook.results.tables import draw_page, draw_record
from xlplanner.workbook.results.timeline import draw_timeline

SHEETS = ("Summary", *CONTENTS, "Stand-ins")


class _Book:
    """A workbook of result sheets being drawn, with their titles and page footer."""

    def __init__(self, names: Mapping[str, str], problem: Problem | None = None) -> None:
        self.workbook = empty_workbook()
        self.names = names
        self.workbook.properties.creator = "xlplanner"
        self.titles: dict[str, str] = {}
        self.footer = ""
        if problem:
            self.footer = f"{summary.title(problem)}, {summary.period(problem.calendar)}"

    def add(self, name: str) -> Canvas:
        self.titles[name] = self.names.get(name, name)
        return Canvas(self.workbook, self.titles[name], self.footer)


def render(
    result: Result,
    report: str | None = None,
    names: Mapping[str, str] = {},
    what_if: Comparison | None = None,
) -> Workbook:
    """Returns a workbook of all the result sheets.

    `report` is where Summary's link leads. `names` gives other titles to any of SHEETS.
    """
    problem = result.problem
    book = _Book(names, result.problem)
    first = book.add("Summary")
    if what_if:
        draw_what_if(book.add("What if"), what_if)
        if both := comparison.rosters(what_if):
            draw_both_rosters(book.add("Both rosters"), both)
    people = None
    if problem.kind is PlanKind.SHIFTS:
        draw_shift_plan(book.add("Shift plan"), result)
        if problem.shape.breaks:
            draw_record(book.add("Break plan"), records.break_plan(result))
    else:
        draw_roster(book.add("Roster"), problem, people := grid(result))
    if (cycle := cycle_of(problem)) and (weeks := rotation.weeks(problem)):
        draw_page(page := book.add("Rotation"), "Rotation", weeks)
        page.fit_page(landscape=len(weeks.rows) < 25)
        draw_record(book.add("Rotation pattern"), rotation.for_patterns(problem, cycle))
    if changed := changes(result):
        draw_page(book.add("Changes"), "Who to tell", changed)
    if typed := edits(result):
        draw_page(book.add("Edits"), "Edits", typed)
    if days := timeline(result):
        draw_timeline(book.add("Timeline"), problem.calendar, days)
    if by_clock := coverage.by_clock(result):
        draw_by_clock(book.add("Coverage"), by_clock)
    elif by_day := coverage.by_day(result):
        draw_by_day(book.add("Coverage"), problem.calendar, by_day)
    if problem.forecast and problem.demand:
        draw_required(book.add("Required"), problem, problem.demand)
    if people:
        draw_page(book.add("Hours"), "Hours", hours(result))
    if bill := wage_bill(result):
        draw_page(book.add("Wage bill"), "Wage bill", bill)
    _draw_rules(book, result)
    _draw_findings(book, result, people)
    draw_record(book.add("Assignments"), records.assignments(problem, result.roster))
    del book.titles["Summary"]
    draw_summary(first, result, report, book.titles)
    first.sheet.sheet_view.tabSelected = False
    book.workbook.active = 1  # the plan itself, or the comparison
    book.workbook.worksheets[1].sheet_view.tabSelected = True
    return book.workbook


def render_for_staff(result: Result) -> Workbook:
    """Returns a workbook of just Roster, without what is short or broken."""
    book = _Book({}, result.problem)
    draw_roster(book.add("Roster"), result.problem, grid(result, for_staff=True))
    return book.workbook


def render_problems(findings: Iterable[Finding], names: Mapping[str, str] = {}) -> Workbook:
    """Returns a workbook of just Problems: the input's faults, each linked to its cell."""
    book = _Book(names)
    _draw_input_faults(book, list(findings))
    return book.workbook


def render_unsolved(result: Result, with_problems: bool, names: Mapping[str, str] = {}) -> Workbook:
    """Returns what Check writes when there is no roster: Problems, if wanted, and Rules applied."""
    book = _Book(names)
    if with_problems:
        _draw_input_faults(book, list(result.verdict.findings))
    if _draw_rules(book, result) and with_problems and not result.problems:
        book.workbook.worksheets[0].sheet_view.tabSelected = False
        book.workbook.active = 1
    return book.workbook


def _draw_rules(book: _Book, result: Result) -> bool:
    if table := rules_applied(result):
        draw_page(book.add("Rules applied"), "Rules applied", table)
    return table is not None


def _draw_input_faults(book: _Book, findings: list[Finding]) -> None:
    faults = sum(finding.severity is not Severity.NOTE for finding in findings)
    note = f"{count(faults, 'thing')} to put right. Click a place under Where to go to it."
    table = problems(findings, lambda finding: finding.place)
    note = note if faults else "Nothing in the input needs putting right."
    draw_page(book.add("Problems"), "Problems", replace(table, note=note))


def render_required(problem: Problem, names: Mapping[str, str] = {}) -> Workbook:
    """Returns a workbook of just Required. Raises InputError if there is no demand."""
    if problem.demand is None:
        message = "There is no forecast to work from. Fill in the Forecast and Service sheets."
        raise InputError.saying("forecast", message, Place("Forecast"))
    book = _Book(names, problem)
    draw_required(book.add("Required"), problem, problem.demand)
    return book.workbook


def render_standins(found: Standins, names: Mapping[str, str] = {}) -> Workbook:
    """Returns a workbook of just Stand-ins."""
    book = _Book(names, found.problem)
    draw_page(book.add("Stand-ins"), "Who could stand in", standins.table(found))
    return book.workbook


def _draw_findings(book: _Book, result: Result, people: Grid | None) -> None:
    top = header_row(bool(people and people.compact))
    rows = {name: row for row, name in enumerate(result.verdict.tallies, top + 1)}

    def place(finding: Finding) -> Place | None:
        """The person's day in Roster if it is about one, or else the input that it comes from."""
        day = days_at_fault(result.problem, finding)[0]
        column = 1 if day is None else day + 2
        if finding.name in rows and (finding.date or column > 1 or not finding.place):
            return Place(book.titles["Roster"], address(rows[finding.name], column))
        if people and column > 1 and not finding.place:
            return Place(book.titles["Roster"], address(top, column))
        return finding.place

    note = "The worst come first." if result.problems else "Every firm rule is kept."
    note += " Notes are worth knowing, but are no fault." * bool(result.verdict.notes)
    table = replace(problems(result.verdict.findings, place, result.verdict.proposals), note=note)
    draw_page(book.add("Problems"), "Problems", table)
