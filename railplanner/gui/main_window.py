"""The main window, which holds the parts together."""

from pathlib import Path

from PySide6.QtCore import QEvent, QSettings, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow, QStackedWidget

from railplanner.analysis.comparison import run_of_plan
from railplanner.files.examples import example
from railplanner.files.tables.schedules import read_plan
from railplanner.gui import dialogs, widgets
from railplanner.gui.background import Background
from railplanner.gui.document import Document
from railplanner.gui.editors.problems_list import ProblemsDock
from railplanner.gui.exports import Exports
from railplanner.gui.filing import Filing
from railplanner.gui.importing.dialog import ImportDialog, open_import
from railplanner.gui.importing.replan import ReplanDialog
from railplanner.gui.menus import Menus
from railplanner.gui.new_fleet import NewFleetDialog
from railplanner.gui.results import Results
from railplanner.gui.start_page import StartPage, application_icon
from railplanner.gui.workspace import Workspace
from railplanner.simulation import baseline_plan, fit_plan
from railplanner.solvers import is_compiled, warm_up

_MESSAGE_MILLISECONDS = 15_000


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.setWindowIcon(application_icon())
        self.setAcceptDrops(True)
        self.document = Document(self)
        self.results = Results(self.document)
        self.filing = Filing(self, self.document, self._settle)
        self.exports = Exports(self, self.results)
        self.warming = Background(self)
        self.workspace = Workspace(self.results)
        self.start_page = StartPage(self.new_fleet, self.import_tables, self.filing.open)
        self.problems = ProblemsDock(self, self.results)
        self.menus = Menus(self)
        self.banner, self._stack = widgets.Banner("warning"), QStackedWidget()
        self._stack.addWidget(self.start_page)
        self._stack.addWidget(self.workspace)
        self.setCentralWidget(
            widgets.holding(layout := widgets.column(self.banner, self._stack, grow=self._stack))
        )
        layout.setSpacing(0)
        self.addToolBar(self.workspace.runs.controls)
        self.addDockWidget(Qt.DockWidgetArea.BottomDockWidgetArea, self.problems)
        self.state = widgets.label(role="muted")
        self.statusBar().addPermanentWidget(self.state)

        self.start_page.example_chosen.connect(self.open_example)
        self.start_page.file_chosen.connect(self.filing.open)
        self.problems.chosen.connect(self.workspace.go_to_problem)
        self.document.replaced.connect(self._show_document)
        self.document.filed.connect(self._show_title)
        self.document.changed.connect(self._show_title)
        self.filing.differs_on_disk.connect(self._warn_of_change)
        self.filing.autosave.failed.connect(self.say)
        self.exports.reported.connect(self.say)
        self.warming.ended.connect(self.state.clear)

        self.resize(1300, 700)
        settings = QSettings()
        if settings.contains("window/geometry"):
            self.restoreGeometry(settings.value("window/geometry"))
            self.restoreState(settings.value("window/state"))
        self._show_document()

    def say(self, text: str) -> None:
        self.statusBar().showMessage(text, _MESSAGE_MILLISECONDS)

    def warm_up(self) -> None:
        if not is_compiled():
            self.state.setText(
                "Compiling the simulator for this computer. This happens once and takes some "
                "seconds."
            )
        self.warming.start(warm_up)

    def commit_typing(self) -> None:
        """What is half typed into a field belongs to the project before a command acts on it."""
        if focus := self.focusWidget():
            focus.clearFocus()
            if focus.isVisible():
                focus.setFocus()

    def _settle(self) -> None:
        self.commit_typing()
        with dialogs.waiting():
            for worker in self.findChildren(Background):
                if worker is not self.warming:
                    worker.finish()

    def _show_document(self) -> None:
        is_open = self.document.is_open
        self._stack.setCurrentIndex(is_open)
        self.workspace.runs.controls.setVisible(is_open)
        self.problems.hide()
        self.menus.enable(is_open)
        self.workspace.go_to("Summary" if self.document.project.runs else "Vehicles")
        self._show_title()

    def _show_title(self) -> None:
        title = self.document.title.replace("[*]", "[*][*]")
        self.setWindowTitle(
            f"{title}[*] – RailPlanner" if self.document.is_open else "RailPlanner[*]"
        )
        self.setWindowModified(self.document.is_modified)

    def _warn_of_change(self, differs: bool) -> None:
        text = "Someone else has changed this project's file since you opened it."
        self.banner.tell(text * differs, "Open their version", self.filing.reload)

    def open_example(self, key: str) -> None:
        self.filing.start(example(key))

    def new_fleet(self) -> None:
        dialog = NewFleetDialog(self)
        dialog.accepted.connect(lambda: self.filing.start(dialog.project(), modified=True))
        dialog.open()

    def import_tables(self, paths: list[Path] | None = None) -> None:
        paths = paths or dialogs.choose_files(self, "Import tables", dialogs.TABLE_FILES)
        self._settle()
        if paths and (
            dialog := open_import(
                self, paths, self.document.project if self.document.is_open else None
            )
        ):
            dialog.accepted.connect(lambda: self._take_import(dialog))

    def _take_import(self, dialog: ImportDialog) -> None:
        assert dialog.imported
        if self.document.is_open:
            self.document.edit("import", dialog.imported.project)
        else:
            self.filing.start(dialog.imported.project, modified=True)
        self.say("The tables were imported.")

    def import_schedule(self) -> None:
        project, path = (
            self.document.project,
            dialogs.choose_file(self, "Import a schedule", dialogs.TABLE_FILES),
        )
        with dialogs.reporting(self, "The schedule was not imported"):
            if path and (
                found := dialogs.read_asking(
                    self, lambda options: read_plan(project, path, options)
                )
            ):
                self.workspace.open_run(
                    self.document.add_run(run_of_plan(project, found[0], path.stem))
                )
                self.say("; ".join(found[1]))

    def replan(self) -> None:
        # The earlier project is the way back, so it is offered for saving first.
        if not self.filing.may_leave():
            return
        project, run = self.document.project, self.results.run
        with dialogs.reporting(self, "The project cannot be re-planned"):
            plan = fit_plan(project, run.plan) if run else baseline_plan(project)
            dialog = ReplanDialog(self, project, plan, run.name if run else "the baseline")
            dialog.accepted.connect(lambda: self._take_replan(dialog))
            dialog.open()

    def _take_replan(self, dialog: ReplanDialog) -> None:
        assert dialog.replanned
        later = dialog.replanned.project
        self.document.edit("re-plan", later)
        self.document.detach()
        self.workspace.runs.options.fixed_months.setValue(
            min(dialog.fixed_months.value(), later.months)
        )
        self.workspace.open_run(later.runs[0].name)
        self.say(
            "Press Optimise to go on from the rest of the old plan. Undo brings the earlier "
            "project back."
        )

    def open_paths(self, paths: list[Path]) -> None:
        if paths[0].suffix.lower() == ".rail":
            self.filing.open(paths[0])
        else:
            self.import_tables(paths)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        QTimer.singleShot(
            0, self, lambda: self.open_paths(paths)
        )  # a dialog must not hold up the drag

    def changeEvent(self, event: QEvent) -> None:
        # Shared drives often report no changes, so look whenever the user comes back.
        if event.type() == QEvent.Type.ActivationChange and self.isActiveWindow():
            self.filing.look_at_disk()
        super().changeEvent(event)

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.filing.may_leave():
            event.ignore()
            return
        settings = QSettings()
        settings.setValue("window/geometry", self.saveGeometry())
        settings.setValue("window/state", self.saveState())
        self.hide()
        self.document.open(None)
        for worker in self.findChildren(Background):
            worker.finish()
