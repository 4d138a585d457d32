"""Times, dates and amounts as a manager reads them, in English whatever the machine's locale."""

import datetime as dt
from collections.abc import Iterable

from xlplanner.model.calendar import DAY, HOUR

WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


def clock(minute: int) -> str:
    """Returns a minute's time of day, such as "07:30"."""
    return f"{minute % DAY // HOUR:02}:{minute % HOUR:02}"


def times(start: int, end: int) -> str:
    """Returns a span such as "16:00-24:00"."""
    return f"{clock(start)}-{'24:00' if end % DAY == 0 else clock(end)}"


def day_name(date: dt.date) -> str:
    """Returns a date such as "Mon 1 Mar"."""
    return f"{WEEKDAYS[date.weekday()][:3]} {date.day} {MONTHS[date.month - 1]}"


def number(value: float) -> str:
    """Returns a number with at most two decimals, such as "1,234.5"."""
    return f"{value:,.2f}".rstrip("0").rstrip(".")


def count(value: float, one: str, many: str = "") -> str:
    """Returns a number and its noun, such as "2 days". `many` is an irregular plural."""
    return f"{number(value)} {one if value == 1 else many or one + 's'}"


def hours(minutes: float) -> str:
    """Returns minutes as hours, such as "7.5 hours"."""
    return count(minutes / HOUR, "hour")


def listed(items: Iterable[str], last: str = "and") -> str:
    """Returns a list such as "A, B and C"."""
    *others, final = list(items) or [""]
    return f"{', '.join(others)} {last} {final}" if others else final


def money(amount: float, currency: str = "") -> str:
    """Returns an amount such as "£1,040.00" or "CHF 1,040.00"."""
    return f"{'-' * (round(amount, 2) < 0)}{currency_sign(currency)}{abs(amount):,.2f}"


def currency_sign(currency: str) -> str:
    """Returns what stands before an amount: a currency, with a space if it ends in a letter."""
    return currency + " " * currency[-1:].isalpha()


def all_times(spans: Iterable[tuple[int, int]]) -> str:
    """Returns the parts of a shift, such as "10:00-14:00, 17:00-22:00"."""
    return ", ".join(times(*span) for span in spans)
