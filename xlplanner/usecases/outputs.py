"""Chooses the paths of output files, and saves results without losing anyone's edits."""

import filecmp
import hashlib
import re
from collections.abc import Mapping
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import NamedTuple

from openpyxl import Workbook

from xlplanner import report
from xlplanner.model import Calendar, InputError, Problem, Result
from xlplanner.model.words import count
from xlplanner.report.app_imports import imports_advice
from xlplanner.report.calendars import time_zone_advice
from xlplanner.report.page import render_rules
from xlplanner.usecases.keeping import copy_aside, keep_if_typed_on
from xlplanner.views.comparison import Comparison
from xlplanner.workbook import fingerprints, package, results, sources
from xlplanner.workbook.package import can_hold_sheets, marks
from xlplanner.workbook.package.files import free_name
from xlplanner.workbook.results.book import render_unsolved

ROSTER_SUFFIX = ".roster"
REQUIRED_SUFFIX = ".required"
RULES_SUFFIX = ".rules"


class Written(NamedTuple):
    """The paths of the files that `save` wrote."""

    workbook: Path
    report: Path
    earlier: Path | None = None  # the file that was in the way, if someone had worked in it
    warning: str = ""  # of what had been typed on result sheets, and is now only in `earlier`

    @property
    def files(self) -> dict[str, Path]:
        """The paths by their keys in JSON."""
        paths = {"workbook": self.workbook, "report": self.report, "earlier": self.earlier}
        return {name: path for name, path in paths.items() if path}


def new_workbook_path(path: Path) -> Path:
    """Returns `path` ending in .xlsx. Raises InputError if a file with content is there."""
    path = path if path.suffix.lower() == ".xlsx" else path.with_name(f"{path.name}.xlsx")
    if path.exists() and path.stat().st_size:
        raise InputError.saying(
            "exists", f"{path} is already there. Give another name, or delete it."
        )
    return path


def next_period_path(source: Path, calendar: Calendar) -> Path:
    """Returns a free path such as "plan 2027-03-15.xlsx" for "plan 2027-03-01.roster.xlsx"."""
    stem = re.sub(r" \d{4}-\d\d-\d\d$", "", source.stem.removesuffix(ROSTER_SUFFIX))
    return free_name(source.with_name(f"{stem} {calendar.date(calendar.days)}.xlsx"))


def share_folder(source: Path) -> Path:
    """Returns the default folder for Share: plan.share for plan.roster.xlsx."""
    return source.with_name(f"{source.stem.removesuffix(ROSTER_SUFFIX)}.share")


def sharing_advice(result: Result, folder: Path) -> str:
    """Returns the message after Share: who gets which folder, and any warnings."""
    advice = f"Give staff the folder {folder / 'staff'}. Keep {folder / 'payroll'} to yourself"
    if any(duty.span for duty in result.roster.duties):
        said = time_zone_advice(result.problem), imports_advice(result)
        advice = " ".join(filter(None, (f"{advice}, and {folder / 'imports'} too.", *said)))
    else:
        advice += "."
    if result.problems:
        advice += (
            f" The roster still has {count(len(result.problems), 'problem')}: Check lists them."
        )
    return advice


def result_path(
    source: Path, out: Path | None, in_place: bool, suffix: str = ROSTER_SUFFIX
) -> Path:
    """Returns where a result goes, given --out and --in-place. Refuses what cannot be done."""
    if in_place and out:
        raise InputError.saying("options", "Give either --out or --in-place, not both.")
    if in_place and not can_hold_sheets(source):
        message = f"Only .xlsx and .xlsm files can be written in place, not {source.name}."
        raise InputError.saying("options", f"{message} Leave out --in-place.")
    if out and out.is_dir():
        return out / default_result_path(source, suffix).name
    return source if in_place else out or default_result_path(source, suffix)


def default_result_path(source: Path, suffix: str = ROSTER_SUFFIX) -> Path:
    """Returns plan.roster.xlsx, both for plan.xlsx and for plan.roster.xlsx itself."""
    if source.stem.endswith(suffix) and can_hold_sheets(source):
        return source
    source = source.resolve() if source.name in ("", "..") else source
    stem = source.name if source.is_dir() else source.stem
    return source.with_name(stem + suffix + (source.suffix if can_hold_sheets(source) else ".xlsx"))


def report_path(workbook: Path, in_place: bool) -> Path:
    """Returns the path of the HTML report that goes with a result workbook."""
    stem = workbook.stem if workbook.suffix.lower() in package.SUFFIXES else workbook.name
    return workbook.with_name(
        f"{stem.removesuffix(ROSTER_SUFFIX) + ROSTER_SUFFIX if in_place else stem}.html"
    )


def save(
    result: Result, target: Path, source: Path | None, what_if: Comparison | None = None
) -> Written:
    """Writes the sheets of `source` and the result sheets to `target`, and the report beside it."""
    in_place = source is not None and target.resolve() == source.resolve()
    page_path = report_path(target, in_place)
    render = partial(results.render, result, page_path.name, what_if=what_if)
    return _save_with_page(source, target, render, report.render(result, what_if), page_path)


def unsolved_sheets(result: Result, ours: Mapping[str, str]) -> package.Render | None:
    """Returns what Check draws in a workbook with no roster, or None if there is nothing to show.

    `ours` has the result sheets that are there already, which may tell of what has since changed.
    """
    is_stale = "Rules applied" in ours and not result.problem.has_rules
    with_problems = bool(result.verdict.findings) or "Problems" in ours or is_stale

    def render(names: Mapping[str, str]) -> Workbook:
        workbook = render_unsolved(result, with_problems, names)
        marks.retire(workbook, [ours["Rules applied"]] if is_stale else [])
        return workbook

    return render if with_problems or result.problem.has_rules else None


def save_unsolved(
    result: Result, target: Path, source: Path, ours: Mapping[str, str]
) -> Written | None:
    """As `save`, with Rules applied in place of a roster. If Rules has no rows, writes nothing."""
    if not result.problem.has_rules or (render := unsolved_sheets(result, ours)) is None:
        return None
    return _save_with_page(source, target, render, render_rules(result), report_path(target, False))


def _save_with_page(
    source: Path | None, target: Path, render: package.Render, html: str, page_path: Path
) -> Written:
    in_place = source is not None and target.resolve() == source.resolve()
    saved, earlier, warning = _replace(source, target, render, page_path)
    page = html.encode("utf-8", "replace")
    page += b"" if in_place else _checksum_comment(saved.read_bytes())
    return Written(
        saved, package.publish(page_path, lambda file: file.write(page)), earlier, warning
    )


def save_required(problem: Problem, target: Path, source: Path) -> tuple[Path, Path | None]:
    """Writes the workbook with a Required sheet. Returns its path, and that of any backup."""
    return _replace(source, target, partial(results.render_required, problem))[:2]


def _replace(
    source: Path | None, target: Path, render: package.Render, page_path: Path | None = None
) -> tuple[Path, Path | None, str]:
    """Saves over `target`. Returns the path written, any backup of the old file, and a warning."""
    in_place = source is not None and target.resolve() == source.resolve()
    if in_place and can_hold_sheets(target):
        earlier, warning = keep_if_typed_on(target, sources.load(target), target)
    else:
        earlier, warning = _back_up_if_edited(target, page_path), ""
    saved = package.save(source, target, fingerprints.stamped(render))
    # The old file may have been open, and so not replaced after all.
    if earlier and (saved.resolve() != target.resolve() or filecmp.cmp(saved, earlier, False)):
        earlier.unlink()
        earlier, warning = None, ""
    return saved, earlier, warning


def _checksum_comment(workbook: bytes) -> bytes:
    """Returns the report's last line, which shows later whether its workbook was edited."""
    return f"<!-- {hashlib.sha256(workbook).hexdigest()} -->\n".encode()


def _back_up_if_edited(target: Path, page_path: Path | None) -> Path | None:
    """Copies `target` aside unless it is as we wrote it. Returns the copy's path, if any."""
    with suppress(OSError):
        content = target.read_bytes()
        page = page_path.read_bytes() if page_path and page_path.is_file() else b""
        if content and not page.endswith(_checksum_comment(content)):
            return copy_aside(content, target)
    return None
