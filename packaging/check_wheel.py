"""Installs a wheel, or with --git the last commit, into a new environment and tries it."""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from checking import require
from environment import ROOT, make_venv, python_of

_HAS_ICON = (
    "from railplanner.gui.shell.application import prepare; prepare();"
    "from railplanner.gui.shell.start_page import application_icon;"
    "print(not application_icon().pixmap(32).isNull())"
)


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        place = Path(name)
        make_venv(place / "env")
        python = python_of(place / "env")
        variables = os.environ | {"QT_QPA_PLATFORM": "offscreen", "PYTHONPATH": ""}

        def run(*words: object) -> str:
            return subprocess.check_output(
                list(map(str, words)), cwd=place, env=variables, text=True
            )

        source = f"git+{ROOT.as_uri()}"
        if "--git" not in sys.argv:
            run(python, "-m", "pip", "wheel", "--quiet", "--no-deps", ROOT)
            source = str(next(place.glob("*.whl")))
        run(python, "-m", "pip", "install", "--quiet", source)
        program = python.with_name("railplanner")
        for example in ("rental", "skoda-10"):
            run(program, "new", f"{example}.rail", "--example", example)
        figures = json.loads(run(program, "simulate", "skoda-10.rail", "--json"))
        require(figures["maintenance_cost"] == 36_478_000, "an example gives its known cost")
        run(program, "solve", "rental.rail", "--evaluations", 2_000)
        run(program, "report", "rental.rail", "report.pdf")
        require((place / "report.pdf").read_bytes().startswith(b"%PDF"), "it solves and reports")
        require(run(python, "-c", _HAS_ICON).strip() == "True", "the window has its icon")


if __name__ == "__main__":
    main()
