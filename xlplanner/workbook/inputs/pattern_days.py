"""Parses the Days of a pattern, such as D D N N - - - -, and knows the well-known ones."""

import datetime as dt
import re
from contextlib import suppress

from xlplanner.model import PlanKind, Problem, ShiftType, words
from xlplanner.model.patterns import PatternDay
from xlplanner.workbook.inputs.declare import CellError
from xlplanner.workbook.inputs.names import Names, key, label, quoted, text
from xlplanner.workbook.inputs.times import parse_range

# W is the only shift. D and N are a day and a night, and E and L an early and a late.
WELL_KNOWN = {
    "Four on four off": "WWWW----",
    "Four on four off with nights": "DDNN----",
    "2-2-3": "WW--WWW --WW---",
    "2-2-3 with nights": "DD--DDD --DD--- NN--NNN --NN---",
    "DuPont": "NNNN--- DDD-NNN ---DDDD -------",
    "Continental": "EELLNNN --EELLL NN--EEE LLNN---",
    "24/48": "W--",
    "48/96": "WW----",
}
_SYNONYMS = {
    "4 on 4 off": "Four on four off", "Pitman": "2-2-3", "Panama": "2-2-3",
    "24-48": "24/48", "48-96": "48/96",
}  # fmt: skip
_BY_LABEL = {label(word): name for word, name in ({n: n for n in WELL_KNOWN} | _SYNONYMS).items()}
_ROLES = {"W": "Day", "D": "Day", "N": "Night", "E": "Early", "L": "Late"}
OFF = ("-", "off", "o", "0", ".", "_", "x", "r", "rest")
ANY_WORK = ("w", "work", "1")
FREE = ("?", "any")


def pattern_name(value: object) -> str:
    """Returns a cell's text, with 2-2-3 recovered from the date that Excel makes of it."""
    is_date = isinstance(value, dt.date) and (value.year, value.month) in ((2003, 2), (2002, 2))
    return "2-2-3" if is_date else text(value)


def well_known(value: object) -> str | None:
    """Returns the name of the well-known pattern that a cell means, if any."""
    return _BY_LABEL.get(label(pattern_name(value)))


def parse_days(problem: Problem, value: object) -> tuple[PatternDay, ...]:
    """Returns a pattern's days. Raises CellError, with a whole message."""
    if name := well_known(value):
        return _well_known_days(problem, name)
    known = Names(duty.name for duty in problem.duty_types)
    cell = re.sub(r" ?\+ ?", "+", text(value).removeprefix("'"))
    items = [item.strip() for item in re.split("[,;|]", cell)]
    days: list[PatternDay] = []
    for item in filter(None, items):
        is_one = all(known.find(part) or key(part) in OFF for part in item.split("+"))
        for word in [item] if is_one else item.split():
            days += _days(problem, known, word)
    if not days:
        raise CellError("Days is blank. Type a shift or - for each day, such as D D N N - - - -.")
    return tuple(days)


def _days(problem: Problem, known: Names, word: str) -> list[PatternDay]:
    """A word as one day, or as a day for each of its letters."""
    try:
        return [_day(problem, known, word)]
    except CellError:
        with suppress(CellError):
            return [_day(problem, known, letter) for letter in word if letter != "/"]
        raise


def _day(problem: Problem, known: Names, word: str) -> PatternDay:
    day = PatternDay()
    for part in [word] if known.find(word) else word.split("+"):
        begun = [name for name in known if part and key(name).startswith(key(part))]
        name = known.find(part) or (begun[0] if len(begun) == 1 else None)
        if name and name in problem.call_names and (known.find(part) or key(part) not in OFF):
            day = day._replace(call=name)
        elif name and name not in problem.call_names:
            day = day._replace(works=True, shift=name)
        elif key(part) in (*ANY_WORK, *FREE) and not begun:
            day = day._replace(works=key(part) in ANY_WORK or None)
        elif key(part) not in OFF:
            day = day._replace(works=True, times=_times(problem, known, part, begun))
    return day


def _times(problem: Problem, known: Names, word: str, begun: list[str]) -> tuple[int, int]:
    if begun:
        raise CellError(f"{quoted(word)} could be {words.listed(begun, 'or')}. Type it in full.")
    if problem.kind is PlanKind.NAMED:
        remedy = known.hint(word) or f" Type {words.listed(known, 'or')}, or - for a day off."
        raise CellError(f"{quoted(word)} is not on Shifts.{remedy}")
    with suppress(CellError):
        return parse_range(word)
    wanted = "times such as 07:00-19:00, W for any work, or - for a day off"
    raise CellError(f"{quoted(word)} is not a day of a pattern. Type {wanted}.")


def _well_known_days(problem: Problem, name: str) -> tuple[PatternDay, ...]:
    letters = WELL_KNOWN[name].replace(" ", "")
    shifts = _shifts_for(problem, sorted(set(letters) - {"-"}))
    if shifts is None:
        roles = words.listed(dict.fromkeys(_ROLES[each] for each in letters if each != "-"))
        raise CellError(
            f"{name} needs the shifts {roles}, and it is not clear which those are. Type its days "
            f"with your own shifts in place of the letters: {' '.join(letters)}"
        )
    return tuple(PatternDay(each != "-", shifts.get(each)) for each in letters)


def _shifts_for(problem: Problem, letters: list[str]) -> dict[str, str | None] | None:
    """The shift for each letter: by its name, or else by its place in the day."""

    def place(named: ShiftType) -> tuple[bool, int]:
        return problem.is_night(named.on(0)), named.start or 0

    names = [named.name for named in sorted(problem.shift_types, key=place)]
    if letters == ["W"]:
        return {"W": names[0] if len(names) == 1 else None}
    known = Names(names)
    by_name = {each: known.find(_ROLES[each]) or known.find(each) for each in letters}
    if all(by_name.values()):
        return by_name
    return dict(zip(letters, names, strict=True)) if len(names) == len(letters) else None
