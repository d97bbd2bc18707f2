"""The questions that the other tests answer without showing them."""

import pytest
from PySide6.QtCore import QSettings, Qt, QTimer
from PySide6.QtWidgets import QApplication, QFileDialog

from railplanner.gui.widgets import dialogs


@pytest.mark.parametrize(("key", "answer"), [(Qt.Key.Key_Return, 1), (Qt.Key.Key_Escape, 3)])
def test_return_gives_the_first_answer_and_escape_the_last(qtbot, key, answer):
    formats = []

    def press():
        box = QApplication.activeModalWidget()
        formats.append(box.textFormat())
        qtbot.keyClick(box, key)

    QTimer.singleShot(0, press)
    assert dialogs.ask(None, "Title", "<b>text", {1: "R&D", 2: "Other", 3: "No"}) == answer
    assert formats == [Qt.TextFormat.PlainText]


@pytest.mark.parametrize(("answer", "kept"), [("Replace", True), ("Cancel", False)])
def test_a_target_that_only_gets_its_suffix_later_is_not_replaced_unasked(
    qtbot, tmp_path, monkeypatch, answer, kept
):
    (tmp_path / "plan.rail").touch()
    settings = QSettings(str(tmp_path / "settings.ini"), QSettings.Format.IniFormat)
    monkeypatch.setattr(dialogs, "QSettings", lambda: settings)
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(tmp_path / "plan"), ""))
    monkeypatch.setattr(
        dialogs, "ask", lambda *asked: {text: key for key, text in asked[3].items()}[answer]
    )
    chosen = dialogs.choose_target(None, "Save", "a/b.rail", "Project")
    assert chosen == (tmp_path / "plan.rail" if kept else None)
    assert settings.value("folder") == str(tmp_path)
