"""Builds the whole model for a kind of plan, minimises its aims in turn, and reads the roster."""

from typing import NamedTuple

import numpy as np
from ortools.sat.python import cp_model

from xlplanner.model import PlanKind, Roster, Shift, Stretch
from xlplanner.solvers.exact.amounts import Aim, Amount, total
from xlplanner.solvers.exact.days import Catalogue, Scope, index_of
from xlplanner.solvers.exact.effort import Effort
from xlplanner.solvers.exact.model import RosterModel
from xlplanner.solvers.exact.rest import add_rest
from xlplanner.solvers.exact.slots import DrawnShift, add_demand
from xlplanner.solvers.exact.workload import add_workload
from xlplanner.solvers.shaping import named_shift


class Outcome(NamedTuple):
    """What minimising an aim came to."""

    roster: Roster | None  # None: nothing was found in the time, or nothing is possible
    value: float
    bound: float  # infinite if nothing is possible
    proved: bool  # that no roster does better


class ExactModel(RosterModel):
    """The model with all that its kind of plan adds, and the means to solve it."""

    def __init__(
        self,
        catalogue: Catalogue,
        roster: Roster,
        scope: Scope,
        priced: bool = False,
        effort: Effort | None = None,
    ) -> None:
        super().__init__(catalogue, roster, scope, priced, effort)
        add_rest(self)
        self.drawn: dict[tuple[int, int], DrawnShift] = {}
        if catalogue.grid:
            self.drawn = add_demand(self, catalogue.grid)
        elif priced and self.problem.kind is PlanKind.DAYS_OFF:
            add_workload(self)
        self.go_on = lambda: None  # it is built, and reading a solution must not fail
        self.unchanged: dict[tuple[int, int], Amount] = {}
        if priced and self.problem.published is not None:
            for person, day, _ in self.decided():
                same = self.unchanged[person, day] = self._as_published(person, day)
                changed = total([Amount.fixed(1), same.times(-1)])
                self.charge(self.problem.weights.roster_changes, changed)

    def _as_published(self, person: int, day: int) -> Amount:
        spot, published = (
            (self.problem.people[person].name, day),
            self.problem.published or Roster(),
        )
        shift, call = published.on(*spot), published.on_call.on(*spot)
        if shift and self.drawn:
            return self.drawn[person, day].is_same_as(shift)
        choice = self.choice(person, day)
        return choice.amount(
            np.arange(len(choice.literals)) == index_of(choice.options, shift, call)
        )

    @property
    def short(self) -> Amount:
        """All that is short within the scope, in minutes."""
        return total(amount.times(int(weight)) for weight, amount in self.aims[Aim.SHORT])

    def allow_short(self, minutes: int) -> None:
        """Bars every roster with more than this short."""
        self.sat.add(self.short.value <= minutes)

    def minimise(self, aim: Aim | None, effort: Effort) -> Outcome:
        """Minimises an aim, which later ones may then not make worse. None takes any roster."""
        terms = [] if aim is None else self.aims[aim]
        if aim is Aim.UNEVEN:
            terms = [(round(1000 * weight), self.square(missing)) for weight, missing in terms]
        objective = cp_model.LinearExpr.weighted_sum(
            [amount.value for _, amount in terms], [weight for weight, _ in terms]
        )
        self.sat.clear_objective()
        if any(amount.low < amount.high for _, amount in terms):
            self.sat.minimize(objective)
        solver, status = effort.solve(self.sat)
        if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            proved = status == cp_model.INFEASIBLE
            return Outcome(None, np.inf, np.inf if proved else 0.0, proved)
        value = sum(weight * solver.value(amount.value) for weight, amount in terms)
        self.sat.clear_hints()
        self.sat.proto.solution_hint.vars.extend(range(len(self.sat.proto.variables)))
        self.sat.proto.solution_hint.values.extend(solver.response_proto.solution)
        if aim in (Aim.SHORT, Aim.UNEVEN):
            self.sat.add(objective <= value)
        proved = status == cp_model.OPTIMAL
        bound = value if proved else solver.best_objective_bound
        return Outcome(self._roster(solver), value, bound, proved)

    def _roster(self, solver: cp_model.CpSolver) -> Roster:
        names = [person.name for person in self.problem.people]
        days = {(names[p], day): self._shift(solver, p, day) for p, day, _ in self.decided()}
        calls = {
            (names[person], day): self._call(
                names[person], day, options.names[choice.chosen(solver)]
            )
            for person, day, choice in self.decided()
            if (options := choice.options.calls)
        }
        return self.roster.with_days(days, calls)

    def _call(self, person: str, day: int, name: str | None) -> Shift | None:
        return self.problem.shift_type(name).on(day, person) if name else None

    def _shift(self, solver: cp_model.CpSolver, person: int, day: int) -> Shift | None:
        problem, choice = self.problem, self.choice(person, day)
        name, option = problem.people[person].name, choice.chosen(solver)
        if (same := self.unchanged.get((person, day))) and solver.value(same.value):
            return problem.published_on(name, day)
        if self.drawn:
            return self.drawn[person, day].shift(solver)
        if not choice.options.works[option]:
            return None
        if option == choice.now:
            return self.roster.on(name, day)
        if problem.kind is PlanKind.NAMED:
            named = problem.shift_type(choice.options.names[option] or "")
            return named_shift(problem, named, day, name, post=choice.options.posts[option])
        return Shift(name, day, (Stretch(None, None, minutes=int(choice.options.paid[option])),))
