"""Required and Shift plan: each a plain table from A1, with a chart beside it."""

import datetime as dt
from itertools import cycle

from openpyxl.chart import LineChart

from xlplanner.model import Demand, Problem, Result
from xlplanner.model.words import WEEKDAYS
from xlplanner.views import coverage, palette, records
from xlplanner.views.required import required
from xlplanner.views.table import Value, marked, written
from xlplanner.workbook.results import charts
from xlplanner.workbook.results.canvas import PAGE, Canvas, address
from xlplanner.workbook.results.summary import draw_lines
from xlplanner.workbook.results.tables import draw_record, draw_table

LABELS, TEXTS = 200, 520  # pixels beside the table
LINES = (palette.NAVY, "D55E00", "009E73", "CC79A7", "56B4E9")
DASHES = ("solid", "sysDash", "sysDot", "dashDot")


def draw_required(canvas: Canvas, problem: Problem, demand: Demand) -> None:
    """Draws the Required table, with a chart for each week."""
    table = required(problem, demand)
    draw_table(canvas, table, 1)
    side = _beside(canvas, len(table.columns))
    row = 3
    figures = charts.ChartData(canvas, side + 3, demand.activities)
    weeks: dict[int, list[list[Value]]] = {}
    for entries in table.rows:
        date, start, _, *people = (marked(e).value for e in entries[: 3 + len(demand.activities)])
        if isinstance(date, dt.date):
            day = min(problem.calendar.day(date), problem.calendar.days - 1)
            label = f"{WEEKDAYS[date.weekday()][:3]} {written(start)}"
            weeks.setdefault(problem.calendar.week(day), []).append([label, *people])
    for week, rows in weeks.items():
        chart = LineChart()
        days = problem.calendar.weeks[week]
        figures.plot(chart, figures.add(rows), range(1, len(demand.activities) + 1))
        for series, colour, dash in zip(chart.series, cycle(LINES), cycle(DASHES)):
            charts.style_line(series, colour, dash)
        title = f"People needed from {written(problem.calendar.date(days[0]))}"
        charts.style_chart(chart, title, "People", -(-len(rows) // 7))
        charts.place(canvas, chart, row, side, LABELS + TEXTS - 8)
        row += charts.ROWS
    _print(canvas, max(row, len(table.rows) + 1), side)


def draw_shift_plan(canvas: Canvas, result: Result) -> None:
    """Draws the Shift plan table, with the plan's figures and a chart for each week."""
    table = records.shift_plan(result)
    draw_record(canvas, table)
    side = _beside(canvas, len(table.columns))
    row = 3
    if clock := coverage.by_clock(result):
        figures = charts.cover_data(canvas, side + 3)
        minutes = clock.axis.minutes
        for week, days in enumerate(clock.weeks):
            series = clock.series(days)
            chart = charts.cover_chart(figures, clock.axis.calendar, series, minutes, "People")
            charts.place(canvas, chart, row, side, LABELS + TEXTS - 8)
            row += charts.ROWS
            if week == 0:
                row = draw_lines(canvas, row, side, {**result.verdict.figures, **result.facts}) + 1
    _print(canvas, max(row, len(table.rows) + 1), side)


def _beside(canvas: Canvas, columns: int) -> int:
    """Sizes the columns beside a table, and returns the first that may be used.

    One is left empty, which ends the table for Excel and for other readers.
    """
    for column, width in enumerate((20, LABELS, TEXTS), columns + 1):
        canvas.width(column, width)
    return columns + 2


def _print(canvas: Canvas, last_row: int, side: int) -> None:
    canvas.sheet.print_area = f"A1:{address(last_row, side + 1)}"
    table = sum(canvas.widths[column] for column in range(1, side))
    if table + LABELS + TEXTS <= PAGE[0] * 1.5:
        canvas.fit_page()
    else:  # the charts get a page of their own
        canvas.fit_pages_across([side])
