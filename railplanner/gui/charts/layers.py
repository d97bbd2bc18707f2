"""What a timeline shows behind a plan: the past, the agreed plan, and the likely spans of dates."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from datetime import date, timedelta
from typing import Any, NamedTuple

import numpy as np

from railplanner.analysis.revision.change_list import job_changes
from railplanner.analysis.risk.heavy_visits import VisitRange
from railplanner.gui.charts.lanes import Boxes, View
from railplanner.model import Plan, Project
from railplanner.model.done_visits import Levels, done_visits
from railplanner.model.record import SlotState, Source
from railplanner.model.rows import places_of
from railplanner.text import tr

_MOST_PAST = timedelta(10 * 365)


class Stay(NamedTuple):
    vehicle: str
    level: str  # or, for a job, empty
    first: date
    stop: date
    text: str = ""


class Layer:
    """`days` holds each stay's first day and its end, counted from the project's start."""

    def __init__(self, project: Project, stays: Iterable[Stay]) -> None:
        rows, levels = places_of(project.vehicle_names), places_of(project.level_names)
        self.stays = [s for s in stays if s.vehicle in rows and (s.level in levels or not s.level)]
        self.vehicles = np.array([rows[each.vehicle] for each in self.stays], np.intp)
        self.levels = np.array([levels.get(each.level, -1) for each in self.stays], np.intp)
        days = [(each.first.toordinal(), each.stop.toordinal()) for each in self.stays]
        self.days = np.reshape(days, (-1, 2)).T - project.start.first_day.toordinal()

    def __bool__(self) -> bool:
        return bool(self.stays)

    def _seen(self, view: View) -> Any:
        is_inside = (self.days[0] <= view.last) & (self.days[1] >= view.first)
        return is_inside & np.isin(self.vehicles, view.vehicles)

    def boxes(
        self, view: View, levels: Collection[int], least_days: float, top: float, height: float
    ) -> Boxes:
        chosen = self._seen(view) & np.isin(self.levels, list(levels))
        first, stop = self.days[:, chosen]
        rows = view.rows_of(self.vehicles[chosen]) + top
        return np.stack(
            [first, np.maximum(stop - first, least_days), rows, np.full(len(rows), height)]
        )

    def near(self, vehicle: int, day: float, reach: float) -> list[Stay]:
        view = View(np.array([vehicle]), 0, day - reach, day + reach)
        return [self.stays[place] for place in np.flatnonzero(self._seen(view))]


class Layers(NamedTuple):
    past: Layer
    agreed: Layer
    spans: Layer

    @property
    def first_day(self) -> int:
        return int(self.past.days[0].min(initial=0))

    def describe(self, vehicle: int, day: float, reach: float) -> Iterator[str]:
        for stay in self.past.near(vehicle, day, reach)[-2:]:
            yield tr(
                "{level} from {start}, back on {back}",
                level=stay.level,
                start=stay.first,
                back=stay.stop,
            )
        for stay in self.agreed.near(vehicle, day, reach):
            yield stay.text or tr("Agreed: {level} on {day}", level=stay.level, day=stay.first)
        for stay in self.spans.near(vehicle, day, reach):
            yield tr(
                "{level} likely starts {first} to {last}",
                level=stay.level,
                first=stay.first,
                last=stay.stop,
            )


def past_of(project: Project) -> Layer:
    """From the log, and what the closed months took as done."""
    levels, today = Levels(project), project.start.first_day
    stays = [Stay(s.vehicle, s.level, levels.start_of(s), s.day) for s in project.services]
    stays += (Stay(*v[:4]) for v in done_visits(project) if v.source != Source.LOG)
    past = (
        s._replace(stop=min(s.stop, today)) for s in stays if today - _MOST_PAST <= s.first < today
    )
    return Layer(project, past)


def agreed_behind(project: Project, plan: Plan) -> Layer:
    """The agreed visits that have yet to begin, and the agreed jobs that `plan` changes."""
    if not project.agreed:
        return Layer(project, ())
    visits = (v for v in project.agreed.visits if project.slots[v.slot].state != SlotState.BEGUN)
    jobs = (
        Stay(
            job.vehicle,
            "",
            job.first.first_day,
            (job.last + 1).first_day,
            tr("Agreed: {job}", job=job.was) if job.was else tr("Agreed: spare"),
        )
        for job in job_changes(project.agreed.plan, plan)
    )
    return Layer(project, (*(Stay(*visit[1:5]) for visit in visits), *jobs))


def spans_of(project: Project, spans: Sequence[VisitRange]) -> Layer:
    return Layer(
        project, (Stay(s.vehicle, s.level, s.early, s.late) for s in spans if s.early and s.late)
    )
