"""What several units' duties must add up to: cover, and who works with whom."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from xlplanner.constraints.primitives import UNEVEN, Constraints, CoverRow, Level
from xlplanner.model.arrays import Ints, Records
from xlplanner.solvers.choices import Choices
from xlplanner.solvers.named import tuning
from xlplanner.solvers.named.kernels.state import ROW
from xlplanner.solvers.named.units import Unit
from xlplanner.solvers.pairs import pair_rows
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

    def pairs(self) -> Iterator[tuple[Limits, Ints, Ints]]:
        for rule, terms, most in pair_rows(
            self.constraints, lambda person, day: self.members[person].choices.days[day]
        ):
            factors = Counter[tuple[int, int, int]]()
            for person, day, choice, factor in terms:
                factors[self.unit_of[person], day, choice] += factor
            if (+factors).total() > most:  # within a crew, most rows come to nothing
                over = (
                    tuning.OVER_FIRM * self.short
                    if rule.price.level is Level.FIRM
                    else rule.price.amount
                )
                places = np.ravel_multi_index(tuple(np.array(list(factors)).T), self.shape)
                limits = {"day": terms[0].day, "most": most, "over": over}
                yield limits, places, np.array(list(factors.values()))


def build_rows(constraints: Constraints, units: list[Unit], usual: Choices, short: float) -> Rows:
    """Every row, with its entries listed duty by duty."""
    builder = _Builder(constraints, units, usual, short)
    found, (count, days, duties) = [*builder.cover(), *builder.pairs()], builder.shape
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
