"""From a project and a plan to visits and figures."""

from dataclasses import replace

from railplanner.jit import is_cached
from railplanner.model import Booking, InputError, Objective, Plan, Project, Run
from railplanner.model.paper_fleets import paper_fleet
from railplanner.simulation.align import in_project_order
from railplanner.simulation.arrays.fleet import fleet_of
from railplanner.simulation.kernel.morning import dispatch
from railplanner.simulation.plans import baseline_plan, fit_plan, fixed_assignment
from railplanner.simulation.results.event_log import LimitPassed, StandIn, Trigger, Wait
from railplanner.simulation.results.outcome import Outcome, Overload, WorkshopLoad
from railplanner.simulation.validator import check_plan


def simulate(project: Project, plan: Plan | None = None) -> Outcome:
    """Simulate `plan`, or the baseline. Raises InputError if the project or plan is invalid."""
    if plan is None:
        plan = baseline_plan(project)
    elif problems := check_plan(project, plan):
        raise InputError(problems)
    return Outcome(project, in_project_order(project, plan), fleet_of(project))


def run_of_plan(
    project: Project, plan: Plan, name: str, objective: Objective = Objective.TOTAL
) -> Run:
    """A run for a plan that no solver made. Raises InputError if the plan is invalid."""
    outcome = simulate(project, plan)
    return Run(name, "manual", objective, outcome.plan, outcome.figures, project.fingerprint)


def simulator_is_compiled() -> bool:
    """False if the next simulation must first compile, which takes some seconds."""
    return is_cached(dispatch)


def warm_up() -> None:
    """Compile or load every kernel of the simulator, by judging a tiny plan that books a visit."""
    project = paper_fleet("skoda", 1, 1)
    level = replace(project.policies[0], advance_days=1)
    project = replace(project, policies=(level,))
    booking = Booking(project.vehicles[0].name, level.name, project.start.first_day)
    check_plan(project, replace(simulate(project).plan, bookings=(booking,)))
