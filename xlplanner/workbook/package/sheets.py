"""Finds and replaces the result sheets in a workbook package."""

import io
import re
from copy import deepcopy
from zipfile import ZipFile

from lxml import etree
from openpyxl import Workbook

from xlplanner.workbook.package import marks
from xlplanner.workbook.package.parts import (
    MAIN,
    OFFICE,
    Element,
    Package,
    Unusable,
    child,
    parse,
    relative,
    resolve,
)
from xlplanner.workbook.package.styles import Restyler, order_fonts
from xlplanner.workbook.package.writer import Writer

ORDER = """bookViews sheets functionGroups externalReferences definedNames calcPr oleSize
    customWorkbookViews pivotCaches smartTagPr smartTagTypes webPublishing fileRecoveryPr
    webPublishObjects extLst"""
LINK = f"{{{OFFICE}}}id"
SELECTED = re.compile(rb"""<(\w+:)?sheetView\s[^>]*tabSelected=["'](1|true)""")
BELOW_THE_TOP = re.compile(rb"""<(\w+:)?c r="[A-Z]+(?!1")\d+"[^>]*(?<!/)>""")  # a filled cell
CODE_NAME = re.compile(rb"""<(?:\w+:)?sheetPr\s[^>]*codeName="([^"]*)""")


def pack(workbook: Workbook) -> Package:
    """Returns an openpyxl workbook as a Package."""
    file = io.BytesIO()
    Writer(workbook, ZipFile(file, "w")).save()  # uncompressed, as it is read straight back
    with ZipFile(file) as archive:
        package = Package({name: archive.read(name) for name in archive.namelist()})
    order_fonts(package.edit("xl/styles.xml"))
    return package


class Book:
    """The sheets of a workbook package."""

    def __init__(self, package: Package) -> None:
        self.package = package
        [self._part] = package.targets("", "officeDocument").values()
        self._root = package.edit(self._part)
        if self._root.tag != f"{MAIN}workbook":
            raise Unusable("it is not in Excel's usual format")
        self._sheets = {e.attrib["name"]: e for e in self._root.iterfind(f"{MAIN}sheets/*")}
        self._parts = package.targets(self._part)
        self.suffix = ".xlsm" if "macroEnabled" in package.content_type(self._part) else ".xlsx"

    @property
    def titles(self) -> list[str]:
        """The title of every sheet, in order."""
        return [sheet.get("name") for sheet in self._root.iterfind(f"{MAIN}sheets/*")]

    @property
    def uses_1904(self) -> bool:
        """Whether the workbook counts its dates from 1904."""
        return any(e.get("date1904") in ("1", "true") for e in self._root.iter(f"{MAIN}workbookPr"))

    def ours(self) -> dict[str, str]:
        """Returns the title of each result sheet, by its usual name."""
        return marks.recognise(
            (title, [name.get("name") for name in self._names(title)])
            for title in self.titles
            # Replacing a table or pivot table that the user has put there would break their work.
            if not any(
                self.package.targets(self._part_of(title), k) for k in ("table", "pivotTable")
            )
        )

    def sheet(self, title: str) -> Element:
        """A sheet's XML, to be edited."""
        return self.package.edit(self._part_of(title))

    def is_retired(self, title: str) -> bool:
        """Whether a result sheet has been emptied and hidden as outdated."""
        sheet = self.package[self._part_of(title)]
        return self._sheets[title].get("state") == "hidden" and not BELOW_THE_TOP.search(sheet)

    def merge_sheets(self, rendered: "Book") -> None:
        """Brings in every sheet of `rendered`. One with the same title is refilled where it is."""
        styles = Restyler(self._styles(), rendered._styles())
        replaced = [self._part_of(title) for title in rendered.titles if title in self._sheets]
        self._strip(replaced)
        shown = self._show(rendered)
        for title in rendered.titles:
            sheet = parse(rendered.package[rendered._part_of(title)])
            styles.restyle(sheet)
            for view in sheet.iterfind(f"{MAIN}sheetViews/*"):
                view.set("tabSelected", str(int(title == shown)))
            self._put(title, sheet, rendered)
            self._put_names(title, rendered)
        if shown:
            views = child(self._root, "bookViews", ORDER)
            view = child(views, "workbookView", "workbookView")
            view.set("activeTab", str(self.titles.index(shown)))
        # Formulas that point at our sheets hold the old figures until Excel works them out again.
        child(self._root, "calcPr", ORDER).set("fullCalcOnLoad", "1")

    def _part_of(self, title: str) -> str:
        return self._parts[self._sheets[title].attrib[LINK]]

    def _names(self, title: str) -> list[Element]:
        scope = str(self.titles.index(title))
        names = self._root.iterfind(f"{MAIN}definedNames/*")
        return [name for name in names if name.get("localSheetId") == scope]

    def _styles(self) -> Element:
        for part in self.package.targets(self._part, "styles").values():
            return self.package.edit(part)
        blank = pack(Workbook())
        part = "xl/styles.xml"
        added = self.package.add(part, blank[part], blank.content_type(part))
        self.package.link(self._part, "styles", added)
        return self.package.edit(added)

    def _strip(self, sheets: list[str]) -> None:
        """Removes what only these sheets used, such as their charts."""
        if not sheets:
            return
        chains = self.package.targets(self._part, "calcChain")
        used = self.package.reachable([*sheets, *chains.values()])
        for sheet in sheets:
            self.package.unlink(sheet)
        # Excel calls a file corrupt if this cache lists a formula that has gone, and rebuilds it.
        links = self.package.links(self._part, edit=True)
        for link in [link for link in links if link.get("Id") in chains]:
            links.remove(link)
        for part in used - self.package.reachable([""]):
            self.package.remove(part)

    def _show(self, rendered: "Book") -> str | None:
        """Returns the sheet to open at; None if one of the user's is selected.

        A user's sheet stores its own selection and is never edited. With two sheets selected,
        typing would go into both.
        """
        others = (title for title in self.titles if title not in rendered._sheets)
        if any(SELECTED.search(self.package[self._part_of(title)]) for title in others):
            return None
        view = rendered._root.find(f"{MAIN}bookViews/*")
        return rendered.titles[int(view.get("activeTab", 0))]

    def _put(self, title: str, sheet: Element, rendered: "Book") -> None:
        source = rendered._part_of(title)
        if title not in self._sheets:
            self._append(
                title, self.package.add(source, b"", rendered.package.content_type(source))
            )
        part = self._part_of(title)
        if code_name := CODE_NAME.search(self.package[part]):  # ties a sheet to its macros
            sheet.find(f"{MAIN}sheetPr").set("codeName", code_name[1].decode())
        self.package[part] = etree.tostring(sheet, encoding="UTF-8", standalone=True)
        self._sheets[title].set("state", rendered._sheets[title].get("state", "visible"))
        self._copy_links(rendered.package, source, part)

    def _append(self, title: str, part: str) -> None:
        key = self.package.link(self._part, "worksheet", part)
        number = max((int(sheet.attrib["sheetId"]) for sheet in self._sheets.values()), default=0)
        attributes = {"name": title, "sheetId": str(number + 1), LINK: key}
        sheets = child(self._root, "sheets", ORDER)
        self._sheets[title] = etree.SubElement(sheets, f"{MAIN}sheet", attributes, {"r": OFFICE})
        self._parts[key] = part

    def _copy_links(self, origin: Package, source: str, part: str) -> None:
        for link in map(deepcopy, origin.links(source)):
            if link.get("TargetMode") != "External":
                old = resolve(source, link.get("Target"))
                new = self.package.add(old, origin[old], origin.content_type(old))
                link.set("Target", relative(part, new))
                self._copy_links(origin, old, new)
            self.package.links(part, edit=True).append(link)

    def _put_names(self, title: str, rendered: "Book") -> None:
        table = child(self._root, "definedNames", ORDER)
        for name in self._names(title):
            if name.get("name", "").startswith(("_xlnm.", marks.mark(title))):
                table.remove(name)
        for name in map(deepcopy, rendered._names(title)):
            name.set("localSheetId", str(self.titles.index(title)))
            table.append(name)
