"""What is learnt from generated logs, and how a file fares that has ten years of them."""

import tempfile
from dataclasses import replace
from pathlib import Path
from statistics import mean, median

import railplanner
from railplanner import agree, backtest, close_month
from railplanner.history.paces import vehicle_paces
from tests.benchmarks.timing import timed
from tests.generator import REPORTING_SEEDS, generated_fleet
from tests.logs import FIRST, depot
from tests.railway import Railway, scenario_of, with_odometers

SEEDS = REPORTING_SEEDS[:20]


def ranges():
    """A year of logs after the forecast, and so many months before it."""
    for habits in (
        {},
        {"used": (0.75, 1)},
        {"variation": 0.05},
        {"variation": 0.3, "spread": 0.25},
    ):
        for before in (3, 18):
            found = [
                backtest(depot(seed, months=before + 12, **habits).project, FIRST + before)
                for seed in SEEDS
            ]
            shares = [each.within_range for each in found]
            error = median(each.median_error_days for each in found)
            print(
                f"{habits}, {before} months: {mean(shares):.0%} inside ({min(shares):.0%} to "
                f"{max(shares):.0%}), median error {error:.0f} days, "
                f"{sum(each.visits for each in found)} visits",
                flush=True,
            )


def paces():
    """The mean error in each vehicle's lasting pace, from its monthly readings alone."""
    for spread in (0.1, 0.25):
        for months in (2, 6, 24):
            errors = {"paces": [], "own": [], "medians": []}
            for seed in SEEDS:
                project, true = depot(seed, months=months + 1, spread=spread)
                services = tuple(row for row in project.services if row.start)
                found = vehicle_paces(replace(project, services=services))
                for way, own in errors.items():
                    own += [
                        abs(pace / true[name] - 1) for name, pace in getattr(found, way).items()
                    ]
            told = ", ".join(f"{way} {mean(own):.1%}" for way, own in errors.items())
            print(f"paces {spread:.0%} apart, {months} months: {told}", flush=True)


def long_record():
    """500 vehicles, closed and agreed 120 times, with all but their lightest visits logged."""
    fleet = replace(with_odometers(generated_fleet(REPORTING_SEEDS[0], 500)), months=72)
    whole = replace(fleet, months=121)
    railway, fleet = Railway(whole, scenario_of(whole, 0)), agree(fleet)
    for month in range(120):
        rows = railway.run_month()
        seconds, closed = timed(
            close_month, fleet, fleet.start, rows, unconfirmed="open", repeated="both"
        )
        fleet = agree(closed.project) if month < 119 else closed.project
    with tempfile.TemporaryDirectory() as folder:
        saving, _ = timed(railplanner.save, fleet, path := Path(folder, "long.rail"))
        opening = median(timed(railplanner.load, path)[0] for _ in range(3))
        print(
            f"{len(fleet.readings)} readings, {len(fleet.services)} visits, "
            f"{len(fleet.agreed_plans)} agreed plans: {path.stat().st_size / 1e6:.1f} MB, opens in "
            f"{opening:.2f} s, saves in {saving:.2f} s; the last closing took {seconds:.1f} s"
        )
