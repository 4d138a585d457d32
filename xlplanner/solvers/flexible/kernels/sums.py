"""A person's running sums: what they cost, and how a changed day moves them."""

from xlplanner.solvers.flexible.kernels.state import DAYS, MINUTES, State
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
def _more(s: State, total: Record, new: Record, kinds: int, paid: int) -> int:
    """What a sum gains if `new` replaces a day of these kinds and paid minutes."""
    was, now = int(kinds & total.bit != 0), int(new.kinds & total.bit != 0)
    if total.measure == MINUTES:
        return now * new.paid - was * paid
    for other in s.weekend_of[new.day, : 0 if total.measure == DAYS else 7]:
        if other >= 0 and s.kinds[new.person, s.site.past + other] & total.bit:
            return 0
    return now - was


@inner_kernel
def sums_change(s: State, old: Record, new: Record) -> float:
    """The change in the cost of its person's sums, if one shift replaced another."""
    change, terms = 0.0, s.terms[new.person, new.day]
    for entry in range(terms.first_entry, terms.last_entry):
        total = s.sums[s.entries[entry, 0]]
        more = _more(s, total, new, old.kinds, old.paid)
        if more:
            change += _change(s, total, more * s.entries[entry, 1])
    return change


@inner_kernel
def add_to_sums(s: State, new: Record, kinds: int, paid: int) -> None:
    """Counts a shift in place of a day of these kinds and paid minutes."""
    terms = s.terms[new.person, new.day]
    for entry in range(terms.first_entry, terms.last_entry):
        total = s.sums[s.entries[entry, 0]]
        total.total += _more(s, total, new, kinds, paid) * s.entries[entry, 1]
    s.kinds[new.person, s.site.past + new.day], s.works[new.person, new.day] = new.kinds, new.works
