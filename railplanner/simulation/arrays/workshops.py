"""A project's workshops as the arrays that kernels read: their bays and their working days."""

from datetime import date, timedelta

import numpy as np

from railplanner.model import Project
from railplanner.model.limits import MAX_DAYS
from railplanner.model.units import MINUTES_PER_DAY, cents
from railplanner.model.workshops.calendar import days_in
from railplanner.model.workshops.modes import Mode
from railplanner.model.workshops.sites import Site
from railplanner.simulation.arrays.records import EVERY_DAY, NO_SITE, Record, Records


class Workshops:
    """For the days up to `end`. `working_days` has two parts for each workshop with a calendar.
    The second lists its working days, and the first gives for each day the place of the next."""

    def __init__(self, project: Project, end: date) -> None:
        self._project, self._start, self._end = project, project.start.first_day, end
        self._places = {site: place for place, site in enumerate(project.sites)}
        self._calendars: dict[Site, int] = {}
        parts = [np.zeros(1, np.int64)]  # so that none begins at EVERY_DAY
        for site in (site for site in project.sites if not site.calendar.is_every_day):
            self._calendars[site] = sum(map(len, parts))
            parts += self._working_days(site, self._calendars[site])
        self.working_days = np.concatenate(parts).astype(np.int32)
        own = [site.bays(self._start, end) for site in project.sites]
        self.bays = np.array(own, np.int32).reshape(-1, (end - self._start).days)

    def _working_days(self, site: Site, first: int) -> list[Records]:
        """An overrun may go past the days that are listed, and then ends on the last."""
        stop = self._end + timedelta(2 * MAX_DAYS - site.terms.transfer_days)
        works = site.calendar.working(self._start, stop)
        places = first + len(works) + works.cumsum() - works
        return [places, np.flatnonzero(works), np.full(2 * MAX_DAYS, len(works) - 1)]

    def taken(self) -> Records:
        """[site, day]: the bays that the project lists as taken."""
        taken = np.zeros(self.bays.shape, np.int32)
        places = {name: place for site, place in self._places.items() for name in site.members}
        for row in self._project.taken_bays:
            taken[places[row.workshop], days_in((None, row.last), self._start)] += 1
        return taken

    def fill_mode(self, record: Record, mode: Mode) -> None:
        site, terms = mode.site, mode.terms
        record["price"], record["transfer_price"] = mode.price, cents(terms.transfer_cost)
        record["days"], record["remainder"] = divmod(mode.minutes, MINUTES_PER_DAY)
        record["site"] = self._places[site] if site else NO_SITE
        record["overrun"] = mode.level.overrun_percent / 100
        record["usual_days"] = record["most_days"] = mode.days + 2 * terms.transfer_days
        if not site:
            return
        record["transfer"], record["turnaround"] = terms.transfer_days, terms.turnaround_days
        record["after_days"], record["calendar"] = terms.after_days, EVERY_DAY
        record["takes_bay"], record["queues"] = mode.takes_bay, mode.takes_bay and site.queues
        if not mode.calendar.is_every_day:
            away = mode.days_inside(self._start, self._end) + 2 * terms.transfer_days
            record["calendar"] = self._calendars[site]
            record["usual_days"], record["most_days"] = round(away.mean()), away.max()
