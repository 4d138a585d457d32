"""Pricing for column generation: each shift's worth at the slots' duals, with its best breaks."""

import numpy as np

from xlplanner.model.arrays import Flags, Floats, Ints
from xlplanner.solvers.breaks.windows import Layout, latest_before
from xlplanner.solvers.set_covering.candidates import Opening
from xlplanner.solvers.set_covering.covering import Duty


class Pricer:
    """Prices many shifts at once. An entry is one shift with one of its layouts of breaks."""

    def __init__(self, opening: Opening, among: Flags) -> None:
        self.opening = opening
        kinds = [
            (form, layout, shifts[among[shifts]])
            for form, shifts in opening.by_form
            for layout in form.layouts
        ]
        self._layouts = [layout for _, layout, _ in kinds]
        self._kind = np.repeat(np.arange(len(kinds)), [len(shifts) for *_, shifts in kinds])
        self.shift: Ints = np.concatenate([shifts for *_, shifts in kinds])
        slot = opening.slot[self.shift]
        spans = np.array([(form.slots.start, form.slots.stop) for form, *_ in kinds])
        self.first, self.last = spans[self._kind].T + slot
        # For each break in turn, by [spot, entry]: the slots lost, and the last spot before it.
        self._breaks = []
        for number in range(max(map(len, self._layouts))):
            first, last, before = np.ascontiguousarray(_table(self._layouts, number)[self._kind].T)
            self._breaks.append((first + slot, last + slot, before))
        self._losses: list[Floats] = []

    def worth(self, prices: Floats) -> Floats:
        """For each entry, the prices of the slots that it covers with its cheapest breaks."""
        totals, entries = self.opening.running_totals(prices), np.arange(len(self.shift))
        least, self._losses = np.zeros((1, len(entries))), []
        for first, last, before in self._breaks:
            self._losses.append(least[before, entries] + totals[last] - totals[first])
            least = np.minimum.accumulate(self._losses[-1])
        return np.asarray(totals[self.last] - totals[self.first] - least[-1])

    def best(self, entries: Ints) -> tuple[list[Duty], Ints, Flags]:
        """The entries' best duties at the last prices, the slots spanned, and which are worked."""
        first, last = self.first[entries, None], self.last[entries, None]
        slots = first + np.arange((last - first).max())
        works, picks, latest = slots < last, [], np.full(len(entries), np.inf)
        for (begin, end, before), loss in zip(self._breaks[::-1], self._losses[::-1], strict=True):
            allowed = np.arange(len(loss))[:, None] <= latest
            pick = np.where(allowed, loss[:, entries], np.inf).argmin(axis=0)
            works &= (slots < begin[pick, entries, None]) | (slots >= end[pick, entries, None])
            latest = before[pick, entries]
            picks.append(pick)
        chosen = np.array(picks[::-1], np.int64).reshape(-1, len(entries)).T.tolist()
        duties = [
            Duty(shift, tuple(w[at] for w, at in zip(self._layouts[kind], spots, strict=False)))
            for shift, kind, spots in zip(
                self.shift[entries].tolist(), self._kind[entries].tolist(), chosen, strict=True
            )
        ]
        return duties, slots % self.opening.slots, works


def _table(layouts: list[Layout], number: int) -> Ints:
    """[layout, spot, 3]. A short window repeats its last spot; a missing break loses nothing."""
    width = max(len(layout[number]) for layout in layouts if len(layout) > number)
    table = np.zeros((len(layouts), width, 3), np.int64)
    for rows, layout in zip(table, layouts, strict=True):
        if len(layout) > number:
            window = layout[number]
            before = latest_before(layout[number - 1], window) if number else [0] * len(window)
            spots = [(s.first, s.last, at) for s, at in zip(window, before, strict=True)]
            rows[:] = spots + spots[-1:] * (width - len(spots))
        elif len(layout) == number > 0:
            rows[:, 2] = len(layout[-1]) - 1
    return table
