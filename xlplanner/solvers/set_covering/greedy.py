"""A quick cover with no solver, so that there is a plan whenever the run ends."""

from collections.abc import Iterator

import numpy as np

from xlplanner.model.arrays import Flags
from xlplanner.solvers.breaks.windows import Window, cheapest, off_centre
from xlplanner.solvers.run import Run
from xlplanner.solvers.set_covering.covering import Task, Turn


def complete(task: Task, turns: list[Turn], allowed: Flags) -> list[Turn]:
    """Adds allowed shifts, earliest gap first, until nobody is missing."""
    opening, turns = task.opening, list(turns)
    missing = task.missing(turns)
    if missing.max() <= 0:
        return turns

    longest = max(form.slots.stop for form, _ in opening.by_form)
    works = np.zeros((len(opening.by_form), longest), bool)
    form_of = np.zeros(len(opening.start), np.int64)
    for number, (form, shifts) in enumerate(opening.by_form):
        works[number, form.workable] = True
        form_of[shifts] = number
    # Listed twice, the first time a round earlier, for those that reach round the end.
    shifts = np.tile(np.flatnonzero(allowed), 2)
    begins = opening.slot[shifts] - opening.slots * (np.arange(len(shifts)) < len(shifts) // 2)
    for slot in np.flatnonzero(missing > 0).tolist():
        if missing[slot] <= 0:
            continue
        first, last = np.searchsorted(begins, [slot - longest + 1, slot + 1])
        near = shifts[first:last][works[form_of[shifts[first:last]], slot - begins[first:last]]]
        spanned = (opening.slot[near, None] + np.arange(longest)) % opening.slots
        worked, cost = works[form_of[near]], task.cost[near] + 1e-9
        while missing[slot] > 0:
            useful = ((missing[spanned] > 0) & worked).sum(axis=1)
            shift = int(near[np.argmax((useful + 0.001 * useful**2) / cost)])
            turn = _with_breaks_out_of_the_way(task, shift, missing > 0, slot)
            gaps = missing[slots := task.works(turn)]
            people = max(int(gaps[gaps > 0].min()), int(missing[slot]) // 3)
            missing[slots] -= people
            turns += [turn] * people
    return turns


def centred(task: Task, turns: list[Turn], run: Run) -> Iterator[Turn]:
    """The same shifts, with breaks as near the middle of their windows as spare cover allows."""
    missing, until = task.missing(turns), run.seconds + max(run.remaining, 0.2)
    for turn in turns:
        in_time = run.seconds < until and not run.stopped
        if turn.spots and in_time and missing[works := task.works(turn)].min() < 0:
            missing[works] += 1
            turn = _with_breaks_out_of_the_way(task, turn.shift, missing > 0)
            missing[task.works(turn)] -= 1
        yield turn


def _with_breaks_out_of_the_way(task: Task, shift: int, wanted: Flags, slot: int = -1) -> Turn:
    opening = task.opening
    form = opening.form(shift)
    slots = (opening.slot[shift] + np.arange(form.slots.stop)) % opening.slots
    price = (wanted[slots] + len(slots) * (slots == slot)).tolist()

    def prices(window: Window) -> list[float]:
        return [sum(price[s.first : s.last]) + off_centre(window, s) / 100 for s in window]

    _, spots = min(cheapest(layout, map(prices, layout)) for layout in form.layouts)
    return Turn(shift, spots)
