"""Compares the people present with those needed, by slot or by named shift."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import groupby

import numpy as np

from xlplanner.checking import presence
from xlplanner.checking.ledger import Ledger
from xlplanner.model import (
    DAY,
    Cover,
    Demand,
    Kind,
    PlanKind,
    Problem,
    Roster,
    Severity,
    Shift,
)
from xlplanner.model.arrays import Ints
from xlplanner.model.words import count, times


def judge(problem: Problem, roster: Roster, ledger: Ledger) -> tuple[Ints, tuple[int, ...]]:
    """Records gaps and excesses in cover. Returns Verdict.present and Verdict.cover."""
    if problem.kind is PlanKind.DAYS_OFF:
        return _minutes_by_day(problem, roster), ()
    if problem.kind is PlanKind.NAMED:
        return _present_by_day(problem, roster), count_rows(problem, problem.cover, roster, ledger)
    # The last night of History may still be at work.
    present = present_by_slot(problem, problem.history.shifts + roster.shifts)
    if problem.demand:
        _shortfalls(problem, problem.demand, present, ledger)
    rows = problem.cover if problem.kind is PlanKind.FLEXIBLE else ()
    return present, count_rows(problem, rows, roster, ledger)


def _minutes_by_day(problem: Problem, roster: Roster) -> Ints:
    rows = {activity: row for row, activity in enumerate(problem.activities)}
    minutes = np.zeros((len(rows), problem.calendar.days), np.int32)
    for shift in roster.shifts:
        for stretch in shift.stretches:
            if stretch.activity in rows:
                minutes[rows[stretch.activity], shift.day] += stretch.minutes
    return minutes


def present_by_slot(problem: Problem, shifts: Iterable[Shift]) -> Ints:
    """Returns the people at work by [activity, slot]. Only slots worked in full count."""
    interval = problem.calendar.interval
    slots = problem.calendar.slots
    rows = {activity: row for row, activity in enumerate(problem.activities)}
    present = np.zeros((len(rows), slots + 2 * DAY // interval), np.int32)
    for shift in shifts:
        for stretch in shift.stretches:
            if stretch.kind is Kind.WORK and stretch.activity in rows:
                first = max(-(-(stretch.start or 0) // interval), 0)
                present[rows[stretch.activity], first : max(stretch.end or 0, 0) // interval] += 1
    if problem.calendar.repeats:
        for row, slot in zip(*present[:, slots:].nonzero(), strict=True):
            present[row, slot % slots] += present[row, slots + slot]
    return present[:, :slots]


def consecutive_runs(slots: Iterable[int]) -> Iterator[list[int]]:
    """Splits ascending slots into runs of consecutive ones."""
    # Neighbours share their distance from their place in the list.
    for _, run in groupby(enumerate(slots), lambda pair: pair[1] - pair[0]):
        yield [slot for _, slot in run]


def _shortfalls(problem: Problem, demand: Demand, present: Ints, ledger: Ledger) -> None:
    per_day = problem.calendar.slots_per_day
    for activity, missing in zip(demand.activities, demand.needed - present, strict=True):
        for run in consecutive_runs(np.flatnonzero(missing > 0).tolist()):
            for at in range(0, len(run), per_day):  # a day at most, so that times are clear
                _shortfall(activity, run[at], missing[run[at : at + per_day]], ledger)


def _shortfall(activity: str, first_slot: int, missing: Ints, ledger: Ledger) -> None:
    interval = ledger.calendar.interval
    least = missing.min()
    most = missing.max()
    window = first_slot * interval, (first_slot + len(missing)) * interval
    people = ("" if least == most else f"{least} to ") + count(most, "person", "people")
    text = f"%day {times(*window)}, {activity}: {people} short."
    details = {"amount": int(missing.sum()) * interval / 60, "unit": "hours", "window": window}
    ledger.short("demand", "", window[0] // DAY, text, subject=activity, **details)


def _present_by_day(problem: Problem, roster: Roster) -> Ints:
    on = Counter((shift.name, shift.day) for shift in roster.duties)
    days = range(problem.calendar.days)
    return np.array([[on[s.name, day] for day in days] for s in problem.duty_types], np.int32)


def count_rows(
    problem: Problem, rows: Iterable[Cover], roster: Roster, ledger: Ledger
) -> tuple[int, ...]:
    """Returns the people counted for each row of Cover, and records each limit that is missed."""
    on: dict[tuple[int, str | None], list[Shift]] = defaultdict(list)
    for shift in roster.duties if problem.kind is PlanKind.NAMED else roster.calls:
        on[shift.day, shift.name].append(shift)
    counted = []
    for cover in rows:
        if cover.window:
            counted.append(presence.judge(problem, cover, roster, ledger))
            continue
        shifts = (shift for name in cover.shifts for shift in on[cover.day, name])
        posted = {s.person for s in shifts if cover.activity is None or s.post == cover.activity}
        counted.append(sum(cover.counts(problem.person(name)) for name in posted))
        _limits(cover, counted[-1], ledger)
    return tuple(counted)


def _limits(cover: Cover, found: int, ledger: Ledger) -> None:
    said = ", ".join(filter(None, ("%day", cover.shift, cover.activity, cover.group)))
    details = {"unit": "people", "subject": cover.shift, "group": cover.group, "place": cover.place}
    if (under := cover.least - found) > 0:
        text = f"{said}: {count(under, 'person', 'people')} short ({found} of {cover.least})."
        cost = cover.cost_under if cover.preferred is None else None
        severity = Severity.SHORT if cost is None else Severity.NOTE
        ledger.record(severity, "cover", "", cover.day, text, amount=under, **details)
        ledger.charge("Cover", under * (cost or 0))
    if (under := (cover.preferred or 0) - found) > 0:
        text = f"{said}: {count(under, 'person', 'people')} below the {cover.preferred} preferred."
        ledger.note("cover", "", cover.day, text, amount=under, **details)
        ledger.charge("Cover", under * (cover.cost_under or 0))
    if cover.most is not None and (over := found - cover.most) > 0:
        text = f"{said}: {count(found, 'person', 'people')}, where the most is {cover.most}."
        severity = Severity.BROKEN if cover.cost_over is None else Severity.NOTE
        ledger.record(severity, "max_cover", "", cover.day, text, amount=over, **details)
        ledger.charge("Cover", over * (cover.cost_over or 0))
