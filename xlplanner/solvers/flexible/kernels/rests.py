"""The price of rest that is missing: after a kind of shift, or unbroken within a window."""

from xlplanner.solvers.flexible.kernels.clashes import times_on
from xlplanner.solvers.flexible.kernels.state import FIRM, State
from xlplanner.solvers.jit import inner_kernel
from xlplanner.solvers.records import Record


@inner_kernel
def _times(s: State, person: int, day: int) -> tuple[int, int, bool]:
    """As `times_on`, but History's shifts are there too."""
    if -s.site.past <= day < 0 and not s.site.repeats:
        begins, ends = s.history[person, day, 0], s.history[person, day, 1]
        return begins, ends, ends > begins
    return times_on(s, person, day)


@inner_kernel
def _kinds(s: State, person: int, day: int) -> int:
    if s.site.repeats or 0 <= day < s.site.days:
        return s.shifts[s.live[person, day % s.site.days]].kinds
    return s.kinds[person, s.site.past + day] if -s.site.past <= day < 0 else 0


@inner_kernel
def _missing_after(s: State, person: int, rest: Record, day: int) -> int:
    if rest.run and _kinds(s, person, day + 1) & rest.bit:
        return 0
    for back in range(max(rest.run, 1)):
        if not _kinds(s, person, day - back) & rest.bit:
            return 0
    if not rest.opens <= (day % s.site.days if s.site.repeats else day) < rest.closes:
        return 0
    _, ended, worked = _times(s, person, day)
    for later in range(day + 1, day + 1 + rest.days * worked):
        begins, _, works = _times(s, person, later)
        if works:
            return rest.minutes - (begins - ended) if later >= 0 or s.site.repeats else 0
    return 0


@inner_kernel
def _missing_within(s: State, person: int, rest: Record) -> int:
    longest, free_from = 0, rest.opens
    for day in range(rest.first, rest.first + rest.days):
        begins, ends, works = _times(s, person, day)
        if works:
            longest, free_from = (
                max(longest, min(begins, rest.closes) - free_from),
                max(free_from, ends),
            )
            if longest >= rest.minutes:
                return 0
    return rest.minutes - max(longest, rest.closes - free_from)


@inner_kernel
def _cost(s: State, rest: Record, missing: int) -> float:
    """A firm rest counts by the slot, so that one which History has cut short gets no shorter."""
    if missing <= 0:
        return 0.0
    return FIRM * -(-missing // s.site.interval) if rest.price >= FIRM else rest.price * missing


@inner_kernel
def rest_price(s: State, person: int, first: int, days: int) -> float:
    """The cost of a person's rests on which any of these days could bear."""
    cost, period = 0.0, s.site.days
    for index in range(s.people[person].first_rest, s.people[person].last_rest):
        rest = s.rests[index]
        if rest.bit:
            reach = days + rest.days + max(rest.run - 1, 0)
            for step in range(min(reach, period) if s.site.repeats else reach):
                day = first - rest.days + step
                cost += _cost(s, rest, _missing_after(s, person, rest, day))
        else:
            into = (first - rest.first) % period if s.site.repeats else first - rest.first
            if -days < into < rest.days or (s.site.repeats and into + days > period):
                cost += _cost(s, rest, _missing_within(s, person, rest))
    return cost
