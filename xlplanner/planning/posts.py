"""Chooses posts for named shifts that were typed into Roster without one."""

from collections.abc import Mapping

from xlplanner.model import Cover, Problem

Duty = tuple[str, str | None]  # a named shift, and a post on it


def chosen_posts(
    problem: Problem, day: int, duties: Mapping[str, Duty], before: Mapping[str, str | None]
) -> dict[str, str | None]:
    """By name: posts that fill as many of a day's places as they can, by bipartite matching.

    `duties` has everyone at work that day. `before` has those whose post is to be chosen, each
    with the post that they held. They keep it unless it is full and they are needed on another.
    """
    return _Matching(problem, day, duties, before).solved()


class _Matching:
    def __init__(
        self,
        problem: Problem,
        day: int,
        duties: Mapping[str, Duty],
        before: Mapping[str, str | None],
    ) -> None:
        self.problem = problem
        self.duties = dict(duties)
        self.before = before
        self.filling: dict[str, Cover] = {}  # the row for which each was given a post
        # The narrowest rows come first, as whoever meets one of those meets a wider one too.
        rows = (row for row in problem.cover_on(day) if row.activity)
        self.rows = sorted(rows, key=lambda row: (row.group is None, len(row.shifts)))

    def solved(self) -> dict[str, str | None]:
        for name in self.before:
            if short := [r for r in self._held(name) if self._count(r) < r.least]:
                self._give(name, short[0])
        for places in [row.least for row in self.rows], [row.wanted for row in self.rows]:
            for row, wanted in zip(self.rows, places, strict=True):
                while self._count(row) < wanted and self._fill(row, set()):
                    pass
        for name in (name for name in self.before if name not in self.filling):
            held = self._held(name)
            if held and all(row.most is None or self._count(row) < row.most for row in held):
                self._give(name, held[0])
        return {name: self.duties[name][1] for name in self.before}

    def _fill(self, row: Cover, seen: set[str]) -> bool:
        """Adds one person to a row, moving others between posts if that frees someone."""
        able = (name for name in self.before if self._can_fill(name, row))
        for name in sorted(able, key=lambda n: (n in self.filling, self.before[n] != row.activity)):
            if name not in seen and self.duties[name][1] != row.activity:
                seen.add(name)
                if name not in self.filling or self._fill(self.filling[name], seen):
                    self._give(name, row)
                    return True
        return False

    def _give(self, name: str, row: Cover) -> None:
        self.duties[name] = self.duties[name][0], row.activity
        self.filling[name] = row

    def _held(self, name: str) -> list[Cover]:
        """The rows that they would meet on the post that they held before."""
        return [r for r in self.rows if r.activity == self.before[name] and self._can_fill(name, r)]

    def _can_fill(self, name: str, row: Cover) -> bool:
        person = self.problem.person(name)
        is_there = self.duties[name][0] in row.shifts and row.counts(person)
        return is_there and person.level(row.activity or "") > 0

    def _count(self, row: Cover) -> int:
        on_post = (name for name, (_, post) in self.duties.items() if post == row.activity)
        return sum(self._can_fill(name, row) for name in on_post)
