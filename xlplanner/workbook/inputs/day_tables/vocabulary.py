"""The words that managers use in headings and cells, by what they mean."""

import datetime as dt
import re
from enum import Enum
from functools import lru_cache

from xlplanner.workbook.cells import Formula
from xlplanner.workbook.inputs import layout, numbers
from xlplanner.workbook.inputs.names import LONGEST_NAME, heading_words, label, plain, text
from xlplanner.workbook.inputs.sheets import NAME


class Role(Enum):
    """What a column or row holds, by the headings that say so."""

    NAME = " ".join(map(label, (NAME.name, *NAME.synonyms))) + (
        " who employees member people colleague doctor volunteer mitarbeiter nom nombre naam"
    )
    FIRST_NAME = "firstname first forename givenname vorname prenom"
    LAST_NAME = "lastname last surname familyname nachname"
    GROUP = "team group grade band department dept section jobtitle title position"
    DATE = "date day dates days shiftdate startdate workdate datum tag fecha jour weekday"
    START = "start starts starttime shiftstart from in timein clockin begin beginn von debut"
    END = "end ends endtime shiftend finish finishtime to out timeout clockout until ende bis fin"
    SHIFT = (
        "shift shifts duty duties code shiftname shifttype shiftcode time times status dienst "
        "availability"
    )
    ACTIVITY = "activity task role post station area job assignment"
    HOURS = "hours hour h paidhours length duration total totalhours std stunden"
    BREAK = "break breaks breakmins breakminutes unpaidbreak pause"
    NOTES = "notes note comments comment remarks events"


_ROLES = {word: role for role in Role for word in role.value.split()}
OF_A_DAY = (Role.START, Role.END, Role.SHIFT, Role.ACTIVITY, Role.HOURS, Role.BREAK, Role.NOTES)

OFF = {
    "off", "day off", "o", "do", "d/o", "rd", "rdo", "rest", "rest day", "free", "frei", "repos",
    "libre", "vrij", "-", "--", "/", "closed", "n/a", "na", "unavailable", "not available", "(off)",
}  # fmt: skip
SICK = {"sick", "ill", "off sick", "sick leave", "krank", "maladie", "ziek"}
LEAVE = {
    "leave", "holiday", "holidays", "hol", "hols", "vacation", "vac", "annual leave", "al", "a/l",
    "pto", "on leave", "maternity", "urlaub", "conge", "conges", "vacaciones", "verlof",
}  # fmt: skip
NOBODY = OFF | {"none", "nobody", "tbc", "tba", "tbd", "vacant", "open", "?", "x", "gap"}
# From the earliest in the day to the latest.
SHIFT_WORDS = (
    {"early", "earlies", "morning", "mornings", "am", "open", "opening", "breakfast", "fruh",
     "fruhdienst", "fruhschicht", "matin", "manana"},
    {"day", "days", "long", "mid", "middle", "lunch", "tag", "tagdienst", "jour"},
    {"late", "lates", "afternoon", "evening", "evenings", "eve", "pm", "close", "closing", "dinner",
     "twilight", "swing", "spat", "spatdienst", "spatschicht", "soir", "tarde"},
    {"night", "nights", "overnight", "nacht", "nachtdienst", "nachtschicht", "nuit", "noche"},
)  # fmt: skip
_DUTY_WORDS = {"call", "oncall", "standby", "shift", "duty", "work"}.union(*SHIFT_WORDS)
_COUNT_WORDS = {
    "total", "totals", "count", "headcount", "needed", "required", "short", "cover", "hours",
    "cost", "people", "staff", "working", "min", "minimum", "target", "budget", "sales", "number",
}  # fmt: skip

_NOBODY_WORDS = {"vacancy", "vacancies", "vacant", "unassigned", "unfilled", "needed", "required"}

_TIME = r"\d{1,2}(?:[:.h]?\d\d)?(?::00)?(?: ?[ap]\.?m?\.?(?![^\W\d])|h\b)?"
RANGE = re.compile(rf"(?i)(?<![\d:.])({_TIME}) ?(?:[-–—~]|to|till|bis) ?({_TIME})(?![\d:])")


def role_of(cell: object) -> Role | None:
    """Returns what a heading says of its cells, if it is a known one."""
    return _role_of(cell) if isinstance(cell, str) and len(cell) < 40 else None


@lru_cache(maxsize=4096)
def _role_of(cell: str) -> Role | None:
    word = label(re.sub(r"[(\[].*", "", cell))
    role = _ROLES.get(word)
    numbered = _ROLES.get(word.rstrip("12"))  # Start 1, End 1, Start 2, End 2
    return role or (numbered if numbered in (Role.START, Role.END) else None)


def is_away(cell: object) -> bool:
    """Whether a cell is a common word for a day off, leave or sickness."""
    word = plain(cell)
    return word in OFF or word in LEAVE or word in SICK


def is_number(cell: object) -> bool:
    """Whether a cell is a figure, also as text from a CSV file."""
    if isinstance(cell, str):
        return isinstance(cell, Formula) or bool(re.fullmatch(r"-?\d+([.,]\d+)?", cell.strip()))
    return isinstance(cell, int | float | dt.timedelta) and not isinstance(cell, bool)


def is_duty(cell: object) -> bool:
    """Whether a cell reads like a shift: times, or a word such as Early or On call."""
    if isinstance(cell, dt.time) or RANGE.match(typed := text(cell)):
        return True
    first, second, *rest = *heading_words(cell), "", ""
    is_worded = first in _DUTY_WORDS or second in ("call", "shift", "duty")
    return (is_worded and len(rest) < 8) or bool(re.fullmatch(r"\d\d?:\d\d", typed))


def is_count(cell: object) -> bool:
    """Whether a label is that of a row of figures, such as Total or Staff needed."""
    return layout.is_total(cell) or is_duty(cell) or bool(_COUNT_WORDS & {*heading_words(cell)})


def is_nobody(label: object) -> bool:
    """Whether a row's label is no person, though its cells may look like shifts."""
    words = heading_words(label)
    if len(words) > 8 or len(text(label)) > LONGEST_NAME:
        return True
    return not _NOBODY_WORDS.isdisjoint(words) or (
        len(words) > 1 and words[-1] in ("hours", "times")
    )


def is_key(cell: object) -> bool:
    """Whether a label starts a key to the codes."""
    return bool(re.match(r"(key|legend|legende|(shift )?codes)( ?:|$)", plain(cell)))


@lru_cache(maxsize=4096, typed=True)
def shift_likeness(cell: object) -> float:
    """Returns 1 for what can only be a day's work or absence, 0.5 for a short code, or else 0."""
    if not isinstance(cell, str) or is_number(cell) or is_duty(cell) or is_away(cell):
        return 1
    if numbers.tick(cell) is not None:
        return 1
    return 0.5 if len(word := text(cell)) < 4 and (word.isupper() or len(word) == 1) else 0
