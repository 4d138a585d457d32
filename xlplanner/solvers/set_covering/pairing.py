"""Pairs people with shifts: all at once if the model is small, or else a few at a time."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field, replace

import numpy as np

from xlplanner.constraints.primitives import UNEVEN
from xlplanner.model import DAY, Demand, Problem, Shift
from xlplanner.model.arrays import Ints
from xlplanner.model.words import hours
from xlplanner.solvers.breaks.presence import at_work
from xlplanner.solvers.mip import Model, Programme, Values, Variable, each
from xlplanner.solvers.run import Run
from xlplanner.solvers.set_covering import tuning
from xlplanner.solvers.set_covering.covering import Covering, Duty, as_shift
from xlplanner.solvers.set_covering.search import Search
from xlplanner.solvers.set_covering.teams import QUARTER, Option, Pool, Team
from xlplanner.solvers.set_covering.tours import MISSED_DAY, SHORTAGE, Tour

Offer = dict[Team, list[Option]]
Duties = dict[tuple[Pool, int], list[Duty]]  # by shift


@dataclass
class TeamRoster:
    """A team's present shifts, their cost, and whether they miss any of its minimums."""

    shifts: list[Shift] = field(default_factory=list)
    options: Counter[Option] = field(default_factory=Counter)
    cost: float = float("inf")
    short: bool = True


class Pairing:
    """A roster, and the search that improves it with the person-by-shift model."""

    def __init__(
        self, problem: Problem, demand: Demand, every: list[Pool], teams: list[Team], run: Run
    ) -> None:
        self.problem, self.pools, self.teams, self.run = problem, every, teams, run
        self.held = {team: TeamRoster() for team in teams}
        self.missing = demand.needed - at_work(problem, problem.history.shifts)
        self._needed = demand.needed
        self._asked = any(team.has_wishes for team in teams)
        self.least = 0.0  # quarter-hours
        self._price = SHORTAGE * problem.calendar.interval / QUARTER
        # The best shifts with nobody named: a bound on the hours, and a guide to a large roster.
        self._guide: Duties = defaultdict(list)
        for pool in every:
            of_all = Search(pool.instance, None, run)
            of_all.begin()
            self.least += of_all.bound
            for duty in pool.unnamed:
                self._guide[pool, duty.shift].append(duty)

    def shifts(self) -> list[Shift]:
        """Everyone's shifts."""
        return [shift for held in self.held.values() for shift in held.shifts]

    def solve(self) -> None:
        """Builds a first roster day by day, then improves it, whole or a few teams at a time."""
        for day in range(self.problem.calendar.days):
            if not self.run.should_stop():
                self._assign_day(day)
        if self._done():
            return
        if (
            sum(len(team.options) for team in self.teams) <= tuning.MOST_PAIRS
            or len(self.teams) == 1
        ):
            seconds = self.run.options.time_limit or 5 * tuning.PAIRING_SECONDS
            if self._pair({team: team.options for team in self.teams}, seconds / 2):
                return
        random, rounds, stale = np.random.default_rng(self.run.seed), 0, 0
        patience = 10 + len(self.teams) // 4
        while stale < patience and not self._done() and not self.run.should_stop(rounds):
            before = self._cost()
            self._pair(self._neighbourhood(random), tuning.PAIRING_SECONDS)
            rounds, stale = rounds + 1, 0 if self._cost() < before - 1e-6 else stale + 1

    def _assign_day(self, day: int) -> None:
        """Gives one day's shifts of the unnamed plan to whoever can take them, least busy first."""
        model, tours = Model(), {}
        takers = defaultdict(list)
        for team in self.teams:
            own = self.held[team].options
            today = [o for o in team.options if o.day == day and (o.pool, o.shift) in self._guide]
            tours[team] = tour = Tour(model, self.problem, team, [*own, *today])
            busy = sum(option.paid + DAY / 3 for option in own.elements()) / DAY / len(team.people)
            for option, takes in tour.takes.items():
                takers[option.pool, option.shift].append(takes)
                reward = (4 if option in own else 2) * MISSED_DAY + SHORTAGE * option.paid / QUARTER
                model.price(takes, tour.price(option) - reward + busy * option.paid / DAY)
        for key, variables in takers.items():
            model.at_most(each(variables), len(self._guide[key]))
        values, _ = self._solved(model, tours, tuning.PAIRING_SECONDS, gap=SHORTAGE)
        if values is not None:
            self._adopt(tours, {key: list(duties) for key, duties in self._guide.items()}, values)

    def _neighbourhood(self, random: np.random.Generator) -> Offer:
        """Some teams, with their own shifts and those that best fit the gap that they leave."""
        order = sorted(
            self.teams, key=lambda team: random.random() / (1 + 4 * self.held[team].short)
        )
        chosen = order[: tuning.TEAMS_AT_ONCE]
        gaps = self._missing_without(chosen) > 0
        fits = {}
        for pool in self.pools:
            opening = pool.instance.opening
            filled = opening.worth(opening.part_of(gaps[pool.row]).astype(float))
            fits[pool] = (filled * opening.interval / opening.length).tolist()
        offer = {}
        for team in chosen:
            own = self.held[team].options
            ranked = sorted(
                team.options,
                key=lambda o: (o not in own, o.unmet + random.random() / 2 - fits[o.pool][o.shift]),
            )
            offer[team] = ranked[: len(own) + tuning.MOST_PAIRS // 4 // len(chosen)]
        return offer

    def _missing_without(self, away: list[Team]) -> Ints:
        shifts = [shift for team in away for shift in self.held[team].shifts]
        return self.missing + at_work(self.problem, shifts)

    def _cost(self) -> float:
        own = sum(held.cost for held in self.held.values())
        missing = np.maximum(self.missing, 0)
        uneven = UNEVEN * missing * (missing - 1) / (2 * np.maximum(self._needed, 1))
        return own + self._price * float((missing + uneven).sum())

    def _paid(self) -> int:
        return sum(o.paid for held in self.held.values() for o in held.options.elements())

    def _done(self) -> bool:
        at_bound = self._paid() / QUARTER <= self.least + 1e-6
        return self._valid() and at_bound and not self._asked

    def _valid(self) -> bool:
        return self.missing.max() <= 0 and not any(held.short for held in self.held.values())

    def _pair(self, offer: Offer, seconds: float) -> bool:
        """Plans these teams afresh around everyone else. Says whether that is proved the best."""
        model, missing = Model(), self._missing_without(list(offer))
        tours = {team: Tour(model, self.problem, team, options) for team, options in offer.items()}
        takers: dict[Pool, dict[int, list[Variable]]] = defaultdict(lambda: defaultdict(list))
        for tour in tours.values():
            for option, takes in tour.takes.items():
                takers[option.pool][option.shift].append(takes)
        coverings = {}
        for number, (pool, shifts) in enumerate(takers.items()):  # equation 1
            need = np.maximum(pool.instance.opening.part_of(missing[pool.row]), 0)
            instance = replace(pool.instance, need=need, cost=0 * pool.instance.cost)
            chosen = np.isin(np.arange(len(instance.cost)), list(shifts))
            shortage = self._price, pool.instance.need
            coverings[pool] = covering = Covering(model, instance, chosen, str(number), shortage)
            for shift, variables in shifts.items():
                model.equal(each(variables) + each(covering.people[shift], -1), 0)

        values, proved = self._solved(model, tours, seconds, gap=0.5)
        if values is not None:
            duties: Duties = defaultdict(list)
            for pool, covering in coverings.items():
                for duty in covering.duties(values):
                    duties[pool, duty.shift].append(duty)
            before, earlier = self._cost(), (self.held.copy(), self.missing)
            self._adopt(tours, duties, values)
            if self._cost() > before:
                self.held, self.missing = earlier
        self.run.report(f"The best roster so far has {hours(self._paid())}.", self._valid())
        return proved

    def _solved(
        self, model: Model, tours: dict[Team, Tour], seconds: float, gap: float
    ) -> tuple[Values | None, bool]:
        programme = Programme(model, self.run)
        values = programme.relax(seconds)
        if values is None or not programme.fractions(values).any():
            return None if values is None else programme.exact(values), values is not None
        start = np.full(len(values), np.nan)
        for team, tour in tours.items():
            for option, takes in tour.takes.items():
                start[takes.index] = self.held[team].options[option]
        found = programme.search(start, seconds, nodes=tuning.PAIRING_NODES, gap=gap)
        return found.values, found.proved

    def _adopt(self, tours: dict[Team, Tour], duties: Duties, values: Values) -> None:
        """Makes the solution in `values` these teams' present shifts."""
        self.missing = self._missing_without(list(tours))
        for team, tour in tours.items():
            taken = +Counter({o: int(values[takes.index]) for o, takes in tour.takes.items()})
            held = self.held[team] = TeamRoster([], taken, tour.cost(values), tour.is_short(values))
            # Dealing round the team in order of day gives nobody two shifts on one.
            for at, option in enumerate(sorted(taken.elements(), key=lambda option: option.day)):
                pool, person = option.pool, team.people[at % len(team.people)]
                duty, activity = duties[pool, option.shift].pop(), self.problem.activities[pool.row]
                held.shifts.append(
                    as_shift(self.problem, pool.instance.opening, duty, activity, person.name)
                )
        worked = [shift for team in tours for shift in self.held[team].shifts]
        self.missing = self.missing - at_work(self.problem, worked)
