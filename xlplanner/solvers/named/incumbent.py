"""The best roster so far, and the best bound, shared between the threads that search."""

import threading

import numpy as np

from xlplanner.solvers.named import tuning
from xlplanner.solvers.named.encoding import Encoded
from xlplanner.solvers.named.search import Found, scored


class Incumbent:
    """It starts from the lines that the problem was encoded with."""

    def __init__(self, encoded: Encoded) -> None:
        self.encoded = encoded
        self.data = data = encoded.data
        self.best = scored(data, encoded.lines)
        self.bound = 0.0
        counters = data.counters
        parts = [
            data.costs,
            data.step_costs,
            data.rows["under"],
            data.rows["over"],
            counters["over"],
        ]
        parts.append(counters["under"][counters["firm_least"] == 0])
        prices = np.concatenate([part[part < np.inf] for part in parts])
        # With whole prices every penalty is whole, so a bound can be rounded up.
        self.whole = not ((prices % 1).any() or counters["unfair"].any())
        small = prices[(prices > 0) & (prices < data.short)]
        self.scale = float(np.clip(small.min(initial=5.0), 1.0, 5.0))  # what a small change costs
        shifts = data.costs[..., 1:][data.costs[..., 1:] < data.short]
        if len(shifts):  # where wages weigh heavily, the multipliers have further to go
            self.scale = max(self.scale, float(np.median(shifts)) / tuning.CHANGES_IN_A_WAGE)
        self._lock = threading.Lock()

    def offer(self, found: Found) -> None:
        """Keeps these lines, if they are the best so far."""
        with self._lock:
            if found.score < self.best.score:
                self.best = found

    def prove(self, bound: float) -> None:
        """Keeps this bound, if it is the highest so far."""
        bound -= 1e-6 * abs(bound) + 1e-3 * len(self.best.lines)  # the table has 7 digits
        self.bound = max(self.bound, float(np.ceil(bound)) if self.whole else bound)

    @property
    def cost(self) -> float:
        """With shortfalls priced in, as the linear programme sees it."""
        _, short, penalty = self.best.score
        return penalty + short * self.data.short

    @property
    def to_beat(self) -> float:
        """The cost below which a roster would count as better."""
        return self.cost - (0.99 if self.whole else 0.002 * len(self.best.lines) + 1e-5 * self.cost)

    @property
    def finished(self) -> bool:
        """Whether the best roster is proved optimal."""
        return self.bound > self.to_beat or self.cost <= 0
