"""Setting workshops up: their working days, an outside one, and an exchange pool."""

from dataclasses import replace
from datetime import date
from statistics import fmean

from railplanner.model.edits.dated import workshops_split
from railplanner.model.limits import MAX_DAYS, MAX_SHARE
from railplanner.model.pairing import usual_intervals
from railplanner.model.problems import InputError
from railplanner.model.project import Project
from railplanner.model.rows import Level, Workshop
from railplanner.model.workshops.modes import Mode, choice_of
from railplanner.model.workshops.sites import Site
from railplanner.text import tr


def site_of(project: Project, name: str) -> Site:
    return next(site for site in project.sites if name in site.members)


def with_workshop(project: Project, row: Workshop, first: date | None = None) -> Project:
    """As the last that a dispatcher tries. It has no bays before the day `first`."""
    if row.name in project.names_of("workshop"):
        raise InputError(
            tr("there is already a workshop named '{name}'", code="duplicate_name", name=row.name)
        )
    rows = [row]
    if first and not row.is_dated:
        dated = Workshop(row.name, row.bays, row.levels, row.policies, first, None, row.queue)
        rows = [replace(row, bays=0), replace(dated, cost_per_bay_year=row.cost_per_bay_year)]
    return replace(project, workshops=(*project.workshops, *rows))


def outside_like(project: Project, name: str, like: str) -> Workshop:
    """One bay for the same levels, at their own price and days."""
    own = site_of(project, like).members[like]
    days = next((row.working_days for row in own if not row.is_dated), None)
    return Workshop(name, 1, own[0].levels, own[0].policies, queue=True, working_days=days)


def with_pool(project: Project, name: str, task: str, units: int, turnaround_days: int) -> Project:
    """No other workshop does the task any more, or it would be done there without a unit."""
    rows = (replace(w, levels=tuple(k for k in w.levels if k != task)) for w in project.workshops)
    project = replace(project, workshops=tuple(row for row in rows if row.levels))
    pool = Workshop(name, units, (task,), queue=True, turnaround_days=turnaround_days)
    return with_workshop(project, pool)


def with_working_days(project: Project, name: str, days: str, first: date | None = None) -> Project:
    """From the day `first` on, or else always."""
    rows = (
        replace(row, working_days=days)
        if row.name == name and (row.first or date.min) >= (first or date.min)
        else row
        for row in (workshops_split(project, name, first) if first else project.workshops)
    )
    return replace(project, workshops=tuple(rows))


def levels_first_done_at(project: Project, name: str) -> list[Level]:
    """Those of a day or more."""
    return [
        k for k in project.policies if k.days >= 1 and choice_of(project.modes_of(k), name) == 0
    ]


def in_working_days(project: Project, name: str) -> Project:
    """The durations of a workshop's levels are taken as calendar days, and turned into its working
    days. Another workshop that does only these levels, on every day, stays as long as it was."""
    share = len(site_of(project, name).calendar.usual) / 7
    levels = levels_first_done_at(project, name)
    policies = (
        replace(k, duration_days=max(round(int(k.days) * share), 1) + k.days % 1)
        if k in levels
        else k
        for k in project.policies
    )
    keys = {(level.policy, level.name) for level in levels}
    longer = {
        other: min(round(site.terms.duration_percent / share, 1), MAX_SHARE)
        for site in project.sites
        if site.serves <= keys and len(site.calendar.usual) == 7
        for other in site.members
    }
    rows = (
        replace(row, duration_percent=longer[row.name]) if row.name in longer else row
        for row in project.workshops
    )
    return replace(project, policies=tuple(policies), workshops=tuple(rows))


def surcharge_at(project: Project, site: Site) -> float:
    """In hundredths: what a visit costs there above its first workshop's price, in the mean of the
    visits that may go there."""
    intervals, extras, weights = usual_intervals(project), [], []
    for vehicle in project.vehicles:
        for level in project.levels_of(vehicle):
            if (level.policy, level.name) in site.serves:
                extras.append(Mode(level, site).price - project.modes_of(level)[0].price)
                weights.append(1 / max(intervals[vehicle.name, level.name], 1))
    return fmean(extras, weights) if extras else 0.0


def proposed_after_days(project: Project, name: str) -> int:
    """A wait that costs as much hire as the workshop's extra price. 0 without hire prices."""
    prices = [price for price in map(project.daily_hire, project.single_jobs) if price]
    extra = max(surcharge_at(project, site_of(project, name)), 0)
    return min(round(extra / fmean(prices)), MAX_DAYS) if prices else 0


def with_after_days(project: Project, name: str, days: int) -> Project:
    first = next(row for row in project.workshops if row.name == name)
    rows = (replace(row, after_days=days) if row is first else row for row in project.workshops)
    return replace(project, workshops=tuple(rows))
