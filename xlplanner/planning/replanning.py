"""Re-planning a published roster, with few changes and no more problems than it had."""

import datetime as dt
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from operator import itemgetter
from typing import NamedTuple

from xlplanner.checking import check, minutes_at_stake
from xlplanner.checking.requests import kept_from
from xlplanner.model import InputError, PlanKind, Problem, RequestKind, Result, Roster, Severity
from xlplanner.model.edits import Saved
from xlplanner.model.words import day_name
from xlplanner.planning.reasons import reasons
from xlplanner.planning.revising import standing
from xlplanner.planning.solving import solve
from xlplanner.solvers.run import Progress

RECOVERY = 7  # days before a re-plan's first in which sickness still spares someone extra work
Spot = tuple[str, int]  # a person and a day


def replan(
    problem: Problem,
    saved: Saved,
    first: dt.date | None,
    stop: Callable[[], bool] | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> Result:
    """The roster re-planned from `first` on, which is today by default. Earlier days stay."""
    problem = _replanning(problem, saved, first)
    result = solve(problem, stop, progress, revise=partial(_never_worse, problem))
    return replace(result, problem=replace(result.problem, reasons=reasons(result)))


def _replanning(problem: Problem, saved: Saved, first: dt.date | None) -> Problem:
    calendar = problem.calendar
    if problem.kind is PlanKind.SHIFTS:
        message = "A Shifts plan names nobody, so there is nothing to keep. Use Solve."
        raise InputError.saying("plan", message)
    day = calendar.day(first or dt.date.today())
    if first and day >= calendar.days:
        last = day_name(calendar.date(calendar.days - 1))
        message = f"{day_name(first)} is after the roster ends. Give a date up to {last}."
        raise InputError.saying("date", message)
    day = day if day < calendar.days else 0
    problem, published = standing(problem, saved, day, with_later=True)
    past = {(person.name, d) for person in problem.people for d in range(day)}
    lost = defaultdict(set)
    for name, sick in _days_lost(problem, published):
        lost[name].add(sick)
    return replace(
        problem,
        published=published,
        pinned=frozenset({*problem.by_hand, *past}),
        off_sick={n: frozenset(days) for n, days in lost.items() if max(days) >= day - RECOVERY},
    )


def _days_lost(problem: Problem, published: Roster) -> Iterator[Spot]:
    """Days typed over with a word such as "sick", and published shifts that Leave now bars."""
    yield from (spot for spot in problem.by_hand if problem.typed_away(*spot))
    leave = tuple(request for request in problem.requests if request.kind is RequestKind.LEAVE)
    on_leave = replace(problem, requests=leave)
    yield from ((s.person, s.day) for s in published.shifts if kept_from(on_leave, s.person, s))


class Faults(NamedTuple):
    """A roster's count of broken rules, and the count and size of its shortfalls."""

    broken: int
    short: int
    minutes_short: float

    @classmethod
    def of(cls, problem: Problem, roster: Roster) -> "Faults":
        """The faults that the checker finds in this roster."""
        verdict = check(problem, roster)
        problems = verdict.problems
        short = [finding for finding in problems if finding.severity is Severity.SHORT]
        minutes = sum(map(minutes_at_stake, short))
        if problem.kind is PlanKind.DAYS_OFF and problem.workload:  # priced there, and not listed
            minutes += float((problem.workload.minutes - verdict.present).clip(min=0).sum())
        return cls(len(problems) - len(short), len(short), minutes)

    def no_worse_than(self, other: "Faults") -> bool:
        """Whether fewer rules are broken than in `other`, or else no figure is higher."""
        pairs = zip(self, other, strict=True)
        return self.broken < other.broken or all(own <= theirs + 1e-6 for own, theirs in pairs)


def _never_worse(problem: Problem, proposed: Roster) -> Roster:
    """The proposal; or, if leaving things alone is better, those of its changes that help.

    A search counts hours short, so it may split one gap into several, or be stopped half way.
    """
    kept = Roster.holding(
        duty
        for duty in (problem.published or Roster()).duties
        if (duty.person, duty.day) in problem.pinned or not kept_from(problem, duty.person, duty)
    )
    faults = Faults.of(problem, kept)
    if Faults.of(problem, proposed).no_worse_than(faults):
        return proposed
    changes = sorted(replace(problem, published=kept).changes(proposed))
    for key in itemgetter(1), itemgetter(0), itemgetter(0, 1):
        bundles = defaultdict(set)  # by day, then by person, then one at a time
        for spot in changes:
            if kept.duties_on(*spot) != proposed.duties_on(*spot):
                bundles[key(spot)].add(spot)
        for spots in bundles.values():
            shifts, calls = (
                {s: each.on(*s) for s in spots} for each in (proposed, proposed.on_call)
            )
            trial = kept.with_days(shifts, calls)
            if (found := Faults.of(problem, trial)) != faults and found.no_worse_than(faults):
                kept, faults = trial, found
    return kept
