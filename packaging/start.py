"""Sets up what is needed and opens RailPlanner. Arguments go to its command line."""

import signal
import subprocess
import sys

from environment import prepare

command = subprocess.Popen([prepare(dev=False), "-m", "railplanner", *sys.argv[1:]])
signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the command, which keeps its best plan
sys.exit(command.wait())
