"""What makes one person's days hard to work, as primitives. policy.fit says what does."""

from collections.abc import Iterator
from functools import cache

from xlplanner.constraints.kinds import OFF, WORKS, DayKind, duty, named, night, on_call
from xlplanner.constraints.preferences import weight_source
from xlplanner.constraints.primitives import (
    DayCost,
    Measure,
    Primitive,
    Sequence,
    WindowSum,
    priced,
)
from xlplanner.model import Person, Problem, Request, RequestKind
from xlplanner.model.rotation import WEEK
from xlplanner.policy import fit
from xlplanner.policy.fairness import Share


class Fit:
    """Compiles it for each person of one problem."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self._sequence = cache(self._strain)

    def primitives(self, person: Person, share: Share) -> Iterator[Primitive]:
        """The prices of strains, of rare duties that are bunched, and of many wishes missed."""
        problem = self.problem
        yield from map(self._sequence, fit.strains(problem, person, share))
        yield from (self._spacing(person.name, s) for s in fit.spacings(problem, person, share))
        yield from map(self._wishes, fit.like_wishes(problem, person.name))

    def _kind(self, step: fit.Step) -> DayKind:
        if step.night is not None:
            return night(self.problem) if step.night else WORKS & ~night(self.problem)
        return named(step.names) if step.names else WORKS if step.works else OFF

    def _strain(self, strain: fit.Strain) -> Sequence:
        calendar = self.problem.calendar
        ends = range(calendar.days)
        if strain.last_in_week is not None:
            ends = ends[(strain.last_in_week - calendar.day_of_week(0)) % WEEK :: WEEK]
        price = priced(self.problem.weights.steadiness * strain.price)
        steps = tuple(map(self._kind, strain.steps))
        return Sequence(weight_source("steadiness"), price, steps, ends)

    def _spacing(self, name: str, spacing: fit.Spacing) -> WindowSum:
        problem, calendar = self.problem, self.problem.calendar
        history = problem.history.on_call if spacing.calls else problem.history
        days = tuple(day % calendar.days for day in spacing.days if day >= 0 or calendar.repeats)
        past = 0 if calendar.repeats else sum(s.day in spacing.days for s in history.of(name))
        price = priced(problem.weights.fairness * fit.BUNCHING_PRICE)
        kind, source = on_call() if spacing.calls else WORKS, weight_source("fairness")
        return WindowSum(source, price, days, Measure.DAYS, kind, most=1 - past, squared=True)

    def _wishes(self, wishes: list[Request]) -> Primitive:
        problem, wish = self.problem, wishes[0]
        missed = duty(problem, [wish.shift]) if wish.shift else WORKS
        if wish.kind is RequestKind.PREFER_WORK:
            missed = ~missed
        elif problem.call_types and not wish.shift:
            missed |= on_call()
        price = priced(problem.weights.fairness * fit.UNEVEN_WISHES_PRICE / len(wishes))
        source, days = weight_source("fairness"), tuple(each.day for each in wishes)
        if len(wishes) == 1:
            return DayCost(source, price, days, missed)
        return WindowSum(source, price, days, Measure.DAYS, missed, most=0, squared=True)
