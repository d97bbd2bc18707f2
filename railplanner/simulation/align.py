"""Matches a plan to a project by the names of its vehicles and jobs, and by its months."""

import numpy as np

from railplanner.model import SPARE, Plan, Project
from railplanner.model.rows import places_of
from railplanner.simulation.arrays.records import FREE, Records


def wishes_of(project: Project, plan: Plan) -> Records:
    """The plan's grid for the project's vehicles, months and jobs; FREE where it does not say."""
    jobs = places_of(project.job_names)
    translated = np.array([*(jobs.get(name, FREE) for name in plan.jobs), SPARE], np.int16)
    rows = places_of(plan.vehicles)
    ours = [number for number, name in enumerate(project.vehicle_names) if name in rows]
    theirs = [rows[project.vehicle_names[number]] for number in ours]
    shift = plan.start - project.start
    first, stop = max(shift, 0), min(shift + plan.months, project.months)
    grid = np.full((len(project.vehicles), project.months), FREE, np.int16)
    if first < stop:
        grid[ours, first:stop] = translated[plan.grid[theirs, first - shift : stop - shift]]
    return grid


def in_project_order(project: Project, plan: Plan) -> Plan:
    """The same plan, with the project's order of vehicles and jobs."""
    if (plan.vehicles, plan.jobs) == (project.vehicle_names, project.job_names):
        return plan
    grid = wishes_of(project, plan)
    return Plan(project.start, project.vehicle_names, project.job_names, grid, plan.bookings)
