"""A team's tour (its shifts over the period) as variables and constraints."""

import math
from collections import defaultdict
from functools import cache, partial

from xlplanner.constraints.day_options import matches_a_day_off
from xlplanner.constraints.kinds import DayKind
from xlplanner.constraints.primitives import (
    FIXED_DAY,
    DayCost,
    Level,
    Measure,
    Price,
    Primitive,
    RestGap,
    Sequence,
    WindowSum,
)
from xlplanner.model import DAY, Problem
from xlplanner.solvers.choices import counted_days, occurrences
from xlplanner.solvers.mip import Model, Values, Variable, each
from xlplanner.solvers.set_covering.teams import QUARTER, Option, Team

SHORTAGE = 1000.0  # for a quarter-hour of cover or of promised work; a paid one costs 1
MISSED_DAY = 32 * SHORTAGE

Terms = list[tuple[Variable, float]]


def handles(primitive: Primitive) -> bool:
    """Whether the model can hold a primitive: it must be linear, and about one person."""
    if isinstance(primitive, WindowSum):
        return not primitive.squared
    return isinstance(primitive, DayCost | Sequence | RestGap)


class Tour:
    """Adds one team to a model. `takes[option]` is the thesis's X(i, j): how many work it.

    Maximums are firm, and minimums are priced as shortages.
    """

    def __init__(self, model: Model, problem: Problem, team: Team, options: list[Option]) -> None:
        self._model, self._problem, self._team = model, problem, team
        self._priced: list[tuple[Variable, float]] = []
        size = len(team.people)
        self.takes = {o: self._variable(self.price(o), size) for o in options}
        self._shortages: list[Variable] = []
        self._by_day: list[list[Option]] = [[] for _ in range(problem.calendar.days)]
        for option in options:
            self._by_day[option.day].append(option)
        self._works = [model.variable(most=size, whole=False) for _ in self._by_day]
        for works, today in zip(self._works, self._by_day, strict=True):  # equation 2
            model.equal([*each(self.takes[option] for option in today), (works, -1)], 0)
        if size == 1:
            (person,) = team.people
            for total in person.of(WindowSum):
                self._sum(total)
            for sequence in person.of(Sequence):
                self._sequence(sequence)
            for gap in person.of(RestGap):
                self._rest(gap.minutes)

    @staticmethod
    def price(option: Option) -> float:
        """An option's cost in the objective."""
        return option.price + MISSED_DAY * option.unmet / FIXED_DAY

    def cost(self, values: Values) -> float:
        """The team's part of the objective in a solution."""
        return float(sum(price * values[variable.index] for variable, price in self._priced))

    def is_short(self, values: Values) -> bool:
        """Whether a solution misses any of the team's minimums."""
        return any(values[shortage.index] > 1e-6 for shortage in self._shortages)

    def _variable(self, price: float, most: int | None = None, whole: bool = True) -> Variable:
        self._priced.append((self._model.variable(price, most, whole), price))
        return self._priced[-1][0]

    def _at_most(self, terms: Terms, limit: float, price: Price, unit: int = 1) -> None:
        if price.level is not Level.FIRM:
            is_short = price.level is Level.SHORT
            excess = self._variable(
                price.amount * unit * (MISSED_DAY if is_short else 1), whole=False
            )
            self._shortages += [excess] * is_short
            terms = [*terms, (excess, -1)]
        self._model.at_most(terms, limit)

    def _is_of(self, day: int, kind: DayKind) -> tuple[Terms, int]:
        """Terms and a constant that add up to 1 if the day is of this kind, and otherwise to 0."""
        off = matches_a_day_off(kind)
        others = [self.takes[option] for option in self._by_day[day] if option.is_of(kind) != off]
        if len(others) == len(self._by_day[day]):
            others = [self._works[day]]
        return each(others, -1 if off else 1), off

    def _sum(self, total: WindowSum) -> None:
        unit = QUARTER if total.measure is Measure.MINUTES else 1
        terms: Terms = []
        for days, times in counted_days(total, self._problem.calendar):
            if total.measure is Measure.MINUTES:
                today = (option for option in self._by_day[days[0]] if option.is_of(total.kind))
                terms += [(self.takes[option], times * option.paid / unit) for option in today]
            elif total.measure is Measure.DAYS:
                terms += [(variable, times) for variable, _ in self._is_of(days[0], total.kind)[0]]
            else:
                terms.append((weekend := self._model.variable(most=1), 1))
                for day in days:
                    self._model.at_most([*self._is_of(day, total.kind)[0], (weekend, -1)], 0)
        if total.most < math.inf:
            self._at_most(terms, total.most / unit, total.price, unit)
        if total.least:
            self._at_most([(v, -n) for v, n in terms], -total.least / unit, total.price, unit)

    def _sequence(self, sequence: Sequence) -> None:
        is_of = cache(self._is_of)
        for steps in occurrences(sequence, self._problem, self._team.people[0]):
            days = [is_of(day, kind) for day, kind in steps]
            limit = len(days) - 1 - sum(constant for _, constant in days)
            self._at_most([term for terms, _ in days for term in terms], limit, sequence.price)

    def _rest(self, rest: int) -> None:
        calendar = self._problem.calendar
        real = cache(partial(calendar.elapsed, 0))
        for day, today in enumerate(self._by_day):
            for later in range(day + 1, day + 3 + rest // DAY):
                if later >= calendar.days and not calendar.repeats:
                    break
                wrapped = later // calendar.days * calendar.days * DAY
                starting = defaultdict(list)
                for option in self._by_day[later % calendar.days]:
                    starting[real(option.start + wrapped)].append(self.takes[option])
                # No start up to a time can follow a shift whose rest lasts beyond that time.
                early: list[Variable] = []
                rows = {}
                for start in sorted(starting):
                    early = early + starting[start]
                    if late := [self.takes[o] for o in today if real(o.end) + rest > start]:
                        rows[len(late)] = early + late
                for row in rows.values():
                    self._model.at_most(each(row), 1)
