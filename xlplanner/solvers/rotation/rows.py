"""The sums that a cycle must keep: cover, who works with whom, and each person's own limits."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import NamedTuple

import numpy as np

from xlplanner.constraints.cycle import Cycle
from xlplanner.constraints.day_options import DayOptions
from xlplanner.constraints.primitives import (
    CoverRow,
    Level,
    Measure,
    Presence,
    Price,
    Primitive,
    WindowSum,
)
from xlplanner.model.arrays import Flags, Floats, Ints
from xlplanner.model.rotation import WEEK
from xlplanner.policy.rotations import UNEVEN_WEEKENDS_PRICE
from xlplanner.solvers.duties import named_choices
from xlplanner.solvers.pairs import Term, pair_rows, presence_rows
from xlplanner.solvers.run import Score


class Row(NamedTuple):
    """A limit on a sum over some days. It also holds with them moved on by any number of weeks."""

    price: Price
    least: float
    most: float
    days: Ints  # [part, n]: each part, a day or a weekend, adds the most that any of its days does
    amounts: Ints  # [part, n, duty]
    moves: int  # how many of those moves give different sums: 1, or the cycle's weeks
    is_cover: bool = False

    def totals(self, duties: Ints) -> Ints:
        """The sum after each move."""
        days = (self.days + WEEK * np.arange(self.moves)[:, None, None]) % len(duties)
        parts, each = np.arange(len(self.days))[:, None], np.arange(self.days.shape[1])
        return np.asarray(self.amounts[parts, each, duties[days]].max(axis=2).sum(axis=1))

    def excess(self, totals: Ints) -> Floats:
        """How far each of these sums lies outside the limits."""
        return np.asarray(np.maximum(np.maximum(self.least - totals, totals - self.most), 0))

    @property
    def by_weekday(self) -> Ints:
        """[weekday, duty]: what one such day adds to the sums of all the moves together."""
        table = np.zeros((WEEK, self.amounts.shape[2]), np.int64)
        np.add.at(table, self.days[:, 0] % WEEK, self.amounts[:, 0])
        return table

    @property
    def is_weekly(self) -> bool:
        """Whether it is one person's sum within one week."""
        return self.days.shape[1] == 1 and self.days.max() < WEEK and not self.is_cover


class Rows:
    """Every row of a cycle, and the score of a cycle by them."""

    def __init__(self, cycle: Cycle) -> None:
        problem = cycle.line.problem
        self.cycle, self.calendar = cycle, problem.calendar
        self.weeks, self.choices = self.calendar.days // WEEK, named_choices(problem, problem.shape)
        self._spread = problem.weights.steadiness * UNEVEN_WEEKENDS_PRICE
        self._weekends = np.array(self.calendar.weekends, np.int64)
        self.all = [*map(self._own, cycle.sums), *self._shared()]

    def score(self, duties: Ints, rows: Iterable[Row] | None = None) -> Score:
        """What a cycle breaks, leaves short and costs: in these rows, or else in all."""
        levels = [0.0, 0.0, self._spread * self._runs_of_weekends(duties)]
        for row in self.all if rows is None else rows:
            levels[row.price.level] += row.price.amount * row.excess(row.totals(duties)).mean()
        return Score.rounded(*levels)

    def cover_short(self, duties: Ints) -> float:
        """The shifts by which Cover is short in an average week."""
        return self.score(duties, (row for row in self.all if row.is_cover)).short

    def _runs_of_weekends(self, duties: Ints) -> float:
        """The sum of the squares of the runs of weekends with work, for each week."""
        if not len(free := np.flatnonzero(~duties[self._weekends].any(axis=-1))):
            return self.weeks**2
        return float(((np.diff(free, append=free[0] + self.weeks) - 1) ** 2).sum())

    def _own(self, total: WindowSum) -> Row:
        parts = [[day] for day in total.days]
        if total.measure is Measure.WEEKENDS:
            weekend_of = {day: at for at, days in enumerate(self.calendar.weekends) for day in days}
            chosen = (day for day in total.days if day in weekend_of)
            parts = [list(days) for _, days in groupby(chosen, weekend_of.get)]
        width = max(map(len, parts), default=1)
        days = np.array([part + part[:1] * (width - len(part)) for part in parts], np.int64)
        days, price = days.reshape(-1, width), total.price
        price = price._replace(
            amount=price.amount * self.weeks
        )  # someone meets each move each week
        return Row(
            price, total.least, total.most, days, self.choices.amounts(total)[days], self.weeks
        )

    def _shared(self) -> Iterator[Row]:
        week, found = self.cycle.week, dict[object, Row]()
        asked: list[tuple[Primitive, float, float, tuple[Term, ...]]] = [
            (rule, -math.inf, most, terms) for rule, terms, most in pair_rows(week, self._options)
        ]
        for row in week.of(CoverRow):
            choices = _where(self._options(0, row.day).matching(row.kind))
            terms = tuple(Term(person, row.day, choices) for person in row.people)
            asked.append((row, row.least, row.most, terms))
        for rule in week.of(Presence):
            rows = presence_rows(week, rule, self._options)
            asked += [(row, row.least, row.most, terms) for row, terms in rows]
        for each, least, most, terms in asked:
            made = self._summing(terms, each.price, least, most, isinstance(each, CoverRow))
            key = made[:3], made.days.tobytes(), made.amounts.tobytes()
            found[len(found) if each.price.level is not Level.FIRM and made.is_cover else key] = (
                made
            )
        return iter(found.values())

    def _options(self, person: int, day: int) -> DayOptions:
        return self.choices.days[day % self.calendar.days]

    def _summing(
        self, terms: Iterable[Term], price: Price, least: float, most: float, is_cover: bool
    ) -> Row:
        """The row of some people's choices, each person in their own week."""
        table, people = np.zeros(self.choices.paid.shape, np.int64), defaultdict(list)
        for person, day, choices, factor in terms:
            people[choices, factor].append((day + WEEK * self.cycle.week_of[person]) % len(table))
        for (choices, factor), theirs in people.items():
            np.add.at(table, (np.array(theirs)[:, None], np.array(choices, np.int64)), factor)
        moves = 1 if np.array_equal(table, np.roll(table, WEEK, axis=0)) else self.weeks
        days = np.flatnonzero(table.any(axis=1) if table.any() else [True])[:, None]
        return Row(price, least, most, days, table[days], moves, is_cover)


def _where(flags: Flags) -> tuple[int, ...]:
    return tuple(np.flatnonzero(flags).tolist())
