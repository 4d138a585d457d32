"""Sorts a form's questions: those about days, the one that names a week, and a request's own."""

import datetime as dt
import re
from contextlib import suppress
from dataclasses import dataclass, field

from xlplanner.model import Place, RequestKind, words
from xlplanner.workbook.cells import address
from xlplanner.workbook.inputs import layout
from xlplanner.workbook.inputs.answers import Part
from xlplanner.workbook.inputs.book import Book
from xlplanner.workbook.inputs.dates import Days
from xlplanner.workbook.inputs.days_in_text import days_in
from xlplanner.workbook.inputs.declare import CellError
from xlplanner.workbook.inputs.form_wording import Choices, kind_asked, says_no
from xlplanner.workbook.inputs.names import plain, quoted, text
from xlplanner.workbook.inputs.sheets import REQUESTS
from xlplanner.workbook.inputs.table import Body, Cells

NUMBERED_WEEK = re.compile(r"\bweek (\d\d?)\b")
EVERY_DAY = Days(frozenset(range(7)))
LONGEST_QUESTION = 1_000  # characters

# Questions that ask for one request, by the column of Requests that each stands for.
_OF_A_REQUEST = {
    "Until": r"\b(last|end|final) (day|date)|\b(until|ends?|ending|to date)\b|\bto\W*$",
    "Day": r"\b(first|start|starting) (day|date)|\b(from|starts?|starting|begins?|date)\b",
    "Request": r"\b(type|kind|sort)\b",
}
_SEVERAL_DAYS = re.compile(r"\b(days|dates)\b(?! (a|per|each) )")
_ABOUT_WORK = re.compile(r"\b(work|shifts?|hours|times?|when|week)\b")
_STARTS, _ENDS = "from|start|starts|earliest", "to|until|till|end|ends|finish|latest"
_LABEL = re.compile(rf"\W*(days|hours|times|shifts?|({_STARTS}|{_ENDS})( time)?)?\W*")
_OPEN = re.compile(r"\b(anything|else|comments?|notes?|why|reasons?|additional|details)\b")
_FIRM = (RequestKind.AVAILABLE, RequestKind.UNAVAILABLE)
_NO_REQUEST = re.compile(r"birth|today|sign|return|\bback\b|\bjoin|employ(ed|ment)|start work")


@dataclass(frozen=True)
class Question:
    """A column about days or shifts. Its heading says some of what, when and which shift."""

    kind: RequestKind
    days: Days | None  # None if the answers give them
    parts: tuple[Part, ...] = ()
    week: frozenset[dt.date] = frozenset()  # the dates among which the answers' weekdays lie
    is_bare: bool = False  # headed by its days alone, like a column of the Availability grid
    is_sentence: bool = False  # a question of its own, and not a row of a grid


@dataclass
class Form:
    """What each column of an export is read as."""

    questions: dict[int, Question] = field(default_factory=dict)
    ends: dict[int, int] = field(default_factory=dict)  # for "Monday from", its "Monday until"
    shifts: dict[int, RequestKind] = field(default_factory=dict)  # about shifts, on any day
    week: int | None = None  # says which dates a whole answer is for
    request: dict[str, int] = field(default_factory=dict)  # by the column of Requests
    unread: list[int] = field(default_factory=list)

    def __bool__(self) -> bool:
        return bool(self.questions) or "Day" in self.request


class _Column:
    """One column of an export, with its heading taken apart. Raises CellError."""

    def __init__(self, book: Book, heading: object, answers: list[object], place: Place) -> None:
        self.book = book
        self.answers = answers
        self.word = plain(heading)
        grid = re.fullmatch(r"(.*)\[(.*)\]", self.word)  # Google's "Question [row]"
        self.is_grid = bool(grid)
        self.stem = grid[1] if grid else ""
        self.days, rest = days_in(book, grid[2] if grid else heading, place)
        self.kind = kind_asked(rest) or kind_asked(self.stem)
        self.week, self.rest = _week(book, self.stem, rest, place)
        self.answers_have_days = any(map(self._mentions_days, answers))
        self.asks_for_days = bool(_SEVERAL_DAYS.search(self.rest))
        if (
            self.days
            and self.kind
            and self.asks_for_days
            and (self.answers_have_days or not answers)
        ):
            # "Which days can you work in the week of 1 March?"
            self.week = week_from(self.days, self.rest) if self.days.dates else self.week
            self.days = None

    def _mentions_days(self, answer: object) -> bool:
        """Whether an answer mentions any days, rightly or not."""
        with suppress(CellError):
            days, _ = days_in(self.book, answer, None)
            return bool(days) and plain(answer) not in ("all", "holiday", "holidays")
        return True

    def names_the_week(self) -> bool:
        """Whether it says which week the other answers are for."""
        is_numbered = any(NUMBERED_WEEK.search(plain(answer)) for answer in self.answers)
        is_asked = re.search(r"\bweek\b|\bw/[ce]\b", self.word) and not self.asks_for_days
        return bool(is_asked and not self.week and (self.answers_have_days or is_numbered))

    def question(self, choices: Choices, timed: set[str]) -> Question | None:
        """Returns it as a question about days; None if it is none. Raises CellError.

        `timed` has the questions of the grids in which anyone has chosen times or shifts.
        """
        is_all_no = (self.is_grid or self.asks_for_days) and all(map(says_no, self.answers))
        if not (self.days or self.answers_have_days or is_all_no):
            return None
        if _OPEN.search(self.word) and not (self.is_grid or self.asks_for_days):
            return None
        parts = choices.parts_in(self.rest) or choices.parts_in(self.stem)
        is_label = bool(_LABEL.fullmatch(self.rest) or (parts and len(self.rest.split()) < 4))
        # Signs that a grid is about work, where its question does not say what it asks.
        signs = not self.stem, self.stem in timed, _ABOUT_WORK.search(self.stem), self.week, parts
        if not (self.kind or (is_label and any(signs))):
            return None
        return Question(
            self.kind or RequestKind.AVAILABLE,
            self.days and among(self.book, self.days, self.week),
            parts,
            frozenset() if self.days else self.week,
            is_bare=bool(self.days) and not (self.is_grid or self.rest or self.week),
            is_sentence=not (self.is_grid or is_label),
        )


def read_form(book: Book, choices: Choices, title: str, top: int, asked: Cells, body: Body) -> Form:
    """Returns what the questions `asked`, in row `top`, are read as."""
    form = Form()
    answers = {at: list({cells[at]: None for _, cells in body if at in cells}) for at in asked}
    timed = {
        plain(heading).rpartition("[")[0]
        for at, heading in asked.items()
        if any(map(choices.has_parts, answers[at]))
    }
    for at, heading in asked.items():
        place = Place(title, address(top, at))
        try:
            if len(text(heading)) <= LONGEST_QUESTION and not layout.is_remark(heading):
                _add(form, at, _Column(book, heading, answers[at], place), choices, timed)
        except CellError as error:
            why = str(error) or "cannot be used. Head it with a day, such as Monday."
            book.error(place, f"{quoted(heading)} {why}", "cell")
    # Beside questions about days, a bare "Start date" may be when someone can start the job.
    is_meant = "Request" in form.request or any(
        kind_asked(asked[at]) for at in form.request.values()
    )
    if "Day" not in form.request or (form.questions and not is_meant):
        form.request.clear()
    read = {form.week, *form.questions, *form.ends.values(), *form.shifts, *form.request.values()}
    form.unread = [at for at in asked if answers[at] and at not in read]
    first: dict[Question, int] = {}
    for at, question in form.questions.items():
        is_in_grid = not question.is_sentence and question.days not in (None, Days())
        if is_in_grid and first.setdefault(question, at) != at:
            message = f"This column asks the same as the one at {address(top, first[question])}."
            remedy = "Head them with their dates, or remove one."
            book.error(Place(title, address(top, at)), f"{message} {remedy}", "duplicate")
    return form


def _add(form: Form, at: int, column: _Column, choices: Choices, timed: set[str]) -> None:
    """Adds a column to the form, if it is of any known sort. Raises CellError."""
    is_undated = not (column.days or column.is_grid)
    if is_undated and column.names_the_week():
        form.week = at
    elif is_undated and (name := _of_a_request(column.word, column.answers_have_days)):
        form.request.setdefault(name, at)
    elif question := column.question(choices, timed):
        before = form.questions.get(at - 1)
        is_end = re.search(rf"\b({_ENDS})( time)?\W*$", column.rest)
        if is_end and before and question.days and before.days == question.days:
            form.ends[at - 1] = at
        else:
            form.questions[at] = question
    elif is_undated and column.kind in _FIRM and any(map(choices.are_shifts, column.answers)):
        form.shifts[at] = column.kind


def _of_a_request(question: str, is_dated: bool) -> str | None:
    """Returns the column of Requests that a question stands for, if any."""
    known = layout.headings(REQUESTS).find(question)
    name = known.name if known else None
    if not is_dated:
        is_kind = re.search(_OF_A_REQUEST["Request"], question)
        return "Request" if is_kind else name if name not in ("Day", "Name") else None
    if _SEVERAL_DAYS.search(question) or _NO_REQUEST.search(question):
        return None
    if name:
        return {"From": "Day", "To": "Until"}.get(name, name)
    return next((n for n in ("Until", "Day") if re.search(_OF_A_REQUEST[n], question)), None)


def _week(book: Book, stem: str, rest: str, place: Place) -> tuple[frozenset[dt.date], str]:
    """Returns the dates to which a heading keeps its weekdays, and `rest` without them."""
    days = days_in(book, stem, place)[0]
    if days and days.dates:
        return week_from(days, stem), rest
    if found := NUMBERED_WEEK.search(f"{stem} {rest}"):
        return numbered_week(book, int(found[1]), place), rest.replace(found[0], "").strip(" ,:-()")
    return frozenset(), rest


def numbered_week(book: Book, number: int, place: Place) -> frozenset[dt.date]:
    """Returns the dates of "Week 2": the period's second week, or else the year's."""
    calendar = book.calendar
    if 0 < number <= len(calendar.weeks):
        week = [calendar.date(day) for day in calendar.weeks[number - 1]]
    else:
        around = map(calendar.date, range(-182, 189))
        week = [date for date in around if date.isocalendar().week == number][-7:]
    if not week:
        raise CellError("is no week of the year. Type the week's first date.")
    message = f'"Week {number}" was read as the week from {words.day_name(week[0])}.'
    book.note(Place(place.sheet), message)
    return frozenset(week)


def week_from(days: Days, said: object) -> frozenset[dt.date]:
    """Returns a run of dates as it is, and for one date the week that it begins or ends."""
    if len(days.dates) > 1:
        return days.dates
    step = -1 if re.search(r"\bending\b|\bw/e\b", plain(said)) else 1
    return frozenset(min(days.dates) + dt.timedelta(step * n) for n in range(7))


def among(book: Book, days: Days, week: frozenset[dt.date]) -> Days:
    """Returns days with their weekdays turned into the dates of `week`, if there is one."""
    if not (week and days.is_weekly):
        return days
    weekdays = days.in_week(book.calendar)
    return Days(dates=days.dates | {date for date in week if date.weekday() in weekdays})
