"""The forecast: which level each vehicle has in each month, over the counts by level."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QComboBox, QHeaderView

from railplanner.analysis import forecasts, palette
from railplanner.analysis.forecasts import ASSUMED_NOTE, Forecast, parts_of, shade_of
from railplanner.analysis.wording import Wording
from railplanner.files.tables.export.tables import forecast_table
from railplanner.gui import widgets
from railplanner.gui.charts.base import translucent
from railplanner.gui.pages.views.base import NamedRows, ResultView
from railplanner.gui.project.results import Results
from railplanner.gui.widgets import tables
from railplanner.gui.widgets.tables import VALUE, Boxed, Index, Role
from railplanner.gui.widgets.theme import colours
from railplanner.simulation import Outcome
from railplanner.text import sentences, tr, trn

_MOST_COUNT_ROWS = 8


class _Rows(NamedRows):
    def __init__(self) -> None:
        super().__init__()
        self.shades: dict[str, QColor] = {}

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        value = self.rows[index.row()][index.column() + 1]
        shade = shade_of(value, self.shades) if isinstance(value, str) else None
        if role == Role.DisplayRole:
            return (
                "\n".join(parts_of(value)) if isinstance(value, str) else Wording.cell(value or "")
            )
        if role == Role.TextAlignmentRole:
            return Qt.AlignmentFlag.AlignCenter
        if role == Role.BackgroundRole:
            return shade
        if role == Role.ForegroundRole and isinstance(value, str) and shade is None:
            return QColor(colours().muted)
        if role == Role.ToolTipRole and isinstance(value, str) and value:
            return widgets.tip(f"{value}\n{ASSUMED_NOTE}" if "*" in value else value)
        return Boxed(value) if role == VALUE else None


class ForecastView(ResultView):
    calendar_requested = Signal()
    vehicle_chosen = Signal(str)
    forecast: Forecast  # once it is drawn

    def __init__(self, results: Results) -> None:
        super().__init__(results)
        self.cells, self.counts = _Rows(), _Rows()
        self.view = tables.Table(tr("Forecast"), self.cells)
        self.totals = tables.Table(tr("Visits by level"), self.counts)
        self.lightest = QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.lightest.activated.connect(self.redraw)
        self.type = widgets.choice(tr("Type"))
        self.type.activated.connect(self.redraw)
        self.note = widgets.label(role="muted", wrap=True)
        self.calendar = widgets.action(
            self, tr("Calendar"), self.calendar_requested.emit, None, "calendar"
        )
        self.calendar.setToolTip(tr("Export the heavy visits as an iCalendar file"))
        self.view.setAlternatingRowColors(False)
        self.view.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.totals.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.totals.horizontalHeader().hide()
        for one, other in ((self.view, self.totals), (self.totals, self.view)):
            one.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
            one.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
            one.horizontalScrollBar().valueChanged.connect(other.horizontalScrollBar().setValue)
        self.view.activated.connect(
            lambda at: self.vehicle_chosen.emit(self.cells.rows[at.row()][0])
        )
        export = tables.csv_button(self, lambda: forecast_table(self.forecast))
        choice = widgets.captioned({tr("From level"): self.lightest})
        top = widgets.row(*choice, self.type, None, widgets.tool_button(self.calendar), export)
        both = widgets.column(self.view, self.totals, spacing=2, grow=self.view)
        self.content.setLayout(widgets.column(top, self.note, both, margin=12))

    def draw(self, outcome: Outcome, baseline: Outcome) -> None:
        project, chosen = outcome.project, self.lightest.currentText()
        widgets.refill(self.lightest, project.level_names)
        if chosen not in project.level_names:
            self.lightest.setCurrentText(forecasts.usual_lightest(outcome))
        kinds = [None, *dict.fromkeys(vehicle.type for vehicle in project.vehicles)]
        widgets.refill(self.type, (kind or tr("All types") for kind in kinds))
        self.type.setVisible(len(kinds) > 2)
        kind = kinds[self.type.currentIndex()]
        level = self.lightest.currentText()
        table = self.worked_out(lambda: forecasts.forecast(outcome, level, None, kind), level, kind)
        if table is None:
            return
        self.forecast = table
        is_shown = np.array([kind in (None, vehicle.type) for vehicle in project.vehicles])
        heavy = palette.heavy_colours(project)
        self.cells.shades = {name: translucent(colour, 130) for name, colour in heavy.items()}
        rows, months = list(table.shown_rows()), list(map(str, table.months))
        self.cells.fill(months, rows[: len(table.vehicles)])
        self.counts.fill(months, rows[len(table.vehicles) :])
        self._fit([row[0] for row in rows], table.cells)
        visits = trn(
            "{count} heavy visit from {first} to {last}.",
            "{count} heavy visits from {first} to {last}.",
            int(is_shown[outcome.heavy_visits["vehicle"]].sum()),
            first=project.start,
            last=project.last_month,
        )
        note = tr("The heaviest level that starts in each month, with every visit counted below.")
        self.note.setText(sentences(note, visits, ASSUMED_NOTE if table.has_assumptions else ""))

    def _fit(self, names: list[str], cells: Sequence[Sequence[str]]) -> None:
        """The two tables scroll as one, so their columns must line up."""
        width = self.fontMetrics().horizontalAdvance
        single = {part for row in cells for cell in set(row) for part in parts_of(cell)}
        height = self.view.verticalHeader().defaultSectionSize()
        for place, row in enumerate(cells):
            more = max(len(parts_of(cell)) for cell in set(row)) - 1
            self.view.setRowHeight(place, height + more * self.fontMetrics().height())
        for view in (self.view, self.totals):
            view.verticalHeader().setFixedWidth(min(round(1.15 * max(map(width, names))) + 22, 280))
            view.horizontalHeader().setDefaultSectionSize(
                min(max(map(width, (*single, "2024-001"))) + 18, 130)
            )
        rows = min(len(self.counts.rows), _MOST_COUNT_ROWS) * height
        self.totals.setFixedHeight(rows + self.totals.horizontalScrollBar().sizeHint().height() + 3)
