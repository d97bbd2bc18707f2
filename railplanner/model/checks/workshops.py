"""Checks of workshops and their closures."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from itertools import pairwise

from railplanner.model.checks.cells import Faulty, sound_rows
from railplanner.model.checks.modes import check_modes
from railplanner.model.problems import Problem
from railplanner.model.project import Project
from railplanner.model.rows import Workshop, grouped_by
from railplanner.model.units import DAYS_PER_YEAR
from railplanner.model.workshops.modes import choice_of, modes_of
from railplanner.model.workshops.sites import Served, Site, Terms, daily_bays, served_by, sites_of
from railplanner.text import Plural, all_of, tr

_Rows = list[tuple[int, Workshop]]


def check_workshops(project: Project, faulty: Faulty) -> Iterator[Problem]:
    workshops = grouped_by(sound_rows(project, "workshops", faulty), lambda pair: pair[1].name)
    for name, rows in workshops.items():
        index, first = rows[0]
        serves = served_by(project, first)
        if not serves:
            message = tr(
                "none of {workshop}'s policies has any of its levels",
                code="unknown_level",
                workshop=name,
            )
            yield Problem(message, "workshops", index, "levels")
        yield from _check_rows(project, rows, serves)
        yield from _check_terms(rows)
    yield from _check_closures(project, faulty)
    closures = [row for _, row in sound_rows(project, "closures", faulty)]
    sites = sites_of(project, (row for rows in workshops.values() for _, row in rows), closures)
    for site in sites:
        yield from _check_queue([pair for name in site.members for pair in workshops[name]])
    firsts = {site: workshops[site.first_name][0][0] for site in sites}
    yield from _check_overlaps(sites, firsts)
    levels = [level for _, level in sound_rows(project, "policies", faulty)]
    yield from check_modes(project, modes_of(levels, sites), firsts)
    if not any(("workshops", row) in faulty for row in range(len(project.workshops))):
        yield from _check_named(project, sites, faulty)


def _check_queue(rows: _Rows) -> Iterator[Problem]:
    """`rows` are all those that share some bays."""
    first_index, first = rows[0]
    for index, row in rows:
        if row.queue != first.queue:
            message = tr(
                "this row and row {number} give the bays of {workshops} but disagree on queue; "
                "rows that share bays must all queue, or none",
                code="contradiction",
                number=str(first_index + 1),
                workshops=all_of(dict.fromkeys((first.name, row.name))),
            )
            yield Problem(message, "workshops", index, "queue")
            return


def _check_overlaps(sites: Sequence[Site], firsts: dict[Site, int]) -> Iterator[Problem]:
    for site in (site for site in sites if not site.queues):
        if other := next((s for s in sites if s is not site and s.serves & site.serves), None):
            policy, level = min(site.serves & other.serves)
            message = tr(
                "{one} and {other} both serve {level} of {policy}, but differ in their other "
                "levels, their terms or their days; such workshops must all queue",
                code="overlap",
                one=site.name,
                other=other.name,
                level=level,
                policy=policy,
            )
            yield Problem(message, "workshops", firsts[site], "queue")


def _check_terms(rows: _Rows) -> Iterator[Problem]:
    name = rows[0][1].name
    for term in Terms._fields:
        stated = [
            (index, value) for index, row in rows if (value := getattr(row, term)) is not None
        ]
        for index in [index for index, value in stated if value != stated[0][1]][:1]:
            message = tr(
                "this row and row {number} differ here, but {workshop} has the same terms on all "
                "days; state them in one row",
                code="contradiction",
                number=str(stated[0][0] + 1),
                workshop=name,
            )
            yield Problem(message, "workshops", index, term)
    for index, row in rows:
        if row.duration_percent == 0:
            message = tr("a visit cannot take 0% of its days; blank is 100", code="out_of_range")
            yield Problem(message, "workshops", index, "duration_percent")
        if row.after_days and not row.queue:
            message = tr(
                "{workshop} takes only vehicles that have waited, so it must queue",
                code="contradiction",
                workshop=name,
            )
            yield Problem(message, "workshops", index, "queue")


def _check_closures(project: Project, faulty: Faulty) -> Iterator[Problem]:
    for index, row in sound_rows(project, "closures", faulty):
        if row.every_year and row.last and (row.last - row.first).days >= DAYS_PER_YEAR - 1:
            message = tr(
                "a closure that comes every year must be shorter than a year", code="out_of_range"
            )
            yield Problem(message, "closures", index, "to")
    if project.closures and not project.workshops:
        message = tr("the project has no workshops, so closures have no effect", code="no_effect")
        yield Problem(message, "closures", warning=True)


def _check_named(project: Project, sites: Sequence[Site], faulty: Faulty) -> Iterator[Problem]:
    """That a workshop which a booking or a vehicle names does that level."""
    vehicles, modes = {v.name: v for v in project.vehicles}, modes_of(project.policies, sites)

    def does(workshop: str, vehicle: str, names: Sequence[str]) -> bool:
        levels = [k for k in project.levels_of(vehicles[vehicle]) if k.name in names]
        found = (choice_of(modes[level.policy, level.name], workshop) for level in levels)
        return not levels or any(choice is not None for choice in found)

    def fault(workshop: str, vehicle: str, level: str) -> str:
        places = {"workshop": workshop, "vehicle": vehicle, "level": level}
        return tr("{workshop} does not do {vehicle}'s {level}", code="not_served", **places)

    for index, row in sound_rows(project, "bookings", faulty):
        if row.workshop and not does(row.workshop, row.vehicle, [row.level]):
            message = fault(row.workshop, row.vehicle, row.level)
            yield Problem(message, "bookings", index, "workshop")
    for index, row in sound_rows(project, "vehicles", faulty):
        for name in (name for name in row.at_workshop if not does(name, row.name, row.under_way)):
            message = fault(name, row.name, row.workshop_level)
            yield Problem(message, "vehicles", index, "at_workshop")


def _check_rows(project: Project, rows: _Rows, serves: Served) -> Iterator[Problem]:
    name = rows[0][1].name
    for index, row in rows[1:]:
        if served_by(project, row) != serves:
            message = tr(
                "every row of {workshop} must name the same levels and policies",
                code="contradiction",
                workshop=name,
            )
            yield Problem(message, "workshops", index, "levels")
    ordered = sorted(rows, key=lambda pair: (pair[1].is_dated, pair[1].first or date.min))
    for (_, before), (index, row) in pairwise(ordered):
        meets = (row.first or date.min) <= (before.last or date.max)
        if meets and before.is_dated == row.is_dated:
            message = tr(
                "two rows of {workshop} overlap; give them different dates",
                code="overlap",
                workshop=name,
            )
            yield Problem(message, "workshops", index, "from")
    bays = daily_bays([row for _, row in rows], project.start.first_day, project.end)
    if bays.min() < 0:
        day = project.start.first_day + timedelta(int(bays.argmin()))
        message = tr(
            "no row of {workshop} covers {day}, so it has no bays then",
            code="no_bay",
            workshop=name,
            day=day,
        )
        together = Plural(
            "{count} workshop has days that no row covers, and so no bays then",
            "{count} workshops have days that no row covers, and so no bays then",
        )
        yield Problem(
            message, "workshops", rows[0][0], "from", True, subject=name, together=together
        )
