"""Appends our styles to the user's. Theirs keep their numbers, and ours are never added twice."""

from collections.abc import Hashable, Iterable
from copy import deepcopy

from lxml import etree

from xlplanner.workbook.package.parts import MAIN, Element, child

ORDER = "numFmts fonts fills borders cellStyleXfs cellXfs cellStyles dxfs tableStyles colors extLst"
FONT_ORDER = """b i strike condense extend outline shadow u vertAlign sz color name family charset
    scheme"""
FIRST_CUSTOM_FORMAT = 164


class Restyler:
    """Merges two style sheets, and then renumbers our sheets' styles to match."""

    def __init__(self, theirs: Element, ours: Element) -> None:
        self._theirs = theirs
        order_fonts(theirs)
        numbers = {
            key: self._merge(table, ours.iterfind(f"{MAIN}{table}/*"))
            for key, table in (("fontId", "fonts"), ("fillId", "fills"), ("borderId", "borders"))
        }
        formats = self._merge_formats(ours)
        if theirs.find(f"{MAIN}cellStyleXfs/*") is None:
            self._merge("cellStyleXfs", ours.findall(f"{MAIN}cellStyleXfs/*")[:1])
        styles = ours.findall(f"{MAIN}cellXfs/*")
        for style in styles:
            for key, renumbered in numbers.items():
                style.set(key, renumbered[style.get(key, "0")])
            style.set("numFmtId", formats.get(style.get("numFmtId"), style.get("numFmtId", "0")))
            style.set("xfId", "0")
            for aspect in ("Font", "Fill", "Border", "NumberFormat"):
                style.set(f"apply{aspect}", "1")
        self._cells = self._merge("cellXfs", styles)
        self._conditional = self._merge("dxfs", ours.iterfind(f"{MAIN}dxfs/*"))

    def restyle(self, sheet: Element) -> None:
        """Changes a result sheet's style numbers to those of the merged style sheet."""
        for tag, key, renumbered in (
            ("c", "s", self._cells),
            ("row", "s", self._cells),
            ("col", "style", self._cells),
            ("cfRule", "dxfId", self._conditional),
        ):
            for element in sheet.iter(MAIN + tag):
                if (number := element.get(key)) is not None:
                    element.set(key, renumbered[number])

    def _merge(self, tag: str, entries: Iterable[Element]) -> dict[str, str]:
        """Where each of our entries stands in their table, by its old number."""
        table = child(self._theirs, tag, ORDER)
        known = {_content(entry): number for number, entry in enumerate(table)}
        size = len(table)
        numbers = {}
        for old, entry in enumerate(entries):
            if (content := _content(entry)) not in known:
                known[content] = size
                size = size + 1
                table.append(deepcopy(entry))
            numbers[str(old)] = str(known[content])
        table.set("count", str(size))
        return numbers

    def _merge_formats(self, ours: Element) -> dict[str, str]:
        used = [int(entry.attrib["numFmtId"]) for entry in self._theirs.iter(f"{MAIN}numFmt")]
        free = max([FIRST_CUSTOM_FORMAT - 1, *used]) + 1
        numbers = {}
        for entry in ours.iterfind(f"{MAIN}numFmts/*"):
            table = child(self._theirs, "numFmts", ORDER)
            code = entry.get("formatCode")
            match = next((other for other in table if other.get("formatCode") == code), None)
            if match is None:
                match = etree.SubElement(table, entry.tag, numFmtId=str(free), formatCode=code)
                free += 1
            table.set("count", str(len(table)))
            numbers[entry.get("numFmtId")] = match.attrib["numFmtId"]
        return numbers


def order_fonts(styles: Element) -> None:
    """Sorts each font's elements into schema order, without which validators refuse the file."""
    rank = {MAIN + tag: place for place, tag in enumerate(FONT_ORDER.split())}
    for font in styles.iter(f"{MAIN}font"):
        font[:] = sorted(font, key=lambda aspect: rank.get(aspect.tag, len(rank)))


def _content(element: Element) -> Hashable:
    return element.tag, frozenset(element.items()), tuple(map(_content, element))
