"""The teams and grades that a roster shows beside each name."""

from collections import defaultdict
from typing import NamedTuple

from xlplanner.model import Problem


class Groups(NamedTuple):
    """One person's groups in words, and whether theirs is the first row of a team."""

    text: str = ""
    starts_team: bool = False


def groups_shown(problem: Problem, for_staff: bool) -> dict[str, Groups]:
    """Returns everyone's groups, with teams last. A team is a group that stands together on Staff.

    A group may be a private matter, so `for_staff` keeps only those that Cover asks for, and crews
    that work to one pattern.
    """
    people = problem.people
    rows = defaultdict(list)
    for at, person in enumerate(people):
        for group in person.groups:
            rows[group].append(at)
    asked = {row.group for row in problem.cover}

    def is_crew(group: str) -> bool:
        first, *others = (people[at].pattern for at in rows[group])
        return bool(first and others) and all(pattern == first for pattern in others)

    shown = {group for group in rows if len(rows[group]) < len(people)}
    shown = {group for group in shown if not for_staff or group in asked or is_crew(group)}
    teams = {g for g in shown if 1 < len(rows[g]) == rows[g][-1] - rows[g][0] + 1}
    if sum(len(rows[team]) for team in teams) < len(people):  # they stand together by chance
        teams = set()
    found = {}
    for at, person in enumerate(people):
        own = sorted(person.groups & shown, key=lambda group: (group in teams, group))
        starts = at > 0 and any(rows[team][0] == at for team in person.groups & teams)
        found[person.name] = Groups(", ".join(own), starts)
    return found
