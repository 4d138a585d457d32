"""`xlplanner import` and `xlplanner export`: the public benchmark formats."""

from pathlib import Path
from typing import Annotated

import typer

from xlplanner.cli import console, options

app = typer.Typer()


@app.command("import")
def import_(
    file: Annotated[Path, typer.Argument(help="A benchmark instance, or a CSV file of counts.")],
    out: Annotated[Path | None, typer.Option(help="The workbook. By default, NAME.xlsx.")] = None,
    solution: Annotated[Path | None, typer.Option(help="A published roster to include.")] = None,
) -> None:
    """Turn a public benchmark instance, or a file of past counts, into a workbook."""
    from xlplanner import api, formats
    from xlplanner.usecases import outputs
    from xlplanner.workbook.template import write_input

    with console.exit_on_bad_input():
        target = outputs.new_workbook_path(out or file.with_suffix(".xlsx"))
        if file.suffix.lower() in (".csv", ".tsv"):
            from xlplanner.workbook.counts import import_counts

            import_counts(file, target)
        else:
            write_input(target, formats.read_instance(file), "A public benchmark instance.")
        if solution:
            try:
                problem = api.read(target)
                api.write(
                    api.check(problem, formats.read_solution(problem, solution)), target, target
                )
            except api.InputError:
                target.unlink()
                raise
    typer.echo(f"Wrote {target}")


@app.command()
def export(
    file: options.Workbook,
    out: Annotated[Path | None, typer.Option(help="By default, NAME.xml.")] = None,
) -> None:
    """Write a workbook's roster as the benchmarks' solution XML."""
    from xlplanner import formats
    from xlplanner.usecases import outputs
    from xlplanner.usecases.tasks import Workbook
    from xlplanner.workbook.package import can_hold_sheets, publish

    with console.exit_on_bad_input():
        workbook = Workbook.open(file)
        xml = formats.solution_xml(workbook.problem, workbook.roster)
        target = out or file.with_suffix(".xml")
        target = publish(
            outputs.new_workbook_path(target) if can_hold_sheets(target) else target,
            lambda opened: opened.write(xml),
        )
    typer.echo(f"Wrote {target}")
