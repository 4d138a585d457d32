"""What steers the choice of a best shift, for people whose rules look at more than its hours.

These are guesses, since the draft is priced exactly afterwards.
"""

from xlplanner.solvers.flexible.kernels.parts import near_gap
from xlplanner.solvers.flexible.kernels.presence import slot_price
from xlplanner.solvers.flexible.kernels.sequences import sequence_change
from xlplanner.solvers.flexible.kernels.state import FIRM, State
from xlplanner.solvers.flexible.kernels.sums import activity_price, sums_change
from xlplanner.solvers.jit import inner_kernel

STEEP = FIRM / 1000  # for a firm rule: it is avoided, but a later step of the move may mend it


@inner_kernel
def guide_lengths(s: State, person: int, day: int, split: int, start: int, most: int) -> None:
    """Fills `s.guide`: for each length, the price of being present and of its kind of day."""
    own, old = s.people[person], s.shifts[s.live[person, day]]
    new = s.shifts[s.drafts[s.lane.steps]]
    new.person, new.day, new.paid, new.kinds = person, day, old.paid, 0
    present, of_kind = 0.0, 0.0
    for length in range(1, most + 1):
        if own.last_role > own.first_role and not near_gap(s, day, split, start + length - 1, 0):
            present += min(max(slot_price(s, old, start + length - 1), -STEEP), STEEP)
        kinds = s.kinds_of[s.clock_of[day] + split, start, length] | old.kinds & own.activity_bits
        if length >= own.shortest and (kinds ^ new.kinds) & own.guiding_bits:
            new.kinds = kinds
            of_kind = min(max(sums_change(s, old, new) + sequence_change(s, new), -STEEP), STEEP)
        s.guide[length] = present + of_kind


@inner_kernel
def guide_activities(s: State, person: int, day: int, slots: int) -> None:
    """Fills `s.leaning`: each activity's price for a slot, if so many were spent on it."""
    terms = s.terms[person, day]
    for activity in range(s.site.activities):
        s.leaning[activity] = s.skill_costs[terms.skills, activity]
    for entry in range(terms.last_hours, terms.last_spent):
        chosen = s.sums[s.entries[entry, 0]].activities
        if chosen >= 0:
            price = activity_price(s, entry, s.live[person, day], slots)
            for activity in range(s.site.activities):
                if s.activity_sets[chosen, activity] and s.leaning[activity] < FIRM:
                    now = s.leaning[activity] + max(price, -STEEP) / slots
                    s.leaning[activity] = FIRM if price > FIRM / 2 else now
