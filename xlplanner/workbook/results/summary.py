"""The Summary sheet."""

from collections.abc import Mapping
from pathlib import PureWindowsPath

from xlplanner.model import Result
from xlplanner.views import palette, summary
from xlplanner.views.problems import KINDS
from xlplanner.views.table import Form
from xlplanner.workbook.results.canvas import (
    HEADING,
    LINK,
    NOTE,
    ROW,
    Canvas,
    Edge,
    Style,
    height_of,
    lines_of,
    toned,
)
from xlplanner.workbook.results.tables import format_of, number_format

WIDTH = 800  # pixels
WORST = 5  # problems shown here
CONTENTS = {
    "What if": "This plan beside the one that you had: cover, wages, overtime and wishes.",
    "Both rosters": "Each person's days in both plans.",
    "Roster": "Who works when. Type over a cell to change it, then press Check.",
    "Rotation": "The cycle, week by week, and where each person starts.",
    "Rotation pattern": "The same cycle as a row for Patterns. Next period carries it on for you.",
    "Changes": "Who must be told, and what has changed for them.",
    "Edits": "The days typed by hand, which Solve and Re-plan keep.",
    "Shift plan": "The shifts to run, and how many people on each.",
    "Break plan": "When each shift takes its breaks.",
    "Timeline": "Each day hour by hour.",
    "Coverage": "Needed against present.",
    "Required": "The people that the forecast needs, and the service to expect.",
    "Hours": "Each person's hours against their contract.",
    "Wage bill": "Week by week: plain, overtime and premium pay, against the budget.",
    "Rules applied": "Each rule in plain words, and who is closest to its limit.",
    "Problems": "What is short or broken, why, and what would fix it.",
    "Assignments": "The whole plan as a plain table, to filter or to export.",
}


def draw_summary(
    canvas: Canvas, result: Result, report: str | None, sheets: Mapping[str, str]
) -> None:
    """Draws the Summary sheet. `sheets` gives the title of each other sheet, to link to."""
    shown = summary.summary(result)
    columns = len(shown.figures)
    for column in range(1, columns + 1):
        canvas.width(column, WIDTH // columns)
    canvas.heading(summary.title(result.problem), summary.period(result.problem.calendar))
    banner = Style(size=13, bold=True, wrap=True, indent=1, format="@")
    canvas.put(3, 1, shown.verdict, toned(banner, shown.tone), columns)
    canvas.height(3, height_of(lines_of(shown.verdict, WIDTH - 50, 13), 13) + 22)
    canvas.height(4, 12)
    _draw_figures(canvas, 5, shown.figures, result.problem.pay.currency)

    row = 9
    if result.problems:
        _draw_heading(canvas, row, "What needs attention", columns)
        for row, finding in enumerate(result.problems[:WORST], row + 1):  # noqa: B020
            text = " ".join(filter(None, (finding.message, finding.fix)))
            draw_lines(canvas, row, 1, {KINDS[finding.severity].label: text}, columns - 1)
        if (more := len(result.problems) - WORST) > 0:
            canvas.put(row := row + 1, 2, f"and {more:,} more", LINK)
            canvas.link(row, 2, sheets["Problems"])
        row += 2
    for heading, lines in shown.sections.items():
        _draw_heading(canvas, row, heading, columns)
        row = draw_lines(canvas, row + 1, 1, lines, columns - 1) + 1

    _draw_heading(canvas, row, "Where to look", columns)
    if report:
        canvas.put(row := row + 1, 1, "Open the report", LINK)
        canvas.sheet.cell(row, 1).hyperlink = _target(report)
        canvas.put(row, 2, "All of this on one web page, for a phone or for printing.", NOTE)
    for name, title in sheets.items():
        canvas.put(row := row + 1, 1, title, LINK)
        canvas.link(row, 1, title)
        canvas.put(row, 2, CONTENTS[name], NOTE)
    canvas.fit_page(landscape=False)


def draw_lines(
    canvas: Canvas, row: int, column: int, lines: Mapping[str, str], span: int = 1
) -> int:
    """Draws labels with their texts beside them, and returns the next free row."""
    room = sum(canvas.widths[column + 1 + at] for at in range(span))
    for label, text in lines.items():
        canvas.put(row, column, label, NOTE._replace(wrap=True))
        canvas.put(row, column + 1, text, Style(wrap=True), span)
        tall = max(lines_of(text, room), lines_of(label, canvas.widths[column]))
        canvas.height(row, max(height_of(tall), ROW))
        row += 1
    return row


def _draw_heading(canvas: Canvas, row: int, text: str, columns: int) -> None:
    style = HEADING._replace(bottom=("thin", palette.NAVY))
    for column in range(1, columns + 1):
        canvas.put(row, column, text if column == 1 else None, style)


def _draw_figures(canvas: Canvas, row: int, figures: list[summary.Figure], currency: str) -> None:
    apart: Edge = ("thick", palette.WHITE)
    tile = Style(palette.PANEL, palette.MUTED, align="center", shrink=True, right=apart)
    for column, figure in enumerate(figures, 1):
        shown = format_of(figure.form, currency)
        if figure.form is Form.NUMBER:
            shown = number_format([figure.value])
        elif figure.form is Form.SHARE and figure.value == 1:
            shown = "0%"
        large = tile._replace(ink=palette.NAVY, size=22, bold=True, format=shown)
        canvas.put(row, column, figure.label, tile._replace(bold=True, vertical="bottom"))
        canvas.put(row + 1, column, figure.value, large)
        canvas.put(row + 2, column, figure.note, tile._replace(vertical="top"))
    for at, height in enumerate((28, 44, 28)):
        canvas.height(row + at, height)


def _target(report: str) -> str:
    """Returns the report's path as a URI, with characters such as # and space escaped."""
    if "://" in report:
        return report
    if PureWindowsPath(report).is_absolute():
        return PureWindowsPath(report).as_uri()
    return "".join(f"%{ord(c):02X}" if c in '%#? "<>' or c < " " else c for c in report)
