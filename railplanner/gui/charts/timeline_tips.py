"""What the timeline says of the place under the pointer."""

from collections.abc import Collection, Iterator
from typing import Any

import numpy as np

from railplanner.analysis.explain.causes import yields
from railplanner.analysis.forecasts import ASSUMED_NOTE, assumed_visits
from railplanner.analysis.wording import Wording, in_days
from railplanner.gui.charts.lanes import Lane, View
from railplanner.model import Month
from railplanner.simulation import Outcome, Trigger
from railplanner.simulation.results.outcome import Span
from railplanner.text import format_percent, tr, trn


def job_in_words(outcome: Outcome, vehicle: int, month: int) -> str:
    project = outcome.project
    if job := outcome.plan.job(vehicle, month):
        return tr("{job}, {km} km a day", job=job, km=round(outcome.km_per_day[vehicle, month], 1))
    if outcome.stored[vehicle, month]:
        return tr("stored")
    return (
        tr("spare") if month in project.span(project.vehicles[vehicle]) else tr("not in the fleet")
    )


def describe(lane: Lane, vehicle: int, day: float, reach: float, unseen: Collection[str]) -> str:
    """The job, and whatever else lies within `reach` days: of visits, the heaviest."""
    outcome, view = lane.outcome, View(np.array([vehicle]), 0, day - reach, day + reach)
    month = Month.of(outcome.date_of(int(day)))
    job = job_in_words(outcome, vehicle, month - outcome.project.start)
    lines = [f"{outcome.project.vehicle_names[vehicle]}, {month}: {job}"]

    def when(event: Any) -> dict[str, Any]:
        start, end = event["start"], event["end"]
        return {"date": outcome.date_of(start), "days": in_days(end - start)}

    for event in lane.events_in(Span.WAIT, view)[:1]:
        level = outcome.level_of(event).name
        lines.append(tr("Waits for {level} from {date} ({days})", level=level, **when(event)))
    for event in lane.events_in(Span.MONEY_WAIT, view)[:1]:
        lines.append(tr("The cap has no money for it from {date} ({days})", **when(event)))
    for event in lane.events_in(Span.STAND_IN, view)[:1]:
        job = outcome.plan.jobs[event["job"]]
        lines.append(tr("Stands in on {job} from {date} ({days})", job=job, **when(event)))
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
    start, back = outcome.date_of(visit["start"]), outcome.date_of(visit["back"])
    days = in_days(visit["days"])
    yield f"{level.name}, {trigger.label}"
    yield tr("In on {start}, back on {back} ({days})", start=start, back=back, days=days)
    mode = outcome.project.modes_of(level)[visit["choice"]]
    if mode.site and mode.terms.transfer_days:
        way = in_days(mode.terms.transfer_days)
        yield tr("At {workshop}, {days} away", workshop=mode.site.name, days=way)
    elif mode.site:
        yield tr("At {workshop}", workshop=mode.site.name)
    if trigger is not Trigger.UNDER_WAY:
        yield tr("{share} of its interval used", share=format_percent(float(yields(visit))))
        if level.km_limit is not None:
            km, limit = round(abs(level.km_limit - visit["km"])), round(level.km_limit)
            if visit["km"] <= level.km_limit:
                yield tr("Left unused: {km} of {limit} km", km=km, limit=limit)
            else:
                yield tr("Past its limit: {km} of {limit} km", km=km, limit=limit)
    if visit["waited"]:
        yield trn("Waited {count} day for it", "Waited {count} days for it", visit["waited"])
    if words.has_prices:
        yield tr("Cost: {amount}", amount=words.money(visit["cost"]))
    assumed = outcome.visits[assumed_visits(outcome, [int(visit["vehicle"])])]
    if ((assumed["start"] == visit["start"]) & (assumed["level"] == visit["level"])).any():
        yield ASSUMED_NOTE
