"""Closes the gaps that a search has left, or proves that they cannot be closed."""

import math
from collections.abc import Hashable, Iterator
from itertools import chain

import numpy as np

from xlplanner.constraints.primitives import Constraints, Level, Together
from xlplanner.model import Roster
from xlplanner.solvers.exact.amounts import Aim, Gap
from xlplanner.solvers.exact.balance import limit_spare
from xlplanner.solvers.exact.days import Catalogue, Scope
from xlplanner.solvers.exact.effort import Effort, OutOfTime
from xlplanner.solvers.exact.solving import ExactModel
from xlplanner.solvers.pairs import tied_people
from xlplanner.solvers.run import Run

# Sizes count a model's decisions, roughly.
SMALL = 12_000  # a problem of this size is solved whole
LARGEST = 60_000  # building a larger model takes longer than solving it is worth
BUILT_A_SECOND = 60_000  # so that no model is begun which there is no time to solve
FIRST_SIZE = 1_500  # of the people and days around a gap
GROWTH = 1.4  # of that size, when nothing better lies within it; it shrinks when time runs out
SCATTERED = 0.6  # how often those days are not in a row
STEP = 0.5  # seconds for the people and days around one gap
NEAR_FIRST, FOR_PROOFS, FOR_THE_WHOLE = 0.35, 0.2, 0.5  # of the time that is left
WHOLE_PENALTY, PART_PENALTY = 2.0, 0.3  # seconds for a thrifty repair's penalty


class Repair:
    """Keeps what it has learnt of one problem, from one roster to the next.

    A search polishes what it is given. A thrifty repair, as in a re-plan, minds the penalty itself.
    """

    def __init__(
        self, constraints: Constraints, run: Run, least: dict[Hashable, int], thrifty: bool = False
    ) -> None:
        self.thrifty = thrifty or constraints.problem.published is not None
        self.constraints, self.problem, self.run = constraints, constraints.problem, run
        self.catalogue = Catalogue(constraints)
        minimums = constraints.keeping(lambda primitive: primitive.price.level is Level.SHORT)
        self._counting = Catalogue(minimums, decides=False)
        self.whole = Scope(range(len(constraints.people)), range(self.problem.calendar.days), True)
        self._cells = len(self.whole.people) * len(self.whole.days)
        self.random = np.random.default_rng(run.seed)
        self._last: ExactModel | None = None
        self.size = float(FIRST_SIZE)
        self.least = least  # minutes that are proved to be short in a relaxed scope
        self.no_proof: set[tuple[Scope, int]] = set()  # where less than so much is possible
        self.impossible: set[float] = set()  # the spare minutes with which no roster is full

    @property
    def is_small(self) -> bool:
        """Whether the problem is solved whole."""
        return self.catalogue.fits(self.whole, SMALL)

    def gaps(self, roster: Roster) -> dict[Gap, int]:
        """What a roster is short of, and by how many minutes."""
        return self._counted(roster).gaps

    def _counted(self, roster: Roster) -> ExactModel:
        if self._last is None or self._last.roster is not roster:
            self._last = ExactModel(self._counting, roster, self.whole._replace(relaxed=False))
        return self._last

    def _model(
        self, roster: Roster, scope: Scope, effort: Effort | None, priced: bool = False
    ) -> ExactModel | None:
        """A scope's model, unless the time runs out while it is built."""
        try:
            return ExactModel(self.catalogue, roster, scope, priced, effort)
        except OutOfTime:
            return None

    def proofs(self, roster: Roster, effort: Effort) -> dict[Gap, Scope | None]:
        """For each gap, a scope that holds it and in which nothing less can be short, if found."""
        gaps = self.gaps(roster)
        found: dict[Gap, Scope | None] = dict.fromkeys(gaps)
        around = {gap: self._scopes_around(gap) for gap in gaps}
        for scope in dict.fromkeys(chain(*zip(*around.values(), strict=True))):
            if any(scope in around[gap] for gap in gaps if not found[gap]):
                for gap in self._proved_in(scope, roster, gaps, effort):
                    found[gap] = found[gap] or scope
        return found

    def _scopes_around(self, gap: Gap) -> tuple[Scope, Scope, Scope]:
        """Relaxed scopes that hold a gap, the smallest first."""
        weeks = self.problem.calendar.contract_weeks
        days = {day for week in weeks if set(week.days) & set(gap.days) for day in week.days}
        if gap.person is None:
            smallest = self.whole._replace(days=gap.days)
        else:
            smallest = self.whole._replace(people=self._with_ties([gap.person]))
        if len(days) == len(self.whole.days):
            return smallest, self.whole, self.whole
        return smallest, self.whole._replace(days=tuple(sorted(days))), self.whole

    def _proved_in(
        self, scope: Scope, roster: Roster, gaps: dict[Gap, int], effort: Effort
    ) -> list[Gap]:
        if scope == self.whole and sum(gaps.values()) <= self.least.get(scope, -1):
            return list(gaps)
        affordable = LARGEST if scope in self.least else min(effort.left * BUILT_A_SECOND, LARGEST)
        if not (affordable and self.catalogue.fits(scope, affordable)):
            return []
        if not (model := self._model(roster, scope, None if scope in self.least else effort)):
            return []
        now, key = sum(model.gaps.values()), (scope, *model.skipped) if model.skipped else scope
        if now > self.least.get(key, 0) and (scope, now) not in self.no_proof:
            model.allow_short(now - 1)
            if (outcome := model.minimise(None, effort.part(effort.left / 2))).roster:
                self.no_proof.add((scope, now))
            elif outcome.proved and model.is_complete:
                self.least[key] = now
                self.least.setdefault(scope, 0)
        return [gap for gap in model.gaps if gap in gaps and now <= self.least.get(key, 0)]

    def mend(self, roster: Roster, effort: Effort) -> tuple[Roster, bool]:
        """A roster with no more short, and whether all that is left is proved unavoidable."""
        if self.thrifty:  # what is mended near each gap leaves the rest as it was
            roster = self._mend_parts(roster, set(), effort.part(NEAR_FIRST * effort.left))
        if effort.left and self.is_small:
            share = 1.0 if self.thrifty else FOR_THE_WHOLE
            roster = self._mend_whole(roster, effort.part(share * effort.left))
        proofs = self.proofs(roster, effort.part(FOR_PROOFS * effort.left))
        proved = {gap for gap, scope in proofs.items() if scope}
        roster = self._mend_parts(roster, proved, effort)
        return roster, proved.issuperset(self.gaps(roster))

    def _mend_parts(self, roster: Roster, proved: set[Gap], effort: Effort) -> Roster:
        gaps = [gap for gap in self.gaps(roster) if gap not in proved]
        while gaps and effort.left:
            scope = self._neighbourhood(gaps[self.random.integers(len(gaps))], roster)
            if not (model := self._model(roster, scope, effort)):
                break
            outcome = model.minimise(Aim.SHORT, effort.part(STEP))
            if outcome.roster and outcome.value < model.short.now:
                roster = self._tidied(outcome.roster, scope, effort)
                gaps = [gap for gap in self.gaps(roster) if gap not in proved]
            elif outcome.proved and len(scope.people) * len(scope.days) == self._cells:
                break
            elif outcome.proved:
                self.size = min(self.size * GROWTH, LARGEST)
            else:
                self.size /= GROWTH
        return roster

    def _mend_whole(self, roster: Roster, effort: Effort) -> Roster:
        scope = self.whole._replace(relaxed=False)
        if sum(self.gaps(roster).values()) <= self.least.get(self.whole, 0):
            return self._tidied(roster, scope, effort)
        # Asking for a full roster is far quicker than minimising the gaps, and quicker still if
        # nobody may be spare.
        for spare, share in (0, 0.4), (math.inf, 1.0):
            is_open = effort.left and spare not in self.impossible
            if is_open and (model := self._model(roster, scope, effort)):
                model.allow_short(0)
                limit_spare(model, spare)
                outcome = model.minimise(None, effort.part(share * effort.left))
                if outcome.roster:
                    return self._tidied(outcome.roster, scope, effort)
                self.impossible |= {spare} if outcome.proved else set()
        if math.inf not in self.impossible or not effort.left:
            return roster
        if not (model := self._model(roster, scope, effort)):
            return roster
        outcome = model.minimise(Aim.SHORT, effort)
        if outcome.roster and outcome.proved and model.is_complete:
            self.least[self.whole] = sum(self.gaps(outcome.roster).values())
        if outcome.roster and outcome.value < model.short.now:
            return self._tidied(outcome.roster, scope, effort)
        return roster

    def _tidied(self, roster: Roster, scope: Scope, effort: Effort) -> Roster:
        is_wanted = self.thrifty and effort.left
        if not (is_wanted and (model := self._model(roster, scope, effort, priced=True))):
            return roster
        model.allow_short(model.short.now)
        seconds = WHOLE_PENALTY if scope[:2] == self.whole[:2] else PART_PENALTY
        return model.minimise(Aim.PENALTY, effort.part(seconds)).roster or roster

    def _with_ties(self, people: list[int]) -> tuple[int, ...]:
        crews = (
            group
            for group in tied_people(self.constraints, (Together,))
            if set(group) & set(people)
        )
        return tuple(sorted({*people, *chain(*crews)}))

    def _neighbourhood(self, gap: Gap, roster: Roster) -> Scope:
        """Some days around a gap, and as many people as the size allows."""
        calendar, everyone = self.problem.calendar, len(self.whole.people)
        cells = max(self.size / self.catalogue.day_size, 4)
        fewest, most = max(cells / everyone, 1), max(cells / min(everyone, 3), 1)
        length = np.exp(self.random.uniform(*np.log(np.minimum([fewest, most], calendar.days))))
        length = int(np.ceil(length))
        first = int(self.random.choice(gap.days)) - int(self.random.integers(length))
        if not calendar.repeats:
            first = min(max(first, 0), calendar.days - length)
        days = tuple(day % calendar.days for day in range(first, first + length))
        if self.random.random() < SCATTERED:  # work is often best moved from a day with too much
            needs = self._counted(roster).needs.values()
            spare = {need.day for need in needs if need.present.now > need.least}
            order = self.random.permutation(calendar.days).tolist()
            order.sort(key=lambda day: self.random.random() * (0.2 if day in spare else 1))
            days = tuple(dict.fromkeys([int(self.random.choice(gap.days)), *order]))[: length + 1]
        people = list(dict.fromkeys(self._most_useful(gap)))[: max(int(cells / length), 2)]
        return Scope(self._with_ties(people), days)

    def _most_useful(self, gap: Gap) -> Iterator[int]:
        """Everyone, in a random order in which those who could fill a gap come sooner."""
        if gap.person is not None:
            yield gap.person
        order = self.random.permutation(len(self.whole.people)).tolist()
        able = set(gap.people)
        for pair in zip([person for person in order if person in able], order, strict=False):
            yield from pair
        yield from order
