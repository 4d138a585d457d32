"""Reads a grid of people by days as Available, Unavailable and Leave requests."""

import datetime as dt
from collections.abc import Iterator
from itertools import islice

from xlplanner.model import DAY, Place, Request, RequestKind
from xlplanner.workbook.cells import address
from xlplanner.workbook.inputs import kinds, layout, numbers, times
from xlplanner.workbook.inputs.book import Book
from xlplanner.workbook.inputs.declare import CellType, Column, Sheet
from xlplanner.workbook.inputs.names import plain, quoted
from xlplanner.workbook.inputs.people import Team
from xlplanner.workbook.inputs.requests import absence_days
from xlplanner.workbook.inputs.rows import is_remark_row
from xlplanner.workbook.inputs.sheets import DAY as DAY_COLUMN
from xlplanner.workbook.inputs.sheets import NAME, REQUESTS
from xlplanner.workbook.inputs.table import Cells, Row, Table
from xlplanner.workbook.limits import MOST_ENTRIES

Answer = RequestKind | tuple[times.Window, ...]  # for the whole day, or the times when free

_ALL_DAY = {"all day", "any", "any time", "anytime", "available", "open", "all"}
_OFF = {"unavailable", "not available", "n/a", "na", "day off", "closed"}
_LEAVE = {"leave", "holiday", "vacation", "annual leave", "sick", "pto"}


def _answer(value: object) -> Answer:
    word = plain(value)
    ticked = numbers.tick(value)
    if ticked or word in _ALL_DAY:
        return RequestKind.AVAILABLE
    if ticked is False or word in _OFF:
        return RequestKind.UNAVAILABLE
    if word in _LEAVE:
        return RequestKind.LEAVE
    if word.startswith(("from ", "after ")) and "-" not in word and " to " not in word:
        return (times.window(times.parse_time(word.partition(" ")[2]), DAY),)
    if word.startswith(("until ", "till ", "before ")):
        return (times.window(0, times.parse_time(word.partition(" ")[2])),)
    return times.parse_ranges(value)


ANSWER = Column("Day", CellType("times", _answer, "times such as 9-17, or yes, off or leave"), "")
_WHO = Column("Name", kinds.WORDS, "")


def grid_header(book: Book, sheet: Sheet) -> tuple[int, int, Cells] | None:
    """Returns a grid's header row, column of names and days by column; None if it is no grid."""
    found = None
    best = (False, 1)
    for index, cells in islice(layout.filled_rows(book.grid(sheet)), layout.HEADER_WITHIN):
        named = {layout.headings(REQUESTS).find(cell): at for at, cell in cells.items()}
        name_at = named.get(REQUESTS.column("Name"))
        if name_at is not None and REQUESTS.column("Day") in named:
            return None
        days = {at: cell for at, cell in cells.items() if at and book.reads(DAY_COLUMN, cell)}
        score = (name_at is not None, len(set(days.values())))
        if found and index == found[0] + 1 and _is_dated(days):
            return index, found[1], days  # dates right beneath their weekdays
        if days and score > best and (not found or name_at is not None or min(cells) in days):
            beside = min(min(cells), min(days) - 1)
            found = (index, beside if name_at is None else name_at, days)
            best = score
    return found


def _is_dated(days: Cells) -> bool:
    """Whether cells hold a run of dates, and not ranges of time that Excel has made dates of."""
    dates = [cell.toordinal() for cell in days.values() if isinstance(cell, dt.date)]
    return len(dates) > 2 and dates == list(range(dates[0], dates[0] + len(days)))


def read_grid(book: Book, sheet: Sheet, team: Team) -> list[Request]:
    """Returns the requests on a sheet that is a grid of people by days."""
    grid = book.grid(sheet)
    title = book.title(sheet)
    if not (found := grid_header(book, sheet)):
        return []
    header, name_at, heads = found
    table = Table(sheet, title, header, {NAME.name: name_at})
    body = [r for r in layout.data_rows(grid, header) if not is_remark_row(book, table, *r)]
    for at, cell in next(layout.filled_rows(grid, header))[1].items():
        # Under a heading that is no day, answers show that one was meant.
        is_spare = at not in heads and at != name_at and not layout.is_remark(cell)
        if is_spare and any(at in cells and book.reads(ANSWER, cells[at]) for _, cells in body):
            book.read(Row(table, header, cells={"Day": (header, at)}), DAY_COLUMN, cell)
    columns = _columns_by_day(book, heads)
    if (size := len(columns) * len(body)) > MOST_ENTRIES:
        book.refuse(table.place(), f"Day by day there are {size:,} requests", MOST_ENTRIES)
    _check_marks(book, title, [(i, at, c[at]) for i, c in body for at in heads if at in c])
    requests: list[Request] = []
    for index, cells in body:
        row = Row(table, index, cells={address(header, at): (index, at) for at in heads})
        if name_at not in cells:
            if cells.keys() & heads.keys():
                book.error(row.place("Name"), "Name is blank. Type a name from Staff.", "blank")
            continue
        row.values["Name"] = book.read(row, _WHO, cells[name_at])
        answers = {at: _read(book, table, index, at, cells[at]) for at in heads if at in cells}
        if row.ok and None not in answers.values():
            for person in team.who(row, "Name") or ():
                requests.extend(_requests(book, row, person, columns, answers))
    return requests


def _read(book: Book, table: Table, index: int, at: int, cell: object) -> Answer | None:
    row = Row(table, index, cells={"Availability": (index, at)})
    answer: Answer | None = book.read(row, ANSWER, cell, "Availability")
    return answer


def _columns_by_day(book: Book, heads: Cells) -> dict[int, list[int]]:
    """Returns the columns that apply to each day, the most specific first."""
    span = absence_days(book.calendar)
    columns: dict[int, list[int]] = {day: [] for day in span}
    days = {at: book.parse(kinds.DAYS, cell) for at, cell in heads.items()}
    for at in sorted(
        days, key=lambda at: (len(days[at].in_week(book.calendar)), not days[at].is_dates)
    ):
        for day in book.days(days[at], span):
            columns[day].append(at)
    return columns


def _check_marks(book: Book, title: str, cells: list[tuple[int, int, object]]) -> None:
    """Notes that "x" is read as available, or reports it as ambiguous beside other ticks."""
    crosses = [Place(title, address(i, at)) for i, at, cell in cells if cell in ("x", "X")]
    said = {cell: book.parse(ANSWER.type, cell) for _, _, cell in cells if cell not in ("x", "X")}
    ticks = [cell for cell, answer in said.items() if answer is RequestKind.AVAILABLE]
    if crosses and RequestKind.UNAVAILABLE not in said.values():
        if ticks:
            message = f'Beside {quoted(ticks[0])}, "x" could mean available or not.'
            book.error(crosses[0], f"{message} Type yes or off in place of each x.", "cell")
        else:
            book.note(crosses[0], '"x" was read as available all day. For a day off, type off.')


def _requests(
    book: Book,
    row: Row,
    person: str,
    columns: dict[int, list[int]],
    answers: dict[int, Answer | None],
) -> Iterator[Request]:
    """Yields one person's requests from their row.

    A blank is a day off, unless the row marks its days off or gives no times at all.
    """
    relevant = [answers[at] for found in columns.values() for at in found if at in answers]
    offers = any(a is RequestKind.AVAILABLE or isinstance(a, tuple) for a in relevant)
    marks_off = RequestKind.UNAVAILABLE in answers.values()
    for day, candidates in columns.items():
        at = next((at for at in candidates if at in answers), None)
        place = row.place("Name") if at is None else Place(row.table.title, address(row.index, at))
        answer = None if at is None else answers[at]
        if answer is None and offers and marks_off and candidates:
            answer = RequestKind.AVAILABLE
            book.note(place, f"{person}'s blank days were read as available all day.")
        if isinstance(answer, tuple):
            for start, end in answer:
                window = (day * DAY + start, day * DAY + end)
                yield Request(person, RequestKind.AVAILABLE, day, window, place=place)
        elif answer and not (offers and answer is RequestKind.UNAVAILABLE):
            # Beside offers a day off needs no request, which would cut short the night before.
            yield Request(person, answer, day, place=place)
