"""Sets a plan against the agreed one."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from functools import cached_property
from typing import Self

from railplanner.analysis.compare.variants import usual_objective
from railplanner.analysis.revision.change_list import (
    Change,
    Changes,
    JobChange,
    VisitChange,
    in_order,
    job_changes,
)
from railplanner.analysis.revision.forced import Causes
from railplanner.analysis.revision.refusal import ways_to_refuse, without_job_change
from railplanner.analysis.wording import Wording, saving_by_planning
from railplanner.history.agreement import is_near
from railplanner.model import InputError, Plan, Project
from railplanner.model.done_visits import Levels
from railplanner.model.pairing import paired
from railplanner.model.record import NO_SLOT
from railplanner.simulation import Trigger, fit_plan, simulate
from railplanner.simulation.agreed import PlannedVisit, Slots, kept_plan, require_agreed
from railplanner.text import all_of, sentences, tr, trn

_Place = tuple[date | None, str]  # a visit's start and its workshop


def _is_alike(one: _Place, other: _Place) -> bool:
    return is_near(one[0], other[0]) and one[1] == other[1]


def changes(project: Project, plan: Plan | None = None) -> Changes:
    """What `plan` changes in the agreed one. Without a plan, that is what is forced anyway. Raises
    InputError if no plan has been agreed."""
    return Revision(project, plan).changes


def refuse(project: Project, plan: Plan, change: Change) -> Plan:
    """The `plan` without this `change`, which is one of its chosen ones. Whatever other changes
    stand in the way go with it. Raises InputError for a forced change."""
    return Revision(project, plan).without(change)


class Revision:
    def __init__(self, project: Project, plan: Plan | None) -> None:
        self.project, self._agreed = project, require_agreed(project)
        self.kept, self._slots = kept_plan(project), Slots(project)
        self.plan = simulate(project, plan).plan if plan else self.kept
        self._end = (self._agreed.plan.start + self._agreed.plan.months).first_day
        self._theirs, self._ours = map(self._slots.visits_of, (self.kept, self.plan))
        self._objective, self._words = usual_objective(project), Wording.of(project)

    def _value(self, plan: Plan) -> float:
        return self._objective.value_of(self._slots.replay(plan).figures())

    def gain_over(self, other: Plan) -> float:
        return round(self._objective.gain(self._own_value, self._value(other)), 2)

    def amount(self, gain: float) -> str:
        return self._words.objective(self._objective, abs(gain))

    @cached_property
    def saving(self) -> str:
        return saving_by_planning(self.project, self._slots.replay(self.plan).figures())

    def worked_out(self) -> Self:
        """So that a thread can do all that takes a while."""
        _ = self.changes, self.saving
        return self

    @cached_property
    def _own_value(self) -> float:
        return self._value(self.plan)

    def _place(self, day: date | None, vehicle: str, level: str, workshop: str) -> _Place:
        """A record names no workshop while its level has only one."""
        mode = None if workshop else self._levels.mode(vehicle, level, None)
        return day, mode.site.first_name if mode and mode.site else workshop

    @cached_property
    def _levels(self) -> Levels:
        return Levels(self.project)

    def _moves(
        self, ours: Sequence[PlannedVisit], vehicle: str | None = None
    ) -> Iterator[tuple[VisitChange, date | None]]:
        """Each change, with the visit's start in the kept plan."""
        theirs = [visit for visit in self._theirs if vehicle in (None, visit.vehicle)]
        given = {
            n: s for n, s in self._slots.open.items() if s.given and vehicle in (None, s.vehicle)
        }
        now, kept = ({visit.slot: visit for visit in own} for own in (ours, theirs))
        for n, slot in given.items():
            told = self._place(slot.given, *slot[:2], slot.workshop)
            new, anyhow = (
                self._place(own[n].start, *slot[:2], own[n].workshop) if n in own else (None, "")
                for own in (now, kept)
            )
            if not _is_alike(told, new):
                forced = (new == anyhow or _is_alike(new, anyhow)) and not _is_alike(told, anyhow)
                change = VisitChange(*slot[:2], slot.given, new[0], forced, slot=n)
                if new[1] and told[1] != new[1]:
                    change = replace(change, was_at=told[1], now_at=new[1])
                yield change, anyhow[0]
        added, anyway = ([v for v in own if v.slot not in given] for own in (ours, theirs))
        pairs = paired((v[:3] for v in anyway), (v[:3] for v in added), self._slots.intervals)
        for place, visit in enumerate(added):
            if visit.start < self._end:
                start = anyway[pairs[place]].start if place in pairs else None
                forced = is_near(start, visit.start)
                yield VisitChange(*visit[:2], None, visit.start, forced, slot=visit.slot), start

    @cached_property
    def moves(self) -> list[VisitChange]:
        """Without their causes, which take far longer."""
        return [change for change, _ in self._moves(self._ours)]

    @cached_property
    def jobs(self) -> tuple[JobChange, ...]:
        return in_order(job_changes(self._agreed.plan, self.plan, self.kept))

    @cached_property
    def changes(self) -> Changes:
        causes = Causes(self.project, self.kept, self._theirs)
        visits = (
            replace(change, cause=causes.of(change))
            if change.forced
            else self._chosen(change, kept, causes)
            for change, kept in self._moves(self._ours)
        )
        return Changes(in_order(visits), self.jobs, self.gain_over(self.kept))

    def _chosen(self, change: VisitChange, kept: date | None, causes: Causes) -> VisitChange:
        gain = self.gain_over(self.without(change))
        amount = self.amount(gain)
        ours, theirs = (
            next((v for v in own if v[:3] == (change.vehicle, change.level, day)), None)
            for own, day in ((self._ours, change.now), (self._theirs, kept))
        )
        until = max(filter(None, (change.was, change.now)))
        if heavier := causes.covering(change, self._ours):
            way = tr("its {level} of {day} includes it", level=heavier.level, day=heavier.start)
        elif ours and theirs and ours.workshop != theirs.workshop:
            way = tr("another workshop is chosen")
        elif ours and ours.trigger is Trigger.BOOKED and (not kept or ours.start < kept):
            way = tr("it is brought forward")
        elif any(job.vehicle == change.vehicle and job.day <= until for job in self.jobs):
            way = tr("its vehicle gets other jobs")
        elif theirs and theirs.trigger is Trigger.BOOKED:
            way = tr("it is no longer brought forward so far")
        else:
            way = tr("other visits are moved")
        cause = (
            tr("{way}, which gains {amount}", way=way, amount=amount)
            if gain >= 0
            else tr("{way}, which loses {amount}", way=way, amount=amount)
        )
        if kept and change.was and not is_near(kept, change.was):
            cause = tr("{cause}; otherwise it would move to {day}", cause=cause, day=kept)
        return replace(change, cause=cause, gain=gain)

    def without(self, change: Change) -> Plan:
        project, name = self.project, change.vehicle
        if change.forced:
            raise InputError(
                tr("a forced change cannot be refused: it happens anyway", code="forced_change")
            )
        if isinstance(change, JobChange):
            return fit_plan(project, without_job_change(project, self.plan, self.kept, change))

        def moves_in(visits: Sequence[PlannedVisit]) -> Iterator[tuple[VisitChange, date | None]]:
            return (
                (move, kept)
                for move, kept in self._moves(visits, name)
                if not move.forced and move.level == change.level and move.was == change.was
                if change.slot in (move.slot, NO_SLOT)
            )

        own = [visit for visit in self._ours if visit.vehicle == name]
        target = next((kept for _, kept in moves_in(own)), None)
        for trials in ways_to_refuse(project, self.plan, self.kept, change, target, self._ours):
            plans = (fit_plan(project, trial) for trial in trials if trial != self.plan)
            if found := [p for p in plans if not any(moves_in(self._slots.visits_of(p, name)))]:
                return min(found, key=self.gain_over) if found[1:] else found[0]
        return self.kept

    def in_words(self) -> str:
        """The answer, in a few sentences."""
        found = self.changes
        forced = sum(change.forced for change in found.visits)
        must = trn(
            "{count} heavy visit moves anyway, even if the agreed plan is kept.",
            "{count} heavy visits move anyway, even if the agreed plan is kept.",
            forced,
        )
        must = must if forced else tr("No heavy visit is forced to move.")
        later = sum(v.start >= self._end and not self._was_given(v) for v in self._ours)
        new = trn(
            "The months that the horizon has gained bring {count} heavy visit.",
            "The months that the horizon has gained bring {count} heavy visits.",
            later,
        )
        new = new if later else ""
        amount = self.amount(found.gain)
        if not found.chosen:
            small = tr("Moves of up to a week gain {amount}.", amount=amount)
            return sentences(
                tr("Keep the agreed plan."), must, small if found.gain > 0 else "", new
            )
        visits, jobs = len(found.visits) - forced, sum(not job.forced for job in found.jobs)
        counts = all_of(
            text
            for count, text in (
                (visits, trn("{count} heavy visit", "{count} heavy visits", visits)),
                (jobs, trn("{count} job", "{count} jobs", jobs)),
            )
            if count
        )
        told = {"changes": counts, "amount": amount}
        choice = (
            tr("Changing {changes} by choice gains {amount} over keeping it.", **told)
            if found.gain >= 0
            else tr("Changing {changes} by choice loses {amount} against keeping it.", **told)
        )
        return sentences(must, choice, new)

    def _was_given(self, visit: PlannedVisit) -> bool:
        return visit.slot != NO_SLOT and self._slots.open[visit.slot].given is not None
