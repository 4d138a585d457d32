"""One team's variables, and the rules that tie one of their days to another."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cache, partial

from xlplanner.model import DAY, Problem
from xlplanner.solvers.limits import NO_LIMIT
from xlplanner.solvers.programme import Model, Values, Variable, each
from xlplanner.solvers.set_covering.teams import QUARTER, Option, Team

SHORTAGE = 1000.0  # for a quarter-hour of cover or of promised work; a paid one costs 1
MISSED_DAY = 32 * SHORTAGE


class Tour:
    """`takes` is the thesis's X(i, j). Maximums are firm, and minimums are priced as shortages."""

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
            self._hours()
            self._days()
            self._in_a_row()
            self._rest()

    @staticmethod
    def price(option: Option) -> float:
        return option.price + MISSED_DAY * option.unmet

    def cost(self, values: Values) -> float:
        return float(sum(price * values[variable.index] for variable, price in self._priced))

    def is_short(self, values: Values) -> bool:
        return any(values[shortage.index] > 1e-6 for shortage in self._shortages)

    def _variable(self, price: float, most: int | None = None, whole: bool = True) -> Variable:
        self._priced.append((self._model.variable(price, most, whole), price))
        return self._priced[-1][0]

    def _shortage(self, price: float) -> tuple[Variable, float]:
        self._shortages.append(self._variable(price, whole=False))
        return self._shortages[-1], -1

    def _hours(self) -> None:
        limits, calendar = self._team.limits, self._problem.calendar
        periods = [
            *zip(calendar.weeks, limits.week_min.tolist(), limits.week_max.tolist(), strict=True),
            (range(calendar.days), limits.total_min, limits.total_max),
        ]
        for days, least, most in periods:
            paid = [(self.takes[o], o.paid / QUARTER) for day in days for o in self._by_day[day]]
            if most < NO_LIMIT / 2:
                self._model.at_most(paid, most / QUARTER)
            if least:
                terms = [(takes, -quarters) for takes, quarters in paid]
                self._model.at_most([*terms, self._shortage(SHORTAGE)], -least / QUARTER)

    def _days(self) -> None:
        model, calendar = self._model, self._problem.calendar
        contract = self._team.people[0].contract
        for days, most in zip(calendar.weeks, self._team.limits.week_days.tolist(), strict=True):
            if most < len(days):
                model.at_most(each(self._works[day] for day in days), most)
        if contract.max_days is not None:
            model.at_most(each(self._works), contract.max_days)
        if contract.max_weekends is not None:
            worked = [model.variable(most=1) for _ in calendar.weekends]
            model.at_most(each(worked), contract.max_weekends)
            for weekend, days in zip(worked, calendar.weekends, strict=True):
                for day in days:
                    model.at_most([(self._works[day], 1), (weekend, -1)], 0)

    def _in_a_row(self) -> None:
        contract = self._team.people[0].contract
        if contract.max_days_in_a_row is not None:
            self._forbid([True] * (contract.max_days_in_a_row + 1))
        for days in range(1, contract.min_days_off_in_a_row or 0):
            self._forbid([True, *[False] * days, True])
        for days in range(1, contract.min_days_in_a_row or 0):
            self._forbid([False, *[True] * days, False], price=MISSED_DAY)

    def _forbid(self, pattern: list[bool], price: float | None = None) -> None:
        """Rules out a pattern of days worked and off, wherever it would end in the period."""
        calendar, past = self._problem.calendar, {shift.day for shift in self._team.limits.past}
        for last in range(calendar.days):
            days: Iterable[int] = range(last + 1 - len(pattern), last + 1)
            if calendar.repeats:
                days = [day % calendar.days for day in days]
            elif min(days) < self._problem.known_from:
                continue
            wanted = list(zip(days, pattern, strict=True))
            if all((day in past) == works for day, works in wanted if day < 0):
                terms = [(self._works[d], 1.0 if works else -1) for d, works in wanted if d >= 0]
                limit = sum(sign > 0 for _, sign in terms) - 1
                self._model.at_most(terms + ([self._shortage(price)] if price else []), limit)

    def _rest(self) -> None:
        calendar, rest = self._problem.calendar, self._team.people[0].contract.min_rest or 0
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
