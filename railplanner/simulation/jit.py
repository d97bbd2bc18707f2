"""How kernels are compiled and cached."""

import hashlib
import os
import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import platformdirs

from railplanner.model import limits, units

F = TypeVar("F", bound=Callable[..., Any])

_SIMULATION = Path(__file__).parent

# Without numba's runtime a kernel cannot allocate, but it also counts no references: those
# atomic counts cost more than the rules do, and make threads wait for each other.
_OPTIONS = {"nogil": True, "error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}


@cache
def cache_folder(package: Path) -> Path:
    """Named after the sources, because numba misses edits to a callee in another file."""
    digest = hashlib.sha256()
    enclosing = [folder for folder in package.parents if _SIMULATION.parent in folder.parents]
    for folder in dict.fromkeys((_SIMULATION, *enclosing, package)):
        for source in sorted(folder.glob("*.py")):
            text = source.read_bytes()
            if b"simulation.jit import" in text or b"np.dtype(" in text or source.stem == "jit":
                digest.update(text)
    for module in (limits, units):
        constants = [item for item in vars(module).items() if isinstance(item[1], int)]
        digest.update(repr(constants).encode())
    root = os.environ.get("RAILPLANNER_CACHE") or platformdirs.user_cache_dir("RailPlanner", False)
    return Path(root) / "kernels" / f"{package.name}-{digest.hexdigest()[:16]}"


def kernel(function: F) -> F:
    """A compiled function that Python calls. It is cached for each user."""
    package = Path(sys.modules[function.__module__].__file__ or "").parent
    # numba reads the folder as it decorates, so the host program's own setting is left alone.
    theirs, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(cache_folder(package))
    try:
        return cast(F, numba.njit(cache=True, **_OPTIONS)(function))
    except RuntimeError:  # nowhere to write: compile on every start
        return cast(F, numba.njit(**_OPTIONS)(function))
    finally:
        numba.config.CACHE_DIR = theirs


def inner(function: F) -> F:
    """A compiled function that only kernels call."""
    return cast(F, numba.njit(no_cpython_wrapper=True, **_OPTIONS)(function))


def inlined(function: F) -> F:
    """As `inner`, for a function so hot that a call to it would show."""
    return cast(F, numba.njit(no_cpython_wrapper=True, forceinline=True, **_OPTIONS)(function))


def is_cached(entry: Callable[..., Any]) -> bool:
    """Whether a kernel can start without being compiled."""
    dispatcher = cast(Any, entry)
    folder = dispatcher.stats.cache_path
    pattern = f"*.{entry.__name__}-*.nbc"
    return bool(dispatcher.signatures or (folder and any(Path(folder).glob(pattern))))
