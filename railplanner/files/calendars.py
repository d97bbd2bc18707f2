"""A plan's heavy visits as an iCalendar file, which a calendar can take again and again."""

from contextlib import suppress
from datetime import UTC, date, datetime, timedelta
from pathlib import Path
from typing import Any

from railplanner import __version__
from railplanner.analysis.forecasts import ASSUMED_NOTE, assumed_visits, starred
from railplanner.analysis.plan_tables import named
from railplanner.analysis.wording import Wording
from railplanner.files.atomic import read_bytes, write_file
from railplanner.history.agreement import with_slots
from railplanner.model import InputError
from railplanner.model.record import Slot, SlotState
from railplanner.simulation import Outcome, Trigger
from railplanner.simulation.agreed import Slots
from railplanner.text import sentences, tr, trc

_TRIGGERS = {
    Trigger.TIME: tr("Due by time."),
    Trigger.KM: tr("Due by km."),
    Trigger.HOURS: tr("Due by hours."),
    Trigger.BOOKED: trc("visit", "Booked."),
    Trigger.UNDER_WAY: tr("Under way at the start."),
    Trigger.MERGED: tr("Merged with another visit."),
}
_PRODUCT = "-//RailPlanner//RailPlanner "  # not translated
_CANCELLED = "CANCELLED"
_TOLD_FOR = timedelta(366)  # after its date, a dropped visit is no longer worth a line
_MOST_BYTES = 64 * 2**20


def export_calendar(outcome: Outcome, path: str | Path) -> None:
    """Write an .ics file at `path`, with an all-day event for each heavy visit of `outcome`.

    A visit keeps its UID for life. One that has moved, since the agreed plan or since the file that
    this replaces, has a higher SEQUENCE, and one that has been dropped is cancelled.
    """
    import icalendar  # slow to import, and most commands never need it

    project, words = outcome.project, Wording.of(outcome.project)
    title = tr("{fleet}: heavy visits", fleet=project.name or tr("Fleet"))
    calendar = icalendar.Calendar(prodid=f"{_PRODUCT}{__version__}//EN", version="2.0")
    calendar.add("x-wr-calname", title)
    slots, visits = with_slots(project, Slots(project).visits_of(outcome.plan))
    assumed = {named(outcome, visit) for visit in outcome.visits[assumed_visits(outcome)]}
    events = []
    for visit in visits:
        is_assumed = visit[:3] in assumed
        cost = tr("Cost: {amount}.", amount=words.money(visit.cost)) if visit.cost else ""
        event = _event(slots[visit.slot], is_assumed)
        event.add(
            "description",
            sentences(_TRIGGERS[visit.trigger], cost, ASSUMED_NOTE if is_assumed else ""),
        )
        if visit.workshop:
            event.add("location", visit.workshop)
        events.append(event)
    today = project.start.first_day
    events += (
        _event(slot, False)
        for slot in slots
        if slot.state == SlotState.DROPPED and slot.start >= today - _TOLD_FOR
    )
    begun = {slot.uid for slot in slots if slot.state == SlotState.BEGUN}
    earlier = {str(event["uid"]): event for event in _events_in(Path(path), title)}
    for event in events:
        if old := earlier.pop(str(event["uid"]), None):
            _follow(event, old)
    for uid, old in earlier.items():
        if uid not in begun and old.decoded("dtstart") >= today:
            events.append(event := old.copy())
            event["status"], event["dtstamp"] = _CANCELLED, icalendar.vDatetime(datetime.now(UTC))
            _follow(event, old)
    for component in events or [_time_zone()]:
        calendar.add_component(component)
    write_file(Path(path), calendar.to_ical())


def _event(slot: Slot, is_assumed: bool) -> Any:
    import icalendar

    event = icalendar.Event()
    event.add("uid", slot.uid)
    event.add("sequence", slot.sequence)
    event.add("dtstamp", datetime.now(UTC))
    event.add("summary", f"{slot.vehicle}: {starred(slot.level, is_assumed)}")
    event.add("dtstart", slot.start)
    event.add("dtend", max(slot.back, slot.start + timedelta(1)))
    event.add("transp", "TRANSPARENT")
    if slot.state == SlotState.DROPPED:
        event.add("status", _CANCELLED)
    return event


def _events_in(path: Path, title: str) -> list[Any]:
    """Those of an earlier export for this fleet. Any other file has none."""
    import icalendar

    with suppress(InputError, ValueError, KeyError, TypeError, AttributeError):
        old: Any = icalendar.Calendar.from_ical(read_bytes(path, _MOST_BYTES))
        if old["prodid"].startswith(_PRODUCT) and old["x-wr-calname"] == title:
            events = [event for event in old.walk("VEVENT") if "uid" in event]
            return [event for event in events if type(event.decoded("dtstart")) is date]
    return []


def _follow(event: Any, old: Any) -> None:
    """A calendar takes an event only if its SEQUENCE has not gone down."""

    def facts(each: Any) -> tuple[Any, ...]:
        return (
            each.decoded("dtstart"),
            each.decoded("dtend", None),
            *map(each.get, ("status", "location")),
        )

    least = int(old.get("sequence", 0)) + (facts(event) != facts(old))
    sequence = max(int(event.pop("sequence", 0)), least)
    event.add("sequence", sequence)


def _time_zone() -> Any:
    """A valid calendar holds at least one component, even if it has no event."""
    import icalendar

    zone, rule = icalendar.Timezone(), icalendar.TimezoneStandard()
    zone.add("tzid", "UTC")
    rule.add("dtstart", datetime(1970, 1, 1))
    for offset in ("tzoffsetfrom", "tzoffsetto"):
        rule.add(offset, timedelta(0))
    zone.add_component(rule)
    return zone
