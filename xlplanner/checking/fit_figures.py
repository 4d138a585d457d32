"""How fit a roster is to work, in words: for the team, and for whoever is worst off."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import pairwise
from statistics import median_low

from xlplanner.checking import days
from xlplanner.checking.fit import occurrences
from xlplanner.model import DAY, Finding, PlanKind, Problem, RequestKind, Roster, Shift
from xlplanner.model.rotation import WEEK
from xlplanner.model.words import count, hours
from xlplanner.policy import fit
from xlplanner.policy.fairness import Share

Lines = Iterator[tuple[str, str]]


def describe(
    problem: Problem, roster: Roster, shares: Mapping[str, Share], findings: Iterable[Finding]
) -> dict[str, str]:
    """The figures that apply to this roster, by their labels."""
    return dict(
        [
            *_runs(problem, roster, "Days in a row", "day", lambda _: True),
            *_runs(problem, roster, "Nights in a row", "night", problem.is_night),
            *_days_off(problem, roster),
            *_start_times(problem, roster),
            *_hard_changes(problem, roster),
            *_rare_duties(problem, roster, shares),
            *_wishes(problem, findings),
        ]
    )


def _worst(values: Mapping[str, float]) -> str:
    """Whoever has the most: a name, with how many others have as much."""
    most = max(values.values())
    first, *others = (name for name, value in values.items() if value == most)
    return first + f" and {count(len(others), 'other')}" * bool(others)


def _usual_and_most(values: Mapping[str, int], say: Callable[[int], str]) -> str:
    usual, most = median_low(values.values()), max(values.values())
    if usual == most:
        return f"At most {say(most)}, for anyone."
    return f"Up to {say(usual)} for most people. The most is {say(most)}: {_worst(values)}."


def _runs(
    problem: Problem, roster: Roster, label: str, unit: str, counts: Callable[[Shift], bool]
) -> Lines:
    longest = {}
    for name in (person.name for person in problem.people):
        if chosen := {shift.day for shift in roster.of(name) if counts(shift)}:
            chosen |= {shift.day for shift in problem.history.of(name) if counts(shift)}
            longest[name] = max(len(s.days) for s in days.streaks(problem, chosen) if s.inside)
    if longest:
        yield label, _usual_and_most(longest, lambda length: count(length, unit))


def _days_off(problem: Problem, roster: Roster) -> Lines:
    """Of those who work full time in this roster. A pair of days may reach into the next week."""
    calendar, lacking = problem.calendar, {}
    weeks = [week for week in calendar.weeks if len(week) == WEEK]
    for name in (person.name for person in problem.people) if weeks else ():
        paid = sum(map(problem.paid_minutes, roster.of(name)))
        if paid * WEEK >= fit.FULL_TIME * calendar.days:
            worked = {shift.day for shift in problem.history.of(name) + roster.of(name)}
            breaks = (s for s in days.streaks(problem, worked) if not s.inside and len(s.days) > 1)
            resting = {day for streak in breaks for day in streak.days}
            lacking[name] = sum(resting.isdisjoint(week) for week in weeks)
    if missed := sum(lacking.values()):
        every, most = len(weeks) * len(lacking), count(max(lacking.values()), "week")
        text = f"In {every - missed:,} of full-timers' {every:,} weeks."
        yield "Two days off together", f"{text} Without them for {most}: {_worst(lacking)}."
    elif lacking:
        yield "Two days off together", "Every week, for every full-timer."


def _start_times(problem: Problem, roster: Roster) -> Lines:
    widest: dict[str, int] = {}
    for name in (p.name for p in problem.people) if problem.kind is PlanKind.FLEXIBLE else ():
        for week in problem.calendar.weeks:
            shifts = (roster.on(name, day) for day in week)
            starts = [shift.span[0] - shift.day * DAY for shift in shifts if shift and shift.span]
            if len(starts) > 1:
                widest[name] = max(widest.get(name, 0), max(starts) - min(starts))
    if widest:
        yield "Start times in a week", _usual_and_most(widest, lambda gap: f"{hours(gap)} apart")


def _hard_changes(problem: Problem, roster: Roster) -> Lines:
    kinds = {"Back to an earlier shift": list(fit.backward_steps(problem))}
    if any(map(problem.is_night, roster.shifts)):
        kinds["Day work soon after nights"] = list(fit.short_recoveries())
    for label, strains in kinds.items():
        times = {
            person.name: sum(occurrences(problem, roster, person.name, each) for each in strains)
            for person in problem.people
        }
        if total := sum(times.values()):
            most = f"The most is {max(times.values())}: {_worst(times)}."
            yield label, f"{count(total, 'time')} in all. {most}"
        elif strains:
            yield label, "Never."


def _rare_duties(problem: Problem, roster: Roster, shares: Mapping[str, Share]) -> Lines:
    closest = {}
    for person in (person for person in problem.people if person.name in shares):
        for calls in {each.calls for each in fit.spacings(problem, person, shares[person.name])}:
            duties = (roster.on_call if calls else roster).of(person.name)
            if gaps := [later.day - duty.day for duty, later in pairwise(duties)]:
                closest[person.name] = min(gaps)
    if closest:
        usual, least = (count(f(closest.values()), "day") for f in (median_low, min))
        who = _worst({name: -gap for name, gap in closest.items()})
        yield "Rare duties", f"At least {usual} apart for most. The closest are {least}: {who}."


def _wishes(problem: Problem, findings: Iterable[Finding]) -> Lines:
    kinds = RequestKind.PREFER_OFF, RequestKind.PREFER_WORK
    asked = (r for person in problem.people for r in problem.requests_of(person.name))
    made = Counter(request.person for request in asked if request.kind in kinds)
    missed = Counter(finding.name or "" for finding in findings if finding.rule == "wish")
    if missed:
        name = max(missed, key=lambda name: (missed[name] / made[name], missed[name]))
        team = f"{made.total() - missed.total():,} of {made.total():,} granted."
        yield (
            "Wishes",
            f"{team} The fewest: {name}, with {made[name] - missed[name]} of {made[name]}.",
        )
