"""Every shift that the rules allow (the thesis's master set), one opening at a time."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import groupby

import numpy as np

from xlplanner.constraints.primitives import ShiftLimits
from xlplanner.model import DAY, HOUR, Demand, Problem, ShiftShape
from xlplanner.model.arrays import Flags, Floats, Ints
from xlplanner.solvers.breaks.windows import Layout, covered, layouts, least_loss


@dataclass(frozen=True, eq=False)
class Form:
    """What all shifts of one length share: slots worked, from their own start, and breaks."""

    slots: range
    layouts: tuple[Layout, ...]
    workable: Ints  # the slots that the breaks can be kept out of
    unpaid: int


@dataclass(frozen=True, eq=False)
class Opening:
    """An unbroken time of being open, with the start, length and paid minutes of each shift.

    No shift leaves it. Its minutes and slots count from its own beginning.
    """

    first: int  # its first slot in the period
    slots: int
    endless: bool  # it fills a repeating period, so its end joins its beginning
    interval: int
    shape: ShiftShape
    start: Ints  # minutes, ascending
    length: Ints
    paid: Ints
    shortest: int
    longest: int

    def form(self, shift: int) -> Form:
        """The slots and breaks of one of its shifts."""
        phase = int(self.start[shift]) % self.interval
        return _form(self.shape, self.interval, phase, int(self.length[shift]))

    @property
    def days(self) -> int:
        """Its length in days, rounded up."""
        return -(-self.slots * self.interval // DAY)

    @cached_property
    def slot(self) -> Ints:
        """The slot in which each shift starts."""
        return self.start // self.interval

    @cached_property
    def by_form(self) -> list[tuple[Form, Ints]]:
        """Each form, with the shifts that have it."""
        keys = self.length * self.interval + self.start % self.interval
        groups = (np.flatnonzero(keys == key) for key in np.unique(keys))
        return [(self.form(shifts[0]), shifts) for shifts in groups]

    @cached_property
    def layout_numbers(self) -> dict[Layout, int]:
        """A number for each layout of breaks, for naming variables."""
        every = (layout for form, _ in self.by_form for layout in form.layouts)
        return {layout: number for number, layout in enumerate(every)}

    def part_of(self, period: Ints) -> Ints:
        """Its own slots of an array over the whole period."""
        return period.take(range(self.first, self.first + self.slots), mode="wrap")

    def reach(self, chosen: Flags) -> Flags:
        """The slots that some chosen shift can cover."""
        reached = np.zeros(self.slots, bool)
        for form, shifts in self.by_form:
            reached[(self.slot[shifts[chosen[shifts]], None] + form.workable) % self.slots] = True
        return reached

    @cached_property
    def coverable(self) -> Flags:
        """The slots that any shift can cover. The checker reports the need in the others."""
        return self.reach(np.ones(len(self.start), bool))

    def running_totals(self, prices: Floats) -> Floats:
        """Cumulative sums of the slots' prices, extended for shifts that wrap round the end."""
        return np.concatenate([[0], np.cumsum(np.resize(prices, self.slots + 2 * DAY))])

    def worth(self, prices: Floats) -> Floats:
        """The prices of the slots that each shift covers, with its breaks at their cheapest."""
        running, worth = self.running_totals(prices), np.zeros(len(self.start))
        for form, shifts in self.by_form:
            totals = running[self.slot[shifts, None] + np.arange(form.slots.stop + 1)]
            loss = np.min([least_loss(layout, totals) for layout in form.layouts], axis=0)
            worth[shifts] = totals[:, -1] - totals[:, form.slots.start] - loss
        return worth


def openings(problem: Problem, demand: Demand, limits: ShiftLimits) -> Iterator[Opening]:
    """The period's openings, each with every shift that the limits allow."""
    calendar, interval = problem.calendar, problem.calendar.interval
    starts = _starts(problem, demand, limits)
    phases = np.unique(starts % interval).tolist()
    lengths = {phase: _lengths(problem, limits, phase) for phase in phases}
    period = calendar.slots * interval
    for first, slots in _open_times(demand.open, calendar.repeats):
        endless = calendar.repeats and slots == calendar.slots
        begins = (starts - first * interval) % period
        pairs = [
            (begin, length, unpaid)
            for begin in np.sort(begins[begins < slots * interval]).tolist()
            for length, unpaid in lengths[begin % interval]
            if endless or begin + length <= slots * interval
        ]
        start, length, unpaid = np.array(pairs, np.int64).reshape(-1, 3).T
        real = _elapsed(problem, (first * interval + start) % period, length)
        least = max(limits.shortest, 1)
        legal = (least <= real) & (real <= (limits.longest or DAY))
        usual = [n for found in lengths.values() for n, _ in found if _within(limits, n)] or [0]
        yield Opening(
            first, slots, endless, interval, problem.shape,
            start[legal], length[legal], (real - unpaid)[legal], min(usual), max(usual),
        )  # fmt: skip


def _open_times(is_open: Flags, repeats: bool) -> Iterator[tuple[int, int]]:
    """Each unbroken time of being open, as its first slot and its number of slots."""
    at = int(np.argmin(is_open)) if repeats else 0  # begin when closed, so that no night is cut
    for state, group in groupby(np.roll(is_open, -at).tolist()):
        slots = len(list(group))
        if state:
            yield at % len(is_open), slots
        at += slots


def _starts(problem: Problem, demand: Demand, limits: ShiftLimits) -> Ints:
    """The minutes of the period at which a shift may start."""
    calendar, step = problem.calendar, problem.shape.start_step
    edges = {edge % DAY for window in limits.starts for edge in window}
    starts = []
    for day in range(calendar.days):
        if step:
            minutes = list(range(demand.opening(calendar, day) % DAY % step, DAY, step))
        else:
            minutes = sorted(edges.union(range(0, DAY, calendar.interval)))
        starts += [day * DAY + minute for minute in minutes if limits.may_start(minute)]
    return np.array(starts, np.int64)


def _lengths(problem: Problem, limits: ShiftLimits, phase: int) -> list[tuple[int, int]]:
    """Lengths by the clock on the wall, each with its unpaid minutes."""
    shape, interval = problem.shape, problem.calendar.interval
    shortest, longest = limits.shortest, min(limits.longest or DAY, DAY)
    slack = HOUR if problem.calendar.time_zone else 0  # the clocks may change during a shift
    lengths = range(max(shortest - slack, shape.shortest_activity, 1), longest + slack + 1)
    if shape.length_step:
        steps = [n for n in lengths if (n - shortest) % shape.length_step == 0]
    else:  # the shift, or its work, ends with a slot
        ends = {0, shape.handover % interval}
        steps = [n for n in lengths if (phase + n) % interval in ends or n in (shortest, longest)]
    forms = ((n, _form(shape, interval, phase, n)) for n in steps)
    return [(n, form.unpaid) for n, form in forms if form.layouts and form.slots]


def _within(limits: ShiftLimits, length: int) -> bool:
    return limits.shortest <= length <= (limits.longest or DAY)


def _elapsed(problem: Problem, start: Ints, length: Ints) -> Ints:
    """Each shift's real length, which a change of the clocks can alter."""
    if problem.calendar.time_zone is None:
        return length
    minutes, where = np.unique([start, start + length], return_inverse=True)
    real = np.array([problem.calendar.elapsed(0, m) for m in minutes.tolist()], np.int64)
    begin, end = real[where.reshape(2, -1)]
    return np.asarray(end - begin)


@lru_cache(maxsize=4096)
def _form(shape: ShiftShape, interval: int, phase: int, length: int) -> Form:
    slots, found = covered(shape, interval, phase, length), layouts(shape, interval, phase, length)
    every = np.array(slots, np.int64)
    totals = (np.arange(slots.stop + 1) > every[:, None]).astype(float)  # a price on one slot each
    free = [least_loss(layout, totals) == 0 for layout in found if slots]
    unpaid = sum(rule.minutes for rule in shape.breaks_for(length) if not rule.paid)
    return Form(slots, found, every[np.any(free, axis=0)] if free else every[:0], unpaid)
