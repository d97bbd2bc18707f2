"""GARDX, as published: TPX and then ROX, on a population seeded by the four simpler solvers.

In the printed ROX, we read S(i) as S(v), and isJobAllocated as isJobAssigned. At least one month is
always crossed. Where the paper is silent, parents are drawn with replacement, and offspring win
ties.
"""

from railplanner.model import Plan
from railplanner.solvers.monitor import Monitor
from railplanner.solvers.paper import bh, ga, pso, sa
from railplanner.solvers.paper.genome import Search, genome_of
from railplanner.solvers.paper.population import breed
from railplanner.solvers.registry import SOLVERS
from railplanner.solvers.task import Task

KERNELS = (*ga.KERNELS, *bh.KERNELS, *pso.KERNELS, *sa.KERNELS)

_SEED_SHARE = 1 / 9  # the paper gives PSO and SA 10 s each of 90


def search(task: Task, monitor: Monitor) -> Plan:
    runner = Search(task, monitor)
    seeds = [
        runner.first,
        genome_of(bh.search(task, monitor)),
        pso.fly(runner, SOLVERS["pso"].settings({}), until=_SEED_SHARE),
        sa.anneal(runner, SOLVERS["sa"].settings({}), until=2 * _SEED_SHARE),
    ]
    breed(runner, seeds, double_crossover=True)
    return runner.best_plan()
