"""Reads back a workbook's roster: the shifts on Assignments, and any edits typed into Roster."""

import datetime as dt
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

from openpyxl.utils.escape import unescape

from xlplanner.model import Contract, Person, Place, Plan, PlanKind, Problem, Roster, Shift, Stretch
from xlplanner.model.edits import ByHand, Edit, Remark, Saved
from xlplanner.model.patterns import Pattern
from xlplanner.model.roster import parts_of
from xlplanner.model.rotation import WEEK, crews
from xlplanner.model.words import count, day_name, hours, listed
from xlplanner.solvers.shaping import with_gaps
from xlplanner.solvers.typed_breaks import with_breaks_at
from xlplanner.views.grid import (
    LEAVE,
    NOT_EMPLOYED,
    NOW_OFF,
    break_times,
    day_lines,
    day_off_text,
    day_text,
)
from xlplanner.workbook import roster_sheets
from xlplanner.workbook.absences import absences
from xlplanner.workbook.cells import address
from xlplanner.workbook.inputs import day_tables, history, kinds, own_tables
from xlplanner.workbook.inputs.book import Book
from xlplanner.workbook.inputs.day_tables import Entry
from xlplanner.workbook.inputs.declare import Column, Sheet
from xlplanner.workbook.inputs.names import Names, is_blank, key, quoted, text
from xlplanner.workbook.inputs.own_rosters import RosterCells
from xlplanner.workbook.inputs.patterns import PATTERNS, pattern_of
from xlplanner.workbook.inputs.roster_edits import AWAY, DAY_OFF, NOW_AWAY
from xlplanner.workbook.inputs.sheets import HISTORY
from xlplanner.workbook.inputs.table import Grid, Row
from xlplanner.workbook.remarks import read_remarks
from xlplanner.workbook.roster_sheets import UNREAD

ASSIGNMENTS = Sheet("Assignments", "", HISTORY.columns)
CYCLE = Sheet("Rotation pattern", "", PATTERNS.columns)
EDITS = Sheet(
    "Edits",
    "",
    (*HISTORY.columns[:2], *(Column(name, kinds.ANYTHING, "") for name in ("Now", "Was"))),
)


def read_saved(problem: Problem, sheets: Mapping[str, Grid], titles: Mapping[str, str]) -> Saved:
    """Returns the saved roster with its hand edits, absences and remarks. Raises InputError.

    `titles` says which sheets are Roster, Assignments, Edits and Rotation pattern.
    """
    book = Book(sheets, {usual: title for usual, title in titles.items() if title in sheets})
    book.calendar = problem.calendar
    staff = Names(person.name for person in problem.people)
    recorded = _recorded(problem, book, staff)
    by_hand = _earlier_edits(problem, book, staff, recorded)
    is_drawn = "Assignments" in book.titles  # a roster made by hand is never redrawn
    entries = _entries(problem, book, is_drawn) if "Roster" in book.titles else {}
    title = book.titles.get("Roster", "")
    cells = RosterCells(book, problem, title, list(entries), is_drawn)
    edits = []
    strangers: dict[str, Entry] = {}
    for entry, day in entries.items():
        was = day_text(problem, recorded, entry.name, day)
        drawn = " ".join(day_lines(problem, recorded, entry.name, day))
        is_code = cells.codes.find(None if is_drawn else entry.value)
        if not is_code and _is_unedited(problem, entry.value, was, drawn):
            continue
        if not staff.find(entry.name):
            strangers.setdefault(entry.name, entry)
        elif found := cells.read(entry, day):
            edits.append(_with_usable_breaks(problem, book, found[0], recorded, entry))
            if found[1] and not was and (code := cells.codes.find(entry.value)) and code.minutes:
                was = f"{hours(code.minutes)} of leave"  # in place of a shift's, and kept on Edits
            first = by_hand.get((entry.name, day), ByHand(was))
            by_hand[entry.name, day] = first._replace(away=found[1])
    for name, entry in strangers.items():
        remedy = staff.hint(name) or " Add them there, or clear their shifts."
        place = Place(title, address(*(entry.at if is_drawn else entry.name_at)))
        book.error(place, f"{quoted(name)} is not on Staff.{remedy}", "cell")
    cells.report()
    book.raise_errors()

    shifts = [shift for shift in recorded.duties if _fits_problem(problem, shift)]
    if lost := sorted({shift.person for shift in set(recorded.duties) - set(shifts)}):
        message = f"Shifts of {listed(lost)} were left out: that kind of shift no longer exists."
        book.note(Place(book.title(ASSIGNMENTS)), message, "outdated")
    gone = {s.person for s in shifts if s.person and not staff.find(s.person)}
    if "Roster" not in book.titles and gone:  # the numbered shifts of an outdated Shifts plan
        message = f"Shifts of {count(len(gone), 'name')} that Staff does not have were left out."
        book.note(Place(book.title(ASSIGNMENTS)), message, "outdated")
        shifts = [shift for shift in shifts if shift.person not in gone]
    return Saved(
        Roster.holding(shift for shift in shifts if shift.person not in gone)
        if recorded.duties or any(staff.find(e.name) for e in entries)
        else None,
        tuple(edits),
        by_hand,
        tuple(absences(problem, by_hand)),
        tuple(note for note in book.notes if note.rule != "input"),
        _remarks(problem, sheets[title], list(entries)) if entries and is_drawn else (),
        _cycle(problem, book),
        Roster.holding(shift for shift in shifts if shift.person in gone),
        _last_days(problem, entries, gone),
    )


def _last_days(problem: Problem, entries: Mapping[Entry, int], names: set[str]) -> dict[str, int]:
    """Returns the last day of each of these people whose row ends in days of not being employed."""
    dashes = {(e.name, day) for e, day in entries.items() if e.value == NOT_EMPLOYED}
    days = range(problem.calendar.days)
    return {
        name: max((day for day in days if (name, day) not in dashes), default=-1)
        for name in names
        if (name, days[-1]) in dashes
    }


def _with_usable_breaks(
    problem: Problem, book: Book, edit: Edit, recorded: Roster, entry: Entry
) -> Edit:
    """Returns the edit, less breaks that were only left over from the old times, or cannot be."""
    if not (edit.breaks and (edit.shift or edit.span)):
        return edit
    if edit.shift:
        shift = problem.shift_type(edit.shift).on(edit.day, edit.person)
    else:
        parts = parts_of(edit.span or (0, 0), edit.gaps)
        shift = Shift(edit.person, edit.day, with_gaps([Stretch(*part)] for part in parts))
    was = recorded.on(edit.person, edit.day)
    if was and edit.breaks == break_times(was) and was.parts != shift.parts:
        return replace(edit, breaks=())
    if with_breaks_at(problem, shift, edit.breaks) is None:
        message = (
            f"The breaks typed for {edit.person} on {day_name(problem.calendar.date(edit.day))} "
            "were not used. Type a start, within the shift, for each break that it is due."
        )
        book.note(Place(book.titles["Roster"], address(*entry.at)), message, "breaks")
    return edit


def _cycle(problem: Problem, book: Book) -> Pattern | None:
    """The pattern that a Rotation plan wrote, if it still fits the people and their shifts."""
    rows = book.table(CYCLE, ()) if problem.plan is Plan.ROTATION else ()
    pattern = next((pattern_of(book, problem, row) for row in rows), None)
    return pattern if pattern and len(pattern.days) == WEEK * len(crews(problem)) else None


def _remarks(problem: Problem, grid: Grid, entries: list[Entry]) -> tuple[Remark, ...]:
    people = {entry.at[0]: entry.name for entry in entries}
    return tuple(read_remarks(problem, grid, people, {entry.at[1] for entry in entries}))


def _earlier_edits(
    problem: Problem, book: Book, staff: Names, recorded: Roster
) -> dict[tuple[str, int], ByHand]:
    found = {}
    for row in book.table(EDITS, ()):
        name = staff.find(unescape(row["Name"]))
        day = problem.calendar.day(row["Date"])
        was, now = text(row["Was"] or ""), key(row["Now"] or "")
        if name and 0 <= day < problem.calendar.days:
            found[name, day] = ByHand("" if key(was) in DAY_OFF else was, AWAY.get(now, ""))
            if now not in AWAY and now != key(day_text(problem, recorded, name, day) or "off"):
                message = f"{quoted(row['Now'])} was not read. Type changes on Roster."
                book.note(row.place("Now"), message, "unread")
    return found


def _is_unedited(problem: Problem, value: object, was: str, drawn: str) -> bool:
    """Whether a cell is as it was drawn, or says `was`, as earlier releases drew it.

    Typing "off" into an empty one is an edit.
    """
    if was:
        return key(value) in (key(drawn), key(was))
    return is_blank(value) or value in (
        LEAVE,
        NOT_EMPLOYED,
        NOW_OFF,
        day_off_text(problem),
        *NOW_AWAY,
    )


def _entries(problem: Problem, book: Book, is_drawn: bool) -> dict[Entry, int]:
    """Returns Roster's entries in the period, each with its day, and reports on the reading."""
    title, calendar = book.titles["Roster"], problem.calendar
    table = roster_sheets.read_table(book, problem, title, is_drawn)
    own_tables.report(book, title, table)
    days = {e: calendar.day(e.day) for e in table.entries if isinstance(e.day, dt.date)}
    inside = {entry: day for entry, day in days.items() if 0 <= day < calendar.days}
    if outside := {calendar.date(day) for entry, day in days.items() if entry not in inside}:
        dates = f"{day_name(min(outside))} to {day_name(max(outside))}"
        message = f"The roster for {dates} is outside the period, and was left out with its edits."
        advice = "To carry a roster forward, use Next period in place of changing Start date."
        if not is_drawn:
            message = f"Days from {dates} {max(outside).year} are outside the period, so were"
            advice = "not read. To check them, change Start date or Days on Settings."
        is_unchecked = not (inside or is_drawn)
        book.note(Place(title), f"{message} {advice}", UNREAD if is_unchecked else "outdated")
    elif not (days or table.faults):
        roster_sheets.report_empty(book, problem, title, table)
    elif not is_drawn and (table.layout != day_tables.USUAL or key(title) != "roster"):
        book.note(Place(title), f"It was read as the roster, with {table.layout}.", "guess")
    lacking = [date for date in map(calendar.date, range(calendar.days)) if date not in table.days]
    if inside and lacking and not is_drawn:
        more = f" and {count(len(lacking) - 1, 'more day')}" * bool(lacking[1:])
        message = f"It does not have {day_name(lacking[0])}{more}, so nobody works then."
        book.note(Place(title), message, "guess")
    return inside


def entry_at(
    problem: Problem, sheets: Mapping[str, Grid], titles: Mapping[str, str], row: int, column: int
) -> tuple[str, dt.date] | None:
    """Returns whose day a cell of Roster is; None if it is nobody's, or holds several people."""
    entries = _entries(problem, Book(sheets, titles), "Assignments" in titles)
    found = [
        (e.name, problem.calendar.date(d)) for e, d in entries.items() if e.at == (row, column)
    ]
    return found[0] if len(found) == 1 else None


def _recorded(problem: Problem, book: Book, staff: Names) -> Roster:
    days: dict[tuple[str, int], list[Row]] = defaultdict(list)
    for row in book.table(ASSIGNMENTS, ()):
        name = unescape(row["Name"])
        day = problem.calendar.day(row["Date"])
        if 0 <= day < problem.calendar.days:
            days[staff.find(name) or name, day].append(row)
    # Breaks have rows, so any other hole is a split day's gap, whatever a contract now allows.
    splitting = (Person(name, Contract(max_shifts_per_day=2)) for name in {n for n, _ in days})
    problem = replace(problem, people=tuple(splitting))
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


def _fits_problem(problem: Problem, shift: Shift) -> bool:
    """Whether a saved shift still applies: Shifts or Plan may have changed since."""
    if problem.kind is PlanKind.SHIFTS:
        return shift.span is not None and not shift.is_call
    if shift.is_call:
        return problem.kind.is_roster
    if problem.kind is PlanKind.DAYS_OFF:
        return shift.span is None and shift.name is None
    if problem.kind is PlanKind.NAMED:
        return any(named.name == shift.name for named in problem.shift_types)
    return shift.span is not None and shift.name is None
