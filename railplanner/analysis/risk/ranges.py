"""The likely span of each visit's date, from the fleet's own errors."""

from dataclasses import replace
from datetime import date

import numpy as np

from railplanner.analysis.listing import Column, Listing
from railplanner.analysis.risk.heavy_visits import HeavyVisits, VisitRange
from railplanner.history.agreement import followed_plan
from railplanner.history.habits import ENOUGH_VISITS, habits
from railplanner.history.paces import Errors, fleet_errors
from railplanner.model import Level, Plan, Project
from railplanner.simulation import Outcome, simulate
from railplanner.simulation.arrays.records import Records
from railplanner.simulation.arrays.scenarios import Scenarios
from railplanner.text import tr, trc

_STREAM = 3  # the sensitivity and the solvers draw from others
_VEHICLE_MONTHS, _FEWEST, _MOST = 1_500_000, 25, 200  # scenarios


def visit_ranges(project: Project, plan: Plan | None = None) -> tuple[VisitRange, ...]:
    """For each heavy visit of `plan`, or else of the plan that is followed, the dates between which
    it starts in eight cases of ten. The errors are the fleet's own if it has logs."""
    outcome = simulate(project, plan or followed_plan(project))
    return ranges_of(outcome, fleet_errors(project), days_early(project, project.start.first_day))


def days_early(project: Project, before: date) -> dict[Level, list[float]]:
    """For the levels that the log has often enough: how long before its due day each visit came."""
    found = habits(project, before) if project.services else {}
    return {
        level: [each.days_early(level) for each in habit.intervals]
        for level, habit in found.items()
        if len(habit.intervals) >= ENOUGH_VISITS
    }


def ranges_of(
    outcome: Outcome, errors: Errors, early: dict[Level, list[float]], levels: Records | None = None
) -> tuple[VisitRange, ...]:
    """For the heavy visits, or those of each policy's `levels`."""
    replay, rng = outcome.replay, np.random.default_rng([_STREAM, 0])
    visits, draws = HeavyVisits(outcome, levels), Scenarios(replay.fleet, rng, *errors[:2])
    room = None
    for _ in range(int(np.clip(_VEHICLE_MONTHS // replay.grid.size, _FEWEST, _MOST))):
        log, yard = replay.under(draws.draw()).logged(visits.levels, room=room)
        room = np.maximum(0 if room is None else room, yard.states["logged"] * 5 // 4)
        visits.add(log)
    visits.add_habits(early, rng)
    return tuple(_from_today(each, outcome.date_of(0)) for each in visits.ranges())


def _from_today(span: VisitRange, today: date) -> VisitRange:
    if not (span.early and span.late):
        return span
    return replace(span, early=max(span.early, today), late=max(span.late, today))


def errors_in_words(errors: Errors) -> str:
    told = {"variation": round(errors.variation), "drift": round(errors.drift)}
    if errors.is_learnt:
        return tr(
            "By this fleet's logs, a month's km vary by {variation}%, and the lasting pace by "
            "{drift}%.",
            **told,
        )
    return tr(
        "Without enough readings, a month's km are taken to vary by {variation}%, and the lasting "
        "pace by {drift}%, as in real fleets.",
        **told,
    )


def ranges_listing(spans: tuple[VisitRange, ...] | list[VisitRange]) -> Listing:
    return Listing(
        Column("vehicle", tr("Vehicle"), [each.vehicle for each in spans]),
        Column("level", tr("Level"), [each.level for each in spans]),
        Column("planned", trc("date", "Planned"), [each.planned for each in spans]),
        Column("early", tr("Likely from"), [each.early for each in spans]),
        Column("late", tr("Likely by"), [each.late for each in spans]),
    )
