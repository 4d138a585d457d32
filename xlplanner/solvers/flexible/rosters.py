"""Converts a roster's shifts to the search's rows, and back."""

from itertools import groupby, pairwise

import numpy as np

from xlplanner.model import DAY, Kind, Problem, Roster, Shift, Stretch
from xlplanner.model.arrays import Ints
from xlplanner.solvers.flexible.kernels.setup import take_draft
from xlplanner.solvers.flexible.kernels.state import AWAY, NOWHERE, State
from xlplanner.solvers.flexible.splits import gaps_of
from xlplanner.solvers.shaping import ordered_breaks, with_gaps
from xlplanner.solvers.shift_grid import slots_for


def pinned_shifts(problem: Problem) -> list[Shift]:
    """The published shifts that a re-plan must keep."""
    shifts = problem.published.shifts if problem.published else ()
    return [shift for shift in shifts if (shift.person, shift.day) in problem.pinned]


def load(problem: Problem, state: State) -> None:
    """Puts the pinned shifts into the state, and each other published one into a spare row."""
    calendar, live = problem.calendar, state.live
    index = {person.name: at for at, person in enumerate(problem.people)}
    state.shifts["person"][live], state.shifts["day"][live] = np.indices(live.shape)
    for name, day in problem.pinned:
        state.terms["pinned"][index[name], day] = True
    for row, shift in enumerate(problem.published.shifts if problem.published else (), live.size):
        at = index[shift.person], shift.day
        if (shift.person, shift.day) in problem.pinned:
            # It may be off the grid, so its cover is counted once and it has no slots here.
            record = state.shifts[live[at]]
            record["works"], record["paid"] = True, problem.paid_minutes(shift)
            record["begins"], record["ends"] = (
                calendar.elapsed(0, m) for m in shift.span or (0, 0)
            )
            start, end = (minute - shift.day * DAY for minute in shift.span or (0, 0))
            first, width = start // calendar.interval, state.day_costs.shape[2]
            length = min(slots_for(end, calendar.interval) - first, width - 1)
            record["place"], record["split"] = first * width + length, _split(state, shift) or 0
        else:
            state.terms["published"][at] = row
            state.shifts[row]["person"], state.shifts[row]["day"] = at
            _store(problem, state, row, shift)
            if state.shifts[row]["end"] and _shift(problem, state, row) != shift:
                state.tasks[row] = AWAY


def adopt(problem: Problem, state: State, before: Roster, after: Roster) -> None:
    """Changes a state that holds one roster so that it holds another."""
    for person, day in np.ndindex(state.live.shape):
        name = problem.people[person].name
        if (shift := after.on(name, day)) != before.on(name, day):
            row = state.drafts[0]
            record = state.shifts[row]
            record["person"], record["day"] = person, day
            record["start"] = record["end"] = record["split"] = 0
            record["as_published"] = shift is not None and shift == problem.published_on(name, day)
            state.tasks[row], state.breaks[row] = AWAY, NOWHERE
            if shift:
                _store(problem, state, row, shift)
            take_draft(state)


def _split(state: State, shift: Shift) -> int | None:
    """Which of its day's ways to split a shift has, if it is one of them."""
    gaps, first = gaps_of(shift, int(state.site["interval"])), state.clock_of[shift.day]
    ways = state.gaps[first : first + state.terms["splits"][:, shift.day].max()].tolist()
    row = [len(gaps), *(edge for gap in gaps for edge in gap)]
    return next((at for at, way in enumerate(ways) if way[: len(row)] == row), None)


def _store(problem: Problem, state: State, row: int, shift: Shift) -> None:
    """Writes a shift into a row, or leaves it empty if the search could not give it that shape."""
    interval, tasks = problem.calendar.interval, state.tasks[row]
    midnight = shift.day * problem.calendar.slots_per_day
    start, end = (minute // interval - midnight for minute in shift.span or (0, 0))
    if not (0 <= start < end <= len(tasks) and set(shift.activities) <= set(problem.activities)):
        return
    if (split := _split(state, shift)) is None:
        return
    names, breaks = [rule.name for rule in ordered_breaks(problem.breaks)], state.breaks[row]
    began = start  # where the present activity began; a break goes to the one that needs it
    for stretch in shift.stretches:
        first = slots_for(stretch.start or 0, interval) - midnight
        if stretch.kind is Kind.GAP:
            breaks = breaks[len(names) :]
            began = worked_until = (stretch.end or 0) // interval - midnight
        elif stretch.kind is Kind.BREAK and stretch.activity in names:
            breaks[names.index(stretch.activity)] = first
        elif stretch.kind is Kind.WORK and stretch.activity in problem.activities:
            activity = problem.activities.index(stretch.activity)
            if tasks[began] == AWAY:
                tasks[start:end], worked_until = activity, first
            elif tasks[began] != activity:
                began = min(max(worked_until, began + state.site["shortest_activity"]), first)
                tasks[began:end] = activity
            worked_until = (stretch.end or 0) // interval - midnight
    record = state.shifts[row]
    record["start"], record["end"], record["split"] = start, end, split


def decode(problem: Problem, state: State) -> Roster:
    """The roster that a state holds."""
    rows = state.live[(state.shifts["works"][state.live] > 0) & (state.terms["pinned"] == 0)]
    return Roster((*pinned_shifts(problem), *(_shift(problem, state, row) for row in rows)))


def _shift(problem: Problem, state: State, row: int) -> Shift:
    record, day = state.shifts[row], int(state.shifts[row]["day"])
    count, *edges = state.gaps[state.clock_of[day] + record["split"]].tolist()
    edges = [int(record["start"]), *edges[: 2 * count], int(record["end"])]
    breaks = state.breaks[row].reshape(state.gaps.shape[1] // 2 + 1, -1)
    parts = (
        _part(problem, day, state.tasks[row], start, end, own)
        for start, end, own in zip(edges[::2], edges[1::2], breaks, strict=False)
    )
    return Shift(problem.people[record["person"]].name, day, with_gaps(parts))


def _part(
    problem: Problem, day: int, tasks: Ints, start: int, end: int, breaks: Ints
) -> list[Stretch]:
    calendar, interval = problem.calendar, problem.calendar.interval
    # One label a minute, since a break or a handover need not fill its slots.
    labels = [(Kind.WORK, name) for name in problem.activities]
    pauses = [
        (int(first - start) * interval, rule.minutes, (Kind.BREAK, rule.name))
        for first, rule in zip(breaks, ordered_breaks(problem.breaks), strict=True)
        if first >= 0 and rule.is_due((end - start) * interval)
    ]
    if handover := problem.shape.handover:
        pauses.append(((end - start) * interval - handover, handover, (Kind.HANDOVER, "")))
    minutes = np.repeat(_as_worked(tasks[start:end]), interval)
    for first, length, label in pauses:
        minutes[first : first + length] = len(labels)
        labels.append(label)

    stretches, minute = [], (day * calendar.slots_per_day + start) * interval
    for index, run in groupby(minutes.tolist()):
        (kind, name), length = labels[index], len(list(run))
        stretches.append(Stretch(minute, minute + length, name, kind))
        minute += length
    return stretches


def _as_worked(tasks: Ints) -> Ints:
    """Each slot's activity. One that lies wholly under a break gives way to the one before."""
    activities = tasks & (AWAY - 1)
    edges = np.flatnonzero(np.diff(activities)) + 1
    for first, last in pairwise([*edges, len(tasks)]):
        if (tasks[first:last] >= AWAY).all():
            activities[first:last] = activities[first - 1]
    return activities
