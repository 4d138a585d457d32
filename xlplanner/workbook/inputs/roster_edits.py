"""Parses what a manager types into a cell of Roster."""

import re
from collections.abc import Collection
from contextlib import suppress
from dataclasses import replace

from xlplanner.model import DAY, PlanKind, Problem
from xlplanner.model.edits import Edit
from xlplanner.model.roster import Span, gaps_between
from xlplanner.model.words import listed
from xlplanner.views.grid import NOT_EMPLOYED, NOW_OFF, SICK, away_text
from xlplanner.workbook.inputs.declare import CellError
from xlplanner.workbook.inputs.names import Names, key, quoted, text
from xlplanner.workbook.inputs.parts import HALF_DAY, parse_parts
from xlplanner.workbook.inputs.times import parse_hours, parse_time

# The reason for an absence, by each way of typing it.
_REASONS = {
    **dict.fromkeys(("sick", "ill", "off sick"), SICK),
    **dict.fromkeys(("holiday", "vacation", "annual leave", "al", "a/l"), "holiday"),
    "leave": "leave",
}
NOW_AWAY = {away_text(reason): reason for reason in _REASONS.values()}  # as Roster shows them
AWAY = _REASONS | NOW_AWAY
DAY_OFF = {"", "off", NOW_OFF, key(NOT_EMPLOYED), "-", "free", "rest", *AWAY}
_BREAKS = re.compile(r"\(breaks? (\d[^()]*)\)", re.IGNORECASE)


def read_edit(problem: Problem, name: str, day: int, value: object) -> Edit:
    """Returns the edit that a cell's value means for a person's day. Raises CellError."""
    rest, breaks = without_breaks(value)
    rest, call = without_call(problem, rest)
    return replace(_shift_edit(problem, name, day, rest), call=call, breaks=breaks)


def without_breaks(value: object) -> tuple[object, tuple[int, ...]]:
    """Returns a cell such as "9-17 Till (break 12:30)" less its breaks, and when they start."""
    if not (isinstance(value, str) and (found := _BREAKS.search(cell := text(value)))):
        return value, ()
    try:
        starts = tuple(parse_time(each.strip()) % DAY for each in found[1].split(","))
    except CellError:
        message = f"{quoted(found[0])} cannot be used. Type when each starts, as in (break 12:30)."
        raise CellError(message) from None
    return text(cell.replace(found[0], " ")), starts


def without_call(problem: Problem, value: object) -> tuple[object, str | None]:
    """Returns a cell such as "Day + On call" less its on-call duty, and that duty's name."""
    calls = Names(problem.call_names if problem.kind.is_roster else ())
    if not (calls and isinstance(value, str)):
        return value, None
    if call := calls.find(value):
        return "", call
    cell = text(value)
    for mark in re.finditer(r" ?[+,/&] ?| and | ", cell):
        before, after = cell[: mark.start()], cell[mark.end() :]
        for rest, typed in (before, after), (after, before):
            if (call := calls.find(typed)) and key(cell) not in map(key, problem.posts):
                return rest, call
    return value, None


def _shift_edit(problem: Problem, name: str, day: int, value: object) -> Edit:
    typed = key(value)
    named = Names(shift.name for shift in problem.shift_types)
    if problem.kind is PlanKind.NAMED and (shift := named.find(text(value))):
        return Edit(name, day, shift=shift)
    if typed in DAY_OFF:
        return Edit(name, day, works=False)
    if problem.kind is PlanKind.DAYS_OFF:
        try:
            minutes = None if typed in ("work", "w", "x", "yes") else parse_hours(value)
        except CellError:
            minutes = 0
        if minutes is None or 0 < minutes <= DAY:
            return Edit(name, day, minutes=minutes)
        raise CellError(f"{quoted(value)} cannot be used. Type Work, a number of hours, or off.")
    if (
        problem.shift_types or problem.kind is PlanKind.NAMED
    ):  # a Shifts plan's Roster is an old one
        names = [shift.name for shift in problem.shift_types]
        if shift := _named(typed, names):
            return Edit(name, day, shift=shift)
        if found := shift_and_post(problem, text(value)):
            return Edit(name, day, shift=found[0], activities=(found[1],))
        with suppress(CellError):
            parts = parse_parts(value, HALF_DAY)
            if len(alike := [s.name for s in problem.shift_types if s.parts == parts]) == 1:
                return Edit(name, day, shift=alike[0])
        calls = (" + ".join([*names[:1], call.name]) for call in problem.call_types)
        choices = listed([*names, *calls, "off", SICK, "holiday"], "or")
        raise CellError(f"{quoted(value)} is not on Shifts. Type {choices}.")
    longest = problem.person(name).contract.longest_shift or DAY
    parts, activities = _times_and_activities(problem, value, longest)
    parts = tuple((day * DAY + start, day * DAY + end) for start, end in parts)
    span = parts[0][0], parts[-1][1]
    return Edit(name, day, span=span, activities=activities, gaps=gaps_between(parts))


def shift_and_post(problem: Problem, typed: str) -> tuple[str, str] | None:
    """Returns the named shift and the post in text such as "Early Triage", or just "E Tri".

    Raises CellError if a shift that has posts is followed by anything else.
    """
    for gap in reversed(list(re.finditer(r"[\s,:;/(-]+", typed))):
        shift = _named(typed[: gap.start()], problem.posts)
        if shift and (posts := problem.posts[shift]):
            rest = typed[gap.end() :]
            if post := _named(rest, posts) or _named(rest.removesuffix(")"), posts):
                return shift, post
            choices = listed([*(f"{shift} {post}" for post in posts), f"just {shift}"], "or")
            raise CellError(f"{quoted(rest)} is not a post of {shift} on Cover. Type {choices}.")
    return None


def _named(typed: str, names: Collection[str]) -> str | None:
    """Returns the name that was typed, or the only one that begins so."""
    begun = [name for name in names if typed and key(name).startswith(key(typed))]
    return Names(names).find(typed) or (begun[0] if len(begun) == 1 else None)


def _times_and_activities(
    problem: Problem, value: object, longest: int
) -> tuple[tuple[Span, ...], tuple[str, ...]]:
    words = text(value).split() if isinstance(value, str) else []
    known = Names(problem.activities)
    doubt = ""
    for count in range(max(len(words), 1), 0, -1):  # the longest start that is a range of times
        try:
            parts = parse_parts(" ".join(words[:count]).rstrip(",") if words else value, longest)
        except CellError as error:
            doubt = str(error) or doubt
            continue
        rest = " ".join(words[count:])
        typed = (
            [rest]
            if known.find(rest)
            else [a.strip() for a in re.split("[,;/+]", rest) if a.strip()]
        )
        for activity in typed:
            if known.find(activity) is None:
                remedy = known.hint(activity) or f" Type {listed(problem.activities, 'or')}."
                raise CellError(f"{quoted(activity)} is not an activity on Demand.{remedy}")
        return parts, tuple(known.find(activity) or "" for activity in typed)
    if doubt:
        raise CellError(f"{quoted(value)} {doubt}")
    example = f"10:00-18:00 {problem.activities[0]}" if problem.activities else "10:00-18:00"
    raise CellError(
        f"{quoted(value)} is not a shift. Type times such as 9-17 or {example}, or off."
    )
