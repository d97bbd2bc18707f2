"""How fast the simulator, the command line and the tables are."""

import inspect
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median
from types import FunctionType

import numba
import numpy as np

import railplanner
from railplanner.model.library import paper_fleet
from railplanner.simulation import rules
from railplanner.simulation.fleet import bookings_of, fleet_of
from railplanner.simulation.replay import NO_LOG
from tests.benchmarks.plain_loop import cost_by_kernel, cost_day_by_day


def timed(work, *arguments, **more):
    began = time.perf_counter()
    result = work(*arguments, **more)
    return time.perf_counter() - began, result


def against_kernel(other, name):
    """Many different plans, so that the processor cannot learn one plan's branches."""
    grids = np.random.default_rng(0).random((200, 10, 180)).argsort(1).astype(np.int16, order="C")
    for policy in ("skoda", "dragon"):
        project = paper_fleet(policy, 10, 180)
        fleet, times = fleet_of(project), []
        arguments = fleet, grids, bookings_of(project), fleet.first_states.copy(), NO_LOG
        for _ in range(31):
            (theirs, cost), (ours, same) = (
                timed(other, *arguments),
                timed(cost_by_kernel, *arguments),
            )
            assert cost == same
            times.append((theirs / len(grids) * 1e6, ours / len(grids) * 1e6, theirs / ours))
        theirs, ours, ratio = np.median(times[1:], axis=0)
        print(f"{policy}: {theirs:.0f} µs a plan {name}, {ours:.0f} in the kernel: {ratio:.2f}")


def kernel():
    room = np.zeros((2, 12), np.int64)
    against_kernel(lambda fleet, grids, *_: cost_day_by_day(fleet, grids, *room), "day by day")


def features():
    """The kernel against a copy of itself with bookings, hire and workshops cut out."""
    source, stripped = inspect.getsource(rules), {"__name__": rules.__name__}
    for feature in (
        "len(duty.bookings)",
        "if work.hire:",
        "if log_levels & 1:",
        "if log_levels >> highest & 1:",
    ):
        assert feature in source
        source = source.replace(feature, "if False:" if feature.startswith("if") else "0")
    exec(source, stripped)
    loop = cost_by_kernel.py_func
    bare = FunctionType(loop.__code__, loop.__globals__ | {"run": stripped["run"]})
    against_kernel(numba.njit(_nrt=False)(bare), "without those features")


def startup():
    with tempfile.TemporaryDirectory() as folder:
        railplanner.save(paper_fleet("skoda", 20, 180), Path(folder, "f.rail"))

        def command(cache, *words):
            line = [
                sys.executable,
                "-m",
                "railplanner",
                words[0],
                Path(folder, "f.rail"),
                *words[1:],
            ]
            variables = os.environ | {"RAILPLANNER_CACHE": f"{folder}/{cache}"}
            return timed(subprocess.run, line, env=variables, capture_output=True, check=True)[0]

        print(f"first simulate: {command('a', 'simulate'):.1f} s")
        print(f"later simulate: {median(command('a', 'simulate') for _ in range(5)):.2f} s")
        print(
            f"first solve, from an empty cache: {command('b', 'solve', '--evaluations', '1'):.1f} s"
        )
        print(
            "first gardx, after that: "
            f"{command('b', 'solve', '--solver', 'gardx', '--evaluations', '1'):.1f} s"
        )


def sensitivity():
    for policy in ("skoda", "dragon"):
        project = paper_fleet(policy, 20, 180)
        plan = railplanner.solve(project, evaluations=20_000).plan
        seconds = median(timed(railplanner.sensitivity, project, plan)[0] for _ in range(3))
        print(f"{policy}: 1,000 scenarios of 20 vehicles over 15 years take {seconds:.2f} s")


def tables():
    for size in (500, 5_000):
        project = paper_fleet("dragon", size, 600)
        project = project.with_run(railplanner.solve(project, "bh"))
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            steps = {
                "save": (railplanner.save, project, folder / "f.rail"),
                "open": (railplanner.load, folder / "f.rail"),
                "export tables": (railplanner.export_tables, project, folder / "t.xlsx"),
                "import tables": (railplanner.import_tables, folder / "t.xlsx"),
                "export the plan": (
                    railplanner.export_results,
                    railplanner.simulate(project),
                    folder,
                ),
                "import the plan": (railplanner.import_plan, project, folder / "schedule.csv"),
            }
            print(
                f"{size} vehicles, 600 months:",
                ", ".join(f"{what} {timed(*step)[0]:.2f} s" for what, step in steps.items()),
            )
