"""The command line. Commands import what they need late, so that --help is quick."""

import gc
import io
import sys

import typer

from xlplanner.cli import addin, console, demand, detail, exchange, revising, solving, what_if

app = typer.Typer(
    help="Staff rosters from an Excel workbook.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for commands in solving, revising, what_if, demand, detail, exchange:
    app.add_typer(commands.app)
app.add_typer(addin.app, name="addin")
app.command()(addin.doctor)


def main() -> None:
    """Runs the command in `sys.argv`. An unexpected exception is logged, and exits with 1."""
    gc.set_threshold(200_000)  # cells are many and long-lived, so frequent collections find nothing
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):  # names need not fit the console's code page
            stream.reconfigure(errors="backslashreplace")
    try:
        app(prog_name="xlplanner")
    except Exception:
        from xlplanner.faults import log_fault

        console.say(log_fault())
        sys.exit(console.OUR_FAULT)
    finally:
        gc.freeze()  # or Python spends a third of a second tidying up before it exits
