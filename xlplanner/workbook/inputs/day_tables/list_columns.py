"""Tells whether a sheet is a list of people and days, and what its columns hold."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import islice

from xlplanner.workbook.inputs import layout
from xlplanner.workbook.inputs.day_tables.found import Known
from xlplanner.workbook.inputs.day_tables.headings import Heading, heading
from xlplanner.workbook.inputs.day_tables.parts import is_clock
from xlplanner.workbook.inputs.day_tables.vocabulary import (
    Role,
    is_duty,
    is_number,
    role_of,
    shift_likeness,
)
from xlplanner.workbook.inputs.names import text
from xlplanner.workbook.inputs.table import Body, Cells

VALUES = (Role.SHIFT, Role.START, Role.END, Role.HOURS, Role.ACTIVITY)
NAMES = (Role.FIRST_NAME, Role.NAME, Role.LAST_NAME)
SAMPLE = 40  # rows that are looked at to tell what a column holds


@dataclass
class Listed:
    """A list's rows and columns."""

    above: Body  # its titles and headings
    top: Cells  # its headings, if it has any
    body: Body
    roles: dict[int, Role]
    dates: int | None  # None if each day stands alone, over its rows
    is_guessed: bool = False  # the columns were told by their cells


def day_in(cell: object, known: Known) -> Heading | None:
    """Returns the day in a cell that may also hold a time."""
    if isinstance(cell, str) and ":" in cell:
        cell = cell.replace("T", " ").split(":")[0].rpartition(" ")[0]
    return heading(cell, known.day_first, known.date_offset)


def lone_day(cells: Cells, known: Known) -> Heading | None:
    """Returns the day in a row that holds nothing else."""
    first, *others = dict.fromkeys(cells.values())
    head = None if others else day_in(first, known)
    return head if head and not head.is_weak else None


def find_list(rows: Body, known: Known) -> Listed | None:
    """Returns a sheet as a list, by its headings or else by its cells; None if it is no list."""
    for number, (_, top) in enumerate(islice(rows, layout.HEADER_WITHIN)):
        roles = {at: role for at, cell in top.items() if (role := role_of(cell))}
        if len(roles) > 1 and (found := _by_headings(rows, number, roles, known)):
            return found
    return _by_cells(rows, known)


def _most(body: Body, at: int, test: Callable[[object], object]) -> bool:
    cells = [row[at] for _, row in body[:SAMPLE] if at in row]
    return 2 * sum(bool(test(cell)) for cell in cells) > len(cells)


def _by_headings(rows: Body, number: int, roles: dict[int, Role], known: Known) -> Listed | None:
    top, body = rows[number][1], rows[number + 1 :]
    named = [at for at in top if at not in roles and _most(body, at, known.person)]
    if not any(role in NAMES for role in roles.values()):
        roles = roles | dict.fromkeys(named, Role.NAME)
    elif named and Role.SHIFT not in roles.values():
        return None  # Date, Nurse, Porter: a column for each duty
    kinds = list(roles.values())
    has_values = any(role in VALUES for role in kinds) or len(top) == 2
    is_across = sum(bool(heading(cell)) for cell in top.values()) > 1
    if is_across or not has_values or not (kinds.count(Role.NAME) == 1 or Role.FIRST_NAME in kinds):
        return None

    def gives(field: str) -> Callable[[object], object]:
        return lambda cell: (h := day_in(cell, known)) and getattr(h.readings[0], field) is not None

    for role, field in (Role.DATE, "day"), (Role.START, "year"), (Role.DATE, "weekday"):
        for at in (at for at in roles if roles[at] is role and _most(body, at, gives(field))):
            return Listed(rows[: number + 1], top, body, roles, at)
    days = [cells for _, cells in rows[max(number - 1, 0) :] if lone_day(cells, known)]
    if len(days) > 1 and kinds.count(Role.START) < 2:
        first = max(number - 1, 0)
        return Listed([*rows[:first], rows[number]], top, rows[first:], roles, None)
    return None


def _by_cells(rows: Body, known: Known) -> Listed | None:
    """Returns a list that has one column of dates, one of names, and one or two of shifts."""

    def is_date(cell: object) -> bool:
        return bool((head := day_in(cell, known)) and head.is_dated and not head.is_weak)

    def is_name(cell: object) -> bool:
        is_wordy = not shift_likeness(cell) and len(text(cell).split()) < 5 and not heading(cell)
        return bool(known.person(cell) if known.staff else is_wordy)

    is_full = (
        len(c) > 2 and any(map(is_date, c.values())) for _, c in rows[: layout.HEADER_WITHIN]
    )
    first = next((number for number, full in enumerate(is_full) if full), len(rows))
    top, body = rows[first - 1][1] if first else {}, rows[first:]
    columns = sorted({at for _, cells in body[:SAMPLE] for at in cells})
    if len(body) < 2 or len(columns) > 12 or any(map(known.person, top.values())):
        return None
    dates = [at for at in columns if _most(body, at, is_date)]
    names = [
        at for at in columns if _most(body, at, is_name) and role_of(top.get(at)) in (None, *NAMES)
    ]
    rest = [at for at in columns if at not in dates + names and not _most(body, at, is_number)]
    values = [
        at for at in rest if _most(body, at, lambda c: shift_likeness(c) or known.duties.find(c))
    ]
    clocks = [at for at in values if _most(body, at, is_clock)]
    names = [at for at in names if not _most(body, at, role_of)]  # Start and End are nobody
    if len(dates) != 1 or len(names) != 1 or not values or is_duty(top.get(names[0])):
        return None
    is_named = sum(names[0] in cells for _, cells in body[:SAMPLE]) > 0.8 * len(body[:SAMPLE])
    if not is_named or len(clocks) not in (0, 2) or len(values) - len(clocks) > 1:
        return None
    roles = {dates[0]: Role.DATE, names[0]: Role.NAME} | dict.fromkeys(values, Role.SHIFT)
    roles |= zip(clocks, (Role.START, Role.END), strict=False)
    return Listed(rows[:first], top, body, roles, dates[0], is_guessed=True)
