"""What can be done with a workbook. The ribbon, the command line and the API all come here."""

import datetime as dt
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from pathlib import Path

from xlplanner import planning
from xlplanner.model import Finding, InputError, Options, Place, PlanKind, Problem, Result, Roster
from xlplanner.model.edits import ByHand, Saved
from xlplanner.model.standins import Standins
from xlplanner.planning import revising
from xlplanner.planning.edits import edited
from xlplanner.planning.replanning import replan
from xlplanner.planning.standins import find_standins
from xlplanner.solvers.run import Progress
from xlplanner.workbook import package, sources
from xlplanner.workbook.inputs import read_sheets
from xlplanner.workbook.inputs.dates import parse_date
from xlplanner.workbook.inputs.declare import CellError
from xlplanner.workbook.inputs.names import Names, key, quoted
from xlplanner.workbook.inputs.table import Grid
from xlplanner.workbook.inputs.titles import has_rows
from xlplanner.workbook.roster_edits import read_edit
from xlplanner.workbook.saved import read_saved, roster_cells

Stop = Callable[[], bool] | None
OnProgress = Callable[[Progress], None] | None
READ_BACK = ("Roster", "Assignments", "Edits")


class Workbook:
    def __init__(
        self,
        sheets: Mapping[str, Grid],
        ours: Mapping[str, str],
        file: Path | None = None,
        **options: object,
    ) -> None:
        """`ours` gives the title of each of our result sheets; `options` override Settings."""
        self.sheets = sheets
        self.ours = ours
        self.file = file
        self.problem = with_options(read_sheets(sheets), **options)

    @classmethod
    def open(cls, path: Path, **options: object) -> "Workbook":
        return cls(sources.load(path), package.our_sheets(path), path, **options)

    @cached_property
    def titles(self) -> Mapping[str, str]:
        """Where the roster is. With none of ours, one made by hand or by a program will do."""
        if any(name in self.ours for name in READ_BACK):
            return {name: self.ours[name] for name in READ_BACK if name in self.ours}
        sheets = Names(self.sheets)
        found = {name: title for name in READ_BACK if (title := sheets.find(name))}
        return {name: title for name, title in found.items() if has_rows(self.sheets[title])}

    @cached_property
    def saved(self) -> Saved:
        return read_saved(self.problem, self.sheets, self.titles)

    @property
    def has_roster(self) -> bool:
        return self.saved.recorded is not None

    def _saved_or_refuse(self) -> Saved:
        if not self.has_roster:
            message = (
                "This workbook has no roster for its dates. Solve it first, or use the one that "
                "Solve wrote."
            )
            raise InputError.saying("no_roster", message)
        return self.saved

    @cached_property
    def roster(self) -> Roster:
        """As it stands, hand edits included."""
        return edited(self.problem, self._saved_or_refuse())

    def solve(self, stop: Stop = None, progress: OnProgress = None) -> Result:
        """Days that were typed into our Roster sheet are kept."""
        return _solve(self.problem, self.saved if "Roster" in self.ours else None, stop, progress)

    def replan(
        self, first: dt.date | None, stop: Stop = None, progress: OnProgress = None
    ) -> Result:
        return replan(self.problem, self._saved_or_refuse(), first, stop, progress)

    def check(self) -> Result:
        return self.judged() if self.has_roster else revising.foresee(self.problem)

    def judged(self) -> Result:
        return revising.judge(
            revising.with_edits(self.problem, self._saved_or_refuse()), self.roster
        )

    def next_period(self, target: Path) -> Path:
        from xlplanner.workbook.next_period import write_next

        file = self.file if self.file and package.can_hold_sheets(self.file) else None
        return write_next(target, file, self.sheets, self.ours, self.problem, self.roster)

    def date(self, typed: str) -> dt.date | None:
        """A date as a manager types it into a box. None for today."""
        if key(typed) in ("", "today"):
            return None
        try:
            return parse_date(typed)
        except CellError as error:
            why = str(error) or f"is not a date. Type one such as {self.problem.calendar.start}."
            raise InputError.saying("date", f"{quoted(typed)} {why}") from error

    def shift_at(self, sheet: str, row: int, column: int) -> tuple[str, dt.date] | None:
        """Whose day a cell of Roster is."""
        cells = (
            roster_cells(self.problem, self.sheets[sheet])
            if sheet == self.titles.get("Roster")
            else ()
        )
        found = next((cell for cell in cells if (cell.row, cell.column) == (row, column)), None)
        return (found.name, self.problem.calendar.date(found.day)) if found else None

    def standins(self, name: str, date: dt.date) -> Standins:
        staff = Names(person.name for person in self.problem.people)
        if (found := staff.find(name)) is None:
            raise InputError.saying(
                "unknown_name", f"{quoted(name)} is not on Staff.{staff.hint(name)}", Place("Staff")
            )
        problem = self.problem
        day = self.problem.calendar.day(date)
        roster = self.roster
        was = self.saved.by_hand.get((found, day), ByHand()).was
        if was and not roster.on(found, day):  # it has already been typed over with "sick"
            with suppress(CellError):
                roster = edited(problem, Saved(roster, (read_edit(problem, found, day, was),)))
        return find_standins(revising.with_edits(problem, self.saved), roster, found, day)


def solve_file(
    source: Path,
    target: Path,
    options: Mapping[str, object],
    stop: Stop = None,
    progress: OnProgress = None,
    fresh: bool = False,
) -> Result:
    """Unless `fresh`, keeps the hand edits of `source`, or else of the result that it replaces."""
    workbook = Workbook.open(source, **options)
    if fresh:
        return _solve(workbook.problem, None, stop, progress)
    if "Roster" in workbook.ours or not target.is_file() or not target.stat().st_size:
        return workbook.solve(stop, progress)
    try:
        ours = package.our_sheets(target)
        saved = (
            read_saved(workbook.problem, sources.load(target), ours) if "Roster" in ours else None
        )
    except InputError as error:
        message = (
            f"{target.name} would be replaced, but what was typed in it cannot be read. Mend it, "
            "or add --fresh."
        )
        raise InputError([Finding("hand_edits", message), *error.problems]) from error
    return _solve(workbook.problem, saved, stop, progress)


def _solve(problem: Problem, saved: Saved | None, stop: Stop, progress: OnProgress) -> Result:
    if saved and problem.kind is not PlanKind.SHIFTS:
        problem = revising.keeping_edits(problem, saved)
    result = planning.solve(problem, stop, progress)
    return replace(result, problem=replace(problem, published=None))  # this is no re-plan


def with_options(problem: Problem, **given: object) -> Problem:
    options: Options = problem.options
    if given.get("budget") is not None:
        options = replace(options, time_limit=None)  # the clock would stop it from repeating
    given = {name: value for name, value in given.items() if value is not None}
    return replace(problem, options=replace(options, **given))  # type: ignore[arg-type]
