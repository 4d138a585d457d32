"""`xlplanner solve` with many workbooks."""

from typing import TYPE_CHECKING, NoReturn

import typer

from xlplanner.cli import console

if TYPE_CHECKING:
    from xlplanner.multisite import Batch
    from xlplanner.usecases.json_records import Record

WORST_FIRST = ("invalid", "short", "good", "optimal")
EXIT_CODES = {"invalid": console.BAD_INPUT, "short": console.PROBLEMS}


def solve_all(batch: "Batch", cores: int | None, scheduler: str | None, as_json: bool) -> NoReturn:
    """Solves every site under a progress bar, prints the outcome, and exits with the worst code."""
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    screen = Console(stderr=True, markup=False, highlight=False, soft_wrap=True)
    columns = *Progress.get_default_columns(), MofNCompleteColumn()
    with (
        console.exit_on_bad_input(as_json),
        console.stop_on_ctrl_c() as stop,
        Progress(*columns, console=screen) as bar,
    ):
        task = bar.add_task("Sites", total=len(batch.sites))

        def done(record: "Record") -> None:
            bar.advance(task)
            screen.print(
                f"{record['file']}: {record['status']}" + " (unchanged)" * bool(record["skipped"])
            )

        records, overview = batch.solve(cores, scheduler, stop, done, screen.print)
    status = min((str(record["status"]) for record in records), key=WORST_FIRST.index)
    if as_json:
        console.print_json({"status": status, "sites": records, "overview": str(overview)})
    else:
        fine = sum(record["status"] not in EXIT_CODES for record in records)
        typer.echo(
            f"{fine} of {len(records)} sites have nothing broken or short.\nOverview: {overview}"
        )
    raise typer.Exit(EXIT_CODES.get(status, 0))
