"""Writes input workbooks, with help notes and drop-downs, from the sheets' declarations."""

import datetime as dt
import os
from collections.abc import Collection, Iterable, Mapping, Sequence
from operator import itemgetter
from pathlib import Path
from textwrap import shorten

from openpyxl import Workbook
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE, Cell
from openpyxl.comments import Comment
from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.hyperlink import Hyperlink
from openpyxl.worksheet.worksheet import Worksheet

from xlplanner.model.words import WEEKDAYS
from xlplanner.workbook import rule_examples
from xlplanner.workbook.cells import letters
from xlplanner.workbook.inputs import catalogue, kinds
from xlplanner.workbook.inputs.columns import PLACEHOLDERS
from xlplanner.workbook.inputs.declare import Column, Sheet
from xlplanner.workbook.inputs.layout import Headings, headings
from xlplanner.workbook.inputs.names import text
from xlplanner.workbook.inputs.settings import FORMAT
from xlplanner.workbook.inputs.sheets import (
    AVAILABILITY,
    CONTRACTS,
    COVER,
    LIMITS,
    REQUESTS,
    RULES,
    SETTINGS,
    SHIFTS,
    SKILLS,
    STAFF,
)
from xlplanner.workbook.package import pack, publish

Rows = Sequence[Mapping[str, object]]

INK = "1F3A5F"
PALE = "E8EEF6"
GREY = "5F6B7A"
LINE = "D5DBE3"
ENTRY = "FFFBEA"
SPARE_ROWS = 1000  # below the last, that have drop-downs too
_RULED = Border(bottom=Side("thin", color=LINE))
_LEFT = Alignment("left", "center", indent=1)
_CENTRE = Alignment("center", "center")
_WRAPPED = Alignment("left", "center", wrap_text=True, indent=1)
_WORDY = ("text", "list", "choice", "day", "date", "window")
_UNSHOWN = {"Time", "Skills", "Usual day"}  # other ways to say a thing, shown only where used
_USUAL_LIMITS = {"Min hours per week", "Max hours per week", "Max days per week"}
_ALWAYS_SHOWN = ("Title", "Start date", "Days")  # of the settings
_STEPS = (
    "Go through the sheets below, from the top. Point at any heading to see what belongs under it.",
    "Press Solve on the Planner tab, or run: xlplanner solve followed by this file's name.",
    "Read Summary first. Problems lists anything short or wrong, and how to put it right.",
)
_TIPS = (
    ("Days", "Mon, Mon-Fri, Sat, Weekend, Every day, a date, First Monday, Odd weeks or Holidays."),
    ("Times", "09:00, 9am or 9. An end at or before its start is on the next day."),
    ("Hours", "7.5 or 7:30."),
    ("Blanks", "A blank limit is no limit. Sheets and Notes columns of your own are left alone."),
    ("More", "A + above the headings opens more columns. On Settings, each + opens more rows."),
)
_TO_SHOW = (
    "To see one",
    "Press More sheets on the Planner tab. Or right-click any sheet's tab, and choose Unhide (in "
    "LibreOffice, Show Sheet).",
)


def write_input(
    path: str | os.PathLike[str],
    sheets: Mapping[str, Rows],
    about: str = "",
    hidden: Collection[str] = (),
) -> None:
    """Writes a workbook from rows keyed by column name.

    `about` goes on the start sheet. The sheets in `hidden` are out of sight until asked for.
    """
    publish(Path(path), pack(input_workbook(sheets, about, hidden)).write)


def input_workbook(
    sheets: Mapping[str, Rows], about: str, hidden: Collection[str] = ()
) -> Workbook:
    """Returns the workbook that `write_input` writes."""
    workbook = Workbook()
    workbook.properties.creator = "xlplanner"
    order = {sheet.name: index for index, sheet in enumerate(catalogue.SHEETS)}
    order[rule_examples.SHEET.name] = order[RULES.name]
    titles = sorted(sheets, key=lambda title: order.get(title, len(order)))
    _write_start(workbook.worksheets[0], titles, about, hidden)
    for title in titles:
        page = workbook.create_sheet(title)
        sheet = _declared(title) or Sheet(title, "", ())
        page.sheet_properties.tabColor = LINE if sheet is rule_examples.SHEET else INK
        page.sheet_state = "hidden" if title in hidden else "visible"
        if sheet is SETTINGS:
            _write_settings(page, sheets[title], days_off="Workload" in sheets)
        else:
            _write_table(page, sheet, sheets)
    for page in workbook.worksheets:
        page.page_setup.orientation = "portrait" if page.title == SETTINGS.name else "landscape"
        page.page_setup.fitToHeight = int(page.title in (catalogue.START_SHEET, SETTINGS.name))
        page.sheet_properties.pageSetUpPr.fitToPage = True  # type: ignore[union-attr]
        page.sheet_view.tabSelected = False  # so that a solved copy can open at its roster
    return workbook


def blank_sheet(title: str) -> Workbook:
    """Returns a workbook that holds an empty input sheet, whose drop-downs need no other sheet."""
    columns = {
        AVAILABILITY.name: ["Name", *(day[:3] for day in WEEKDAYS)],
        SKILLS.name: ["Name", *PLACEHOLDERS],
    }
    rows = [dict.fromkeys(columns.get(title, ()))]
    return input_workbook(
        {title: rule_examples.ROWS if title == rule_examples.SHEET.name else rows}, ""
    )


def _declared(title: str) -> Sheet | None:
    return rule_examples.SHEET if title == rule_examples.SHEET.name else catalogue.named(title)


def put(page: Worksheet, row: int, column: int, value: object) -> Cell:
    """Sets a cell, in which text stays text."""
    cell = page.cell(row, column)
    assert isinstance(cell, Cell)
    if isinstance(value, str):
        cell.value = ILLEGAL_CHARACTERS_RE.sub("", str(value))
        cell.data_type = "s"  # never a formula, whatever it starts with
    elif isinstance(value, bool):
        cell.value = "yes" if value else "no"
    else:
        cell.value = value  # type: ignore[assignment]
    return cell


def _format(value: object, column: Column) -> str:
    if isinstance(value, dt.timedelta):
        return "[h]:mm"
    if isinstance(value, dt.time):
        return "hh:mm"
    if isinstance(value, dt.datetime) and column.type.name == "time":
        return "d mmm yyyy hh:mm"
    if isinstance(value, dt.date):
        return kinds.DATE.format
    if isinstance(value, int | float):
        if column.type is kinds.PERCENT and value <= 1:
            return "0%" if round(value, 2) == value else "0.0#%"
        return column.type.format if column.type is kinds.MONEY else "General"
    return column.type.format


def _write_heading(page: Worksheet, column: int, heading: str, note: str, wordy: bool) -> None:
    cell = put(page, 1, column, heading)
    cell.font = Font("Calibri", 11, bold=True, color="FFFFFF")
    cell.fill = _fill(INK)
    cell.alignment = _WRAPPED if wordy else Alignment("center", "center", wrap_text=True)
    if note:
        cell.comment = Comment(note, "xlplanner", height=45 + 20 * (len(note) // 38), width=300)
    page.row_dimensions[1].height = 34
    page.print_title_rows = "1:1"


def _fill(colour: str) -> PatternFill:
    return PatternFill("solid", start_color=colour, end_color=colour)


def _columns(
    sheet: Sheet, rows: Rows, has_shifts: bool
) -> tuple[dict[str, Column], dict[str, Column]]:
    """Returns the columns to show, the declared ones first, and those to fold away after them."""
    given = list(dict.fromkeys(heading for row in rows for heading in row))
    found = {heading: headings(sheet).find(heading) for heading in given}
    hidden = _UNSHOWN | ({column.name for column in LIMITS.values()} if sheet is STAFF else set())
    if "Time" in given:
        hidden |= {"From", "To", "Start", "End"}
    if sheet is COVER and "From" in given and not has_shifts:
        hidden |= {"Shift", "Activity"}
    columns = {}
    for column in sheet.columns:
        is_offered = column.name not in hidden or (sheet is STAFF and column.folded)
        if column.name in given or (is_offered and column not in found.values()):
            columns[column.name] = column
    for heading in given:
        notes = Column(heading, kinds.TEXT, "For your own use. It is not read.")
        plain = Column(heading, kinds.ANYTHING, "")
        other = notes if heading == "Notes" else found[heading] or sheet.others or plain
        columns.setdefault(heading, other)
    rare = {name for name, column in columns.items() if column.folded}
    if sheet is CONTRACTS:
        rare |= {column.name for column in LIMITS.values()} - _USUAL_LIMITS
    if sheet is REQUESTS and not has_shifts:
        rare.add("Shift")
    unused = [name for name in columns if name in rare and name not in given]
    return columns, {name: columns.pop(name) for name in unused}


def _write_table(page: Worksheet, sheet: Sheet, sheets: Mapping[str, Rows]) -> None:
    columns, folded = _columns(sheet, sheets[page.title], SHIFTS.name in sheets)
    columns |= folded
    rows = [row for row in sheets[page.title] if any(v is not None for v in row.values())]
    for at, (heading, column) in enumerate(columns.items(), 1):
        wordy = column.type.name in _WORDY
        _write_heading(page, at, heading, column.help, wordy)
        alignment = _LEFT if wordy else _CENTRE
        styles: dict[str, object] = {}  # copying a style is far quicker than setting one
        for number, row in enumerate(rows, 2):
            if (value := row.get(heading)) is not None:
                cell = put(page, number, at, value)
                shown = _format(value, column)
                if shown not in styles:
                    cell.number_format = shown
                    cell.alignment = alignment
                    styles[shown] = cell._style  # type: ignore[attr-defined]
                cell._style = styles[shown]  # type: ignore[attr-defined]
        whole = page.column_dimensions[letters(at - 1)]
        whole.width = _width(heading, column, (row.get(heading) for row in rows[:300]))
        whole.number_format = column.type.format
        whole.alignment = alignment
        if heading in folded:
            whole.hidden, whole.outlineLevel = True, 1
        cells = f"{letters(at - 1)}2:{letters(at - 1)}{len(rows) + 1 + SPARE_ROWS}"
        _add_drop_down(page, cells, column, sheets)
    if folded:
        page.column_dimensions[letters(len(columns))].collapsed = True
        page.sheet_format.outlineLevelCol = 1
    page.sheet_format.defaultRowHeight = 19
    page.sheet_format.customHeight = True
    page.freeze_panes = "B2"
    if columns:
        stripes = FormulaRule(['AND(MOD(ROW(),2)=1,$A2<>"")'], fill=_fill("F3F6FA"))
        area = f"A2:{letters(len(columns) - 1)}{len(rows) + 1 + SPARE_ROWS}"
        page.conditional_formatting.add(area, stripes)


def _width(heading: str, column: Column, values: Iterable[object]) -> float:
    two_lines = max(len(heading) * 0.62, *map(len, heading.split() or [""])) + 4
    least = {"day": 18, "date": 18, "times": 16, "text": 15, "list": 15, "choice": 15}
    shown = (18 if isinstance(value, dt.date) else len(text(value)) + 4 for value in values)
    choices = (min(len(choice) + 5, 22) for choice in column.type.choices + column.suggests)
    room = 30 if heading in ("Email", "Who", "Notes") else least.get(column.type.name, 12)
    return min(max(two_lines, room, *shown, *choices), 60)


def _add_drop_down(page: Worksheet, cells: str, column: Column, present: Iterable[str]) -> None:
    """Adds a drop-down of suggestions. Dates, lists and other spellings can still be typed."""
    sources = [title for title in column.lists if title in present]
    if sources:
        choices = f"OFFSET({sources[0]}!$A$2,0,0,MAX(1,COUNTA({sources[0]}!$A:$A)-1),1)"
    elif offered := column.type.choices + column.suggests:
        choices = '"' + ",".join(offered) + '"'
    else:
        return
    page.add_data_validation(DataValidation("list", choices, allow_blank=True, sqref=cells))


def _write_settings(page: Worksheet, rows: Rows, days_off: bool) -> None:
    """Writes the settings in `rows` at the top, and the rest in groups that are folded away."""
    known = Headings(catalogue.SETTINGS)
    values: dict[str, object] = dict.fromkeys(_ALWAYS_SHOWN)
    for row in rows:
        found = known.find(row["Setting"])
        exact = found and "(" not in str(row["Setting"])
        values[found.name if found and exact else str(row["Setting"])] = row.get("Value")
    ours = {column.name: column for column in catalogue.SETTINGS}
    first = [column for name, column in ours.items() if name in values and name != "Format"]
    first += [Column(name, kinds.ANYTHING, "") for name in values if name not in ours]
    values.setdefault("Format", FORMAT)
    for at, (heading, width) in enumerate({"Setting": 26, "Value": 28, "Notes": 100}.items(), 1):
        _write_heading(page, at, heading, "", wordy=True)
        page.column_dimensions[letters(at - 1)].width = width
    for number, column in enumerate(first, 2):
        _write_setting(page, number, column, values[column.name])
    number = len(first) + 3
    more = put(
        page, number, 1, "More settings, which few plans need. Press a + in the left margin."
    )
    more.font = Font("Calibri", 11, italic=True, color=GREY)
    more.alignment = _LEFT
    page.row_dimensions[number].height = 24
    for group, columns in catalogue.SETTING_GROUPS.items():
        rest = [column for column in columns if column not in first]
        if not rest or (group == catalogue.DAYS_OFF_SETTINGS and not days_off):
            continue
        _write_group(page, number := number + 1, group, rest)
        for column in rest:
            _write_setting(page, number := number + 1, column, values.get(column.name))
            page.row_dimensions[number].hidden = True
            page.row_dimensions[number].outlineLevel = 1
    page.sheet_properties.outlinePr.summaryBelow = False  # type: ignore[union-attr]
    page.sheet_format.outlineLevelRow = 1
    page.freeze_panes = "A2"
    page.sheet_view.showGridLines = False


def _write_group(page: Worksheet, number: int, title: str, columns: Sequence[Column]) -> None:
    """Writes the heading of some folded settings, with their names to show what it holds."""
    names = shorten(", ".join(column.name for column in columns), 110, placeholder=" …")
    cells = [put(page, number, at, shown) for at, shown in enumerate((title, None, names), 1)]
    for cell in cells:
        cell.fill = _fill(PALE)
        cell.alignment = _LEFT
        cell.border = _RULED
    cells[0].font = Font("Calibri", 11, bold=True, color=INK)
    cells[2].font = Font("Calibri", 10, color=GREY)
    page.row_dimensions[number].height = 22
    page.row_dimensions[number].collapsed = True


def _write_setting(page: Worksheet, number: int, column: Column, value: object) -> None:
    blank = "" if column.default is None or column.name == "Format" else text(column.default)
    note = f"{column.help} Blank is {blank}." if blank else column.help
    cells = [put(page, number, at, shown) for at, shown in enumerate((column.name, value, note), 1)]
    for cell in cells:
        cell.border = _RULED
        cell.alignment = _LEFT
    cells[1].number_format = _format(value, column)
    cells[1].fill = _fill(ENTRY)
    cells[2].font = Font("Calibri", 10, color=GREY)
    page.row_dimensions[number].height = 19
    _add_drop_down(page, f"B{number}", column, ())


def _write_start(
    page: Worksheet, titles: Sequence[str], about: str, hidden: Collection[str]
) -> None:
    page.title = catalogue.START_SHEET
    page.sheet_view.showGridLines = False
    for letter, width in zip("ABC", (3, 16, 100), strict=True):
        page.column_dimensions[letter].width = width
    put(page, 2, 2, "xlplanner").font = Font("Calibri", 24, bold=True, color=INK)
    page.row_dimensions[2].height = 36
    put(page, 3, 2, about).font = Font("Calibri", 11, color=GREY)
    declared = [(sheet.name, sheet.help) for sheet in filter(None, map(_declared, titles))]
    more = [line for line in declared if line[0] in hidden]
    sections = {
        "What to do": [(f"Step {n}", step) for n, step in enumerate(_STEPS, 1)],
        "The sheets": [line for line in declared if line not in more],
        "What to type": list(_TIPS),
        "More sheets, hidden until you need them": more and [_TO_SHOW, *more],
    }
    number = 3
    for heading, lines in filter(itemgetter(1), sections.items()):
        number += 2
        for at in (2, 3):
            cell = put(page, number, at, heading if at == 2 else None)
            cell.font = Font("Calibri", 12, bold=True, color="FFFFFF")
            cell.fill = _fill(INK)
            cell.alignment = _LEFT
        page.row_dimensions[number].height = 24
        for name, sentence in lines:
            number += 1
            first = put(page, number, 2, name)
            second = put(page, number, 3, sentence)
            for cell in (first, second):
                cell.border = _RULED
                cell.alignment = _WRAPPED
            first.font = Font("Calibri", 11, bold=True, color=INK)
            if name in titles and name not in hidden:  # Excel follows no link to a hidden sheet
                first.hyperlink = Hyperlink(first.coordinate, location=f"'{name}'!A1")
                first.font = Font("Calibri", 11, bold=True, color="0B5CAD", underline="single")
            page.row_dimensions[number].height = 21 if len(sentence) < 105 else 34
