"""One row of Rules applied to a problem: which shifts it is about, and what is found of it."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from xlplanner.model import DAY, PlanKind, Problem, Roster, Rule, Shift
from xlplanner.model.result import Margin
from xlplanner.model.rules import Counting, Selection, TimeTest, Timing
from xlplanner.model.windows import Part, Window, windows
from xlplanner.policy.turns import Bands, bands


class Breach(NamedTuple):
    """One way in which one person does not keep a rule."""

    name: str
    day: int | None
    units: float  # each costs the rule's Weight
    text: str  # as Ledger.record takes it
    days: range | None = None  # of a window, which others may overlap


Found = Iterator[Breach | Margin]


class Applied:
    """A rule, with what need only be worked out once however many rosters it judges."""

    def __init__(self, problem: Problem, rule: Rule) -> None:
        self.rule = rule
        self.ties_calls = rule.kind.ties_people and bool(rule.calls)  # so it sees no shifts
        self.problem = problem
        if self.ties_calls:
            self.problem = replace(problem, history=problem.history.on_call)
        self._amounts: dict[str, tuple[tuple[Shift, ...], dict[int, int]]] = {}
        self._past: dict[str, dict[int, int]] = {}
        self._levels: dict[Window, tuple[list[Bands], Iterator[Bands]]] = {}

    @cached_property
    def windows(self) -> list[Window]:
        """The windows over which it counts."""
        return windows(self.problem, self.rule)

    def is_about(self, shift: Shift) -> bool:
        """Whether a shift is of the rule's kind, and starts on one of its days."""
        problem, rule = self.problem, self.rule
        return rule.is_on(problem.calendar, shift.day) and is_selected(problem, rule.shift, shift)

    def duties(self, roster: Roster, name: str) -> tuple[Shift, ...]:
        """A person's shifts, and then the on-call duties that the rule names."""
        if not (named := self.rule.calls):
            return roster.of(name)
        return (*roster.of(name), *(call for call in roster.on_call.of(name) if call.name in named))

    def amounts(self, roster: Roster, name: str) -> dict[int, int]:
        """By day, History's too: the minutes of each shift that it is about, or the shifts."""
        shifts = self.duties(roster, name)
        if name not in self._amounts or self._amounts[name][0] is not shifts:
            self._amounts[name] = shifts, self.past(name) | self._by_day(shifts)
        return self._amounts[name][1]

    def past(self, name: str) -> dict[int, int]:
        """The same for History alone."""
        if name not in self._past:
            self._past[name] = self._by_day(self.duties(self.problem.history, name))
        return self._past[name]

    def total(self, amounts: dict[int, int], parts: tuple[Part, ...]) -> int:
        """The work that counts on some days or weekends."""
        if self.rule.counting.is_by_weekend:
            return sum(not amounts.keys().isdisjoint(part) for part in parts)
        return sum(amounts.get(day, 0) for (day,) in parts)

    def levels(self, window: Window) -> Iterator[Bands]:
        """Share fairly's bands at each level, from the lowest up, without end."""
        if window not in self._levels:
            past = {name: self.total(self.past(name), window.parts) for name in self.rule.people}
            self._levels[window] = [], bands(self.problem, self.rule, window, past)
        seen, further = self._levels[window]
        yield from seen
        while True:
            seen.append(next(further))
            yield seen[-1]

    def _by_day(self, shifts: tuple[Shift, ...]) -> dict[int, int]:
        found: dict[int, int] = {}
        for shift in filter(self.is_about, shifts):
            found[shift.day] = found.get(shift.day, 0) + self._amount(shift)
        return found

    def _amount(self, shift: Shift) -> int:
        problem, rule = self.problem, self.rule
        if rule.counting is not Counting.HOURS:
            return 1
        if rule.shift.activities and problem.kind is PlanKind.FLEXIBLE:
            return problem.minutes_on(rule.shift.activities, shift)
        return problem.paid_minutes(shift)


def is_selected(problem: Problem, selection: Selection, shift: Shift | None) -> bool:
    """Whether a Shift cell takes in this shift, or a day off."""
    if shift is None:
        return selection.off
    if shift.is_call:
        return shift.name in selection.calls
    if not selection or shift.name in selection.names:
        return True
    if selection.activities and (
        problem.minutes_on(selection.activities, shift)
        if problem.kind is PlanKind.FLEXIBLE
        else shift.post in selection.activities
    ):
        return True
    return any(_passes(problem, test, shift) for test in selection.times)


def _passes(problem: Problem, test: TimeTest, shift: Shift) -> bool:
    timing, minutes, span = test.timing, test.minutes, shift.span
    if timing is Timing.NIGHT:
        return problem.is_night(shift)
    if timing in (Timing.LONGER_THAN, Timing.SHORTER_THAN):
        length = problem.length(shift)
        return length > minutes if timing is Timing.LONGER_THAN else length < minutes
    if span is None:
        return False
    start, end = (minute - shift.day * DAY for minute in span)
    if timing in (Timing.OPENING, Timing.CLOSING):
        hours = problem.opening_hours(shift.day)
        if hours is None:
            return False
        return start <= hours[0] if timing is Timing.OPENING else end >= hours[1]
    if timing is Timing.TOUCHES:
        nights = [(shift.day + later) * DAY for later in (-1, 0, 1)]
        return any(
            a < test.until + at and minutes + at < b for a, b in shift.parts for at in nights
        )
    edge = start if timing in (Timing.STARTS_BEFORE, Timing.STARTS_AFTER) else end
    is_before = timing in (Timing.STARTS_BEFORE, Timing.ENDS_BEFORE)
    return edge < minutes if is_before else edge > minutes
