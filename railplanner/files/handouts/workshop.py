"""A workshop's next twelve months, by bay."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any

from railplanner.analysis.bay_plans import BayPlan
from railplanner.analysis.past.since_agreed import SinceAgreed, VisitNews
from railplanner.files.handouts.marked import Page, Row, fitting, marked_table, visit_row
from railplanner.files.report import style
from railplanner.files.report.bay_chart import bay_chart, bay_chart_height
from railplanner.model import Project
from railplanner.model.record import AgreedVisit
from railplanner.model.workshops.modes import mode_at
from railplanner.text import tr, trc

_MONTHS, _MOST_ROWS, _MOST_CHART_HEIGHT = 12, 36, 150


def for_workshop(since: SinceAgreed, plan: BayPlan) -> Page:
    outcome, project = since.outcome, since.outcome.project
    months = min(_MONTHS, project.months)
    end, rows, marked, listed = (project.start + months).first_day, [], set(), set()
    is_heavy = dict(
        zip(plan.own_visits, outcome.is_heavy(plan.events[plan.own_visits]), strict=True)
    )
    for place in (n for n in plan.own_visits if plan.stays[n].first < end):
        stay, start = plan.stays[place], outcome.date_of(plan.events[place]["start"])
        news = since.by_start.get((stay.vehicle or "", stay.level or "", start))
        cells = stay.bay, stay.vehicle, stay.level, stay.first, stay.inside_until
        rows.append(visit_row(cells, news, is_heavy[place], stay.first - start))
        marked |= {place} if rows[-1].is_marked else set()
        listed.add(news)
    rows += _gone(since, plan.workshop, end, listed)
    shown, note = fitting(rows, _MOST_ROWS)
    shown.sort(key=lambda row: row.cells[0] if isinstance(row.cells[0], int) else plan.bays + 1)
    bay = trc("of a pool", "Unit") if plan.is_pool else tr("Bay")
    headers = (
        bay,
        tr("Vehicle"),
        tr("Level"),
        trc("start of a period", "From"),
        trc("end of a period", "To"),
    )
    title = tr(
        "{title}, {first} to {last}",
        title=plan.title,
        first=project.start,
        last=project.start + (months - 1),
    )
    body = _in_columns(headers, shown) if rows else style.text(tr("No visit takes a bay here."))
    height = min(2 * bay_chart_height(plan), _MOST_CHART_HEIGHT)
    return title, [bay_chart(outcome, plan, months, marked, height), body, *note]


def _in_columns(headers: Sequence[str], rows: list[Row]) -> Any:
    if len(rows) <= _MOST_ROWS // 2:
        return marked_table(headers, rows, style.WIDTH)
    middle = (len(rows) + 1) // 2
    left, right = (marked_table(headers, own, style.HALF) for own in (rows[:middle], rows[middle:]))
    return style.side_by_side([left], [right])


def _gone(
    since: SinceAgreed, workshop: str, end: date, listed: set[VisitNews | None]
) -> Iterator[Row]:
    """Visits that it was to have in these months, and now has not."""
    for news in (each for each in since.visits if each not in listed):
        was = news.was
        if was and was.start < end and _site_of(since.outcome.project, was) == workshop:
            yield Row(("–", was.vehicle, was.level, was.start, ""), news.from_now, True)


def _site_of(project: Project, visit: AgreedVisit) -> str | None:
    """None also if the vehicle or the level has gone."""
    vehicles = (each for each in project.vehicles if each.name == visit.vehicle)
    for level in (k for each in vehicles for k in project.levels_of(each) if k.name == visit.level):
        site = mode_at(project.modes_of(level), visit.workshop or None).site
        return site.name if site else None
    return None
