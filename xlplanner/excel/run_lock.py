"""Allows one run at a time, and passes Stop to it.

Each click is a process of its own, so they share a lock file, and a file that means "stop".
"""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from filelock import FileLock, Timeout

from xlplanner import faults


@contextmanager
def try_acquire() -> Iterator[bool]:
    """Tries to take the lock, and yields whether it did. The system frees it if the holder dies."""
    with ExitStack() as held:
        try:
            held.enter_context(FileLock(_file("running"), blocking=False))
        except Timeout:
            acquired = False
        else:
            acquired = True
            _file("stop").unlink(missing_ok=True)
        yield acquired


def ask_to_stop() -> bool:
    """Asks the current run to stop. Returns False if nothing is running."""
    with try_acquire() as idle:
        if not idle:
            _file("stop").touch()
        return not idle


def asked_to_stop() -> bool:
    """Whether Stop has been pressed since the current run began."""
    return _file("stop").exists()


def _file(name: str) -> Path:
    return faults.state_folder() / name
