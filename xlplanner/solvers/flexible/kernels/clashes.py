"""The price of a shift's times, given the same person's other days and their partners' shifts."""

from xlplanner.model import DAY
from xlplanner.solvers.flexible.kernels.parts import in_gap, table_of
from xlplanner.solvers.flexible.kernels.state import FIRM, State
from xlplanner.solvers.jit import inner_kernel
from xlplanner.solvers.records import Record


@inner_kernel
def _binds(s: State, link: Record, shift: Record) -> bool:
    return shift.works != 0 and shift.kinds & link.bit != 0 and s.ends[link.days, shift.day]


@inner_kernel
def must_share(s: State, link: Record, person: int, shift: Record) -> bool:
    """Whether a link is about a partner's shift, and no absence excuses this person from it."""
    table = table_of(s, person, shift.day, shift.split)
    return _binds(s, link, shift) and not s.absent[table, shift.place]


@inner_kernel
def are_same(one: Record, other: Record) -> bool:
    """Whether two shifts of a day have the same times."""
    return one.begins == other.begins and one.ends == other.ends and one.split == other.split


@inner_kernel
def _meet(s: State, one: Record, other: Record, days_later: int) -> bool:
    """Whether two shifts whose spans overlap are ever both on duty."""
    if not (one.split or other.split):
        return True
    later, width = days_later * s.site.per_day, s.day_costs.shape[2]
    start, their_start = one.place // width, other.place // width + later
    last = min(start + one.place % width, their_start + other.place % width)
    for slot in range(max(start, their_start), last):
        if not (in_gap(s, one, slot) or in_gap(s, other, slot - later)):
            return True
    return False


@inner_kernel
def times_on(s: State, person: int, day: int) -> tuple[int, int, bool]:
    """When a shift begins and ends, and if there is one. The day may be outside the period."""
    rounds = 0 if 0 <= day < s.site.days else day // s.site.days
    shift = s.shifts[s.live[person, day - rounds * s.site.days]]
    later = rounds * s.site.days * DAY
    works = shift.works != 0 and (rounds == 0 or s.site.repeats != 0)
    return shift.begins + later, shift.ends + later, works


@inner_kernel
def _wandering(s: State, shift: Record) -> int:
    """The minutes too many between its start and each other of its week."""
    first, minutes = shift.day - (shift.day + s.site.into_week) % 7, 0
    before = s.site.days * s.site.repeats  # days that a week may wrap into, on either side
    for day in range(max(first, -before), min(first + 7, s.site.days + before)):
        day += s.site.days * ((day < 0) - (day >= s.site.days))
        other = s.shifts[s.live[shift.person, day]]
        apart = abs(other.begins - shift.begins - (day - shift.day) * DAY)
        minutes += ((other.works != 0) & (day != shift.day)) * max(apart - s.site.steady, 0)
    return minutes


@inner_kernel
def clash_price(s: State, shift: Record) -> float:
    """What a shift costs by its times, given the same person's other days and their partners'."""
    person, cost = s.people[shift.person], 0.0
    if shift.works:
        for apart in range(-person.rest_days, person.rest_days + 1):
            begins, ends, works = times_on(s, shift.person, shift.day + apart)
            if works and 0 < abs(apart) < s.site.days:
                cost += FIRM * (max(begins - shift.ends, shift.begins - ends) < person.rest)
                if abs(apart) == 1:
                    later = (begins - shift.begins) * apart - DAY
                    cost += s.site.drift * abs(later) + s.site.earlier * max(-later, 0)
        if s.site.wander:
            cost += s.site.wander * _wandering(s, shift)
        if s.site.repeats:  # it comes round again
            cost += FIRM * (shift.begins + s.site.days * DAY - shift.ends < person.rest)
    for index in range(person.first_link, person.last_link):
        link = s.links[index]
        if link.always:
            other = s.shifts[s.live[link.partner, shift.day]]
            if not are_same(other, shift):
                cost += link.price * must_share(s, link, link.partner, shift)
                cost += link.price * must_share(s, link, shift.person, other)
        elif _binds(s, link, shift):
            for day in range(shift.day - 1, shift.day + 2):
                begins, ends, works = times_on(s, link.partner, day)
                if works and begins < shift.ends and shift.begins < ends:
                    other = s.shifts[s.live[link.partner, day % s.site.days]]
                    cost += link.price * (
                        _binds(s, link, other) and _meet(s, shift, other, day - shift.day)
                    )
    return cost
