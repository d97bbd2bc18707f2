"""Checks of the types' failures and repairs."""

from collections.abc import Iterator

from railplanner.model.checks.cells import Faulty, sound_rows
from railplanner.model.jobs import single_jobs
from railplanner.model.problems import Problem
from railplanner.model.project import Project
from railplanner.model.units import RATE_KM
from railplanner.text import tr, trn

_RATE = "failures_per_100k_km"


def check_failures(project: Project, faulty: Faulty) -> Iterator[Problem]:
    if not project.risks:
        return
    rows = ([row for _, row in sound_rows(project, name, faulty)] for name in ("jobs", "vehicles"))
    jobs = single_jobs(*rows)
    for index, kind in sound_rows(project, "types", faulty):
        km = max((job.km for job in jobs if not job.types or kind.name in job.types), default=0)
        a_day = kind.failures_per_100k_km * km / RATE_KM
        if a_day * max(kind.repair_days, 1) >= 1:
            message = trn(
                "at {km} km a day, a {type} would fail every {count} day and take {repair} to "
                "repair, so it would hardly ever be out of repair; the rate is for 100,000 km",
                "at {km} km a day, a {type} would fail every {count} days and take {repair} to "
                "repair, so it would hardly ever be out of repair; the rate is for 100,000 km",
                round(1 / a_day, 1),
                code="out_of_range",
                km=km,
                type=kind.name,
                repair=kind.repair_days,
            )
            yield Problem(message, "types", index, _RATE)
        elif bool(kind.failures_per_100k_km) != bool(kind.repair_days or kind.repair_cost):
            message = tr(
                "{type}'s failures need a rate, and repair days or a cost: no effect",
                code="no_effect",
                type=kind.name,
            )
            yield Problem(message, "types", index, _RATE, warning=True)
