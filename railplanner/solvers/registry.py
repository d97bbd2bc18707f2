"""The solvers that users can choose. Importing this compiles nothing."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from importlib import import_module
from typing import Any, Protocol, cast

from railplanner.model import InputError, Plan
from railplanner.solvers.monitor import Monitor
from railplanner.solvers.task import Parameter, Task
from railplanner.text import tr

DEFAULT_SOLVER = "auto"


class Implementation(Protocol):
    """What a solver's module holds."""

    KERNELS: tuple[Callable[..., Any], ...]

    def search(self, task: Task, monitor: Monitor) -> Plan: ...


@dataclass(frozen=True)
class Solver:
    name: str
    title: str
    description: str
    module: str
    parameters: tuple[Parameter, ...] = ()
    searches: bool = True  # False for a rule of thumb, which may be worse than the baseline
    uses_threads: bool = False
    can_be_robust: bool = False
    books_slots: bool = False

    def load(self) -> Implementation:
        return cast(Implementation, import_module(f"railplanner.solvers.{self.module}"))

    def settings(self, given: Mapping[str, float]) -> dict[str, float]:
        """The defaults with `given` over them. Raises InputError for a wrong name or value."""
        known = {parameter.name: parameter for parameter in self.parameters}
        for name, value in given.items():
            if name not in known:
                others = ", ".join(known) or tr("none")
                raise InputError(
                    tr(
                        "{solver} has no parameter '{name}'; it has: {others}",
                        code="unknown_name",
                        solver=self.name,
                        name=name,
                        others=others,
                    )
                )
            limit = known[name]
            if not limit.least <= value <= limit.most or (limit.whole and value != int(value)):
                told = {
                    "name": f"{self.name}: {name}",
                    "value": value,
                    "least": limit.least,
                    "most": limit.most,
                    "code": "out_of_range",
                }
                raise InputError(
                    tr(
                        "{name} is {value}; it must be a whole number from {least} to {most}",
                        **told,
                    )
                    if limit.whole
                    else tr("{name} is {value}; it must be a number from {least} to {most}", **told)
                )
        return {name: float(given.get(name, known[name].default)) for name in known}


def _breeding(population: int, offspring: int) -> tuple[Parameter, ...]:
    return (
        Parameter("population", tr("Population"), population, 4, 2_000, whole=True),
        Parameter("offspring", tr("Offspring"), offspring, 1, 2_000, whole=True),
        Parameter("mix", tr("Share of months crossed"), 0.2, 0, 1),
    )


SOLVERS = {
    solver.name: solver
    for solver in (
        Solver(
            DEFAULT_SOLVER,
            tr("Automatic"),
            tr("The best plans, on all cores. Nothing to tune."),
            "auto.search",
            uses_threads=True,
            can_be_robust=True,
            books_slots=True,
        ),
        Solver(
            "gardx",
            "GARDX",
            tr("The paper's genetic algorithm with two crossovers."),
            "paper.gardx",
            _breeding(160, 40),
        ),
        Solver(
            "ga",
            tr("Genetic algorithm"),
            tr("One crossover. Reconstructed from the paper."),
            "paper.ga",
            _breeding(200, 50),
        ),
        Solver(
            "sa",
            tr("Simulated annealing"),
            tr("Swaps two jobs in one month. Reconstructed from the paper."),
            "paper.sa",
            (
                Parameter("temperature", tr("Starting temperature"), 1e6, 1e-6, 1e12),
                Parameter("cooling", tr("Cooling"), 0.01, 0, 1),
            ),
        ),
        Solver(
            "pso",
            tr("Particle swarm"),
            tr("Sorts a key for each vehicle and month. Reconstructed from the paper."),
            "paper.pso",
            (
                Parameter("particles", tr("Particles"), 10, 1, 200, whole=True),
                Parameter("inertia", tr("Inertia"), 0.6, 0, 2),
                Parameter("own_pull", tr("Pull to own best (c1)"), 0.5, 0, 4),
                Parameter("swarm_pull", tr("Pull to swarm's best (c2)"), 0.5, 0, 4),
            ),
        ),
        Solver(
            "bh",
            tr("Balance heuristic"),
            tr(
                "The heaviest job goes to the vehicle that has run least. "
                "A rule of thumb: it may be worse than the baseline."
            ),
            "paper.bh",
            searches=False,
        ),
        Solver(
            "fa",
            tr("Fixed assignment"),
            tr("Every vehicle keeps its job for as long as it can."),
            "paper.fa",
            searches=False,
        ),
    )
}


def solver_named(name: str) -> Solver:
    if name not in SOLVERS:
        raise InputError(
            tr(
                "there is no solver '{name}'; choose from {others}",
                code="unknown_name",
                name=name,
                others=", ".join(SOLVERS),
            )
        )
    return SOLVERS[name]
