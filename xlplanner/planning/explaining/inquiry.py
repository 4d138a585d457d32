"""Tries a shift on a person, to find what is in the way and what would clear it."""

from collections.abc import Callable, Iterable
from functools import cache
from typing import NamedTuple

from xlplanner.checking.rules.applied import Applied
from xlplanner.checking.trials import Trial, Trials
from xlplanner.model import DAY, Person, Problem, RequestKind, Roster, Shift
from xlplanner.model.roster import Span
from xlplanner.model.words import all_times, day_name, hours
from xlplanner.planning.explaining.obstacles import loosened
from xlplanner.planning.room import Room, window

MOST_TRIALS = 600  # under a second. The worst problems come first, so they get them
IN_A_HURRY = 0.2  # the share of those, and of the next, once the user is kept waiting
MOST_ASKED = 20_000  # people, over all the shortfalls that are explained; about as long again


class Remedy(NamedTuple):
    """A change that the checker has passed, in words."""

    effort: tuple[float, ...]  # the least is offered
    text: str


def easiest(remedies: Iterable[Remedy | None]) -> str:
    """The words of the remedy that takes the least effort; empty if there is none."""
    return min(filter(None, remedies), default=Remedy((), "")).text


def obstacle_in(trial: Trial) -> str:
    """The rule that a trial breaks, or else leaves short; "free" if there is none."""
    return (trial.broken or trial.faults)[0].rule if trial.faults else "free"


class Inquiry:
    """What the explanations of one roster share: its trials, and each person's limits."""

    def __init__(self, problem: Problem, roster: Roster, is_late: Callable[[], bool]) -> None:
        self.is_late = is_late
        self.problem, self.roster, self.trials = problem, roster, Trials(problem, roster)
        self.room = cache(lambda name: Room(problem, problem.person(name)))
        self._asked, self._share = 0, 1.0
        self.applied = cache(lambda rule: Applied(problem, rule))

    @property
    def exhausted(self) -> bool:
        """Whether the trials allowed for one roster have been used up."""
        return self.trials.count > self._share * MOST_TRIALS

    def takes_another(self) -> bool:
        """Whether one more shortfall is to be explained. Each may ask everyone."""
        self._share = IN_A_HURRY if self.is_late() else 1.0
        self._asked += len(self.problem.people)
        return self._asked <= max(self._share * MOST_ASKED, len(self.problem.people))

    def absence(self, person: Person, day: int, span: Span | None = None) -> str | None:
        """What rules a day or a part of it out, without any shift being tried."""
        (start, end), room = span or (day * DAY, (day + 1) * DAY), self.room(person.name)
        if not person.is_employed(day):
            return "employment"
        for request in room.on(RequestKind.UNAVAILABLE, day):
            if not request.shift and window(request)[0] <= start and end <= window(request)[1]:
                return "leave" if request.kind is RequestKind.LEAVE else "unavailable"
        if room.only_when_available and not room.on(RequestKind.AVAILABLE, day - 1, day):
            return "available"
        if (person.name, day) in self.problem.by_hand and not self.roster.duties_on(
            person.name, day
        ):
            return "typed_off"
        return "kept" if (person.name, day) in self.problem.pinned else None

    def at_a_glance(self, person: Person, day: int) -> str:
        """Once trials have run out: the obstacles that a person's week shows."""
        room, weeks = self.room(person.name), self.problem.calendar.contract_weeks
        week, days = next((at, week.days) for at, week in enumerate(weeks) if day in week.days)
        shifts = [shift for d in days if (shift := self.roster.on(person.name, d))]
        spare = room.week_max[week] - sum(map(self.problem.paid_minutes, shifts))
        if self.roster.on(person.name, day):
            return "other_shift"
        if len(shifts) >= room.week_days[week]:
            return "max_days_per_week"
        return "max_hours_per_week" if spare < (person.contract.shortest_shift or 1) else "unknown"

    def give(self, shift: Shift, excused: Person | None = None) -> Trial:
        """Tries a shift. `excused` stands for its person, with another contract or skill."""
        return self.trials.of({(shift.person, shift.day): shift}, excused, shift.is_call)

    def remedy(self, shift: Shift, trial: Trial, outcome: str, wholly: bool) -> Remedy | None:
        """The shift as it is, or with a wider contract if the checker then accepts it."""
        name, said = shift.person, self.said(shift)
        if not trial.faults:
            return Remedy((not wholly, 0, trial.penalty), f"Giving {name} {said} would {outcome}.")
        wider = loosened(self.problem.person(name), trial.faults)
        if wider is None or self.give(shift, wider.person).faults:
            return None
        effort = not wholly, len(trial.faults), sum(fault.amount for fault in trial.faults)
        return Remedy(effort, f"Allowing {name} {wider.words} would {outcome}: {said}.")

    def said(self, shift: Shift) -> str:
        """A shift in words, such as "Early Triage (8 hours) on Mon 5 Jan"."""
        name = " ".join(filter(None, (shift.name, shift.post))) or "work"
        what = f"{name} ({hours(self.problem.paid_minutes(shift))})"
        if shift.span and not shift.name:
            what = all_times(shift.parts)
        return f"{what} on {day_name(self.problem.calendar.date(shift.day))}"
