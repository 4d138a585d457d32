"""`xlplanner addin install|uninstall|build`, and `xlplanner doctor`."""

from contextlib import suppress
from pathlib import Path
from typing import Annotated

import typer

from xlplanner.cli import console

app = typer.Typer(help="The Planner tab in Excel.", no_args_is_help=True)


@app.command()
def install() -> None:
    """Add the Planner tab to Excel, for this user."""
    from xlplanner import planning
    from xlplanner.excel import install as installer

    with console.exit_on_bad_input():
        places = installer.layout()
        installer.install(places)
    for path in places.files:
        typer.echo(f"Installed {path}")
    typer.echo("Preparing the solvers for this computer. This takes a few minutes, once.")
    planning.warm_up()
    typer.echo("Done. Restart Excel, and look for the Planner tab.")


@app.command()
def uninstall() -> None:
    """Take the Planner tab out of Excel. Workbooks are left alone."""
    from xlplanner.excel import install as installer

    with console.exit_on_bad_input():
        removed = installer.uninstall(installer.layout())
    typer.echo("\n".join(f"Removed {path}" for path in removed) or "It was not installed.")


@app.command()
def build(
    out: Annotated[Path, typer.Option(help="The file to write.")] = Path("xlplanner.xlam"),
) -> None:
    """Write the add-in to a file, without installing it."""
    from xlplanner.excel import addin
    from xlplanner.workbook.package import publish

    with console.exit_on_bad_input():
        typer.echo(f"Wrote {publish(out, lambda file: file.write(addin.build()))}")


def doctor() -> None:
    """Check each link from Excel's button to the solvers, and say how to mend it."""
    from xlplanner.excel import doctor as checks
    from xlplanner.excel import install as installer
    from xlplanner.model import InputError

    places = None
    with suppress(InputError):
        places = installer.layout()
    with console.exit_on_bad_input():
        diagnoses = list(checks.examine(places))
    for found in diagnoses:
        if found.remedy:
            typer.echo(f"BROKEN  {found.name}\n        {found.remedy}")
        else:
            typer.echo(f"ok      {found.name}")
    if places is None:
        typer.echo("There is no Excel for this system, so the Planner tab was not checked.")
    raise typer.Exit(console.PROBLEMS if any(found.remedy for found in diagnoses) else 0)
