"""Closing a month: the start moves past it, and the logs say how the fleet then stands."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import timedelta
from functools import cached_property

from railplanner.history import given_rows
from railplanner.history.agreement import with_slots
from railplanner.history.fleet_at_month_end import FleetAtMonthEnd, with_opening_readings
from railplanner.history.logs import with_logs
from railplanner.history.month_visits import MonthVisits
from railplanner.history.proposals import Proposal, with_proposals
from railplanner.history.questions import CORRECTED, Doubt, Question, UnsettledError, repeats
from railplanner.history.readings import Reading
from railplanner.history.reopening import before_closing
from railplanner.history.roll_forward import as_planned, with_jobs_today
from railplanner.history.taken_bays import really_taken
from railplanner.model import Booking, InputError, Month, Problem, Project
from railplanner.model.caps import budget_of, caps_of
from railplanner.model.costs import RETURNING
from railplanner.model.dates import start_month
from railplanner.model.done_visits import CORRECTION_DAYS, Levels, with_visits
from railplanner.model.packed import Packed
from railplanner.model.prices import first_month_of, in_cash, year_of
from railplanner.model.record import NO_SLOT, ClosedMonth, DoneVisit, Slot, SlotState
from railplanner.model.run_names import KEPT
from railplanner.model.units import CENTS
from railplanner.simulation import fit_plan, run_of_plan, simulate
from railplanner.simulation.agreed import Slots, kept_plan, require_agreed
from railplanner.simulation.arrays.records import Records
from railplanner.text import listed, one_of, tr, trn


@dataclass(frozen=True)
class Closed:
    """The project after the month, and `notes` on what was assumed."""

    project: Project
    notes: tuple[str, ...] = ()


def close_month(
    project: Project,
    month: Month | str,
    readings: Iterable[Reading] = (),
    *,
    unconfirmed: str | None = None,
    repeated: str | None = None,
) -> Closed:
    """Move the start past `month`, the project's first, with `readings` added to its logs. The
    horizon keeps its length, and the rest of the agreed plan becomes the baseline and the only run.

    Raises InputError, naming each one, for planned visits that the log lacks, unless `unconfirmed`
    says "done" or "open"; and for a second heavy visit within 30 days, unless `repeated` says
    "corrected" or "both".
    """
    given = {Doubt.UNCONFIRMED: unconfirmed, Doubt.REPEATED: repeated}
    for doubt, answer in given.items():
        if answer not in (None, *doubt.answers):
            raise InputError(
                tr(
                    "'{value}' is not known here; write {choices}, or leave it blank",
                    code="bad_choice",
                    value=answer,
                    choices=one_of(doubt.answers),
                )
            )
    closing = Closing(project, month, readings)
    return closing.closed({q: answer for q in closing.questions if (answer := given.get(q.doubt))})


class Closing:
    """A month that is about to be closed. Raises InputError if it or its readings cannot be."""

    def __init__(self, project: Project, month: Month | str, readings: Iterable[Reading]) -> None:
        given_rows.require_next(project, start_month(month))
        require_agreed(project)
        self.project, self._today = project, (project.start + 1).first_day
        self._readings = [r if r.place else replace(r, place="readings") for r in readings]
        self.outcome = simulate(project, kept_plan(project))
        given_rows.require_sound(project, self._readings)
        logged = with_logs(replace(project, variants=()), self._readings, project.start.last_day)
        self._logged = with_opening_readings(logged)
        self._lists = [
            r for r in self._readings if r.is_list or r.workshop_level or r.current_job or r.back_on
        ]
        self._repeats = list(repeats(project.services, logged.services, Levels(project)))

    @cached_property
    def _visits(self) -> MonthVisits:
        return MonthVisits(self._logged, self.outcome, self._lists)

    @cached_property
    def questions(self) -> list[Question]:
        """Those that need an answer come first."""
        asked = [*self._repeats, *filter(None, self._visits.lacking.values())]
        return sorted(asked, key=lambda q: (q.doubt is Doubt.UNDER_WAY, q.first, q.vehicle))

    def closed(self, answers: Mapping[Question, str]) -> Closed:
        """Raises UnsettledError if a question needs an answer."""
        project, outcome, logged, visits = self.project, self.outcome, self._logged, self._visits
        if wrong := {
            (q.vehicle, q.level, q.first) for q in self._repeats if answers.get(q) == CORRECTED
        }:
            services = tuple(row for row in logged.services if row.key not in wrong)
            logged = replace(logged, services=services)
            visits = MonthVisits(logged, outcome, self._lists)
        figures, states = outcome.replay.first_month()
        later, plan = as_planned(outcome, states, project.start + 1, project.months)
        later = replace(later, readings=logged.readings, services=logged.services)
        fleet = FleetAtMonthEnd(logged, outcome, states, later, self._readings, visits, answers)
        # Faults in the rows come first: mending them may answer the questions.
        if open_ := [
            q for q in self.questions if q not in answers and q.doubt is not Doubt.UNDER_WAY
        ]:
            raise UnsettledError(open_)
        later = _checked(fleet.with_lists(self._lists))
        taken = really_taken(outcome, later, fleet.visits, visits.levels)
        later = replace(
            later, bookings=tuple(self._unmet(later.bookings, visits)), taken_bays=taken
        )
        met = {*plan.locks} - {*self._unmet(plan.locks, visits)}
        plan = replace(plan, bookings=tuple(b for b in plan.bookings if b not in met))
        slots, done = self._slots_after(fleet.done, visits)
        returns = _return_charges(project, states)
        month = ClosedMonth(project.start, figures, Packed.of(DoneVisit), fleet.months, returns)
        later = replace(
            later,
            closed_months=tuple(with_visits([*project.closed_months, month], done)),
            slots=Packed.of(Slot, slots),
        )
        later = replace(later, agreed_rest=fit_plan(later, plan))
        later = with_kept_plan(later)
        assert later.baseline
        slots, _ = with_slots(later, Slots(later).visits_of(later.baseline))
        later = replace(later, slots=Packed.of(Slot, slots))
        later = replace(
            later, variants=project.variants, before_closing=before_closing(project, later)
        )
        return Closed(later, (*self._notes(visits, answers), *fleet.notes, *_cap_notes(later)))

    def _unmet(self, bookings: Sequence[Booking], visits: MonthVisits) -> Iterator[Booking]:
        """A visit that came a little before the date that was booked for it is not done again."""
        early = visits.unplanned
        for booking in bookings:
            level = visits.levels.get(booking.vehicle, booking.level)
            reach = timedelta(max(CORRECTION_DAYS, level.advance_days if level else 0))
            if not any(
                visit.vehicle == booking.vehicle
                and booking.level in visits.levels.included(visit.vehicle, visit.level)
                and (booking.until_then or booking.day - visit.start <= reach)
                for visit in early
            ):
                yield booking

    def _slots_after(
        self, done: Sequence[DoneVisit], visits: MonthVisits
    ) -> tuple[list[Slot], list[DoneVisit]]:
        """Each heavy visit that is new takes its slot, and one that never began gives it back."""
        project, done = self.project, list(done)
        earlier = {visit for month in project.closed_months for visit in month.visits}
        first = (
            project.closed_months[0].month if project.closed_months else project.start
        ).first_day
        new = [
            place
            for place, visit in enumerate(done)
            if visit.slot == NO_SLOT and visit.start >= first and visit not in earlier
            if visits.levels.is_heavy(visit.vehicle, visit.level)
        ]
        numbers = Slots(project).numbers_of([done[place][:3] for place in new])
        for place, number in zip(new, numbers, strict=True):
            done[place] = done[place]._replace(slot=number)
        slots, begun = list(project.slots), {visit.slot for visit in done}
        for number in (begun ^ {visit.slot for visit in earlier}) - {NO_SLOT}:
            state = SlotState.BEGUN if number in begun else SlotState.OPEN
            slots[number] = slots[number]._replace(state=state)
        return slots, done

    def _notes(self, visits: MonthVisits, answers: Mapping[Question, str]) -> Iterator[str]:
        def named(chosen: Iterable[DoneVisit]) -> list[str]:
            return [tr("{vehicle}'s {level}", vehicle=v.vehicle, level=v.level) for v in chosen]

        unasked = [v for v, q in visits.lacking.items() if not q and v.back < self._today]
        if unasked:
            levels = {visit.level for visit in unasked}
            yield trn(
                "{count} planned visit was taken as done, because the log has no {levels} at all",
                "{count} planned visits were taken as done, because the log has no {levels} at all",
                len(unasked),
                levels=one_of(name for name in self.project.level_names if name in levels),
            )
        asked = ((visit, q) for visit, q in visits.lacking.items() if q and q not in answers)
        if names := named(visit for visit, _ in asked):
            yield tr("taken to be in the workshop, as planned: {visits}", visits=listed(names))
        if names := named(visits.denied):
            yield tr(
                "still due, because the list has an earlier visit: {visits}", visits=listed(names)
            )


def _return_charges(project: Project, states: Records) -> tuple[tuple[str, float], ...]:
    charges = zip(project.vehicles, states["paid"][:, RETURNING].tolist(), strict=True)
    return tuple(
        (vehicle.return_level or "", in_cash(project, charge / CENTS, project.start))
        for vehicle, charge in charges
        if charge
    )


def _cap_notes(later: Project) -> Iterator[str]:
    year = year_of(later, later.last_month)
    is_new = later.last_month == first_month_of(later, year)
    if is_new and budget_of(later, year - 1) and not budget_of(later, year):
        yield tr("the horizon now reaches into {year}, which has no cap yet", year=str(year))
    for cap in caps_of(later)[:1]:
        if (excess := round(cap.paid - cap.amount, 2)) > 0:
            yield tr(
                "what was paid in {year} is {amount} {currency} above its cap",
                year=str(cap.year),
                amount=excess,
                currency=later.currency,
            )


def _checked(later: Project) -> Project:
    """An error that lay beyond the horizon has not been shown before, so say why it counts now."""
    try:
        return with_jobs_today(later)
    except InputError as error:
        if later.months > 1:
            with_jobs_today(replace(later, months=later.months - 1))
        cause = tr(
            "closing adds {month} to the horizon, and the tables have errors in that month",
            code="errors_in_new_month",
            month=later.start + (later.months - 1),
        )
        raise InputError([Problem(cause), *error.problems]) from None


def with_accepted(project: Project, accepted: Iterable[Proposal]) -> Project:
    """For a project that has just been closed: the proposals become part of that closing."""
    project, before = with_kept_plan(with_proposals(project, accepted)), project.before_closing
    return replace(project, before_closing=before and replace(before, inputs=project.fingerprint))


def with_kept_plan(project: Project) -> Project:
    """With the agreed plan, on today's inputs, as its baseline and its only run."""
    kept = kept_plan(project)
    return replace(project, baseline=kept, runs=(run_of_plan(project, kept, KEPT),))
