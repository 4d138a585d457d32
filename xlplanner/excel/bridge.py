"""Handles a button's click: reads the workbook, runs the action, and delivers its outcome."""

import shutil
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from time import monotonic

from openpyxl import Workbook

from xlplanner import faults
from xlplanner.excel import desktop, run_lock
from xlplanner.excel.buttons import BUTTONS, Button
from xlplanner.excel.job import Click, Job, Outcome, Selection
from xlplanner.excel.live import LiveBook
from xlplanner.model import InputError
from xlplanner.solvers.run import Progress
from xlplanner.usecases.keeping import keep_if_typed_on
from xlplanner.workbook import package
from xlplanner.workbook.fingerprints import stamped
from xlplanner.workbook.package.files import free_name

REFRESH_SECONDS = 0.5


def run(click: Click) -> None:
    """Carries out a click, and shows its message or error to the user."""
    button = next(button for button in BUTTONS if button.id == click.button)
    live = None
    try:
        live = LiveBook(click) if click.book else None
        message = _carry_out(button, click, live)
    except InputError as error:
        message = str(error)
    except Exception:
        message = faults.log_fault()
    if message:
        (live.alert if live else desktop.alert)(message)


def _carry_out(button: Button, click: Click, live: LiveBook | None) -> str:
    job = Job(
        stem=Path(click.book).stem,
        folder=(live and live.folder) or desktop.documents(),
        selected=_selection(click),
        answer=click.answer,
    )
    if not button.reads:
        return _finish(button.action(job))
    if live is None:
        return "Open a workbook first, or make one with New."
    with run_lock.try_acquire() as acquired:
        if not acquired:
            return "The planner is still working. Wait for it, or press Stop."
        with TemporaryDirectory(dir=desktop.exchange(), ignore_cleanup_errors=True) as scratch:
            try:
                outcome = _read_act_write(button, job, live, Path(scratch))
            finally:
                live.restore()
    return _finish(outcome)


def _read_act_write(button: Button, job: Job, live: LiveBook, scratch: Path) -> Outcome:
    live.show_status("Planner: reading the workbook")
    copy = live.save_copy(scratch)
    sheets = live.cells(copy)
    job = replace(
        job, sheets=sheets, ours=live.results(sheets), file=copy, stop=run_lock.asked_to_stop
    )
    outcome = _run_action(button, job, live)
    messages = [outcome.message]
    if outcome.report is not None:
        messages.append(_save_report(outcome.report, job.report))
        if copy and job.ours:  # Excel cannot undo what we do, and the roster may hold hand edits
            with suppress(OSError):
                shutil.copyfile(copy, faults.state_folder() / f"Before the last plan{copy.suffix}")
    if outcome.sheet:
        messages.append(_show_sheet(outcome.sheet, job, live, scratch))
    if outcome.render and live.is_xls:
        outcome = replace(outcome, workbook=_save_beside(outcome.render, job, copy))
        messages.append(
            f"Excel cannot add these sheets to an .xls file, so they are in {outcome.workbook}. "
            "To get them in your own workbook, save it as an Excel Workbook (.xlsx), close it "
            "and open it again."
        )
    elif outcome.render:
        live.show_status("Planner: writing the sheets")
        try:
            live.put(_keeping_what_was_typed(outcome.render, job, messages), scratch)
        except Exception:
            faults.log_fault()
            messages.append(
                "The result could not be put into your workbook, which may have been closed, "
                f"renamed or protected. It is saved as {_save_beside(outcome.render, job, copy)}"
            )
    return replace(outcome, message="\n\n".join(filter(None, messages)))


def _show_sheet(name: str, job: Job, live: LiveBook, scratch: Path) -> str:
    """Brings an input sheet into sight, and returns a message if it cannot."""
    from xlplanner.workbook import template
    from xlplanner.workbook.inputs.titles import open_book

    titles = {title.casefold(): title for title in job.sheets}
    if title := open_book(job.sheets).titles.get(name) or titles.get(name.casefold()):
        live.show_sheet(title)
    elif live.is_xls:
        return "Excel cannot add this sheet to an .xls file. Save it as an Excel Workbook (.xlsx)."
    else:
        live.add_sheet(template.blank_sheet(name), name, scratch)
    return ""


def _keeping_what_was_typed(render: package.Render, job: Job, said: list[str]) -> package.Render:
    """Returns `render`, made to save a copy first if it would draw over anything of the user's."""

    def careful(names: Mapping[str, str]) -> Workbook:
        drawn = stamped(render)(names)
        if job.file and job.ours and package.can_hold_sheets(job.file):
            path = job.folder / f"{job.stem}{job.file.suffix}"
            said.append(keep_if_typed_on(job.file, job.sheets, path, drawn.sheetnames)[1])
        return drawn

    return careful


def _run_action(button: Button, job: Job, live: LiveBook) -> Outcome:
    """Runs the button's action in a thread, while this one shows its progress in Excel."""
    began = monotonic()
    latest = Progress("Working")

    def note(progress: Progress) -> None:
        nonlocal began, latest
        began = monotonic() - progress.seconds
        latest = progress

    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(button.action, replace(job, progress=note))
        while not wait([running], REFRESH_SECONDS).done:
            live.show_status(_status(latest, monotonic() - began))
    try:
        return running.result()
    except InputError as error:
        from xlplanner.workbook.results import render_problems

        if "Summary" in job.ours and not any(problem.place for problem in error.problems):
            return Outcome(message=str(error))  # no cell to link to, so the roster's list can stay
        return Outcome(render=partial(render_problems, error.problems))


def _status(progress: Progress, seconds: float) -> str:
    if run_lock.asked_to_stop():
        return "Planner: stopping"
    clock = f"{seconds:.0f} s"
    if progress.time_limit and seconds <= progress.time_limit:
        clock = f"{seconds:.0f} of {progress.time_limit:.0f} s"
    return f"Planner: {progress.message.rstrip('.')} ({clock})"[:250]  # Excel's limit is 255


def _save_report(html: str, path: Path) -> str:
    try:
        saved = package.publish(path, lambda file: file.write(html.encode(errors="replace")))
    except InputError as error:  # which is no reason to hold the sheets back
        return str(error)
    return "" if saved.name == path.name else f"The report is saved as {saved}"


def _save_beside(render: package.Render, job: Job, copy: Path | None) -> Path:
    """Saves the result sheets in a new file beside the workbook, and returns its path."""
    suffix = copy.suffix if copy and package.can_hold_sheets(copy) else ".xlsx"
    return package.save(copy, free_name(job.folder / f"{job.stem}.roster{suffix}"), stamped(render))


def _finish(outcome: Outcome) -> str:
    if outcome.workbook:
        desktop.open_workbook(outcome.workbook)
    if outcome.show:
        desktop.show(outcome.show)
    return outcome.message


def _selection(click: Click) -> Selection | None:
    if not click.cell:
        return None
    row, column = map(int, click.cell.split(","))
    return Selection(click.sheet, row - 1, column - 1)
