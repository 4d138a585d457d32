"""Qu and Curtois's method: descend through N1 to N4 to a local optimum, clear it, and restart."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from xlplanner.solvers.flexible import tuning
from xlplanner.solvers.flexible.cooling import move_mix, report
from xlplanner.solvers.flexible.heats import scales
from xlplanner.solvers.flexible.kernels.neighbourhoods import (
    NEIGHBOURHOODS,
    clear_those_short_of_hours,
    improve,
)
from xlplanner.solvers.flexible.kernels.state import State
from xlplanner.solvers.flexible.search import Heat, Search, Snapshot
from xlplanner.solvers.run import Run


def descend_and_restart(empty: State, lanes: int, run: Run, bound: float) -> Snapshot:
    """The best local optimum that any thread finds. A round of the budget is one restart each."""
    searches = [Search(empty, lanes, s) for s in np.random.SeedSequence(run.seed).spawn(lanes)]
    bests = [search.snapshot() for search in searches]

    def best() -> Snapshot:
        return min(bests, key=lambda snapshot: snapshot.score)

    def restarts(lane: int) -> None:
        search, cleared, rounds, idle = searches[lane], bests[lane], 0, 0
        while not run.should_stop(rounds) and (idle < tuning.PATIENCE or run.options.time_limit):
            search.go_back_to(cleared)
            _descend(search, run, reporting=best if lane == 0 else None)
            rounds, idle = rounds + 1, idle + 1
            if search.score() < bests[lane].score:
                bests[lane], idle = search.snapshot(), 0
            if (best() if run.budget is None else bests[lane]).score.meets(bound):
                return

    with ThreadPoolExecutor(lanes) as pool:
        others = [pool.submit(restarts, lane) for lane in range(1, lanes)]
        restarts(0)
        for other in others:
            other.result()
    return best()


class Weights:
    """The prices of shortfalls, which rise while they last, up to the paper's very high weight.

    That weight from the start would freeze the first roster that happened to cover everything.
    """

    def __init__(self, search: Search, run: Run) -> None:
        self.search, self.run = search, run
        scale, self.very_high = scales(search.whole)
        self.first = scale * tuning.FIRST_WEIGHT
        self.began, self.seconds = run.seconds, max(0.8 * run.remaining, 1e-9)
        self.passes, self.done = 0, 0.0
        self._adapt(self.first, self.first)

    def raise_weights(self) -> bool:
        """Raises them after a pass. False if nothing is short, or they can go no higher."""
        if self.done == 1 or not self.search.score().short:
            return False
        self.passes += 1
        self.done = min(
            max(self.passes / tuning.RISES, (self.run.seconds - self.began) / self.seconds), 1
        )
        if self.passes % tuning.CLEAR_EVERY == 0 and self.done < 1:
            clear_those_short_of_hours(self.search.whole)
        self._adapt(self.first * (self.very_high / self.first) ** self.done**2, self.very_high)
        return True

    def try_joint_moves(self) -> None:
        """Builds the runs and pairs of shifts that no neighbourhood can, at the present weights."""
        search, lane = self.search, self.search.whole.lane
        if len(search.joint_mix):
            threshold, unchanged = lane["threshold"], Heat(0.0, 0.0, self.very_high)
            search.round(None, unchanged, search.joint_mix, sweeps=1, effort=tuning.JOINT_EFFORT)
            lane["threshold"] = threshold

    def _adapt(self, floor: float, ceiling: float) -> None:
        heat = Heat(0.0, floor, ceiling, tuning.RISE, tuning.FALL)
        self.search.round(None, heat, move_mix(self.search.whole), sweeps=1, effort=0)


def _descend(search: Search, run: Run, reporting: Callable[[], Snapshot] | None) -> None:
    state, weights = search.whole, Weights(search, run)
    state.lane["threshold"] = -weights.first / 50  # well clear of rounding errors
    places = np.argwhere(state.live >= 0)
    neighbourhood = 1
    while neighbourhood <= NEIGHBOURHOODS:
        improved = False
        if neighbourhood == 1 and weights.done < 1:
            weights.try_joint_moves()
        for some in np.array_split(
            search.random.permutation(places), -(-len(places) // tuning.BATCH)
        ):
            improved |= improve(state, neighbourhood, np.ascontiguousarray(some))
            if run.should_stop():
                return
        neighbourhood = 1 if weights.raise_weights() or improved else neighbourhood + 1
        if reporting:
            report(run, reporting())
