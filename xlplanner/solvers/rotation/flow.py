"""A cycle as an integer flow through weekdays and the states of the rules.

A node is a weekday, a state of the sequences' automaton, and the week's sums so far. A closed walk
of the cycle's length keeps every such rule, and cover only asks how often each arc is used.
"""

import math
from collections import defaultdict
from typing import NamedTuple

import numpy as np

from xlplanner.constraints.primitives import Level, Price
from xlplanner.model.arrays import Floats
from xlplanner.model.rotation import WEEK
from xlplanner.solvers.mip import Found, Model, Programme, each
from xlplanner.solvers.named.kernels.state import ProblemData
from xlplanner.solvers.rotation.rows import Row, Rows
from xlplanner.solvers.run import Run

MOST_ARCS = 30_000  # with more, the week's sums are left to the repair
MOST_CUTS = 40  # rounds of them
DIVES = 8
SECONDS = 5.0  # for each solve, at worst
NODES = 500  # of branch and bound, once it has a solution
NEAR_ENOUGH = 1.0  # of the penalty, for each week of the cycle
UNJOINED = 30.0  # the price of leaving a piece's nodes out, in place of joining them
SHORT = 1000.0  # the least price of a shift short

Node = tuple[int, int, tuple[int, ...]]  # weekday, state and sums


class Arc(NamedTuple):
    """A duty on a weekday, which leads from one node to the next."""

    tail: Node
    head: Node
    duty: int
    cost: float
    short: float


class Flow:
    """The integer programme, with what its first solve has proved."""

    def __init__(self, data: ProblemData, rows: Rows, run: Run) -> None:
        self.rows, self.run, self.least_short = rows, run, 0.0
        self.random = np.random.default_rng(run.seed)
        weekly = [row for row in rows.all if row.is_weekly]
        arcs = _arcs(data, weekly, rows.weeks)
        self.arcs, tracked = (arcs, weekly) if arcs is not None else (_arcs(data, [], 1) or [], [])
        prices = (
            r.price.amount * r.amounts.max() for r in rows.all if r.price.level is Level.PRICED
        )
        self.short_price = SHORT + 10 * (max(prices, default=0) + data.short)
        self.model = Model()
        self.used = [
            self.model.variable(arc.cost + self.short_price * arc.short, rows.weeks)
            for arc in self.arcs
        ]
        self.shorts = [(used, arc.short) for arc, used in zip(self.arcs, self.used, strict=True)]
        balance, self.on = defaultdict(list), defaultdict(list)
        for arc, used in zip(self.arcs, self.used, strict=True):
            balance[arc.tail].append((used, 1))
            balance[arc.head].append((used, -1))
            self.on[arc.tail[0], arc.duty].append(used)
        for terms in balance.values():
            self.model.equal(terms, 0)
        self.model.equal(each(self._leaving_on(0, set(balance))), rows.weeks)
        for row in rows.all:
            if row.days.shape[1] == 1 and not any(row is other for other in tracked):
                self._add_average(row)

    def _leaving_on(self, weekday: int, nodes: set[Node]) -> list[object]:
        pairs = zip(self.arcs, self.used, strict=True)
        return [used for arc, used in pairs if arc.tail[0] == weekday and arc.tail in nodes]

    def _add_average(self, row: Row) -> None:
        """The row's mean over all its moves. Where there is only one, that is the row itself."""
        table = row.by_weekday / self.rows.weeks
        terms = [(u, table[spot]) for spot, used in self.on.items() if table[spot] for u in used]
        for sign, limit in (-1, row.least), (1, row.most):
            if abs(limit) == math.inf or (sign < 0 and limit <= 0):
                continue
            beyond = []
            if row.price.level is not Level.FIRM:
                is_short = row.price.level is Level.SHORT
                price = row.price.amount * (self.short_price if is_short else 1)
                beyond = [(self.model.variable(price, whole=False), -1.0)]
                self.shorts += [(beyond[0][0], row.price.amount)] * is_short
            if terms or beyond:
                self.model.at_most([*((u, sign * n) for u, n in terms), *beyond], sign * limit)

    def solve(self) -> list[Arc] | None:
        """The arcs of a connected flow, each as often as it is used; None if none was found."""
        for cuts in range(MOST_CUTS if self.arcs else 0):
            values, _, proved = self._near_the_best(NEAR_ENOUGH * self.rows.weeks * 1.5**cuts)
            if values is None:
                return None
            short = sum(values[used.index] * amount for used, amount in self.shorts)
            if proved and not cuts:
                self.least_short = round(float(short), 6)
            times = [int(values[used.index]) for used in self.used]
            chosen = [
                arc for arc, count in zip(self.arcs, times, strict=True) for _ in range(count)
            ]
            if len(pieces := _pieces(chosen)) == 1:
                return chosen
            for nodes in pieces:
                self._join(nodes)
        return None

    def _near_the_best(self, gap: float) -> Found:
        """A whole flow within `gap` of the best. A dive mostly finds one, and far sooner."""
        programme = Programme(self.model, self.run)
        programme.highs.setOptionValue("presolve", "off")
        if (relaxed := programme.relax(SECONDS)) is None:
            return Found(None, math.inf, False)
        bound = float(relaxed @ programme.costs)
        for _ in range(DIVES):
            values = programme.rounded(relaxed, self.random)
            if not programme.fractions(values).any() and values @ programme.costs <= bound + gap:
                return Found(programme.exact(values), bound, True)
        return programme.search(None, SECONDS, NODES, gap)

    def _join(self, nodes: set[Node]) -> None:
        """Cuts off the flows in which these nodes form a piece by themselves."""
        pairs = zip(self.arcs, self.used, strict=True)
        out = [used for arc, used in pairs if arc.tail in nodes and arc.head not in nodes]
        self.model.at_most([*each(self._leaving_on(0, nodes)), *each(out, -self.rows.weeks)], 0)
        # That cut is met by fractions. Asking for a way out, at a price, saves the branching.
        self.model.at_most(each([*out, self.model.variable(UNJOINED, whole=False)], -1), -1)


def _arcs(data: ProblemData, weekly: list[Row], weeks: int) -> list[Arc] | None:
    """The arcs that lie on a closed walk; None if there are too many."""
    tables = {row.by_weekday.tobytes(): row.by_weekday for row in weekly}
    amounts = np.array(list(tables.values())).reshape(len(tables), WEEK, data.costs.shape[2])
    limits = [(list(tables).index(row.by_weekday.tobytes()), row) for row in weekly]
    most = [
        min((r.most for n, r in limits if n == at and _is_firm(r.price)), default=math.inf)
        for at in range(len(tables))
    ]
    costs: Floats = data.costs[0, :WEEK] - data.short * data.unmet[0, :WEEK]
    none = (0,) * len(tables)
    first: Node = 0, int(data.people["start"][0]), none
    nodes, seen, arcs = [first], {first}, []
    for tail in nodes:
        day, state, sums = tail
        table = data.table[0, day]
        for duty in np.flatnonzero(
            np.isfinite(costs[day] + data.step_costs[table, state])
        ).tolist():
            after = tuple((amounts[:, day, duty] + sums).tolist())
            if any(total > limit for total, limit in zip(after, most, strict=True)):
                continue
            short = float(data.step_short[table, state, duty])
            cost = (
                float(costs[day, duty] + data.step_costs[table, state, duty]) - data.short * short
            )
            levels = [0.0, short + float(data.unmet[0, day, duty]), cost]
            for at, row in limits if day == WEEK - 1 else ():
                missed = max(row.least - after[at], after[at] - row.most, 0)
                levels[row.price.level] += row.price.amount / weeks * missed
            head = (
                (day + 1) % WEEK,
                int(data.following[table, state, duty]),
                none if day == WEEK - 1 else after,
            )
            arcs.append(Arc(tail, head, duty, levels[Level.PRICED], levels[Level.SHORT]))
            if head not in seen:
                seen.add(head)
                nodes.append(head)
        if len(arcs) > MOST_ARCS:
            return None
    return _on_closed_walks(arcs)


def _is_firm(price: Price) -> bool:
    return price.level is Level.FIRM


def _on_closed_walks(arcs: list[Arc]) -> list[Arc]:
    """Without the arcs into a dead end, or out of a node that nothing reaches."""
    while True:
        tails, heads = {arc.tail for arc in arcs}, {arc.head for arc in arcs}
        kept = [arc for arc in arcs if arc.tail in heads and arc.head in tails]
        if len(kept) == len(arcs):
            return kept
        arcs = kept


def _pieces(arcs: list[Arc]) -> list[set[Node]]:
    """The sets of nodes that these arcs join."""
    piece_of: dict[Node, set[Node]] = {}
    for arc in arcs:
        joined = piece_of.get(arc.tail, {arc.tail}) | piece_of.get(arc.head, {arc.head})
        piece_of |= dict.fromkeys(joined, joined)
    return list({id(piece): piece for piece in piece_of.values()}.values())
