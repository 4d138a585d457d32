"""The data of one button press: the Click, the Job given to its action, and the Outcome."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple
from urllib.parse import unquote

if TYPE_CHECKING:
    from xlplanner.solvers.run import Progress
    from xlplanner.workbook.package import Render

Sheets = Mapping[str, Sequence[Sequence[object]]]


class Click(NamedTuple):
    """A press of a button, as the add-in's `Pressed` sends it.

    With no workbook open, `book`, `sheet`, `cell` and `dates` are empty.
    """

    button: str
    addin: str
    book: str
    sheet: str
    cell: str  # "row,column"
    dates: str  # "1904" if the workbook counts its dates from then
    answer: str


class Selection(NamedTuple):
    """The active cell, as it is found in `Job.sheets`: row 0, column 0 is A1."""

    sheet: str
    row: int
    column: int


@dataclass(frozen=True)
class Job:
    """What an action is given: the workbook's cells and whereabouts, and what the user chose."""

    stem: str  # the workbook's name without its suffix; empty if none is open
    folder: Path  # the workbook's own, or one in Documents if that is unknown or read-only
    selected: Selection | None = None
    answer: str = ""  # to the button's question, if it asks one
    sheets: Sheets = field(default_factory=dict)  # every sheet, unsaved edits included
    ours: Mapping[str, str] = field(default_factory=dict)  # as from package.our_sheets
    file: Path | None = None  # a copy of the workbook as it stands, if Excel could save one
    stop: Callable[[], bool] | None = None
    progress: "Callable[[Progress], None] | None" = None

    @property
    def report(self) -> Path:
        """The path of the workbook's HTML report."""
        return self.folder / f"{self.stem}.roster.html"

    @property
    def link(self) -> str:
        """The report's URL. Letters beyond ASCII stay unescaped, as in Excel's own links."""
        return re.sub(r"(%[89A-F]\w)+", lambda match: unquote(match[0]), self.report.as_uri())


@dataclass(frozen=True)
class Outcome:
    """What an action asks to have done. Each part that is given is carried out, in this order."""

    report: str | None = None  # HTML, to save as `Job.report`
    render: "Render | None" = None  # sheets to put into the workbook
    sheet: str = ""  # an input sheet to bring into sight, or else to add
    workbook: Path | None = None  # to open in Excel
    show: Path | None = None  # a page or folder to open
    message: str = ""


Action = Callable[[Job], Outcome]
