"""How fast the command line and the tables are."""

import os
import resource
import shutil
import subprocess
import sys
import tempfile
from datetime import date, timedelta
from functools import partial
from itertools import chain
from pathlib import Path
from statistics import median

import railplanner
from railplanner.model.paper_fleets import paper_fleet
from tests.benchmarks.timing import timed
from tests.builders import CASES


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


def logs():
    """A fleet list with 40 monthly readings and 4 services for each vehicle."""
    for size in (500, 5_000):
        days = [date(2023, 12, 20) - timedelta(30 * n) for n in range(40)]
        tables = {
            "policies": ["policy,level,km_limit,time_limit"]
            + [f"T,L{n},{20_000 * 4**n},{3 * 4**n} months" for n in range(4)],
            "vehicles": ["vehicle,type"] + [f"V{v},T" for v in range(size)],
            "readings": ["vehicle,date,odometer"]
            + [
                f"V{v},{day},{900_000 - (6_000 + v) * n}"
                for n, day in enumerate(days)
                for v in range(size)
            ],
            "services": ["vehicle,level,date"]
            + [f"V{v},L{n},{days[3**n - 1]}" for n in range(4) for v in range(size)],
        }
        with tempfile.TemporaryDirectory() as folder:
            for name, lines in tables.items():
                Path(folder, f"{name}.csv").write_text("\n".join(lines))
            options = railplanner.ReadOptions(usual_work=True)
            seconds = timed(railplanner.import_tables, folder, "2024-01", 60, options=options)[0]
        print(f"{size} vehicles with {size * len(days):,} readings: {seconds:.2f} s")


def refusal():
    """A vehicles file of 2,000,000 rows, in a process that may take 1 GB of memory."""
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(CASES / "edges", folder, dirs_exist_ok=True)
        rows = (f"V{n},T,2020-03-15,{n}\n" for n in range(2_000_000))
        with Path(folder, "vehicles.csv").open("w") as file:
            file.writelines(chain(["vehicle,type,in_service,odometer\n"], rows))
        line = [
            sys.executable,
            "-m",
            "railplanner",
            "new",
            Path(folder, "f.rail"),
            "--from",
            folder,
        ]
        cap = partial(resource.setrlimit, resource.RLIMIT_DATA, (2**30, 2**30))
        seconds, done = timed(
            subprocess.run,
            [*line, "--start", "2024-01", "--months", "6"],
            capture_output=True,
            preexec_fn=cap,
        )
    print(f"{seconds:.2f} s for the whole command: {done.stderr.decode().strip()}")
