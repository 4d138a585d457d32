"""Where a person's sequences occur, and what they cost."""

from xlplanner.solvers.flexible.kernels.state import State
from xlplanner.solvers.jit import inner_kernel
from xlplanner.solvers.records import Record


@inner_kernel
def _occurs(s: State, person: int, sequence: Record, end: int) -> bool:
    if not s.ends[sequence.ends, end]:
        return False
    day = end
    for step in range(sequence.first_step + sequence.length - 1, sequence.first_step - 1, -1):
        if day < 0 and s.site.repeats:
            day += s.site.days
        if day < -s.site.past or not s.kinds[person, s.site.past + day] & s.steps[step]:
            return False
        day -= 1
    return True


@inner_kernel
def sequence_price(s: State, person: int, first: int, days: int) -> tuple[float, float]:
    """The cost and the shifts short of the sequences that take in any of these days."""
    cost, short, own = 0.0, 0.0, s.people[person]
    for sequence in s.sequences[own.first_sequence : own.last_sequence]:
        room = s.site.days if s.site.repeats else s.site.days - first
        for end in range(first, first + min(days + sequence.length - 1, room)):
            if _occurs(s, person, sequence, end - s.site.days if end >= s.site.days else end):
                cost, short = cost + sequence.price, short + sequence.short
    return cost, short


@inner_kernel
def sequence_change(s: State, new: Record) -> float:
    """The change in the cost of its person's sequences, if a shift took its day's place."""
    person, at, own = new.person, s.site.past + new.day, s.people[new.person]
    kinds, change = s.kinds[person, at], 0.0
    for sequence in s.sequences[own.first_sequence : own.last_sequence]:
        more = 0
        room = s.site.days if s.site.repeats else s.site.days - new.day
        for later in range(min(sequence.length, room)):
            step = s.steps[sequence.first_step + sequence.length - 1 - later]
            # In a short repeating period, the day is several of the steps.
            if (kinds & step != 0) != (new.kinds & step != 0) or sequence.length > s.site.days:
                end = new.day + later - s.site.days * (new.day + later >= s.site.days)
                more -= _occurs(s, person, sequence, end)
                s.kinds[person, at] = new.kinds
                more += _occurs(s, person, sequence, end)
                s.kinds[person, at] = kinds
        change += more * (sequence.price + own.weight * s.site.day_slots * sequence.short)
    return change
