"""Writes an input workbook whose inferred values are shaded, and listed on To confirm."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from openpyxl.formatting.formatting import ConditionalFormattingList
from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.hyperlink import Hyperlink
from openpyxl.worksheet.worksheet import Worksheet

from xlplanner.workbook import template
from xlplanner.workbook.inputs import confirming
from xlplanner.workbook.package import pack, publish

AS_IT_WAS = "A past day that differed. The row can be deleted."  # such rows are folded away
SHADE = PatternFill("solid", start_color="FFE2A8", end_color="FFE2A8")
_DONE = PatternFill("solid", start_color="D9EFD9", end_color="D9EFD9")
_WIDTHS = (15, 66, 58, 13)


class Inferred(NamedTuple):
    """A cell's value that was worked out, and not copied. A blank one asks to be filled in."""

    value: object


class Point(NamedTuple):
    """A row of To confirm."""

    sheet: str  # to link to, if the workbook has it
    found: str
    check: str


Sheets = Mapping[str, Sequence[Mapping[str, object]]]


def bare(sheets: Sheets) -> dict[str, list[dict[str, object]]]:
    """Returns the sheets with plain values."""
    return {
        title: [{h: v.value if isinstance(v, Inferred) else v for h, v in r.items()} for r in rows]
        for title, rows in sheets.items()
    }


def write_inferred(path: Path, sheets: Sheets, points: Sequence[Point], about: str) -> Path:
    """Writes the workbook, which opens at To confirm. Returns its path."""
    workbook = template.input_workbook(bare(sheets), about)
    for title, rows in sheets.items():
        page = workbook[title]
        if cells := list(_inferred_cells(page, rows)):
            page.conditional_formatting = ConditionalFormattingList()  # stripes would hide shading
        for row, column in cells:
            page.cell(row, column).fill = SHADE
        if past := [n for n, row in enumerate(rows, 2) if row.get("Notes") == AS_IT_WAS]:
            page.row_dimensions.group(past[0], past[-1], hidden=True)
            page.row_dimensions[past[-1] + 1].collapsed = True
    page = workbook.create_sheet(confirming.TITLE, 1)
    _write_points(page, points, about, set(sheets))
    workbook.active = page
    return publish(path, pack(workbook).write)


def _inferred_cells(
    page: Worksheet, rows: Sequence[Mapping[str, object]]
) -> Iterator[tuple[int, int]]:
    columns = {cell.value: at for at, cell in enumerate(page[1], 1)}
    settings = {cell.value: cell.row for cell in page["A"]} if "Setting" in columns else {}
    for number, row in enumerate(rows, 2):
        at = settings[row["Setting"]] if settings else number
        yield from ((at, columns[h]) for h, value in row.items() if isinstance(value, Inferred))


def _write_points(page: Worksheet, points: Sequence[Point], about: str, titles: set[str]) -> None:
    page.sheet_view.showGridLines = False
    page.sheet_properties.tabColor = "E69F00"
    template.put(page, 1, 1, confirming.TITLE).font = Font(
        "Calibri", 20, bold=True, color=template.INK
    )
    template.put(page, 2, 1, about).font = Font("Calibri", 11, color=template.GREY)
    page.row_dimensions[1].height = 34
    wrapped = Alignment("left", "center", wrap_text=True, indent=1)
    for at, (heading, width) in enumerate(zip(confirming.HEADINGS, _WIDTHS, strict=True), 1):
        cell = template.put(page, 4, at, heading)
        cell.font = Font("Calibri", 11, bold=True, color="FFFFFF")
        cell.fill = PatternFill("solid", start_color=template.INK, end_color=template.INK)
        cell.alignment = wrapped
        page.column_dimensions[cell.column_letter].width = width
    page.row_dimensions[4].height = 24
    for row, point in enumerate(points, 5):
        cells = [template.put(page, row, at, words) for at, words in enumerate((*point, None), 1)]
        for cell in cells:
            cell.alignment = wrapped
            cell.border = Border(bottom=Side("thin", color=template.LINE))
        cells[-1].fill = SHADE
        if point.sheet in titles:
            cells[0].hyperlink = Hyperlink(cells[0].coordinate, location=f"'{point.sheet}'!A1")
            cells[0].font = Font("Calibri", 11, bold=True, color="0B5CAD", underline="single")
        lines = max(
            len(words) // (width - 4) + 1 for words, width in zip(point, _WIDTHS, strict=False)
        )
        page.row_dimensions[row].height = min(15 * lines + 8, 409)  # Excel's limit
    answers = f"D5:D{len(points) + 4}"
    page.add_data_validation(DataValidation("list", '"yes"', allow_blank=True, sqref=answers))
    page.conditional_formatting.add(answers, FormulaRule(['D5="yes"'], fill=_DONE))
    page.freeze_panes = "A5"
    page.page_setup.orientation = "landscape"
    page.page_setup.fitToHeight = 0
    page.sheet_properties.pageSetUpPr.fitToPage = True  # type: ignore[union-attr]
