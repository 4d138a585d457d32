"""`xlplanner demand`."""

from pathlib import Path
from typing import Annotated

import typer

from xlplanner.cli import console, options

app = typer.Typer()


@app.command()
def demand(
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="The workbook, or a CSV file of past counts.")
    ],
    out: Annotated[
        Path | None, typer.Option(help="Where to write. By default, NAME.required.xlsx.")
    ] = None,
    in_place: options.InPlace = False,
    as_json: options.Json = False,
) -> None:
    """Work out the people that a forecast needs, or make a forecast from past counts."""
    from xlplanner.usecases import outputs

    with console.exit_on_bad_input(as_json):
        if file.suffix.lower() in (".csv", ".tsv"):
            _from_counts(file, out, as_json)
        else:
            _required(
                file, outputs.result_path(file, out, in_place, outputs.REQUIRED_SUFFIX), as_json
            )


def _from_counts(file: Path, out: Path | None, as_json: bool) -> None:
    from xlplanner.workbook.counts import import_counts
    from xlplanner.workbook.package.files import free_name

    target = (out or file).with_suffix(".xlsx")
    target = free_name(target) if target.exists() else target
    said = import_counts(file, target)
    if as_json:
        console.print_json({"workbook": str(target), "assumed": said})
        return
    typer.echo(f"Wrote {target}. Type each Handling time on its Service sheet, then solve it.")
    for sentence in said:
        typer.echo(f"Note: {sentence}")


def _required(file: Path, target: Path, as_json: bool) -> None:
    from xlplanner import api
    from xlplanner.model import HOUR, InputError, Place
    from xlplanner.model.words import count
    from xlplanner.usecases import outputs

    problem = api.read(file)
    if problem.forecast is None or problem.demand is None:
        message = "There is no forecast in use. Fill in Forecast and Service, and clear Demand."
        raise InputError.saying("forecast", message, Place("Forecast"))
    saved, earlier = outputs.save_required(problem, target, file)
    hours = problem.demand.needed.sum(axis=1) * problem.calendar.interval / HOUR
    files = {"workbook": str(saved)} | ({"earlier": str(earlier)} if earlier else {})
    if as_json:
        console.print_json({"hours": float(hours.sum()), **files})
        return
    for activity, needed, total in zip(
        problem.activities, problem.demand.needed, hours, strict=True
    ):
        peak = count(needed.max(), "person", "people")
        typer.echo(f"{activity}: {count(total, 'hour')}, with {peak} at the busiest time.")
    for note in problem.notes:
        typer.echo(f"Note: {note}")
    for key, path in files.items():
        typer.echo(f"{console.FILES[key]}: {path}")
