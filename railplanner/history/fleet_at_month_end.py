"""The vehicles as a closed month leaves them. One of which nothing is known stays as planned."""

from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import replace
from datetime import timedelta
from typing import Any

from railplanner.history.logs import as_reading, meters_in, place_of, services_in
from railplanner.history.month_end import AsPlanned, MonthEnd, days_inside
from railplanner.history.month_visits import MonthVisits
from railplanner.history.new_meters import on_one_meter
from railplanner.history.questions import Question
from railplanner.history.readings import Reading
from railplanner.history.todays_state import todays_state
from railplanner.history.vehicle_state import first_entries
from railplanner.model import InputError, LastVisit, Level, MeterReading, Problem, Project, Vehicle
from railplanner.model.packed import Packed
from railplanner.model.record import DoneVisit, VehicleMonth
from railplanner.model.rows import grouped_by
from railplanner.model.standings import entries_of, standings_of, with_entries
from railplanner.model.units import METRES_PER_KM
from railplanner.simulation import Outcome
from railplanner.simulation.arrays.records import Records
from railplanner.text import listed, tr, trn

_RECENT = timedelta(400)  # of older rows, only the last reading and the heavy visits still count
_RAN_DAYS = 3  # a vehicle that ran so much more than planned was not in the workshop


def with_opening_readings(project: Project) -> Project:
    """The meters in the vehicles' rows move on with the months, so the log keeps the first."""
    read = {row.vehicle for row in project.readings if row.day < project.start.first_day}
    months = project.closed_months[-1:]
    earlier = {row.vehicle for month in months for row in month.vehicles}
    rows = (
        MeterReading(v.name, project.start.first_day - timedelta(1), v.odometer, v.hour_meter)
        for v in project.vehicles
        if 0 in project.span(v) and v.name not in read and v.name not in earlier
        if v.odometer is not None or v.hour_meter is not None
    )
    return replace(project, readings=(*project.readings, *rows))


class FleetAtMonthEnd:
    """`project` has the month's rows in its logs, and `later` is as planned. Raises InputError if
    the logs contradict themselves."""

    def __init__(
        self,
        project: Project,
        outcome: Outcome,
        states: Records,
        later: Project,
        given: Sequence[Reading],
        visits: MonthVisits,
        answers: Mapping[Question, str],
    ) -> None:
        self._project, self._outcome, self._states, self._visits = project, outcome, states, visits
        self._first, self._today = project.start.first_day, later.start.first_day
        self._after = dict(zip(later.vehicle_names, later.vehicles, strict=True))
        self._planned = grouped_by(visits.planned, lambda visit: visit.vehicle)
        self._replaced = grouped_by(visits.done.replaced, lambda visit: visit.vehicle)
        self._work = outcome.replay.work_done()[:, 0]
        self._logs, self._with_news = self._logs_of(given)
        not_done = visits.not_done(answers)
        never_begun = [v for v in not_done if visits.was_begun(v) and self._has_run(v)]
        self.done, now = visits.settled(answers, never_begun)
        self._now = grouped_by(now, lambda visit: visit.vehicle)
        self._with_news |= {v.vehicle for v in (*not_done, *visits.real, *visits.done.replaced)}
        problems: list[Problem] = []
        months, unread = [], []
        for index, vehicle in enumerate(project.vehicles):
            if 0 not in project.span(vehicle):
                continue
            name, planned = vehicle.name, self._gain(index)
            waited = int(states["days_waited"][index])
            km, is_read = planned, False
            days_out = days_inside(self._now.get(name, ()), self._first, self._today)
            if name in self._after:
                entries = _dated(self._after[name].history, project, vehicle)
                self._after[name] = replace(self._after[name], history=entries)
            if name in self._with_news:
                end = self._end(index, self._now.get(name, ()))
                problems += end.problems
                km, is_read = end.km, end.is_read
                if name in self._after and not end.problems:
                    self._after[name] = end.vehicle()
            unread += [] if self._is_read(name) else [name]
            job = outcome.plan.job(index, 0) or ""
            months.append(VehicleMonth(name, job, planned, km, days_out + waited, is_read))
        if problems:
            raise InputError(problems)
        for visit in not_done:
            self._call_in(visit, visit in never_begun)
        self.months = Packed.of(VehicleMonth, months)
        self.visits = now  # those that bear on this month
        self._later = replace(later, vehicles=tuple(self._after.values()))
        self.notes = [_unread_note(unread, len(months))] if unread else []

    def _logs_of(self, given: Sequence[Reading]) -> tuple[dict[str, list[Reading]], set[str]]:
        """Each vehicle's log up to today, and the vehicles of which it tells something new."""
        project = self._project
        places: dict[object, str] = {}
        for reading in given:
            told = (meters_in(reading, project.start.last_day), *services_in(reading))
            places |= {each.key: reading.place for each in told if each}
        before, levels = self._outcome.project, self._visits.levels
        logged: tuple[Any, ...] = (*before.readings, *before.services)
        known = {row for row in logged if row.key in places}
        logs: dict[str, list[Reading]] = {}
        with_news, since = set(), self._first - _RECENT
        last_old = {
            row.vehicle: row.day
            for row in sorted(project.readings, key=lambda r: r.day)
            if row.day < since
        }
        tables: Iterable[tuple[str, Any]] = zip(
            ("readings", "services"), on_one_meter(project), strict=True
        )
        for table, rows in tables:
            for number, (own, row) in enumerate(zip(getattr(project, table), rows, strict=True)):
                is_new = row.key in places and own not in known
                is_kept = (
                    levels.is_heavy(row.vehicle, row.level)
                    if table == "services"
                    else row.day == last_old.get(row.vehicle)
                )
                if row.day <= self._today and (is_new or is_kept or row.day >= since):
                    place = places.get(row.key) or place_of(table, number)
                    logs.setdefault(row.vehicle, []).append(as_reading(row, place))
                    if is_new or row.day >= self._first:
                        with_news.add(row.vehicle)
        return logs, with_news

    def _is_read(self, name: str) -> bool:
        return any(each.day and each.day >= self._first for each in self._logs.get(name, ()))

    def _gain(self, index: int) -> float:
        return int(self._states["reading"][index, 0]) / METRES_PER_KM

    def _end(self, index: int, visits: Sequence[DoneVisit]) -> MonthEnd:
        before, work = self._project.vehicles[index], self._work[index]
        name = before.name
        planned = AsPlanned(
            self._project.levels_of(before),
            before,
            _dated(first_entries(self._outcome, index), self._project, before),
            self._after.get(name, before),
            days_inside(self._planned.get(name, ()), self._first, self._today),
            (self._states["reading"][index] / METRES_PER_KM).tolist(),
            [int(work[field]) / METRES_PER_KM for field in ("metres", "hours")],
        )
        log, replaced = self._logs.get(name, ()), self._replaced.get(name, ())
        return MonthEnd(self._project.start, planned, log, visits, replaced, self._visits.levels)

    def _has_run(self, visit: DoneVisit) -> bool:
        """Whether its odometer shows that it is not in the workshop."""
        index = self._project.vehicle_names.index(visit.vehicle)
        km = self._end(index, self._planned[visit.vehicle]).km
        pace = int(self._work["metres"][index]) / METRES_PER_KM
        return self._is_read(visit.vehicle) and km > _RAN_DAYS * max(pace, 1)

    def _call_in(self, visit: DoneVisit, is_overdue: bool) -> None:
        """A visit that was not done falls due by itself, unless it was booked or never began."""
        vehicle = self._after.get(visit.vehicle)
        if vehicle is None:
            return
        included = self._visits.levels.included
        renewed = {level for name in vehicle.under_way for level in included(vehicle.name, name)}
        if is_overdue and visit.level not in renewed:
            lost = included(vehicle.name, visit.level) - renewed
            vehicle = _as_if_done(vehicle, visit, lost, self._project.levels_of(vehicle))
            awaited = tuple(dict.fromkeys((*vehicle.waiting_for, visit.level)))
            self._after[vehicle.name] = replace(vehicle, waiting_for=awaited, stands_in=None)
        elif visit in self._visits.booked and not (renewed or visit.level in vehicle.booked_for):
            booked = (*vehicle.booked_for, visit.level)
            self._after[vehicle.name] = replace(vehicle, booked_for=booked)

    def with_lists(self, lists: Sequence[Reading]) -> Project:
        """What a fleet list says of a vehicle goes before what was worked out."""
        later = self._later
        rows = [
            replace(
                each, odometer=None, hour_meter=None, history=each.history if each.is_list else ()
            )
            for each in lists
            if each.name in self._after
        ]
        if not rows:
            return later
        logged = todays_state(later, rows, planned_from=later, log_wins=True)
        if logged.problems:
            raise InputError(logged.problems)
        return logged.project


def _dated(
    entries: Sequence[LastVisit], project: Project, before: Vehicle
) -> tuple[LastVisit, ...]:
    """A simulation drops the dates that no limit needs, but paces and corrections go by them."""
    if all(entry.back for entry in entries):
        return tuple(entries)
    pairs = zip(project.levels_of(before), standings_of(project, before), strict=True)
    stated = {entry.back for entry in entries_of(before).values()}
    backs = {level.name: each.back for level, each in pairs if each.back in stated}
    return tuple(replace(entry, back=entry.back or backs.get(entry.level)) for entry in entries)


def _as_if_done(
    vehicle: Vehicle, visit: DoneVisit, levels: Set[str], policy: Sequence[Level]
) -> Vehicle:
    """What it had run before that visit is no longer known. As it waits, that decides nothing."""
    missing = levels - {entry.level for entry in vehicle.history}
    later = [entry for entry in vehicle.history if entry.back and entry.back >= visit.start]
    km, hours = (max((getattr(e, u) or 0.0 for e in later), default=0.0) for u in ("km", "hours"))
    has_hours = any(level.hours_limit for level in policy)
    entries = (LastVisit(n, visit.start, km, hours=hours if has_hours else None) for n in missing)
    in_service = vehicle.in_service and min(vehicle.in_service, visit.start)
    return with_entries(replace(vehicle, in_service=in_service), (*vehicle.history, *entries))


def _unread_note(names: list[str], fleet: int) -> str:
    if len(names) == fleet:
        return tr("there are no readings of this month, so every vehicle ran as planned")
    return trn(
        "{count} vehicle has no reading of this month, and ran as planned: {vehicles}",
        "{count} vehicles have no reading of this month, and ran as planned: {vehicles}",
        len(names),
        vehicles=listed(names),
    )
