"""Staff rosters from an Excel workbook: `read`, `solve`, `check`, `write`, and their types."""

import sys
from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from xlplanner.api import InputError, Problem, Result, check, read, solve, write

__all__ = ["InputError", "Problem", "Result", "check", "read", "solve", "write"]


def __getattr__(name: str) -> object:
    # Loaded on first use: `--help` and the ribbon's launcher must not wait for NumPy.
    if name in __all__:
        return getattr(import_module("xlplanner.api"), name)
    raise AttributeError(f"module 'xlplanner' has no attribute {name!r}")


def _load_cpp_runtime() -> None:
    """Loads the msvc-runtime package's msvcp140.dll, which Numba and OR-Tools need on Windows.

    A new Windows has none, and an old copy crashes CP-SAT. A process keeps to the first DLL of a
    name that it loads, so this comes before any other import.
    """
    import ctypes
    import site
    from contextlib import suppress
    from pathlib import Path

    for folder in (sys.prefix, site.getuserbase()):
        with suppress(OSError):  # without it, the system's copy may still do
            ctypes.CDLL(str(Path(folder, "msvcp140.dll")))
            return


if sys.platform == "win32":
    _load_cpp_runtime()
