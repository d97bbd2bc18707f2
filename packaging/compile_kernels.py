"""Compiles every kernel into the folder that RAILPLANNER_CACHE names, for the built application."""

import any_processor  # noqa: F401 - before numba

from railplanner import simulation, solvers

simulation.warm_up()
for name in solvers.SOLVERS:
    solvers.warm_up(name)
