"""What jit.py and the modules that it uses assume of Numba beyond its public interface.

A failure here after an upgrade means that Numba changed: mend those files before raising its bound.
"""

import inspect
from typing import NamedTuple

import numba
import numpy as np
import pytest
from numba.core import caching, codegen

from xlplanner.solvers import jit
from xlplanner.solvers.by_address import by_reference
from xlplanner.solvers.run import Run


@pytest.fixture(autouse=True)
def empty_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))


class State(NamedTuple):
    first: np.ndarray
    second: np.ndarray


def allocate():
    return np.ones(3).sum()


@pytest.mark.parametrize(
    ("owner", "method", "arguments"),
    [
        ("FunctionCache", "load_overload", ["sig", "target_context"]),
        ("FunctionCache", "_load_overload", ["sig", "target_context"]),
        ("FunctionCache", "save_overload", ["sig", "data"]),
        ("FunctionCache", "flush", []),
        ("CompileResultCacheImpl", "reduce", ["cres"]),
        ("CompileResultCacheImpl", "rebuild", ["target_context", "payload"]),
        ("InTreeCacheLocator", "get_cache_path", []),
    ],
)
def test_the_methods_that_kernel_cache_extends_are_unchanged(owner, method, arguments):
    signature = inspect.signature(getattr(getattr(caching, owner), method))
    assert list(signature.parameters)[1:] == arguments


def test_a_kernel_uses_the_cache_that_it_is_given(tmp_path):
    assert jit.kernel(allocate)() == 3
    assert list(tmp_path.rglob("*.nbc")), "Numba ignores _cache, _impl_class or _locator_classes"


def test_a_lean_kernel_runs_without_reference_counting():
    with pytest.raises(numba.NumbaError):  # allocating needs it
        jit.lean_kernel(allocate)()


def test_a_kernel_writes_through_a_reference_to_a_tuple():
    @jit.inner_kernel
    def copy(state):
        state.second[0] = state.first[1]

    @jit.lean_kernel
    def outer(state):
        copy(by_reference(state))

    state = State(np.array([4, 5]), np.zeros(1))
    outer(state)
    assert state.second[0] == 5, "by_address.py no longer reads a tuple's fields"


def test_only_the_outer_kernel_is_optimised(monkeypatch):
    optimised, optimise = [], codegen.CPUCodeLibrary._optimize_final_module
    monkeypatch.setattr(
        codegen.CPUCodeLibrary,
        "_optimize_final_module",
        lambda library: optimised.append(library.name) or optimise(library),
    )

    @jit.inner_kernel
    def doubled(number):
        return 2 * number

    @jit.lean_kernel
    def outer(number):
        return doubled(number) + 1

    assert outer(3) == 7
    assert {name.rpartition(".")[2] for name in optimised} & {"doubled", "outer"} == {"outer"}


def test_compiling_is_announced_once():
    said = []
    with jit.compiling(Run(progress=said.append)):
        jit.kernel(allocate)()
    assert len(said) == 1, 'Numba no longer sends the event "numba:compile"'
