"""Too few people: what stops each of those who could be there?"""

from collections.abc import Iterator
from dataclasses import replace

from xlplanner.checking.cover import present_by_slot
from xlplanner.model import Cover, Finding, Kind, Person, Shift
from xlplanner.model.people import TOP_SKILL, first_start
from xlplanner.model.words import clock, hours
from xlplanner.planning.explaining import attempts
from xlplanner.planning.explaining.inquiry import Inquiry, Remedy, easiest, obstacle_in
from xlplanner.planning.explaining.obstacles import spelt, tallied
from xlplanner.solvers.shaping import named_shift


def explain_gap(inquiry: Inquiry, finding: Finding, day: int) -> Finding:
    gap, people = _Gap(inquiry, finding, day), inquiry.problem.people
    if finding.window:
        able, who = [p for p in people if p.level(gap.what)], f"who can work {gap.what}"
    else:
        able = list(filter(Cover(day, gap.what, finding.group).counts, people))
        who = f"in {finding.group}" if finding.group else "on Staff"
    first = first_start(able, inquiry.problem.calendar.interval)
    if finding.window and finding.window[0] == 0 < first and not inquiry.problem.calendar.repeats:
        why = f"No shift may start before {clock(first)}, so this falls to the night before."
        fix = "Put that night's shifts on Past shifts. After that, Next period carries them over."
        return replace(finding, why=why, fix=fix)
    answers = [gap.ask(person) for person in able]
    fix = easiest(remedy for _, remedy in answers)
    if finding.window and not fix:
        unskilled = (person for person in people if not person.level(gap.what))
        fix = next(filter(None, map(gap.training, unskilled)), "")
    why = f"Of the {spelt(len(able))} {who}, {tallied(obstacle for obstacle, _ in answers)}."
    return replace(finding, why=why if able else f"There is nobody {who}.", fix=fix)


class _Gap:
    def __init__(self, inquiry: Inquiry, finding: Finding, day: int) -> None:
        self.inquiry, self.problem, self.roster = inquiry, inquiry.problem, inquiry.roster
        self.day, self.window = day, finding.window
        self.what, self.amount = finding.subject or "", finding.amount

    def ask(self, person: Person) -> tuple[str, Remedy | None]:
        """What is in this person's way, and what would clear it."""
        if obstacle := self._plain_obstacle(person):
            return obstacle, None
        shifts = [] if self.inquiry.exhausted else list(self._candidates(person))
        if not shifts:
            return self._why_no_shift(person), None
        shift = max(shifts, key=self._covers)
        trial, covered = self.inquiry.give(shift), self._covers(shift)
        remedy = self.inquiry.remedy(shift, trial, self._outcome(covered), covered >= self.amount)
        obstacle = obstacle_in(trial)
        if obstacle == "free" and covered < self.amount and self.window:
            obstacle = "partly_free" if covered > 0 else "no_shift"
        return obstacle, remedy if covered > 0 else None

    def training(self, person: Person) -> str:
        if self.inquiry.exhausted or self._plain_obstacle(person):
            return ""
        trained = replace(person, skills={**(person.skills or {}), self.what: TOP_SKILL})
        for shift in self._candidates(person):
            covered = self._covers(shift)
            if covered > 0 and not self.inquiry.give(shift, trained).faults:
                outcome, said = self._outcome(covered), self.inquiry.said(shift)
                return f"Training {person.name} on {self.what} would {outcome}: {said}."
        return ""

    def _nearby(self, person: Person) -> list[Shift]:
        return [s for day in (self.day, self.day - 1) if (s := self.roster.on(person.name, day))]

    def _plain_obstacle(self, person: Person) -> str | None:
        return self._at_work(person) or self.inquiry.absence(person, self.day, self.window)

    def _at_work(self, person: Person) -> str | None:
        if self.window is None:
            today = self.roster.on(person.name, self.day)
            return None if today is None else "there" if today.name == self.what else "other_shift"
        start, end = self.window
        for shift in self._nearby(person):
            if shift.span and shift.span[0] <= start and end <= shift.span[1]:
                part = next(part for part in shift.stretches if start < (part.end or 0))
                if part.kind is not Kind.WORK:
                    return "break"
                return "there" if part.activity == self.what else "busy"
        return None

    def _why_no_shift(self, person: Person) -> str:
        if self.inquiry.exhausted or self.roster.on(person.name, self.day):
            return self.inquiry.at_a_glance(person, self.day)
        free = self.inquiry.room(person.name).admits(self.day, self.window)
        return "no_shift" if free else "unavailable"

    def _candidates(self, person: Person) -> Iterator[Shift]:
        problem = self.problem
        if self.window is None:
            yield named_shift(problem, problem.shift_type(self.what), self.day, person.name)
            return
        for shift in self._nearby(person):
            yield from attempts.stretched(problem, shift, self.window, self.what)
        limits = self.inquiry.room(person.name)
        new = attempts.fresh(problem, person, limits, self.window, self.what)
        if new is None and person.contract.shortest_shift:  # the checker will name that limit
            brief = replace(person, contract=replace(person.contract, shortest_shift=None))
            new = attempts.fresh(problem, brief, limits, self.window, self.what)
        if new and not self.roster.on(person.name, new.day):
            yield new

    def _covers(self, shift: Shift) -> float:
        """Hours of the gap, beyond what its person did already; for a named shift, one place."""
        if self.window is None:
            return 1
        problem, was = self.problem, self.roster.on(shift.person, shift.day)
        first, last = (minute // problem.calendar.interval for minute in self.window)
        more = present_by_slot(problem, [shift]) - present_by_slot(problem, [was] if was else [])
        slots = int(more[problem.activities.index(self.what), first:last].sum())
        return slots * problem.calendar.interval / 60

    def _outcome(self, covered: float) -> str:
        if covered >= self.amount:
            return "cover it"
        return f"cover {hours(covered * 60)} of it" if self.window else "fill one place"
