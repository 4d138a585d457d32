"""The fewest people who could meet all of a shift's rows on Cover at once."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import cache, lru_cache

from xlplanner.model import Cover, Problem

Grouping = tuple[tuple[tuple[bool, ...], int], ...]  # which of the groups, and how many people


def people_needed(problem: Problem, rows: Iterable[Cover]) -> dict[tuple[int, str], int]:
    """By day and shift. Groups that share nobody add up; someone in two groups counts for both."""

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
        if len(grouped := [row for row in asked if row.group and row.least]) > 1:
            groups, leasts = zip(*((row.group, row.least) for row in grouped), strict=True)
            needed[shift] = max(needed[shift], _fewest(grouping(groups), leasts))
    return needed


@lru_cache(maxsize=4096)
def _fewest(grouping: Grouping, leasts: tuple[int, ...]) -> int:
    """A set multicover. A group that is too small is taken to want all of its members."""
    sizes = [sum(size for groups, size in grouping if groups[at]) for at in range(len(leasts))]
    wanted = list(map(min, leasts, sizes))
    if all(sum(groups) <= 1 for groups, _ in grouping):
        return sum(wanted)
    import highspy  # slow to load, and seldom needed

    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("threads", 1)
    taken = [(groups, highs.addIntegral(0, size)) for groups, size in grouping]
    for at, least in enumerate(wanted):
        if least:
            highs.addConstr(highs.qsum(people for groups, people in taken if groups[at]) >= least)
    highs.minimize(highs.qsum(people for _, people in taken))
    return round(float(highs.getObjectiveValue()))
