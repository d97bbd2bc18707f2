"""Why a heavy visit moves though the agreed plan is kept."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta

from railplanner.analysis.revision.change_list import VisitChange
from railplanner.history.agreement import is_near, job_km
from railplanner.model import Month, Plan, Project
from railplanner.model.done_visits import Levels
from railplanner.model.record import NO_SLOT
from railplanner.model.rows import grouped_by, places_of
from railplanner.model.workshops.modes import choice_of
from railplanner.simulation import Trigger
from railplanner.simulation.agreed import PlannedVisit, require_agreed
from railplanner.text import all_of, tr, trn

_NOTABLE = 0.25  # of a move: what explains less of it is not told


class Causes:
    """`visits` are the `kept` plan's."""

    def __init__(self, project: Project, kept: Plan, visits: Sequence[PlannedVisit]) -> None:
        self._project, self._kept, self._agreed = project, kept, require_agreed(project)
        self._visits = grouped_by(visits, lambda visit: visit.vehicle)
        self._levels, self._rows = Levels(project), places_of(project.vehicle_names)
        self._km = dict(zip(project.job_names, job_km(project), strict=True))
        self._agreed_km = dict(zip(self._agreed.plan.jobs, self._agreed.job_km, strict=True))
        since = [slot.given_for for slot in project.slots if slot.given_for and not slot.state]
        self._months = [
            (
                closed.month.first_day,
                {ran.vehicle: ran.km - ran.planned_km for ran in closed.vehicles},
            )
            for closed in project.closed_months
            if closed.month.first_day >= min(since, default=date.min)
        ]

    def of(self, change: VisitChange) -> str:
        if change.vehicle not in self._rows:
            return tr("it is no longer in the fleet")
        if change.was and change.was < self._project.start.first_day:
            return tr("it did not take place on its date")
        if change.was_at and is_near(change.was, change.now):
            return self._why_elsewhere(change, change.was_at)
        return all_of(self._reasons(change)) or self._otherwise(change)

    def _why_elsewhere(self, change: VisitChange, was_at: str) -> str:
        modes = self._levels.modes(change.vehicle, change.level)
        if (was := choice_of(modes, was_at)) is None:
            return tr("{workshop} no longer does that level", workshop=was_at)
        if was < (choice_of(modes, change.now_at) or 0):
            return tr("{workshop} has no bay for it then", workshop=was_at)
        return tr("{workshop} now takes it first", workshop=change.now_at)

    def _reasons(self, change: VisitChange) -> Iterator[str]:
        end = self._project.end
        days = ((change.now or end) - (change.was or end)).days
        own = self._visits.get(change.vehicle, [])
        visit = next((v for v in own if v.slot == change.slot and change.now), None)
        if heavier := self.covering(change, own):
            yield tr("its {level} of {day} includes it", level=heavier.level, day=heavier.start)
            return
        job = self._kept.job(self._rows[change.vehicle], 0)
        pace = min(self._km.get(job or "", 0), self._agreed_km.get(job or "", 0))
        least = _NOTABLE * abs(days) * pace if change.was and change.now else 0
        more = self._km_beyond_plan(change)
        if abs(more) > max(least, 100) and (more > 0) == (days < 0):
            km = round(abs(more), -2)
            yield tr("ran {km} km more", km=km) if more > 0 else tr("ran {km} km less", km=km)
        job, ahead = self._job_with_new_km(change)
        if job and abs(ahead) > least and (ahead > 0) == (days < 0):
            yield tr(
                "{job} now runs {now} km a day, not {was}",
                job=job,
                now=round(self._km[job]),
                was=round(self._agreed_km[job]),
            )
        if visit and days > 0 and visit.waited >= _NOTABLE * days:
            yield trn(
                "it waits {count} day for a bay", "it waits {count} days for a bay", visit.waited
            )

    def covering(self, change: VisitChange, visits: Sequence[PlannedVisit]) -> PlannedVisit | None:
        """For a visit that is dropped: a heavier one that takes its place."""
        own = [] if change.now else [visit for visit in visits if visit.vehicle == change.vehicle]
        name, reach = change.vehicle, self._levels.intervals.get((change.vehicle, change.level), 0)
        heavier = (
            visit
            for visit in own
            if visit.level != change.level
            and change.level in self._levels.included(name, visit.level)
            if abs((visit.start - change.day).days) < reach / 2
        )
        return next(heavier, None)

    def _km_beyond_plan(self, change: VisitChange) -> float:
        """Since the workshop was given its date."""
        given = None if change.slot == NO_SLOT else self._project.slots[change.slot].given_for
        since = given or self._agreed.plan.start.first_day
        return sum(ran.get(change.vehicle, 0) for first, ran in self._months if first >= since)

    def _job_with_new_km(self, change: VisitChange) -> tuple[str | None, float]:
        """That which adds or takes away most km before the visit, and how many all of them do."""
        months = min(Month.of(change.day) - self._project.start + 1, self._kept.months)
        more: dict[str, float] = {}
        for month in range(months):
            if (job := self._kept.job(self._rows[change.vehicle], month)) in self._agreed_km:
                assert job
                more[job] = more.get(job, 0) + 30 * (self._km[job] - self._agreed_km[job])
        total = sum(more.values())
        return max(more, key=lambda job: more[job] * total, default=None), total

    def _otherwise(self, change: VisitChange) -> str:
        own = self._visits.get(change.vehicle, [])
        visit = next((v for v in own if v.slot == change.slot and change.now), None)
        agreed = next((v for v in self._agreed.visits if v.slot == change.slot), None)
        if visit and visit.trigger is Trigger.MERGED:
            return tr("it is merged with another visit")
        if visit and agreed and agreed.is_booked and visit.start > agreed.start:
            if visit.trigger is Trigger.BOOKED:
                return tr("no bay is free on its date")
            return tr("it is no longer due soon enough to be brought forward")
        for earlier in reversed(own):
            given = None if earlier.slot == NO_SLOT else self._project.slots[earlier.slot].given
            if earlier.start < change.day and given and abs(earlier.start - given) > timedelta(3):
                return tr("it follows its {level}, which moves too", level=earlier.level)
        for closed in reversed(self._project.closed_months[-3:]):
            for done in closed.visits:
                if done.vehicle == change.vehicle and change.level in self._levels.included(
                    *done[:2]
                ):
                    return tr(
                        "it counts from its {level} of {day}", level=done.level, day=done.start
                    )
        if not change.now:
            return tr("it now falls after the horizon")
        if not change.was:
            return tr("it now falls inside the horizon")
        if visit and visit.trigger is Trigger.TIME and change.now < change.was:
            return tr("a bay is free sooner")
        if self._agreed.plan.start == self._project.start:
            return tr("the tables have been edited")
        return tr("other vehicles' visits have moved, and with them the bays and its stand-ins")
