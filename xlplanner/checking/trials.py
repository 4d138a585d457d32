"""Checks a few changed shifts incrementally, without checking the whole roster again."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from xlplanner.checking import cover, days, hours, requests, rest, rules, shifts, tradeoffs
from xlplanner.checking.ledger import Ledger
from xlplanner.model import Finding, Person, PlanKind, Problem, Roster, Severity, Shift
from xlplanner.model.arrays import Ints

Changes = Mapping[tuple[str, int], Shift | None]
Key = tuple[str, object, object, object, object]  # a fault's rule, and what it is about


@dataclass(frozen=True)
class Trial:
    """What a change to a roster would break, mend and cost."""

    faults: tuple[Finding, ...]  # broken or short, and new or worse than before
    mended: Mapping[str, float]  # by rule: how much less is short, in its findings' own unit
    penalty: float  # the change in what these people's own shifts cost

    @property
    def broken(self) -> tuple[Finding, ...]:
        """The new faults that break a rule, without those that only leave something short."""
        return tuple(fault for fault in self.faults if fault.severity is Severity.BROKEN)


class Trials:
    """Judges just the people and days that a change touches, by the checker's own rules."""

    def __init__(self, problem: Problem, roster: Roster) -> None:
        self.problem = problem
        self.roster = roster
        self.count = 0  # trials made so far
        self._team = tradeoffs.TeamFigures.of(problem)
        self._alone: dict[str, Problem] = {}
        self._before: dict[str, Ledger] = {}
        self._by_day: dict[int, list[Shift]] = defaultdict(list)
        for shift in roster.shifts:
            self._by_day[shift.day].append(shift)
        self.present = cover.judge(problem, roster, Ledger(problem.calendar))[0]

    def of(self, changes: Changes, excused: Person | None = None) -> Trial:
        """Returns the effect of replacing the shift of each (name, day) in `changes`.

        `excused` replaces the person of that name, to try another contract or skill.
        """
        self.count += 1
        cover_before, cover_after = self._cover(changes)
        before, after = [cover_before], [cover_after]
        for name in dict.fromkeys(name for name, _ in changes):
            alone = self._problem_for(name)
            if name not in self._before:
                self._before[name] = self._personal(alone, {})
            spots = [spot for spot in changes if spot[0] == name]
            old, new = (self.roster.on(*spot) for spot in spots), map(changes.get, spots)
            before += self._before[name], _each_shift(alone, old)
            if excused and excused.name == name:
                alone = replace(alone, people=(excused,))
            after += _each_shift(alone, new), self._personal(alone, changes)
        return _compared(before, after)

    def _problem_for(self, name: str) -> Problem:
        """Returns the problem cut down to one person and their rules."""
        if name not in self._alone:
            problem = self.problem
            own = tuple(
                rule if rule.kind.ties_people else replace(rule, people=(name,))
                for rule in problem.rules_of(name)
            )
            self._alone[name] = replace(problem, people=(problem.person(name),), rules=own)
        return self._alone[name]

    def _shifts_of(self, names: set[str], changes: Changes) -> Roster:
        theirs = {spot: shift for spot, shift in changes.items() if spot[0] in names}
        return Roster(tuple(s for name in names for s in self.roster.of(name))).with_days(theirs)

    def _personal(self, alone: Problem, changes: Changes) -> Ledger:
        (person,) = alone.people
        ledger = Ledger(alone.calendar)
        own = self._shifts_of({person.name}, changes)
        for judge in rest.judge, hours.judge, days.judge, requests.judge:
            judge(alone, own, ledger)
        linked = {name for rule in alone.rules for name in rule.people}
        rules.judge(alone, self._shifts_of(linked, changes), ledger)
        if alone.kind.is_roster:
            tallies = {person.name: hours.tally(alone, own, person)}
            tradeoffs.price_people(alone, own, tallies, self._team, ledger)
        return ledger

    def _cover(self, changes: Changes) -> tuple[Ledger, Ledger]:
        """Returns the findings on cover before and after, where the changes alter it."""
        problem = self.problem
        before, after = Ledger(problem.calendar), Ledger(problem.calendar)
        if problem.kind is PlanKind.NAMED:
            when = {day for _, day in changes}
            rows = [row for day in when for row in problem.cover_on(day)]
            worked = tuple(shift for day in when for shift in self._by_day[day])
            cover.count_named(problem, rows, Roster(worked), before)
            cover.count_named(problem, rows, Roster(worked).with_days(changes), after)
        elif problem.kind is PlanKind.FLEXIBLE and problem.demand:
            old = filter(None, (self.roster.on(*spot) for spot in changes))
            new = filter(None, changes.values())
            more = cover.present_by_slot(problem, new) - cover.present_by_slot(problem, old)
            for row in np.flatnonzero(more.any(axis=1)):
                slots = np.flatnonzero(more[row])
                missing = problem.demand.needed[row, slots] - self.present[row, slots]
                _left_short(problem.activities[row], missing, before)
                _left_short(problem.activities[row], missing - more[row, slots], after)
        return before, after


def _each_shift(alone: Problem, changed: Iterable[Shift | None]) -> Ledger:
    ledger = Ledger(alone.calendar)
    shifts.judge(alone, Roster(tuple(filter(None, changed))), ledger)
    return ledger


def _left_short(activity: str, missing: Ints, ledger: Ledger) -> None:
    if amount := np.maximum(missing, 0).sum() * ledger.calendar.interval / 60:
        text = f"{activity} would be left short."
        ledger.short("demand", "", None, text, amount=amount, unit="hours", subject=activity)


def _compared(before: list[Ledger], after: list[Ledger]) -> Trial:
    was, now = _amounts(before), _amounts(after)
    faults = tuple(f for f in _faults(after) if now[_key(f)] > was[_key(f)] + 1e-9)
    mended: dict[str, float] = defaultdict(float)
    for key, amount in was.items():
        if amount > now[key]:
            mended[key[0]] += amount - now[key]
    return Trial(faults, mended, _cost(after) - _cost(before))


def _cost(ledgers: list[Ledger]) -> float:
    return sum(sum(ledger.costs.values()) for ledger in ledgers)


def _faults(ledgers: list[Ledger]) -> Iterator[Finding]:
    return (f for ledger in ledgers for f in ledger.findings if f.severity is not Severity.NOTE)


def _key(finding: Finding) -> Key:
    return finding.rule, finding.name, finding.date, finding.subject, finding.place


def _amounts(ledgers: list[Ledger]) -> dict[Key, float]:
    amounts: dict[Key, float] = defaultdict(float)
    for fault in _faults(ledgers):
        amounts[_key(fault)] += fault.amount or 1  # some faults have no size
    return amounts
