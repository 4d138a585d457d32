"""What if: solves a changed copy of a workbook, and sets it beside the plan that there is."""

from dataclasses import replace
from pathlib import Path

from xlplanner.model import InputError
from xlplanner.solvers.run import Progress
from xlplanner.usecases.outputs import ROSTER_SUFFIX
from xlplanner.usecases.tasks import OnProgress, Stop, Workbook
from xlplanner.views.comparison import PLANS, Comparison
from xlplanner.workbook import package
from xlplanner.workbook.differences import differences
from xlplanner.workbook.package.files import free_name

COPY_SUFFIX = " what if"
BEFORE_SUFFIX = ".before"
ADVICE = "Change its inputs: add someone to Staff, say, or open on Sunday, or set another budget."


def start(file: Path, beside: Path) -> Path:
    """Makes the copy of `file` that is to be changed, next to `beside`, and returns its path.

    A second copy stays as it is, so that later work on the original does not upset the comparison.
    """
    if not package.can_hold_sheets(file):
        message = "What if copies only .xlsx and .xlsm workbooks. Save it as one, and try again."
        raise InputError.saying("options", message)
    content, stem = file.read_bytes(), beside.stem.removesuffix(ROSTER_SUFFIX)
    copy = free_name(beside.with_name(stem + COPY_SUFFIX + file.suffix))
    package.publish(_before(copy), lambda written: written.write(content))
    return package.publish(copy, lambda written: written.write(content))


def original_of(path: Path) -> Path | None:
    """Returns the unchanged twin of a copy that `start` made; None for any other workbook."""
    twins = (_before(path.with_suffix(suffix)) for suffix in package.SUFFIXES if path.name)
    return next((twin for twin in twins if twin.is_file()), None)


def _before(copy: Path) -> Path:
    return copy.with_stem(copy.stem.removesuffix(ROSTER_SUFFIX) + BEFORE_SUFFIX)


def compare(
    original: Path,
    changed: Workbook,
    stop: Stop = None,
    progress: OnProgress = None,
    **options: object,
) -> Comparison:
    """Solves the changed workbook, and the original too unless it already has a roster."""

    def named(plan: str) -> OnProgress:
        def labelled(now: Progress) -> None:
            if progress:
                progress(replace(now, message=f"{plan}: {now.message}"))

        return labelled

    try:
        first = Workbook.open(original, **options)
        before = first.judged() if first.has_roster else first.solve(stop, named(PLANS[0]))
    except InputError as error:  # its cells are not those of the workbook that is open
        found = (replace(f, message=f"In {original.name}: {f}", place=None) for f in error.problems)
        raise InputError(found) from error
    changes = tuple(differences(first.sheets, changed.sheets))
    return Comparison(before, changed.solve(stop, named(PLANS[1])), changes)
