"""All in the window that simulates or draws a project, and so needs numba or pyqtgraph."""

from functools import partial

from PySide6.QtCore import QObject, Qt, QTimer, Signal
from PySide6.QtWidgets import QMainWindow, QProgressBar

from railplanner import simulation, solvers
from railplanner.analysis.wording import COMPILING
from railplanner.files.tables.import_plan import read_plan
from railplanner.gui.pages.editors.problems_list import ProblemsDock
from railplanner.gui.pages.importing.replan import ReplanDialog
from railplanner.gui.pages.navigator import Navigator
from railplanner.gui.project.background import Background
from railplanner.gui.project.commands import Command, Commands
from railplanner.gui.project.document import Document
from railplanner.gui.project.exports import Exports
from railplanner.gui.project.filing import Filing
from railplanner.gui.project.results import Results
from railplanner.gui.shell.finder import Finder, commands_in, places_in
from railplanner.gui.shell.month_commands import MonthCommands
from railplanner.gui.widgets import dialogs
from railplanner.gui.widgets.asking import read_asking
from railplanner.jit import share_compiled
from railplanner.simulation import run_of_plan
from railplanner.text import tr, trc


class ProjectArea(QObject):
    said = Signal(str)

    def __init__(
        self, window: QMainWindow, document: Document, filing: Filing, commands: Commands
    ) -> None:
        super().__init__(window)
        self._window, self._document, self._filing = window, document, filing
        self.results = Results(document)
        self.exports = Exports(window, self.results, commands)
        self.warming = Background(self)
        self.compiled = QProgressBar()
        self.compiled.setAccessibleName(tr("Compiled so far"))
        self.compiled.setMaximumWidth(160)
        self._compiling = QTimer(self, interval=250)
        self.navigator = Navigator(self.results, commands)
        self.month = MonthCommands(window, self.results, self.navigator, commands)
        self.month.said.connect(self.said)
        self.problems = ProblemsDock(window, self.results)
        window.statusBar().addPermanentWidget(self.compiled)
        self.compiled.hide()
        window.addToolBar(self.navigator.runs.controls)
        window.addDockWidget(Qt.DockWidgetArea.BottomDockWidgetArea, self.problems)

        self.problems.chosen.connect(self.navigator.go_to_problem)
        self.exports.reported.connect(self.said)
        self._compiling.timeout.connect(lambda: self.compiled.setValue(int(100 * share_compiled())))
        self.warming.ended.connect(self._compiling.stop)
        self.warming.ended.connect(self.compiled.hide)
        commands.register(Command.IMPORT_SCHEDULE, self.import_schedule)
        commands.register(Command.REPLAN, self.replan)
        commands.register(Command.FIND, self.find)

    def warm_up(self) -> str:
        """Returns what to say meanwhile."""
        is_compiled = solvers.is_compiled()
        self.warming.start(_load_kernels)
        if not is_compiled:
            self.compiled.show()
            self._compiling.start()
        return "" if is_compiled else COMPILING

    def finish_work(self) -> None:
        """End what runs for the project. Compiling cannot be stopped, and is needed anyway."""
        for worker in self._window.findChildren(Background):
            if worker is not self.warming:
                worker.finish()

    def show_document(self) -> None:
        self.navigator.runs.controls.setVisible(self._document.is_open)
        self.problems.hide()
        self.navigator.show_first_page()

    def find(self) -> None:
        document = self._document
        places = places_in(self.navigator, document.project, document.variant is not None)
        entries = *(places if document.is_open else ()), *commands_in(self._window.menuBar())
        Finder(self._window, entries).open()

    def import_schedule(self) -> None:
        window, project, variant = self._window, self._document.project, self._document.variant
        path = dialogs.choose_file(window, tr("Import a schedule"), dialogs.TABLE_FILES)
        if path is None:
            return
        with dialogs.reporting(window, tr("The schedule was not imported")):
            if found := read_asking(window, partial(read_plan, project, path)):
                plan, skipped = found
                run = run_of_plan(project, plan, path.stem)
                self.navigator.open_run(
                    *self._document.add_runs(trc("undo", "add run"), [run], variant)
                )
                self.said.emit("; ".join(skipped))

    def replan(self) -> None:
        # The earlier project is the way back, so it is offered for saving first.
        if not self._filing.may_leave():
            return
        project, run = self._document.project, self.results.run
        with dialogs.reporting(self._window, tr("The project cannot be re-planned")):
            plan = (
                simulation.fit_plan(project, run.plan) if run else simulation.baseline_plan(project)
            )
            dialog = ReplanDialog(self._window, project, plan, run.title if run else None)
            dialog.accepted.connect(lambda: self._take_replan(dialog))
            dialog.open()

    def _take_replan(self, dialog: ReplanDialog) -> None:
        assert dialog.replanned
        later = dialog.replanned.project
        self._document.detach()
        self._document.edit_whole(trc("undo", "re-plan"), later, None)
        fixed_months = min(dialog.fixed_months.value(), later.months)
        self.navigator.runs.options.fixed_months.setValue(fixed_months)
        self.navigator.open_run(later.runs[0].name)
        self.said.emit(
            tr(
                "Press Optimise to go on from the rest of the old plan. Undo brings the earlier "
                "project back."
            )
        )


def _load_kernels() -> None:
    # The simulator first: the window's own thread calls it, and would wait for the solver's turn.
    simulation.warm_up()
    solvers.warm_up()
