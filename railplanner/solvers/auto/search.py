"""The search: which phases it goes through."""

from concurrent.futures import ThreadPoolExecutor

from railplanner.model import Objective, Plan
from railplanner.solvers.auto.annealing import anneal, decide, refresh
from railplanner.solvers.auto.best import Best
from railplanner.solvers.auto.rounds import Rounds
from railplanner.solvers.auto.shaking import Shaking
from railplanner.solvers.auto.steady import Steady
from railplanner.solvers.auto.tables import Tables
from railplanner.solvers.monitor import Monitor
from railplanner.solvers.task import Task

KERNELS = (anneal, decide, refresh)

_BEFORE_CONFIRMING = 0.5  # of the budget, for the paper's objectives under dispatching


def search(task: Task, monitor: Monitor) -> Plan:
    if task.fixed_months == task.fleet.months:
        return task.start
    tables, is_steady = Tables(task), task.objective is Objective.TOTAL
    with ThreadPoolExecutor(task.threads, "railplanner-search") as pool:
        rounds = Rounds(tables, monitor, pool, is_steady)
        best = Best(tables, monitor, rounds.candidate)
        if is_steady:
            Steady(rounds, best).run()
        elif task.project.is_dispatched and not task.is_robust:
            tables.learn_from(tables.start)
            Shaking(rounds, best, _BEFORE_CONFIRMING).run()
            Steady(rounds, best).confirm(1.0)
        else:
            Shaking(rounds, best, 1.0).run()
            if task.is_robust:
                best.judge(rounds.candidate)
        return best.candidate.plan(tables)
