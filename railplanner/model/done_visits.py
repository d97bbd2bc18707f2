"""The visits of the closed months, in line with the log: a late row or invoice counts at once."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date
from typing import TYPE_CHECKING

from railplanner.model.dates import Month
from railplanner.model.packed import Packed
from railplanner.model.pairing import usual_intervals
from railplanner.model.prices import in_cash
from railplanner.model.record import NO_SLOT, ClosedMonth, DoneVisit, Source
from railplanner.model.rows import Level, Service, grouped_by, heavy_levels, included_in
from railplanner.model.units import CENTS
from railplanner.model.workshops.modes import Mode, choice_of, mode_at, name_among

if TYPE_CHECKING:
    from railplanner.model.project import Project


CORRECTION_DAYS = 30  # within which two dates of a heavy level are most likely of one visit


class Levels:
    """What each vehicle's levels are, by their names."""

    def __init__(self, project: Project) -> None:
        self._policies = {v.name: project.policy_by_type.get(v.type) for v in project.vehicles}
        self._rows = {(level.policy, level.name): level for level in project.policies}
        self._heavy, self._includes = set(), {}
        for policy, levels in project.levels_by_policy.items():
            self._heavy |= {(policy, levels[k].name) for k in heavy_levels(levels)}
            for k, level in enumerate(levels):
                self._includes[policy, level.name] = {
                    levels[j].name for j in included_in(k, levels)
                }
        self.intervals, self._project = usual_intervals(project), project

    def get(self, vehicle: str, level: str) -> Level | None:
        return self._rows.get((self._policies.get(vehicle), level))  # type: ignore[arg-type]

    def is_heavy(self, vehicle: str, level: str) -> bool:
        return (self._policies.get(vehicle), level) in self._heavy

    def is_heavy_anywhere(self, level: str) -> bool:
        return any(name == level for _, name in self._heavy)

    def included(self, vehicle: str, level: str) -> set[str]:
        """The levels that its visit starts afresh, its own among them."""
        return self._includes.get((self._policies.get(vehicle), level), set())  # type: ignore[arg-type]

    def start_of(self, service: Service) -> date:
        """As the log has it, or else as the level's duration at its workshop makes it."""
        if service.start:
            return service.start
        mode = self.mode(service.vehicle, service.level, service.workshop)
        return mode.start_for(service.day) if mode else service.day

    def modes(self, vehicle: str, level: str) -> tuple[Mode, ...]:
        row = self.get(vehicle, level)
        return self._project.modes_of(row) if row else ()

    def mode(self, vehicle: str, level: str, workshop: str | None) -> Mode | None:
        """The one at that workshop, or else the level's first."""
        modes = self.modes(vehicle, level)
        return mode_at(modes, workshop) if modes else None

    def workshop_of(self, service: Service) -> str:
        """As a closed month records it."""
        modes = self.modes(service.vehicle, service.level)
        return name_among(modes, choice_of(modes, service.workshop) or 0) if modes else ""

    def price_of(self, service: Service, start: date) -> float:
        """In cash, by the tables."""
        mode = self.mode(service.vehicle, service.level, service.workshop)
        return in_cash(self._project, mode.price / CENTS if mode else 0.0, Month.of(start))

    def doubt_days(self, vehicle: str, level: str) -> float:
        """A level that comes every few weeks may well come twice in 30 days."""
        return min(CORRECTION_DAYS, self.intervals.get((vehicle, level), 0) / 3)


class DoneVisits:
    """`visits` began before `until`. `news` are those that the closed months did not have, and
    `replaced` the ones that those stand in place of, or that have gone from the log. A row that
    names no workshop is taken to be where its visit was `planned`."""

    def __init__(
        self,
        project: Project,
        until: date,
        more: Iterable[DoneVisit] = (),
        planned: Iterable[DoneVisit] = (),
    ) -> None:
        self._project, self.levels, closed = project, Levels(project), project.closed_months
        self._first = (closed[0].month if closed else project.start).first_day
        self.visits: list[DoneVisit] = []
        self.news: list[DoneVisit] = []
        self.replaced: list[DoneVisit] = []
        log = {row.key: row for row in project.services if row.day >= self._first}
        loose = []
        for visit in (*(visit for month in closed for visit in month.visits), *more):
            key = visit.vehicle, visit.level, visit.back
            if visit.source == Source.LOG and key in log:
                self.visits.append(self._as_logged(visit, log.pop(key)))
            else:
                loose.append(visit)
        self._loose = grouped_by(loose, lambda visit: (visit.vehicle, visit.level))
        expected = grouped_by(
            (v for v in (*loose, *planned) if v.workshop), lambda visit: visit[:2]
        )
        for row in log.values():
            if not row.workshop and (own := expected.get((row.vehicle, row.level))):
                nearest = min(own, key=lambda visit: abs(visit.back - row.day))
                row = replace(row, workshop=nearest.workshop)
            if self.levels.start_of(row) < until and (new := self._new(row)):
                self.news.append(new)
        for visit in (visit for own in self._loose.values() for visit in own):
            (self.replaced if visit.source == Source.LOG else self.visits).append(visit)
        self.visits += self.news

    def _new(self, row: Service) -> DoneVisit | None:
        level, start = self.levels.get(row.vehicle, row.level), self.levels.start_of(row)
        price, slot, where = self.levels.price_of(row, start), NO_SLOT, self.levels.workshop_of(row)
        if old := self._take_loose(row, level):
            self.replaced.append(old)
            if old.level == row.level:
                price, slot, where = old.cost, old.slot, old.workshop
            if Month.of(old.start) < Month.of(old.back) and old.start <= row.day:
                start = old.start  # it was under way as a month closed, and was paid for then
        elif start < self._first and (row.start or row.day == self._first):
            return None
        else:
            start = max(start, self._first)
        visit = DoneVisit(row.vehicle, row.level, start, row.day, price, Source.LOG, slot, where)
        return self._as_logged(visit, row)

    def _as_logged(self, visit: DoneVisit, row: Service) -> DoneVisit:
        start, cost = row.start or visit.start, visit.cost
        where = self.levels.workshop_of(row) if row.workshop else visit.workshop
        if row.cost is not None:
            cost = round(row.cost, 2)
        elif where and where != visit.workshop:
            cost = self.levels.price_of(row, start)
        is_same = (start, cost, where) == (visit.start, visit.cost, visit.workshop)
        return visit if is_same else visit._replace(start=start, cost=cost, workshop=where)

    def _take_loose(self, row: Service, level: Level | None) -> DoneVisit | None:
        """The visit that was only taken as done, or logged with another date."""
        name, levels = row.vehicle, self.levels
        if level and levels.is_heavy(name, row.level):
            reach = max(levels.doubt_days(name, row.level), level.days)
            names = (
                n for n in sorted(levels.included(name, row.level)) if levels.is_heavy(name, n)
            )
            near = [
                visit
                for own in names
                for visit in self._loose.get((name, own), ())
                if abs((visit.back - row.day).days) <= reach
                if own == row.level or Month.of(visit.start) < Month.of(visit.back)
            ]
        else:
            own = self._loose.get((name, row.level), ())
            near = [v for v in own if (v.back.month, v.back.year) == (row.day.month, row.day.year)]
        if found := min(near, key=lambda visit: abs(visit.back - row.day), default=None):
            self._loose[name, found.level].remove(found)
        return found


def with_visits(months: Sequence[ClosedMonth], visits: Iterable[DoneVisit]) -> list[ClosedMonth]:
    """Each visit in the month in which it began. A month that is unchanged stays the same one."""
    first = months[0].month.first_day
    by_month = grouped_by(visits, lambda visit: max(visit.start, first).replace(day=1))
    found = []
    for month in months:
        own = sorted(by_month.get(month.month.first_day, ()))
        is_same = own == list(month.visits)
        found.append(month if is_same else replace(month, visits=Packed.of(DoneVisit, own)))
    return found


def done_visits(project: Project) -> list[DoneVisit]:
    """Those that began in its closed months."""
    if not project.closed_months:
        return []
    first, end = project.closed_months[0].month.first_day, project.closed_months[-1].month + 1
    return [
        v for v in DoneVisits(project, end.first_day).visits if first <= v.start < end.first_day
    ]
