"""Says what one cell of a grid of availability or requests means."""

import re
from collections.abc import Collection
from typing import NamedTuple

from xlplanner.model import DAY, HOUR, Problem, RequestKind, words
from xlplanner.workbook.inputs import numbers, times
from xlplanner.workbook.inputs.day_tables import vocabulary
from xlplanner.workbook.inputs.declare import CellError, CellType, Column
from xlplanner.workbook.inputs.names import Names, plain, text
from xlplanner.workbook.inputs.sheets import REQUEST_KINDS

Answer = RequestKind | tuple[times.Window, ...]  # for the whole day, or the times when free
Part = str | times.Window  # of a day: a named shift, or times

PARTS_OF_DAY = {
    "morning": (0, 12 * HOUR),
    "afternoon": (12 * HOUR, 17 * HOUR),
    "evening": (17 * HOUR, DAY),
    "night": (21 * HOUR, DAY + 8 * HOUR),
}
_HALVES = {"am": (0, 12 * HOUR), "pm": (12 * HOUR, DAY), "eve": PARTS_OF_DAY["evening"]}
_ALL_DAY = {"all day", "any", "any time", "anytime", "available", "open", "all"}
_OFF = {"unavailable", "not available", "n/a", "na", "day off", "closed", "rest day"}
_OTHER_WORDS = {
    "no": RequestKind.UNAVAILABLE,
    "not": RequestKind.UNAVAILABLE,
    **dict.fromkeys(
        ("except", "never", "can't", "cannot", "busy", "away"), RequestKind.UNAVAILABLE
    ),
    "only": RequestKind.AVAILABLE,
    "prefer": RequestKind.PREFER_WORK,
    "prefers": RequestKind.PREFER_WORK,
    "prefer not": RequestKind.PREFER_OFF,
    "wish to be off": RequestKind.PREFER_OFF,
    "a wish to be off": RequestKind.PREFER_OFF,
}


def _answer(value: object) -> Answer:
    word = plain(value)
    ticked = numbers.tick(value)
    if ticked or word in _ALL_DAY:
        return RequestKind.AVAILABLE
    if ticked is False or word in _OFF:
        return RequestKind.UNAVAILABLE
    if word in vocabulary.LEAVE or word in vocabulary.SICK:
        return RequestKind.LEAVE
    if word.startswith(("from ", "after ")) and "-" not in word and " to " not in word:
        return (times.window(times.parse_time(word.partition(" ")[2]), DAY),)
    if word.startswith(("until ", "till ", "before ")):
        return (times.window(0, times.parse_time(word.partition(" ")[2])),)
    return times.parse_ranges(value)


ANSWER = Column("Day", CellType("times", _answer, "times such as 9-17, or yes, off or leave"), "")


class Meaning(NamedTuple):
    """A kind of request, for the whole day or for parts of it."""

    kind: RequestKind
    parts: tuple[Part, ...] = ()
    minutes: int | None = None  # of leave


class Meanings:
    """Reads cells such as "off", "9-17", "Early or Late", "no Night" and "Prefer off PM"."""

    def __init__(
        self, problem: Problem, bare_shift: RequestKind, cells: Collection[object] = ()
    ) -> None:
        """`bare_shift` is what a shift's name alone means. `cells` are the others on the sheet."""
        self.problem = problem
        self.bare_shift = bare_shift
        self.shifts = Names(named.name for named in problem.duty_types)
        self.guesses: dict[str, None] = {}
        # N is a no, unless the sheet names other shifts too.
        named = (cell for cell in cells if self.shifts.find(cell))
        self.has_shifts = not cells or any(numbers.tick(cell) is None for cell in named)

    def of(self, value: object) -> Meaning:
        """Returns what a cell says. Raises CellError."""
        is_tick = numbers.tick(value) is not None
        if shift := self.shifts.find(value):
            if is_tick:
                meant = "the shift" if self.has_shifts else "a yes or a no"
                self.guesses[f'"{shift}" was read as {meant}. If it is not, put it on Codes.'] = (
                    None
                )
            if self.has_shifts or not is_tick:
                return self._bare((shift,))
        try:
            answer = _answer(value)
        except CellError:
            if not isinstance(value, str) or not (found := self._worded(text(value))):
                raise
            return found
        return (
            Meaning(RequestKind.AVAILABLE, answer) if isinstance(answer, tuple) else Meaning(answer)
        )

    def _bare(self, parts: tuple[Part, ...]) -> Meaning:
        if self.bare_shift is not RequestKind.AVAILABLE:
            self.guesses[
                "A shift's name was read as a wish to work it. To fix it, type Work before it."
            ] = None
        return Meaning(self.bare_shift, parts)

    def _worded(self, typed: str) -> Meaning | None:
        """Returns the meaning of a kind of request, parts of the day, or both in either order."""
        if parts := self.parts(typed):
            return self._bare(parts)
        each = typed.split()[:12]
        cuts = [(each[:n], each[n:]) for n in range(len(each), 0, -1)]
        for said, rest in cuts + [(b, a) for a, b in cuts[1:]]:
            if (kind := _kind(" ".join(said))) and (
                not rest or (parts := self.parts(" ".join(rest)))
            ):
                return Meaning(kind, parts if rest else ())
        return None

    def parts(self, typed: str) -> tuple[Part, ...]:
        """Returns the shifts or times in a list of them; nothing if any is unknown."""
        if shift := self.shifts.find(typed):
            return (shift,)
        found = [self._part(item) for item in re.split(r" ?[,;/+&] ?| or | and ", typed) if item]
        return tuple(dict.fromkeys(part for parts in found for part in parts)) if all(found) else ()

    def _part(self, item: str) -> tuple[Part, ...]:
        word = plain(item)
        bare = vocabulary.RANGE.sub("", word).strip(" ()")
        for spelling in (word, bare, re.sub("ies$", "y", word), word.removesuffix("s")):
            if shift := self.shifts.find(spelling):
                return (shift,)
        if found := vocabulary.RANGE.search(word):
            if len(bare.split()) > 1 or (bare and _kind(bare)):  # "not 9-12" offers nothing
                return ()
            if bare and bare.removesuffix("s") not in PARTS_OF_DAY:
                self.guesses[f'In "{item}", only the times were read.'] = None
            return (times.parse_range(found[0]),)
        if not (span := _HALVES.get(word) or PARTS_OF_DAY.get(word.removesuffix("s"))):
            return ()
        timed = (s for s in self.problem.shift_types if s.start is not None)
        shifts = tuple(s.name for s in timed if span[0] <= (s.start or 0) < span[1])
        meaning = words.listed(shifts, "or") or words.times(*span)
        self.guesses[f'"{item}" was read as {meaning}. For other hours, put it on Codes.'] = None
        return shifts or (span,)


def _kind(typed: str) -> RequestKind | None:
    word = plain(typed)
    if word in vocabulary.LEAVE or word in vocabulary.SICK:
        return RequestKind.LEAVE
    try:
        return _OTHER_WORDS.get(word) or RequestKind(REQUEST_KINDS.parse(word))
    except CellError:
        return None
