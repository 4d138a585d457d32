"""A person's running sums: what they cost, and how a changed day moves them."""

from xlplanner.solvers.flexible.kernels.state import AWAY, MINUTES, WEEKENDS, State
from xlplanner.solvers.jit import inner_kernel
from xlplanner.solvers.records import Record


@inner_kernel
def unfairness(total: Record, value: float) -> float:
    """The cost of a value outside the fair band."""
    distance = max(total.low - value, value - total.high, 0.0)
    return total.unfair * distance * distance


@inner_kernel
def _change(s: State, total: Record, more: int) -> float:
    before, after = total.total, total.total + more
    change = total.over * (max(after - total.most, 0.0) - max(before - total.most, 0.0))
    if total.least > 0:
        short = max(total.least - after, 0.0) - max(total.least - before, 0.0)
        if total.firm_least:
            # While the search is hot, minutes beyond a minimum earn part of its weight. Hours can
            # then pass through one person on their way to another.
            credit = s.lane.credit * (more + short) if total.measure == MINUTES else 0.0
            short = total.weight * (short - credit)
        change += total.under * short
    if total.unfair:
        change += unfairness(total, after) - unfairness(total, before)
    return change


@inner_kernel
def hours_change(s: State, person: int, day: int, more: int) -> float:
    """The price of `more` paid minutes on a day, in the sums that count every shift."""
    change = 0.0
    for entry in range(s.terms[person, day].first_entry, s.terms[person, day].last_hours):
        change += _change(s, s.sums[s.entries[entry, 0]], more * s.entries[entry, 1])
    return change


@inner_kernel
def _weekend_counts(s: State, entry: int, shift: Record) -> bool:
    """Whether another day of a shift's weekend has already made it count in an entry's sum."""
    bit = s.sums[s.entries[entry, 0]].bit
    for index in range(s.weekend_of.shape[1]):
        other = s.site.past + s.weekend_of[shift.day, index]
        if s.entries[entry, 2] >> index & 1 and s.kinds[shift.person, other] & bit:
            return True
    return False


@inner_kernel
def _more(s: State, entry: int, new: Record, kinds: int, paid: int) -> int:
    """What an entry's sum gains if `new` replaces a day of these kinds and paid minutes."""
    total = s.sums[s.entries[entry, 0]]
    was, now = int(kinds & total.bit != 0), int(new.kinds & total.bit != 0)
    if total.measure == MINUTES:
        return now * min(new.paid, total.cap) - was * min(paid, total.cap)
    if total.measure == WEEKENDS and now != was and _weekend_counts(s, entry, new):
        return 0
    return now - was


@inner_kernel
def sums_change(s: State, old: Record, new: Record) -> float:
    """The change in the cost of its person's sums, if one shift replaced another."""
    change, terms = 0.0, s.terms[new.person, new.day]
    for entry in range(terms.first_entry, terms.last_entry):
        total = s.sums[s.entries[entry, 0]]
        more = _more(s, entry, new, old.kinds, old.paid)
        if more:
            change += _change(s, total, more * s.entries[entry, 1])
    return change


@inner_kernel
def add_to_sums(s: State, new: Record, kinds: int, paid: int) -> None:
    """Counts a shift in place of a day of these kinds and paid minutes."""
    terms = s.terms[new.person, new.day]
    for entry in range(terms.first_entry, terms.last_entry):
        total = s.sums[s.entries[entry, 0]]
        total.total += _more(s, entry, new, kinds, paid) * s.entries[entry, 1]
    s.kinds[new.person, s.site.past + new.day], s.works[new.person, new.day] = new.kinds, new.works


@inner_kernel
def minutes_on(s: State, row: int, chosen: int) -> int:
    """The minutes of the slots that a shift spends on a set of activities."""
    slots = 0
    for slot in range(s.shifts[row].start, s.shifts[row].end):
        if s.tasks[row, slot] < AWAY:
            slots += s.activity_sets[chosen, s.tasks[row, slot]]
    return slots * s.site.interval


@inner_kernel
def spent_change(s: State, old_row: int, row: int, keep: bool) -> float:
    """As `sums_change`, for minutes on activities. With `keep`, the sums count the new shift."""
    change, chosen, more = 0.0, -1, 0
    terms = s.terms[s.shifts[row].person, s.shifts[row].day]
    for entry in range(terms.last_entry, terms.last_spent):
        total = s.sums[s.entries[entry, 0]]
        if total.activities != chosen:
            chosen = total.activities
            more = minutes_on(s, row, chosen) - minutes_on(s, old_row, chosen)
        change += _change(s, total, more * s.entries[entry, 1])
        total.total += keep * more * s.entries[entry, 1]
    return change


@inner_kernel
def activity_price(s: State, entry: int, row: int, slots: int) -> float:
    """What an entry's sum would charge a shift in place of `row`, for slots on its activities."""
    total, times = s.sums[s.entries[entry, 0]], s.entries[entry, 1]
    own, more = minutes_on(s, row, total.activities), slots * s.site.interval
    if total.measure != MINUTES:
        if _weekend_counts(s, entry, s.shifts[row]):
            return 0.0
        own, more = min(own, 1), 1
    return _change(s, total, (more - own) * times) - _change(s, total, -own * times)
