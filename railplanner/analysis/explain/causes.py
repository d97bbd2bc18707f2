"""Why a plan gains what it does: the saving by cause, and how fully intervals are used."""

from itertools import accumulate, pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from railplanner.analysis import palette
from railplanner.analysis.explain.shortage import Shortage
from railplanner.analysis.listing import Column, Listing, in_percent
from railplanner.analysis.withdrawals import last_overhauls
from railplanner.analysis.wording import rough, signed
from railplanner.model.costs import (
    COST_PARTS,
    HIRE,
    MAINTENANCE,
    REASSIGNMENT,
    RETURNING,
    STANDING_IN,
)
from railplanner.model.units import CENTS, cents
from railplanner.simulation import Outcome
from railplanner.text import tr


class Cause(NamedTuple):
    if_it_saves: str
    if_it_costs: str
    meaning: str


FULLER_INTERVALS = Cause(
    tr("Intervals used more fully"),
    tr("Intervals used less fully"),
    tr("The part of each visit's interval that was left unused, at that visit's price."),
)
HEAVY_VISITS = Cause(
    tr("Heavy visits avoided"),
    tr("More heavy visits"),
    tr("The rest of the change in heavy visits inside the horizon."),
)
WORKSHOP_CHOICE = Cause(
    tr("Less paid to other workshops"),
    tr("More paid to other workshops"),
    tr("What visits cost above the price of their level's first workshop, transfers included."),
)
LAST_OVERHAULS = Cause(
    tr("No overhaul before scrapping"),
    tr("Overhauls before scrapping"),
    tr("Heavy visits in a scrapped vehicle's last year. Withdrawing it in time saves as much."),
)
LIGHT_VISITS = Cause(
    tr("Light visits avoided"),
    tr("More light visits"),
    tr("The rest of the change in light visits inside the horizon."),
)
WAITING = Cause(
    tr("Less waiting"),
    tr("More waiting"),
    tr("What is lost while vehicles stand and wait for a visit."),
)
OTHER_HIRE = Cause(
    tr("Less hire"), tr("More hire"), tr("All other hire for jobs that are not run.")
)
CHANGES = Cause(
    tr("Fewer changes"),
    tr("Price of the changes"),
    tr("Reassignments and stand-ins, at their prices."),
)
RETURN_CHARGES = Cause(
    tr("Return charges avoided"),
    tr("More return charges"),
    tr("For vehicles that are handed back with too little left."),
)
TIMING = Cause(
    tr("Timing"),
    tr("Timing"),
    tr("What discounting does to the bars above: the later an amount, the less it weighs."),
)
DEFERRED = Cause(
    tr("Less left to pay later"),
    tr("Only deferred"),
    tr("Maintenance that is used up by the end, and must be paid for after the horizon."),
)


class Step(NamedTuple):
    """One bar of a waterfall."""

    label: str
    meaning: str
    start: float
    end: float
    colour: str

    @property
    def amount(self) -> str:
        return signed(rough(abs(self.end - self.start)), self.end < self.start)


def steps_of(gains: dict[Cause, float]) -> list[Step]:
    """The causes, and then their sum."""
    ends, steps = [0.0, *(round(end, 2) for end in accumulate(gains.values()))], []
    for (cause, gain), (start, end) in zip(gains.items(), pairwise(ends), strict=True):
        label = cause.if_it_saves if gain > 0 else cause.if_it_costs
        colour = palette.PLAN if gain > 0 else palette.ALERT
        steps.append(Step(label, cause.meaning, start, end, colour))
    label = tr("Saving in all") if ends[-1] >= 0 else tr("Loss in all")
    return [*steps, Step(label, tr("The sum of the bars above."), 0.0, ends[-1], palette.TOTAL)]


def yields(visits: NDArray[Any]) -> NDArray[np.float64]:
    """The share of its interval that each visit used. Time past a limit is no gain."""
    return np.minimum(visits["used"].astype(np.float64), 1.0)


def yield_listing(outcome: Outcome, baseline: Outcome) -> Listing:
    """For each heavy level that has visits: their number, and their mean yield."""
    both = _yields_by_level(outcome), _yields_by_level(baseline)
    names = [name for name in outcome.project.level_names if name in both[0] | both[1]]
    counts = [[len(found.get(name, ())) for name in names] for found in both]
    means = [[found[n].mean() if n in found else None for n in names] for found in both]
    listing = Listing(
        Column("level", tr("Level"), names),
        Column("visits", tr("Visits"), counts[0]),
        Column("yield", tr("Interval used (%)"), means[0], in_percent),
        Column("baseline_visits", tr("Baseline's visits"), counts[1]),
        Column("baseline_yield", tr("In the baseline (%)"), means[1], in_percent),
    )
    return listing.only("level", "visits", "yield") if outcome is baseline else listing


def _yields_by_level(outcome: Outcome) -> dict[str, NDArray[np.float64]]:
    is_heavy = outcome.is_heavy(outcome.visits)
    shares, levels = yields(outcome.visits[is_heavy]), outcome.visit_levels[is_heavy]
    return {outcome.project.level_names[n]: shares[levels == n] for n in np.unique(levels)}


def saving_by_cause(outcome: Outcome, baseline: Outcome) -> dict[Cause, float]:
    """In the project's currency or, for a fleet without prices, in available days. They add up to
    the saving exactly. Causes that make no difference are left out."""
    measure = _costs if outcome.project.has_prices else _days_lost
    ours, theirs = measure(outcome), measure(baseline)
    return {c: (theirs[c] - ours[c]) / CENTS for c in ours if theirs[c] != ours[c]}


def _costs(outcome: Outcome) -> dict[Cause, int]:
    """In hundredths, so that no rounding can come between the parts and their sum."""
    figures, is_last = outcome.figures, last_overhauls(outcome)
    visits, last = outcome.visits[~is_last], cents(float(outcome.visits["cost"][is_last].sum()))
    paid = dict(enumerate(outcome.ledger.so_far[-1].tolist()))
    costs = visits["cost"]
    if outcome.project.has_choice_of_workshops:
        costs = np.where(visits["choice"], outcome.first_prices(visits), costs)
    used, surcharge = costs * yields(visits), cents(float(visits["cost"].sum() - costs.sum()))
    unused = cents(float(costs.sum() - used.sum()))
    heavy = cents(float(used[outcome.is_heavy(visits)].sum()))
    waiting = Shortage(outcome).hire_while_waiting if figures.waiting_days else 0
    found = {
        FULLER_INTERVALS: unused,
        HEAVY_VISITS: heavy,
        WORKSHOP_CHOICE: surcharge,
        LAST_OVERHAULS: last,
        LIGHT_VISITS: paid.pop(MAINTENANCE) - unused - heavy - surcharge - last,
        WAITING: waiting,
        OTHER_HIRE: paid.pop(HIRE) - waiting,
        CHANGES: paid.pop(REASSIGNMENT) + paid.pop(STANDING_IN),
        RETURN_CHARGES: paid.pop(RETURNING),
    }
    for place, amount in paid.items():  # the parts that have no cause of their own
        label = COST_PARTS[place].label
        found[Cause(label, label, tr("The change in this part of the cost."))] = amount
    timing = cents(figures.present_value) - cents(figures.total_cost)
    return found | {DEFERRED: cents(figures.wear_change), TIMING: timing}


def _days_lost(outcome: Outcome) -> dict[Cause, int]:
    """In hundredths of a day."""
    visits, waiting = outcome.visits, cents(outcome.figures.waiting_days)
    heavy = cents(float(visits["days"][outcome.is_heavy(visits)].sum()))
    lost = cents(outcome.project.vehicle_days) - cents(outcome.figures.availability_days)
    return {HEAVY_VISITS: heavy, LIGHT_VISITS: lost - heavy - waiting, WAITING: waiting}
