"""The search: which phases it goes through."""

from concurrent.futures import Executor, ThreadPoolExecutor
from dataclasses import replace

from railplanner.model import Objective, Plan
from railplanner.solvers.auto.best import Best
from railplanner.solvers.auto.candidate import Candidate
from railplanner.solvers.auto.kernel.anneal import anneal, decide, refresh
from railplanner.solvers.auto.phases.paper_objectives import PaperObjectives
from railplanner.solvers.auto.phases.total_cost import TotalCost
from railplanner.solvers.auto.rounds import Rounds
from railplanner.solvers.auto.shared_tables import Tables
from railplanner.solvers.monitor import Monitor
from railplanner.solvers.task import Task

KERNELS = (anneal, decide, refresh)

_BEFORE_CONFIRMING = 0.5  # of the budget, for the paper's objectives under dispatching
_FOR_SLOTS = 0.15  # of the budget, for the plan with the baseline's jobs
_SLOTS_DONE_BY = 0.5  # of the budget, or the last cycle would have too little
# Evaluations for each vehicle; fewer would make booking look poor. A budget of time must also pay
# for setting up, and for the verdicts.
_LEAST_FOR_SLOTS, _LEAST_IF_TIMED = 100, 800


def search(task: Task, monitor: Monitor) -> Plan:
    if task.fixed_months == task.fleet.months:
        return task.start
    tables, is_steady = Tables(task), task.objective is Objective.TOTAL
    with ThreadPoolExecutor(task.threads, "railplanner-search") as pool:
        rounds = Rounds(tables, monitor, pool, is_steady)
        best = Best(tables, monitor, rounds.candidate)
        if is_steady:
            phases = TotalCost(rounds, best)
            phases.early_cycles()
            if task.tells_steps and (plan := _slots_alone(rounds, pool)):
                monitor.slots_booked = plan
                best.judge(Candidate.of(task.replay(plan), tables))
            phases.last_cycle(1.0)
        elif task.project.is_dispatched and not task.is_robust:
            tables.calibration.learn_from(tables.start, tables.spares, with_queues=False)
            PaperObjectives(rounds, best, _BEFORE_CONFIRMING).run()
            TotalCost(rounds, best).confirm(1.0)
        else:
            PaperObjectives(rounds, best, 1.0).run()
            if task.is_robust:
                best.judge(rounds.candidate)
        return best.candidate.plan(tables)


def _slots_alone(main: Rounds, pool: Executor) -> Plan | None:
    """The best plan with the baseline's jobs, if there is time to find one."""
    task, monitor = main.tables.task, main.monitor
    end = monitor.fraction + _FOR_SLOTS
    least = (_LEAST_IF_TIMED if monitor.is_timed else _LEAST_FOR_SLOTS) * len(task.fleet.vehicles)
    if _FOR_SLOTS * main.budget < least or end > _SLOTS_DONE_BY or monitor.cancelled:
        return None
    tables = Tables(replace(task, start=task.baseline).with_jobs_kept())
    rounds = Rounds(tables, monitor, pool, is_steady=True)
    best = Best(tables, monitor, rounds.candidate, is_aside=True)
    TotalCost(rounds, best).last_cycle(end)
    return None if monitor.cancelled else best.candidate.plan(tables)
