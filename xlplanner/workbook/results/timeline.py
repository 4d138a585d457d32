"""The Timeline sheet: a block for each day, in which each bar is one merged cell."""

from functools import lru_cache

from openpyxl.styles import Alignment

from xlplanner.model import HOUR, Calendar
from xlplanner.model.words import day_name
from xlplanner.views import palette
from xlplanner.views.timeline import Lane, Timeline
from xlplanner.workbook.results.axis import draw_hours, draw_legend
from xlplanner.workbook.results.canvas import (
    HEADER,
    NOTE,
    PADDING,
    PAGE,
    ROW,
    RULE,
    Canvas,
    Edge,
    Style,
    toned,
    width_of,
)

FIRST = 3  # the column at which time starts
FINEST = 5  # minutes in a column; a bar that starts between columns is rounded
APART: Edge = ("medium", palette.WHITE)
DAY = Style(palette.LINE, palette.NAVY, size=11, bold=True, indent=1)
LABEL = Style(indent=1, shrink=True)
DETAIL = NOTE._replace(size=9, shrink=True)


def draw_timeline(canvas: Canvas, calendar: Calendar, timeline: Timeline) -> None:
    """Draws the Timeline sheet, with page breaks between days."""
    canvas.heading("Timeline", "Who does what through each day, with needed and present beneath.")
    minutes = range(timeline.start, timeline.end, max(timeline.step, FINEST))
    lanes = [lane for day in timeline.days for lane in day.shifts + day.cover]
    canvas.width(1, min(max(90, *(width_of(lane.label) for lane in lanes)) + 2 * PADDING, 240))
    canvas.width(2, 84)
    hour = 88 if len(minutes) * minutes.step <= 16 * HOUR else 48  # or it would print too small
    width = hour * minutes.step // HOUR
    for column, minute in enumerate(minutes, FIRST):
        lines = Style(left=None if minute % HOUR else RULE, top=APART, bottom=APART)
        canvas.width(column, width, lines)
    row = draw_legend(canvas, 3, FIRST, timeline.legend) + 2
    canvas.height(row - 1, 6)
    for above in range(1, row):  # a row's own style keeps the hours' lines out of it
        canvas.sheet.row_dimensions[above].alignment = Alignment(vertical="center")
    canvas.put(row, 1, None, HEADER, 2)
    draw_hours(canvas, row, FIRST, minutes)
    canvas.sheet.print_title_rows = f"3:{row}"
    canvas.freeze(row := row + 1, FIRST)

    scale = min(PAGE[0] / sum(canvas.widths.values()), 1)
    rows_on_a_page = PAGE[1] / scale // ROW - (row - 3)
    used = 3
    for at, day in enumerate(timeline.days):
        rows = len(day.shifts) + len(day.cover) + 3
        if at and used + rows > rows_on_a_page:
            canvas.new_page(row=row)
            used = 0
        used += rows
        canvas.put(row, 1, day_name(calendar.date(day.day)), DAY, 2)
        canvas.put(row, FIRST, None, DAY, len(minutes))
        row += 1
        for lane in day.shifts:
            _draw_lane(canvas, row, lane, minutes, width, LABEL)
            row += 1
        canvas.height(row, 8)
        for lane in day.cover:
            _draw_lane(canvas, row := row + 1, lane, minutes, width, LABEL._replace(bold=True))
        row += 2
    canvas.fit_page()


def _draw_lane(
    canvas: Canvas, row: int, lane: Lane, minutes: range, width: int, label: Style
) -> None:
    canvas.put(row, 1, lane.label, label)
    canvas.put(row, 2, lane.detail, DETAIL)
    reached = 0
    for bar in lane.bars:
        start = max(round((bar.start - minutes.start) / minutes.step), reached)
        end = round((bar.end - minutes.start) / minutes.step)
        if end > start:
            text, style = _fitted(bar.text, bar.tone, (end - start) * width)
            canvas.put(row, FIRST + start, text, style, end - start)
            reached = end


@lru_cache(maxsize=4096)
def _fitted(text: str | int, tone: palette.Tone, room: int) -> tuple[str | int, Style]:
    style = Style(size=9, align="center", shrink=True, top=APART, bottom=APART)
    style = style._replace(left=("thin", palette.WHITE))
    if isinstance(text, int):
        return text, toned(style._replace(format="0"), tone)
    if width_of(text, 9) > room * 1.15:  # a little is left to Excel's shrinking
        text = f"{text[: room // 8 - 1]}…" if room > 50 else text[:1]
    return text, toned(style._replace(format="@"), tone)
