"""What each button does: a function from a Job to an Outcome.

Imports are inside the functions, so that Stop and Help answer at once.
"""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from xlplanner.excel import desktop, run_lock
from xlplanner.excel.job import Job, Outcome
from xlplanner.resources import TEMPLATES

if TYPE_CHECKING:
    from xlplanner.model import Result
    from xlplanner.usecases.tasks import Workbook

MOST_IN_A_MESSAGE = 5  # errors. Excel cuts a message box short at about 1,000 characters


def new(kind: str, title: str, blank: bool, job: Job) -> Outcome:
    """New: saves an example or a blank template in Documents, to be opened."""
    from xlplanner import examples
    from xlplanner.workbook.package.files import free_name

    path = free_name(desktop.documents() / f"{title}.xlsx")
    path.parent.mkdir(parents=True, exist_ok=True)
    examples.new(kind, path, blank=blank)
    return Outcome(workbook=path)


def from_rota(job: Job) -> Outcome:
    """Start from my rota: saves a planner's workbook beside the open rota, to be opened."""
    from xlplanner.model import InputError
    from xlplanner.usecases.from_rota import planner_path, start_from

    try:
        started = start_from(job.sheets, job.ours, planner_path(_path(job)))
    except InputError as error:  # a message, since nothing is added to the manager's own file
        first, more = error.problems[:MOST_IN_A_MESSAGE], error.problems[MOST_IN_A_MESSAGE:]
        rest = [f"Mend these and press again, to see {len(more)} more."] * bool(more)
        return Outcome(message="\n\n".join([*map(str, first), *rest]))
    return Outcome(workbook=started.path)


def demand(job: Job) -> Outcome:
    """Demand: writes Required, the people needed for the forecast."""
    from xlplanner.workbook import inputs, results

    problem = inputs.read_sheets(job.sheets)
    if not problem.forecast:
        return Outcome(message="This workbook has no forecast. Fill in Forecast and Service first.")
    return Outcome(render=partial(results.render_required, problem))


def check(job: Job) -> Outcome:
    """Check: lists mistakes in the input, says its rules back, and judges any roster afresh."""
    from xlplanner.usecases import outputs, tasks

    workbook = _open(job)
    result = workbook.check()
    if workbook.has_roster:
        return _sheets_and_report(result, job)
    unread = tasks.unread_rosters(result)
    message = "" if result.problems else "No mistakes found. Press Solve to make the plan."
    message = "\n\n".join(["No roster was checked.", *map(str, unread)]) if unread else message
    return Outcome(render=outputs.unsolved_sheets(result, job.ours), message=message)


def solve(job: Job) -> Outcome:
    """Solve: makes the plan, and returns its sheets and report."""
    return _sheets_and_report(_open(job).solve(job.stop, job.progress), job)


def replan(job: Job) -> Outcome:
    """Re-plan: mends the roster from the date that the user typed."""
    workbook = _open(job)
    return _sheets_and_report(
        workbook.replan(workbook.date(job.answer), job.stop, job.progress), job
    )


def what_if(job: Job) -> Outcome:
    """What if: saves a copy to be changed or, in that copy, solves it and shows both plans."""
    from xlplanner import report
    from xlplanner.usecases import what_if as asking
    from xlplanner.workbook import results

    workbook = _open(job)
    if original := asking.original_of(_path(job)):
        both = asking.compare(original, workbook, job.stop, job.progress)
        render = partial(results.render, both.after, job.link, what_if=both)
        return Outcome(report.render(both.after, both), render)
    if job.file is None:
        return Outcome(message="What if cannot copy a workbook that has a password, or is an .xls.")
    copy = asking.start(job.file, _path(job))
    message = f"{copy.name} is a copy to try things in. {asking.ADVICE} Then press What if in it."
    return Outcome(workbook=copy, message=message)


def more_sheets(name: str, job: Job) -> Outcome:
    """More sheets: brings an input sheet into sight."""
    return Outcome(sheet=name)


def cover(job: Job) -> Outcome:
    """Cover: writes Stand-ins, who could take the selected shift."""
    from xlplanner.workbook import results

    workbook = _open(job)
    spot = job.selected and workbook.shift_at(*job.selected)
    if not spot:
        return Outcome(message="Click the shift in Roster that needs covering, then press Cover.")
    return Outcome(render=partial(results.render_standins, workbook.standins(*spot)))


def share(job: Job) -> Outcome:
    """Share: writes the folder for staff and payroll, to be shown."""
    from xlplanner.report.share import share as write_folder
    from xlplanner.usecases import outputs

    result = _open(job).judged()
    folder = outputs.share_folder(_path(job))
    write_folder(result, folder)
    return Outcome(show=folder, message=outputs.sharing_advice(result, folder))


def next_period(job: Job) -> Outcome:
    """Next period: saves the following period's workbook, to be opened."""
    from xlplanner.usecases import outputs

    workbook = _open(job)
    path = outputs.next_period_path(_path(job), workbook.problem.calendar)
    return Outcome(workbook=workbook.next_period(path))


def detail(job: Job) -> Outcome:
    """Draw shifts: saves a roster's workbook for some weeks of a Days off plan, to be opened."""
    from xlplanner.usecases import detailing

    workbook = _open(job)
    path, advice = detailing.detail(
        workbook, _path(job), *detailing.parse_date_and_weeks(workbook, job.answer)
    )
    return Outcome(workbook=path, message=advice)


def stop(job: Job) -> Outcome:
    """Stop: asks the running search to finish with its best plan so far."""
    return Outcome() if run_lock.ask_to_stop() else Outcome(message="Nothing is running.")


def open_report(job: Job) -> Outcome:
    """Open report: shows the workbook's latest HTML report."""
    if job.report.is_file():
        return Outcome(show=job.report)
    return Outcome(message="This workbook has no report yet. Press Solve to make one.")


def show_help(job: Job) -> Outcome:
    """Help: shows the help page for managers."""
    return Outcome(show=TEMPLATES / "addin" / "help.html")


def _open(job: Job) -> "Workbook":
    from xlplanner.usecases.tasks import Workbook

    return Workbook(job.sheets, job.ours, job.file)


def _path(job: Job) -> Path:
    return job.folder / f"{job.stem}.xlsx"


def _sheets_and_report(result: "Result", job: Job) -> Outcome:
    from xlplanner import report
    from xlplanner.workbook import results

    return Outcome(report.render(result), partial(results.render, result, job.link))
