import gc
import threading
from pathlib import Path

import pytest
from PySide6.QtCore import QLocale, QSettings
from PySide6.QtWidgets import QApplication

from railplanner.gui.project import recovery
from railplanner.gui.shell.application import dispose, prepare
from railplanner.gui.shell.main_window import MainWindow
from railplanner.gui.widgets import dialogs
from railplanner.solvers import warm_up
from railplanner.text import trc
from tests.gui.driver import Driver


@pytest.fixture(autouse=True)
def _collected_in_this_thread():
    """As in the product, where the collector must not free a widget from a solver's thread."""
    gc.disable()
    yield
    gc.collect()
    gc.enable()


@pytest.fixture
def ui(qtbot, tmp_path, monkeypatch):
    """A window with settings of its own, and a driver that answers its questions."""
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(
        QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(tmp_path / "settings")
    )
    QLocale.setDefault(QLocale("en_GB"))
    monkeypatch.setattr(
        recovery.QStandardPaths, "writableLocation", lambda _: str(tmp_path / "data")
    )
    prepare()
    warm_up()
    driver = Driver(qtbot, tmp_path)
    monkeypatch.setattr(dialogs, "ask", driver.answer)
    monkeypatch.setattr(dialogs, "ask_text", lambda *_: driver.answers.pop(0))
    for name in ("choose_file", "choose_folder", "choose_target"):
        monkeypatch.setattr(dialogs, name, lambda *_: Path(tmp_path, driver.paths.pop(0)))
    monkeypatch.setattr(dialogs, "choose_files", lambda *_: [Path(tmp_path, driver.paths.pop(0))])
    driver.new_window()
    yield driver
    assert driver.answers == driver.paths == []
    for window in QApplication.topLevelWidgets():
        if isinstance(window, MainWindow):
            driver.answers = [trc("unsaved changes", "Discard")]
            assert window.close()
            dispose(window)
    assert not any(isinstance(widget, MainWindow) for widget in QApplication.topLevelWidgets())
    assert not [thread for thread in threading.enumerate() if thread.name.startswith("railplanner")]
