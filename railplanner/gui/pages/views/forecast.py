"""The forecast: which level each vehicle has in each month, over the counts by level."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QComboBox, QHeaderView

from railplanner.analysis import palette
from railplanner.analysis.forecasts import (
    ASSUMED_NOTE,
    Forecast,
    forecast,
    parts_of,
    shade_of,
    usual_lightest,
)
from railplanner.files.tables.export.tables import forecast_table
from railplanner.gui import widgets
from railplanner.gui.charts.base import translucent
from railplanner.gui.pages.views.base import ResultView
from railplanner.gui.project.results import Results
from railplanner.gui.widgets import tables
from railplanner.gui.widgets.tables import NO_PARENT, VALUE, Boxed, Index, Role
from railplanner.gui.widgets.theme import colours
from railplanner.simulation import Outcome
from railplanner.text.phrases import counted

_MOST_COUNT_ROWS = 8


class _Rows(QAbstractTableModel):
    """Rows that each begin with their name, under the forecast's months."""

    def __init__(self) -> None:
        super().__init__()
        self.months: list[str] = []
        self.rows: list[tuple[Any, ...]] = []
        self._shades: dict[str, QColor] = {}

    def fill(
        self, months: list[str], rows: list[tuple[Any, ...]], shades: dict[str, QColor]
    ) -> None:
        self.beginResetModel()
        self.months, self.rows, self._shades = months, rows, shades
        self.endResetModel()

    def rowCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.months)

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        if role != Role.DisplayRole:
            return None
        return (
            self.rows[section][0]
            if orientation == Qt.Orientation.Vertical
            else self.months[section]
        )

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        value = self.rows[index.row()][index.column() + 1]
        shade = shade_of(value, self._shades) if isinstance(value, str) else None
        if role == Role.DisplayRole:
            return "\n".join(parts_of(value)) if isinstance(value, str) else value or ""
        if role == Role.TextAlignmentRole:
            return Qt.AlignmentFlag.AlignCenter
        if role == Role.BackgroundRole:
            return shade
        if role == Role.ForegroundRole and isinstance(value, str) and shade is None:
            return QColor(colours().muted)
        if role == Role.ToolTipRole and isinstance(value, str) and value:
            return widgets.tip(value + f"\n{ASSUMED_NOTE}" * ("*" in value))
        return Boxed(value) if role == VALUE else None


class ForecastView(ResultView):
    calendar_requested = Signal()

    def __init__(self, results: Results) -> None:
        super().__init__(results)
        self.forecast: Forecast | None = None
        self.cells, self.counts = _Rows(), _Rows()
        self.view = tables.Table("Forecast", self.cells)
        self.totals = tables.Table("Visits by level", self.counts)
        self.lightest = QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.lightest.activated.connect(self.redraw)
        self.note = widgets.label(role="muted", wrap=True)
        self.calendar = widgets.action(
            self, "Calendar", self.calendar_requested.emit, None, "calendar"
        )
        self.calendar.setToolTip("Export the heavy visits as an iCalendar file")
        self.view.setAlternatingRowColors(False)
        self.view.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.totals.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.totals.horizontalHeader().hide()
        for one, other in ((self.view, self.totals), (self.totals, self.view)):
            one.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
            one.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
            one.horizontalScrollBar().valueChanged.connect(other.horizontalScrollBar().setValue)
        export = tables.csv_button(self, lambda: forecast_table(self._shown()))
        title = widgets.label("Forecast", "title")
        choice = widgets.captioned({"From level": self.lightest})
        top = widgets.row(title, None, *choice, widgets.tool_button(self.calendar), export)
        both = widgets.column(self.view, self.totals, grow=self.view)
        both.setSpacing(2)
        self.content.setLayout(widgets.column(top, self.note, both, margin=12))

    def _shown(self) -> Forecast:
        assert self.forecast
        return self.forecast

    def draw(self, outcome: Outcome, baseline: Outcome) -> None:
        project, chosen = outcome.project, self.lightest.currentText()
        self.lightest.clear()
        self.lightest.addItems(project.level_names)
        self.lightest.setCurrentText(
            chosen if chosen in project.level_names else usual_lightest(outcome)
        )
        self.forecast = table = forecast(outcome, self.lightest.currentText())
        shades = {n: translucent(c, 130) for n, c in palette.heavy_colours(project).items()}
        rows, months = list(table.rows()), list(map(str, table.months))
        self.cells.fill(months, rows[: len(table.vehicles)], shades)
        self.counts.fill(months, rows[len(table.vehicles) :], {})
        self._fit([row[0] for row in rows], table.cells)
        visits = counted(int(outcome.is_heavy(outcome.visits).sum()), "heavy visit")
        assumed = f" {ASSUMED_NOTE}" * table.has_assumptions
        self.note.setText(
            "The heaviest level that starts in each month, with every visit counted below. "
            f"{visits} from {project.start} to {project.last_month}.{assumed}"
        )

    def _fit(self, names: list[str], cells: Sequence[Sequence[str]]) -> None:
        """The two tables scroll as one, so their columns must line up."""
        width = self.fontMetrics().horizontalAdvance
        single = {part for row in cells for cell in set(row) for part in parts_of(cell)}
        for place, row in enumerate(cells):
            more = max(len(parts_of(cell)) for cell in set(row)) - 1
            height = self.view.verticalHeader().defaultSectionSize()
            self.view.setRowHeight(place, height + more * self.fontMetrics().height())
        for view in (self.view, self.totals):
            view.verticalHeader().setFixedWidth(min(round(1.15 * max(map(width, names))) + 22, 220))
            view.horizontalHeader().setDefaultSectionSize(
                min(max(map(width, (*single, "2024-001"))) + 18, 130)
            )
        rows = (
            min(len(self.counts.rows), _MOST_COUNT_ROWS)
            * self.totals.verticalHeader().defaultSectionSize()
        )
        self.totals.setFixedHeight(rows + self.totals.horizontalScrollBar().sizeHint().height() + 3)
