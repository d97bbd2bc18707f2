"""The genetic algorithm with one crossover, PMX; reconstructed."""

from railplanner.model import Plan
from railplanner.solvers.monitor import Monitor
from railplanner.solvers.paper.genome import Search, decode
from railplanner.solvers.paper.population import METHOD, breed
from railplanner.solvers.task import Task

KERNELS = (*METHOD, decode)


def search(task: Task, monitor: Monitor) -> Plan:
    runner = Search(task, monitor)
    breed(runner, [runner.first], double_crossover=False)
    return runner.best_plan()
