"""Logs unexpected exceptions, and tells the user where to find the log."""

import time
import traceback
from pathlib import Path

from platformdirs import user_state_path


def state_folder() -> Path:
    """Returns the user's folder for the log and lock files, creating it if need be."""
    return user_state_path("xlplanner", appauthor=False, ensure_exists=True)


def log_file() -> Path:
    """Returns the path of the log."""
    return state_folder() / "xlplanner.log"


def log_fault() -> str:
    """Logs the exception that is being handled, and returns what to tell the user."""
    with log_file().open("a", encoding="utf-8", errors="replace") as log:
        log.write(f"\n{time.strftime('%Y-%m-%d %H:%M:%S')}\n{traceback.format_exc()}")
    return f"The planner ran into a fault of its own; the details are in {log_file()}"
