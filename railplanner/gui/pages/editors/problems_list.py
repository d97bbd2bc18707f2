"""The list of the project's errors and warnings."""

from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QDockWidget, QListWidget, QListWidgetItem, QWidget

from railplanner.analysis.palette import ALERT
from railplanner.files.tables.settings import SETTINGS_TABLE
from railplanner.gui.pages.keys import Page
from railplanner.gui.project.results import Results
from railplanner.gui.widgets.theme import icon
from railplanner.model import Problem, Project
from railplanner.model.columns import LOGS, TABLES
from railplanner.model.labels import header
from railplanner.text import tr, trn

_MOST_SHOWN = 500
_ROWS_IN_VIEW = 5


class ProblemsDock(QDockWidget):
    """It opens by itself when there is something new to mend, and closes when all is well."""

    chosen = Signal(Problem)

    def __init__(self, window: QWidget, results: Results) -> None:
        super().__init__(tr("Problems"), window)
        self.setObjectName("problems")
        self.setFeatures(QDockWidget.DockWidgetFeature.DockWidgetClosable)
        self._results = results
        self._problems: list[Problem] = []
        self.list = QListWidget()
        self.list.setAccessibleName(tr("Problems"))
        self.list.itemClicked.connect(self._choose)
        self.list.itemActivated.connect(self._choose)
        self.setWidget(self.list)
        results.changed.connect(self._fill)

    def _choose(self, item: QListWidgetItem) -> None:
        self.chosen.emit(self._problems[self.list.row(item)])

    def _fill(self) -> None:
        problems = self._results.problems if self._results.document.is_open else []
        if problems == self._problems:
            return
        has_news = not set(problems) <= set(self._problems)
        self._problems = problems
        icons = {False: icon("error", ALERT), True: icon("warning", "#C98A00")}
        self.list.clear()
        project = self._results.document.project
        for problem in problems[:_MOST_SHOWN]:
            self.list.addItem(QListWidgetItem(icons[problem.warning], _in_words(problem, project)))
        rows = min(max(len(problems), 1), _ROWS_IN_VIEW)
        self.list.setFixedHeight(rows * max(self.list.sizeHintForRow(0), 18) + 22)
        self.setWindowTitle(_title(problems))
        if has_news or not problems:
            self.setVisible(has_news)


def _in_words(problem: Problem, project: Project) -> str:
    """With its table and column as the window calls them."""
    if not (table := (TABLES | LOGS).get(problem.table)):
        return str(
            replace(problem, table=Page.SETTINGS.title)
            if problem.table == SETTINGS_TABLE
            else problem
        )
    own = (column for column in project.columns_of(table) if column.name == problem.column)
    column = next((header(each, "", table.name) for each in own), problem.column)
    return str(replace(problem, table=Page[table.name.upper()].title, column=column))


def _title(problems: list[Problem]) -> str:
    warnings, counts = sum(problem.warning for problem in problems), []
    if errors := len(problems) - warnings:
        counts.append(trn("{count} error", "{count} errors", errors))
    if warnings:
        counts.append(trn("{count} warning", "{count} warnings", warnings))
    return tr("Problems: {counts}", counts=", ".join(counts)) if counts else tr("Problems: none")
