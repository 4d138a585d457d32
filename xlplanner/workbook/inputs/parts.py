"""Parses the times of a shift that may be split, such as 10-14, 17-22."""

from contextlib import suppress

from xlplanner.model import DAY, HOUR
from xlplanner.workbook.inputs.declare import CellError, CellType
from xlplanner.workbook.inputs.times import Window, _parts, parse_range, parse_time_or_range

HALF_DAY = 12 * HOUR


def parse_parts(value: object, longest: int = DAY) -> tuple[Window, ...]:
    """Returns a shift's parts in order, in minutes from the midnight before its start.

    A part may be on the 12-hour clock, as in 10-2, 5-10, or lie after midnight.
    """
    with suppress(CellError):
        return (parse_range(value, longest),)
    if len(items := _parts(value)) == 1:
        return (parse_range(value, longest),)
    found: list[Window] = []
    for item in items:
        start, end = parse_range(item, min(longest, HALF_DAY))
        if found and start < found[-1][1]:
            is_bare = HOUR <= start < HALF_DAY and end <= HALF_DAY and str(item)[0] != "0"
            later = HALF_DAY if is_bare and start + HALF_DAY >= found[-1][1] else DAY
            start, end = start + later, end + later
            if start < found[-1][1] or end > found[0][0] + DAY:
                raise CellError("has parts that overlap. Type them in order, as in 10-14, 17-22.")
        if found and start == found[-1][1]:
            start = found.pop()[0]
        found.append((start, end))
    if found[-1][1] > found[0][0] + DAY:
        raise CellError("is longer than a day. Type times such as 10-14, 17-22.")
    return tuple(found)


class Times(tuple[int, int | None]):
    """A start and an end, or just a start, with the parts that lie between them."""

    parts: tuple[Window, ...] = ()


def _parse_times(value: object) -> Times:
    try:
        return Times(parse_time_or_range(value))
    except CellError:
        if len(parts := parse_parts(value)) == 1 and len(_parts(value)) == 1:
            raise
    times = Times((parts[0][0], parts[-1][1]))
    times.parts = parts
    return times


TIMES = CellType("time or range", _parse_times, "09:00-17:00, or 10:00-14:00, 17:00-22:00", "@")
