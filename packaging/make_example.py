"""Remakes the example `coastal`: the regional railway a year earlier, with workshops as they are,
which then lives through twelve months of a scenario, and revises its plan in each."""

import sys
from dataclasses import fields, is_dataclass, replace
from datetime import date, timedelta
from importlib import import_module
from typing import Any

from environment import ROOT

import railplanner
from railplanner import Budget, Closure, Month, Plan, Project, Workshop
from railplanner.analysis.withdrawals import all_notices
from railplanner.model.checks.notices import notices
from railplanner.model.edits import workshops
from railplanner.model.merging import with_usual_merging


def a_year_earlier(value: Any) -> Any:
    if isinstance(value, date):
        return value - timedelta(365)
    if isinstance(value, Month):
        return value + -12
    if isinstance(value, tuple):
        return tuple(map(a_year_earlier, value))
    if is_dataclass(value) and not isinstance(value, type):
        return replace(
            value, **{f.name: a_year_earlier(getattr(value, f.name)) for f in fields(value)}
        )
    return value


def with_one_to_scrap(project: Project) -> Project:
    """The first whose overhaul falls due in the third year goes a little before that."""
    outcome = railplanner.simulate(project)
    visit = next(
        visit
        for visit in outcome.visits
        if outcome.level_of(visit).name == "Overhaul" and visit["start"] // 365 == 2
    )
    vehicles, last = list(project.vehicles), Month.of(outcome.date_of(visit["start"])) + -2
    vehicles[visit["vehicle"]] = replace(
        vehicles[visit["vehicle"]], last=last, leaves_as="scrapped"
    )
    return replace(project, vehicles=tuple(vehicles))


def first_month() -> Project:
    project = a_year_earlier(railplanner.example("regional"))
    year = project.start.year
    for name in ("Main works", "Depot hall"):
        project = workshops.with_working_days(project, name, "Mon-Fri")
    project = workshops.with_pool(project, "Wheelset pool", "Wheelsets", 2, 42)
    policies = (replace(k, duration_days=2.0) if k.separate else k for k in project.policies)
    outside = Workshop(
        "Outside works",
        1,
        ("Repair", "Overhaul"),
        ("Electric unit",),
        queue=True,
        working_days="Mon-Fri",
        price_percent=115.0,
        transfer_days=2,
        transfer_cost=6_000.0,
    )
    project = replace(
        workshops.with_workshop(project, outside),
        name="Coastal railway (made up)",
        policies=tuple(policies),
        closures=(
            Closure("Main works", date(year, 8, 1), date(year, 8, 21), True, "Summer closure"),
            Closure(None, date(year, 12, 24), date(year + 1, 1, 1), True, "Christmas"),
        ),
        budgets=tuple(Budget(year + n, round(4_800_000 * 1.03**n, -4)) for n in range(8)),
        inflation_percent=3.0,
    )
    project = with_one_to_scrap(with_usual_merging(project))
    while found := notices(project):
        project = found[0].mend(project)
    return project


def a_year_later(project: Project, plan: Plan, seed: int) -> Project:
    made = import_module("tests.railway")
    railway = made.Railway(project, made.scenario_of(project, seed, 8, 4))
    for month in range(12):
        note = f"Revised for {project.start}" if month else "The first plan"
        project = railplanner.agree(project, plan, note, project.start.first_day + timedelta(2))
        railway.follow(plan)
        rows = railway.run_month()
        project = railplanner.close_month(project, project.start, rows, unconfirmed="open").project
        plan = railplanner.solve(project, evaluations=100_000, threads=2).plan
    return project


def main() -> None:
    """The example is the first scenario that opens without a warning or a notice."""
    sys.path.append(str(ROOT))
    first = first_month()
    plan = railplanner.solve(first, evaluations=1_000_000, threads=2).plan
    project = next(
        own
        for own in (a_year_later(first, plan, seed) for seed in range(1, 20))
        if not (railplanner.check_project(own) or all_notices(own, railplanner.simulate(own)))
    )
    railplanner.save(project, ROOT / "resources" / "examples" / "coastal.rail")


if __name__ == "__main__":
    main()
