"""Plan against actual, for the closed months."""

from collections import Counter, defaultdict
from dataclasses import asdict, dataclass
from datetime import date
from typing import Any

from railplanner.analysis.edits.consequences import moved_by
from railplanner.analysis.listing import Column, Listing
from railplanner.analysis.wording import Wording, with_unit
from railplanner.model import Month, Project
from railplanner.model.done_visits import Levels, done_visits
from railplanner.model.record import NO_SLOT, Source
from railplanner.text import sentences, tr, trc, trn


@dataclass(frozen=True, slots=True)
class MonthActual:
    """A level's visits that began in a month. `planned` is by the plan that was agreed when the
    month began. A visit whose cost is not logged counts as `paid` at its level's price. `assumed`
    are those of the `done` that no log or list confirms."""

    month: Month
    level: str
    planned: int
    done: int
    planned_cost: float
    paid: float
    assumed: int = 0


@dataclass(frozen=True, slots=True)
class VisitActual:
    """The first day of a heavy visit as `planned`, and as it was `done`; either may be None."""

    vehicle: str
    level: str
    planned: date | None
    done: date | None
    assumed: bool = False


@dataclass(frozen=True)
class Actuals:
    months: tuple[MonthActual, ...]
    visits: tuple[VisitActual, ...]

    def of_month(self, month: Month) -> "Actuals":
        days = month.first_day, month.last_day
        return Actuals(
            tuple(row for row in self.months if row.month == month),
            tuple(
                v
                for v in self.visits
                if any(d and days[0] <= d <= days[1] for d in (v.planned, v.done))
            ),
        )

    def as_json(self) -> dict[str, Any]:
        months = [asdict(row) | {"month": str(row.month)} for row in self.months]
        return {"months": months, "visits": list(map(asdict, self.visits))}

    def by_level(self, words: Wording) -> Listing:
        rows = self.months
        listing = Listing(
            Column("month", tr("Month"), [str(row.month) for row in rows]),
            Column("level", tr("Level"), [row.level for row in rows]),
            Column("planned", trc("visits", "Planned"), [row.planned for row in rows]),
            Column("done", trc("visits", "Done"), [row.done for row in rows]),
            Column("assumed", tr("Not logged"), [row.assumed for row in rows]),
            Column(
                "planned_cost",
                with_unit(trc("amount", "Planned"), words.currency),
                [row.planned_cost for row in rows],
                round,
            ),
            Column("paid", with_unit(tr("Paid"), words.currency), [r.paid for r in rows], round),
        )
        return (
            listing.trimmed("assumed")
            if words.has_prices
            else listing.without("planned_cost", "paid")
        )

    def heavy_visits(self) -> Listing:
        rows = self.visits
        return Listing(
            Column("vehicle", tr("Vehicle"), [row.vehicle for row in rows]),
            Column("level", tr("Level"), [row.level for row in rows]),
            Column("planned", trc("date", "Planned"), [row.planned for row in rows]),
            Column("done", trc("date", "Begun"), [row.done for row in rows]),
            Column("note", tr("Note"), list(map(_remark, rows))),
        )

    def in_words(self, words: Wording) -> str:
        def total(field: str) -> Any:
            return sum(getattr(row, field) for row in self.months)

        visits = trn(
            "{count} visit was done, of {planned} planned.",
            "{count} visits were done, of {planned} planned.",
            total("done"),
            planned=total("planned"),
        )
        money = tr(
            "They cost {paid}, against {planned} planned.",
            paid=words.rough_money(total("paid")),
            planned=words.rough_money(total("planned_cost")),
        )
        return sentences(visits, money if words.has_prices else "")


def _remark(visit: VisitActual) -> str:
    if not visit.done:
        return trc("a visit", "not done")
    if visit.assumed:
        return trc("a visit", "not logged")
    if not visit.planned:
        return trc("a visit", "not planned")
    days = (visit.done - visit.planned).days
    return moved_by(days) if days else trc("a visit", "on time")


def actuals(project: Project) -> Actuals:
    """The visits and the money of each closed month, as planned and as they were."""
    done, levels = done_visits(project), Levels(project)
    counts: Counter[tuple[date, str, str]] = Counter()
    money: defaultdict[tuple[date, str, str], float] = defaultdict(float)
    for visit in done:
        key = visit.start.replace(day=1), visit.level
        counts[*key, "done"] += 1
        counts[*key, "assumed"] += visit.source == Source.TAKEN_AS_DONE
        money[*key, "paid"] += visit.cost
    planned: dict[int, date] = {}
    begun = {visit.slot: visit for visit in done if visit.slot != NO_SLOT}
    for month in (closed.month for closed in project.closed_months):
        if not (agreed := project.agreed_for(month)):
            continue
        offset, first, last = month - agreed.plan.start, month.first_day, month.last_day
        for row in (row for row in agreed.levels if row.month == offset):
            counts[first, row.level, "planned"], money[first, row.level, "planned"] = row[2:]
        cells = agreed.visits.numbers
        for slot, start in zip(cells["slot"].tolist(), cells["start"].tolist(), strict=True):
            is_begun = slot in begun and first <= begun[slot].start <= last
            if is_begun or first.toordinal() <= start <= last.toordinal():
                planned.setdefault(slot, date.fromordinal(start))
    order = {name: place for place, name in enumerate(project.level_names)}
    keys = sorted(
        {key[:2] for key in counts}, key=lambda k: (k[0], order.get(k[1], len(order)), k[1])
    )
    months = tuple(
        MonthActual(
            Month.of(key[0]),
            key[1],
            counts[*key, "planned"],
            counts[*key, "done"],
            round(money[*key, "planned"], 2),
            round(money[*key, "paid"], 2),
            counts[*key, "assumed"],
        )
        for key in keys
    )
    visits = [
        VisitActual(*v[:2], planned.get(v.slot), v.start, v.source == Source.TAKEN_AS_DONE)
        for v in done
        if v.slot != NO_SLOT or levels.is_heavy(v.vehicle, v.level)
    ]
    visits += (
        VisitActual(*project.slots[n][:2], day, None)
        for n, day in planned.items()
        if n not in begun
    )
    return Actuals(months, tuple(sorted(visits, key=lambda v: (v.planned or v.done, v.vehicle))))
