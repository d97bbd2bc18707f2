"""The timeline's page, with its filters and zoom."""

from PySide6.QtWidgets import QCheckBox

from railplanner.gui import widgets
from railplanner.gui.charts.timeline import Timeline
from railplanner.gui.pages.views.base import ResultView
from railplanner.gui.project.results import Results
from railplanner.simulation import Outcome

_MOST_FILTERS = 12


class TimelineView(ResultView):
    def __init__(self, results: Results) -> None:
        super().__init__(results)
        self.filters: dict[str, QCheckBox] = {}
        self._filter_row = widgets.row()
        self.beside = QCheckBox("Baseline beside it")
        self.beside.toggled.connect(self.redraw)
        zooms = [
            widgets.action(
                self, "Zoom in", lambda: self.chart.zoom(2), "+", "magnify-plus-outline"
            ),
            widgets.action(
                self, "Zoom out", lambda: self.chart.zoom(0.5), "-", "magnify-minus-outline"
            ),
            widgets.action(
                self, "All", lambda: self.chart.show_all(), "0", "arrow-expand-horizontal"
            ),
        ]
        self.chart: Timeline = Timeline(
            widgets.holding(self._filter_row), self.beside, *map(widgets.tool_button, zooms)
        )
        hint = widgets.label(
            "Drag to move. Ctrl and the wheel zoom. Double-click a row to open that vehicle.",
            "muted",
        )
        self.content.setLayout(widgets.column(self.chart, hint, margin=12, grow=self.chart))

    def draw(self, outcome: Outcome, baseline: Outcome) -> None:
        names = outcome.project.level_names[:_MOST_FILTERS]
        if tuple(self.filters) != names:
            for box in self.filters.values():
                box.hide()
                box.deleteLater()
            self.filters = {name: QCheckBox(widgets.literal(name[:12])) for name in names}
            for name, box in self.filters.items():
                box.setChecked(True)
                box.setAccessibleName(f"Show {name}")
                box.toggled.connect(self.redraw)
                self._filter_row.addWidget(box)
        self.beside.setEnabled(outcome is not baseline)
        is_beside = self.beside.isChecked() and outcome is not baseline
        hidden = {name for name, box in self.filters.items() if not box.isChecked()}
        self.chart.show_plans(outcome, baseline if is_beside else None, hidden)
