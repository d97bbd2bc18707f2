"""Finds every mistake in a project, each with its table, row and column."""

from collections.abc import Container

from railplanner.model.checks.bookings import check_bookings
from railplanner.model.checks.cells import (
    BLANKS,
    check_cells,
    check_name,
    check_settings,
    value_fault,
)
from railplanner.model.checks.jobs import check_jobs, check_pins
from railplanner.model.checks.money import check_money
from railplanner.model.checks.policies import check_failures, check_policies
from railplanner.model.checks.vehicles import check_vehicles
from railplanner.model.checks.workshops import check_workshops
from railplanner.model.problems import InputError, Problem
from railplanner.model.project import Project

_RULES = (
    check_policies,
    check_vehicles,
    check_jobs,
    check_pins,
    check_bookings,
    check_workshops,
    check_failures,
    check_money,
)


def check_project(project: Project) -> list[Problem]:
    """Errors first, then warnings."""
    return check_for_vehicles(project, range(len(project.vehicles)))


def check_for_vehicles(project: Project, rows: Container[int]) -> list[Problem]:
    """Without the slow checks of the other vehicles' states."""
    problems = list(check_settings(project))
    if problems:
        return problems
    problems = list(check_cells(project))
    # The rules compute with the cells, so they pass over rows whose values are unusable.
    faulty = {(problem.table, problem.row) for problem in problems}
    others = {("vehicles", row) for row in range(len(project.vehicles)) if row not in rows}
    for rule in _RULES:
        problems += rule(project, faulty | others if rule is check_vehicles else faulty)
    problems += check_name(project)
    return sorted(problems, key=lambda problem: problem.warning)


def require_valid(project: Project) -> list[Problem]:
    """Raise InputError with all the errors, or return the warnings."""
    problems = check_project(project)
    if errors := [problem for problem in problems if not problem.warning]:
        raise InputError(errors)
    return problems
