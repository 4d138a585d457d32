"""Checks a few changed shifts incrementally, without checking the whole roster again."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from xlplanner.checking import (
    cover,
    days,
    hours,
    patterns,
    presence,
    requests,
    rest,
    rules,
    shifts,
    tradeoffs,
)
from xlplanner.checking.ledger import Ledger
from xlplanner.checking.rules.applied import Applied
from xlplanner.model import (
    Cover,
    Finding,
    Person,
    PlanKind,
    Problem,
    Roster,
    RuleKind,
    Severity,
    Shift,
)
from xlplanner.model.arrays import Ints
from xlplanner.model.roster import Changes

PEOPLE_TO_A_TRIAL = 25  # whom a rule judges in about the time of one person's own checks
Key = tuple[str, object, object, object, object, object]  # a fault's rule, and what it is about


@dataclass(frozen=True)
class Trial:
    """What a change to a roster would break, mend and cost."""

    faults: tuple[Finding, ...]  # broken or short, and new or worse than before
    mended: Mapping[str, float]  # by rule: how much less is short, in its findings' own unit
    penalty: float  # the change in what these people's own shifts, and the rules on them, cost

    @property
    def broken(self) -> tuple[Finding, ...]:
        """The new faults that break a rule, without those that only leave something short."""
        return tuple(fault for fault in self.faults if fault.severity is Severity.BROKEN)


class _Changed(Roster):
    """A roster with some days replaced, which is quick to make. It serves only look-ups.

    With `days`, `of` gives just the shifts on those.
    """

    def __init__(
        self, base: Roster, changes: Changes, calls: Changes, days: Collection[int] | None = None
    ) -> None:
        self.base, self.changes, self.changed_calls, self.days = base, changes, calls, days
        self.lines = {
            name: Roster(base.of(name)).with_days(changes).of(name) for name, _ in changes
        }

    @cached_property
    def on_call(self) -> Roster:
        return _Changed(self.base.on_call, self.changed_calls, {}, self.days)

    def of(self, person: str) -> tuple[Shift, ...]:
        if self.days is not None:
            return tuple(shift for day in self.days if (shift := self.on(person, day)))
        return self.lines[person] if person in self.lines else self.base.of(person)

    def on(self, person: str, day: int) -> Shift | None:
        spot = person, day
        return self.changes[spot] if spot in self.changes else self.base.on(person, day)


class Trials:
    """Judges just the people and days that a change touches, by the checker's own rules."""

    def __init__(self, problem: Problem, roster: Roster) -> None:
        self.problem = problem
        self.roster = roster
        self.count = 0  # trials made so far; one that looks at many people counts as several
        self._team = tradeoffs.TeamFigures.of(problem)
        self._alone: dict[str, Problem] = {}
        self._before: dict[str, Ledger] = {}
        self._by_day: dict[int, list[Shift]] = defaultdict(list)
        for shift in roster.duties:
            self._by_day[shift.day].append(shift)
        self._rules = [Applied(problem, rule) for rule in filter(problem.in_force, problem.rules)]
        self._shares: dict[Applied, Ledger] = {}  # what each Share fairly finds with no change
        self._windows: dict[int, list[Cover]] = defaultdict(list)  # by the days that reach them
        for row in (row for row in problem.cover if row.window and problem.kind.is_roster):
            for day in self._wrapped(presence.days_near(problem, row)):
                self._windows[day].append(row)
        self.present = cover.judge(problem, roster, Ledger(problem.calendar))[0]

    def of(self, changes: Changes, excused: Person | None = None, on_call: bool = False) -> Trial:
        """Returns the effect of replacing these shifts, or with `on_call` these on-call duties.

        `excused` replaces the person of that name, to try another contract or skill.
        """
        self.count += 1
        changes, calls = ({}, changes) if on_call else (changes, {})
        cover_before, cover_after = self._cover(changes, calls)
        before, after = [cover_before], [cover_after]
        for name in (changed := dict.fromkeys(name for name, _ in (*changes, *calls))):
            alone = self._problem_for(name)
            if name not in self._before:
                self._before[name] = self._personal(alone, {}, {})
            own, own_calls = _theirs(changes, name), _theirs(calls, name)
            old = [self.roster.on(*spot) for spot in own]
            old += (self.roster.on_call.on(*spot) for spot in own_calls)
            before += self._before[name], _each_shift(alone, old)
            if excused and excused.name == name:
                alone = replace(alone, people=(excused,))
            new = *own.values(), *own_calls.values()
            after += _each_shift(alone, new), self._personal(alone, own, own_calls)
        for applied in filter(_looks_at_others, self._rules):
            if names := _concerned(applied, set(changed)):
                self.count += (len(names) + len(applied.rule.partners)) // PEOPLE_TO_A_TRIAL
                was, now = self._shared(applied, names, changes, calls)
                before.append(was)
                after.append(now)
        return _compared(before, after)

    def _wrapped(self, days: Iterable[int]) -> list[int]:
        calendar = self.problem.calendar
        return sorted({day % calendar.days if calendar.repeats else day for day in days})

    def _shared(
        self, applied: Applied, names: Collection[str], changes: Changes, calls: Changes
    ) -> tuple[Ledger, Ledger]:
        """Returns the findings before and after on a rule that looks at several people."""

        def judged(roster: Roster) -> Ledger:
            ledger = Ledger(self.problem.calendar)
            rules.judge_some(applied, roster, names, ledger)
            return ledger

        if applied.rule.kind is RuleKind.SHARE_FAIRLY:
            if applied not in self._shares:
                self._shares[applied] = judged(self.roster)
            return self._shares[applied], judged(_Changed(self.roster, changes, calls))
        near = self._wrapped(day + step for _, day in (*changes, *calls) for step in (-1, 0, 1))
        before = judged(_Changed(self.roster, {}, {}, near))
        return before, judged(_Changed(self.roster, changes, calls, near))

    def _problem_for(self, name: str) -> Problem:
        """Returns the problem cut down to one person."""
        if name not in self._alone:
            person, own = self.problem.person(name), tuple(self.problem.requests_of(name))
            self._alone[name] = replace(self.problem, people=(person,), requests=own)
        return self._alone[name]

    def _personal(self, alone: Problem, changes: Changes, calls: Changes) -> Ledger:
        (person,) = alone.people
        ledger = Ledger(alone.calendar)
        own = Roster.holding(self.roster.duties_of(person.name)).with_days(changes, calls)
        for judge in rest.judge, hours.judge, days.judge, patterns.judge, requests.judge:
            judge(alone, own, ledger)
        for applied in self._rules:
            if person.name in applied.rule.people and not _looks_at_others(applied):
                rules.judge_some(applied, own, [person.name], ledger)
        if alone.kind.is_roster:
            tallies = {person.name: hours.tally(alone, own, person)}
            tradeoffs.price_people(alone, own, tallies, self._team, ledger)
        return ledger

    def _cover(self, changes: Changes, calls: Changes) -> tuple[Ledger, Ledger]:
        """Returns the findings on cover before and after, where the changes alter it."""
        problem = self.problem
        before, after = Ledger(problem.calendar), Ledger(problem.calendar)
        when = {day for _, day in (*changes, *calls)}
        for timed in {id(row): row for day in when for row in self._windows[day]}.values():
            if any(timed.counts(problem.person(name)) for name, _ in changes):
                presence.judge(problem, timed, self.roster, before)
                presence.judge(problem, timed, _Changed(self.roster, changes, {}), after)
        if problem.kind is PlanKind.NAMED or calls:
            rows = [row for day in when for row in problem.cover_on(day) if not row.window]
            worked = Roster.holding(shift for day in when for shift in self._by_day[day])
            cover.count_rows(problem, rows, worked, before)
            cover.count_rows(problem, rows, worked.with_days(changes, calls), after)
        if problem.kind is PlanKind.FLEXIBLE and problem.demand:
            old = filter(None, (self.roster.on(*spot) for spot in changes))
            new = filter(None, changes.values())
            more = cover.present_by_slot(problem, new) - cover.present_by_slot(problem, old)
            for row in np.flatnonzero(more.any(axis=1)):
                slots = np.flatnonzero(more[row])
                missing = problem.demand.needed[row, slots] - self.present[row, slots]
                _left_short(problem.activities[row], missing, before)
                _left_short(problem.activities[row], missing - more[row, slots], after)
        return before, after


def _theirs(changes: Changes, name: str) -> Changes:
    return {spot: duty for spot, duty in changes.items() if spot[0] == name}


def _looks_at_others(applied: Applied) -> bool:
    return applied.rule.kind.ties_people or applied.rule.kind is RuleKind.SHARE_FAIRLY


def _concerned(applied: Applied, changed: set[str]) -> Collection[str]:
    """Whom to judge again by a rule that looks at several people, once some have changed."""
    rule = applied.rule
    own = [name for name in rule.people if name in changed]
    shares = own and rule.kind is RuleKind.SHARE_FAIRLY
    return rule.people if shares or not changed.isdisjoint(rule.partners) else own


def _each_shift(alone: Problem, changed: Iterable[Shift | None]) -> Ledger:
    ledger = Ledger(alone.calendar)
    shifts.judge(alone, Roster.holding(filter(None, changed)), ledger)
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
    # Two posts of a shift may be asked for in one row, and only the message tells them apart.
    row = finding.message.rpartition(":")[0] if finding.unit == "people" else finding.group
    return finding.rule, finding.name, finding.date, finding.subject, finding.place, row


def _amounts(ledgers: list[Ledger]) -> dict[Key, float]:
    amounts: dict[Key, float] = defaultdict(float)
    for fault in _faults(ledgers):
        amounts[_key(fault)] += fault.amount or 1  # some faults have no size
    return amounts
