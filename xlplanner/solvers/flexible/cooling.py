"""The default method: anneal quickly, then again and again more slowly, while that pays.

The first cooling gives a usable roster almost at once. Each later one is four times as long, so
the earlier ones cost little, and under a time limit the last is stretched to fill what is left.
"""

import math
from concurrent.futures import Executor, ThreadPoolExecutor
from dataclasses import replace

import numpy as np

from xlplanner.model.arrays import Ints
from xlplanner.solvers.exact import GapCloser
from xlplanner.solvers.flexible.heats import DONE, Heats
from xlplanner.solvers.flexible.kernels.annealing import MOVES
from xlplanner.solvers.flexible.kernels.state import FIRM, State
from xlplanner.solvers.flexible.rosters import adopt, decode
from xlplanner.solvers.flexible.search import Heat, Search, Snapshot
from xlplanner.solvers.run import Run, Score

BACK_TO_BEST = 0.96  # until then, the cooled roster may still close its gaps and become the best
PRESSING_SWEEPS = 50
FAR_BETTER = 0.98  # times the best penalty: such a roster is worth pressing
EFFORT = 10  # moves for each person and day in a sweep, after which the weights change
FIRST_COOLING = 100  # sweeps
FIRST_MOVES, FEWEST_SWEEPS = 1_000_000, 12  # which shorten it, for a large roster
SECOND_MOVES, SECOND_COOLING = 21_000_000, 600  # the most moves and sweeps that then follow
REPLAN_MOVES = 2_000_000  # the most in a re-plan's later coolings: someone is waiting to tell staff
SLOWER = 4
LONG_COOLING = 5_000  # sweeps; to close the last gap, several of these do better than a longer one
ROUND = 40_000  # moves: short enough to stop promptly, long enough to hide Python's overhead
LONGEST_ROUND = 150_000  # a larger roster's sweep is cut into parts
WORTH_A_PERCENT = 2_000_000  # moves, about half a second, when no limit says how long to wait
SHARED_FROM = 250  # people times days; below that, each thread searches a roster of its own
SHARES = {
    "stretch": 20, "slide": 4, "move_hours": 20, "relieve": 12, "repaint": 12, "move_break": 10,
    "replan": 18, "drop": 1, "change_day": 10, "hand_over": 4, "swap_days": 8, "swap_stretch": 12,
    "replan_pair": 4, "replan_team": 6, "restore": 10, "give_back": 10, "trade_days": 4,
}  # fmt: skip


def move_mix(state: State) -> Ints:
    """Each move as often as its share, leaving out those that this problem has no use for."""
    useful = {
        "repaint": state.site["activities"] > 1,
        "move_break": state.breaks.shape[1] > 0,
        "replan_team": (state.links["always"] & (state.links["price"] < FIRM)).any(),
        "restore": state.site["roster_change"] > 0,
        "give_back": state.site["roster_change"] > 0,
    }
    shares = [SHARES[move] * useful.get(move, True) for move in MOVES]
    return np.repeat(np.arange(len(MOVES), dtype=np.int64), shares)


class Annealer:
    """The searches, their coolings, and the best roster that any has found."""

    def __init__(self, empty: State, closer: GapCloser, bound: float, pool: Executor) -> None:
        self.run = run = closer.run
        self.closer, self.bound, self.pool = closer, bound, pool
        cores = run.workers
        # A lane's window must hold several shifts. Cores beyond that search rosters of their own.
        most = empty.site["days"] // 3 if empty.live.size >= SHARED_FROM else 1
        lanes = int(max(min(cores, most), 1))
        seeds = np.random.SeedSequence(run.seed).spawn(cores // lanes)
        self.searches = [Search(empty, lanes, seed) for seed in seeds]
        self.mix = move_mix(empty)
        self.heats = Heats(empty)
        self.sweep_moves = EFFORT * empty.live.size
        self.sweeps_a_round = max(ROUND // self.sweep_moves, 1)
        self.parts = math.ceil(self.sweep_moves / LONGEST_ROUND)  # of a sweep, each a round
        self.rounds = self.coolings = 0
        self.best = self.searches[0].snapshot()

    @property
    def optimal(self) -> bool:
        """Whether the best roster meets the bound."""
        return self.best.score.meets(self.bound)

    def _rank(self, score: Score) -> Score:
        if self.heats.trades_gaps:
            return Score(score.broken, 0, score.penalty + self.heats.ceiling * score.short)
        return score

    def solve(self) -> Snapshot:
        """The best roster, once another cooling would not pay or the run is over."""
        sweeps, idle = min(max(FIRST_MOVES // self.sweep_moves, FEWEST_SWEEPS), FIRST_COOLING), 0
        while sweeps:
            before, began, first_round = self._rank(self.best.score), self.run.seconds, self.rounds
            self._cool(sweeps)
            idle = 0 if self._rank(self.best.score) < before else idle + 1
            cooled = sweeps, before, self.run.seconds - began, self.rounds - first_round
            idle *= not (self.best.score.short and self.closer.patience)
            over = self.optimal or idle == 3 or self.run.should_stop(self.rounds)
            last = over or not self._next(*cooled)
            if self.closer.is_due(self.best.score.short, last):
                self._close_gaps(last)
            sweeps = 0 if over or self.run.should_stop() else self._next(*cooled)
        return self.best

    def _close_gaps(self, last: bool) -> None:
        """Gives the best roster to the exact model, and polishes what comes back."""
        problem, search = self.closer.constraints.problem, self.searches[0]
        roster = decode(problem, self.best.state)
        # A re-plan may think a gap not worth its changes, so it does not wait long for them.
        mended = self.closer.mend(roster, last and not self.heats.trades_gaps)
        if mended is not roster:
            search.go_back_to(self.best)
            adopt(problem, search.whole, roster, mended)
            self._keep_the_best()
            for done in np.linspace(DONE[-1], 1, 4):
                self._round(self.heats.polishing(done), FIRST_COOLING // 10)

    def _next(self, sweeps: int, before: Score, seconds: float, rounds: int) -> int:
        """How long the next cooling is, given what the last one took and gained. 0 for none."""
        run, longer = self.run, sweeps * SLOWER
        two_more = SLOWER + SLOWER**2 / 2  # if those would not fit, the next takes all that is left
        if run.budget is not None:
            left = run.budget - self.rounds
            return left * self.sweeps_a_round if rounds * two_more > left else longer
        if not run.open_ended:
            return 10**12 if seconds * two_more > run.remaining else longer
        if self.heats.trades_gaps:
            longer = min(longer, REPLAN_MOVES // self.sweep_moves)
            return longer * (longer > sweeps and (self.best.score.short > 0 or self.coolings < 2))
        if sweeps < FIRST_COOLING:
            return min(max(SECOND_MOVES // self.sweep_moves, FIRST_COOLING), SECOND_COOLING)
        now = self._rank(self.best.score)
        if now.short and (turns := self.closer.patience / (1.2 * seconds)) > 1:
            return int(sweeps * min(turns, SLOWER if sweeps < LONG_COOLING else 1))
        if now.short and now.short >= before.short and self.closer.has_waited:
            return 0
        gain = 100 * (before.penalty - now.penalty) / max(before.penalty, 100 * self.heats.scale)
        gain = min(gain, 8)  # more says how poor the last roster was, not how good the next will be
        if now.short and longer <= FIRST_COOLING * SLOWER**2 and now.short < before.short:
            return longer
        hurried = now.short or sweeps <= FIRST_COOLING * SLOWER  # or has only just closed its gaps
        if before.short and hurried and not self.closer.proved:  # a gap outweighs any penalty
            gain = 30.0 if now.short < before.short else 10.0
        gain = max(gain, 3 if self.coolings == 2 else 1)  # a first gain may be small by chance
        return longer if longer * self.sweep_moves <= gain * WORTH_A_PERCENT else 0

    def _cool(self, sweeps: int) -> None:
        began, time_left = self.run.seconds, self.closer.time_for_search(self.best.score.short)
        per_round, polishing = min(self.sweeps_a_round, max(sweeps // 20, 1)), False
        sweeps *= self.parts
        # The last cooling left its weights very high, which would freeze this one from the start.
        # But where gaps have outlasted two coolings, the weights show which are hard to close.
        is_stuck, self.coolings = self.best.score.short and self.coolings > 1, self.coolings + 1
        if self.rounds and not (is_stuck or self.heats.trades_gaps):
            self._round(replace(self.heats.cooling(0, sweeps), ceiling=self.heats.scale), 1)
        for swept in range(0, sweeps, per_round):
            done = max(swept / sweeps, (self.run.seconds - began) / max(0.99 * time_left, 1e-9))
            if self.optimal or done >= 1 or self.run.should_stop(self.rounds):
                break
            if done > BACK_TO_BEST and not polishing:
                polishing = True
                self._round(self.heats.polishing(done), 2)
                if self.searches[0].score().penalty < FAR_BETTER * self.best.score.penalty:
                    self._press(until=self.best.score.short)
                self.searches[0].go_back_to(self.best)
            heat = self.heats.cooling(done, swept / done if swept else FIRST_COOLING)
            self._round(self.heats.polishing(done) if done > DONE[-1] else heat, per_round)
        if not (polishing or self.optimal):
            # Cut short: a few hard sweeps turn a half-cooled roster into a usable one.
            self._round(self.heats.polishing(1.0), max(2, min(self.sweeps_a_round * 4, 40)))
        if self.best.score.short and not (self.closer.proved or self.run.stopped):
            self.searches[0].go_back_to(self.best)
            self._press(until=0)

    def _press(self, until: float) -> None:
        """Closes gaps until so few slots are short."""
        if self.heats.trades_gaps:
            return
        sweeps = min(self.sweeps_a_round, 10)
        for swept in range(0, PRESSING_SWEEPS * self.parts, sweeps):
            if self.searches[0].score().short <= until or self.run.should_stop(self.rounds):
                break
            self._round(self.heats.pressing(first=not swept), sweeps)

    def _round(self, heat: Heat, sweeps: int) -> None:
        first, *rest = self.searches
        work = self.pool, heat, self.mix, sweeps, EFFORT / self.parts
        others = [self.pool.submit(search.round, *work) for search in rest]
        first.round(*work)
        for other in others:
            other.result()
        self.rounds += 1
        self._keep_the_best()

    def _keep_the_best(self) -> None:
        for search in self.searches:
            if self._rank(search.score()) < self._rank(self.best.score):
                self.best = search.snapshot()
        report(self.run, self.best)


def report(run: Run, best: Snapshot) -> None:
    """Tells the user how far the search has got."""
    _, short, penalty = best.score
    hours = short * best.state.site["interval"] / 60
    if short:
        run.report(f"Filling the gaps: {hours:,.1f} hours still short")
    else:
        run.report(f"Everything is covered; improving (score {penalty:,.0f})", valid=True)


def anneal_in_cycles(empty: State, closer: GapCloser, bound: float) -> Snapshot:
    """The best roster that the coolings and the exact model find between them."""
    with ThreadPoolExecutor(closer.run.workers) as pool:
        return Annealer(empty, closer, bound, pool).solve()
