"""The breaks that the planner adds to a workplace's own, so that each BreakRight is met."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from itertools import count, groupby

from xlplanner.model import DAY, BreakRule, Problem, ShiftShape
from xlplanner.model.law import BreakRight


def with_added_breaks(problem: Problem) -> Problem:
    """The problem, with each person's shapes. If all have the same, that is the usual one."""
    rights, usual = problem.working_time.breaks, problem.shape
    named = {replace(rule, name=""): rule for rule in usual.breaks}

    def with_a_name(rule: BreakRule) -> BreakRule:
        taken = {other.name.casefold() for other in (*usual.breaks, *named.values())}
        names = (f"{rule.name} ({n})" if n > 1 else rule.name for n in count(1))
        free = next(name for name in names if name.casefold() not in taken)
        return named.setdefault(replace(rule, name=""), replace(rule, name=free))

    @cache
    def shape(own: tuple[int, ...]) -> ShiftShape:
        added = _added(usual, [rights[at] for at in own])
        return replace(usual, breaks=(*usual.breaks, *map(with_a_name, added)))

    changes = {
        end for right in rights if right.during for end in (right.during[0], right.during.stop)
    }
    firsts = [0, *sorted(day for day in changes if 0 < day < problem.calendar.days)]
    shapes = {
        person.name: {
            day: shape(tuple(at for at, r in enumerate(rights) if r.binds(person.name, day)))
            for day in firsts
        }
        for person in (problem.people if rights else ())
    }
    distinct = {each for own in shapes.values() for each in own.values()}
    if len(distinct) > 1:
        return replace(problem, own_shapes=shapes)
    return replace(problem, shape=next(iter(distinct), usual))


def _added(usual: ShiftShape, rights: list[BreakRight]) -> Iterator[BreakRule]:
    """For each length of shift, as little as will do, on top of the workplace's own breaks."""
    lengths = defaultdict[tuple[BreakRight, int], list[int]](list)
    rights = sorted(rights, key=lambda right: (right.paid, right.over, right.minutes))
    for length in range(1, DAY + 1):
        breaks = [(rule.minutes, rule.paid) for rule in usual.breaks_for(length)]
        for right in rights:
            if missing := right.missing(length, breaks):
                breaks.append((minutes := max(missing, right.part), right.paid))
                lengths[right, minutes].append(length)
    for (right, minutes), due in lengths.items():
        for _, run in groupby(enumerate(due), lambda pair: pair[1] - pair[0]):
            first, *_, last = [length for _, length in run] * 2
            name = "Rest" if right.paid else "Break"  # staff see it, so it says nothing of age
            window, up_to = (right.earliest, right.latest), last if last < DAY else None
            yield BreakRule(name, minutes, first - 1, *window, right.paid, up_to, True)
