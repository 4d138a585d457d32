"""Writes the roster as files to import into Microsoft Teams Shifts and Deputy.

Both match people by e-mail address, and know only plain shifts. So each part of a split shift, and
each on-call duty, is a row of its own. Everything arrives as a draft, for the manager to publish.
"""

import csv
import datetime as dt
import io
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import cycle
from typing import NamedTuple

from xlplanner.model import Kind, Person, Problem, Result, Shift, Stretch, words
from xlplanner.report.payroll import as_text
from xlplanner.views.grid import activities_text, cell_text
from xlplanner.views.problems import parts
from xlplanner.workbook.package import as_bytes
from xlplanner.workbook.results.canvas import BODY, PADDING, Canvas, empty_workbook, width_of

TEAMS_COLUMNS = (
    "Member", "Work Email", "Group", "Start Date", "Start Time", "End Date", "End Time",
    "Theme Color", "Custom Label", "Unpaid Break (minutes)", "Notes", "Shared",
)  # fmt: skip
# Only those that every source spells alike.
TEAMS_COLOURS = ("2. Blue", "6. Yellow", "3. Green", "4. Purple", "5. Pink", "9. DarkGreen",
                 "10. DarkPurple", "11. DarkPink", "12. DarkYellow")  # fmt: skip
TEAMS_ON_CALL = "1. White"
DEPUTY_COLUMNS = (
    "First Name", "Last Name", "Email", "Start Date", "Start Time", "End Date", "End Time",
    "Location", "Area", "Meal Break (Mins)",
    "Meal Break Start Date", "Meal Break Start Time", "Meal Break End Date", "Meal Break End Time",
    "Rest Break Start Date", "Rest Break Start Time", "Rest Break End Date", "Rest Break End Time",
    "Comment", "Published", "Open",
)  # fmt: skip


class Entry(NamedTuple):
    """An unbroken time on duty: a shift, a part of a split one, or an on-call duty."""

    person: Person
    duty: Shift
    unpaid: int  # minutes

    @property
    def span(self) -> tuple[int, int]:
        """Its start and end, in minutes from the period's start."""
        return self.duty.parts[0]

    @property
    def area(self) -> str:
        """The activity that takes most of it, or else its named shift."""
        minutes: Counter[str] = Counter()
        for stretch in self.duty.stretches:
            if stretch.kind is Kind.WORK and stretch.activity:
                minutes[stretch.activity] += _length(stretch)
        return max(minutes, key=minutes.__getitem__, default=self.duty.name or "Work")

    @property
    def notes(self) -> str:
        """Its stretches, or that it is on call; nothing for a single stretch of work."""
        said = parts(self.duty)
        return "On call" if self.duty.is_call else "; ".join(said) * (len(said) > 1)


def entries(result: Result) -> list[Entry]:
    """Returns the duties that have times, person by person and in order."""
    problem = result.problem
    found = []
    for person in problem.people:
        shifts = [shift for shift in result.roster.of(person.name) if shift.span]
        own = [entry for shift in shifts for entry in _worked(problem, person, shift)]
        worked = [entry.span for entry in own]
        for call in result.roster.on_call.of(person.name):
            own += (Entry(person, piece, 0) for piece in _around(call, worked))
        found += sorted(own, key=lambda entry: entry.span)
    return found


def _worked(problem: Problem, person: Person, shift: Shift) -> list[Entry]:
    """Returns a shift's parts. Unpaid time that no break accounts for goes on the longest."""
    found = [
        Entry(person, part, sum(map(_length, _breaks(problem, part, paid=False))))
        for part in shift.split()
    ]
    lengths = [problem.calendar.elapsed(*entry.span) for entry in found]
    at = lengths.index(max(lengths))
    rest = sum(lengths) - problem.paid_minutes(shift) - sum(entry.unpaid for entry in found)
    found[at] = found[at]._replace(unpaid=min(max(found[at].unpaid + rest, 0), lengths[at]))
    return found


def _around(call: Shift, worked: list[tuple[int, int]]) -> Iterator[Shift]:
    """Yields what is left of an on-call duty outside the person's shifts, so that none overlap."""
    for start, end in call.parts:
        for first, last in [*sorted(worked), (end, end)]:
            if start < min(first, end):
                stretch = replace(call.stretches[0], start=start, end=min(first, end))
                yield replace(call, stretches=(stretch,))
            start = max(start, last)


def _breaks(problem: Problem, shift: Shift, paid: bool) -> list[Stretch]:
    breaks = (stretch for stretch in shift.stretches if stretch.kind is Kind.BREAK)
    return [stretch for stretch in breaks if (stretch.activity in problem.paid_breaks) == paid]


def _length(stretch: Stretch) -> int:
    return (stretch.end or 0) - (stretch.start or 0)


def teams_workbook(problem: Problem, rows: list[Entry]) -> bytes:
    """Returns the .xlsx file for Teams Shifts. Its dates and times are text."""
    names = dict.fromkeys([*(shift.name for shift in problem.shift_types), *problem.activities])
    colours = dict(zip(names, cycle(TEAMS_COLOURS)))
    table: list[tuple[str | int, ...]] = [TEAMS_COLUMNS]
    for entry in rows:
        person, duty = entry.person, entry.duty
        start, end = map(problem.calendar.moment, entry.span)
        table.append(
            (
                *(person.name, person.email, min(person.groups, default=problem.title or "Staff")),
                *(_teams_date(problem, start), f"{start:%H:%M}"),
                *(_teams_date(problem, end), f"{end:%H:%M}"),
                colours.get(duty.name or entry.area, TEAMS_ON_CALL),
                cell_text(problem, duty) if duty.name else activities_text(duty),
                *(entry.unpaid, entry.notes, "2. Not Shared"),
            )
        )
    book = empty_workbook()
    canvas = Canvas(book, "Shifts")
    text = BODY._replace(format="@")
    for column, values in enumerate(zip(*table, strict=True), 1):
        for row, value in enumerate(values, 1):
            canvas.put(row, column, value, text if isinstance(value, str) else BODY)
        canvas.width(column, min(max(width_of(str(value)) for value in values) + PADDING, 400))
    return as_bytes(book)


def _teams_date(problem: Problem, date: dt.date) -> str:
    first, second = (date.day, date.month) if problem.day_first else (date.month, date.day)
    return f"{first:02}/{second:02}/{date.year}"


def deputy_csv(problem: Problem, rows: list[Entry]) -> bytes:
    """Returns the CSV file for Deputy, in UTF-8."""

    def when(*minutes: int | None) -> list[str]:
        moments = (problem.calendar.moment(minute or 0) for minute in minutes)
        return [part for moment in moments for part in moment.isoformat().split("T")]

    def when_taken(breaks: list[Stretch]) -> list[str]:
        return when(breaks[0].start, breaks[0].end) if breaks else [""] * 4

    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(DEPUTY_COLUMNS)
    for entry in rows:
        first, _, last = entry.person.name.partition(" ")  # only shown; Deputy goes by Email
        unpaid = _breaks(problem, entry.duty, paid=False)
        meal = [stretch for stretch in unpaid if _length(stretch) == entry.unpaid]
        label = entry.duty.name if entry.duty.name != entry.area else None
        row = (
            *(first, last, entry.person.email, *when(*entry.span)),
            *(problem.deputy_location or problem.title, entry.area, str(entry.unpaid)),
            *(*when_taken(meal), *when_taken(_breaks(problem, entry.duty, paid=True))),
            *(": ".join(filter(None, (label, entry.notes))), "No", "No"),
        )
        writer.writerow(map(as_text, row))
    return text.getvalue().encode("utf-8-sig", "replace")


def imports_advice(result: Result) -> str:
    """Returns what a manager must know before importing; nothing if there are no files."""
    problem, rows = result.problem, entries(result)
    missing = list(dict.fromkeys(entry.person.name for entry in rows if not entry.person.email))
    if not any(entry.person.email for entry in rows):
        return "The files for Teams Shifts and Deputy need each person's Email on Staff." * bool(
            rows
        )
    said = []
    if missing:
        said.append(
            f"Teams Shifts and Deputy cannot find {words.listed(missing)}: give their Email."
        )
    if untimed := sum(duty.span is None for duty in result.roster.duties):
        said.append(f"The files to import lack {words.count(untimed, 'shift')} without times.")
    if problem.day_first is None:
        said.append("The Teams file has the month first. For the day first, set Date order.")
    if not (problem.deputy_location or problem.title):
        said.append("For Deputy, set Deputy location.")
    return " ".join(said)
