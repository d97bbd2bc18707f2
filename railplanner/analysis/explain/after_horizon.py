"""The twelve months after the horizon, if every vehicle keeps its last job."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from railplanner.analysis import plan_tables
from railplanner.analysis.listing import Listing
from railplanner.analysis.wording import Wording
from railplanner.simulation import Outcome, WorkshopLoad
from railplanner.simulation.arrays.records import MONTHS_AFTER
from railplanner.simulation.results.replay import CarriedOn
from railplanner.text import all_of, tr, trn


class YearAfter(NamedTuple):
    """`visits` are the heavy ones, by date. The workshops' days count from the horizon's end."""

    outcome: Outcome
    visits: NDArray[Any]
    workshops: tuple[WorkshopLoad, ...]
    sums: CarriedOn

    def listing(self, label: str = tr("Vehicle")) -> Listing:
        """`label` is that of the vehicles."""
        visits = plan_tables.visits(self.outcome, self.visits)
        vehicles, *others = visits.only("vehicle", "level", "start", "waited").columns
        return Listing(vehicles._replace(label=label), *others)

    def in_words(self, words: Wording) -> str:
        """A list of amounts."""
        sums = self.sums
        visits = trn("{count} heavy visit", "{count} heavy visits", len(self.visits))
        if words.has_prices:
            cost = words.rough_money(self.outcome.cash_of(self.visits).sum())
            visits = tr("{visits} for {cost}", visits=visits, cost=cost)
        overload = trn("{count} day of overload", "{count} days of overload", sums.overload_days)
        amounts = (
            visits,
            trn("{count} day waited", "{count} days waited", sums.waiting_days),
            overload if sums.overload_days else "",
            trn("{count} day not run", "{count} days not run", sums.hire_days),
        )
        return all_of(filter(None, amounts))


def year_after(outcome: Outcome) -> YearAfter:
    visits = outcome.after.visits[outcome.is_heavy(outcome.after.visits)]
    by_date = visits[np.argsort(visits["start"], kind="stable")]
    return YearAfter(outcome, by_date, outcome.after.workshops, outcome.replay.carried_on())


def compared_in_words(ours: YearAfter, theirs: YearAfter, words: Wording) -> str:
    end = ours.outcome.project.last_month
    places = {"first": end + 1, "last": end + MONTHS_AFTER, "baseline": theirs.in_words(words)}
    if ours.outcome is theirs.outcome:
        return tr(
            "If the last jobs go on from {first} to {last}, the baseline has {baseline}.", **places
        )
    return tr(
        "If the last jobs go on from {first} to {last}, the plan has {plan}. The baseline has "
        "{baseline}.",
        plan=ours.in_words(words),
        **places,
    )
