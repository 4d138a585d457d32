"""Works out what a rota's cells mean: which are shifts, which absences, and what plan suits."""

import datetime as dt
import re
from collections import Counter, defaultdict
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NamedTuple

from xlplanner.model import DAY, HOUR, PlanKind, words
from xlplanner.usecases.from_rota.clocks import Clocks
from xlplanner.usecases.from_rota.legend import Explained, read_legend
from xlplanner.usecases.from_rota.rota import Rota
from xlplanner.workbook.inputs import layout, numbers
from xlplanner.workbook.inputs.day_tables import Entry, vocabulary
from xlplanner.workbook.inputs.declare import CellError
from xlplanner.workbook.inputs.names import Names, heading_words, key, plain, text
from xlplanner.workbook.inputs.roster_edits import without_breaks
from xlplanner.workbook.inputs.sheets import DEMAND
from xlplanner.workbook.inputs.times import Window, parse_hours, parse_range

WORK = "Work"
MOST_NAMED = 8  # sets of times. With more, shifts are taken to be flexible
_AWAY_LETTERS = {
    **dict.fromkeys(("u", "h", "v", "bh", "ph", "ml", "lv", "toil", "cp", "rtt"), "Leave"),
    **dict.fromkeys(("k", "sl", "sk"), "Sick"),
    **dict.fromkeys(("x", "r", "0", "fw", "tbc", "?"), "Off"),
}
_SHIFT_LETTERS = {"e": 0, "f": 0, "m": 0, "d": 1, "ld": 1, "t": 1, "l": 2, "s": 2, "a": 2, "n": 3}
_ON_CALL = re.compile(r"\b(on.?call|call|oc|standby|bereitschaft|rufbereitschaft|astreinte)\b")


class Piece(NamedTuple):
    """One duty in a cell: its times, its words, or both."""

    parts: tuple[Window, ...]
    words: str

    @property
    def times(self) -> str:
        """Its times, such as "10:00-14:00, 17:00-22:00"."""
        return ", ".join(words.times(*part) for part in self.parts)


@dataclass
class Named:
    """A named shift or on-call duty, with as much as the rota tells of it."""

    parts: tuple[Window, ...] = ()
    minutes: int | None = None
    on_call: bool = False
    about: str = ""  # the words in the key
    posts: Names = field(default_factory=Names)


def time_of_day(name: str, named: Named) -> int | None:
    """Returns 0 for an early shift, up to 3 for a night; None if its name does not show it."""
    if named.parts:
        start, end = named.parts[0][0], named.parts[-1][1]
        return 3 if end > DAY + 3 * HOUR or start < 3 * HOUR else 0 if start < 12 * HOUR else 2
    said = {*heading_words(name), *heading_words(named.about)}
    found = [at for at, known in enumerate(vocabulary.SHIFT_WORDS) if said & known]
    return max(found) if found else _SHIFT_LETTERS.get(plain(name).rstrip("0123456789"))


class Duties:
    """The meaning of each distinct cell of a rota, spelt as Roster would have it."""

    def __init__(self, rota: Rota) -> None:
        self.rota = rota
        self.cells: dict[str, list[Entry]] = defaultdict(list)
        for entry in rota.days.values():
            self.cells[key(entry.value)].append(entry)
        self.typed = {word: _typed(entries[0]) for word, entries in self.cells.items()}
        codes = {part.strip() for typed in self.typed.values() for part in typed.split("+")}
        self.legend = read_legend(rota.others, {*codes, *(c.split()[0] for c in codes if c)})
        self.clocks = Clocks([*self.typed.values(), *(e.times for e in self.legend.values())])
        self.spelt: dict[str, str] = {}
        self.doubts: dict[str, str] = {}  # why a cell's meaning is a guess
        self.shifts: dict[str, Named] = {}
        self.activities = Names()
        worked = {w: self._pieces(w) for w in self.cells if not self._is_absence(w)}
        self.kind = self._kind(worked)
        if self.kind is PlanKind.DAYS_OFF:
            self.spelt |= {
                w: WORK if (m := _hours(p)) is None else _clock(m) for w, p in worked.items()
            }
        elif self.kind is PlanKind.FLEXIBLE:
            self._as_flexible(worked)
        else:
            self._as_named(worked)

    def _is_absence(self, word: str) -> bool:
        """Whether a cell is no work. If so, its meaning is settled here."""
        explained = self.legend.get(word, Explained("", ""))
        meaning = _absence(self.typed[word]) or (not explained.times and _absence(explained.words))
        is_only = all(w == word or _absence(self.typed[w]) for w in self.cells)
        if not (meaning or is_only or explained.times) and word in _AWAY_LETTERS:
            is_daily = len({entry.day for entry in self.cells[word]}) >= 0.9 * len(self.rota.dates)
            if _AWAY_LETTERS[word] == "Off" or not (is_daily or explained.words):
                meaning = _AWAY_LETTERS[word]
                self.doubts[word] = "A guess from its letters."
        if meaning:
            self.spelt[word] = meaning
        return bool(meaning)

    def _pieces(self, word: str) -> list[Piece]:
        """Returns the duties in a cell. In a heading such as "Till 2", the number is a place."""
        pieces = []
        for typed in self.typed[word].split("+"):
            parts, rest = self.clocks.split(typed)
            if self.cells[word][0].is_heading and not self.legend.get(key(rest)):
                rest = re.sub(r"(?<=[^\W\d]{3}) ?#?\d\d?$", "", rest)
            if parts or rest:
                pieces.append(Piece(parts, rest))
        if self.clocks.is_guessed(self.typed[word]):
            self.doubts[word] = "The rota does not say at which hours of the day."
        return pieces or [Piece((), self.typed[word])]

    def _kind(self, worked: dict[str, list[Piece]]) -> PlanKind:
        sizes = {word: len(self.cells[word]) for word in worked}
        lengths: dict[str, set[int | None]] = defaultdict(set)
        for word, pieces in worked.items():
            for entry in self.cells[word]:
                lengths[entry.name].add(_hours(pieces))
        if all(len(p) == 1 and (_hours(p) or _is_tick(p[0])) for p in worked.values()):
            is_steady = all(len(each) == 1 for each in lengths.values())
            if is_steady and any(
                _hours(p) is None or (_hours(p) or 0) > 3 * HOUR for p in worked.values()
            ):
                return PlanKind.DAYS_OFF
        timed = {word: piece for word, pieces in worked.items() for piece in pieces if piece.parts}
        if 2 * sum(sizes[word] for word in timed) <= sum(sizes.values()):
            return PlanKind.NAMED
        spans = {piece.parts for piece in timed.values()}
        has_tasks = any(p.words and not _is_shift_word(p.words) for p in timed.values())
        is_regular = len(spans) <= MOST_NAMED and 3 * len(spans) <= sum(sizes.values())
        return PlanKind.NAMED if is_regular and not has_tasks else PlanKind.FLEXIBLE

    def _as_flexible(self, worked: dict[str, list[Piece]]) -> None:
        for word, pieces in worked.items():
            calls = [p for p in pieces if _ON_CALL.search(plain(p.words))]
            pieces = [p for p in pieces if p not in calls]
            given = [p.parts or self._explained(p.words).parts for p in pieces]
            parts = tuple(part for each in given for part in each)
            tasks = [
                self.activities.add(f"{task} work" if layout.headings(DEMAND).find(task) else task)
                for piece in pieces
                for task in map(str.strip, re.split("[,;/]", piece.words))
                if piece.parts and task and not _is_shift_word(task) and _is_task(task)
            ]
            shift = f"{Piece(parts, '').times} {', '.join(tasks)}".strip()
            said = [shift] * bool(parts) + [self._named(call, on_call=True) for call in calls[:1]]
            self.spelt[word] = " + ".join(said) or "Off"
            if not said:
                self.doubts[word] = "It has no times, so was taken for a day off."

    def _as_named(self, worked: dict[str, list[Piece]]) -> None:
        everything = [piece for pieces in worked.values() for piece in pieces]
        has_shifts = any(not self._is_call(piece) for piece in everything)
        # "Early" is a shift's name only if it always has the same times.
        timings = Counter(
            key(p.words) for p in {(p._replace(words=key(p.words))) for p in everything if p.parts}
        )
        heads = Names(_shift_names(everything))
        for word, pieces in worked.items():
            calls = [piece for piece in pieces if has_shifts and self._is_call(piece)]
            shifts = [piece for piece in pieces if piece not in calls]
            if len(pieces) == 1 and shifts and self._is_rare_code(word, pieces[0]):
                self.spelt[word] = "Off"
                self.doubts[word] = "It is too rare to be a shift, so was taken for a day off."
                continue
            said = []
            if len(shifts) > 1:  # a double shift
                name = " and ".join(piece.words or piece.times for piece in shifts)
                said.append(self._named(Piece((), name), minutes=2 * 8 * HOUR))
            elif shifts:
                piece = shifts[0]
                if piece.parts and timings[key(piece.words)] > 1:
                    piece = piece._replace(words="")
                first, _, rest = piece.words.partition(" ")
                head = heads.find(first) if _is_task(rest) else None
                name = self._named(piece._replace(words=head or piece.words))
                post = head and self.shifts[name].posts.add(rest)
                said.append(f"{name} {post}" if post else name)
            said += [self._named(call, on_call=True) for call in calls[:1]]
            self.spelt[word] = " + ".join(said)

    def _is_call(self, piece: Piece) -> bool:
        about = self.legend.get(key(piece.words), Explained("", "")).words
        return bool(_ON_CALL.search(plain(f"{piece.words} {about}")))

    def _is_rare_code(self, word: str, piece: Piece) -> bool:
        """Whether a word comes too seldom and unevenly to be a shift, as Training does."""
        is_explained = self._explained(piece.words).parts or _hours([piece])
        if piece.parts or is_explained or time_of_day(piece.words, Named()) is not None:
            return False
        entries, dates = self.cells[word], self.rota.dates
        days = {entry.day for entry in entries}
        weekly = Counter(day.weekday() for day in days if isinstance(day, dt.date))
        is_weekly = max(weekly.values()) >= max(len(dates) // 7, 2)
        is_rare = 2 * len(days) < len(dates) and 10 * len(entries) < len(self.rota.days)
        return is_rare and not is_weekly and not entries[0].is_heading

    def _explained(self, code: str) -> Piece:
        said = self.legend.get(key(code), Explained("", ""))
        return Piece(self.clocks.split(said.times)[0], said.words)

    def _named(self, piece: Piece, on_call: bool = False, minutes: int | None = None) -> str:
        """Returns the name of a piece's shift, which is added if it is new."""
        hours = _hours([piece])
        is_length = hours and any(
            (_hours([Piece((), t)]) or 0) > 3 * HOUR for t in self.typed.values()
        )
        name = words.hours(hours) if hours and is_length else piece.words[:60] or piece.times
        name = text(re.sub(r" ?[,;|] ?| or ", " / ", name))  # on Cover those would part two shifts
        name = Names(self.shifts).find(name) or name
        explained = self._explained(piece.words)
        named = self.shifts.setdefault(name, Named(on_call=on_call, about=explained.words))
        named.parts = named.parts or piece.parts or explained.parts
        named.minutes = hours if is_length else minutes
        return name


def _typed(entry: Entry) -> str:
    """Returns a cell's text, with times such as 9-17 won back from the date that Excel made."""
    with suppress(CellError):
        if isinstance(entry.value, dt.date):
            return words.times(*parse_range(entry.value))
        return text(without_breaks(entry.value)[0])
    return text(entry.value)


def _absence(typed: str) -> str:
    """Returns Sick, Leave or Off, if some words plainly mean one of those."""
    word = plain(typed)
    said = {word, word.strip("()"), *heading_words(typed)[:4]} - {"o", "do", "al", "na", "rest"}
    said |= {word} - {""}
    if vocabulary.RANGE.search(typed):  # "AL 9-17" is leave, but "9-17 off site" is work
        said = {vocabulary.RANGE.sub("", word).strip(" ()")}
    if layout.is_total(typed):
        return "Off"
    if said & vocabulary.SICK:
        return "Sick"
    if said & vocabulary.LEAVE:
        return "Leave"
    return "Off" if said & vocabulary.OFF or (len(word) > 1 and numbers.tick(word) is False) else ""


def _is_tick(piece: Piece) -> bool:
    return not piece.parts and (
        key(piece.words) in ("work", "w", "in")
        or (bool(numbers.tick(piece.words)) and piece.words != "1")
    )


def _hours(pieces: list[Piece]) -> int | None:
    """Returns the minutes in a cell that is just a number of hours."""
    with suppress(CellError):
        if len(pieces) == 1 and not pieces[0].parts:
            return minutes if 0 < (minutes := parse_hours(pieces[0].words)) <= DAY else None
    return None


def _clock(minutes: int) -> str:
    return "{}:{:02}".format(*divmod(minutes, HOUR))


def _is_shift_word(typed: str) -> bool:
    """Whether words name a shift, as Early and LD do, and not a task."""
    return vocabulary.is_duty(typed) or plain(typed) in _SHIFT_LETTERS


def _is_task(typed: str) -> bool:
    """Whether words could name a task or a post."""
    return bool(re.fullmatch(r"[^\W\d][\w '&.-]{0,39}", typed)) and not layout.is_remark(typed)


def _shift_names(pieces: list[Piece]) -> list[str]:
    """Returns the first words that are a shift, where the rest of a cell is a post on it."""
    typed = {key(piece.words): piece.words for piece in pieces}.values()
    rests: dict[str, set[str]] = defaultdict(set)
    for first, _, rest in (each.partition(" ") for each in typed):
        is_post = _is_task(rest) and not vocabulary.is_duty(rest)
        if _is_shift_word(first) and plain(first) != "long" and (is_post or not rest):
            rests[first].add(rest)
    return [first for first, found in rests.items() if any(found)]
