"""Reads the Patterns sheet, and who on Staff follows each pattern."""

from dataclasses import replace

from xlplanner.model import Plan, Problem, words
from xlplanner.model.patterns import Pattern
from xlplanner.workbook.inputs import kinds, layout
from xlplanner.workbook.inputs.book import Book
from xlplanner.workbook.inputs.declare import CellError, Column, Sheet
from xlplanner.workbook.inputs.names import Names, quoted
from xlplanner.workbook.inputs.pattern_days import WELL_KNOWN, parse_days, pattern_name, well_known
from xlplanner.workbook.inputs.people import distinct
from xlplanner.workbook.inputs.sheets import STAFF
from xlplanner.workbook.inputs.table import Grid, Row

# fmt: off
PATTERNS = Sheet("Patterns", "Shifts that repeat, such as four on four off. Staff says who follows "
                 "each.", (
    Column("Pattern", replace(kinds.TEXT, parse=pattern_name), "A name to choose on Staff.",
           ("Name", "Pattern name"), required=True),
    Column("Days", replace(kinds.WORDS, parse=pattern_name), "A shift or - for each day, such as "
           "D D N N - - - -. Or pick a well-known pattern.", ("Sequence", "Cycle"),
           suggests=tuple(WELL_KNOWN)),
    Column("Starts", kinds.DATE, "The date of its first day. It runs on from there, through every "
           "period.", ("Start", "Start date", "First day")),
    Column("Weight", kinds.NUMBER, "The price of each day that departs from it, as to cover for "
           "leave. Try 100. Blank makes it firm.", ("Cost", "Penalty")),
))
# fmt: on
_OFFSET = Column("Offset", kinds.whole(-10_000, 10_000), "")


def is_ours(grid: Grid) -> bool:
    """Whether a sheet is headed like Patterns. Some have a sheet of their own by that name."""
    if (header := layout.find_header(grid, PATTERNS)) is None:
        return False
    found = {
        column.name for cell in grid[header] if (column := layout.headings(PATTERNS).find(cell))
    }
    return {"Pattern", "Days"} <= found or {"Pattern", "Starts"} <= found


def with_patterns(book: Book, problem: Problem) -> Problem:
    """Returns the problem with each person's pattern."""
    rows = [row for row in book.table(STAFF) if row["Pattern"] is not None]
    if not (book.titles.get(PATTERNS.name) and is_ours(book.grid(PATTERNS))):
        own = [row for row in rows if not well_known(row["Pattern"])]
        if own:  # an older workbook may have a column of its own by that name
            message = "Pattern was not read, as there is no sheet Patterns with Pattern and Days."
            book.note(own[0].place("Pattern"), message, "unread")
            return problem
        declared = {}
    else:
        declared = distinct(book, book.table(PATTERNS), "Pattern")
    if problem.plan in (Plan.ROTATION, Plan.SHIFTS):
        if rows:
            message = (
                f"A {problem.plan} plan does not follow Pattern. For that, set Plan to Roster."
            )
            book.note(rows[0].place("Pattern"), message, "unread")
        return problem
    patterns = {name: pattern_of(book, problem, row) for name, row in declared.items()}
    names, people, followed = Names(patterns), Names(p.name for p in problem.people), {}
    for row in rows:
        typed = pattern_name(row["Pattern"])
        if not names.find(typed) and well_known(typed):
            patterns[names.add(typed)] = _pattern(book, problem, typed, row, "Pattern", None)
        name = book.find(names, typed, row, "Pattern", "on Patterns")
        offset = row["Offset"] is not None and book.read(row, _OFFSET, row["Offset"])
        if name and (pattern := patterns[name]):
            followed[people.find(row["Name"])] = replace(pattern, offset=offset or 0)
    if declared and not rows:
        message = "Nobody follows a pattern. Give Staff a column Pattern, with its name."
        book.note(book.table(PATTERNS).place(), message, "unread")
    staff = (replace(person, pattern=followed.get(person.name)) for person in problem.people)
    return replace(problem, people=tuple(staff)) if followed else problem


def pattern_of(book: Book, problem: Problem, row: Row) -> Pattern | None:
    """Returns the pattern on a row of Patterns; None if it is in error."""
    column = "Pattern" if row["Days"] is None and well_known(row["Pattern"]) else "Days"
    starts = row["Starts"] and problem.calendar.day(row["Starts"])
    pattern = _pattern(book, problem, row["Pattern"], row, column, starts) if row.ok else None
    return pattern and replace(pattern, weight=row["Weight"])


def _pattern(
    book: Book, problem: Problem, name: str, row: Row, column: str, starts: int | None
) -> Pattern | None:
    try:
        days = parse_days(problem, row[column])
    except CellError as error:
        book.error(row.place(column), str(error), "cell")
        return None
    if starts is None:
        message = (
            f"{quoted(name)} has no Starts on Patterns, so it begins on the Start date, "
            f"{words.day_name(problem.calendar.start)}. Next period carries it on from there."
        )
        book.note(row.place(column), message)
    return Pattern(name, days, starts or 0, place=row.place(column))
