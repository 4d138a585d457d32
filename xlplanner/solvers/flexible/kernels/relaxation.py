"""One person's cheapest weeks when each slot of cover earns a price, and nobody else matters.

This is the Lagrangian bound's inner problem. It may only ever err on the cheap side, so it leaves
out what it does not model: rest, runs of days, pairs, steadiness and the shortest activity.
"""

from typing import NamedTuple

from xlplanner.model.arrays import Flags, Floats, Ints, Records
from xlplanner.solvers.by_address import by_reference
from xlplanner.solvers.flexible.kernels.drafts import fits, paid_minutes
from xlplanner.solvers.flexible.kernels.pricing import cell_of
from xlplanner.solvers.flexible.kernels.state import FIRM, State
from xlplanner.solvers.flexible.kernels.sums import unfairness
from xlplanner.solvers.jit import inner_kernel, lean_kernel
from xlplanner.solvers.records import record

NONE = 1e18
LIMITS = record("least most most_days", "low high unfair")  # minutes; and a fair band of them


class Workspace(NamedTuple):
    """One thread's tables for the dynamic programmes over a shift, a week and the period."""

    limits: Records  # LIMITS[person, week], and last the whole period
    prices: Floats  # [slot of the period, activity]
    present: Floats  # likewise: what the people asked so far would work
    unit: int  # minutes: every shift's paid time is a multiple
    breaks: Ints  # [break]: its first and last start, and its slots
    due: Ints  # [length]: the set of breaks, a bit each, that such a shift takes
    feasible: Flags  # [slots done, set taken]: whether some shift can still be made of it
    weeks: Ints  # [week]: its first day, and last the number of days
    costs: Floats  # [activity, slot]: of the day in hand
    # The cheapest way to each state of the three dynamic programmes.
    shift: Floats  # [slots done, set of breaks taken, last activity, start]
    lowest: Floats  # [slots done, set of breaks taken, start]: of any activity
    day: Floats  # [day, units paid]
    times: Ints  # [day, units paid]: the start and length that cost that
    week: Floats  # [week, days gone, days worked, units paid]
    period: Floats  # [weeks gone, units paid]


@inner_kernel
def _lower(one: float, other: float) -> float:
    """Unlike `min`, this compiles to one instruction."""
    return one if one < other else other


@inner_kernel
def _clear(values: Floats) -> None:
    for index in range(len(values)):
        values[index] = NONE


@inner_kernel
def _improve(values: Floats, others: Floats, cost: float) -> None:
    for index in range(min(len(values), len(others))):
        values[index] = _lower(values[index], others[index] + cost)


@inner_kernel
def _fill_shifts(s: State, w: Workspace, person: int, day: int, first: int, starts: int) -> None:
    """For so many starts from `first`, side by side, so that the processor does several at once."""
    skill_costs, change = s.skill_costs[s.terms[person, day].skills], s.site.activity_change
    for slot in range(starts + len(w.due) - 2):
        prices = w.prices[cell_of(s, day, first + slot)]
        for activity in range(s.site.activities):
            w.costs[activity, slot] = skill_costs[activity] - prices[activity]
    for done in range(1, len(w.due)):
        for taken in range(w.feasible.shape[1]):
            if not w.feasible[done, taken]:
                continue
            lowest, was_lowest = w.lowest[done, taken, :starts], w.lowest[done - 1, taken]
            _clear(lowest)
            for activity in range(s.site.activities):
                if skill_costs[activity] >= FIRM:
                    continue
                before, costs = w.shift[done - 1, taken, activity], w.costs[activity, done - 1 :]
                after = w.shift[done, taken, activity, :starts]
                for at in range(len(after)):
                    after[at] = _lower(before[at], was_lowest[at] + change) + costs[at]
                for index in range(len(w.breaks)):
                    began = _break_began(w, index, done, taken)
                    if began >= 0:
                        _improve(after, w.shift[began, taken - (1 << index), activity], 0.0)
                _improve(lowest, after, 0.0)


@inner_kernel
def _break_began(w: Workspace, index: int, done: int, taken: int) -> int:
    """Where a break that ends here began, or -1 if it cannot."""
    began: int = done - w.breaks[index, 2]
    possible = taken >> index & 1 and w.breaks[index, 0] <= began <= w.breaks[index, 1]
    return began if possible else -1


@inner_kernel
def _cheapest_activity(s: State, w: Workspace, skills: int, done: int, taken: int) -> int:
    activity = 0
    while (
        s.skill_costs[skills, activity] >= FIRM
        or w.shift[done, taken, activity, 0] > w.lowest[done, taken, 0]
    ):
        activity += 1
    return activity


@inner_kernel
def _mark_shift(s: State, w: Workspace, person: int, day: int, start: int, length: int) -> None:
    """Adds the cheapest shift with these times to `present`."""
    _fill_shifts(s, w, person, day, start, 1)
    done, taken, skills = length - s.site.handover, w.due[length], s.terms[person, day].skills
    activity = _cheapest_activity(s, w, skills, done, taken)
    while done > 0:
        for index in range(len(w.breaks)):
            began, without = _break_began(w, index, done, taken), taken - (1 << index)
            cost = w.shift[done, taken, activity, 0]
            if began >= 0 and w.shift[began, without, activity, 0] == cost:
                done, taken = began, without
                break
        else:
            done -= 1
            w.present[cell_of(s, day, start + done), activity] += 1
            switched = w.lowest[done, taken, 0] + s.site.activity_change
            if w.shift[done, taken, activity, 0] > switched:
                activity = _cheapest_activity(s, w, skills, done, taken)


@inner_kernel
def _fill_day(s: State, w: Workspace, person: int, day: int) -> None:
    table = s.terms[person, day].table
    best, starts = w.day[day], s.starts[table, : s.starts[table, -1]]
    _clear(best)
    best[0] = NONE if s.day_short[table, 0, 0] else s.day_costs[table, 0, 0]
    if not len(starts):
        return
    _fill_shifts(s, w, person, day, starts[0] + 0, starts[-1] - starts[0] + 1)
    midnight, reach = day * s.site.per_day, s.site.per_day + len(w.due) - 1
    clock_changes = s.clock[midnight + reach] - s.clock[midnight] != reach * s.site.interval
    for length in range(s.site.handover + 1, len(w.due)):
        works, bar = w.lowest[length - s.site.handover, w.due[length]], NONE / 2
        if length < s.people[person].shortest:
            continue
        for start in starts:
            first, last, work = start + 0, start + length, works[start - starts[0]]
            if work < bar and fits(s, person, day, 0, first, last):
                cost, unmet = s.day_costs[table, first, length], s.day_short[table, first, length]
                paid = paid_minutes(s, person, day, 0, first, last)
                total, units = work + cost + s.people[person].wage * paid, paid // w.unit
                if not unmet and total < best[units]:
                    best[units] = total
                    w.times[day, units, 0], w.times[day, units, 1] = first, length
                if not (unmet or clock_changes):  # else the same length may be paid differently
                    bar = _lower(bar, work + cost)


@inner_kernel
def _extend(after: Floats, before: Floats, units: int, cost: float) -> None:
    """Takes the better of `after`, and `before` with so many more units at this cost."""
    if cost < NONE / 2:
        _improve(after[units:], before, cost)


@inner_kernel
def _place_of(values: Floats, value: float) -> int:
    place = 0
    while values[place] != value:
        place += 1
    return place


@inner_kernel
def _fill_week(s: State, w: Workspace, person: int, week: int) -> None:
    """Leaves the cheapest week for each number of units in `w.week[week, -1, -1]`."""
    limits, table, first = w.limits[person, week], w.week[week], w.weeks[week]
    days, room = w.weeks[week + 1] - first, limits.most // w.unit + 1
    for gone in range(days + 1):
        for worked in range(gone + 1):
            _clear(table[gone, worked])
    table[0, 0, 0] = 0.0
    for gone in range(days):
        _fill_day(s, w, person, first + gone)
        for worked in range(min(gone, limits.most_days) + 1):
            before = table[gone, worked, : worked * w.day.shape[1] + 1]
            for units in range(w.day.shape[1] if worked < limits.most_days else 1):
                after = table[gone + 1, worked + (units > 0), :room]
                _extend(after, before, units, w.day[first + gone, units])
    whole, least = table[-1, -1], -(-limits.least // w.unit)
    _clear(whole)
    for worked in range(days + 1):
        _extend(whole, table[days, worked, least:], least, 0.0)


@inner_kernel
def _mark_week(s: State, w: Workspace, person: int, week: int, total: int) -> None:
    table, first = w.week[week], w.weeks[week]
    days = w.weeks[week + 1] - first
    worked = _place_of(table[days, :, total], table[-1, -1, total])
    for gone in range(days - 1, -1, -1):
        day = first + gone
        for units in range(worked > gone, min(total + 1, w.day.shape[1])):
            cost = table[gone, worked - (units > 0), total - units] + w.day[day, units]
            if cost == table[gone + 1, worked, total]:
                if units:
                    _mark_shift(s, w, person, day, w.times[day, units, 0], w.times[day, units, 1])
                worked, total = worked - (units > 0), total - units
                break


@inner_kernel
def _cheapest(s: State, w: Workspace, person: int) -> float:
    limits, weeks = w.limits[person, -1], len(w.weeks) - 1
    _clear(w.period[0])
    w.period[0, 0] = 0.0
    for week in range(weeks):
        _fill_week(s, w, person, week)
        _clear(w.period[week + 1])
        for units, cost in enumerate(w.week[week, -1, -1]):
            _extend(w.period[week + 1], w.period[week, : week * w.week.shape[3] + 1], units, cost)

    total, lowest = 0, NONE
    for units, cost in enumerate(w.period[weeks]):
        cost += unfairness(limits, units * w.unit)
        if limits.least <= units * w.unit <= limits.most and cost < lowest:
            total, lowest = units, cost
    for week in range(weeks - 1, -1, -1) if lowest < NONE / 2 else range(0):
        units, whole = 0, w.week[week, -1, -1]
        while w.period[week, total - units] + whole[units] != w.period[week + 1, total]:
            units += 1
        _mark_week(s, w, person, week, units)
        total -= units
    return lowest


@lean_kernel
def cheapest_rosters(state: State, space: Workspace, people: Ints) -> float:
    """What these people's cheapest weeks cost, less what they earn. Adds them to `present`."""
    s, w = by_reference(state), by_reference(space)
    total = 0.0
    for person in people:
        total += _cheapest(s, w, person)
    return total
