"""Turns the answers in an export of Google Forms or Microsoft Forms into rows of Requests."""

import datetime as dt
import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

from xlplanner.model import Place, Problem, RequestKind, words
from xlplanner.workbook.cells import ERRORS, Formula, address
from xlplanner.workbook.inputs import layout
from xlplanner.workbook.inputs.answers import Part
from xlplanner.workbook.inputs.book import Book
from xlplanner.workbook.inputs.dates import Days
from xlplanner.workbook.inputs.days_in_text import days_in
from xlplanner.workbook.inputs.declare import CellError
from xlplanner.workbook.inputs.form_exports import Header, Respondents, in_order_sent
from xlplanner.workbook.inputs.form_questions import (
    EVERY_DAY,
    LONGEST_QUESTION,
    NUMBERED_WEEK,
    Question,
    among,
    numbered_week,
    read_form,
    week_from,
)
from xlplanner.workbook.inputs.form_wording import Choice, Choices, kind_asked
from xlplanner.workbook.inputs.names import plain, quoted, text
from xlplanner.workbook.inputs.people import Team
from xlplanner.workbook.inputs.requests import absence_days, empty_list, row_at
from xlplanner.workbook.inputs.rows import says_nothing
from xlplanner.workbook.inputs.sheets import REQUESTS
from xlplanner.workbook.inputs.table import Cells, Grid, Row, Table
from xlplanner.workbook.limits import MOST_ACTIVITIES, MOST_ENTRIES

AVAILABLE, UNAVAILABLE = RequestKind.AVAILABLE, RequestKind.UNAVAILABLE
_IMPLY_FREE = (RequestKind.PREFER_OFF, RequestKind.PREFER_WORK, RequestKind.WORK)
_JOINING = re.compile(r"^((and|on|the|&)( |$))+|( (and|on|the|&))+$")  # around a choice's days
Week = frozenset[dt.date]


class _Said(NamedTuple):
    """One thing that an answer says."""

    kind: RequestKind
    days: Days
    parts: tuple[Part, ...]
    source: tuple[int, int]
    is_offer: bool = False  # it answers a question on when they can work
    minutes: int | None = None  # of leave


class Answers:
    """The answers on one sheet."""

    def __init__(
        self, book: Book, title: str, grid: Grid, header: Header, problem: Problem, team: Team
    ) -> None:
        self.book = book
        self.header = header
        self.table = empty_list(title)
        self.table.header = header.index
        if (count := len(header.questions)) > 10 * MOST_ACTIVITIES:
            book.refuse(self.table.place(), f"There are {count:,} questions", 10 * MOST_ACTIVITIES)
        self.body = list(layout.data_rows(grid, header.index))
        self.who = Respondents(book, title, header, self.body, team)
        asked = {at: cell for at, cell in header.questions.items() if at not in self.who.columns}
        typed = {cells[at] for _, cells in self.body for at in asked.keys() & cells.keys()}
        self.choices = Choices(book, problem, typed)
        self.form = read_form(book, self.choices, title, header.index, asked, self.body)

    def as_list(self) -> Table:
        """Returns the answers as rows of Requests, and notes how they were read."""
        latest: dict[tuple[str, Week], tuple[int, Cells]] = {}
        for index, cells in in_order_sent(self.header, self.body):
            if not (name := self.who.of(index, cells)):
                continue
            cells = cells | dict(self._ranges(cells))
            self._add_request(name, index, cells)
            asks = self.form.questions.keys() | self.form.shifts.keys()
            if not asks or (week := self._week(index, cells)) is None:
                continue
            if self.form.request.get("Day") in cells and not asks & cells.keys():
                continue  # it only asks for time off, and withdraws nothing
            if earlier := latest.get((name, week)):
                message = f"{name} answered again later, in row {index + 1}."
                place = self._place(earlier[0], min(earlier[1]))
                self.book.note(
                    place, f"{message} That answer stands, and this one does not.", "replaced"
                )
            latest[name, week] = index, cells
        by_person: dict[str, list[tuple[Week, int, Cells]]] = {}
        for (name, week), (index, cells) in latest.items():
            by_person.setdefault(name, []).append((week, index, cells))
        for name, answers in by_person.items():
            self._add_person(name, answers)
            if len(self.table.rows) > MOST_ENTRIES:
                self.book.refuse(self.table.place(), "There are too many requests", MOST_ENTRIES)
        self._note_questions()
        self.choices.note_guesses(Place(self.table.title))
        silent = [name for name in self.who.names if name not in by_person]
        if silent and any(map(_asks_when, self.form.questions.values())):
            message = (
                f"There is no answer from {words.listed(silent)}, so this form does not limit them."
            )
            self.book.note(Place(self.table.title), message)
        return self.table

    def _ranges(self, cells: Cells) -> Iterator[tuple[int, object]]:
        """Yields each pair of a start and an end as one cell, in the start's column."""
        for at, end in self.form.ends.items():
            first, last = text(cells.get(at)), text(cells.get(end))
            if re.match(r"\d", first) or (last and not first):
                yield (
                    at,
                    f"{first}-{last}"
                    if first and last
                    else f"from {first}"
                    if first
                    else f"until {last}",
                )

    def _place(self, index: int, at: int) -> Place:
        return Place(self.table.title, address(index, at))

    def _first(self, days: Days | None) -> int:
        """Returns the period's first day among some days; 0 if there is none."""
        return min(self.book.days(days or EVERY_DAY, range(self.book.calendar.days)), default=0)

    def _report(self, index: int, at: int, cell: object, why: object) -> None:
        why = str(why) or "cannot be used. Type days such as Mon, or dates such as 2027-03-01."
        self.book.error(self._place(index, at), f"{quoted(cell)} {why}", "cell")

    def _week(self, index: int, cells: Cells) -> Week | None:
        """Returns the dates that an answer is for: none for any, and None if they are in error."""
        if (at := self.form.week) is None or at not in cells:
            return frozenset()
        try:
            days, _ = days_in(self.book, cells[at], self._place(index, at))
            if days and days.dates:
                return week_from(days, f"{self.header.questions[at]} {cells[at]}")
            if found := NUMBERED_WEEK.search(plain(cells[at])):
                return numbered_week(self.book, int(found[1]), self._place(index, at))
            raise CellError("is no week. Type its first date, such as 2027-03-01.")
        except CellError as error:
            self._report(index, at, cells[at], error)
            return None

    def _add_person(self, name: str, answers: list[tuple[Week, int, Cells]]) -> None:
        """Adds one person's rows. Those who offer any times can work only then, where asked."""
        said = [
            each
            for week, index, cells in answers
            for at in self.form.questions
            if at in cells
            for each in self._said(week, (index, at), cells[at])
        ]
        span = absence_days(self.book.calendar)
        offers = any(s.kind is AVAILABLE and self.book.days(s.days, span) for s in said)
        for each in said:
            if each.is_offer and each.kind in _IMPLY_FREE and offers:
                self._add(name, each._replace(kind=AVAILABLE))
            # Beside offers a day off needs no request, which would cut short the night before.
            if not (each.is_offer and each.kind is UNAVAILABLE and offers):
                self._add(name, each)
        for week, index, cells in answers:
            for each in self._barred_shifts(week, index, cells):
                self._add(name, each)
        if offers:
            self._add_free_days(name, answers, said)
        elif not any(each.is_offer for each in said) and any(
            map(_asks_when, self.form.questions.values())
        ):
            _, index, cells = answers[-1]
            if not any(at in cells for at, q in self.form.questions.items() if _asks_when(q)):
                message = f"{name} did not say when they can work, so any time was taken to suit."
                self.book.note(self._place(index, min(cells)), message)

    def _said(self, week: Week, source: tuple[int, int], cell: object) -> Iterator[_Said]:
        """Yields what one cell says, and reports what cannot be read."""
        question = self.form.questions[source[1]]
        week = question.week or week
        is_offer = _asks_when(question)
        try:
            chosen = list(self._chosen(question, cell, self._place(*source)))
        except CellError as error:
            self._report(*source, cell, error)
            return
        for days, choice in chosen:
            kind = choice.kind or question.kind
            if choice.is_no:
                kind = UNAVAILABLE
            elif (
                question.kind in (RequestKind.LEAVE, RequestKind.PREFER_OFF) and kind is UNAVAILABLE
            ):
                kind = question.kind  # "off", under "Which days would you like off?"
            is_declined = choice.is_no and question.kind is not AVAILABLE
            if is_declined or (kind is AVAILABLE and not is_offer):
                continue
            days = among(self.book, days, week)
            said = _Said(
                kind, days, choice.parts or question.parts, source, is_offer, choice.minutes
            )
            if is_offer and kind is not AVAILABLE and choice.parts:  # "no Night" offers the rest
                yield said._replace(kind=AVAILABLE, parts=question.parts, minutes=None)
                said = said._replace(is_offer=False)
            yield said

    def _chosen(
        self, question: Question, cell: object, place: Place
    ) -> Iterator[tuple[Days, Choice]]:
        """Yields each choice in a cell, with its days. Raises CellError."""
        if isinstance(cell, Formula) or cell in ERRORS or len(str(cell)) > 5 * LONGEST_QUESTION:
            raise CellError
        if question.days:
            if isinstance(cell, dt.date):
                self.book.note_date_as_times(place, cell)
            for item in self.choices.split(cell):
                yield question.days, self.choices.read(item, self._first(question.days))
            return
        found: list[tuple[Days, Choice]] = []
        for item in self.choices.split(cell):
            days, rest = days_in(self.book, item, place)
            choice = self.choices.read(_JOINING.sub("", rest), self._first(days))
            if days:
                found.append((days, choice))
            elif found and choice.parts:  # "Monday 9-12, 14-17" or "Monday, Early"
                days, before = found[-1]
                found[-1] = days, before._replace(parts=before.parts + choice.parts)
            elif choice.parts:
                raise CellError
            elif not found and _asks_when(question):  # "None of these", or "Any"
                found.append((EVERY_DAY, choice))
        yield from found

    def _barred_shifts(self, week: Week, index: int, cells: Cells) -> Iterator[_Said]:
        """Yields the shifts that an answer rules out on every day."""
        for at, kind in self.form.shifts.items():
            try:
                items = self.choices.split(cells[at]) if at in cells else []
                chosen = [self.choices.read(item, 0) for item in items]
            except CellError as error:
                self._report(index, at, cells[at], error)
                continue
            parts = [part for choice in chosen for part in choice.parts]
            if kind is AVAILABLE and (parts or any(choice.is_no for choice in chosen)):
                parts = [s.name for s in self.choices.shift_types if s.name not in parts]
            if parts:
                yield _Said(
                    UNAVAILABLE, among(self.book, EVERY_DAY, week), tuple(parts), (index, at)
                )

    def _add_free_days(
        self, name: str, answers: list[tuple[Week, int, Cells]], said: list[_Said]
    ) -> None:
        """Adds the days on which an offer elsewhere must not keep someone from work."""
        book, calendar = self.book, self.book.calendar
        span = absence_days(calendar)
        questions = [q for q in self.form.questions.values() if _asks_when(q)]
        offered = [s for s in said if s.is_offer]
        asked: set[int] = set()
        for week, *_ in answers:
            for question in questions:
                days = question.days or (self._listed or EVERY_DAY)
                asked.update(book.days(among(book, days, question.week or week), span))
        answered = {day for each in offered for day in book.days(each.days, span)}
        free = set(span) - asked - answered
        source = answers[-1][1], min(answers[-1][2])
        is_grid = all(q.is_bare for q in questions) and self.form.week is None
        if left := sorted(free & set(range(calendar.days))):
            days_left = words.count(len(left), "day")
            taken = "as days off, for those who gave times" if is_grid else "as free"
            whose = f"{name}'s answers" if self.form.week is not None else "The questions"
            first = words.day_name(calendar.date(left[0]))
            message = f"{whose} leave out {days_left} of the period, the first being {first}."
            book.note(Place(self.table.title), f"{message} They were taken {taken}.")
        if is_grid:  # as on Availability, a blank is free only in a row that marks its days off
            free = asked - answered if any(s.kind is UNAVAILABLE for s in offered) else set()
            if free:
                book.note(
                    self._place(*source), f"{name}'s blank days were read as available all day."
                )
        if free:
            self._add(
                name, _Said(AVAILABLE, Days(dates=frozenset(map(calendar.date, free))), (), source)
            )

    @cached_property
    def _listed(self) -> Days | None:
        """The dates that lists of dates ask about: the whole weeks that anyone's choices touch."""
        found = set[dt.date]()
        for at, question in self.form.questions.items():
            for index, cells in self.body if _asks_when(question) and not question.days else ():
                with suppress(CellError):
                    for days, _ in (
                        self._chosen(question, cells[at], self._place(index, at))
                        if at in cells
                        else ()
                    ):
                        found |= days.dates
        if not found:
            return None
        calendar = self.book.calendar
        weeks = range(
            calendar.week(calendar.day(min(found))), calendar.week(calendar.day(max(found))) + 1
        )
        asked = (day for day in absence_days(calendar) if calendar.week(day) in weeks)
        return Days(dates=frozenset(map(calendar.date, asked)))

    def _add(self, name: str, said: _Said) -> None:
        for part in said.parts or (None,):
            when = {"Shift" if isinstance(part, str) else "Time": part, "Hours": said.minutes}
            row = row_at(
                self.table, said.source, Name=name, Day=said.days, Request=said.kind, **when
            )
            self.table.rows.append(row)

    def _add_request(self, name: str, index: int, cells: Cells) -> None:
        """Adds the request that an answer makes with its own dates. No later one replaces it."""
        columns = {
            c: at
            for c, at in self.form.request.items()
            if at in cells and not says_nothing(cells[at])
        }
        if "Day" not in columns:
            if "Until" in columns:
                place = self._place(index, self.form.request["Day"])
                self.book.error(place, "The first day is blank. Type a date.", "blank")
            return
        row = Row(self.table, index, {"Name": name, "Request": self._usual_kind})
        row.cells = {"Name": (index, columns["Day"])} | {
            c: (index, at) for c, at in columns.items()
        }
        for column, at in columns.items():
            declared, cell = REQUESTS.column(column), cells[at]
            with suppress(CellError):
                if declared.type.dated:
                    days, rest = days_in(self.book, cell, row.place(column))
                    row.values[column] = (
                        days if days and not rest else self.book.read(row, declared, cell)
                    )
                    continue
            kind = (
                kind_asked(cell)
                if column == "Request" and not self.book.reads(declared, cell)
                else None
            )
            row.values[column] = kind or self.book.read(row, declared, cell)
        self.table.rows.append(row)

    @cached_property
    def _usual_kind(self) -> RequestKind:
        """The kind of a request whose answer does not say: by the questions, or by the title."""
        asked = (self.header.questions[at] for at in self.form.request.values())
        kinds = filter(None, map(kind_asked, (*asked, self.table.title)))
        return next(kinds, UNAVAILABLE)

    def _note_questions(self) -> None:
        """Says what each worded question was taken to ask, and which were not read."""
        form, asked = self.form, self.header.questions
        kinds = {at: q.kind for at, q in form.questions.items() if not q.is_bare} | form.shifts
        if "Day" in form.request and "Request" not in form.request:
            kinds[form.request["Day"]] = self._usual_kind
        by_kind: dict[RequestKind, dict[str, None]] = {}
        for at, kind in sorted(kinds.items()):
            stem = str(asked[at]).partition("[")[0].strip() or asked[at]
            by_kind.setdefault(kind, {})[quoted(stem)] = None
        for kind, questions in by_kind.items():
            message = f"The answers to {words.listed(questions)} were read as {kind}."
            self.book.note(
                self._place(self.header.index, min(at for at in kinds if kinds[at] is kind)),
                message,
            )
        if form.unread:
            names = words.listed(quoted(asked[at]) for at in form.unread)
            message = f"Not read, as no days or shifts could be told from the question: {names}."
            self.book.note(self._place(self.header.index, min(form.unread)), message, "unread")


def _asks_when(question: Question) -> bool:
    """Whether a question asks when someone can work, so that what they leave out is time off.

    "Can you work Late on Sunday?" does not: it says nothing of Sunday's other shifts.
    """
    is_narrow = question.is_sentence and question.days and question.parts
    return question.kind is AVAILABLE and not is_narrow
