"""`xlplanner new` and `xlplanner solve`."""

from pathlib import Path
from typing import Annotated

import typer

from xlplanner.cli import console, options, sites

app = typer.Typer()


@app.command()
def new(
    kind: Annotated[str, typer.Argument(help="shop, call-centre, ward, days-off or shifts.")],
    file: Annotated[Path | None, typer.Argument(help="By default, KIND.xlsx.")] = None,
    blank: Annotated[bool, typer.Option("--blank", help="Leave the example out.")] = False,
) -> None:
    """Start a workbook from a template, filled with an invented example."""
    from xlplanner import examples
    from xlplanner.usecases import outputs

    with console.exit_on_bad_input():
        path = examples.new(kind, outputs.new_workbook_path(file or Path(f"{kind}.xlsx")), blank)
    typer.echo(f"Wrote {path}")


@app.command()
def solve(
    files: Annotated[list[Path], typer.Argument(metavar="FILE...", help="One workbook, or many.")],
    out: Annotated[
        Path | None,
        typer.Option(help="Where to write: by default, NAME.roster.xlsx. For many, a folder."),
    ] = None,
    in_place: options.InPlace = False,
    time_limit: options.TimeLimit = None,
    seed: options.Seed = None,
    method: options.Method = None,
    workers: options.Workers = None,
    budget: options.Budget = None,
    fresh: Annotated[bool, typer.Option("--fresh", help="Let go of earlier hand edits.")] = False,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Solve on this Dask cluster.")
    ] = None,
    as_json: options.Json = False,
) -> None:
    """Make the roster, and write it with its report. For many sites, also write an overview."""
    from xlplanner.usecases import outputs, tasks

    search = {"method": method, "time_limit": time_limit, "seed": seed, "budget": budget}
    if len(files) > 1 or scheduler:
        from xlplanner.multisite import Batch, sites_among

        batch = Batch(sites_among(files) or files, out, in_place, search, fresh)
        sites.solve_all(batch, workers, scheduler, as_json)
    (file,) = files
    with console.exit_on_bad_input(as_json), console.stop_on_ctrl_c() as stop:
        target = outputs.result_path(file, out, in_place)
        with console.progress_display() as progress:
            result = tasks.solve_file(
                file, target, search | {"workers": workers}, stop, progress, fresh
            )
        written = outputs.save(result, target, file)
    console.print_result_and_exit(result, as_json, target, written)
