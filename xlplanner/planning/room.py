"""The hours and days that one person can still work, for the precheck and for explanations."""

from collections import defaultdict

import numpy as np

from xlplanner.checking.requests import kept_from
from xlplanner.model import DAY, Person, Problem, Request, RequestKind, Shift, Stretch
from xlplanner.model.roster import Span

NO_LIMIT = 10**8


def or_no_limit(most: int | None) -> int:
    """The maximum, or NO_LIMIT if there is none."""
    return NO_LIMIT if most is None else most


def window(request: Request) -> Span:
    """A request's times, or else its whole day."""
    return request.window or (request.day * DAY, (request.day + 1) * DAY)


class Room:
    """One person's limits on the work still to be rostered, with leave and History taken off.

    The weekly ones are in step with Calendar.contract_weeks.
    """

    def __init__(self, problem: Problem, person: Person) -> None:
        self.problem, self.name, contract = problem, person.name, person.contract
        self.is_employed = person.is_employed
        weeks, credited = problem.calendar.contract_weeks, problem.credited_leave(person.name)
        leave = np.array([sum(credited.get(day, 0) for day in week.days) for week in weeks])
        outside = np.array([problem.minutes_outside(person.name, week) for week in weeks])
        past = [sum(bool(problem.history.on(self.name, d)) for d in w.outside) for w in weeks]
        least = contract.min_minutes_per_week or 0
        pro_rata = [least * sum(map(person.is_employed, week.days)) // 7 for week in weeks]
        self.week_min = np.maximum(np.minimum(pro_rata, least - outside) - leave, 0)
        self.week_max = np.maximum(or_no_limit(contract.max_minutes_per_week) - leave - outside, 0)
        self.week_days = np.maximum(or_no_limit(contract.max_days_per_week) - np.array(past), 0)
        period = range(problem.calendar.days)
        due = (contract.min_minutes or 0) * sum(map(person.is_employed, period)) // len(period)
        self.total_min = max(due - sum(credited.values()), 0)
        self.total_max = max(or_no_limit(contract.max_minutes) - sum(credited.values()), 0)
        self._requests: dict[tuple[RequestKind, int], list[Request]] = defaultdict(list)
        for request in problem.requests_of(person.name):
            kind = RequestKind.UNAVAILABLE if request.kind is RequestKind.LEAVE else request.kind
            self._requests[kind, request.day].append(request)
        self.only_when_available = any(kind is RequestKind.AVAILABLE for kind, _ in self._requests)

    def on(self, kind: RequestKind, *days: int) -> list[Request]:
        """Their requests of one kind on these days. Leave is listed under Unavailable."""
        return [request for day in days for request in self._requests.get((kind, day), ())]

    def takes(self, duty: Shift) -> bool:
        """Whether employment, absences and availability allow a shift or an on-call duty."""
        return not kept_from(self.problem, self.name, duty)

    def admits(self, day: int, span: Span | None = None) -> bool:
        """The same, for work between two times or without any."""
        start, end = span or (None, None)
        return self.takes(Shift("", day, (Stretch(start, end),)))

    def admits_some(self, day: int) -> bool:
        """Whether employment, absences and availability leave any part of this day free."""
        if not self.is_employed(day):
            return False
        if any(not (r.window or r.shift) for r in self.on(RequestKind.UNAVAILABLE, day)):
            return False
        calendar = self.problem.calendar
        eves = {day - 1, (day - 1) % calendar.days if calendar.repeats else day - 1}
        nights = (
            r for r in self.on(RequestKind.AVAILABLE, *eves) if window(r)[1] > (r.day + 1) * DAY
        )
        return not self.only_when_available or any([*self.on(RequestKind.AVAILABLE, day), *nights])
