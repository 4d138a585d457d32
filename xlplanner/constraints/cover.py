"""The rows of Cover, and the price of spare people, as primitives."""

import math
from collections.abc import Iterator
from functools import cache

from xlplanner.constraints.kinds import duty, on_post
from xlplanner.constraints.preferences import weight_source
from xlplanner.constraints.primitives import (
    FIRM,
    SHIFT_MINUTES,
    SHORT,
    CoverRow,
    Presence,
    Price,
    Primitive,
    Source,
    priced,
)
from xlplanner.model import Cover, Problem
from xlplanner.policy.overstaffing import spare_steps


def cover_rows(problem: Problem) -> Iterator[Primitive]:
    """The least and most people of each row and day, and the price of spare people."""

    @cache
    def members(group: str | None) -> tuple[int, ...]:
        counts = Cover(0, "", group).counts
        return tuple(at for at, person in enumerate(problem.people) if counts(person))

    for row in problem.cover if problem.kind.is_roster else ():
        source, people = Source("Cover", row.place, row), members(row.group)
        kind = duty(problem, row.shifts)
        kind = kind & on_post([row.activity]) if row.activity else kind
        for price, least, most in _limits(row):
            if row.window:
                minutes = SHIFT_MINUTES if price is SHORT else row.window[1] - row.window[0]
                price = price if price is FIRM else price._replace(amount=price.amount / minutes)
                yield Presence(source, price, row.window, people, least, most)
            else:
                yield CoverRow(source, price, row.day, kind, people, least, most)
        is_whole = not (row.group or row.activity or row.window)
        if is_whole and row.least and (row.cost_under is None or row.preferred is not None):
            yield CoverRow(source, SHORT, row.day, kind, people, 1)  # nobody is worse than too few
    source = weight_source("overstaffing")
    for day, shift, above, cost in spare_steps(problem) if problem.kind.is_roster else ():
        yield CoverRow(source, priced(cost), day, duty(problem, [shift]), members(None), most=above)


def _limits(row: Cover) -> Iterator[tuple[Price, int, float]]:
    if row.least:
        yield priced(row.cost_under if row.preferred is None else None, SHORT), row.least, math.inf
    if row.preferred:
        yield priced(row.cost_under or 0.0), row.preferred, math.inf
    if row.most is not None:
        yield priced(row.cost_over), 0, row.most
