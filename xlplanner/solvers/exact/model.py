"""The CP-SAT model of some people's days, with every primitive that bears on them."""

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np

from xlplanner.constraints.day_options import DayOptions
from xlplanner.constraints.primitives import (
    Accompanied,
    CoverRow,
    Level,
    Measure,
    Presence,
    Primitive,
    Sequence,
    Together,
    WindowSum,
)
from xlplanner.model import DAY, Roster
from xlplanner.model.arrays import Ints
from xlplanner.solvers.choices import counted_days, occurrences
from xlplanner.solvers.exact.amounts import Amount, Gap, Limits, total
from xlplanner.solvers.exact.days import Catalogue, Choice, Scope, index_of
from xlplanner.solvers.exact.effort import Effort
from xlplanner.solvers.pairs import Term, Tie, is_a_crew, pair_rows, presence_rows


class Need(NamedTuple):
    """The people needed for one named shift, or for one activity in one slot."""

    day: int
    present: Amount
    least: int
    minutes: int  # that each of them is paid for it


class RosterModel(Limits):
    """It starts from a roster. With `priced`, it holds the penalty too.

    With `effort`, building it raises OutOfTime once that is used up.
    """

    def __init__(
        self,
        catalogue: Catalogue,
        roster: Roster,
        scope: Scope,
        priced: bool,
        effort: Effort | None,
    ) -> None:
        super().__init__(scope.relaxed)
        self.go_on = effort.go_on if effort else lambda: None
        self.catalogue, self.roster, self.scope, self.priced = catalogue, roster, scope, priced
        self.constraints, self.problem = catalogue.constraints, catalogue.problem
        self.people, self.days = set(scope.people), set(scope.days)
        self.choice = cache(self._choice)
        self._crews = {
            person: rule
            for rule in self.constraints.of(Together)
            if is_a_crew(self.problem, rule)
            for person in rule.people
        }
        self._shared: dict[Hashable, Choice] = {}
        self.unique: list[tuple[int, Primitive]] = []  # each person's, but once for a crew
        self.needs: dict[Hashable, Need] = {}
        self._barred: set[Hashable] = set()
        # Whether no roster that the checker would accept is ruled out. Flexible splits are.
        self.is_complete = not (catalogue.grid and catalogue.grid.most_parts > 1)
        for person in sorted(self.people):
            self._add_person(person)
        self._add_shared()

    def _note_need(self, row: CoverRow, present: Amount) -> None:
        options = self.catalogue.usual(row.day)
        paid, key = options.paid[options.matching(row.kind)], (row.day, row.kind)
        if row.price.level is Level.SHORT and row.kind in self.catalogue.single_shifts:
            need = Need(row.day, present, row.least, int(paid[0]))
            if len(row.people) == len(self.constraints.people):
                self.needs[key] = max(self.needs.get(key, need), need, key=lambda n: n.least)

    def weighs(self, primitive: Primitive) -> bool:
        """Whether a primitive belongs in this model."""
        return self.priced or primitive.price.level is not Level.PRICED

    def decided(self) -> Iterator[tuple[int, int, Choice]]:
        """Each person and day for which the model has a choice to make."""
        for person in sorted(self.people):
            for day in sorted(self.days):
                if (choice := self.choice(person, day)).literals:
                    yield person, day, choice

    def _choice(self, person: int, day: int) -> Choice:
        self.go_on()
        name, inside = self.problem.people[person].name, person in self.people and day in self.days
        shift, call = self.roster.on(name, day), self.roster.on_call.on(name, day)
        movable = self.catalogue.decides and (name, day) not in self.problem.pinned
        if movable and (inside or self.relaxed):
            options = self.catalogue.of(person, day)
            if (now := index_of(options, shift, call)) is not None:
                crew = self._crew_of(person, day, options, now) if inside else None
                if crew not in self._shared:
                    choice = Choice.among(self, options, now, inside)
                    return self._shared.setdefault(crew, choice) if crew else choice
                return self._shared[crew]
            self.is_complete = False
        return Choice.among(self, self.catalogue.only(shift, call), 0, False)

    def _crew_of(self, person: int, day: int, options: DayOptions, now: int) -> Hashable:
        """People who must work the same shift, and have the same to choose from, share a choice."""
        if person in self._crews and day not in self.constraints.people[person].absent:
            return self._crews[person], day, options, now
        return None

    def _add_person(self, person: int) -> None:
        own = self.constraints.people[person]
        for day in sorted(self.days):
            choice = self.choice(person, day)
            for cost in self.catalogue.costs(person, day):
                if cost.price.level is not Level.FIRM and self.weighs(cost):
                    gap = Gap(cost.source, person, (day,))
                    self.limit(choice.is_of(cost.kind), cost.price, gap, most=0)
            if self.priced and own.wage:
                self.charge(own.wage, choice.amount(choice.options.paid))
        period = range(self.problem.calendar.days * (person in self._crews))
        line = tuple(self.choice(person, day) for day in period)
        past = tuple(shift and (shift.name, shift.span) for shift in own.outside.values())
        for primitive in filter(self.weighs, own.primitives):
            if primitive.price.level is Level.FIRM and person in self._crews:
                if (key := (primitive, line, past)) in self._barred:
                    continue
                self._barred.add(key)
            self.unique.append((person, primitive))
            match primitive:
                case WindowSum() if not self.days.isdisjoint(primitive.days):
                    self._add_sum(person, primitive)
                case Sequence():
                    self._add_sequence(person, primitive)

    def _add_sum(self, person: int, limit: WindowSum) -> None:
        parts = []
        for days, times in counted_days(limit, self.problem.calendar):
            choices = [self.choice(person, day) for day in days]
            if limit.measure is Measure.MINUTES or limit.calls:
                part = choices[0].amount(limit.amounts(choices[0].options))
            else:
                each = [choice.is_of(limit.kind) for choice in choices]
                part = self.any_of(each) if len(each) > 1 else each[0]
            parts.append(part.times(times))
        gap = Gap(limit.source, person, tuple(limit.days))
        self.limit(total(parts), limit.price, gap, limit.least, limit.most, limit.squared)

    def _add_sequence(self, person: int, sequence: Sequence) -> None:
        for steps in occurrences(sequence, self.problem, self.constraints.people[person]):
            if self.days.isdisjoint(days := tuple(day for day, _ in steps)):
                continue
            matches = []
            for day, kind in steps:
                matches.append(match := self.choice(person, day).is_of(kind))
                if not (match.high or match.now):
                    break
            else:
                gap = Gap(sequence.source, person, days)
                self.limit(total(matches), sequence.price, gap, most=len(steps) - 1)

    def _add_shared(self) -> None:
        rules = []
        for rule in filter(self.weighs, self.constraints.shared):
            if isinstance(rule, CoverRow) and rule.day in self.days:
                present = total(self.choice(at, rule.day).is_of(rule.kind) for at in rule.people)
                self._limit_people(rule, present)
                self._note_need(rule, present)
            elif isinstance(rule, Presence) and self._is_near(rule.window[0] // DAY):
                for row, terms in presence_rows(self.constraints, rule, self._options):
                    self._limit_people(row, self._sum(terms))
            elif isinstance(rule, Tie):
                others = rule.partners if isinstance(rule, Accompanied) else ()
                if not self.people.isdisjoint((*rule.people, *others)):
                    rules.append(replace(rule, days=tuple(filter(self._is_near, rule.days))))
        tied = replace(self.constraints, shared=tuple(rules))
        for rule, terms, most in pair_rows(tied, self._options):
            if not self.days.isdisjoint(term.day for term in terms):
                self.limit(self._sum(terms), rule.price, Gap(rule.source, None, ()), most=most)

    def _is_near(self, day: int) -> bool:
        """Whether a shift on this day could meet one on a day of the scope."""
        return any((day + step) % self.problem.calendar.days in self.days for step in (0, -1, 1))

    def _limit_people(self, row: CoverRow, present: Amount) -> None:
        gap = Gap(row.source, None, (row.day,), row.people, row.kind)
        self.limit(present, row.price, gap, row.least or -np.inf, row.most)

    def _options(self, person: int, day: int) -> DayOptions:
        return self.choice(person, day).options

    def _sum(self, terms: Iterable[Term]) -> Amount:
        self.go_on()
        factors: dict[Choice, Ints] = {}
        for person, day, options, factor in terms:
            choice = self.choice(person, day)
            each = factors.setdefault(choice, np.zeros(len(choice.options.paid), np.int64))
            each[list(options)] += factor
        return total(choice.amount(each) for choice, each in factors.items())
