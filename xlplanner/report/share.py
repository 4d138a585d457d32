"""Writes the shared folder: staff/ is for everyone, and the rest for the manager alone."""

import datetime as dt
import hashlib
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path

from xlplanner.model import InputError, Place, PlanKind, Result
from xlplanner.report.app_imports import deputy_csv, entries, teams_workbook
from xlplanner.report.calendars import calendar_file, read_events
from xlplanner.report.page import render_for_staff as staff_page
from xlplanner.report.payroll import payroll_csv, payroll_workbook
from xlplanner.report.request_page import request_page
from xlplanner.workbook.package import as_bytes
from xlplanner.workbook.package.files import overwrite
from xlplanner.workbook.results import render_for_staff as staff_workbook

DEVICES = re.compile(r"(con|prn|aux|nul|(com|lpt)[0-9¹²³]) *(\.|$)", re.IGNORECASE)
LONGEST_NAME = 50  # characters: at four bytes each, still within what file systems allow


def share(result: Result, folder: Path | str) -> list[Path]:
    """Writes the folder, or brings an earlier one up to date, and returns the files written."""
    if result.problem.kind is PlanKind.SHIFTS:
        message = (
            "A Shifts plan names nobody, so it has no roster to share. "
            "List your people on Staff, set Plan to Roster, and solve again."
        )
        raise InputError.saying("share", message, Place("Settings"))
    staff = Path(folder) / "staff"
    files = {
        staff / "Roster.xlsx": as_bytes(staff_workbook(result)),
        staff / "Roster.html": staff_page(result).encode("utf-8", "replace"),
        staff / "Requests.html": request_page(result.problem).encode("utf-8", "replace"),
        Path(folder) / "payroll" / "Hours.csv": payroll_csv(result),
        Path(folder) / "payroll" / "Hours.xlsx": payroll_workbook(result),
        **dict(_calendars(result, staff / "calendars")),
    }
    rows = entries(result)
    for name, write in {"Teams Shifts.xlsx": teams_workbook, "Deputy.csv": deputy_csv}.items():
        path = Path(folder) / "imports" / name
        if rows or path.exists():  # an earlier roster's file must not be left to be imported
            files[path] = write(result.problem, rows)
    for path, content in files.items():
        _write(path, content)
    return list(files)


def file_names(names: Iterable[str]) -> dict[str, str]:
    """Returns a distinct file stem for each person, which is valid on Windows and macOS."""
    stems = {}
    for name in names:
        letters = unicodedata.normalize("NFC", name)
        kept = (c if unicodedata.category(c)[0] in "LMN" or c in " -'.()" else "_" for c in letters)
        stem = "".join(kept)[:LONGEST_NAME].lstrip(" .-").rstrip()
        stems[name] = f"_{stem}" if DEVICES.match(stem) or not stem else stem
    taken = Counter(stem.casefold() for stem in stems.values())
    for name, stem in stems.items():
        if stem != name or taken[stem.casefold()] > 1:
            digest = hashlib.sha256(name.encode("utf-8", "surrogatepass")).hexdigest()
            stems[name] = f"{stem}~{digest[:8]}"
    return stems


def _calendars(result: Result, folder: Path) -> Iterator[tuple[Path, bytes]]:
    problem = result.problem
    now = dt.datetime.now(dt.UTC).replace(microsecond=0)
    published = problem.published.duties if problem.published else ()
    names = dict.fromkeys([*result.verdict.tallies, *(shift.person for shift in published)])
    stems = file_names(names)
    for name, stem in stems.items():
        path = folder / f"{stem}.ics"
        earlier = read_events(path) or {}
        yield path, calendar_file(problem, name, result.roster.duties_of(name), earlier, now)

    # Someone who has left the staff still has shifts in their calendar, until these are cancelled.
    current = {stem.casefold() for stem in stems.values()}
    for path in sorted(folder.glob("*.ics")):
        if unicodedata.normalize("NFC", path.stem).casefold() not in current:
            earlier = read_events(path) or {}
            if any(0 <= problem.calendar.day(day) < problem.calendar.days for day, _ in earlier):
                yield path, calendar_file(problem, "", (), earlier, now)


def _write(path: Path, content: bytes) -> None:
    """Writes a file whole or not at all, since staff may be reading the folder."""
    try:
        overwrite(path, content)
    except OSError as error:
        raise InputError.saying(
            "share",
            f"{path} could not be written ({error.strerror}). "
            "Close it if it is open, or choose another folder.",
        ) from error
