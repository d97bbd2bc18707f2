"""One month's changes of job, who goes in when, and the spares."""

from collections.abc import Iterator

from railplanner.analysis.past.since_agreed import SinceAgreed
from railplanner.analysis.plan_tables import named, next_month
from railplanner.files.handouts.marked import Page, Row, section, visit_row
from railplanner.files.report import style
from railplanner.model import Month
from railplanner.model.rows import grouped_by
from railplanner.text import month_in_words, tr, trc

_MOST_ROWS, _LEAST_FOR_SPARES, _HEADINGS = 34, 8, 4


def for_dispatcher(since: SinceAgreed, month: Month) -> Page:
    vehicle, jobs, spares = tr("Vehicle"), [*_changes(since, month)], [*_spares(since, month)]
    room = _MOST_ROWS - _HEADINGS
    for_jobs = room - min(len(spares), _LEAST_FOR_SPARES)
    left = section(
        tr("Changes of job"),
        (vehicle, trc("a job", "Gives up"), trc("a job", "Takes")),
        jobs,
        for_jobs,
        tr("Every vehicle keeps its job in {month}.", month=month),
    )
    left += section(
        tr("Spares"),
        (
            vehicle,
            tr("Stands in on"),
            trc("start of a period", "From"),
            trc("end of a period", "To"),
        ),
        spares,
        room - min(len(jobs), for_jobs),
        tr("No vehicle is spare."),
    )
    right = section(
        tr("Who goes in when"),
        (vehicle, tr("Level"), tr("In on"), tr("Back on"), tr("Workshop")),
        [*_visits(since, month)],
        _MOST_ROWS,
        tr("No vehicle is in for a day or more."),
    )
    title = tr("For the dispatcher: {month}", month=month_in_words(month.first_day))
    return title, [style.side_by_side(left, right)]


def _changes(since: SinceAgreed, month: Month) -> Iterator[Row]:
    """Also of a vehicle that keeps its job, but was to take another."""
    outcome, agreed, spare = since.outcome, since.jobs_in(month), tr("(spare)")
    plan, today, offset = outcome.plan, outcome.project.jobs_today, month - outcome.project.start
    none = spare if offset or not next_month(outcome) else tr("(not known)")
    for row, name in enumerate(plan.vehicles):
        old = plan.job(row, offset - 1) if offset else today[row] if today else None
        was = agreed.get(name, new := plan.job(row, offset))
        if old != new or was != new:
            change = tr("was to have {job}", job=was or spare) if was != new else ""
            jobs = (old or none, new or spare) if old != new else ("–", new or spare)
            yield Row((name, *jobs), change, was != new)


def _spares(since: SinceAgreed, month: Month) -> Iterator[Row]:
    outcome, agreed, project = since.outcome, since.jobs_in(month), since.outcome.project
    offset, first, last = month - project.start, month.first_day, month.last_day
    own = (each for each in outcome.stand_ins if each.first <= last and first <= each.last)
    stand_ins = grouped_by(own, lambda each: each.vehicle)
    for row, vehicle in enumerate(project.vehicles):
        is_there = offset in project.span(vehicle) and not outcome.stored[row, offset]
        if is_there and not outcome.plan.job(row, offset):
            was = agreed.get(name := vehicle.name)
            turns: list[tuple[object, ...]] = [
                (s.job, s.first, s.last) for s in stand_ins.get(name, ())
            ]
            head, *rest = turns or [("–", "", "")]
            yield Row((name, *head), tr("was to have {job}", job=was) if was else "", bool(was))
            yield from (Row((name, *turn), is_minor=True) for turn in rest)


def _visits(since: SinceAgreed, month: Month) -> Iterator[Row]:
    """Those that take a day or more, or are heavy."""
    outcome, listed = since.outcome, set()
    offset, visits = month - outcome.project.start, outcome.visits
    first, end = outcome.month_starts[offset : offset + 2]
    visits = visits[(first <= visits["start"]) & (visits["start"] < end)]
    visits = visits[visits["start"].argsort(kind="stable")]
    sites = [*(site.name for site in outcome.project.sites), ""]
    for visit, is_heavy in zip(visits, outcome.is_heavy(visits), strict=True):
        if is_heavy or visit["back"] > visit["start"]:
            listed.add(news := since.by_start.get(names := named(outcome, visit)))
            cells = *names, outcome.date_of(visit["back"]), sites[visit["workshop"]]
            yield visit_row(cells, news, is_heavy)
    for news in (each for each in since.visits if each not in listed):
        if (was := news.was) and max(Month.of(was.start), outcome.project.start) == month:
            yield Row((was.vehicle, was.level, was.start, "", ""), news.from_now, True)
