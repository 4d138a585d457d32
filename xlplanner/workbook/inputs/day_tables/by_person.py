"""Reads blocks that have a row for each person, or several rows, and their days in the cells."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise

from xlplanner.workbook.inputs import layout, numbers
from xlplanner.workbook.inputs.day_tables.blocks import SAMPLE, Block, is_title
from xlplanner.workbook.inputs.day_tables.found import DayTable, Entry, Said
from xlplanner.workbook.inputs.day_tables.parts import Part, combined
from xlplanner.workbook.inputs.day_tables.vocabulary import (
    OF_A_DAY,
    Role,
    is_count,
    is_duty,
    is_key,
    is_nobody,
    is_number,
    role_of,
    shift_likeness,
)
from xlplanner.workbook.inputs.declare import CellError
from xlplanner.workbook.inputs.names import key, quoted, text
from xlplanner.workbook.inputs.table import Cells


@dataclass
class _Lines:
    """One person's rows in a block, each with the heading that says what it holds."""

    name: str
    group: str
    rows: list[tuple[int, Cells, object]] = field(default_factory=list)


def read_people(block: Block, table: DayTable) -> set[int]:
    """Adds a block's entries to the table. Returns the label columns that were read."""
    if block.names is None:
        return set()
    others = [at for at in block.labels if at != block.names]
    parts = next((at for at in others if _heads_parts(block, at)), None)
    groups = [at for at in others if block.role(at) in (Role.GROUP, Role.ACTIVITY) and at != parts]
    for lines in _Rows(block, table, parts).people():
        table.entries += _entries(block, table, lines)
        cells = lines.rows[0][1]
        if group := ", ".join(filter(None, [lines.group, *(text(cells.get(at)) for at in groups)])):
            table.groups.setdefault(lines.name, group)
    names = (at for at in others if block.role(at) in (Role.FIRST_NAME, Role.LAST_NAME, Role.NAME))
    return {block.names, *names, *groups, *([] if parts is None else [parts])}


def _heads_parts(block: Block, column: int) -> bool:
    """Whether a column says what each row holds: Start and Finish, or the shift that is ticked."""
    cells = block.under(column)
    if 2 * sum(role_of(cell) in OF_A_DAY for cell in cells) > len(cells):
        return True
    duties = sum(bool(is_duty(cell) or block.known.duties.find(cell)) for cell in cells)
    marks = [cell for _, row in block.body[:SAMPLE] for cell in block.filled(row)]
    is_ticked = 2 * sum(numbers.tick(cell) is not None for cell in marks) > len(marks)
    names = [block.label(row) for _, row in block.body[:SAMPLE] if column in row]
    return 2 * duties > len(cells) and (is_ticked or 2 * len(set(names) - {""}) <= len(names))


class _Rows:
    """Tells the rows of people from section headings, totals, keys and remarks."""

    def __init__(self, block: Block, table: DayTable, parts: int | None) -> None:
        self.block, self.table, self.parts = block, table, parts
        sample = [(block.label(c), block.filled(c)) for _, c in block.body[: 5 * SAMPLE]]
        self.labels = Counter(key(label) for label, _ in sample)
        named = [filled for label, filled in sample if label and filled and not is_count(label)]
        self.values = Counter(word for filled in named for word in set(map(key, filled[:SAMPLE])))
        self.are_figures = 2 * sum(any(map(is_number, filled)) for filled in named) > len(named)
        seconds = [
            under
            for (label, filled), (blank, under) in pairwise(sample)
            if label and filled and under and not blank
        ]
        is_total = len(seconds) == 1 and all(map(is_number, seconds[0]))
        is_regular = 3 * len(seconds) >= 2 * len(named) and bool(sample and sample[0][0])
        self.has_second_lines = parts is not None or (is_regular and not is_total)

    def people(self) -> Iterator[_Lines]:
        """Yields each person's rows."""
        block = self.block
        lines: _Lines | None = None
        group = ""
        in_key = False
        for number, (index, cells) in enumerate(block.body):
            label, filled = block.label(cells), block.filled(cells)
            part = cells.get(self.parts) if self.parts is not None else None
            is_next = lines is not None and index == lines.rows[-1][0] + 1
            is_known = block.known.person(label) and not (is_title(cells) and block.known.staff)
            if is_next and not is_known and filled and self._heads_part(label):
                label, part = "", label  # Start and Finish stand under the name
            if lines and is_next and (label == lines.name or (not label and self._follows(part))):
                lines.rows.append((index, cells, part))
                continue
            if role_of(label) is Role.NAME and not is_known and filled and number:
                message = f"Another table starts in this {self.table.line}, and was not read."
                self.table.unread.append(Said(self.table.at(index, block.names or 0), message))
                break
            in_key = in_key or (is_key(next(iter(cells.values()))) and not is_known)
            if not is_known:
                if in_key or self._is_other(index, cells, label, filled):
                    continue
                if is_title(cells) or (not filled and self._is_section(number, label)):
                    words = label or text(next(iter(cells.values())))
                    group = words.rstrip(":") if len(words.split()) < 4 else group
                    continue
            if lines:
                yield lines
            lines = _Lines(label, group, [(index, cells, part)])
        if lines:
            yield lines

    def _heads_part(self, label: str) -> bool:
        """Whether a label says what a person's further row holds. Hours just once is a total."""
        role = role_of(label)
        is_total = role is Role.HOURS and (self.labels[key(label)] < 2 or layout.is_total(label))
        return role in OF_A_DAY and role is not Role.NOTES and not is_total

    def _follows(self, part: object) -> bool:
        return part is not None or self.has_second_lines

    def _is_other(self, index: int, cells: Cells, label: str, filled: list[object]) -> bool:
        """Whether a row is totals, a line of a key, or a remark. Any doubt is reported."""
        if is_title(cells) or not filled:
            return layout.is_remark(label) or role_of(label) is not None
        if any(layout.is_remark(cells.get(at)) for at in self.block.labels):
            return True
        are_figures = all(map(is_number, filled))
        if are_figures and (not label or is_count(label) or self.values[key(label)]):
            return True
        is_usual = any(self.values[key(c)] > bool(label) or shift_likeness(c) for c in filled)
        at = self.table.at(index, self.block.names or 0)
        is_legend = (
            self.values[key(label)] or self.block.known.duties.find(label) or "=" in label[1:]
        )
        if (
            is_legend
            and (shift_likeness(label) or "=" in label or self.block.known.staff)
            and len(set(map(key, filled))) <= 4
        ):
            return True
        if not label and is_usual and not any("=" in text(cell) for cell in filled):
            message = f"Name is blank, but the {self.table.line} has entries. Type a name."
            self.table.faults.append(Said(at, message))
            return True
        is_prose = label.endswith(":") or all(len(text(cell).split()) > 2 for cell in filled)
        is_prose = is_prose and not is_usual
        are_hours = self.are_figures and not any(isinstance(c, int) and c > 24 for c in filled)
        is_odd = are_figures and not (are_hours or self.block.header.parts)
        is_odd = (
            is_odd
            or is_nobody(label)
            or all(self.labels[key(cell)] and not shift_likeness(cell) for cell in filled)
        )
        if not label or is_prose or is_odd or role_of(label) or (is_count(label) and not is_usual):
            message = f"The {self.table.line} with {quoted(label or filled[0])} names nobody, so"
            self.table.unread.append(Said(at, f"{message} it was taken as a remark."))
            return True
        return False

    def _is_section(self, number: int, label: str) -> bool:
        """Whether a label with nothing beside it heads the rows beneath, or is a person's."""
        block, body = self.block, self.block.body
        if (
            block.known.staff
            or not label
            or len(label.split()) > 4
            or is_nobody(label)
            or label.endswith((":", "."))
        ):
            return True
        is_first = number == 0 or body[number - 1][0] < body[number][0] - 1
        names = [block.label(cells) for _, cells in body[:SAMPLE] if block.filled(cells)]
        is_loud = label.isupper() and not all(name.isupper() for name in names)
        is_shorter = " " not in label and all(" " in name for name in names if name)
        opens_so = not block.filled(body[0][1])
        return is_first or is_loud or is_shorter or opens_so or "=" in label[1:] or is_duty(label)


def _entries(block: Block, table: DayTable, lines: _Lines) -> Iterator[Entry]:
    index, first, heading = lines.rows[0]
    name_at = table.at(index, block.names or 0)
    is_plain = len(lines.rows) == 1 and heading is None and not block.header.parts
    for day, when in block.days:
        position = table.at(index, day.columns[0])
        if is_plain and len(day.columns) == 1:
            yield Entry(lines.name, when, first.get(day.columns[0]), position, name_at)
            continue
        parts = [
            Part(cells[at], table.at(row, at), _heading(block.header.parts.get(at), heading))
            for row, cells, heading in lines.rows
            for at in day.columns
            if at in cells
        ]
        position = parts[0].at if parts else position
        try:
            value, only = combined(parts, len(day.columns) * len(lines.rows))
        except CellError as error:
            table.faults.append(Said(position, str(error)))
        else:
            yield Entry(lines.name, when, value, position, name_at, only=only)


def _heading(over: object, beside: object) -> object:
    """Returns what a cell is for, from the heading over it and the one beside it."""
    return over if beside is None or (over is not None and role_of(over)) else beside
