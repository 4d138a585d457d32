"""Writes files atomically, so that each is either whole or untouched."""

import os
import secrets
import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path
from typing import IO

from xlplanner.model import InputError


def publish(target: Path, write: Callable[[IO[bytes]], object]) -> Path:
    """Writes a file by calling `write`, and returns its path. Raises InputError if it cannot.

    The path is `target`, or a free name beside it if `target` is open in a spreadsheet program.
    """
    if target.is_symlink():
        target = target.resolve()
    try:
        with _draft_beside(target) as draft:
            with draft.open("xb") as file:
                write(file)
                file.flush()
                os.fsync(file.fileno())
            if not _is_locked(target):
                with suppress(OSError):  # there may be no old file, or no modes on this drive
                    shutil.copymode(target, draft)
                with suppress(PermissionError):  # which is how Windows says that the file is open
                    return draft.replace(target)
            return draft.replace(free_name(target))
    except OSError as error:
        raise InputError.saying(
            "cannot_write",
            f'"{target}" could not be saved ({error.strerror or error}), and nothing was changed. '
            "Check that the disk has room and that you may write to that folder.",
        ) from error


def overwrite(target: Path, content: bytes) -> None:
    """Replaces `target` whole, and never takes another name. Raises OSError if it cannot."""
    with _draft_beside(target) as draft:
        draft.write_bytes(content)
        draft.replace(target)


def free_name(path: Path) -> Path:
    """Returns `path` if nothing is there; otherwise "plan (2).xlsx", and so on."""
    others = (path.with_stem(f"{path.stem} ({n})") for n in count(2))
    return next(p for p in others if not p.exists()) if path.exists() else path


@contextmanager
def _draft_beside(target: Path) -> Iterator[Path]:
    """Yields a temporary name in `target`'s folder, and removes any file left under it."""
    target.parent.mkdir(parents=True, exist_ok=True)
    draft = target.with_name(f".xlplanner-{secrets.token_hex(4)}.tmp")
    try:
        yield draft
    finally:
        with suppress(OSError):
            draft.unlink()


def _is_locked(path: Path) -> bool:
    # Outside Windows nothing stops us replacing an open file, and its next save would undo ours.
    owners = (f"~${path.name}", f".~lock.{path.name}#")
    is_open = any(path.with_name(owner).exists() for owner in owners)
    return path.exists() and (is_open or not os.access(path, os.W_OK))
