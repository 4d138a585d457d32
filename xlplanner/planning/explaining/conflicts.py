"""A smallest set of the user's own rows that cannot all hold."""

from collections.abc import Collection, Iterator
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from xlplanner.constraints.primitives import (
    DEMAND,
    Constraints,
    CoverRow,
    DayCost,
    Level,
    Personal,
    Presence,
    Primitive,
    WindowSum,
)
from xlplanner.model import DAY, Demand, Place, PlanKind, Roster
from xlplanner.model.findings import Cited
from xlplanner.model.people import TOP_SKILL
from xlplanner.model.words import listed
from xlplanner.solvers.exact.days import Catalogue, Scope
from xlplanner.solvers.exact.effort import Effort, OutOfTime
from xlplanner.solvers.exact.repair import LARGEST
from xlplanner.solvers.exact.solving import ExactModel

SKILLS = Cited("Skills", Place("Skills"))
ONE_TEST = 0.3  # seconds to show that a row is not needed; it is named if that cannot be done
FEW = 3  # people who are named beside a row


def _row(primitive: Primitive) -> Cited:
    return Cited(*primitive.source[:2])


class Conflicts:
    """Leaves rows out, for as long as those that remain still cannot all hold."""

    def __init__(self, constraints: Constraints, roster: Roster) -> None:
        self.constraints = constraints.keeping(lambda p: p.price.level is not Level.PRICED)
        self.problem, self.roster = constraints.problem, roster
        self.demand = self.problem.demand if self.problem.kind is PlanKind.FLEXIBLE else None
        self._found: list[list[Cited]] = []

    def within(self, scope: Scope, effort: Effort) -> tuple[Cited, ...]:
        """The rows, for a scope in which something is proved to be short.

        None of them can be left out, unless time ran out before each had been tried.
        """
        rows = list(dict.fromkeys(self._rows_in(scope)))
        for known in self._found:  # one week's reason is often the next week's too
            if set(known) <= set(rows) and self._clash(known, scope, effort):
                return self._with_names(known, scope)
        rows.sort(key=_is_a_limit, reverse=True)
        kept = set(rows)
        parts = [[row for row in rows if row.words == words] for words in _kinds(rows)]
        for part in parts:  # which grows, since a part that is needed is tried in halves
            if not effort.left:
                break
            if self._clash(kept.difference(part), scope, effort):
                kept.difference_update(part)
            elif len(part) > 1:
                parts += part[: len(part) // 2], part[len(part) // 2 :]
        self._found.append(sorted((row for row in rows if row in kept), key=_is_a_limit))
        return self._with_names(self._found[-1], scope)

    def _rows_in(self, scope: Scope) -> Iterator[Cited]:
        everyone = len(scope.people) == len(self.problem.people)
        own = (each for at in scope.people for each in self.constraints.people[at].primitives)
        for primitive in (*own, *self.constraints.shared):
            if primitive.source.place and _bears_on(primitive, scope):
                yield _row(primitive)
        if self.demand:
            yield from [SKILLS] * any(person.skills is not None for person in self.problem.people)
            calendar = self.problem.calendar
            days = np.minimum(
                np.arange(calendar.slots) // calendar.slots_per_day, calendar.days - 1
            )
            asked = (self.demand.needed > 0) & np.isin(days, list(scope.days)) * everyone
            rows, numbers = _demand_rows(self.demand)
            yield from (rows[number] for number in np.unique(numbers[asked]))

    def _clash(self, rows: Collection[Cited], scope: Scope, effort: Effort) -> bool:
        """Whether it is proved that these rows, by themselves, cannot all hold."""
        kept = self.constraints.keeping(lambda p: not p.source.place or _row(p) in rows)
        if self.demand:
            every, numbers = _demand_rows(self.demand)
            asked = np.array([row in rows for row in every])[numbers]
            demand = replace(self.demand, needed=self.demand.needed * asked)
            people = tuple(_freed(person, SKILLS in rows) for person in kept.people)
            kept = replace(kept, problem=replace(self.problem, demand=demand), people=people)
        if not (catalogue := Catalogue(kept)).fits(scope, LARGEST):
            return False
        try:
            model = ExactModel(catalogue, self.roster, scope, effort=effort)
        except OutOfTime:
            return False
        model.allow_short(0)
        outcome = model.minimise(None, effort.part(ONE_TEST))
        return outcome.proved and not outcome.roster

    def _with_names(self, rows: list[Cited], scope: Scope) -> tuple[Cited, ...]:
        """Each row, with whom it is about if that is only a few people."""
        whose: dict[Cited, dict[str, None]] = {row: {} for row in rows}
        for person in (self.constraints.people[at] for at in scope.people):
            for row in whose.keys() & set(map(_row, person.primitives)):
                whose[row][person.name] = None
        return tuple(
            row._replace(words=f"{row.words} for {listed(names)}") if 0 < len(names) <= FEW else row
            for row, names in whose.items()
        )


def _is_a_limit(row: Cited) -> bool:
    return row.words not in (DEMAND.name, "Cover")


def _kinds(rows: list[Cited]) -> list[str]:
    return list(dict.fromkeys(row.words for row in rows))


def _bears_on(primitive: Primitive, scope: Scope) -> bool:
    if isinstance(primitive, CoverRow):
        return primitive.day in scope.days
    if isinstance(primitive, Presence):
        return primitive.window[0] // DAY in scope.days
    if isinstance(primitive, DayCost | WindowSum):  # a night's shift reaches into the next day
        return bool({*primitive.days} & {d + step for d in scope.days for step in (-1, 0, 1)})
    return True


def _demand_rows(demand: Demand) -> tuple[list[Cited], NDArray[np.int32]]:
    """The rows, and by [activity, slot] the number of the one that asks for people."""
    if demand.rows is None or not demand.places:
        return [Cited(DEMAND.name, Place("Forecast"))], np.zeros_like(demand.needed)
    return [Cited(DEMAND.name, place) for place in demand.places], demand.rows


def _freed(person: Personal, keeps_skills: bool) -> Personal:
    """Without what rows that are left out had fixed outside the primitives."""
    if not any(primitive.source.origin == "longest_shift" for primitive in person.primitives):
        person = replace(person, shift_limits=person.shift_limits._replace(longest=None))
    return person if keeps_skills else replace(person, levels=(TOP_SKILL,) * len(person.levels))
