"""The rows of Cover, and the price of spare people, as primitives."""

from collections.abc import Iterator
from functools import cache

from xlplanner.constraints.kinds import named
from xlplanner.constraints.preferences import weight_source
from xlplanner.constraints.primitives import SHORT, CoverRow, Source, priced
from xlplanner.model import Cover, PlanKind, Problem
from xlplanner.policy.overstaffing import spare_steps


def cover_rows(problem: Problem) -> Iterator[CoverRow]:
    """The least and most people for each named shift and day, and the price of spare people."""
    if problem.kind is not PlanKind.NAMED:
        return

    @cache
    def members(group: str | None) -> tuple[int, ...]:
        counts = Cover(0, "", group).counts
        return tuple(at for at, person in enumerate(problem.people) if counts(person))

    for row in problem.cover:
        source = Source("Cover", row.place, row)
        where = row.day, named([row.shift]), members(row.group)
        if row.least:
            yield CoverRow(source, priced(row.cost_under, SHORT), *where, least=row.least)
        if row.most is not None:
            yield CoverRow(source, priced(row.cost_over), *where, most=row.most)
        if row.least and row.group is None and row.cost_under is None:
            yield CoverRow(source, SHORT, *where, least=1)  # nobody at all is worse than too few
    source = weight_source("overstaffing")
    for day, shift, above, price in spare_steps(problem):
        yield CoverRow(source, priced(price), day, named([shift]), members(None), most=above)
