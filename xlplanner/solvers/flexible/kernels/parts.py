"""The parts of a shift that may be split. `split` is one of the day's ways to split it."""

from xlplanner.solvers.flexible.kernels.state import State
from xlplanner.solvers.jit import inner_kernel
from xlplanner.solvers.records import Record
from xlplanner.solvers.rng import below


@inner_kernel
def count_parts(s: State, day: int, split: int) -> int:
    """How many parts there are."""
    return s.gaps[s.clock_of[day] + split, 0] + 1 if split else 1


@inner_kernel
def part_of(s: State, day: int, split: int, start: int, end: int, index: int) -> tuple[int, int]:
    """The slots of one part of a shift with these ends."""
    if not split:
        return start, end
    gaps = s.gaps[s.clock_of[day] + split]
    return gaps[2 * index] if index else start, gaps[2 * index + 1] if index < gaps[0] else end


@inner_kernel
def near_gap(s: State, day: int, split: int, slot: int, reach: int) -> bool:
    """Whether a slot lies in a gap, or within `reach` slots of one."""
    gaps = s.gaps[s.clock_of[day] + split]
    for index in range(gaps[0]):
        if gaps[2 * index + 1] - reach <= slot < gaps[2 * index + 2] + reach:
            return True
    return False


@inner_kernel
def in_gap(s: State, shift: Record, slot: int) -> bool:
    """Whether a slot lies between a shift's parts."""
    return shift.split != 0 and near_gap(s, shift.day, shift.split, slot, 0)


@inner_kernel
def table_of(s: State, person: int, day: int, split: int) -> int:
    """A person's table of day costs for a split; or, if they may not split, their only one."""
    terms = s.terms[person, day]
    return terms.table + split * (split < terms.splits)


@inner_kernel
def any_split(s: State, person: int, day: int) -> int:
    """A random way to split a person's day. The likelier ones are drawn more often."""
    return below(s.rng, 1 + below(s.rng, s.terms[person, day].splits + 0))
