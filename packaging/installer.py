"""Makes the Windows installer with NSIS, which runs on Windows and on Linux."""

import os
import shutil
import sys
from pathlib import Path

from environment import ROOT, version

_BLUE = "#17548C"  # the icon's own
_SIDE = 328, 628  # twice the size that the first and last pages show, for fine screens


def name() -> str:
    return f"Setup-RailPlanner-{version()}.exe"


def find_compiler() -> str:
    usual = Path(os.environ.get("PROGRAMFILES(X86)", ""), "NSIS")
    if sys.platform != "win32":
        sys.exit("--installer is for Windows. On Linux, packaging/build_windows.py makes one.")
    return (
        shutil.which("makensis")
        or shutil.which("makensis", path=usual)
        or sys.exit("The installer needs NSIS 3, whose makensis was not found.")
    )


def arguments(root: Path) -> list[str]:
    """For makensis, to which the checkout is at `root`."""
    values = {
        "VERSION": version(),
        "APPLICATION": root / "dist" / "RailPlanner",
        "PICTURES": root / "build" / "railplanner",
        "OUTPUT": root / "dist" / name(),
    }
    definitions = (f"-D{key}={value}" for key, value in values.items())
    script = root / "packaging" / "windows" / "railplanner.nsi"
    return ["-V2", "-WX", "-INPUTCHARSET", "UTF8", *definitions, str(script)]


def draw_pictures(folder: Path) -> None:
    from PIL import Image  # only the build's environment has it

    icon = Image.open(ROOT / "resources" / "icons" / "railplanner.png")
    icon.save(folder / "railplanner.ico")
    side, small = Image.new("RGB", _SIDE, _BLUE), icon.resize((280, 280), Image.Resampling.LANCZOS)
    side.paste(small, ((side.width - small.width) // 2, side.height // 6), small)
    side.save(folder / "side.bmp")
