"""The rows of Cover as lines of daily figures, and the places to be filled on named shifts."""

from collections import Counter, defaultdict
from dataclasses import replace
from typing import NamedTuple

from xlplanner.model import DAY, Cover, Result
from xlplanner.model.words import times
from xlplanner.policy.places import fewest_people
from xlplanner.views import palette, presence


class Line(NamedTuple):
    """What some rows of Cover count, whatever their day."""

    shifts: tuple[str, ...]
    post: str | None = None
    group: str | None = None
    window: tuple[int, int] | None = None  # minutes from the day's midnight

    @classmethod
    def of(cls, row: Cover) -> "Line":
        """Returns the line to which a row belongs."""
        start, end = (minute - row.day * DAY for minute in row.window or (0, 0))
        return cls(row.shifts, row.activity, row.group, row.window and (start, end))

    @property
    def when(self) -> str:
        """Its shifts or its times, such as "Early or Long"."""
        return times(*self.window) if self.window else " or ".join(self.shifts)

    @property
    def who(self) -> str:
        """Its post and group; empty if it counts everyone."""
        return ", ".join(filter(None, (self.post, self.group)))


class Limit(NamedTuple):
    """The people counted for a line on one day, with the fewest and most allowed."""

    present: int
    least: int = 0
    most: int | None = None
    preferred: int = 0

    @property
    def tone(self) -> palette.Tone:
        """The colour for short, fewer than preferred, met or more than needed."""
        if self.least <= self.present < self.preferred:
            return palette.FEWER
        return palette.level(self.present, self.least, self.most)

    @property
    def needed(self) -> str | int:
        """The people needed: a number, or text such as "2 to 4" or "2 (3 preferred)"."""
        firm = self.least if self.most in (None, self.least) else f"{self.least} to {self.most}"
        return f"{firm} ({self.preferred} preferred)" if self.preferred > self.least else firm


def people_on_each(result: Result) -> dict[str, list[int]]:
    """Returns how many are on each named shift and on-call duty of a roster, day by day."""
    problem, on = result.problem, Counter((duty.name, duty.day) for duty in result.roster.duties)
    names = (named.name for named in problem.duty_types if problem.kind.is_roster)
    return {name: [on[name, day] for day in range(problem.calendar.days)] for name in names}


def limits(result: Result) -> dict[Line, dict[int, Limit]]:
    """Returns the limits of each line by day. Every named shift has a line for everyone on it.

    Where two rows of Cover apply, the tighter holds.
    """
    problem, verdict = result.problem, result.verdict
    found: dict[Line, dict[int, Limit]] = {}
    for name, present in people_on_each(result).items():
        found[Line((name,))] = dict(enumerate(map(Limit, present)))
    own = defaultdict(list)
    for row, people in zip(problem.cover, verdict.cover, strict=False):  # only rosters count them
        days = found.setdefault(Line.of(row), {})
        known = days.get(row.day, Limit(people))
        most = min((most for most in (known.most, row.most) if most is not None), default=None)
        preferred = max(known.preferred, row.preferred or 0)
        days[row.day] = Limit(people, max(known.least, row.least), most, preferred)
        if len(row.shifts) == 1:
            own[Line(row.shifts), row.day].append(row)
    for (line, day), rows in own.items():
        # A shift's groups and posts may need more people than its own row asks for.
        in_all, people = found[line][day], fewest_people(problem, rows)
        least = people if in_all.most is None else min(people, in_all.most)
        found[line][day] = in_all._replace(least=least)
    order = {Line((named.name,)): at for at, named in enumerate(problem.duty_types)}
    return dict(sorted(found.items(), key=lambda item: order.get(Line(item[0].shifts), len(order))))


def places(result: Result) -> tuple[list[int], list[int]]:
    """Returns, by day, the fewest people who meet every Min, and the fewest more who would."""
    problem, days = result.problem, range(result.problem.calendar.days)
    counted = zip(problem.cover, result.verdict.cover, strict=True)
    parts = [(row, row.least - found) for row, found in counted if not row.window]
    for row, lacking in presence.missing(result):
        parts += presence.on_named_shifts(problem, row, lacking)
    rows, gaps = defaultdict(list), defaultdict(list)
    for row, short in parts:
        rows[row.day].append(row)
        if short > 0:
            gaps[row.day].append(replace(row, least=short, most=None))
    needed = [fewest_people(problem, rows[day]) for day in days]
    return needed, [min(_people_short(result, gaps[day]), needed[day]) for day in days]


def _people_short(result: Result, gaps: list[Cover]) -> int:
    """Returns the fewest extra people who would close one day's gaps."""
    problem = result.problem
    if any(row.either for row in gaps):
        return fewest_people(problem, gaps)
    short = 0
    for day, name in {(row.day, row.shift) for row in gaps}:
        duties = ((person, result.roster.duties_on(person.name, day)) for person in problem.people)
        others = tuple(person for person, own in duties if all(each.name != name for each in own))
        rows = [row for row in gaps if row.shift == name]
        short += fewest_people(replace(problem, people=others), rows)
    return short
