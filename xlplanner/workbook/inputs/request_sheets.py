"""Reads requests wherever they are: in a list, a grid, a form's answers or pasted lines."""

from collections.abc import Iterator
from copy import copy
from functools import partial

from xlplanner.model import InputError, Place, Problem, Request, RequestKind
from xlplanner.workbook.inputs import availability, form_exports
from xlplanner.workbook.inputs.afternoons import note_closed
from xlplanner.workbook.inputs.book import Book
from xlplanner.workbook.inputs.form_answers import Answers
from xlplanner.workbook.inputs.messages import take_messages
from xlplanner.workbook.inputs.names import Names, label, quoted
from xlplanner.workbook.inputs.people import Team
from xlplanner.workbook.inputs.requests import requests_in
from xlplanner.workbook.inputs.sheets import AVAILABILITY_LIST, REQUESTS
from xlplanner.workbook.inputs.table import Table
from xlplanner.workbook.inputs.titles import has_rows


def read_all_requests(
    book: Book, problem: Problem, team: Team, shifts: Names, activities: Names
) -> tuple[Request, ...]:
    """Returns the requests on Requests, on Availability and on any sheet of a form's answers."""
    read_list = partial(
        requests_in, book, problem=problem, team=team, shifts=shifts, activities=activities
    )
    found: list[Request] = []
    answered: list[Request] = []
    for sheet in (REQUESTS, AVAILABILITY_LIST):
        found += read_list(take_messages(book, sheet, shifts))
        title, grid = book.title(sheet), book.grid(sheet)
        if header := form_exports.header_of(grid):
            answers = Answers(book, title, grid, header, problem, team)
            answered += read_list(_or_refuse(book, answers))
        elif (in_grid := availability.read_grid(book, sheet, problem, team)) is not None:
            found += in_grid
        else:
            found += read_list(book.table(sheet))
    for table in _on_other_sheets(book, problem, team):
        answered += read_list(table)
    _note_both(book, found, answered)
    note_closed(book, problem, found)
    return (*found, *answered)


def _or_refuse(book: Book, answers: Answers) -> Table:
    """Returns the answers as a list. A form that asks about no days is an error."""
    if answers.body and not answers.form:
        message = (
            "These are a form's answers, but no question was found about days. Head the columns "
            'with days, or ask "Which days can you work?" or "First day of leave".'
        )
        book.error(answers.table.place(), message, "missing_column")
    elif answers.body and not answers.who.columns:
        message = "These answers do not say who gave them. Add a column Name, or Email."
        book.error(answers.table.place(), message, "missing_column")
    elif answers.body:
        return answers.as_list()
    return answers.table


def _on_other_sheets(book: Book, problem: Problem, team: Team) -> Iterator[Table]:
    """Yields the answers on sheets called Form answers, or still called as they were exported."""
    for title in book.sheets:
        if title in book.titles.values() or not form_exports.has_export_title(title):
            continue
        try:
            grid = book.sheets[title]
        except InputError:  # too large to be ours
            continue
        is_named = label(title).startswith(label(form_exports.OWN_TITLE))
        if not (header := form_exports.header_of(grid)):
            if is_named and has_rows(grid):
                message = (
                    "This sheet was not read, as it has no column Timestamp or Completion time."
                )
                book.note(
                    Place(title),
                    f"{message} Paste the form's answers with their headings.",
                    "unread",
                )
        elif is_named:
            yield _or_refuse(book, Answers(book, title, grid, header, problem, team))
        elif why := _why_not(book, title, header, problem, team):
            message = f"These answers were not read, as {why}. To have them read, rename this sheet"
            book.note(Place(title), f"{message} {quoted(form_exports.OWN_TITLE)}.", "unread")
        else:
            yield Answers(book, title, grid, header, problem, team).as_list()


def _why_not(
    book: Book, title: str, header: form_exports.Header, problem: Problem, team: Team
) -> str:
    """Says why an export may not be meant for this plan; empty if it surely is."""
    if has_rows(book.grid(AVAILABILITY_LIST)):
        return f"{book.title(AVAILABILITY_LIST)} is filled in, perhaps from them"
    trial = copy(book)  # what is wrong with someone else's form is not reported
    trial.errors, trial.notes = {}, {}
    answers = Answers(trial, title, book.sheets[title], header, problem, team)
    if not answers.form:
        return "no question is about days"
    if answers.body and not any(answers.who.known(cells) for _, cells in answers.body):
        return "nobody who answered is on Staff"
    return ""


def _note_both(book: Book, typed: list[Request], answered: list[Request]) -> None:
    """Notes those who are Available both by a form and by the manager's own rows."""
    offered = {r.person for r in typed if r.kind is RequestKind.AVAILABLE}
    both = {
        r.person: r for r in answered if r.kind is RequestKind.AVAILABLE and r.person in offered
    }
    for name, request in both.items():
        message = f"{name} is also Available on another sheet, and may work at the times on either."
        book.note(request.place, f"{message} To go by the form alone, clear the other.")
