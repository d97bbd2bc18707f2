"""Finding better plans."""

from railplanner.solvers.monitor import Progress
from railplanner.solvers.registry import DEFAULT_SOLVER, SOLVERS, Solver
from railplanner.solvers.requests import available_cores
from railplanner.solvers.run import is_compiled, solve, warm_up
