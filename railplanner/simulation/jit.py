"""How kernels are compiled and cached."""

import hashlib
import os
import sys
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import platformdirs

from railplanner.model import limits, units

F = TypeVar("F", bound=Callable[..., Any])

_SIMULATION = Path(__file__).parent

_SIGNS_OF_A_KERNEL_SOURCE = b"simulation.jit import", b"np.dtype(", b"(NamedTuple)"
# Without numba's runtime a kernel cannot allocate, but it also counts no references: those
# atomic counts cost more than the rules do, and make threads wait for each other.
_OPTIONS = {"nogil": True, "error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}


@cache
def cache_folder(package: Path) -> Path:
    """Named after the sources, because numba misses edits to a callee in another file."""
    digest = hashlib.sha256(f"{numba.__version__} {sys.version_info[:2]}".encode())
    enclosing = [folder for folder in package.parents if _SIMULATION.parent in folder.parents]
    inside = sorted(path.parent for path in package.glob("*/__init__.py"))
    for folder in dict.fromkeys((_SIMULATION, *enclosing, package, *inside)):
        for source in sorted(folder.glob("*.py")):
            text = source.read_bytes()
            if source.stem == "jit" or any(sign in text for sign in _SIGNS_OF_A_KERNEL_SOURCE):
                digest.update(text)
    for module in (limits, units):
        constants = [item for item in vars(module).items() if isinstance(item[1], int)]
        digest.update(repr(constants).encode())
    root = os.environ.get("RAILPLANNER_CACHE") or platformdirs.user_cache_dir("RailPlanner", False)
    return Path(root) / "kernels" / f"{package.name}-{digest.hexdigest()[:16]}"


class Locator:
    """Tells numba where to cache a kernel. Its own choice would depend on where the program is
    installed, so that a moved or copied application would compile again."""

    def __init__(self, source: Path, line: int) -> None:
        self._folder, self._line = cache_folder(source.parent), line

    @classmethod
    def from_function(cls, function: Callable[..., Any], source: str) -> "Locator | None":
        # In a built application, `source` is a path from the time of the build.
        locator = cls(Path(function.__globals__["__file__"]), function.__code__.co_firstlineno)
        try:
            locator.ensure_cache_path()
        except OSError:
            return None
        return locator

    def ensure_cache_path(self) -> None:
        self._folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=self._folder).close()

    def get_cache_path(self) -> str:
        return str(self._folder)

    def get_source_stamp(self) -> str:
        return self._folder.name

    def get_disambiguator(self) -> str:
        return str(self._line)


def kernel(function: F) -> F:
    """A compiled function that Python calls. It is cached for each user."""
    # numba reads the setting as it decorates, so a host program's own is put back at once.
    theirs = numba.config.CACHE_LOCATOR_CLASSES
    numba.config.CACHE_LOCATOR_CLASSES = f"{__name__}.{Locator.__name__}"
    try:
        return cast(F, numba.njit(cache=True, **_OPTIONS)(function))
    except RuntimeError:  # nowhere to write: compile on every start
        return cast(F, numba.njit(**_OPTIONS)(function))
    finally:
        numba.config.CACHE_LOCATOR_CLASSES = theirs


def inner(function: F) -> F:
    """A compiled function that only kernels call."""
    # Unless it is told, numba takes `forceinline` from the first caller.
    return cast(F, numba.njit(no_cpython_wrapper=True, forceinline=False, **_OPTIONS)(function))


def inlined(function: F) -> F:
    """As `inner`, for a function so hot that a call to it would show."""
    return cast(F, numba.njit(no_cpython_wrapper=True, forceinline=True, **_OPTIONS)(function))


def part(function: F) -> F:
    """A named part of one kernel. It is pasted in before compiling, so that what it calls is not
    optimised a second time. A function that returns a record must be one, or it returns a copy."""
    return cast(F, numba.njit(inline="always", **_OPTIONS)(function))


def is_cached(entry: Callable[..., Any]) -> bool:
    """Whether a kernel can start without being compiled."""
    dispatcher = cast(Any, entry)
    folder = dispatcher.stats.cache_path
    pattern = f"{entry.__module__.rpartition('.')[2]}.{entry.__name__}-*.nbc"
    return bool(dispatcher.signatures or (folder and any(Path(folder).glob(pattern))))
