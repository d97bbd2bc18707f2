"""A plan against the agreed one that its readers last had in hand."""

from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property

from railplanner.history.agreement import is_near
from railplanner.model import Month
from railplanner.model.record import AgreedPlan, AgreedVisit, SlotState
from railplanner.model.rows import places_of
from railplanner.simulation import Outcome
from railplanner.simulation.agreed import PlannedVisit, Slots
from railplanner.text import tr, trc


@dataclass(frozen=True)
class VisitNews:
    """A heavy visit as it `was` agreed, and as it is `now`. One of them may be None."""

    was: AgreedVisit | None
    now: PlannedVisit | None

    @property
    def visit(self) -> AgreedVisit | PlannedVisit:
        own = self.now or self.was
        assert own
        return own

    @property
    def is_marked(self) -> bool:
        """A few days make no change, though the old date is still told."""
        was, now = self.was, self.now
        return not (was and now and is_near(was.start, now.start) and was.workshop == now.workshop)

    def from_before(self, transfer: timedelta = timedelta()) -> str:
        """For a list that has it on its new date, or on its arrival after a `transfer`."""
        if not self.was:
            return trc("a visit", "new")
        if self.now and self.was.workshop != self.now.workshop:
            return tr("was at {workshop}, {date}", workshop=self.was.workshop, date=self.was.start)
        return trc("a visit", "was {date}", date=self.was.start + transfer)

    @property
    def from_now(self) -> str:
        """For a list that it has left."""
        if not self.now:
            return trc("a visit", "dropped")
        if self.was and self.was.workshop != self.now.workshop:
            return tr("now at {workshop}, {date}", workshop=self.now.workshop, date=self.now.start)
        return trc("a visit", "now {date}", date=self.now.start)


class SinceAgreed:
    """`before` is the last agreed plan or, if the plan is that one, the one before it."""

    def __init__(self, outcome: Outcome) -> None:
        self.outcome, plans = outcome, outcome.project.agreed_plans
        last = outcome.project.agreed
        self.is_agreed = bool(last and (last.plan, last.figures) == (outcome.plan, outcome.figures))
        self._number = len(plans) - self.is_agreed
        self.before: AgreedPlan | None = plans[self._number - 1] if self._number else None

    @property
    def status(self) -> str:
        last, number = self.outcome.project.agreed, len(self.outcome.project.agreed_plans)
        if last and self.is_agreed:
            return tr("Plan {number}, agreed on {day}.", number=number, day=last.day)
        return tr("This is a draft, and has not been agreed.")

    @property
    def legend(self) -> str:
        if not self.before:
            return tr("There is no earlier agreed plan to compare it with.")
        return tr(
            "► marks what has changed since plan {number}, agreed on {day}.",
            number=self._number,
            day=self.before.day,
        )

    @cached_property
    def visits(self) -> list[VisitNews]:
        """Those that differ at all, and have yet to begin."""
        if not (before := self.before):
            return []
        project, end = self.outcome.project, (before.plan.start + before.plan.months).first_day
        old = {v.slot: v for v in before.visits if project.slots[v.slot].state != SlotState.BEGUN}
        found = []
        for now in Slots(project).visits_of(self.outcome.plan):
            was = old.pop(now.slot, None)
            if (was.start, was.workshop) != (now.start, now.workshop) if was else now.start < end:
                found.append(VisitNews(was, now))
        return [*found, *(VisitNews(was, None) for was in old.values())]

    @cached_property
    def by_start(self) -> dict[tuple[str, str, date], VisitNews]:
        return {each.now[:3]: each for each in self.visits if each.now}

    def jobs_in(self, month: Month) -> dict[str, str | None]:
        """By vehicle, as they were agreed. Empty if that plan does not reach so far."""
        plan = self.before.plan if self.before else None
        if not (plan and 0 <= month - plan.start < plan.months):
            return {}
        rows = places_of(plan.vehicles).items()
        return {name: plan.job(row, month - plan.start) for name, row in rows}

    def counts_in(self, month: Month) -> dict[str, int] | None:
        """Its visits by level. None if that plan does not reach so far."""
        before = self.before
        if not (before and 0 <= (offset := month - before.plan.start) < before.plan.months):
            return None
        return {row.level: row.visits for row in before.levels if row.month == offset}
