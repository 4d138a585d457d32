"""Reads the manager's remarks beside or beneath the Roster, so that redrawing it keeps them."""

from collections.abc import Iterator, Mapping, Sequence

from openpyxl.utils.escape import unescape

from xlplanner.model import Problem
from xlplanner.model.edits import Remark
from xlplanner.views.grid import IN_ALL, KEY, NOTES
from xlplanner.workbook.inputs.names import is_blank, key, text
from xlplanner.workbook.inputs.table import Cells, Grid


def read_remarks(
    problem: Problem, grid: Grid, people: Mapping[int, str], days: set[int]
) -> Iterator[Remark]:
    """Yields the remarks on Roster. `people` gives names by row, and `days` the date columns."""
    rows = [{at: value for at, value in enumerate(row) if not is_blank(value)} for row in grid]
    top, names = max(
        (index, at)
        for index, cells in enumerate(rows[: min(people)])
        for at, value in cells.items()
        if key(value) == "name" and at < min(days)
    )
    heads = rows[top]
    theirs = [rows[index] for index in people]
    ours = {names, *days, *(at for at in heads if _is_total(problem, heads[at], theirs, at))}
    in_key = False
    for index, cells in enumerate(rows[top + 1 :], top + 1):
        label = key(cells.get(names, ""))
        figures = [cells[at] for at in days if at in cells]
        in_key = label == key(KEY) or (in_key and bool(figures) and not label)
        drawn = index in people or in_key or (bool(label and figures) and _numbers(figures))
        skipped = ours if drawn else {names} if label == key(NOTES) else set()
        found = (
            _worded(value, NOTES if at in ours else heads.get(at, NOTES))
            for at, value in cells.items()
            if at not in skipped and not (in_key and value in figures)  # a wide key runs on
        )
        for words in dict.fromkeys(found):  # merged cells all hold the same
            yield Remark(people.get(index, ""), words)


def _worded(value: object, heading: object) -> str:
    return unescape(text(value) if key(heading) == key(NOTES) else f"{heading}: {text(value)}")


def _numbers(values: Sequence[object]) -> bool:
    return all(text(value).replace(".", "", 1).isdigit() for value in values)  # also from CSV


def _is_total(problem: Problem, heading: object, rows: Sequence[Cells], column: int) -> bool:
    """Whether a column is one of Roster's totals, even for a named shift since renamed."""
    known = ["Hours", "Days", "Shifts", *(named.name for named in problem.duty_types)]
    counts = _numbers([row.get(column) for row in rows])
    return text(heading).removesuffix(IN_ALL) in known or (bool(problem.shift_types) and counts)
