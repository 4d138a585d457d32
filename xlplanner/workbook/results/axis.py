"""Draws the hour labels of a time axis, and legends."""

import math
from collections.abc import Iterable

from xlplanner.model import HOUR
from xlplanner.model.words import clock
from xlplanner.views.palette import Tone
from xlplanner.workbook.results.canvas import (
    GAP,
    HEADER,
    PADDING,
    Canvas,
    Style,
    toned,
    width_of,
)


def draw_hours(canvas: Canvas, row: int, first: int, minutes: range) -> None:
    """Labels each hour, or each column if those are longer, from column `first`."""
    span = math.lcm(HOUR, minutes.step) // minutes.step
    style = HEADER._replace(bold=False, size=9, shrink=True, left=("thin", "8FA3BD"))
    for at in range(0, len(minutes), span):
        canvas.put(row, first + at, clock(minutes[at]), style, min(span, len(minutes) - at))


def draw_legend(canvas: Canvas, row: int, first: int, tones: Iterable[Tone], last: int = 0) -> int:
    """Lays keys side by side from column `first` to `last`, and returns the last row used."""
    style = Style(align="center", size=9, shrink=True, format="@", left=GAP)
    column = first
    last = last or max(canvas.widths)
    for tone in tones:
        span = 0
        room = 0
        while room < width_of(tone.label, 9) + 2 * PADDING:
            room = room + canvas.widths.get(column + span, canvas.widths[last])
            span = span + 1
        if column > first and column + span - 1 > last:
            row, column = row + 1, first
        canvas.put(row, column, tone.label, toned(style, tone), span)
        column += span
    return row
