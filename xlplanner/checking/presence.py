"""Checks the rows of Cover that give times: who is on a shift at each moment of them."""

from collections.abc import Iterator, Sequence

import numpy as np

from xlplanner.checking.ledger import Ledger
from xlplanner.model import DAY, Cover, Problem, Roster, Severity
from xlplanner.model.arrays import Flags, Ints
from xlplanner.model.words import count, times


def judge(problem: Problem, row: Cover, roster: Roster, ledger: Ledger) -> int:
    """Records each part of a row's window with too few or too many. Returns the fewest present."""
    assert row.window is not None
    start, end = row.window
    present = _by_minute(problem, row, roster, start, end)

    def record(rule: str, wrong: Ints, cost: float | None, firm: Severity, says: str) -> None:
        for first, last in stretches(wrong):
            part, window = wrong[first:last], (start + first, start + last)
            people = f"{part.min()} to " * int(part.min() < part.max())
            people += count(int(part.max()), "person", "people")
            text = f"%day {times(*window)}{f', {row.group}' * bool(row.group)}: {people} {says}."
            minutes = int(part.sum())
            details = {"unit": "hours", "group": row.group, "place": row.place, "window": window}
            severity = firm if cost is None else Severity.NOTE
            ledger.record(severity, rule, "", row.day, text, amount=minutes / 60, **details)
            ledger.charge("Cover", (cost or 0) * minutes / (end - start))

    cost = row.cost_under if row.preferred is None else None
    record("cover", row.least - present, cost, Severity.SHORT, "short")
    if row.preferred:
        says = f"below the {row.preferred} preferred"
        record("cover", row.preferred - present, row.cost_under or 0, Severity.NOTE, says)
    if row.most is not None:
        says = f"more than the most, which is {row.most}"
        record("max_cover", present - row.most, row.cost_over, Severity.BROKEN, says)
    return int(present.min())


def days_near(problem: Problem, row: Cover) -> Sequence[int]:
    """The days on which a shift could start and reach into a row's window. They are not wrapped."""
    start, end = row.window or (0, 0)
    return range(start // DAY - 1, (end - 1) // DAY + 1)


def _by_minute(problem: Problem, row: Cover, roster: Roster, start: int, end: int) -> Ints:
    calendar = problem.calendar
    present = np.zeros(end - start, np.int32)
    names = [person.name for person in problem.people if row.counts(person)]
    for seen_as in days_near(problem, row):
        day = seen_as % calendar.days if calendar.repeats else seen_as
        known, later = roster if day >= 0 else problem.history, (seen_as - day) * DAY - start
        for name in names:
            for first, last in shift.parts if (shift := known.on(name, day)) else ():
                present[max(first + later, 0) : max(last + later, 0)] += 1
    return present


def stretches(wrong: Ints | Flags) -> Iterator[tuple[int, int]]:
    """Where each run of positive numbers begins and ends."""
    edges = np.flatnonzero(np.diff(wrong > 0, prepend=False, append=False)).tolist()
    return zip(edges[::2], edges[1::2], strict=True)
