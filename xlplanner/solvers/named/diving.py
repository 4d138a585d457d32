"""From the linear programme to rosters: dives from its root, and from around the best so far."""

from collections.abc import Generator, Iterator
from contextlib import suppress

import numpy as np

from xlplanner.model.arrays import Flags, Floats
from xlplanner.solvers.named import tuning
from xlplanner.solvers.named.columns import Master, Stalled
from xlplanner.solvers.named.cycles import settle, soft_sweep
from xlplanner.solvers.named.incumbent import Incumbent
from xlplanner.solvers.named.search import Search


class Diver:
    """Column generation, and the dives that turn its fractional solutions into rosters."""

    def __init__(self, search: Search, incumbent: Incumbent, seed: np.random.SeedSequence) -> None:
        self.search, self.incumbent = search, incumbent
        self.master = Master(search.data, seed)
        self.everything = search.data.costs < np.inf
        self.random = search.random
        self.nodes = 0

    def run(self) -> Iterator[None]:
        """Proves a bound, then dives without end. It yields often, so that it can be stopped."""
        master, search, incumbent = self.master, self.search, self.incumbent
        # The local search finds good lines and prices far sooner than the programme would.
        centre = np.zeros_like(search.multipliers)  # those swing, so this is their recent mean
        for swept in range(tuning.FIRST_SWEEPS):
            if swept in tuning.EARLY_BOUNDS:
                incumbent.prove(master.bound_at(centre, search.lines))
            yield from soft_sweep(search, incumbent.scale, 0.3 * swept / tuning.FIRST_SWEEPS)
            centre += (search.multipliers - centre) / min(swept + 1, tuning.MEAN_OF)
            if swept >= tuning.FIRST_SWEEPS - 8:
                master.add(np.arange(master.people), search.lines)
        with suppress(Stalled):
            master.restrict(self.everything, incumbent.best.lines)
            for _ in master.generate(centre, gap=0.05, exact=True):
                incumbent.prove(master.bound)
                yield
            root, free = master.shares(), 0.4
            while True:
                whole = self.random.random() < tuning.FROM_THE_ROOT or not self.nodes
                allowed = self.everything if whole else self._around_the_best(free, root)
                master.restrict(allowed, incumbent.best.lines)
                before = self.nodes
                yield from self._dive(allowed, centre.copy(), self.nodes + tuning.DIVE_NODES)
                if not whole:  # free more if that was settled at once, and less if not
                    free *= 1.1 if self.nodes - before < 4 else 0.95
                    free = min(max(free, 0.1), 0.9)
                master.restrict(self.everything)
                master.forget()

    def _around_the_best(self, free: float, root: Floats) -> Flags:
        """Frees some people, or some days in a row, and keeps the rest as in the best roster."""
        people, days, duties = self.everything.shape
        kept = np.arange(duties) == self.incumbent.best.lines[..., None]
        choice = self.random.random()
        if choice < 0.4:
            kept[self.random.permutation(people)[: max(round(free * people), 2)]] = True
        elif choice < 0.8:
            length = max(round(free * days), 2)
            first = int(np.clip(self.random.integers(-length // 2, days), 0, max(days - length, 0)))
            kept[:, first : first + length] = True
        else:
            kept |= root > 1e-6
        return np.asarray(kept & self.everything)

    def _dive(self, allowed: Flags, centre: Floats, last_node: int) -> Generator[None, None, bool]:
        """Depth first, fixing the likeliest duties. Returns whether it reached a roster."""
        master, incumbent = self.master, self.incumbent
        self.nodes += 1
        yield from master.generate(centre, gap=incumbent.scale / 2, hopeless=incumbent.to_beat)
        if max(master.bound, master.value - incumbent.scale) >= incumbent.to_beat:
            return False
        shares = master.shares()
        open_ = np.where(shares < 1 - 1e-6, shares, 0) * self.random.uniform(0.9, 1, shares.shape)
        if open_.max() < 1e-5:
            self.search.take(shares.argmax(axis=2))
            yield from settle(self.search, incumbent)
            return True
        likeliest = open_.reshape(master.people, -1).argmax(axis=1)
        likelihood = open_.max(axis=(1, 2))
        people = np.argsort(-likelihood)[
            : max(int((likelihood > 1e-5).sum() * tuning.FIXED_AT_ONCE), 1)
        ]
        days, duties = np.divmod(likeliest[people], master.duties)
        fixed, banned = allowed.copy(), allowed.copy()
        fixed[people, days] = np.arange(master.duties) == duties[:, None]
        banned[people[0], days[0], duties[0]] = False
        for branch in fixed, banned:
            master.restrict(branch)
            if (yield from self._dive(branch, centre.copy(), last_node)):
                return True
            if self.nodes >= last_node:
                break
        return False
