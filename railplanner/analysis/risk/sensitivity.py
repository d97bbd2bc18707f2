"""How a plan and the baseline fare when km vary, vehicles fail and visits overrun."""

import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np

from railplanner.analysis.listing import Column, Estimate, Listing, in_percent
from railplanner.analysis.outlook import OVERLOAD
from railplanner.analysis.risk.heavy_visits import HeavyVisits, NearMiss, VisitRange
from railplanner.analysis.risk.scenario_statistics import Prospects, Tally
from railplanner.analysis.wording import Wording, in_days, with_unit
from railplanner.model import InputError, Objective, Plan, Project
from railplanner.simulation import simulate
from railplanner.simulation.arrays.scenarios import Scenarios, require_percent
from railplanner.solvers import requests
from railplanner.text import format_percent, sentences, tr, trc, trn

MAX_SCENARIOS = 100_000
_VEHICLE_MONTHS = 30_000  # that a thread simulates between two looks at `cancel`
# Among the means. Overload is always told, after the others.
_NOT_TOLD = "reassignment_cost", "stand_in_cost", "wear_change", "availability_days", OVERLOAD.key
_STREAM = 0  # the solvers draw from others, so these scenarios are never ones that they saw


@dataclass(frozen=True)
class Sensitivity:
    """A saving is the gain over the baseline in the same scenario, in the objective's unit."""

    objective: Objective
    percent: float
    drift: float
    seed: int
    planned_saving: float
    savings: tuple[float, ...]
    visits: tuple[VisitRange, ...]
    near_misses: tuple[NearMiss, ...]
    plan: Prospects | None = None
    baseline: Prospects | None = None

    @property
    def both(self) -> tuple[Prospects, Prospects]:
        assert self.plan and self.baseline
        return self.plan, self.baseline

    @property
    def mean(self) -> float:
        return float(np.mean(self.savings))

    @property
    def median(self) -> float:
        return float(np.median(self.savings))

    @property
    def low(self) -> float:
        """One scenario in ten saves less."""
        return float(np.percentile(self.savings, 10))

    @property
    def high(self) -> float:
        """One scenario in ten saves more."""
        return float(np.percentile(self.savings, 90))

    @property
    def chance(self) -> float:
        """The share of scenarios in which the plan beats the baseline."""
        return float(np.mean(np.array(self.savings) > 0))

    def in_words(self, words: Wording) -> str:
        return sentences(*self._sentences(words))

    def _sentences(self, words: Wording) -> Iterator[str]:
        planned, median, mean, low, high = (
            words.objective(self.objective, value)
            for value in (self.planned_saving, self.median, self.mean, self.low, self.high)
        )
        gains = {
            Objective.TOTAL: tr("As planned, the gain in total cost is {gain}.", gain=planned),
            Objective.COST: tr("As planned, the gain in maintenance cost is {gain}.", gain=planned),
            Objective.AVAILABILITY: tr(
                "As planned, the gain in availability is {gain}.", gain=planned
            ),
        }
        if words.is_discounted:
            gains[Objective.TOTAL] = tr(
                "As planned, the gain in present value is {gain}.", gain=planned
            )
        yield gains[self.objective]
        ours, percent = self.both[0], round(self.percent, 2)
        yield tr("In the scenarios, each month's km vary by {percent}%.", percent=percent)
        if self.drift:
            yield tr("They also have a lasting drift of {percent}%.", percent=round(self.drift, 2))
        if ours.failures and ours.overrun_days:
            yield tr("Vehicles fail, and visits overrun.")
        elif ours.failures or ours.overrun_days:
            yield tr("Vehicles fail.") if ours.failures else tr("Visits overrun.")
        yield tr(
            "The median gain is {median} (mean {mean}), and eight scenarios in ten lie between "
            "{low} and {high}.",
            median=median,
            mean=mean,
            low=low,
            high=high,
        )
        yield trn(
            "The plan beats the baseline in {share} of {count} scenario (seed {seed}).",
            "The plan beats the baseline in {share} of {count} scenarios (seed {seed}).",
            len(self.savings),
            share=format_percent(self.chance),
            seed=str(self.seed),
        )
        if ours.chance_overloaded:
            yield tr(
                "It overloads a workshop in {share} of them, by {days} in the mean.",
                share=format_percent(ours.chance_overloaded),
                days=in_days(round(ours.mean.overload_days)),
            )

    def means(self, words: Wording) -> Listing:
        told = [m for m in words.measures if m.unit and m.key not in _NOT_TOLD]
        rows = [(words.heading(m), [m.cell(p.mean) for p in self.both]) for m in (*told, OVERLOAD)]
        mishaps = (
            (tr("Failures"), [own.failures for own in self.both]),
            (tr("Days in repair"), [own.repair_days for own in self.both]),
            (tr("Days of overrun"), [own.overrun_days for own in self.both]),
        )
        rows += [(label, [*map(round, amounts)]) for label, amounts in mishaps if any(amounts)]
        return Listing(
            Column("figure", tr("Mean of the scenarios"), [label for label, _ in rows]),
            Column("plan", tr("Plan"), [ours for _, (ours, _) in rows]),
            Column("baseline", tr("Baseline"), [theirs for _, (_, theirs) in rows]),
        )

    def spending(self) -> Listing:
        ours, theirs = (own.years for own in self.both)
        return Listing(
            Column("year", tr("Year"), [y.year for y in ours], str),
            Column("planned", trc("amount", "Planned"), [y.planned for y in ours], Estimate),
            Column("low", tr("Low (10%)"), [y.low for y in ours], Estimate),
            Column("median", tr("Median"), [y.median for y in ours], Estimate),
            Column("high", tr("High (90%)"), [y.high for y in ours], Estimate),
            Column(
                "baseline_planned", tr("Baseline: planned"), [y.planned for y in theirs], Estimate
            ),
            Column("baseline_low", tr("Baseline: low (10%)"), [y.low for y in theirs], Estimate),
            Column("baseline_median", tr("Baseline: median"), [y.median for y in theirs], Estimate),
            Column("baseline_high", tr("Baseline: high (90%)"), [y.high for y in theirs], Estimate),
        )

    def slots(self) -> Listing:
        """The booked visits that may be missed, the likeliest first."""
        ours, theirs = (
            {(s.vehicle, s.level, s.day): in_percent(s.chance_missed) for s in own.slots}
            for own in self.both
        )
        slots = [slot for slot in ours | theirs if ours.get(slot) or theirs.get(slot)]
        listing = Listing(
            Column("vehicle", tr("Vehicle"), [vehicle for vehicle, _, _ in slots]),
            Column("level", tr("Level"), [level for _, level, _ in slots]),
            Column("day", trc("date", "Booked for"), [day for _, _, day in slots]),
            Column("plan", tr("Missed in the plan (%)"), map(ours.get, slots)),
            Column("baseline", tr("In the baseline (%)"), map(theirs.get, slots)),
        )
        return listing if theirs else listing.without("baseline")

    def past_horizon(self, words: Wording) -> Listing:
        misses = self.near_misses
        return Listing(
            Column("vehicle", tr("Vehicle"), [m.vehicle for m in misses]),
            Column("level", tr("Level"), [m.level for m in misses]),
            Column("cost", with_unit(tr("Cost"), words.currency), [m.cost or None for m in misses]),
            Column("km_margin", tr("Km left"), [m.km_margin for m in misses], round),
            Column("hours_margin", tr("Hours left"), [m.hours_margin for m in misses], round),
            Column("days_margin", tr("Days left"), [m.days_margin for m in misses]),
            Column("chance", tr("Chance inside (%)"), [m.chance for m in misses], in_percent),
        ).trimmed()

    def dates(self) -> Listing:
        return Listing(
            Column("vehicle", tr("Vehicle"), [v.vehicle for v in self.visits]),
            Column("level", tr("Level"), [v.level for v in self.visits]),
            Column("planned", trc("date", "Planned"), [v.planned for v in self.visits]),
            Column("early", tr("Early (10%)"), [v.early for v in self.visits]),
            Column("late", tr("Late (90%)"), [v.late for v in self.visits]),
            Column("share", tr("Takes place (%)"), [v.share for v in self.visits], in_percent),
        )

    def details(self, words: Wording) -> Iterator[tuple[str, Listing]]:
        """All but the means, each with its title, unless it is empty."""
        if words.has_prices:
            yield tr("Spending by year, in {currency}", currency=words.currency), self.spending()
        if any(self.slots().rows()):
            yield tr("Booked visits most likely to be missed"), self.slots()
        if self.near_misses:
            yield tr("Heavy visits just past the horizon"), self.past_horizon(words)
        if self.visits:
            yield tr("When the heavy visits may start"), self.dates()

    def tables(self, words: Wording) -> Iterator[tuple[str, list[list[str]]]]:
        """Each title, and rows of text with the headers first."""
        for title, listing in ((trc("averages", "Means"), self.means(words)), *self.details(words)):
            rows = listing.labels, *listing.shown_rows()
            yield title, [list(map(words.cell, row)) for row in rows]


def check_scenarios(percent: float, drift: float, scenarios: int, seed: int) -> None:
    require_percent(tr("the variation"), percent)
    require_percent(tr("the drift"), drift)
    if not 1 <= scenarios <= MAX_SCENARIOS:
        raise InputError(
            trn(
                "there is {count} scenario; ask for 1 to {most}",
                "there are {count} scenarios; ask for 1 to {most}",
                scenarios,
                code="out_of_range",
                most=MAX_SCENARIOS,
            )
        )
    if seed < 0:
        raise InputError(
            tr("the seed is {seed}; it cannot be negative", code="negative", seed=str(seed))
        )


def sensitivity(
    project: Project,
    plan: Plan,
    objective: Objective | str = Objective.TOTAL,
    *,
    percent: float = 5.0,
    drift: float = 0.0,
    scenarios: int = 1_000,
    seed: int = 0,
    progress: Callable[[float], None] | None = None,
    cancel: threading.Event | None = None,
    threads: int | None = None,
) -> Sensitivity:
    """Simulate `plan` and the baseline in so many `scenarios` of random mileages, failures and
    overruns, and give the gain in `objective`.

    Each job's km in each month is off by `percent` (a standard deviation), and for the whole
    horizon by a further `drift`. A `seed` gives the same result on any number of `threads`.
    `progress` is called with the share done, and setting `cancel` returns the scenarios so far.
    """
    objective = requests.objective_named(objective)
    check_scenarios(percent, drift, scenarios, seed)
    requests.require_within(tr("the number of threads"), threads, 1, requests.MAX_THREADS)
    outcome, baseline = simulate(project, plan), simulate(project)
    draws = Scenarios(outcome.replay.fleet, np.random.default_rng([_STREAM, seed]), percent, drift)
    heavy, tallies = HeavyVisits(outcome), (Tally(outcome, True), Tally(baseline, False))
    savings: list[float] = []
    threads = threads or requests.available_cores()
    batch = threads * min(max(_VEHICLE_MONTHS // plan.grid.size, 1), 10)
    with ThreadPoolExecutor(threads, "railplanner-scenario") as pool:
        while len(savings) < scenarios and not (savings and cancel and cancel.is_set()):
            fleets = (draws.draw() for _ in range(min(batch, scenarios - len(savings))))
            for trials in pool.map(lambda fleet: [t.simulate(fleet) for t in tallies], fleets):
                for tally, trial in zip(tallies, trials, strict=True):
                    tally.add(trial)
                heavy.add(trials[0].visits)
                savings.append(objective.gain(*(objective.value_of(t.figures) for t in trials)))
                if progress:
                    progress(len(savings) / scenarios)
                if cancel and cancel.is_set():
                    break
    planned = objective.gain(*(objective.value_of(each.figures) for each in (outcome, baseline)))
    visits, misses = heavy.ranges(), heavy.near_misses()
    ours, theirs = (tally.prospects() for tally in tallies)
    return Sensitivity(
        objective, percent, drift, seed, planned, tuple(savings), visits, misses, ours, theirs
    )
