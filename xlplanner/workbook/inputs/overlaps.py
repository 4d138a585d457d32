"""Expands rows to the days and slots of the period. Where they overlap, the most specific wins."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from xlplanner.model import DAY, HOUR, words
from xlplanner.workbook.inputs.book import Book
from xlplanner.workbook.inputs.table import Row
from xlplanner.workbook.inputs.times import Window, window
from xlplanner.workbook.limits import MOST_SLOTS

Rank = tuple[int, int]  # lower is more specific
ValueOf = Callable[[Row], object]


def rows_by_day(
    book: Book, rows: Iterable[Row], days_after: int = 0
) -> dict[int, list[tuple[Rank, Row]]]:
    """Returns each day's rows with their ranks. Rows for a date replace those for its weekday."""
    calendar = book.calendar
    dated = defaultdict(list)
    weekly = defaultdict(list)
    entries = 0
    for row in rows:
        days = row["Day"]
        for day in (dates := book.dated(days)):
            dated[day].append(((0, len(dates)), row))
        for weekday in (weekdays := days.in_week(calendar)):
            weekly[weekday].append(((1, len(weekdays)), row))
        entries += len(dates) + len(weekdays) * calendar.days // 7
        if entries > MOST_SLOTS:
            book.refuse(row.place("Day"), "Day by day there are too many rows", MOST_SLOTS)
    period = range(calendar.days + days_after)
    return {day: dated.get(day) or weekly[calendar.weekday(day)] for day in period}


def most_specific(book: Book, day: int, rows: Sequence[tuple[Rank, Row]], value_of: ValueOf) -> Row:
    """Returns the row of lowest rank, and reports any of equal rank with another value."""
    best, winner = min(rows, key=lambda ranked: ranked[0])
    for rank, row in rows:
        if rank == best and value_of(row) != value_of(winner):
            _report_clash(book, winner, row, day)
    return winner


def _report_clash(book: Book, first: Row, second: Row, day: int) -> None:
    if second.ok and not book.provisional:
        second.ok = False  # once is enough, though it may clash every week
        book.error(
            second.place("Day"),
            f"This row and the one at {first.place('Day').cell} give different figures for "
            f"{words.day_name(book.calendar.date(day))}. Change or remove one of them.",
            "overlap",
        )


def window_of(book: Book, row: Row, start: str = "From", end: str = "To") -> Window | None:
    """A row's times, if it has any. With only one of them, the other is midnight."""
    first, last = row[start], row[end]
    if first is None and last is None:
        first, last = row["Time"] or (None, None)
    if first is None and last is None:
        return None
    found = window(first or 0, DAY if last is None else last)
    if last and last < (first or 0) <= DAY // 2 and found[1] - found[0] > DAY * 2 // 3:
        book.note(
            row.place(end),
            f"{words.times(*found)} runs into the next day. If the afternoon is meant, type "
            f"{words.clock(last + DAY // 2)}.",
        )
    return found


def fill_times(book: Book, rows: Sequence[Row]) -> None:
    """Gives each row a From and a later To. A lone time lasts as long as the list's steps."""
    lists: dict[object, list[tuple[int, int | None, Row]]] = defaultdict(list)
    for row in rows:
        if row["Timed"]:
            continue
        start, end = row["From"], row["To"]
        if start is None and end is None and row["Time"]:
            lists[row["Day"], row["Activity"]].append((row["Time"][0], row["Time"][1], row))
        elif start is not None and "To" not in row.table.columns:
            lists[row["Day"], row["Activity"]].append((start % DAY, None, row))
        elif (start is None) != (end is None):
            blank = "To" if end is None else "From"
            book.error(row.place(blank), f"{blank} is blank. Type a time such as 17:00.", "blank")
            row.ok = False
        elif row.cells and start is not None:  # from a grid
            lists[row["Day"], row["Activity"]].append((*window(start, end), row))
        else:
            _set_times(row, window_of(book, row) or (0, DAY))
    listed = [_past_midnight(times) for times in lists.values()]
    gaps = [_gaps(times) for times in listed]
    usual = min((gap for found in gaps for gap in found.values()), default=book.calendar.interval)
    for times, found in zip(listed, gaps, strict=True):
        step = min(found.values(), default=usual)
        is_regular = 2 * sum(gap == step for gap in found.values()) > len(found)
        for start, end, row in times:
            _set_times(row, (start, end or start + step))
            if end is None and found.get(start, step) != step:
                _report_gap(book, row, (start, start + found[start]), is_regular)


def _past_midnight(times: list[tuple[int, int | None, Row]]) -> list[tuple[int, int | None, Row]]:
    """Moves times to the next day where a list passes midnight, as in 23:00, 00:00, 01:00."""
    falls = [at for at in range(1, len(times)) if times[at][0] < times[at - 1][0]]
    if len(falls) != 1 or times[-1][0] >= times[0][0]:
        return times
    (start, end, _), (following, _, _) = times[falls[0] - 1 : falls[0] + 1]
    if following + DAY - (end or start + 2 * HOUR) > 0:
        return times
    return times[: falls[0]] + [(s + DAY, e and e + DAY, row) for s, e, row in times[falls[0] :]]


def _gaps(times: list[tuple[int, int | None, Row]]) -> dict[int, int]:
    """Minutes from each lone time to the next."""
    starts = sorted({start for start, end, _ in times if end is None})
    return {start: following - start for start, following in pairwise(starts)}


def _report_gap(book: Book, row: Row, gap: Window, is_regular: bool) -> None:
    """Reports an uneven step in a list of times: as closed hours if the rest are regular."""
    if is_regular:
        closed = words.times(row["To"], gap[1])
        book.note(row.place("Time"), f"Times skip {closed}, which was taken as closed.")
    elif not row["Closed"]:
        message = (
            f"The times are unevenly spaced, so it is unclear when {words.clock(gap[0])} ends."
        )
        book.error(row.place("Time"), f"{message} Type ranges such as {words.times(*gap)}.")


def _set_times(row: Row, times: Window) -> None:
    row.values.update({"From": times[0], "To": times[1], "Timed": True})


def on_grid(book: Book, row: Row, times: Window) -> bool:
    """Whether a row's From and To fall between intervals. If not, that is reported."""
    interval = book.calendar.interval
    for column, time in zip(("From", "To"), times, strict=True):
        if time % interval and not book.provisional:
            fits = max(n for n in (1, 5, 10, 15, 20, 30) if time % n == interval % n == 0)
            book.error(
                row.place(column if column in row.table.columns else "Time"),
                f"{words.clock(time)} falls inside one of the plan's {interval}-minute "
                f"intervals. Change the time, or set Interval to {fits} on Settings.",
                "interval",
            )
            return False
    return True


def _last_morning(book: Book, eve: list[tuple[Rank, Row]], day: list[tuple[Rank, Row]]) -> int:
    """How far into the day after the period its last night must reach.

    Where work goes on past midnight, only that night's people can do it until shifts may start.
    """
    reached = max((row["To"] - DAY for _, row in eve), default=-1)
    if book.calendar.repeats or reached != 0:  # rows that cross midnight say it themselves
        return 0
    for start, end in sorted((row["From"], row["To"]) for _, row in day):
        reached = max(reached, end) if start <= reached else reached
    return int(min(reached, book.first_start))


class RowsBySlot:
    """Rows with Day, From and To, laid over the period's slots."""

    def __init__(self, book: Book, rows: Sequence[Row]) -> None:
        self.book = book
        self.rows = rows
        calendar = book.calendar
        fill_times(book, rows)
        index = {row: n for n, row in enumerate(rows)}
        usable = [row for row in rows if row.ok and on_grid(book, row, (row["From"], row["To"]))]
        # Most specific first, each with the slots that it claims on all its days.
        starts: dict[tuple[Rank, int, int], list[int]] = defaultdict(list)
        days = rows_by_day(book, usable, days_after=1)
        morning = _last_morning(book, days[calendar.days - 1], days[calendar.days])
        for day, found in days.items():
            for rank, row in found:
                end = row["To"] if day < calendar.days else min(row["To"], morning)
                if end > row["From"]:
                    starts[rank, end - row["From"], index[row]].append(day * DAY + row["From"])
        self.claims = sorted(starts.items())

    def winners(self, figures: NDArray[np.int64]) -> NDArray[np.int32]:
        """Returns the index of the winning row, or -1, for each [slot, column].

        `figures` is indexed by [row, column], with -1 for a blank.
        """
        calendar = self.book.calendar
        won = np.full((calendar.slots, figures.shape[1]), -1, np.int32)
        ranks: dict[tuple[Rank, int], int] = {}
        rank_of = np.full(won.shape, -1, np.int32)
        for (rank, length, index), starts in self.claims:
            level = ranks.setdefault((rank, length), len(ranks))
            slots = np.add.outer(starts, np.arange(0, length, calendar.interval)).ravel()
            slots = slots // calendar.interval
            slots = slots % calendar.slots if calendar.repeats else slots[slots < calendar.slots]
            held = won[slots]
            filled = figures[index] >= 0
            free = (held < 0) & filled
            if (held >= 0).any():
                rivals = (rank_of[slots] == level) & filled
                differ = rivals & (np.take_along_axis(figures, held, 0) != figures[index])
                if differ.any():
                    at, column = np.argwhere(differ)[0]
                    day = int(slots[at]) // calendar.slots_per_day
                    _report_clash(self.book, self.rows[held[at, column]], self.rows[index], day)
            won[slots] = np.where(free, index, held)
            rank_of[slots] = np.where(free, level, rank_of[slots])
        return won


def by_slot(book: Book, rows: Sequence[Row], value_of: ValueOf) -> NDArray[np.int32]:
    """The index of the row that wins each slot, or -1."""
    laid_out = RowsBySlot(book, rows)
    codes: dict[object, int] = {}
    said = [codes.setdefault(repr(value_of(row)), len(codes)) if row.ok else -1 for row in rows]
    return laid_out.winners(np.array(said, np.int64).reshape(-1, 1))[:, 0]
