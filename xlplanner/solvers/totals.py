"""A running total's limits and prices, in the form that the compiled searches share."""

import math
from collections.abc import Hashable, Iterable
from typing import TypeVar

from xlplanner.constraints.kinds import most_units
from xlplanner.constraints.primitives import (
    ActivitySum,
    Constraints,
    CoverRow,
    DayCost,
    Level,
    LongRest,
    Measure,
    Presence,
    RestAfter,
    WindowSum,
)

# The fields of a kernel's record. `under` and `over` are prices per unit. If `firm_least` is set,
# missing `least` is a shortfall. `unfair` is the price of the squared distance from low to high.
WHOLE_FIELDS, REAL_FIELDS = "firm_least", "least under most over low high unfair"
PRICES = ("under", "over", "unfair")
PARTS_OF_PAY = 3  # that may fall on one shift together
STRAY = 11  # a square of a count rises by about this much, five or six from where it should be

Limits = dict[str, float]  # some of those fields
K = TypeVar("K", bound=Hashable)


def limits_of(
    total: WindowSum | ActivitySum | CoverRow, firm: float, short: float, unit: int = 1
) -> Limits:
    """Its fields, given the prices of a firm limit and of a shift short, and the unit counted."""
    (level, amount), least, most = total.price, total.least / unit, total.most / unit
    if isinstance(total, WindowSum) and total.squared:
        return {"low": least, "high": most, "unfair": amount * unit**2}
    price = amount * unit * (firm, short, 1.0)[level]
    limits: Limits = {}
    if least > 0:
        limits |= {"least": least, "under": price, "firm_least": level is Level.SHORT}
    if most < math.inf:
        limits |= (
            {"most": most // 1, "over": firm}
            if level is Level.FIRM
            else {"most": most, "over": price}
        )
    return limits


def merged(totals: Iterable[tuple[K, Limits]], firm: float) -> list[tuple[K, Limits]]:
    """Limits on the same sum share one record, as far as their fields allow."""
    found: dict[K, list[Limits]] = {}
    for key, limits in totals:
        if limits and not any(_absorbs(held, limits, firm) for held in found.get(key, ())):
            found.setdefault(key, []).append(dict(limits))
    return [(key, limits) for key, records in found.items() for limits in records]


def _absorbs(held: Limits, more: Limits, firm: float) -> bool:
    shared = held.keys() & more.keys()
    if shared == {"most", "over"} and held["over"] == more["over"] == firm:
        held.update(more, most=min(held["most"], more["most"]))
    elif all(held[field] == more[field] for field in shared.difference(PRICES)):
        held.update(more | {p: min(held[p] + more[p], firm) for p in shared.intersection(PRICES)})
    else:
        return False
    return True


def dearest_change(constraints: Constraints, longest: int) -> float:
    """Roughly the most that changing one shift of `longest` minutes can add to the penalty."""
    problem, dearest = constraints.problem, dict[object, float]()
    for primitive in constraints:
        if primitive.price.level is Level.PRICED:
            price, source = primitive.price.amount, primitive.source
            if isinstance(primitive, WindowSum | ActivitySum):
                size = longest if primitive.measure is Measure.MINUTES else 1
                squared = isinstance(primitive, WindowSum) and primitive.squared
                price *= size * (size + STRAY * (size == 1)) if squared else size
            elif isinstance(primitive, RestAfter | LongRest):
                price *= primitive.minutes
            elif isinstance(primitive, Presence):
                price *= primitive.window[1] - primitive.window[0]
            elif isinstance(primitive, DayCost):
                price *= most_units(primitive.kind, longest)
            # A shift meets one wish or row of cover at a time, but may meet every rule.
            key = source.name if isinstance(primitive, DayCost | CoverRow) else source[:2]
            price *= PARTS_OF_PAY if source.origin == "wage_cost" else 1
            dearest[key] = max(dearest.get(key, 0.0), price)
    wage = max((person.wage for person in constraints.people), default=0.0) * longest
    change = problem.weights.roster_changes * (problem.published is not None)
    return sum(dearest.values()) + wage + change
