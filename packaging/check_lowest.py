"""Runs the tests with the lowest version that pyproject.toml allows of each dependency.

The kernels must be compiled anew for that, so this run also has them check every index. Arguments
go to pytest. It needs the lowest Python that is allowed, too.
"""

import os
import re
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

from environment import PYTEST, ROOT, make_venv, python_of

project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
lowest = [re.sub(r">=([^,]+).*", r"==\1", each) for each in project["dependencies"]]
print(*lowest, flush=True)
with tempfile.TemporaryDirectory() as name:
    make_venv(Path(name))
    python = python_of(Path(name))
    tools = project["optional-dependencies"]["test"]
    subprocess.run([python, "-m", "pip", "install", "--quiet", *lowest, *tools], check=True)
    command = [python, *PYTEST, "-q", *sys.argv[1:]]
    sys.exit(subprocess.call(command, cwd=ROOT, env=os.environ | {"NUMBA_BOUNDSCHECK": "1"}))
