"""The primitives, written as rows over the grid's cells."""

from math import inf

from xlplanner.constraints.primitives import (
    SHIFT_MINUTES,
    DayCost,
    Level,
    Measure,
    Price,
    Sequence,
    WindowSum,
)
from xlplanner.model import Request
from xlplanner.solvers.choices import occurrences
from xlplanner.solvers.days_off.grid import Grid, counted_weekends
from xlplanner.solvers.days_off.rows import (
    BROKEN,
    FIXED_DAY_MISSED,
    MAXIMUM,
    MINIMUM,
    PATTERN,
    PRICED,
    SQUARED,
    RowList,
    Rows,
    ones,
)
from xlplanner.solvers.pairs import pair_rows


def all_rows(grid: Grid) -> Rows:
    """The rows of every primitive. Costs that depend on the split of the work are not rows."""
    rows = RowList()
    for index, person in enumerate(grid.constraints.people):
        for total in person.of(WindowSum):  # Summanen's equations 4 to 25
            _add_sum(grid, index, total, rows)
        _tie_weekends(grid, index, rows)
        for sequence in person.of(Sequence):  # and 26 to 32
            _add_sequence(grid, index, sequence, rows)
        _add_day_costs(grid, index, rows)
        _add_days_short(grid, index, rows)
    for cell in grid.fixed:
        rows.add(MINIMUM, FIXED_DAY_MISSED, ones([cell]), low=1)
    for rule, terms, most in pair_rows(grid.constraints, lambda at, d: grid.choices[at].days[d]):
        cells = [(grid.line(term.person)[term.day], term.factor) for term in terms]
        rows.add(*_priced(rule.price, any(term.factor < 0 for term in terms)), cells, high=most)
    return rows.finish()


def _priced(price: Price, a_day_off_can_break: bool = False) -> tuple[int, float]:
    """A row's kind and price. Shortfalls are counted in minutes."""
    if price.level is Level.FIRM:
        return PATTERN if a_day_off_can_break else MAXIMUM, BROKEN * price.amount
    if price.level is Level.SHORT:
        return MINIMUM, round(SHIFT_MINUTES * price.amount, 6)
    return PRICED, price.amount


def _add_sum(grid: Grid, person: int, total: WindowSum, rows: RowList) -> None:
    if total.measure is Measure.WEEKENDS:
        weekends = counted_weekends(total, grid.problem.calendar)
        terms = [(grid.weekends[person][days], times) for days, times in weekends]
    else:
        amounts, line = grid.choices[person].amounts(total)[:, 1].tolist(), grid.line(person)
        terms = [(line[day], amounts[day]) for day in total.days]
    if total.squared:
        rows.add(SQUARED, total.price.amount, terms, total.least, total.most)
    else:
        rows.add(*_priced(total.price), terms, total.least or -inf, total.most)


def _tie_weekends(grid: Grid, person: int, rows: RowList) -> None:
    """Work turns a weekend's cell on. Nothing else may, unless only firm maximums count it."""
    exact = {
        days
        for total in grid.constraints.people[person].of(WindowSum)
        if total.price.level is not Level.FIRM
        for days, _ in counted_weekends(total, grid.problem.calendar)
    }
    for days, weekend in grid.weekends[person].items():
        cells = grid.cells(person, days)
        for cell in cells:
            rows.add(MAXIMUM, BROKEN, [(cell, 1), (weekend, -1)], high=0)
        if days in exact:
            rows.add(PATTERN, BROKEN, [(weekend, 1), *((cell, -1) for cell in cells)], high=0)


def _add_sequence(grid: Grid, person: int, sequence: Sequence, rows: RowList) -> None:
    line, own = grid.line(person), grid.constraints.people[person]
    matches = {kind: grid.choices[person].matching(kind).tolist() for kind in sequence.steps}
    kind, price = _priced(sequence.price, any(off for m in matches.values() for off, _ in m))
    for steps in occurrences(sequence, grid.problem, own):
        found = [(line[day], *matches[step][day]) for day, step in steps]
        if all(off or on for _, off, on in found):
            terms = [(cell, 1 if on else -1) for cell, off, on in found if off != on]
            rows.add(kind, price, terms, high=sum(factor > 0 for _, factor in terms) - 1)


def _add_day_costs(grid: Grid, person: int, rows: RowList) -> None:
    problem, name = grid.problem, grid.constraints.people[person].name
    costs, change = grid.costs[person][Level.PRICED].tolist(), problem.weights.roster_changes
    for cell, (off, on) in zip(grid.line(person), costs, strict=True):
        if problem.published is not None:
            shift = problem.published.on(name, cell % grid.days)
            off += change * bool(shift)
            on += change * (not shift or problem.paid_minutes(shift) != grid.minutes[cell])
        rows.add(PRICED, off, ones([cell]), low=1)
        rows.add(PRICED, on, ones([cell]), high=0)


def _add_days_short(grid: Grid, person: int, rows: RowList) -> None:
    """The days that are a shortfall, but for Work requests, which are the grid's fixed days."""
    for cost in grid.constraints.people[person].of(DayCost):
        if cost.price.level is Level.SHORT and not isinstance(cost.source.origin, Request):
            matches, line = grid.choices[person].matching(cost.kind), grid.line(person)
            for day in cost.days:
                off, on = matches[day]
                if off != on:
                    rows.add(
                        *_priced(cost.price), ones([line[day]]), *((1, inf) if off else (-inf, 0))
                    )
