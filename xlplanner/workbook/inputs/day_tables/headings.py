"""Parses a day's heading, which may give only part of a date, and the captions above it."""

import datetime as dt
import re
from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from xlplanner.workbook.inputs import dates
from xlplanner.workbook.inputs.day_tables.vocabulary import OF_A_DAY, is_duty, role_of
from xlplanner.workbook.inputs.declare import CellError
from xlplanner.workbook.inputs.names import plain, text

_YEAR_FIRST = re.compile(
    r"(?<![\d:])(\d{4})[-/.](\d\d?)[-/.](\d\d?)(?:[ t]00:00(?::00)?)?(?![\d:])"
)
_YEAR_LAST = re.compile(
    r"(?<![\d:./])(\d\d?)([-/.])(\d\d?)(?:\2(\d{4}|\d\d)(?: 00?:00(?::00)?)?|\.)?(?![\d:])"
)
_ORDINAL = re.compile(r"(?<=\d)(st|nd|rd|th|er)\b| (of|de)\b|-feira")
_WEEKS = [plain(names).split() for names in dates.WEEKDAY_NAMES.values()]
_WEEKS += [list("mtwrfsu"), list("lmxjvsd"), list("月火水木金土日")]  # American, Spanish, Japanese
_NOT_THE_PERIOD = re.compile(r"\b(printed|updated|issued|revised|created|as of|as at|stand)\b")
_WEEK = re.compile(r"\b(week|wk|w/?[cbe]|kw|woche|semaine|semana)\b")
_ENDING = re.compile(r"\b(ending|w/?e)\b")


class Reading(NamedTuple):
    """One way to read a heading. What the heading leaves out is None."""

    year: int | None = None
    month: int | None = None
    day: int | None = None
    weekday: int | None = None

    @property
    def date(self) -> dt.date | None:
        """The date, if it is given whole and is in the calendar."""
        with suppress(ValueError):
            return dt.date(self.year or 0, self.month or 0, self.day or 0)
        return None


class Heading(NamedTuple):
    """A cell that names a day."""

    readings: tuple[Reading, ...]
    part: str = ""  # the rest of a heading such as "Mon AM"
    is_weak: bool = False  # it could as well be hours or a shift: 7, 9-17 or T
    days: dates.Days | None = None  # in place of readings: Mon-Fri, Holidays and the like

    @property
    def is_dated(self) -> bool:
        """Whether it gives at least the day of the month."""
        return any(reading.day for reading in self.readings)


class Caption(NamedTuple):
    """What a title such as "March 2027" or "Week ending 7 March" says of the dates under it."""

    readings: tuple[Reading, ...]
    is_week: bool = False
    is_end: bool = False  # its date is the last, not the first
    is_span: bool = False  # it names two months, of which this is the first


@lru_cache(maxsize=8192, typed=True)
def heading(cell: object, day_first: bool | None = None, offset: int = 0) -> Heading | None:
    """Returns the ways in which a cell could name a day; None if there are none."""
    if isinstance(cell, bool) or not isinstance(cell, str | int | float | dt.date):
        return None
    word = plain(cell)
    if re.fullmatch(r"\d\d?\.?", word):
        day = int(word.rstrip("."))
        return Heading((Reading(day=day),), is_weak=True) if 1 <= day <= 31 else None
    if isinstance(cell, dt.date) or re.fullmatch(r"[2-7]\d{4}|20\d{6}", word):
        with suppress(CellError):
            date = dates.parse_date(int(word) + offset if len(word) == 5 else cell)
            return Heading((Reading(date.year, date.month, date.day),))
        return None
    return _written(word, day_first) if isinstance(cell, str) and len(word) < 60 else None


def _written(word: str, day_first: bool | None) -> Heading | None:
    word = _ORDINAL.sub("", re.sub(r"(?<=\S) ?\([^\d)]{4,}\)|\*", "", typed := word))
    numeric, rest = _numeric(word, day_first)
    tokens = re.findall(r"\d+|[^\W\d]+", rest)
    figures = [token for token in tokens if token.isdecimal()]
    names = [t for t in tokens if dates.month_named(t) or dates.weekday_named(t) is not None]
    if (numeric or figures) and tokens[1:] and len(tokens[-1]) < 3 and _begun(tokens[-1]):
        tokens = tokens if tokens[-1] in names or " " not in word else tokens[:-1]  # as in 1 M
    if (numeric or figures) and tokens and tokens[0] not in (*names, *figures):
        tokens = tokens[len(tokens[0]) < 3 and bool(_begun(tokens[0])) :]
        if len(tokens) == len(figures) and not numeric and not re.search(r"\w[ .]+\d", word):
            return None  # a code such as D1
    part = " ".join(token for token in tokens if token not in (*names, *figures))
    if (numeric and figures) or len(names) > 2 or ":" in rest:
        return None
    readings = [
        found._replace(weekday=weekday)
        for month, weekday in _month_and_weekday(names)
        for found in ((numeric if month is None else []) if numeric else _dated(figures, month))
        if found.day or weekday is not None
    ]
    is_whole = bool(names) and any(r.month for r in readings)
    if not readings or (part and not (is_whole or is_duty(part) or role_of(part) in OF_A_DAY)):
        return None
    if part and (_WEEK.search(word) or not (names or any(r.year for r in readings))):
        return None
    is_weak = not (names or readings[0].year or re.search(r"[^\d.-]|\d\.\d+\.", typed))
    return Heading(tuple(readings), part if len(names) < 2 or role_of(part) else "", is_weak)


def _numeric(word: str, day_first: bool | None) -> tuple[list[Reading], str]:
    """Returns the readings of the first date in figures, and the text without it."""
    if found := _YEAR_FIRST.search(word):
        readings = [Reading(*map(int, found.groups()))]
    elif found := _YEAR_LAST.search(word):
        one, other = int(found[1]), int(found[3])
        year = int(found[4]) + 2000 * (len(found[4]) == 2) if found[4] else None
        readings = [Reading(year, other, one), Reading(year, one, other)]
        if max(one, other) <= 12 and (found[2] == "." or day_first is not None):
            readings = [readings[found[2] != "." and not day_first]]
    else:
        return [], word
    valid = [reading for reading in dict.fromkeys(readings) if _exists(reading)]
    return valid, f"{word[: found.start()]} {word[found.end() :]}" if valid else word


def _exists(reading: Reading) -> bool:
    year = 2000 if reading.year is None else reading.year  # a leap year
    month, day = (1 if n is None else n for n in (reading.month, reading.day))
    with suppress(ValueError, OverflowError):
        return dates.FIRST <= dt.date(year, month, day) <= dates.LAST
    return False


def _month_and_weekday(names: list[str]) -> list[tuple[int | None, int | None]]:
    """Returns what up to two names could be. "Mar" is March, and also Tuesday in French."""
    if not names:
        return [(None, None)]
    found: list[tuple[int | None, int | None]] = []
    for one, other in [(names[0], ""), ("", names[0])] if len(names) == 1 else [names, names[::-1]]:
        month, weekday = dates.month_named(one), dates.weekday_named(other)
        if bool(month) == bool(one) and (weekday is not None) == bool(other):
            found.append((month, weekday))
    return found


def _dated(figures: list[str], month: int | None) -> list[Reading]:
    """Returns the reading of the figures beside a month's name, or beside none."""
    if not figures:
        return [] if month else [Reading()]
    day, *years = sorted(figures, key=lambda figure: len(figure) == 4)
    if len(day) > 2 or len(years) > bool(month) or any(len(year) not in (2, 4) for year in years):
        return []
    year = int(years[0]) + 2000 * (len(years[0]) == 2) if years else None
    return [reading] if _exists(reading := Reading(year, month, int(day))) else []


def weekday_letters(cells: Sequence[object]) -> list[int] | None:
    """Returns the weekday of each cell in a row such as M T W T F S S; None if it is no such."""
    meanings = [_begun(plain(cell).rstrip(".")) for cell in cells]
    if not all(meanings) or len(set(meanings)) < 2:
        return None
    # Merged cells repeat the letter, and the weekend may be left out.
    for each, length, (language, first) in product(range(1, 5), (7, 5, 6), sorted(meanings[0])):
        days = ((first + at // each) % length for at in range(len(cells)))
        if all((language, day) in meant for day, meant in zip(days, meanings, strict=True)):
            return [(first + at // each) % length for at in range(len(cells))]
    return None


@lru_cache(maxsize=256)
def _begun(word: str) -> frozenset[tuple[int, int]]:
    """Returns each language and weekday whose name begins so."""
    days = product(range(len(_WEEKS)), range(7))
    return frozenset((at, day) for at, day in days if word and _WEEKS[at][day].startswith(word))


def caption(cells: Sequence[object], day_first: bool | None) -> Caption | None:
    """Returns the first date, month or year in a row of titles; None if it has none."""
    line = plain(" ; ".join(dict.fromkeys(text(cell)[:200] for cell in cells[:100])))
    line = _ORDINAL.sub("", _NOT_THE_PERIOD.split(line)[0])
    is_week, is_end = bool(_WEEK.search(line)), bool(_ENDING.search(line))
    number = re.search(r"\b(?:week|wk|kw|woche|semaine|semana)\.? ?(\d\d?)\b(?![/.-]\d\d?\b)", line)
    if number:
        line = line.replace(number[0], " ; ")
    tokens = re.findall(r"\d+|[^\W\d]+|;", line)
    months = [at for at, token in enumerate(tokens) if _is_month(token)]
    years = [int(token) for token in tokens if re.fullmatch(r"(19[5-9]|2[01]\d)\d", token)]
    numeric, _ = _numeric(line, day_first)
    if numeric and (numeric[0].year or (not months and (is_week or "/" in line))):
        year = numeric[0].year or next(iter(years), None)
        return Caption(tuple(r._replace(year=year) for r in numeric), is_week, is_end)
    if months:
        first, last = (dates.month_named(tokens[at]) or 0 for at in (months[0], months[-1]))
        year = years[0] - (len(set(years)) == 1 and last < first) if years else None
        reading = Reading(year, first, _day_beside(tokens, months[0], bool(years) or is_week))
        return Caption((reading,), is_week, is_end, last != first) if _exists(reading) else None
    if found := re.search(r"\b(\d\d?)[/.-](20\d\d)\b|\b(20\d\d)[/.年-](\d\d?)(?!\d)", line):
        reading = Reading(int(found[2] or found[3]), int(found[1] or found[4]))
        if not number and _exists(reading):
            return Caption((reading,))
    with suppress(ValueError):
        if number and years:
            monday = dt.date.fromisocalendar(years[0], int(number[1]), 1)
            return Caption((Reading(monday.year, monday.month, monday.day),), is_week=True)
    return Caption((Reading(years[0]),)) if years else None


def is_month(cell: object) -> bool:
    """Whether a cell names a month and no day, as "Mar" and "March 2027" do."""
    found = (
        re.fullmatch(r"([^\W\d]+)\.?([ '-]+(20)?\d\d)?", plain(cell))
        if isinstance(cell, str)
        else None
    )
    return bool(found and _is_month(found[1]) and (not found[2] or found[3]))


@lru_cache(maxsize=1024)
def _is_month(token: str) -> bool:
    """Whether a word is a month's name or usual short form, and not just its start, as Marc is."""
    is_whole = dates.month_named(token) and not any(
        dates.month_named(token + letter) for letter in "abcdefghijklmnopqrstuvwxyz"
    )
    is_usual = len(token) == 3 or token in ("sept", "april", "august", "januar", "februar")
    return bool(is_whole or (is_usual and dates.month_named(token) and token not in ("set", "out")))


def _day_beside(tokens: list[str], month: int, is_sure: bool) -> int | None:
    """Returns the day in "1-7 March" or "March 1". In "March 27" it may be a year, so is left."""
    before = [token for token in tokens[max(month - 3, 0) : month] if token not in ("to", "bis")]
    days: list[str] = []
    while before and re.fullmatch(r"\d\d?", before[-1]) and len(days) < 2:
        days.append(before.pop())
    if days:
        return min(map(int, days))
    after = tokens[month + 1 : month + 3]
    is_day = after and re.fullmatch(r"\d\d?", after[0]) and (is_sure or after[1:])
    return int(after[0]) if is_day else None
