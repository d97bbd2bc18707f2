"""RailPlanner: plan which locomotive runs which job. The public names are those of `api`."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__version__ = "1.0.0"

if TYPE_CHECKING:
    from railplanner.api import *  # noqa: F403
else:
    # Loaded on first use, so that the window can show before numba has been imported.
    def __getattr__(name: str) -> Any:
        is_module = name in (
            "api",
            "cli",
            "gui",
            "files",
            "analysis",
            "solvers",
            "simulation",
            "model",
        )
        if name == "__all__" or not (is_module or name.startswith("_")):
            api = import_module("railplanner.api")
            if name == "__all__" or name in api.__all__:
                return getattr(api, name)
        raise AttributeError(f"module 'railplanner' has no attribute '{name}'")
