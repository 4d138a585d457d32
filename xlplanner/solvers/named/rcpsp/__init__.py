"""Horio and Suzuki's method: a ward as a project, with duties as activities to pack (RCPSP/τ)."""

from collections.abc import Iterator
from itertools import count

import numpy as np

from xlplanner.model import Finding, InputError, Place, Problem, RequestKind, RuleKind
from xlplanner.solvers.compiled import compiling
from xlplanner.solvers.named.duties import roster_of
from xlplanner.solvers.named.encoding import encode
from xlplanner.solvers.named.kernels.state import OFF
from xlplanner.solvers.named.rcpsp.kernels.packing import Packing, pack
from xlplanner.solvers.named.rcpsp.layout import Kind, lay_out
from xlplanner.solvers.named.rcpsp.numbers import plan_numbers
from xlplanner.solvers.named.rcpsp.patterns import FAMILIES, Setting
from xlplanner.solvers.records import Array
from xlplanner.solvers.run import Run, Solution
from xlplanner.solvers.shaping import named_shift

STEPS = 500  # a round
PATIENCE = 300  # rounds with no more placed, when no time limit says how long to wait


def solve(problem: Problem, run: Run) -> Solution:
    if refusals := list(_refusals(problem)):
        raise InputError(refusals)
    ward, lines = encode(problem)
    days = range(problem.calendar.days)
    shifts = [[named_shift(problem, named, day) for day in days] for named in problem.shift_types]
    paid = np.array([0, *(max(map(problem.paid_minutes, each)) for each in shifts)])

    allowed = (ward.costs < np.inf) & (ward.unmet == ward.unmet.min(axis=2, keepdims=True))
    asked = (ward.unmet[..., OFF] > 0) & (allowed.sum(axis=2) == 1) & ~allowed[..., OFF]
    fixed = allowed & asked[..., None]  # by Work requests
    counts, totals = plan_numbers(problem, allowed, paid, fixed.sum(axis=1), run)
    costs = np.where(allowed & ~asked[..., None], ward.costs - ward.costs[..., :1], np.inf)
    kinds = list(_kinds(costs, counts, fixed))
    if kinds:
        setting = Setting(problem, paid, counts, totals)
        resources = [resource for family in FAMILIES for resource in family(setting)]
        placed = _pack_all(lay_out(problem, kinds, resources), run)
        for kind, day in np.argwhere(placed.reshape(len(kinds), -1)):
            lines[kinds[kind].person, day] = kinds[kind].duty
    return Solution(roster_of(problem, lines))


def _kinds(costs: Array, counts: Array, fixed: Array) -> Iterator[Kind]:
    free = counts - fixed.sum(axis=1)
    for person, duty in np.argwhere(free > 0):
        if duty != OFF:
            yield Kind(person, duty, free[person, duty], costs[person, :, duty])
    for person, day, duty in np.argwhere(fixed):
        yield Kind(person, duty, 1, np.where(np.arange(costs.shape[1]) == day, 0, np.inf))


def _pack_all(packing: Packing, run: Run) -> Array:
    with compiling(run):
        fewest = pack(packing, 0, 0, 0)
    random, idle = np.random.default_rng(run.seed), 0
    for rounds in count(1):
        now = pack(packing, int(random.integers(2**31)), (rounds - 1) * STEPS, STEPS)
        fewest, idle = now, idle + 1 if now == fewest else 0
        packing.trouble[:] = np.sqrt(packing.trouble)  # old trouble fades
        run.report(f"{fewest} shifts still to place", valid=not fewest)
        given_up = idle >= PATIENCE and run.options.time_limit is None
        if not fewest or given_up or run.should_stop(rounds):
            break
    return packing.best


def _refusals(problem: Problem) -> Iterator[Finding]:
    """Rules that adding a duty can mend, or that are no sum, have no pattern."""
    contracts = [person.contract for person in problem.people]
    beyond = {
        "Min days in a row": any((c.min_days_in_a_row or 0) > 1 for c in contracts),
        "Min days off in a row": any((c.min_days_off_in_a_row or 0) > 1 for c in contracts),
        "Max weekends": any(
            c.max_weekends is not None and c.max_weekends < len(problem.calendar.weekends)
            for c in contracts
        ),
        "Always together": any(rule.kind is RuleKind.ALWAYS_TOGETHER for rule in problem.rules),
        "a Work request with no Shift": any(
            r.kind is RequestKind.WORK and not r.shift for r in problem.requests
        ),
        "shifts that must stay as they are": bool(problem.pinned),
    }
    for rule in (rule for rule, used in beyond.items() if used):
        message = f"The method rcpsp cannot honour {rule}. Leave Method blank: the default can."
        yield Finding("method", message, place=Place("Settings"))
