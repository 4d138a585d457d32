"""Explains a firm rule that only more work, or work shared differently, could keep."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from xlplanner.checking.ledger import Ledger
from xlplanner.checking.rules import judge_some
from xlplanner.checking.rules.applied import Applied
from xlplanner.model import DAY, HOUR, Finding, PlanKind, Roster, RuleKind, Shift
from xlplanner.model.roster import Changes
from xlplanner.model.rules import Span
from xlplanner.model.windows import groups
from xlplanner.planning.explaining import attempts
from xlplanner.planning.explaining.inquiry import Inquiry, Remedy, easiest, obstacle_in
from xlplanner.planning.explaining.minimums import Answer, days_left
from xlplanner.planning.explaining.obstacles import spelt, tallied

RULES = {kind.name.lower() for kind in RuleKind}
ROUNDING = 1e-9


def explain_rule(inquiry: Inquiry, finding: Finding, day: int | None) -> Finding:
    """The finding, with what stands in the way on each day that could count, and a remedy."""
    rules = (
        rule
        for rule in inquiry.problem.rules_of(finding.name or "")
        if (rule.kind.name.lower(), rule.place) == (finding.rule, finding.place)
    )
    shortfall = _Shortfall(inquiry, inquiry.applied(next(rules)), finding, day)
    if shortfall.rule.kind is RuleKind.SHARE_FAIRLY and (shifts := shortfall.beyond_their_share()):
        return shortfall.handed_over(shifts)
    answers = [shortfall.ask(day) for day in shortfall.open_days()]
    fix = easiest(remedy for _, remedies in answers for remedy in remedies)
    why = days_left(shortfall.name, answers)
    return replace(finding, why=why, fix=fix)


class _Shortfall:
    """One person's shortfall on one rule."""

    def __init__(
        self, inquiry: Inquiry, applied: Applied, finding: Finding, day: int | None
    ) -> None:
        self.inquiry, self.problem, self.roster = inquiry, inquiry.problem, inquiry.roster
        self.applied, self.rule = applied, applied.rule
        self.of_calls = bool(self.rule.shift.calls)  # then it is such duties that are tried
        self.roster = self.roster.on_call if self.of_calls else self.roster
        self.finding, self.name, self.day = finding, finding.name or "", day
        self.is_rolling = self.rule.per.span in (Span.ANY_DAYS, Span.AVERAGE)

    def _left(self, changes: Changes) -> float:
        """How much of it is left after some changes. Overlapping windows are one shortfall."""
        is_shared = self.rule.kind is RuleKind.SHARE_FAIRLY
        names, ledger = (
            self.rule.people if is_shared else [self.name],
            Ledger(self.problem.calendar),
        )
        theirs = Roster.holding(d for name in names for d in self.inquiry.roster.duties_of(name))
        changed = theirs.with_days({}, changes) if self.of_calls else theirs.with_days(changes)
        judge_some(self.applied, changed, names, ledger)
        own = (found for found in ledger.findings if found.name == self.name)
        return sum(f.amount for f in own if self.is_rolling or f.date == self.finding.date)

    def _days(self) -> Sequence[int]:
        """The days of the period on which more work could help."""
        rule, calendar, day = self.rule, self.problem.calendar, self.day
        chosen = [d for d in range(calendar.days) if rule.is_on(calendar, d)]
        if rule.counting.is_by_weekend:
            chosen = list(filter(calendar.is_weekend, chosen))
        if day is None:
            return chosen
        if rule.kind is RuleKind.NEVER_IN_SEQUENCE:
            return [day]
        if rule.kind is RuleKind.ALL_OR_NONE:
            wrap = calendar.days if calendar.repeats else 0
            every = ([d % wrap if wrap else d for d in g] for g in groups(self.problem, rule))
            return next(([d for d in group if d >= 0] for group in every if day in group), [])
        if rule.kind in (RuleKind.MAX_IN_A_ROW, RuleKind.MIN_IN_A_ROW):
            each = len(calendar.weekend_days) if rule.counting.is_by_weekend else 1
            at = sum(d < day for d in chosen)
            if rule.kind is RuleKind.MIN_IN_A_ROW:
                return chosen[max(at - 2 * each + 1, 0) : at + rule.value * each]
            return chosen[max(at + 1 - (rule.value + 1) * each, 0) : at + 1]
        inside = (window.inside for window in self.applied.windows)
        return sorted(set(next((i for i in inside if i[-self.is_rolling] == day), chosen)))

    def open_days(self) -> Iterator[int]:
        """Those days on which they are off or, with named shifts, have one that does not count."""
        may_change = self.problem.kind is PlanKind.NAMED and self.rule.shift
        for day in self._days():
            shift = self.roster.on(self.name, day)
            if not shift or (may_change and not self.applied.is_about(shift)):
                yield day

    def ask(self, day: int) -> Answer:
        """What stops a shift that would help on this day, and the remedies if nothing does."""
        inquiry, person = self.inquiry, self.problem.person(self.name)
        if obstacle := inquiry.absence(person, day):
            return obstacle, []
        if inquiry.exhausted:
            return inquiry.at_a_glance(person, day), []
        minutes = round(self.finding.amount * HOUR) if self.finding.unit == "hours" else DAY
        room, before = inquiry.room(self.name), self._left({})
        obstacle, remedies = "no_such_shift", []
        for shift in attempts.extra_work(self.problem, person, room, day, minutes, self.rule.shift):
            if (
                not self.applied.is_about(shift)
                and self.rule.kind is not RuleKind.NEVER_IN_SEQUENCE
            ):
                continue
            trial, left = inquiry.give(shift), self._left({(self.name, day): shift})
            obstacle = "free" if obstacle == "free" else obstacle_in(trial)
            if left < before - ROUNDING:
                wholly = left < ROUNDING
                outcome = "make it up" if wholly else "make up some of it"
                remedies.append(inquiry.remedy(shift, trial, outcome, wholly))
        return obstacle, remedies

    def beyond_their_share(self) -> list[Shift]:
        """Their shifts that count, if it is too many of these that they have."""
        shifts = (self.roster.on(self.name, day) for day in self._days())
        counted = [shift for shift in shifts if shift and self.applied.is_about(shift)]
        # With a weekend as the unit, one day of it less may change nothing.
        days = [d for d in self._days() if counted and 0 <= d - counted[0].day <= self._span()]
        fewer = self._left(dict.fromkeys((self.name, day) for day in days))
        return counted if fewer < self._left({}) - ROUNDING else []

    def _span(self) -> int:
        return (len(self.problem.calendar.weekend_days) - 1) * self.rule.counting.is_by_weekend

    def handed_over(self, shifts: list[Shift]) -> Finding:
        """The finding, with what stops each colleague from taking one of these shifts."""
        others = [self.problem.person(name) for name in self.rule.people if name != self.name]
        answers = [
            min((self._offer(shift, other.name) for shift in shifts), key=lambda a: a[0] != "free")
            for other in others
        ]
        obstacles = tallied(obstacle for obstacle, _ in answers)
        why = f"Of the {spelt(len(others))} who share this work with {self.name}, {obstacles}."
        return replace(self.finding, why=why, fix=easiest(remedy for _, remedy in answers))

    def _offer(self, shift: Shift, name: str) -> tuple[str, Remedy | None]:
        inquiry, person = self.inquiry, self.problem.person(name)
        if self.roster.on(name, shift.day):
            return "at_work", None
        if obstacle := inquiry.absence(person, shift.day):
            return obstacle, None
        if inquiry.exhausted:
            return inquiry.at_a_glance(person, shift.day), None
        changes = {(self.name, shift.day): None, (name, shift.day): replace(shift, person=name)}
        trial = inquiry.trials.of(changes, on_call=self.of_calls)
        if trial.faults or not trial.mended[self.finding.rule]:
            return obstacle_in(trial), None
        text = f"Moving {inquiry.said(shift)} from {self.name} to {name} would be fairer."
        return "free", Remedy((trial.penalty,), text)
