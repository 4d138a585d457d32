"""Presence and Accompanied, as layers that count a group's people on a shift, slot by slot."""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from xlplanner.constraints.day_options import DayOptions
from xlplanner.constraints.primitives import (
    SHIFT_MINUTES,
    Accompanied,
    Constraints,
    Level,
    Presence,
)
from xlplanner.model import Shift
from xlplanner.model.arrays import Flags, Ints, Records
from xlplanner.solvers.flexible.kernels.state import FIRM, ROLE, SPELL, WHOLE
from xlplanner.solvers.flexible.people import People
from xlplanner.solvers.shift_grid import ShiftGrid, slots_for

NO_LIMIT = 10**9
Role = tuple[int, bool, int, int, bool]  # a ROLE record


class Layers:
    """Builds the fields of State with the same names, and gives `people` their roles.

    History's shifts and pinned ones may be off the grid, so they are counted here, and a slot is
    cut into spells wherever one of them, or a window, starts or ends.
    """

    def __init__(self, constraints: Constraints, grid: ShiftGrid, people: People) -> None:
        self.problem = problem = constraints.problem
        self.grid, self.minutes = grid, problem.calendar.slots * grid.interval
        self._settled: dict[str, list[Shift]] = defaultdict(list)
        for shift in (*problem.history.shifts, *problem.pinned_roster.shifts):
            if shift.span and shift.span[1] > 0:
                self._settled[shift.person].append(shift)
        self._roles: list[list[Role]] = [[] for _ in constraints.people]
        self._spells: list[Records] = []
        self._firsts: list[Ints] = []
        groups = defaultdict(list)
        for row in constraints.of(Presence):
            groups[row.people].append(row)
        for group, rows in groups.items():
            self._add_presence(group, rows)
        for rule in constraints.of(Accompanied):
            self._add_company(rule, people.bit(rule.kind), people.day_set(rule.days))

        self.spells = np.concatenate([np.zeros(0, SPELL), *self._spells], dtype=SPELL)
        self.layers = np.array(self._firsts, np.int64).reshape(-1, problem.calendar.slots + 1)
        self.roles = np.array([role for own in self._roles for role in own], ROLE)
        records, counts = people.people, np.array(list(map(len, self._roles)), np.int64)
        records["last_role"] = np.cumsum(counts)
        records["first_role"] = records["last_role"] - counts
        records["guided"] |= counts > 0

    def _add_presence(self, group: tuple[int, ...], rows: list[Presence]) -> None:
        for person in group:
            self._roles[person].append((len(self._firsts), True, 0, 0, False))
        edges, counted = self._cut(group, group, [row.window for row in rows])
        short = slots_for(SHIFT_MINUTES, self.grid.interval)
        parts, starts = [], []
        for row in rows:
            inside, (level, amount) = self._within(edges, row.window), row.price
            spells = counted[inside]
            price = amount * np.diff(edges)[inside] * (short if level is Level.SHORT else 1)
            spells["least"], spells["most"] = row.least, min(row.most, NO_LIMIT)
            spells["under"] = spells["over"] = FIRM if level is Level.FIRM else price
            spells["firm_least"], spells["weight"] = level is Level.SHORT, level is not Level.SHORT
            parts.append(spells)
            starts.append(edges[:-1][inside])
        self._add_layer(np.concatenate(starts), np.concatenate(parts, dtype=SPELL))

    def _add_company(self, rule: Accompanied, bit: int, days: int) -> None:
        calendar, firm = self.problem.calendar, rule.price.level is Level.FIRM
        needy, partners = set(rule.people), set(rule.partners)
        edges, spells = self._cut(partners, needy | partners, [])
        real = np.diff([calendar.elapsed(0, minute) for minute in edges.tolist()])
        spells["lonely"] = (FIRM if firm else rule.price.amount * real) / WHOLE
        for person in sorted(needy | partners):
            counts, needs = person in partners, person in needy
            self._roles[person].append((len(self._firsts), counts, bit * needs, days, firm))
            shifts = self._shifts_of([person] * needs)
            options = DayOptions.of(self.problem, shifts)
            for at in np.flatnonzero(options.matching(rule.kind)):
                if shifts[at].day in rule.days:
                    need = WHOLE if firm else WHOLE // max(int(options.length[at]), 1)
                    inside = np.any([self._within(edges, part) for part in shifts[at].parts], 0)
                    spells["insiders" if counts else "outsiders"][inside] += need
        self._add_layer(edges[:-1], spells)

    def _shifts_of(self, people: Iterable[int]) -> list[Shift]:
        return [shift for at in people for shift in self._settled[self.problem.people[at].name]]

    def _cut(
        self, group: Iterable[int], involved: Iterable[int], windows: list[tuple[int, int]]
    ) -> tuple[Ints, Records]:
        """The minutes between spells, and the spells with the group's settled shifts counted."""
        spans = [*windows, *(part for shift in self._shifts_of(involved) for part in shift.parts)]
        cuts = np.array(spans, np.int64).ravel().clip(0) % self.minutes
        edges = np.union1d(np.arange(0, self.minutes + 1, self.grid.interval), cuts)
        spells = np.zeros(len(edges) - 1, SPELL)
        for part in (part for shift in self._shifts_of(group) for part in shift.parts):
            spells["present"] += self._within(edges, part)
        return edges, spells

    def _within(self, edges: Ints, span: tuple[int, int]) -> Flags:
        """Which spells lie between two minutes. A repeating period wraps."""
        (first, last), starts = span, edges[:-1]
        if self.problem.calendar.repeats:
            return np.asarray((starts - first) % self.minutes < last - first)
        return np.asarray((first <= starts) & (starts < last))

    def _add_layer(self, starts: Ints, spells: Records) -> None:
        order, slots = np.argsort(starts, kind="stable"), self.problem.calendar.slots
        firsts = np.searchsorted(starts[order], np.arange(slots + 1) * self.grid.interval)
        self._firsts.append(firsts + sum(map(len, self._spells)))
        self._spells.append(spells[order])
