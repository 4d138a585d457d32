"""The workbooks that `xlplanner new` writes. Every name and figure in them is invented."""

import datetime as dt
import os
from collections.abc import Mapping, Sequence
from importlib import import_module
from pathlib import Path
from pkgutil import iter_modules

from xlplanner.model.findings import InputError
from xlplanner.model.words import listed

Sheets = Mapping[str, Sequence[Mapping[str, object]]]

# The shop comes first, as the one to start from.
KINDS = tuple(
    sorted(
        (module.name.replace("_", "-") for module in iter_modules(__path__)),
        key=lambda kind: (kind != "shop", kind),
    )
)
_KEPT_WHEN_BLANK = ("Start date", "Days", "Plan", "Interval")
# Offered wherever there are staff to plan for, though the example may leave them blank.
_STAFF_SETTINGS = ("Working time", "Currency")


def new(
    kind: str, path: str | os.PathLike[str], blank: bool = False, start: dt.date | None = None
) -> Path:
    """Writes an example, or with `blank` just its sheets. By default it starts next Monday."""
    from xlplanner.workbook import rule_examples
    from xlplanner.workbook.template import write_input

    if kind not in KINDS:
        message = f'There is no "{kind}" template. Choose {listed(KINDS, "or")}.'
        raise InputError.saying("unknown_kind", message)
    today = dt.date.today()
    start = start or today + dt.timedelta(days=7 - today.weekday())
    sheets: Sheets = import_module(f"{__name__}.{kind.replace('-', '_')}").example(start)
    about = "An invented example. Solve it as it is, then type over it."
    needed = {title for title, rows in sheets.items() if any(any(r.values()) for r in rows)}
    if "Staff" in needed:
        needed.add("Requests")  # everyone has leave
        offered = [{"Setting": name, "Value": None} for name in _STAFF_SETTINGS]
        sheets = {**sheets, "Settings": [*offered, *sheets["Settings"]]}
    if blank:
        sheets, about = _emptied(sheets), "Your staff, their hours and the work to be covered."
        needed.discard("Past shifts")  # Next period fills it in
    if "Rules" in sheets:
        sheets = {"Dates": [], **sheets, rule_examples.SHEET.name: rule_examples.ROWS}
    if "Staff" in sheets:
        sheets = {"Contracts": [], "Pay": [], "Codes": [], **sheets}
    if "Demand" in sheets or "Shifts" in sheets:
        sheets = {"Breaks": [], **sheets}
    if "Rules" in needed:
        needed.add(rule_examples.SHEET.name)
    write_input(path, sheets, about, hidden=sheets.keys() - needed - {"Staff"})
    return Path(path)


def _emptied(sheets: Sheets) -> Sheets:
    """Returns the sheets with their headings alone, and values for only the basic Settings."""
    from xlplanner.workbook.inputs import catalogue
    from xlplanner.workbook.inputs.columns import PLACEHOLDERS

    emptied: dict[str, Sequence[Mapping[str, object]]] = {}
    for title, rows in sheets.items():
        sheet = catalogue.named(title)
        ours = [column.name for column in sheet.columns] if sheet else []
        used = [heading for row in rows for heading in row if heading in ours]
        emptied[title] = [dict.fromkeys([*used, *(PLACEHOLDERS if sheet and sheet.others else ())])]
    emptied["Settings"] = [
        row if row["Setting"] in _KEPT_WHEN_BLANK else {**row, "Value": None}
        for row in sheets["Settings"]
    ]
    return emptied
