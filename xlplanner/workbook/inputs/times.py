"""Parses times of day, ranges of times, and lengths of time."""

import datetime as dt
import re
from contextlib import suppress

from xlplanner.model.calendar import DAY, HOUR
from xlplanner.model.words import clock
from xlplanner.workbook.inputs.dates import parse_date
from xlplanner.workbook.inputs.declare import CellError
from xlplanner.workbook.inputs.names import plain
from xlplanner.workbook.inputs.numbers import parse_number

Window = tuple[int, int]

_WORDS = {"noon": 12 * HOUR, "midday": 12 * HOUR, "midnight": 0}
_HALF = r" ?([ap])\.? ?(?:m\.?)?"
_CLOCK = re.compile(r"(\d{1,2})(?: ?[:hu] ?(\d\d)(?::(\d\d(?:\.\d+)?))?)?")
_UNIT = re.compile(r" ?(h|hrs?|hours|uhr|uur|u|o'clock)$")
_BETWEEN = re.compile(r" ?(?:-+>?|~|→|\.\.+) ?| (?:to|until|till|bis|a|tot|ate) ")
_AND = re.compile(r" ?(?:[;&+/|]|,(?!\d\d?(?:$|[-, ;&+/|]))| and ) ?")
_SIZES = {"h": 3600, "m": 60, "s": 1}


def parse_time(value: object) -> int:
    """Returns a time of day in minutes, from 0 to 1440. Raises CellError."""
    if isinstance(value, dt.datetime) and value.year > 1904:
        if value.time() == dt.time():
            raise CellError  # a date, which is what Excel makes of 9.10 in some countries
        value = value.time()
    if (span := _span(value)) is not None:
        if span >= dt.timedelta(days=2):  # 9 typed into a cell formatted as a time is nine days
            return _bare_time(round(span / dt.timedelta(days=1), 6))
        minutes = round(span.total_seconds() / 60)
        return _on_the_clock(0, minutes - DAY if minutes > DAY else minutes, most=DAY)
    if isinstance(value, str):
        return _written_time(plain(value).removeprefix("'"))
    return _bare_time(parse_number(value))


def parse_moment(value: object) -> tuple[dt.date | None, int]:
    """Returns a cell's date, if it gives one, and its time of day in minutes."""
    if isinstance(value, str) and (
        found := re.fullmatch(r"(\S{8,10})[ t](\d\d?:.*)", plain(value))
    ):
        with suppress(CellError):
            return parse_date(found[1]), parse_time(found[2])
        return None, parse_time(found[2])  # the row's own date says which day it is
    if isinstance(value, str) and re.fullmatch(r"\d{5}([.,]\d+)?", plain(value)):
        value = parse_number(value)
    if isinstance(value, int | float) and value > 10_000:
        return parse_date(int(min(value, 1e9))), round(value % 1 * DAY)
    if isinstance(value, dt.datetime) and value.year > 1904:
        return value.date(), parse_time(value.time())
    if isinstance(value, dt.date) and value.year > 1904:
        return value, 0
    return None, parse_time(value)


def _span(value: object) -> dt.timedelta | None:
    """What a cell formatted as a time holds, however the file's reader gave it."""
    if isinstance(value, dt.time):
        value = dt.datetime.combine(dt.date(1899, 12, 31), value)
    if isinstance(value, dt.datetime) and value.year <= 1904:
        eve = dt.datetime(1904, 1, 1) if value.year == 1904 else dt.datetime(1899, 12, 31)
        span = value.replace(tzinfo=None) - eve
        return span if span.days >= 0 else span % dt.timedelta(days=1)
    return value if isinstance(value, dt.timedelta) else None


def _on_the_clock(hours: int, minutes: int, most: int = 59) -> int:
    if not (0 <= minutes <= most and 0 <= hours * HOUR + minutes <= DAY):
        raise CellError
    return hours * HOUR + minutes


def _bare_time(number: float) -> int:
    if 0 <= number < 1:
        return round(number * DAY)
    hours, hundredths = divmod(round(number * 100), 100)
    if abs(number * 100 - round(number * 100)) > 1e-4:
        raise CellError
    if hours >= 100 and not hundredths:
        return _on_the_clock(*divmod(hours, 100))
    if hundredths in (25, 50):
        one, other = clock(round(number * HOUR)), clock(hours * HOUR + hundredths)
        raise CellError(f"could be {one} or {other}. Type the time with a colon.")
    return _on_the_clock(hours, 45 if hundredths == 75 else hundredths)


def _written_time(word: str) -> int:
    if (named := word.removeprefix("12 ")) in _WORDS:
        return _WORDS[named]
    word = re.sub(r"^\d{4}-\d\d-\d\d[ t]", "", word)
    if half := re.fullmatch(r"([\d:.]+)" + _HALF, word):
        minutes = _written_time(half[1].replace(".", ":"))
        if not HOUR <= minutes < 13 * HOUR:
            raise CellError
        return minutes % (12 * HOUR) + (12 * HOUR if half[2] == "p" else 0)
    word = _UNIT.sub("", word)
    if found := _CLOCK.fullmatch(word):
        minutes = _on_the_clock(int(found[1]), int(found[2] or 0))
        return _on_the_clock(0, minutes + round(float(found[3] or 0) / 60), most=DAY)
    dotted = r"(0\d|[1-9]\d?(?![.,]25)|0(?=[.,](?:15|30|45)))[.,]([0-5]\d)"
    if found := re.fullmatch(dotted, word) or re.fullmatch(r"(\d\d?)(\d\d)", word):
        return _on_the_clock(int(found[1]), int(found[2]))
    return _bare_time(parse_number(word))


def window(start: int, end: int) -> Window:
    """Returns a start and end in minutes. An end at or before the start is on the next day."""
    if start == DAY and end < DAY:
        start = 0
    return start % DAY, start % DAY + ((end - start) % DAY or DAY)


def parse_range(value: object, longest: int = DAY) -> Window:
    """Returns the start and end of a range such as 9-17 or 10pm to 6am. The end may pass 1440.

    `longest` settles whether 9-1 ends in the afternoon.
    """
    if isinstance(value, dt.date):
        return _range_from_date(value)
    ends = _BETWEEN.split(plain(value).removeprefix("'").removeprefix("from "))
    if len(ends) != 2:
        raise CellError
    start, end = window(*map(parse_time, ends))
    twelve_hour = [re.fullmatch(r"([1-9]|1[0-2])([:.]\d\d)?", word) for word in ends]
    if twelve_hour[0] and re.search(r"\d ?[ap]", ends[1]) and end - start > 12 * HOUR:
        return window((start + 12 * HOUR) % DAY, end)  # 1-5pm and 10-6am start after noon
    if twelve_hour[1] and re.search(r"\d ?[ap]", ends[0]) and 12 * HOUR < end - start < DAY:
        return start, end - 12 * HOUR  # 9am-5 and 5pm-11 end on the same day
    is_whole_day = end - start == DAY and ":" in ends[0]
    if all(twelve_hour) and end - start > 12 * HOUR and not is_whole_day:
        if end - start > longest:
            return start, end - 12 * HOUR
        early, late = f"{clock(start)}-{clock(end - 12 * HOUR)}", f"{clock(start)}-{clock(end)}"
        raise CellError(f"could be {early} or {late}. Type it with the 24-hour clock.")
    return start, end


def _range_from_date(date: dt.date) -> Window:
    """Recovers a range such as 9-17, which Excel has made 17 September or September 2017."""
    if isinstance(date, dt.datetime) and (date.time() != dt.time() or date.year <= 1904):
        raise CellError
    if date.day == 1 and 2013 <= date.year <= 2024:
        return date.month * HOUR, (date.year - 2000) * HOUR
    if 12 < date.day <= 24 and date.day - date.month < 12:  # the other way round is too long
        return date.month * HOUR, date.day * HOUR
    raise CellError(
        f"is a date. Excel may have made it from {date.month}-{date.day} or "
        f"{date.day}-{date.month}. Type the times in full, such as 09:00-17:00."
    )


def parse_ranges(value: object) -> tuple[Window, ...]:
    """Returns each range in a list such as 8-10, 12-17."""
    return tuple(parse_range(part) for part in _parts(value))


def parse_time_or_range(value: object) -> tuple[int, int | None]:
    """Returns a start and an end in minutes. The end is None for a lone time."""
    if isinstance(value, str):
        is_range = bool(_BETWEEN.search(re.sub(r"^\d{4}-\d\d-\d\d", "", plain(value))))
    elif isinstance(value, dt.datetime):
        is_range = value.year > 1904 and value.time() == dt.time()
    else:
        is_range = isinstance(value, dt.date)
    return parse_range(value) if is_range else (parse_time(value) % DAY, None)


def parse_time_or_window(value: object) -> Window:
    """Returns a range's start and end in minutes. A lone time lasts for a minute."""
    start, end = parse_time_or_range(value)
    return start, start + 1 if end is None else end


def parse_start_times(value: object) -> tuple[Window, ...]:
    """The first and last minute of each range, as Contract.start_times has them."""
    found = []
    for part in _parts(value):
        first, last = parse_time_or_range(part)
        if (
            last is None
            or (first and last - first == DAY)
            or (last - first == DAY and not re.search("24", str(part)))
        ):
            last = first
        found.append((first, last - DAY if last > DAY else last))
    return tuple(found)


def _parts(value: object) -> list[object]:
    if not isinstance(value, str):
        return [value]
    word = plain(value.replace("\n", ";"))
    # A comma parts two times, except in 9,30. In 8-10,12-17 the dashes give it away.
    word = re.sub(r"(-[^-,;]+),(?=[^-,;]+-)", r"\1;", word)
    if not re.search(r"\d,(00|30|45)\b(?!:)", word):
        word = word.replace(",", ";")
    word = re.sub(r"(-[\d:.]+) (?=[\d:.]+-)", r"\1;", word)
    if parts := [part for part in _AND.split(word) if part]:
        return list(parts)
    raise CellError


def parse_seconds(value: object, unit: int = 1) -> float:
    """A length of time in seconds, where a bare number counts `unit` seconds."""
    if (span := _span(value)) is not None:
        return span.total_seconds()
    if not isinstance(value, str):
        return parse_number(value) * unit
    word = plain(value).removeprefix("'")
    if found := re.fullmatch(r"(\d{1,5}):([0-5]\d)(?::([0-5]\d))?( ?h)?", word):
        seconds = int(found[1]) * 3600 + int(found[2]) * 60 + int(found[3] or 0)
        return seconds / 60 if unit == 1 and not found[3] else seconds
    if found := re.fullmatch(r"(\d{1,5}) ?h(?:ours?|rs?)? ?([0-5]?\d) ?(?:m|mins?|minutes)?", word):
        return int(found[1]) * 3600 + int(found[2]) * 60
    units = r"(h(?:ours?|rs?)?|m(?:ins?|inutes?)?|s(?:ecs?|econds?)?)\.?"
    if found := re.fullmatch(r"([\d.,]+) ?" + units, word):
        word, unit = found[1], _SIZES[found[2][0]]
    if unit == 3600 and (found := re.fullmatch(r"(\d+)[.,]30", word)):
        raise CellError(f"could be {found[1]}:30 or {found[1]}.3 hours. Type one of those.")
    if unit == 3600 and re.fullmatch(r"\d+[.,](125|375|625|875|333|667)", word):
        word += "0"  # parts of an hour, not thousands
    return parse_number(word) * unit


def parse_hours(value: object) -> int:
    """A length such as 7.5 or 37:30, in minutes."""
    return round(parse_seconds(value, 3600) / 60)


def parse_minutes(value: object) -> int:
    """Returns a length in whole minutes, where a bare number counts minutes."""
    minutes = parse_seconds(value, 60) / 60
    if abs(minutes - round(minutes)) > 0.02:
        raise CellError
    return round(minutes)
