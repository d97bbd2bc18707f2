"""A fleet whose months can be checked on paper, and rows for its logs."""

from railplanner import Job, LastVisit, Reading, Vehicle, Workshop, agree, close_month, simulate
from railplanner.model.standings import standings_of
from tests.builders import day, level, project, visits_of

# B is heavy. It falls due for V1 on 11 January, for V2 on 10 February and for V3 on 30 April.
LEVELS = (
    level("A", km=2_000, duration=0, cost=10),
    level("B", km=50_000, duration=10, cost=5_000, advance_days=30),
)


def vehicle(number, km_since):
    history = LastVisit("A", day("2023-12-30"), 200), LastVisit("B", day("2022-08-01"), km_since)
    return Vehicle(f"V{number}", "T", odometer=100_000, current_job=f"J{number}", history=history)


def small_fleet(**more):
    settings = {
        "months": 12,
        "workshops": [Workshop("W", 1, ("B",), queue=True)],
        "stand_in_days": 2,
        "reassignment_cost": 50,
    }
    vehicles = [vehicle(1, 49_000), vehicle(2, 46_000), vehicle(3, 38_000)]
    jobs = [Job(f"J{n}", 100, hire_per_day=100) for n in (1, 2, 3)]
    return project(LEVELS, vehicles, jobs, **settings | more)


def read(name, text, odometer, **more):
    return Reading(name, odometer, day=day(text), **more)


def visit(name, level, back, odometer=None, start=None, cost=None):
    done = LastVisit(level, day(back), odometer=odometer)
    return Reading(name, history=(done,), start=start and day(start), cost=cost)


def closed(fleet, *rows, **answers):
    """The first month, with the baseline agreed if nothing else is."""
    fleet = fleet if fleet.agreed else agree(fleet)
    return close_month(fleet, fleet.start, rows, **answers).project


def km_since(fleet, index):
    return [each.used[0] / 1_000 for each in standings_of(fleet, fleet.vehicles[index])]


def heavy_starts(fleet, plan=None):
    found = visits_of(simulate(fleet, plan))
    return {name: f"{start:%m-%d}" for name, own, start, *_ in reversed(found) if own == "B"}
