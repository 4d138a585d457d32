"""The hours of the day that timelines and coverage charts show."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlplanner.model import DAY, HOUR, Calendar


@dataclass(frozen=True)
class TimeAxis:
    """The range of times shown, which is the same on every day."""

    calendar: Calendar
    start: int  # minutes from each day's midnight
    end: int  # past 24:00 for a site that closes in the small hours
    days: int  # one more than the period has, if people are needed after its last midnight

    @property
    def minutes(self) -> range:
        """The start of each interval shown, in minutes from midnight."""
        return range(self.start, self.end, self.calendar.interval)

    def by_day(self, by_slot: NDArray[Any]) -> NDArray[Any]:
        """Reshapes [activity, slot of the period] to [activity, day, slot of the axis]."""
        calendar = self.calendar
        slots = np.add.outer(np.arange(self.days) * DAY, self.minutes) // calendar.interval
        if not calendar.repeats:
            by_slot = np.pad(by_slot, ((0, 0), (0, calendar.slots_per_day)))
        return by_slot.take(slots, axis=1, mode="wrap")


def time_axis(
    calendar: Calendar, needed: NDArray[np.int32], present: NDArray[np.int32]
) -> TimeAxis:
    """Returns the whole hours that span every time at which anyone is needed or present."""
    interval = calendar.interval
    per_day = calendar.slots_per_day
    busy = (needed + present).sum(axis=0) > 0
    by_time = busy.reshape(-1, per_day).any(axis=0)
    # Hours after midnight go with the evening before, if a quiet time parts them from the next day.
    turn = int(by_time.argmin())
    if turn > per_day // 2 or (busy[:turn].any() and not calendar.repeats):
        turn = 0
    used = (np.flatnonzero(np.roll(by_time, -turn)) + turn) * interval
    start, end = (int(used[0]), int(used[-1]) + interval) if len(used) else (0, DAY)
    whole = int(np.lcm(HOUR, interval))
    start, end = start // whole * whole, -(-end // whole) * whole
    runs_on = needed[:, calendar.days * per_day + turn :].any()
    return TimeAxis(calendar, start, end, calendar.days + bool(runs_on))
