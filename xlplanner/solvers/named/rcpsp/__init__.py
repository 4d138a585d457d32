"""Horio and Suzuki's method: a ward as a project, with duties as activities to pack (RCPSP/τ)."""

from collections.abc import Iterator
from itertools import count

import numpy as np

from xlplanner.constraints.day_options import matches_a_day_off
from xlplanner.constraints.kinds import mentions
from xlplanner.constraints.primitives import (
    Apart,
    Constraints,
    CoverRow,
    DayCost,
    Level,
    Measure,
    Primitive,
    RestGap,
    Sequence,
    WindowSum,
)
from xlplanner.model.arrays import Flags, Floats, Ints
from xlplanner.solvers.jit import compiling
from xlplanner.solvers.named import tuning
from xlplanner.solvers.named.encoding import encode
from xlplanner.solvers.named.kernels.state import OFF
from xlplanner.solvers.named.rcpsp.kernels.packing import Packing, pack
from xlplanner.solvers.named.rcpsp.layout import Kind, lay_out
from xlplanner.solvers.named.rcpsp.resources import FAMILIES, Setting
from xlplanner.solvers.rng import new_rng
from xlplanner.solvers.run import Run, Solution


def handles(primitive: Primitive) -> bool:
    """Whether a primitive can be a resource, which is a sum with a maximum, or a planned number."""
    match primitive:
        case DayCost(price=price, kind=kind):  # a fixed day must name its shift
            return price.level is not Level.SHORT or mentions(kind, "named")
        case WindowSum(measure=measure):
            return measure is not Measure.WEEKENDS
        case Sequence(steps=(first, *others)):
            is_a_run, after_a_run = set(others) <= {first}, set(others[:-1]) <= {~first}
            return not matches_a_day_off(first) and (is_a_run or after_a_run)
    return isinstance(primitive, RestGap | CoverRow | Apart)


def solve(constraints: Constraints, run: Run) -> Solution:
    """Plans how many of each duty each person has, and then packs those duties into the days."""
    from xlplanner.solvers.named.rcpsp.numbers import plan_numbers  # PuLP is slow to load

    encoded = encode(constraints, merge_crews=False)
    problem, data, lines = encoded.problem, encoded.data, encoded.lines
    choices = encoded.units[0].members[0].choices
    allowed = (data.costs < np.inf) & (data.unmet == data.unmet.min(axis=2, keepdims=True))
    asked = (data.unmet[..., OFF] > 0) & (allowed.sum(axis=2) == 1) & ~allowed[..., OFF]
    fixed = allowed & asked[..., None]  # by Work requests
    counts, totals = plan_numbers(constraints, choices, allowed, fixed.sum(axis=1), run)
    costs = np.where(allowed & ~asked[..., None], data.costs - data.costs[..., :1], np.inf)
    kinds = list(_kinds(costs, counts, fixed))
    if kinds:
        setting = Setting(constraints, choices, counts, totals)
        resources = [resource for family in FAMILIES for resource in family(setting)]
        placed = _pack_all(lay_out(problem, kinds, resources), run)
        for kind, day in np.argwhere(placed.reshape(len(kinds), -1)):
            lines[kinds[kind].person, day] = kinds[kind].duty
    return Solution(encoded.roster(lines))


def _kinds(costs: Floats, counts: Ints, fixed: Flags) -> Iterator[Kind]:
    free = counts - fixed.sum(axis=1)
    for person, duty in np.argwhere(free > 0):
        if duty != OFF:
            yield Kind(person, duty, free[person, duty], costs[person, :, duty])
    for person, day, duty in np.argwhere(fixed):
        yield Kind(person, duty, 1, np.where(np.arange(costs.shape[1]) == day, 0, np.inf))


def _pack_all(packing: Packing, run: Run) -> Ints:
    rng = new_rng(run.seed)
    with compiling(run):
        fewest = pack(packing, rng, 0, 0)
    idle = 0
    for rounds in count(1):
        now = pack(packing, rng, (rounds - 1) * tuning.PACKING_STEPS, tuning.PACKING_STEPS)
        fewest, idle = now, idle + 1 if now == fewest else 0
        packing.conflicts[:] = np.sqrt(packing.conflicts)  # old conflicts count less
        run.report(f"{fewest} shifts still to place", valid=not fewest)
        given_up = idle >= tuning.PACKING_PATIENCE and run.options.time_limit is None
        if not fewest or given_up or run.should_stop(rounds):
            break
    return packing.best
