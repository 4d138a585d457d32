"""What would it take? Extra hours, eased limits or new people that close all the gaps together.

The exact model finds each, and the checker must then pass its roster against the changed input.
"""

import math
from collections import Counter
from collections.abc import Callable
from dataclasses import fields, replace

from xlplanner.checking import check
from xlplanner.constraints import compile_problem
from xlplanner.constraints.primitives import (
    Level,
    LongRest,
    Measure,
    Price,
    Primitive,
    RestAfter,
    RestGap,
)
from xlplanner.model import HOUR, Cover, Finding, Problem, Request, Roster, Rule, Severity, Weights
from xlplanner.model.findings import Cited, Proposal
from xlplanner.model.words import count, hours
from xlplanner.planning.explaining import hiring
from xlplanner.planning.explaining.easing import LIMITS, eased, steps
from xlplanner.solvers.exact.effort import Effort
from xlplanner.solvers.exact.repair import Repair

EXTRA_HOURS = ("max_minutes_per_week", "max_minutes")
# What easing a limit by one day, weekend or shift weighs, against 1 for an hour.
USUAL, LAST_RESORT = 4.0, 12.0
LONG_SHIFT = 12 * HOUR
MOST_HIRES = 20  # beyond doubling the staff; more would be no answer
NO_WEIGHTS = Weights(**{field.name: 0.0 for field in fields(Weights)})
Pricing = Callable[[Primitive], float | None]


def proposals(problem: Problem, roster: Roster, effort: Effort) -> tuple[Proposal, ...]:
    """The different ways that were found in the time, for a roster with something short."""
    if not effort.left:
        return ()
    search = _Search(problem, roster)
    ways = [search.extra_hours, search.new_people] if search.lacks_cover else []
    ways.insert(1, search.eased_limits)
    found: dict[object, Proposal] = {}
    for at, way in enumerate(ways):
        if effort.left and (proposal := way(effort.part(effort.left / (len(ways) - at)))):
            found.setdefault(proposal.steps, proposal)
    return tuple(found.values())


def _price_of_hours(primitive: Primitive) -> float | None:
    return 1 / HOUR if primitive.source.origin in EXTRA_HOURS else None


def _price_of_easing(primitive: Primitive) -> float | None:
    """None for what a manager cannot change, or would not: leave, the law, the cover needed."""
    origin, short = primitive.source.origin, primitive.price.level is Level.SHORT
    if isinstance(origin, Request | Cover):
        return USUAL if isinstance(origin, Request) == short else None
    if origin == "min_rest":
        by_the_minute = isinstance(primitive, RestGap)
        return LAST_RESORT / (HOUR if by_the_minute else 1) if primitive.source.place else None
    if origin.law if isinstance(origin, Rule) else origin not in LIMITS.values():
        return None
    if isinstance(primitive, RestAfter | LongRest):
        return USUAL / HOUR
    by_the_hour = getattr(primitive, "measure", None) is Measure.MINUTES
    return 1 / HOUR if by_the_hour else USUAL


class _Search:
    def __init__(self, problem: Problem, roster: Roster) -> None:
        self.problem, self.roster = replace(problem, weights=NO_WEIGHTS), roster
        found = check(self.problem, roster).problems
        self.broken = {finding for finding in found if finding.severity is Severity.BROKEN}
        self.lacks_cover = any(not f.name and f not in self.broken for f in found)
        # More hours or more people do nothing for someone's own minimum, so it is lowered.
        own = (finding for finding in found if finding.name and finding not in self.broken)
        self.lowered = eased(self.problem, roster, own)

    def _faults(self, problem: Problem, roster: Roster) -> list[Finding]:
        """What is wrong, but for rules that shifts typed by hand were breaking already."""
        return [found for found in check(problem, roster).problems if found not in self.broken]

    def _mended(
        self, problem: Problem, roster: Roster, effort: Effort, pricing: Pricing | None = None
    ) -> tuple[Roster, int]:
        """The roster with the least short, and those minutes. `pricing` says what may give way."""

        def softened(primitive: Primitive) -> Primitive:
            price = pricing(primitive) if pricing else None
            return replace(primitive, price=Price(Level.PRICED, price)) if price else primitive

        firm = compile_problem(problem).keeping(lambda p: p.price.level is not Level.PRICED)
        repair = Repair(firm.changing(softened), effort.run, {}, thrifty=bool(pricing))
        roster, _ = repair.mend(roster, effort)
        return roster, sum(repair.gaps(roster).values())

    def _by_easing(
        self, problem: Problem, pricing: Pricing, effort: Effort
    ) -> tuple[list[Finding], tuple[Cited, ...]]:
        """The limits that a full roster passes and the steps that allow it, if one is found."""
        roster, short = self._mended(problem, self.roster, effort, pricing)
        if short:
            return [], ()
        passed = self._faults(problem, roster)
        wider = eased(problem, roster, passed)
        return passed, () if self._faults(wider, roster) else tuple(steps(self.problem, wider))

    def extra_hours(self, effort: Effort) -> Proposal | None:
        passed, needed = self._by_easing(self.lowered, _price_of_hours, effort)
        if not (passed and needed):
            return None
        over = Counter[tuple[str | None, str]]()
        for finding in passed:
            over[finding.name, finding.rule] += round(finding.amount * HOUR)
        names = {name for name, _ in over}
        extra = sum(max(n for (who, _), n in over.items() if who == name) for name in names)
        people = count(len(names), "person", "people")
        return Proposal(f"Extra hours: {hours(extra)} in all, for {people}", needed)

    def eased_limits(self, effort: Effort) -> Proposal | None:
        _, needed = self._by_easing(self.problem, _price_of_easing, effort)
        return Proposal("Eased limits", needed) if needed else None

    def new_people(self, effort: Effort) -> Proposal | None:
        """The fewest on the widest contract, and then the narrowest contract that will do."""
        template, *others = hiring.templates(self.lowered)
        roster, hires = self.roster, 0
        short = self._mended(self.lowered, roster, effort.part(0))[1]
        each = float(self.problem.calendar.days * LONG_SHIFT)  # the most that one more might do
        most = MOST_HIRES + len(self.problem.people)
        while 0 < short <= each * (most - hires) and effort.left:
            more = math.ceil(short / each)
            problem = hiring.with_hires(self.lowered, template, hires := hires + more)
            roster, left = self._mended(problem, roster, effort.part(effort.left / 2))
            short, each = left, (short - left) / more
        if short or not hires or self._faults(problem, roster):
            return None
        for other in reversed(others):
            leaner = hiring.with_hires(self.lowered, other, hires)
            found, short = self._mended(leaner, self.roster, effort.part(effort.left / 2))
            if not (short or self._faults(leaner, found)):
                problem, roster, template = leaner, found, other
                break
        problem = hiring.trimmed(problem, hires, lambda fewer: not self._faults(fewer, roster))
        working = [person for person in problem.people[-hires:] if roster.of(person.name)]
        needed = hiring.steps(working, template, self.lowered, roster)
        return Proposal(
            f"New people: {len(working)}", (*needed, *steps(self.problem, self.lowered))
        )
