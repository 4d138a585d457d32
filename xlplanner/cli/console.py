"""What every command shares: printing, exit codes, progress and Ctrl-C."""

import json
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, NoReturn

import typer

if TYPE_CHECKING:
    from xlplanner.model import Result
    from xlplanner.solvers.run import Progress
    from xlplanner.usecases.outputs import Written
    from xlplanner.views.table import Table

OUR_FAULT = 1
BAD_INPUT = 2
PROBLEMS = 3
MOST_LISTED = 10
FILES = {"workbook": "Workbook", "report": "Report", "earlier": "The file it replaced is kept as"}


def say(text: str) -> None:
    """Prints a message on standard error. Standard output is kept for results."""
    typer.echo(text, err=True)


def print_json(value: object) -> None:
    """Prints a value as JSON on standard output."""
    typer.echo(json.dumps(value, indent=2))


@contextmanager
def exit_on_bad_input(as_json: bool = False) -> Iterator[None]:
    """Catches InputError, prints its messages, and exits with code 2."""
    from xlplanner.model import InputError
    from xlplanner.usecases.json_records import invalid_record

    try:
        yield
    except InputError as error:
        if as_json:
            print_json(invalid_record(error))
        say(str(error))
        raise typer.Exit(BAD_INPUT) from None


def print_table(table: "Table") -> None:
    """Prints a table's note, and then its rows in aligned columns."""
    from xlplanner.views.table import marked, written

    rows = [
        [
            written(marked(entry).value, column.form, table.currency)
            for entry, column in zip(row, table.columns, strict=True)
        ]
        for row in table.rows
    ]
    lines = [[column.title for column in table.columns], *rows]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    typer.echo(table.note)
    for line in lines if rows else ():
        typer.echo("  ".join(map(str.ljust, line, widths)).rstrip())


def print_result_and_exit(
    result: "Result",
    as_json: bool,
    target: Path | None = None,
    written: "Written | None" = None,
    has_roster: bool = True,
) -> NoReturn:
    """Prints a result and the files written. Exits with 3 if it has problems, or else 0."""
    from xlplanner.usecases.json_records import result_record

    if not as_json:
        _describe(result, has_roster)
    print_written(written, result_record(result) if as_json else None)
    if target and written and not written.workbook.name.startswith(f"{target.stem}."):
        say(f"{target.name} is open or read-only, so the result is in {written.workbook.name}.")
    raise typer.Exit(PROBLEMS if result.problems else 0)


def print_written(written: "Written | None", record: dict[str, object] | None) -> None:
    """Prints the files that were written: as more keys of `record`, if JSON is wanted."""
    files = {name: str(path) for name, path in written.files.items()} if written else {}
    if record is not None:
        print_json(record | files)
    for label, path in files.items() if record is None else ():
        typer.echo(f"{FILES[label]}: {path}")
    if written and written.warning:
        say(written.warning)


def _describe(result: "Result", has_roster: bool) -> None:
    from xlplanner.usecases.tasks import unread_rosters
    from xlplanner.views import problems, summary

    if has_roster:
        typer.echo(summary.summary(result).verdict)
    elif result.problems:
        typer.echo("No roster could meet all of this:")
    elif unread_rosters(result):
        typer.echo("No roster was checked. The notes say why.")
    else:
        typer.echo("No mistakes found. There is no roster yet.")
    listed = result.problems[:MOST_LISTED] if has_roster else result.problems
    for problem in listed:
        said = problem.message, problems.why(problem), problem.fix
        typer.echo(f"- {' '.join(filter(None, said))}")
    if more := len(result.problems) - len(listed):
        typer.echo(f"- and {more} more, on the Problems sheet.")
    for at, (title, steps) in enumerate(result.verdict.proposals):
        typer.echo(f"{'Or:' if at else problems.WAY.label} {title}.")
        for step in steps:
            typer.echo(f"- {step.words}")
    for note in result.problem.notes:
        typer.echo(f"Note: {note}")
    if changes := problems.changes(result):
        print_table(changes)


@contextmanager
def stop_on_ctrl_c() -> Iterator[Callable[[], bool]]:
    """Yields a `stop` function that is true after Ctrl-C. A second Ctrl-C ends the program."""
    pressed = threading.Event()

    def handle(*_: object) -> None:
        if pressed.is_set():
            raise KeyboardInterrupt
        pressed.set()

    usual = signal.signal(signal.SIGINT, handle)
    try:
        yield pressed.is_set
    finally:
        signal.signal(signal.SIGINT, usual)


@contextmanager
def progress_display() -> Iterator[Callable[["Progress"], None]]:
    """Yields a progress callback: a live line on a terminal, or else occasional log lines."""
    if sys.stderr and sys.stderr.isatty():
        from rich.console import Console
        from rich.text import Text

        with Console(stderr=True).status("Starting") as status:
            hint = "Ctrl-C stops and keeps the best so far"
            yield lambda now: status.update(Text(f"{now.seconds:.0f} s  {now.message}  ({hint})"))
        return
    last: Progress | None = None

    def log(now: "Progress") -> None:
        nonlocal last
        if last is None or now.valid != last.valid or now.seconds - last.seconds >= 5:
            say(f"{now.seconds:5.1f} s  {now.message}")
            last = now

    yield log
