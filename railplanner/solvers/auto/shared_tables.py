"""What all the threads of one search read."""

import numpy as np

from railplanner.model.units import MINUTES_PER_DAY
from railplanner.simulation.arrays.fleet import Fleet
from railplanner.simulation.arrays.records import NEVER, NO_CAP, NOT_RUNNING, WAIT, Records
from railplanner.simulation.arrays.scenarios import (
    Scenarios,
    shortest_intervals,
    with_mean_overruns,
)
from railplanner.simulation.results.replay import Replay
from railplanner.solvers.auto.calibration import Calibration
from railplanner.solvers.auto.kernel.state import CAP_MONTH, LONG_DAYS, OUTLOOK
from railplanner.solvers.auto.spares import Spares
from railplanner.solvers.energy import Weights
from railplanner.solvers.task import SEARCH_STREAM, Task

_SCENARIOS = 12
_SCENARIO_BYTES = 200e6
_MOST_EVENTS = 4_096  # of one vehicle; an estimate that leaves out later ones is only less apt
_SLACK_DAYS = 0.8  # for each percent by which the km vary
_DRIFT_SLACK_DAYS = 1.0  # and by which they drift


class Tables:
    def __init__(self, task: Task) -> None:
        fleet, weights = task.fleet, task.weights
        self.task, self.start = task, task.replay(task.start)
        self.has_choice = task.project.has_choice_of_workshops
        figures, modes = self.start.figures(), fleet.policies["modes"]
        self.visits_a_month = figures.visit_count / self.start.grid.size
        self.steps = steps_of(fleet, weights)
        # What a vehicle's month is worth, in energy: the scale for all that is not given a price.
        spent = (
            weights.energy(figures)
            + weights.downtime * self.start.grid.size * 30.4 * MINUTES_PER_DAY
        )
        self.vehicle_month = max(abs(spent), float(self.steps.max())) / self.start.grid.size or 1.0
        self.rng = np.random.default_rng([SEARCH_STREAM, task.seed, 0])
        # Wear makes the value nearly linear in the km, so then it is the bays that need slack.
        is_varied = task.is_robust and not weights.wear
        count = (
            int(np.clip(_SCENARIO_BYTES // fleet.work.nbytes, 2, _SCENARIOS)) if is_varied else 1
        )
        self._scenarios = Scenarios(fleet, self.rng, task.robust, task.drift)
        self.policies = fleet.policies
        if task.is_robust and task.project.is_dispatched:
            self.policies = with_mean_overruns(fleet.policies, whole_days_too=True)
        slack = _SLACK_DAYS * task.robust + _DRIFT_SLACK_DAYS * task.drift
        if not task.project.is_dispatched:  # its estimate keeps the planned days, for the bookings
            slack += (modes["usual_days"] * modes["overrun"]).max()
        self.slack_days = round(slack) * task.is_robust
        self.work = np.stack([fleet.work] * count)
        self._dated_days = LONG_DAYS
        self.price_unpriced_jobs(1.0)
        self.calibration = Calibration(fleet, _stays_by_site(fleet))
        # What the counts leave out after the horizon: [site, day] and [set of types].
        self.bays_margin = np.zeros_like(fleet.bays[:, fleet.days :], np.int16)
        self.spares_margin = np.zeros(len(self.spares.sets), np.int16)
        self.discount = _discount_by_day(fleet, weights)
        self.money_unit = int(modes["price"].max() >> 30) + 1
        self.cap_months = _cap_months(self.start, weights, self.money_unit)
        self.outlooks = _outlooks(self.policies, weights, self.spares)
        logged = self.outlooks["logged"][:, None] >> np.arange(self.steps.shape[1]) & 1
        days = shortest_intervals(fleet) + modes["days"][:, 0]
        visits = (logged * (fleet.bays.shape[1] // days + 2)).sum(axis=1).max()
        bookings = (self.start.bookings.stops - self.start.bookings.starts).max()
        self.most_events = int(min(2 * visits + 3 * bookings + 16, _MOST_EVENTS)) * logged.any()
        dated = min(fleet.stand_in_days, LONG_DAYS) if self.spares.sets else LONG_DAYS
        long = (
            (modes["most_days"].max(axis=1) >= dated) * logged * (fleet.bays.shape[1] // days + 2)
        )
        in_bays = fleet.policies["in_bays"].any()
        on_caps = (visits + bookings + 1) * bool(len(self.cap_months))
        claims = self.most_events * in_bays + 3 * long.sum(axis=1).max() + 4 + on_caps
        self.most_claims = int(min(claims, _MOST_EVENTS))
        self.draw_scenarios()

    def price_unpriced_jobs(self, factor: float) -> None:
        """A price of the search's own keeps jobs without one from being left unrun."""
        task, planned = self.task, self.task.fleet.work
        is_running = planned["types"] != NOT_RUNNING
        if task.most_unpriced_days != NEVER:
            price = factor * self.vehicle_month / 30 / task.weights.hire
            self.work["hire"][:, is_running & (planned["hire"] == 0)] = min(max(price, 1), 1e13)
        hire = self.work[0]["hire"][is_running]
        self.daily_hire = task.weights.hire * float(hire.mean()) if len(hire) else 0.0
        self.date_absences(self._dated_days)

    def date_absences(self, days: int) -> None:
        """Count those of so many days on their own dates. Candidates must then be made anew."""
        task, self._dated_days = self.task, days
        self.spares = Spares(self.start, self.work[0], task.weights, task.is_robust, days)

    def draw_scenarios(self) -> None:
        """A robust search keeps changing its scenarios, so that it cannot fit their accidents."""
        for work in self.work[1:]:
            varied = self._scenarios.draw_work()
            work["metres"], work["hours"] = varied["metres"], varied["hours"]


def steps_of(fleet: Fleet, weights: Weights) -> Records:
    """[policy, level]: how much more energy a visit takes than the dearest lighter one."""
    policies = fleet.policies
    modes = policies["modes"][:, 0]
    minutes = modes["usual_days"].astype(np.int64) * MINUTES_PER_DAY + modes["remainder"]
    energy = weights.cost * modes["price"] + weights.downtime * minutes
    is_nested = policies["nested"][:, None] >> np.arange(energy.shape[1]) & 1
    nested = np.diff(np.maximum.accumulate(energy * is_nested, axis=1), axis=1, prepend=0.0)
    return np.where(is_nested, nested, energy)


def _in_use(policies: Records) -> Records:
    """[policy, choice, level]: whether there is such a mode."""
    choices = np.arange(policies["modes"].shape[1])[:, None]
    return np.asarray(choices < policies["choices"][:, None])


def _stays_by_site(fleet: Fleet) -> list[Records]:
    """For each of its modes, the days for which it takes a bay."""
    modes = fleet.policies["modes"][_in_use(fleet.policies)]
    days = modes["usual_days"] - 2 * modes["transfer"] + modes["turnaround"]
    return [days[modes["site"] == site] for site in range(len(fleet.bays))]


def _discount_by_day(fleet: Fleet, weights: Weights) -> Records:
    calendar = fleet.calendar[0]
    months = calendar["month_of"][: fleet.bays.shape[1]].clip(max=fleet.months)
    return np.asarray(calendar["discount"][months] if weights.timing else np.ones(len(months)))


def _cap_months(start: Replay, weights: Weights, unit: int) -> Records:
    """A cap's usual visit is as dear as its levels' visits are in the mean, by their money."""
    fleet, accounts = start.fleet, start.fleet.accounts[:-1]
    if not fleet.policies["ever_capped"].any():
        return np.zeros(0, CAP_MONTH)
    months, starts = np.zeros(len(accounts), CAP_MONTH), fleet.calendar[0]["month_start"]
    months["room"] = np.where(
        accounts["first_month"] == np.arange(len(months)), accounts["left"] // unit, -1
    )
    months["days"] = np.diff(starts[: len(months) + 1])
    months["days"] *= _discount_by_day(fleet, weights)[starts[: len(months)]]
    prices = fleet.policies["modes"]["price"][:, 0].astype(float)
    log = start.logged(fleet.policies["ever_capped"])[0]
    log, counts = log[log["kind"] < WAIT], np.full(prices.shape, 1e-3)
    np.add.at(counts, (fleet.vehicles["policy"][log["vehicle"]], log["level"]), 1)
    for cap in set(accounts["cap"]) - {NO_CAP}:
        money = (
            counts * prices * (fleet.policies["capped"][:, [cap]] >> np.arange(prices.shape[1]) & 1)
        )
        usual = (money * prices).sum() / (money.sum() or 1)
        months["visit"][accounts["cap"] == cap] = round(usual) // unit
    return months


def _outlooks(policies: Records, weights: Weights, spares: Spares) -> Records:
    outlooks = np.zeros(len(policies), OUTLOOK)
    days = policies["modes"]["most_days"].max(axis=1)
    shortest = 1 if spares.sets else LONG_DAYS if weights.hire else np.inf
    is_logged = (policies["advance_days"] > 0) | (days >= shortest)
    outlooks["logged"] = (is_logged << np.arange(days.shape[1])).sum(axis=1)
    outlooks["logged"] |= policies["in_bays"] | policies["ever_capped"]
    at_once = (policies["modes"]["after_days"] == 0) & _in_use(policies)
    named = at_once[:, 1:].any(axis=1) | ~at_once[:, 0] | (policies["advance_days"] == 0)
    outlooks["named"] = (named << np.arange(days.shape[1])).sum(axis=1)
    outlooks["longest_stay"] = days.max(axis=1)
    outlooks["merge_days"] = policies["merge_days"].max(axis=1)
    return outlooks
