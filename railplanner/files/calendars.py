"""A plan's heavy visits as an iCalendar file."""

import uuid
from collections import Counter
from datetime import UTC, datetime, timedelta
from pathlib import Path

import numpy as np

from railplanner import __version__
from railplanner.analysis.forecasts import ASSUMED_NOTE, assumed_visits, starred
from railplanner.analysis.wording import Wording
from railplanner.files.atomic import write_file
from railplanner.simulation import Outcome, Trigger
from railplanner.text import sentences, tr, trc

_TRIGGERS = {
    Trigger.TIME: tr("Due by time."),
    Trigger.KM: tr("Due by km."),
    Trigger.HOURS: tr("Due by hours."),
    Trigger.BOOKED: trc("visit", "Booked."),
    Trigger.UNDER_WAY: tr("Under way at the start."),
    Trigger.MERGED: tr("Merged with another visit."),
}


def export_calendar(outcome: Outcome, path: str | Path) -> None:
    """Write an .ics file at `path`, with an all-day event for each heavy visit of `outcome`. A
    vehicle's nth visit of a level keeps its identity from one export to the next, so that a
    calendar moves it and does not add it again."""
    import icalendar  # slow to import, and most commands never need it

    project, words, seen = outcome.project, Wording.of(outcome.project), Counter[tuple[str, str]]()
    product = f"-//RailPlanner//RailPlanner {__version__}//EN"  # not translated
    calendar = icalendar.Calendar(prodid=product, version="2.0")
    calendar.add("x-wr-calname", tr("{fleet}: heavy visits", fleet=project.name or tr("Fleet")))
    heavy, now = np.flatnonzero(outcome.is_heavy(outcome.visits)), datetime.now(UTC)
    for visit, is_assumed in zip(
        outcome.visits[heavy], assumed_visits(outcome)[heavy], strict=True
    ):
        vehicle, level = project.vehicle_names[visit["vehicle"]], outcome.level_of(visit)
        seen[vehicle, level.name] += 1
        identity = repr(
            (project.name, str(project.start), vehicle, level.name, seen[vehicle, level.name])
        )
        start = outcome.date_of(visit["start"])
        cost = tr("Cost: {amount}.", amount=words.money(level.price)) if level.price else ""
        facts = sentences(_TRIGGERS[visit["trigger"]], cost, ASSUMED_NOTE if is_assumed else "")
        event = icalendar.Event()
        event.add("uid", str(uuid.uuid5(uuid.NAMESPACE_OID, identity)))
        event.add("dtstamp", now)
        event.add("summary", f"{vehicle}: {starred(level.name, is_assumed)}")
        event.add("dtstart", start)
        event.add("dtend", max(outcome.date_of(visit["back"]), start + timedelta(1)))
        event.add("description", facts)
        event.add("transp", "TRANSPARENT")
        calendar.add_component(event)
    write_file(Path(path), calendar.to_ical())
