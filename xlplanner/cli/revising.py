"""The commands for an existing roster: `check`, `replan`, `cover`, `share` and `next`."""

import datetime as dt
from pathlib import Path
from typing import Annotated

import typer

from xlplanner.cli import console, options

app = typer.Typer()
ISO = ["%Y-%m-%d"]


@app.command()
def check(
    file: options.Workbook,
    out: Annotated[Path | None, typer.Option(help="Where to write the refreshed sheets.")] = None,
    as_json: options.Json = False,
) -> None:
    """Check the input, and the roster if there is one, hand edits included.

    With no roster yet, the rows of Rules are said back in NAME.rules.xlsx.
    """
    from xlplanner.usecases import outputs
    from xlplanner.usecases.tasks import Workbook

    with console.exit_on_bad_input(as_json):
        workbook = Workbook.open(file)
        result = workbook.check()
        if not workbook.has_roster:  # NAME.roster.xlsx may hold one, so it is left alone
            target = outputs.result_path(file, out, False, outputs.RULES_SUFFIX)
            said_back = outputs.save_unsolved(result, target, file, workbook.ours)
            console.print_result_and_exit(result, as_json, target, said_back, has_roster=False)
        target = outputs.result_path(
            file, out, in_place=out is None and "Assignments" in workbook.ours
        )
        written = outputs.save(result, target, file)
    console.print_result_and_exit(result, as_json, target, written)


@app.command()
def replan(
    file: options.Workbook,
    first: Annotated[
        dt.datetime | None,
        typer.Option("--from", formats=ISO, help="Days before this stay. By default, today."),
    ] = None,
    out: options.Out = None,
    in_place: options.InPlace = False,
    time_limit: options.TimeLimit = None,
    seed: options.Seed = None,
    method: options.Method = None,
    workers: options.Workers = None,
    budget: options.Budget = None,
    as_json: options.Json = False,
) -> None:
    """Mend the roster after sickness or new demand, changing as few shifts as possible."""
    from xlplanner.usecases import outputs
    from xlplanner.usecases.tasks import Workbook

    with console.exit_on_bad_input(as_json), console.stop_on_ctrl_c() as stop:
        target = outputs.result_path(file, out, in_place)
        workbook = Workbook.open(
            file, method=method, time_limit=time_limit, seed=seed, workers=workers, budget=budget
        )
        with console.progress_display() as progress:
            result = workbook.replan(first and first.date(), stop, progress)
        written = outputs.save(result, target, file)
    console.print_result_and_exit(result, as_json, target, written)


@app.command()
def cover(
    file: options.Workbook,
    name: Annotated[str, typer.Argument(help="Who cannot work.")],
    date: Annotated[dt.datetime, typer.Argument(formats=ISO, help="The day of their shift.")],
    as_json: options.Json = False,
) -> None:
    """Say who could take someone's shift or swap for it, and why the others cannot."""
    from xlplanner.usecases.tasks import Workbook
    from xlplanner.views import standins

    with console.exit_on_bad_input(as_json):
        found = Workbook.open(file).standins(name, date.date())
    if as_json:
        console.print_json(standins.record(found))
    else:
        console.print_table(standins.table(found))
    raise typer.Exit(0 if found.takers or found.swaps else console.PROBLEMS)


@app.command()
def share(
    file: options.Workbook,
    out: Annotated[Path | None, typer.Option(help="The folder. By default, NAME.share.")] = None,
) -> None:
    """Write the roster, calendars and request page for staff.

    Apart from them go the payroll hours, and files for Teams Shifts and Deputy.
    """
    from xlplanner.report.share import share as write_folder
    from xlplanner.usecases import outputs
    from xlplanner.usecases.tasks import Workbook

    folder = out or outputs.share_folder(file)
    with console.exit_on_bad_input():
        result = Workbook.open(file).judged()
        write_folder(result, folder)
    typer.echo(outputs.sharing_advice(result, folder))
    raise typer.Exit(console.PROBLEMS if result.problems else 0)


@app.command("next")
def next_period(
    file: options.Workbook,
    out: Annotated[Path | None, typer.Option(help="By default, NAME with the new date.")] = None,
) -> None:
    """Start the next period's workbook, with this roster as its Past shifts."""
    from xlplanner.usecases import outputs
    from xlplanner.usecases.tasks import Workbook

    with console.exit_on_bad_input():
        workbook = Workbook.open(file)
        path = workbook.next_period(
            outputs.new_workbook_path(out)
            if out
            else outputs.next_period_path(file, workbook.problem.calendar)
        )
    typer.echo(f"Wrote {path}")
