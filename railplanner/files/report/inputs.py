"""The report's last section: what the plan was made for."""

from collections import Counter
from collections.abc import Callable, Iterator
from math import ceil
from typing import Any

from railplanner.analysis.listing import Column, Listing
from railplanner.analysis.wording import Wording, with_unit
from railplanner.files.report.style import HALF, heading, listing_table, side_by_side, text
from railplanner.model import Level, Project, VehicleType
from railplanner.model.units import CENTS
from railplanner.model.workshops.calendar import WorkCalendar
from railplanner.model.workshops.sites import Site, Terms
from railplanner.model.workshops.weekdays import EVERY_DAY, weekdays_text
from railplanner.text import format_number, sentences, tr, trc, trn

_YES, _NO = trc("in a cell", "yes"), trc("in a cell", "no")


def inputs(project: Project, words: Wording) -> Iterator[Any]:
    yield from heading(tr("Inputs"))
    yield text(sentences(*_facts(project, words)))
    yield from listing_table(_policies(project), most=len(project.policies))
    workshops = listing_table(_workshops(project), HALF) if project.workshops else ()
    yield side_by_side([*listing_table(_types(project), HALF)], [*workshops])
    if len((terms := _terms(project)).columns) > 1:
        yield from listing_table(terms, most=len(project.sites))


def _facts(project: Project, words: Wording) -> Iterator[str]:
    km = [round(job.km, 1) for job in project.single_jobs] or [0]
    jobs = trn("{count} job", "{count} jobs", len(project.job_names))
    yield tr("{jobs} of {least} to {most} km a day.", jobs=jobs, least=min(km), most=max(km))
    if hire := max(map(project.daily_hire, project.single_jobs), default=0):
        yield tr("Hire costs up to {amount} a day.", amount=words.money(hire / CENTS))
    else:
        yield tr("There are no hire prices.")
    if words.has_prices:
        yield tr("A reassignment costs {amount}.", amount=words.money(project.reassignment_cost))
    if project.stand_in_cost:
        yield tr("A stand-in costs {amount}.", amount=words.money(project.stand_in_cost))
    yield tr("Fixed jobs: {number}.", number=len(project.pins))
    yield tr("Booked visits: {number}.", number=len(project.bookings))


def _types(project: Project) -> Listing:
    counts = Counter(vehicle.type for vehicle in project.vehicles)
    known = {kind.name: kind for kind in project.types}
    kinds = [known.get(name) or VehicleType(name, project.policy_by_type[name]) for name in counts]
    listing = Listing(
        Column("type", tr("Type"), counts),
        Column("policy", tr("Policy"), [kind.policy for kind in kinds]),
        Column("vehicles", tr("Vehicles"), counts.values()),
        Column("failures", tr("Failures in 100,000 km"), [k.failures_per_100k_km for k in kinds]),
        Column("repair_days", tr("Repair days"), [kind.repair_days for kind in kinds]),
        Column("repair_cost", tr("Cost"), [kind.repair_cost for kind in kinds]),
    )
    has_failures = any(kind.failures_per_100k_km for kind in kinds)
    return listing if has_failures else listing.only("type", "policy", "vehicles")


def _workshops(project: Project) -> Listing:
    rows = project.workshops
    return Listing(
        Column("workshop", tr("Workshop"), [row.name for row in rows]),
        Column("levels", tr("Levels"), [", ".join(row.levels) for row in rows]),
        Column("from", trc("start of a period", "From"), [row.first or "–" for row in rows]),
        Column("to", trc("end of a period", "To"), [row.last or "–" for row in rows]),
        Column("bays", tr("Bays"), [row.bays for row in rows]),
        Column("queue", tr("Queue"), [_YES if row.queue else _NO for row in rows]),
    )


def _terms(project: Project) -> Listing:
    """Only the columns that some workshop uses."""
    sites, blank = project.sites, Terms()

    def column(key: str, label: str) -> Column:
        values = (getattr(site.terms, key) for site in sites)
        return Column(key, label, [None if own == getattr(blank, key) else own for own in values])

    weekdays = [
        weekdays_text(s.calendar.usual) if s.calendar.usual != EVERY_DAY else None for s in sites
    ]
    closed = [_closed_days(project, site) or None for site in sites]
    listing = Listing(
        Column("workshop", tr("Workshop"), [site.name for site in sites]),
        Column("working_days", tr("Working days"), weekdays),
        Column("closed", tr("Closed days a year"), closed),
        column("price_percent", tr("Price (%)")),
        column("duration_percent", tr("Duration (%)")),
        column("transfer_days", tr("Transfer days")),
        column("transfer_cost", with_unit(tr("Transfer"), project.currency)),
        column("after_days", tr("After waiting (days)")),
        column("turnaround_days", tr("Turnaround days")),
    )
    return listing.trimmed() if sites else listing.only("workshop")


def _closed_days(project: Project, site: Site) -> int:
    """In the mean, of the days on which it would else work."""
    span, calendar = (project.start.first_day, project.end), site.calendar
    days = WorkCalendar(calendar.usual, calendar.dated).count(*span) - calendar.count(*span)
    return ceil(days * 12 / project.months)


def _policies(project: Project) -> Listing:
    def column(key: str, label: str, shown: Callable[[Any], Any] = lambda value: value) -> Column:
        return Column(key, label, [getattr(row, key) or None for row in project.policies], shown)

    def task(level: Level) -> str:
        return (
            tr("yes, in {levels}", levels=", ".join(level.covered_by)) if level.covered_by else _YES
        )

    tasks = [task(level) if level.separate else None for level in project.policies]
    return Listing(
        column("policy", tr("Policy")),
        column("name", tr("Level")),
        column("time_limit", tr("Time limit"), lambda limit: limit.label),
        column("km_limit", tr("km limit"), round),
        column("early_km", tr("Early km"), round),
        column("hours_limit", tr("Hours limit"), round),
        column("duration_days", tr("Days"), lambda days: format_number(days, 3)),
        column("cost", with_unit(tr("Cost"), project.currency)),
        column("advance_days", tr("Advance days")),
        Column("separate", trc("a task", "Separate"), tasks),
        column("merge_days", tr("Merge days")),
        column("tolerance_percent", tr("Tolerance (%)")),
        column("overrun_percent", tr("Overrun (%)")),
    ).trimmed()
