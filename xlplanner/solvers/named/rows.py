"""What several units' duties must add up to: cover, and who works with whom."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple

import numpy as np

from xlplanner.constraints.day_options import DayOptions
from xlplanner.constraints.primitives import UNEVEN, Constraints, CoverRow, Level, Presence, Watch
from xlplanner.model.arrays import Ints, Records
from xlplanner.solvers.choices import Choices
from xlplanner.solvers.named import tuning
from xlplanner.solvers.named.kernels.state import ROW
from xlplanner.solvers.named.units import Unit
from xlplanner.solvers.pairs import Term, pair_rows, presence_rows
from xlplanner.solvers.totals import Limits, limits_of, merged


class Rows(NamedTuple):
    """The rows and their entries, as the fields of ProblemData."""

    rows: Records
    first_entry: Ints
    entries: Ints
    span_days: bool  # some row has entries on two days


class _Builder:
    """Yields each row's limits, its places in a flat [unit, day, duty], and their coefficients."""

    def __init__(
        self, constraints: Constraints, units: list[Unit], usual: Choices, short: float
    ) -> None:
        self.constraints, self.usual, self.short = constraints, usual, short
        self.shape = len(units), *usual.paid.shape
        found = {m.number: (at, m) for at, unit in enumerate(units) for m in unit.members}
        self.unit_of = np.array([found[number][0] for number in sorted(found)])
        self.members = [found[number][1] for number in sorted(found)]

    def cover(self) -> Iterator[tuple[Limits, Ints, Ints]]:
        firm, own = (
            tuning.OVER_FIRM * self.short,
            np.array([member.duties for member in self.members]),
        )
        asked = (
            ((row.day, row.kind, row.people), limits_of(row, firm, self.short))
            for row in self.constraints.of(CoverRow)
        )
        for (day, kind, group), limits in merged(asked, firm):
            people = np.array(group, np.int64)
            who, duty = self.usual.days[day].matching(kind)[own[people, day]].nonzero()
            places = np.ravel_multi_index((self.unit_of[people[who]], day, duty), self.shape)
            if limits.get("firm_least"):
                limits["uneven"] = UNEVEN * self.short / limits["least"]
            yield limits | {"day": day}, *np.unique(places, return_counts=True)

    def presence(self) -> Iterator[tuple[Limits, Ints, Ints]]:
        for rule in self.constraints.of(Presence):
            for row, terms in presence_rows(self.constraints, rule, self._options):
                if limits := limits_of(row, tuning.OVER_FIRM * self.short, self.short):
                    yield limits | {"day": row.day}, *self._entries(terms)

    def pairs(self) -> Iterator[tuple[Limits, Ints, Ints]]:
        firm = tuning.OVER_FIRM * self.short
        for rule, terms, most in pair_rows(self.constraints, self._options):
            places, factors = self._entries(terms)
            if factors[factors > 0].sum() > most:  # within a crew, most rows come to nothing
                over = firm if rule.price.level is Level.FIRM else rule.price.amount
                yield {"day": terms[0].day, "most": most, "over": over}, places, factors

    def _options(self, person: int, day: int) -> DayOptions:
        return self.members[person].choices.days[day]

    def _entries(self, terms: Iterable[Term]) -> tuple[Ints, Ints]:
        _, days, duties = self.shape
        factors = Counter[int]()
        for person, day, choices, factor in terms:
            for choice in choices:
                factors[(self.unit_of[person] * days + day) * duties + choice] += factor
        return np.array(list(factors), np.int64), np.array(list(factors.values()), np.int64)


def build_rows(
    constraints: Constraints, units: list[Unit], usual: Choices, short: float, watch: Watch
) -> Rows:
    """Every row, with its entries listed duty by duty."""
    builder = _Builder(constraints, units, usual, short)
    found, (count, days, duties) = (
        list(watch(chain(builder.cover(), builder.presence(), builder.pairs()))),
        builder.shape,
    )
    rows = np.zeros(len(found), ROW)
    rows["least"], rows["most"] = -1, np.inf
    for row, (limits, _, _) in zip(rows, found, strict=True):
        for field, value in limits.items():
            row[field] = value
    rows["firm_most"] = rows["over"] == tuning.OVER_FIRM * short
    none = np.zeros(0, np.int64)
    place, factor = (np.concatenate([none, *(row[part] for row in found)]) for part in (1, 2))
    number = np.arange(len(found)).repeat([len(places) for _, places, _ in found])
    order = np.argsort(place, kind="stable")
    wanted = np.arange(count * days).reshape(count, days, 1) * duties + np.arange(duties + 1)
    return Rows(
        rows,
        first_entry=np.searchsorted(place[order], wanted).astype(np.int32),
        entries=np.column_stack([number, factor])[order].astype(np.int32),
        span_days=bool((place // duties % days != rows["day"][number]).any()),
    )
