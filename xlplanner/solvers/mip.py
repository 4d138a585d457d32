"""Linear and integer programmes: built with PuLP, solved by HiGHS within a run's time and Stop."""

import math
import time
from collections.abc import Iterable
from itertools import count
from typing import Any, NamedTuple

import highspy
import numpy as np
import pulp

from xlplanner.model.arrays import Floats, Ints
from xlplanner.solvers.run import Run
from xlplanner.solvers.threads import use_one_thread

Values = Floats  # one for each variable, or each row
Variable = Any  # pulp.LpVariable, which has no types
Terms = Iterable[tuple[Variable, float]]
TOLERANCE = 1e-5  # a value this near to a whole number counts as whole
DUAL, PRIMAL = 1, 4  # HiGHS' simplex strategies
ASK_EVERY = 0.05  # seconds between questions to Run, since a caller's Stop may be slow


class Model:
    """A minimisation over variables that are never negative."""

    def __init__(self) -> None:
        self.lp = pulp.LpProblem()
        self.lp.setObjective(pulp.LpAffineExpression())
        self._numbers = count()

    def variable(
        self, cost: float = 0.0, most: float | None = None, whole: bool = True, name: str = ""
    ) -> Variable:
        """Adds a variable from 0 to `most`, an integer if `whole`, with `cost` in the objective.

        A name lets a later model start from this one's basis.
        """
        kind = pulp.LpInteger if whole else pulp.LpContinuous
        variable = self.lp.add_variable(name or f"v{next(self._numbers)}", 0, most, kind)
        self.lp.objective[variable] = cost
        return variable

    def price(self, variable: Variable, cost: float) -> None:
        """Sets a variable's cost in the objective."""
        self.lp.objective[variable] = cost

    def forget_prices(self) -> list[tuple[Variable, float]]:
        """Empties the objective, and returns what it was."""
        terms = list(self.lp.objective.items())
        self.lp.objective.update(each(self.lp.objective, 0))
        return terms

    def at_most(self, terms: Terms, limit: float, name: str | None = None) -> Any:
        """Adds and returns the constraint that the terms sum to at most `limit`."""
        return self._add(terms, pulp.LpConstraintLE, limit, name)

    def equal(self, terms: Terms, value: float, name: str | None = None) -> Any:
        """Adds and returns the constraint that the terms sum to `value`."""
        return self._add(terms, pulp.LpConstraintEQ, value, name)

    def _add(self, terms: Terms, sense: int, value: float, name: str | None) -> Any:
        total = pulp.LpAffineExpression()
        for variable, factor in terms:
            total.addterm(variable, factor)
        constraint = pulp.LpConstraint(total, sense, name, value)
        self.lp.addConstraint(constraint)
        return constraint


def each(variables: Iterable[Variable], factor: float = 1) -> list[tuple[Variable, float]]:
    """The terms that give every variable the same factor."""
    return [(variable, factor) for variable in variables]


class Found(NamedTuple):
    """The outcome of a search: its best solution if any, a lower bound, and if it is optimal."""

    values: Values | None  # by each variable's `index`
    bound: float
    proved: bool


class Programme:
    """A finished `Model` loaded into HiGHS, where each solve starts from the last one's basis."""

    def __init__(self, model: Model, run: Run) -> None:
        solver = pulp.HiGHS(mip=False, msg=False, gapRel=0.0, random_seed=run.seed % 2**31)
        solver.createAndConfigureSolver(model.lp)
        solver.buildSolverModel(model.lp)
        self.highs = model.lp.solverModel
        self.run = run
        variables = model.lp.variables()
        self._columns = [variable.name for variable in variables]
        self._rows = [constraint.name for constraint in model.lp.constraints()]
        self._all = np.arange(len(variables), dtype=np.int32)
        self.whole = np.array([variable.cat == pulp.LpInteger for variable in variables])
        self.most = np.array([math.inf if v.upBound is None else v.upBound for v in variables])
        self.costs = np.array([model.lp.objective.get(v, 0.0) for v in variables], float)
        self._runner = _Runner(self.highs, run)

    def continue_from(self, earlier: "Programme") -> None:
        """Takes over the basis of a model that had some of this one's named rows and columns."""
        old, basis = earlier.highs.getBasis(), highspy.HighsBasis()
        status = highspy.HighsBasisStatus
        columns = dict(zip(earlier._columns, old.col_status, strict=True))
        rows = dict(zip(earlier._rows, old.row_status, strict=True))
        basis.col_status = [columns.get(name, status.kLower) for name in self._columns]
        basis.row_status = [rows.get(name, status.kBasic) for name in self._rows]
        self.highs.setBasis(basis)

    def reprice(self, costs: Values) -> None:
        """Replaces the cost of every variable, for later solves."""
        self.highs.changeColsCost(len(self._all), self._all, costs)

    def relax(self, seconds: float = math.inf) -> Values | None:
        """The optimum of the LP relaxation, or None if there is none or the time ran out."""
        if self.run.should_stop() or not self._runner.solve_lp(seconds):
            return None
        return np.array(self.highs.getSolution().col_value)

    def rounded(self, values: Values, random: np.random.Generator | None = None) -> Values:
        """Dives from a relaxed solution to an integer one, rounding up a few variables at a time.

        If a relaxation fails on the way, returns the last solution, which has fractions. With
        `random`, each dive takes another way, and leaves the variables free again.
        """
        least = np.zeros(len(values))
        while (fractions := self.fractions(values)).any():
            fractions *= random.uniform(0.5, 1, len(values)) if random else 1
            nearest = np.argsort(-fractions, kind="stable")[: 1 + np.count_nonzero(fractions) // 40]
            least[nearest] = np.ceil(values[nearest])
            self.highs.changeColsBounds(len(self._all), self._all, least, self.most)
            if (better := self.relax()) is None:
                break
            values = better
        if random:
            self.highs.changeColsBounds(len(self._all), self._all, 0 * least, self.most)
        return values

    def duals(self, constraints: Iterable[Any]) -> Values:
        """The dual value of each constraint in the last relaxation."""
        return np.array(self.highs.getSolution().row_dual)[[row.index for row in constraints]]

    def search(self, start: Values | None, seconds: float, nodes: int, gap: float = 1e-6) -> Found:
        """Branch and bound, for up to `seconds` and `nodes`, or until within `gap` of the bound.

        `start` is a solution to begin from. HiGHS fills in any NaN in it.
        """
        highs = self.highs
        highs.changeColsIntegrality(len(self._all), self._all, self.whole.astype(np.uint8))
        highs.clearSolver()
        highs.setOptionValue("mip_max_nodes", nodes)
        highs.setOptionValue("mip_abs_gap", gap)
        if start is not None:
            known = self._all[~np.isnan(start)]
            highs.setSolution(len(known), known, start[known])
        proved = self._runner.solve_mip(seconds)
        info, values = highs.getInfo(), None
        if info.primal_solution_status == highspy.kSolutionStatusFeasible:
            values = self.exact(np.array(highs.getSolution().col_value))
        bound = info.mip_dual_bound if info.valid else -math.inf
        highs.changeColsIntegrality(len(self._all), self._all, np.zeros(len(self._all), np.uint8))
        return Found(values, bound, proved)

    def exact(self, values: Values) -> Values:
        """The values, with those of integer variables rounded to the nearest whole number."""
        return np.where(self.whole, values.round(), values)

    def fractions(self, values: Values) -> Values:
        """The fractional part of each integer variable, and 0 for the others."""
        above: Values = (values - np.floor(values + TOLERANCE)) * self.whole
        above[above < TOLERANCE] = 0
        return above


class _Runner:
    """Runs a HiGHS model on one thread, until it is solved, its time is up or the run stops."""

    def __init__(self, highs: Any, run: Run) -> None:
        self.highs = highs
        self.run = run
        self._interrupt = _Interrupt(run)
        use_one_thread(highs)
        highs.cbMipInterrupt.subscribe(self._interrupt)
        highs.cbSimplexInterrupt.subscribe(self._interrupt)

    def solve_lp(self, seconds: float = math.inf) -> bool:
        """Whether the linear programme was solved to optimality in the time."""
        # HiGHS times an LP from the model's first solve, but a MIP from its own start.
        return self._solve(seconds, already=self.highs.getRunTime())

    def solve_mip(self, seconds: float) -> bool:
        """Whether the integer programme was solved to within its gap in the time."""
        return self._solve(seconds, already=0.0)

    def _solve(self, seconds: float, already: float) -> bool:
        # With a work budget the clock decides nothing, so that the run repeats exactly.
        limit = max(min(seconds if self.run.budget is None else math.inf, self.run.remaining), 1e-3)
        self.highs.setOptionValue("time_limit", already + limit)
        # HiGHS spends its limit once to complete a partial start, and again on the search.
        self._interrupt.allow(limit)
        self.highs.run()
        return bool(self.highs.getModelStatus() == highspy.HighsModelStatus.kOptimal)


class _Interrupt:
    """The callback that ends a solve at its deadline, or when the run stops."""

    def __init__(self, run: Run) -> None:
        self.run = run
        self.allow(math.inf)

    def allow(self, seconds: float) -> None:
        """Sets the deadline of the next solve."""
        now = time.monotonic()
        self.deadline = now + seconds
        self.next_question = now + ASK_EVERY

    def __call__(self, event: Any) -> None:
        now = time.monotonic()
        if now >= self.next_question:
            self.next_question = now + ASK_EVERY
            if self.run.should_stop():
                self.deadline = now
        event.interrupt(now >= self.deadline)  # False too, or the last solve's True would stay


class Columns:
    """A set-covering LP for column generation. It grows in place, which a PuLP model cannot do.

    Each row must reach its `need`, or pay `shortage` for each unit that is missing.
    """

    def __init__(self, need: Ints, shortage: float, run: Run) -> None:
        self.run = run
        self.highs = highspy.Highs()
        self.highs.silent()
        self._runner = _Runner(self.highs, run)
        self.highs.setOptionValue("presolve", "off")
        self._rows = np.arange(len(need), dtype=np.int32)
        self._no_limit = np.full(len(need), math.inf)
        self.highs.addRows(len(need), need, self._no_limit, 0, [], [], [])
        self.add(np.full(len(need), shortage), self._rows[:, None])

    def add(self, costs: Values, rows: Ints) -> None:
        """Adds a column for each cost. `rows` holds the rows that each covers, padded with -1."""
        sizes, entries = (rows >= 0).sum(axis=1), rows[rows >= 0]
        least, most = np.zeros(len(costs)), np.full(len(costs), math.inf)
        starts, ones = np.cumsum(sizes) - sizes, np.ones(len(entries))
        self.highs.addCols(len(costs), costs, least, most, len(entries), starts, entries, ones)
        self.highs.setOptionValue("simplex_strategy", PRIMAL)

    def change(self, need: Ints, costs: Values) -> None:
        """Replaces the rows' needs and the added columns' costs."""
        self.highs.changeColsCost(len(costs), len(need) + np.arange(len(costs)), costs)
        self.highs.changeRowsBounds(len(need), self._rows, need, self._no_limit)
        self.highs.setOptionValue("simplex_strategy", DUAL)

    def at_least(self, columns: Ints, least: Values) -> None:
        """Sets lower bounds on some of the added columns."""
        most = np.full(len(columns), math.inf)
        self.highs.changeColsBounds(len(columns), columns + len(self._rows), least, most)
        self.highs.setOptionValue("simplex_strategy", DUAL)

    def solve(self) -> Values | None:
        """The added columns' optimal values, or None once the run is over."""
        if self.run.should_stop() or not self._runner.solve_lp():
            return None
        return np.array(self.highs.getSolution().col_value[len(self._rows) :])

    def prices(self) -> Values:
        """The dual value of each row in the last solve."""
        return np.array(self.highs.getSolution().row_dual, float).clip(0)
