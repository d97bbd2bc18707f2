"""Sets up what is needed and runs the tests. Arguments go to pytest."""

import subprocess
import sys

from environment import PYTEST, ROOT, prepare

sys.exit(subprocess.call([prepare(dev=True), *PYTEST, *sys.argv[1:]], cwd=ROOT))
