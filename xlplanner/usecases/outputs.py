"""Where a result's workbook and report go."""

import filecmp
import hashlib
import re
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import NamedTuple

from xlplanner import report
from xlplanner.model import Calendar, InputError, Problem, Result
from xlplanner.model.words import count
from xlplanner.report.calendars import time_zone_advice
from xlplanner.workbook import package, results
from xlplanner.workbook.package import can_hold_sheets
from xlplanner.workbook.package.files import free_name

MARK, REQUIRED = ".roster", ".required"
EARLIER = " (earlier)"


class Written(NamedTuple):
    workbook: Path
    report: Path
    earlier: Path | None = None  # the file that was in the way, if someone had worked in it


def unused(path: Path) -> Path:
    """For a new workbook, which must never take the place of one that someone has filled in."""
    path = path if path.suffix.lower() == ".xlsx" else path.with_name(f"{path.name}.xlsx")
    if path.exists() and path.stat().st_size:
        raise InputError.saying(
            "exists", f"{path} is already there. Give another name, or delete it."
        )
    return path


def dated(source: Path, calendar: Calendar) -> Path:
    """The next period's name: "plan 2027-03-15.xlsx" for "plan 2027-03-01.roster.xlsx"."""
    stem = re.sub(r" \d{4}-\d\d-\d\d$", "", source.stem.removesuffix(MARK))
    return free_name(source.with_name(f"{stem} {calendar.date(calendar.days)}.xlsx"))


def shared(source: Path) -> Path:
    return source.with_name(f"{source.stem.removesuffix(MARK)}.share")


def sharing_advice(result: Result, folder: Path) -> str:
    advice = f"Give staff the folder {folder / 'staff'}. Keep {folder / 'payroll'} to yourself."
    if any(shift.span for shift in result.roster.shifts):
        advice = f"{advice} {time_zone_advice(result.problem)}".rstrip()
    if result.problems:
        advice += (
            f" The roster still has {count(len(result.problems), 'problem')}: Check lists them."
        )
    return advice


def target(source: Path, out: Path | None, in_place: bool, mark: str = MARK) -> Path:
    if in_place and out:
        raise InputError.saying("options", "Give either --out or --in-place, not both.")
    if in_place and not can_hold_sheets(source):
        message = f"Only .xlsx and .xlsm files can be written in place, not {source.name}."
        raise InputError.saying("options", f"{message} Leave out --in-place.")
    if out and out.is_dir():
        return out / beside(source, mark).name
    return source if in_place else out or beside(source, mark)


def beside(source: Path, mark: str = MARK) -> Path:
    """plan.roster.xlsx for plan.xlsx; and for plan.roster.xlsx, itself."""
    if source.stem.endswith(mark) and can_hold_sheets(source):
        return source
    source = source.resolve() if source.name in ("", "..") else source
    stem = source.name if source.is_dir() else source.stem
    return source.with_name(stem + mark + (source.suffix if can_hold_sheets(source) else ".xlsx"))


def report_of(workbook: Path, in_place: bool) -> Path:
    stem = workbook.stem if workbook.suffix.lower() in package.SUFFIXES else workbook.name
    return workbook.with_name(f"{stem.removesuffix(MARK) + MARK if in_place else stem}.html")


def save(result: Result, target: Path, source: Path | None) -> Written:
    in_place = source is not None and target.resolve() == source.resolve()
    page, link = report.render(result).encode("utf-8", "replace"), report_of(target, in_place)
    saved, earlier = _replace(
        source, target, lambda names: results.render(result, link.name, names), link
    )
    page += b"" if in_place else _stamp(saved.read_bytes())
    return Written(saved, package.publish(link, lambda file: file.write(page)), earlier)


def save_required(problem: Problem, target: Path, source: Path) -> tuple[Path, Path | None]:
    """The workbook with a Required sheet, and the copy kept of a file that was in its way."""
    return _replace(source, target, partial(results.render_required, problem))


def _replace(
    source: Path | None, target: Path, render: package.Render, link: Path | None = None
) -> tuple[Path, Path | None]:
    in_place = source is not None and target.resolve() == source.resolve()
    earlier = None if in_place else _set_aside(target, link)
    saved = package.save(source, target, render)
    # The old file may have been open, and so not replaced after all.
    if earlier and (saved.resolve() != target.resolve() or filecmp.cmp(saved, earlier, False)):
        earlier.unlink()
        earlier = None
    return saved, earlier


def _stamp(workbook: bytes) -> bytes:
    """Ends the report, to show later that the workbook beside it is still as it was written."""
    return f"<!-- {hashlib.sha256(workbook).hexdigest()} -->\n".encode()


def _set_aside(target: Path, link: Path | None) -> Path | None:
    with suppress(OSError):
        content = target.read_bytes()
        page = link.read_bytes() if link and link.is_file() else b""
        if content and not page.endswith(_stamp(content)):
            copy = free_name(target.with_stem(target.stem + EARLIER))
            return package.publish(copy, lambda file: file.write(content))
    return None
