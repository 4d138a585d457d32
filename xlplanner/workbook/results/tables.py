"""Draws a Table on a sheet, with columns and rows sized to fit its text."""

from collections.abc import Sequence
from itertools import groupby

from xlplanner.model.words import currency_sign
from xlplanner.views import palette
from xlplanner.views.table import Column, Entry, Form, Marked, Table, Value, marked, written
from xlplanner.workbook.results.canvas import (
    GAP,
    HEADER,
    PADDING,
    PAGE,
    RULE,
    Canvas,
    Style,
    address,
    height_of,
    lines_of,
    toned,
    width_of,
)

WIDEST = 270  # pixels; longer text wraps
FORMATS = {
    Form.TEXT: "@",
    Form.NUMBER: "#,##0",
    Form.MONEY: "#,##0.00",
    Form.SHARE: "0.0%",
    Form.DATE: "ddd d mmm yyyy",
    Form.TIME: "hh:mm",
    Form.MOMENT: "yyyy-mm-dd hh:mm",
}
WIDTHS = {Form.DATE: 124, Form.TIME: 58, Form.MOMENT: 132}
INDENT = 10  # pixels
WIDE_PRINT = 0.7  # the scale of a table that runs over several pages


def draw_table(canvas: Canvas, table: Table, top: int) -> int:
    """Draws from column A, freezes and repeats the headings, and returns the last row."""
    header = top + any(column.group for column in table.columns)
    rows = [*table.rows, table.total] if table.total else table.rows
    tallest: dict[int, int] = {}
    for at, column in enumerate(table.columns, 1):
        entries = [row[at - 1] for row in rows]
        style, width, wrapped = _fitted(column, entries, table.currency)
        canvas.width(at, width)
        canvas.put(
            header,
            at,
            column.title,
            HEADER._replace(align=style.align, indent=style.indent, wrap=True),
        )
        tallest[header] = max(tallest.get(header, 1), lines_of(column.title, width - INDENT))
        for row, entry in enumerate(entries, header + 1):
            if table.total and row == header + len(rows):
                style = style._replace(bold=True, fill=palette.PANEL, top=("thin", palette.NAVY))
            if isinstance(entry, Marked):
                _draw_marked(canvas, row, at, entry, style)
                entry = entry.value
            else:
                canvas.put(row, at, entry, style)
            if entry in wrapped:
                tallest[row] = max(tallest.get(row, 1), wrapped[entry])
    for row, lines in tallest.items():
        canvas.height(row, height_of(lines))
    if header > top:
        _draw_groups(canvas, table.columns, top)
    canvas.freeze(header + 1, 1)
    canvas.sheet.print_title_rows = f"{top}:{header}"
    return header + len(rows)


def draw_record(canvas: Canvas, table: Table) -> None:
    """Draws a plain table from A1, to sort, filter and read with other programs."""
    last = draw_table(canvas, table, 1)
    canvas.sheet.auto_filter.ref = f"A1:{address(last, len(table.columns))}"
    for at, column in enumerate(table.columns, 1):  # clear of the filter's button
        figures = column.form is Form.NUMBER
        style = HEADER._replace(align="right", indent=2) if figures else HEADER._replace(indent=1)
        canvas.put(1, at, column.title, style)
        canvas.width(at, max(canvas.widths[at], width_of(column.title) + 44))
    fit_table(canvas, table)


def draw_page(canvas: Canvas, title: str, table: Table) -> None:
    """Draws a table under a title, its note and its legend."""
    keys = (f"{tone.sign} {tone.label}" for tone in table.legend)
    canvas.heading(title, "     ".join([table.note, *keys]))
    if table.rows:
        last = draw_table(canvas, table, 3)
        if is_wide(canvas, table):  # the title would be cut off on all pages but the first
            canvas.sheet.print_area = f"A3:{address(last, len(table.columns))}"
            canvas.page_header(title)
    fit_table(canvas, table)


def fit_table(canvas: Canvas, table: Table) -> None:
    """Sets a table up for printing: on one page across, or on several if it is wide."""
    if not is_wide(canvas, table):
        canvas.fit_page(landscape=_width(canvas, table) > PAGE[1] * 1.3)
        return
    # Too wide to read on one page: it runs on, with the first column kept in sight.
    room = PAGE[0] / WIDE_PRINT - canvas.widths[1]
    at = 2
    used = 0
    starts = []
    for _, members in groupby(table.columns[1:], lambda column: column.group):
        widths = [canvas.widths[at + n] for n, _ in enumerate(members)]
        for piece in [widths] if sum(widths) < room / 3 else [[width] for width in widths]:
            if used + sum(piece) > room:  # so that Needed is never parted from its Present
                starts.append(at)
                used = 0
            at = at + len(piece)
            used = used + sum(piece)
    canvas.fit_pages_across(starts)
    canvas.sheet.print_title_cols = "A:A"
    if canvas.sheet.freeze_panes:
        canvas.freeze(int(canvas.sheet.freeze_panes[1:]), 2)


def _width(canvas: Canvas, table: Table) -> int:
    return sum(canvas.widths.get(at + 1, 0) for at in range(len(table.columns)))


def is_wide(canvas: Canvas, table: Table) -> bool:
    """Whether a table is too wide to be legible on one page."""
    return len(table.columns) > 8 and _width(canvas, table) * 0.58 > PAGE[0]


def number_format(values: Sequence[Value]) -> str:
    """Returns the number format with the fewest decimals, up to two, that shows every value."""
    parts = {round(value * 100) % 100 for value in values if isinstance(value, float)}
    return "#,##0" + (".00" if any(p % 10 for p in parts) else ".0" if any(parts) else "")


def format_of(form: Form, currency: str) -> str:
    """Returns Excel's format for a form of value. Money has its currency in front."""
    return f'"{currency_sign(currency)}"' * bool(currency and form is Form.MONEY) + FORMATS[form]


def _fitted(
    column: Column, entries: list[Entry], currency: str
) -> tuple[Style, int, dict[Value, int]]:
    """A column's style and width, and the lines taken by each text that wraps."""
    distinct = [marked(entry) for entry in set(entries)]
    values = [entry.value for entry in distinct]
    style = Style(format=format_of(column.form, currency), indent=1, bottom=RULE)
    if column.form in WIDTHS:
        return style, WIDTHS[column.form], {}
    sign = 18 * any(entry.tone and entry.tone.sign for entry in distinct)
    if column.form is Form.TEXT:
        texts = [str(value) for value in values if value]
    else:
        shown = number_format(values) if column.form is Form.NUMBER else style.format
        style = style._replace(align="right", indent=0, format=shown)
        form = Form.MONEY if "." in shown and column.form is Form.NUMBER else column.form
        texts = [written(value, form, currency * (column.form is Form.MONEY)) for value in values]
    title = min(width_of(column.title), max(56, *map(width_of, column.title.split(" "))))
    width = max(title, max(map(width_of, texts), default=0) + sign) + PADDING + INDENT
    width = min(width, WIDEST)
    lines = ((text, lines_of(text, width - INDENT)) for text in texts)
    wrapped: dict[Value, int] = {text: count for text, count in lines if count > 1}
    return style._replace(wrap=bool(wrapped)), width, wrapped


def _draw_marked(canvas: Canvas, row: int, column: int, entry: Marked, style: Style) -> None:
    if entry.link:
        canvas.put(row, column, entry.value, style._replace(ink=palette.LINK, underline=True))
        canvas.link(row, column, entry.link.sheet, entry.link.cell)
    else:
        canvas.put(row, column, entry.value, toned(style, entry.tone) if entry.tone else style)


def _draw_groups(canvas: Canvas, columns: Sequence[Column], row: int) -> None:
    at = 1
    lines = 1
    for group, members in groupby(columns, lambda column: column.group):
        span = len(list(members))
        style = HEADER._replace(align="center", wrap=True, left=GAP)
        if span < 8:
            canvas.put(row, at, group, style, span)
        else:  # it may run over the edge of a page or a screen, which a merged cell does badly
            canvas.put(row, at, group, style._replace(wrap=False, shrink=True))
            for column in range(at + 1, at + span):
                canvas.put(row, column, None, HEADER)
        lines = max(lines, lines_of(group, sum(canvas.widths[at + n] for n in range(span))))
        at += span
    canvas.height(row, height_of(lines))
