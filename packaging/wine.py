"""Keeps Wine and a Windows Python in build/windows, and runs programs there.

Debian 12's Wine lacks what Python calls, so the folder holds a small Debian 13 of its own.
"""

import json
import os
import platform
import shutil
import subprocess
import sys
import tomllib
from collections.abc import Callable, Mapping
from pathlib import Path

from environment import ROOT, install_packages, make_venv, python_of

FOLDER = ROOT / "build" / "windows"
SYSTEM = FOLDER / "debian"  # this is / to its programs, and Z:\ to those for Windows
SOURCE = SYSTEM / "source"
WINDOWS_PYTHON = "/conda/envs/windows/python.exe"
LOCALES = {"en": "C.UTF-8", "pl": "pl_PL.UTF-8", "de": "de_DE.UTF-8"}

_HOST_PACKAGES = {  # by a file that each brings
    "/usr/sbin/debootstrap": "debootstrap",
    "/usr/share/keyrings/debian-archive-keyring.gpg": "debian-archive-keyring",
}
_DEBIAN = "trixie"
_DEBIAN_PACKAGES = (
    *("wine", "wine64", "nsis", "xvfb", "xauth", "locales"),
    *("fonts-dejavu-core", "fonts-liberation", "fonts-wine", "libfreetype6", "libfontconfig1"),
)
_PYTHON = "3.12"
_EXTRA_REQUIREMENTS = (
    "PySide6-Essentials<6.10",  # later ones need Windows' ICU library, which Wine lacks
    *("colorama", "pefile", "pywin32-ctypes", "tzdata"),  # pip judges by the system that it runs on
)
_WITHOUT_WHEELS = ("odfpy",)  # pure Python, so a wheel that is made here serves there
_USER = "Dział Trakcji Łódź"  # a space, and letters outside the code page
# Wine's C runtime lacks functions that numpy calls. Its stand-ins for Visual C++'s libraries would
# hide one that the application forgot. With its debugger, a crash would wait for ever.
_OVERRIDES = (
    "ucrtbase=n,b;msvcp140,msvcp140_1,msvcp140_2,vcruntime140,vcruntime140_1,vcomp140,concrt140=n;"
    "mscoree,mshtml,winemenubuilder.exe,winedbg.exe=d"
)
# The mounts and the processes end with the namespaces. The shell stays as their first process,
# since Xvfb does not tell that one when it is ready.
_ENTER = (
    'mount -t proc proc "$0/proc" && mount --rbind /dev "$0/dev" '
    '&& mount -t tmpfs tmpfs "$0/tmp" && chroot "$0" "$@"; exit $?'
)
_PATH = "/usr/sbin:/usr/bin:/sbin:/bin"


def prepare() -> None:
    """Set up what is missing, and copy the checkout in, so that Windows leaves nothing in it."""
    _require_host()
    for folder in (ROOT / "build", ROOT / "dist"):
        folder.mkdir(exist_ok=True)
        give_back(folder)
    FOLDER.mkdir(exist_ok=True)
    _lock()
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    optional = project["optional-dependencies"]
    builders = [each for each in optional["dev"] if each.startswith("pyinstaller")]
    wanted = [*project["dependencies"], *optional["test"], *builders, *_EXTRA_REQUIREMENTS]
    _once("Debian", SYSTEM, _make_debian, _DEBIAN)
    _once("Wine and NSIS", SYSTEM, _install_wine, *_DEBIAN_PACKAGES)
    _once("Python for Windows", SYSTEM, _install_python, _PYTHON, *wanted)
    _copy_checkout()


def give_back(path: Path) -> None:
    """What root makes in a user's clone would stand in that user's way."""
    owner = ROOT.stat()
    os.chown(path, owner.st_uid, owner.st_gid)


def run(*words: object, variables: Mapping[str, str] = {}, online: bool = False) -> int:
    """Run a Linux program in the folder's Debian."""
    settings = {"PATH": _PATH, "HOME": "/root", "LC_ALL": LOCALES["en"], **variables}
    spaces = ["--mount", "--pid", "--ipc", "--fork", "--kill-child", *([] if online else ["--net"])]
    command = ["unshare", *spaces, "sh", "-c", _ENTER, SYSTEM, *words]
    # Windows programs cannot use every file or terminal that Linux hands them, but pipes do.
    pipe = subprocess.PIPE
    with subprocess.Popen(
        list(map(str, command)), env=settings, stdin=pipe, stdout=pipe, stderr=subprocess.STDOUT
    ) as process:
        assert process.stdin and process.stdout
        process.stdin.close()
        while data := os.read(process.stdout.fileno(), 4096):
            sys.stdout.buffer.write(data)
            sys.stdout.flush()
    return process.returncode


def run_python(*words: object, language: str = "en", fresh: bool = False) -> int:
    """Run the Windows Python in the copy of the checkout. `fresh` gives it a new Windows."""
    home = f"/windows-{language}"
    prefix, python = SYSTEM / home[1:], (SYSTEM / WINDOWS_PYTHON[1:]).parent
    variables = {
        "LC_ALL": LOCALES[language],
        "USER": _USER,
        "WINEPREFIX": home,
        "WINEDEBUG": "-all",
        "WINEDLLOVERRIDES": _OVERRIDES,
        "WINEPATH": r"Z:\conda\envs\windows;Z:\conda\envs\windows\Library\bin",
        "PYTHONPATH": r"Z:\source",
        "PYTHONUNBUFFERED": "1",
        "PYTHONIOENCODING": "utf-8",
    }
    screen = ("xvfb-run", "--server-args=-screen 0 1366x768x24")

    def make_windows() -> None:
        shutil.rmtree(prefix, ignore_errors=True)
        _must(run(*screen, "sh", "-c", "wineboot --init && wineserver -w", variables=variables))
        shutil.copy(python / "ucrtbase.dll", prefix / "drive_c/windows/system32")

    if fresh:
        shutil.rmtree(prefix, ignore_errors=True)
    _once(f"a Windows user ({language})", prefix, make_windows)
    # Wine's server writes the registry to the disk as it ends.
    script = 'cd /source && wine "$@"; code=$?; wineserver -k; wineserver -w; exit $code'
    return run(*screen, "sh", "-c", script, "sh", WINDOWS_PYTHON, *words, variables=variables)


def _require_host() -> None:
    lacking = {
        "Debian or Ubuntu on x86-64": not (
            shutil.which("apt-get") and platform.machine() == "x86_64"
        ),
        "root, to enter the Debian in its folder (use sudo)": getattr(os, "geteuid", int)() != 0,
        "micromamba on the PATH, to fetch Python for Windows": not shutil.which("micromamba"),
    }
    if needs := [need for need, lacks in lacking.items() if lacks]:
        sys.exit("Nothing was changed. This needs:\n" + "\n".join(f"  - {need}" for need in needs))
    if missing := [name for file, name in _HOST_PACKAGES.items() if not Path(file).exists()]:
        print(f"Installing these system packages: {', '.join(missing)}", flush=True)
        if not install_packages([(name, name) for name in missing]):
            sys.exit("Then run this again.")


def _lock() -> None:
    """Until this process ends, since a second run would replace the files under it."""
    import fcntl

    try:
        fcntl.flock(os.open(FOLDER / "lock", os.O_CREAT), fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        sys.exit(f"Another run is using {FOLDER}. Wait until it has ended.")


def _once(name: str, folder: Path, step: Callable[..., None], *inputs: str) -> None:
    """The stamp lies in what the step makes, so deleting that has it made again."""
    stamp = folder / f".{step.__name__.strip('_')}"
    if stamp.exists() and stamp.read_text() == repr(inputs):
        return
    print(f"Setting up {name} in {FOLDER}", flush=True)
    stamp.unlink(missing_ok=True)
    try:
        step(*inputs)
    except subprocess.CalledProcessError:
        sys.exit(f"Setting up {name} failed; see the message above. A new run goes on from here.")
    stamp.write_text(repr(inputs))


def _must(code: int) -> None:
    if code:
        raise subprocess.CalledProcessError(code, "")


def _make_debian(suite: str) -> None:
    shutil.rmtree(SYSTEM, ignore_errors=True)
    command = ["unshare", "--mount", "/usr/sbin/debootstrap", "--variant=minbase", suite, SYSTEM]
    with (FOLDER / "debootstrap.log").open("w") as log:
        code = subprocess.call(command, stdout=log)
    if code:
        print(*(FOLDER / "debootstrap.log").read_text().splitlines()[-5:], sep="\n")
    _must(code)


def _install_wine(*packages: str) -> None:
    for name in ("resolv.conf", "hosts"):
        shutil.copy(Path("/etc", name), SYSTEM / "etc")
    locales = "".join(f"{name} UTF-8\n" for name in LOCALES.values())
    (SYSTEM / "etc/locale.gen").write_text(locales)
    variables = {name: text for name, text in os.environ.items() if name.lower().endswith("_proxy")}
    variables["DEBIAN_FRONTEND"] = "noninteractive"
    install = 'apt-get update && apt-get install -y --no-install-recommends "$@" && apt-get clean'
    quiet = f"({install}) >/apt.log 2>&1 || {{ tail /apt.log; exit 1; }}"
    _must(run("sh", "-c", quiet, "sh", *packages, variables=variables, online=True))


def _install_python(version: str, *requirements: str) -> None:
    python = (SYSTEM / WINDOWS_PYTHON[1:]).parent
    shutil.rmtree(python, ignore_errors=True)
    (temporary := FOLDER / "tmp").mkdir(exist_ok=True)
    variables = os.environ | {
        "MAMBA_ROOT_PREFIX": str(SYSTEM / "conda"),
        "CONDA_PKGS_DIRS": str(SYSTEM / "conda/pkgs"),
        "XDG_CACHE_HOME": str(FOLDER / "cache"),
        "TMPDIR": str(temporary),
    }
    create = ["micromamba", "create", "--yes", "--quiet", "--prefix", python, "--no-shortcuts"]
    source = ["--platform", "win-64", "--override-channels", "--channel", "conda-forge"]
    # It would list the environment in the user's home, where a mirror may be named, though.
    settings = (Path.home() / name for name in (".condarc", ".mambarc"))
    own = [word for file in settings if file.exists() for word in ("--rc-file", file)]
    elsewhere = variables | {"HOME": str(FOLDER)}
    subprocess.run([*create, f"python={version}", *source, *own], env=elsewhere, check=True)
    _gather_licences(python)
    make_venv(FOLDER / "pip")
    pip, wheels = [python_of(FOLDER / "pip"), "-m", "pip", "--quiet"], FOLDER / "wheels"
    build = ["wheel", "--no-deps", "--wheel-dir", wheels, *_WITHOUT_WHEELS]
    subprocess.run([*pip, *build], env=variables, check=True)
    install = ["install", "--no-compile", "--root-user-action=ignore", "--find-links", wheels]
    target = ["--target", python / "Lib/site-packages", "--only-binary=:all:"]
    system = ["--platform", "win_amd64", "--python-version", version]
    subprocess.run([*pip, *install, *target, *system, *requirements], env=variables, check=True)


def _gather_licences(python: Path) -> None:
    """Python's own installer has those of its libraries in this file, where notices.py looks."""
    records = (json.loads(file.read_bytes()) for file in sorted(python.glob("conda-meta/*.json")))
    texts = (
        f"--- {record['name']} {record['version']} ---\n\n{file.read_text('utf-8', 'replace')}"
        for record in records
        if any(name.endswith(".dll") for name in record["files"])
        for file in sorted(Path(record["extracted_package_dir"], "info/licenses").rglob("*"))
        if file.is_file() and file.suffix.lower() not in (".rtf", ".docx")
    )
    (python / "LICENSE.txt").write_text("\n\n".join(texts), "utf-8")


def _copy_checkout() -> None:
    SOURCE.mkdir(exist_ok=True)
    for name in ("railplanner", "resources", "tests", "packaging", "docs", ".github"):
        shutil.rmtree(SOURCE / name, ignore_errors=True)
        shutil.copytree(ROOT / name, SOURCE / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, SOURCE)
