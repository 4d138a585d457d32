"""The fewest people who could meet all of a shift's rows on Cover at once."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import cache, lru_cache

from xlplanner.model import Cover, Problem

Grouping = tuple[tuple[tuple[bool, ...], int], ...]  # which of the groups, and how many people


def people_needed(problem: Problem, rows: Iterable[Cover]) -> dict[tuple[int, str], int]:
    """Returns the fewest people who meet `rows`, by (day, shift).

    Groups that share nobody add up. Someone in two groups counts for both.
    """

    @cache
    def grouping(groups: tuple[str | None, ...]) -> Grouping:
        covers = [Cover(0, "", group) for group in groups]
        found = Counter(tuple(row.counts(person) for row in covers) for person in problem.people)
        return tuple(sorted(found.items()))

    by_shift = defaultdict(list)
    for row in rows:
        by_shift[row.day, row.shift].append(row)
    needed = {}
    for shift, asked in by_shift.items():
        needed[shift] = max(row.least for row in asked)
        grouped = [row for row in asked if row.group and (row.least or row.most is not None)]
        if sum(row.least > 0 for row in grouped) > 1:
            groups = grouping(tuple(row.group for row in grouped))
            limits = tuple((row.least, row.most) for row in grouped)
            needed[shift] = max(needed[shift], _fewest(groups, limits))
    return needed


@lru_cache(maxsize=4096)
def _fewest(grouping: Grouping, limits: tuple[tuple[int, int | None], ...]) -> int:
    """Returns the fewest people who meet each group's (min, max): a set multicover.

    A group that is too small needs all of its members. If no team can keep to the maximums, they
    are dropped.
    """
    sizes = [sum(size for groups, size in grouping if groups[at]) for at in range(len(limits))]
    wanted = [min(least, size) for (least, _), size in zip(limits, sizes, strict=True)]
    if all(sum(groups) <= 1 for groups, _ in grouping):
        return sum(wanted)
    import highspy  # slow to load, and seldom needed

    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("threads", 1)
    highs.resetGlobalScheduler(False)  # it refuses to run beside a pool of another size
    taken = [(groups, highs.addIntegral(0, size, obj=1)) for groups, size in grouping]
    for at, (_, most) in enumerate(limits):
        if sizes[at]:
            members = highs.qsum(people for groups, people in taken if groups[at])
            highs.addConstr(wanted[at] <= members <= (sizes[at] if most is None else most))
    highs.run()
    if highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
        return _fewest(grouping, tuple((least, None) for least in wanted))
    return round(float(highs.getObjectiveValue()))
