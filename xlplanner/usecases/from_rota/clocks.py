"""Settles a rota's 12-hour times, such as 2-10, where no opening hours are known yet."""

import re
from collections.abc import Sequence
from contextlib import suppress

from xlplanner.model import DAY, HOUR, words
from xlplanner.workbook.inputs.afternoons import NOON, has_24_hours, readings
from xlplanner.workbook.inputs.day_tables.vocabulary import RANGE
from xlplanner.workbook.inputs.declare import CellError
from xlplanner.workbook.inputs.names import text
from xlplanner.workbook.inputs.parts import parse_parts
from xlplanner.workbook.inputs.times import Window

_TO_CLOSE = re.compile(r"(?i)(?<=\d)([ap]m?)? ?(?:-|to) ?(close|cl|c|finish|f|end|late)\b")
_FROM_OPEN = re.compile(r"(?i)\b(open|op) ?(?:-|to) ?(?=\d)")


class Clocks:
    """Reads each range by the company that it keeps."""

    def __init__(self, cells: Sequence[str]) -> None:
        ranges = {found[0]: readings(found) for cell in cells for found in RANGE.finditer(cell)}
        self.is_24_hour = has_24_hours(cells)
        unsure = {typed: both for typed, both in ranges.items() if both}
        self.meant = {typed: self._likelier(both) for typed, both in unsure.items()}
        for typed, both in unsure.items():
            others = [times for other, times in self.meant.items() if other != typed]
            if _completes_the_day(both[1], others) or _is_evening(both[1], others):
                self.meant[typed] = both[1]
        self.moved = {typed for typed, times in self.meant.items() if times != unsure[typed][0]}
        known = [part for typed in ranges for part in self._parts(typed)]
        self.opens = min((start for start, _ in known), default=8 * HOUR)
        self.closes = max((end for _, end in known), default=22 * HOUR)

    def _likelier(self, both: list[Window]) -> Window:
        """Hardly anyone starts before six, unless the rota is on the 24-hour clock."""
        start, end = both[0]
        return both[
            start < 6 * HOUR and not (self.is_24_hour and start >= 4 * HOUR and end <= NOON)
        ]

    def _parts(self, typed: str) -> tuple[Window, ...]:
        found = [match[0] for match in RANGE.finditer(typed)]
        settled = (words.times(*self.meant[r]) if r in self.meant else r for r in found[:1])
        with suppress(CellError):
            return parse_parts(", ".join([*settled, *found[1:]]), NOON) if found else ()
        return ()

    def is_guessed(self, typed: str) -> bool:
        """Whether a cell's times were put after noon, or filled in for "close" or "open"."""
        found = RANGE.search(typed)
        is_open = _TO_CLOSE.search(typed) or _FROM_OPEN.search(typed)
        return bool(is_open or (found and found[0] in self.moved))

    def split(self, typed: str) -> tuple[tuple[Window, ...], str]:
        """Returns a cell's times, and the words that are left."""
        if (found := _TO_CLOSE.search(typed)) and (
            hour := re.search(r"[\d:.]+$", typed[: found.start()])
        ):
            half = found[1] or "pm" * bool(re.match(r"[1-7](\D|$)", hour[0]))
            typed = (
                f"{typed[: found.start()]}{half}-{words.clock(self.closes)}{typed[found.end() :]}"
            )
        if (found := _FROM_OPEN.search(typed)) and (
            hour := re.match(r"[\d:.]+", typed[found.end() :])
        ):
            rest = typed[found.end() + hour.end() :]
            half = "pm" * bool(
                re.match(r"[1-7](\D|$)", hour[0]) and not re.match("(?i) ?[ap]", rest)
            )
            typed = f"{typed[: found.start()]}{words.clock(self.opens)}-{hour[0]}{half}{rest}"
        if not (parts := self._parts(typed)):
            return (), text(typed)
        return parts, text(re.sub(r"[()\[\]]", " ", RANGE.sub(" ", typed))).strip(" ,;:&/-")


def _completes_the_day(times: Window, others: list[Window]) -> bool:
    """Whether a range runs from the day's last end to its first start, as 10-6 does after 2-10."""
    if not others:
        return False
    first, last = min(start for start, _ in others), max(end for _, end in others)
    return len(others) < 4 and times == (last, first + DAY)


def _is_evening(times: Window, others: list[Window]) -> bool:
    """Whether a range such as 6-11 is an evening, at a place where nobody else starts early."""
    starts = [start for start, end in others if end - start > 6 * HOUR or start >= 8 * HOUR]
    is_short = (
        18 * HOUR <= times[0] < 20 * HOUR
        and times[1] <= DAY + HOUR
        and times[1] - times[0] <= 6 * HOUR
    )
    return is_short and bool(starts) and min(starts) >= 9 * HOUR
