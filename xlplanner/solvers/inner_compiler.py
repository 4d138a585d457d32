"""Compiles a kernel that only kernels call as far as LLVM's intermediate code, and no further.

Numba would optimise it, and turn it into machine code, together with all that it calls. The kernel
that Python calls does both again. tests/solvers/test_numba_internals.py guards what this overrides.
"""

from types import SimpleNamespace
from typing import Any

from numba.core import codegen, compiler


class _Library(codegen.JITCodeLibrary):  # type: ignore[misc]
    """Code that is only ever linked into another library."""

    codegen = SimpleNamespace(set_env=lambda *_: None)  # there is no machine code to point at one

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True

    def get_pointer_to_function(self, name: str) -> int:
        self._ensure_finalized()
        return 0


class InnerCompiler(compiler.Compiler):  # type: ignore[misc]
    """Numba's usual passes, which here end in a `_Library`."""

    def define_pipelines(self) -> Any:
        state = self.state
        state.library = _Library(state.targetctx.codegen(), state.func_id.func_qualname)
        return super().define_pipelines()
