"""The last pass over a roster: every break placed for the least shortfall, then the least waste."""

import math
from collections import Counter, defaultdict
from collections.abc import Container
from dataclasses import replace

import numpy as np

from xlplanner.model import HOUR, Demand, Problem, Roster
from xlplanner.solvers.breaks.movable import Movable, Spots, movable
from xlplanner.solvers.breaks.presence import at_work
from xlplanner.solvers.breaks.windows import Spot, cheapest, off_centre
from xlplanner.solvers.run import Run

MOST_SECONDS = 5.0  # for the exact models, in all
GRACE = 0.3  # seconds for the quick pass, however little time is left
AT_ONCE = 200  # shifts in one exact model
NUDGE = 1e-6  # the price of a break at its window's end, which settles ties


def place_breaks(
    problem: Problem, roster: Roster, run: Run, but: Container[tuple[str, int]] = ()
) -> Roster:
    """The roster with its breaks placed anew, but for some people's days.

    Every shift keeps its times and activities.
    """
    demand = problem.demand
    if demand is None or problem.shift_types or not problem.breaks:
        return roster
    spare = at_work(problem, problem.history.shifts + roster.shifts) - demand.needed
    found = [
        None if (s.person, s.day) in but else movable(problem, s, spare) for s in roster.shifts
    ]
    unbroken = [
        replace(shift, stretches=tuple(free.line)) if free else shift
        for shift, free in zip(roster.shifts, found, strict=True)
    ]
    present = at_work(problem, [*problem.history.shifts, *unbroken]).ravel().tolist()
    groups = [
        Group(problem, demand, present, shifts)
        for shifts in _overlapping(list(filter(None, found)))
    ]
    until = run.seconds + min(run.remaining, MOST_SECONDS)
    quick_until = max(until, run.seconds + GRACE) if run.budget is None else math.inf
    parts = [
        (group, group.shifts[at : at + AT_ONCE])
        for group in groups
        for at in range(0, len(group.shifts), AT_ONCE)
    ]
    for group, shifts in parts:
        group.sweep([s for s in shifts if s.given is None or run.seconds < quick_until])
    for done, (group, shifts) in enumerate(parts):
        seconds = (until - run.seconds) / min(len(parts) - done, 10)
        if (seconds > 0 or run.budget is not None) and not run.should_stop():
            group.solve(shifts, run, seconds)
            group.sweep(shifts)
    pairs = zip(roster.shifts, found, strict=True)
    return Roster(tuple(free.placed() if free else shift for shift, free in pairs))


def _overlapping(shifts: list[Movable]) -> list[list[Movable]]:
    """Groups of shifts whose breaks bear on one another."""
    parent, first_in = list(range(len(shifts))), dict[int, int]()

    def root(at: int) -> int:
        while parent[at] != at:
            parent[at] = parent[parent[at]]
            at = parent[at]
        return at

    for at, shift in enumerate(shifts):
        for other in {first_in.setdefault(cell, at) for cell in shift.cells.values()}:
            parent[root(other)] = root(at)
    groups = defaultdict(list)
    for at, shift in sorted(enumerate(shifts), key=lambda pair: pair[1].shift.span or (0, 0)):
        groups[root(at)].append(shift)
    return sorted(groups.values(), key=len)


class Group:
    """Shifts that share cover, and the search for their break times.

    Its prices are the checker's, so the roster's penalty cannot rise unless cover improves.
    """

    def __init__(
        self, problem: Problem, demand: Demand, present: list[int], shifts: list[Movable]
    ) -> None:
        self.problem, self.shifts, self.present = problem, shifts, present
        self.needed, self.most = demand.needed.ravel(), demand.most.ravel()
        self.away: Counter[int] = Counter()
        weights, published = problem.weights, problem.published or Roster()
        self._waste = weights.overstaffing * problem.calendar.interval / 15
        self._change = {
            s: weights.roster_changes * (published.on(s.shift.person, s.shift.day) == s.shift)
            for s in shifts
        }
        self._skill = {shift: self._skill_prices(shift) for shift in shifts}
        cells = list({cell for shift in shifts for cell in shift.cells.values()})
        extra = np.maximum([present[cell] for cell in cells] - self.most[cells], 0)
        trade_offs = self._waste * float(extra @ extra) + sum(self._change.values())
        self._shortfall = 1 + trade_offs + sum(sum(p.values()) for p in self._skill.values())
        for shift in shifts:
            self._move(shift, shift.given or ())

    def _skill_prices(self, shift: Movable) -> dict[int, float]:
        """What each of a shift's slots costs while it is worked by someone less than the best."""
        problem, slots = self.problem, self.problem.calendar.slots
        if not problem.weights.skill or not shift.shift.person:
            return {}
        person, price = problem.person(shift.shift.person), problem.weights.skill
        below = {
            problem.activities.index(a): problem.best_levels[a] - person.level(a)
            for a in shift.shift.activities
        }
        hours = problem.calendar.interval / HOUR
        return {cell: price * hours * below[cell // slots] for cell in shift.cells.values()}

    def _cell_cost(self, cell: int, away: int) -> float:
        there = self.present[cell] - away
        short, extra = int(self.needed[cell]) - there, there - int(self.most[cell])
        return self._shortfall * max(short, 0) + self._waste * max(extra, 0) ** 2

    def _next_away(self, cell: int, away: int) -> float:
        """What one more person on a break costs in a cell, when `away` already are."""
        return self._cell_cost(cell, away + 1) - self._cell_cost(cell, away)

    def _own_cost(self, shift: Movable, spots: Spots) -> float:
        return -sum(self._skill[shift].get(cell, 0.0) for cell in shift.lost(spots))

    def _remove_breaks(self, shifts: list[Movable]) -> float:
        """Takes these shifts' breaks out of the count, and returns what they were costing."""
        cost = 0.0
        for shift in shifts:
            cost += self._own_cost(shift, shift.spots)
            cost += self._change[shift] * (shift.spots != shift.given)
            for cell in shift.lost(shift.spots):
                self.away[cell] -= 1
                cost += self._next_away(cell, self.away[cell])
        return cost

    def _move(self, shift: Movable, spots: Spots) -> None:
        self.away.subtract(shift.lost(shift.spots))
        self.away.update(shift.lost(spots))
        shift.spots = spots

    def sweep(self, shifts: list[Movable]) -> None:
        """Gives each shift in turn its best breaks, with everyone else's where they are."""
        for shift in shifts:
            self._move(shift, self._best_for(shift))

    def _best_for(self, shift: Movable) -> Spots:
        now = shift.spots
        self._move(shift, ())
        prices = {
            cell: self._next_away(cell, self.away[cell]) - self._skill[shift].get(cell, 0.0)
            for cell in shift.cells.values()
        }

        def price(*spots: Spot) -> float:
            return sum(prices[cell] for cell in shift.lost(spots))

        def total(spots: Spots) -> float:
            return round(price(*spots) + self._change[shift] * (spots != shift.given), 7)

        _, best = min(
            cheapest(layout, ([price(s) + NUDGE * off_centre(w, s) for s in w] for w in layout))
            for layout in shift.layouts
        )
        return min(filter(None, (best, now, shift.given)), key=total)

    def solve(self, shifts: list[Movable], run: Run, seconds: float) -> None:
        """Places all these shifts' breaks at once, by an integer programme."""
        better = self._better_than(self._remove_breaks(shifts), shifts, run, seconds)
        for shift in shifts:
            shift.spots = better.get(shift, shift.spots)
            self.away.update(shift.lost(shift.spots))

    def _better_than(
        self, before: float, shifts: list[Movable], run: Run, seconds: float
    ) -> dict[Movable, Spots]:
        """New break times that cost less than `before`; empty if none are found."""
        from xlplanner.solvers.breaks.implicit import Breaks  # PuLP is slow to load
        from xlplanner.solvers.mip import Model, Programme, each

        model, takers, options = Model(), defaultdict(list), []
        for number, shift in enumerate(shifts):
            choices = [model.variable(self._change[shift], 1) for _ in shift.layouts]
            layouts = list(shift.layouts)
            if shift.given and self._change[shift]:
                choices.append(model.variable(0, 1))
                layouts.append(tuple((spot,) for spot in shift.given))
            model.equal(each(choices), 1)
            for order, (layout, chosen) in enumerate(zip(layouts, choices, strict=True)):
                breaks = Breaks(model, f"{number}_{order}", layout, [chosen])
                options.append((shift, chosen, breaks))
                for spot, taker in breaks.spots():
                    model.price(taker, self._own_cost(shift, (spot,)))
                    for cell in shift.lost([spot]):
                        takers[cell].append((shift, taker))
        for cell, pairs in takers.items():  # each further person away costs at least as much
            people = range(len({shift for shift, _ in pairs}))
            steps = Counter(self._next_away(cell, self.away[cell] + n) for n in people)
            away = [model.variable(cost, most, whole=False) for cost, most in steps.items()]
            model.equal(each(taker for _, taker in pairs) + each(away, -1), 0)

        programme = Programme(model, run)
        values = programme.relax(seconds)
        if values is not None and programme.fractions(values).any():
            promising = programme.costs @ values < before - 1e-6
            values = programme.search(None, seconds, nodes=1000).values if promising else None
        if values is None or programme.costs @ values >= before - 1e-6:
            return {}
        return {s: breaks.deal(values, 1)[0] for s, x, breaks in options if values[x.index] > 0.5}
