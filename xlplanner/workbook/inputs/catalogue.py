"""Lists every input sheet and setting, and matches sheet titles to them."""

import re
from collections.abc import Iterable

from xlplanner.workbook.inputs import (
    codes,
    costs,
    forecast,
    patterns,
    pay,
    settings,
    sheets,
    workload,
)
from xlplanner.workbook.inputs.declare import Column, Sheet
from xlplanner.workbook.inputs.names import closest, label

SHEETS: tuple[Sheet, ...] = (
    sheets.SETTINGS,
    sheets.STAFF,
    sheets.SKILLS,
    sheets.CONTRACTS,
    sheets.DEMAND,
    *forecast.SHEETS,
    *workload.SHEETS,
    *costs.SHEETS,
    sheets.BREAKS,
    sheets.SHIFTS,
    sheets.COVER,
    patterns.PATTERNS,
    sheets.REQUESTS,
    sheets.AVAILABILITY,
    sheets.RULES,
    pay.PAY,
    sheets.DATES,
    codes.CODES,
    sheets.HISTORY,
)
DAYS_OFF_SETTINGS = "For a Days off plan"
SETTING_GROUPS: dict[str, tuple[Column, ...]] = settings.GROUPS | {
    DAYS_OFF_SETTINGS: workload.SETTINGS
}
SETTINGS = tuple(column for group in SETTING_GROUPS.values() for column in group)

# What the first templates called Past shifts. Excel reserves the name, but it is still read.
FORMER_HISTORY = "history"

START_SHEET = "Start here"
EXAMPLES_SHEET = "Rule examples"
RESULT_SHEETS = (
    "Summary", "Roster", "Timeline", "Coverage", "Hours", "Problems", "Assignments", "Required",
    "Shift plan", "Break plan", "Changes", "Edits", "Stand-ins", "Rules applied",
    "Wage bill", "Rotation", "Rotation pattern", "What if", "Both rosters",
)  # fmt: skip
_NOT_INPUT = re.compile("|".join(f"{label(name)}(xlplanner)?\\d*" for name in RESULT_SHEETS))
_BY_TITLE = {label(sheet.name): sheet for sheet in SHEETS} | {FORMER_HISTORY: sheets.HISTORY}
_BY_SYNONYM = {label(word): sheet for sheet in reversed(SHEETS) for word in sheet.synonyms}


def named(title: str) -> Sheet | None:
    """Returns the input sheet that has this title, if any."""
    return _BY_TITLE.get(label(title))


def also_named(title: str) -> Sheet | None:
    """Returns the input sheet that has this title as a synonym, if any."""
    return _BY_SYNONYM.get(label(title))


def nearly_named(title: str) -> Sheet | None:
    """Returns the input sheet that a title such as Demnad or Demand 2027 resembles, if any."""
    word = label(title)
    if _NOT_INPUT.fullmatch(word):
        return None
    parts: Iterable[str] = map(label, re.split(r"[\W_\d]+", title))
    return _BY_TITLE.get(closest(word, _BY_TITLE) or next((p for p in parts if p in _BY_TITLE), ""))
