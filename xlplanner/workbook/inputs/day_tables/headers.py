"""Finds the headers of a table whose days run across. A header may take several rows."""

from bisect import bisect
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import groupby, islice, pairwise
from statistics import median_low

from xlplanner.model import Place
from xlplanner.workbook.inputs import layout
from xlplanner.workbook.inputs.day_tables.found import Known
from xlplanner.workbook.inputs.day_tables.headings import (
    Heading,
    Reading,
    heading,
    is_month,
    weekday_letters,
)
from xlplanner.workbook.inputs.day_tables.vocabulary import OF_A_DAY, Role, is_duty, role_of
from xlplanner.workbook.inputs.names import key, text
from xlplanner.workbook.inputs.table import Body, Cells
from xlplanner.workbook.limits import MOST_DAYS, too_large

MOST_HEADINGS = 4 * MOST_DAYS  # a sheet may hold earlier years too
_CORNERS = (Role.NAME, Role.FIRST_NAME, Role.LAST_NAME, Role.SHIFT, Role.ACTIVITY)


@dataclass
class _DayRow:
    """A row whose cells name days."""

    number: int  # its place among the filled rows
    heads: dict[int, Heading]
    corner: list[object]  # the cells before the first day

    def __post_init__(self) -> None:
        self.days = [head for head, _ in groupby(h._replace(part="") for h in self.heads.values())]
        self.is_dated = 2 * sum(head.is_dated for head in self.days) > len(self.days)
        self.is_weak = all(head.is_weak for head in self.days)
        self.is_headed = any(role_of(cell) in (*_CORNERS, Role.DATE) for cell in self.corner)

    @property
    def is_sure(self) -> bool:
        """Whether it could be nothing but a header, even with no other beside it."""
        if self.is_weak and not any(role_of(cell) is Role.NAME for cell in self.corner):
            return len(self.days) >= (2 if self.is_headed else 5)
        return len(self.days) >= 3 or any(role_of(cell) in _CORNERS for cell in self.corner)


@dataclass
class Day:
    """One day of a header: its columns, and what its headings say."""

    heading: Heading
    row: int
    columns: list[int]
    weekday: int | None = None  # from a row of weekdays beside the dates


@dataclass
class Header:
    """The rows that head one block of a table, with the rows above and beneath them."""

    rows: Body
    days: list[Day]
    parts: dict[int, object] = field(default_factory=dict)  # headings under a day, by column
    above: Body = field(default_factory=list)
    body: Body = field(default_factory=list)

    @property
    def first(self) -> int:
        """The first column that has a day."""
        return self.days[0].columns[0]

    def over(self, column: int) -> list[object]:
        """Returns the header's cells in a column, from the bottom up."""
        return [cells[column] for _, cells in self.rows[::-1] if column in cells]


def find_headers(rows: Body, title: str, known: Known) -> list[Header]:
    """Returns the header of each block, from the top down."""
    months = {n for n, (_, cells) in enumerate(rows) if _is_month_row(cells, known)}
    others = ((n, cells) for n, (_, cells) in enumerate(rows) if n not in months)
    found = []
    days = 0
    for row in filter(None, (_day_row(n, cells, known) for n, cells in others)):
        found.append(row)
        days += len(row.days)
        if len(row.days) > MOST_HEADINGS or days > 3 * MOST_HEADINGS:
            raise too_large("This sheet has too many days", MOST_HEADINGS, Place(title))
    groups = _chosen(list(_grouped(found, months, rows)))
    headers = []
    top = 0
    for group, following in zip(groups, [*groups[1:], None], strict=False):
        first, last = group[0].number, group[-1].number + 1
        end = following[0].number if following else len(rows)
        header = Header(rows[first:last], _days(group, rows), above=rows[top:first])
        header.parts = {at: h.part for row in group for at, h in row.heads.items() if h.part}
        while last < min(end, group[-1].number + 3) and (
            last in months or _take_parts(header, rows[last][1], known)
        ):
            header.rows.append(rows[last])
            last += 1
        _widen(header)
        top = end
        while following and top > max(last, end - 4) and _is_caption(rows[top - 1][1], known):
            top -= 1
        header.body = rows[last:top]
        headers.append(header)
    return headers


def _is_month_row(cells: Cells, known: Known) -> bool:
    """Whether a row gives the month of each day. "Mar" is then no Tuesday, and "May" nobody."""
    first, *rest = islice(cells.values(), 400)
    is_headed = is_month(first) or key(first) in ("month", "monat", "mois")
    return is_headed and bool(rest) and all(is_month(c) and not known.staff.find(c) for c in rest)


def _day_row(number: int, cells: Cells, known: Known) -> _DayRow | None:
    heads: dict[int, Heading] = {}
    corner = []
    for at, cell in cells.items():
        is_person = known.staff.find(cell) and role_of(cell) is not Role.NAME
        if is_person and not heads and isinstance(cell, str):
            return None
        if head := _heading(cell, known):
            heads[at] = head
        elif not heads:
            corner.append(cell)
    short = {at: cell for at, cell in cells.items() if isinstance(cell, str) and len(cell) < 4}
    for skipped in (0, 1) if len(short) > max(len(heads), 1) else ():
        columns = list(short)[skipped:]
        if weekdays := weekday_letters([short[at] for at in columns]):
            letters = (Heading((Reading(weekday=day),), is_weak=True) for day in weekdays)
            corner = [cell for at, cell in cells.items() if at < columns[0]]
            return _DayRow(number, dict(zip(columns, letters, strict=True)), corner)
    if any(not head.is_weak for head in heads.values()):
        heads = {at: head for at, head in heads.items() if not head.is_weak}
    elif len(heads) > 2 and not _follows(*list(heads.values())[:2]):
        corner.append(cells[min(heads)])  # the number of the week
        del heads[min(heads)]
    if not heads:
        return None
    inside = [
        cell for at, cell in cells.items() if min(heads) < at < max(heads) and at not in heads
    ]
    strays = [cell for cell in inside if not (role_of(cell) or layout.is_total(cell))]
    heads = _paired(heads)
    dated = {at: head for at, head in heads.items() if head.is_dated}
    if dated and not known.as_days:  # only Availability may mix weekdays with dates
        heads = max(dated, {at: heads[at] for at in heads if at not in dated}, key=len)
    row = _DayRow(number, heads, corner)
    is_run = all(_follows(*pair) for pair in pairwise(row.days)) and _is_close(row.days)
    return row if len(strays) < len(heads) and (is_run or not row.is_weak) else None


def _heading(cell: object, known: Known) -> Heading | None:
    head = heading(cell, known.day_first, known.date_offset)
    if head is None and known.as_days and isinstance(cell, str) and (days := known.as_days(cell)):
        return Heading((), days=days)
    return head


def _follows(one: Heading, other: Heading) -> bool:
    """Whether two headings could be days of the month in order, up to a week apart."""
    steps = (
        (b.day - a.day) if b.day >= a.day else b.day + max(a.day, 28) - a.day
        for a in one.readings
        for b in other.readings
        if a.day and b.day
    )
    return one == other or any(0 < step <= 7 for step in steps)


def _is_close(days: list[Heading]) -> bool:
    """Whether most numbers go up by one, or all by seven, as days do and figures seldom do."""
    steps = Counter(
        step
        for one, other in pairwise(days)
        for step in {(b.day or 0) - (a.day or 0) for a in one.readings for b in other.readings}
    )
    return 2 * max(steps[1], steps[7]) >= len(days) - 2


def _paired(heads: dict[int, Heading]) -> dict[int, Heading]:
    """Gives the date to both cells, in a row that runs Mon, 1 March, Tue, 2 March."""
    columns = list(heads)
    pairs = list(zip(columns[::2], columns[1::2], strict=False))
    if len(pairs) < 2 or any(heads[a].is_dated == heads[b].is_dated for a, b in pairs):
        return heads
    dated = {pair: heads[pair[heads[pair[1]].is_dated]] for pair in pairs}
    return {at: head for pair, head in dated.items() for at in pair}


def _grouped(found: list[_DayRow], months: set[int], rows: Body) -> Iterator[list[_DayRow]]:
    """Yields rows that belong to one header: dates, with weekdays right above or below them."""
    group: list[_DayRow] = []
    for row in found:
        is_next = group and months.issuperset(range(group[-1].number + 1, row.number))
        if (
            group
            and row.number == group[-1].number + 2
            and row.heads.keys() == group[-1].heads.keys()
        ):
            is_next = is_next or min(rows[row.number - 1][1]) >= min(row.heads)  # "Bank holiday"
        if group and not (is_next and _joins(group, row)):
            yield group
            group = []
        group.append(row)
    if group:
        yield group


def _joins(group: list[_DayRow], row: _DayRow) -> bool:
    """Whether a row gives the same days as the rows above it, in another way."""
    last = group[-1]
    if len(group) > 2 or (row.corner and not row.is_headed and not row.is_sure):
        return False
    if row.is_dated == last.is_dated:  # day numbers under whole dates
        numbers = [[head.readings[0].day for head in r.days if head.readings] for r in (row, last)]
        return row.is_weak != last.is_weak and numbers[0] == numbers[1]
    dated, weekly = (row, last) if row.is_dated else (last, row)
    if len(dated.days) >= len(weekly.days) - (len(weekly.days) > 4):
        return True
    # On a wall calendar the first week is only part of one. A date over a whole week is a title.
    under = {weekly.heads.get(at) for at in range(min(dated.heads), max(dated.heads) + 1)}
    is_aligned = dated.heads.keys() <= weekly.heads.keys() and len(under) == len(dated.days)
    return is_aligned and (len(under) > 1 or (dated is row and not row.corner))


def _chosen(groups: list[list[_DayRow]]) -> list[list[_DayRow]]:
    """Returns the groups that are headers, without dates in titles or figures in the body."""
    sure = [group for group in groups if group[1:] or group[0].is_sure]
    if not sure:
        unsure = [group for group in groups[:20] if not group[0].is_weak]
        return [max(unsure[::-1], key=lambda group: len(group[0].days))] if unsure else []
    chosen: list[list[_DayRow]] = []
    for group in groups:
        row = _main(group)
        before = _main(chosen[-1]) if chosen else None
        if before and _is_body(row, before):
            continue
        if before and _is_title(chosen[-1], group) and not _continues(before, row):
            chosen.pop()
        later = bisect(sure, row.number, key=lambda group: group[0].number)
        after = _main(sure[later]) if later < len(sure) else None
        is_part = any(_is_part_of(row, other) for other in (before, after) if other)
        if group[1:] or row.is_sure or is_part or _continues(before, row) or _continues(row, after):
            chosen.append(group)
    return chosen


def _is_part_of(row: _DayRow, whole: _DayRow) -> bool:
    """Whether a short row of weekdays or dates is a part week, laid out like a whole one."""
    is_alike = (
        not row.is_weak and row.is_dated == whole.is_dated and row.corner in ([], whole.corner)
    )
    is_title = row.is_dated and len(row.days) == 1
    return is_alike and row.heads.keys() <= whole.heads.keys() and not is_title


def _main(group: list[_DayRow]) -> _DayRow:
    return max(group, key=lambda row: (row.is_dated, not row.is_weak))


def _is_title(above: list[_DayRow], group: list[_DayRow]) -> bool:
    """Whether a row dates the weeks of the header under it, or numbers them."""
    is_next = group[0].number - above[-1].number <= 2 and not above[1:]
    return is_next and len(above[0].days) < len(_main(group).days) and above[0].is_dated


def _is_body(row: _DayRow, header: _DayRow) -> bool:
    """Whether a row is someone's hours, or times such as 9-17 that Excel has made dates of."""
    corner, usual = ({key(cell) for cell in each.corner} for each in (row, header))
    if not row.is_dated or row.is_headed or corner == usual or _continues(header, row, True):
        return False
    if row.is_weak or any(head.is_weak for head in row.days):
        return bool(corner) and len(row.days) < 20 and header.is_dated and not header.is_weak
    return bool(corner) and not all(_follows(*pair) for pair in pairwise(row.days))


def _continues(one: _DayRow | None, other: _DayRow | None, is_named: bool = False) -> bool:
    """Whether one row's days go straight on into the other's, as a part week's do."""
    if not (one and other and one.is_dated and other.is_dated):
        return False
    corners = [{key(cell) for cell in row.corner if not _has_digit(cell)} for row in (one, other)]
    is_alike = is_named or corners[0] == corners[1] or not min(corners, key=len)
    is_alike = is_alike and one.is_weak == other.is_weak
    steps = {
        b.day - a.day if b.day > a.day else b.day + max(a.day, 28) - a.day
        for a in one.days[-1].readings
        for b in other.days[0].readings
        if a.day and b.day
    }
    return is_alike and 1 in steps and (is_named or not (other.is_weak and other.corner))


def _has_digit(cell: object) -> bool:
    return any(map(str.isdigit, text(cell)))


def _days(group: list[_DayRow], rows: Body) -> list[Day]:
    main = _main(group)
    weekly = next((row for row in group if not row.is_dated and row is not main), None)
    days: list[Day] = []
    for at, head in main.heads.items():
        head = head._replace(part="")
        if days and days[-1].heading == head:
            days[-1].columns.append(at)
            continue
        days.append(Day(head, rows[main.number][0], [at]))
        readings = weekly.heads[at].readings if weekly and at in weekly.heads else ()
        days[-1].weekday = readings[0].weekday if readings else None
    return days


def _stride(header: Header) -> int:
    """Returns the usual number of columns from one day to the next."""
    steps = [b.columns[0] - a.columns[0] for a, b in pairwise(header.days)]
    return max(median_low(steps or [1]), min(len(day.columns) for day in header.days))


def _take_parts(header: Header, cells: Cells, known: Known) -> bool:
    """Takes a row such as Start, Finish, Start, Finish into the header, if it is one."""
    corner = [cell for at, cell in cells.items() if at < header.first]
    parts = {at: cell for at, cell in cells.items() if at >= header.first}
    if any(known.staff.find(cell) and role_of(cell) is not Role.NAME for cell in corner):
        return False
    roles = [role_of(cell) for cell in corner]
    if not parts:
        return all(role in (*_CORNERS, Role.GROUP) for role in roles) and Role.NAME in roles
    is_headed = all(roles)
    counts = Counter(map(key, parts.values()))
    are_roles = 2 * sum(role_of(cell) in OF_A_DAY for cell in parts.values()) > len(parts)
    are_duties = all(is_duty(cell) or known.duties.find(cell) for cell in parts.values())
    repeats = len(counts) > 1 and min(counts.values()) >= len(header.days) > 1
    is_split = _stride(header) > 1 or len(header.days) == 1 < len(parts)
    is_named = Role.SHIFT in roles and _stride(header) > 1
    # AM and PM under the days are headings, whatever the corner says.
    are_halves = are_duties and len(parts) > len(header.days) and len(counts) > 1
    is_headed = is_headed or (
        are_halves and not any(map(_has_digit, parts.values())) and _differ(header, parts)
    )
    if are_roles or (is_headed and is_split and (are_duties or repeats or is_named)):
        for at, cell in parts.items():
            header.parts[at] = (
                f"{text(header.parts[at])} {text(cell)}" if at in header.parts else cell
            )
        return True
    return False


def _differ(header: Header, parts: Cells) -> bool:
    """Whether no cell comes twice under one day, as a merged one would."""
    starts = [day.columns[0] for day in header.days]
    return len({(bisect(starts, at), key(cell)) for at, cell in parts.items()}) == len(parts)


def _widen(header: Header) -> None:
    """Gives each day the columns after it that have no heading of their own."""
    stride = _stride(header)
    steps = [b.columns[0] - a.columns[0] for a, b in pairwise(header.days)]
    reach = max(stride, len(header.parts) * (not steps), *(s for s in steps if s <= 3 * stride))
    headed = dict(header.rows)[header.days[0].row]
    ends = [day.columns[0] for day in header.days[1:]] + [header.days[-1].columns[0] + reach]
    for day, end in zip(header.days, ends, strict=True):
        for at in range(day.columns[-1] + 1, min(end, day.columns[0] + 100)):
            if at in headed or not (stride > 1 or at in header.parts):
                break
            day.columns.append(at)


def _is_caption(cells: Cells, known: Known) -> bool:
    """Whether a row between two blocks is a title for the lower one."""
    first = next(iter(cells.values()))
    if known.person(first):
        return False
    is_lone = len(set(map(text, cells.values()))) == 1 and (min(cells) == 0 or len(cells) > 3)
    words = key(first).split()
    is_week = bool(words) and words[0].rstrip(":") in ("week", "wk", "w/c", "wc", "w/e", "month")
    return is_week or (is_lone and (len(cells) > 1 or _has_digit(first)) and min(cells) == 0)
