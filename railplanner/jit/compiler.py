"""Compiles a kernel and all that it calls in one piece.

numba would optimise each function together with all below it, and make machine code of each, so
that the rules of a day went through LLVM a dozen times.
"""

from collections.abc import Iterator
from types import CodeType, SimpleNamespace
from typing import Any

from llvmlite.binding import Linkage
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler

compiled: set[CodeType] = set()


class _KernelLibrary(JITCodeLibrary):  # type: ignore[misc]
    def _optimize_functions(self, module: Any) -> None:
        """The passes over the whole module do the same again."""
        module.data_layout = self._codegen._data_layout

    def _optimize_final_module(self) -> None:
        for function in self._final_module.functions:
            if function.linkage == Linkage.linkonce_odr:  # so that unused arguments can go
                function.linkage = Linkage.internal
        super()._optimize_final_module()

    def finalize(self) -> None:
        self._linking_libraries: list[Any] = list(dict.fromkeys(_callers_first(self)))
        super().finalize()


class _CalleeLibrary(_KernelLibrary):
    """Holds a function's own code, for a kernel to link in."""

    def finalize(self) -> None:
        self._finalized = True

    def get_pointer_to_function(self, name: str) -> int:
        self._ensure_finalized()
        return 0

    @property
    def codegen(self) -> Any:
        # numba would set a variable in the function's machine code, and there is none.
        return SimpleNamespace(set_env=lambda *_: None)


def _callers_first(library: Any) -> Iterator[Any]:
    """The linker takes only what is called already, so each must come after one of its callers."""
    for callee in dict.fromkeys(library._linking_libraries):
        yield callee
        if isinstance(callee, _CalleeLibrary):
            yield from _callers_first(callee)


class KernelCompiler(Compiler):  # type: ignore[misc]
    def compile_extra(self, function: Any) -> Any:
        kind = _CalleeLibrary if self.state.flags.no_cpython_wrapper else _KernelLibrary
        self.state.library = kind(self.state.targetctx.codegen(), function.__qualname__)
        self.state.library.enable_object_caching()
        result = super().compile_extra(function)
        compiled.add(function.__code__)
        return result
