"""One block of a table whose days run across: its label columns, and which way round it is."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from statistics import fmean

from xlplanner.model.words import listed
from xlplanner.workbook.inputs import layout
from xlplanner.workbook.inputs.day_tables.found import DayTable, Known, Said, When
from xlplanner.workbook.inputs.day_tables.headers import Day, Header
from xlplanner.workbook.inputs.day_tables.named_cells import people_in
from xlplanner.workbook.inputs.day_tables.vocabulary import (
    OF_A_DAY,
    Role,
    is_duty,
    is_number,
    role_of,
    shift_likeness,
)
from xlplanner.workbook.inputs.names import key, quoted, text
from xlplanner.workbook.inputs.table import Body, Cells

SAMPLE = 60  # rows that are looked at to tell what a column holds


@dataclass
class Block:
    """Some days side by side, with the columns that label their rows."""

    header: Header
    days: list[tuple[Day, When]]
    labels: list[int]
    known: Known
    body: Body = field(default_factory=list)

    @cached_property
    def columns(self) -> list[int]:
        """The columns that belong to its days."""
        return list(dict.fromkeys(at for day, _ in self.days for at in day.columns))

    def role(self, column: int) -> Role | None:
        """Returns what a label column's heading says that it holds."""
        return next(filter(None, map(role_of, self.header.over(column))), None)

    def under(self, column: int) -> list[object]:
        """Returns a column's first cells, without those of titles and section headings."""
        rows = [cells for _, cells in self.body[:SAMPLE] if column in cells and not is_title(cells)]
        return [cells[column] for cells in [row for row in rows if len(row) > 1] or rows]

    @cached_property
    def names(self) -> int | None:
        """The label column that says whose row it is, or which duty's."""

        first, rows = self.header.first, self.body[:SAMPLE]

        def score(column: int) -> tuple[float, ...]:
            cells = self.under(column)
            wordy = {key(c) for c in cells if not is_number(c) and role_of(c) not in OF_A_DAY}
            role = self.role(column)
            is_named = role in (Role.NAME, Role.FIRST_NAME, Role.DATE) and bool(wordy)
            is_beside = any(column in cells and max(cells) >= first for _, cells in rows)
            on_staff = sum(bool(self.known.person(cell)) for cell in cells)
            return (
                on_staff,
                is_beside,
                is_named,
                role is not Role.GROUP and bool(wordy),
                len(wordy),
                -column,
            )

        return max(filter(self.under, self.labels), key=score, default=None)

    def label(self, cells: Cells) -> str:
        """Returns a row's name, from one column or from a first and a last name."""
        roles = {self.role(at): at for at in self.labels}
        if (
            Role.LAST_NAME in roles
            and (first := roles.get(Role.FIRST_NAME, roles.get(Role.NAME))) is not None
        ):
            parts = (text(cells.get(at)) for at in (first, roles[Role.LAST_NAME]))
            whole = " ".join(dict.fromkeys(filter(None, parts)))
            if not self.known.staff or self.known.person(whole):
                return whole
        return text(cells.get(self.names)) if self.names is not None else ""

    def filled(self, cells: Cells) -> list[object]:
        """Returns a row's cells under the days."""
        return [cells[at] for at in self.columns if at in cells]


def is_title(cells: Cells) -> bool:
    """Whether a row holds one phrase, merged from its first column across the days."""
    first = next(iter(cells.values()))
    return (
        len(cells) > 2
        and min(cells) <= 1
        and all(cell == first for cell in cells.values())
        and (min(cells) == 0 or len(text(first).split()) > 2)
    )


def blocks_of(header: Header, days: list[When | None], known: Known) -> Iterator[Block]:
    """Yields a header's blocks: several, where the names are given again part of the way across."""
    used = sorted({at for _, cells in header.body[:SAMPLE] for at in cells})
    taken = {at for day in header.days for at in day.columns}
    labels = [at for at in used if at < header.first]
    block = Block(header, [], labels, known, header.body)
    if block.names is None:  # the names may stand on the right
        after = [at for at in used if at > max(taken) and block.role(at) is Role.NAME]
        block = Block(header, [], after, known, header.body)
    names = {key(cell) for cell in block.under(block.names)} if block.names is not None else set()
    last, is_used = header.first, set(used)
    for day, when in zip(header.days, days, strict=True):
        between = [at for at in range(last + 1, day.columns[0]) if at in is_used]
        if any(_repeats(block, at, names) for at in between):
            yield block
            block = Block(header, [], between, known, header.body)
        if again := [at for at in day.columns[1:] if _repeats(block, at, names)]:
            day.columns = day.columns[: day.columns.index(again[0])]
        if when:
            block.days.append((day, when))
        last = day.columns[-1]
    yield block


def _repeats(block: Block, column: int, names: set[str]) -> bool:
    """Whether a column gives the names again."""
    cells = block.under(column)
    return block.role(column) is Role.NAME or 2 * sum(key(c) in names for c in cells) > len(cells)


def has_names_in_cells(blocks: list[Block]) -> bool:
    """Whether the rows are duties with names under the days, and not people with their shifts."""
    known = blocks[0].known
    rows = [
        (block.label(cells), filled)
        for block in blocks[:8]
        for _, cells in block.body[:SAMPLE]
        if not is_title(cells) and (filled := block.filled(cells)[:SAMPLE])
        if not all(map(is_number, filled)) or known.person(block.label(cells))
    ]
    labels = [label for label, _ in rows if label]
    cells = [cell for _, filled in rows for cell in filled]
    if not cells:
        return False
    on_staff = fmean(bool(known.person(label)) for label in labels or [""])
    naming = {c for c in set(cells) if any(known.person(n) for n, _ in people_in(c, known))}
    named = fmean(cell in naming for cell in cells)
    if on_staff or named:
        return named > on_staff
    roles = {blocks[0].role(at) for at in blocks[0].labels}
    likeness = fmean(1 if known.duties.find(c) else shift_likeness(c) for c in cells)
    if roles & {Role.NAME, Role.FIRST_NAME} or likeness > 0.75:
        return False
    if not labels or roles & {Role.SHIFT, Role.ACTIVITY}:
        return True
    duties = fmean(bool(known.duties.find(label)) or shift_likeness(label) for label in labels)
    if abs(duties - likeness) > 0.2:
        return duties > likeness
    return _seldom_twice_a_day(blocks[0]) and len(set(map(key, cells))) > len(set(labels))


def _seldom_twice_a_day(block: Block) -> bool:
    """Whether cells differ within each day, as names do and shifts do not."""
    days = [[key(cell) for cell in block.under(at)] for at in block.columns[:SAMPLE]]
    return 10 * sum(len(day) - len(set(day)) for day in days) <= sum(map(len, days))


def report_unread(blocks: list[Block], used: set[int], table: DayTable) -> None:
    """Names each filled column of one header that was not read. Shifts in one are a fault."""
    header = blocks[0].header
    read = used | {at for block in blocks for at in block.columns}
    rows = {entry.at[table.is_turned] for entry in table.entries}
    body = [cells for index, cells in header.body if index in rows]
    values = Counter(
        key(c) for cells in body[:SAMPLE] for at, c in cells.items() if at in read - used
    )
    last = header.days[-1].columns[-1]
    names = []
    for at in sorted({at for cells in body for at in cells} - read):
        cells = [row[at] for row in body if at in row]
        over = header.over(at)
        are_figures = all(map(is_number, cells))
        if (over and layout.is_remark(over[0])) or (
            are_figures
            and (at > header.first or not over or key(over[0]) in ("no", "no.", "#", "nr"))
        ):
            continue
        position = table.at(header.days[0].row, at)
        are_shifts = 2 * sum(key(c) in values or is_duty(c) for c in cells) > len(cells)
        if header.first - 1 <= at <= last + 1 and are_shifts and not any(map(role_of, over)):
            what = f"{quoted(over[0])} is not a day" if over else "This cell is blank"
            message = f"{what}, but its {table.cross_line} looks like a day's. Type a date or a"
            table.faults.append(Said(position, f"{message} weekday here, or else Notes."))
        elif over or not table.is_turned or at > header.first:  # else a title above the names
            names.append(
                (position, quoted(over[0]) if over else table.cell(header.days[0].row, at))
            )
    parts = {at: part for at, part in header.parts.items() if role_of(part) is Role.BREAK}
    names += [(table.at(header.rows[-1][0], at), quoted(parts[at])) for at in list(parts)[:1]]
    if names:
        which = listed(dict.fromkeys(name for _, name in names))
        table.unread.append(
            Said(names[0][0], f"Not read, as no such {table.cross_line} is known: {which}.")
        )
