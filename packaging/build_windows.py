"""Builds the Windows archive and installer into dist/, on Debian or Ubuntu, under Wine.

It needs root, and micromamba on the PATH. It installs the system packages debootstrap and
debian-archive-keyring, and python3-venv if that is missing. All else goes into build/windows, where
a second run finds it.
"""

import argparse
import shutil
import sys
from pathlib import Path

import installer
import wine
from build_app import DIST, tell_size


def main() -> None:
    argparse.ArgumentParser(description=__doc__).parse_args()
    wine.prepare()
    shutil.rmtree(made := wine.SOURCE / "dist", ignore_errors=True)
    print("Building the application", flush=True)
    if wine.run_python("packaging/build_app.py", "--no-venv"):
        sys.exit("The application could not be built; see the message above.")
    print("Making the installer", flush=True)
    if wine.run("makensis", *installer.arguments(Path("/", wine.SOURCE.name))):
        sys.exit("The installer could not be made; see the message above.")
    for file in [*made.glob("*.zip"), made / installer.name()]:
        wine.give_back(copy := Path(shutil.copy(file, DIST)))
        tell_size(copy)


if __name__ == "__main__":
    main()
