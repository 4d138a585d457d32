"""Everyone's best line in turn, at prices that come from the rows."""

import numpy as np

from xlplanner.solvers.compiled import inner_kernel, kernel
from xlplanner.solvers.named.kernels.best_line import best_line
from xlplanner.solvers.named.kernels.lines import add_to_rows
from xlplanner.solvers.named.kernels.state import OFF, Desk, Ward
from xlplanner.solvers.records import Array, Record

NEEDLESS = 2e-3  # so that, all else being equal, a day off wins
LCG_FACTOR, LCG_STEP = np.uint64(6364136223846793005), np.uint64(1442695040888963407)


@inner_kernel
def _slope(row: Record, multiplier: float, stiffness: float, count: float) -> float:
    """Of the row's augmented Lagrangian: its multiplier when soft, its true cost when stiff."""
    above = multiplier + stiffness * (count - row.most)
    if above > 0:
        return min(above, row.over)
    return max(min(multiplier + stiffness * (count - row.least), 0.0), -row.under)


@inner_kernel
def _jitter(desk: Desk) -> float:
    desk.random[0] = desk.random[0] * LCG_FACTOR + LCG_STEP
    return (desk.random[0] >> np.uint64(40)) / 2.0**24


@kernel
def sweep(
    ward: Ward, desk: Desk, lines: Array, counts: Array, multipliers: Array,
    people: Array, days: Array, effort: Record, stiffness: float, rate: float, noise: float,
) -> None:  # fmt: skip
    """Re-plans `days` for each of `people`, then moves those days' multipliers at `rate`."""
    for person in people:
        for day in days:
            add_to_rows(ward, person, day, lines[person, day], -1, counts)
            for duty in range(desk.prices.shape[1]):
                price = ward.costs[person, day, duty]
                if price < np.inf and duty != OFF:
                    price += NEEDLESS + noise * (_jitter(desk) - 0.5)
                    first = ward.first_entry[person, day]
                    for entry in range(first[duty], first[duty + 1]):
                        row, sign = ward.entries[entry, 0], ward.entries[entry, 1]
                        price += sign * _slope(
                            ward.rows[row], multipliers[row], stiffness, counts[row] + sign / 2
                        )
                desk.prices[day, duty] = price
        best_line(ward, desk, person, lines[person], days, effort)
        for day in days:
            lines[person, day] = desk.line[day]
            add_to_rows(ward, person, day, lines[person, day], 1, counts)
    free = np.zeros(lines.shape[1], np.bool_)
    for day in days:
        free[day] = True
    for index in range(len(counts)):
        if free[ward.rows[index].day]:
            slope = _slope(ward.rows[index], multipliers[index], stiffness, counts[index] + 0.0)
            multipliers[index] += rate * (slope - multipliers[index])


@kernel
def price_lines(
    ward: Ward, desk: Desk, lines: Array, duals: Array,
    people: Array, days: Array, effort: Record, results: Array,
) -> None:  # fmt: skip
    """For column generation: each person's best line at these prices of the rows, into `lines`.

    `results[person]` gets its cost at those prices, and a cost that no line of theirs can beat.
    """
    for person in people:
        for day in days:
            for duty in range(desk.prices.shape[1]):
                price, first = ward.costs[person, day, duty], ward.first_entry[person, day]
                for entry in range(first[duty], first[duty + 1]):
                    price += ward.entries[entry, 1] * duals[ward.entries[entry, 0]]
                desk.prices[day, duty] = price
        cost, bound = best_line(ward, desk, person, lines[person], days, effort)
        results[person, 0], results[person, 1] = cost, bound
        for day in days:
            lines[person, day] = desk.line[day]
