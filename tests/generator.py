"""Seeded mid-life fleets of many kinds, to tune the search on some and judge it on others."""

from dataclasses import replace
from datetime import date, timedelta

import numpy as np

from railplanner import simulate
from railplanner.analysis.compare.flat_caps import caps_needed, with_flat_cap
from railplanner.model import (
    Closure,
    Job,
    LastVisit,
    Level,
    Month,
    Project,
    TimeLimit,
    Vehicle,
    Workshop,
)
from railplanner.model.edits import workshops as setting_up

START = Month(2027, 1)
TUNING_SEEDS, REPORTING_SEEDS = range(100), range(100, 200)


def _policy(rng, name, km, money, has_hours, has_task):
    """Four nested levels, whose overhaul comes every six to nine years at `km` a day."""
    overhaul = round(km * 365 * rng.uniform(5.5, 8), -4)
    price = money * rng.uniform(0.6, 1.3)
    # The time limits to choose from, visits to an overhaul, days, share of its price, advance days.
    shapes = {
        "A": ([14, 21, 30, 60], "days", 90, None, 0.0015, 0),
        "B": ([4, 6, 9], "months", 16, (2, 5), 0.012, 0),
        "C": ([32, 40, 48], "months", 3, (12, 26), 0.11, 60),
        "D": ([96, 108, 120], "months", 1, (40, 76), 1, 180),
    }
    levels = []
    for level, (times, unit, visits, lengths, share, early) in shapes.items():
        time, km_limit = TimeLimit(int(rng.choice(times)), unit), round(overhaul / visits, -2)
        days, cost = float(rng.integers(*lengths)) if lengths else 0.25, round(price * share)
        levels.append(Level(name, level, time, km_limit, days, cost, int(early > 0), early))
    if has_hours:
        levels[2:] = [replace(k, hours_limit=round(k.km_limit / 38, -2)) for k in levels[2:]]
    if has_task:
        task = Level(name, "W", None, round(overhaul * 0.45, -3), 5.0, round(price * 0.05), 0, 45)
        levels.append(replace(task, separate=True, covered_by=("D",), merge_days=60))
    return levels


def _vehicle(rng, name, levels, km, used):
    """It has used this share of its overhaul's interval, and had the lighter levels on cycle."""
    pace, history = km * rng.uniform(0.8, 1.2), []

    def interval(level):
        by_time = level.time_limit.fewest_days - 1 if level.time_limit else np.inf
        return min(by_time, level.km_limit / pace)

    days = overhaul = used * interval(levels[3])
    for level in reversed(levels):
        days = overhaul if level.separate or level is levels[3] else days
        days %= interval(level)
        run = round(int(days) * pace)
        hours = round(run / 42) if levels[3].hours_limit else None
        history.append(
            LastVisit(level.name, START.first_day - timedelta(int(days)), run, hours=hours)
        )
    return Vehicle(name, levels[0].policy, history=tuple(sorted(history, key=lambda v: v.level)))


def generated_fleet(seed, size=None, times=1):
    """10 to 500 vehicles of one to four types, with few or many spares, slack or overfull
    workshops, any scale of prices, and sometimes engine hours or a separate task.

    With `times`, it is a fleet of the same kind with so many times the vehicles, jobs and work."""
    rng, more = (np.random.default_rng([seed, stream]) for stream in (14, 26))
    size = size or int(10 * 50 ** rng.random())
    money = 700_000 * float(rng.choice([0.01, 1, 1, 25]))
    has_hours, has_task = rng.random(2) < 0.3
    names = list("WXYZ"[: min(rng.integers(1, 5), size // 8 + 1)])
    counts = 3 + rng.multinomial(size - 3 * len(names), rng.dirichlet([4] * len(names)))
    spare_share, fullness = rng.uniform(0.05, 0.18), rng.uniform(0.55, 1.05)
    policies, vehicles, jobs, demand = [], [], [], np.zeros(2)
    for place, (name, count) in enumerate(zip(names, counts, strict=True)):
        km, hire = rng.uniform(250, 700), money * rng.uniform(0.003, 0.007)
        levels = _policy(rng, name, km, money, has_hours and place == 0, has_task)
        batch = rng.random()  # half of them were bought, and so fall due, at much the same time
        for n in range(count * times):
            own = rng if n < count else more
            used = (batch + own.normal(0, 0.05)) % 1 if n % 2 else own.random()
            vehicles.append(_vehicle(own, f"{name}{n + 1}", levels, km, used))
            if n % count < count - max(round(spare_share * count), 1):
                shared = (names[place - 1],) * (place > 0 and own.random() < 0.25)
                daily = round(km * own.uniform(0.6, 1.4), -1)
                hours = min(round(daily / own.uniform(30, 50), 1), 24) if has_hours else None
                job = Job(
                    f"{name} duty {n + 1}", daily, None, None, (name, *shared), round(hire, 2)
                )
                jobs.append(replace(job, hours_per_day=hours))
                vehicles[-1] = replace(vehicles[-1], current_job=job.name)
        policies += levels
        visits = count * (1 - spare_share) * km / levels[3].km_limit * 1.1  # overhauls a day
        demand += visits * np.array([levels[3].duration_days, 2.3 * levels[2].duration_days])
    bays = (times * np.ceil(demand / fullness).astype(int)).tolist()
    workshops = [
        Workshop("Works", bays[0], ("D",), queue=True),
        Workshop("Depot", bays[1], ("C",), queue=True),
    ]
    return Project(
        START,
        int(rng.choice([60, 72, 84, 96])),
        tuple(policies),
        vehicles=tuple(vehicles),
        jobs=tuple(jobs),
        workshops=tuple(workshops[: rng.integers(1, 3)]),
        reassignment_cost=round(money * rng.uniform(0.002, 0.012), 2),
        name=f"Generated fleet {seed}",
        stand_in_days=int(rng.integers(2, 4)),
        stand_in_cost=round(money * rng.uniform(0.001, 0.005), 2),
    )


def with_tolerance(fleet, percent=10.0):
    """Of every level that may be brought forward."""
    levels = (
        replace(k, tolerance_percent=percent) if k.advance_days else k for k in fleet.policies
    )
    return replace(fleet, policies=tuple(levels))


def with_outside(fleet, seed, waits=True):
    """One that any visit to a workshop may use: after the proposed wait, or else at once."""
    rng, own = (
        np.random.default_rng([seed, 25]),
        [row for row in fleet.workshops if not row.turnaround_days],
    )
    outside = Workshop(
        "Outside",
        max(round(own[0].bays * rng.uniform(0.2, 0.6)), 1),
        tuple(dict.fromkeys(level for row in own for level in row.levels)),
        queue=True,
        working_days=own[0].working_days,
        price_percent=float(rng.integers(105, 130)),
        duration_percent=float(rng.choice([90, 100, 100, 120])),
        transfer_days=int(rng.integers(1, 5)),
        transfer_cost=round(fleet.reassignment_cost * rng.uniform(1, 3), 2),
    )
    fleet = setting_up.with_workshop(fleet, outside)
    days = setting_up.proposed_after_days(fleet, outside.name) if waits else 0
    return setting_up.with_after_days(fleet, outside.name, days)


def real_fleet(seed, size=None, outside=True):
    """The generated fleet with what real railways have: working days, a summer closure, an outside
    workshop, an exchange pool, a cap, inflation and a vehicle to be scrapped. For closed months,
    let a `Railway` run it."""
    fleet, rng = generated_fleet(seed, size), np.random.default_rng([seed, 24])
    for row in fleet.workshops:
        days = str(rng.choice(["Mon-Fri", "Mon-Fri", "Mon-Sat"]))
        fleet = setting_up.with_working_days(fleet, row.name, days)
        fleet = setting_up.in_working_days(fleet, row.name)
    policies = []
    for levels in fleet.levels_by_policy.values():
        top = levels[3]
        task = Level(
            top.policy, "W", None, round(top.km_limit * 0.45, -3), 2.0, round(top.cost * 0.05)
        )
        policies += (
            *levels[:4],
            replace(task, advance_days=45, separate=True, covered_by=("D",), merge_days=60),
        )
    turnaround = int(rng.integers(20, 60))
    units = round(len(fleet.vehicles) * turnaround / 1_100 * rng.uniform(1, 1.6)) + 1
    old = replace(fleet.vehicles[0], last=START + fleet.months // 2, leaves_as="scrapped")
    summer = date(START.year, 8, 1)
    fleet = replace(
        setting_up.with_pool(
            replace(fleet, policies=tuple(policies)), "Pool", "W", units, turnaround
        ),
        vehicles=(old, *fleet.vehicles[1:]),
        closures=(Closure("Works", summer, summer + timedelta(int(rng.integers(7, 22))), True),),
        inflation_percent=float(rng.integers(1, 5)),
    )
    _, peak = caps_needed(fleet, simulate(fleet).plan, (), None)
    fleet = with_flat_cap(fleet, round(0.9 * peak, 2), ())
    return with_outside(fleet, seed) if outside else fleet
