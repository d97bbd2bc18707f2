"""The lists of what happens in a plan: visits, changes of job, waits, stand-ins and exceptions."""

from collections.abc import Callable, Iterator, Sequence
from datetime import date
from functools import cache
from itertools import chain
from typing import Any

from numpy.typing import NDArray

from railplanner.analysis.explain.causes import yields
from railplanner.analysis.listing import Column, Listing, in_percent, whole
from railplanner.analysis.wording import Wording, with_unit
from railplanner.history.roll_forward import Difference
from railplanner.simulation import LimitPassed, Outcome, StandIn, Trigger, Wait
from railplanner.text import tr, trc

_BATCH = 50_000  # values of a column that are held as Python objects at one time


def _streamed(values: NDArray[Any]) -> Iterator[Any]:
    firsts = range(0, len(values), _BATCH)
    return chain.from_iterable(values[first : first + _BATCH].tolist() for first in firsts)


def named(outcome: Outcome, visit: Any) -> tuple[str, str, date]:
    """The vehicle, the level and the first day of a visit, or of another event."""
    vehicle = outcome.plan.vehicles[visit["vehicle"]]
    return vehicle, outcome.level_of(visit).name, outcome.date_of(visit["start"])


def visits(outcome: Outcome, chosen: NDArray[Any]) -> Listing:
    """To be read. The workshop is told where there is a choice."""
    listing = visits_in_full(outcome, chosen).without("bay_from", "bay_until")
    return listing if outcome.project.has_choice_of_workshops else listing.without("workshop")


def visits_in_full(outcome: Outcome, chosen: NDArray[Any]) -> Listing:
    project, date_of = outcome.project, cache(outcome.date_of)
    levels = _streamed(outcome.level_numbers(chosen))
    triggers = {int(trigger): str(trigger) for trigger in Trigger}
    labels = {str(trigger): trigger.label for trigger in Trigger}
    shares = (round(share, 4) for share in _streamed(yields(chosen)))

    def each(field: str) -> Iterator[Any]:
        return _streamed(chosen[field])

    def days_in_bay(field: str) -> Iterator[date | None]:
        has_bay = _streamed(chosen["bay_until"] > chosen["bay_from"])
        return (
            date_of(day) if has else None for day, has in zip(each(field), has_bay, strict=True)
        )

    workshops = [*(site.name for site in project.sites), None]

    return Listing(
        Column("vehicle", tr("Vehicle"), (project.vehicle_names[n] for n in each("vehicle"))),
        Column("level", tr("Level"), (project.level_names[n] for n in levels)),
        Column("start", tr("In on"), map(date_of, each("start"))),
        Column("back", tr("Back on"), map(date_of, each("back"))),
        Column("days", tr("Days"), (round(days, 6) for days in each("days"))),
        Column("cost", with_unit(tr("Cost"), project.currency), each("cost")),
        Column("trigger", tr("Why then"), map(triggers.get, each("trigger")), labels.get),
        Column("waited", tr("Days waited"), each("waited")),
        Column("yield", tr("Interval used (%)"), shares, lambda n: in_percent(n) if n else None),
        Column("workshop", tr("Workshop"), (workshops[n] for n in each("workshop"))),
        Column("bay_from", tr("In a bay from"), days_in_bay("bay_from")),
        Column("bay_until", tr("Bay free on"), days_in_bay("bay_until")),
    )


def next_month(outcome: Outcome) -> int:
    """The first month whose changes can be told."""
    return 0 if outcome.project.jobs_today or outcome.project.months == 1 else 1


def changes(outcome: Outcome, month: int) -> Listing:
    """Who gets another job as that month begins. In the first month, that is against the jobs held
    today; if those are not known, every vehicle that has a job is listed."""
    plan, today = outcome.plan, outcome.project.jobs_today
    vehicles = range(len(plan.vehicles))
    old = [plan.job(n, month - 1) if month else today[n] if today else None for n in vehicles]
    moved = [n for n in vehicles if old[n] != plan.job(n, month)]
    spare = tr("(spare)")
    before = spare if month or not next_month(outcome) else tr("(not known)")
    return Listing(
        Column("vehicle", tr("Vehicle"), [plan.vehicles[n] for n in moved]),
        Column("old_job", trc("a job", "Gives up"), [old[n] or before for n in moved]),
        Column("new_job", trc("a job", "Takes"), [plan.job(n, month) or spare for n in moved]),
    )


def _spans(rows: Sequence[Any]) -> Iterator[Column]:
    yield Column("from", trc("start of a period", "From"), [row.first for row in rows])
    yield Column("to", trc("end of a period", "To"), [row.last for row in rows])


def stand_ins(rows: Sequence[StandIn]) -> Listing:
    return Listing(
        Column("vehicle", tr("Spare"), [row.vehicle for row in rows]),
        Column("job", trc("a job", "Runs"), [row.job for row in rows]),
        *_spans(rows),
    )


def waits(rows: Sequence[Wait]) -> Listing:
    """The cause is told only if some wait for money."""
    listing = Listing(
        Column("vehicle", tr("Vehicle"), [row.vehicle for row in rows]),
        Column("level", trc("waits for a level", "For"), [row.level for row in rows]),
        *_spans(rows),
        Column("days", tr("Days"), [(row.last - row.first).days + 1 for row in rows]),
        Column(
            "for_money",
            tr("For want of"),
            [row.for_money for row in rows],
            lambda for_money: tr("money") if for_money else tr("a bay or a date"),
        ),
    )
    return listing if any(row.for_money for row in rows) else listing.without("for_money")


def overloads(outcome: Outcome) -> Listing:
    rows = outcome.overloads
    return Listing(
        Column("workshop", tr("Workshop"), [row.workshop for row in rows]),
        *_spans(rows),
        Column("overload_days", tr("Days over"), [row.vehicle_days for row in rows]),
        Column("vehicles", tr("Vehicles"), [row.vehicles for row in rows], ", ".join),
    )


def lapsed(outcome: Outcome) -> Listing:
    listing = Listing(
        Column("vehicle", tr("Vehicle"), [row.vehicle for row in outcome.lapsed]),
        Column("level", tr("Level"), [row.level for row in outcome.lapsed]),
        Column("date", tr("Date"), [row.day for row in outcome.lapsed]),
        Column("workshop", tr("Workshop"), [row.workshop for row in outcome.lapsed]),
    )
    return listing if any(row.workshop for row in outcome.lapsed) else listing.without("workshop")


def limits_passed(outcome: Outcome) -> Listing:
    """Each as a sentence. An export has the fields of LimitPassed instead."""
    rows, words = outcome.limits_passed, Wording.of(outcome.project)

    def in_words(use: LimitPassed) -> str:
        if use.allowed_by == "extension":
            return tr("{amount} past its limit, by extension", amount=words.excess(use))
        return tr("{amount} past its limit, by tolerance", amount=words.excess(use))

    return Listing(
        Column("vehicle", tr("Vehicle"), [row.vehicle for row in rows]),
        Column("level", tr("Level"), [row.level for row in rows]),
        Column("until", tr("Until"), [row.until for row in rows]),
        Column("what", tr("What happens"), rows, in_words),
    )


def differences(found: Sequence[Difference], as_text: Callable[[Any], str]) -> Listing:
    """Where the readings differ from the plan."""
    return Listing(
        Column("vehicle", tr("Vehicle"), [each.vehicle for each in found]),
        Column("column", tr("Column"), [each.column for each in found]),
        Column("planned", tr("Planned"), [as_text(each.planned) for each in found]),
        Column("actual", tr("Actual"), [as_text(each.actual) for each in found]),
    )


def figures(outcome: Outcome, baseline: Outcome) -> Listing:
    """Availability has two rows: as a share, and in days."""
    words = Wording.of(outcome.project)
    units = {"money": words.currency, "days": trc("unit", "days"), "": ""}
    rows: list[tuple[Any, ...]] = []
    for measure in words.measures:
        both = [measure.of(baseline.figures), measure.of(outcome.figures)]
        if measure.more_is_better:
            theirs, ours = (round(100 * words.availability(days), 2) for days in both)
            rows.append((measure.label, "%", theirs, ours, ours - theirs))
        cells = (whole(each, measure.unit == "money") for each in (*both, both[1] - both[0]))
        rows.append((measure.label, units[measure.unit], *cells))
    labels, unit, before, after, change = zip(*rows, strict=True)
    return Listing(
        Column("figure", trc("a number", "Figure"), labels),
        Column("unit", tr("Unit"), unit),
        Column("baseline", tr("Baseline"), before),
        Column("plan", tr("Plan"), after),
        Column("change", trc("difference", "Change"), change),
    )
