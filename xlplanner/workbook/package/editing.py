"""Edits cells of a user's sheet, in a new workbook that starts as a copy of theirs."""

import datetime as dt
from collections.abc import Callable

from lxml import etree
from openpyxl.utils.cell import coordinate_to_tuple
from openpyxl.utils.datetime import CALENDAR_MAC_1904, CALENDAR_WINDOWS_1900, to_excel

from xlplanner.workbook.cells import address
from xlplanner.workbook.package.parts import MAIN, Element
from xlplanner.workbook.package.sheets import Book


def type_into(book: Book, title: str, values: dict[str, str | dt.date]) -> None:
    """Sets cells by address. A date is stored as a number where the cell held one.

    Any other cell may have no date format, so gets text.
    """
    data = book.sheet(title).find(f"{MAIN}sheetData")
    rows = _numbered(data, int)
    for name, value in values.items():
        number, column = coordinate_to_tuple(name)
        row = _at(data, rows, number, "row", str(number))
        cells = _numbered(row, lambda name: coordinate_to_tuple(name)[1])
        cell = _at(row, cells, column, "c", address(number - 1, column - 1))
        was_number = cell.get("t", "n") == "n" and cell.findtext(f"{MAIN}v")
        cell[:] = []
        if isinstance(value, dt.date) and was_number:
            epoch = CALENDAR_MAC_1904 if book.uses_1904 else CALENDAR_WINDOWS_1900
            etree.SubElement(cell, f"{MAIN}v").text = str(int(to_excel(value, epoch)))
        else:
            cell.set("t", "inlineStr")
            etree.SubElement(etree.SubElement(cell, f"{MAIN}is"), f"{MAIN}t").text = str(value)


def _numbered(parent: Element, number_of: Callable[[str], int]) -> dict[int, Element]:
    """Returns rows or cells by number. One with no reference follows the one before."""
    found = {}
    number = 0
    for element in parent:
        number = number_of(element.get("r")) if element.get("r") else number + 1
        found[number] = element
    return found


def _at(parent: Element, found: dict[int, Element], number: int, tag: str, name: str) -> Element:
    if number not in found:
        found[number] = etree.Element(f"{MAIN}{tag}", r=name)
        parent.insert(sum(other < number for other in found), found[number])
    return found[number]
