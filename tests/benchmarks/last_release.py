"""Today's code against the last release's. Each has a process of its own, and they take turns."""

import io
import json
import os
import subprocess
import sys
import tarfile
import tempfile
from contextlib import ExitStack, contextmanager
from pathlib import Path
from statistics import median

ROOT = Path(__file__).parent.parent.parent
LAST_RELEASE = "7493a6f"
KERNELS = {
    "the fleet's morning, rental": ("simulate", "rental", {"times": 200}),
    "the fleet's morning, locos-150": ("simulate", "locos-150", {"times": 50}),
    "scenarios, rental": ("scenarios", "rental", {"count": 50}),
    "vehicles alone, Škoda": ("solve", "skoda-10", {"solver": "sa", "evaluations": 4_000}),
    "vehicles alone, Dragon": ("solve", "dragon-10", {"solver": "sa", "evaluations": 4_000}),
    "auto, Škoda": ("solve", "skoda-10", {"objective": "cost", "evaluations": 30_000}),
    "auto, rental": ("solve", "rental", {"evaluations": 30_000}),
}


@contextmanager
def both_versions(**environment):
    """For the release and for today's code: a function that runs a trial."""
    packed = subprocess.check_output(["git", "archive", LAST_RELEASE], cwd=ROOT)
    with tempfile.TemporaryDirectory() as folder, ExitStack() as stack:
        with tarfile.open(fileobj=io.BytesIO(packed)) as archive:
            archive.extractall(folder, filter="data")

        def started(root):
            process = subprocess.Popen(
                [sys.executable, Path(__file__).with_name("trials.py"), root],
                env=os.environ | environment | {"PYTHONPATH": str(root)},
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                text=True,
            )
            stack.enter_context(process)

            def run(trial, name, how):
                print(json.dumps([trial, name, how]), file=process.stdin, flush=True)
                return json.loads(process.stdout.readline())

            return run

        yield started(folder), started(ROOT)


def released(turns=20):
    with both_versions() as versions:
        for title, (trial, name, how) in KERNELS.items():
            # A search's time depends on its path, so each turn has another seed.
            hows = [
                how | {"threads": 1, "seed": seed} if trial == "solve" else how
                for seed in range(turns + 1)
            ]
            pairs = [[run(trial, name, own) for run in versions] for own in hows][1:]
            ratio = median(new[0] / old[0] for old, new in pairs)
            same = "the same" if all(old[1] == new[1] for old, new in pairs) else "ANOTHER"
            print(f"{title}: {ratio:.2f} times as long, with {same} result", flush=True)


def large_results():
    """The first fleet has long queues, and the second has none."""
    with both_versions() as versions:
        for trial, name, how in (
            ("scenarios", "generated 151 4000", {"count": 20}),
            ("scenarios", "generated 104 4000", {"count": 20}),
            ("workbook", "generated 151 4000", {}),
        ):
            first = [run("simulate", name, {"times": 1}) for run in versions]
            assert first[0][1] == first[1][1]
            (old, result), (new, same) = (run(trial, name, how) for run in versions)
            assert result == same
            print(f"{trial}, {name}: {new:.1f} s against {old:.1f} s: {new / old:.2f}", flush=True)


def large_savings(size=1_500, seconds=20, seeds=(151, *range(100, 110))):
    with both_versions() as versions:
        for seed in seeds:
            trial = "saving", f"generated {seed} {size}", {"seconds": seconds}
            old, new = (run(*trial)[1] for run in versions)
            print(f"fleet {seed}: saves {new:.2%} against {old:.2%}", flush=True)


def generated_savings():
    large_savings(60, 10, range(100, 112))


def compiling(turns=3):
    for _ in range(turns):
        with (
            tempfile.TemporaryDirectory() as empty,
            both_versions(RAILPLANNER_CACHE=empty) as versions,
        ):
            old, new = (run("solve", "rental", {"evaluations": 1})[0] for run in versions)
        print(f"first search: {new:.1f} s against {old:.1f} s, or {new / old:.2f}", flush=True)
