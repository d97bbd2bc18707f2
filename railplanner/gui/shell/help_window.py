"""The help and the About box."""

from PySide6.QtWidgets import QDialog, QTextBrowser, QWidget

from railplanner import __version__
from railplanner.gui import widgets
from railplanner.gui.project.recovery import data_folder
from railplanner.gui.widgets import dialogs
from railplanner.paths import resource
from railplanner.text import tr


def show_help(parent: QWidget) -> None:
    window = parent.findChild(QDialog, "help")
    if window is None:
        window, text = QDialog(parent), QTextBrowser()
        window.setObjectName("help")
        window.setWindowTitle(tr("Terms and keys"))
        text.setAccessibleName(window.windowTitle())
        text.document().setDocumentMargin(18)
        text.setMarkdown(resource("help.md").read_text("utf-8"))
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
    dialogs.tell(parent, tr("About RailPlanner"), text)
