"""The primitives: all that an engine is told about a workplace's rules.

People are numbered in Staff's order, and days from the period's first.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from enum import Enum, IntEnum
from itertools import compress
from typing import NamedTuple, Protocol, TypeVar

import numpy as np

from xlplanner.constraints.day_options import DayOptions
from xlplanner.constraints.kinds import WORKS, DayKind
from xlplanner.model import DAY, HOUR, Place, Problem, Shift
from xlplanner.model.arrays import Ints
from xlplanner.model.workload import FixedDay

Days = range | tuple[int, ...]

SHIFT_MINUTES = 8 * HOUR  # hours short are weighed against shifts short at this rate
FIXED_DAY = 3  # shifts short: a Work request outranks a shift's cover
STRICT = 10  # shifts short: a firm rule that a day off can break outranks any cover that it costs
UNEVEN = 0.25  # the last person missing from a shift weighs up to this much more than the first


class Level(IntEnum):
    """How grave a breach is. Nothing at one level is worth a breach at a level before it."""

    FIRM = 0  # never allowed, unless a pinned shift forces it
    SHORT = 1  # a shortfall, measured in shifts
    PRICED = 2  # a part of the penalty


class Price(NamedTuple):
    """What each unit of breach costs."""

    level: Level
    amount: float = 1.0


FIRM, SHORT, FREE = Price(Level.FIRM), Price(Level.SHORT), Price(Level.PRICED, 0.0)


def priced(weight: float | None, otherwise: Price = FIRM) -> Price:
    """The price that a Weight cell gives."""
    return otherwise if weight is None else Price(Level.PRICED, weight)


class Source(NamedTuple):
    """What the user typed that a primitive comes from."""

    name: str  # in their words, such as "Max weekends"
    place: Place | None = None
    origin: object = None  # the Rule, Request or Cover; or a field of Contract or of Weights


@dataclass(frozen=True, slots=True)
class Primitive:
    """Two primitives are equal if they ask the same, whoever asked it."""

    source: Source = field(compare=False)
    price: Price


@dataclass(frozen=True, slots=True)
class DayCost(Primitive):
    """The price of a kind of day, on each of these days."""

    days: Days
    kind: DayKind


class Measure(Enum):
    """What a WindowSum adds up, over the days that are of its kind."""

    MINUTES = 0  # paid
    DAYS = 1
    WEEKENDS = 2  # with any such day


@dataclass(frozen=True, slots=True)
class WindowSum(Primitive):
    """The price of each unit, or squared unit, by which a sum over some days leaves its limits.

    What History and leave add is already taken off the limits. A day listed twice counts twice.
    """

    days: Days
    measure: Measure
    kind: DayKind = WORKS
    least: float = 0.0
    most: float = math.inf
    squared: bool = False
    cap: int | None = None  # the most minutes that one day adds; only where it has a price
    calls: DayKind | None = None  # the days whose on-call duty counts, as well as any shift

    def amounts(self, options: DayOptions) -> Ints:
        """What each option would add, on a day that is listed once."""
        in_minutes = self.measure is Measure.MINUTES
        found = options.matching(self.kind) * (options.paid.clip(0, self.cap) if in_minutes else 1)
        if self.calls and options.calls:
            found = found + options.matching(self.calls) * (options.calls.paid if in_minutes else 1)
        return np.asarray(found, np.int64)


@dataclass(frozen=True, slots=True)
class Sequence(Primitive):
    """The price of these kinds on days in a row, each time that the last falls on one of `ends`.

    It reaches back into Personal.outside, or wraps in a repeating period. No kind matches a day
    that is not known.
    """

    steps: tuple[DayKind, ...]
    ends: Days


@dataclass(frozen=True, slots=True)
class RestGap(Primitive):
    """The least real time from the end of one of the period's shifts to the start of the next."""

    minutes: int


@dataclass(frozen=True, slots=True)
class RestAfter(Primitive):
    """The price of each minute of rest that is missing between a shift of a kind and the next.

    It is asked after the last of at least `run` such days in a row; or, if `run` is 0, after each.
    It reaches into Personal.outside.
    """

    kind: DayKind
    minutes: int
    run: int = 1
    during: range = range(-(10**6), 10**6)  # the days of the shifts that earn it


@dataclass(frozen=True, slots=True)
class LongRest(Primitive):
    """The price of each real minute by which the longest time without work falls short.

    It counts from the midnight that begins `days` to the one that ends them, less `trim` at each
    end. They reach back into Personal.outside, or wrap in a repeating period. A day that is not
    known is free.
    """

    days: range
    minutes: int
    trim: int = 0  # less than a day


@dataclass(frozen=True, slots=True)
class ActivitySum(Primitive):
    """A WindowSum on what flexible shifts hold: the days with any of some activities, or the
    minutes of the slots that are spent on them.
    """

    days: Days
    measure: Measure
    activities: frozenset[str]
    least: float = 0.0
    most: float = math.inf


@dataclass(frozen=True, slots=True)
class Presence(Primitive):
    """The price of each person too few or too many, among these, for each minute of a window.

    Anyone on a shift is present, History's last night included. A repeating period wraps.
    """

    window: tuple[int, int]  # by the clock, from the period's start
    people: tuple[int, ...]
    least: int = 0
    most: float = math.inf


@dataclass(frozen=True, slots=True)
class CoverRow(Primitive):
    """The price of each person too few or too many, among these, on a kind of shift on one day.

    Where it is a shortfall, each further person missing weighs a little more: see UNEVEN.
    """

    day: int
    kind: DayKind
    people: tuple[int, ...]
    least: int = 0
    most: float = math.inf


@dataclass(frozen=True, slots=True)
class Apart(Primitive):
    """The price of each two of these people's shifts, both of this kind, that overlap."""

    people: tuple[int, ...]
    kind: DayKind
    days: Days  # on which both start


@dataclass(frozen=True, slots=True)
class Together(Primitive):
    """The price of each shift of this kind that one of these people works and another does not
    share, unless Personal.absent excuses the other.
    """

    people: tuple[int, ...]
    kind: DayKind
    days: Days


@dataclass(frozen=True, slots=True)
class Accompanied(Primitive):
    """The price of each of these people's shifts of this kind, pro rata to the real time in it
    during which no other of `partners` is on a shift. Shifts without times go by day and name.
    """

    people: tuple[int, ...]
    kind: DayKind
    days: Days
    partners: tuple[int, ...]


DEMAND = Source("Demand", Place("Demand"))  # no primitive: engines read Problem.demand itself


class ShiftLimits(NamedTuple):
    """How long a shift may be and when it may start, for the engines that draw their own."""

    shortest: int = 0
    longest: int | None = None
    starts: tuple[tuple[int, int], ...] = ()  # first and last minute of the day; empty: any
    parts: int = 1  # the most that a day may have, each of which keeps to the limits above
    gap: int = 0  # the least between two
    spread: int = DAY  # the most from the first one's start to the last one's end

    def may_start(self, minute: int) -> bool:
        """Whether a shift may start at this minute."""
        return not self.starts or any(a <= minute % DAY <= b for a, b in self.starts)


P = TypeVar("P", bound=Primitive)
T = TypeVar("T")


class Watch(Protocol):
    """Passes on the items of a loop over everyone, and may end it early by raising."""

    def __call__(self, items: Iterable[T], /) -> Iterator[T]: ...


@dataclass(frozen=True, eq=False)
class Personal:
    """Everything that bears on one person's own days."""

    name: str
    primitives: tuple[Primitive, ...]
    wage: float  # the price of a paid minute
    shift_limits: ShiftLimits
    levels: tuple[int, ...]  # of skill, in step with Problem.activities
    only_activities: Mapping[int, frozenset[str]]  # by day, where a fixed day keeps to some
    absent: Mapping[int, DayKind]  # by day: the shifts that leave or unavailability keeps them from
    outside: Mapping[int, Shift | None]  # the known days before and after the period
    past_calls: Mapping[int, Shift]  # the on-call duties of those days
    usual_day: int  # in a Days off plan: the minutes of a working day
    fixed_days: Mapping[int, FixedDay]  # and the days that can be worked as they were asked for

    def of(self, sort: type[P]) -> list[P]:
        """Their primitives of one sort."""
        return [primitive for primitive in self.primitives if isinstance(primitive, sort)]

    def known(self, problem: Problem, days: Iterable[int]) -> DayOptions:
        """What they did on some of the days of `outside`."""
        days = list(days)
        calls = [self.past_calls.get(day) for day in days]
        return DayOptions.of(problem, [self.outside[day] for day in days], calls)

    def activities_on(self, day: int, activities: tuple[str, ...]) -> list[str]:
        """Those of the problem's activities that they may do on a day."""
        allowed = self.only_activities.get(day, activities)
        return [name for name in compress(activities, self.levels) if name in allowed]


@dataclass(frozen=True, eq=False)
class Constraints:
    """A compiled problem. Engines read its calendar, work and pinned shifts from `problem`."""

    problem: Problem
    people: tuple[Personal, ...]
    shared: tuple[Primitive, ...]  # those about several people
    shift_limits: ShiftLimits  # for a Shifts plan, which names nobody

    def of(self, sort: type[P]) -> list[P]:
        """The shared primitives of one sort."""
        return [primitive for primitive in self.shared if isinstance(primitive, sort)]

    def __iter__(self) -> Iterator[Primitive]:
        for person in self.people:
            yield from person.primitives
        yield from self.shared

    def keeping(self, wanted: Callable[[Primitive], bool]) -> "Constraints":
        """The same, with only some of the primitives."""
        people = (replace(p, primitives=tuple(filter(wanted, p.primitives))) for p in self.people)
        return replace(self, people=tuple(people), shared=tuple(filter(wanted, self.shared)))

    def changing(self, change: Callable[[Primitive], Primitive]) -> "Constraints":
        """The same, with each primitive changed."""
        people = (replace(p, primitives=tuple(map(change, p.primitives))) for p in self.people)
        return replace(self, people=tuple(people), shared=tuple(map(change, self.shared)))
