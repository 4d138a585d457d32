"""Column generation: a linear programme over whole lines, for a bound and for dives to a roster.

The master chooses a mix of lines for each person, to meet the rows at the least cost. The prices
that it puts on the rows go to `best_line`, which finds the lines worth adding.
"""

from collections.abc import Iterator

import highspy
import numpy as np

from xlplanner.model.arrays import Flags, Floats, Ints
from xlplanner.solvers.named import tuning
from xlplanner.solvers.named.kernels.lines import line_cost
from xlplanner.solvers.named.kernels.state import ProblemData, new_workspace
from xlplanner.solvers.named.kernels.sweeps import price_lines
from xlplanner.solvers.named.search import effort
from xlplanner.solvers.threads import use_one_thread


class Stalled(Exception):
    """The linear programme ran into numerical trouble."""


class Master:
    """The restricted master problem: the lines found so far, and the best mix of them."""

    def __init__(self, data: ProblemData, seed: np.random.SeedSequence) -> None:
        self.free = data.costs
        self.data = data._replace(costs=data.costs.copy(), counters=data.counters.copy())
        self.space = new_workspace(data, seed)
        self.people, self.days, self.duties = data.costs.shape
        self.owners, self.lines = np.zeros(0, np.int64), np.zeros((0, self.days), np.int64)
        self.known: set[tuple[int, bytes]] = set()
        self.value, self.bound = np.inf, -np.inf
        self.duals, self.mix = np.zeros(len(data.rows)), np.zeros(0)
        self.reduced, self.person_duals = np.zeros(0), np.zeros(0)
        self.starts = np.zeros((self.people, self.days), np.int64)  # for each, an allowed line

        rows = data.rows
        self.lp = highspy.Highs()
        self.lp.silent()
        use_one_thread(self.lp)
        self.lp.setOptionValue("presolve", "off")
        self.lp.setOptionValue("simplex_strategy", 4)  # primal: new columns leave it feasible
        self.lp.setOptionValue("simplex_iteration_limit", 2000)  # at a time, so that Stop is heard
        ones, none = np.ones(self.people), np.zeros(0, np.int32)
        lower, upper = np.append(rows["least"], ones), np.append(rows["most"], ones)
        self.lp.addRows(len(lower), lower, upper, 0, none, none, np.zeros(0))
        each = np.arange(len(rows), dtype=np.int32)
        for prices, sign in (rows["under"], 1.0), (rows["over"], -1.0):
            self._add_columns(prices.copy(), each, each, np.full(len(rows), sign))
        self.slacks = 2 * len(rows)

    def _add_columns(self, costs: Floats, starts: Ints, rows: Ints, values: Floats) -> None:
        least, most = np.zeros(len(costs)), np.full(len(costs), np.inf)
        self.lp.addCols(len(costs), costs, least, most, len(rows), starts, rows, values)

    def add(self, people: Ints, lines: Ints) -> int:
        """Adds `lines[person]` for each of these people, and returns how many were new."""
        new = [p for p in people.tolist() if (p, lines[p].tobytes()) not in self.known]
        if not new:
            return 0
        self.known.update((person, lines[person].tobytes()) for person in new)
        people, lines = np.array(new), lines[new]
        costs = _line_costs(self.data._replace(costs=self.free), people, lines)
        self._add_columns(costs, *self._as_columns(people, lines))
        self.owners, self.lines = np.append(self.owners, new), np.vstack([self.lines, lines])
        return len(new)

    def _entries(self, people: Ints, lines: Ints) -> tuple[Ints, Ints]:
        """By [line, day]: where its duty's part of ProblemData.entries begins and ends."""
        at, first_entry = (people[:, None], np.arange(self.days)), self.data.first_entry
        return first_entry[*at, lines], first_entry[*at, lines + 1]

    def _as_columns(self, people: Ints, lines: Ints) -> tuple[Ints, Ints, Floats]:
        """HiGHS' starts, rows and values. Each column ends with a 1 in its person's own row."""
        first, last = self._entries(people, lines)
        entries = self.data.entries[_ranges(first.ravel(), last.ravel())]
        columns, height = np.arange(len(people)), len(self.data.rows) + self.people
        column = np.append(columns.repeat((last - first).sum(axis=1)), columns)
        row = np.append(entries[:, 0], len(self.data.rows) + people)
        # A line can enter one row on two days, and HiGHS takes each place only once.
        places, which = np.unique(column * height + row, return_inverse=True)
        values = np.bincount(which, np.append(entries[:, 1], np.ones(len(people))))
        starts = np.searchsorted(places, columns * height)
        return starts.astype(np.int32), (places % height).astype(np.int32), values.astype(float)

    def restrict(self, allowed: Flags, lines: Ints | None = None) -> None:
        """Allows only `allowed[person, day, duty]`. Everyone needs a new or known line in it."""
        self.data.costs[:] = np.where(allowed, self.free, np.inf)
        if lines is not None:
            self.add(np.arange(self.people), lines)
        usable = np.all(allowed[self.owners[:, None], np.arange(self.days), self.lines], axis=1)
        columns = self.slacks + np.arange(len(usable), dtype=np.int32)
        least, most = np.zeros(len(usable)), np.where(usable, np.inf, 0)
        self.lp.changeColsBounds(len(usable), columns, least, most)
        self.starts[self.owners[usable]] = self.lines[usable]

    def forget(self) -> None:
        """Drops the least promising half of the lines, if there are many: they slow every solve."""
        if len(self.reduced) > 6 * (self.people + len(self.data.rows)):
            stale = np.flatnonzero(self.reduced > max(np.median(self.reduced), tuning.WORTHWHILE))
            self.lp.deleteCols(len(stale), (self.slacks + stale).astype(np.int32))
            self.known -= {(int(self.owners[i]), self.lines[i].tobytes()) for i in stale}
            self.owners, self.lines = np.delete(self.owners, stale), np.delete(self.lines, stale, 0)
            self.mix, self.reduced = np.delete(self.mix, stale), np.delete(self.reduced, stale)

    def _solve(self) -> Iterator[None]:
        self.lp.run()
        while self.lp.getModelStatus() == highspy.HighsModelStatus.kIterationLimit:
            yield
            self.lp.run()
        if self.lp.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            raise Stalled
        solution, rows = self.lp.getSolution(), self.data.rows
        self.value = self.lp.getObjectiveValue()
        self.mix = np.array(solution.col_value)[self.slacks :]
        self.reduced = np.array(solution.col_dual)[self.slacks :]
        duals = np.array(solution.row_dual)
        self.duals, self.person_duals = -duals[: len(rows)], duals[len(rows) :]

    def _price(self, duals: Floats, exact: bool) -> tuple[Ints, float]:
        """Everyone's best line at these prices, and the Lagrangian bound that they prove."""
        rows, lines, results = self.data.rows, self.starts.copy(), np.zeros((self.people, 2))
        duals = np.clip(duals, -rows["under"], np.where(rows["most"] < np.inf, rows["over"], 0))
        levels, beam = tuning.EXACT if exact else tuning.QUICK
        plan = effort(levels, self.duties, beam)
        people, days = np.arange(self.people, dtype=np.int64), np.arange(self.days, dtype=np.int64)
        price_lines(self.data, self.space, lines, duals, people, days, plan, results)
        due = duals @ np.where(duals > 0, rows["most"], rows["least"])
        return lines, float(results.min(axis=1).sum() - due)

    def bound_at(self, duals: Floats, lines: Ints) -> float:
        """The bound that any prices of the rows prove, given an allowed line for each person."""
        self.starts[:] = lines
        return self._price(duals, exact=True)[1]

    def _savings(self, lines: Ints) -> Floats:
        """What each person's line would save, at the programme's own prices."""
        data, people = self.data, np.arange(self.people)
        paid = np.append(0, np.cumsum(self.duals[data.entries[:, 0]] * data.entries[:, 1]))
        first, last = self._entries(people, lines)
        to_rows = (paid[last] - paid[first]).sum(axis=1)
        return np.asarray(self.person_duals - _line_costs(data, people, lines) - to_rows)

    def generate(
        self, centre: Floats, gap: float, hopeless: float = np.inf, exact: bool = False
    ) -> Iterator[None]:
        """Adds lines until `value` is within `gap` of `bound`, or `bound` reaches `hopeless`.

        `centre` is a guess at the rows' prices, and is improved in place.
        """
        self.bound = -np.inf
        attempts = [(tuning.SMOOTHING, False), (0.0, False)] + ([(0.0, True)] if exact else [])
        while True:
            yield from self._solve()
            if self.value - self.bound <= gap:
                return
            for smoothing, exactly in attempts:  # until one finds a line worth adding
                duals = smoothing * centre + (1 - smoothing) * self.duals
                lines, bound = self._price(duals, exactly)
                if bound > self.bound:
                    self.bound, centre[:] = bound, duals
                yield
                if self.bound >= hopeless or self.value - self.bound <= gap:
                    return
                if self.add(np.flatnonzero(self._savings(lines) > tuning.WORTHWHILE), lines):
                    break
            else:
                return
            if exact:
                self.forget()

    def shares(self) -> Floats:
        """[person, day, duty]: how much of the mix has that duty."""
        shares, used = np.zeros(self.free.shape), np.flatnonzero(self.mix > 1e-6)
        at = self.owners[used, None], np.arange(self.days), self.lines[used]
        np.add.at(shares, at, self.mix[used, None])
        return shares


def _line_costs(data: ProblemData, people: Ints, lines: Ints) -> Floats:
    states = np.zeros(lines.shape[1] + 1, np.int64)
    pairs = zip(people.tolist(), lines, strict=True)
    return np.array([line_cost(data, person, line, states)[0] for person, line in pairs])


def _ranges(first: Ints, last: Ints) -> Ints:
    """Every range(first, last), end to end."""
    sizes = last - first
    return np.asarray(np.repeat(first - (sizes.cumsum() - sizes), sizes) + np.arange(sizes.sum()))
