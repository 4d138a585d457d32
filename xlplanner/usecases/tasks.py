"""Opens a workbook, and solves, checks or re-plans it."""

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
from xlplanner.planning.unlimited import unlimited
from xlplanner.solvers.run import Progress
from xlplanner.workbook import package, roster_sheets, sources
from xlplanner.workbook.inputs import read_sheets
from xlplanner.workbook.inputs.dates import parse_date
from xlplanner.workbook.inputs.declare import CellError
from xlplanner.workbook.inputs.names import Names, key, quoted
from xlplanner.workbook.inputs.roster_edits import read_edit
from xlplanner.workbook.inputs.table import Grid
from xlplanner.workbook.saved import entry_at, read_saved

Stop = Callable[[], bool] | None
OnProgress = Callable[[Progress], None] | None


class Workbook:
    """A workbook's cells, the problem that they state, and any roster that they hold."""

    def __init__(
        self,
        sheets: Mapping[str, Grid],
        ours: Mapping[str, str],
        file: Path | None = None,
        **options: object,
    ) -> None:
        """Reads the problem. `ours` has our result sheets' titles; `options` override Settings."""
        self.sheets = sheets
        self.ours = ours
        self.file = file
        self.problem = with_options(read_sheets(sheets), **options)

    @classmethod
    def open(cls, path: Path, **options: object) -> "Workbook":
        """Reads the workbook, or folder of CSV files, at a path."""
        return cls(sources.load(path), package.our_sheets(path), path, **options)

    @cached_property
    def titles(self) -> Mapping[str, str]:
        """The titles of the sheets that hold the roster, by usual name: ours, else the user's."""
        return roster_sheets.titles_of(self.problem, self.sheets, self.ours)

    @cached_property
    def saved(self) -> Saved:
        """The roster as it was last written, and the hand edits made to it."""
        return read_saved(self.problem, self.sheets, self.titles)

    @property
    def has_roster(self) -> bool:
        """Whether it holds a roster for its dates."""
        return self.saved.recorded is not None

    def _saved_or_refuse(self) -> Saved:
        if not self.has_roster:
            message = (
                "This workbook has no roster for its dates. Solve it first, or use the one that "
                "Solve wrote."
            )
            unread = roster_sheets.passed_over(self.problem, self.sheets, self.ours, None)
            raise InputError([Finding("no_roster", message), *self.saved.notes, *unread])
        return self.saved

    @cached_property
    def roster(self) -> Roster:
        """The roster with its hand edits applied. Raises InputError if there is none."""
        return self._standing[1]

    @cached_property
    def _standing(self) -> tuple[Problem, Roster]:
        today = self.problem.calendar.day(dt.date.today())
        return revising.standing(self.problem, self._saved_or_refuse(), today)

    def solve(self, stop: Stop = None, progress: OnProgress = None) -> Result:
        """Makes a new roster, keeping the days that were typed into our Roster sheet."""
        return _solve(self.problem, self.saved if "Roster" in self.ours else None, stop, progress)

    def replan(
        self, first: dt.date | None, stop: Stop = None, progress: OnProgress = None
    ) -> Result:
        """Mends the roster from the date `first` (None: today), with as few changes as it can."""
        return replan(self.problem, self._saved_or_refuse(), first, stop, progress)

    def check(self) -> Result:
        """Judges the roster or, if there is none, lists what no roster could do."""
        in_use = self.titles.get("Roster", "Assignments") if self.has_roster else None
        notes = list(roster_sheets.passed_over(self.problem, self.sheets, self.ours, in_use))
        notes += () if self.has_roster else self.saved.notes
        problem = self._standing[0] if self.has_roster else self.problem
        problem = replace(problem, notes=(*problem.notes, *notes, *unlimited(problem)))
        return (
            revising.judge(problem, self.roster) if self.has_roster else revising.foresee(problem)
        )

    def judged(self) -> Result:
        """Returns the roster's Result, hand edits included. Raises InputError if there is none."""
        return revising.judge(*self._standing)

    def next_period(self, target: Path) -> Path:
        """Writes the next period's workbook, with this roster as History. Returns its path."""
        from xlplanner.workbook.next_period import write_next

        file = self.file if self.file and package.can_hold_sheets(self.file) else None
        # A Rotation's people carry on in the pattern that it designed.
        problem = (
            revising.with_edits(self.problem, self.saved) if self.saved.cycle else self.problem
        )
        return write_next(target, file, self.sheets, self.ours, problem, self.roster)

    def date(self, typed: str) -> dt.date | None:
        """Parses a date typed into a dialog. Returns None for a blank or "today"."""
        if key(typed) in ("", "today"):
            return None
        try:
            return parse_date(typed)
        except CellError as error:
            why = str(error) or f"is not a date. Type one such as {self.problem.calendar.start}."
            raise InputError.saying("date", f"{quoted(typed)} {why}") from error

    def shift_at(self, sheet: str, row: int, column: int) -> tuple[str, dt.date] | None:
        """Returns the name and date of a cell of Roster, or None for any other cell."""
        is_roster = sheet == self.titles.get("Roster")
        return entry_at(self.problem, self.sheets, self.titles, row, column) if is_roster else None

    def standins(self, name: str, date: dt.date) -> Standins:
        """Returns who could take a person's shift on a date, or swap for it."""
        staff = Names(person.name for person in self.problem.people)
        if (found := staff.find(name)) is None:
            raise InputError.saying(
                "unknown_name", f"{quoted(name)} is not on Staff.{staff.hint(name)}", Place("Staff")
            )
        problem, roster = self._standing
        day = problem.calendar.day(date)
        was = self.saved.by_hand.get((found, day), ByHand()).was
        if was and not roster.duties_on(found, day):  # it has already been typed over with "sick"
            with suppress(CellError):
                roster = edited(problem, Saved(roster, (read_edit(problem, found, day, was),)))
        return find_standins(problem, roster, found, day)


def unread_rosters(result: Result) -> list[Finding]:
    """Returns the notes that tell of a roster in the workbook which was not checked."""
    return [note for note in result.problem.notes if note.rule == roster_sheets.UNREAD]


def solve_file(
    source: Path,
    target: Path,
    options: Mapping[str, object],
    stop: Stop = None,
    progress: OnProgress = None,
    fresh: bool = False,
) -> Result:
    """Solves the workbook at `source`, and writes nothing.

    Unless `fresh`, keeps the hand edits in `source`, or else those in an earlier result at
    `target`.
    """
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
    return replace(result, problem=replace(result.problem, published=None))  # no re-plan


def with_options(problem: Problem, **given: object) -> Problem:
    """Returns the problem with its Options overridden by each of `given` that is not None."""
    options: Options = problem.options
    if given.get("budget") is not None:
        options = replace(options, time_limit=None)  # the clock would stop it from repeating
    given = {name: value for name, value in given.items() if value is not None}
    return replace(problem, options=replace(options, **given))  # type: ignore[arg-type]
