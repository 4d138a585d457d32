"""Settles times on the 12-hour clock, such as 2-10, by the hours at which there is work."""

import re
from collections.abc import Iterable, Sequence

from xlplanner.model import DAY, HOUR, Problem, Request, words
from xlplanner.workbook.inputs.book import Book
from xlplanner.workbook.inputs.day_tables.vocabulary import RANGE
from xlplanner.workbook.inputs.declare import CellError
from xlplanner.workbook.inputs.times import Window

NOON = 12 * HOUR
_BARE = re.compile(r"([1-9]|1[0-2])(?:[:.]([0-5]\d))?")
_LONE = re.compile(r"(?i)(from|after|until|till|before) ([1-9]|1[01])(?:[:.]([0-5]\d))?")


def readings(found: re.Match[str]) -> list[Window]:
    """Returns a range as typed and twelve hours on; nothing if it can be read in only one way."""
    start, end = (_BARE.fullmatch(typed) for typed in found.groups())
    if not (start and end) or all(len(typed) == 5 for typed in found.groups()):
        return []
    first, last = (int(time[1]) * HOUR + int(time[2] or 0) for time in (start, end))
    if first == last and start[2]:  # 8:00-8:00 is round the clock
        return []
    length = (last - first) % NOON or NOON
    return [(minute, minute + length) for minute in (first, (first + NOON) % DAY)]


def has_24_hours(cells: Iterable[object]) -> bool:
    """Whether any cell has a time such as 17:00 or 06:00, which the 12-hour clock lacks."""
    ends = (
        end for cell in cells if isinstance(cell, str) for f in RANGE.findall(cell) for end in f
    )
    return any(re.fullmatch(r"(0\d|1[3-9]|2[0-4])([:.h]?\d\d)?", end) for end in ends)


class Afternoons:
    """Rewrites a sheet's times on the 24-hour clock, for one plan."""

    def __init__(self, problem: Problem, cells: Iterable[object], are_shifts: bool = False) -> None:
        """Unless `are_shifts`, times may well reach outside the opening hours."""
        self.problem = problem
        self.are_shifts = are_shifts
        self.is_24_hour = has_24_hours(cells)
        self.mornings: dict[str, None] = {}  # ranges such as 9-12 that fit the evening too
        self.moved: dict[str, str] = {}  # each range that was in doubt, and how it was read

    def settled(self, cell: object, day: int) -> object:
        """Returns a cell with its times settled. Raises CellError if two readings both fit."""
        if not isinstance(cell, str) or has_24_hours([cell]):
            return cell
        if lone := _LONE.fullmatch(cell.strip()):
            minute = int(lone[2]) * HOUR + int(lone[3] or 0)
            inside = [m for m in (minute, minute + NOON) if self.share((m - 1, m + 1), day) == 1]
            if inside[1:] and not self.is_24_hour:
                raise CellError(_either(map(words.clock, inside)))
            if inside[:1] == [minute + NOON]:
                return self.moved.setdefault(cell, f"{lone[1]} {words.clock(inside[0])}")
        reached = 0

        def settle(found: re.Match[str]) -> str:
            nonlocal reached
            both = readings(found)
            later = [times for times in both if times[0] >= reached] or both
            chosen = min(later, default=None) if reached or not both else self._chosen(both, day)
            if not chosen:
                return found[0]
            reached = chosen[1]
            if chosen != both[0]:
                self.moved[found[0]] = words.times(*chosen)
            return words.times(*chosen)

        return RANGE.sub(settle, cell)

    def _chosen(self, both: Sequence[Window], day: int) -> Window | None:
        """Returns the reading that fits the day's hours, or else that fits them better."""
        shares = [self.share(times, day) for times in both]
        if not any(shares):  # it is closed that day
            shares = [max(self.share(times, other) for other in range(7)) for times in both]
        if not any(shares):
            return None
        if min(shares) == 1 and not (self.is_24_hour and both[0][1] < NOON + HOUR):
            if both[0][0] < 5 * HOUR or both[0][1] >= NOON + HOUR:
                raise CellError(_either(words.times(*times) for times in both))
            self.mornings[words.times(*both[0])] = None  # as format 1 reads it, so no error
        if not self.are_shifts and both[0][0] >= 7 * HOUR and 0 < shares[0] < shares[1]:
            self.moved[words.times(*both[0])] = "typed"  # 8-10, where it opens at nine
            return both[0]
        return both[shares.index(max(shares))]

    def share(self, times: Window, day: int) -> float:
        """Returns 1 if some times are wholly open or hold a named shift, or else how much is."""
        problem, (start, end) = self.problem, times
        calendar = problem.calendar
        if parts := [part for named in problem.shift_types for part in named.parts]:
            if end - start == 2:  # a moment
                return any(a <= start + n and end + n <= b for a, b in parts for n in (0, DAY))
            return max(max(min(end, b) - max(start, a), 0) / max(b - a, 1) for a, b in parts)
        if problem.demand is None:
            return 0
        if not 0 <= day < calendar.days:
            day = min(day % 7, calendar.days - 1)
        first = (day * DAY + start) // calendar.interval
        slots = range(first, -(-(day * DAY + end) // calendar.interval))
        return float(problem.demand.open.take(slots, mode="wrap").mean())

    @property
    def said(self) -> str:
        """Sentences on the times that were in doubt; empty if none were."""
        moved = words.listed(f'"{typed}" as {meant}' for typed, meant in self.moved.items())
        read = f"Going by the hours of work, these were read: {moved}." * bool(moved)
        asked = f"Is the morning meant by {words.listed(self.mornings)}? It was read so. "
        asked += "For the evening, type the 24-hour clock."
        return " ".join(filter(None, (read, asked * bool(self.mornings))))


def _either(options: Iterable[str]) -> str:
    either = words.listed(options, "or")
    return f"could be {either}, as there is work at both. Type it with the 24-hour clock."


def note_closed(book: Book, problem: Problem, requests: Iterable[Request]) -> None:
    """Notes each request for the small hours that would fit the hours of work only after noon."""
    hours = Afternoons(problem, ())
    for request in (request for request in requests if request.window):
        start, end = (minute - request.day * DAY for minute in request.window or ())
        if HOUR <= start < 7 * HOUR and end <= NOON:
            later = start + NOON, end + NOON
            if hours.share((start, end), request.day) < 1 == hours.share(later, request.day):
                message = f"{words.times(start, end)} is not within the hours of work. If the"
                book.note(
                    request.place, f"{message} afternoon is meant, type {words.times(*later)}."
                )
