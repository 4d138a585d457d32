"""`xlplanner detail`."""

from pathlib import Path
from typing import Annotated

import typer

from xlplanner.cli import console, options

app = typer.Typer()


@app.command()
def detail(
    file: options.Workbook,
    first: Annotated[
        str,
        typer.Option(
            "--from", metavar="DATE", help="A day in the first week. By default, the coming week."
        ),
    ] = "",
    weeks: Annotated[int, typer.Option(min=1, help="How many weeks.")] = 2,
    out: Annotated[Path | None, typer.Option(help="By default, NAME shifts DATE.xlsx.")] = None,
) -> None:
    """Start a roster of shifts for some weeks of a Days off plan, keeping to its days."""
    from xlplanner.usecases import detailing
    from xlplanner.usecases.tasks import Workbook

    with console.exit_on_bad_input():
        workbook = Workbook.open(file)
        path, advice = detailing.detail(workbook, file, workbook.date(first), weeks, out)
    typer.echo(f"Wrote {path}\n{advice}")
