"""Local search by whole lines, steered by prices on the rows (an augmented Lagrangian).

Each person in turn takes their best line. While rows are *soft*, a row costs what it is worth to
the roster as a whole, so people trade places freely; as they *stiffen*, it comes to cost what it
really does, and the roster settles.
"""

from collections.abc import Iterator
from concurrent.futures import Executor
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from xlplanner.model.arrays import Ints
from xlplanner.solvers.named.kernels.best_line import EFFORT
from xlplanner.solvers.named.kernels.lines import score
from xlplanner.solvers.named.kernels.state import ProblemData, new_workspace
from xlplanner.solvers.named.kernels.sweeps import sweep
from xlplanner.solvers.records import Record
from xlplanner.solvers.run import Score

WHOLE = 42  # days that are planned in one piece
SEGMENT = 21  # otherwise, two pieces of about this many
IN_ORDER = 0.3  # how often those two are neighbours
SMALL = 6000  # people times days times duties
RIGID = 1e12


def effort(levels: int, duties: int, beam: int, margin: float = 0.0) -> Record:
    """An EFFORT record: how exactly a best line is looked for."""
    return np.array([(levels, duties, beam, 0, margin)], EFFORT)[0]


@dataclass(frozen=True)
class Found:
    """Everyone's lines, and their score."""

    score: Score
    lines: Ints


def scored(data: ProblemData, lines: Ints, counts: Ints | None = None) -> Found:
    """A copy of some lines, with their score. It fills `counts`, which is by row."""
    counts = np.zeros(len(data.rows), np.int64) if counts is None else counts
    states = np.zeros(lines.shape[1] + 1, np.int64)
    return Found(Score.rounded(*score(data, lines, counts, states)), lines.copy())


class Search:
    """One roster being improved, and the multipliers of its rows."""

    def __init__(
        self, data: ProblemData, lines: Ints, seed: np.random.SeedSequence, lanes: int = 1
    ) -> None:
        self.data = data._replace(counters=data.counters.copy())  # the search learns in them
        self.random = np.random.default_rng(seed)
        self.workspaces = [new_workspace(data, own) for own in seed.spawn(lanes)]
        self.multipliers = np.zeros(len(data.rows))
        self.counts = np.zeros(len(data.rows), np.int64)
        self.dearest_row = float(data.rows["under"][data.rows["firm_least"] == 0].max(initial=0))
        self.rows_a_shift = len(data.entries) / int(
            np.diff(data.first_entry).astype(bool).sum() or 1
        )
        # While rows are soft, many rough sweeps do better than a few exact ones.
        self.exact = effort(levels=600, duties=10, beam=8)
        self.rough = self.exact if data.costs.size <= SMALL else effort(40, 10, 8)
        self.take(lines)

    def take(self, lines: Ints) -> None:
        """Goes on from other lines."""
        self.lines = scored(self.data, lines, self.counts).lines

    def found(self) -> Found:
        """The present lines."""
        return scored(self.data, self.lines)

    def _cuts(self, first: int, length: int) -> list[int]:
        """Never inside a weekend, which counts once however many of its days are worked."""
        days = self.lines.shape[1]
        cuts = (day - self.data.into_weekend[day] for day in range(first, days, length))
        return sorted({0, *cuts, days})

    def construct(self) -> Iterator[None]:
        """A first roster, from the start of the period to its end."""
        days = self.lines.shape[1]
        cuts = [0, days] if days <= WHOLE else self._cuts(0, 2 * SEGMENT)
        for first, last in pairwise(cuts):
            window = np.arange(first, last, dtype=np.int64)
            plan = self.rough.copy()
            plan["ahead"] = days - last
            people = self.random.permutation(len(self.lines))
            self._sweep(0, people, window, plan, RIGID, 0.0, 0.0)
            yield

    def _windows(self) -> list[Ints]:
        days = np.arange(self.lines.shape[1], dtype=np.int64)
        if self.data.repeats:  # a line keeps its state where it is cut, so the cut must move
            weeks = self.data.counters["first"]
            cut = self.random.choice(weeks if weeks.any() else days[self.data.into_weekend == 0])
            return [np.roll(days, -cut)]
        if len(days) <= WHOLE:
            return [days]
        segments = np.split(days, self._cuts(int(self.random.integers(SEGMENT)), SEGMENT)[1:-1])
        order = self.random.permutation(len(segments))
        if self.random.random() < IN_ORDER:
            order.sort()
        return [
            np.sort(np.concatenate([segments[i] for i in order[at : at + 2]]))
            for at in range(0, len(order), 2)
        ]

    def _sweep(self, lane: int, people: Ints, days: Ints, plan: Record, *steering: float) -> None:
        """`steering` is the stiffness, the rate and the noise."""
        state = self.lines, self.counts, self.multipliers
        sweep(self.data, self.workspaces[lane], *state, people, days, plan, *steering)

    def sweeps(
        self, stiffness: float, rate: float, noise: float, pool: Executor | None = None
    ) -> Iterator[None]:
        """Re-plans everyone on every day once, pausing now and then for the caller to look up.

        Threads take different people on different days, so they share no counter and no row.
        """
        windows = self._windows()
        lanes = min(len(self.workspaces), len(windows)) if pool else 1
        plan = self.exact if stiffness == RIGID else self.rough
        groups = np.array_split(self.random.permutation(len(self.lines)), lanes)

        def take_turn(turn: int, lane: int) -> None:
            days = windows[(turn + lane) % len(windows)]
            self._sweep(lane, groups[lane], days, plan, stiffness, rate / lanes, noise)

        for turn in range(len(windows)):
            others = [pool.submit(take_turn, turn, lane) for lane in range(1, lanes) if pool]
            take_turn(turn, 0)
            for other in others:
                other.result()
            yield
