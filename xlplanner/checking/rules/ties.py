"""The rules that tie people together: Never together, Always together and Only with."""

from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import combinations, permutations

from xlplanner.checking.requests import kept_from
from xlplanner.checking.rules.applied import Applied, Breach, Found
from xlplanner.model import DAY, Problem, Roster, Shift
from xlplanner.model.words import hours, listed

MOST_NAMED = 3  # partners in a message; more go by their group


def _near(problem: Problem, roster: Roster, name: str, day: int) -> Iterator[tuple[Shift, int]]:
    """Someone's shifts on a day and beside it, each with the minutes that Repeats moves it by."""
    calendar = problem.calendar
    for seen_as in (day - 1, day, day + 1):
        on = seen_as % calendar.days if calendar.repeats else seen_as
        if shift := (roster if on >= 0 else problem.history).on(name, on):
            yield shift, (seen_as - on) * DAY


def _overlap(one: Shift, other: Shift, later: int) -> bool:
    if one.span is None or other.span is None:
        return one.day == other.day and one.name == other.name
    return any(a < d + later and c + later < b for a, b in one.parts for c, d in other.parts)


def never_together(applied: Applied, roster: Roster, names: Iterable[str]) -> Found:
    """Each two shifts that overlap, where one is worked by any of `names`."""
    problem, names = applied.problem, set(names)
    for first, second in combinations(applied.rule.people, 2):
        if first not in names and second not in names:
            continue
        meetings = Counter[int]()  # by day, since a long shift may meet two of the other's
        for shift in filter(applied.is_about, problem.history.of(first)[-1:] + roster.of(first)):
            near = _near(problem, roster, second, shift.day)
            met = {o.day for o, later in near if _overlap(shift, o, later) and applied.is_about(o)}
            meetings[max(shift.day, 0)] += sum(max(day, shift.day) >= 0 for day in met)
        for day, units in (+meetings).items():
            yield Breach(first, day, units, f"%who works with {second} on %day, but must not.")


def always_together(applied: Applied, roster: Roster, names: Iterable[str]) -> Found:
    """Each shift that a partner does not share, where either of the two is among `names`."""
    names = set(names)
    for name, partner in permutations(applied.rule.people, 2):
        for shift in roster.of(name) if name in names or partner in names else ():
            other = roster.on(partner, shift.day)
            if other and (shift.name, shift.parts) == (other.name, other.parts):
                continue
            if applied.is_about(shift) and not kept_from(applied.problem, partner, shift):
                text = f"%who must work with {partner}, but does not on %day."
                yield Breach(name, shift.day, 1, text)


def only_with(applied: Applied, roster: Roster, names: Iterable[str]) -> Found:
    """Each shift that is worked, wholly or in part, with none of the partners."""
    problem, rule = applied.problem, applied.rule

    @cache
    def company(day: int, apart_from: str | None) -> list[tuple[Shift, int]]:
        """The partners' shifts near a day: one of each sort, since many people work the same."""
        others = (other for other in rule.partners if other != apart_from)
        near = (found for other in others for found in _near(problem, roster, other, day))
        return list({(s.day, s.name, s.parts, later): (s, later) for s, later in near}.values())

    for name in names:
        partners = [other for other in rule.partners if other != name]
        is_few = 0 < len(partners) <= MOST_NAMED or not rule.with_whom
        whom = listed(partners, "or") if is_few else f"anyone from {rule.with_whom}"
        for shift in filter(applied.is_about, roster.of(name)):
            near = company(shift.day, name if len(partners) < len(rule.partners) else None)
            beside = [(other, later) for other, later in near if _overlap(shift, other, later)]
            if not beside:
                yield Breach(name, shift.day, 1, f"%who works on %day without {whom}.")
            elif alone := sum(_minutes_alone(problem, part, beside) for part in shift.parts):
                text = f"%who works {hours(alone)} of the shift on %day without {whom}."
                yield Breach(name, shift.day, alone / problem.length(shift), text)


def _minutes_alone(problem: Problem, span: tuple[int, int], beside: list[tuple[Shift, int]]) -> int:
    (reached, end), alone = span, 0
    spans = ((part, later) for other, later in beside for part in other.parts or [span])
    for comes, goes in sorted((first + later, last + later) for (first, last), later in spans):
        alone += problem.calendar.elapsed(reached, max(min(comes, end), reached))
        reached = max(reached, goes)
    return alone + problem.calendar.elapsed(min(reached, end), end)
