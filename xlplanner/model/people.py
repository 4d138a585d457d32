"""People, their contracts and their requests. Lengths are minutes; None is no limit."""

import datetime as dt
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from enum import StrEnum

from xlplanner.model.calendar import DAY, HOUR
from xlplanner.model.findings import Place
from xlplanner.model.patterns import Pattern

TOP_SKILL = 12  # what an x on the Skills sheet stands for
USUAL_GAP = HOUR  # the least between two shifts of a day, if Min gap is blank


@dataclass(frozen=True)
class Contract:
    """One person's limits, after Settings, Contracts and Staff have been merged.

    Hours are paid hours plus credited leave, counted on the day that a shift starts. A week that
    straddles either end of the period also counts the History and leave that lie outside: towards
    its maximums, and to lower its pro rata minimum. A shift's length runs from its start to its
    end, breaks included. A minimum of hours goes pro rata to the days employed, rounded down.

    Each part of a flexible split shift is a shift, for its length and its start. A named one is a
    single shift, as long as its parts together. Min rest lies between days' work.
    """

    name: str = ""
    min_minutes_per_week: int | None = None
    max_minutes_per_week: int | None = None
    min_minutes: int | None = None
    max_minutes: int | None = None
    shortest_shift: int | None = None
    longest_shift: int | None = None
    start_times: tuple[tuple[int, int], ...] = ()  # first and last minute of the day; may wrap
    min_rest: int | None = None
    max_days_per_week: int | None = None
    max_days: int | None = None
    max_days_in_a_row: int | None = None
    min_days_in_a_row: int | None = None
    min_days_off_in_a_row: int | None = None
    max_weekends: int | None = None
    usual_day: int | None = None
    working_time: str | None = None  # as typed; the reader turns them into rules, breaks and pay
    working_time_except: str | None = None
    places: Mapping[str, Place] = field(default_factory=dict, compare=False)  # each limit's cell
    max_shifts_per_day: int | None = None  # of flexible shifts; None is 1
    min_gap: int | None = None
    max_spread: int | None = None  # from a day's first start to its last end

    @property
    def may_split(self) -> bool:
        """Whether a flexible shift may have several parts."""
        return (self.max_shifts_per_day or 1) > 1

    @property
    def shortest_gap(self) -> int:
        """The fewest minutes between the parts of a flexible shift."""
        return USUAL_GAP if self.min_gap is None else self.min_gap

    def may_start(self, minute: int) -> bool:
        """Whether Start times allows a shift to start at this minute."""
        return not self.start_times or any(
            (minute - first) % DAY <= (last - first) % DAY or last - first >= DAY
            for first, last in self.start_times
        )


@dataclass(frozen=True)
class Person:
    """A member of staff."""

    name: str
    contract: Contract = Contract()
    skills: Mapping[str, int] | None = field(default=None, hash=False)  # None: can do everything
    groups: frozenset[str] = frozenset()
    hourly_cost: float | None = None  # None: not given
    email: str = ""
    first_day: int | None = None  # of a joiner. Minimums and fair shares go pro rata
    last_day: int | None = None  # of a leaver: the last on which a shift may start
    born: dt.date | None = field(default=None, repr=False)  # never shown, and never shared
    pattern: Pattern | None = None

    def is_employed(self, day: int) -> bool:
        """Whether a day lies from their First day to their Last day."""
        joined = self.first_day is None or self.first_day <= day
        return joined and (self.last_day is None or day <= self.last_day)

    def level(self, activity: str) -> int:
        """Returns their skill level at an activity, from 0 (cannot do it) to TOP_SKILL."""
        return TOP_SKILL if self.skills is None else self.skills.get(activity, 0)


def first_start(people: Iterable[Person], interval: int) -> int:
    """The earliest minute of the day at which any of them may start a shift."""
    contracts = {person.contract for person in people}
    allowed = (m for m in range(0, DAY, interval) if any(c.may_start(m) for c in contracts))
    return next(allowed, 0)


class RequestKind(StrEnum):
    """The values of the Request column. Request says what each means."""

    UNAVAILABLE = "Unavailable"
    AVAILABLE = "Available"
    LEAVE = "Leave"
    WORK = "Work"
    PREFER_OFF = "Prefer off"
    PREFER_WORK = "Prefer work"


@dataclass(frozen=True)
class Request:
    """One person's request for one day: all of it, a window of time, or a named shift.

    Unavailable, Leave  No shift overlaps the window (by default midnight to midnight). With
                        `shift`, only that shift is barred. `minutes` of leave count as hours.
    Available           Someone with any of these works only inside them, on every day. A whole day
                        admits any shift that starts on it; windows that touch are joined.
    Work                A shift starts that day. It covers the window, is the named shift, is
                        `minutes` long (paid), and keeps to `activities`, where those are given.
    Prefer off          Missed by a shift that starts that day, overlaps the window, or is `shift`.
                        Two shifts that cut into one window cost twice as much as one.
    Prefer work         Met by a shift that starts that day, covers or lies inside the window, and
                        is `shift`, where those are given.

    Absences, Available and Prefer off treat an on-call duty as a shift. Work and Prefer work are
    about one only if `shift` names it. The gap in a split shift is not a part of it.

    A shift without times is taken to overlap, cover and lie inside every window of its own day.
    A Days off plan has no named shifts, so there any working day will do for one that is asked for.
    The first three kinds may lie outside the period, since a night shift reaches past its end, and
    leave counts in a week that straddles it. With Repeats, windows reach across the wrap.
    """

    person: str
    kind: RequestKind
    day: int
    window: tuple[int, int] | None = None  # minutes from the period's start, not the day's
    shift: str | None = None
    weight: float = 1.0
    minutes: int | None = None
    activities: frozenset[str] = frozenset()
    place: Place | None = field(default=None, compare=False)
