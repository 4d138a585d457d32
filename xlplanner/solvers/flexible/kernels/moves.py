"""The default method's moves. Each starts from one person's day, and says whether it was kept."""

from xlplanner.solvers.flexible.kernels.best_shift import best_shift, best_with
from xlplanner.solvers.flexible.kernels.clashes import times_on
from xlplanner.solvers.flexible.kernels.concluding import conclude
from xlplanner.solvers.flexible.kernels.drafts import (
    abandon,
    activity_at,
    blank,
    copy,
    movable,
    paint,
    resize,
    run_around,
    step,
)
from xlplanner.solvers.flexible.kernels.parts import count_parts, part_of
from xlplanner.solvers.flexible.kernels.picking import (
    TRIES,
    any_day,
    any_member,
    any_start,
    colleague_at,
    day_off_near,
    has_skills_for,
)
from xlplanner.solvers.flexible.kernels.state import AWAY, FIRM, State
from xlplanner.solvers.jit import inner_kernel
from xlplanner.solvers.rng import below, nudge

ANY_LENGTH = 10_000
LIKE_LENGTH = 120  # minutes by which two shifts may differ, to be traded
NEAR = 8  # slots between the end of one shift and the start of its relief


@inner_kernel
def lengthened(s: State, person: int, day: int, by: int, at_start: bool) -> int:
    """A draft with one end moved, or -1."""
    shift = s.shifts[s.live[person, day]]
    row = copy(s, s.live[person, day], person)
    start, end = (shift.start - by, shift.end) if at_start else (shift.start, shift.end + by)
    return row if resize(s, row, start, end) else -1


@inner_kernel
def settle(s: State, row: int) -> bool:
    """Concludes the move with this draft, or abandons it if there is none (-1)."""
    return conclude(s, row) if row >= 0 else abandon(s)


@inner_kernel
def stretch(s: State, person: int, day: int) -> bool:
    """Moves one end of the shift."""
    return settle(s, lengthened(s, person, day, nudge(s.rng, 4), below(s.rng, 2) == 0))


@inner_kernel
def slide(s: State, person: int, day: int) -> bool:
    """Moves the whole shift earlier or later."""
    row, by = copy(s, s.live[person, day], person), nudge(s.rng, 4)
    return resize(s, row, s.shifts[row].start + by, s.shifts[row].end + by) and conclude(s, row)


@inner_kernel
def move_hours(s: State, person: int, day: int) -> bool:
    """Shortens one shift, and lengthens another of the same person's by as much (after N2)."""
    other_day, by = any_day(s), abs(nudge(s.rng, 4))
    if other_day == day or not s.works[person, other_day] or not movable(s, person, other_day):
        return False
    row = lengthened(s, person, day, -by, below(s.rng, 2) == 0)
    if row < 0 or not step(s, row):
        return False
    return settle(s, lengthened(s, person, other_day, by, below(s.rng, 2) == 0))


@inner_kernel
def relieve(s: State, person: int, day: int) -> bool:
    """Moves the end of a shift together with the start of one that takes over from it."""
    end, by = s.shifts[s.live[person, day]].end, nudge(s.rng, NEAR)
    next_day = end > s.site.per_day and day + 1 < s.site.days
    their_day, their_start = day + next_day, end - next_day * s.site.per_day
    for _ in range(2 * TRIES):
        other = any_member(s)
        shift = s.shifts[s.live[other, their_day]]
        if other != person and shift.works and abs(shift.start - their_start) <= NEAR:
            row = lengthened(s, person, day, by, False) if movable(s, other, their_day) else -1
            if row < 0 or not step(s, row):
                return False
            return settle(s, lengthened(s, other, their_day, -by, True))
    return False


@inner_kernel
def repaint(s: State, person: int, day: int) -> bool:
    """Moves a change of activity, or gives a stretch another activity."""
    row = copy(s, s.live[person, day], person)
    shift, shortest = s.shifts[row], s.site.shortest_activity
    slot = shift.start + below(s.rng, shift.end - shift.start)
    first, last = run_around(s, row, slot)
    activity, by = activity_at(s, row, slot), nudge(s.rng, 4)
    if by > 0 and last < shift.end and below(s.rng, 4):
        first, last = last, min(last + by, shift.end)
    elif by < 0 and first > shift.start and below(s.rng, 4):
        first, last = max(first + by, shift.start), first
    else:
        activity = below(s.rng, s.site.activities)
        if below(s.rng, 2):
            first = max(min(slot, shift.end - shortest), shift.start)
            last = min(first + shortest + below(s.rng, 4), shift.end)
    paint(s, row, first, last, activity)
    if first > shift.start and first - run_around(s, row, first - 1)[0] < shortest:
        paint(s, row, run_around(s, row, first - 1)[0], first, activity)
    if last < shift.end and run_around(s, row, last)[1] - last < shortest:
        paint(s, row, last, run_around(s, row, last)[1], activity)
    return conclude(s, row)


@inner_kernel
def move_break(s: State, person: int, day: int) -> bool:
    """Moves one break to a random start in its window."""
    row, index = copy(s, s.live[person, day], person), below(s.rng, s.breaks.shape[1])
    shift, rules = s.shifts[row], s.break_windows.shape[2]
    if index // rules >= count_parts(s, day, shift.split):
        return False
    start, end = part_of(s, day, shift.split, shift.start, shift.end, index // rules)
    window = s.break_windows[s.terms[person, day].shape, end - start, index % rules]
    s.breaks[row, index] = start + window[0] + below(s.rng, window[1] - window[0] + 1)
    return window[2] > 0 and conclude(s, row)


@inner_kernel
def replan(s: State, person: int, day: int) -> bool:
    """The best shift from a sampled start (after N1)."""
    start, choice = s.shifts[s.live[person, day]].start, below(s.rng, 4)
    if choice == 0 or not s.works[person, day]:
        start = any_start(s, person, day)
    elif choice > 1:
        start += nudge(s.rng, 6)
    return settle(s, best_shift(s, person, day, start, 0, ANY_LENGTH))


@inner_kernel
def drop(s: State, person: int, day: int) -> bool:
    """Makes the day a day off."""
    return conclude(s, blank(s, person, day))


@inner_kernel
def change_day(s: State, person: int, day: int) -> bool:
    """Drops the shift, and gives the person one on a day that they have off."""
    other_day, start = day_off_near(s, person, day), s.shifts[s.live[person, day]].start
    if other_day < 0:
        return False
    start = start if below(s.rng, 2) else any_start(s, person, other_day)
    if not step(s, blank(s, person, day)):
        return False
    return settle(s, best_shift(s, person, other_day, start, 0, ANY_LENGTH))


@inner_kernel
def hand_over(s: State, person: int, day: int) -> bool:
    """Someone who is off takes over the shift or its end, with the work that suits them."""
    other, shift = any_member(s), s.shifts[s.live[person, day]]
    for _ in range(TRIES):
        if s.works[other, day] or not has_skills_for(s, other, s.live[person, day]):
            other = any_member(s)
    if s.works[other, day] or not movable(s, other, day):
        return False
    start = shift.start + below(s.rng, 2) * below(s.rng, shift.end - shift.start)
    whole = start == shift.start
    row = blank(s, person, day) if whole else lengthened(s, person, day, start - shift.end, False)
    if row < 0 or not step(s, row):
        return False
    return settle(s, best_shift(s, other, day, start, 0, ANY_LENGTH))


@inner_kernel
def trade_days(s: State, person: int, day: int) -> bool:
    """Two people each take the other's shift on a day off, so cover and days worked stay."""
    own, other_day = s.live[person, day], day_off_near(s, person, day)
    for _ in range(4 * TRIES if other_day >= 0 else 0):
        other = any_member(s)
        if s.works[other, day] or not s.works[other, other_day]:
            continue
        theirs = s.live[other, other_day]
        is_near = abs(s.shifts[own].paid - s.shifts[theirs].paid) <= LIKE_LENGTH
        if is_near and has_skills_for(s, other, own) and has_skills_for(s, person, theirs):
            return (
                movable(s, other, day)
                and movable(s, other, other_day)
                and step(s, copy(s, own, other))
                and step(s, copy(s, theirs, person))
                and step(s, blank(s, person, day))
                and conclude(s, blank(s, other, other_day))
            )
    return False


@inner_kernel
def _could_take(s: State, person: int, other: int, first: int, last: int) -> bool:
    """A quick test of rest and hours that rules out most swaps of days."""
    rest = s.people[person].rest
    if first > 0:
        _, ended, worked = times_on(s, person, first - 1)
        begins, _, works = times_on(s, other, first)
        if worked and works and begins - ended < rest:
            return False
    if last + 1 < s.site.days:
        _, ended, worked = times_on(s, other, last)
        begins, _, works = times_on(s, person, last + 1)
        if worked and works and begins - ended < rest:
            return False
    more = 0
    for day in range(first, last + 1):
        more += s.shifts[s.live[other, day]].paid - s.shifts[s.live[person, day]].paid
    for entry in range(s.terms[person, first].first_entry, s.terms[person, first].last_hours):
        total = s.sums[s.entries[entry, 0]]
        too_many = more > 0 and total.total + more > total.most
        if too_many and total.over >= FIRM and last <= total.last:
            return False
    return True


@inner_kernel
def swap_days(s: State, person: int, other: int, day: int, days: int) -> bool:
    """Two people exchange their shifts for some days in a row (N3)."""
    last = day + days - 1
    if other == person or last >= s.site.days or not (s.works[person, day] or s.works[other, day]):
        return False
    if not (_could_take(s, person, other, day, last) and _could_take(s, other, person, day, last)):
        return False
    for today in range(day, day + days):
        if not (movable(s, person, today) and movable(s, other, today)):
            return abandon(s)
        own = s.live[person, today]
        if not step(s, copy(s, s.live[other, today], person)):
            return False
        if today == last:
            return conclude(s, copy(s, own, other))
        if not step(s, copy(s, own, other)):
            return False
    return False


@inner_kernel
def _spliced(s: State, row: int, source: int, first: int, last: int) -> int:
    """A draft of the shift in `row`, with what `source` does from `first` to `last`."""
    draft = copy(s, row, s.shifts[row].person)
    for slot in range(first, last):
        s.tasks[draft, slot] = s.tasks[source, slot]
    if first == 0:
        s.shifts[draft].start = s.shifts[source].start
    if last == s.tasks.shape[1]:
        s.shifts[draft].end = s.shifts[source].end
    for owner in (row, source):  # a gap goes with the stretch that holds it
        shift = s.shifts[owner]
        if shift.split and first <= s.gaps[s.clock_of[shift.day] + shift.split, 1] < last:
            s.shifts[draft].split = shift.split * (owner == source)
    return draft


@inner_kernel
def swap_stretch(s: State, person: int, day: int) -> bool:
    """Two people at work exchange their shifts' beginnings, ends, or a stretch in the middle."""
    own = s.live[person, day]
    shift = s.shifts[own]
    first, last = run_around(s, own, shift.start + below(s.rng, shift.end - shift.start))
    cut = first + below(s.rng, last - first + 1) if below(s.rng, 2) else first
    other = colleague_at(s, person, day, cut)
    if other < 0:
        return False
    theirs, choice = s.live[other, day], below(s.rng, 3)
    if choice == 0:
        first, last = 0, cut
    elif choice == 1:
        first, last = cut, s.tasks.shape[1]
    else:
        first, last = cut, min(last, s.shifts[theirs].end)
    if first >= last or (choice == 2 and first == 0):
        return False
    return step(s, _spliced(s, own, theirs, first, last)) and conclude(
        s, _spliced(s, theirs, own, first, last)
    )


@inner_kernel
def replan_pair(s: State, person: int, day: int) -> bool:
    """Takes a colleague's shift out, re-plans this one, and puts the best back (after N4)."""
    shift = s.shifts[s.live[person, day]]
    other = colleague_at(s, person, day, shift.start + below(s.rng, shift.end - shift.start + 1))
    if other < 0:
        return False
    start, their_start = shift.start, s.shifts[s.live[other, day]].start
    if below(s.rng, 2):
        start, their_start = their_start, start
    if not step(s, blank(s, other, day)):
        return False
    row = best_shift(s, person, day, start, 0, ANY_LENGTH)
    if row < 0 or not step(s, row):
        return abandon(s)
    return settle(s, best_shift(s, other, day, their_start, 0, ANY_LENGTH))


@inner_kernel
def replan_team(s: State, person: int, day: int) -> bool:
    """Gives new times, or the day off, to someone and to all who would rather work with them."""
    row = blank(s, person, day)
    if below(s.rng, 4):
        longest = 1 + below(s.rng, s.day_costs.shape[2]) if below(s.rng, 2) else ANY_LENGTH
        row = best_shift(s, person, day, any_start(s, person, day), 0, longest)
    if row < 0:
        return False
    start, length = s.shifts[row].start, s.shifts[row].end - s.shifts[row].start
    split = s.shifts[row].split
    for link in s.links[s.people[person].first_link : s.people[person].last_link]:
        priced = link.always and link.price < FIRM and s.ends[link.days, day]
        if priced and movable(s, link.partner, day):
            if not step(s, row):
                return False
            row = best_with(s, link.partner, day, split, start, length, length)
            row = blank(s, link.partner, day) if row < 0 else row
    return conclude(s, row)


@inner_kernel
def _as_published(s: State, person: int, day: int) -> int:
    """A draft of what was published, or -1 if that can no longer be worked."""
    published = s.terms[person, day].published
    if published < 0:
        return blank(s, person, day)
    row = copy(s, published, person)
    s.shifts[row].as_published = 1
    return row if s.tasks[row, s.shifts[row].start] < AWAY else -1


@inner_kernel
def restore(s: State, person: int, day: int) -> bool:
    """Goes back to what was published, together with any who always work with this person."""
    row = _as_published(s, person, day)
    for link in s.links[s.people[person].first_link : s.people[person].last_link]:
        if link.always and movable(s, link.partner, day):
            if row < 0 or not step(s, row):
                return abandon(s)
            row = _as_published(s, link.partner, day)
    return settle(s, row)


@inner_kernel
def give_back(s: State, person: int, day: int) -> bool:
    """Undoes a change that a re-plan no longer needs, and passes its work on to someone else."""
    other, own = any_member(s), s.live[person, day]
    if other == person or s.shifts[own].as_published or not movable(s, other, day):
        return False
    start, row = s.shifts[own].start, _as_published(s, person, day)
    if row < 0 or not step(s, row):
        return False
    start = start if below(s.rng, 2) else any_start(s, other, day)
    return settle(s, best_shift(s, other, day, start, 0, ANY_LENGTH))
