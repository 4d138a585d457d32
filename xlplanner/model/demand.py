"""How many people are needed: by the clock (Demand), or by named shift (Cover)."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from xlplanner.model.calendar import DAY, Calendar
from xlplanner.model.findings import Place
from xlplanner.model.people import Person


@dataclass(frozen=True, eq=False)
class Demand:
    """People needed per activity and slot. Someone is present only for slots worked in full."""

    activities: tuple[str, ...]
    needed: NDArray[np.int32]  # [activity, slot], Calendar.slots long
    most: NDArray[np.int32]  # people beyond this are waste; never below `needed`
    open: NDArray[np.bool_]  # [slot]: shifts lie within open slots
    places: tuple[Place, ...] = ()  # the rows of Demand, if it was typed there
    rows: NDArray[np.int32] | None = None  # [activity, slot]: which of those asked for `needed`

    def opening(self, calendar: Calendar, day: int) -> int:
        """The minute from which Start step is counted: opening time, or midnight if none."""
        first = day * calendar.slots_per_day
        today = self.open[first : first + calendar.slots_per_day]
        opens = np.flatnonzero(today[1:] & ~today[:-1])
        return day * DAY + (int(opens[0] + 1) * calendar.interval if len(opens) else 0)

    def hours_on(self, calendar: Calendar, day: int) -> tuple[int, int] | None:
        """From a day's first opening to the end of its last, in minutes from its midnight."""
        first, per_day = day * calendar.slots_per_day, calendar.slots_per_day
        near = self.open.take(range(first - 1, first + 2 * per_day), mode="wrap")
        near[0] &= day > 0 or calendar.repeats
        opens = np.flatnonzero(near[1 : per_day + 1] & ~near[:per_day])
        if not len(opens) or (later := near[opens[-1] + 1 :]).all():
            return None
        return int(opens[0]) * calendar.interval, int(
            opens[-1] + later.argmin()
        ) * calendar.interval


@dataclass(frozen=True)
class Cover:
    """How many people of a group (None: anyone) are needed on one day.

    They work one of `shifts`, and fill the post `activity` if there is one. Or, with a `window`,
    there are that many at each moment of it on any shift, whatever they do and breaks included.
    Someone who is missing or spare for a part of a window costs that part of the price.
    """

    day: int
    shift: str  # as shown: "Early" or "Early or Long"; empty if there is a window
    group: str | None = None
    least: int = 0
    most: int | None = None
    cost_under: float | None = None  # per person; None is a firm limit
    cost_over: float | None = None
    place: Place | None = field(default=None, compare=False)
    activity: str | None = None
    preferred: int | None = None  # if given, `least` is firm and `cost_under` is for this
    either: tuple[str, ...] = ()  # the named shifts, if there are several
    window: tuple[int, int] | None = None  # minutes from the period's start

    @property
    def shifts(self) -> tuple[str, ...]:
        """The named shifts on which people count."""
        return self.either or (() if self.window else (self.shift,))

    @property
    def wanted(self) -> int:
        """The people with whom nothing is short, and nothing is charged for too few."""
        return max(self.least, self.preferred or 0)

    @property
    def is_simple(self) -> bool:
        """Whether it is about one named shift, with no post and no Preferred."""
        return not (self.activity or self.either or self.window) and self.preferred is None

    def counts(self, person: Person) -> bool:
        """Whether this person is in the row's group."""
        return self.group is None or self.group in person.groups or self.group == person.name
