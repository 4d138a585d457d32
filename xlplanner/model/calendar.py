"""The period being planned.

A *day* is counted from the period's first date (0; History is negative). A *minute* is wall-clock
time counted from that date's midnight, so 06:00 on day 1 is always 1800, whatever the clocks do.
A *slot* is one interval of that time.
"""

import datetime as dt
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import NamedTuple
from zoneinfo import ZoneInfo

HOUR = 60
DAY = 24 * HOUR


class Week(NamedTuple):
    """Seven days over which a weekly limit is counted."""

    days: tuple[int, ...]  # those of the period, in order; a short repeating period has some twice
    outside: tuple[int, ...] = ()  # the others, before or after the period


@dataclass(frozen=True)
class Calendar:
    """The period's dates, weeks and weekends, and its clock."""

    start: dt.date
    days: int
    interval: int = 15
    week_starts: int = 0  # Monday is 0, as in datetime
    weekend_days: frozenset[int] = frozenset({5, 6})
    repeats: bool = False  # the period's end wraps to its start
    time_zone: str | None = None

    @property
    def slots_per_day(self) -> int:
        """The number of slots in 24 hours."""
        return DAY // self.interval

    @property
    def slots(self) -> int:
        """The number of slots in the period, plus a day for the last night unless it repeats."""
        return (self.days + (not self.repeats)) * self.slots_per_day

    def date(self, day: int) -> dt.date:
        """Returns the date of a day."""
        return self.start + dt.timedelta(days=day)

    def day(self, date: dt.date) -> int:
        """Returns the day of a date, which may lie outside the period."""
        return (date - self.start).days

    def weekday(self, day: int) -> int:
        """Returns a day's weekday, where Monday is 0."""
        return (self.start.weekday() + day) % 7

    def day_of_week(self, day: int) -> int:
        """Returns how many days into its week a day is."""
        return (self.weekday(day) - self.week_starts) % 7

    def is_weekend(self, day: int) -> bool:
        """Whether a day falls on a weekend."""
        return self.weekday(day) in self.weekend_days

    def week(self, day: int) -> int:
        """The week that holds a day: 0 for the period's first, negative before it."""
        return (day + self.day_of_week(0)) // 7

    @cached_property
    def weeks(self) -> tuple[tuple[int, ...], ...]:
        """The period's days, week by week. The first and last may be part weeks."""
        return tuple(tuple(days) for _, days in groupby(range(self.days), self.week))

    @cached_property
    def contract_weeks(self) -> tuple[Week, ...]:
        """Every week that holds a day of the period, whole.

        A repeating period's weeks run on from its end into its start. Unless it is a whole number
        of weeks long, each of its days begins a week sooner or later.
        """
        before = self.day_of_week(0)
        if self.repeats:
            firsts = range(self.days) if self.days % 7 else range(-before % 7, self.days, 7)
            return tuple(Week(tuple(d % self.days for d in range(f, f + 7))) for f in firsts)
        return tuple(
            Week(days, tuple(day for day in range(first, first + 7) if day not in days))
            for first, days in zip(range(-before, self.days, 7), self.weeks, strict=True)
        )

    @cached_property
    def weekends(self) -> tuple[tuple[int, ...], ...]:
        """The period's weekend days, weekend by weekend. One may wrap, if whole weeks repeat."""
        runs = groupby(range(self.days), self.is_weekend)
        found = [tuple(days) for weekend, days in runs if weekend]
        wraps = self.repeats and self.days % 7 == 0 and self.is_weekend(0) and self.is_weekend(-1)
        if wraps and len(found) > 1:
            found = [*found[1:-1], found[-1] + found[0]]
        return tuple(found)

    def moment(self, minute: int) -> dt.datetime:
        """Returns the wall-clock date and time of a minute, with no time zone attached."""
        return dt.datetime.combine(self.start, dt.time()) + dt.timedelta(minutes=minute)

    def minute(self, moment: dt.datetime) -> int:
        """Returns the minute of a wall-clock date and time."""
        return round((moment - self.moment(0)).total_seconds() / 60)

    def elapsed(self, start: int, end: int) -> int:
        """Minutes that really pass between two wall-clock minutes, across any clock change."""
        if self.time_zone is None:
            return end - start
        zone = ZoneInfo(self.time_zone)
        first, last = (self.moment(m).replace(tzinfo=zone).timestamp() for m in (start, end))
        return round((last - first) / 60)
