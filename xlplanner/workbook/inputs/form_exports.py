"""Recognises an export of Google Forms or Microsoft Forms, and says who answered and when."""

import datetime as dt
import re
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice

from xlplanner.model import Place, words
from xlplanner.workbook.cells import address
from xlplanner.workbook.inputs import dates, layout
from xlplanner.workbook.inputs.book import Book
from xlplanner.workbook.inputs.declare import CellError
from xlplanner.workbook.inputs.names import key, label, plain, quoted, text
from xlplanner.workbook.inputs.people import Team
from xlplanner.workbook.inputs.sheets import REQUESTS
from xlplanner.workbook.inputs.table import Body, Cells, Grid

OWN_TITLE = "Form answers"

# The heading of the time at which an answer was sent, in the languages of the two products.
_SENT = {
    "timestamp", "completiontime", "submitted", "submittedat", "submissiontime", "zeitstempel",
    "horodateur", "horodatage", "marcatemporal", "informazionicronologiche", "tijdstempel",
    "carimbodedataperhora", "tidsstampel", "tidsstempel", "aikaleima", "sygnaturaczasowa",
}  # fmt: skip
_CHANGED = "lastmodifiedtime"
_EXPORT_TITLE = re.compile(
    r"^form|answer|respon|antwo|repons|respuest|rispost|reacties|svar"
    r"|^(sheet|tabelle|feuil|hoja|foglio|blad|planilha|ark|taul|arkusz)\d$"
)
_EMAIL = re.compile(r"mail|messagerie|correo|posta|e-?post|username")
_NAME = re.compile(
    r"\b((sur|vor|nach|voor|achter)?(name|naam|namn|navn)|(pre)?nom[e]?|nombre)\d*\b"
)
_FIRST_NAME = re.compile(r"\b(first|given|fore) ?name(?! and| &)|vorname|prenom|voornaam")
_LAST_NAME = re.compile(r"\b(last|family|sur) ?name|nachname|achternaam|\bnom\b")
_SOMEONE_ELSE = re.compile(r"manager|supervisor|approv|colleague|cover|swap|shift|team name")


@dataclass(frozen=True)
class Header:
    """An export's header row: the columns that the product adds, and the form's own questions."""

    index: int
    sent: tuple[int, ...]  # the columns that say when an answer was sent or changed
    account: Cells  # Microsoft's Email and Name of whoever was signed in
    questions: Cells


def has_export_title(title: str) -> bool:
    """Whether a title is one that an export gets, such as Form Responses 1 or Sheet1."""
    return bool(_EXPORT_TITLE.search(label(title)))


def header_of(grid: Grid) -> Header | None:
    """Returns the header of an export; None if the sheet is none."""
    for index, cells in islice(layout.filled_rows(grid), layout.HEADER_WITHIN):
        labels = {at: label(cell) for at, cell in cells.items() if isinstance(cell, str)}
        first = min(cells)
        sent = [at for at, word in labels.items() if word in _SENT]
        added = set(sent[:1])
        account = {}
        # Microsoft's first five columns keep their order in every language.
        if labels.get(first) == "id" and not sent and _is_microsofts(cells, first):
            sent = [first + 2]
        if len(cells) < 3 or not sent:
            continue
        if labels.get(sent[0] - 1) == "starttime" or (labels.get(first), sent[0]) == (
            "id",
            first + 2,
        ):
            added = set(range(max(sent[0] - 2, first), sent[0] + 1))
            if _EMAIL.search(plain(cells.get(sent[0] + 1))):
                account = {at: cells[at] for at in (sent[0] + 1, sent[0] + 2) if at in cells}
        elif _is_plain_list(cells):
            return None
        changed = [at for at, word in labels.items() if word == _CHANGED]
        added |= {*account, *changed}
        questions = {at: cell for at, cell in cells.items() if at not in added}
        return Header(index, (*changed, sent[0]), account, questions)
    return None


def _is_microsofts(cells: Cells, first: int) -> bool:
    times = [cells.get(at) for at in (first + 1, first + 2)]
    is_named = any(layout.headings(REQUESTS).find(cell) for cell in times)
    return all(times) and not is_named and bool(_EMAIL.search(plain(cells.get(first + 3))))


def _is_plain_list(cells: Cells) -> bool:
    """Whether a header has the columns of Requests, so that a timestamp is just one more."""
    found = set(map(layout.headings(REQUESTS).find, cells.values()))
    return all(column in found for column in REQUESTS.columns if column.required)


class Respondents:
    """Finds the person on Staff who gave each answer, by name or by e-mail address."""

    def __init__(self, book: Book, title: str, header: Header, body: Body, team: Team) -> None:
        self.book = book
        self.title = title
        self.names = team.names
        self.spellings: dict[str, set[str]] = {}  # an address, or a name's words in any order
        self.first_names: dict[str, set[str]] = {}
        for person in team.people:
            for spelling in filter(None, (key(person.email), _in_any_order(person.name))):
                self.spellings.setdefault(spelling, set()).add(person.name)
            self.first_names.setdefault(plain(person.name).split()[0], set()).add(person.name)
        asked = {
            at: word
            for at, heading in header.questions.items()
            if not _SOMEONE_ELSE.search(word := plain(heading))
        }
        typed = [
            at
            for at, word in asked.items()
            if _NAME.search(word) or layout.headings(REQUESTS).find(word) is REQUESTS.columns[0]
        ] or [at for at in asked if any(self.names.find(cells.get(at)) for _, cells in body)][:1]
        halves = [
            next((at for at in typed if pattern.search(asked[at])), -1)
            for pattern in (_FIRST_NAME, _LAST_NAME)
        ]
        # What a person typed comes before their account, since one may answer for another.
        self.sources: list[tuple[int, ...]] = [(at,) for at in typed]
        if -1 not in halves and halves[0] != halves[1]:
            self.sources = [tuple(halves)]
        self.sources += [(at,) for at, word in asked.items() if _EMAIL.search(word)]
        self.sources += [(at,) for at in reversed(header.account)]
        self.columns = {at for source in self.sources for at in source}

    def known(self, cells: Cells) -> str | None:
        """Returns the person whom an answer names beyond doubt, if any."""
        for _, said in self._said(cells):
            alike = self.spellings.get(key(said)) or self.spellings.get(_in_any_order(said), set())
            if found := self.names.find(said) or (min(alike) if len(alike) == 1 else None):
                return found
        return None

    def of(self, index: int, cells: Cells) -> str | None:
        """Returns the person who gave an answer; or None, with the error reported."""
        if found := self.known(cells):
            return found
        at, said = next(iter(self._said(cells)), (min(self.columns, default=0), ""))
        place = Place(self.title, address(index, at))
        if len(alike := self.first_names.get(plain(said), set())) == 1:
            self.book.note(place, f"{quoted(said)} was taken to be {min(alike)}.")
            return min(alike)
        if not said:
            message = "This answer has no name. Type one from Staff, or delete the row."
        elif alike:
            message = f"{quoted(said)} could be {words.listed(sorted(alike), 'or')}. Type which."
        elif "@" in said:
            message = f"{quoted(said)} is nobody's Email on Staff. Add it there, or type the name."
        else:
            remedy = self.names.hint(said) or " Correct it, or delete the row."
            message = f"{quoted(said)} is not on Staff.{remedy}"
        self.book.error(place, message, "unknown_name")
        return None

    def _said(self, cells: Cells) -> list[tuple[int, str]]:
        said = [(ats[0], text(" ".join(text(cells.get(at)) for at in ats))) for ats in self.sources]
        return [(at, name) for at, name in said if key(name) not in ("", "anonymous")]


def _in_any_order(name: str) -> str:
    return " ".join(sorted(plain(name).replace(",", " ").split()))


def in_order_sent(header: Header, body: Body) -> Body:
    """Returns the answers, the earliest first.

    Exports are in that order until someone sorts them or changes an answer. So the rows' order
    stands if the times cannot be read, or if it fits either order of day and month.
    """
    stamps = [next((cells[at] for at in header.sent if at in cells), None) for _, cells in body]
    orders = []
    shown = dates.day_first(stamps)
    for day_first in (False, True) if shown is None else (shown,):
        with suppress(CellError):
            moments = [_moment(stamp, day_first) for stamp in stamps]
            orders.append(sorted(range(len(body)), key=moments.__getitem__))
    as_listed = list(range(len(body)))
    # Of two readings, the likelier is the one that moves fewer rows, up the sheet or down it.
    order = min(
        orders or [as_listed],
        key=lambda order: min(_moved(order, as_listed), _moved(order, as_listed[::-1]) + 0.5),
    )
    return [body[at] for at in order]


def _moved(order: list[int], before: list[int]) -> int:
    return sum(one != other for one, other in zip(order, before, strict=True))


def _moment(stamp: object, day_first: bool) -> tuple[dt.date, float]:
    """Returns a timestamp's date and its seconds. A row that was typed in by hand comes last."""
    if stamp is None:
        return dt.date.max, 0
    if isinstance(stamp, dt.datetime):
        return stamp.date(), stamp.hour * 3600 + stamp.minute * 60 + stamp.second
    if isinstance(stamp, int | float):
        return dates.parse_date(stamp), stamp % 1 * 86_400
    word = plain(stamp)
    time = re.search(r"[ t](\d\d?):(\d\d)(?::(\d\d))?(?: ?([ap])\.? ?m\b)?", word)
    date = dates.parse_date(
        dates.in_order(word[: time.start() if time else None].strip(" ,"), day_first)
    )
    if not time:
        return date, 0
    hours = int(time[1]) % 12 + 12 * (time[4] == "p") if time[4] else int(time[1])
    return date, hours * 3600 + int(time[2]) * 60 + int(time[3] or 0)
