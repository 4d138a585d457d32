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


@dataclass(frozen=True)
class Cover:
    """How many people of a group (None: anyone) work a named shift on a day."""

    day: int
    shift: str
    group: str | None = None
    least: int = 0
    most: int | None = None
    cost_under: float | None = None  # per person; None is a firm limit
    cost_over: float | None = None
    place: Place | None = field(default=None, compare=False)

    def counts(self, person: Person) -> bool:
        """Whether this person counts towards the row."""
        return self.group is None or self.group in person.groups or self.group == person.name
