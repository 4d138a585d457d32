"""A whole shift from its times and activities: where its breaks and handover go."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise

from xlplanner.model import (
    DAY,
    BreakRule,
    Kind,
    Problem,
    Shift,
    ShiftShape,
    ShiftType,
    Stretch,
)
from xlplanner.model.roster import Span

TURNS = 4  # different times for a break, so that those on one shift are not all away together


def ordered_breaks(rules: Sequence[BreakRule]) -> list[BreakRule]:
    """The order in which a shift takes them."""
    return sorted(rules, key=lambda rule: (rule.earliest + (rule.latest or DAY), rule.earliest))


def break_starts(
    problem: Problem, shape: ShiftShape, length: int, turn: int = 0
) -> dict[BreakRule, int] | None:
    """Minutes into the shift, as evenly spread as the windows allow. None if they cannot fit."""
    rules = ordered_breaks(shape.breaks_for(length))
    latest: list[int] = []
    limit = length - problem.shape.handover - 1
    for rule in reversed(rules):
        limit = min(DAY if rule.latest is None else rule.latest, limit - rule.minutes)
        latest.insert(0, limit)
    starts, free_from = {}, 1
    for index, (rule, last) in enumerate(zip(rules, latest, strict=True)):
        first, ideal = max(rule.earliest, free_from), length * (index + 1) / (len(rules) + 1)
        if last < first:
            return None
        step = -(-rule.minutes // problem.calendar.interval) * problem.calendar.interval
        tidy = [minute for minute in range(first, last + 1) if minute % step == 0] or [first]
        nearest = sorted((abs(minute - ideal), minute) for minute in tidy)[:TURNS]
        starts[rule] = nearest[turn % len(nearest)][1]
        free_from = starts[rule] + rule.minutes
    return starts if limit >= 0 else None


def shaped(
    problem: Problem,
    shape: ShiftShape,
    span: Span,
    activities: Sequence[tuple[int, str]],
    turn: int = 0,
    breaks: Mapping[BreakRule, int] | None = None,
) -> tuple[Stretch, ...]:
    """A shift's stretches. `activities` lists, in order, the minute from which each is done.

    `breaks` gives their minutes into the shift. By default they are spread evenly, and left out,
    for the checker to report, if they cannot fit.
    """
    start, end = span
    pauses = [
        Stretch(start + at, start + at + rule.minutes, rule.name, Kind.BREAK)
        for rule, at in (breaks or break_starts(problem, shape, end - start, turn) or {}).items()
    ]
    if 0 < problem.shape.handover < end - start:
        pauses.append(Stretch(end - problem.shape.handover, end, "", Kind.HANDOVER))
    edges = {edge or 0 for pause in pauses for edge in (pause.start, pause.end)}
    edges |= {start, end, *(minute for minute, _ in activities if start < minute < end)}
    stretches: list[Stretch] = []
    for first, last in pairwise(sorted(edges)):
        doing = [activities[0][1], *(name for minute, name in activities if minute <= first)][-1]
        pause = next((p for p in pauses if (p.start or 0) <= first < (p.end or 0)), None)
        last_done = (stretches[-1].kind, stretches[-1].activity) if stretches else None
        if pause is None and last_done == (Kind.WORK, doing):
            first = stretches.pop().start or 0
        if pause not in stretches:
            stretches.append(pause or Stretch(first, last, doing))
    return tuple(stretches)


def in_parts(
    problem: Problem,
    shape: ShiftShape,
    parts: Sequence[Span],
    activities: Sequence[tuple[int, str]],
    turn: int = 0,
) -> tuple[Stretch, ...]:
    """As `shaped`, for a shift that may be split."""
    return with_gaps(shaped(problem, shape, part, activities, turn) for part in parts)


def with_gaps(parts: Iterable[Sequence[Stretch]]) -> tuple[Stretch, ...]:
    """The stretches of each part, with a gap between each two."""
    found: list[Stretch] = []
    for part in parts:
        found += [*(Stretch(last.end, part[0].start, "", Kind.GAP) for last in found[-1:]), *part]
    return tuple(found)


def timetable(shift: Shift) -> list[tuple[int, str]]:
    """A shift's activities, as `shaped` takes them."""
    return [(s.start or 0, s.activity) for s in shift.stretches if s.kind is Kind.WORK]


def named_shift(
    problem: Problem,
    named: ShiftType,
    day: int,
    person: str = "",
    turn: int = 0,
    post: str | None = None,
    shape: ShiftShape | None = None,
) -> Shift:
    """A named shift on a day, with the breaks of `shape`, or else the person's own."""
    if named.on_call:
        return named.on(day, person)
    if not named.parts:
        return Shift(
            person, day, (Stretch(None, None, post or "", minutes=named.minutes or 0),), named.name
        )
    parts = [(day * DAY + start, day * DAY + end) for start, end in named.parts]
    shape = shape or problem.shape_of(person, day)
    return Shift(person, day, in_parts(problem, shape, parts, [(0, post or "")], turn), named.name)
