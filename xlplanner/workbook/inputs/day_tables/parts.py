"""Puts together what several cells say of one person's day, such as a start and a finish."""

import datetime as dt
import re
from collections.abc import Sequence
from contextlib import suppress
from itertools import zip_longest
from typing import NamedTuple

from xlplanner.model import DAY, HOUR, words
from xlplanner.workbook.inputs import numbers, times
from xlplanner.workbook.inputs.day_tables.vocabulary import (
    OFF,
    RANGE,
    Role,
    is_away,
    is_number,
    role_of,
)
from xlplanner.workbook.inputs.declare import CellError
from xlplanner.workbook.inputs.names import plain, quoted, text
from xlplanner.workbook.inputs.table import Position

_CLOCK = re.compile(r"(?i)\d{1,2}([:.h]?\d\d)?(:\d\d)?( ?[ap]\.?m?\.?)?|0[.,]\d+|noon|midnight")


class Part(NamedTuple):
    """A filled cell, with the heading that says which part of the day's entry it is."""

    value: object
    at: Position
    heading: object = None


def is_clock(cell: object) -> bool:
    """Whether a cell could be a single time of day."""
    if isinstance(cell, dt.datetime):
        return cell.year <= 1904 or cell.time() != dt.time()
    return isinstance(cell, dt.time | dt.timedelta) or bool(_CLOCK.fullmatch(text(cell)))


def combined(parts: Sequence[Part], headings: int = 1) -> tuple[object, str]:
    """Returns a day's value, and the parts of the day that it is limited to, if any.

    `headings` is how many parts a day has room for. Raises CellError for a start with no end.
    """
    by_role: dict[Role | None, list[Part]] = {}
    for part in parts:
        role = role_of(part.heading)
        if role in (Role.START, Role.END) and not is_clock(part.value):
            role = Role.SHIFT  # "off" typed where the start would be
        by_role.setdefault(role if role and role is not Role.DATE else None, []).append(part)
    starts, ends = ([p.value for p in by_role.get(role, ())] for role in (Role.START, Role.END))
    plain_parts = by_role.get(None, [])
    clocks = [part for part in plain_parts if part.heading is None and is_clock(part.value)]
    if len(clocks) > 1 and len({text(part.value) for part in clocks}) > 1:
        starts, ends = ([p.value for p in clocks[at : len(clocks) // 2 * 2 : 2]] for at in (0, 1))
        rest = (part for part in plain_parts if part not in clocks)
        plain_parts = [part for part in rest if plain(part.value) not in ("-", "to", "bis")]
    if len(starts) != len(ends) and Role.SHIFT not in by_role:
        lone = next(a or b for a, b in zip_longest(starts, ends) if a is None or b is None)
        lacks = "an end" if len(starts) > len(ends) else "a start"
        raise CellError(f"{quoted(lone)} needs {lacks} beside it. Type one, or clear it.")
    spans = [span(start, end) for start, end in zip(starts, ends, strict=False)]
    values: list[object] = [part.value for part in by_role.get(Role.SHIFT, ())]
    refused = []
    for part in plain_parts:
        ticked = numbers.tick(part.value) if part.heading is not None else None
        if part.heading is not None and (ticked is False or is_away(part.value)):
            refused.append(part)
        elif ticked or (part.heading is not None and is_number(part.value)):
            values.append(part.heading)
        else:
            values.append(part.value)
    if len(values) + len(spans) > 1:  # beside a shift, a bare figure is its hours
        values = [value for value in values if not is_number(value)] or values[: not spans]
    values = list(dict.fromkeys(values))
    doing = ", ".join(dict.fromkeys(text(p.value) for p in by_role.get(Role.ACTIVITY, ())))
    if not (values or spans):
        if refused:
            some = ", ".join(text(part.heading) for part in refused)
            return refused[0].value, some if len(refused) < headings else ""
        hours = [part.value for part in by_role.get(Role.HOURS, ()) if text(part.value) != "0"]
        return (hours[0] if hours else None), ""
    if len(values) == 1 and (not (spans or doing) or (is_away(values[0]) and not spans)):
        return values[0], ""
    is_headed = any(part.heading is not None for part in plain_parts)
    shifts = joined(values) if is_headed else _in_lines(values)
    return " ".join(filter(None, (shifts, ", ".join(dict.fromkeys(spans)), doing))), ""


def _in_lines(values: list[object]) -> str:
    """Returns cells that have no headings as one text: times first, then the words."""
    timed = [value for value in values if RANGE.match(text(value))]
    rest = [text(v) for v in values if v not in timed and plain(v) not in OFF]
    return " ".join(filter(None, (joined(timed), *rest))) or text(values[0] if values else None)


def span(start: object, end: object) -> str:
    """Returns a start and an end as a range. What was typed without a colon stays so."""
    ends = [_written(start), _written(end)]
    with suppress(CellError):
        first, last = map(times.parse_time, ends)
        if HOUR <= last < first < 13 * HOUR:  # 9:00 to 5:00
            ends = [typed.removeprefix("0") for typed in ends]
    return "-".join(ends)


def _written(cell: object) -> str:
    if isinstance(cell, dt.time | dt.timedelta | dt.datetime) or re.match(
        r"0[.,]\d+$|\d\d?:\d\d:\d\d$", text(cell)
    ):
        with suppress(CellError):
            return words.clock(times.parse_time(cell))
    return text(cell)


def joined(values: Sequence[object]) -> str:
    """Returns a day's duties as one text. Times that touch become one stretch."""
    texts = list(dict.fromkeys(map(text, values)))
    found = [RANGE.match(typed) for typed in texts]
    if len(texts) < 2 or not all(found):
        return " + ".join(texts)
    try:
        timed = sorted(
            (times.parse_range(match[0], 12 * HOUR), match.string[match.end() :].strip(), match)
            for match in {match[0]: match for match in found if match}.values()
        )
    except (CellError, TypeError):
        return " + ".join(texts)
    if len(timed) < len(texts):
        return " + ".join(texts)
    stretches: list[tuple[int, int, str, str]] = []
    for (start, end), _, match in timed:
        if stretches and (stretches[-1][1] - start) % DAY == 0:
            stretches[-1] = (stretches[-1][0], end, stretches[-1][2], match[2])
        else:
            stretches.append((start, end, match[1], match[2]))
    if len(stretches) > 1 and (stretches[-1][1] - stretches[0][0]) % DAY == 0:  # past midnight
        stretches = [*stretches[1:-1], (0, 0, stretches[-1][2], stretches[0][3])]
    doing = ", ".join(dict.fromkeys(rest for _, rest, _ in timed if rest))
    return f"{', '.join(f'{first}-{last}' for *_, first, last in stretches)} {doing}".rstrip()
