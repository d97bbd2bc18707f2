"""RailPlanner: plan which locomotive runs which job. The public names are those of `api`."""

from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

__version__ = "2.0.0"

if TYPE_CHECKING:
    from railplanner.api import *  # noqa: F403
else:

    def _is_submodule(name: str) -> bool:
        return name.isidentifier() and find_spec(f"{__name__}.{name}") is not None

    # Loaded on first use, so that the window can show before numba has been imported.
    def __getattr__(name: str) -> Any:
        # `from railplanner import gui` asks here first, and must not load numba either.
        if name == "__all__" or (name[:1].isalpha() and not _is_submodule(name)):
            api = import_module("railplanner.api")
            if name == "__all__" or name in api.__all__:
                return getattr(api, name)
        # not translated
        raise AttributeError(f"module 'railplanner' has no attribute '{name}'")

    def __dir__() -> list[str]:
        return [*globals(), *__getattr__("__all__")]
