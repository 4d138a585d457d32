"""A search for any roster with nothing short, for workplaces that have no slack.

It leaves out all that has a price, since fairness and steadiness pull against the few rosters that
are full. The rows stay soft throughout, so their multipliers keep pushing people about.
"""

from collections.abc import Iterator
from functools import cache

import numpy as np

from xlplanner.constraints.primitives import Level
from xlplanner.solvers.exact import GapCloser
from xlplanner.solvers.named import tuning
from xlplanner.solvers.named.cycles import settle
from xlplanner.solvers.named.encoding import encode
from xlplanner.solvers.named.incumbent import Incumbent
from xlplanner.solvers.named.search import Search


def filling_first(
    strategy: Iterator[None], own: Search, incumbent: Incumbent, closer: GapCloser
) -> Iterator[None]:
    """A strategy, put aside for as long as the best roster has gaps that might be closed."""

    @cache
    def searches() -> tuple[Search, Search]:
        firm = closer.constraints.keeping(lambda p: p.price.level is not Level.PRICED)
        seeds = np.random.SeedSequence(int(own.random.integers(2**32))).spawn(2)
        lines = incumbent.best.lines
        return Search(encode(firm).data, lines, seeds[0]), Search(incumbent.data, lines, seeds[1])

    for steps, _ in enumerate(strategy):
        yield
        while steps >= tuning.BEFORE_FILLING and incumbent.best.score.short and not closer.proved:
            yield from _fill(*searches(), incumbent)


def _fill(bare: Search, priced: Search, incumbent: Incumbent) -> Iterator[None]:
    """One try, at settings drawn at random, since none suits every workplace."""
    rate, noise, decay = bare.random.uniform(*tuning.FILLING)
    best = bare.found()
    for _ in range(tuning.FILLING_SWEEPS):
        yield from bare.sweeps(1.0, rate, noise)
        bare.multipliers *= 1 - decay
        best = min(best, bare.found(), key=lambda found: found.score)
        if not (best.score.short and incumbent.best.score.short):
            break
    priced.take(best.lines)
    yield from settle(priced, incumbent)
