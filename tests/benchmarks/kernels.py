"""How fast the simulator is."""

from dataclasses import replace
from functools import partial
from statistics import median

import numpy as np

import railplanner
from railplanner.model.costs import MAINTENANCE
from railplanner.model.paper_fleets import paper_fleet
from railplanner.simulation.arrays.fleet import bookings_of, fleet_of
from railplanner.simulation.arrays.yard import yard_for
from railplanner.simulation.kernel.morning import dispatch
from tests.benchmarks.plain_loop import PLAIN, cost_by_kernel, cost_day_by_day, fleet_day_by_day
from tests.benchmarks.timing import peak_megabytes, side_by_side, timed
from tests.builders import CASES

POLICIES = ("skoda", "dragon")
# Many different plans, so that the processor cannot learn one plan's branches.
GRIDS = np.random.default_rng(0).random((200, 10, 180)).argsort(1).astype(np.int16, order="C")


def by_kernel(policy):
    project = paper_fleet(policy, 10, 180)
    fleet = fleet_of(project)
    return partial(cost_by_kernel, fleet, GRIDS, bookings_of(project), fleet.first_states.copy())


def kernel():
    for policy in POLICIES:
        fleet = fleet_of(paper_fleet(policy, 10, 180))
        plain = partial(cost_day_by_day, fleet, GRIDS, np.zeros(1, PLAIN))
        _, ours, ratio = side_by_side(plain, by_kernel(policy))
        print(f"{policy}: {ours / len(GRIDS) * 1e6:.0f} µs a plan, {ratio:.1f} times as fast")


def copies_of(project, times, months):
    """One fleet so many times as large, with its bays."""

    def each(rows, *fields):
        return tuple(
            replace(row, **{f: f"{getattr(row, f)}/{n}" for f in fields if getattr(row, f)})
            for n in range(times)
            for row in rows
        )

    return replace(
        project,
        months=months,
        vehicles=each(project.vehicles, "name", "current_job"),
        jobs=each(project.jobs, "name"),
        pins=each(project.pins, "vehicle", "job"),
        workshops=tuple(replace(row, bays=row.bays * times) for row in project.workshops),
    )


def dispatching():
    project = railplanner.import_tables(CASES / "rental").project
    replay = railplanner.simulate(project).replay
    fleet, yard, size = replay.fleet, yard_for(replay.fleet), len(project.vehicles)
    room = np.zeros(size, PLAIN), yard.free_bays, np.zeros((5, size), np.int64)

    def plainly():
        yard.free_bays[:] = fleet.free_bays
        return fleet_day_by_day(fleet, replay.grid, *room)

    def exactly():
        yard.states[:], yard.free_bays[:] = fleet.first_states, fleet.free_bays
        dispatch(fleet, replay.grid, replay.bookings, yard, 0, fleet.months)

    exactly()
    sums = [yard.states[name].sum() for name in ("stand_ins", "days_waited")]
    sums.insert(0, yard.states["paid"][:, MAINTENANCE].sum())
    assert plainly() == (*sums, yard.months["hire_days"].sum())
    _, ours, ratio = side_by_side(lambda: plainly() and None, exactly, 500)
    print(f"rental: {ours * 1e6:.0f} µs, {ratio:.1f} times as fast as day by day")
    for times in (5, 50):
        seconds = []
        for turn in range(3):
            large = replace(copies_of(project, times, 180), stand_in_cost=turn)
            whole, outcome = timed(railplanner.simulate, large)
            alone = timed(replace(outcome.replay).figures)[0]
            seconds.append((whole, alone, timed(getattr, outcome, "visits")[0]))
        whole, alone, listed = map(median, zip(*seconds, strict=True))
        print(
            f"{len(large.vehicles)} vehicles, 15 years: {whole:.2f} s with all checks, of which "
            f"{alone:.3f} s simulating; {listed:.2f} s more to list {len(outcome.visits):,} visits"
        )
    print(f"peak memory {peak_megabytes():.0f} MB")
