"""`xlplanner new` and `xlplanner solve`."""

from pathlib import Path
from typing import Annotated

import typer

from xlplanner.cli import console, options, sites

app = typer.Typer()


@app.command()
def new(
    kind: Annotated[
        str | None,
        typer.Argument(
            help="shop, restaurant, call-centre, ward, fire-station, doctors, rotation, days-off "
            "or shifts."
        ),
    ] = None,
    file: Annotated[Path | None, typer.Argument(help="By default, KIND.xlsx.")] = None,
    blank: Annotated[bool, typer.Option("--blank", help="Leave the example out.")] = False,
    rota: Annotated[
        Path | None,
        typer.Option("--from", metavar="ROTA", help="Start from your own rota, with no KIND."),
    ] = None,
) -> None:
    """Start a workbook from an invented example, or from a rota that you already have."""
    from xlplanner import examples
    from xlplanner.model import InputError, words
    from xlplanner.usecases import outputs

    with console.exit_on_bad_input():
        if rota and (blank or file or kind in examples.KINDS):
            message = "With --from, give no KIND and no --blank: new --from rota.xlsx plan.xlsx"
            raise InputError.saying("options", message)
        if rota:
            _from_rota(rota, outputs.new_workbook_path(Path(kind)) if kind else None)
            return
        if kind is None:
            message = f"Give a KIND ({words.listed(examples.KINDS, 'or')}), or --from and a rota."
            raise InputError.saying("options", message)
        path = examples.new(kind, outputs.new_workbook_path(file or Path(f"{kind}.xlsx")), blank)
    typer.echo(f"Wrote {path}")


def _from_rota(rota: Path, target: Path | None) -> None:
    from xlplanner.usecases import from_rota

    started = from_rota.start_from_file(rota, target or from_rota.planner_path(rota))
    for point in started.points:
        typer.echo(f"- {point.sheet}: {point.found}")
    typer.echo(f"Wrote {started.path}. Go through its sheet To confirm, then solve it.")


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
