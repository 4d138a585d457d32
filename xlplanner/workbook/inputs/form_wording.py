"""Works out what the wording of a form's questions and choices means."""

import re
from typing import NamedTuple

from xlplanner.model import DAY, HOUR, Place, Problem, RequestKind, words
from xlplanner.workbook.inputs import numbers
from xlplanner.workbook.inputs.availability import ANSWER
from xlplanner.workbook.inputs.book import Book
from xlplanner.workbook.inputs.days_in_text import DAYS
from xlplanner.workbook.inputs.declare import CellError
from xlplanner.workbook.inputs.names import plain, quoted
from xlplanner.workbook.inputs.reader import Unreadable
from xlplanner.workbook.inputs.times import Window

Part = str | Window  # of a day: a named shift, or times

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
_CLOCK = r"\d\d?(?:[:.h]?\d\d)? ?(?:[ap]\.?m?\.?(?![a-z]))?|noon|midday|midnight"
_TIMES = re.compile(rf"\b(?:(?:{_CLOCK})(?: ?- ?| to )|from |after |until |before )(?:{_CLOCK})")
_PARTS_OF_DAY = {
    "morning": (0, 12 * HOUR),
    "afternoon": (12 * HOUR, 17 * HOUR),
    "evening": (17 * HOUR, DAY),
    "night": (21 * HOUR, DAY + 8 * HOUR),
}


class Choice(NamedTuple):
    """What one ticked or typed answer says. With no field given, it says yes to its question."""

    kind: RequestKind | None = None
    parts: tuple[Part, ...] = ()
    is_no: bool = False  # to its question, whatever that asks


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
    """Reads the choices of a form, with the named shifts of one plan."""

    def __init__(self, book: Book, problem: Problem) -> None:
        self.book = book
        self.shift_types = problem.shift_types
        self.shifts = {plain(shift.name): shift.name for shift in problem.duty_types}

    def split(self, cell: object) -> list[object]:
        """Returns a cell's choices. Commas in a date, a shift's name or brackets part nothing."""
        if not isinstance(cell, str) or self.book.reads(ANSWER, cell):
            return [cell]
        word = plain(cell.replace("\n", ";"))
        whole = [*DAYS.finditer(word), *re.finditer(r"\([^)]*\)", word)]
        for name in self.shifts:
            whole += re.finditer(re.escape(name), word) if "," in name else ()
        kept = {at for match in whole for at in range(*match.span())}
        marked = "".join(";" if c == "," and at not in kept else c for at, c in enumerate(word))
        return [item.strip() for item in marked.split(";") if item.strip()]

    def are_shifts(self, cell: object) -> bool:
        """Whether any of a cell's choices is a named shift."""
        return any(self._shift(plain(item)) for item in self.split(cell))

    def has_parts(self, cell: object) -> bool:
        """Whether a cell mentions any times or shifts."""
        return bool(_TIMES.search(plain(cell))) or self.are_shifts(cell)

    def read(self, value: object, place: Place) -> Choice:
        """Returns what a choice says, without its days. Raises CellError."""
        word = plain(value).strip(" .!")
        word = word[1:-1] if re.fullmatch(r"\([^()]*\)", word) else word
        if shift := self._shift(word):
            return Choice(parts=(shift,))
        if says_no(word):
            return Choice(is_no=True)
        if (
            not word
            or numbers.tick(word)
            or word in ("all day", "any", "any shift", "all", "either", "both")
        ):
            return Choice()
        answer = self.book.parse(ANSWER.type, word if isinstance(value, str) else value)
        if not isinstance(answer, Unreadable):
            return Choice(parts=answer) if isinstance(answer, tuple) else Choice(answer)
        if _IF_NEED_BE.fullmatch(word):
            return Choice(RequestKind.PREFER_OFF)
        if _WHOLE_DAY.fullmatch(word) and (kind := kind_asked(word)):
            return Choice(kind)
        # Beside times, a label may name them, as in "Lunch 11-15". Other words may undo them.
        names = re.sub(r"\b(and|or|only|shifts?)\b|[^\w' ]", " ", _TIMES.sub(" ", word)).split()
        is_named = all(
            self._shift(name) or name.removesuffix("s") in _PARTS_OF_DAY for name in names
        )
        is_label = len(names) == 1 and not re.fullmatch("not?|except|never|but", names[0])
        is_plain = is_named or (is_label and _TIMES.search(word) and not kind_asked(word))
        if is_plain and (parts := self.parts_in(word, place)):
            return Choice(parts=parts)
        if "could be" in answer.message:
            raise CellError(answer.message.rpartition('" ')[2])
        shifts = f"{words.listed(self.shifts.values(), 'or')}; " * bool(self.shifts)
        raise CellError(f"cannot be used. Type {shifts}times such as 9-17; or yes, no or leave.")

    def parts_in(self, word: str, place: Place) -> tuple[Part, ...]:
        """Returns the shifts, or else the times, that some words mention. Raises CellError."""
        if shift := self._shift(word):
            return (shift,)
        listed = re.findall(r"[\w']+", _TIMES.sub(" ", word))
        # In a sentence, "a" is no shift A, and "which days" are not the shift Day.
        named = [w for w in listed if len(listed) < 4 or (len(w) > 2 and w not in ("day", "days"))]
        if shifts := tuple(dict.fromkeys(filter(None, map(self._shift, named)))):
            return shifts
        windows: list[Part] = []
        for times in _TIMES.findall(word):
            if isinstance(answer := self.book.parse(ANSWER.type, times.strip()), Unreadable):
                raise CellError(answer.message.rpartition('" ')[2])
            windows += answer
        vague = (w.removesuffix("s") for w in listed if w.removesuffix("s") in _PARTS_OF_DAY)
        return tuple(windows or (part for name in vague for part in self._guessed(name, place)))

    def _shift(self, word: str) -> str | None:
        bare = re.sub(r" ?\([^)]*\)| shifts?$", "", word).removesuffix(" shift")
        spellings = word, bare, bare.removesuffix("s"), re.sub("ies$", "y", bare), f"{bare} shift"
        return next(filter(None, map(self.shifts.get, spellings)), None)

    def _guessed(self, name: str, place: Place) -> tuple[Part, ...]:
        """Returns what a word such as "morning" is taken for, and notes it once for the sheet."""
        start, end = _PARTS_OF_DAY[name]
        parts: tuple[Part, ...] = ((start, end),)
        meaning = words.times(start, end)
        if self.shift_types:
            last = 21 * HOUR if name == "evening" else end
            timed = (s for s in self.shift_types if s.start is not None and start <= s.start < last)
            if not (names := tuple(shift.name for shift in timed)):
                choices = words.listed(self.shifts.values(), "or")
                raise CellError(
                    f"cannot be used, as no shift starts in the {name}. Type {choices}."
                )
            parts, meaning = names, words.listed(names, "or")
        message = f"{quoted(name.title())} was read as {meaning}. For other hours, put them in the"
        self.book.note(Place(place.sheet), f'{message} choice, as in "Morning (08:00-13:00)".')
        return parts
