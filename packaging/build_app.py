"""Builds the application with PyInstaller, and packs it as an archive in dist/."""

import argparse
import lzma
import os
import platform
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path

import installer
from environment import ROOT, prepare, version

DIST, WORK, HERE = ROOT / "dist", ROOT / "build", ROOT / "packaging"
# The first filter makes x86 code pack better, and does little harm to any other.
_XZ = [{"id": lzma.FILTER_X86}, {"id": lzma.FILTER_LZMA2, "preset": 6, "dict_size": 2**26}]


def archive() -> Path:
    """This system's. A tar keeps the links between libraries."""
    suffix = "zip" if sys.platform == "win32" else "tar.xz"
    return DIST / f"RailPlanner-{version()}-{platform.system()}-{platform.machine()}.{suffix}"


def tell_size(path: Path) -> None:
    print(f"{path}: {path.stat().st_size / 1e6:.0f} MB")


def _build(python: Path) -> Path:
    folder = DIST / "RailPlanner"
    shutil.rmtree(folder, ignore_errors=True)
    shutil.rmtree(WORK / "kernels", ignore_errors=True)
    variables = os.environ | {"RAILPLANNER_CACHE": str(WORK)}
    subprocess.run([python, HERE / "compile_kernels.py"], env=variables, check=True)
    options = ["--noconfirm", "--log-level", "WARN", "--distpath", DIST, "--workpath", WORK]
    subprocess.run([python, "-m", "PyInstaller", *options, HERE / "railplanner.spec"], check=True)
    if sys.platform == "darwin":
        shutil.rmtree(folder)
        folder.mkdir()
        shutil.move(DIST / "RailPlanner.app", folder)
    shutil.copy(WORK / "railplanner" / "NOTICES.txt", folder)
    if sys.platform == "linux":
        _strip(folder / "_internal")
        shutil.copytree(HERE / "linux", folder, dirs_exist_ok=True)
        shutil.copy(ROOT / "resources" / "icons" / "railplanner.svg", folder)
    return folder


def _strip(libraries: Path) -> None:
    """Only these have many symbols, and strip can damage those that a wheel has relinked."""
    patterns = "libpython*", "python3*/lib-dynload/*.so", "llvmlite/binding/*.so"
    files = [file for pattern in patterns for file in libraries.glob(pattern)]
    subprocess.run(["strip", "--strip-unneeded", *files], check=True)


def _pack(folder: Path, target: Path) -> None:
    if target.suffix == ".zip":
        shutil.make_archive(str(target.with_suffix("")), "zip", folder.parent, folder.name)
    else:
        with lzma.open(target, "w", filters=_XZ) as file, tarfile.open(None, "w|", file) as packed:
            packed.add(folder, folder.name)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--installer", action="store_true", help="also make a Windows installer")
    parser.add_argument("--no-venv", action="store_true", help="use this Python's own packages")
    options = parser.parse_args()
    compiler = options.installer and installer.find_compiler()
    _pack(_build(Path(sys.executable) if options.no_venv else prepare(dev=True)), archive())
    tell_size(archive())
    if compiler:
        subprocess.run([compiler, *installer.arguments(ROOT)], check=True)
        tell_size(DIST / installer.name())


if __name__ == "__main__":
    main()
