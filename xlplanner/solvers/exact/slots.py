"""Flexible shifts in the exact model: activities and breaks slot by slot, and the demand."""

from collections import defaultdict
from functools import cache
from itertools import pairwise, permutations, product

import numpy as np
from ortools.sat.python import cp_model

from xlplanner.constraints.primitives import (
    DEMAND,
    SHIFT_MINUTES,
    ActivitySum,
    Level,
    Measure,
    Price,
)
from xlplanner.model import DAY, HOUR, Kind, Shift
from xlplanner.model.arrays import Ints
from xlplanner.policy.fit import weeks
from xlplanner.policy.prices import DRIFT_PRICE, EARLIER_PRICE, STEADY, WANDER_PRICE
from xlplanner.solvers.breaks.presence import at_work
from xlplanner.solvers.exact.amounts import Amount, Gap, total
from xlplanner.solvers.exact.days import Choice, index_of
from xlplanner.solvers.exact.model import Need, RosterModel
from xlplanner.solvers.shaping import ordered_breaks, shaped
from xlplanner.solvers.shift_grid import ShiftGrid, slots_for

NONE = Amount.fixed(0)


class DrawnShift:
    """The inside of the shift that one person may work on one day. Slots count from midnight."""

    def __init__(self, model: RosterModel, grid: ShiftGrid, person: int, day: int) -> None:
        self.model, self.grid, self.person, self.day = model, grid, person, day
        model.go_on()
        problem, own = model.problem, model.constraints.people[person]
        self.choice = choice = model.choice(person, day)
        self.starts, self.ends = _in_slots(choice, grid.interval)
        self.slots = range(self.starts[1:].min(), self.ends.max())
        self.activities = own.activities_on(day, problem.activities)
        self.rules, self.shape = ordered_breaks(problem.breaks), grid.shape_of(own.name, day)
        was, begun = self._read(model.roster.on(own.name, day))
        self.breaks = [self._add_break(index, begun.get(index)) for index in range(len(self.rules))]
        at_work = self._through(self.ends)
        handover = slots_for(problem.shape.handover, grid.interval)
        self.covering = self._without_breaks(
            self._through(self.ends - handover) if handover else at_work
        )
        self.shortest = slots_for(problem.shape.shortest_activity, grid.interval)
        if self.shortest > 1 and self.rules and len(self.activities) > 1:
            # The checker counts a break towards the stretches on both sides, and the model to one.
            self.shortest *= not model.relaxed
            model.is_complete &= model.relaxed
        in_stretches = self.shortest > 1 or model.priced
        self.doing = self._split(at_work if in_stretches else self.covering, was)
        self.present = self.doing
        if in_stretches and (handover or self.rules):
            self.present = self._split(self.covering, was)
            for activity, by_slot in self.present.items() if len(self.activities) > 1 else ():
                for slot, present in by_slot.items():
                    model.sat.add(present.value <= self.doing[activity][slot].value)
        if in_stretches and len(self.activities) > 1:
            self._add_stretches()

    def _read(self, shift: Shift | None) -> tuple[dict[int, str], dict[int, int]]:
        """A shift's activity in each slot, and the slot in which each of its breaks begins."""
        doing: dict[int, str] = {}
        begun: dict[int, int] = {}
        names = [rule.name for rule in self.rules]
        for stretch in shift.stretches if shift else ():
            first = slots_for((stretch.start or 0) - self.day * DAY, self.grid.interval)
            if stretch.kind is Kind.WORK:
                doing |= dict.fromkeys(range(first, self.slots.stop), stretch.activity)
            elif stretch.activity in names:
                begun[names.index(stretch.activity)] = first
        return doing, begun

    def _through(self, ends: Ints) -> dict[int, Amount]:
        """By slot: 1 from the shift's start to this end."""
        found, literals, now = {}, self.choice.literals, self.choice.now
        steps = defaultdict(list)
        for literal, start, end in list(zip(literals, self.starts, ends, strict=True))[1:]:
            steps[start].append(literal)
            steps[end].append(-literal)
        before = NONE
        for slot in self.slots:
            if steps[slot]:
                value = before.value + cp_model.LinearExpr.sum(steps[slot])
                before = Amount(value, 0, 1, int(self.starts[now] <= slot < ends[now]))
                before = self.model.define(before)
            found[slot] = before
        return found

    def _add_break(self, index: int, begun: int | None) -> dict[int, Amount]:
        """By slot: 1 if the break begins then."""
        first, last, away, _ = self.grid.break_windows[self.shape, self.ends - self.starts, index].T
        if not (due := away > 0).any():
            return {}
        first, last = (self.starts + first) * due, (self.starts + last) * due
        slots = range(first[due].min(), last.max() + 1)
        begins = {slot: self.model.variable(0, 1, int(slot == begun)) for slot in slots}
        when = total(begin.times(slot) for slot, begin in begins.items()).value
        self.model.sat.add(total(begins.values()).value == self.choice.amount(due).value)
        self.model.sat.add(when >= self.choice.amount(first).value)
        self.model.sat.add(when <= self.choice.amount(last).value)
        return begins

    def _without_breaks(self, at_work: dict[int, Amount]) -> dict[int, Amount]:
        away = defaultdict(list)
        for rule, begins in zip(self.rules, self.breaks, strict=True):
            for first, begin in begins.items():
                for slot in range(first, first + slots_for(rule.minutes, self.grid.interval)):
                    away[slot].append(begin.times(-1))
        for before, after in pairwise(filter(None, self.breaks)):  # in the order of their windows
            for slot, begin in after.items():
                too_late = total(other for at, other in before.items() if at >= slot)
                self.model.sat.add(begin.value + too_late.value <= 1)
        return {
            slot: self.model.define(total([on, *away[slot]])._replace(low=0)) if away[slot] else on
            for slot, on in at_work.items()
        }

    def _split(self, whole: dict[int, Amount], was: dict[int, str]) -> dict[str, dict[int, Amount]]:
        """By activity and slot: 1 for one activity, wherever `whole` is."""
        if len(self.activities) == 1:
            return {self.activities[0]: whole}
        parts: dict[str, dict[int, Amount]] = {activity: {} for activity in self.activities}
        for slot, on in whole.items():
            for activity, by_slot in parts.items():
                by_slot[slot] = self.model.variable(0, 1, on.now * (was.get(slot) == activity))
            self.model.sat.add(total(part[slot] for part in parts.values()).value == on.value)
        return parts

    def _add_stretches(self) -> None:
        """No stretch of one activity is too short, and each after the first is a change."""
        model, beginnings = self.model, [self.choice.amount(self.choice.options.works).times(-1)]
        for by_slot in self.doing.values():
            for slot, doing in by_slot.items():
                rise = total([doing, by_slot.get(slot - 1, NONE).times(-1)])
                for later in range(slot + 1, slot + self.shortest):
                    model.sat.add(rise.value <= by_slot.get(later, NONE).value)
                if model.priced:
                    beginnings.append(model.excess(rise, 0))
        if model.priced:
            model.charge(model.problem.weights.activity_changes, total(beginnings))

    def is_same_as(self, shift: Shift) -> Amount:
        """An amount that can be 1 only if this shift is drawn again."""
        option, (doing, begun) = index_of(self.choice.options, shift), self._read(shift)
        if option is None or self._shift(option, doing, begun) != shift:
            return NONE
        needed = [self.choice.amount(np.arange(len(self.starts)) == option)]
        needed += [self.breaks[index].get(slot, NONE) for index, slot in begun.items()]
        needed += [
            self.present.get(doing.get(slot, ""), {}).get(slot, NONE)
            for slot in np.flatnonzero(self._presence(shift)).tolist()
        ]
        same = self.model.variable(0, 1, min(each.now for each in needed))
        for each in needed:
            self.model.sat.add(same.value <= each.value)
        return same

    def _presence(self, shift: Shift) -> Ints:
        present: Ints = at_work(self.model.problem, [shift]).sum(axis=0)
        return np.roll(present, -self.day * self.grid.per_day)

    def shift(self, solver: cp_model.CpSolver) -> Shift | None:
        """The shift in a solution."""
        doing = {
            slot: activity
            for activity, by_slot in self.doing.items()
            for slot, on in by_slot.items()
            if solver.value(on.value)
        }
        begun = {
            index: slot
            for index, begins in enumerate(self.breaks)
            for slot, begin in begins.items()
            if solver.value(begin.value)
        }
        option = self.choice.chosen(solver)
        return self._shift(option, doing, begun) if option else None

    def _shift(self, option: int, doing: dict[int, str], begun: dict[int, int]) -> Shift:
        midnight, interval = self.day * DAY, self.grid.interval
        start, end = int(self.starts[option]), int(self.ends[option])
        plan = [(midnight + s * interval, doing[s]) for s in sorted(doing) if start <= s < end]
        breaks = {self.rules[index]: (slot - start) * interval for index, slot in begun.items()}
        span = midnight + start * interval, midnight + end * interval
        problem = self.model.problem
        stretches = shaped(problem, problem.shapes[self.shape], span, plan, breaks=breaks)
        return Shift(problem.people[self.person].name, self.day, stretches)


def _in_slots(choice: Choice, interval: int) -> tuple[Ints, Ints]:
    """Each option's first slot, and the one after its last. Both are 0 for the day off."""
    times = np.nan_to_num([choice.options.start, choice.options.end]).astype(np.int64)
    return times[0] // interval, times[1] // interval


def add_demand(model: RosterModel, grid: ShiftGrid) -> dict[tuple[int, int], DrawnShift]:
    """Adds the shifts' insides and the demand that they meet. Returns them by person and day."""
    problem, calendar, demand = model.problem, model.problem.calendar, model.problem.demand
    assert demand is not None
    drawn = {(p, day): DrawnShift(model, grid, p, day) for p, day, _ in model.decided()}
    present: dict[tuple[int, int], list[Amount]] = defaultdict(list)
    for (_, day), shift in drawn.items():
        for activity, by_slot in shift.present.items():
            row = demand.activities.index(activity)
            for slot, amount in by_slot.items():
                present[row, (day * grid.per_day + slot) % calendar.slots].append(amount)
    settled, unknown = _others(model, grid, drawn)
    now = at_work(problem, (*problem.history.shifts, *model.roster.shifts))
    days = {*model.days, *[calendar.days] * (calendar.days - 1 in model.days)}
    wanted = (demand.needed > 0) & np.isin(np.arange(calendar.slots) // grid.per_day, list(days))
    levels = np.array([person.levels for person in model.constraints.people])
    skilled = [tuple(np.flatnonzero(column).tolist()) for column in levels.T]
    price = Price(Level.SHORT, grid.interval / SHIFT_MINUTES)
    for cell in sorted({*present, *((row, slot) for row, slot in np.argwhere(wanted).tolist())}):
        people = total([*present[cell], Amount.fixed(int(settled[cell]))])
        people = people._replace(now=int(now[cell]), unknown=int(unknown[cell]))
        day = min(cell[1] // grid.per_day, calendar.days - 1)
        gap = Gap(DEMAND, None, (day,), skilled[cell[0]], cell)
        model.limit(people, price, gap, least=int(demand.needed[cell]))
        model.needs[cell] = Need(day, people, int(demand.needed[cell]), grid.interval)
        if model.priced:
            waste = Price(Level.PRICED, problem.weights.overstaffing * grid.interval / 15)
            model.limit(people, waste, gap, most=int(demand.most[cell]), squared=True)
    for person, primitive in model.unique:
        if isinstance(primitive, ActivitySum) and not model.days.isdisjoint(primitive.days):
            parts = (_spent(model, drawn, person, day, primitive) for day in primitive.days)
            gap = Gap(primitive.source, person, tuple(primitive.days))
            model.limit(total(parts), primitive.price, gap, primitive.least, primitive.most)
    if model.priced:
        _add_prices(model, drawn)
    return drawn


def _spent(
    model: RosterModel,
    drawn: dict[tuple[int, int], DrawnShift],
    person: int,
    day: int,
    limit: ActivitySum,
) -> Amount:
    """What one day adds to a sum of activities."""
    problem, by_the_day = model.problem, limit.measure is Measure.DAYS
    shift = model.roster.on(problem.people[person].name, day)
    now = problem.minutes_on(limit.activities, shift) if shift else 0
    now = min(now, 1) if by_the_day else now
    if (person, day) not in drawn:
        is_unknown = len(model.choice(person, day).options.paid) > 1
        return Amount(0, 0, 0, now, 1 if by_the_day else DAY) if is_unknown else Amount.fixed(now)
    present = drawn[person, day].present
    slots = [NONE, *(on for name in limit.activities for on in present.get(name, {}).values())]
    spent = model.any_of(slots) if by_the_day else total(slots).times(problem.calendar.interval)
    return spent._replace(now=now)


def _others(
    model: RosterModel, grid: ShiftGrid, drawn: dict[tuple[int, int], DrawnShift]
) -> tuple[Ints, Ints]:
    """By [activity, slot]: those who are at work whatever the model does, and those who may be."""
    problem, calendar = model.problem, model.problem.calendar
    undecided = {(problem.people[person].name, day) for person, day in drawn}
    unknown = np.zeros((len(problem.activities), calendar.slots), np.int64)
    near = {(day + step) % calendar.days for day in model.days for step in (-1, 0, 1)}
    for person, own in enumerate(model.constraints.people if model.relaxed else ()):
        for day in near:
            choice = model.choice(person, day)
            if len(choice.options.paid) > 1 and not choice.literals:
                undecided.add((own.name, day))
                starts, ends = _in_slots(choice, grid.interval)
                slots = np.arange(starts[1:].min(), ends.max()) + day * grid.per_day
                for activity in own.activities_on(day, problem.activities):
                    unknown[problem.activities.index(activity), slots % calendar.slots] += 1
    kept = (shift for shift in model.roster.shifts if (shift.person, shift.day) not in undecided)
    return at_work(problem, (*problem.history.shifts, *kept)), unknown


def _add_prices(model: RosterModel, drawn: dict[tuple[int, int], DrawnShift]) -> None:
    """Skill levels, and start times that drift."""
    problem, calendar, people = model.problem, model.problem.calendar, model.constraints.people
    best = np.max([person.levels for person in people], axis=0)
    for (person, _), shift in drawn.items():
        below = dict(zip(problem.activities, (best - people[person].levels).tolist(), strict=True))
        for activity, by_slot in shift.present.items():
            price = problem.weights.skill * below[activity] * calendar.interval / HOUR
            model.charge(price, total(by_slot.values()))
    _add_drift(model)


def _add_drift(model: RosterModel) -> None:
    """Start times that differ within a week, or from one day to the next."""
    calendar, weight = model.problem.calendar, model.problem.weights.steadiness / HOUR
    # The day of the start that may be later, the other's day, the price, and the minutes for free.
    terms = [(a, b, WANDER_PRICE, STEADY) for w in weeks(calendar) for a, b in permutations(w, 2)]
    for day in range(calendar.days - (not calendar.repeats)):
        terms += [(day + 1, day, DRIFT_PRICE, 0), (day, day + 1, DRIFT_PRICE + EARLIER_PRICE, 0)]

    @cache
    def start_and_idle(person: int, day: int) -> tuple[Amount, Amount]:
        choice = model.choice(person, day % calendar.days)
        times = model.catalogue.real_times(choice.options, day)[0] - day * DAY
        idle = choice.amount(~choice.options.works).times(-2 * DAY)
        return choice.amount(np.nan_to_num(times)), idle

    for person, (later, earlier, price, free) in product(
        sorted(model.people) if weight else (), terms
    ):
        if not model.days.isdisjoint((later % calendar.days, earlier % calendar.days)):
            both = start_and_idle(person, later), start_and_idle(person, earlier)
            (one, other), idle = zip(*both, strict=True)
            model.charge(weight * price, model.excess(total([one, other.times(-1), *idle]), free))
