# A one-folder, windowed build for Linux, Windows and macOS. build_app.py runs it.
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, collect_submodules, copy_metadata

HERE = Path(SPECPATH)
ROOT = HERE.parent
sys.path[:0] = [str(HERE), str(ROOT)]

import unused
from installer import draw_pictures
from notices import notices

from railplanner import __version__

ICON = str(ROOT / "resources" / "icons" / "railplanner.png")

# numba's cache is named after the kernels' source files, so those must be there to read.
modes = {f"railplanner.{name}": "pyz+py" for name in ("jit", "simulation", "solvers")}
# Each of Windows' two programs would carry a copy. But loose files load slowly, so what every start
# needs stays inside.
if sys.platform == "win32":
    seldom = "holidays", "reportlab", "PIL", "rich", "xlsxwriter", "icalendar"
    modes |= dict.fromkeys(seldom, "pyc")

analysis = Analysis(
    [str(ROOT / "railplanner" / "__main__.py")],
    pathex=[str(ROOT)],
    datas=[
        (str(ROOT / "resources"), "railplanner/resources"),
        (str(ROOT / "build" / "kernels"), "railplanner/resources/kernels"),
        *collect_data_files("holidays", includes=["locale/**/*.mo"]),
        *copy_metadata("holidays"),
    ],
    runtime_hooks=[str(HERE / "any_processor.py")],
    hiddenimports=[*collect_submodules("railplanner"), *collect_submodules("holidays.countries")],
    excludes=list(unused.MODULES),
    module_collection_mode=modes,
)

analysis.pure[:] = unused.used_modules(analysis.pure)
binaries, datas = unused.used_files(analysis.binaries), unused.used_files(analysis.datas)
modules = [e[0] for e in analysis.pure] + [Path(e[0]).parts[0] for e in (*binaries, *datas)]
Path(workpath, "NOTICES.txt").write_text(notices(modules, [e[1] for e in binaries]), "utf-8")

version = None
if sys.platform == "win32":
    draw_pictures(Path(workpath))

    from packaging.version import Version
    from PyInstaller.utils.win32 import versioninfo as info

    numbers = (*Version(__version__).release, 0, 0)[:4]
    texts = {
        "ProductName": "RailPlanner",
        "FileDescription": "RailPlanner",
        "ProductVersion": __version__,
    }
    table = info.StringTable("040904B0", [info.StringStruct(*pair) for pair in texts.items()])
    version = info.VSVersionInfo(
        info.FixedFileInfo(numbers, numbers),
        [
            info.StringFileInfo([table]),
            info.VarFileInfo([info.VarStruct("Translation", [1033, 1200])]),
        ],
    )

archive = PYZ(analysis.pure)


def program(name: str, console: bool) -> EXE:
    icon = None if sys.platform == "linux" else ICON  # there, the desktop entry carries it
    return EXE(
        archive,
        analysis.scripts,
        exclude_binaries=True,
        name=name,
        console=console,
        icon=icon,
        version=version,
    )


programs = [program("railplanner", console=False)]
if sys.platform == "win32":  # a windowed program has no terminal to print to there
    programs.append(program("railplanner-cli", console=True))
folder = COLLECT(*programs, binaries, datas, name="RailPlanner")

if sys.platform == "darwin":
    document = {
        "CFBundleTypeName": "RailPlanner project",
        "CFBundleTypeExtensions": ["rail"],
        "CFBundleTypeRole": "Editor",
    }
    BUNDLE(
        folder,
        name="RailPlanner.app",
        icon=ICON,
        version=__version__,
        bundle_identifier="app.railplanner",
        info_plist={"NSHighResolutionCapable": True, "CFBundleDocumentTypes": [document]},
    )
