"""What the timeline says of the place under the pointer."""

from collections.abc import Collection, Iterator
from typing import Any

import numpy as np

from railplanner.analysis.explain.causes import yields
from railplanner.analysis.forecasts import ASSUMED_NOTE, assumed_visits
from railplanner.analysis.wording import Wording
from railplanner.gui.charts.lanes import Lane, View
from railplanner.gui.widgets import formats
from railplanner.model import Month
from railplanner.simulation import Outcome, Trigger
from railplanner.simulation.arrays.records import STAND_IN, WAIT
from railplanner.text import format_number, format_percent


def job_in_words(outcome: Outcome, vehicle: int, month: int) -> str:
    project = outcome.project
    if job := outcome.plan.job(vehicle, month):
        return f"{job}, {formats.shown(outcome.km_per_day[vehicle, month], 1)} km a day"
    if outcome.stored[vehicle, month]:
        return "stored"
    return "spare" if month in project.span(project.vehicles[vehicle]) else "not in the fleet"


def describe(lane: Lane, vehicle: int, day: float, reach: float, unseen: Collection[str]) -> str:
    """The job, and whatever else lies within `reach` days: of visits, the heaviest."""
    outcome, view = lane.outcome, View(np.array([vehicle]), 0, day - reach, day + reach)
    month, words = Month.of(outcome.date_of(int(day))), Wording.of(outcome.project)
    job = job_in_words(outcome, vehicle, month - outcome.project.start)
    lines = [f"{outcome.project.vehicle_names[vehicle]}, {month}: {job}"]
    for kind in (WAIT, STAND_IN):
        for event in lane.events_in(kind, view)[:1]:
            what = (
                f"Waits for {outcome.level_of(event).name}"
                if kind == WAIT
                else f"Stands in on {outcome.plan.jobs[event['job']]}"
            )
            since = formats.shown(outcome.date_of(event["start"]))
            lines.append(f"{what} from {since} ({words.days(int(event['end'] - event['start']))})")
    near = [
        visit
        for visit in lane.visits_in(view)[0]
        if visit["start"] + visit["days"] >= view.first
        and outcome.level_of(visit).name not in unseen
    ]
    if near:
        lines += _about(outcome, max(near, key=lambda visit: visit["level"]))
    return "\n".join(lines)


def _about(outcome: Outcome, visit: Any) -> Iterator[str]:
    level, trigger = outcome.level_of(visit), Trigger(visit["trigger"])
    words = Wording.of(outcome.project)
    start, back = (formats.shown(outcome.date_of(visit[end])) for end in ("start", "back"))
    yield f"{level.name}, {trigger.label}"
    yield f"In on {start}, back on {back} ({words.days(visit['days'])})"
    if trigger is not Trigger.UNDER_WAY:
        yield f"Yield: {format_percent(float(yields(visit)))} of its interval"
        if level.km_limit is not None:
            unused = level.km_limit - visit["km"]
            amounts = f"{format_number(abs(unused))} of {format_number(level.km_limit)} km"
            yield f"{'Left unused' if unused >= 0 else 'Past its limit'}: {amounts}"
    if visit["waited"]:
        yield f"Waited {words.days(visit['waited'])} for it"
    if words.has_prices:
        yield f"Cost: {words.money(visit['cost'])}"
    assumed = outcome.visits[assumed_visits(outcome, [int(visit["vehicle"])])]
    if ((assumed["start"] == visit["start"]) & (assumed["level"] == visit["level"])).any():
        yield ASSUMED_NOTE
