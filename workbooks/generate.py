"""Rewrites what is generated from source: the blank templates, the examples, and the tables of
docs/workbook.md. Run it after changing a declaration or an example; a test fails until you do.

    python workbooks/generate.py
"""

import datetime as dt
import re
import tempfile
import zipfile
from collections.abc import Iterable, Iterator
from pathlib import Path

from xlplanner import examples
from xlplanner.model.words import listed
from xlplanner.workbook import limits
from xlplanner.workbook.inputs import catalogue, dates, sheets
from xlplanner.workbook.inputs.declare import Column
from xlplanner.workbook.inputs.names import text

ROOT = Path(__file__).parents[1]
PAGE = ROOT / "docs" / "workbook.md"
START = dt.date(2027, 3, 1)


def stale() -> Iterator[tuple[Path, bytes]]:
    """Each generated file that is out of date, with what it should hold."""
    with tempfile.TemporaryDirectory() as scratch:
        for kind in examples.KINDS:
            for folder, blank in (("templates", True), ("workbooks", False)):
                fresh = examples.new(kind, Path(scratch, "fresh.xlsx"), blank, START)
                kept = ROOT / folder / f"{kind}.xlsx"
                if not kept.exists() or _parts(kept) != _parts(fresh):
                    yield kept, fresh.read_bytes()
    page = PAGE.read_text(encoding="utf-8")
    blocks = r"(?s)(<!-- generated: (\w+) -->\n).*?(<!-- end -->)"
    fresh_page = re.sub(blocks, lambda m: f"{m[1]}{BLOCKS[m[2]]()}\n{m[3]}", page)
    if fresh_page != page:
        yield PAGE, fresh_page.encode()


def _parts(path: Path) -> dict[str, bytes]:
    with zipfile.ZipFile(path) as archive:  # all but the time of saving
        return {n: archive.read(n) for n in archive.namelist() if n != "docProps/core.xml"}


def _table(head: Iterable[str], rows: Iterable[Iterable[str]]) -> str:
    head = list(head)
    return "\n".join("| " + " | ".join(row) + " |" for row in (head, ["---"] * len(head), *rows))


def _columns(first: str, columns: Iterable[Column]) -> str:
    def row(column: Column) -> tuple[str, ...]:
        kind = column.type
        holds = listed(kind.choices, "or") if kind.name == "choice" else kind.name
        blank = "required" if column.required else text(column.default)
        blank = "the cell above" if column.carries else blank
        others = (word for word in column.synonyms if word != column.name)
        return column.name, holds, blank, column.help, ", ".join(others)

    return _table((first, "Holds", "If blank", "Meaning", "Also called"), map(row, columns))


def _sheets() -> str:
    parts = []
    for sheet in catalogue.SHEETS[1:]:
        columns = [c for c in sheet.columns if sheet is not sheets.STAFF or not _is_limit(c)]
        if other := sheet.others:
            columns.append(Column(f"*each {other.name.lower()}*", other.type, other.help))
        also = f" Also called {listed(sheet.synonyms, 'or')}." if sheet.synonyms else ""
        parts += [f"### {sheet.name}", sheet.help + also, _columns("Column", columns)]
    return "\n\n".join(parts)


def _is_limit(column: Column) -> bool:
    return column in sheets.LIMITS.values()


def _settings() -> str:
    parts = []
    for group, columns in catalogue.SETTING_GROUPS.items():
        if any(map(_is_limit, columns)):
            parts += [f"### {group}", "Any column of [Contracts](#contracts) may be a setting."]
        elif columns:
            parts += [f"### {group}", _columns("Setting", columns)]
    return "\n\n".join(parts)


def _limits() -> str:
    counts = {
        "People": limits.MOST_PEOPLE,
        "Days": limits.MOST_DAYS,
        "Activities, or named shifts": limits.MOST_ACTIVITIES,
        "Breaks": limits.MOST_BREAKS,
        "Activities times intervals in the period": limits.MOST_SLOTS,
        "Requests, or Cover, counted day by day": limits.MOST_ENTRIES,
        "Days in all the ranges of dates": limits.MOST_ENTRIES,
        "Rows of Demand or Cover, counted day by day": limits.MOST_SLOTS,
        "Days in a rule's window": limits.LONGEST_WINDOW,
        "Steps in a sequence": limits.MOST_STEPS,
        "Sheets": limits.MOST_SHEETS,
        "Pictures and other parts of a file": limits.MOST_PARTS,
        "XML elements of a sheet, such as blank cells with a format": limits.MOST_TAGS,
        "Filled cells on a sheet that is read (in an .ods file, on all sheets)": limits.MOST_CELLS,
        "Cells from column A to each row's last filled one": limits.MOST_AREA,
        "Cells spanned by all the sheets of an .xls or .xlsb file": limits.MOST_SPANNED,
    }
    sizes = {
        "File": limits.LARGEST_FILE,
        "File, unpacked": limits.LARGEST_UNPACKED,
        "A CSV file, or a workbook's text": limits.LARGEST_TEXT,
        "An .xls file, or an .xlsb file unpacked": limits.LARGEST_BINARY,
    }
    rows = [(name, f"{count:,}") for name, count in counts.items()]
    rows += [(name, f"{size // limits.MEGABYTE} MB") for name, size in sizes.items()]
    return _table(("What", "Limit"), rows)


BLOCKS = {
    "settings": _settings,
    "sheets": _sheets,
    "limits": _limits,
    "languages": lambda: f"Weekdays are read in {', '.join(dates.WEEKDAY_NAMES)}.",
}

if __name__ == "__main__":
    for path, content in stale():
        path.write_bytes(content)
        print("Wrote", path.relative_to(ROOT))
