"""Annealing in which each move that the estimate likes must also pass the exact rules."""

from dataclasses import replace

from railplanner.solvers.auto.best import Best
from railplanner.solvers.auto.candidate import Candidate
from railplanner.solvers.auto.exact import ExactEnergy
from railplanner.solvers.auto.kernel.anneal import anneal, decide
from railplanner.solvers.auto.rounds import Rounds
from railplanner.solvers.auto.worker import Stage, Worker


def evaluations_in_a_simulation(rounds: Rounds) -> int:
    """An exact simulation counts as so many evaluations, which is about what it takes."""
    return 16 + len(rounds.tables.task.fleet.vehicles)


def confirm(
    rounds: Rounds, best: Best, stage: Stage, heat: float, after_weight: float, until: float
) -> None:
    """One round, in which every thread works on the whole fleet and the best of them wins.

    `stage` is for the estimate, and `heat` the temperature for the exact energy.
    """
    task, total = rounds.tables.task, rounds.monitor.allowance(stage.evaluations, until)
    each = evaluations_in_a_simulation(rounds)
    reached: dict[Worker, float] = {}
    lowest: dict[Worker, Candidate] = {}

    def work(worker: Worker) -> None:
        exact = ExactEnergy(best.evaluator, after_weight)
        group, left = worker.group, rounds.share_of(worker, total)
        worker.prepare(replace(stage, evaluations=left))
        worker.evaluations += left
        least = energy = exact.of(group.replay(task.fleet), 0)
        while left > 0 and rounds.monitor.goes_on():
            done, is_asking = anneal(worker.annealing, left, True)
            left -= done + each
            if not is_asking:
                continue
            month = int(worker.move["restart_month"])
            limit = energy + heat * worker.rng.exponential()
            new = exact.of(group.replay(task.fleet), month, limit)
            decide(worker.annealing, new < limit)
            if new < limit:
                energy = new
                exact.keep(month)
            if energy < least:
                least, lowest[worker] = energy, group.copy()
        reached[worker] = energy

    rounds.round(work, stage.steering, reached.__getitem__, [rounds.candidate.rows])
    for worker in rounds.workers:
        if worker in lowest:
            best.judge(lowest[worker])
