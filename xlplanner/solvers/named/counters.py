"""What a person's line must add up to: hours, days, weekends, shifts of a kind, and fair shares."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from xlplanner.model import HOUR, Person, Problem, Rule, RuleKind
from xlplanner.policy.fairness import Band, fair_shares
from xlplanner.solvers.limits import NO_LIMIT, Limits
from xlplanner.solvers.named.duties import duties_of
from xlplanner.solvers.named.kernels.state import COUNTER
from xlplanner.solvers.records import Array

A_SHIFT = 8 * HOUR  # hours short are weighed against shifts short at this rate
Limit = dict[str, float]  # some fields of a COUNTER


class Sum(NamedTuple):
    """What a counter adds up."""

    amounts: int  # its place in Ward.amounts
    first: int  # day
    last: int


class Counters:
    """Builds each person's counters, and the table of amounts that they share."""

    def __init__(self, problem: Problem, paid: Array, nights: Array, short: float) -> None:
        self.problem, self.short, self.nights = problem, short, nights
        self.shares = fair_shares(problem) if problem.weights.fairness else {}
        self.unit = math.gcd(*paid.flat) or 1  # minutes
        self.paid = paid // self.unit
        self.works = np.broadcast_to(np.arange(paid.shape[1]) > 0, paid.shape)
        weekend = [problem.calendar.is_weekend(day) for day in range(len(paid))]
        self.weekend = self.works & np.array(weekend)[:, None]
        self.tables: list[Array] = []
        self._places: dict[bytes, int] = {}

    def _place(self, amounts: Array, once_a_weekend: bool = False) -> int:
        table = np.stack([amounts * (not once_a_weekend), amounts], axis=-1).astype(np.int32)
        if self._places.setdefault(table.tobytes(), len(self.tables)) == len(self.tables):
            self.tables.append(table)
        return self._places[table.tobytes()]

    def of(self, person: Person, limits: Limits, costs: Array, pinned: Array) -> Array:
        """In the order in which they deserve to be tracked exactly."""
        merged = _merged(self._limits(person, limits))
        counters = np.zeros(len(merged), COUNTER)
        counters["most"] = np.inf
        families: dict[tuple[int, bool, int], int] = {}
        for counter, ((total, twin), limit) in zip(counters, merged.items(), strict=True):
            for field, value in (total._asdict() | limit).items():
                counter[field] = value
            days = slice(total.first, total.last + 1)
            whole = total.last - total.first + 1 == len(costs)
            counter["family"] = families.setdefault((total.amounts, whole, twin), len(families))
            amounts = self.tables[total.amounts][days, :, 1] * (costs[days] < np.inf)
            if counter["over"] == np.inf:  # what is pinned stands, even past a maximum
                counter["most"] = max(counter["most"], amounts[pinned[days]].sum())
            counter["step"] = 1 / max(amounts.max(), 1)
            counter["binding"] = counter["firm_least"] or counter["family"] == 0
        return counters[np.argsort(counters["family"], kind="stable")]

    def _limits(self, person: Person, limits: Limits) -> Iterator[tuple[Sum, Limit]]:
        calendar, contract = self.problem.calendar, person.contract
        period = 0, calendar.days - 1
        hours, days = self._place(self.paid), self._place(self.works)
        weekends = self._place(self.weekend, once_a_weekend=True)
        for week, least, most in zip(calendar.weeks, limits.week_min, limits.week_max, strict=True):
            yield Sum(hours, week[0], week[-1]), self._hours(least, most)
        yield Sum(hours, *period), self._hours(limits.total_min, limits.total_max)
        yield Sum(weekends, *period), _at_most(contract.max_weekends)
        for week, most in zip(calendar.weeks, limits.week_days, strict=True):
            yield Sum(days, week[0], week[-1]), _at_most(most if most < len(week) else None)
        yield Sum(days, *period), _at_most(contract.max_days)

        for rule in self.problem.rules_of(person.name):
            if rule.kind in (RuleKind.AT_MOST, RuleKind.AT_LEAST):
                duties = list(duties_of(self.problem, rule.shifts))
                chosen = np.isin(np.arange(self.paid.shape[1]), duties)
                yield Sum(self._place(self.works & chosen), *period), self._rule(rule)

        if share := self.shares.get(person.name):
            yield Sum(self._place(self.nights), *period), self._fair(share.nights)
            yield Sum(self._place(self.weekend), *period), self._fair(share.weekend_days)
            yield Sum(hours, *period), self._fair(share.hours, self.unit / HOUR)

    def _rule(self, rule: Rule) -> Limit:
        if rule.kind is RuleKind.AT_MOST:
            return _at_most(rule.value, np.inf if rule.weight is None else rule.weight)
        price = self.short if rule.weight is None else rule.weight
        return {"least": rule.value, "under": price, "firm_least": rule.weight is None}

    def _hours(self, least: int, most: int) -> Limit:
        limit = _at_most(most // self.unit if most < NO_LIMIT / 2 else None)
        if least:
            price = self.short * self.unit / A_SHIFT
            limit |= {"least": least / self.unit, "under": price, "firm_least": True}
        return limit

    def _fair(self, band: Band, unit: float = 1.0) -> Limit:
        price = self.problem.weights.fairness * band.price * unit**2
        return {"low": band.low / unit, "high": band.high / unit, "unfair": price}


def _merged(limits: Iterator[tuple[Sum, Limit]]) -> dict[tuple[Sum, int], Limit]:
    """Limits on one sum share a counter. One that needs a field already taken gets a twin."""
    merged: dict[tuple[Sum, int], Limit] = {}
    for total, limit in limits:
        twin = 0
        while limit.keys() & merged.get((total, twin), {}).keys():
            twin += 1
        if limit:
            merged.setdefault((total, twin), {}).update(limit)
    return merged


def _at_most(most: int | None, price: float = np.inf) -> Limit:
    return {} if most is None else {"most": most, "over": price}
