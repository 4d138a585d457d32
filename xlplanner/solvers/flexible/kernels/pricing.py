"""The price of replacing one shift, the replacement itself, and the score of a whole roster."""

from xlplanner.solvers.by_address import by_reference
from xlplanner.solvers.flexible.kernels.clashes import clash_price
from xlplanner.solvers.flexible.kernels.presence import presence_change, presence_score
from xlplanner.solvers.flexible.kernels.rests import rest_price
from xlplanner.solvers.flexible.kernels.sequences import sequence_change, sequence_price
from xlplanner.solvers.flexible.kernels.state import AWAY, FIRM, State
from xlplanner.solvers.flexible.kernels.sums import (
    add_to_sums,
    spent_change,
    sums_change,
    unfairness,
)
from xlplanner.solvers.jit import inner_kernel, lean_kernel
from xlplanner.solvers.records import Record


@inner_kernel
def cell_of(s: State, day: int, slot: int) -> int:
    """The slot of the period; a repeating one wraps."""
    slot += day * s.site.per_day
    return slot - s.site.slots if slot >= s.site.slots else slot


@inner_kernel
def refresh(s: State, slot: int, activity: int) -> None:
    """Works out the price of one more person in a slot, and of one fewer."""
    cell = s.cells[slot, activity]
    extra, missing = cell.present - cell.most, cell.needed - cell.present
    spare = s.site.overstaffing * (1 - s.lane.leniency)
    gain = spare * max(2 * extra + 1, 0)
    loss = cell.weight if missing == 0 else -spare * max(2 * extra - 1, 0)
    if missing > 0:
        dearer = cell.weight * s.site.uneven / cell.needed
        loss = cell.weight + dearer * missing
        gain = dearer - loss
    s.gain[slot, activity], s.loss[slot, activity] = gain, loss


@inner_kernel
def _rest_change(s: State, old_row: int, row: int) -> float:
    person, day = s.shifts[row].person, s.shifts[row].day
    s.live[person, day] = row
    after = rest_price(s, person, day, 1)
    s.live[person, day] = old_row
    return after - rest_price(s, person, day, 1)


@inner_kernel
def _changed_slots(old: Record, new: Record) -> tuple[int, int]:
    if not old.works:
        return new.start, new.end
    if not new.works:
        return old.start, old.end
    return min(old.start, new.start), max(old.end, new.end)


@inner_kernel
def price(s: State, row: int) -> float:
    """The change in cost if the draft in `row` took the place of its person's shift that day."""
    new = s.shifts[row]
    person, day = new.person, new.day
    old_row = s.live[person, day]
    old, totals = s.shifts[old_row], s.people[person]
    change: float = new.cost - old.cost
    change += totals.weight * s.site.day_slots * (new.unmet - old.unmet)
    if new.paid != old.paid or new.kinds != old.kinds:
        change += sums_change(s, old, new)
    if new.start != old.start or new.end != old.end or new.split != old.split:
        change += clash_price(s, new) - clash_price(s, old)
        if totals.last_role > totals.first_role:
            change += presence_change(s, old, new, False)
        if totals.last_rest > totals.first_rest:
            change += _rest_change(s, old_row, row)
    if totals.activity_bits:
        change += spent_change(s, old_row, row, False)
    if (new.kinds ^ old.kinds) & totals.sequence_bits:
        change += sequence_change(s, new)
    before, after = s.tasks[old_row], s.tasks[row]
    first, last = _changed_slots(old, new)
    for slot in range(max(first, 0), last):
        if before[slot] != after[slot]:
            cell = cell_of(s, day, slot)
            if before[slot] < AWAY:
                change += s.loss[cell, before[slot]]
            if after[slot] < AWAY:
                change += s.gain[cell, after[slot]]
    return change


@inner_kernel
def exchange(s: State, row: int) -> int:
    """Puts a draft into the roster. Returns the row that it replaces, whose exchange undoes it."""
    new = s.shifts[row]
    person, day = new.person, new.day
    old_row: int = s.live[person, day]
    old = s.shifts[old_row]
    s.live[person, day] = row
    if new.paid != old.paid or new.kinds != old.kinds:
        add_to_sums(s, new, old.kinds, old.paid)
    if s.people[person].guided:
        if new.start != old.start or new.end != old.end or new.split != old.split:
            presence_change(s, old, new, True)
        spent_change(s, old_row, row, True)
    before, after = s.tasks[old_row], s.tasks[row]
    first, last = _changed_slots(old, new)
    for slot in range(max(first, 0), last):
        if before[slot] != after[slot]:
            cell = cell_of(s, day, slot)
            if before[slot] < AWAY:
                s.cells[cell, before[slot]].present -= 1
                refresh(s, cell, before[slot])
            if after[slot] < AWAY:
                s.cells[cell, after[slot]].present += 1
                refresh(s, cell, after[slot])
    return old_row


@inner_kernel
def days_short(s: State, person: int) -> float:
    """The shifts by which a person is short in their sequences and fixed days."""
    short = sequence_price(s, person, 0, s.site.days)[1]
    for day in range(s.site.days):
        short += s.shifts[s.live[person, day]].unmet
    return short


@lean_kernel
def score(state: State) -> tuple[float, float, float]:
    """Firm rules broken, as pinned shifts can force; the shortfall in slots; and the penalty."""
    s = by_reference(state)
    broken, short, penalty = presence_score(s)
    for slot in range(s.site.slots):
        for cell in s.cells[slot]:
            missing = cell.needed - cell.present
            if missing > 0:
                short += missing + s.site.uneven * missing * (missing - 1) / (2 * cell.needed)
            penalty += s.site.overstaffing * max(cell.present - cell.most, 0) ** 2
    for total in s.sums:
        under, over = max(total.least - total.total, 0.0), max(total.total - total.most, 0.0)
        short += total.under * under * total.firm_least
        broken += over * (total.over >= FIRM)
        penalty += total.under * under * (not total.firm_least) + total.over % FIRM * over
        penalty += unfairness(total, total.total)
    for person in range(len(s.people)):
        totals, sequences = s.people[person], sequence_price(s, person, 0, s.site.days)[0]
        short += s.site.day_slots * days_short(s, person)
        rests = rest_price(s, person, 0, s.site.days)
        broken += sequences // FIRM + rests // FIRM
        penalty += sequences % FIRM + rests % FIRM
        for day in range(s.site.days):
            shift = s.shifts[s.live[person, day]]
            penalty += shift.cost
            if totals.last_link > totals.first_link or s.site.roster_change or s.site.drift:
                clashes = clash_price(s, shift)
                broken += clashes // FIRM
                penalty += clashes % FIRM / 2  # the other shift counts the other half
    return broken, short, penalty
