"""Reads blocks that have a row for each duty, and names under the days."""

from collections.abc import Iterator
from itertools import pairwise

from xlplanner.model import words
from xlplanner.workbook.inputs import layout, times
from xlplanner.workbook.inputs.day_tables.blocks import Block, is_title
from xlplanner.workbook.inputs.day_tables.found import DayTable, Entry, Said
from xlplanner.workbook.inputs.day_tables.named_cells import people_in
from xlplanner.workbook.inputs.day_tables.parts import is_clock, span
from xlplanner.workbook.inputs.day_tables.vocabulary import (
    RANGE,
    Role,
    is_away,
    is_duty,
    is_key,
    is_number,
    role_of,
)
from xlplanner.workbook.inputs.declare import CellError
from xlplanner.workbook.inputs.names import quoted, text
from xlplanner.workbook.inputs.table import Cells


def read_duties(block: Block, table: DayTable) -> set[int]:
    """Adds a block's entries to the table. Returns the label columns that were read."""
    known = block.known
    _take_spare_columns(block)
    labels = [at for at in block.labels if _is_label(block, at, table)]
    slots = _slot_ends(block, labels)
    above: Cells = {}
    section = ""
    for index, cells in block.body:
        own = {at: cells[at] for at in labels if at in cells}
        first = next(iter(cells.values()))
        if is_key(first):
            break
        if is_title(cells) or (own and not block.filled(cells)):
            # "Early" may head the rows beneath it, or just be a duty that nobody has.
            is_section = is_duty(first) or known.duties.find(first)
            section, above = (text(first) if is_section else ""), {}
            continue
        if any(layout.is_remark(c) or role_of(c) is Role.NOTES for c in own.values()):
            above = {}
            continue
        if own:  # a blank continues the cell above, unless a column to its left has moved on
            above = {at: cell for at, cell in above.items() if at < min(own)} | own
        duty = _duty(list(above.values()), slots.get(index))
        if section and not any(is_duty(c) or is_away(c) for c in above.values()):
            duty = f"{section} {duty}".strip()
        table.entries += _entries(block, table, index, cells, duty)
    return set(labels)


def _entries(block: Block, table: DayTable, index: int, cells: Cells, duty: str) -> Iterator[Entry]:
    known = block.known
    for day, when in block.days:
        for at in day.columns:
            cell = cells.get(at)
            if cell is None or (is_number(cell) and not known.staff.find(cell)):
                continue
            position = table.at(index, at)
            part = block.header.parts.get(at)
            heading = f"{'' if role_of(part) else text(part)} {duty}".strip()
            for name, beside in people_in(cell, known):
                if len(name.split()) > 4 and not known.person(name):
                    table.unread.append(Said(position, f"{quoted(name)} was taken as a remark."))
                else:
                    yield Entry(name, when, _value(heading, beside), position, position, True)


def _value(heading: str, beside: str) -> str:
    """Returns a duty with what stands beside the name. Times there replace the duty's own."""
    if is_away(beside):
        return beside
    if RANGE.search(beside):
        return text(f"{beside} {RANGE.sub('', heading)}")
    return f"{heading} {beside}".strip() or "Work"


def _duty(labels: list[object], end: object) -> str:
    """Returns a row's labels as one text, with a start and an end as a range."""
    clocks = [cell for cell in labels if is_clock(cell) and (end or not is_number(cell))]
    if end is not None and len(clocks) == 1:
        clocks.append(end)
    if len(clocks) != 2:
        return " ".join(dict.fromkeys(map(text, labels)))
    return " ".join([span(*clocks), *(text(cell) for cell in labels if cell not in clocks)])


def _slot_ends(block: Block, labels: list[int]) -> dict[int, object]:
    """Returns when each row ends, where the rows are headed 09:00, 10:00 and so on."""
    if len(labels) != 1:
        return {}
    starts = [(i, c[labels[0]]) for i, c in block.body if is_clock(c.get(labels[0]))]
    if len(starts) < 4 or not all(":" in text(cell) or "m" in text(cell) for _, cell in starts):
        return {}
    ends: dict[int, object] = {}
    for (index, _), (following, end) in pairwise(starts):
        ends |= dict.fromkeys(range(index, following), end)
    return ends | dict.fromkeys(range(starts[-1][0], starts[-1][0] + 1), _one_more(starts))


def _one_more(starts: list[tuple[int, object]]) -> object:
    """Returns the end of the last slot, which is as long as the one before."""
    try:
        before, last = (times.parse_time(cell) for _, cell in starts[-2:])
    except CellError:
        return None
    return words.clock(2 * last - before)


def _is_label(block: Block, column: int, table: DayTable) -> bool:
    """Whether a column names the duties, and is not a row number or a title over them."""
    cells = block.under(column)
    if block.role(column) in (Role.HOURS, Role.NOTES, Role.BREAK) or not cells:
        return False
    if column == block.names or block.role(column) in (Role.START, Role.END):
        return True
    is_alone = table.is_turned and len(set(map(text, cells))) == 1 and not is_duty(cells[0])
    return not (all(map(is_number, cells)) or is_alone)


def _take_spare_columns(block: Block) -> None:
    """Gives each day the unheaded columns after it, where further names may stand."""
    for (day, _), (following, _) in pairwise(block.days):
        for at in range(day.columns[-1] + 1, min(following.columns[0], day.columns[-1] + 50)):
            if block.header.over(at):
                break
            day.columns.append(at)
            block.columns.append(at)
