"""The least-cost cover of one task: widen the set of shifts, round, improve, prove, simplify."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from xlplanner.model.arrays import Flags, Floats
from xlplanner.solvers.mip import TOLERANCE, Model, Programme
from xlplanner.solvers.run import Run
from xlplanner.solvers.set_covering import tuning
from xlplanner.solvers.set_covering.covering import Covering, Task, Turn, with_shifts_of
from xlplanner.solvers.set_covering.greedy import complete
from xlplanner.solvers.set_covering.reduction import COMBINED, reduced
from xlplanner.solvers.set_covering.replanning import cheaper, simpler, sparser
from xlplanner.solvers.set_covering.rolling import refill, roll
from xlplanner.solvers.set_covering.trimming import Trimmer


class Search:
    """Holds a plan from `begin` on, and a bound that is true of all allowed shifts."""

    def __init__(self, task: Task, method: str | None, run: Run) -> None:
        """With no method, the search may bring in any shift that the thesis's rules omit."""
        self.task, self.run, self.widens = task, run, method is None
        every = np.ones(len(task.cost), bool)
        self.chosen = reduced(method or COMBINED, task.opening, task.need)
        self.by_rules = int(self.chosen.sum())
        # The thesis's rules can leave hours of a long day with no shift at all.
        gaps = (task.need > 0) & ~task.opening.reach(self.chosen)
        fillers = complete(replace(task, need=gaps.astype(np.int64)), [], every)
        with_shifts_of(fillers, self.chosen)
        self._allowed = every if self.widens else self.chosen.copy()
        self.turns: list[Turn] = []
        self.cost, self.bound = math.inf, 0.0
        self._least = 0.0  # a bound on plans of the shifts that it may use
        self._step = _common_step(task.cost)
        self._breaks = max((len(form.layouts[0]) for form, _ in task.opening.by_form), default=0)
        self._dice = np.random.default_rng(run.seed)
        # The best prices so far, their bound, and what using each shift adds to that.
        self._prices: Floats = np.zeros(len(task.need))
        self._relaxed = 0.0
        self._surcharge: Floats = np.zeros(len(task.cost))

    @property
    def settled(self) -> bool:
        """Nothing better can be made of the shifts that it may use."""
        return self.cost <= max(self.bound, self._least) + 1e-7 * self.cost < math.inf

    @property
    def gap(self) -> float:
        return 1 - self.bound / self.cost

    def begin(self, seconds: float = math.inf) -> None:
        if not self.task.need.any():
            self._keep([])
            return
        self._price(np.ones(len(self.task.need)))
        if self.run.should_stop():
            self._keep([])
        elif self._breaks or self.task.opening.days > tuning.LONGEST_AT_ONCE:
            rolled = roll(self.task, self._prices, self.chosen, self._allowed, self.run, seconds)
            self._price(rolled.prices)
            self._keep(rolled.turns, rolled.held)
        else:
            self._keep(self._from_the_relaxation())
        if not self.settled and not self.run.should_stop():
            self._keep(Trimmer(self.task, self.turns, self._allowed).trim(self.run))

    def _from_the_relaxation(self) -> list[Turn]:
        """Adds the omitted shifts that would pay at the slots' prices, until none would."""
        earlier = None
        while True:
            model = Model()
            covering = Covering(model, self.task, self.chosen)
            programme = Programme(model, self.run)
            if earlier:
                programme.continue_from(earlier)
            if (values := programme.relax()) is None:
                return []
            gain = self._price(covering.prices(programme)) * (self._allowed & ~self.chosen)
            relaxed = float(programme.costs @ values)
            if relaxed <= self.bound + TOLERANCE or gain.max() <= TOLERANCE:
                self._least = self._rounded_up(relaxed)
                return covering.turns(programme.rounded(values))
            paying = np.argsort(-gain, kind="stable")[: np.count_nonzero(gain > TOLERANCE)]
            _, best_for_each_start = np.unique(self.task.opening.slot[paying], return_index=True)
            self.chosen[paying[best_for_each_start]] = True
            earlier = programme

    def _price(self, prices: Floats) -> Floats:
        """Each shift's worth above its cost, as a share of the cost.

        Any prices give a bound, once they are scaled so that no shift is worth more than it costs.
        """
        worth, cost = self.task.opening.worth(prices), self.task.cost
        useful = worth > TOLERANCE
        scale = float((cost[useful] / worth[useful]).min()) if useful.any() else 0.0
        if (relaxed := scale * float(prices @ self.task.need)) >= self._relaxed:
            self._prices, self._relaxed = scale * prices, relaxed
            self._surcharge = cost - scale * worth
            self.bound = max(self.bound, self._rounded_up(relaxed))
        return np.asarray((worth - cost) / (cost + TOLERANCE))

    def improve(self, seconds: float) -> None:
        """Plans a few shifts afresh at a time, until that stops paying."""
        for _ in self._attempts(seconds, lambda: self.cost):
            if self.settled or (self.gap < tuning.CLOSE_ENOUGH and not self.provable):
                break
            self._replan(self._contenders(self._step), habit=False)

    @property
    def provable(self) -> bool:
        return self._size(self._contenders(self._step)) <= tuning.LARGEST_PROOF

    def _size(self, shifts: Flags) -> int:
        return int(shifts.sum()) * (1 + tuning.BREAK_SIZE * self._breaks)

    def prove(self, seconds: float) -> None:
        """Branch and bound on every shift that could be part of a better plan."""
        offered = self._contenders(self._step)
        turns, least = cheaper(self.task, self.turns, offered, self._step, self.run, seconds)
        self._keep(turns, offered)
        self._least = max(self._least, min(self._rounded_up(least), self.cost))
        if self._allowed.all():
            self.bound = max(self.bound, self._least)

    def simplify(self, seconds: float) -> None:
        """Looks for a plan of the same cost with fewer different shifts."""
        offered = with_shifts_of(self.turns, self.chosen & self._contenders(0))
        if _different(self.turns) == 1:
            return
        if (
            self._size(offered) <= tuning.LARGEST_SIMPLIFIED
            and _different(self.turns) <= tuning.MOST_REMOVED
        ):
            self._keep(simpler(self.task, self.turns, offered, self.run, seconds), offered)
        elif self._breaks:
            for _ in self._attempts(seconds, lambda: _different(self.turns)):
                self._replan(offered, habit=True)
        elif self.task.opening.days <= tuning.LONGEST_AT_ONCE:
            for turns in sparser(self.task, self.turns, offered, self.run, seconds):
                self._keep(turns, offered)

    def _attempts(self, seconds: float, measure: Callable[[], float]) -> Iterator[None]:
        until, patience = self.run.seconds + seconds, tuning.PATIENCE + 2 * self.task.opening.days
        fruitless = rounds = 0
        while fruitless < patience and not self.run.should_stop(rounds):
            if self.run.budget is None and self.run.seconds > until:
                return
            before = measure()
            yield
            rounds, fruitless = rounds + 1, 0 if measure() < before else fruitless + 1

    def _replan(self, offered: Flags, habit: bool) -> None:
        """Takes out some neighbouring turns and covers the gap again, at slightly shaken costs.

        Shifts are a little cheaper the more that others work them; with `habit`, these people too.
        """
        opening, dice = self.task.opening, self._dice
        shifts = [turn.shift for turn in self.turns]
        middles = opening.start[shifts] + opening.length[shifts] / 2
        # Waste is likeliest to be saved where it is large beside the need.
        waste = (0.01 - self.task.missing(self.turns)) / np.sqrt(1 + self.task.need)
        centre = dice.choice(opening.slots, p=waste / waste.sum()) * opening.interval
        away = np.abs(middles - centre)
        if opening.endless:
            away = np.minimum(away, np.abs(opening.slots * opening.interval - away))
        apart = away + dice.uniform(0, tuning.NEARBY / 2, len(shifts))
        count = (
            dice.integers(tuning.MOST_REMOVED // 4, tuning.MOST_REMOVED)
            if self._breaks
            else len(shifts)
        )
        nearest = {at for at in np.argsort(apart)[:count].tolist() if apart[at] < tuning.NEARBY}
        others = [turn for at, turn in enumerate(self.turns) if at not in nearest]
        people = [turn.shift for turn in (self.turns if habit else others)]
        rarity = 1 / (1 + np.bincount(np.array(people, np.int64), minlength=len(offered)))
        shaken = self.task.cost * (1 + tuning.NOISE * rarity * dice.uniform(size=len(offered)))
        gap = Task(opening, np.maximum(self.task.missing(others), 0), shaken)
        totals = opening.running_totals(np.minimum(gap.need, 1.0))
        spans = opening.length // opening.interval
        fitting = totals[opening.slot + spans] - totals[opening.slot] >= 0.75 * spans
        rolled = refill(gap, with_shifts_of(self.turns, offered & fitting), self.run)
        if not self.run.should_stop():
            trimmed = Trimmer(replace(gap, cost=self.task.cost), rolled.turns, self._allowed)
            self._keep(others + trimmed.trim(self.run), rolled.held)

    def _contenders(self, saving: float) -> Flags:
        """The shifts that a plan could use and still cost so much less than this one."""
        room = self.cost - saving - self._relaxed + TOLERANCE * self.cost
        return self._allowed & (self._surcharge <= room)

    def _keep(self, turns: list[Turn], held: Flags | None = None) -> None:
        """Takes a plan unless it costs more, or the same with more different shifts."""
        if held is not None:
            self.chosen |= held
        turns = complete(self.task, turns, self._allowed)
        cost, margin = self.task.total(turns), 1e-9 * self.task.total(turns)
        as_simple = _different(turns) <= _different(self.turns)
        if cost < self.cost - margin or (cost <= self.cost + margin and as_simple):
            self.turns, self.cost = turns, cost
            with_shifts_of(turns, self.chosen)

    def _rounded_up(self, cost: float) -> float:
        return math.ceil(cost / self._step - 1e-3) * self._step if self._step else cost


def _different(turns: list[Turn]) -> int:
    return len({turn.shift for turn in turns})


def _common_step(costs: Floats) -> float:
    """Every plan's cost is a multiple of this; 0 if there is no such step worth having."""
    fine = costs * 6000  # hours come in minutes, and money in hundredths
    if not len(costs) or np.abs(fine - fine.round()).max() > 1e-6:
        return 0.0
    return int(np.gcd.reduce(fine.round().astype(np.int64))) / 6000
