"""Works out what the wording of a form's questions and choices means."""

import re
from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

from xlplanner.model import Place, Problem, RequestKind, words
from xlplanner.workbook.inputs import numbers
from xlplanner.workbook.inputs.afternoons import Afternoons
from xlplanner.workbook.inputs.answers import ANSWER, Meanings, Part
from xlplanner.workbook.inputs.book import Book
from xlplanner.workbook.inputs.codes import Codes
from xlplanner.workbook.inputs.day_tables.vocabulary import RANGE
from xlplanner.workbook.inputs.days_in_text import DAYS
from xlplanner.workbook.inputs.declare import CellError
from xlplanner.workbook.inputs.names import plain, text

_WISH = r"\b(prefer|rather|like|wish|want|lieber|wunsch)"
_NOT = r"(\b(not|cannot|cant|off|nicht|niet|pas|no puedes?)\b|n't\b)"
# The first that is found decides.
_KINDS = (
    (RequestKind.PREFER_OFF, rf"{_WISH}.*({_NOT}|\bfrei?e?\b)|{_NOT}.*{_WISH}|\bavoid"),
    (RequestKind.UNAVAILABLE, rf"{_NOT}|\b(unable|unavailab|away|busy|absen|indisponib)"),
    (RequestKind.AVAILABLE, r"availab|\b(can|could|able|free)\b|disponib|verfugbar|beschikbaar"),
    (RequestKind.LEAVE, r"\b(leave|holidays?|vacation|pto|urlaub|conges?|vacaciones|verlof)\b"),
    (RequestKind.PREFER_WORK, _WISH),
)
_ASIDES = re.compile(r"\([^)]*\)|\bleave (\w+ )?(blank|empty)|\b(if|unless)\b[^,.?!]*")
_IF_NEED_BE = re.compile(r"maybe|(only |available )?if (need be|needed|necessary|required)")
# A choice made of these words alone names no time, so it is about the whole day.
_WHOLE_DAY = re.compile(
    r"((i|i'm|i'd|am|would|to|be|at|on|all|this|that|the|day|today|work|working|sorry|yes|no|not"
    r"|can|can't|cant|cannot|unable|available|unavailable|free|busy|away|off|prefer|preferred"
    r"|rather|like|want|wish|avoid)( |$))+"
)
_NOTHING = re.compile(r"none( of (these|the above))?|nothing|no days?|n/?a|no preference")
_YES = ("", "all day", "any", "any shift", "all", "either", "both")


class Choice(NamedTuple):
    """What one ticked or typed answer says. With no field given, it says yes to its question."""

    kind: RequestKind | None = None
    parts: tuple[Part, ...] = ()
    is_no: bool = False  # to its question, whatever that asks
    minutes: int | None = None  # of leave, from Codes


def kind_asked(question: object) -> RequestKind | None:
    """Returns the kind of request that a question asks for, by the first sentence that shows it."""
    for sentence in re.split(r"[.?!:] | - ", _ASIDES.sub("", plain(question))):
        for kind, pattern in _KINDS:
            if re.search(pattern, sentence):
                is_off = kind in (RequestKind.PREFER_OFF, RequestKind.PREFER_WORK)
                is_leave = is_off and re.search(
                    r"\b(take|book|as|on) (annual )?(leave|holiday)", sentence
                )
                return RequestKind.LEAVE if is_leave else kind
    return None


def says_no(answer: object) -> bool:
    """Whether an answer is a no, or something like "None of these"."""
    word = plain(answer).strip(" .!;")
    return (numbers.tick(word) is False and word != "off") or bool(_NOTHING.fullmatch(word))


class Choices:
    """Reads a form's choices: whatever a cell of Availability may hold, and a form's own words."""

    def __init__(self, book: Book, problem: Problem, cells: Iterable[object]) -> None:
        self.book = book
        self.shift_types = problem.shift_types
        self.codes = Codes(book)
        self.meanings = Meanings(problem, RequestKind.AVAILABLE)
        self.afternoons = Afternoons(problem, cells)

    def split(self, cell: object) -> list[object]:
        """Returns a cell's choices. Commas in a date, a shift's name or brackets part nothing."""
        if not isinstance(cell, str) or re.fullmatch(r"[\d\s,;:.–-]+", cell):
            return [cell]
        word = plain(cell.replace("\n", ";"))
        whole = [*DAYS.finditer(word), *re.finditer(r"\([^)]*\)", word)]
        for name in self.meanings.shifts:
            whole += re.finditer(re.escape(plain(name)), word) if "," in name else ()
        kept = {at for match in whole for at in range(*match.span())}
        marked = "".join(";" if c == "," and at not in kept else c for at, c in enumerate(word))
        items = [item.strip() for item in marked.split(";") if item.strip()]
        return [cell] if items == [word] else list(items)

    def are_shifts(self, cell: object) -> bool:
        """Whether any of a cell's choices is a named shift."""
        return any(self._shift(plain(item)) for item in self.split(cell))

    def has_parts(self, cell: object) -> bool:
        """Whether a cell mentions any times or shifts."""
        return bool(RANGE.search(text(cell))) or self.are_shifts(cell)

    def read(self, value: object, day: int) -> Choice:
        """Returns what a choice for a day says. Raises CellError."""
        if code := self.codes.find(value):
            meant = self._read(code.means, day) if code.means else Choice(is_no=True)
            is_leave = meant.kind is RequestKind.LEAVE
            return meant._replace(minutes=code.minutes) if is_leave else meant
        return self._read(value, day)

    def _read(self, value: object, day: int) -> Choice:
        word = plain(value).strip(" .!")
        word = word[1:-1] if re.fullmatch(r"\([^()]*\)", word) else word
        if shift := self._shift(word):
            return Choice(parts=(shift,))
        if says_no(word):
            return Choice(is_no=True)
        if numbers.tick(word) or word in _YES:
            return Choice()
        if _IF_NEED_BE.fullmatch(word):
            return Choice(RequestKind.PREFER_OFF)
        if _WHOLE_DAY.fullmatch(word) and (kind := kind_asked(word)):
            return Choice(kind)
        if isinstance(value, str):
            value = self.afternoons.settled(re.sub(r" shifts?\b", "", word), day)
        try:
            meaning = self.meanings.of(value)
        except CellError as error:
            shifts = f"{words.listed(self.meanings.shifts, 'or')}; " * bool(self.meanings.shifts)
            usual = f"cannot be used. Type {shifts}times such as 9-17; or yes, no or leave."
            raise CellError(str(error) or f"{usual} Or say on Codes what it means.") from None
        # Times or shifts alone are of whatever kind the question asks for.
        is_bare = self.book.reads(ANSWER, value) or self.meanings.parts(text(value))
        return Choice(None if is_bare and meaning.parts else meaning.kind, meaning.parts)

    def parts_in(self, heading: str) -> tuple[Part, ...]:
        """Returns the shifts, or else the times, that a heading mentions. Raises CellError."""
        code = self.codes.find(heading)
        heading = plain(code.means) if code else heading
        if shift := self._shift(heading):
            return (shift,)
        listed = re.findall(r"[\w']+", RANGE.sub(" ", heading))
        # In a sentence, "a" is no shift A, and "which days" are not the shift Day.
        listed = [w for w in listed if len(listed) < 4 or (len(w) > 2 and w not in ("day", "days"))]
        if shifts := tuple(dict.fromkeys(filter(None, map(self._shift, listed)))):
            return shifts
        ranges = [text(self.afternoons.settled(found[0], 0)) for found in RANGE.finditer(heading)]
        return tuple(part for item in ranges or listed for part in self.meanings.parts(item))

    def _shift(self, word: str) -> str | None:
        bare = re.sub(r" ?\([^)]*\)", "", word).removesuffix(" shift").removesuffix(" shifts")
        spellings = word, bare, bare.removesuffix("s"), re.sub("ies$", "y", bare), f"{bare} shift"
        return next(filter(None, map(self._shifts.get, spellings)), None)

    @cached_property
    def _shifts(self) -> dict[str, str]:
        return {plain(name): name for name in self.meanings.shifts}

    def note_guesses(self, place: Place) -> None:
        """Says how words such as Morning, and times such as 2-10, were read."""
        for guess in filter(None, (*self.meanings.guesses, self.afternoons.said)):
            self.book.note(place, guess, "guess")
