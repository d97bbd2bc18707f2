"""The help and the About box."""

from PySide6.QtWidgets import QDialog, QTextBrowser, QWidget

from railplanner import __version__
from railplanner.gui import widgets
from railplanner.gui.project.recovery import data_folder
from railplanner.gui.widgets import dialogs
from railplanner.paths import resource
from railplanner.text import tr
from railplanner.text.language import VARIABLE, in_the_language


def show_help(parent: QWidget) -> None:
    window = parent.findChild(QDialog, "help")
    if window is None:
        window, text = QDialog(parent), QTextBrowser()
        window.setObjectName("help")
        window.setWindowTitle(tr("Terms and keys"))
        text.setAccessibleName(window.windowTitle())
        text.document().setDocumentMargin(18)
        text.setMarkdown(in_the_language("help.md").read_text("utf-8"))
        window.setLayout(widgets.column(text))
        window.resize(720, 620)
    window.show()
    window.raise_()


def show_about(parent: QWidget) -> None:
    text = tr(
        "RailPlanner {version}\n\nThe model and GARDX follow Radosław Rudek's paper "
        "“Metaheuristics for Rolling Stock Cyclic Job Scheduling Problems with Maintenance”. The "
        "window uses Qt, through PySide6, under the LGPL.\n\nThe log is kept in {folder}",
        version=__version__,
        folder=data_folder(),
    )
    translations = tr(
        "The Polish and German texts were made by a language model, and no native speaker has "
        "reviewed them yet. To correct one or add a language, edit a copy of a .po file in "
        "{folder} with a tool such as Poedit, and name your copy in {variable}.",
        folder=resource("translations"),
        variable=VARIABLE,
    )
    dialogs.inform(parent, tr("About RailPlanner"), f"{text}\n\n{translations}")
