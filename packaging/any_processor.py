"""Runs first in the built application, whose kernels are compiled for any processor of its kind."""

import os

os.environ.update(NUMBA_CPU_NAME="generic", NUMBA_CPU_FEATURES="")
