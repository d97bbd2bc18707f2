"""The baseline, and valid plans made from ones that no longer fit."""

from dataclasses import replace

import numpy as np

from railplanner.model import Plan, Project
from railplanner.simulation.align import wishes_of
from railplanner.simulation.arrays.fleet import fleet_of
from railplanner.simulation.arrays.records import FREE, Records
from railplanner.simulation.kernel.cover import Scratch, cover
from railplanner.simulation.validator import bad_bookings


def fixed_assignment(project: Project) -> Plan:
    """The vehicles in order take the jobs in order, and keep them while a valid plan allows."""
    fleet = fleet_of(project)
    return _covered(project, np.full(fleet.pins.shape, FREE, np.int16))


def fit_plan(project: Project, plan: Plan) -> Plan:
    """A valid plan that keeps all it can of `plan`, matching vehicles, jobs and months by name.

    A plan that is valid already comes back unchanged.
    """
    fitted = replace(_covered(project, wishes_of(project, plan)), bookings=plan.bookings)
    # Dropping one booking moves the visits after it, which can spoil another.
    while bad := {booking for booking, _ in bad_bookings(project, fitted)}:
        fitted = replace(fitted, bookings=tuple(b for b in fitted.bookings if b not in bad))
    return fitted


def baseline_plan(project: Project) -> Plan:
    """The user's own baseline, fitted to today's project, or else the fixed assignment."""
    if project.baseline is None:
        return fixed_assignment(project)
    return fit_plan(project, project.baseline)


def covered_around(project: Project, plan: Plan, vehicle: int, first: int, stop: int) -> Plan:
    """The other vehicles' jobs are mended, while this one keeps its own in those months."""
    pins = fleet_of(project).pins.copy()
    pins[vehicle, first:stop] = plan.grid[vehicle, first:stop]
    return replace(_covered(project, plan.grid.copy(), pins), bookings=plan.bookings)


def _covered(project: Project, wishes: Records, pins: Records | None = None) -> Plan:
    fleet = fleet_of(project) if pins is None else fleet_of(project)._replace(pins=pins)
    cover(fleet, wishes, Scratch.for_fleet(fleet))
    return Plan(project.start, project.vehicle_names, project.job_names, wishes)
