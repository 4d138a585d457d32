"""The exact model: every primitive in CP-SAT, for named shifts, flexible shifts and days off.

It closes the gaps that a search leaves, proves the rest unavoidable, and is the method `exact`.
OR-Tools is slow to load, so this module loads the others only once they are needed.
"""

import threading
from functools import cached_property
from typing import TYPE_CHECKING

from xlplanner.constraints.primitives import Constraints
from xlplanner.model import PlanKind, Problem, Roster
from xlplanner.solvers.run import Run, Solution

if TYPE_CHECKING:
    from xlplanner.solvers.exact.repair import Repair

HEAD_START = 0.5  # seconds for the search alone, in which it closes most gaps
# A turn's least seconds, and otherwise its share of the run so far. It is worth most when the
# problem is small enough to be solved whole.
WHOLE_TURN, PART_TURN = (3.0, 1.0), (0.8, 0.3)
PATIENCE = 23.0  # seconds after which a run with no time limit gives up on its gaps
FOR_THE_SEARCH = 0.6  # of the time that is left, while there are gaps that might be closed
FOR_PROOFS, SHARE_FOR_PROOFS = 6.0, 0.2  # after the search: seconds at most, and of a time limit
MOST_DAYS = 10_000  # people times days. Merely to count a larger roster's gaps takes seconds
MOST_IN_A_HURRY = 1_000  # the same after Stop or the time limit, and in a flexible re-plan
SECONDS_A_ROUND = 0.01  # CP-SAT's deterministic ones, for each round of a budget


def solve_exactly(constraints: Constraints, run: Run) -> Solution:
    """The method `exact`."""
    from xlplanner.solvers.exact.method import solve

    return solve(constraints, run)


def least_short_for(
    constraints: Constraints, roster: Roster, people: list[int], run: Run, seconds: float
) -> Roster:
    """The roster, with these people's days chosen so that as little as possible is short."""
    from xlplanner.solvers.exact.amounts import Aim
    from xlplanner.solvers.exact.days import Catalogue, Scope
    from xlplanner.solvers.exact.effort import Effort
    from xlplanner.solvers.exact.solving import ExactModel

    scope = Scope(tuple(people), range(constraints.problem.calendar.days))
    model = ExactModel(Catalogue(constraints), roster, scope)
    return model.minimise(Aim.SHORT, Effort(run, seconds)).roster or roster


def is_within_reach(problem: Problem, run: Run, hurried: bool = False) -> bool:
    """Whether the exact model is worth the wait, for a roster of this size."""
    is_replan = problem.published is not None and problem.weights.roster_changes > 0
    hurried |= is_replan and run.open_ended and problem.kind is PlanKind.FLEXIBLE
    most = MOST_IN_A_HURRY if hurried else MOST_DAYS
    return len(problem.people) * problem.calendar.days <= most


class GapCloser:
    """Takes turns with a search, whenever one of its cycles ends with something short."""

    def __init__(self, constraints: Constraints, run: Run, wanted: bool = True) -> None:
        self.constraints, self.run = constraints, run
        self.proved = False  # that what is short is unavoidable
        self._cycles = 0
        self.applies = wanted and is_within_reach(constraints.problem, run)
        self._has_given_up = not self.applies
        self.turn = threading.Lock()  # held during a turn, so that other threads leave it the cores

    @cached_property
    def _repair(self) -> "Repair":
        from xlplanner.solvers.exact.repair import Repair

        return Repair(self.constraints, self.run, self.run.least_short)

    @property
    def patience(self) -> float:
        """The seconds for which an open-ended run would go on, for the sake of its gaps."""
        waits = self.run.open_ended and not (self.proved or self._has_given_up)
        return max(PATIENCE - self.run.seconds, 0.0) * waits

    @property
    def has_waited(self) -> bool:
        """Whether the run has gone on for as long as its gaps are worth."""
        return self.run.seconds > PATIENCE

    def time_for_search(self, short: float) -> float:
        """The seconds that the search's next cycle may take."""
        waiting = short and self._cycles and not self.proved
        return self.run.remaining * (FOR_THE_SEARCH if waiting else 1.0)

    def is_due(self, short: float, last: bool) -> bool:
        """Asked after each cycle: whether to take a turn. `last` if the search would now end."""
        self._cycles += 1
        is_kept_back = bool(short) and self.applies and self.run.budget is None
        self.run.for_proofs = min(FOR_PROOFS, SHARE_FOR_PROOFS * self.run.time_limit) * is_kept_back
        begun = self._cycles > 1 and self.run.seconds > HEAD_START
        begun = begun if self.run.budget is None else self._cycles == 2
        over = self.proved or self._has_given_up or self.run.should_stop()
        return bool(short) and (last or begun) and not over

    def mend(self, roster: Roster, last: bool) -> Roster:
        """A roster with no more short. Once the rest is proved, the run need not use its time."""
        from xlplanner.solvers.exact.effort import Effort

        run = self.run
        least, share = WHOLE_TURN if self._repair.is_small else PART_TURN
        seconds = run.remaining if last else max(least, share * run.seconds)
        if run.budget is not None:
            seconds = run.budget * SECONDS_A_ROUND
        elif run.open_ended:
            seconds = min(seconds, max(PATIENCE - run.seconds, least * last))
        run.report("Closing the last gaps, or proving that they cannot be closed")
        with self.turn:
            roster, settled = self._repair.mend(roster, Effort(run, seconds))
        self.proved = settled and bool(self._repair.gaps(roster))
        self._has_given_up = last and not settled
        run.open_ended |= self.proved and run.budget is None
        return roster
