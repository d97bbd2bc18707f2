"""From a project and a plan to visits and figures."""

from railplanner.model import InputError, Plan, Project
from railplanner.simulation import kernels
from railplanner.simulation.fleet import fleet_of
from railplanner.simulation.jit import is_cached
from railplanner.simulation.outcome import Outcome, Overload, Trigger, WorkshopLoad
from railplanner.simulation.plans import baseline_plan, fit_plan, fixed_assignment
from railplanner.simulation.validator import check_plan, in_project_order

__all__ = [
    "Outcome",
    "Overload",
    "Trigger",
    "WorkshopLoad",
    "baseline_plan",
    "check_plan",
    "fit_plan",
    "fixed_assignment",
    "simulate",
    "simulator_is_compiled",
]


def simulate(project: Project, plan: Plan | None = None) -> Outcome:
    """Simulate a plan, or the baseline. Raises InputError if the project or the plan is invalid."""
    if plan is None:
        plan = baseline_plan(project)
    elif problems := check_plan(project, plan):
        raise InputError(problems)
    return Outcome(project, in_project_order(project, plan), fleet_of(project))


def simulator_is_compiled() -> bool:
    """False if the next simulation must first compile, which takes some seconds."""
    return is_cached(kernels.advance)
