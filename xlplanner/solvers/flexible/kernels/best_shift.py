"""The best shift from a given start, by dynamic programming over its length and activities.

With `sum[i, a]` the price of activity a over the first i slots, and m the shortest activity:

    cheapest[i] = min over a of sum[i, a] + entry[i, a]
    entry[i, a] = min over j <= i - m of cheapest[j] + a change of activity - sum[j, a]

That is linear in slots times activities, where the paper's N1 lists every trio of activities.
"""

import numpy as np

from xlplanner.solvers.flexible.kernels.clashes import times_on
from xlplanner.solvers.flexible.kernels.drafts import blank, fits, paid_minutes, paint
from xlplanner.solvers.flexible.kernels.guidance import guide_activities, guide_lengths
from xlplanner.solvers.flexible.kernels.parts import any_split, near_gap
from xlplanner.solvers.flexible.kernels.pricing import cell_of
from xlplanner.solvers.flexible.kernels.state import ANY_SPLIT, FIRM, NEVER, State
from xlplanner.solvers.flexible.kernels.sums import hours_change
from xlplanner.solvers.jit import inner_kernel
from xlplanner.solvers.rng import below, fraction


@inner_kernel
def _leaves_a_scrap(s: State, day: int, split: int, slot: int) -> bool:
    """Whether an activity that began in this slot would leave too short a stretch beside a gap."""
    reach = s.site.shortest_activity - 1
    at_gap = near_gap(s, day, split, slot, 0) or near_gap(s, day, split, slot - 1, 0)
    near = near_gap(s, day, split, slot, reach) or near_gap(s, day, split, slot - 1, reach)
    return near and not at_gap


@inner_kernel
def _fill_table(s: State, person: int, day: int, split: int, start: int, length: int) -> int:
    """Fills the table, whose column c is for activity `s.able[c]`. Returns how many columns."""
    skill_costs, now = s.skill_costs[s.terms[person, day].skills], s.tasks[s.live[person, day]]
    if s.people[person].activity_bits:
        fewest = s.site.shortest_activity
        guide_activities(s, person, day, fewest + below(s.rng, length - fewest + 1))
        skill_costs = s.leaning
    able, columns = s.able, 0
    for activity in range(s.site.activities):
        able[columns] = activity
        columns += skill_costs[activity] < FIRM
    shortest, change = s.site.shortest_activity, np.float32(s.site.activity_change)
    table, cheapest = s.table, s.cheapest
    cheapest[0] = -change
    for done in range(1, length + 1):
        cell, own = cell_of(s, day, start + done - 1), now[start + done - 1]
        before, after, earlier = table[done - 1], table[done], table[max(done - shortest, 0)]
        opened = cheapest[done - shortest] + change if done >= shortest else NEVER
        gain, best, works = s.gain[cell], NEVER, np.float32(1)
        if split:
            works = np.float32(not near_gap(s, day, split, start + done - 1, 0))
            opened = NEVER if _leaves_a_scrap(s, day, split, start + done - shortest) else opened
        for column in range(columns):
            activity = able[column]
            # The shift that is being replaced is still counted as present.
            price = -s.loss[cell, activity] if activity == own else gain[activity]
            total = before[column].sum + works * (price + skill_costs[activity])
            entry, entered = before[column].entry, opened - earlier[column].sum
            entry = entered if entered < entry else entry
            after[column].sum, after[column].entry = total, entry
            best = total + entry if total + entry < best else best
        cheapest[done] = best
    return columns


@inner_kernel
def _trace_back(s: State, row: int, start: int, length: int, columns: int) -> None:
    table = s.table
    while length > 0:
        column = below(s.rng, columns)  # ties are broken by chance
        for _ in range(columns):
            if table[length, column].sum + table[length, column].entry <= s.cheapest[length]:
                break
            column = column + 1 if column + 1 < columns else 0
        began = length
        while table[began - 1, column].entry == table[length, column].entry:
            began -= 1
        began -= s.site.shortest_activity
        paint(s, row, start + began, start + length, s.able[column] + 0)
        length = began


@inner_kernel
def _longest(s: State, person: int, day: int, split: int, start: int) -> int:
    """The most slots that leave enough rest on both sides."""
    slot, limits = day * s.site.per_day + start, s.people[person]
    longest: int = s.reach[s.terms[person, day].table + split, start]
    if s.site.days > 1:
        _, ended, works = times_on(s, person, day - 1)
        if works and s.clock[slot] - ended < limits.rest:
            return 0
        begins, _, works = times_on(s, person, day + 1)
        while works and longest and begins - s.clock[slot + longest] < limits.rest:
            longest -= 1
    return longest


@inner_kernel
def best_with(
    s: State, person: int, day: int, split: int, start: int, least: int, most: int
) -> int:
    """Drafts the best shift of `least` to `most` slots, and returns its row, or -1 if none fits.

    Breaks are laid afterwards, so the choice is a good guess; the draft is then priced exactly.
    """
    ways = s.terms[person, day].splits
    if not 0 <= start < s.site.per_day or split >= ways:
        return -1
    if split == ANY_SPLIT:
        split = 0
        if ways > 1 and below(s.rng, 2):
            now = s.shifts[s.live[person, day]].split
            split = now if now and below(s.rng, 2) else any_split(s, person, day)
            split *= s.reach[s.terms[person, day].table + split, start] > 0
    most = min(most, _longest(s, person, day, split, start))
    least = max(least, s.site.shortest_activity)
    if s.people[person].activity_bits and most > least and below(s.rng, 2):
        most -= below(s.rng, most - least + 1)  # the longest may hold too much of an activity
    while most >= least and not fits(s, person, day, split, start, start + most):
        most -= 1
    if most < least:
        return -1
    columns = _fill_table(s, person, day, split, start, most)

    limits, paid_now = s.people[person], s.shifts[s.live[person, day]].paid
    if limits.guided:
        guide_lengths(s, person, day, split, start, most)
    chosen, lowest, table = 0, FIRM / 2, s.terms[person, day].table + split
    for length in range(max(least, limits.shortest), most + 1):
        if fits(s, person, day, split, start, start + length):
            paid = paid_minutes(s, person, day, split, start, start + length)
            cost = s.day_costs[table, start, length] + s.cheapest[length] + limits.wage * paid
            cost += s.lane.temperature * fraction(s.rng)
            cost += limits.weight * s.site.day_slots * s.day_short[table, start, length]
            cost += hours_change(s, person, day, paid - paid_now)
            cost += s.guide[length] if limits.guided else 0.0
            if cost < lowest:
                chosen, lowest = length, cost
    if not chosen:
        return -1
    row = blank(s, person, day)
    s.shifts[row].start, s.shifts[row].end, s.shifts[row].split = start, start + chosen, split
    _trace_back(s, row, start, chosen, columns)
    return row


@inner_kernel
def best_shift(s: State, person: int, day: int, start: int, least: int, most: int) -> int:
    """As `best_with`, split or not at random."""
    return best_with(s, person, day, int(ANY_SPLIT), start, least, most)
