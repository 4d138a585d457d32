"""The people who could take over a shift, or swap for it."""

from collections.abc import Mapping
from dataclasses import dataclass

from xlplanner.model.problem import Problem
from xlplanner.model.roster import Shift


@dataclass(frozen=True)
class Offer:
    """One person who could take a shift or swap for it, and what that would cost."""

    name: str
    in_return: Shift | None  # for a swap: their shift that the absent person would work
    cost: float | None  # what they are paid for the hours that they gain; None: not known
    extra_cost: float | None  # the change in the whole wage bill
    penalty: float  # the change in the weighed trade-offs, by which offers are ranked


@dataclass(frozen=True)
class Standins:
    """Who could take a shift, who could swap for it, and why the others cannot."""

    problem: Problem
    shift: Shift
    takers: tuple[Offer, ...]  # best first
    swaps: tuple[Offer, ...]
    refusals: Mapping[str, str]  # why each other person cannot simply take it
    call: "Standins | None" = None  # those for an on-call duty beside the shift
