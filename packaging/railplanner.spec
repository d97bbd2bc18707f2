# A one-folder, windowed build for Linux, Windows and macOS. build_app.py runs it.
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, collect_submodules, copy_metadata

HERE = Path(SPECPATH)
ROOT = HERE.parent
sys.path[:0] = [str(HERE), str(ROOT)]

from notices import notices

from railplanner import __version__
from railplanner.text import language

ICON = str(ROOT / "resources" / "icons" / "railplanner.png")

# pyqtgraph imports the OpenGL and test modules as it starts, so those stay.
UNUSED_QT = ("Network", "Qml", "Quick", "QuickWidgets", "Sql", "Xml", "DBus", "Designer", "Help")
UNUSED_QT += ("PrintSupport", "Concurrent", "UiTools")
UNUSED_FILES = (
    "Qt6Qml",
    "Qt6Quick",
    "Qt6Network",
    "Qt6Pdf",
    "Qt6VirtualKeyboard",
    "Qt6EglFS",
    "Qt6EglFs",
    "plugins/egldeviceintegrations",
    "plugins/generic",
    "plugins/tls",
    "plugins/networkinformation",
    "libqeglfs",
    "libqlinuxfb",
    "libqminimal",
    "libqvkkhrdisplay",
    "libqvnc",
    "libqgtk3",
    "opengl32sw",
    # Only the GTK theme needs these.
    *("libgtk", "libgdk", "libatk", "libatspi", "libcairo", "libpango", "libpixman", "libepoxy"),
    *("libthai", "libdatrie", "libXcomposite", "libXcursor", "libXdamage", "libXfixes"),
    *("libXi.", "libXinerama", "libXrandr"),
)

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
    excludes=[
        *(f"PySide6.Qt{name}" for name in UNUSED_QT),
        *("tkinter", "scipy", "matplotlib", "pandas", "pytest", "hypothesis", "mypy", "setuptools"),
        *("readline", "PIL._avif", "PIL.AvifImagePlugin"),
        *("pyqtgraph.opengl", "pyqtgraph.examples"),
        *("numba.np.ufunc.tbbpool", "numba.np.ufunc.omppool"),
    ],
    # numba's cache is named after the kernels' source files, so those must be there to read.
    module_collection_mode={
        f"railplanner.{name}": "pyz+py" for name in ("jit", "simulation", "solvers")
    },
)


def used(entries: list[tuple[str, str, str]]) -> list[tuple[str, str, str]]:
    found = [
        e for e in entries if not any(word in e[0].replace("\\", "/") for word in UNUSED_FILES)
    ]
    qts_own = {f"qtbase_{code}.qm" for code in language.codes()}
    return [e for e in found if not e[0].endswith(".qm") or Path(e[0]).name in qts_own]


binaries, datas = used(analysis.binaries), used(analysis.datas)
modules = [entry[0] for entry in analysis.pure] + [Path(entry[0]).parts[0] for entry in binaries]
Path(workpath, "NOTICES.txt").write_text(notices(modules, [e[1] for e in binaries]), "utf-8")

version = None
if sys.platform == "win32":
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
