"""Turns the other layouts of Demand into the rows of the standard table.

These are times down and days across, days down and times across, and a list with an Activity
column. A grid holds one activity, unless it has an Activity column; grids may be stacked.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice

from xlplanner.model import Place
from xlplanner.workbook.cells import address
from xlplanner.workbook.inputs import kinds, layout
from xlplanner.workbook.inputs.book import Book
from xlplanner.workbook.inputs.declare import Column, Sheet
from xlplanner.workbook.inputs.names import Names, key, label, quoted, text
from xlplanner.workbook.inputs.rows import is_remark_row
from xlplanner.workbook.inputs.sheets import DAY, DEMAND, FROM, TIME, TO
from xlplanner.workbook.inputs.skills import skills_named
from xlplanner.workbook.inputs.table import Body, Cells, Row, Table

ONLY_ACTIVITY = "Work"
ACTIVITY = Column("Activity", kinds.TEXT, "", ("Task", "Role", "Department"), required=True)
_NEEDED = ("Needed", "Required", "Demand", "Staff", "Count", "Min", "People needed", "Staff needed")
PEOPLE = Column("People", kinds.PEOPLE, "", _NEEDED, required=True)
MOST = Column("Max", kinds.PEOPLE, "")
AS_LIST = Sheet(DEMAND.name, "", (*DEMAND.columns, ACTIVITY, PEOPLE, MOST))
_SIDES = layout.Headings((*DEMAND.columns, ACTIVITY))


@dataclass
class _Block:
    """One grid on the Demand sheet: its header, side columns, caption and rows."""

    header: int
    across: Column  # DAY or TIME
    heads: Cells
    sides: dict[Column, int]
    caption: str
    body: Body = field(default_factory=list)


def demand_table(book: Book) -> Table:
    """Returns Demand as the standard table, whichever layout the sheet has."""
    if blocks := [block for block in _blocks(book) if block.body]:
        table = Table(DEMAND, book.title(DEMAND), blocks[0].header)
        activities = Names()
        for block in blocks:
            _read_block(book, table, block, activities, len(blocks))
        table.others = list(activities)
        return table
    grid = book.grid(DEMAND)
    header = layout.find_header(grid, AS_LIST)
    found = {
        layout.headings(AS_LIST).find(cell) for cell in (() if header is None else grid[header])
    }
    return _from_list(book.table(AS_LIST)) if found >= {ACTIVITY, PEOPLE} else book.table(DEMAND)


def _from_list(table: Table) -> Table:
    activities = Names()
    for row in table:
        activity = activities.add(row["Activity"])
        row.others[activity] = row["People"]
        if row["Max"] is not None:
            row.others[activities.add(f"{activity} max")] = row["Max"]
    table.others = list(activities)
    return table


def _blocks(book: Book) -> Iterator[_Block]:
    rows = list(layout.filled_rows(book.grid(DEMAND)))
    for _, cells in islice(rows, layout.HEADER_WITHIN):
        named = {_SIDES.find(cell) for cell in cells.values()}
        if DAY in named and named & {FROM, TO, TIME}:
            return
    block = None
    caption = ""
    for number, (index, cells) in enumerate(rows):
        if block is None and number > layout.HEADER_WITHIN:
            return
        if found := _as_header(book, index, cells, caption, block):
            if block:
                block.body = [row for row in block.body if text(min(row[1].items())[1]) != caption]
                yield block
            block = found
            caption = ""
            continue
        first = next(iter(cells.values()))
        lone = all(cell == first for cell in cells.values()) and isinstance(first, str)
        caption = text(first) if lone and not book.reads(TIME, first) else ""
        caption = "" if book.reads(DAY, first) else caption
        if block and not layout.is_total(first):
            block.body.append((index, cells))
    if block:
        yield block


def _as_header(
    book: Book, index: int, cells: Cells, caption: str, previous: _Block | None
) -> _Block | None:
    sides = {column: at for at, cell in cells.items() if (column := _SIDES.find(cell))}
    rest = {
        at: c for at, c in cells.items() if at not in sides.values() and not layout.is_remark(c)
    }
    for across in (DAY, TIME) if previous is None else (previous.across,):
        heads = dict(rest)
        corner = ""
        if heads and not book.reads(across, heads[min(heads)]) and min(heads) == min(cells):
            corner = text(heads.pop(min(heads)))
        readable = sum(book.reads(across, cell) for cell in heads.values())
        if readable * 2 <= len(heads) or (len(set(heads.values())) < 2 and not sides):
            continue
        down = TIME if across is DAY else DAY
        # A row of figures reads as times too, so a row of times must look like a heading.
        is_headed = DAY in sides or (heads == previous.heads if previous else len(heads) > 2)
        if across is TIME and (book.reads(DAY, corner) or not is_headed or len(heads) < 2):
            continue
        if down not in sides and not (down is TIME and FROM in sides):
            beside = [at for at in range(min(heads)) if at not in sides.values()]
            if not beside:
                continue
            sides[down] = min(cells) if corner else beside[-1]
        sides.pop(across, None)
        is_axes = any(word in label(corner) for word in ("time", "day", "hour"))
        return _Block(index, across, heads, sides, caption if is_axes else corner or caption)
    return None


def _activity(book: Book, table: Table, block: _Block, blocks: int) -> str:
    """A grid's activity: that named in its corner or above it, or else the only one there is."""
    skills = skills_named(book)
    found = [name for name in skills if f" {key(name)} " in f" {key(block.caption)} "]
    if name := skills.find(block.caption) or (found[0] if len(found) == 1 else None):
        return name
    if len(skills) == 1 and blocks == 1:
        return next(iter(skills))
    is_name = 0 < len(block.caption.split()) < 3 and "demand" not in key(block.caption)
    if not skills:
        return block.caption if is_name else ONLY_ACTIVITY
    book.error(
        Place(table.title, address(block.header, min(block.sides.values()))),
        f"This grid does not say which activity it is for.{skills.hint(block.caption)} Type one, "
        f"such as {quoted(next(iter(skills)))}, above it, or add an Activity column.",
    )
    return ONLY_ACTIVITY


def _read_block(book: Book, table: Table, block: _Block, activities: Names, blocks: int) -> None:
    assert DEMAND.others
    table.columns |= {column.name: at for column, at in block.sides.items()}
    above: dict[str, object] = {}
    if ACTIVITY not in block.sides:
        above["Activity"] = _activity(book, table, block, blocks)
    heads = {}
    for at, cell in block.heads.items():
        head = Row(table, block.header, cells={block.across.name: (block.header, at)})
        heads[at] = book.read(head, block.across, cell)
    for index, cells in block.body:
        is_lone_time = len(cells) == 1 and book.reads(TIME, min(cells.items())[1])
        if not is_lone_time and is_remark_row(book, table, index, cells):
            continue
        side = Row(table, index, cells={c.name: (index, at) for c, at in block.sides.items()})
        for column, at in block.sides.items():
            if at in cells:
                side.values[column.name] = above[column.name] = book.read(side, column, cells[at])
            elif column in (FROM, TO, TIME) or column.name not in above:
                message = f"{column.name} is blank. Type {column.type.wanted}."
                book.error(side.place(column.name), message, "blank")
                side.ok = False
        if not side.ok or None in above.values():
            continue
        activity = activities.add(str(above["Activity"]))
        for at, head in heads.items():
            places = {**(side.cells or {}), "Day": (index, at), activity: (index, at)}
            places.setdefault("Time", (block.header, at))
            row = Row(table, index, above | {block.across.name: head}, {}, head is not None, places)
            if at in cells and key(cells[at]) != "closed":
                row.others[activity] = book.read(row, DEMAND.others, cells[at], activity)
            else:
                row.values["Closed"] = True  # kept, since it shows when the time before it ends
            table.rows.append(row)
