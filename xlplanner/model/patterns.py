"""A pattern of shifts and days off, which someone works round and round."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from xlplanner.model.findings import Place
from xlplanner.model.roster import Span


class PatternDay(NamedTuple):
    """What a pattern asks on one of its days. With neither `shift` nor `times`, any work does."""

    works: bool | None = False  # None: the planner chooses
    shift: str | None = None
    times: Span | None = None  # of a flexible shift, in minutes from the day's midnight
    call: str | None = None


@dataclass(frozen=True)
class Pattern:
    """A row of Patterns, as one person follows it.

    A day departs from it if it is not as the pattern has it. Someone who is kept from the pattern's
    shift by leave or unavailability is off instead, and a Work request sets its day free. On-call
    duties are free too, unless the pattern names one.

    With a weight, each day that departs costs that. Without, other work is barred, and a shift that
    is not worked is a shortfall.
    """

    name: str
    days: tuple[PatternDay, ...]
    starts: int  # the day of its first day
    offset: int = 0  # the days that this person is ahead
    weight: float | None = None
    place: Place | None = field(default=None, compare=False)

    def on(self, day: int) -> PatternDay:
        """Returns what it asks on a day of the period."""
        return self.days[(day - self.starts + self.offset) % len(self.days)]

    @cached_property
    def has_calls(self) -> bool:
        """Whether it also says who is on call."""
        return any(day.call for day in self.days)
