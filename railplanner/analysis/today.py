"""What a planner wants to know first: the next heavy visits, and who is overdue or waiting."""

from collections.abc import Sequence

import numpy as np

from railplanner.analysis.plan_tables import named
from railplanner.analysis.risk.heavy_visits import VisitRange
from railplanner.model.rows import heavy_levels
from railplanner.model.standings import standings_of
from railplanner.simulation import Outcome
from railplanner.text import tr

_FEWEST, _DAYS = 20, 366


def next_heavy_visits(outcome: Outcome, spans: Sequence[VisitRange] | None) -> list[VisitRange]:
    """Those of a year, or the first few. Without `spans` they have only their planned dates."""
    if spans is None:
        visits = outcome.heavy_visits
        visits = visits[np.argsort(visits["start"], kind="stable")]
        visits = visits[: max(_FEWEST, int((visits["start"] < _DAYS).sum()))]
        spans = [VisitRange(*named(outcome, visit), None, None, 1.0) for visit in visits]
    spans, end = sorted(spans, key=lambda each: each.planned), outcome.date_of(_DAYS)
    return [each for place, each in enumerate(spans) if place < _FEWEST or each.planned < end]


def needs(outcome: Outcome) -> list[str]:
    """A sentence for each vehicle. An overdue light visit is simply done on the first day."""
    project, today, found = outcome.project, outcome.date_of(0), []
    waits = {wait.vehicle: wait for wait in reversed(outcome.waits) if wait.first <= today}
    for vehicle in (each for each in project.vehicles if 0 in project.span(each)):
        levels, standings = project.levels_of(vehicle), standings_of(project, vehicle)
        overdue = [
            levels[k].name
            for k in heavy_levels(levels)
            if standings[k].overdue_by(levels[k], today)
        ]
        if wait := waits.get(vehicle.name):
            places = {"vehicle": vehicle.name, "level": wait.level, "day": wait.last}
            found.append(
                tr("{vehicle} has no money for its {level} until {day}.", **places)
                if wait.for_money
                else tr("{vehicle} waits for its {level} until {day}.", **places)
            )
        elif overdue:
            found.append(
                tr("{vehicle} is overdue for {level}.", vehicle=vehicle.name, level=overdue[-1])
            )
    return found
