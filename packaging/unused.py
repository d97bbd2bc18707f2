"""What PyInstaller would bundle, and the application never loads."""

import re
from pathlib import Path

from railplanner.text import language

Entry = tuple[str, str, str]  # its place in the bundle, its source and its kind

# pyqtgraph imports the OpenGL and test modules as it starts, so those stay.
_QT = "Network Qml Quick QuickWidgets Sql Xml DBus Designer Help PrintSupport Concurrent UiTools"
MODULES = (
    *(f"PySide6.Qt{name}" for name in _QT.split()),
    # Libraries use these only if they are there.
    *("tkinter", "readline", "scipy", "matplotlib", "pandas", "attr", "attrs"),
    *("pytest", "hypothesis", "mypy", "setuptools", "pkg_resources", "pydoc_data", "ssl"),
    *("numpy.f2py", "numba.np.ufunc.tbbpool", "numba.np.ufunc.omppool"),
    *("pyqtgraph.opengl", "pyqtgraph.examples"),
    # reportlab imports Pillow, but no report has a bitmap.
    *(f"PIL._{name}" for name in ("avif", "webp", "imagingft", "imagingcms", "imagingtk")),
)
# Hooks ask for these by name, and would warn of each that is excluded. rich loads a lexer only to
# show source code.
_HOOKED = re.compile(r"pygments\.lexers\.(?!_mapping)|pydantic\.(v1|mypy)\b")
_FILES = re.compile(
    "|".join(
        (
            "Qt6(Qml|Quick|Network|Pdf|VirtualKeyboard|EglF[Ss])|opengl32sw",
            "plugins/(egldeviceintegrations|generic|tls|networkinformation)",
            "q(eglfs|linuxfb|minimal|vkkhrdisplay|vnc|direct2d)",
            "imageformats/(lib)?q(gif|icns|jpeg|tga|tiff|wbmp|webp)|^libjpeg.so",
            "pyqtgraph/icons/peegee",
            # The GTK theme, and what only it needs.
            "libqgtk3|lib(gtk|gdk|atk|atspi|cairo|pango|pixman|epoxy|thai|datrie)",
            r"libX(composite|cursor|damage|fixes|i\.|inerama|randr)",
            "^(ucrtbase|api-ms-win-)",  # Windows 10 and later always use their own
        )
    )
)


def used_modules(entries: list[Entry]) -> list[Entry]:
    return [entry for entry in entries if not _HOOKED.match(entry[0])]


def used_files(entries: list[Entry]) -> list[Entry]:
    qts_own = {f"qtbase_{code}.qm" for code in language.codes()}
    return [
        entry
        for entry in entries
        if not _FILES.search((place := Path(entry[0])).as_posix())
        and (place.suffix != ".qm" or place.name in qts_own)
    ]
