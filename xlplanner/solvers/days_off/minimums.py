"""The plan with the fewest faults, whatever it costs. It shows which minimums can be met."""

from itertools import pairwise

import numpy as np

from xlplanner.solvers.days_off.grid import Grid
from xlplanner.solvers.days_off.moves import new_state, reduce_faults
from xlplanner.solvers.days_off.rows import (
    PRICED,
    Flags,
    Floats,
    Ints,
    Rows,
    only,
    penalties,
    per_row,
    restricted,
    sums,
)
from xlplanner.solvers.pairs import tied_people
from xlplanner.solvers.run import Run

PATIENCE = 100  # sweeps
EFFORT = 2.0  # CP-SAT's deterministic seconds for one team
SHARE = 0.4  # of the time limit


def teams(grid: Grid) -> Ints:
    """Labels each cell. People whom firm rules tie together share a label, and no others do."""
    label, weekends = np.arange(grid.people), len(grid.problem.calendar.weekends)
    for tied in tied_people(grid.constraints):
        label[tied] = tied[0]
    return np.concatenate([label.repeat(grid.days), label.repeat(weekends)])


def faults_by_team(rows: Rows, team: Ints, plan: Flags) -> Floats:
    faults = penalties(rows, sums(rows, plan)) * (rows.kind < PRICED)
    return np.bincount(team[rows.cell[rows.start[:-1]]], faults, len(team)).astype(float)


def mended(rows: Rows, free: Flags, plan: Flags, seed: int) -> Flags:
    state = new_state(only(rows, rows.kind < PRICED), free, plan, seed)
    reduce_faults(state, PATIENCE)
    return state.on


def least_faulty(grid: Grid, rows: Rows, run: Run) -> Flags:
    """Local search nearly always finds a faultless plan. CP-SAT settles the teams that are left."""
    rows, _ = restricted(only(rows, rows.kind < PRICED), grid.free, grid.on)
    plan, team = mended(rows, grid.free, grid.on, run.seed), teams(grid)
    faults = faults_by_team(rows, team, plan)
    team_of_row = team[rows.cell[rows.start[:-1]]]
    # A minimum that would be missed even by working every free day needs no proof.
    hopeless = rows.price * np.maximum(rows.low - per_row(rows, np.maximum(rows.factor, 0)), 0)
    for label in np.flatnonzero(faults > np.bincount(team_of_row, hopeless, len(team))):
        seconds = SHARE * run.time_limit - run.seconds
        if run.should_stop() or seconds <= 0:
            break
        theirs = only(rows, team_of_row == label)
        better = _fewest_faults(theirs, plan, seconds)
        if faults_by_team(theirs, team, better)[label] < faults[label]:
            plan = better
    return plan


def _fewest_faults(rows: Rows, plan: Flags, seconds: float) -> Flags:
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    works = {cell: model.new_bool_var("") for cell in np.unique(rows.cell).tolist()}
    faults = []
    for row, (first, last) in enumerate(pairwise(rows.start)):
        factors = rows.factor[first:last].astype(int).tolist()
        total = cp_model.LinearExpr.weighted_sum([works[c] for c in rows.cell[first:last]], factors)
        limits = [int(end) for end in (rows.low[row], rows.high[row]) if np.isfinite(end)]
        off = model.new_int_var(0, sum(map(abs, factors + limits)), "")
        if np.isfinite(rows.low[row]):
            model.add(total + off >= limits[0])
        if np.isfinite(rows.high[row]):
            model.add(total - off <= limits[-1])
        faults.append(int(rows.price[row]) * off)
    model.minimize(sum(faults))
    for cell, variable in works.items():
        model.add_hint(variable, bool(plan[cell]))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.linearization_level = 2
    solver.parameters.max_deterministic_time = EFFORT
    solver.parameters.max_time_in_seconds = seconds
    plan = plan.copy()
    if solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        plan[list(works)] = [solver.value(variable) for variable in works.values()]
    return plan
