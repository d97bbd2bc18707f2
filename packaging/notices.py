"""Gathers the licence notices of everything that goes into the bundle."""

import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from importlib import metadata
from pathlib import Path

from environment import ROOT

_LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice", re.IGNORECASE)
_QT = (
    "Qt and PySide6 are used under the LGPL, version 3. Their libraries are separate files in this "
    "folder, and may be replaced. Their source code is published by the Qt Project."
)


def notices(modules: Iterable[str], files: Iterable[str]) -> str:
    """`modules` are the bundled modules' names, and `files` the paths of the bundled libraries."""
    return "".join(
        f"{'=' * 79}\n{title}\n{'=' * 79}\n\n{text}\n\n"
        for title, text in _sections(modules, files)
    )


def _read(path: object) -> str:
    return Path(str(path)).read_text("utf-8", errors="replace")


def _sections(modules: Iterable[str], files: Iterable[str]) -> Iterator[tuple[str, str]]:
    yield "Qt", "\n\n".join([_QT, *map(_read, sorted((ROOT / "packaging" / "licences").iterdir()))])
    yield "DejaVu fonts", _read(ROOT / "resources" / "fonts" / "LICENSE.txt")
    places = (
        Path(place, "LICENSE.txt") for place in (sysconfig.get_path("stdlib"), sys.base_prefix)
    )
    yield (
        "Python",
        next(
            (_read(path) for path in places if path.exists()), "Python Software Foundation License"
        ),
    )
    owners = metadata.packages_distributions()
    names = {name for module in modules for name in owners.get(module.split(".")[0], ())}
    for name in sorted((names | {"pyinstaller"}) - {"railplanner"}, key=str.lower):
        found = metadata.distribution(name)
        own = (
            f
            for f in found.files or ()
            if _LICENCE_FILE.search(f.name) and f.suffix not in (".py", ".pyc")
        )
        stated = found.metadata.get("License-Expression") or found.metadata.get("License") or ""
        yield f"{name} {found.version}", "\n\n".join(_read(file.locate()) for file in own) or stated
    for package in _debian_packages(files):
        if (path := Path("/usr/share/doc", package, "copyright")).exists():
            yield package, _read(path)


def _debian_packages(files: Iterable[str]) -> list[str]:
    patterns = [f"*/{Path(file).name}" for file in files if file.startswith(("/lib", "/usr/lib"))]
    if not patterns or not shutil.which("dpkg"):
        return []
    found = subprocess.run(
        ["dpkg", "--search", *patterns], capture_output=True, text=True, check=False
    )
    return sorted({line.split(":")[0] for line in found.stdout.splitlines()})
