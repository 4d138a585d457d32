"""The sheets of a What if: the figures side by side, and both rosters."""

from xlplanner.views import comparison, palette, summary
from xlplanner.views.comparison import Comparison
from xlplanner.views.table import Table, marked
from xlplanner.workbook.results.canvas import (
    HEADER,
    NOTE,
    RULE,
    Canvas,
    Style,
    height_of,
    lines_of,
    toned,
)

WIDTH = 180  # pixels, of each of the four columns of figures
DAY_WIDTH = 170
CELL = Style(format="@", wrap=True, indent=1, bottom=RULE)


def draw_what_if(canvas: Canvas, both: Comparison) -> None:
    """Draws the upshot, both plans' figures, and what was changed."""
    for column in range(1, 5):
        canvas.width(column, WIDTH)
    canvas.heading("What if", summary.period(both.after.problem.calendar))
    banner = Style(palette.PANEL, size=13, bold=True, wrap=True, indent=1, format="@")
    canvas.put(3, 1, upshot := comparison.verdict(both), banner, 4)
    canvas.height(3, height_of(lines_of(upshot, 4 * WIDTH - 50, 13), 13) + 22)
    row = _draw(canvas, 5, figures := comparison.figures(both))
    canvas.put(row, 1, figures.note, NOTE._replace(wrap=True, indent=1), 4)
    canvas.height(row, height_of(lines_of(figures.note, 4 * WIDTH - 10)) + 8)
    _draw(canvas, row + 2, comparison.changed_inputs(both))
    canvas.fit_page(landscape=False)


def draw_both_rosters(canvas: Canvas, weeks: list[Table]) -> None:
    """Draws each week's table, a page to each."""
    for column, width in enumerate((150, 80, *[DAY_WIDTH] * 7, 70), 1):
        canvas.width(column, width)
    canvas.heading("Both rosters", f"{comparison.DIFFERS.sign} marks what differs.")
    row = 3
    for at, table in enumerate(weeks):
        if at:
            canvas.new_page(row)
        row = _draw(canvas, row, table, fills_row=False) + 1
    canvas.fit_page()


def _draw(canvas: Canvas, top: int, table: Table, fills_row: bool = True) -> int:
    """Draws a table of texts in columns whose widths are set. Returns the next free row."""
    last = len(table.columns)
    spans = [1] * (last - 1) + [len(canvas.widths) - last + 1 if fills_row else 1]
    for at, column in enumerate(table.columns, 1):
        canvas.put(top, at, column.title, HEADER._replace(indent=1), spans[at - 1])
    for row, entries in enumerate(table.rows, top + 1):
        lines = 1
        for at, (value, tone, link) in enumerate(map(marked, entries), 1):
            style = CELL._replace(bold=at == 1, ink=palette.LINK if link else CELL.ink)
            canvas.put(row, at, value, toned(style, tone) if tone else style, spans[at - 1])
            if link:
                canvas.link(row, at, link.sheet, link.cell)
            room = canvas.widths[at] * spans[at - 1] - 10 - 14 * bool(tone)
            lines = max(lines, lines_of(str(value or ""), room))
        canvas.height(row, height_of(lines))
    return top + len(table.rows) + 1
