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


class Duty(NamedTuple):
    """One person's shift, as an index into the opening's shifts, with their break times."""

    shift: int
    spots: tuple[Spot, ...]


@dataclass(frozen=True, eq=False)
class Instance:
    """A set-covering problem: one activity's need in one opening, and what each shift costs."""

    opening: Opening
    need: Ints  # people, by slot
    cost: Floats  # by shift

    def total(self, duties: list[Duty]) -> float:
        """The cost of these duties."""
        return float(self.cost[[duty.shift for duty in duties]].sum())

    def missing(self, duties: list[Duty]) -> Ints:
        """People still needed in each slot after these duties; negative where there are spare."""
        missing = self.need.copy()
        for duty, people in Counter(duties).items():
            missing[self.works(duty)] -= people
        return missing

    def works(self, duty: Duty) -> Ints:
        """The slots that a duty covers."""
        opening = self.opening
        away = {slot for spot in duty.spots for slot in range(spot.first, spot.last)}
        slots = [slot for slot in opening.form(duty.shift).slots if slot not in away]
        return np.asarray((opening.slot[duty.shift] + np.array(slots, np.int64)) % opening.slots)


def with_shifts_of(duties: list[Duty], shifts: Flags) -> Flags:
    """Flags the duties' shifts in `shifts`, in place, and returns it."""
    shifts[[duty.shift for duty in duties]] = True
    return shifts


def as_shift(problem: Problem, opening: Opening, duty: Duty, activity: str, name: str) -> Shift:
    """A duty as a roster's shift for the person `name`."""
    start, end = span(problem, opening, duty.shift)
    handover = end - problem.shape.handover
    line = [Stretch(start, handover, activity), Stretch(handover, end, "", Kind.HANDOVER)]
    return Shift(name, start // DAY, with_breaks(line, start, duty.spots))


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
        instance: Instance,
        chosen: Flags,
        name: str = "",
        # The price of a person missing for a slot, and each slot's whole need. None forbids it.
        shortage: tuple[float, Ints] | None = None,
    ) -> None:
        self.instance = instance
        opening = instance.opening
        self.people: dict[int, list[Variable]] = defaultdict(list)  # by shift; one for each layout
        self._terms: list[list[tuple[Variable, float]]] = [[] for _ in instance.need]
        # Shifts that start together share break variables wherever their windows are the same.
        self._groups: dict[tuple[int, Layout], list[tuple[int, Variable]]] = defaultdict(list)
        for shift in np.flatnonzero(chosen).tolist():
            form, slot = opening.form(shift), int(opening.slot[shift])
            for order, layout in enumerate(form.layouts):
                people = model.variable(instance.cost[shift], name=f"x{name}_{shift}_{order}")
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
        for slot, need in enumerate(instance.need.tolist()):
            self._count(self._over[slot], -1, slot, slot + 1)
            if shortage is None:
                continue
            for missing in range(need):  # each is a little dearer
                price = shortage[0] * (1 + UNEVEN * missing / max(shortage[1][slot], need))
                self._count(model.variable(price, 1, whole=False), 1, slot, slot + 1)
        rises = np.diff(instance.need, prepend=0).tolist()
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
        """The dual price of each slot: what one more person needed there would cost."""
        return np.maximum(-np.diff(programme.duals(self._rows), append=0), 0)

    def duties(self, values: Values) -> list[Duty]:
        """The duties in a solution. Fractions of people are dropped."""
        duties = []
        for key, group in self._groups.items():
            shifts = [s for s, people in group for _ in range(int(values[people.index] + 1e-3))]
            if shifts:
                dealt = self._breaks[key].deal(values, len(shifts))
                duties += [Duty(*pair) for pair in zip(shifts, dealt, strict=True)]
        return duties

    def write(self, duties: list[Duty], values: Values) -> None:
        """Writes duties into `values`, which start at zero, as a solution of the model."""
        opening = self.instance.opening
        values[[over.index for over in self._over]] = -self.instance.missing(duties)
        for duty in duties:
            layouts = opening.form(duty.shift).layouts
            for layout, people in zip(layouts, self.people[duty.shift], strict=True):
                if fits(duty.spots, layout):
                    values[people.index] += 1
                    takers = self._breaks[int(opening.start[duty.shift]), layout].takers
                    for spot, window, variables in zip(duty.spots, layout, takers, strict=True):
                        values[variables[window.index(spot)].index] += 1
                    break
