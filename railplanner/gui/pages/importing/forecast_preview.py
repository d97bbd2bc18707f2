"""The import dialog's last step: the forecast that the import would give."""

from PySide6.QtWidgets import QWidget

from railplanner.gui import widgets
from railplanner.gui.project.background import Background
from railplanner.gui.widgets import dialogs
from railplanner.gui.widgets.result_table import ResultTable
from railplanner.model import InputError, Project
from railplanner.text import tr

_MONTHS = 12
_Shown = tuple[list[str], list[tuple[object, ...]]]


def _forecast(project: Project) -> _Shown:
    from railplanner.analysis import forecasts  # the window shows before numba is loaded
    from railplanner.simulation import simulate

    outcome = simulate(project)
    months = min(_MONTHS, project.months)
    table = forecasts.forecast(outcome, forecasts.usual_lightest(outcome), months)
    return [tr("Vehicle"), *map(str, table.months)], list(table.shown_rows())


class ForecastPreview(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.table = ResultTable(tr("The first year's visits"), is_sortable=False)
        self.table.export.hide()
        self.setLayout(widgets.column(self.table))
        self.work = Background(self)
        self.work.succeeded.connect(self._show)
        self.work.refused.connect(self._tell)
        self.work.ended.connect(self._start)
        self._wanted: Project | None = None
        self._begun: Project | None = None

    def show_project(self, project: Project | None) -> None:
        if project is None or project != self._wanted:
            self._wanted = project
            waiting = (
                tr("Working out the forecast…") if project else tr("There is no forecast yet.")
            )
            self.table.fill((), (), waiting)
            self._start()

    def _start(self) -> None:
        if (project := self._wanted) and project is not self._begun and not self.work.is_busy:
            self._begun = project
            self.work.start(lambda: _forecast(project))

    def _show(self, shown: _Shown) -> None:
        if self._begun is self._wanted:
            self.table.fill(*shown)

    def _tell(self, error: InputError) -> None:
        if self._begun is self._wanted:
            self.table.fill((), (), dialogs.abridged(error.problems, 3))

    def finish(self) -> None:
        self._wanted = None
        self.work.finish()
