"""The entry point that the add-in's VBA calls. It imports little, as Excel may be waiting."""

import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from xlplanner.excel import desktop
from xlplanner.faults import log_fault, log_file

MAX_LOG = 2**20


def press(button: str, *fields: str) -> None:
    """Starts the work of a button: in a new process on Windows, and in this one elsewhere.

    `fields` are the rest of a Click, in hexadecimal so that no name can mean anything to a shell.
    """
    if sys.platform != "win32":
        return work(button, *fields)
    # RunPython holds Excel until this process ends. xlwings finds Excel by the arguments.
    code = f"from xlplanner.excel.launch import work; work{(button, *fields)!r}"
    subprocess.Popen(
        [sys.executable, "-E", "-P", "-c", code, *sys.argv[1:]],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        creationflags=subprocess.CREATE_NO_WINDOW,
    )
    return None


def work(button: str, *fields: str) -> None:
    """Decodes a click and carries it out. Any failure is logged, and shown in a message box."""
    with _errors_to_log():
        try:
            from xlplanner.excel import bridge
            from xlplanner.excel.job import Click

            texts = (bytes.fromhex(field).decode("utf-16-be", "replace") for field in fields)
            bridge.run(Click(button, *texts))
        except Exception:
            desktop.alert(log_fault())


@contextmanager
def _errors_to_log() -> Iterator[None]:
    # On macOS, anything on standard error becomes an error box: even a library's warning.
    path = log_file()
    usual = os.dup(2)
    with path.open("ab") as log:
        if log.tell() > MAX_LOG:
            log.truncate(0)
        os.dup2(log.fileno(), 2)
    try:
        yield
    finally:
        sys.stderr.flush()
        os.dup2(usual, 2)
        os.close(usual)
