"""The price of a person's pattern of working days, and of a shift's relation to other shifts."""

from xlplanner.solvers.compiled import inner_kernel
from xlplanner.solvers.flexible.kernels.state import (
    FIRM,
    MAX_DAYS,
    MAX_RUN,
    MAX_WEEKENDS,
    MIN_DAYS,
    MIN_RUN,
    State,
)
from xlplanner.solvers.records import Record

MINUTES_A_DAY = 1440


@inner_kernel
def pattern_price(s: State, person: int) -> tuple[float, int]:
    """The cost of the rules that it breaks, and the days by which it misses minimums."""
    cost, short = 0.0, 0
    for index in range(s.people[person].first_pattern, s.people[person].last_pattern):
        pattern = s.patterns[index]
        if pattern.kind == MAX_WEEKENDS:
            units = max(_weekends(s, person) - pattern.value, 0)
        elif pattern.kind == MAX_DAYS:
            units = max(_days(s, person) - pattern.value, 0)
        elif pattern.kind == MIN_DAYS:
            units = max(pattern.value - _days(s, person), 0)
        else:
            units = _run_breaches(s, person, pattern)
        if pattern.price < 0:
            short += units
        else:
            cost += units * pattern.price
    return cost, short


@inner_kernel
def _days(s: State, person: int) -> int:
    days = 0
    for works in s.works[person]:
        days += works
    return days


@inner_kernel
def _weekends(s: State, person: int) -> int:
    weekends, last = 0, -1
    for day in range(s.site.days):
        if s.works[person, day] and s.calendar[day].weekend > last:
            weekends, last = weekends + 1, s.calendar[day].weekend
    return weekends


@inner_kernel
def _run_breaches(s: State, person: int, pattern: Record) -> int:
    works, days = s.works[person], s.site.days
    run, whole, first = s.people[person].past_run, s.people[person].past_whole != 0, 0
    if s.site.repeats:  # begin where a run begins, so that none is cut in two
        while first < days and works[first] == works[first - 1]:
            first += 1
        if first == days:
            return days if pattern.kind == MAX_RUN and works[0] else 0
        whole = True
    units = 0
    for step in range(first, first + days + s.site.repeats):
        today = works[step % days if step >= days else step]
        if run != 0 and (run > 0) != (today != 0):
            if whole and abs(run) < pattern.value and pattern.kind != MAX_RUN:
                if pattern.kind == MIN_RUN:
                    units += pattern.value - run if run > 0 else 0
                else:
                    units += run < 0
            run, whole = 0, True
        run += 1 if today else -1
        units += pattern.kind == MAX_RUN and run > pattern.value and step < first + days
    return units


@inner_kernel
def times_on(s: State, person: int, day: int) -> tuple[int, int, bool]:
    """When a shift begins and ends, and if there is one. The day may be outside the period."""
    rounds = 0 if 0 <= day < s.site.days else day // s.site.days
    shift = s.shifts[s.live[person, day - rounds * s.site.days]]
    later = rounds * s.site.days * MINUTES_A_DAY
    works = shift.works != 0 and (rounds == 0 or s.site.repeats != 0)
    return shift.begins + later, shift.ends + later, works


@inner_kernel
def clash_price(s: State, shift: Record) -> float:
    """What a shift costs by its times, given the same person's other days and their partners'."""
    person, cost = s.people[shift.person], 0.0
    if shift.works:
        for apart in range(-person.rest_days, person.rest_days + 1):
            begins, ends, works = times_on(s, shift.person, shift.day + apart)
            if works and 0 < abs(apart) < s.site.days:
                cost += FIRM * (max(begins - shift.ends, shift.begins - ends) < person.rest)
                if abs(apart) == 1 and s.site.unsteadiness:
                    drift = abs(begins - shift.begins - apart * MINUTES_A_DAY)
                    cost += s.site.unsteadiness * drift
        if s.site.repeats:  # it comes round again
            cost += FIRM * (shift.begins + s.site.days * MINUTES_A_DAY - shift.ends < person.rest)
    for index in range(person.first_link, person.last_link):
        link = s.links[index]
        if link.always:
            other = s.shifts[s.live[link.partner, shift.day]]
            apart = other.begins != shift.begins or other.ends != shift.ends
            cost += link.price * apart * (shift.works + other.works)
        elif shift.works:
            for day in range(shift.day - 1, shift.day + 2):
                begins, ends, works = times_on(s, link.partner, day)
                cost += link.price * (works and begins < shift.ends and shift.begins < ends)
    return cost
