"""When a shift may start, how long it may last, and where its breaks may lie."""

import numpy as np

from xlplanner.model import DAY, BreakRule, Demand, Person, Problem, RequestKind, RuleKind
from xlplanner.solvers.limits import Limits, window
from xlplanner.solvers.records import Array
from xlplanner.solvers.shaping import ordered_breaks


def slots_for(minutes: int, interval: int) -> int:
    return -(-minutes // interval)


class Times:
    def __init__(self, problem: Problem, demand: Demand) -> None:
        self.problem = problem
        calendar = problem.calendar
        self.interval, self.per_day = calendar.interval, calendar.slots_per_day
        self.starting = calendar.days * self.per_day
        self.slots = np.arange(self.starting + self.per_day + 1)
        self.clock = np.array([calendar.elapsed(0, t * self.interval) for t in self.slots.tolist()])
        self.closed = ~np.resize(demand.open, len(self.slots))
        self.closed[-1] = True

        slack = 60 if calendar.time_zone else 0  # the night on which the clocks go forward
        longest = max((p.contract.longest_shift or DAY for p in problem.people), default=0) + slack
        self.longest = max(
            min(longest // self.interval, self.per_day, self._reach(self.closed).max()), 1
        )

        days = range(calendar.days)
        opening = np.repeat([demand.opening(calendar, day) for day in days], self.per_day)
        minutes = self.slots[: self.starting] * self.interval
        self.on_step = (minutes - opening) % (problem.shape.start_step or 1) == 0

        rules = ordered_breaks(problem.shape.breaks)
        self.break_windows = np.zeros((self.longest + 1, len(rules), 4), np.int64)
        self.unpaid = np.zeros(self.longest + 1, np.int64)
        self.breaks_fit = np.zeros(self.longest + 1, np.bool_)
        for length in range(1, self.longest + 1):
            # Work between breaks is better, but not a rule.
            self.breaks_fit[length] = any(self._fit_breaks(rules, length, gap) for gap in (1, 0))

    def _fit_breaks(self, rules: list[BreakRule], length: int, gap: int) -> bool:
        interval, windows = self.interval, self.break_windows[length]
        due = [i for i, rule in enumerate(rules) if length * interval > rule.shifts_longer_than]
        self.unpaid[length] = sum(rules[i].minutes for i in due if not rules[i].paid)
        limit = length - slots_for(self.problem.shape.handover, interval) - 1
        for index in reversed(due):
            rule, away = rules[index], slots_for(rules[index].minutes, interval)
            latest = DAY if rule.latest is None else rule.latest
            first = max(slots_for(rule.earliest, interval), 1)
            last = min(latest // interval, limit - away)
            if last < first:
                return False
            windows[index] = first, last, away, away + gap
            limit = last - gap
        return limit >= 0

    def _reach(self, barred: Array) -> Array:
        """From each slot at which a shift could start, how far it is to the next barred one."""
        next_barred = np.minimum.accumulate(np.where(barred, self.slots, len(barred))[::-1])[::-1]
        return (next_barred - self.slots)[: self.starting]

    def lengths(self, person: Person) -> Array:
        extra = np.arange(self.longest + 1) * self.interval - (person.contract.shortest_shift or 0)
        return self.breaks_fit & (extra % (self.problem.shape.length_step or 1) == 0)

    def reach(self, person: Person, limits: Limits) -> Array:
        barred, outside = self.closed.copy(), np.ones(len(self.slots) * self.interval, np.bool_)
        whole_days = np.zeros(self.starting, np.bool_)
        for (kind, day), requests in limits.requests.items():
            for request in requests:
                start, end = (max(minute, 0) for minute in window(request))
                if kind is RequestKind.UNAVAILABLE:
                    barred[start // self.interval : slots_for(end, self.interval)] = True
                elif kind is RequestKind.AVAILABLE:
                    outside[start:end] = False
                    if request.window is None and day >= 0:
                        whole_days[day * self.per_day : (day + 1) * self.per_day] = True
        for rule in self.problem.rules:
            if (
                rule.kind is RuleKind.NEVER_TOGETHER
                and rule.weight is None
                and person.name in rule.people
            ):
                nights = (self.problem.history.on(name, -1) for name in rule.people)
                last = max((night.span[1] for night in nights if night and night.span), default=0)
                barred[: slots_for(max(last, 0), self.interval)] = True
        reach = self._reach(barred)
        if limits.only_when_available:
            barred |= outside.reshape(-1, self.interval).any(axis=1)
            reach = np.where(whole_days, reach, self._reach(barred))

        contract = person.contract
        may_start = [contract.may_start(slot * self.interval) for slot in range(self.per_day)]
        allowed = self.on_step & np.tile(may_start, self.problem.calendar.days)
        if limits.past and (span := limits.past[-1].span):
            rested = self.problem.calendar.elapsed(0, span[1]) + (contract.min_rest or 0)
            allowed &= self.clock[: self.starting] >= rested
        reach = np.minimum(reach, self.longest)
        long_enough = self.clock[self.slots[: self.starting] + reach] - self.clock[: self.starting]
        return reach * (allowed & (long_enough >= (contract.shortest_shift or 0)))
