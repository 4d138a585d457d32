"""Parses the cells that only Rules has: Per, and the words of Shift that tell a shift by times."""

import re

from xlplanner.model.calendar import DAY, HOUR
from xlplanner.model.rules import Per, Span, TimeTest, Timing
from xlplanner.workbook.inputs import times
from xlplanner.workbook.inputs.declare import CellError
from xlplanner.workbook.inputs.names import plain
from xlplanner.workbook.limits import LONGEST_WINDOW

NEXT_MORNING = 5 * HOUR  # an end before this time of day is on the day after the shift's own

_PLAIN = {
    "period": Per(), "whole period": Per(), "day": Per(Span.DAY), "daily": Per(Span.DAY),
    "1 day": Per(Span.DAY), "week": Per(Span.WEEK), "weekly": Per(Span.WEEK),
    "month": Per(Span.MONTH), "monthly": Per(Span.MONTH), "calendar month": Per(Span.MONTH),
    "1 month": Per(Span.MONTH),
}  # fmt: skip
_NUMBERS = ("one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")
_TIMINGS = {
    Timing.OPENING: "opening|opens?",
    Timing.CLOSING: "closing|closes?",
    Timing.NIGHT: "nights?",
    Timing.STARTS_BEFORE: "start(?:s|ing)? before",
    Timing.STARTS_AFTER: "start(?:s|ing)? after",
    Timing.ENDS_BEFORE: "(?:end(?:s|ing)?|finish(?:es|ing)?) before",
    Timing.ENDS_AFTER: "(?:end(?:s|ing)?|finish(?:es|ing)?) after",
    Timing.TOUCHES: "touch(?:es|ing)?|overlaps",
    Timing.LONGER_THAN: "longer than",
    Timing.SHORTER_THAN: "shorter than",
}
BARE_TIMINGS = (Timing.OPENING, Timing.CLOSING, Timing.NIGHT)
LENGTHS = (Timing.LONGER_THAN, Timing.SHORTER_THAN)


def parse_per(value: object) -> Per:
    """Returns the windows that a Per cell means. Raises CellError."""
    word = re.sub(r"^((per|an?|each|every|in|the) )+", "", plain(value).replace("-", " "))
    word = re.sub(r"fortnight(ly)?", "2 weeks", word)
    for number, name in enumerate(_NUMBERS, 1):
        word = re.sub(rf"\b{name}\b", str(number), word)
    if word in _PLAIN:
        return _PLAIN[word]
    if found := re.fullmatch(r"week(?:ly)?[ ,(]+(?:on )?averaged? over (\d+) ?weeks?\)?", word):
        per = Per(Span.AVERAGE, int(found[1]))
    elif found := re.fullmatch(r"(?:(?:any|rolling) )+(\d*) ?(day|week)s?", word):
        if not found[1] and word.endswith("s"):
            raise CellError(f'does not say how many. Type it like "any 3 {found[2]}s".')
        per = Per(Span.ANY_DAYS, int(found[1] or 1) * (7 if found[2] == "week" else 1))
    elif found := re.fullmatch(r"(\d+) ?week(?:s|ly)?", word):
        per = Per(Span.WEEKS, int(found[1]))
    elif found := re.fullmatch(r"(\d+) ?days", word):
        weeks, rest = divmod(int(found[1]), 7)
        blocks = "" if rest else f', or "{weeks} week{"s" * (weeks != 1)}" for fixed blocks'
        raise CellError(f'does not say which days. Type "any {found[1]} days"{blocks}.')
    else:
        raise CellError
    if not 0 < days_in(per) <= LONGEST_WINDOW:
        raise CellError(
            f"is too long or too short. Type from 1 day to {LONGEST_WINDOW // 7} weeks."
        )
    return per


def days_in(per: Per) -> int:
    """The days in each window; 0 for the period or a month, whose lengths vary."""
    if per.span in (Span.PERIOD, Span.MONTH):
        return 0
    return per.number * (1 if per.span in (Span.DAY, Span.ANY_DAYS) else 7)


def parse_time_test(value: object) -> TimeTest | None:
    """Returns the test in words such as "ends after 21:00"; None if they are not of that sort.

    Raises CellError if they are, but their time cannot be read.
    """
    word = plain(value)
    for timing, pattern in _TIMINGS.items():
        if timing in BARE_TIMINGS:
            if re.fullmatch(f"(?:{pattern})(?: shifts?)?", word):
                return TimeTest(timing)
        elif found := re.fullmatch(rf"(?:{pattern})(?![a-z]) ?(.*)", word):
            try:
                return _with_time(timing, found[1])
            except CellError as error:
                time = (
                    "10" if timing in LENGTHS else "21:00" + "-06:00" * (timing is Timing.TOUCHES)
                )
                usual = f'cannot be used. Type it like "{timing} {time}".'
                raise CellError(str(error) or usual) from None
    return None


def _with_time(timing: Timing, word: str) -> TimeTest:
    if timing is Timing.TOUCHES:
        return TimeTest(timing, *times.parse_time_or_window(word))
    if timing in LENGTHS:
        if not 0 <= (minutes := times.parse_hours(word)) <= DAY:
            raise CellError
        return TimeTest(timing, minutes)
    minutes = times.parse_time(word)
    is_end = timing in (Timing.ENDS_BEFORE, Timing.ENDS_AFTER)
    return TimeTest(timing, minutes + DAY * (is_end and minutes < NEXT_MORNING))
