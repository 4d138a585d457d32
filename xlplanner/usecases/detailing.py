"""Makes a roster's workbook for some weeks of a solved Days off plan."""

import datetime as dt
import re
from pathlib import Path

from xlplanner.model.words import day_name
from xlplanner.planning.detail import chosen_days, detailed
from xlplanner.usecases import outputs
from xlplanner.usecases.tasks import Workbook
from xlplanner.workbook.detail import write_detail
from xlplanner.workbook.package.files import free_name

USUAL_WEEKS = 2


def parse_date_and_weeks(workbook: Workbook, typed: str) -> tuple[dt.date | None, int]:
    """Returns the date and weeks in text such as "2027-03-01, 4" or "4 weeks"."""
    weeks = re.search(r"(?:^|[,;])\s*(\d{1,3})\s*(?:weeks?)?\s*$", typed, re.IGNORECASE)
    date = typed[: weeks.start()] if weeks else typed
    return workbook.date(date), int(weeks[1]) if weeks else USUAL_WEEKS


def detail(
    workbook: Workbook, source: Path, first: dt.date | None, weeks: int, out: Path | None = None
) -> tuple[Path, str]:
    """Writes the new workbook, never over a file. Returns its path, and advice for the manager."""
    plan = workbook.problem
    calendar = workbook.problem.calendar
    days = chosen_days(plan, first, weeks)
    start, end = calendar.date(days[0]), calendar.date(days[-1])
    beside = source.with_name(
        f"{source.stem.removesuffix(outputs.ROSTER_SUFFIX)} shifts {start}.xlsx"
    )
    target = outputs.new_workbook_path(out) if out else free_name(beside)
    advice = write_detail(target, workbook.sheets, plan, detailed(plan, workbook.roster, days))
    return target, f"Days are fixed from {day_name(start)} to {day_name(end)}. {advice}"
