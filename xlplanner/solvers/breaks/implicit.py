"""Igbinosa and Ekoko's implicit breaks: variables for how many start each break when, not who."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from xlplanner.solvers.breaks.windows import Layout, Spot, latest_before
from xlplanner.solvers.mip import Model, Values, Variable, each


class Breaks:
    """Adds to a model the breaks of people who start together and share a layout."""

    def __init__(self, model: Model, name: str, layout: Layout, people: list[Variable]) -> None:
        self.layout = layout
        # The paper's W(k, t), and its rule that everyone on the shift takes each break once.
        self.takers = [
            [model.variable(name=f"w{name}_{n}_{s.start}") for s in window]
            for n, window in enumerate(layout)
        ]
        for n, takers in enumerate(self.takers):
            model.equal(each(takers) + each(people, -1), 0, f"all{name}_{n}")
        # The paper's windows are apart. Where ours are not, no more people may have begun a
        # break than are back from the one before, which is enough to deal them out in turn.
        for n, (before, window) in enumerate(pairwise(layout)):
            for at, latest in enumerate(latest_before(before, window)):
                if (back := latest + 1) < len(before):
                    terms = each(self.takers[n + 1][: at + 1]) + each(self.takers[n][:back], -1)
                    model.at_most(terms, 0, f"turn{name}_{n}_{at}")

    def spots(self) -> Iterator[tuple[Spot, Variable]]:
        """Each possible time of each break, with the variable for how many take it then."""
        for window, takers in zip(self.layout, self.takers, strict=True):
            yield from zip(window, takers, strict=True)

    def deal(self, values: Values, people: int) -> list[tuple[Spot, ...]]:
        """Each person's break times in a solution. Everyone goes in the same order each time."""
        turns = np.arange(people) + 0.501
        taken = []
        for window, takers in zip(self.layout, self.takers, strict=True):
            gone = np.cumsum(values[[taker.index for taker in takers]])
            taken.append([window[at] for at in np.searchsorted(gone, turns)])
        return [tuple(spots[turn] for spots in taken) for turn in range(people)]
