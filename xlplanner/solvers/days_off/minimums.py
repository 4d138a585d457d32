"""The plan with the fewest faults, whatever it costs. It shows which minimums can be met."""

import numpy as np

from xlplanner.model import Roster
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
from xlplanner.solvers.exact import least_short_for
from xlplanner.solvers.pairs import tied_people
from xlplanner.solvers.run import Run

PATIENCE = 100  # sweeps
EFFORT = 2.0  # seconds of the exact model for one team
SHARE = 0.4  # of the time limit


def teams(grid: Grid) -> Ints:
    """Labels each cell. People whom firm rules tie together share a label, and no others do."""
    label, weekends = np.arange(grid.people), grid.weekend_cells
    for tied in tied_people(grid.constraints):
        label[tied] = tied[0]
    return np.concatenate([label.repeat(grid.days), label.repeat(weekends)])


def faults_by_team(rows: Rows, team: Ints, plan: Flags) -> Floats:
    """By label: the price of each team's broken rules and shortfalls."""
    faults = penalties(rows, sums(rows, plan)) * (rows.kind < PRICED)
    return np.bincount(team[rows.cell[rows.start[:-1]]], faults, len(team)).astype(float)


def mended(rows: Rows, free: Flags, plan: Flags, seed: int) -> Flags:
    """The plan after a local search that looks only at faults."""
    state = new_state(only(rows, rows.kind < PRICED), free, plan, seed)
    reduce_faults(state, PATIENCE)
    return state.on


def least_faulty(grid: Grid, rows: Rows, run: Run) -> Flags:
    """Local search nearly always finds a faultless plan. CP-SAT settles the teams that are left."""
    rows, _ = restricted(only(rows, rows.kind < PRICED), grid.free, grid.on)
    plan, team = mended(rows, grid.free, grid.on, run.seed), teams(grid)
    faults = faults_by_team(rows, team, plan)
    of_person = team[: grid.size : grid.days]
    team_of_row = team[rows.cell[rows.start[:-1]]]
    # A minimum that would be missed even by working every free day needs no proof.
    hopeless = rows.price * np.maximum(rows.low - per_row(rows, np.maximum(rows.factor, 0)), 0)
    for label in np.flatnonzero(faults > np.bincount(team_of_row, hopeless, len(team))):
        if run.should_stop() or run.seconds > SHARE * run.time_limit:
            break
        theirs = only(rows, team_of_row == label)
        better = _fewest_faults(grid, np.flatnonzero(of_person == label).tolist(), plan, run)
        if faults_by_team(theirs, team, better)[label] < faults[label]:
            plan = better
    return plan


def _fewest_faults(grid: Grid, people: list[int], plan: Flags, run: Run) -> Flags:
    """The plan, with these people's days as the exact model would have them."""
    pinned = Roster(tuple(grid.pinned.values()))
    roster, plan = least_short_for(grid.constraints, pinned, people, run, EFFORT), plan.copy()
    for person in people:
        worked = {shift.day for shift in roster.of(grid.problem.people[person].name)}
        plan[grid.line(person)] = [day in worked for day in range(grid.days)]
        for days, weekend in grid.weekends[person].items():
            plan[weekend] = plan[grid.cells(person, days)].any()
    return plan
