"""Days that come round by the month or the fortnight: First Monday, Odd weeks and the like."""

import datetime as dt
from typing import NamedTuple

from xlplanner.model.words import WEEKDAYS

ORDINALS = {1: "first", 2: "second", 3: "third", 4: "fourth", 5: "fifth", -1: "last"}


class Monthly(NamedTuple):
    """One weekday of each month."""

    which: int  # a key of ORDINALS
    weekday: int

    def holds(self, date: dt.date) -> bool:
        """Whether a date is one of these days."""
        if date.weekday() != self.weekday:
            return False
        if self.which < 0:
            return (date + dt.timedelta(days=7)).month != date.month
        return (date.day + 6) // 7 == self.which

    def __str__(self) -> str:
        return f"the {ORDINALS[self.which]} {WEEKDAYS[self.weekday]} of the month"


class AlternateWeeks(NamedTuple):
    """Every day of the weeks whose ISO number is odd, or even."""

    odd: bool

    def holds(self, date: dt.date) -> bool:
        """Whether a date is one of these days."""
        return date.isocalendar().week % 2 == self.odd

    def __str__(self) -> str:
        return f"days in {'odd' if self.odd else 'even'} weeks"


Recurring = Monthly | AlternateWeeks
