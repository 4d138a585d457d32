"""Solves one site from bytes to bytes, so that a worker needs no shared disk."""

import traceback
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory

from xlplanner.model import Finding, InputError, Problem
from xlplanner.planning.explaining.gaps import row_of
from xlplanner.solvers.shaping import named_shift
from xlplanner.usecases import outputs, tasks
from xlplanner.usecases.json_records import Record, invalid_record, result_record

DIED = "The program that was solving this workbook stopped unexpectedly, more than once."


@dataclass(frozen=True)
class SiteInput:
    """What a worker is sent: one site's files, the names of its input and result, and options."""

    source: str
    target: str
    files: Mapping[str, bytes]  # by relative path: the source, and any earlier target
    options: Mapping[str, object]
    fresh: bool


@dataclass(frozen=True)
class SiteOutcome:
    """What a worker sends back: one site's JSON record and the files to write."""

    record: Record  # as `solve --json` prints, with the overview's figures
    files: Mapping[str, bytes] = field(default_factory=dict)  # by name, in the order of Written
    final: bool = True  # False if it was stopped or failed, so that a rerun tries again


ReadSite = Callable[[Path], SiteInput]  # reads a site's files


def failed(message: str, rule: str = "fault") -> SiteOutcome:
    """The outcome of a site that has no roster through no fault of its workbook."""
    return SiteOutcome(invalid_record(InputError.saying(rule, message)), final=False)


def _hours_short(problem: Problem, gap: Finding) -> float:
    """The paid hours that a gap in demand or cover stands for."""
    if gap.unit == "hours":
        return gap.amount
    if gap.window:
        return gap.amount * (gap.window[1] - gap.window[0]) / 60
    shifts = (
        named_shift(problem, problem.shift_type(name), 0) for name in row_of(problem, gap).shifts
    )
    return gap.amount * min(map(problem.paid_minutes, shifts)) / 60


def solve_site(site_input: SiteInput, stop: Callable[[], bool]) -> SiteOutcome:
    """Solves a site in a temporary folder. Bad input or a fault becomes an invalid record."""
    with TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        for name, content in site_input.files.items():
            (Path(scratch) / name).parent.mkdir(exist_ok=True)
            (Path(scratch) / name).write_bytes(content)
        source, target = Path(scratch, site_input.source), Path(scratch, site_input.target)
        try:
            result = tasks.solve_file(
                source, target, site_input.options, stop, None, site_input.fresh
            )
            written = outputs.save(result, target, source)
        except InputError as error:
            return SiteOutcome(invalid_record(error))
        except Exception:  # one site's fault must not cost the others their rosters
            return failed(f"The planner ran into a fault of its own: {traceback.format_exc(-1)}")
        short = [found for found in result.problems if found.rule in ("demand", "cover")]
        figures: Record = {
            "cost": result.verdict.wage_bill,
            "cost_incomplete": bool(result.verdict.uncosted),
            "hours_short": sum(_hours_short(result.problem, found) for found in short),
        }
        files = {path.name: path.read_bytes() for path in written.files.values()}
        return SiteOutcome(result_record(result) | figures, files, final=not result.stopped)
