"""The cell types that a column can have."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import TypeVar
from zoneinfo import available_timezones

from xlplanner.model import words
from xlplanner.model.calendar import DAY, HOUR
from xlplanner.model.people import TOP_SKILL
from xlplanner.workbook.inputs import dates, names, numbers, public_holidays, rule_cells, times
from xlplanner.workbook.inputs.declare import CellError, CellType
from xlplanner.workbook.limits import MOST_DAYS, MOST_PEOPLE

N = TypeVar("N", int, float)

COLOURS = {
    "red": "D55E00", "orange": "E69F00", "yellow": "F0E442", "green": "009E73", "blue": "0072B2",
    "light blue": "56B4E9", "pink": "CC79A7", "purple": "8E6BBF", "brown": "A6761D",
    "grey": "999999", "gray": "999999", "black": "000000", "white": "FFFFFF",
}  # fmt: skip


def _between(parse: Callable[[object], N], low: float, high: float) -> Callable[[object], N]:
    def checked(value: object) -> N:
        if not low <= (found := parse(value)) <= high:
            raise CellError
        return found

    return checked


def number(low: float = 0, high: float = 1e9) -> CellType:
    """Returns the type of a number from `low` to `high`."""
    wanted = f"a number from {words.number(low)} to {words.number(high)}"
    if high == 1e9:
        wanted = f"a number, {words.number(low)} or more"
    return CellType("number", _between(numbers.parse_number, low, high), wanted)


def whole(low: int = 0, high: int = 100_000) -> CellType:
    """Returns the type of a whole number from `low` to `high`."""
    wanted = f"a whole number from {low:,} to {high:,}"
    return CellType("whole number", _between(numbers.parse_whole, low, high), wanted)


def hours(most: int) -> CellType:
    """Returns the type of a length of up to `most` hours, which is read as minutes."""
    wanted = f"hours such as 7.5 or 7:30, up to {most:,}"
    return CellType("hours", _between(times.parse_hours, 0, most * HOUR), wanted)


def minutes(low: int = 0) -> CellType:
    """Returns the type of a length in whole minutes, from `low` to a day."""
    wanted = f"whole minutes from {low} to {DAY:,}, such as 30"
    return CellType("minutes", _between(times.parse_minutes, low, DAY), wanted)


def choice(options: Iterable[str], synonyms: Mapping[str, str] | None = None) -> CellType:
    """Returns the type of one of `options`. `synonyms` maps other words to them."""
    options = tuple(options)
    spellings = {option: option for option in options} | dict(synonyms or {})
    known = {names.label(word): option for word, option in spellings.items()}
    wanted = words.listed(map(str, options), "or")

    def parse(value: object) -> str:
        if (word := names.label(value)) in known:
            return known[word]
        if near := names.closest(word, known, 0.75):
            raise CellError(f'is not known. Did you mean "{known[near]}"? Type {wanted}.')
        raise CellError

    return CellType("choice", parse, wanted, choices=tuple(map(str, options)))


def _level(value: object) -> int:
    answer = None if names.plain(value).isdecimal() else numbers.tick(value)
    return numbers.parse_whole(value) if answer is None else TOP_SKILL * answer


def _words(value: object) -> str:
    """Returns a list as text, to be split once the names in it are known."""
    return names.text(value.replace("\n", ",") if isinstance(value, str) else value)


def _people(value: object) -> int:
    return 0 if names.key(value) == "-" else numbers.parse_whole(value)


def _days(value: object) -> int:
    if found := re.fullmatch(r"(\d{1,4}) ?(day|week)s?", names.key(value)):
        return int(found[1]) * (7 if found[2] == "week" else 1)
    return numbers.parse_whole(value)


def _colour(value: object) -> str:
    word = names.key(value)
    if isinstance(value, int | float):
        word = word.zfill(6)
    if found := re.fullmatch("#?(?:ff)?([0-9a-f]{6})", COLOURS.get(word, word).lower()):
        return found[1].upper()
    raise CellError


def _zone(value: object) -> str:
    zones = names.Names(sorted(available_timezones()))
    word = names.text(value).replace(" ", "_")
    cities = [zone for zone in zones if zone.lower().endswith("/" + word.lower())]
    if found := zones.find(word) or (cities[0] if len(cities) == 1 else None):
        return found
    raise CellError(f"is not a time zone.{zones.hint(word)} Type one such as Europe/London.")


def _weekdays(value: object) -> frozenset[int]:
    if names.key(value) == "none":
        return frozenset()
    days = dates.parse_days(value)
    if days.dates or days.recurring or not 0 < len(days.weekdays) < 7:
        raise CellError
    return days.weekdays


def _times(value: object) -> float:
    word = names.plain(value).strip("x×* ") if isinstance(value, str) else value
    return numbers.parse_share(word) if "%" in str(word) else numbers.parse_number(word)


def _currency(value: object) -> str:
    word = names.text(value)
    if not re.fullmatch(r"[^\d\\\"=+@;<>-]{1,16}", word):
        raise CellError
    return _SIGNS.get(word.upper(), word)


_SIGNS = {"GBP": "£", "EUR": "€", "USD": "$"}
_SHORT_DAYS = tuple(day[:3] for day in words.WEEKDAYS)

TEXT = CellType("text", names.parse_name, "a name", "@")
WORDS = CellType("list", _words, "names, with commas between", "@")
LIST = CellType("list", names.parse_list, "names, with commas between", "@")
ANYTHING = CellType("any", lambda value: value, "a value")
NUMBER = number()
WHOLE = whole()
DAY_COUNT = whole(0, MOST_DAYS)
PERIOD = CellType("whole number", _between(_days, 1, MOST_DAYS),
                  f"a whole number of days, from 1 to the limit of {MOST_DAYS:,}")  # fmt: skip
PEOPLE = CellType("whole number", _between(_people, 0, MOST_PEOPLE),
                  f"a whole number of people, from 0 to {MOST_PEOPLE:,}")  # fmt: skip
MONEY = CellType("number", _between(numbers.parse_money, 0, 1e7), "an amount such as 12.50", "0.00")
BUDGET = CellType(
    "number", _between(numbers.parse_money, 0, 1e11), "an amount such as 5000", "#,##0"
)
TIMES = CellType("number", _between(_times, 1, 100), "a rate of 1 or more, such as 1.5 or 150%")
CURRENCY = CellType("text", _currency, "a sign or a code, such as £ or CHF", "@", ("£", "€", "$"))
PERCENT = CellType("share", _between(numbers.parse_share, 0, 1), "a share such as 80%", "0%")
YES_NO = CellType("yes or no", numbers.parse_yes_no, "yes or no", choices=("yes", "no"))
LEVEL = CellType("level", _between(_level, 0, TOP_SKILL), "x, or a level from 1 to 12")
HOURS = hours(100_000)
DAY_HOURS = hours(24)
WEEK_HOURS = hours(168)
MINUTES = minutes()
SECONDS = CellType("seconds", _between(times.parse_seconds, 0, 1e6), "seconds, such as 180")
TIME_LIMIT = CellType("seconds", _between(times.parse_seconds, 0.001, 1e6), "seconds, such as 60")
CLOCK = CellType("time", times.parse_time, "a time such as 09:00", "hh:mm")
MOMENT = CellType("time", times.parse_moment, CLOCK.wanted, CLOCK.format)
TIME_OR_RANGE = CellType("time or range", times.parse_time_or_range, "09:00 or 09:00-17:00", "@")
START_TIMES = CellType("times", times.parse_start_times, "times such as 06:00-10:00, 14:00", "@")
DATE = CellType("date", dates.parse_date, "a date such as 2027-03-01", "ddd d mmm yyyy", dated=True)
BIRTH_DATE = replace(DATE, parse=dates.parse_birth_date, wanted="a date such as 1998-05-17")
PLAIN_DAYS = CellType(
    "day",
    dates.parse_days,
    "a date, or days such as Mon, Mon-Fri, Weekend or Every day",
    DATE.format,
    (*_SHORT_DAYS, "Weekdays", "Weekend", "Every day"),
    dated=True,
)
DAYS = replace(
    PLAIN_DAYS,
    wanted=f"{PLAIN_DAYS.wanted}, or a name from a sheet Dates with the columns Name and Day",
    takes_names=True,
)
PER = CellType(
    "window",
    rule_cells.parse_per,
    'Day, Week, Month, "2 weeks", "any 14 days" or "Week, averaged over 17 weeks"',
    "@",
    ("Day", "Week", "Month", "2 weeks", "4 weeks", "any 7 days", "any 14 days", "any 3 weeks",
     "Week averaged over 17 weeks"),
)  # fmt: skip
TIME_OR_WINDOW = replace(
    TIME_OR_RANGE, parse=times.parse_time_or_window, wanted="03:00 or 23:00-06:00"
)
REGION = CellType("country", public_holidays.parse_region, "a country such as Germany", "@")
WEEKDAY = CellType("weekday", dates.parse_weekday, "a day such as Monday", choices=words.WEEKDAYS)
WEEKDAYS = CellType("weekdays", _weekdays, "days such as Sat, Sun")
COLOUR = CellType("colour", _colour, "a colour such as blue or #56B4E9", "@")
ZONE = CellType("time zone", _zone, "a time zone such as Europe/London")
