"""The least-cost cover of one instance: price in shifts, round, improve, prove, simplify."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from xlplanner.model.arrays import Flags, Floats
from xlplanner.solvers.mip import TOLERANCE, Model, Programme
from xlplanner.solvers.run import Run
from xlplanner.solvers.set_covering import tuning
from xlplanner.solvers.set_covering.covering import Covering, Duty, Instance, with_shifts_of
from xlplanner.solvers.set_covering.greedy import complete
from xlplanner.solvers.set_covering.reduction import COMBINED, reduced
from xlplanner.solvers.set_covering.replanning import cheaper, simpler, simpler_by_repricing
from xlplanner.solvers.set_covering.rolling import refill, rolling_horizon
from xlplanner.solvers.set_covering.trimming import Trimmer


class Search:
    """The best plan for one instance, and a lower bound that holds for all allowed shifts."""

    def __init__(self, instance: Instance, method: str | None, run: Run) -> None:
        """With no method, the search may bring in any shift that the thesis's rules omit."""
        self.instance, self.run, self.widens = instance, run, method is None
        every = np.ones(len(instance.cost), bool)
        self.chosen = reduced(method or COMBINED, instance.opening, instance.need)
        self.by_rules = int(self.chosen.sum())
        # The thesis's rules can leave hours of a long day with no shift at all.
        gaps = (instance.need > 0) & ~instance.opening.reach(self.chosen)
        fillers = complete(replace(instance, need=gaps.astype(np.int64)), [], every)
        with_shifts_of(fillers, self.chosen)
        self._allowed = every if self.widens else self.chosen.copy()
        self.duties: list[Duty] = []
        self.cost, self.bound = math.inf, 0.0
        self._least = 0.0  # a bound on plans of the shifts that it may use
        self._step = _common_step(instance.cost)
        self._breaks = max(
            (len(form.layouts[0]) for form, _ in instance.opening.by_form), default=0
        )
        self._random = np.random.default_rng(run.seed)
        # The best duals so far, their bound, and what using each shift adds to that.
        self._prices: Floats = np.zeros(len(instance.need))
        self._relaxed = 0.0
        self._reduced_costs: Floats = np.zeros(len(instance.cost))

    @property
    def settled(self) -> bool:
        """Whether the plan is proved the cheapest among the shifts that it may use."""
        return self.cost <= max(self.bound, self._least) + 1e-7 * self.cost < math.inf

    @property
    def gap(self) -> float:
        """How far the bound is below the cost, as a share of the cost."""
        return 1 - self.bound / self.cost

    def begin(self, seconds: float = math.inf) -> None:
        """Finds a first plan and a bound. There is a plan even if the run has ended."""
        if not self.instance.need.any():
            self._keep([])
            return
        self._price(np.ones(len(self.instance.need)))
        if self.run.should_stop():
            self._keep([])
        elif self._breaks or self.instance.opening.days > tuning.LONGEST_AT_ONCE:
            rounded = rolling_horizon(
                self.instance, self._prices, self.chosen, self._allowed, self.run, seconds
            )
            self._price(rounded.prices)
            self._keep(rounded.duties, rounded.held)
        else:
            self._keep(self._from_the_relaxation())
        if not self.settled and not self.run.should_stop():
            self._keep(Trimmer(self.instance, self.duties, self._allowed).trim(self.run))

    def _from_the_relaxation(self) -> list[Duty]:
        """Adds the omitted shifts that would pay at the slots' prices, until none would."""
        earlier = None
        while True:
            model = Model()
            covering = Covering(model, self.instance, self.chosen)
            programme = Programme(model, self.run)
            if earlier:
                programme.continue_from(earlier)
            if (values := programme.relax()) is None:
                return []
            gain = self._price(covering.prices(programme)) * (self._allowed & ~self.chosen)
            relaxed = float(programme.costs @ values)
            if relaxed <= self.bound + TOLERANCE or gain.max() <= TOLERANCE:
                self._least = self._rounded_up(relaxed)
                return covering.duties(programme.rounded(values))
            paying = np.argsort(-gain, kind="stable")[: np.count_nonzero(gain > TOLERANCE)]
            _, best_for_each_start = np.unique(
                self.instance.opening.slot[paying], return_index=True
            )
            self.chosen[paying[best_for_each_start]] = True
            earlier = programme

    def _price(self, prices: Floats) -> Floats:
        """Each shift's worth above its cost, as a share of the cost.

        Any prices give a bound, once they are scaled so that no shift is worth more than it costs.
        """
        worth, cost = self.instance.opening.worth(prices), self.instance.cost
        useful = worth > TOLERANCE
        scale = float((cost[useful] / worth[useful]).min()) if useful.any() else 0.0
        if (relaxed := scale * float(prices @ self.instance.need)) >= self._relaxed:
            self._prices, self._relaxed = scale * prices, relaxed
            self._reduced_costs = cost - scale * worth
            self.bound = max(self.bound, self._rounded_up(relaxed))
        return np.asarray((worth - cost) / (cost + TOLERANCE))

    def improve(self, seconds: float) -> None:
        """Large neighbourhood search: plans a few shifts afresh at a time, while that pays."""
        for _ in self._attempts(seconds, lambda: self.cost):
            if self.settled or (self.gap < tuning.CLOSE_ENOUGH and not self.provable):
                break
            self._replan(self._promising(self._step), keep_own=False)

    @property
    def provable(self) -> bool:
        """Whether few enough shifts remain for branch and bound."""
        return self._size(self._promising(self._step)) <= tuning.LARGEST_PROOF

    def _size(self, shifts: Flags) -> int:
        return int(shifts.sum()) * (1 + tuning.BREAK_SIZE * self._breaks)

    def prove(self, seconds: float) -> None:
        """Branch and bound on every shift that could be part of a better plan."""
        offered = self._promising(self._step)
        duties, least = cheaper(self.instance, self.duties, offered, self._step, self.run, seconds)
        self._keep(duties, offered)
        self._least = max(self._least, min(self._rounded_up(least), self.cost))
        if self._allowed.all():
            self.bound = max(self.bound, self._least)

    def simplify(self, seconds: float) -> None:
        """Looks for a plan of the same cost with fewer different shifts."""
        offered = with_shifts_of(self.duties, self.chosen & self._promising(0))
        if _different(self.duties) == 1:
            return
        if (
            self._size(offered) <= tuning.LARGEST_SIMPLIFIED
            and _different(self.duties) <= tuning.MOST_REMOVED
        ):
            self._keep(simpler(self.instance, self.duties, offered, self.run, seconds), offered)
        elif self._breaks:
            for _ in self._attempts(seconds, lambda: _different(self.duties)):
                self._replan(offered, keep_own=True)
        elif self.instance.opening.days <= tuning.LONGEST_AT_ONCE:
            for duties in simpler_by_repricing(
                self.instance, self.duties, offered, self.run, seconds
            ):
                self._keep(duties, offered)

    def _attempts(self, seconds: float, measure: Callable[[], float]) -> Iterator[None]:
        """Yields for each attempt, until time is up or `measure` has stopped falling."""
        until, patience = (
            self.run.seconds + seconds,
            tuning.PATIENCE + 2 * self.instance.opening.days,
        )
        fruitless = rounds = 0
        while fruitless < patience and not self.run.should_stop(rounds):
            if self.run.budget is None and self.run.seconds > until:
                return
            before = measure()
            yield
            rounds, fruitless = rounds + 1, 0 if measure() < before else fruitless + 1

    def _replan(self, offered: Flags, keep_own: bool) -> None:
        """Removes some neighbouring duties and covers the gap again, with noise in the costs.

        A shift is a little cheaper the more people work it. With `keep_own`, the removed people
        count too.
        """
        opening, random = self.instance.opening, self._random
        shifts = [duty.shift for duty in self.duties]
        middles = opening.start[shifts] + opening.length[shifts] / 2
        # Waste is likeliest to be saved where it is large beside the need.
        waste = (0.01 - self.instance.missing(self.duties)) / np.sqrt(1 + self.instance.need)
        centre = random.choice(opening.slots, p=waste / waste.sum()) * opening.interval
        away = np.abs(middles - centre)
        if opening.endless:
            away = np.minimum(away, np.abs(opening.slots * opening.interval - away))
        apart = away + random.uniform(0, tuning.NEARBY / 2, len(shifts))
        count = (
            random.integers(tuning.MOST_REMOVED // 4, tuning.MOST_REMOVED)
            if self._breaks
            else len(shifts)
        )
        nearest = {at for at in np.argsort(apart)[:count].tolist() if apart[at] < tuning.NEARBY}
        others = [duty for at, duty in enumerate(self.duties) if at not in nearest]
        people = [duty.shift for duty in (self.duties if keep_own else others)]
        rarity = 1 / (1 + np.bincount(np.array(people, np.int64), minlength=len(offered)))
        noisy = self.instance.cost * (1 + tuning.NOISE * rarity * random.uniform(size=len(offered)))
        gap = Instance(opening, np.maximum(self.instance.missing(others), 0), noisy)
        totals = opening.running_totals(np.minimum(gap.need, 1.0))
        spans = opening.length // opening.interval
        fitting = totals[opening.slot + spans] - totals[opening.slot] >= 0.75 * spans
        rounded = refill(gap, with_shifts_of(self.duties, offered & fitting), self.run)
        if not self.run.should_stop():
            trimmed = Trimmer(replace(gap, cost=self.instance.cost), rounded.duties, self._allowed)
            self._keep(others + trimmed.trim(self.run), rounded.held)

    def _promising(self, saving: float) -> Flags:
        """The shifts whose reduced costs allow them in a plan that saves `saving`."""
        room = self.cost - saving - self._relaxed + TOLERANCE * self.cost
        return self._allowed & (self._reduced_costs <= room)

    def _keep(self, duties: list[Duty], held: Flags | None = None) -> None:
        """Takes a plan unless it costs more, or the same with more different shifts."""
        if held is not None:
            self.chosen |= held
        duties = complete(self.instance, duties, self._allowed)
        cost, margin = self.instance.total(duties), 1e-9 * self.instance.total(duties)
        as_simple = _different(duties) <= _different(self.duties)
        if cost < self.cost - margin or (cost <= self.cost + margin and as_simple):
            self.duties, self.cost = duties, cost
            with_shifts_of(duties, self.chosen)

    def _rounded_up(self, cost: float) -> float:
        return math.ceil(cost / self._step - 1e-3) * self._step if self._step else cost


def _different(duties: list[Duty]) -> int:
    return len({duty.shift for duty in duties})


def _common_step(costs: Floats) -> float:
    """Every plan's cost is a multiple of this; 0 if there is no such step worth having."""
    fine = costs * 6000  # hours come in minutes, and money in hundredths
    if not len(costs) or np.abs(fine - fine.round()).max() > 1e-6:
        return 0.0
    return int(np.gcd.reduce(fine.round().astype(np.int64))) / 6000
