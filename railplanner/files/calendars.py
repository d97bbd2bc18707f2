"""A plan's heavy visits as an iCalendar file."""

import uuid
from collections import Counter
from datetime import UTC, datetime, timedelta
from pathlib import Path

from railplanner import __version__
from railplanner.analysis.forecasts import ASSUMED_NOTE, assumed_visits, starred
from railplanner.analysis.plan_tables import named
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
    is_heavy, now = outcome.is_heavy(outcome.visits), datetime.now(UTC)
    visits, assumed = outcome.visits[is_heavy], assumed_visits(outcome)[is_heavy]
    for visit, is_assumed in zip(visits, assumed, strict=True):
        vehicle, level, start = named(outcome, visit)
        seen[vehicle, level] += 1
        identity = repr((project.name, str(project.start), vehicle, level, seen[vehicle, level]))
        price = outcome.level_of(visit).price
        cost = tr("Cost: {amount}.", amount=words.money(price)) if price else ""
        facts = sentences(_TRIGGERS[visit["trigger"]], cost, ASSUMED_NOTE if is_assumed else "")
        event = icalendar.Event()
        event.add("uid", str(uuid.uuid5(uuid.NAMESPACE_OID, identity)))
        event.add("dtstamp", now)
        event.add("summary", f"{vehicle}: {starred(level, is_assumed)}")
        event.add("dtstart", start)
        event.add("dtend", max(outcome.date_of(visit["back"]), start + timedelta(1)))
        event.add("description", facts)
        event.add("transp", "TRANSPARENT")
        calendar.add_component(event)
    write_file(Path(path), calendar.to_ical())
