"""The fewest people who could meet all of a shift's rows on Cover at once."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, lru_cache

from xlplanner.model import DAY, Cover, Person, Problem

Spot = tuple[int, str]  # a day and a named shift
Role = tuple[bool, ...]  # the rows that someone counts for, on one post or on none
Grouping = tuple[tuple[tuple[Role, ...], int], ...]  # the roles open to some people, and how many


def people_needed(problem: Problem, rows: Iterable[Cover]) -> dict[Spot, int]:
    """Returns the fewest people who meet `rows`, Preferred included, by (day, shift).

    Posts add up, and so do groups that share nobody. Someone in two groups counts for both. Rows
    with a choice of shifts, or with times, need nobody on any one shift, and are left out.
    """
    fewest = _counter(problem)
    return {spot: fewest(asked) for spot, asked in _by_shift(rows).items()}


def people_useful(problem: Problem) -> dict[Spot, int]:
    """Returns the people needed, if each shift had to meet all the rows that it could help with."""
    return _with_choices(problem, everywhere=True)


def people_expected(problem: Problem) -> dict[Spot, int]:
    """Returns the people needed, if each row with a choice were met on its busiest shift."""
    return _with_choices(problem, everywhere=False)


def _by_shift(rows: Iterable[Cover]) -> dict[Spot, list[Cover]]:
    found = defaultdict(list)
    for row in rows:
        if not (row.either or row.window):
            found[row.day, row.shift].append(row)
    return found


def _with_choices(problem: Problem, everywhere: bool) -> dict[Spot, int]:
    fewest, rows = _counter(problem), _by_shift(problem.cover)
    firm = {spot: list(asked) for spot, asked in rows.items()} if everywhere else rows
    needed = {spot: fewest(asked) for spot, asked in rows.items()}
    counted = dict(needed) if everywhere else needed

    def given(row: Cover, spot: Spot) -> int:
        """The people on a shift who are sure to count for the row."""
        if not (row.group or row.activity):
            return counted.get(spot, 0)
        alike = (
            r for r in firm.get(spot, ()) if (r.group, r.activity) == (row.group, row.activity)
        )
        return max((r.wanted for r in alike), default=0)

    for row in (row for row in problem.cover if row.wanted and (row.either or row.window)):
        for spots in _choices(problem, row):
            lacking = row.wanted - sum(given(row, spot) for spot in spots)
            chosen = spots if everywhere else [max(spots, key=lambda spot: needed.get(spot, 0))]
            for spot in chosen if lacking > 0 else ():
                least = given(row, spot) + lacking
                rows[spot].append(Cover(*spot, row.group, least, activity=row.activity))
                needed[spot] = fewest(rows[spot])
    return needed


def _choices(problem: Problem, row: Cover) -> Iterator[list[Spot]]:
    """The shifts whose people count for a row: for times, one list for each part of them."""
    if row.window is None:
        yield [(row.day, name) for name in row.either]
        return
    calendar, (start, end) = problem.calendar, row.window
    spans = [
        (day * DAY + first, day * DAY + last, (day % calendar.days, shift.name))
        for day in range(start // DAY - 1, end // DAY + 1)
        for shift in problem.shift_types
        for first, last in shift.parts
        if calendar.repeats or 0 <= day < calendar.days
    ]
    for moment in sorted({start} | {m for span in spans for m in span[:2] if start < m < end}):
        if spots := [spot for first, last, spot in spans if first <= moment < last]:
            yield spots


def _counter(problem: Problem) -> Callable[[Sequence[Cover]], int]:
    """Returns a function from one shift's rows to the fewest people who meet them."""

    @cache
    def grouping(asked: tuple[tuple[str | None, str | None], ...]) -> Grouping:
        rows = [Cover(0, "", group, activity=activity) for group, activity in asked]
        return tuple(sorted(Counter(_roles(person, rows) for person in problem.people).items()))

    def fewest(asked: Sequence[Cover]) -> int:
        by_post = Counter[str | None]()
        for row in asked:
            by_post[row.activity] = max(by_post[row.activity], row.wanted)
        people = max(by_post.pop(None, 0), by_post.total())
        narrow = [r for r in asked if (r.group or r.activity) and (r.wanted or r.most is not None)]
        if any(row.group for row in narrow) and sum(row.wanted > 0 for row in narrow) > 1:
            groups = grouping(tuple((row.group, row.activity) for row in narrow))
            people = max(people, _fewest(groups, tuple((r.wanted, r.most) for r in narrow)))
        return people

    return fewest


def _roles(person: Person, rows: list[Cover]) -> tuple[Role, ...]:
    posts = {None} | {row.activity for row in rows if row.activity and person.level(row.activity)}
    roles = {tuple(r.counts(person) and r.activity in (None, post) for r in rows) for post in posts}
    return tuple(sorted(roles))


@lru_cache(maxsize=4096)
def _fewest(grouping: Grouping, limits: tuple[tuple[int, int | None], ...]) -> int:
    """Returns the fewest people who meet each row's (min, max): a set multicover.

    A group that is too small needs all of its members. If no team can keep to the maximums, they
    are dropped; if none can fill every post, the rows add up.
    """
    sizes = [
        sum(size for roles, size in grouping if any(role[at] for role in roles))
        for at in range(len(limits))
    ]
    wanted = [min(least, size) for (least, _), size in zip(limits, sizes, strict=True)]
    if all(sum(role) <= 1 for roles, _ in grouping for role in roles):
        return sum(wanted)
    import highspy  # slow to load, and seldom needed

    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("threads", 1)
    highs.resetGlobalScheduler(False)  # it refuses to run beside a pool of another size
    taken = []
    for roles, size in grouping:
        taken += [(role, highs.addIntegral(0, size, obj=1)) for role in roles]
        highs.addConstr(highs.qsum(people for _, people in taken[-len(roles) :]) <= size)
    for at, (_, most) in enumerate(limits):
        if sizes[at]:
            members = highs.qsum(people for role, people in taken if role[at])
            highs.addConstr(wanted[at] <= members <= (sizes[at] if most is None else most))
    highs.run()
    if highs.getModelStatus() != highspy.HighsModelStatus.kInfeasible:
        return round(float(highs.getObjectiveValue()))
    if all(most is None for _, most in limits):
        return sum(wanted)
    return _fewest(grouping, tuple((least, None) for least in wanted))
