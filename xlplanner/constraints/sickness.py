"""In a re-plan, someone who has fallen sick does not make up the hours on another day."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from xlplanner.constraints.kinds import WORKS, DayOptions, between
from xlplanner.constraints.primitives import (
    FIRM,
    DayCost,
    Level,
    Measure,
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
    left = DayOptions.of(problem, [None if d in lost else published.on(name, d) for d in period])
    for day, paid in enumerate(left.paid.tolist()):
        yield DayCost(SOURCE, FIRM, (day,), WORKS & between("paid", low=paid + bool(paid)))
    for primitive in primitives:
        if isinstance(primitive, WindowSum) and primitive.price.level is Level.SHORT:
            each = left.paid if primitive.measure is Measure.MINUTES else 1
            worked = (left.matching(primitive.kind) * each)[list(primitive.days)].sum()
            primitive = replace(primitive, least=min(primitive.least, float(worked)))
        yield primitive
