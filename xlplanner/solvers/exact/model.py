"""The CP-SAT model of some people's days, with every primitive that bears on them."""

from collections.abc import Hashable, Iterator
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np

from xlplanner.constraints.kinds import WORKS, DayOptions
from xlplanner.constraints.primitives import (
    Apart,
    CoverRow,
    Level,
    Measure,
    Primitive,
    RestGap,
    Sequence,
    Together,
    WindowSum,
)
from xlplanner.model import DAY, Roster
from xlplanner.model.arrays import Floats, Ints
from xlplanner.solvers.choices import counted_days, occurrences
from xlplanner.solvers.exact.amounts import Amount, Gap, Limits, total
from xlplanner.solvers.exact.days import Catalogue, Choice, Scope, index_of
from xlplanner.solvers.pairs import pair_rows

MOST_CLIQUES = 8  # between two days; with more ends than that, rest is one limit on their times


class Need(NamedTuple):
    """The people needed for one named shift, or for one activity in one slot."""

    day: int
    present: Amount
    least: int
    minutes: int  # that each of them is paid for it


class RosterModel(Limits):
    """It starts from a roster. With `priced`, it holds the penalty too."""

    def __init__(self, catalogue: Catalogue, roster: Roster, scope: Scope, priced: bool) -> None:
        super().__init__(scope.relaxed)
        self.catalogue, self.roster, self.scope, self.priced = catalogue, roster, scope, priced
        self.constraints, self.problem = catalogue.constraints, catalogue.problem
        self.people, self.days = set(scope.people), set(scope.days)
        self.choice = cache(self._choice)
        self._crews = {
            person: rule
            for rule in self.constraints.of(Together)
            if rule.price.level is Level.FIRM and rule.kind == WORKS
            for person in rule.people
        }
        self._shared: dict[Hashable, Choice] = {}
        self.needs: dict[Hashable, Need] = {}
        self._barred: set[Hashable] = set()
        self.is_complete = True  # no roster that the checker would accept is ruled out
        for person in sorted(self.people):
            self._add_person(person)
        for row in filter(self.weighs, self.constraints.of(CoverRow)):
            if row.day in self.days:
                present = total(self.choice(at, row.day).is_of(row.kind) for at in row.people)
                gap = Gap(row.source, None, (row.day,), row.people, row.kind)
                self.limit(present, row.price, gap, row.least or -np.inf, row.most)
                self._note_need(row, present)
        self._add_pairs()

    def _note_need(self, row: CoverRow, present: Amount) -> None:
        options = self.catalogue.usual(row.day)
        paid, key = options.paid[options.matching(row.kind)], (row.day, row.kind)
        if row.price.level is Level.SHORT and len(paid) == 1:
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
        name, inside = self.problem.people[person].name, person in self.people and day in self.days
        shift = self.roster.on(name, day)
        movable = self.catalogue.decides and (name, day) not in self.problem.pinned
        if movable and (inside or self.relaxed):
            options = self.catalogue.of(person, day)
            if (now := index_of(options, shift)) is not None:
                crew = self._crew_of(person, day, options, now) if inside else None
                if crew not in self._shared:
                    choice = Choice.among(self, options, now, inside)
                    return self._shared.setdefault(crew, choice) if crew else choice
                return self._shared[crew]
            self.is_complete = False
        return Choice.among(self, self.catalogue.only(shift), 0, False)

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
            match primitive:
                case WindowSum() if not self.days.isdisjoint(primitive.days):
                    self._add_sum(person, primitive)
                case Sequence():
                    self._add_sequence(person, primitive)
                case RestGap():
                    self._add_rest(person, primitive)

    def _add_sum(self, person: int, limit: WindowSum) -> None:
        parts = []
        for days, times in counted_days(limit, self.problem.calendar):
            choices = [self.choice(person, day) for day in days]
            if limit.measure is Measure.MINUTES:
                options = choices[0].options
                part = choices[0].amount(options.paid * options.matching(limit.kind))
            else:
                each = [choice.is_of(limit.kind) for choice in choices]
                part = self.any_of(each) if len(each) > 1 else each[0]
            parts.append(part.times(times))
        gap = Gap(limit.source, person, tuple(limit.days))
        self.limit(total(parts), limit.price, gap, limit.least, limit.most, limit.squared)

    def _add_sequence(self, person: int, sequence: Sequence) -> None:
        outside = self.constraints.people[person].outside
        for steps in occurrences(sequence, self.problem, outside):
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

    def _add_rest(self, person: int, rest: RestGap) -> None:
        calendar = self.problem.calendar
        for day in range(calendar.days):
            for later in range(day + 1, day + 3 + rest.minutes // DAY):
                days = day, later % calendar.days
                if (later < calendar.days or calendar.repeats) and not self.days.isdisjoint(days):
                    first, second = (self.choice(person, each) for each in days)
                    ends = self.catalogue.real_times(first.options, day)[1] + rest.minutes
                    starts = self.catalogue.real_times(second.options, later)[0]
                    self._keep_apart(
                        first, ends, second, starts, rest, Gap(rest.source, person, days)
                    )

    def _keep_apart(
        self, first: Choice, rested: Floats, second: Choice, starts: Floats, rest: RestGap, gap: Gap
    ) -> None:
        """The second day's shift starts once the first's rest is over. NaN is for no times."""
        earliest = starts[~np.isnan(starts)].min(initial=np.inf)
        if not len(moments := np.unique(rested[rested > earliest])):
            return
        if len(moments) <= MOST_CLIQUES:
            for moment in moments:
                both = total([first.amount(rested >= moment), second.amount(starts < moment)])
                self.limit(both, rest.price, gap, most=1)
        else:
            over = first.amount(np.fmax(rested - earliest, 0))
            start = second.amount(np.fmin(starts, moments[-1]) - earliest)
            self.limit(total([over, start.times(-1)]), rest.price, gap, most=0)

    def _add_pairs(self) -> None:
        rules = [
            rule
            for rule in filter(self.weighs, self.constraints.shared)
            if isinstance(rule, Apart | Together) and not self.people.isdisjoint(rule.people)
        ]
        tied = replace(self.constraints, shared=tuple(rules))
        for rule, terms, most in pair_rows(tied, lambda *cell: self.choice(*cell).options):
            if not self.days.isdisjoint(term.day for term in terms):
                factors: dict[Choice, Ints] = {}
                for person, day, option, factor in terms:
                    choice = self.choice(person, day)
                    each = factors.setdefault(choice, np.zeros(len(choice.options.paid), np.int64))
                    each[option] += factor
                amounts = (choice.amount(each) for choice, each in factors.items())
                self.limit(total(amounts), rule.price, Gap(rule.source, None, ()), most=most)
