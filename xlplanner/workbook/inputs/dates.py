"""Parses dates, weekdays, and Day cells, which may hold either."""

import datetime as dt
import re
from collections.abc import Iterable
from dataclasses import dataclass, fields
from functools import reduce
from operator import or_

from xlplanner.model.calendar import Calendar
from xlplanner.model.words import MONTHS, WEEKDAYS
from xlplanner.workbook.inputs.declare import CellError
from xlplanner.workbook.inputs.names import Names, plain, text
from xlplanner.workbook.inputs.numbers import parse_number
from xlplanner.workbook.inputs.recurring import ORDINALS, AlternateWeeks, Monthly, Recurring
from xlplanner.workbook.limits import LONGEST_WINDOW

FIRST, LAST = dt.date(1950, 1, 1), dt.date(2199, 12, 31)
LONGEST_RANGE = 3660  # days
HOLIDAYS = "Holidays"

WEEKDAY_NAMES = {
    "English": "monday tuesday wednesday thursday friday saturday sunday",
    "German": "montag dienstag mittwoch donnerstag freitag samstag sonntag",
    "French": "lundi mardi mercredi jeudi vendredi samedi dimanche",
    "Spanish": "lunes martes miércoles jueves viernes sábado domingo",
    "Italian": "lunedì martedì mercoledì giovedì venerdì sabato domenica",
    "Portuguese": "segunda terça quarta quinta sexta sábado domingo",
    "Dutch": "maandag dinsdag woensdag donderdag vrijdag zaterdag zondag",
    "Swedish": "måndag tisdag onsdag torsdag fredag lördag söndag",
    "Danish and Norwegian": "mandag tirsdag onsdag torsdag fredag lørdag søndag",
    "Finnish": "maanantai tiistai keskiviikko torstai perjantai lauantai sunnuntai",
    "Polish": "poniedziałek wtorek środa czwartek piątek sobota niedziela",
}
# Two letters mean different days in different languages: Di, Do and Ma are left out, and are
# settled by the other days in the workbook.
_SHORT = {"mo": 0, "tu": 1, "we": 2, "th": 3, "fr": 4, "sa": 5, "su": 6, "mi": 2, "so": 6,
          "wo": 2, "vr": 4, "za": 5, "zo": 6, "lu": 0, "me": 2, "je": 3, "ve": 4, "ju": 3, "vi": 4,
          "weds": 2, "sonnabend": 5}  # fmt: skip
_TWO_LETTERS = {
    "mo di mi do fr sa so": {"mo", "fr", "so"},
    "ma di wo do vr za zo": {"wo", "vr", "za", "zo"},
    "lu ma me je ve sa di": {"me", "je", "ve"},
    "lu ma mi ju vi sa do": {"ju", "vi"},
}
_MONTH_NAMES = (
    "january february march april may june july august september october november december",
    "januar februar märz april mai juni juli august september oktober november dezember",
    "janvier février mars avril mai juin juillet août septembre octobre novembre décembre",
    "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
    "gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre",
    "januari februari maart april mei juni juli augustus september oktober november december",
    "janeiro fevereiro março abril maio junho julho agosto setembro outubro novembro dezembro",
)


def _prefixes(languages: Iterable[str]) -> dict[str, int]:
    """Every beginning of three letters or more that means the same in all the languages."""
    meanings: dict[str, set[int]] = {}
    for words in languages:
        for index, word in enumerate(plain(words).split()):
            for length in range(3, len(word) + 1):
                meanings.setdefault(word[:length], set()).add(index)
    return {word: min(found) for word, found in meanings.items() if len(found) == 1}


_WEEKDAYS = _prefixes(WEEKDAY_NAMES.values()) | _SHORT | {f"{d.lower()}s": i for i, d in
                                                            enumerate(WEEKDAYS)}  # fmt: skip
_MONTHS = _prefixes(_MONTH_NAMES)
_EVERY_DAY = {
    "every day",
    "everyday",
    "daily",
    "all",
    "all days",
    "all week",
    "any day",
    "each day",
}
_WORKDAYS = {"weekdays", "weekday", "week days", "workdays", "working days"}
_WEEKEND = {"weekend", "weekends", "week-end", "week end"}
_HOLIDAYS = re.compile("(public |bank )?holidays?")
_ORDINALS = {word: n for n, word in ORDINALS.items()} | {
    word: n for n, word in enumerate(("1st", "2nd", "3rd", "4th", "5th"), 1)
}
_MONTHLY = re.compile(
    rf"(?:the |every )?({'|'.join(_ORDINALS)}) ([^\W\d]+\.?)(?: of (?:the|each|every) month)?"
)
AMBIGUOUS_DATE = re.compile(r"(?<![\d/-])(\d\d?)([/-])(\d\d?)\2(\d{4}|\d\d)(?![\d/])")
AMBIGUOUS_DAY = re.compile(r"(?i)\b(di|do|ma)\b")
TWO_LETTER_DAYS = re.compile(r"\s*[A-Za-z]{2}\.?(\s*[-–,/]\s*[A-Za-z]{2}\.?){0,6}\s*")
_ROUNDING = dt.timedelta(seconds=1)  # a sum of fractions can land just short of midnight
_DOTTED = re.compile(r"(?<![\d.])(\d\d?)\. ?(\d\d?)\. ?(\d{4}|\d\d)(?![\d.])")
_TIME_OF_DAY = re.compile(r"[ t]\d\d?:\d\d(:\d\d(\.\d+)?)?( ?[ap]m|z)?$")


@dataclass(frozen=True)
class Days:
    """The dates, weekdays and words in a Day cell. Book.days says which days they come to.

    Weekend and Weekdays stay as flags, since Settings says which days they are.
    """

    weekdays: frozenset[int] = frozenset()
    dates: frozenset[dt.date] = frozenset()
    weekend: bool = False
    workdays: bool = False
    recurring: frozenset[Recurring] = frozenset()
    names: frozenset[str] = frozenset()  # from Dates, or HOLIDAYS

    def __or__(self, other: "Days") -> "Days":
        return Days(*(getattr(self, f.name) | getattr(other, f.name) for f in fields(self)))

    @property
    def is_weekly(self) -> bool:
        """Whether it holds any days that come round every week."""
        return bool(self.weekdays or self.weekend or self.workdays)

    @property
    def is_dates(self) -> bool:
        """Whether it holds nothing but typed dates."""
        return not (self.is_weekly or self.recurring or self.names)

    def in_week(self, calendar: Calendar) -> frozenset[int]:
        """Returns the weekdays meant, with Monday as 0."""
        ends = calendar.weekend_days
        return self.weekdays | {
            day for day in range(7) if (self.weekend if day in ends else self.workdays)
        }


def reach(calendar: Calendar) -> range:
    """The days among which a word such as Holidays is looked up: a year around the period."""
    return range(-LONGEST_WINDOW, calendar.days + LONGEST_WINDOW)


def is_holidays(value: object) -> bool:
    """Whether a word means public holidays."""
    return bool(_HOLIDAYS.fullmatch(plain(value)))


def day_first(cells: Iterable[object]) -> bool | None:
    """Whether these dates put the day first, if any of them shows it and none disagrees."""
    found = {
        int(first) > 12
        for cell in cells
        if isinstance(cell, str)
        for first, _, second, _ in AMBIGUOUS_DATE.findall(cell)
        if (int(first) > 12) != (int(second) > 12)
    }
    return found.pop() if len(found) == 1 else None


def in_order(cell: str, day_first: bool) -> str:
    """Rewrites dates such as 03/04/2026 year first, so that they read only one way."""

    def year_first(found: re.Match[str]) -> str:
        day, month = (found[1], found[3]) if day_first else (found[3], found[1])
        return f"{_year(found[4])}-{month}-{day}" if int(month) <= 12 else found[0]

    return AMBIGUOUS_DATE.sub(year_first, cell)


def _year(digits: str) -> int:
    return int(digits) + (2000 if len(digits) == 2 else 0)


def month_named(word: str) -> int | None:
    """Returns the month, from 1 to 12, that a word in lower case names or begins."""
    return _MONTHS[word] + 1 if word in _MONTHS else None


def weekday_named(word: str) -> int | None:
    """Returns the weekday, with Monday as 0, that a word in lower case names or begins."""
    return _WEEKDAYS.get(word)


def parse_birth_date(value: object) -> dt.date:
    """As `parse_date`, but it may lie further back."""
    return parse_date(value, dt.date(1900, 3, 1))


def parse_date(value: object, first: dt.date = FIRST) -> dt.date:
    """Returns the date in a cell: a date, a serial number or text. Raises CellError."""
    if isinstance(value, dt.datetime):
        date = (min(value.replace(tzinfo=None), dt.datetime(9999, 1, 1)) + _ROUNDING).date()
    elif isinstance(value, dt.date):
        date = value
    elif isinstance(value, str) and not re.fullmatch(r"\d{5}([.,]\d+)?", plain(value)):
        date = _written_date(_TIME_OF_DAY.sub("", plain(value).removeprefix("'")))
    elif 19_000_000 < (number := parse_number(value)) < 22_000_000:
        date = _written_date(str(int(number)))
    elif 0 < number < 200_000:
        date = dt.date(1899, 12, 30) + dt.timedelta(days=int(number + 1e-6))
    else:
        raise CellError
    if not first <= date <= LAST:
        raise CellError
    return date


def _written_date(word: str) -> dt.date:
    first, _, rest = re.sub(r"^([^\W\d]+)[.,]+ ?", r"\1 ", word).partition(" ")
    if first in _WEEKDAYS and (first not in _MONTHS or re.search("[a-z]{3}|[/-]", rest)):
        date = _written_date(rest) if rest[:1].isdigit() else _calendar_date(rest)
        if date.weekday() != _WEEKDAYS[first]:
            raise CellError(f"is a {WEEKDAYS[date.weekday()]}. Correct the weekday or the date.")
        return date
    return _calendar_date(word)


def _calendar_date(word: str) -> dt.date:
    iso = r"(\d{4})[-/.年] ?(\d\d?)[-/.月] ?(\d\d?)[.日]?"
    if found := re.fullmatch(iso, word) or re.fullmatch(r"(\d{4})(\d\d)(\d\d)", word):
        return _date(int(found[1]), int(found[2]), int(found[3]))
    if found := _DOTTED.fullmatch(word):  # wherever dots are used, the day comes first
        return _date(_year(found[3]), int(found[2]), int(found[1]))
    if found := AMBIGUOUS_DATE.fullmatch(word):
        one = int(found[1])
        other = int(found[3])
        year = _year(found[4])
        if one != other and 1 <= min(one, other) <= max(one, other) <= 12:
            raise CellError(
                f"could be {one} {MONTHS[other - 1]} or {other} {MONTHS[one - 1]}. Type it as "
                f"{year}-{other:02}-{one:02} or {year}-{one:02}-{other:02}, or give Date order "
                "on Settings."
            )
        return _date(year, min(one, other), max(one, other))
    parts = re.findall(r"\d+|[^\W\d]+", re.sub(r"(?<=\d)(st|nd|rd|th|er)\b| (of|de)\b", "", word))
    months = [_MONTHS[part] + 1 for part in parts if part in _MONTHS]
    numbers = [part for part in parts if part.isdecimal() and len(part) in (1, 2, 4)]
    if re.search("[;&+]", word):  # a list, such as Mon & 1 Mar 2027
        raise CellError
    if len(months) == 1 and len(numbers) == 2 and len(parts) == 3:
        is_range = re.search(r"[ .]\d\d?(st|nd|rd|th)? ?(-|\.\.) ?\d", word)
        if (parts[2] in _MONTHS or is_range) and max(map(len, numbers)) < 4:  # 22-24 March
            raise CellError("has no year. Type whole dates, such as 2027-03-01 to 2027-03-03.")
        day, written_year = numbers[::-1] if len(numbers[0]) == 4 else numbers
        return _date(_year(written_year), months[0], int(day))
    if len(months) == 1 and len(numbers) == 1 and len(parts) == 2 and len(numbers[0]) < 4:
        raise CellError("has no year. Type the whole date, such as 2027-03-01.")
    raise CellError


def _date(year: int, month: int, day: int) -> dt.date:
    try:
        return dt.date(year, month, day)
    except ValueError:
        raise CellError("is not in the calendar. Type a date such as 2027-03-01.") from None


def spell_out(cell: str, others: Iterable[object]) -> str:
    """Writes Di, Do and Ma in full, if the days in `others` show which language they are in."""
    seen = {word for other in others for word in re.findall(r"\b[a-z]{2}\b", plain(other))}
    languages = [week.split() for week, telling in _TWO_LETTERS.items() if seen & telling]
    if len(languages) != 1:
        return cell
    full = dict(zip(languages[0], WEEKDAYS, strict=True))
    return AMBIGUOUS_DAY.sub(lambda day: full.get(day[0].lower(), day[0]), cell)


def parse_weekday(value: object) -> int:
    """Returns the weekday named in a cell, with Monday as 0. Raises CellError."""
    word = plain(value).removesuffix(".").removeprefix("every ")
    if word in ("di", "do", "ma"):
        raise CellError("is a different day in different languages. Type the day in full.")
    if word not in _WEEKDAYS:
        raise CellError
    return _WEEKDAYS[word]


def parse_named_days(value: object, names: Names) -> Days:
    """Returns what a Day cell holds, where some of its items may be among `names`."""
    if not isinstance(value, str):
        return parse_days(value)

    def find(item: str) -> str | None:
        return names.find(HOLIDAYS if is_holidays(item) else item)

    items: list[str] = []
    for item in names.split(value):
        items += [item] if find(item) else map(text, re.split("[&+]| and ", item))
    known = Days(names=frozenset(filter(None, map(find, items))))
    others = [item for item in items if item and not find(item)]
    if known.names and not others:
        return known
    try:
        return known | parse_days(", ".join(others)) if known.names else parse_days(value)
    except CellError as error:
        if any(map(is_holidays, others)):
            remedy = "Give a country as Public holidays on Settings, or list Holidays on Dates."
            raise CellError(f"needs to know the holidays. {remedy}") from None
        if not str(error) and (hint := next(filter(None, map(names.hint, others)), "")):
            raise CellError(f"is not on Dates.{hint}") from None
        raise


def parse_days(value: object) -> Days:
    """Returns the dates, weekdays, lists or ranges in a Day cell. Raises CellError."""
    if not isinstance(value, str):
        return Days(dates=frozenset({parse_date(value)}))
    word = plain(spell_out(value, [value]).replace("\n", ";")).replace("-feira", "")
    word = re.sub(r"(?<=[a-z]) (\d\d?)(?:st|nd|rd|th)?, (?=\d{4}(?!-\d\d-))", r" \1 ", word)
    try:
        return Days(dates=frozenset({parse_date(word)}))
    except CellError as error:
        if "weekday" in str(error):
            raise
    parts = [part.strip() for part in re.split(r"[,;&+]| (?:and|und|et|y) |(?<=[a-z])/", word)]
    found = [_some_days(part) for part in parts if part]
    if not found:
        raise CellError
    return reduce(or_, found)


def _some_days(word: str) -> Days:
    if word in _EVERY_DAY:
        return Days(frozenset(range(7)))
    if word in _WORKDAYS | _WEEKEND:
        return Days(weekend=word in _WEEKEND, workdays=word in _WORKDAYS)
    if found := re.fullmatch("(odd|even) weeks?", word):
        return Days(recurring=frozenset({AlternateWeeks(found[1] == "odd")}))
    if (found := _MONTHLY.fullmatch(word)) and found[2].rstrip(".") not in _MONTHS:
        return Days(recurring=frozenset({Monthly(_ORDINALS[found[1]], parse_weekday(found[2]))}))
    between = r" (?:-|to|until|through|thru|bis|a|au|al|tot|t/m) |\.\."
    if not re.search(r"\d", word):
        ends = re.split(between + "| ?- ?", word)
        if len(ends) != 2:  # one day, or a list such as Mon Wed Fri or Mon-Wed-Fri
            return Days(
                frozenset(map(parse_weekday, re.split("[ -]", word.removeprefix("every "))))
            )
        first, last = map(parse_weekday, ends)
        return Days(frozenset((first + n) % 7 for n in range((last - first) % 7 + 1)))
    if len(ends := re.split(between, word)) == 1:
        ends = re.split(r"(?<=[./ ]\d{4})-(?!\d\d-\d\d$)|(?<=\d{4}-\d\d-\d\d)-", word)
    start, end = parse_date(ends[0]), parse_date(ends[-1])
    if len(ends) > 2 or not 0 <= (end - start).days <= LONGEST_RANGE:
        raise CellError
    return Days(dates=frozenset(start + dt.timedelta(n) for n in range((end - start).days + 1)))
