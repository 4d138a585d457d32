"""Finds which week or month each block of a table is for."""

import datetime as dt
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from xlplanner.workbook.inputs import layout
from xlplanner.workbook.inputs.day_tables.blocks import Block
from xlplanner.workbook.inputs.day_tables.found import DayTable, Known, Said
from xlplanner.workbook.inputs.day_tables.headers import Header
from xlplanner.workbook.inputs.day_tables.headings import Caption, caption, heading, is_month
from xlplanner.workbook.inputs.names import key, text
from xlplanner.workbook.inputs.table import Body

_WEEK = re.compile(r"(weeks?|wk|w/?[cbe]|kw|woche|semaine)(?![a-z])")


def by_period(header: Header, known: Known) -> Iterator[Header]:
    """Yields a header for each week or month, where one header serves several down the side."""
    readings = [reading for day in header.days for reading in day.heading.readings]
    is_numbered = any(reading.day for reading in readings)
    sides = sorted({at for _, cells in header.body[:3] for at in cells if at < header.first})
    for column in () if any(r.day and r.month for r in readings) else sides:
        marks = (_months if is_numbered else _weeks)(header, column, known)
        if not marks:
            continue
        periods: dict[str, Body] = {}
        words = next(iter(marks.values()))
        for index, cells in header.body:
            words = marks.get(index, words)
            rest = {at: cell for at, cell in cells.items() if at != column or index not in marks}
            if index not in marks or len(set(cells.values())) > 1:  # more than a section heading
                periods.setdefault(words, []).append((index, rest))
        for number, (words, body) in enumerate(periods.items()):
            above: Body = [*header.above * (not number), (0, {0: words})]
            yield replace(header, above=above, body=body, days=[replace(d) for d in header.days])
        return
    yield header


def _weeks(header: Header, column: int, known: Known) -> dict[int, str]:
    """Returns a title for each row that starts a week in a column, by date or by number."""
    over = [cell for cell in header.over(column) if _WEEK.match(key(cell))]
    given = {index: cells[column] for index, cells in header.body if column in cells}
    marks = {index: text(cell) for index, cell in given.items() if _WEEK.match(key(cell))}
    marks = {index: words for index, words in marks.items() if any(map(str.isdigit, words))}
    if marks:
        return marks
    heads = {index: head for index, c in given.items() if (head := heading(c, known.day_first))}
    dates = sorted({date for head in heads.values() if (date := head.readings[0].date)})
    # Dates a week apart need no heading. Others may be the days on which people joined.
    is_weekly = len(dates) > 1 and all((b - a).days == 7 for a, b in pairwise(dates))
    if not (over or is_weekly) or 2 * len(heads) <= len(given):
        return {}
    before = {True: "week", False: f"week {text(over[0]) if over else ''} :"}
    return {index: f"{before[head.is_weak]} {text(given[index])}" for index, head in heads.items()}


def _months(header: Header, column: int, known: Known) -> dict[int, str]:
    """Returns a title for each row that starts a month in a column. April may be a person."""
    given = {index: cells[column] for index, cells in header.body if column in cells}
    is_headed = any(key(cell) in ("month", "monat", "mois") for cell in header.over(column))
    marks = {
        index: text(cell)
        for index, cell in given.items()
        if (said := caption([cell], known.day_first)) and said.readings[0].month
        if (is_headed or (said.readings[0].year and is_month(cell))) and not known.person(cell)
    }
    is_first = bool(marks) and min(marks) == header.body[0][0]
    return marks if is_first else {}


def whole_weeks(block: Block, table: DayTable) -> None:
    """Gives each date its seven days, where they are a week apart and headed Week commencing."""
    corner = [
        c for _, cells in block.header.rows for at, c in cells.items() if at < block.header.first
    ]
    dates = [when for _, when in block.days if isinstance(when, dt.date)]
    is_weekly = len(dates) == len(block.days) > 1 and all(
        (b - a).days == 7 for a, b in pairwise(dates)
    )
    is_by_day = any(heading(block.label(cells)) for _, cells in block.body[:7])  # Mon, Tue
    if (
        is_weekly
        and not is_by_day
        and (said := next((key(c) for c in corner if _WEEK.match(key(c))), None))
    ):
        steps = range(-6, 1) if re.search(r"ending|w/?e\b", said) else range(7)
        pairs = zip(block.days, dates, strict=True)
        block.days = [(day, date + dt.timedelta(n)) for (day, _), date in pairs for n in steps]
        table.guesses.append(Said(None, "Each date was read as a whole week."))


def are_later(headers: list[Header]) -> Iterator[bool]:
    """Yields whether each block is for later days than the last, and not for other people."""
    seen: set[str] = set()
    for number, header in enumerate(headers):
        labels = {
            key(cell)
            for _, cells in header.body
            if max(cells) >= header.first
            for at, cell in cells.items()
            if at < header.first and not layout.is_remark(cell)
        }
        titles = [key(c) for _, cells in header.above[-1:] for c in cells.values()]
        is_week = any(map(_WEEK.match, titles)) and header.above != headers[number - 1].above
        is_later = number > 0 and (is_week or 2 * len(labels & seen) >= min(len(labels), len(seen)))
        seen = labels if is_later else seen | labels
        yield is_later


def captions(header: Header, known: Known, is_turned: bool) -> list[Caption]:
    """Returns what the titles say of a header's dates, the nearest first."""
    days = {at for day in header.days for at in day.columns}
    lines = [
        [cell for at, cell in cells.items() if at not in days or is_month(cell)]
        for _, cells in header.rows
    ]
    lines += [list(cells.values()) for _, cells in header.above[: -layout.HEADER_WITHIN : -1]]
    if is_turned:  # the titles now stand beside the names
        for column in range(min(header.first, layout.HEADER_WITHIN) - 1, -1, -1):
            cells = [c[column] for _, c in header.rows + header.body if column in c]
            if len(set(map(text, cells))) < 3 or any(text(c)[-4:].isdigit() for c in cells):
                lines.append([cell for cell in cells if not known.staff.find(cell)])
    return [found for line in lines if (found := caption(line, known.day_first))]
