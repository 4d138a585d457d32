"""Reads a list, which has a row for each person and day."""

import datetime as dt
import re
from itertools import islice, pairwise

from xlplanner.model.words import listed
from xlplanner.workbook.inputs import layout
from xlplanner.workbook.inputs.day_tables.dating import Dating
from xlplanner.workbook.inputs.day_tables.found import DayTable, Entry, Known, Said, When
from xlplanner.workbook.inputs.day_tables.headers import Day, Header
from xlplanner.workbook.inputs.day_tables.headings import Caption, Heading, caption, heading
from xlplanner.workbook.inputs.day_tables.named_cells import people_in
from xlplanner.workbook.inputs.day_tables.parts import Part, combined
from xlplanner.workbook.inputs.day_tables.vocabulary import Role, is_away, role_of
from xlplanner.workbook.inputs.declare import CellError
from xlplanner.workbook.inputs.names import key, label, quoted, text
from xlplanner.workbook.inputs.table import Body, Cells

_VALUES = (Role.SHIFT, Role.START, Role.END, Role.HOURS, Role.ACTIVITY)
_NAMES = (Role.FIRST_NAME, Role.NAME, Role.LAST_NAME)
SAMPLE = 40  # rows that are looked at to tell what a column holds


def read_list(rows: Body, known: Known, title: Caption | None) -> DayTable | None:
    """Returns the table on a sheet that is a list; None if it is no list."""
    for number, (_, cells) in enumerate(islice(rows, layout.HEADER_WITHIN)):
        roles = {at: role for at, cell in cells.items() if (role := role_of(cell))}
        if len(roles) > 1 and (found := _columns(cells, roles, rows[number + 1 :], known)):
            return _read(rows, number, *found, known, title)
    return None


def _columns(
    top: Cells, roles: dict[int, Role], body: Body, known: Known
) -> tuple[dict[int, Role], int] | None:
    """Returns a header's columns and the one of dates, if it heads a list."""
    under = {at: [cells[at] for _, cells in body[:SAMPLE] if at in cells] for at in top}

    def share(at: int, is_dated: bool) -> bool:
        heads = (_heading(cell, known) for cell in under[at])
        return 2 * sum(bool(h and h.is_dated >= is_dated) for h in heads) > len(under[at])

    named = [at for at in top if 2 * sum(bool(known.person(c)) for c in under[at]) > len(under[at])]
    if not any(role in _NAMES for role in roles.values()):
        roles = roles | dict.fromkeys(named, Role.NAME)
    elif any(at not in roles for at in named) and Role.SHIFT not in roles.values():
        return None
    dates = [at for at, role in roles.items() if role is Role.DATE and share(at, True)]
    dates += [
        at for at, role in roles.items() if role is Role.START and _are_stamps(under[at], known)
    ]
    dates += [at for at, role in roles.items() if role is Role.DATE and share(at, False)]
    kinds = list(roles.values())
    has_values = any(role in _VALUES for role in kinds) or len(top) == 2
    is_across = sum(bool(heading(cell)) for cell in top.values()) > 1
    if (
        dates
        and has_values
        and not is_across
        and (kinds.count(Role.NAME) == 1 or Role.FIRST_NAME in kinds)
    ):
        return roles, dates[0]
    return None


def _heading(cell: object, known: Known) -> Heading | None:
    """Returns the day in a cell that may also hold a time."""
    if isinstance(cell, str) and ":" in cell:
        cell = cell.replace("T", " ").split(":")[0].rpartition(" ")[0]
    return heading(cell, known.day_first, known.date_offset)


def _are_stamps(cells: list[object], known: Known) -> bool:
    heads = [_heading(cell, known) for cell in cells]
    return bool(heads) and all(head and head.readings[0].year for head in heads)


def _read(
    rows: Body, number: int, roles: dict[int, Role], dates: int, known: Known, title: Caption | None
) -> DayTable:
    table = DayTable(layout="a row for each person and day")
    index, top = rows[number]
    body = [
        (row, cells)
        for row, cells in rows[number + 1 :]
        if label(cells.get(dates)) != label(top[dates])
        and not any(map(layout.is_total, islice(cells.values(), 2)))
    ]
    days = _dates(rows[:number], body, dates, known, table, title)
    names = sorted(
        (at for at in roles if roles[at] in _NAMES), key=lambda at: _NAMES.index(roles[at])
    )
    group = next((at for at in roles if roles[at] is Role.GROUP), None)
    is_stamped = roles[dates] is Role.START
    day: When | None = None
    name = ""
    for row, cells in body:
        parts = [
            Part(_clock(cells[at]) if is_stamped else cells[at], (row, at), top[at])
            for at in roles
            if at in cells and roles[at] in _VALUES
        ]
        typed = " ".join(text(cells[at]) for at in names if at in cells)
        if len(set(map(key, cells.values()))) == 1 and not parts[1:] and row not in days:
            name = typed  # a name alone heads the rows beneath it
            continue
        day = days.get(row, None if dates in cells else day)
        if len(set(map(key, cells.values()))) == 1 or not (typed or parts):
            continue
        if not typed and not (name and row in days):
            table.unread.append(Said((row, names[0]), "This row names nobody, so was not read."))
            continue
        if day is None:
            said = f"{quoted(cells[dates])} is not a date" if dates in cells else "Date is blank"
            table.faults.append(Said((row, dates), f"{said}. Type one such as 2027-03-01."))
            continue
        # A blank name continues the one above only in a list that goes person by person.
        name = typed if typed and names[0] < dates else name * (not typed)
        cell = cells.get(names[0]) if typed and len(names) == 1 else typed or name
        people = (
            people_in(cell, known)
            if known.staff or "," not in typed or _has_many(body, names[0])
            else [(typed, "")]
        )
        try:
            value = (
                combined(parts)[0] if parts or any(r in _VALUES for r in roles.values()) else "Work"
            )
        except CellError as error:
            table.faults.append(Said(parts[0].at, str(error)))
            continue
        for person, beside in people:
            at = parts[0].at if parts else (row, names[0])
            table.entries.append(
                Entry(person, day, beside if is_away(beside) else value, at, (row, names[0]))
            )
            table.days.add(day)
            if group in cells and group is not None:
                table.groups.setdefault(person, text(cells[group]))
    _name_unread(table, index, top, roles, body)
    return table


def _has_many(body: Body, column: int) -> bool:
    """Whether commas part several people, and not "Okafor, Ada": then their number varies."""
    return (
        len({text(cells[column]).count(",") for _, cells in body[:SAMPLE] if column in cells}) > 1
    )


def _clock(cell: object) -> object:
    """Returns the time in a cell that has a date too."""
    if isinstance(cell, str) and (found := re.search(r"(?i)\d\d?:\d\d(:\d\d)?( ?[ap]m)?$", cell)):
        return found[0]
    return cell.time() if isinstance(cell, dt.datetime) else cell


def _dates(
    above: Body, body: Body, column: int, known: Known, table: DayTable, title: Caption | None
) -> dict[int, When]:
    """Returns the day of each row that gives one."""
    heads = {row: h for row, cells in body if (h := _heading(cells.get(column), known))}
    first_rows = {head: row for row, head in reversed(heads.items())}
    distinct = list(dict.fromkeys(heads.values()))
    if not any(head.is_dated for head in distinct):
        distinct.sort(key=lambda head: ((head.readings[0].weekday or 0) - known.near.weekday()) % 7)
    elif not all(len(head.readings) == 1 and head.readings[0].year for head in distinct):
        distinct = _in_order(distinct)
    table.is_turned = True  # the dates run down
    header = Header([], [Day(head, column, [first_rows[head]]) for head in distinct])
    captions = [c for _, cells in above[::-1] if (c := caption([*cells.values()], known.day_first))]
    faults = len(table.faults)
    found = dict(
        zip(distinct, Dating(known, table, title).days(header, captions, False), strict=True)
    )
    table.faults[faults:] = [f for f in table.faults[faults:] if "should be" not in f.message]
    table.is_turned = False
    return {row: day for row, head in heads.items() if (day := found[head])}


def _in_order(heads: list[Heading]) -> list[Heading]:
    """Returns partial dates in order. A list that goes person by person has them jumbled."""
    orders = []
    for turn in (0, -1):  # day first, or month first
        keys = {h: tuple(n or 0 for n in h.readings[turn][:3]) for h in heads}
        ordered = sorted(heads, key=keys.__getitem__)
        days = [372 * y + 31 * m + d for y, m, d in map(keys.__getitem__, ordered)]
        cycle = 0 if keys[heads[0]][0] else 372 if keys[heads[0]][1] else 31
        gaps = [days[0] + cycle - days[-1], *(b - a for a, b in pairwise(days))]
        start = gaps.index(max(gaps)) if cycle and max(gaps) > 3 else 0
        start = ordered.index(heads[0]) if cycle == 31 and max(gaps) <= 3 else start
        orders.append(
            (
                sum(gaps[1:]) if not cycle else cycle - max(gaps),
                turn,
                ordered[start:] + ordered[:start],
            )
        )
    return min(orders)[2]


def _name_unread(
    table: DayTable, index: int, top: Cells, roles: dict[int, Role], body: Body
) -> None:
    used = {at for _, cells in body for at in cells}
    unread = [
        at
        for at in top
        if at in used and roles.get(at, Role.BREAK) is Role.BREAK and not layout.is_remark(top[at])
    ]
    if unread:
        names = listed(quoted(top[at]) for at in unread)
        table.unread.append(
            Said((index, unread[0]), f"Not read, as no such column is known: {names}.")
        )
