"""The public functions: see docs/python.md."""

import os
from collections.abc import Mapping
from dataclasses import fields
from pathlib import Path
from typing import TYPE_CHECKING, Any

from xlplanner import model, planning
from xlplanner.model import InputError, Problem, Roster
from xlplanner.planning import revising
from xlplanner.usecases.tasks import OnProgress, Stop, Workbook, with_options
from xlplanner.workbook.sources.objects import as_cells

if TYPE_CHECKING:
    import pandas as pd

__all__ = ["InputError", "Problem", "Result", "check", "read", "solve", "write"]

FilePath = str | os.PathLike[str]


class Result(model.Result):
    """A roster and the checker's verdict on it, which can also be had as pandas tables."""

    def table(self, name: str) -> "pd.DataFrame":
        """Returns the table "assignments", "shifts", "hours", "coverage" or "problems"."""
        from xlplanner.usecases.dataframes import dataframe  # pandas is slow to load

        return dataframe(self, name)


def _with_tables(result: model.Result) -> Result:
    return Result(**{field.name: getattr(result, field.name) for field in fields(result)})


def read(source: FilePath | Mapping[str, Any]) -> Problem:
    """Reads a workbook, a folder of CSV files, or sheets built in code, by their titles.

    InputError lists all that is wrong with it.
    """
    if isinstance(source, Mapping):
        return Workbook(as_cells(source), {}).problem
    return Workbook.open(Path(source)).problem


def solve(
    problem: Problem | FilePath,
    *,
    method: str | None = None,
    time_limit: float | None = None,
    seed: int | None = None,
    workers: int | None = None,
    budget: int | None = None,
    stop: Stop = None,
    progress: OnProgress = None,
) -> Result:
    """Returns the best roster found for a problem, or for the workbook at a path.

    Options that are given override Settings. Once `stop()` is true, the best so far is returned.
    """
    options = {
        "method": method,
        "time_limit": time_limit,
        "seed": seed,
        "workers": workers,
        "budget": budget,
    }
    if isinstance(problem, Problem):
        return _with_tables(planning.solve(with_options(problem, **options), stop, progress))
    return _with_tables(Workbook.open(Path(problem), **options).solve(stop, progress))


def check(problem: Problem | FilePath, roster: Roster | None = None) -> Result:
    """Judges `roster`, or else the one in the workbook. With neither, lists what is impossible."""
    if not isinstance(problem, Problem):
        workbook = Workbook.open(Path(problem))
        if roster is None:
            return _with_tables(workbook.check())
        problem = workbook.problem
    result = revising.foresee(problem) if roster is None else revising.judge(problem, roster)
    return _with_tables(result)


def write(result: model.Result, path: FilePath, source: FilePath | None = None) -> Path:
    """Writes the result sheets after a copy of the sheets of `source`, and the report beside them.

    Returns the workbook's path, which differs from `path` if that file is open in Excel.
    """
    from xlplanner.usecases.outputs import save

    return save(result, Path(path), Path(source) if source else None).workbook
