"""Anneals again and again from the best plan, each time for longer, while that pays."""

from itertools import count

import numpy as np

from xlplanner.model.arrays import Flags
from xlplanner.model.people import TOP_SKILL
from xlplanner.solvers.days_off import tuning
from xlplanner.solvers.days_off.annealing import anneal, new_totals
from xlplanner.solvers.days_off.moves import new_state
from xlplanner.solvers.days_off.preprocessing import Reduced
from xlplanner.solvers.days_off.rows import PATTERN, PRICED, SQUARED
from xlplanner.solvers.run import Run


def improve(reduced: Reduced, plan: Flags, bound: float, run: Run) -> Flags:
    """The best plan that annealing finds from `plan`. It stops early at `bound`."""
    size = 15 + len(reduced.days.person)  # a move's time grows with the skills that a day holds
    effort = np.inf if run.options.time_limit else tuning.MOST_WORK / size
    patience = min(tuning.PATIENCE / size, 2000 * len(reduced.open_cells))
    moves = min(max(tuning.FIRST_MOVES * len(reduced.open_cells), tuning.FEWEST_MOVES), effort)
    (faults, cost), fruitless = reduced.score(plan), 0.0
    for cooling in count():
        proved = cost <= bound + 1e-7 * (1 + cost)
        spent = fruitless > patience or moves > effort
        if proved or spent or run.should_stop(cooling * tuning.STAGES):
            break
        found = _cool(reduced, plan, cooling, moves / tuning.STAGES, int(tuning.BATCH / size), run)
        score = reduced.score(found)
        fruitless = 0 if score < (faults, cost * (1 - tuning.WORTHWHILE)) else fruitless + moves
        if score < (faults, cost):
            plan, (faults, cost) = found, score
        effort, moves = effort - moves, moves * (1 + cooling % 2)  # a cool and a hot one of each
    return plan


def _temperatures(reduced: Reduced, cooling: int) -> list[float]:
    """One cooling's temperatures, scaled to what one person too many costs on a day."""
    days, rows = reduced.days, reduced.rows
    day = reduced.grid.minutes[reduced.open_cells].mean()
    prices = days.task_price * TOP_SKILL**2 + days.idle_price
    unit = np.median(prices[days.workload.any(axis=1)].tolist() or 0) * day**2
    unit = max(unit, rows.price[rows.kind == SQUARED].max(initial=1e-3))
    # Every other cooling starts hot enough to give up one wish for the sake of another. So does
    # each where days off come in blocks, as a block moves only by upsetting several days.
    wish = np.median(rows.price[rows.kind == PRICED].tolist() or 0)
    hot = 0.5 * max(unit, wish) if cooling % 2 or PATTERN in rows.kind else 0.1 * unit
    cool = 0.1 * min(hot, 0.25 * unit)
    return [
        *np.geomspace(hot, cool, tuning.STAGES - 10),
        *np.geomspace(cool, tuning.COLD * unit, 10),
    ]


def _cool(reduced: Reduced, plan: Flags, cooling: int, moves: float, batch: int, run: Run) -> Flags:
    """Cools by the count of moves, or by the clock if time is running out faster."""
    state = new_state(reduced.rows, reduced.free, plan, run.seed + (cooling << 32))
    split = reduced.splitter.split
    totals = new_totals(reduced.days, state, split)
    valid, began, seconds = not reduced.score(plan)[0], run.seconds, run.remaining
    for stage, temperature in enumerate(_temperatures(reduced, cooling)):
        run.report("Improving the plan", valid)
        for done in range(0, int(moves), batch):
            if run.should_stop(cooling * tuning.STAGES + stage):
                return totals.best
            if run.budget is None and run.seconds > began + seconds * (stage + 1) / tuning.STAGES:
                break
            now = min(batch, int(moves) - done)
            anneal(reduced.days, state, totals, split, reduced.open_cells, now, temperature)
    return totals.best
