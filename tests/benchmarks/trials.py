"""Runs the trials that are named on standard input, and prints each one's processor time and
result. It uses only what the last release has too, so that it runs on both."""

import json
import runpy
import sys
import tempfile
import time
from dataclasses import replace
from functools import cache
from pathlib import Path

import railplanner

CASES = Path(__file__).parent.parent / "cases"


@cache
def fleet(name):
    if name in ("rental", "units-50", "locos-150"):
        return railplanner.import_tables(CASES / name).project
    if name.startswith("generated"):
        generator = runpy.run_path(str(Path(sys.argv[1], "tests", "generator.py")))
        return generator["generated_fleet"](*map(int, name.split()[1:]))
    return railplanner.example(name)


@cache
def outcome(name):
    return railplanner.simulate(fleet(name))


def simulate(name, times):
    return max(replace(outcome(name).replay).figures().total_cost for _ in range(times))


def solve(name, **how):
    return railplanner.solve(fleet(name), **how).figures.total_cost


def saving(name, **how):
    return 1 - solve(name, **how) / outcome(name).figures.total_cost


def scenarios(name, count):
    plan = outcome(name).plan
    found = railplanner.sensitivity(fleet(name), plan, scenarios=count, threads=1)
    return found.plan.mean.total_cost


def workbook(name):
    with tempfile.TemporaryDirectory() as folder:
        railplanner.export_results(outcome(name), Path(folder, "results.xlsx"))
    return outcome(name).figures.total_cost


for line in sys.stdin:
    trial, name, how = json.loads(line)
    began = time.process_time()
    result = globals()[trial](name, **how)
    print(json.dumps([time.process_time() - began, result]), flush=True)
