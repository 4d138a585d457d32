"""Random people, days and starts for a move, within what its lane may change."""

from xlplanner.solvers.flexible.kernels.drafts import activity_at, movable
from xlplanner.solvers.flexible.kernels.state import FIRM, State
from xlplanner.solvers.jit import inner_kernel
from xlplanner.solvers.rng import below, nudge

TRIES = 8  # to find a second shift for a move


@inner_kernel
def any_member(s: State) -> int:
    """A random person of this lane."""
    return s.members[below(s.rng, s.lane.members)]


@inner_kernel
def any_day(s: State) -> int:
    """A random day of this lane."""
    day: int = s.lane.first_day + below(s.rng, s.lane.days)
    return day - s.site.days if day >= s.site.days else day


@inner_kernel
def any_start(s: State, person: int, day: int) -> int:
    """A random slot at which a shift may start, or -1. It is often that of a day nearby."""
    table = s.terms[person, day].table
    if s.site.wander and below(s.rng, 2):
        near = s.shifts[s.live[person, (day + nudge(s.rng, 3)) % s.site.days]]
        if near.works and 0 <= near.start < s.site.per_day and s.reach[table, near.start]:
            return near.start + 0
    starts = s.starts[table]
    return starts[below(s.rng, starts[-1] + 0)] + 0 if starts[-1] else -1


@inner_kernel
def day_off_near(s: State, person: int, day: int) -> int:
    """One of their days off, or -1. It is mostly in the same week, which keeps its hours."""
    first = day - (day + s.site.into_week) % 7
    for _ in range(TRIES):
        other = (first + below(s.rng, 7)) % s.site.days if below(s.rng, 8) else any_day(s)
        if not s.works[person, other] and movable(s, person, other):
            return other
    return -1


@inner_kernel
def has_skills_for(s: State, person: int, row: int) -> bool:
    """Whether someone may do the activities with which a shift starts and ends."""
    shift = s.shifts[row]
    costs = s.skill_costs[s.terms[person, shift.day].skills]
    first, last = activity_at(s, row, shift.start), activity_at(s, row, shift.end - 1)
    return costs[first] < FIRM and costs[last] < FIRM


@inner_kernel
def colleague_at(s: State, person: int, day: int, slot: int) -> int:
    """Someone else whose shift holds or touches a slot, or -1."""
    for _ in range(TRIES):
        other = any_member(s)
        shift = s.shifts[s.live[other, day]]
        if other != person and shift.works and shift.start <= slot <= shift.end:
            return other if movable(s, other, day) else -1
    return -1
