"""Reads back a workbook's roster: the shifts on Assignments, and any edits typed into Roster."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from openpyxl.utils.escape import unescape

from xlplanner.model import Place, Plan, PlanKind, Problem, Roster, Shift
from xlplanner.model.edits import ByHand, Remark, Saved
from xlplanner.model.patterns import Pattern
from xlplanner.model.rotation import WEEK, crews
from xlplanner.model.words import day_name, listed
from xlplanner.views.grid import LEAVE, NOT_EMPLOYED, NOW_OFF, day_off_text, day_text
from xlplanner.workbook.absences import absences
from xlplanner.workbook.cells import address
from xlplanner.workbook.inputs import history, kinds
from xlplanner.workbook.inputs.book import Book
from xlplanner.workbook.inputs.declare import CellError, Column, Sheet
from xlplanner.workbook.inputs.names import Names, is_blank, key, quoted, text
from xlplanner.workbook.inputs.patterns import PATTERNS, pattern_of
from xlplanner.workbook.inputs.sheets import HISTORY
from xlplanner.workbook.inputs.table import Grid, Row
from xlplanner.workbook.remarks import read_remarks
from xlplanner.workbook.roster_edits import AWAY, DAY_OFF, NOW_AWAY, read_edit

ASSIGNMENTS = Sheet("Assignments", "", HISTORY.columns)
CYCLE = Sheet("Rotation pattern", "", PATTERNS.columns)
EDITS = Sheet(
    "Edits",
    "",
    (*HISTORY.columns[:2], *(Column(name, kinds.ANYTHING, "") for name in ("Now", "Was"))),
)


@dataclass(frozen=True)
class Cell:
    """One person's day on the Roster sheet, with its position counted from 0."""

    name: str  # as the sheet spells it
    day: int
    value: object
    row: int
    column: int


def read_saved(problem: Problem, sheets: Mapping[str, Grid], titles: Mapping[str, str]) -> Saved:
    """Returns the saved roster with its hand edits, absences and remarks. Raises InputError.

    `titles` says which sheets are Roster, Assignments, Edits and Rotation pattern.
    """
    book = Book(sheets, {usual: title for usual, title in titles.items() if title in sheets})
    book.calendar = problem.calendar
    period = range(problem.calendar.days)
    staff = Names(person.name for person in problem.people)
    recorded = _recorded(problem, book, staff)
    by_hand = _earlier_edits(problem, book, staff)
    cells = list(roster_cells(problem, sheets[titles["Roster"]])) if "Roster" in book.titles else []
    if outside := {problem.calendar.date(cell.day) for cell in cells if cell.day not in period}:
        dates = f"{day_name(min(outside))} to {day_name(max(outside))}"
        message = f"The roster for {dates} is outside the period, and was left out with its edits."
        advice = "To carry a roster forward, use Next period in place of changing Start date."
        book.note(Place(titles["Roster"]), f"{message} {advice}", "outdated")

    edits = []
    seen = set()
    for cell in (cell for cell in cells if cell.day in period):
        name = staff.find(cell.name)
        place = Place(titles["Roster"], address(cell.row, cell.column))
        was = day_text(problem, recorded, name or cell.name, cell.day)
        if (name, cell.day) in seen and not is_blank(cell.value):
            book.error(place, f"{name} has two cells for this day. Keep one.", "duplicate")
        elif not _is_unedited(problem, cell.value, was):
            try:
                edits.append(
                    edit := read_edit(
                        problem, name or _unknown(cell.name, staff), cell.day, cell.value
                    )
                )
            except CellError as error:
                book.error(place, str(error), "cell")
                continue
            first = by_hand.get((edit.person, edit.day), ByHand(was))
            away = AWAY.get(key(cell.value), "")
            by_hand[edit.person, edit.day] = first._replace(away=away)
        seen |= {(name, cell.day)} if name else set()
    book.raise_errors()

    shifts = [shift for shift in recorded.duties if _fits_problem(problem, shift, staff)]
    if lost := sorted({shift.person for shift in set(recorded.duties) - set(shifts)}):
        message = f"Shifts of {listed(lost)} were left out: the person or shift no longer exists."
        advice = "To keep a leaver's past, keep them on Staff and give their Last day."
        book.note(Place(book.title(ASSIGNMENTS)), f"{message} {advice}", "outdated")
    return Saved(
        Roster.holding(shifts) if recorded.duties or seen else None,
        tuple(edits),
        by_hand,
        tuple(absences(problem, by_hand)),
        tuple(note for note in book.notes if note.rule == "outdated"),
        _remarks(problem, sheets[titles["Roster"]], cells, staff)
        if cells and "Assignments" in book.titles  # a roster made by hand is never redrawn
        else (),
        _cycle(problem, book),
    )


def _cycle(problem: Problem, book: Book) -> Pattern | None:
    """The pattern that a Rotation plan wrote, if it still fits the people and their shifts."""
    rows = book.table(CYCLE, ()) if problem.plan is Plan.ROTATION else ()
    pattern = next((pattern_of(book, problem, row) for row in rows), None)
    return pattern if pattern and len(pattern.days) == WEEK * len(crews(problem)) else None


def _remarks(problem: Problem, grid: Grid, cells: list[Cell], staff: Names) -> tuple[Remark, ...]:
    people = {cell.row: staff.find(cell.name) or cell.name for cell in cells}
    return tuple(read_remarks(problem, grid, people, {cell.column for cell in cells}))


def _earlier_edits(problem: Problem, book: Book, staff: Names) -> dict[tuple[str, int], ByHand]:
    found = {}
    for row in book.table(EDITS, ()):
        name = staff.find(unescape(row["Name"]))
        day = problem.calendar.day(row["Date"])
        was, now = text(row["Was"] or ""), key(row["Now"] or "")
        if name and 0 <= day < problem.calendar.days:
            found[name, day] = ByHand("" if key(was) in DAY_OFF else was, AWAY.get(now, ""))
    return found


def _is_unedited(problem: Problem, value: object, was: str) -> bool:
    """Whether a cell is as it was drawn. Typing "off" into an empty one is an edit."""
    if was:
        return key(value) == key(was)
    return is_blank(value) or value in (
        LEAVE,
        NOT_EMPLOYED,
        NOW_OFF,
        day_off_text(problem),
        *NOW_AWAY,
    )


def roster_cells(problem: Problem, grid: Grid) -> Iterator[Cell]:
    """Yields the cell of each person and day on a Roster sheet.

    Below an empty row come the counts and the key, so there a row is read only if it names someone
    on Staff who has had no row yet.
    """
    days: dict[int, int] = {}
    names = 0
    waiting = {key(person.name) for person in problem.people}
    gap = False
    for index, row in enumerate(grid):
        if not days:
            names = next((at for at, value in enumerate(row) if key(value) == "name"), 0)
            if len(row) > names and key(row[names]) == "name":
                dates = {at: _date(value) for at, value in enumerate(row) if at > names}
                days = {at: problem.calendar.day(date) for at, date in dates.items() if date}
            continue
        name = unescape(text(row[names])) if len(row) > names and not is_blank(row[names]) else ""
        gap = gap or not name
        if name and (not gap or key(name) in waiting):
            waiting.discard(key(name))
            for at, day in days.items():
                yield Cell(name, day, row[at] if at < len(row) else None, index, at)


def _date(value: object) -> dt.date | None:
    try:
        return None if is_blank(value) else kinds.DATE.parse(value)
    except CellError:
        return None


def _recorded(problem: Problem, book: Book, staff: Names) -> Roster:
    days: dict[tuple[str, int], list[Row]] = defaultdict(list)
    for row in book.table(ASSIGNMENTS, ()):
        name = unescape(row["Name"])
        day = problem.calendar.day(row["Date"])
        if 0 <= day < problem.calendar.days:
            days[staff.find(name) or name, day].append(row)
    found = []
    for (name, day), rows in days.items():
        person = "" if problem.kind is PlanKind.SHIFTS else name
        rows, calls = history.calls_among(book, problem, person, day, rows)
        found += calls
        found += history.shift_from(
            book, problem, person, day, rows, rows[0]["Shift"] if rows else None
        )
    posts = (post for posts in problem.posts.values() for post in posts)
    return history.spelt_as(Roster.holding(found), posts)


def _fits_problem(problem: Problem, shift: Shift, staff: Names) -> bool:
    """Whether a saved shift still applies: Staff, Shifts or Plan may have changed since."""
    if problem.kind is PlanKind.SHIFTS:
        return shift.span is not None and not shift.is_call
    if staff.find(shift.person) is None:
        return False
    if shift.is_call:
        return problem.kind.is_roster
    if problem.kind is PlanKind.DAYS_OFF:
        return shift.span is None and shift.name is None
    if problem.kind is PlanKind.NAMED:
        return any(named.name == shift.name for named in problem.shift_types)
    return shift.span is not None and shift.name is None


def _unknown(name: str, staff: Names) -> str:
    remedy = staff.hint(name) or " Add them there, or clear this cell."
    raise CellError(f"{quoted(name)} is not on Staff.{remedy}")
