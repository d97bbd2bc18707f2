"""Keeps compiled kernels on disk. A file that is damaged or cannot be written only costs time.

The folder is named after the processor and all the kernels' sources, because numba misses a change
to a callee in another file.
"""

import hashlib
import logging
import os
import pickle
import string
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import llvmlite.binding
import numba
import platformdirs
from numba.core.caching import IndexDataCacheFile, NullCache
from numba.core.compiler import CompileResult
from numba.core.serialize import dumps

from railplanner.model import costs, limits, units
from railplanner.paths import resource

_ROOT = Path(__file__).parent.parent
_SIGNS_OF_A_KERNEL_SOURCE = b"railplanner.jit import", b"np.dtype(", b"(NamedTuple)"
_log = logging.getLogger(__name__)

compiled_here: list[str] = []  # the kernels that this process could not load


def _processor() -> str:
    name, features = numba.config.CPU_NAME, numba.config.CPU_FEATURES
    if features is None:
        with suppress(RuntimeError):  # LLVM cannot tell on every system
            features = llvmlite.binding.get_host_cpu_features().flatten()
    own = name or llvmlite.binding.get_host_cpu_name()
    # On macOS the triple ends in the system's release, on which the kernels do not depend.
    system = llvmlite.binding.get_process_triple().rstrip(string.digits + ".")
    return f"{system} {own} {features}"


@cache
def folder_name(package: Path) -> str:
    """After the processor and the sources, because numba misses edits to a callee elsewhere."""
    compiler = numba.__version__, numba.config.BOUNDSCHECK, sys.version_info[:2], _processor()
    digest = hashlib.sha256(repr(compiler).encode())
    for folder in (_ROOT / "jit", _ROOT / "simulation", package):
        for source in sorted(folder.rglob("*.py")):
            text = source.read_bytes()
            if folder.name == "jit" or any(sign in text for sign in _SIGNS_OF_A_KERNEL_SOURCE):
                digest.update(text)
    for module in (costs, limits, units):
        constants = [item for item in vars(module).items() if isinstance(item[1], int)]
        digest.update(repr(constants).encode())
    return f"{package.name}-{digest.hexdigest()[:16]}"


def _roots() -> list[Path]:
    """What a built application brings along, and then the user's own."""
    own = os.environ.get("RAILPLANNER_CACHE") or platformdirs.user_cache_dir("RailPlanner", False)
    return [resource("kernels"), Path(own) / "kernels"]


class KernelCache(NullCache):  # type: ignore[misc]
    """numba's own would depend on where the program is installed, trust whatever a power cut has
    left, and look for a writable folder in a way that can take hours on Windows."""

    def __init__(self, function: Callable[..., Any]) -> None:
        # In a built application, the code's own file name is a path from the time of the build.
        source = Path(function.__globals__["__file__"])
        self._name = f"{source.stem}.{function.__name__}"
        package = next(
            (folder for folder in source.parents if folder.parent == _ROOT), source.parent
        )
        self._folders = [root / folder_name(package) for root in _roots()]

    @property
    def has_files(self) -> bool:
        with suppress(OSError):
            files = (
                path for folder in self._folders for path in folder.glob(f"{self._name}-*.nbc")
            )
            return any(path.stat().st_size for path in files)
        return False

    def _files(self, folder: Path, signature: Any) -> Any:
        """Each signature has an index of its own, so two processes can only write the same."""
        own = hashlib.sha256(str(tuple(signature)).encode()).hexdigest()[:12]
        return IndexDataCacheFile(str(folder), f"{self._name}-{own}", folder.name)

    def load_overload(self, signature: Any, context: Any) -> Any:
        context.refresh()
        for folder in self._folders:
            try:
                if found := self._files(folder, signature).load(self._name):
                    digest, payload = found
                    if hashlib.sha256(payload).digest() == digest:
                        return CompileResult._rebuild(context, *pickle.loads(payload))
            except Exception as error:  # a damaged pickle can raise anything
                _log.info("%s cannot be loaded from %s: %r", self._name, folder, error)
        compiled_here.append(self._name)
        return None

    def save_overload(self, signature: Any, result: Any) -> None:
        if result.library.has_dynamic_globals:  # its code holds addresses of this process
            return
        folder, payload = self._folders[-1], dumps(result._reduce())
        try:
            folder.mkdir(parents=True, exist_ok=True)
            files = self._files(folder, signature)
            files.flush()  # its index may be damaged
            files.save(self._name, (hashlib.sha256(payload).digest(), payload))
        except Exception as error:  # or another process's index may be, by now
            _log.info("%s cannot be saved in %s: %r", self._name, folder, error)
