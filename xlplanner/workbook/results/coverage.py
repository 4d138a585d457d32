"""The Coverage sheet: a chart, and beneath it a heat map."""

from xlplanner.model import Calendar
from xlplanner.model.words import day_name
from xlplanner.views import coverage, palette, summary
from xlplanner.views.table import Table, marked, written
from xlplanner.workbook.results import charts
from xlplanner.workbook.results.axis import draw_hours, draw_legend
from xlplanner.workbook.results.canvas import (
    GAP,
    HEADER,
    HEADING,
    NOTE,
    PADDING,
    PAGE,
    ROW,
    Canvas,
    Style,
    address,
    toned,
    width_of,
)
from xlplanner.workbook.results.tables import draw_table, fit_table, is_wide

FIRST = 3  # the column at which time starts
WIDEST_CHART = 1040  # pixels
LINE = 18  # pixels in a row of the heat map
SQUARE = Style(size=8, align="center", shrink=True, format="0")
NEEDED = SQUARE._replace(ink=palette.MUTED, vertical="bottom")
PRESENT = {tone: toned(SQUARE.boxed(GAP), tone) for tone in coverage.LEGEND}


def draw_by_clock(canvas: Canvas, clock: coverage.ByClock) -> None:
    """Draws Coverage by interval: each week's chart, then a heat map for each activity."""
    calendar = clock.axis.calendar
    minutes = clock.axis.minutes
    canvas.heading("Coverage", "People needed and people present, at each time of each day.")
    canvas.width(1, min(max(70, *map(width_of, ("", *clock.activities))) + 2 * PADDING, 200))
    canvas.width(2, 56)
    digits = len(str(max(clock.needed.max(initial=0), clock.present.max(initial=0))))
    margin = 14 if len(minutes) <= 48 else 6  # or a long day would print too small
    for column in range(FIRST, FIRST + len(minutes)):
        canvas.width(column, max(760 // len(minutes), margin + 6 * digits))
    width = sum(canvas.widths.values())
    row = draw_legend(canvas, 3, FIRST, coverage.LEGEND) + 1
    canvas.freeze(1, FIRST)
    figures = charts.cover_data(canvas, FIRST + len(minutes) + 1)
    landscape = width > PAGE[0] * 1.3
    across, down = PAGE if landscape else reversed(PAGE)
    page = down * max(width / across, 1)
    for week, days in enumerate(clock.weeks):
        if week:
            canvas.new_page(row=row)
        canvas.put(row, 1, summary.period(calendar, days[0], days[-1]), HEADING)
        chart = charts.cover_chart(figures, calendar, clock.series(days), minutes, "People")
        charts.place(canvas, chart, row + 1, 1, min(width, WIDEST_CHART))
        row += charts.ROWS + 1
        used = (charts.ROWS + (1 if week else 5)) * ROW
        block = 2 * (ROW + LINE * len(days))
        for activity in range(len(clock.activities)):
            if used + block > page:
                canvas.new_page(row=row)
                used = 0
            row = _draw_heat_map(canvas, row, clock, activity, days) + 2
            used = used + block
    if clock.presence:
        canvas.new_page(row=row)
        row = _draw_presence(canvas, row, clock.presence, len(minutes)) + 2
    canvas.sheet.print_area = f"A1:{address(row - 2, FIRST + len(minutes) - 1)}"
    canvas.fit_page(landscape)


def _draw_heat_map(
    canvas: Canvas, row: int, clock: coverage.ByClock, activity: int, days: list[int]
) -> int:
    """Draws one activity's needed and present for these days, and returns the last row."""
    canvas.put(row, 1, clock.activities[activity], HEADER._replace(indent=1, shrink=True), 2)
    draw_hours(canvas, row, FIRST, clock.axis.minutes)
    for day in days:
        busy = bool(clock.needed[activity, day].any() or clock.present[activity, day].any())
        row += 1 + busy
        canvas.put(row, 1, day_name(clock.axis.calendar.date(day)), Style(indent=1, bold=True))
        if not busy:
            canvas.put(row, 2, "nobody needed", NOTE._replace(size=9))
            continue
        for at, label in ((row - 1, "needed"), (row, "present")):
            canvas.put(at, 2, label, NOTE._replace(size=9))
            canvas.height(at, LINE)
        for column, (present, needed, most) in enumerate(clock.levels(activity, day), FIRST):
            if present or needed:
                canvas.put(row - 1, column, needed, NEEDED)
                canvas.put(row, column, present, PRESENT[palette.level(present, needed, most)])
    return row


def _draw_presence(canvas: Canvas, row: int, table: Table, across: int) -> int:
    """Draws each line of Cover in the heat maps' columns, day by day. Returns the last row."""
    canvas.put(row, 1, "Who must be present", HEADING)
    canvas.put(row := row + 1, 1, table.note, NOTE)
    centred = Style(align="center", shrink=True).boxed(GAP)
    wide = max(min(across // 2, 6), 1)
    for at in range(1, len(table.columns), 2):
        canvas.put(
            row := row + 2, 1, table.columns[at].group, HEADER._replace(indent=1, shrink=True), 2
        )
        for side, column in enumerate(table.columns[at : at + 2]):
            canvas.put(
                row, FIRST + side * wide, column.title, HEADER._replace(align="center"), wide
            )
        for entries in (entries for entries in table.rows if entries[at] is not None):
            canvas.put(
                row := row + 1, 1, written(marked(entries[0]).value), Style(indent=1, bold=True)
            )
            for side, (value, tone, _) in enumerate(map(marked, entries[at : at + 2])):
                style = centred if isinstance(value, str) else centred._replace(format="0")
                canvas.put(
                    row, FIRST + side * wide, value, toned(style, tone) if tone else style, wide
                )
    return row


def draw_by_day(canvas: Canvas, calendar: Calendar, days: coverage.ByDay) -> None:
    """Draws Coverage by day: a chart above a table."""
    table = days.table
    last = draw_table(canvas, table, charts.ROWS + 5)
    canvas.sheet.freeze_panes = None  # the chart is above the headings, and would never scroll away
    right = len(table.columns)
    spare = max(760 - sum(canvas.widths.values()), 0) // right
    for column, pixels in list(canvas.widths.items()):
        canvas.width(column, pixels + spare)
    # Column A of a wide table is on every page, where it would bring a sliver of the chart along.
    left = 2 if is_wide(canvas, table) else 1
    width = min(sum(canvas.widths.values()), WIDEST_CHART)
    canvas.heading("Coverage", "")
    canvas.put(2, left, table.note, NOTE)
    draw_legend(canvas, charts.ROWS + 3, left, table.legend)
    canvas.height(charts.ROWS + 4, 8)
    figures = charts.cover_data(canvas, right + 2)
    chart = charts.cover_chart(figures, calendar, days.series, None, days.unit)
    charts.place(canvas, chart, 3, left, width)
    canvas.sheet.print_area = f"A1:{address(last, right)}"
    fit_table(canvas, table)
    canvas.freeze(1, 2)
