"""The set-covering model for one activity and one opening, with implicit breaks."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from xlplanner.constraints.primitives import UNEVEN
from xlplanner.model import DAY, Kind, Problem, Shift, Stretch
from xlplanner.model.arrays import Flags, Floats, Ints
from xlplanner.solvers.breaks.implicit import Breaks
from xlplanner.solvers.breaks.windows import Layout, Spot, fits, with_breaks
from xlplanner.solvers.mip import Model, Programme, Values, Variable
from xlplanner.solvers.set_covering.candidates import Opening


class Turn(NamedTuple):
    """One person's shift, by its place among the opening's shifts, and their breaks."""

    shift: int
    spots: tuple[Spot, ...]


@dataclass(frozen=True, eq=False)
class Task:
    opening: Opening
    need: Ints  # by slot
    cost: Floats  # by shift

    def total(self, turns: list[Turn]) -> float:
        return float(self.cost[[turn.shift for turn in turns]].sum())

    def missing(self, turns: list[Turn]) -> Ints:
        missing = self.need.copy()
        for turn, people in Counter(turns).items():
            missing[self.works(turn)] -= people
        return missing

    def works(self, turn: Turn) -> Ints:
        opening = self.opening
        away = {slot for spot in turn.spots for slot in range(spot.first, spot.last)}
        slots = [slot for slot in opening.form(turn.shift).slots if slot not in away]
        return np.asarray((opening.slot[turn.shift] + np.array(slots, np.int64)) % opening.slots)


def with_shifts_of(turns: list[Turn], shifts: Flags) -> Flags:
    """Sets the turns' flags, in place."""
    shifts[[turn.shift for turn in turns]] = True
    return shifts


def as_shift(problem: Problem, opening: Opening, turn: Turn, activity: str, name: str) -> Shift:
    start, end = span(problem, opening, turn.shift)
    handover = end - problem.shape.handover
    line = [Stretch(start, handover, activity), Stretch(handover, end, "", Kind.HANDOVER)]
    return Shift(name, start // DAY, with_breaks(line, start, turn.spots))


def span(problem: Problem, opening: Opening, shift: int) -> tuple[int, int]:
    """A shift's start and end in minutes of the period."""
    start = opening.first * opening.interval + int(opening.start[shift])
    start %= problem.calendar.slots * opening.interval
    return start, start + int(opening.length[shift])


class Covering:
    """Adds to a model the people on each chosen shift, their breaks, and the cover that they give.

    Each slot's row is written less the row before it, so a shift or a break appears in two rows
    rather than in every slot that it spans.
    """

    def __init__(
        self,
        model: Model,
        task: Task,
        chosen: Flags,
        name: str = "",
        # The price of a person missing for a slot, and each slot's whole need. None forbids it.
        shortage: tuple[float, Ints] | None = None,
    ) -> None:
        self.task = task
        opening = task.opening
        self.people: dict[int, list[Variable]] = defaultdict(list)  # by shift; one for each layout
        self._terms: list[list[tuple[Variable, float]]] = [[] for _ in task.need]
        # Shifts that start together share break variables wherever their windows are the same.
        self._groups: dict[tuple[int, Layout], list[tuple[int, Variable]]] = defaultdict(list)
        for shift in np.flatnonzero(chosen).tolist():
            form, slot = opening.form(shift), int(opening.slot[shift])
            for order, layout in enumerate(form.layouts):
                people = model.variable(task.cost[shift], name=f"x{name}_{shift}_{order}")
                self.people[shift].append(people)
                self._groups[int(opening.start[shift]), layout].append((shift, people))
                self._count(people, 1, slot + form.slots.start, slot + form.slots.stop)

        self._breaks: dict[tuple[int, Layout], Breaks] = {}
        for (start, layout), group in self._groups.items():
            label = f"{name}_{start}_{opening.layout_numbers[layout]}"
            breaks = Breaks(model, label, layout, [people for _, people in group])
            self._breaks[start, layout] = breaks
            slot = start // opening.interval
            for spot, takers in breaks.spots():
                self._count(takers, -1, slot + spot.first, slot + spot.last)

        self._over = [
            model.variable(whole=False, name=f"o{name}_{n}") for n in range(opening.slots)
        ]
        for slot, need in enumerate(task.need.tolist()):
            self._count(self._over[slot], -1, slot, slot + 1)
            if shortage is None:
                continue
            for missing in range(need):  # each is a little dearer
                price = shortage[0] * (1 + UNEVEN * missing / max(shortage[1][slot], need))
                self._count(model.variable(price, 1, whole=False), 1, slot, slot + 1)
        rises = np.diff(task.need, prepend=0).tolist()
        self._rows = [
            model.equal(terms, rises[slot], f"cover{name}_{slot}")
            for slot, terms in enumerate(self._terms)
        ]

    def _count(self, variable: Variable, sign: int, first: int, last: int) -> None:
        slots = len(self._terms)
        while first < last:
            if first < slots:
                self._terms[first].append((variable, sign))
                if last < slots:
                    self._terms[last].append((variable, -sign))
            first, last = max(first - slots, 0), last - slots  # what goes round the end

    def prices(self, programme: Programme) -> Floats:
        """What one more person needed in each slot would cost."""
        return np.maximum(-np.diff(programme.duals(self._rows), append=0), 0)

    def turns(self, values: Values) -> list[Turn]:
        """Real people and break times. Fractions of people are dropped."""
        turns = []
        for key, group in self._groups.items():
            shifts = [s for s, people in group for _ in range(int(values[people.index] + 1e-3))]
            if shifts:
                dealt = self._breaks[key].deal(values, len(shifts))
                turns += [Turn(*pair) for pair in zip(shifts, dealt, strict=True)]
        return turns

    def write(self, turns: list[Turn], values: Values) -> None:
        """The reverse of `turns`: fills in `values`, which start at zero."""
        opening = self.task.opening
        values[[over.index for over in self._over]] = -self.task.missing(turns)
        for turn in turns:
            layouts = opening.form(turn.shift).layouts
            for layout, people in zip(layouts, self.people[turn.shift], strict=True):
                if fits(turn.spots, layout):
                    values[people.index] += 1
                    takers = self._breaks[int(opening.start[turn.shift]), layout].takers
                    for spot, window, variables in zip(turn.spots, layout, takers, strict=True):
                        values[variables[window.index(spot)].index] += 1
                    break
