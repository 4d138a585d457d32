"""Explains a gap in Demand or Cover: what stops each of those who could be there."""

from collections.abc import Iterator
from dataclasses import replace

from xlplanner.checking.cover import present_by_slot
from xlplanner.model import DAY, HOUR, Cover, Finding, Kind, Person, PlanKind, Problem, Shift
from xlplanner.model.people import TOP_SKILL, first_start
from xlplanner.model.roster import Span
from xlplanner.model.words import clock, hours
from xlplanner.planning.explaining import attempts
from xlplanner.planning.explaining.inquiry import Inquiry, Remedy, easiest, obstacle_in
from xlplanner.planning.explaining.obstacles import spelt, tallied
from xlplanner.solvers.shaping import named_shift

LAST_NIGHT = "Put that night's shifts on Past shifts. After that, Next period carries them over."


def row_of(problem: Problem, gap: Finding) -> Cover:
    """The row of Cover that a finding is about."""

    def is_about(row: Cover) -> bool:
        if gap.window:
            return bool(row.window and _overlap(row.window, gap.window))
        # One row of the sheet may ask for two posts, and only the message tells them apart.
        return ", ".join(filter(None, (row.shift, row.activity, row.group))) + ":" in gap.message

    rows = problem.cover_on(problem.calendar.day(gap.date or problem.calendar.start))
    return next(r for r in rows if (r.place, r.group) == (gap.place, gap.group) and is_about(r))


def explain_gap(inquiry: Inquiry, finding: Finding, day: int) -> Finding:
    """The finding, with why nobody else is there and the easiest remedy."""
    problem = inquiry.problem
    kind = _InDemand if finding.rule == "demand" else _AtTimes if finding.window else _OnShift
    gap = kind(inquiry, finding, day)
    members = list(filter(Cover(day, "", finding.group).counts, problem.people))
    able = [person for person in members if not gap.skill or person.level(gap.skill)]
    if reason := gap.out_of_reach(able):
        return replace(finding, why=reason[0], fix=reason[1])
    answers = [gap.ask(person) for person in able]
    fix = easiest(remedy for _, remedy in answers)
    if gap.skill and not fix:
        unskilled = (person for person in members if not person.level(gap.skill))
        fix = next(filter(None, map(gap.training, unskilled)), "")
    narrowed = [f"in {finding.group}"] * bool(finding.group)
    who = " ".join(narrowed + [f"who can work {gap.skill}"] * bool(gap.skill)) or "on Staff"
    why = f"Of the {spelt(len(able))} {who}, {tallied(obstacle for obstacle, _ in answers)}."
    return replace(finding, why=why if able else f"There is nobody {who}.", fix=fix)


def _overlap(one: Span | None, other: Span) -> int:
    return max(min(one[1], other[1]) - max(one[0], other[0]), 0) if one else 0


class _Gap:
    """A gap, and the shifts that might close it. Each kind of gap has a subclass."""

    skill = ""  # the activity or post, if there is one

    def __init__(self, inquiry: Inquiry, finding: Finding, day: int) -> None:
        self.inquiry, self.problem, self.roster = inquiry, inquiry.problem, inquiry.roster
        self.day, self.window, self.amount = day, finding.window, finding.amount

    def out_of_reach(self, able: list[Person]) -> tuple[str, str] | None:
        """Why no shift of this period could cover it, and what to do; None if one could."""
        calendar = self.problem.calendar
        if not self.window or self.window[0] or calendar.repeats:
            return None
        first = first_start(able, calendar.interval)
        why = f"No shift may start before {clock(first)}, so this falls to the night before."
        return (why, LAST_NIGHT) if first else None

    def ask(self, person: Person) -> tuple[str, Remedy | None]:
        """What is in this person's way, and what would clear it."""
        if obstacle := self._plain_obstacle(person):
            return obstacle, None
        shifts = [] if self.inquiry.exhausted else self._worth_trying(person)
        if not shifts:
            return self._why_no_shift(person), None
        answers = [self._try(shift) for shift in shifts]
        return min(answers, key=lambda answer: (0, answer[1].effort) if answer[1] else (1, ()))

    def training(self, person: Person) -> str:
        """The remedy of giving this person the skill; empty if that would not help."""
        if self.inquiry.exhausted or self._plain_obstacle(person):
            return ""
        trained = replace(person, skills={**(person.skills or {}), self.skill: TOP_SKILL})
        for shift in self._candidates(person):
            covered = self._covers(shift)
            if covered > 0 and not self.inquiry.give(shift, trained).faults:
                outcome, said = self._outcome(covered), self.inquiry.said(shift)
                return f"Training {person.name} on {self.skill} would {outcome}: {said}."
        return ""

    def _try(self, shift: Shift) -> tuple[str, Remedy | None]:
        trial, covered = self.inquiry.give(shift), self._covers(shift)
        remedy = self.inquiry.remedy(shift, trial, self._outcome(covered), covered >= self.amount)
        obstacle = obstacle_in(trial)
        if obstacle == "free" and covered < self.amount and self.window:
            obstacle = "partly_free" if covered > 0 else "no_shift"
        return obstacle, remedy if covered > 0 else None

    def _plain_obstacle(self, person: Person) -> str | None:
        return self._at_work(person) or self.inquiry.absence(person, self.day, self.window)

    def _why_no_shift(self, person: Person) -> str:
        if self.inquiry.exhausted or self.roster.on(person.name, self.day):
            return self.inquiry.at_a_glance(person, self.day)
        free = self.inquiry.room(person.name).admits(self.day, self.window)
        return "no_shift" if free else "unavailable"

    def _outcome(self, covered: float) -> str:
        if covered >= self.amount:
            return "cover it"
        return f"cover {hours(covered * HOUR)} of it" if self.window else "fill one place"

    def _nearby(self, person: Person) -> list[Shift]:
        return [s for day in (self.day, self.day - 1) if (s := self.roster.on(person.name, day))]

    def _flexible(self, person: Person, window: Span, activity: str) -> Iterator[Shift]:
        """Their shifts made longer to take in the window, and a new one."""
        problem, limits = self.problem, self.inquiry.room(person.name)
        for shift in self._nearby(person):
            yield from attempts.stretched(problem, shift, window, activity)
        new = attempts.fresh(problem, person, limits, window, activity)
        if new is None and person.contract.shortest_shift:  # the checker will name that limit
            brief = replace(person, contract=replace(person.contract, shortest_shift=None))
            new = attempts.fresh(problem, brief, limits, window, activity)
        if new and not self.roster.on(person.name, new.day):
            yield new

    def _worth_trying(self, person: Person) -> list[Shift]:
        shifts = sorted(self._candidates(person), key=self._covers, reverse=True)
        return shifts if self.problem.kind is PlanKind.NAMED else shifts[:1]

    def _at_work(self, person: Person) -> str | None:
        """The obstacle, if they are at work already in a way that rules them out."""
        raise NotImplementedError

    def _candidates(self, person: Person) -> Iterator[Shift]:
        raise NotImplementedError

    def _covers(self, shift: Shift) -> float:
        """How much of the gap a shift covers, beyond what its person did already."""
        raise NotImplementedError


class _InDemand(_Gap):
    """Too few on an activity at some times."""

    window: Span

    def __init__(self, inquiry: Inquiry, finding: Finding, day: int) -> None:
        super().__init__(inquiry, finding, day)
        self.skill = finding.subject or ""

    def _at_work(self, person: Person) -> str | None:
        start, end = self.window
        for shift in self._nearby(person):
            if any(first <= start and end <= last for first, last in shift.parts):
                part = next(part for part in shift.stretches if start < (part.end or 0))
                if part.kind is not Kind.WORK:
                    return "break"
                return "there" if part.activity == self.skill else "busy"
        return None

    def _candidates(self, person: Person) -> Iterator[Shift]:
        return self._flexible(person, self.window, self.skill)

    def _covers(self, shift: Shift) -> float:
        problem, was = self.problem, self.roster.on(shift.person, shift.day)
        first, last = (minute // problem.calendar.interval for minute in self.window)
        more = present_by_slot(problem, [shift]) - present_by_slot(problem, [was] if was else [])
        slots = int(more[problem.activities.index(self.skill), first:last].sum())
        return slots * problem.calendar.interval / HOUR


class _OnShift(_Gap):
    """Too few on a named shift, on any of several, or on a post."""

    def __init__(self, inquiry: Inquiry, finding: Finding, day: int) -> None:
        super().__init__(inquiry, finding, day)
        self.row = row_of(self.problem, finding)
        self.skill = self.row.activity or ""
        if self.problem.call_names.issuperset(self.row.shifts):
            self.roster = self.roster.on_call

    def _at_work(self, person: Person) -> str | None:
        today = self.roster.on(person.name, self.day)
        if today is None or today.name not in self.row.shifts:
            return "other_shift" if today else None
        return "there" if self.row.activity in (None, today.post) else None

    def _candidates(self, person: Person) -> Iterator[Shift]:
        today = self.roster.on(person.name, self.day)  # if so, only their post would change
        for name in [today.name or ""] if today else self.row.shifts:
            named = self.problem.shift_type(name)
            yield named_shift(self.problem, named, self.day, person.name, post=self.row.activity)

    def _try(self, shift: Shift) -> tuple[str, Remedy | None]:
        obstacle, remedy = super()._try(shift)
        return "other_post" if obstacle == "cover" else obstacle, remedy

    def _why_no_shift(self, person: Person) -> str:
        is_there = self.roster.on(person.name, self.day)
        return "at_work" if is_there else super()._why_no_shift(person)

    def _covers(self, shift: Shift) -> float:
        return 1


class _AtTimes(_Gap):
    """Too few present between From and To, whatever they do."""

    window: Span

    def out_of_reach(self, able: list[Person]) -> tuple[str, str] | None:
        if self.problem.kind is not PlanKind.NAMED:
            return super().out_of_reach(able)
        if self._named(""):
            return None
        if self._named("", first=-1):
            return "Only a shift of the night before is at work then.", LAST_NIGHT
        return "No shift on Shifts is at work then.", "Add one, or change From and To on Cover."

    def _named(self, name: str, first: int = 0) -> list[Shift]:
        """The named shifts that reach into the gap."""
        problem, (start, end) = self.problem, self.window
        days = range(start // DAY - 1, end // DAY + 1)
        shifts = (
            named_shift(problem, named, self._in_period(day), name)
            for day in days
            if problem.calendar.repeats or first <= day < problem.calendar.days
            for named in problem.shift_types
        )
        return [shift for shift in shifts if self._minutes(shift)]

    def _in_period(self, day: int) -> int:
        return day % self.problem.calendar.days if self.problem.calendar.repeats else day

    def _minutes(self, shift: Shift | None) -> int:
        """The minutes of the gap that a shift is there for. A repeating period wraps."""
        (start, end), calendar = self.window, self.problem.calendar
        turns = (-calendar.days * DAY, 0, calendar.days * DAY) if calendar.repeats else (0,)
        parts = shift.parts if shift else ()
        return sum(_overlap(part, (start + turn, end + turn)) for part in parts for turn in turns)

    def _at_work(self, person: Person) -> str | None:
        near = self._nearby(person)
        is_there = any(self._minutes(s) == self.window[1] - self.window[0] for s in near)
        return "at_work" if is_there else None

    def _candidates(self, person: Person) -> Iterator[Shift]:
        if self.problem.kind is PlanKind.NAMED:
            shifts = self._named(person.name)
            free = (s for s in shifts if not self.roster.on(s.person, s.day))
            yield from (s for s in free if not self.inquiry.absence(person, s.day, s.span))
            return
        doing = (activity for shift in self._nearby(person) for activity in shift.activities)
        if activity := next(doing, None) or next(filter(person.level, self.problem.activities), ""):
            yield from self._flexible(person, self.window, activity)

    def _covers(self, shift: Shift) -> float:
        return (
            self._minutes(shift) - self._minutes(self.roster.on(shift.person, shift.day))
        ) / HOUR
