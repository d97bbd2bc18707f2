"""Builds the application with PyInstaller, and packs it as an archive in dist/.

With --installer it also makes a Windows installer.
"""

import os
import platform
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path

from environment import ROOT, prepare

DIST, WORK = ROOT / "dist", ROOT / "build"


def _build_installer(script: Path, version: str) -> None:
    usual = Path(os.environ.get("PROGRAMFILES(X86)", ""), "Inno Setup 6")
    compiler = shutil.which("iscc") or shutil.which("iscc", path=usual)
    if not compiler:
        sys.exit("The installer is built on Windows, and needs Inno Setup 6.")
    subprocess.run([compiler, "/Q", f"/DVersion={version}", f"/O{DIST}", script], check=True)


def main() -> None:
    python, here = prepare(dev=True), Path(__file__).resolve().parent
    shutil.rmtree(DIST / "RailPlanner", ignore_errors=True)
    shutil.rmtree(WORK / "kernels", ignore_errors=True)
    variables = os.environ | {"RAILPLANNER_CACHE": str(WORK)}
    subprocess.run([python, here / "compile_kernels.py"], env=variables, check=True)
    options = ["--noconfirm", "--log-level", "WARN", "--distpath", DIST, "--workpath", WORK]
    subprocess.run([python, "-m", "PyInstaller", *options, here / "railplanner.spec"], check=True)
    folder = DIST / "RailPlanner"
    if sys.platform == "darwin":
        shutil.rmtree(folder)
        folder.mkdir()
        shutil.move(DIST / "RailPlanner.app", folder)
    shutil.copy(WORK / "railplanner" / "NOTICES.txt", folder)
    if sys.platform == "linux":
        shutil.copytree(here / "linux", folder, dirs_exist_ok=True)
        shutil.copy(ROOT / "resources" / "icons" / "railplanner.svg", folder)
    version = subprocess.check_output(
        [python, "-m", "railplanner", "--version"], text=True
    ).split()[-1]
    name = f"RailPlanner-{version}-{platform.system()}-{platform.machine()}"
    if sys.platform == "win32":
        archive = Path(shutil.make_archive(str(DIST / name), "zip", DIST, folder.name))
    else:  # a tar keeps the links between libraries
        with tarfile.open(archive := DIST / f"{name}.tar.xz", "w:xz", preset=2) as packed:
            packed.add(folder, folder.name)
    if "--installer" in sys.argv:
        _build_installer(here / "windows" / "railplanner.iss", version)
    print(f"{archive}: {archive.stat().st_size / 1e6:.0f} MB")


if __name__ == "__main__":
    main()
