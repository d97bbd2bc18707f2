"""A workshop's bay plan: who stands in which bay on which days, and who waits."""

import heapq
from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from railplanner.analysis.listing import Column, Listing
from railplanner.analysis.wording import in_days
from railplanner.model import Project
from railplanner.model.edits.what_if import require_known
from railplanner.model.workshops.sites import Site, is_pool
from railplanner.simulation import Outcome, Wait
from railplanner.simulation.arrays.records import EVENT, NOBODY, Records
from railplanner.simulation.results.outcome import Span
from railplanner.text import format_percent, sentences, tr, trc, trn

# not translated
BAY_KEYS = ("workshop", "bay", "vehicle", "level", "from", "inside_until", "to")
_QUEUE = "queue"  # not translated
NO_VEHICLE = NOBODY  # in the event of a bay that was taken at the start


@dataclass(frozen=True, slots=True)
class BayStay:
    """A bay, numbered from 1, is taken from the day `first` to `last`. The vehicle is in it up to
    `inside_until`, and the rest is the turnaround. A bay that was taken at the start has none."""

    bay: int
    vehicle: str | None
    level: str | None
    first: date
    inside_until: date | None
    last: date


class BayPlan:
    """One workshop's `stays`, by date, and its `queue`. For each day of the horizon, `free` counts
    the free bays, which in an exchange pool are the units on the shelf."""

    def __init__(self, outcome: Outcome, place: int) -> None:
        project = outcome.project
        self._outcome, self._site, self._load = (
            outcome,
            project.sites[place],
            outcome.workshops[place],
        )
        self.workshop, self.is_pool = self._site.name, is_pool(project, self._site)
        self.free = (self._load.bays - self._load.load).clip(min=0)
        own = outcome.stays[(outcome.stays["site"] == place)]
        events = np.concatenate([_taken(project, self._site), own[own["bay_from"] < outcome.days]])
        waits = outcome.waits_by_cause
        is_own = (waits["kind"] == Span.WAIT) & (outcome.mode_of(waits)["site"] == place)
        self._queued = np.flatnonzero(is_own)
        # For charts: each EVENT, with its row from 0.
        self.events, self.waits = events[events["bay_from"].argsort(kind="stable")], waits[is_own]
        self.event_rows = _rows_for(self.events["bay_from"], self.events["bay_until"])
        self.wait_rows = _rows_for(self.waits["start"], self.waits["end"])
        self.bays = int(max(self._load.bays.max(), self.event_rows.max(initial=-1) + 1))

    @cached_property
    def stays(self) -> tuple[BayStay, ...]:
        return tuple(map(self.stay, range(len(self.events))))

    @property
    def own_visits(self) -> list[int]:
        """The places of the stays that have a vehicle."""
        return [*map(int, np.flatnonzero(self.events["vehicle"] != NOBODY))]

    @cached_property
    def queue(self) -> tuple[Wait, ...]:
        """A vehicle that could go to several workshops waits at the first."""
        return tuple(self._outcome.waits[place] for place in self._queued)

    def stay(self, place: int) -> BayStay:
        outcome, event, bay = self._outcome, self.events[place], int(self.event_rows[place]) + 1
        first, last = outcome.date_of(event["bay_from"]), outcome.date_of(event["bay_until"] - 1)
        if event["vehicle"] == NOBODY:
            return BayStay(bay, None, None, first, None, last)
        inside = min(max(outcome.date_of(event["work_until"] - 1), first), last)
        names = outcome.plan.vehicles[event["vehicle"]], outcome.level_of(event).name
        return BayStay(bay, *names, first, inside, last)

    def describe(self, place: int) -> str:
        """One of the stays or, counting on from those, of the queue."""
        if place >= len(self.events):
            wait = self.queue[place - len(self.events)]
            told = {"vehicle": wait.vehicle, "level": wait.level, "first": wait.first}
            return tr("{vehicle} waits for {level} from {first} to {last}", last=wait.last, **told)
        stay, lines = self.stay(place), []
        if stay.vehicle:
            told = {"vehicle": stay.vehicle, "level": stay.level or "", "first": stay.first}
            lines.append(
                tr("{vehicle}: {level}, {first} to {last}", last=stay.inside_until, **told)
            )
        if stay.inside_until != stay.last:
            lines.append(tr("{what} up to {last}", what=self.turnaround, last=stay.last))
        return "\n".join(lines)

    @property
    def title(self) -> str:
        if self.is_pool:
            return tr("Exchange pool: {name}", name=self.workshop)
        return tr("Bay plan: {name}", name=self.workshop)

    @property
    def turnaround(self) -> str:
        """What a bay is called while it is taken without a vehicle."""
        return tr("Unit being overhauled") if self.is_pool else tr("Taken without a vehicle")

    def row_name(self, row: int) -> str:
        number = str(row + 1)
        return (
            tr("Unit {number}", number=number)
            if self.is_pool
            else tr("Bay {number}", number=number)
        )

    def missing(self) -> Records:
        """[row, first day, end]: when a row has no bay, since there are fewer for a time."""
        lacking = np.maximum(self._load.bays, self._load.load) <= np.arange(self.bays)[:, None]
        rows, days = np.nonzero(np.diff(lacking, prepend=False, append=False))
        return np.stack([rows[::2], days[::2], days[1::2]], axis=1)

    def days_off(self) -> Records:
        return days_off(self._outcome.project, self._site)

    def in_words(self) -> str:
        visits = int((self.events["vehicle"] != NOBODY).sum())
        share = format_percent(float(self._load.load.sum() / max(self._load.bays.sum(), 1)))
        use = trn(
            "{count} visit takes {share} of the bays' days.",
            "{count} visits take {share} of the bays' days.",
            visits,
            share=share,
        )
        if self.is_pool:
            use = sentences(
                trn("{count} exchange.", "{count} exchanges.", visits),
                tr(
                    "On the shelf at the start: {free} of {units}.",
                    free=int(self.free[0]),
                    units=int(self._load.bays[0]),
                ),
                tr("The shelf is empty on {days}.", days=in_days(int((self.free == 0).sum()))),
            )
        waited = int(self._load.waiting.sum())
        return sentences(
            use,
            tr("Vehicles wait for {days} in all.", days=in_days(waited))
            if waited
            else tr("No vehicle waits."),
        )

    def listing(self) -> Listing:
        """The stays and the waits, by date. A wait has no bay."""
        waits = ((None, w.vehicle, w.level, w.first, None, w.last) for w in self.queue)
        stays = ((s.bay, s.vehicle, s.level, s.first, s.inside_until, s.last) for s in self.stays)
        rows = sorted((*stays, *waits), key=lambda row: row[3])
        bay, vehicle, level, first, inside, last = ([row[n] for row in rows] for n in range(6))
        return Listing(
            Column("workshop", tr("Workshop"), [self.workshop] * len(rows)),
            Column(
                "bay",
                trc("of a pool", "Unit") if self.is_pool else tr("Bay"),
                [_QUEUE if each is None else each for each in bay],
                lambda own: tr("waits") if own == _QUEUE else str(own),
            ),
            Column("vehicle", tr("Vehicle"), vehicle),
            Column("level", tr("Level"), level),
            Column("from", trc("start of a period", "From"), first),
            Column("inside_until", tr("Vehicle leaves after"), inside),
            Column("to", trc("end of a period", "To"), last),
        )

    def shown_listing(self) -> Listing:
        listing = self.listing().without("workshop")
        return listing if self._site.terms.turnaround_days else listing.without("inside_until")


def bay_plans(outcome: Outcome, workshop: str | None = None) -> tuple[BayPlan, ...]:
    """The bay plan of each workshop in `outcome`, or only of that `workshop`. Those that share
    their bays have one."""
    sites = outcome.project.sites
    if workshop is not None and workshop not in (site.name for site in sites):
        require_known("workshop", workshop, outcome.project.names_of("workshop"))
    return tuple(
        BayPlan(outcome, place)
        for place, site in enumerate(sites)
        if workshop in (None, site.name, *site.members)
    )


def days_off(project: Project, site: Site) -> Records:
    """[stretch, first day and end]: when it does not work, within the horizon."""
    works = site.calendar.working(project.start.first_day, project.end)
    return np.flatnonzero(np.diff(works, prepend=True, append=True)).reshape(-1, 2)


def _taken(project: Project, site: Site) -> Records:
    rows = (row for row in project.taken_bays if row.workshop in site.members)
    ends = [end for row in rows if (end := (row.last - project.start.first_day).days + 1) > 0]
    events = np.zeros(len(ends), EVENT)
    events["vehicle"], events["bay_until"] = NOBODY, ends
    return events


def _rows_for(firsts: Records, ends: Records) -> NDArray[np.intp]:
    """Each span, in the order of their first days, gets the lowest row that is free."""
    free: list[int] = []
    busy: list[tuple[int, int]] = []
    rows = []
    for first, end in zip(firsts.tolist(), ends.tolist(), strict=True):
        while busy and busy[0][0] <= first:
            heapq.heappush(free, heapq.heappop(busy)[1])
        rows.append(heapq.heappop(free) if free else len(busy))
        heapq.heappush(busy, (end, rows[-1]))
    return np.array(rows, np.intp)
