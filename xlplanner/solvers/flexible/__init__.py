"""Rosters with flexible shifts: who does what, slot by slot."""

import datetime as dt
from collections.abc import Callable
from functools import cache

import numpy as np

from xlplanner.constraints import Constraints, compile_problem
from xlplanner.constraints.primitives import (
    Accompanied,
    ActivitySum,
    Apart,
    DayCost,
    LongRest,
    Presence,
    RestAfter,
    RestGap,
    Sequence,
    Together,
    WindowSum,
)
from xlplanner.model import Calendar, Demand, Options, Person, Problem, Roster
from xlplanner.solvers.breaks import place_breaks
from xlplanner.solvers.exact import GapCloser, solve_exactly
from xlplanner.solvers.flexible.bounds import counting_bound, lagrangian_bound, weekly_limits
from xlplanner.solvers.flexible.bounds.workspace import new_workspace
from xlplanner.solvers.flexible.cooling import anneal_in_cycles
from xlplanner.solvers.flexible.descent import descend_and_restart
from xlplanner.solvers.flexible.encoding import encode
from xlplanner.solvers.flexible.kernels.relaxation import cheapest_rosters
from xlplanner.solvers.flexible.kernels.state import State
from xlplanner.solvers.flexible.rosters import adopt, decode
from xlplanner.solvers.flexible.search import Snapshot
from xlplanner.solvers.jit import compiling
from xlplanner.solvers.run import Method, Run, Solution, handling

FOR_BOUND = 0.04  # of the time
FOR_BREAKS = 0.05  # for their exact placing
CHECKING = 5  # reading a roster back and judging it take so many times as long as encoding
MOST_FOR_CHECKING = 0.3
MANY_SHIFTS = 1000  # from which placing breaks is slow, and gains nothing unless something is short
HANDLED = handling(
    DayCost, WindowSum, ActivitySum, Sequence, RestGap, RestAfter, LongRest,
    Presence, Apart, Together, Accompanied,
)  # fmt: skip
Driver = Callable[[State, GapCloser, float], Snapshot]


def _method(driver: Driver, splits: bool = False) -> Method:
    def solve(constraints: Constraints, run: Run) -> Solution:
        problem = constraints.problem
        if problem.demand is None or not problem.people:
            return Solution(Roster())
        replanning = problem.published is not None
        with compiling(run):
            _call_search_kernels(driver, replanning)
        began = run.seconds
        empty = encode(constraints, problem.demand, run.workers, run.watching)
        limits = weekly_limits(constraints, run.watching)
        has_bound = not empty.site["splits"]  # the bounds know only shifts in one piece
        bound = counting_bound(empty, limits) if has_bound else 0.0
        checking = CHECKING * (run.seconds - began)
        for_checking = min(checking / run.time_limit, MOST_FOR_CHECKING)
        with run.keeping_back(max(FOR_BREAKS * bool(problem.breaks), for_checking)):
            with run.keeping_back(FOR_BOUND):
                score, state = driver(empty, closer := GapCloser(constraints, run), bound)
            is_open = not (score.broken or score.short or score.meets(bound) or run.stopped)
            if has_bound and is_open and not replanning:
                with compiling(run):
                    _call_bound_kernels()
                bound = max(bound, lagrangian_bound(problem, empty, limits, run))
        roster = decode(problem, state)
        # With nothing short, better breaks gain little, so they are not waited for long.
        if run.open_ended and not score.short:
            run = run.extended(min(2 * FOR_BREAKS * run.seconds, run.remaining))
        might_close_gaps = score.short and closer.applies and not run.should_stop()
        if len(roster.shifts) < MANY_SHIFTS or might_close_gaps:
            roster = place_breaks(problem, roster, run, _held(constraints, roster))
        return Solution(roster, bound if has_bound else None)

    return Method(solve, HANDLED, splits=splits)


def _held(constraints: Constraints, roster: Roster) -> set[tuple[str, int]]:
    """The people's days on which a break that moved would be a change to tell, or alter a sum."""
    published = constraints.problem.published_on
    return {(s.person, s.day) for s in roster.shifts if s == published(s.person, s.day)} | {
        (person.name, day)
        for person in constraints.people
        for limit in person.of(ActivitySum)
        for day in limit.days
        if (shift := roster.on(person.name, day))
        and limit.activities.intersection(shift.activities)
    }


def _descend(empty: State, closer: GapCloser, bound: float) -> Snapshot:
    return descend_and_restart(empty, closer.run.workers, closer.run, bound)


def _tiny(replanning: bool = False) -> tuple[Constraints, State]:
    """One person and one day, for which the kernels are first called."""
    calendar = Calendar(dt.date.min, days=1, interval=480)
    needed = np.ones((1, calendar.slots), np.int32)
    demand = Demand(("Work",), needed, needed, needed[0] > 0)
    problem = Problem(calendar, (Person("A"),), demand, published=Roster() if replanning else None)
    return (constraints := compile_problem(problem)), encode(constraints, demand, 1)


@cache
def _call_search_kernels(driver: Driver, replanning: bool) -> None:
    (constraints, empty), once = _tiny(replanning), Run(Options(budget=1, workers=1))
    best = driver(empty, GapCloser(constraints, once, wanted=False), 0)
    adopt(constraints.problem, empty, decode(constraints.problem, best.state), Roster())


@cache
def _call_bound_kernels() -> None:
    """Apart from the search's kernels, so that a first roster need not wait for it."""
    constraints, empty = _tiny()
    limits, prices = weekly_limits(constraints), np.zeros(empty.cells.shape)
    workspace = new_workspace(constraints.problem, empty, limits, prices)
    cheapest_rosters(empty, workspace, empty.members)


def warm_up(run: Run) -> None:
    """Compiles the kernels of the default method, or loads them."""
    with compiling(run):
        _call_search_kernels(anneal_in_cycles, replanning=True)
        _call_bound_kernels()


METHODS = {
    "auto": _method(anneal_in_cycles, splits=True),
    "exact": Method(solve_exactly, HANDLED),
    "vns": _method(_descend),
}
