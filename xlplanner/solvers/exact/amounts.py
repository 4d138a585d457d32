"""Whole amounts that depend on a model's decisions, and the limits and prices put on them."""

import math
from collections import defaultdict
from collections.abc import Iterable
from enum import IntEnum
from fractions import Fraction
from typing import Any, NamedTuple

from ortools.sat.python import cp_model

from xlplanner.constraints.primitives import SHIFT_MINUTES, UNEVEN, Level, Price, Source

Expression = Any  # a number, or CP-SAT's variable or linear expression


class Amount(NamedTuple):
    """Something counted, such as one person's hours in a week."""

    value: Expression
    low: int  # the least and the most that `value` can be
    high: int
    now: int  # in the roster from which the model starts
    unknown: int = 0  # how much more than `value` it may be, through days that are left out

    @classmethod
    def fixed(cls, value: int) -> "Amount":
        """An amount that no decision changes."""
        return cls(value, value, value, value)

    def times(self, factor: int) -> "Amount":
        """This amount, multiplied."""
        if factor == 1:
            return self
        shift = self.unknown * (factor < 0)
        low, high = sorted((factor * (self.low + shift), factor * (self.high + shift)))
        value = factor * (self.value + shift)
        return Amount(value, low, high, factor * self.now, abs(factor) * self.unknown)


def total(amounts: Iterable[Amount]) -> Amount:
    """The sum of some amounts."""
    values, constant, low, high, now, unknown = [], 0, 0, 0, 0, 0
    for amount in amounts:
        if amount.low == amount.high:
            constant += amount.low
        else:
            values.append(amount.value)
        low += amount.low
        high += amount.high
        now += amount.now
        unknown += amount.unknown
    value = cp_model.LinearExpr.sum(values) + constant if values else constant
    return Amount(value, low, high, now, unknown)


class Gap(NamedTuple):
    """One place where a roster could fall short."""

    source: Source
    person: int | None  # None: cover or demand
    days: tuple[int, ...]
    people: tuple[int, ...] = ()  # who could fill it
    detail: object = None  # what tells it from others that are alike in the rest


class Aim(IntEnum):
    """What is minimised, in this order."""

    SHORT = 0  # in minutes; a shift counts as SHIFT_MINUTES
    UNEVEN = 1  # two thin days are better than one that is bare
    PENALTY = 2


FORCED = 100 * SHIFT_MINUTES  # the weight of a firm rule that the starting roster already breaks


class Limits:
    """A CP-SAT model, with what each of its limits adds to each aim."""

    def __init__(self, relaxed: bool) -> None:
        self.relaxed = relaxed
        self.sat = cp_model.CpModel()
        self.aims: dict[Aim, list[tuple[float, Amount]]] = defaultdict(list)
        self.skipped: set[Gap] = set()
        self.gaps: dict[Gap, int] = {}  # the minutes that each counted gap is short by now

    def variable(self, low: int, high: int, now: int) -> Amount:
        """A new decision, hinted at its present value."""
        value = self.sat.new_int_var(low, high, "")
        self.sat.add_hint(value, min(max(now, low), high))
        return Amount(value, low, high, now)

    def define(self, amount: Amount) -> Amount:
        """The same amount as a single variable."""
        if amount.low == amount.high:
            return amount
        defined = self.variable(amount.low, amount.high, amount.now)
        self.sat.add(defined.value == amount.value)
        return defined._replace(unknown=amount.unknown)

    def any_of(self, amounts: list[Amount]) -> Amount:
        """1 if any of these amounts, each 0 or 1, is."""
        low, high, now, unknown = (max(column) for column in list(zip(*amounts, strict=True))[1:])
        if low == high:
            return Amount(low, low, low, now, unknown * (1 - low))
        found = self.variable(0, 1, now)
        self.sat.add_max_equality(found.value, [amount.value for amount in amounts])
        return found._replace(unknown=unknown)

    def excess(self, amount: Amount, most: int) -> Amount:
        """No less than how far an amount is above a limit, and just that where it is minimised."""
        low, high, now = (max(each - most, 0) for each in (amount.low, amount.high, amount.now))
        if amount.low >= most or low == high:
            return Amount(amount.value - most if high else 0, low, high, now)
        over = self.variable(0, high, now)
        self.sat.add(amount.value - over.value <= most)
        return over

    def square(self, amount: Amount) -> Amount:
        """The square of an amount that is never negative."""
        if amount.high <= 1 or amount.low == amount.high:
            return amount.times(max(amount.high, 1))
        root, found = self.define(amount), self.variable(0, amount.high**2, amount.now**2)
        self.sat.add_multiplication_equality(found.value, [root.value, root.value])
        return found

    def charge(self, price: float, amount: Amount, aim: Aim = Aim.PENALTY) -> None:
        """Adds to an aim."""
        if price and (amount.high or amount.low or amount.now):
            self.aims[aim].append((price, amount))

    def limit(
        self,
        amount: Amount,
        price: Price,
        gap: Gap,
        least: float = -math.inf,
        most: float = math.inf,
        squared: bool = False,
    ) -> None:
        """Bars or prices each unit by which an amount leaves its limits."""
        for sign, limit in (-1, least), (1, most):
            if abs(limit) == math.inf:
                continue
            parts = 1 if limit % 1 == 0 else Fraction(limit).limit_denominator(100).denominator
            scaled, edge = amount.times(sign * parts), round(sign * parts * limit)
            if max(scaled.high, scaled.now) <= edge:
                continue
            if price.level is Level.FIRM:
                self._bar(scaled, edge)
            elif price.level is Level.SHORT:
                self._fall_short(scaled, edge, price.amount / parts, gap)
            elif squared:
                self.charge(price.amount / parts**2, self.square(self.excess(scaled, edge)))
            else:
                self.charge(price.amount / parts, self.excess(scaled, edge))

    def _bar(self, amount: Amount, most: int) -> None:
        """What the starting roster breaks, as a pinned shift may, is allowed to get no worse."""
        if amount.high > max(most, amount.now):
            self.sat.add(amount.value <= max(most, amount.now))
        if amount.now > most and amount.low < amount.high and not self.relaxed:
            self.charge(FORCED, self.excess(amount, most), Aim.SHORT)

    def _fall_short(self, amount: Amount, most: int, shifts: float, gap: Gap) -> None:
        if amount.unknown and amount.now > max(most, amount.low):
            self.skipped.add(gap)  # the days that are left out might mend it
            return
        weight, missing = max(round(shifts * SHIFT_MINUTES), 1), self.excess(amount, most)
        self.charge(weight, missing, Aim.SHORT)
        if missing.now:
            self.gaps[gap] = self.gaps.get(gap, 0) + weight * missing.now
        if gap.person is None and most < -1:  # here, `most` is minus the people needed
            self.aims[Aim.UNEVEN].append((UNEVEN * weight / (-2 * most), missing))
