"""Every flexible shift that the opening hours, the steps and the breaks allow, as a grid."""

from itertools import pairwise, product

import numpy as np

from xlplanner.constraints.day_options import DayOptions, opening_hours
from xlplanner.constraints.primitives import Constraints, ShiftLimits
from xlplanner.model import DAY, HOUR, BreakRule, Demand
from xlplanner.model.arrays import Flags, Ints
from xlplanner.solvers.shaping import ordered_breaks

Gaps = tuple[tuple[int, int], ...]  # of a split shift, in slots from its day's midnight


def slots_for(minutes: int, interval: int) -> int:
    """The fewest slots that hold so many minutes."""
    return -(-minutes // interval)


class ShiftGrid:
    """Arrays by [start, length] count slots, from the day's midnight. Length 0 is a day off."""

    def __init__(self, constraints: Constraints, demand: Demand) -> None:
        self.problem = problem = constraints.problem
        self._options: dict[tuple[int, Gaps, bytes], DayOptions] = {}
        calendar = problem.calendar
        self.interval, self.per_day = calendar.interval, calendar.slots_per_day
        self.starting = calendar.days * self.per_day
        self.slots = np.arange(self.starting + self.per_day + 1)
        self.clock = np.array([calendar.elapsed(0, t * self.interval) for t in self.slots.tolist()])
        closed = ~np.resize(demand.open, len(self.slots))
        closed[-1] = True
        next_closed = np.minimum.accumulate(np.where(closed, self.slots, len(closed))[::-1])[::-1]
        self.open_for = (next_closed - self.slots)[: self.starting]  # slots, from each start

        slack = HOUR if calendar.time_zone else 0  # the night on which the clocks go forward
        longest = (
            max((p.shift_limits.longest or DAY for p in constraints.people), default=0) + slack
        )
        self.longest = max(min(longest // self.interval, self.per_day, self.open_for.max()), 1)
        limits = [person.shift_limits for person in constraints.people]
        self.most_parts = max((each.parts for each in limits), default=1)
        if spread := max((each.spread for each in limits if each.parts > 1), default=0):
            days = ~closed[:-1].reshape(-1, self.per_day)
            opens = [np.flatnonzero(np.append(a, b.cumprod())) for a, b in pairwise(days)]
            widest = max((each[-1] + 1 - each[0] for each in opens if len(each)), default=1)
            self.longest = max(self.longest, min(spread // self.interval, self.per_day, widest))

        openings = [demand.opening(calendar, day) for day in range(calendar.days)]
        opening = np.repeat(openings, self.per_day)
        minutes = self.slots[: self.starting] * self.interval
        self.on_step = (minutes - opening) % (problem.shape.start_step or 1) == 0

        # These three are by [shape, length], with the shapes numbered as in Problem.shapes.
        rules, size = ordered_breaks(problem.breaks), (len(problem.shapes), self.longest + 1)
        self.break_windows = np.zeros((*size, len(rules), 4), np.int64)
        self.unpaid, self.breaks_fit = np.zeros(size, np.int64), np.zeros(size, np.bool_)
        for shape, length in product(range(size[0]), range(1, size[1])):
            # Work between breaks is better, but not a rule.
            fits = (self._fit_breaks(rules, shape, length, gap) for gap in (1, 0))
            self.breaks_fit[shape, length] = any(fits)

    def shape_of(self, name: str, day: int) -> int:
        """The number of the shape that a person's shift has on a day."""
        problem = self.problem
        return problem.shapes.index(problem.shape_of(name, day)) if problem.own_shapes else 0

    def _fit_breaks(self, rules: list[BreakRule], shape: int, length: int, gap: int) -> bool:
        interval, windows = self.interval, self.break_windows[shape, length]
        own = self.problem.shapes[shape].breaks_for(length * interval)
        due = [index for index, rule in enumerate(rules) if rule in own]
        self.unpaid[shape, length] = sum(rule.minutes for rule in own if not rule.paid)
        limit = length - slots_for(self.problem.shape.handover, interval) - 1
        for index in reversed(due):
            rule, away = rules[index], slots_for(rules[index].minutes, interval)
            latest = DAY if rule.latest is None else rule.latest
            first = max(slots_for(rule.earliest, interval), 1)
            last = min(latest // interval, limit - away)
            if last < first:
                return False
            windows[index] = first, last, away, away + gap
            limit = last - gap
        return limit >= 0

    def options(self, day: int, shape: int = 0, gaps: Gaps = ()) -> DayOptions:
        """Each [start, length] of a day, with these gaps in it. Days that are alike share one."""
        midnight = day * self.per_day
        clock = self.clock[midnight : midnight + 2 * self.per_day + 1] - self.clock[midnight]
        hours = np.array(opening_hours(self.problem, day), float)

        def from_to(first: Ints, last: Ints) -> DayOptions:
            works, real = np.where(last > first, 1.0, np.nan), clock[last] - clock[first]
            paid = (real - self.unpaid[shape, last - first]).astype(float)
            start, end = np.array([first, last], float) * self.interval * works
            return DayOptions(start, end, real * works, paid, hours)

        if (key := (shape, gaps, clock.tobytes() + hours.tobytes())) not in self._options:
            parts = [from_to(first, last) for first, last in self._parts(gaps)]
            length, paid = np.sum([(part.length, part.paid) for part in parts], axis=0)
            whole = DayOptions(parts[0].start, parts[-1].end, length, paid, hours, pieces=parts)
            self._options[key] = whole if gaps else parts[0]
        return self._options[key]

    def _parts(self, gaps: Gaps) -> list[tuple[Ints, Ints]]:
        """Each part's first slot and the one after its last, or 0 where the gaps do not fit."""
        first, slots = np.indices((self.per_day, self.longest + 1))
        edges = [first, *(np.full_like(first, edge) for gap in gaps for edge in gap), first + slots]
        fits = (first < edges[1]) & (edges[-2] < edges[-1]) if gaps else True
        return [(a * fits, b * fits) for a, b in zip(edges[::2], edges[1::2], strict=True)]

    def allowed(self, day: int, shape: int, limits: ShiftLimits, gaps: Gaps = ()) -> Flags:
        """[start, length]: whether each part is possible, and a whole number of Length steps."""
        whole = self.possible(day, shape) & self.in_step(limits)
        parts = [(last > first) & whole[first, last - first] for first, last in self._parts(gaps)]
        return np.asarray(np.all(parts, axis=0))

    def possible(self, day: int, shape: int) -> Flags:
        """[start, length]: whether it starts on a step, lies in open hours and holds its breaks."""
        starts = slice(day * self.per_day, (day + 1) * self.per_day)
        lengths = np.arange(self.longest + 1)
        long_enough = lengths * self.interval >= self.problem.shape.shortest_activity
        inside = lengths <= (self.open_for * self.on_step)[starts, None]
        return np.asarray(inside & self.breaks_fit[shape] & long_enough)

    def in_step(self, limits: ShiftLimits) -> Flags:
        """[length]: whether it is a whole number of Length steps above the shortest shift."""
        extra: Ints = np.arange(self.longest + 1) * self.interval - limits.shortest
        return np.asarray(extra % (self.problem.shape.length_step or 1) == 0)
