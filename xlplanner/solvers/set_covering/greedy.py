"""A greedy cover, so that there is a plan whenever the run ends."""

from collections.abc import Iterator

import numpy as np

from xlplanner.model.arrays import Flags
from xlplanner.solvers.breaks.windows import Window, cheapest, off_centre
from xlplanner.solvers.run import Run
from xlplanner.solvers.set_covering.covering import Duty, Instance


def complete(instance: Instance, duties: list[Duty], allowed: Flags) -> list[Duty]:
    """Adds allowed shifts, earliest gap first, until nobody is missing."""
    opening, duties = instance.opening, list(duties)
    missing = instance.missing(duties)
    if missing.max() <= 0:
        return duties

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
        worked, cost = works[form_of[near]], instance.cost[near] + 1e-9
        while missing[slot] > 0:
            useful = ((missing[spanned] > 0) & worked).sum(axis=1)
            shift = int(near[np.argmax((useful + 0.001 * useful**2) / cost)])
            duty = _with_best_breaks(instance, shift, missing > 0, slot)
            gaps = missing[slots := instance.works(duty)]
            people = max(int(gaps[gaps > 0].min()), int(missing[slot]) // 3)
            missing[slots] -= people
            duties += [duty] * people
    return duties


def centred(instance: Instance, duties: list[Duty], run: Run) -> Iterator[Duty]:
    """The same shifts, with breaks as near the middle of their windows as spare cover allows."""
    missing, until = instance.missing(duties), run.seconds + max(run.remaining, 0.2)
    for duty in duties:
        in_time = run.seconds < until and not run.stopped
        if duty.spots and in_time and missing[works := instance.works(duty)].min() < 0:
            missing[works] += 1
            duty = _with_best_breaks(instance, duty.shift, missing > 0)
            missing[instance.works(duty)] -= 1
        yield duty


def _with_best_breaks(instance: Instance, shift: int, wanted: Flags, slot: int = -1) -> Duty:
    """A duty whose breaks avoid the `wanted` slots, and `slot` above all."""
    opening = instance.opening
    form = opening.form(shift)
    slots = (opening.slot[shift] + np.arange(form.slots.stop)) % opening.slots
    price = (wanted[slots] + len(slots) * (slots == slot)).tolist()

    def prices(window: Window) -> list[float]:
        return [sum(price[s.first : s.last]) + off_centre(window, s) / 100 for s in window]

    _, spots = min(cheapest(layout, map(prices, layout)) for layout in form.layouts)
    return Duty(shift, spots)
