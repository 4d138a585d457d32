"""Decorators that compile the searches' inner loops (kernels) with Numba.

The options `_nrt` and `no_cfunc_wrapper` are not in Numba's public interface.
tests/solvers/test_numba_internals.py guards them.
"""

import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar, cast

import numba
from numba.core import event
from numba.extending import register_jitable

from xlplanner.solvers.inner_compiler import InnerCompiler
from xlplanner.solvers.kernel_cache import attach_cache
from xlplanner.solvers.run import Run

F = TypeVar("F", bound=Callable[..., Any])
INNER = {"no_cfunc_wrapper": True, "error_model": "numpy", "pipeline_class": InnerCompiler}


def kernel(function: F) -> F:
    """Compiles a function that Python calls. It may allocate arrays, and releases the GIL."""
    return _compile(function)


def lean_kernel(function: F) -> F:
    """Like `kernel`, but faster: it cannot allocate, so it counts no references to arrays."""
    return _compile(function, _nrt=False)


def inner_kernel(function: F) -> F:
    """Compiles a lean kernel that only kernels call, without the slow-to-build Python wrapper."""
    return cast(F, register_jitable(_nrt=False, **INNER)(function))


def helper_kernel(function: F) -> F:
    """Like `inner_kernel`, for a function that allocates arrays."""
    return cast(F, register_jitable(_nrt=True, **INNER)(function))


def _compile(function: F, **options: bool) -> F:
    dispatcher = numba.njit(
        function, error_model="numpy", nogil=True, no_cfunc_wrapper=True, **options
    )
    attach_cache(dispatcher, function)
    return cast(F, dispatcher)


class _Announcer(event.Listener):  # type: ignore[misc]
    """Tells the user, once, that Numba has begun to compile."""

    def __init__(self, run: Run) -> None:
        self.run: Run | None = run

    def on_start(self, event: object) -> None:
        if self.run:
            self.run.report("Preparing the solver for this computer. This happens only once.")
            self.run = None

    def on_end(self, event: object) -> None:
        pass


@contextmanager
def compiling(run: Run) -> Iterator[None]:
    """Wraps the first calls of kernels: reports any compiling, and stops the run's clock."""
    thresholds = gc.get_threshold()
    gc.set_threshold(200_000)  # or much of the time goes on looking through Numba's objects
    try:
        with run.off_the_clock(), event.install_listener("numba:compile", _Announcer(run)):
            yield
    finally:
        gc.set_threshold(*thresholds)
