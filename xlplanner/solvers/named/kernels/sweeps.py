"""Everyone's best line in turn, at prices that come from the rows."""

import numpy as np

from xlplanner.model.arrays import Floats, Ints
from xlplanner.solvers.jit import inner_kernel, kernel, lean_kernel
from xlplanner.solvers.named.kernels.best_line import best_line
from xlplanner.solvers.named.kernels.lines import add_to_rows
from xlplanner.solvers.named.kernels.shortlists import Shortlists, best_shortlisted
from xlplanner.solvers.named.kernels.state import OFF, ProblemData, Workspace
from xlplanner.solvers.records import Record
from xlplanner.solvers.rng import fraction

NEEDLESS = 2e-3  # so that, all else being equal, a day off wins


@inner_kernel
def _slope(row: Record, multiplier: float, stiffness: float, count: float) -> float:
    """The slope of a row's augmented Lagrangian: its multiplier if soft, its true cost if stiff."""
    above = multiplier + stiffness * (count - row.most)
    if above > 0:
        return min(above, row.over)
    under = row.under + row.uneven * max(row.least - count - 0.5, 0.0)
    return max(min(multiplier + stiffness * (count - row.least), 0.0), -under)


@inner_kernel
def _row_price(row: Record, multiplier: float, stiffness: float, count: int, more: int) -> float:
    """What adding `more` to a row's count costs, one by one."""
    price, sign = 0.0, 1 if more > 0 else -1
    for added in range(abs(more)):
        price += sign * _slope(row, multiplier, stiffness, count + sign * (added + 0.5))
    return price


@inner_kernel
def _take_out(
    data: ProblemData, space: Workspace, person: int, line: Ints, counts: Ints,
    multipliers: Floats, days: Ints, stiffness: float, noise: float,
) -> None:  # fmt: skip
    """Takes a person's days out of `counts`, and prices each duty that they could have instead."""
    for day in days:
        add_to_rows(data, person, day, line[day], -1, counts)
        for duty in range(space.prices.shape[1]):
            price = data.costs[person, day, duty]
            if price < np.inf and duty != OFF:
                price += NEEDLESS + noise * (fraction(space.rng) - 0.5)
                first = data.first_entry[person, day]
                for entry in range(first[duty], first[duty + 1]):
                    row, more = data.entries[entry, 0], data.entries[entry, 1] + 0
                    multiplier, count = multipliers[row], counts[row]
                    price += _row_price(data.rows[row], multiplier, stiffness, count, more)
            space.prices[day, duty] = price


@kernel
def sweep(
    data: ProblemData, space: Workspace, lines: Ints, counts: Ints, multipliers: Floats,
    people: Ints, days: Ints, effort: Record, stiffness: float, rate: float, noise: float,
) -> None:  # fmt: skip
    """Re-plans `days` for each of `people`, then moves those days' multipliers at `rate`.

    It updates `lines[person, day]`, and `counts` and `multipliers`, which are by row.
    """
    for person in people:
        _take_out(data, space, person, lines[person], counts, multipliers, days, stiffness, noise)
        best_line(data, space, person, lines[person], days, effort)
        for day in days:
            lines[person, day] = space.line[day]
            add_to_rows(data, person, day, lines[person, day], 1, counts)
    free = np.zeros(lines.shape[1], np.bool_)
    for day in days:
        free[day] = True
    for index in range(len(counts)):
        if free[data.rows[index].day]:
            slope = _slope(data.rows[index], multipliers[index], stiffness, counts[index] + 0.0)
            multipliers[index] += rate * (slope - multipliers[index])


@lean_kernel
def quick_sweep(
    data: ProblemData, space: Workspace, lines: Ints, counts: Ints, multipliers: Floats,
    people: Ints, days: Ints, shortlists: Shortlists, stiffness: float, rate: float, noise: float,
) -> None:  # fmt: skip
    """Like `sweep` on every day, with each person held to their shortlist."""
    for person in people:
        _take_out(data, space, person, lines[person], counts, multipliers, days, stiffness, noise)
        best_shortlisted(shortlists, person, space.prices, data.alike, lines[person])
        for day in days:
            add_to_rows(data, person, day, lines[person, day], 1, counts)
    for index in range(len(counts)):
        slope = _slope(data.rows[index], multipliers[index], stiffness, counts[index] + 0.0)
        multipliers[index] += rate * (slope - multipliers[index])


@kernel
def price_lines(
    data: ProblemData, space: Workspace, lines: Ints, duals: Floats,
    people: Ints, days: Ints, effort: Record, results: Floats,
) -> None:  # fmt: skip
    """For column generation: each person's best line at these prices of the rows, into `lines`.

    `results[person]` gets its cost at those prices, and a cost that no line of theirs can beat.
    """
    for person in people:
        for day in days:
            for duty in range(space.prices.shape[1]):
                price, first = data.costs[person, day, duty], data.first_entry[person, day]
                for entry in range(first[duty], first[duty + 1]):
                    price += data.entries[entry, 1] * duals[data.entries[entry, 0]]
                space.prices[day, duty] = price
        cost, bound = best_line(data, space, person, lines[person], days, effort)
        results[person, 0], results[person, 1] = cost, bound
        for day in days:
            lines[person, day] = space.line[day]
