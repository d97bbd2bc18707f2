"""How kernels are compiled.

They are serial, release the GIL, and keep their random state in their arguments. They do without
numba's runtime, so they count no references but cannot allocate: Python hands them their arrays.
To keep compiling short, hand a large tuple on `by_reference`, and use `part` only for a function
that returns a record. This package uses numba's internals, so pyproject.toml bounds its version.
"""

from collections.abc import Callable
from types import CodeType
from typing import Any, TypeVar, cast

import numba
from numba.extending import register_jitable

from railplanner.jit.cache import KernelCache
from railplanner.jit.compiler import KernelCompiler, compiled

F = TypeVar("F", bound=Callable[..., Any])

# Without numba's runtime a kernel cannot allocate, but it also counts no references: those
# atomic counts cost more than the rules do, and make threads wait for each other.
_OPTIONS = {"nogil": True, "error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}


_declared: set[CodeType] = set()


def _compiled(function: F, **options: bool) -> F:
    _declared.add(function.__code__)
    return cast(F, numba.njit(pipeline_class=KernelCompiler, **_OPTIONS, **options)(function))


def kernel(function: F) -> F:
    """A compiled function that Python calls. It is cached."""
    dispatcher = _compiled(function)
    cast(Any, dispatcher)._cache = KernelCache(function)
    return dispatcher


def inner(function: F) -> F:
    """A compiled function that only kernels call."""
    # Unless it is told, numba takes `forceinline` from the first caller.
    return _compiled(function, no_cpython_wrapper=True, forceinline=False)


def inlined(function: F) -> F:
    """As `inner`, for a function so hot that a call to it would show."""
    return _compiled(function, no_cpython_wrapper=True, forceinline=True)


def shared(function: F) -> F:
    """As `inlined`, but it stays a plain function, which Python can call as well."""
    return cast(F, register_jitable(forceinline=True, **_OPTIONS)(function))


def part(function: F) -> F:
    """A function that returns a record, of which any other kind would return a copy. It is pasted
    in before compiling, which is slow."""
    return cast(F, numba.njit(inline="always", **_OPTIONS)(function))


def share_compiled() -> float:
    """How far this process has come, of the functions that it has imported."""
    return len(compiled & _declared) / max(len(_declared), 1)


def is_cached(entry: Callable[..., Any]) -> bool:
    """Whether a kernel can start without being compiled."""
    dispatcher = cast(Any, entry)
    return bool(dispatcher.signatures or dispatcher._cache.has_files)
