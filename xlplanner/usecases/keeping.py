"""Keeps a copy of a workbook, and says so, before what was typed on a result is drawn over."""

from collections.abc import Collection, Mapping
from pathlib import Path

from xlplanner.model.words import listed
from xlplanner.workbook import fingerprints, package
from xlplanner.workbook.inputs.table import Grid
from xlplanner.workbook.package import marks
from xlplanner.workbook.package.files import free_name

EARLIER_SUFFIX = " (earlier)"


def copy_aside(content: bytes, path: Path) -> Path:
    """Saves what a file held as "plan (earlier).xlsx", or under another free name."""
    copy = free_name(path.with_stem(path.stem + EARLIER_SUFFIX))
    return package.publish(copy, lambda file: file.write(content))


def keep_if_typed_on(
    file: Path, sheets: Mapping[str, Grid], path: Path, drawn: Collection[str] = ("Summary",)
) -> tuple[Path | None, str]:
    """Copies `file` aside, beside `path`, if drawing the sheets `drawn` would lose anything in it.

    Returns the copy and what to tell the user. A new Summary outdates every result sheet.
    """
    is_all = "Summary" in map(marks.usual_name, drawn)
    typed = {
        t: sure for t, sure in fingerprints.typed_on(file, sheets).items() if is_all or t in drawn
    }
    if not typed:
        return None, ""
    copy = copy_aside(file.read_bytes(), path)
    if titles := [title for title, sure in typed.items() if sure]:
        return copy, (
            f"Something was typed or changed on {listed(titles)}, which the planner has drawn "
            f"afresh. It is kept in {copy.name}. Notes are safe on a sheet of your own, or beside "
            "a person's row on Roster."
        )
    return (
        copy,
        f"The result sheets were drawn afresh. Anything typed on them is kept in {copy.name}.",
    )
