"""Qu and Curtois's neighbourhoods N1 to N4 (their section 3), each searched in full for one person.

Where they list every trio of activities, `best_shift` finds the best of any number.
"""

from xlplanner.model.arrays import Ints
from xlplanner.solvers.by_address import by_reference
from xlplanner.solvers.flexible.kernels.best_shift import best_shift
from xlplanner.solvers.flexible.kernels.concluding import conclude
from xlplanner.solvers.flexible.kernels.drafts import abandon, copy, movable, resize, step
from xlplanner.solvers.flexible.kernels.moves import ANY_LENGTH, drop, swap_days
from xlplanner.solvers.flexible.kernels.state import FIRM, MINUTES, State
from xlplanner.solvers.jit import inner_kernel, lean_kernel

NEIGHBOURHOODS = 4


@inner_kernel
def _slots(s: State, minutes: int) -> int:
    return max(minutes // s.site.interval, 1)


@inner_kernel
def _times(s: State, person: int, day: int) -> tuple[int, int]:
    shift = s.shifts[s.live[person, day]]
    return shift.start, shift.end - shift.start


@inner_kernel
def _first_step(s: State, person: int, day: int, start: int, length: int) -> bool:
    row = best_shift(s, person, day, start, length, length)
    return row >= 0 and step(s, row)


@inner_kernel
def replace_shift(s: State, person: int, day: int) -> bool:
    """N1: every start and length, or no shift."""
    improved = drop(s, person, day)
    starts = s.starts[s.terms[person, day].table]
    for start in starts[: starts[-1]]:
        row = best_shift(s, person, day, start + 0, 0, ANY_LENGTH)
        improved |= row >= 0 and conclude(s, row)
    return improved


@inner_kernel
def adjust_two_days(s: State, person: int, day: int, other_day: int) -> bool:
    """N2: two of a person's shifts, each up to 30 minutes longer, shorter, earlier or later."""
    most = _slots(s, 30)
    start, length = _times(s, person, day)
    other_start, other_length = _times(s, person, other_day)
    for new_start in range(start - most, start + most + 1):
        for new_length in range(length - most, length + 1):  # lengthening is the other day's turn
            for second in range(other_start - most, other_start + most + 1):
                if not _first_step(s, person, day, new_start, new_length):
                    break
                least = other_length - most
                row = best_shift(s, person, other_day, second, least, other_length + most)
                if conclude(s, row) if row >= 0 else abandon(s):
                    return True
    return False


@inner_kernel
def adjust_two_people(s: State, person: int, other: int, day: int) -> bool:
    """N4: two shifts of a day, each moved by up to an hour and resized by up to 15 minutes."""
    slide, stretch = _slots(s, 60), _slots(s, 15)
    start, length = _times(s, person, day)
    other_start, other_length = _times(s, other, day)
    if max(start - other_start - other_length, other_start - start - length) > 2 * slide:
        return False  # too far apart to affect each other, so N1 has seen it all
    for second in range(other_start - slide, other_start + slide + 1):
        for end in range(second + other_length - stretch, second + other_length + stretch + 1):
            for first in range(start - slide, start + slide + 1):
                row = copy(s, s.live[other, day], other)
                if not (resize(s, row, second, end) and step(s, row)):
                    break
                row = best_shift(s, person, day, first, length - stretch, length + stretch)
                if conclude(s, row) if row >= 0 else abandon(s):
                    return True
    return False


@inner_kernel
def _is_free_shift(s: State, person: int, day: int) -> bool:
    return s.works[person, day] != 0 and movable(s, person, day)


@inner_kernel
def _improve_day(s: State, neighbourhood: int, person: int, day: int) -> bool:
    improved = False
    if neighbourhood == 1 and movable(s, person, day):
        improved = replace_shift(s, person, day)
    elif neighbourhood == 2 and _is_free_shift(s, person, day):
        for other_day in range(s.site.days):
            if other_day != day and _is_free_shift(s, person, other_day):
                improved |= adjust_two_days(s, person, day, other_day)
    elif neighbourhood == 3:
        for other in range(person):
            for days in range(1, 6):
                improved |= swap_days(s, person, other, day, days)
    elif neighbourhood == 4 and _is_free_shift(s, person, day):
        for other in range(len(s.people)):
            if other != person and _is_free_shift(s, other, day):
                improved |= adjust_two_people(s, person, other, day)
    return improved


@lean_kernel
def improve(state: State, neighbourhood: int, places: Ints) -> bool:
    """Takes every improvement that N1 to N4 offers at `places`, each a person and a day."""
    s = by_reference(state)
    improved = False
    for person, day in places:
        improved |= _improve_day(s, neighbourhood, person, day)
    return improved


@lean_kernel
def clear_those_short_of_hours(state: State) -> None:
    """Drops the shifts of people short of hours, for whom no single change may add any."""
    s = by_reference(state)
    threshold, s.lane.threshold = s.lane.threshold, FIRM / 2
    for person in range(len(s.people)):
        short = False
        for total in s.sums[s.people[person].first_sum : s.people[person].last_sum]:
            short |= total.measure == MINUTES and total.firm_least and total.total < total.least
        for day in range(s.site.days if short else 0):
            if movable(s, person, day):
                drop(s, person, day)
    s.lane.threshold = threshold
