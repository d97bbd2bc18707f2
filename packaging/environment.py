"""Makes the project's own virtual environment. It needs nothing but Python."""

import ctypes
import hashlib
import os
import re
import shlex
import shutil
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
# From an empty cache, each process compiles the kernels, so more than a few gain little.
PYTEST = ("-m", "pytest", "--numprocesses=auto", "--maxprocesses=4", "--dist=worksteal")

# What Qt needs from a Linux system, and its package under apt and under dnf.
_QT_LIBRARIES = {
    "libEGL.so.1": ("libegl1", "mesa-libEGL"),
    "libGL.so.1": ("libgl1", "mesa-libGL"),
    "libdbus-1.so.3": ("libdbus-1-3", "dbus-libs"),
    "libfontconfig.so.1": ("libfontconfig1", "fontconfig"),
    "libglib-2.0.so.0": ("libglib2.0-0", "glib2"),
    "libX11-xcb.so.1": ("libx11-xcb1", "libX11-xcb"),
    "libxcb-cursor.so.0": ("libxcb-cursor0", "xcb-util-cursor"),
    "libxcb-icccm.so.4": ("libxcb-icccm4", "xcb-util-wm"),
    "libxcb-image.so.0": ("libxcb-image0", "xcb-util-image"),
    "libxcb-keysyms.so.1": ("libxcb-keysyms1", "xcb-util-keysyms"),
    "libxcb-randr.so.0": ("libxcb-randr0", "libxcb"),
    "libxcb-render-util.so.0": ("libxcb-render-util0", "xcb-util-renderutil"),
    "libxcb-shape.so.0": ("libxcb-shape0", "libxcb"),
    "libxcb-xfixes.so.0": ("libxcb-xfixes0", "libxcb"),
    "libxkbcommon-x11.so.0": ("libxkbcommon-x11-0", "libxkbcommon-x11"),
}


def version() -> str:
    source = (ROOT / "railplanner" / "__init__.py").read_text("utf-8")
    return re.findall(r'__version__ = "(.+)"', source)[0]


def python_of(folder: Path) -> Path:
    return folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def prepare(dev: bool) -> Path:
    """Install what is missing, and return the environment's Python."""
    if sys.version_info < (3, 11):  # noqa: UP036 - this runs before pip can say so
        sys.exit(f"RailPlanner needs Python 3.11 or newer; this is {sys.version.split()[0]}.")
    if sys.platform == "linux":
        _install_qt_libraries()
    python, stamp = python_of(VENV), VENV / "installed"
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    installed = stamp.read_text() if stamp.exists() else ""
    if installed not in (f"{wanted} True", f"{wanted} {dev}"):
        print("Setting up .venv; this takes a minute or two, once.", file=sys.stderr)
        if not stamp.exists():
            make_venv(VENV)
        target = f"{ROOT}[dev]" if dev else str(ROOT)
        if subprocess.call([python, "-m", "pip", "install", "--quiet", "--editable", target]):
            sys.exit("The packages could not be installed; see pip's message above.")
        stamp.write_text(f"{wanted} {dev}")
    return python


def make_venv(folder: Path) -> None:
    # As `python -m venv` does: a copy of uv's Python cannot find its library on macOS.
    builder = venv.EnvBuilder(with_pip=True, clear=True, symlinks=os.name != "nt")
    try:
        builder.create(folder)
    except (subprocess.CalledProcessError, SystemExit):
        # Debian and Ubuntu ship Python without the part that puts pip in an environment.
        if not install_packages([("python3-venv", "python3")]):
            sys.exit("Then run this again.")
        builder.create(folder)


def _is_present(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def _install_qt_libraries() -> None:
    missing = [names for library, names in _QT_LIBRARIES.items() if not _is_present(library)]
    if missing and not install_packages([*missing, ("fonts-dejavu-core", "dejavu-sans-fonts")]):
        print("Without them, only the command line works.", file=sys.stderr)


def install_packages(packages: list[tuple[str, str]]) -> bool:
    """Install them if that needs no password; otherwise print one line to paste."""
    has_dnf = bool(shutil.which("dnf")) and not shutil.which("apt-get")
    names = sorted({pair[has_dnf] for pair in packages})
    commands = [["apt-get", "update", "-qq"], ["apt-get", "install", "-y", "-qq", *names]]
    commands = [["dnf", "install", "-y", *names]] if has_dnf else commands
    prefix = [] if os.geteuid() == 0 else ["sudo", "-n"]
    can_try = all(map(shutil.which, [commands[0][0], *prefix[:1]]))
    if can_try and all(
        subprocess.call([*prefix, *words], stdout=sys.stderr) == 0 for words in commands
    ):
        return True
    line = " && ".join(shlex.join(["sudo", *words]) for words in commands)
    print(f"Some system packages are missing. Install them with:\n\n  {line}\n", file=sys.stderr)
    return False
