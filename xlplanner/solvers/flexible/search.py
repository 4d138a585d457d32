"""One roster being improved, by one thread or by several at once.

Threads never need a lock: each round deals the people into groups and cuts the period into as
many windows, and a thread changes only its own group's shifts within its own window. So they share
neither a person's totals nor a slot's cover, and a run repeats exactly.
"""

import math
from concurrent.futures import Executor
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from xlplanner.model.arrays import Ints
from xlplanner.solvers.flexible import tuning
from xlplanner.solvers.flexible.kernels.annealing import (
    DROP,
    KEEP_COMPANY,
    REPLAN_RUN,
    RESPLIT,
    RESTORE,
    anneal,
    try_everywhere,
)
from xlplanner.solvers.flexible.kernels.pricing import score
from xlplanner.solvers.flexible.kernels.setup import count_totals
from xlplanner.solvers.flexible.kernels.state import FIRM, LANE, ROSTER, TOTALS, WORKSPACE, State
from xlplanner.solvers.rng import new_rng
from xlplanner.solvers.run import Score


@dataclass(frozen=True)
class Heat:
    """The temperature of a round, and how its weights on shortfalls move."""

    temperature: float
    floor: float  # the least and the most that a slot short can cost
    ceiling: float
    rise: float = 1.0  # of that cost, each sweep, while it is short and while it is not
    fall: float = 1.0
    credit: float = 0.0  # the part of its weight that a minimum pays for hours beyond it
    leniency: float = 0.0  # the part of the price of spare people that is waived


class Snapshot(NamedTuple):
    """A copy of a roster, with its score."""

    score: Score
    state: State


class Search:
    """A roster, and a view of it (a lane) for each thread that works on it."""

    def __init__(self, empty: State, lanes: int, seed: np.random.SeedSequence) -> None:
        self.random = np.random.default_rng(seed)
        self.state = _copied(empty)
        self.lanes = [self._lane(drafts) for drafts in np.array_split(self.state.drafts, lanes)]
        self.whole = self.lanes[0]
        self._teams, self.joint_mix = _teams(empty), _joint_mix(empty)
        self._free_the_first_lane()
        count_totals(self.whole)
        if empty.site["roster_change"]:
            self._start_from_published()

    def _start_from_published(self) -> None:
        """Restores the published roster: whole if that breaks nothing, or else shift by shift."""
        cleared = self.snapshot()
        try_everywhere(self.whole, RESTORE, math.inf)
        if self.state.roles["firm"].any() and self.score().broken > cleared.score.broken:
            # Shifts that need each other cannot come back one by one, so the faulty ones go.
            for _ in range(3):
                try_everywhere(self.whole, DROP, -FIRM / 2)
        if self.score().broken > cleared.score.broken:
            self.go_back_to(cleared)
            for _ in range(3):  # a shift may only be allowed once a later one is back
                try_everywhere(self.whole, RESTORE, FIRM / 2)

    def _lane(self, drafts: Ints) -> State:
        lane, state = np.zeros(1, LANE)[0], self.state
        rng = new_rng(int(self.random.integers(2**63)))
        own = {name: getattr(state, name).copy() for name in WORKSPACE}
        return state._replace(lane=lane, rng=rng, drafts=drafts, **own)

    def _give(self, lane: State, members: Ints, first_slot: int, width: int) -> None:
        """Sets the people and the window of slots that a lane may change."""
        site, record = lane.site, lane.lane
        lane.members[: len(members)] = members
        record["members"], record["first_slot"], record["width"] = len(members), first_slot, width
        days = np.unique((first_slot + np.arange(width)) % site["slots"] // site["per_day"])
        record["first_day"] = first_slot // site["per_day"] % site["days"]
        record["days"] = (days < site["days"]).sum()

    def _free_the_first_lane(self) -> None:
        """Between rounds it is `whole`, through which any shift may be changed."""
        self._give(self.whole, np.arange(len(self.state.people)), 0, self.state.site["slots"])

    def round(
        self, pool: Executor | None, heat: Heat, mix: Ints, sweeps: int, effort: float
    ) -> None:
        """Anneals for some sweeps, each of `effort` moves from `mix` for every person and day.

        The joint moves that the rules call for are always in the mix.
        """
        lanes, mix = self.lanes if pool else [self.whole], np.concatenate([mix, self.joint_mix])
        slots, days = self.state.site["slots"], self.state.site["days"]
        groups = self.random.permutation(len(self._teams))[self._teams] % len(lanes)
        # The extra day at the end holds little work, so it does not count towards a window's size.
        busy = days * self.state.site["per_day"]
        cuts = np.sort(
            (self.random.integers(busy) + np.arange(len(lanes)) * busy // len(lanes)) % busy
        )
        widths = np.diff(cuts, append=cuts[0] + slots)
        length = math.ceil(effort * self.state.live.size / len(lanes))

        def work(index: int) -> None:
            lane = lanes[index]
            self._give(lane, np.flatnonzero(groups == index), cuts[index], widths[index])
            lane.lane["temperature"], lane.lane["credit"] = heat.temperature, heat.credit
            lane.lane["leniency"] = heat.leniency
            lane.lane["floor"], lane.lane["ceiling"] = heat.floor, heat.ceiling
            anneal(lane, mix, sweeps, length if lane.lane["members"] else 0, heat.rise, heat.fall)

        others = [pool.submit(work, index) for index in range(1, len(lanes))] if pool else []
        work(0)
        for other in others:
            other.result()
        self._free_the_first_lane()

    def score(self) -> Score:
        """The roster's score, counted afresh."""
        return Score.rounded(*score(self.whole))

    def snapshot(self) -> Snapshot:
        """A copy of the present roster."""
        return Snapshot(self.score(), _copied(self.state))

    def go_back_to(self, snapshot: Snapshot) -> None:
        """Makes a snapshot the present roster."""
        for name in (*ROSTER, *TOTALS, "drafts"):
            getattr(self.state, name)[:] = getattr(snapshot.state, name)


def _copied(state: State) -> State:
    return state._replace(**{n: getattr(state, n).copy() for n in (*ROSTER, *TOTALS, "drafts")})


def _joint_mix(state: State) -> Ints:
    """Each joint move as often as its share, if anyone has a use for it."""
    useful = np.array(
        [state.people["in_runs"].any(), state.roles["bit"].any(), state.site["splits"]]
    )
    moves = np.array([REPLAN_RUN, KEEP_COMPANY, RESPLIT], np.int64)
    return np.repeat(moves, np.where(useful, tuning.JOINT_SHARES, 0))


def _teams(state: State) -> Ints:
    """A label for each person. People whom rules link share one, and so share a lane."""
    teams = np.arange(len(state.people))
    for person, record in enumerate(state.people):
        for partner in state.links["partner"][record["first_link"] : record["last_link"]]:
            teams[teams == teams[partner]] = teams[person]
    return teams
