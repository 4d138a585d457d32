"""Turns a stored number into what its cell shows: a number, a percentage, a date or a time.

A number format is reduced to its *kind*: "d" for a date, "h" for a time, "dh" for both, "%" for a
percentage, and "" for anything else.
"""

import datetime as dt
import re
from collections.abc import Iterable, Mapping

# The kinds of Excel's built-in formats, by id.
_BUILT_IN = {9: "%", 10: "%", 22: "dh"}
_BUILT_IN |= dict.fromkeys([*range(14, 18), *range(27, 32), 36, *range(50, 59)], "d")
_BUILT_IN |= dict.fromkeys([*range(18, 22), *range(32, 36), 45, 46, 47], "h")


def kind_of(code: str) -> str:
    """Returns the kind of a format code, such as "h" for `[h]:mm`."""
    code = re.sub(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general', "", code.lower().split(";")[0])
    time = "h" if re.search(r"[hs]|\[m", code) else ""
    date = "d" if re.search("[dy]", code) or ("m" in code and not time) else ""
    return date + time or ("%" if "%" in code else "")


def style_kinds(format_ids: Iterable[int], codes: Mapping[int, str]) -> dict[int, str]:
    """Returns each style's kind, by index, given its format's id and the workbook's own codes."""
    kinds = _BUILT_IN | {number: kind_of(code) for number, code in codes.items()}
    return {index: kinds.get(number, "") for index, number in enumerate(format_ids)}


def epoch(in_1904: bool) -> dt.datetime:
    """Returns the moment from which a workbook counts its dates."""
    return dt.datetime(1904, 1, 1) if in_1904 else dt.datetime(1899, 12, 30)


def as_shown(number: float, kind: str, start: dt.datetime) -> object:
    """Returns the value of a cell with that number and kind of format. `start` is the epoch.

    A small number under a date format stays a number: 6 was typed as 6, and is no day in 1900.
    """
    if kind in ("d", "h", "dh") and 10_000 < number < 2_900_000:
        return start + dt.timedelta(seconds=round(number * 86_400))
    if "h" in kind and abs(number) <= 10_000:
        return as_time(number)
    return as_number(number, percent=kind == "%")


def as_number(number: float, percent: bool = False) -> object:
    """Returns an int if the number is whole, and text such as "150%" for 100% or more."""
    if percent and number >= 1:
        return f"{number * 100:g}%"  # a bare 1.5 would be taken for 1.5%
    return int(number) if number.is_integer() and abs(number) < 1e15 else number


def as_time(days: float) -> dt.time | dt.timedelta:
    """Returns a time of day for less than a day, and otherwise a length of time."""
    span = dt.timedelta(seconds=round(days * 86_400))
    return (dt.datetime.min + span).time() if span.days == 0 else span
