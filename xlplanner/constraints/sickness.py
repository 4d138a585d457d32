"""In a re-plan, someone who has fallen sick does not make up the hours on another day."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from xlplanner.constraints.day_options import DayOptions
from xlplanner.constraints.kinds import WORKS, between
from xlplanner.constraints.primitives import (
    FIRM,
    DayCost,
    Level,
    Primitive,
    Source,
    WindowSum,
)
from xlplanner.model import Problem, Roster

SOURCE = Source("No extra work after sickness")


def without_making_up(
    problem: Problem, name: str, primitives: Iterable[Primitive]
) -> Iterator[Primitive]:
    """A sick person's primitives, changed so that a re-plan gives them no extra work.

    No day may be longer than it was published, and each minimum is lowered to what their
    remaining shifts give.
    """
    period, lost = range(problem.calendar.days), problem.off_sick[name]
    published = problem.published or Roster()
    shifts, calls = (
        [None if day in lost else roster.on(name, day) for day in period]
        for roster in (published, published.on_call)
    )
    left = DayOptions.of(problem, shifts, calls)
    for day, paid in enumerate(left.paid.tolist()):
        yield DayCost(SOURCE, FIRM, (day,), WORKS & between("paid", low=paid + bool(paid)))
    for primitive in primitives:
        if isinstance(primitive, WindowSum) and primitive.price.level is Level.SHORT:
            worked = primitive.amounts(left)[list(primitive.days)].sum()
            primitive = replace(primitive, least=min(primitive.least, float(worked)))
        yield primitive
