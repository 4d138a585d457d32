"""What someone could do on each day, and what the primitives make of each choice.

Choice 0 is the day off. The engines that choose from a list share this.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from xlplanner.constraints import primitives
from xlplanner.constraints.day_options import DayOptions
from xlplanner.constraints.kinds import OFF, WORKS, DayKind, between
from xlplanner.constraints.primitives import (
    DayCost,
    Level,
    Measure,
    Personal,
    RestAfter,
    RestGap,
    WindowSum,
)
from xlplanner.model import DAY, Calendar, Problem, Shift, Stretch
from xlplanner.model.arrays import Flags, Floats, Ints


@dataclass(frozen=True, eq=False)
class Choices:
    """The DayOptions of each day. Days that are alike share one, so each kind is tested once."""

    days: list[DayOptions]
    _tables: dict[DayKind, Flags] = field(default_factory=dict)

    @classmethod
    def of(cls, days: Iterable[DayOptions]) -> "Choices":
        """From each day's options."""
        alike: dict[object, DayOptions] = {}
        return cls([alike.setdefault(options.identity, options) for options in days])

    def matching(self, kind: DayKind) -> Flags:
        """[day, choice]: whether it is of this kind."""
        if kind not in self._tables:
            self._tables[kind] = np.array([options.matching(kind) for options in self.days])
        return self._tables[kind]

    @cached_property
    def paid(self) -> Ints:
        """[day, choice]: minutes."""
        return np.array([options.paid for options in self.days], np.int64)

    def amounts(self, total: WindowSum) -> Ints:
        """[day, choice]: what it would add to a sum that had the day once."""
        each = {options: total.amounts(options) for options in set(self.days)}
        return np.array([each[options] for options in self.days])

    def day_costs(self, costs: Iterable[DayCost]) -> Floats:
        """[level, day, choice]: the sum of these prices."""
        table = np.zeros((len(Level), *self.paid.shape))
        for cost in costs:
            level, amount = cost.price
            if len(cost.days) == len(self.days):
                table[level] += amount * self.matching(cost.kind)
            else:
                for day in cost.days:
                    table[level, day] += amount * self.days[day].matching(cost.kind)
        return table


def times_counted(total: WindowSum, days: int) -> Ints:
    """[day]: how often it counts towards a sum."""
    return np.bincount(np.fromiter(total.days, np.int64), minlength=days)


def rest_as_sequences(
    rest: RestGap, calendar: Calendar, choices: Choices
) -> Iterator[primitives.Sequence]:
    """For each time at which a shift ends: it, any days off, and a start that is too early."""
    ends = {end for options in choices.days for end in options.end.tolist() if not math.isnan(end)}
    for end in map(int, sorted(ends)):
        for apart in range(1, (end + rest.minutes) // DAY + 2):
            days_by_start = defaultdict(list)
            for day, options in enumerate(choices.days):
                # Across the wrap, the checker reads the clock in the next round.
                today = day + calendar.days * (calendar.repeats and day < apart)
                ended = (today - apart) * DAY + end
                too_soon = [
                    start
                    for start in options.start[options.start >= 0].astype(int).tolist()
                    if calendar.elapsed(ended, today * DAY + start) < rest.minutes
                ]
                if too_soon:
                    days_by_start[max(too_soon)].append(day)
            for start, days in days_by_start.items():
                steps = between("end", end, end), *[OFF] * (apart - 1), between("start", high=start)
                yield primitives.Sequence(rest.source, rest.price, steps, tuple(days))


def occurrences(
    sequence: primitives.Sequence, problem: Problem, person: Personal
) -> Iterator[list[tuple[int, DayKind]]]:
    """Each place where a sequence could occur: the period's days in it, and the kind for each."""
    days, length, outside = problem.calendar.days, len(sequence.steps), person.outside
    near = [day for day in outside if day >= -length]
    known = person.known(problem, near)
    for end in sequence.ends:
        steps = []
        for day, kind in enumerate(sequence.steps, end - length + 1):
            if problem.calendar.repeats or 0 <= day < days:
                steps.append((day % days, kind))
            elif day not in outside or not known.matching(kind)[near.index(day)]:
                break
        else:
            yield steps


def counted_days(total: WindowSum, calendar: Calendar) -> list[tuple[tuple[int, ...], int]]:
    """A sum's parts: each day, or each weekend's days, and how often it counts."""
    times = Counter(total.days)
    if total.measure is not Measure.WEEKENDS:
        return [((day,), count) for day, count in times.items()]
    weekends = (tuple(day for day in days if day in times) for days in calendar.weekends)
    return [(days, 1) for days in weekends if days]


def working_days(problem: Problem, person: Personal) -> Choices:
    """In a Days off plan: each day is off, or worked for the one length that it would have."""

    def minutes(day: int) -> int:
        if (person.name, day) in problem.pinned and (
            shift := problem.published_on(person.name, day)
        ):
            return problem.paid_minutes(shift)
        return person.fixed_days[day].minutes if day in person.fixed_days else person.usual_day

    lengths = list(map(minutes, range(problem.calendar.days)))
    days = {n: Shift("", 0, (Stretch(None, None, minutes=n),)) for n in set(lengths)}
    options = {n: DayOptions.of(problem, [None, shift]) for n, shift in days.items()}
    return Choices([options[length] for length in lengths])


def rest_after_as_sequences(
    rest: RestAfter, problem: Problem, choices: Choices, outside: Mapping[int, Shift | None]
) -> Iterator[primitives.Sequence]:
    """For each end of such a shift: it, any days off, and each start that is too early."""
    calendar, past = problem.calendar, DayOptions.of(problem, list(outside.values()))
    ends = np.concatenate([each.end[each.matching(rest.kind)] for each in {*choices.days, past}])
    for end in map(int, np.unique(ends[~np.isnan(ends)])):
        for apart in range(1, (end + rest.minutes) // DAY + 2):
            days_by_start = defaultdict(list)
            for day, options in enumerate(choices.days):
                today = day + calendar.days * (calendar.repeats and day < apart)
                for start in map(int, np.unique(options.start[options.start >= 0])):
                    rested = calendar.elapsed((today - apart) * DAY + end, today * DAY + start)
                    earned = (day - apart) % calendar.days if calendar.repeats else day - apart
                    if rested < rest.minutes and earned in rest.during:
                        days_by_start[start, rest.minutes - rested].append(day)
            for (start, missing), days in days_by_start.items():
                then = between("start", start, start) & (
                    ~rest.kind if apart == 1 and rest.run else WORKS
                )
                run = *[rest.kind] * (rest.run - 1), rest.kind & between("end", end, end)
                steps = *run, *[OFF] * (apart - 1), then
                price = rest.price._replace(amount=rest.price.amount * missing)
                yield primitives.Sequence(rest.source, price, steps, tuple(days))
