"""`xlplanner what-if`."""

from pathlib import Path
from typing import Annotated

import typer

from xlplanner.cli import console, options

app = typer.Typer()


@app.command("what-if")
def what_if(
    file: options.Workbook,
    changed: Annotated[
        Path | None, typer.Argument(help="A changed copy that you made yourself.")
    ] = None,
    out: options.Out = None,
    time_limit: options.TimeLimit = None,
    seed: options.Seed = None,
    workers: options.Workers = None,
    budget: options.Budget = None,
    as_json: options.Json = False,
) -> None:
    """Solve a changed copy of a workbook, and see both plans side by side.

    With one FILE, this makes the copy. Change it, and run this on the copy.
    """
    from xlplanner.usecases import json_records, outputs
    from xlplanner.usecases import what_if as asking
    from xlplanner.usecases.tasks import Workbook
    from xlplanner.views import comparison

    search = {"time_limit": time_limit, "seed": seed, "workers": workers, "budget": budget}
    original, changed = (file, changed) if changed else (asking.original_of(file), file)
    with console.exit_on_bad_input(as_json), console.stop_on_ctrl_c() as stop:
        workbook = Workbook.open(changed, **search)
        if original is None:
            copy = asking.start(file, out / file.name if out and out.is_dir() else out or file)
            if as_json:
                console.print_json({"copy": str(copy)})
            else:
                typer.echo(f'Wrote {copy}. {asking.ADVICE} Then run: xlplanner what-if "{copy}"')
            return
        target = outputs.result_path(changed, out, False)
        if target.resolve() == original.resolve():  # as for plan.roster.xlsx and plan.xlsx
            target = outputs.result_path(changed, None, False, ".what-if")
        with console.progress_display() as progress:
            both = asking.compare(original, workbook, stop, progress, **search)
        written = outputs.save(both.after, target, changed, both)
    if not as_json:
        typer.echo(comparison.verdict(both))
        for words, place in both.changes[: console.MOST_LISTED]:
            typer.echo(f"- {place}: {words}")
        console.print_table(comparison.figures(both))
    console.print_written(written, json_records.comparison_record(both) if as_json else None)
    raise typer.Exit(console.PROBLEMS if both.after.problems else 0)
