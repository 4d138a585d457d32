"""The fewest people who could meet one day's rows of Cover, across all its shifts and posts."""

from collections.abc import Sequence
from functools import lru_cache

from xlplanner.model import Cover, Problem
from xlplanner.policy.headcount import people_needed


def fewest_people(problem: Problem, rows: Sequence[Cover]) -> int:
    """Returns the fewest people who meet the Min of one day's rows about named shifts.

    A person works one shift and fills one post, and counts for every row that this meets.
    """
    calls = [row for row in rows if problem.call_names.issuperset(row.shifts)]
    if 0 < len(calls) < len(rows):  # these are places too, though one person may fill both
        shifts = [row for row in rows if row not in calls]
        return fewest_people(problem, shifts) + fewest_people(problem, calls)
    if all(row.is_simple for row in rows):
        return sum(people_needed(problem, rows).values())
    rows = [row for row in rows if row.least]
    teams = {tuple(map(row.counts, problem.people)) for row in rows}
    if len(teams) == 1 and all(row.activity and not row.either for row in rows):
        posts = {(row.shift, row.activity): row.least for row in sorted(rows, key=_least)}
        return sum(posts.values())
    memberships = {tuple(row.counts(person) for row in rows) for person in problem.people}
    # A row that nobody on Staff could meet still needs its people.
    memberships |= {tuple(other.group in (None, row.group) for other in rows) for row in rows}
    duties = {(name, row.activity) for row in rows for name in row.shifts}
    ways = {
        tuple(
            is_member and name in row.shifts and row.activity in (None, post)
            for row, is_member in zip(rows, membership, strict=True)
        )
        for membership in memberships
        for name, post in duties
    }
    return _fewest(tuple(sorted(ways)), tuple(map(_least, rows))) if rows else 0


def _least(row: Cover) -> int:
    return row.least


@lru_cache(maxsize=4096)
def _fewest(ways: tuple[tuple[bool, ...], ...], wanted: tuple[int, ...]) -> int:
    """Returns the size of the least set multicover. Each way lists the rows that it meets."""
    if all(sum(way) <= 1 for way in ways):
        return sum(wanted)
    if any(map(all, ways)):
        return max(wanted)
    import highspy  # slow to load, and seldom needed

    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("threads", 1)
    highs.resetGlobalScheduler(False)  # it refuses to run beside a pool of another size
    taken = [(way, highs.addIntegral(0, max(wanted), obj=1)) for way in ways]
    for at, least in enumerate(wanted):
        highs.addConstr(highs.qsum(people for way, people in taken if way[at]) >= least)
    highs.run()
    return round(float(highs.getObjectiveValue()))
