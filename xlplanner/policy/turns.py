"""Share fairly: the band within which each person's count should lie.

A person's weight is the part of the window's days in the period on which they are not excused.
At some common level, everyone's count, with History, is to be within one shift above their weight
times that level, rounded down. So those who can work every such day differ by one at most. A roster
is judged at whichever level suits it best.
"""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from itertools import count

from xlplanner.model import HOUR, Problem, Rule
from xlplanner.model.rules import Counting
from xlplanner.model.windows import Window

USUAL_SHIFT = 8 * HOUR
Bands = dict[str, tuple[int, int]]  # by name: the least and the most to add in the period


def bands(problem: Problem, rule: Rule, window: Window, past: Mapping[str, int]) -> Iterator[Bands]:
    """The bands at each level, from the lowest up, without end. `past` is what History counts."""
    parts = [part for part in window.parts if part[-1] >= 0]
    free = {
        name: sum(not all(problem.is_excused(name, day) for day in part) for part in parts)
        for name in rule.people
    }
    step = _shift_minutes(problem, rule) if rule.counting is Counting.HOURS else 1
    for whole in count():
        for rest in sorted({Fraction(0), *_steps_between(whole, set(free.values()), len(parts))}):
            level, found = whole + rest, {}
            for name, days in free.items():
                low = int(level * days / len(parts)) * step - past[name]
                found[name] = (max(low, 0) * bool(days), max(low + step, 0))
            yield found


def _steps_between(whole: int, free: set[int], parts: int) -> Iterator[Fraction]:
    """How far above a whole level someone with fewer days moves up a band."""
    for days in filter(None, free):
        level = Fraction(parts * (whole * days // parts + 1), days)
        if level < whole + 1:
            yield level - whole


def _shift_minutes(problem: Problem, rule: Rule) -> int:
    duties = [problem.shift_type(call) for call in rule.shift.calls]
    duties += problem.shift_types if rule.shift.takes_shifts else ()
    named = [each.minutes or sum(end - start for start, end in each.parts) for each in duties]
    longest = [problem.person(name).contract.longest_shift or USUAL_SHIFT for name in rule.people]
    return max(named or longest, default=USUAL_SHIFT) or USUAL_SHIFT
