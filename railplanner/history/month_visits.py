"""Sets a month's planned visits against those that are known to have taken place."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import timedelta
from typing import Any

from railplanner.history.questions import OPEN, Doubt, Question
from railplanner.history.readings import Reading
from railplanner.model import Project, Service
from railplanner.model.done_visits import DoneVisits
from railplanner.model.prices import in_cash
from railplanner.model.record import DoneVisit, Source
from railplanner.model.rows import grouped_by
from railplanner.model.workshops.modes import name_among
from railplanner.simulation import Outcome, Trigger

_MORE_DAYS = 7  # that a visit is given if it is still not over


class MonthVisits:
    """`project` has the month's rows in its logs, and `lists` are the fleet lists among them.

    `lacking` are the planned visits of which nothing is known, each with its question if it has
    one. `denied` are those that a fleet list shows not to have taken place.
    """

    def __init__(self, project: Project, outcome: Outcome, lists: Sequence[Reading]) -> None:
        self._project, self._outcome = project, outcome
        self._first, self._today = project.start.first_day, (project.start + 1).first_day
        inside = {visit[:2]: visit for visit in self._planned(outcome.under_way)}
        earlier = {v[:2] for m in project.closed_months for v in m.visits if v.back >= self._first}
        eve = self._first - timedelta(1)
        unknown = (visit._replace(start=eve) for key, visit in inside.items() if key not in earlier)
        records = outcome.visits[outcome.visits["start"] < outcome.month_starts[1]]
        planned = list(self._planned(records))
        self.done = DoneVisits(project, self._today, unknown, planned)
        self.levels = self.done.levels
        listed = list(self._listed(lists, inside | {visit[:2]: visit for visit in planned}))
        # They were taken as begun when the last month closed, so now the log should have them.
        self._pending = {
            visit._replace(back=inside.get(visit[:2], visit).back): visit
            for visit in self.done.visits
            if visit.source != Source.LOG and visit.start < self._first <= visit.back
            if visit[:2] in inside or visit.back == self._first
        }
        logged = (v for v in self.done.visits if v.source == Source.LOG and v.back >= self._first)
        self.real = list(dict.fromkeys((*logged, *self.done.news, *listed)))
        is_booked = (records["trigger"] == Trigger.BOOKED).tolist()
        self.booked = {visit for visit, booked in zip(planned, is_booked, strict=True) if booked}
        self.planned = [*self._pending, *planned]
        self.lacking: dict[DoneVisit, Question | None] = {}
        self.denied: list[DoneVisit] = []
        self._confirmed: dict[DoneVisit, DoneVisit] = {}
        self._compare(lists)

    def _planned(self, records: Any) -> Iterator[DoneVisit]:
        outcome = self._outcome
        for record in records:
            vehicle, level = outcome.plan.vehicles[record["vehicle"]], outcome.level_of(record)
            days = outcome.date_of(record["start"]), outcome.date_of(record["back"])
            where = name_among(outcome.project.modes_of(level), int(record["choice"]))
            cost = self._cash(record["cost"])
            yield DoneVisit(vehicle, level.name, *days, cost, Source.TAKEN_AS_DONE, workshop=where)

    def _cash(self, price: float) -> float:
        return in_cash(self._project, float(price), self._project.start)

    def _listed(
        self, lists: Sequence[Reading], planned: Mapping[Any, DoneVisit]
    ) -> Iterator[DoneVisit]:
        """The month's visits that only a list tells. It repeats one for the lighter levels."""
        logged = grouped_by((v for v in self.done.visits if v.source == Source.LOG), lambda v: v[0])
        for reading in lists:
            name = reading.name
            told = [(v.level, v.back) for v in reading.history if v.back and v.back > self._first]
            if reading.workshop_level and reading.back_on:
                told.append((reading.workshop_level, reading.back_on))
            known = [*told, *((visit.level, visit.back) for visit in logged.get(name, ()))]
            for own, back in dict.fromkeys(told):
                covering = [
                    n for n, day in known if day == back and own in self.levels.included(name, n)
                ]
                if covering == [own] and self.levels.get(name, own):
                    where = planned[name, own].workshop if (name, own) in planned else None
                    row = Service(name, own, back, workshop=where)
                    start = min(
                        max(self.levels.start_of(row), self._first), self._today - timedelta(1)
                    )
                    cost, where = self.levels.price_of(row, start), self.levels.workshop_of(row)
                    yield DoneVisit(name, own, start, back, cost, Source.LIST, workshop=where)

    def _compare(self, lists: Sequence[Reading]) -> None:
        mentioned = {row.level for row in self._project.services}
        real = grouped_by(self.real, lambda visit: visit.vehicle)
        stated = {(r.name, v.level): v.back for r in lists for v in r.history if v.back}
        planned = grouped_by(self.planned, lambda visit: visit[:2])
        for (name, level), visits in planned.items():
            same = [visit for visit in real.get(name, ()) if visit.level == level]
            pairs = sorted((abs(p.back - r.back), p, r) for p in visits for r in same)
            for _, visit, found in pairs:
                if visit not in self._confirmed and found in same:
                    self._confirmed[visit] = found
                    same.remove(found)
            for visit in visits:
                if visit in self._confirmed or self._is_covered(
                    visit, real.get(name, ()), level in mentioned
                ):
                    continue
                last = stated.get((name, level))
                if last and last < min(visit.start, self._first) and visit.back < self._today:
                    self.denied.append(visit)
                else:
                    self.lacking[visit] = self._question(visit, level in mentioned)

    def _is_covered(self, visit: DoneVisit, real: Sequence[DoneVisit], is_mentioned: bool) -> bool:
        """By a heavier visit. Light ones that are never logged go on before it and after it."""
        name, level = visit[:2]
        return any(
            is_mentioned
            or self.levels.is_heavy(name, level)
            or other.start <= visit.start <= other.back
            for other in real
            if other.level != level and level in self.levels.included(name, other.level)
        )

    @property
    def unplanned(self) -> list[DoneVisit]:
        """The month's real visits that the plan did not have in it."""
        planned = set(self._confirmed.values())
        return [v for v in self.real if v not in planned and v.start >= self._first]

    def _question(self, visit: DoneVisit, is_mentioned: bool) -> Question | None:
        if visit.back < self._today:
            return Question(Doubt.UNCONFIRMED, *visit[:4]) if is_mentioned else None
        is_new = visit not in self._pending and self.levels.is_heavy(*visit[:2])
        return Question(Doubt.UNDER_WAY, *visit[:4]) if is_new else None

    def not_done(self, answers: Mapping[Question, str]) -> list[DoneVisit]:
        asked = (
            v for v, question in self.lacking.items() if question and answers.get(question) == OPEN
        )
        return [*self.denied, *asked]

    def was_begun(self, visit: DoneVisit) -> bool:
        """Whether it was taken as begun in an earlier month."""
        return visit in self._pending

    def settled(
        self, answers: Mapping[Question, str], never_begun: Sequence[DoneVisit]
    ) -> tuple[list[DoneVisit], list[DoneVisit]]:
        """All the visits of the closed months and this one, and those that bear on this one.

        A visit that was taken as begun, and is not done, goes on unless it was `never_begun`.
        """
        not_done, now = set(self.not_done(answers)), []
        for visit in self.lacking.keys() | not_done:
            if visit not in not_done:
                now.append(visit)
            elif visit in self._pending and visit not in never_begun:
                now.append(visit._replace(back=self._today + timedelta(_MORE_DAYS)))
        begun = {self._confirmed[v]: v for v in self._pending if v in self._confirmed}
        for visit in self.real:
            old = begun.get(visit) if visit.source == Source.LIST else None
            now.append(old._replace(back=visit.back, source=Source.LIST) if old else visit)
        gone = {*self._pending.values(), *self.real}
        return [*(v for v in self.done.visits if v not in gone), *now], sorted(now)
