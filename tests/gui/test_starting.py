import json
import os
import subprocess
import sys
import threading

import railplanner
from railplanner import solvers
from railplanner.gui.shell import project_area
from tests.builders import CASES

STARTS_AND_TELLS = """
import json, sys
from PySide6.QtCore import QSettings, QStandardPaths, QTimer
from PySide6.QtWidgets import QApplication
from railplanner.cli import main
from railplanner.gui.shell import application

QSettings.setDefaultFormat(QSettings.Format.IniFormat)
QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, "settings")
QStandardPaths.writableLocation = lambda _: "data"
seen, finish = {}, application.finish_starting

def watch(window):
    seen["shown"] = window.windowHandle().isExposed() and window.start_page.isVisible()
    seen["loaded"] = sorted({"numba", "pyqtgraph"} & set(sys.modules))
    finish(window)

    def tell():
        seen["title"] = window.windowTitle()
        seen["vehicles"] = window.project_area.navigator.editors["vehicles"].model.rowCount()
        window.close()

    window.document.replaced.connect(lambda: window.document.is_open and QTimer.singleShot(0, tell))

application.finish_starting = watch
try:
    main(sys.argv[1:])
finally:
    left = QApplication.allWidgets()
    print(json.dumps(seen | {"charts left": sum(w.inherits("QGraphicsView") for w in left)}))
"""


def test_the_window_shows_before_the_slow_imports_and_then_opens_its_argument(tmp_path):
    railplanner.save(railplanner.example("dragon-20"), tmp_path / "Łódź fleet.rail")
    printed = subprocess.check_output(
        [sys.executable, "-c", STARTS_AND_TELLS, "Łódź fleet.rail"],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(CASES.parent.parent)},
        timeout=300,
    )
    assert json.loads(printed) == {
        "shown": True,
        "loaded": [],
        "title": "Łódź fleet[*] – RailPlanner",
        "vehicles": 20,
        "charts left": 0,
    }


def test_the_window_shows_how_far_compiling_has_come(ui, monkeypatch):
    done = threading.Event()
    monkeypatch.setattr(solvers, "is_compiled", lambda: False)
    monkeypatch.setattr(solvers, "warm_up", done.wait)
    monkeypatch.setattr(project_area, "share_compiled", lambda: 0.4)
    assert not ui.area.compiled.isVisible()
    try:
        assert "Compiling" in ui.area.warm_up()
        ui.wait(lambda: ui.area.compiled.isVisible() and ui.area.compiled.text() == "40%")
    finally:
        done.set()
    ui.wait(lambda: not ui.area.compiled.isVisible())


def test_qt_knows_the_arguments_so_that_macos_does_not_open_them_again():
    code = "from railplanner.gui.shell.application import prepare; print(prepare().arguments())"
    printed = subprocess.check_output(
        [sys.executable, "-c", code, "self-test", "folder"], cwd=CASES.parent.parent, timeout=300
    )
    assert printed.decode().strip().endswith("'self-test', 'folder']")
