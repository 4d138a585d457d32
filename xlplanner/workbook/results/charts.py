"""Native Excel charts. Each draws on figures in its own sheet, so it survives being copied."""

from collections.abc import Sequence
from typing import Any

from openpyxl.chart import BarChart, LineChart, Reference
from openpyxl.chart.data_source import AxDataSource, StrRef
from openpyxl.chart.series import SeriesLabel
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.text import RichText
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.text import (
    CharacterProperties,
    Paragraph,
    ParagraphProperties,
)

from xlplanner.model import DAY, Calendar
from xlplanner.model.words import WEEKDAYS, clock, day_name
from xlplanner.views import palette
from xlplanner.views.coverage import Series
from xlplanner.views.table import Value
from xlplanner.workbook.results.canvas import HEADER, NOTE, ROW, Canvas, address, printable

ROWS = 12  # that a chart covers
PIXELS_PER_CM = 96 / 2.54
POINT = 12_700  # in the units of DrawingML


class ChartData:
    """The columns at the side of a sheet, outside the print area, that feed its charts."""

    def __init__(self, canvas: Canvas, column: int, titles: Sequence[str]) -> None:
        self.canvas = canvas
        self.column = column
        self.titles = titles
        self.row = 1
        for at, title in enumerate(["For the chart", *titles], column):
            canvas.width(at, 100)
            canvas.put(1, at, title, HEADER._replace(align="right", shrink=True))

    def add(self, rows: Sequence[Sequence[Value]]) -> range:
        """Appends rows, each a label and its values, and returns their row numbers."""
        first = self.row + 1
        style = NOTE._replace(align="right")
        for self.row, values in enumerate(rows, first):
            for at, value in enumerate(values, self.column):
                if value is not None:
                    self.canvas.put(self.row, at, value, style)
        return range(first, self.row + 1)

    def plot(self, chart: Any, rows: range, columns: Sequence[int]) -> None:
        """Adds a series to `chart` for each of `columns`, where the first title is column 1."""
        sheet = self.canvas.sheet
        chart.varyColors = False  # or Excel gives each point of a lone series its own colour
        labels = Reference(sheet, self.column, rows[0], self.column, rows[-1])
        for at in columns:
            chart.add_data(Reference(sheet, self.column + at, rows[0], self.column + at, rows[-1]))
            chart.series[-1].tx = SeriesLabel(v=printable(self.titles[at - 1]))
            chart.series[-1].cat = AxDataSource(strRef=StrRef(str(labels)))


def cover_data(canvas: Canvas, column: int) -> ChartData:
    """Returns the data columns for coverage charts, starting at `column`."""
    return ChartData(canvas, column, ("Covered", "Short", "Extra", "Needed"))


def cover_chart(
    figures: ChartData, calendar: Calendar, series: Series, minutes: range | None, unit: str
) -> Any:
    """Returns a chart of stacked bars for covered, short and extra, with a line for needed."""
    rows: list[Sequence[Value]] = []
    closes = bool(minutes and len(minutes) * minutes.step < DAY)  # a gap then stands for the night
    by_day = (f.tolist() for f in (series.covered, series.short, series.extra, series.needed))
    for day, *values in zip(series.days, *by_day, strict=True):
        date = calendar.date(day)
        labels = [f"{WEEKDAYS[date.weekday()][:3]} {clock(minute)}" for minute in minutes or ()]
        rows += zip(labels or [day_name(date)], *values, strict=True)
        rows += [(" ",)] * closes
    where = figures.add(rows)
    bars = BarChart(grouping="stacked", gapWidth=0 if minutes else 30)
    line = LineChart()
    bars.overlap = 100
    figures.plot(bars, where, (1, 2, 3))
    figures.plot(line, where, (4,))
    for drawn, colour in zip(
        bars.series, (palette.BARS, palette.ALARM, palette.EXTRA.fill), strict=True
    ):
        drawn.graphicalProperties = GraphicalProperties(
            solidFill=colour, ln=LineProperties(noFill=True)
        )
    style_line(line.series[0], palette.NAVY)
    bars += line
    title = f"{series.title}: cover against need"
    style_chart(bars, title, unit, _label_every(len(series.days), len(rows) // len(series.days)))
    return bars


def _label_every(days: int, bars_a_day: int) -> int:
    """Returns the bars between labels, so that about seven fall on whole days or weeks."""
    if days <= 2:
        return max(bars_a_day // 6, 1)
    return bars_a_day * (1 if days <= 10 else 7 * -(-days // 70))


def style_line(series: Any, colour: str, dash: Any = "solid") -> None:
    """Sets a line series' colour and dashes, and removes its markers."""
    line = LineProperties(w=int(1.5 * POINT), solidFill=colour, prstDash=dash)
    series.graphicalProperties = GraphicalProperties(ln=line)
    series.smooth = False
    series.marker.symbol = "none"


def style_chart(chart: Any, title: str, unit: str, label_every: int) -> None:
    """Sets a chart's titles, axes, legend and fonts."""
    chart.title = printable(title)
    chart.y_axis.title = unit
    for heading, size in ((chart.title, 1100), (chart.y_axis.title, 900)):
        heading.overlay = False
        heading.tx.rich.p[0].pPr = _lettering(size, bold=size > 900)
    faint = GraphicalProperties(ln=LineProperties(solidFill=palette.LINE))
    for axis in (chart.x_axis, chart.y_axis):
        axis.delete = False
        axis.spPr = faint
        axis.txPr = RichText(p=[Paragraph(_lettering(900))])
    chart.x_axis.tickLblSkip = chart.x_axis.tickMarkSkip = label_every
    chart.y_axis.majorGridlines.spPr = faint
    chart.y_axis.scaling.min = 0
    chart.legend.position = "b"
    chart.legend.overlay = False
    chart.legend.txPr = RichText(p=[Paragraph(_lettering(900))])
    chart.roundedCorners = False
    chart.graphical_properties = faint


def place(canvas: Canvas, chart: Any, row: int, column: int, width: int) -> None:
    """Puts a chart on the sheet, with its top left corner at this cell."""
    chart.width, chart.height = width / PIXELS_PER_CM, (ROWS * ROW - 8) / PIXELS_PER_CM
    canvas.sheet.add_chart(chart, address(row, column))


def _lettering(size: int, bold: bool = False) -> ParagraphProperties:
    return ParagraphProperties(defRPr=CharacterProperties(sz=size, b=bold, solidFill=palette.INK))
