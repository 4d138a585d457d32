"""Each person's hours as CSV."""

import csv
import io

from xlplanner.model import Result
from xlplanner.views.grid import SICK

COLUMNS = (
    "Name", "Contract", "From", "To", "Hours worked", "Leave hours", "Sick hours",
    "Shifts", "Nights", "Weekend days", "Hourly cost", "Cost",
)  # fmt: skip


def payroll_csv(result: Result) -> bytes:
    problem, calendar = result.problem, result.problem.calendar
    text = io.StringIO()
    writer = csv.writer(text)
    weeks = (f"Hours worked from {calendar.date(days[0])}" for days in calendar.weeks)
    writer.writerow([*COLUMNS, *weeks])
    sick_days = {spot for spot, typed in problem.by_hand.items() if typed.away == SICK}
    for name, tally in result.verdict.tallies.items():
        person, leave = problem.person(name), problem.credited_leave(name)
        sick = sum(leave[day] for day in leave if (name, day) in sick_days)
        cost = None if person.hourly_cost is None else f"{tally.cost:.2f}"
        writer.writerow(
            [
                *map(_inert, (name, person.contract.name)),
                *map(calendar.date, (0, calendar.days - 1)),
                *map(_hours, (tally.minutes, sum(tally.leave_by_week) - sick, sick)),
                *(tally.shifts, tally.nights, tally.weekend_days),
                *(person.hourly_cost, cost),
                *map(_hours, tally.minutes_by_week),
            ]
        )
    return text.getvalue().encode("utf-8-sig", "replace")  # without the mark, Excel garbles accents


def _hours(minutes: int) -> str:
    return f"{minutes / 60:.2f}"


def _inert(text: str) -> str:
    """A spreadsheet would run a name such as =1+1 as a formula."""
    text = "".join(c if c >= " " or c == "\n" else " " for c in text)
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text
