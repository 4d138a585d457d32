"""One person's cheapest weeks when each slot of cover earns a price, and nobody else matters.

This is the inner problem of the priced bound. It may only ever err on the cheap side, so it leaves
out what it does not model: rest, runs of days, pairs, steadiness and the shortest activity.
"""

from typing import NamedTuple

from xlplanner.solvers.compiled import inner_kernel, lean_kernel
from xlplanner.solvers.flexible.kernels.drafts import fits, paid_minutes, wish_price
from xlplanner.solvers.flexible.kernels.pricing import cell_of, unfairness
from xlplanner.solvers.flexible.kernels.state import FIRM, HOURS, State
from xlplanner.solvers.records import Array
from xlplanner.solvers.reference import by_reference

NONE = 1e18


class Market(NamedTuple):
    prices: Array  # [slot of the period, activity]
    present: Array  # likewise: what the people asked so far would work
    unit: int  # minutes: every shift's paid time is a multiple
    breaks: Array  # [break]: its first and last start, and its slots
    due: Array  # [length]: the set of breaks, a bit each, that such a shift takes
    hopeful: Array  # [slots done, set taken]: whether some shift can still be made of it
    weeks: Array  # [week]: its first day, and last the number of days
    costs: Array  # [activity, slot]: of the day in hand
    # The cheapest way to each state of the three dynamic programmes.
    shift: Array  # [slots done, set of breaks taken, last activity, start]
    lowest: Array  # [slots done, set of breaks taken, start]: of any activity
    day: Array  # [day, units paid]
    times: Array  # [day, units paid]: the start and length that cost that
    week: Array  # [week, days gone, days worked, units paid]
    period: Array  # [weeks gone, units paid]


@inner_kernel
def _lower(one: float, other: float) -> float:
    """Unlike `min`, this compiles to one instruction."""
    return one if one < other else other


@inner_kernel
def _clear(values: Array) -> None:
    for index in range(len(values)):
        values[index] = NONE


@inner_kernel
def _improve(values: Array, others: Array, cost: float) -> None:
    for index in range(min(len(values), len(others))):
        values[index] = _lower(values[index], others[index] + cost)


@inner_kernel
def _fill_shifts(s: State, m: Market, person: int, day: int, first: int, starts: int) -> None:
    """For so many starts from `first`, side by side, so that the processor does several at once."""
    skill_costs, change = s.skill_costs[s.terms[person, day].skills], s.site.activity_change
    for slot in range(starts + len(m.due) - 2):
        prices = m.prices[cell_of(s, day, first + slot)]
        for activity in range(s.site.activities):
            m.costs[activity, slot] = skill_costs[activity] - prices[activity]
    for done in range(1, len(m.due)):
        for taken in range(m.hopeful.shape[1]):
            if not m.hopeful[done, taken]:
                continue
            lowest, was_lowest = m.lowest[done, taken, :starts], m.lowest[done - 1, taken]
            _clear(lowest)
            for activity in range(s.site.activities):
                if skill_costs[activity] >= FIRM:
                    continue
                before, costs = m.shift[done - 1, taken, activity], m.costs[activity, done - 1 :]
                after = m.shift[done, taken, activity, :starts]
                for at in range(len(after)):
                    after[at] = _lower(before[at], was_lowest[at] + change) + costs[at]
                for index in range(len(m.breaks)):
                    began = _break_began(m, index, done, taken)
                    if began >= 0:
                        _improve(after, m.shift[began, taken - (1 << index), activity], 0.0)
                _improve(lowest, after, 0.0)


@inner_kernel
def _break_began(m: Market, index: int, done: int, taken: int) -> int:
    """Where a break that ends here began, or -1 if it cannot."""
    began: int = done - m.breaks[index, 2]
    possible = taken >> index & 1 and m.breaks[index, 0] <= began <= m.breaks[index, 1]
    return began if possible else -1


@inner_kernel
def _cheapest_activity(s: State, m: Market, skills: int, done: int, taken: int) -> int:
    activity = 0
    while (
        s.skill_costs[skills, activity] >= FIRM
        or m.shift[done, taken, activity, 0] > m.lowest[done, taken, 0]
    ):
        activity += 1
    return activity


@inner_kernel
def _mark_shift(s: State, m: Market, person: int, day: int, start: int, length: int) -> None:
    """Adds the cheapest shift with these times to `present`."""
    _fill_shifts(s, m, person, day, start, 1)
    done, taken, skills = length - s.site.handover, m.due[length], s.terms[person, day].skills
    activity = _cheapest_activity(s, m, skills, done, taken)
    while done > 0:
        for index in range(len(m.breaks)):
            began, without = _break_began(m, index, done, taken), taken - (1 << index)
            cost = m.shift[done, taken, activity, 0]
            if began >= 0 and m.shift[began, without, activity, 0] == cost:
                done, taken = began, without
                break
        else:
            done -= 1
            m.present[cell_of(s, day, start + done), activity] += 1
            switched = m.lowest[done, taken, 0] + s.site.activity_change
            if m.shift[done, taken, activity, 0] > switched:
                activity = _cheapest_activity(s, m, skills, done, taken)


@inner_kernel
def _fill_day(s: State, m: Market, person: int, day: int) -> None:
    best, starts = m.day[day], s.starts[person, day, : s.terms[person, day].starts]
    _clear(best)
    cost, unmet = wish_price(s, person, day, 0, 0)
    best[0] = NONE if unmet else cost
    if not len(starts):
        return
    _fill_shifts(s, m, person, day, starts[0] + 0, starts[-1] - starts[0] + 1)
    midnight, reach = day * s.site.per_day, s.site.per_day + len(m.due) - 1
    clock_changes = s.clock[midnight + reach] - s.clock[midnight] != reach * s.site.interval
    for length in range(s.site.handover + 1, len(m.due)):
        works, bar = m.lowest[length - s.site.handover, m.due[length]], NONE / 2
        if length * s.site.interval + 60 * clock_changes < s.people[person].shortest:
            continue
        for start in starts:
            first, last, work = start + 0, start + length, works[start - starts[0]]
            if work < bar and fits(s, person, day, first, last):
                cost, unmet = wish_price(s, person, day, first, last)
                paid = paid_minutes(s, day, first, last)
                total, units = work + cost + s.people[person].wage * paid, paid // m.unit
                if not unmet and total < best[units]:
                    best[units] = total
                    m.times[day, units, 0], m.times[day, units, 1] = first, length
                if not (unmet or clock_changes):  # else the same length may be paid differently
                    bar = _lower(bar, work + cost)


@inner_kernel
def _extend(after: Array, before: Array, units: int, cost: float) -> None:
    """Takes the better of `after`, and `before` with so many more units at this cost."""
    if cost < NONE / 2:
        _improve(after[units:], before, cost)


@inner_kernel
def _place_of(values: Array, value: float) -> int:
    place = 0
    while values[place] != value:
        place += 1
    return place


@inner_kernel
def _fill_week(s: State, m: Market, person: int, week: int) -> None:
    """Leaves the cheapest week for each number of units in `m.week[week, -1, -1]`."""
    account, table, first = s.accounts[person, week], m.week[week], m.weeks[week]
    days, room = m.weeks[week + 1] - first, account.most // m.unit + 1
    for gone in range(days + 1):
        for worked in range(gone + 1):
            _clear(table[gone, worked])
    table[0, 0, 0] = 0.0
    for gone in range(days):
        _fill_day(s, m, person, first + gone)
        for worked in range(min(gone, account.most_days) + 1):
            before = table[gone, worked, : worked * m.day.shape[1] + 1]
            for units in range(m.day.shape[1] if worked < account.most_days else 1):
                after = table[gone + 1, worked + (units > 0), :room]
                _extend(after, before, units, m.day[first + gone, units])
    whole, least = table[-1, -1], -(-account.least // m.unit)
    _clear(whole)
    for worked in range(days + 1):
        _extend(whole, table[days, worked, least:], least, 0.0)


@inner_kernel
def _mark_week(s: State, m: Market, person: int, week: int, total: int) -> None:
    table, first = m.week[week], m.weeks[week]
    days = m.weeks[week + 1] - first
    worked = _place_of(table[days, :, total], table[-1, -1, total])
    for gone in range(days - 1, -1, -1):
        day = first + gone
        for units in range(worked > gone, min(total + 1, m.day.shape[1])):
            cost = table[gone, worked - (units > 0), total - units] + m.day[day, units]
            if cost == table[gone + 1, worked, total]:
                if units:
                    _mark_shift(s, m, person, day, m.times[day, units, 0], m.times[day, units, 1])
                worked, total = worked - (units > 0), total - units
                break


@inner_kernel
def _cheapest(s: State, m: Market, person: int) -> float:
    account, weeks = s.accounts[person, -1], len(m.weeks) - 1
    _clear(m.period[0])
    m.period[0, 0] = 0.0
    for week in range(weeks):
        _fill_week(s, m, person, week)
        _clear(m.period[week + 1])
        for units, cost in enumerate(m.week[week, -1, -1]):
            _extend(m.period[week + 1], m.period[week, : week * m.week.shape[3] + 1], units, cost)

    total, lowest = 0, NONE
    for units, cost in enumerate(m.period[weeks]):
        cost += unfairness(s.bands[person, HOURS], units * m.unit / 60)
        if account.least <= units * m.unit <= account.most and cost < lowest:
            total, lowest = units, cost
    for week in range(weeks - 1, -1, -1) if lowest < NONE / 2 else range(0):
        units, whole = 0, m.week[week, -1, -1]
        while m.period[week, total - units] + whole[units] != m.period[week + 1, total]:
            units += 1
        _mark_week(s, m, person, week, units)
        total -= units
    return lowest


@lean_kernel
def respond(state: State, market: Market, people: Array) -> float:
    """What these people's cheapest weeks cost, less what they earn. Adds them to `present`."""
    s, m = by_reference(state), by_reference(market)
    total = 0.0
    for person in people:
        total += _cheapest(s, m, person)
    return total
