"""The twelve months after the horizon, if every vehicle keeps its last job."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from railplanner.analysis.risk.heavy_visits import heavy_sets
from railplanner.analysis.wording import Wording
from railplanner.simulation import Outcome, WorkshopLoad
from railplanner.simulation.arrays.records import MONTHS_AFTER, WAIT
from railplanner.simulation.results.event_log import visits_in, with_open_events
from railplanner.simulation.results.replay import CarriedOn
from railplanner.text.phrases import counted


@dataclass(frozen=True, eq=False)
class YearAfter:
    """`visits` are the heavy ones, by date. The workshops' days count from the horizon's end."""

    outcome: Outcome
    visits: NDArray[Any]
    workshops: tuple[WorkshopLoad, ...]
    sums: CarriedOn

    @property
    def rows(self) -> list[tuple[Any, ...]]:
        """Vehicle, level, first day, and days waited."""
        outcome = self.outcome
        return [
            (
                outcome.plan.vehicles[visit["vehicle"]],
                outcome.level_of(visit).name,
                outcome.date_of(visit["start"]),
                int(visit["waited"]),
            )
            for visit in self.visits
        ]

    def in_words(self, words: Wording) -> str:
        cost = f" for {words.rough_money(self.visits['cost'].sum())}" * words.has_prices
        sums = self.sums
        overload = f", {words.days(sums.overload_days)} of overload" * bool(sums.overload_days)
        return (
            f"{counted(len(self.visits), 'heavy visit')}{cost}, {words.days(sums.waiting_days)} "
            f"waited{overload} and {words.days(sums.hire_days)} not run"
        )


def year_after(outcome: Outcome) -> YearAfter:
    fleet = outcome.replay.fleet
    log, yard = outcome.replay.logged(heavy_sets(outcome.project), fleet.months + MONTHS_AFTER)
    visits = visits_in(log, fleet.vehicles["last_end_day"])
    visits = visits[visits["start"] >= fleet.days]
    events = with_open_events(fleet, log, yard.states)
    loads = outcome.loads_in(yard, events[events["kind"] == WAIT], slice(fleet.days, None))
    by_date = visits[np.argsort(visits["start"], kind="stable")]
    return YearAfter(outcome, by_date, loads, outcome.replay.carried_on())


def compared_in_words(ours: YearAfter, theirs: YearAfter, words: Wording) -> str:
    end = ours.outcome.project.last_month
    text = f"If the last jobs go on from {end + 1} to {end + MONTHS_AFTER}, "
    if ours.outcome is theirs.outcome:
        return f"{text}the baseline has {theirs.in_words(words)}."
    return f"{text}the plan has {ours.in_words(words)}. The baseline has {theirs.in_words(words)}."
