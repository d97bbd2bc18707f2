"""How kernels are compiled."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.extending import register_jitable

from railplanner.jit.cache import KernelCache

F = TypeVar("F", bound=Callable[..., Any])

# Without numba's runtime a kernel cannot allocate, but it also counts no references: those
# atomic counts cost more than the rules do, and make threads wait for each other.
_OPTIONS = {"nogil": True, "error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}


def kernel(function: F) -> F:
    """A compiled function that Python calls. It is cached."""
    dispatcher = numba.njit(**_OPTIONS)(function)
    dispatcher._cache = KernelCache(function)
    return cast(F, dispatcher)


def inner(function: F) -> F:
    """A compiled function that only kernels call."""
    # Unless it is told, numba takes `forceinline` from the first caller.
    return cast(F, numba.njit(no_cpython_wrapper=True, forceinline=False, **_OPTIONS)(function))


def inlined(function: F) -> F:
    """As `inner`, for a function so hot that a call to it would show."""
    return cast(F, numba.njit(no_cpython_wrapper=True, forceinline=True, **_OPTIONS)(function))


def shared(function: F) -> F:
    """As `inlined`, but it stays a plain function, which Python can call as well."""
    return cast(F, register_jitable(forceinline=True, **_OPTIONS)(function))


def part(function: F) -> F:
    """A named part of one kernel. It is pasted in before compiling, so that what it calls is not
    optimised a second time. A function that returns a record must be one, or it returns a copy."""
    return cast(F, numba.njit(inline="always", **_OPTIONS)(function))


def is_cached(entry: Callable[..., Any]) -> bool:
    """Whether a kernel can start without being compiled."""
    dispatcher = cast(Any, entry)
    return bool(dispatcher.signatures or dispatcher._cache.has_files)
