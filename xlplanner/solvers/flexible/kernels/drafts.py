"""Drafting a shift in a spare row, and trying a move that is made of one or more drafts.

A move calls `blank` or `copy`, edits the draft, and ends with `conclude`. To change several shifts
at once, it calls `step` after each draft but the last.
"""

from xlplanner.solvers.flexible.kernels.parts import count_parts, part_of
from xlplanner.solvers.flexible.kernels.pricing import cell_of, exchange, price
from xlplanner.solvers.flexible.kernels.state import AWAY, FIRM, NOWHERE, State
from xlplanner.solvers.flexible.kernels.sums import minutes_on
from xlplanner.solvers.jit import inner_kernel
from xlplanner.solvers.records import Record


@inner_kernel
def blank(s: State, person: int, day: int) -> int:
    """A draft of a day off."""
    row: int = s.drafts[s.lane.steps]
    shift = s.shifts[row]
    shift.person, shift.day = person, day
    shift.start = shift.end = shift.split = shift.as_published = 0
    paint(s, row, 0, s.tasks.shape[1], AWAY)
    for index in range(s.breaks.shape[1]):
        s.breaks[row, index] = NOWHERE
    return row


@inner_kernel
def copy(s: State, source: int, person: int) -> int:
    """A draft of the shift in row `source`, for `person` on the same day."""
    row: int = s.drafts[s.lane.steps]
    shift, original = s.shifts[row], s.shifts[source]
    shift.person, shift.day, shift.as_published = person, original.day, 0
    shift.start, shift.end, shift.split = original.start, original.end, original.split
    tasks, old_tasks = s.tasks[row], s.tasks[source]
    for slot in range(len(tasks)):
        tasks[slot] = old_tasks[slot]
    for index in range(s.breaks.shape[1]):
        s.breaks[row, index] = s.breaks[source, index]
    return row


@inner_kernel
def activity_at(s: State, row: int, slot: int) -> int:
    """The activity in a slot of a shift, even during a break."""
    return s.tasks[row, slot] & (AWAY - 1)


@inner_kernel
def paint(s: State, row: int, first: int, last: int, activity: int) -> None:
    """Gives the slots from `first` up to `last` one activity."""
    tasks = s.tasks[row]
    for slot in range(max(first, 0), last):  # the max lets the compiler rule out negative indices
        tasks[slot] = activity


@inner_kernel
def run_around(s: State, row: int, slot: int) -> tuple[int, int]:
    """The stretch of one activity that holds a slot."""
    shift, activity = s.shifts[row], activity_at(s, row, slot)
    first, last = slot, slot + 1
    while first > shift.start and activity_at(s, row, first - 1) == activity:
        first -= 1
    while last < shift.end and activity_at(s, row, last) == activity:
        last += 1
    return first, last


@inner_kernel
def resize(s: State, row: int, start: int, end: int) -> bool:
    """Gives a draft new times, if allowed. Changes of activity stay, unless too near an end."""
    shift = s.shifts[row]
    first, last = max(start, shift.start), min(end, shift.end)
    if first >= last or not fits(s, shift.person, shift.day, shift.split, start, end):
        return False
    paint(s, row, shift.start, first, AWAY)
    paint(s, row, last, shift.end, AWAY)
    paint(s, row, start, first, activity_at(s, row, first))
    paint(s, row, last, end, activity_at(s, row, last - 1))
    shift.start, shift.end = start, end
    if end - start >= 2 * s.site.shortest_activity:
        inside = start + s.site.shortest_activity
        paint(s, row, start, inside, activity_at(s, row, inside - 1))
        inside = end - s.site.shortest_activity
        paint(s, row, inside, end, activity_at(s, row, inside))
    return True


@inner_kernel
def _in_lane(s: State, day: int, start: int, end: int) -> bool:
    if s.lane.width == s.site.slots or start == end:
        return True
    offset = day * s.site.per_day + start - s.lane.first_slot
    return (offset + s.site.slots if offset < 0 else offset) + end - start <= s.lane.width


@inner_kernel
def movable(s: State, person: int, day: int) -> bool:
    """Whether this lane may change a person's day."""
    shift = s.shifts[s.live[person, day]]
    return not s.terms[person, day].pinned and _in_lane(s, day, shift.start, shift.end)


@inner_kernel
def fits(s: State, person: int, day: int, split: int, start: int, end: int) -> bool:
    """Whether these times are allowed, whatever else is on the roster."""
    if not (0 <= start < s.site.per_day and 0 < end - start < s.day_costs.shape[2]):
        return False
    terms = s.terms[person, day]
    allowed = split < terms.splits and s.day_costs[terms.table + split, start, end - start] < FIRM
    return allowed and _in_lane(s, day, start, end)


@inner_kernel
def paid_minutes(s: State, person: int, day: int, split: int, start: int, end: int) -> int:
    """The real length of a shift with these times, less its gaps and unpaid breaks."""
    midnight, unpaid, paid = day * s.site.per_day, s.unpaid[s.terms[person, day].shape], 0
    for index in range(count_parts(s, day, split)):
        first, last = part_of(s, day, split, start, end, index)
        paid += s.clock[midnight + last] - s.clock[midnight + first] - unpaid[last - first]
    return paid


@inner_kernel
def _best_break_start(s: State, row: int, first: int, last: int, length: int) -> int:
    """Where between `first` and `last` a break is least missed."""
    shift = s.shifts[row]
    now = s.tasks[s.live[shift.person, shift.day]]
    best, best_saving = first, -FIRM
    for start in range(first, last + 1):
        saving = 0.0
        for slot in range(start, start + length):
            cell, activity = cell_of(s, shift.day, slot), activity_at(s, row, slot)
            saving += -s.loss[cell, activity] if now[slot] == activity else s.gain[cell, activity]
        if saving > best_saving:
            best, best_saving = start, saving
    return best


@inner_kernel
def _lay_breaks(s: State, row: int, part: int, start: int, end: int) -> None:
    """Marks the slots of one part that cover no demand. A break stays where it was if it may."""
    shift, tasks, rules = s.shifts[row], s.tasks[row], s.break_windows.shape[2]
    for slot in range(start, end):
        tasks[slot] &= AWAY - 1
    for slot in range(end - s.site.handover, end):
        tasks[slot] |= AWAY
    free_from, shape = start, s.terms[shift.person, shift.day].shape
    for index in range(part * rules, (part + 1) * rules):
        window, place = s.break_windows[shape, end - start, index - part * rules], NOWHERE
        if window[2]:
            first, last = max(start + window[0], free_from), start + window[1]
            place = s.breaks[row, index]
            if not first <= place <= last:
                place = _best_break_start(s, row, first, last, window[2])
            for slot in range(place, place + window[2]):
                tasks[slot] |= AWAY
            free_from = place + window[3]
        shift.as_published &= place == s.breaks[row, index]
        s.breaks[row, index] = place


@inner_kernel
def _lay_out(s: State, shift: Record, row: int) -> float:
    """Lays each part's breaks, and prices skill levels and changes of activity.

    The price is FIRM or more if the activities are not allowed.
    """
    tasks, skill_costs = s.tasks[row], s.skill_costs[s.terms[shift.person, shift.day].skills]
    cost, worked_on, slot = 0.0, -1, shift.start
    for part in range(count_parts(s, shift.day, shift.split)):
        began, end = part_of(s, shift.day, shift.split, shift.start, shift.end, part)
        while slot < began:
            tasks[slot] |= AWAY
            slot += 1
        if s.site.handover or s.breaks.shape[1] or s.site.splits:
            _lay_breaks(s, row, part, began, end)
        while slot < end:
            first, task = slot, tasks[slot]
            while slot < end and tasks[slot] == task:
                slot += 1
            if task < AWAY:
                cost += skill_costs[task] * (slot - first)
                cost += s.site.activity_change * (worked_on >= 0 and task != worked_on)
                worked_on = task
            if slot == end or activity_at(s, row, slot) != task & (AWAY - 1):
                if slot - began < s.site.shortest_activity:
                    return FIRM
                began = slot
    return cost


@inner_kernel
def finish(s: State, row: int) -> bool:
    """Works out everything that follows from a draft's times and activities, if it is allowed."""
    shift = s.shifts[row]
    person, day, start, end = shift.person, shift.day, shift.start, shift.end
    shift.works = end > start
    split = shift.split = shift.split * shift.works
    if shift.works and not fits(s, person, day, split, start, end):
        return False
    table, published = s.terms[person, day].table + split, s.terms[person, day].published
    length = end - start
    shift.begins = shift.ends = shift.paid = 0
    shift.cost, shift.unmet = s.day_costs[table, start, length], s.day_short[table, start, length]
    shift.kinds = s.kinds_of[s.clock_of[day] + split, start, length]
    shift.place = start * s.day_costs.shape[2] + length
    if shift.works:
        activities = _lay_out(s, shift, row)
        if activities >= FIRM:
            return False
        midnight = day * s.site.per_day
        shift.begins, shift.ends = s.clock[midnight + start], s.clock[midnight + end]
        shift.paid = paid_minutes(s, person, day, split, start, end)
        shift.cost += activities + s.people[person].wage * shift.paid
        for chosen in range(len(s.activity_bits)):
            bit = s.activity_bits[chosen] & s.people[person].activity_bits
            if bit and minutes_on(s, row, chosen):
                shift.kinds |= bit
    if not shift.as_published and (shift.works or published >= 0):
        shift.cost += s.site.roster_change
    return True


@inner_kernel
def step(s: State, row: int) -> bool:
    """Applies a draft for the time being. If it is not allowed, the whole move is taken back."""
    if not finish(s, row):
        return abandon(s)
    s.lane.change += price(s, row)
    s.drafts[s.lane.steps] = exchange(s, row)
    s.lane.steps += 1
    return True


@inner_kernel
def abandon(s: State) -> bool:
    """Takes back every step of the move, and returns False."""
    while s.lane.steps:
        s.lane.steps -= 1
        s.drafts[s.lane.steps] = exchange(s, s.drafts[s.lane.steps])
    s.lane.change = 0.0
    return False
