"""Converts a roster's shifts to the search's rows, and back."""

from collections.abc import Iterator
from itertools import groupby

import numpy as np

from xlplanner.model import DAY, BreakRule, Kind, Problem, Roster, Shift, Stretch
from xlplanner.model.arrays import Ints
from xlplanner.solvers.flexible.kernels.setup import take_draft
from xlplanner.solvers.flexible.kernels.state import AWAY, NOWHERE, State
from xlplanner.solvers.flexible.splits import gaps_of
from xlplanner.solvers.shaping import ordered_breaks, with_gaps
from xlplanner.solvers.shift_grid import slots_for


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
            if state.shifts[row]["end"] and next(_shifts(problem, state, [row])) != shift:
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
    return Roster((*problem.pinned_roster.shifts, *_shifts(problem, state, rows)))


def _shifts(problem: Problem, state: State, rows: Ints | list[int]) -> Iterator[Shift]:
    rules, records = ordered_breaks(problem.breaks), state.shifts[rows]
    ways = state.gaps[state.clock_of[records["day"]] + records["split"]].tolist()
    fields = records[["person", "day", "start", "end"]].tolist()
    for row, (person, day, start, end), (count, *gaps) in zip(rows, fields, ways, strict=True):
        edges, places = [start, *gaps[: 2 * count], end], iter(state.breaks[row].tolist())
        parts = (
            _part(problem, day, first, state.tasks[row, first:last].tolist(), breaks)
            for first, last in zip(edges[::2], edges[1::2], strict=True)
            for breaks in [dict(zip(rules, places, strict=False))]
        )
        yield Shift(problem.people[person].name, day, with_gaps(parts))


def _part(
    problem: Problem, day: int, first: int, tasks: list[int], breaks: dict[BreakRule, int]
) -> list[Stretch]:
    """The stretches of the slots from `first` on. A break or handover need not fill its slots."""
    interval, midnight = problem.calendar.interval, day * DAY
    start, length = midnight + first * interval, len(tasks) * interval
    pauses = [
        Stretch(begins := midnight + slot * interval, begins + rule.minutes, rule.name, Kind.BREAK)
        for rule, slot in breaks.items()
        if slot >= 0 and rule.is_due(length)
    ]
    if handover := problem.shape.handover:
        pauses.append(Stretch(start + length - handover, start + length, "", Kind.HANDOVER))
    stretches, reached = [], start
    for activity, slots in _as_worked(tasks):
        name, start = problem.activities[activity], start + slots * interval
        while reached < start:
            until = min(pauses[0].start or 0, start) if pauses else start
            stretches.append(Stretch(reached, until, name) if reached < until else pauses.pop(0))
            reached = stretches[-1].end or 0
    return stretches


def _as_worked(tasks: list[int]) -> list[list[int]]:
    """Each activity in turn, with its slots. One wholly under a break gives way to the last."""
    runs: list[list[int]] = []
    for activity, group in groupby(tasks, (AWAY - 1).__and__):
        run = list(group)
        if runs and (min(run) >= AWAY or runs[-1][0] == activity):
            runs[-1][1] += len(run)
        else:
            runs.append([activity, len(run)])
    return runs
