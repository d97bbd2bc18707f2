"""The search: which phases it goes through."""

from concurrent.futures import ThreadPoolExecutor

from railplanner.model import Objective, Plan
from railplanner.solvers.auto.best import Best
from railplanner.solvers.auto.kernel.anneal import anneal, decide, refresh
from railplanner.solvers.auto.phases.paper_objectives import PaperObjectives
from railplanner.solvers.auto.phases.total_cost import TotalCost
from railplanner.solvers.auto.rounds import Rounds
from railplanner.solvers.auto.shared_tables import Tables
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
            TotalCost(rounds, best).run()
        elif task.project.is_dispatched and not task.is_robust:
            tables.learn_from(tables.start)
            PaperObjectives(rounds, best, _BEFORE_CONFIRMING).run()
            TotalCost(rounds, best).confirm(1.0)
        else:
            PaperObjectives(rounds, best, 1.0).run()
            if task.is_robust:
                best.judge(rounds.candidate)
        return best.candidate.plan(tables)
