"""A rostered shift taken apart into its work and the places where its breaks could go."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import groupby, pairwise

from xlplanner.model import BreakRule, Kind, Problem, Shift, Stretch
from xlplanner.model.arrays import Ints
from xlplanner.solvers.breaks.windows import (
    Layout,
    Spot,
    covered,
    orders,
    spot,
    window_of,
    with_breaks,
)

Spots = tuple[Spot, ...]


@dataclass(eq=False)
class Movable:
    """A shift whose breaks may be moved. `spots` holds their present times."""

    shift: Shift
    line: list[Stretch]  # the shift with no breaks
    layouts: list[Layout]
    cells: dict[int, int]  # from a slot of the shift to its place in flat [activity, slot] arrays
    given: Spots | None  # None if the shift came without the breaks that it should have
    spots: Spots = ()

    def lost(self, spots: Iterable[Spot]) -> list[int]:
        """The cells that breaks at these times leave uncovered."""
        slots = {slot for away in spots for slot in range(away.first, away.last)}
        return [self.cells[slot] for slot in slots if slot in self.cells]

    def placed(self) -> Shift:
        """The shift with its breaks at their present times."""
        if self.spots == self.given:
            return self.shift
        start = self.shift.stretches[0].start or 0
        return replace(self.shift, stretches=with_breaks(self.line, start, self.spots))


def movable(problem: Problem, shift: Shift, spare: Ints) -> Movable | None:
    """The shift as a Movable; None if it has no breaks to place, or is split or pinned.

    `spare` is people present less people needed, by [activity, slot].
    """
    if shift.span is None or shift.gaps or (shift.person, shift.day) in problem.pinned:
        return None
    (start, end), shape, interval = (
        shift.span,
        problem.shape_of(shift.person, shift.day),
        problem.calendar.interval,
    )
    rules, phase = shape.breaks_for(end - start), start % interval
    if not rules or not shift.activities or set(shift.activities) - set(problem.activities):
        return None
    work = _unbroken(problem, shift, spare)
    slots = covered(shape, interval, phase, end - start)

    taken, windows, given = [s for s in shift.stretches if s.kind is Kind.BREAK], [], []
    for rule in rules:
        window = window_of(rule, shape, interval, phase, end - start)
        window = tuple(s for s in window if not any(_hides(s, start, run) for run in work))
        if now := next((s for s in taken if _is_break_of(rule, s, start)), None):
            taken.remove(now)
            given.append(spot(rule, (now.start or 0) - start, interval, phase, slots))
            if not any((run.start or 0) <= (now.start or 0) < (run.end or 0) for run in work):
                window = (given[-1],)
        windows.append(window)
    if not all(windows) or not (layouts := list(orders(windows))):
        return None

    cells = {
        slot - start // interval: row * spare.shape[1] + slot % spare.shape[1]
        for run in work
        for row in [problem.activities.index(run.activity)]
        for slot in range(-(-(run.start or 0) // interval), (run.end or 0) // interval)
    }
    line = work + [s for s in shift.stretches if s.kind is Kind.HANDOVER]
    complete = len(given) == len(rules) and not taken
    return Movable(shift, line, layouts, cells, tuple(sorted(given)) if complete else None)


def _is_break_of(rule: BreakRule, stretch: Stretch, start: int) -> bool:
    begin, end = (stretch.start or 0) - start, (stretch.end or 0) - start
    in_time = rule.earliest <= begin <= (begin if rule.latest is None else rule.latest)
    return in_time and (stretch.activity, end - begin) == (rule.name, rule.minutes)


def _hides(away: Spot, start: int, run: Stretch) -> bool:
    """Whether a break there would take up the whole of a run of one activity."""
    return start + away.start <= (run.start or 0) and (run.end or 0) <= start + away.end


def _unbroken(problem: Problem, shift: Shift, spare: Ints) -> list[Stretch]:
    """One stretch for each run of an activity.

    A break between two activities counts towards the length of both. Its time goes to whichever
    needs it more, or stays a gap, which holds the break in place, if both need it to be legal.
    """
    shape, (start, end) = problem.shape, shift.span or (0, 0)
    work = (s for s in shift.stretches if s.kind is Kind.WORK)
    runs = [list(run) for _, run in groupby(work, lambda stretch: stretch.activity)]
    edges = [[run[0].start or 0, run[-1].end or 0] for run in runs]
    edges[0][0], edges[-1][1] = start, end
    for at, (left, right) in enumerate(pairwise(edges)):
        slot = left[1] // problem.calendar.interval % spare.shape[1]
        rows = [problem.activities.index(run[0].activity) for run in runs[at : at + 2]]
        cuts = [right[0], left[1]]
        for cut in cuts if spare[rows[0], slot] <= spare[rows[1], slot] else reversed(cuts):
            if min(cut - left[0], right[1] - cut) >= shape.shortest_activity:
                left[1] = right[0] = cut
                break
    edges[-1][1] -= sum(s.kind is Kind.HANDOVER for s in shift.stretches) * shape.handover
    return [Stretch(a, b, run[0].activity) for (a, b), run in zip(edges, runs, strict=True)]
