"""A bound from putting a price on each slot of cover, and letting everyone plan alone.

Whatever the prices, the people's cheapest weeks and the cheapest staffing of each slot add up to a
bound (Lagrangian relaxation). Prices are raised where too few would come and lowered where too
many would, which takes it towards that of the linear programme over whole personal rosters.
"""

from concurrent.futures import Executor, ThreadPoolExecutor

import numpy as np

from xlplanner.model import Problem
from xlplanner.model.arrays import Floats, Ints, Records
from xlplanner.solvers.flexible import tuning
from xlplanner.solvers.flexible.bounds.workspace import new_workspace
from xlplanner.solvers.flexible.kernels.relaxation import cheapest_rosters
from xlplanner.solvers.flexible.kernels.state import State
from xlplanner.solvers.run import Run


def lagrangian_bound(problem: Problem, empty: State, limits: Records, run: Run) -> float:
    """A penalty that no roster with nothing short can beat; 0 if the time runs out first."""
    if (
        empty.terms["pinned"].any()
        or problem.own_shapes
        or len(problem.breaks) > tuning.MOST_BREAKS
    ):
        return 0.0
    with ThreadPoolExecutor(run.workers) as pool:
        ascent = Ascent(problem, empty, limits, run, pool)
        return ascent.bound() if ascent.settle() else 0.0


class Ascent:
    """The prices of the slots, and the search for those that give the highest bound."""

    def __init__(
        self, problem: Problem, empty: State, limits: Records, run: Run, pool: Executor
    ) -> None:
        self.empty, self.run, self.pool = empty, run, pool
        self.wage = float(empty.people["wage"].mean() * empty.site["interval"])
        self.prices = np.where(empty.cells["needed"] > 0, self.wage, 0.0)
        people = len(empty.people)
        self.groups = min(max(people // 6, 1), tuning.GROUPS)
        threads = min(run.workers, max(people // self.groups // 3, 1))
        self.spaces = [new_workspace(problem, empty, limits, self.prices) for _ in range(threads)]

    def settle(self) -> bool:
        """Stochastic subgradient ascent. False if no time is left to add up the bound."""
        empty, run, people = self.empty, self.run, len(self.empty.people)
        work = max(empty.reach.sum(axis=1)[empty.terms["table"]].sum(), 1)  # of one pass
        first, last = tuning.STEPS
        if self.wage:  # the prices start near their end, so few and short steps will do
            passes = int(np.clip(tuning.BOUND_WORK // 2 // work, *tuning.PASSES_FROM_A_WAGE))
            first *= passes / tuning.PASSES_FROM_A_WAGE[1]
        else:
            passes = int(np.clip(tuning.BOUND_WORK // work, *tuning.PASSES))
        cost = self.wage + empty.site["overstaffing"] or 1.0
        # A slot that needs many people hears from many in each pass.
        sizes = cost / np.sqrt(np.maximum(empty.cells["needed"], 1))
        random, began, time_left = np.random.default_rng(run.seed), run.seconds, run.remaining
        total, counted = np.zeros_like(self.prices), 0
        for passed in range(1, passes + 1):
            for group in np.array_split(random.permutation(people), self.groups):
                if run.should_stop():
                    return False
                # When time is short, hurry so as to leave enough for the last count.
                hurried = (run.seconds - began) / time_left * (passed + 2) / passed
                done = min(max(passed / passes, hurried), 1)
                missing = self._wanted() * len(group) / people - self._cheapest_weeks(group)[1]
                self.prices += sizes * first * (last / first) ** done * missing
                if done > 1 - tuning.AVERAGED:
                    total += self.prices
                    counted += 1
            if done == 1:
                break
        self.prices[:] = total / counted
        return True

    def bound(self) -> float:
        """The lower bound at the present prices."""
        cells, wanted = self.empty.cells, self._wanted()
        spare = np.maximum(wanted + cells["present"] - cells["most"], 0)
        slots = (self.empty.site["overstaffing"] * spare**2 + self.prices * wanted).sum()
        everyone = np.arange(len(self.empty.people))
        # A little is given away, since skill costs are held in single precision.
        return round((float(slots) + self._cheapest_weeks(everyone)[0]) * (1 - 1e-7), 6)

    def _wanted(self) -> Floats:
        """The cheapest number of people in each slot at its price; spare ones if it is negative."""
        cells = self.empty.cells
        spare = np.rint(-self.prices / max(2 * self.empty.site["overstaffing"], 1e-9))
        wanted = np.where(self.prices < 0, cells["most"] + spare, cells["needed"])
        return np.asarray(wanted - cells["present"]).clip(0, len(self.empty.people))

    def _cheapest_weeks(self, people: Ints) -> tuple[float, Floats]:
        """What these people's cheapest weeks cost, less what they earn, and where they work."""
        for space in self.spaces:
            space.present[:] = 0
        (own, *shares), (space, *spaces) = np.array_split(people, len(self.spaces)), self.spaces
        others = [
            self.pool.submit(cheapest_rosters, self.empty, *part)
            for part in zip(spaces, shares, strict=True)
        ]
        cost = cheapest_rosters(self.empty, space, own) + sum(other.result() for other in others)
        return cost, np.asarray(sum(space.present for space in self.spaces))
