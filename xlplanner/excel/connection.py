"""Connects to the running Excel, and retries while it is busy, as when a cell is being edited."""

import atexit
import sys
import time
from collections.abc import Callable
from typing import Any, TypeVar

from xlplanner.model import InputError

T = TypeVar("T")

RETRY_SECONDS = 600.0
PAUSE_SECONDS = 0.5
# COM's "call rejected", "retry later" and "VBA is ignoring calls"; an Apple event's time-out.
BUSY = {-2147418111, -2147417846, -2146777998, -1712}
NOT_PERMITTED = -1743  # an Apple event that the user has not allowed


def import_xlwings() -> Any:
    """Returns the xlwings module, made safe. Nothing else in xlplanner may import it.

    On Windows, importing it registers an exit handler that kills every EXCEL.EXE that does not
    answer it, along with any unsaved work there.
    """
    try:
        import xlwings  # noqa: TID251
    finally:  # the handler is registered early, so it outlives an import that fails later
        if windows := sys.modules.get("xlwings._xlwindows"):
            atexit.unregister(windows.cleanup)
    return xlwings


def connect() -> Any:
    """Returns the xlwings App of the Excel whose button was pressed."""
    xlwings = import_xlwings()
    if sys.platform != "win32":
        return xlwings.apps.active
    xlwings._xlwindows.N_COM_ATTEMPTS = 20  # it would otherwise retry for ever, without a pause
    return retry_while_busy(lambda: xlwings.Book.caller().app)  # the caller is the add-in itself


def retry_while_busy(step: Callable[[], T]) -> T:
    """Returns the result of `step`, which is run again while Excel is busy, up to a time limit."""
    deadline = time.monotonic() + RETRY_SECONDS
    while True:
        try:
            return step()
        except Exception as error:
            if getattr(error, "errornumber", None) == NOT_PERMITTED:
                raise InputError.saying(
                    "permission",
                    "The planner is not allowed to work with Excel. Allow it in System Settings, "
                    "under Privacy & Security, Automation, and press the button again.",
                ) from error
            if not is_busy(error) or time.monotonic() > deadline:
                raise
            time.sleep(PAUSE_SECONDS)


def is_busy(error: BaseException | None) -> bool:
    """Whether an error from xlwings only means that Excel cannot answer just now."""
    if error is None:
        return False
    details = getattr(error, "excepinfo", None) or [None]
    codes = {getattr(error, "hresult", None), getattr(error, "errornumber", None), details[-1]}
    if codes & BUSY or type(error).__name__ == "ExcelBusyError":
        return True
    return isinstance(error, KeyError) and is_busy(error.__context__)  # as xlwings relabels them
