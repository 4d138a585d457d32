"""The disk cache of compiled kernels. Any fault in it costs a compile, never a solve.

Numba's own cache raises on a damaged entry or a full disk, and has no public way to change that.
So this extends `numba.core.caching`, and tests/solvers/test_numba_internals.py guards what it uses.
"""

import hashlib
import os
import pickle
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
from numba.core import caching, serialize
from numba.core.registry import cpu_target
from numba.core.runtime import rtsys
from platformdirs import user_cache_path


def attach_cache(dispatcher: Any, function: Callable[..., Any]) -> None:
    """Makes `dispatcher`, which compiles `function`, keep its code on disk if that is possible."""
    with suppress(OSError, RuntimeError):  # RuntimeError: Numba could not create the folder
        dispatcher._cache = _Cache(function)


def cache_folder(package: Path) -> Path:
    """The folder for the kernels of a package, on this processor and this version of Numba."""
    base = os.environ.get("NUMBA_CACHE_DIR") or user_cache_path("xlplanner", appauthor=False)
    # Numba numbers its files without a lock, so unlike computers must not share a folder.
    target = numba.__version__, cpu_target.target_context.codegen().magic_tuple()
    digest = hashlib.sha256(_source_digest(package) + repr(target).encode()).hexdigest()
    return Path(base) / f"{package.name}-{digest[:12]}"


@cache
def _source_digest(package: Path) -> bytes:
    # Numba notices a change only in a kernel's own file, not in the files of those that it calls.
    shared = (Path(__file__).with_name(name) for name in ("by_address.py", "rng.py", "totals.py"))
    sources = [*sorted(package.glob("*.py")), *shared]
    return hashlib.sha256(b"".join(path.read_bytes() for path in sources)).digest()


class _Locator(caching.InTreeCacheLocator):  # type: ignore[misc]
    """Puts a kernel's files under `cache_folder`."""

    def get_cache_path(self) -> str:
        folder = cache_folder(Path(self._py_file).parent)
        return str(folder / self.get_suitable_cache_subpath(self._py_file))


class _Entries(caching.CompileResultCacheImpl):  # type: ignore[misc]
    """Stores code with a checksum: damaged machine code can unpickle, and then crash Python."""

    _locator_classes = (_Locator,)

    def reduce(self, compiled: Any) -> tuple[bytes, bytes]:
        content = serialize.dumps(super().reduce(compiled))
        return hashlib.sha256(content).digest(), content

    def rebuild(self, context: Any, entry: tuple[bytes, bytes]) -> Any:
        checksum, content = entry
        if hashlib.sha256(content).digest() != checksum:
            raise ValueError("damaged cache entry")
        return super().rebuild(context, pickle.loads(content))


class _Cache(caching.FunctionCache):  # type: ignore[misc]
    """One kernel's cache, where a failed read is a miss and a failed write is ignored."""

    _impl_class = _Entries

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            # Numba's own would first import all that it can compile, which takes half a second.
            rtsys.initialize(context)
            return self._load_overload(signature, context)
        except Exception:  # unpickling damaged bytes can raise almost anything
            with suppress(OSError):
                self.flush()  # a damaged index would also block the save that mends the entry
            return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with suppress(Exception):  # saving reads the index too
            super().save_overload(signature, compiled)
