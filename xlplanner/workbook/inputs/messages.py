"""Reads the lines that staff send from the request page, as they land when pasted into a sheet.

    Roster requests: 2 from Ada Lee for 15 Mar 2027 to 28 Mar 2027, written 2 Mar 2027 14:05.
    Request from Ada Lee: Leave from Mon 22 Mar 2027 to Wed 24 Mar 2027.
    Request from Ada Lee: Prefer off (Late) on Fri 26 Mar 2027.

templates/report/requests.js writes them. Each is a whole sentence, so that it can be found after
an app has wrapped, joined, quoted or prefixed the lines. Its dates come last, so that a line that
is cut short cannot mean something else.
"""

import datetime as dt
import re
from bisect import bisect_right
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import accumulate, groupby, pairwise
from typing import NamedTuple

from xlplanner.model import Place, words
from xlplanner.workbook.cells import address
from xlplanner.workbook.inputs import dates, layout, times
from xlplanner.workbook.inputs.book import Book
from xlplanner.workbook.inputs.days_in_text import days_in
from xlplanner.workbook.inputs.declare import CellError, Sheet
from xlplanner.workbook.inputs.names import LONGEST_NAME, Names, key, quoted, text
from xlplanner.workbook.inputs.requests import empty_list, row_at
from xlplanner.workbook.inputs.sheets import REQUESTS
from xlplanner.workbook.inputs.table import Cells, Position, Row, Table


def _pattern(source: str) -> re.Pattern[str]:
    """Compiles a pattern in which any space may have become a line break."""
    return re.compile(source.replace(" ", r"\s"), re.IGNORECASE | re.DOTALL)


_NAME = rf"(?P<name>.{{1,{LONGEST_NAME}}}?)"
_DATE = r"\d\d? \w{3} \d{4}"
_START = _pattern(r"(?=Request from |Roster requests: \d+ from )")
_HEADING = _pattern(
    rf"Roster requests: (?P<count>\d{{1,5}}) from {_NAME} for (?P<period>{_DATE} to {_DATE}),? "
    rf"written (?P<date>{_DATE}) (?P<time>\d\d:\d\d)\.?"
)
_LINE = _pattern(
    rf"Request from {_NAME}: (?P<kind>[\w'’ ]{{1,30}}?) (?:\((?P<part>.{{1,{LONGEST_NAME}}}?)\) )?"
    r"(?P<joint>on|from) "
)
_DATES_WITHIN = 100  # characters
_BESIDE = ("Hours", "Weight")  # columns that the manager may fill in beside a pasted line


class _Pasted(NamedTuple):
    """The text of a row that is no row of the table, and the cells that it fills."""

    source: Position
    text: str
    columns: tuple[int, ...]
    beside: dict[str, tuple[int, object]]  # the column and the cell, for each of _BESIDE


@dataclass
class _Message:
    """One person's lines, under the heading that counts them."""

    name: str
    period: str
    written: dt.datetime
    count: int
    place: Place
    rows: list[Row] = field(default_factory=list)


def take_messages(book: Book, sheet: Sheet, shifts: Names) -> Table:
    """Returns the pasted lines as rows of Requests, and takes them out of the sheet's cells."""
    grid = book.grid(sheet)
    table = empty_list(book.title(sheet))
    header = layout.find_header(grid, REQUESTS)
    top = () if header is None else map(layout.headings(REQUESTS).find, grid[header])
    beside = {at: c.name for at, c in enumerate(top) if c and c.name in _BESIDE}
    rows = (
        None if index == header else _pasted(index, cells, beside)
        for index, cells in layout.filled_rows(grid)
    )
    found: list[_Message | Row] = []
    taken: dict[int, tuple[int, ...]] = {}
    for is_text, run in groupby(rows, bool):
        pasted = list(filter(None, run)) if is_text else []
        columns = {row.source[1] for row in pasted if re.search("(?i)request", row.text)}
        pasted = [row for row in pasted if row.source[1] in columns]
        if lines := _read_run(book, table, pasted, shifts):
            found += lines
            taken |= {row.source[0]: row.columns for row in pasted}
    if taken:
        book.remaining[sheet.name] = [
            [None if at in taken[index] else cell for at, cell in enumerate(row)]
            if index in taken
            else row
            for index, row in enumerate(grid)
        ]
    table.rows = _standing(book, found)
    return table


def _pasted(index: int, cells: Cells, beside: dict[int, str]) -> _Pasted | None:
    """Returns a row's loose text; None if it is all a row of the table."""
    first = min(cells)
    start = next((at for at, c in cells.items() if type(c) is str and _has_line(c)), None)
    if start is None and len(cells) > 1 and not str(cells[first]).endswith(":"):  # as in From:
        return None
    if start is None or sum(at < start for at in cells) < 2:
        start = first
    own = {at: cell for at, cell in cells.items() if at >= start}
    typed = {beside[at]: (at, cell) for at, cell in own.items() if at > start and at in beside}
    said = " ".join(
        cell if isinstance(cell, str) else text(cell)
        for at, cell in own.items()
        if at == start or at not in beside
    )
    lines = (text(line).lstrip("> ") for line in said.splitlines())  # e-mail quotes with >
    return _Pasted((index, start), "\n".join(filter(None, lines)), tuple(own), typed)


def _has_line(cell: str) -> bool:
    return "equest" in cell and bool(_START.search(text(cell)))


def _read_run(
    book: Book, table: Table, pasted: list[_Pasted], shifts: Names
) -> list[_Message | Row]:
    """Returns the headings and lines in a run of rows of text, and notes the rest."""
    whole = "\n".join(row.text for row in pasted)
    offsets = list(accumulate((len(row.text) + 1 for row in pasted), initial=0))
    found: list[_Message | Row] = []
    unread: list[str] = []
    for start, end in pairwise([0, *(m.start() for m in _START.finditer(whole)), len(whole)]):
        if not (piece := whole[start:end]):
            continue
        row = pasted[bisect_right(offsets, start) - 1]
        place = Place(table.title, address(*row.source))
        item, length = _heading(piece, place) or _line(book, table, row, piece, shifts) or (None, 0)
        found += [item] if item else []
        # What ends with a colon just before a line is an app's own "[2 Mar, 14:05] Ada:".
        rest = re.sub(r"(?m)^.*: ?\Z", "", piece[length:])
        unread += [quoted(line) for line in rest.splitlines() if re.search(r"\w", line)]
    if found and unread:
        message = f"Pasted with the requests, but not read: {words.listed(dict.fromkeys(unread))}."
        book.note(Place(table.title, address(*pasted[0].source)), message, "unread")
    return found


def _heading(piece: str, place: Place) -> tuple[_Message, int] | None:
    """Returns the heading with which some text begins, if it does, and its length."""
    if match := _HEADING.match(piece):
        with suppress(ValueError):
            date, time = dates.parse_date(match["date"]), dt.time.fromisoformat(match["time"])
            name, period = text(match["name"]), text(match["period"])
            written = dt.datetime.combine(date, time)
            return _Message(name, period, written, int(match["count"]), place), match.end()
    return None


def _line(
    book: Book, table: Table, pasted: _Pasted, piece: str, shifts: Names
) -> tuple[Row, int] | None:
    """Returns the request with which some text begins, if it does, and its length."""
    kinds = REQUESTS.column("Request")
    if not (match := _LINE.match(piece)) or not book.reads(kinds, text(match["kind"])):
        return None
    kind = book.parse(kinds.type, text(match["kind"]))
    row = row_at(table, pasted.source, Name=text(match["name"]), Request=kind)
    if part := text(match["part"]):
        row.values["Shift"] = part
        with suppress(CellError):
            if not shifts.find(part):
                row.values.update(Time=times.parse_range(part), Shift=None)
    for name, (at, cell) in pasted.beside.items():
        row.cells = (row.cells or {}) | {name: (row.index, at)}
        row.values[name] = book.read(row, REQUESTS.column(name), cell)
    why = ""
    for end in _ends(piece, match.end()):
        try:
            days, rest = days_in(book, text(piece[match.end() : end]), row.place("Day"))
        except CellError as error:
            why = why or str(error)
            continue
        if days and days.is_dates and not rest and (key(match["joint"]) == "on" or _is_run(days)):
            row.values["Day"] = days
            return row, end + 1
    why = why or "has no whole date. If the line was cut short, ask for it again."
    book.error(
        row.place("Day"),
        f"{match['name']}'s request {quoted(piece[match.start('kind') :])} {why}",
        "cell",
    )
    row.ok = False
    return row, len(piece)


def _is_run(days: dates.Days) -> bool:
    return len(days.dates) > 1


def _ends(piece: str, start: int) -> Iterator[int]:
    """Yields where a line's dates may end: at its full stop, or else at a break, the last first."""
    near = piece[: start + _DATES_WITHIN] + "\n" * (len(piece) <= start + _DATES_WITHIN)
    stop = re.compile(r"\.(?=[\W_])").search(near, start)
    if stop:
        yield stop.start()
    yield from (at for at in range(len(near) - 1, start, -1) if near[at] == "\n")


def _standing(book: Book, found: list[_Message | Row]) -> list[Row]:
    """Returns the rows that count. A message replaces its writer's earlier ones for a period."""
    rows = []
    latest: dict[str, _Message] = {}
    sent: dict[tuple[str, str], list[_Message]] = {}
    for item in found:
        if isinstance(item, _Message):
            latest[key(item.name)] = item
            sent.setdefault((key(item.name), key(item.period)), []).append(item)
        elif (above := latest.get(key(item["Name"]))) and len(above.rows) < above.count:
            above.rows.append(item)
        else:
            rows.append(item)
    for messages in sent.values():
        *earlier, last = sorted(messages, key=lambda message: message.written)
        rows += last.rows
        for message in earlier:
            if [row.values for row in message.rows] not in ([], [r.values for r in last.rows]):
                note = f"{last.name} wrote again for {last.period}, in {last.place.cell}."
                book.note(
                    message.place, f"{note} That message stands, and this one does not.", "replaced"
                )
        if len(last.rows) < last.count:
            asked = words.count(last.count, "request")
            note = f"{last.name} sent {asked}, with {len(last.rows)} here."
            book.note(last.place, f"{note} Unless you removed the rest, ask for them again.")
    return sorted(rows, key=lambda row: row.index)
