"""Finds the days in what staff write, such as "Mon 1 Mar Early", where a date may lack its year."""

import datetime as dt
import re
from contextlib import suppress
from functools import reduce
from operator import or_

from xlplanner.model import Place, words
from xlplanner.workbook.inputs import dates, kinds
from xlplanner.workbook.inputs.book import Book
from xlplanner.workbook.inputs.dates import Days
from xlplanner.workbook.inputs.declare import CellError
from xlplanner.workbook.inputs.names import plain, quoted

# Among other words, a short form of a weekday counts only in English: "die" and "man" are words.
_WEEKDAY = "(?:{}|mon|tues?|weds?|thu|thurs?|fri|sat|sun)s?".format(
    "|".join(plain(" ".join(dates.WEEKDAY_NAMES.values())).split())
)
_MONTH = rf"(?:{'|'.join(dates._MONTHS)})\b"
_NTH = r"\d\d?(?:st|nd|rd|th)"
_NUMBER = r"\d\d?(?:st|nd|rd|th|er)?"
_YEAR = r"(?:\.?,? (?:19|20)\d\d(?![-\d]))?"
_TO = r"(?: ?- ?| (?:to|until|till|through) )"
_DATE = (
    rf"(?:{_WEEKDAY}[.,]* )?(?:{_NUMBER}\.?(?: of| de)?[ -]?{_MONTH}{_YEAR}"
    rf"|{_MONTH}\.? {_NUMBER}(?![\d:]| ?[ap]m){_YEAR}|\d{{4}}[-/]\d\d?[-/]\d\d?"
    rf"|\d\d?\.\d\d?\.\d{{2,4}}|\d\d?-\d\d?-\d{{4}}|(?<![-:])\d\d?/\d\d?(?:/\d{{2,4}})?(?![:\d]))"
    rf"|{_WEEKDAY}[.,]* (?:the )?{_NTH}"
)
DAYS = re.compile(
    rf"(?<![\w:/])(?:(?P<first>{_DATE})(?:{_TO}(?P<last>{_DATE}|{_NUMBER}(?![\d:]| ?[ap]m)))?"
    rf"|(?P<number>{_NUMBER}){_TO}(?P<dated>{_NUMBER}\.? {_MONTH}{_YEAR})"
    rf"|(?:every )?{_WEEKDAY}(?:{_TO}{_WEEKDAY})?|weekends?|weekdays|every day)(?!\w)"
)


def days_in(book: Book, value: object, place: Place | None) -> tuple[Days | None, str]:
    """Returns the days that a cell mentions, if any, and the rest of its text in plain form.

    A guess is noted at `place`, if there is one. Raises CellError for a date that cannot be.
    """
    word = plain(value)
    if isinstance(whole := book.parse(kinds.DAYS, value), Days):
        return whole, ""
    found = [_days(book, match, place) for match in DAYS.finditer(word)]
    rest = " ".join(DAYS.sub(" ", word).split()).strip(" ,.:;-")
    return (reduce(or_, found) if found else None), rest


def _days(book: Book, match: re.Match[str], place: Place | None) -> Days:
    first, last = match["first"], match["last"] or match["first"]
    if match["number"]:  # 22-24 March
        first, last = re.sub(_NUMBER, match["number"], match["dated"], count=1), match["dated"]
    elif not first:
        return dates.parse_days(match[0])
    elif re.fullmatch(_NUMBER, last):  # March 22-24
        last = re.sub(_NUMBER, last, re.sub(rf"^{_WEEKDAY}[.,]* ", "", first), count=1)
    runs = set()
    fault = CellError()
    shown = dates.day_first([first, last]) if book.date_order is None else book.date_order
    for day_first in (True, False) if shown is None else (shown,):
        try:
            start, end = _date(book, first, day_first), _date(book, last, day_first)
        except CellError as error:
            fault = error
            continue
        if 0 <= (end - start).days <= dates.LONGEST_RANGE:
            runs.add((_distance(book, start, end), start, end))
    if not runs:
        raise fault
    (distance, start, end), *others = sorted(runs)
    if others and not others[0][0]:
        either = f"{words.day_name(start)} or {words.day_name(others[0][1])}"
        raise CellError(f"could mean {either}. Give Date order on Settings.")
    if place and others and not distance:
        message = f"{quoted(first)} was read as {words.day_name(start)}, which is in the period."
        book.note(place, message)
    days = Days(dates=frozenset(start + dt.timedelta(n) for n in range((end - start).days + 1)))
    book.count_dates(days, match[0])
    return days


def _date(book: Book, word: str, day_first: bool) -> dt.date:
    """Returns a date. One that lacks its year, or its month too, is the nearest to the period."""
    named = re.match(rf"({_WEEKDAY})[.,]* (?:the )?", word)
    word = word[named.end() :] if named else word
    weekday = dates.parse_weekday(named[1]) if named else None
    calendar = book.calendar
    if re.fullmatch(_NTH, word):
        around = map(calendar.date, range(-90, calendar.days + 90))
        found = [d for d in around if (d.day, d.weekday()) == (int(word[:-2]), weekday)]
    elif re.search(r"\d{4}|[/.]\d+[/.]\d", word):
        found = [dates.parse_date(dates.in_order(word, day_first))]
    else:
        found = []
        for year in range(calendar.start.year - 1, calendar.date(calendar.days).year + 2):
            with suppress(CellError):
                whole = f"{word}{'/' if '/' in word else ' '}{year}"
                found.append(dates.parse_date(dates.in_order(whole, day_first)))
    if not found:
        raise CellError("is not in the calendar. Type a date such as 2027-03-01.")
    date = min(found, key=lambda date: _distance(book, date, date))
    if weekday not in (None, date.weekday()):
        raise CellError(f"is a {words.WEEKDAYS[date.weekday()]}. Correct the weekday or the date.")
    return date


def _distance(book: Book, start: dt.date, end: dt.date) -> int:
    """Returns the days between a run of dates and the period; 0 if they overlap."""
    calendar = book.calendar
    return max(calendar.day(start) - calendar.days + 1, -calendar.day(end), 0)
