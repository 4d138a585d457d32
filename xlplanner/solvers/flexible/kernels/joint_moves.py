"""Moves for shifts that a rule allows only together, so that no single change can build them."""

from xlplanner.solvers.flexible.kernels.best_shift import best_shift, best_with
from xlplanner.solvers.flexible.kernels.drafts import abandon, blank, copy, movable, resize, step
from xlplanner.solvers.flexible.kernels.moves import ANY_LENGTH, lengthened, settle
from xlplanner.solvers.flexible.kernels.parts import any_split, count_parts, part_of
from xlplanner.solvers.flexible.kernels.picking import TRIES, any_day, any_member, any_start
from xlplanner.solvers.flexible.kernels.state import State
from xlplanner.solvers.jit import inner_kernel
from xlplanner.solvers.rng import below, nudge

STARTS, ENDS, LEAVE, COME = range(4)  # what two people do together
MOVE_GAP, REDRAW, GIVE_PART, TAKE_PART = range(4)  # what becomes of a split


@inner_kernel
def replan_run(s: State, person: int, day: int) -> bool:
    """Drops a few of someone's days, or adds a few, or both. They are mostly in a row."""
    if not s.people[person].in_runs:
        return False
    left_out, row = below(s.rng, 4), -1
    count = 2 + below(s.rng, 1 + below(s.rng, 6 if left_out < 2 else 4))
    for adding in range(2):
        scattered, start = below(s.rng, 3) == 0, -1
        for _ in range(0 if adding == left_out else count):
            day %= s.site.days
            if s.works[person, day] != adding and movable(s, person, day):
                if row >= 0 and not step(s, row):
                    return False
                if adding:
                    start = start if start >= 0 and below(s.rng, 3) else any_start(s, person, day)
                    most = below(s.rng, s.day_costs.shape[2]) if below(s.rng, 3) else ANY_LENGTH
                    row = best_shift(s, person, day, start, 0, max(most, s.people[person].shortest))
                else:
                    row = blank(s, person, day)
                if row < 0:
                    return abandon(s)
            day += nudge(s.rng, 4) if scattered else 1
        day = day - count + nudge(s.rng, 6) if below(s.rng, 4) else any_day(s)
    return settle(s, row)


@inner_kernel
def _companion(s: State, person: int, day: int, what: int) -> int:
    """Someone whose company this person needs, and who could do this with them; or -1."""
    own, shift = s.people[person], s.shifts[s.live[person, day]]
    if own.last_role == own.first_role or not (shift.works or what == COME):
        return -1
    role = s.roles[own.first_role + below(s.rng, own.last_role - own.first_role)]
    for _ in range(4 * TRIES if role.bit else 0):
        other = any_member(s)
        theirs = s.shifts[s.live[other, day]]
        alike = theirs.end == shift.end if what == ENDS else theirs.start == shift.start
        if other != person and (what == COME or (theirs.works and alike)):
            for index in range(s.people[other].first_role, s.people[other].last_role):
                if s.roles[index].layer == role.layer and s.roles[index].counts:
                    return other if movable(s, other, day) else -1
    return -1


@inner_kernel
def keep_company(s: State, person: int, day: int) -> bool:
    """Someone and their company move one end of their shifts, drop them, or take new ones."""
    what, by = below(s.rng, 4), nudge(s.rng, 4)
    other = _companion(s, person, day, what)
    start = any_start(s, person, day)
    if other < 0 or start < 0:
        return False
    least, row = below(s.rng, s.reach[s.terms[person, day].table, start] + 1), -1
    for who in (person, other):
        if row >= 0 and not step(s, row):
            return False
        if what == COME:
            row = best_shift(s, who, day, start, least, ANY_LENGTH)
        elif what == LEAVE:
            row = blank(s, who, day)
        else:
            row = lengthened(s, who, day, by, what == STARTS)
        if row < 0:
            break
    return settle(s, row)


@inner_kernel
def resplit(s: State, person: int, day: int) -> bool:
    """Splits a day in another way, gives a part of it to someone, or takes their shift as one."""
    if s.terms[person, day].splits == 1:
        return False
    what, other, split = below(s.rng, 4), any_member(s), any_split(s, person, day)
    own, theirs = s.shifts[s.live[person, day]], s.shifts[s.live[other, day]]
    is_free = other != person and movable(s, other, day)
    if what == MOVE_GAP and own.works:
        row = copy(s, s.live[person, day], person)
        s.shifts[row].split = split
        return settle(s, row)
    if what == GIVE_PART and own.split:
        kept = below(s.rng, count_parts(s, day, own.split))
        first, last = part_of(s, day, own.split, own.start, own.end, kept)
        start, _ = part_of(s, day, own.split, own.start, own.end, int(kept == 0))
        row = copy(s, s.live[person, day], person)
        s.shifts[row].split = 0
        if not resize(s, row, first, last):
            return False
        if not is_free:
            return settle(s, row)
        start = min(start, theirs.start) if theirs.works else start
        return step(s, row) and settle(s, best_shift(s, other, day, start, 0, ANY_LENGTH))
    starts = s.starts[s.terms[person, day].table + split]
    start = starts[below(s.rng, starts[-1] + 0)] + 0 if starts[-1] else -1
    start = own.start if own.works and below(s.rng, 2) else start
    if what == TAKE_PART and is_free and theirs.works:
        start = min(start, theirs.start)
        if not step(s, blank(s, other, day)):
            return False
    return settle(s, best_with(s, person, day, split, start, 0, ANY_LENGTH))
