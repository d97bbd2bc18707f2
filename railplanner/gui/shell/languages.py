"""The window's language: Qt's own words, and a change of it."""

import os
import sys

from PySide6.QtCore import QCoreApplication, QLibraryInfo, QProcess, QTranslator
from PySide6.QtWidgets import QWidget

from railplanner.gui.project.document import Document
from railplanner.gui.widgets import dialogs
from railplanner.text import language, tr

_TITLE = tr("Language")


def translate_qt(app: QCoreApplication) -> None:
    """Its file dialogs, its buttons, and the menus of its text fields."""
    code, folder = language.language().language, QLibraryInfo.LibraryPath.TranslationsPath
    if code != language.ENGLISH and not app.findChild(QTranslator):
        translator = QTranslator(app)
        if translator.load(f"qtbase_{code}", QLibraryInfo.path(folder)):
            app.installTranslator(translator)


def choose_language(window: QWidget, document: Document, code: str) -> None:
    try:
        language.save_setting(code)
    except OSError as error:
        dialogs.tell(window, _TITLE, tr("The choice cannot be saved: {reason}", reason=error))
        return
    if os.environ.get(language.VARIABLE):
        text = tr("It counts only while {name} is not set.", name=language.VARIABLE)
        dialogs.tell(window, _TITLE, text)
        return
    text, answers = (
        tr("The language changes when RailPlanner starts again."),
        {True: tr("Start again now"), False: tr("Later")},
    )
    paths = [document.path]
    if dialogs.ask(window, _TITLE, text, answers):
        # The project may get its file only as the window closes.
        document.filed.connect(lambda: paths.append(document.path or paths[-1]))
        if window.close():
            module = [] if getattr(sys, "frozen", False) else ["-m", "railplanner"]
            QProcess.startDetached(sys.executable, [*module, *map(str, filter(None, paths[-1:]))])
