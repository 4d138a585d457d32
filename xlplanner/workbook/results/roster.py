"""The Roster sheet. Managers edit it and Check reads it back, so it is a regular grid.

The header row starts with "Name" and holds real dates. A row for each person follows, and an empty
row ends them. Marks and groups are made of styles and number formats, so a cell's
value is only its text.
"""

import re
from collections import Counter
from functools import lru_cache

from openpyxl.worksheet.datavalidation import DataValidation

from xlplanner.model import Calendar, Problem
from xlplanner.model.words import MONTHS, WEEKDAYS
from xlplanner.views import palette, summary
from xlplanner.views.grid import IN_ALL, KEY, NOTES, Cell, Grid, Row, weeks_shown
from xlplanner.views.table import written
from xlplanner.workbook.results.axis import draw_legend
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
    address,
    height_of,
    lines_of,
    printable,
    signed,
    toned,
    width_of,
)
from xlplanner.workbook.results.tables import number_format

TWO_LINES = 41  # pixels
WIDEST = 220  # pixels
SMALL_PRINT = 0.68
SMALLEST_PRINT = 0.53  # only to keep everyone on one page
NO_BREAK_HYPHEN = "\u2011"
MOST_GROUPINGS = 60  # each takes a number format, of which Excel allows about 200
LONGEST_GROUPS = 40  # letters
TEAM_RULE: Edge = ("medium", palette.NAVY)
MOST_PROMPTS = 2_000  # beyond these, Problems alone says what is wrong
NAME = Style(bold=True, format="@", wrap=True, indent=1, bottom=RULE)
FIGURE = Style(palette.PANEL, align="center", shrink=True).boxed(RULE)


def header_row(compact: bool) -> int:
    """Returns the row of Roster that holds "Name" and the dates."""
    return 5 if compact else 3


def draw_roster(canvas: Canvas, problem: Problem, grid: Grid) -> None:
    """Draws the Roster sheet, and sets it up for printing."""
    calendar = problem.calendar
    top = header_row(grid.compact)
    canvas.heading(summary.title(problem), summary.period(calendar))
    size = _size(grid.compact)
    groups = _groups(grid)
    labels = [f"{row.name.text}   {groups[row.groups.text]}".rstrip() for row in grid.rows]
    labels += [(count.tone or count).label for count in grid.counts]
    names = min(max(90, *map(width_of, ["Name", *labels])) + 2 * PADDING + 10, 300)
    width = _day_width(grid, names)
    canvas.width(1, names)
    _draw_header(canvas, calendar, grid, top, width)

    weekend = [calendar.is_weekend(day) for day in range(calendar.days)]
    height = ROW * (top - 2)
    for row, person in enumerate(grid.rows, top + 1):
        name = _name_style(person, groups[person.groups.text])
        canvas.put(row, 1, person.name.text, name)
        for day, cell in enumerate(person.days):
            style = _style(cell.tone, cell.sign, weekend[day], grid.compact)
            style = style._replace(top=TEAM_RULE) if person.groups.starts_team else style
            canvas.put(row, day + 2, _value(cell), style)
        for column, cell in enumerate([person.name, *person.days], 1):
            if cell.faults:
                _explain(canvas, row, column, cell)
        lines = max(
            lines_of(_shown(cell), width + (6 if grid.compact else -4), size)
            for cell in set(person.days)
        )
        lines = max(lines, lines_of(person.remark, WIDEST - 10, size))
        tall = height_of(max(lines, lines_of(person.name.text, names - 10) * name.wrap), size)
        canvas.height(row, tall := max(tall - 4, ROW if grid.compact else TWO_LINES))
        height += tall
    for at in range(len(grid.totals)):
        figures = [person.totals[at] for person in grid.rows]
        style = FIGURE._replace(format=number_format(figures), bold=at == 0)
        for row, figure in enumerate(figures, top + 1):
            canvas.put(row, calendar.days + 2 + at, figure, style)
    if any(person.remark for person in grid.rows):
        column = calendar.days + 2 + len(grid.totals)
        canvas.width(column, WIDEST)
        canvas.put(top, column, NOTES, HEADER._replace(indent=1))
        for row, person in enumerate(grid.rows, top + 1):
            canvas.put(row, column, person.remark, NAME._replace(bold=False, size=size))

    pages = _pages(canvas, calendar, grid.compact)
    below = _draw_footer(canvas, grid, top + len(grid.rows) + 1, pages)
    canvas.freeze(top + 1, 2)
    canvas.sheet.print_title_rows = f"3:{top}"
    canvas.sheet.print_title_cols = "A:A"
    # The title would be cut off beside later weeks, so on paper it stands in the page's header.
    canvas.sheet.print_area = f"A3:{address(canvas.sheet.max_row, max(canvas.widths))}"
    canvas.page_header(summary.title(problem))
    everyone_fits = PAGE[1] / (height + below) >= SMALLEST_PRINT
    canvas.fit_pages_across([days[0] + 2 for days in pages[1:]], pages_tall=int(everyone_fits))


def _groups(grid: Grid) -> dict[str, str]:
    """Returns each text of groups as a number format can hold it. The rarest may be left out."""
    counted = Counter(row.groups.text for row in grid.rows)
    found = dict.fromkeys(counted, "")
    for text, _ in counted.most_common(MOST_GROUPINGS):
        plain = printable(text).replace('"', "'").replace("\\", "/")
        found[text] = plain if len(plain) <= LONGEST_GROUPS else f"{plain[:LONGEST_GROUPS]}…"
    return found


def _name_style(person: Row, groups: str) -> Style:
    style = NAME._replace(top=TEAM_RULE) if person.groups.starts_team else NAME
    if groups:  # "* " fills the cell with spaces, which sets the groups against its right edge
        style = style._replace(format=f'@"  "* "{groups} "', wrap=False)
    return toned(style, palette.BROKEN) if person.name.faults else style


def _value(cell: Cell) -> str:
    """Returns a day's text, in lines.

    LibreOffice gives no number format, and so no sign, to text with a line break. A marked cell is
    therefore left to wrap, though never within a time.
    """
    if not (cell.sign and cell.lines):
        return "\n".join(cell.lines) or cell.text
    first, *later = cell.lines
    return " ".join([first, *(re.sub(r"(?<=\d)-", NO_BREAK_HYPHEN, line) for line in later)])


def _shown(cell: Cell) -> str:
    text = "\n".join(cell.lines) or cell.text
    return f"{cell.sign} {text}" if cell.sign else text


def _day_width(grid: Grid, names: int) -> int:
    """Returns a day column's width: enough for whole words and times, and for most lines."""
    texts = Counter(_shown(cell) for row in grid.rows for cell in row.days if cell.text)
    size = _size(grid.compact)
    words = (word for text in texts for word in re.findall(r"(?:[!»]+ )?\S+", text))
    word = max((width_of(word, size) for word in words), default=0)
    whole = max((width_of(text, size) for text in texts), default=0)
    if grid.compact:
        return min(max(word, min(whole, 84), 22) + 8, 150)
    for width in range(min(max(word + 2 * PADDING, 116), WIDEST), WIDEST + 1, 4):
        wrapped = sum(n for text, n in texts.items() if width_of(text, size) > width - 4 - PADDING)
        if wrapped * 50 <= texts.total():
            break
    lines = (max(2, *(len(cell.lines) for cell in row.days)) for row in grid.rows)
    height = min(sum(height_of(n, size) for n in lines) + 5 * ROW, PAGE[1] / SMALLEST_PRINT)
    filling = min((PAGE[0] * height / PAGE[1] - names - 130) / 7, 170)  # the page's own shape
    return max(width, int(filling))


def _size(compact: bool) -> int:
    return 9 if compact else 11


@lru_cache(maxsize=1024)
def _style(tone: palette.Tone, sign: str, weekend: bool, compact: bool) -> Style:
    # The text format stops Excel from taking a typed 9-17 for a date.
    style = Style(
        size=_size(compact), align="center" if compact else "left", indent=int(not compact)
    )
    style = toned(style._replace(wrap=True, format="@").boxed(RULE), tone)
    if tone == palette.OFF:
        style = style._replace(fill=palette.PANEL if weekend else None)
    if palette.CHANGED.sign in sign:
        style = style._replace(fill=palette.CHANGED.fill, ink=palette.INK)
        style = style.boxed(("medium", palette.INK))
    if palette.BROKEN.sign in sign:
        style = style._replace(fill=palette.BROKEN.fill, ink=palette.BROKEN.ink)
        style = style.boxed(("thick", "000000"))  # in grey, the red is much like a night's blue
    return style._replace(format=signed("@", sign), bold=bool(sign))


def _explain(canvas: Canvas, row: int, column: int, cell: Cell) -> None:
    """Adds a prompt that shows a cell's faults when it is selected."""
    prompts = canvas.sheet.data_validations.dataValidation
    if len(prompts) < MOST_PROMPTS:
        text = printable(" ".join(cell.faults))
        prompt = DataValidation(showInputMessage=True, sqref=address(row, column))
        prompt.promptTitle = palette.BROKEN.label
        fits = len(text.encode("utf-16-le")) <= 2 * 255
        prompt.prompt = text if fits else f"{text[:110]}… Problems has the rest."
        prompts.append(prompt)


def _draw_header(canvas: Canvas, calendar: Calendar, grid: Grid, top: int, width: int) -> None:
    canvas.put(top, 1, "Name", HEADER._replace(indent=1))
    centred = HEADER._replace(align="center", shrink=True)
    for days in weeks_shown(calendar):
        for day in days:
            date = calendar.date(day)
            style = centred
            if calendar.is_weekend(day):
                style = style._replace(fill=palette.WEEKEND)
            if day == days[0]:
                style = style._replace(left=("medium", palette.WHITE))
            canvas.width(day + 2, width)
            canvas.put(
                top, day + 2, date, style._replace(format="d" if grid.compact else "ddd d mmm")
            )
            if grid.compact:
                weekday = WEEKDAYS[date.weekday()][:3]
                canvas.put(top - 1, day + 2, weekday, style._replace(bold=False, size=9))
        if grid.compact:
            first, last = (MONTHS[calendar.date(days[at]).month - 1] for at in (0, -1))
            if (began := calendar.date(days[0]).year) != calendar.date(days[-1]).year:
                first += f" {began}"
            months = first if first == last else f"{first} to {last}"
            style = NOTE._replace(bold=True, shrink=True, vertical="bottom")
            year = f" {calendar.date(days[-1]).year}" * (len(days) > 2)
            canvas.put(top - 2, days[0] + 2, months + year, style, len(days))
    for column, title in enumerate(grid.totals, calendar.days + 2):
        title += IN_ALL * (
            len(weeks_shown(calendar)) > 1 and not grid.compact
        )  # not just that page's
        canvas.width(column, min(max(width_of(title), 22) + PADDING + 2, 110))
        canvas.put(top, column, title, centred)
    if grid.compact:
        for column in (1, *range(calendar.days + 2, calendar.days + 2 + len(grid.totals))):
            canvas.put(top - 1, column, None, HEADER)


def _draw_footer(canvas: Canvas, grid: Grid, first: int, pages: list[list[int]]) -> int:
    """Draws the counts, the key under each page's days, and remarks. Returns their height."""
    label = Style(palette.PANEL, indent=1, shrink=True, format="@").boxed(RULE)
    for row, count in enumerate(grid.counts, first + 1):
        # A named shift's count doubles as its key.
        key = count.tone
        canvas.put(row, 1, key.label if key else count.label, toned(label, key) if key else label)
        for column, entry in enumerate(count.days, 2):
            style = FIGURE._replace(format="0.0#" if "." in written(entry.value) else "0")
            canvas.put(row, column, entry.value, toned(style, entry.tone) if entry.tone else style)
    last = row = first + len(grid.counts) + 2
    canvas.height(first, 8)
    canvas.height(row - 1, 8)
    counted = {count.tone for count in grid.counts}
    if rest := [tone for tone in grid.legend if tone not in counted]:
        canvas.put(row, 1, KEY, NOTE._replace(indent=1))
    for days in [days for days in pages if len(days) > 3] or pages[:1]:
        last = max(last, draw_legend(canvas, row, days[0] + 2, rest, days[-1] + 2))
    room = sum(canvas.widths[day + 2] for day in pages[0])
    if grid.remarks:
        canvas.put(last + 2, 1, NOTES, NOTE._replace(indent=1))
    for row, remark in enumerate(grid.remarks, last + 2):
        canvas.put(row, 2, remark, NAME._replace(bold=False, bottom=None), len(pages[0]))
        canvas.height(last := row, height_of(lines_of(remark, room - 10)))
    return (last - first) * ROW


def _totals_width(canvas: Canvas, calendar: Calendar) -> int:
    return sum(width for column, width in canvas.widths.items() if column > calendar.days + 1)


def _pages(canvas: Canvas, calendar: Calendar, compact: bool) -> list[list[int]]:
    """Returns the days on each printed page: a week, or up to a month of a compact grid."""
    day = canvas.widths[2]
    others = canvas.widths[1] + _totals_width(canvas, calendar)
    month = 35 if calendar.days <= 35 else 28
    room = min(int(PAGE[0] / SMALL_PRINT - others) // day, month) if compact else 0
    fullest = _packed(calendar, room)
    # Two weeks and two look better than three and one.
    evener = (_packed(calendar, less) for less in range(7, room))
    return next((pages for pages in evener if len(pages) == len(fullest)), fullest)


def _packed(calendar: Calendar, room: int) -> list[list[int]]:
    pages: list[list[int]] = []
    for days in weeks_shown(calendar):
        if not pages or len(pages[-1]) + len(days) > room:
            pages.append([])
        pages[-1] += days
    return pages
